using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Collections;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>Dijkstra's search for an augmenting path, in time that depends only on the cells that it reaches.</summary>
internal sealed class SparseSearch<T>(CostRows<T> rows, Matching<T> matching)
    where T : struct, INumber<T>
{
    private const int None = Matching<T>.None;

    private readonly RowCells<T> cells = new(rows);
    private readonly MinHeap<T> heap = new();

    // Far until a column is reached, and minus Far once it is settled.
    private T[] distances = [];
    private int[] touched = [];
    private int touchedCount;
    private PathEnd<T> end;

    /// <summary>At how many different distances the last search settled columns.</summary>
    public int Levels { get; private set; }

    public void Reset()
    {
        heap.Clear();
        Buffers.Reserve(ref distances, rows.ColumnCount).Fill(Extremes.Far<T>());
        Buffers.Reserve(ref touched, rows.ColumnCount);
        touchedCount = 0;
    }

    /// <summary>False if no path leads from the row to a free column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAugment(int root)
    {
        matching.StartSearch();
        Levels = 0;
        end = new PathEnd<T>(Extremes.Far<T>(), None, None);
        Visit(root, T.Zero, reached: -Extremes.Far<T>());

        // The settled columns are also a queue, so that ties are searched breadth first and pass the heap by.
        for (int next = 0; next < matching.Settled.Length || TrySettleNearest(); next++)
        {
            var (column, distance) = matching.Settled[next];
            if (distance >= end.Distance)
                break;
            int row = matching.RowOf[column];
            Visit(row, distance - matching.RowPotentials[row], distance);
        }

        heap.Clear();
        for (; touchedCount > 0; touchedCount--)
            distances[touched[touchedCount - 1]] = Extremes.Far<T>();
        if (end.Distance >= Extremes.Far<T>())
            return false;
        matching.Augment(root, end);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TrySettleNearest()
    {
        while (heap.TryTakeBelow(end.Distance, out int column))
        {
            if (distances[column] == -Extremes.Far<T>())
                continue;
            Levels += matching.Settled is [.., var last] && last.Distance == distances[column] ? 0 : 1;
            Settle(column, distances[column]);
            return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(int column, T distance)
    {
        matching.Settle(column, distance);
        distances[column] = -Extremes.Far<T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int row, T offset, T reached)
    {
        if (offset + matching.UnmatchedCost < end.Distance)
            end = new PathEnd<T>(offset + matching.UnmatchedCost, None, row);

        var costs = cells.Of(row, out var columns);
        var (potentials, known, limit) = (matching.ColumnPotentials, distances, end.Distance);
        for (int at = 0; at < costs.Length; at++)
        {
            int column = columns[at];
            var distance = costs[at] - potentials[column] + offset;
            if (distance >= Extremes.Min(known[column], limit))
                continue;

            matching.ReachedFrom[column] = row;
            if (matching.RowOf[column] == None)
            {
                end = new PathEnd<T>(distance, column, None);
                if (distance <= reached)
                    return;
                limit = distance;
                continue;
            }

            if (known[column] == Extremes.Far<T>())
                touched[touchedCount++] = column;
            known[column] = distance;
            if (distance <= reached)
                Settle(column, distance);
            else
                heap.Add(column, distance);
        }
    }
}
