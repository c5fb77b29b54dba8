using Penstock.Formats.Cells;
using Penstock.Formats.Roles;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>A table that is a grid of masses. An empty cell has none, and labels round it are passed over.</summary>
internal sealed class MassMatrix(NumberTable table)
{
    private Grid Cells => table.Cells;

    public Side Read()
    {
        // In a text file, empty cells at the left are part of the grid. In a sheet they are a margin.
        bool hasHeader = table.Headings is not null;
        bool hasRowLabels = table.HoldsNames(table.Left) || (hasHeader && table.HeadingOf(table.Left) == "");
        int margin = table.IsSheet || hasHeader ? table.Left : 0;
        int left = hasRowLabels ? table.Left + 1 : margin;
        if (hasRowLabels || hasHeader)
            table.Reading.Warn($"{Cells.Name}: its labels are not used; the cell in row i and column j lies at (i, j)");
        WarnOfCountingHeader();

        // One separator at the end of every line makes no column.
        int marked = table.Rows.Min(row => table.CellsOnLine(Cells.NumberOf(row)));
        int right = EndOfMasses(left), width = (marked > table.Width + 1 ? marked : right) - left;
        var rows = RowsWithEmptyOnes();
        var masses = new double[NumberArray.CellCount(Cells.Name, rows.Count, width)];
        foreach (var (place, found) in rows.Index())
        {
            if (found is not { } row)
                continue;
            RefuseShortRow(row);
            for (int column = left; column < right; column++)
            {
                if (!Cells[row, column].IsEmpty)
                    table.Read(row, column, isMass: true, masses, (place * width) + column - left);
            }
        }

        table.Finish();
        return new Side(Distribution.OfGrid(masses, [rows.Count, width]));
    }

    private int EndOfMasses(int left)
    {
        int last = table.Width - 1;
        if (last <= left || !Synonyms.MeansTotal(table.HeadingOf(last)))
            return table.Width;
        table.Reading.Warn($"{Cells.Name}: column {table.NameOf(last)} is taken for totals, and is left out");
        return last;
    }

    /// <summary>A line of separators alone is a row with no mass, and a blank line is nothing.</summary>
    private List<int?> RowsWithEmptyOnes()
    {
        int first = table.Rows[0];
        long line = table.IsSheet ? Cells.NumberOf(first) : first == 0 ? 1 : Cells.NumberOf(first - 1) + 1;
        List<int?> rows = [];
        void AddEmptyRowsUpTo(long end)
        {
            for (; line < end; line++)
            {
                if (table.IsSheet || table.CellsOnLine(line) >= table.Width)
                    rows.Add(null);
            }
        }

        for (int row = first; row < Cells.RowCount; row++, line++)
        {
            AddEmptyRowsUpTo(Cells.NumberOf(row));
            if (!Cells.IsComment(row) && !table.IsTotal(row))
                rows.Add(row);
        }

        AddEmptyRowsUpTo(table.LineCount + 1);
        if (rows[0] is null)
            table.Reading.Warn($"{Cells.Name}: the empty cells above its first number are read as a part of the grid");
        return rows;
    }

    private void RefuseShortRow(int row)
    {
        int cells = Math.Max(Cells.CellsOf(row).Length, table.CellsOnLine(Cells.NumberOf(row)));
        if (cells < table.Width && !table.IsSheet)
        {
            throw table.Error(
                row, column: -1, $"it has {CellText.Count(cells, "cell")}, and another row has {table.Width}");
        }
    }

    private void WarnOfCountingHeader()
    {
        var first = Cells.CellsOf(table.Rows[0]).ToArray();
        if (table.Headings is null && first is [{ Digits: 0 }, _, _, _, ..] && NumberTable.AreCounting(first))
            table.Reading.Warn($"{Cells.DescribeRow(table.Rows[0])}: it is read as masses, not as a header");
    }
}
