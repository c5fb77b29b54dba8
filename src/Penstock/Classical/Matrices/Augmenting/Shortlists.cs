using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// For each row, the few columns whose value (cost − column's potential) was least at its last scan, and a floor under
/// the values of all the others. Potentials only fall, so values only rise, and a floor stays true.
/// </summary>
internal sealed class Shortlists<T>(CostRows<T> rows)
    where T : unmanaged, INumber<T>
{
    public const int MostListed = 32;

    private const int ListedAfterTrimming = 16;

    // On random costs, a floor above this many of the classes' minima lists about 18 columns.
    private const int ClassesBelowFloor = 11;
    private const int MostFound = (2 * MostListed) + RowScans.Classes;

    private readonly T[] minima = new T[RowScans.Classes];
    private readonly int[] found = new int[MostFound];
    private readonly int[] ties = new int[2 * RowScans.Classes];
    private readonly T[] values = new T[MostFound];
    private (T Cost, int Column)[] entries = [];
    private int[] lengths = [];
    private T[] floors = [];
    private T[] potentials = [];

    /// <summary>Empties every list.</summary>
    /// <param name="rowCount">How many there are.</param>
    /// <param name="columnPotentials">The potentials that values are taken with from now on.</param>
    public void Reset(int rowCount, T[] columnPotentials)
    {
        potentials = columnPotentials;
        Buffers.Reserve(ref entries, checked(rowCount * MostListed));
        Buffers.Reserve(ref lengths, rowCount).Clear();
        Buffers.Reserve(ref floors, rowCount).Fill(-Extremes.Far<T>());
    }

    public ReadOnlySpan<(T Cost, int Column)> Of(int row) => entries.AsSpan(row * MostListed, lengths[row]);

    /// <summary>No column that is not on the row's list has a value below this.</summary>
    public T Floor(int row) => floors[row];

    public bool HoldWholeCosts(int rowCount)
    {
        for (int row = 0; row < rowCount; row++)
        {
            foreach (var (cost, _) in Of(row))
            {
                if (!T.IsInteger(cost))
                    return false;
            }
        }

        return true;
    }

    /// <summary>The least value in the whole row, and its column or −1. It scans the row only if it must.</summary>
    public (T Value, int Column) Best(int row)
    {
        var (best, _, column) = BestTwoListed(row);
        if (best <= floors[row])
            return (best, column);
        Refresh(row, rows.Row(row));
        (best, _, column) = BestTwoListed(row);
        return (best, column);
    }

    /// <summary>The two least values on a row's list, and the column of the first or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (T Best, T Second, int Column) BestTwoListed(int row)
    {
        var potentialOf = potentials;
        T best = Extremes.Far<T>(), second = best;
        int chosen = -1;
        foreach (var (cost, column) in Of(row))
        {
            // A branch here would be mispredicted several times in each list.
            var value = cost - potentialOf[column];
            chosen ^= (chosen ^ column) & -(value < best ? 1 : 0);
            second = Extremes.Min(second, Extremes.Max(best, value));
            best = Extremes.Min(best, value);
        }

        return (best, second, chosen);
    }

    /// <summary>Lists a row afresh. Its list then holds a column of least value, unless all are forbidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh(int row, ReadOnlySpan<T> costs)
    {
        RowScans.LeastByClass<T>(costs, potentials, minima);
        var floor = RowScans.Ranked<T>(minima, ClassesBelowFloor);
        int count = 0;
        for (int next = 0; next < costs.Length;)
        {
            next = RowScans.Below<T>(costs, potentials, floor, next, found, ref count);
            if (count > MostListed)
                floor = Trim(costs, ref count);
        }

        // Rows start at different columns, so that rows with many ties do not all list the same ones.
        if (count < ClassesBelowFloor && floor < Extremes.Far<T>())
        {
            int start = (int)((long)row * costs.Length / rows.RowCount % costs.Length);
            AddTies(costs, floor, start, ref count);
            AddTies(costs[..start], floor, 0, ref count);
        }

        var list = entries.AsSpan(row * MostListed, count);
        for (int at = 0; at < list.Length; at++)
            list[at] = (costs[found[at]], found[at]);
        lengths[row] = count;
        floors[row] = floor;
    }

    /// <summary>Fills a short list with columns whose value is the floor itself.</summary>
    private void AddTies(ReadOnlySpan<T> costs, T floor, int start, ref int count)
    {
        for (int next = start; next < costs.Length && count < ListedAfterTrimming;)
        {
            int tieCount = 0;
            next = RowScans.Below<T>(costs, potentials, Extremes.JustAbove(floor), next, ties, ref tieCount);
            for (int at = 0; at < tieCount && count < ListedAfterTrimming; at++)
            {
                if (costs[ties[at]] - potentials[ties[at]] == floor)
                    found[count++] = ties[at];
            }
        }
    }

    /// <summary>Keeps the best of the columns found, the earlier of equals first. Returns the new floor.</summary>
    private T Trim(ReadOnlySpan<T> costs, ref int count)
    {
        var known = values.AsSpan(0, count);
        for (int at = 0; at < known.Length; at++)
            known[at] = costs[found[at]] - potentials[found[at]];
        var floor = RowScans.Ranked<T>(known, ListedAfterTrimming - 1);
        int tiesToKeep = ListedAfterTrimming - RowScans.CountBelow<T>(known, floor);
        count = 0;
        for (int at = 0; at < known.Length; at++)
        {
            if (known[at] < floor || (known[at] == floor && tiesToKeep-- > 0))
                found[count++] = found[at];
        }

        return floor;
    }
}
