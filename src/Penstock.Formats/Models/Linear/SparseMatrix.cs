using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.Formats.Models.Linear;

/// <summary>Where a matrix is not 0, column by column.</summary>
internal class Pattern(int rowCount, int[] starts, int[] rows)
{
    public int RowCount => rowCount;

    public int ColumnCount => starts.Length - 1;

    public int EntryCount => starts[^1];

    /// <summary>The row of every entry, column after column.</summary>
    public ReadOnlySpan<int> Rows => rows.AsSpan(0, EntryCount);

    public int StartOf(int column) => starts[column];

    public ReadOnlySpan<int> RowsOf(int column) => rows.AsSpan(starts[column], starts[column + 1] - starts[column]);

    /// <summary>The first column with more than two entries, or −1.</summary>
    public int FirstLongColumn()
    {
        for (int column = 0; column < ColumnCount; column++)
        {
            if (starts[column + 1] - starts[column] > 2)
                return column;
        }

        return -1;
    }

    public int[] RowSizes()
    {
        var sizes = new int[rowCount];
        foreach (int row in Rows)
            sizes[row]++;
        return sizes;
    }

    /// <summary>For each row: its columns in order, each with the index of the entry.</summary>
    public Groups<(int Column, int Entry)> ByRows()
    {
        var groups = new Groups<(int, int)>(RowSizes());
        for (int column = 0; column < ColumnCount; column++)
        {
            for (int entry = starts[column]; entry < starts[column + 1]; entry++)
                groups.Add(rows[entry], (column, entry));
        }

        return groups;
    }
}

/// <summary>A model's coefficients, with no zeros and no place given twice.</summary>
internal sealed class SparseMatrix(int rowCount, int[] starts, int[] rows, decimal[] values)
    : Pattern(rowCount, starts, rows)
{
    /// <summary>The value of each entry of <see cref="Pattern.Rows"/>.</summary>
    public decimal[] Values => values;

    public static SparseMatrix Of(LinearModel model)
    {
        var terms = CollectionsMarshal.AsSpan(model.Terms);
        var starts = new int[model.Variables.Count + 1];
        foreach (ref readonly var term in terms)
            starts[term.Variable + 1]++;
        for (int column = 1; column < starts.Length; column++)
            starts[column] += starts[column - 1];

        int[] next = [.. starts], rows = new int[terms.Length], lastEntry = Arrays.Filled(model.Rows.Count, -1);
        var values = new decimal[terms.Length];
        foreach (ref readonly var term in terms)
        {
            int entry = next[term.Variable]++;
            (rows[entry], values[entry]) = (term.Row, term.Coefficient);
        }

        bool hasZeros = false;
        for (int column = 0; column + 1 < starts.Length; column++)
        {
            for (int entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                if (lastEntry[rows[entry]] is var earlier && earlier >= starts[column])
                    (values[entry], values[earlier], hasZeros) = (values[entry] + values[earlier], 0, true);
                lastEntry[rows[entry]] = entry;
                hasZeros |= values[entry] == 0;
            }
        }

        var matrix = new SparseMatrix(model.Rows.Count, starts, rows, values);
        return hasZeros ? matrix.Where((_, _) => true) : matrix;
    }

    /// <summary>The entries whose row and column pass a test. All rows and columns keep their numbers.</summary>
    public SparseMatrix Where(Func<int, int, bool> keeps)
    {
        int[] keptStarts = new int[ColumnCount + 1], keptRows = new int[EntryCount];
        var keptValues = new decimal[EntryCount];
        var all = Rows;
        for (int column = 0, entry = 0, kept = 0; column < ColumnCount; keptStarts[++column] = kept)
        {
            for (; entry < StartOf(column + 1); entry++)
            {
                if (values[entry] != 0 && keeps(all[entry], column))
                    (keptRows[kept], keptValues[kept++]) = (all[entry], values[entry]);
            }
        }

        return new SparseMatrix(RowCount, keptStarts, keptRows, keptValues);
    }
}
