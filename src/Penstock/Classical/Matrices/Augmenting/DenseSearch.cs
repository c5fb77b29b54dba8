using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>Dijkstra's search for an augmenting path, with a pass over the whole of each row that it reaches.</summary>
internal sealed class DenseSearch<T>(CostRows<T> rows, Matching<T> matching)
    where T : unmanaged, INumber<T>
{
    private const int None = Matching<T>.None;

    private readonly ColumnLabels<T> labels = new();

    /// <summary>Call it again after anything else has changed the matching.</summary>
    public void Prepare()
    {
        labels.Reset(rows.ColumnCount);
        for (int column = 0; column < rows.ColumnCount; column++)
            labels.Show(column, matching.ColumnPotentials[column], isFree: matching.RowOf[column] == None);
    }

    /// <summary>False if no path leads from the row to a free column.</summary>
    public bool TryAugment(int root)
    {
        var end = FindPath(root);
        if (end.Distance >= Extremes.Far<T>())
            return false;

        matching.Augment(root, end);
        foreach (var (column, _) in matching.Settled)
            labels.Show(column, matching.ColumnPotentials[column], isFree: false);
        if (end.Column != None)
            labels.Show(end.Column, matching.ColumnPotentials[end.Column], isFree: false);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PathEnd<T> FindPath(int root)
    {
        labels.ForgetDistances();
        matching.StartSearch();
        var (rowOf, rowPotentials, unmatchedCost) = (matching.RowOf, matching.RowPotentials, matching.UnmatchedCost);
        T offset = T.Zero, reached = -Extremes.Far<T>(), leaving = Extremes.Far<T>();
        for (int row = root, leavingRow = None; ;)
        {
            if (offset + unmatchedCost < leaving)
                (leaving, leavingRow) = (offset + unmatchedCost, row);
            var nearest = labels.Relax(rows.Row(row), offset, row, out int column);
            if (nearest >= leaving)
                return new PathEnd<T>(leaving, None, leavingRow);

            // Among many ties, a free column ends the search at once.
            if (nearest == reached && rowOf[column] != None)
                column = labels.FreeOrFirstAt(nearest);
            matching.ReachedFrom[column] = labels.Hide(column);
            row = rowOf[column];
            if (row == None)
                return new PathEnd<T>(nearest, column, None);

            matching.Settle(column, nearest);
            offset = nearest - rowPotentials[row];
            reached = nearest;
        }
    }
}
