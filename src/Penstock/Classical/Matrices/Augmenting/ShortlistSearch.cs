using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Collections;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// Dijkstra's search for an augmenting path, over the shortlists. The rest of a row waits in the heap at the distance
/// of its floor, and is scanned only if the search gets that far. So the path is shortest over the whole matrix.
/// </summary>
internal sealed class ShortlistSearch<T>(CostRows<T> rows, Matching<T> matching, Shortlists<T> lists)
    where T : unmanaged, INumber<T>
{
    private const int None = Matching<T>.None;

    // A row that the search reaches costs about as much as this many cells of a scan.
    private const int CellsPerVisit = 256;
    private const int CellsPerRelaxation = 16;

    // A column has a slot of the heap until it is settled, and then its row has it. The root has the last slot.
    private readonly MinHeap<T> heap = new();
    private readonly FreeColumns<T> freeColumns = new(matching);
    private readonly int[] found = new int[8 * RowScans.Classes];
    private readonly (int Column, T Distance)[] improving = new (int, T)[Shortlists<T>.MostListed];
    private (T Offset, Stage Stage)[] visits = [];
    private T[] distances = [];
    private int[] touched = [];
    private int touchedCount;
    private int lastScanned;
    private PathEnd<T> end;

    private enum Stage
    {
        Unreached,
        OldList,
        FreshList,
    }

    /// <summary>The times that a search needed the rest of a row.</summary>
    public long Scans { get; private set; }

    /// <summary>The work so far, in cells, less what a <see cref="DenseSearch{T}"/> would have done.</summary>
    public long Loss { get; private set; }

    public void Reset()
    {
        int count = rows.ColumnCount;
        heap.Clear();
        freeColumns.Reset();
        Buffers.Reserve(ref visits, count + 1).Clear();
        Buffers.Reserve(ref distances, count).Fill(Extremes.Far<T>());
        Buffers.Reserve(ref touched, count);
        Scans = Loss = touchedCount = 0;
    }

    /// <summary>False if no path leads from the row to a free column.</summary>
    public bool TryAugment(int root)
    {
        int rootSlot = rows.ColumnCount;
        matching.StartSearch();
        end = new PathEnd<T>(Extremes.Far<T>(), None, None);
        Visit(root, rootSlot, T.Zero, Stage.OldList);
        while (heap.TryTakeBelow(end.Distance, out int slot))
        {
            int row = slot == rootSlot ? root : matching.RowOf[slot];
            if (visits[slot].Stage != Stage.Unreached)
            {
                ScanRest(row, slot);
                continue;
            }

            var distance = distances[slot];
            matching.Settle(slot, distance);
            distances[slot] = -Extremes.Far<T>();
            Visit(row, slot, distance - matching.RowPotentials[row], Stage.OldList);
        }

        Forget();
        if (end.Distance >= Extremes.Far<T>())
            return false;
        matching.Augment(root, end);
        if (end.Column != None)
            freeColumns.Remove(end.Column);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int row, int slot, T offset, Stage stage)
    {
        Loss += stage == Stage.OldList ? CellsPerVisit - rows.ColumnCount : CellsPerVisit;
        rows.Spend(CellsPerVisit);
        visits[slot] = (offset, stage);
        if (offset + matching.UnmatchedCost < end.Distance)
            end = new PathEnd<T>(offset + matching.UnmatchedCost, None, row);

        // Most cells improve nothing, and a branch on each would often be mispredicted.
        var (potentials, known, offers, limit) = (matching.ColumnPotentials, distances, improving, end.Distance);
        int count = 0;
        foreach (var (cost, column) in lists.Of(row))
        {
            var distance = cost - potentials[column] + offset;
            offers[count] = (column, distance);
            count += distance < Extremes.Min(known[column], limit) ? 1 : 0;
        }

        foreach (var (column, distance) in offers.AsSpan(0, count))
            Relax(row, column, distance);

        // The rest goes before the columns that tie with its floor, since a free one there ends the search.
        var floor = lists.Floor(row);
        if (floor < Extremes.Far<T>() && floor + offset < end.Distance)
            heap.Add(slot, -Extremes.JustAbove(-(floor + offset)));
    }

    /// <summary>A fresh list is tried first, since it also serves the searches to come.</summary>
    private void ScanRest(int row, int slot)
    {
        var (offset, stage) = visits[slot];
        var floor = lists.Floor(row) + offset;
        if (floor >= end.Distance)
            return;

        // Roots come in order, so if one after another is scanned, that is a sweep.
        bool isRoot = slot == rows.ColumnCount;
        var costs = rows.Row(row, isSweep: isRoot && row == lastScanned + 1);
        lastScanned = row;
        if (stage == Stage.OldList)
        {
            RelaxNearestFree(row, costs, offset);
            Loss += costs.Length;
            if (floor >= end.Distance)
                return;
        }

        Scans++;
        Loss += 2L * costs.Length;
        if (stage == Stage.OldList)
        {
            lists.Refresh(row, costs);
            Visit(row, slot, offset, Stage.FreshList);
            return;
        }

        var potentials = matching.ColumnPotentials;
        for (int next = 0; next < costs.Length;)
        {
            int count = 0;
            var limit = end.Distance < Extremes.Far<T>() ? end.Distance - offset : end.Distance;
            next = RowScans.Below<T>(costs, potentials, limit, next, found, ref count);
            Loss += (long)count * CellsPerRelaxation;
            foreach (int column in found.AsSpan(0, count))
                Relax(row, column, costs[column] - potentials[column] + offset);
        }
    }

    private void RelaxNearestFree(int row, ReadOnlySpan<T> costs, T offset)
    {
        var least = RowScans.Least<T>(costs, freeColumns.Potentials);
        if (least < Extremes.Far<T>() && least + offset < end.Distance)
            Relax(row, RowScans.FirstWithValue<T>(costs, freeColumns.Potentials, least), least + offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Relax(int row, int column, T distance)
    {
        var known = distances[column];
        if (distance >= Extremes.Min(known, end.Distance))
            return;

        matching.ReachedFrom[column] = row;
        if (matching.RowOf[column] == None)
        {
            end = new PathEnd<T>(distance, column, None);
            return;
        }

        if (known == Extremes.Far<T>())
            touched[touchedCount++] = column;
        distances[column] = distance;
        heap.Add(column, distance);
    }

    private void Forget()
    {
        heap.Clear();
        foreach (int column in touched.AsSpan(0, touchedCount))
        {
            distances[column] = Extremes.Far<T>();
            visits[column].Stage = Stage.Unreached;
        }

        touchedCount = 0;
    }
}
