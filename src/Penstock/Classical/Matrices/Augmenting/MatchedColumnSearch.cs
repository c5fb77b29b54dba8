using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// Dijkstra's search for a matrix with many spare columns. A path that leaves a row for a free column takes that row's
/// cheapest, which a shortlist knows. So a pass need only cover the matched columns, which it numbers by <i>place</i>.
/// </summary>
internal sealed class MatchedColumnSearch<T>(CostRows<T> rows, Matching<T> matching, Shortlists<T> freeLists)
    where T : unmanaged, INumber<T>
{
    private const int None = Matching<T>.None;

    private readonly ColumnLabels<T> labels = new();
    private readonly FreeColumns<T> freeColumns = new(matching);
    private T[] costs = [];
    private int[] columnAt = [];
    private int[] placeOf = [];
    private int matchedCount;

    /// <summary>Takes over the shortlists. Call it again after anything else has changed the matching.</summary>
    public void Prepare()
    {
        freeColumns.Reset();
        Buffers.Reserve(ref costs, rows.RowCount).Clear();
        Buffers.Reserve(ref columnAt, rows.RowCount);
        Buffers.Reserve(ref placeOf, rows.ColumnCount);
        labels.Reset(rows.RowCount);
        freeLists.Reset(rows.RowCount, freeColumns.Potentials);
        matchedCount = 0;
        for (int column = 0; column < rows.ColumnCount; column++)
        {
            if (matching.RowOf[column] != None)
                AddMatched(column);
        }
    }

    /// <summary>False if no path leads from the row to a free column.</summary>
    public bool TryAugment(int root)
    {
        var end = FindPath(root);
        if (end.Distance >= Extremes.Far<T>())
            return false;

        matching.Augment(root, end);
        foreach (var (column, _) in matching.Settled)
            labels.Show(placeOf[column], matching.ColumnPotentials[column], isFree: false);
        if (end.Column != None)
            AddMatched(end.Column);
        return true;
    }

    private void AddMatched(int column)
    {
        freeColumns.Remove(column);
        labels.Show(matchedCount, matching.ColumnPotentials[column], isFree: false);
        placeOf[column] = matchedCount;
        columnAt[matchedCount++] = column;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PathEnd<T> FindPath(int root)
    {
        labels.ForgetDistances();
        matching.StartSearch();
        var end = new PathEnd<T>(Extremes.Far<T>(), None, None);
        var offset = T.Zero;
        for (int row = root; ;)
        {
            var (cheapest, free) = freeLists.Best(row);
            if (offset + matching.UnmatchedCost < end.Distance)
                end = new PathEnd<T>(offset + matching.UnmatchedCost, None, row);
            if (free != None && offset + cheapest < end.Distance)
            {
                end = new PathEnd<T>(offset + cheapest, free, None);
                matching.ReachedFrom[free] = row;
            }

            rows.Gather(row, columnAt.AsSpan(0, matchedCount), costs);
            var nearest = labels.Relax(costs, offset, row, out int place);
            if (nearest >= end.Distance)
                return end;

            int column = columnAt[place];
            matching.ReachedFrom[column] = labels.Hide(place);
            matching.Settle(column, nearest);
            row = matching.RowOf[column];
            offset = nearest - matching.RowPotentials[row];
        }
    }
}
