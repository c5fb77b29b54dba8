using System.Numerics;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// A square matrix that must be matched in full, made of any other and its transpose. A column may be matched to its
/// own image for nothing, and a row for twice what it costs unmatched. So each half of a best matching is a best one.
/// </summary>
/// <remarks>The rows are the given rows and then the columns' images. The columns are the other way round.</remarks>
internal sealed class MirroredRows<T>(CostRows<T> given) : ListedRows<T>
    where T : struct, INumber<T>
{
    /// <summary>False if there would be too many cells.</summary>
    public bool TryBuild(T unmatchedCost)
    {
        int rowCount = given.RowCount, columnCount = given.ColumnCount;
        long cellCount = (long)rowCount + columnCount;
        for (int row = 0; row < rowCount; row++)
            cellCount += 2L * given.ColumnsOf(row).Length;
        if (cellCount > Array.MaxLength / 2)
            return false;

        Monitor = given.Monitor;
        var lengths = StartCounting(rowCount + columnCount, rowCount + columnCount);
        lengths.Fill(1);
        for (int row = 0; row < rowCount; row++)
        {
            lengths[row] += given.ColumnsOf(row).Length;
            foreach (int column in given.ColumnsOf(row))
                lengths[rowCount + column]++;
        }

        StartFilling();
        var twice = unmatchedCost < Extremes.Far<T>() ? unmatchedCost + unmatchedCost : unmatchedCost;
        for (int row = 0; row < rowCount; row++)
        {
            var costs = given.Row(row, isSweep: true);
            var columns = given.ColumnsOf(row);
            for (int at = 0; at < costs.Length; at++)
            {
                Add(row, columns[at], costs[at]);
                Add(rowCount + columns[at], columnCount + row, costs[at]);
            }

            Add(row, columnCount + row, twice);
        }

        for (int column = 0; column < columnCount; column++)
            Add(rowCount + column, column, T.Zero);
        return true;
    }

    /// <summary>
    /// Takes the first half of a best matching. Each potential is the mean of two, and whole ones stay a proof if those
    /// of the rows are rounded down and those of the columns up.
    /// </summary>
    public void Reflect(Matching<T> whole, Matching<T> half, bool isWhole)
    {
        int rowCount = given.RowCount, columnCount = given.ColumnCount;
        var two = T.One + T.One;
        T HalfRoundedDown(T sum) => (isWhole ? sum - T.Abs(sum % two) : sum) / two;

        half.Reset(columnCount, half.UnmatchedCost);
        for (int row = 0; row < rowCount; row++)
        {
            half.RowPotentials[row] =
                HalfRoundedDown(whole.RowPotentials[row] + whole.ColumnPotentials[columnCount + row]);
            int column = whole.ColumnOf[row];
            if (column >= columnCount)
                continue;
            half.ColumnOf[row] = column;
            half.RowOf[column] = row;
            var sum = whole.ColumnPotentials[column] + whole.RowPotentials[rowCount + column];
            half.ColumnPotentials[column] = Extremes.Min(-HalfRoundedDown(-sum), T.Zero);
        }
    }
}
