using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;
using static Penstock.Classical.Matrices.Scans.Extremes;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// What a dense search knows of each column, laid out for vectors: four aligned planes of a whole number of them. The
/// last vector ends at the last column. Where it overlaps the one before, its lanes are hidden for good.
/// </summary>
internal sealed unsafe class ColumnLabels<T>
    where T : unmanaged, INumber<T>
{
    private const int CacheLine = 64;

    // Pinned, so that the planes stay aligned.
    private T[] memory = [];
    private T* potentials;
    private T* distances;
    private T* previousRows;

    // The column's number less the count if it is matched, and less twice the count if it is free.
    private T* ranks;
    private int count;
    private int inFullVectors;
    private int overlap;

    /// <summary>Every column starts hidden.</summary>
    public void Reset(int columnCount)
    {
        count = columnCount;
        int width = Lanes.Suit<T>(count) ? Vector<T>.Count : 1;
        inFullVectors = count & -width;
        overlap = -count & (width - 1);
        int length = count + overlap, needed = checked((4 * length) + (CacheLine / sizeof(T)));
        if (memory.Length < needed)
            memory = GC.AllocateUninitializedArray<T>(Buffers.Grown(memory.Length, needed), pinned: true);

        nint first = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(memory));
        potentials = (T*)((first + CacheLine - 1) & -CacheLine);
        distances = potentials + length;
        previousRows = distances + length;
        ranks = previousRows + length;
        new Span<T>(potentials, length).Fill(-Forbidden<T>());
        new Span<T>(ranks, length).Clear();
    }

    public void ForgetDistances() => new Span<T>(distances, count + overlap).Fill(Far<T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Show(int column, T potential, bool isFree)
    {
        nint slot = SlotOf(column);
        potentials[slot] = potential;
        ranks[slot] = T.CreateTruncating(column - (isFree ? 2 * count : count));
    }

    /// <summary>Makes a column look forbidden until it is shown again. Returns the row before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Hide(int column)
    {
        nint slot = SlotOf(column);
        potentials[slot] = -Forbidden<T>();
        distances[slot] = Far<T>();
        return ToInt(previousRows[slot]);
    }

    /// <summary>
    /// Lowers each distance to offset + cost − potential, if that is less. Returns the least distance, and if that is
    /// not <see cref="Far"/>, a column that has it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Relax(ReadOnlySpan<T> costs, T offset, int row, out int column)
    {
        T nearest, rank;
        fixed (T* cost = costs[..count])
        {
            (nearest, rank) = Lanes.Suit<T>(count)
                ? RelaxVectors(cost, offset, T.CreateTruncating(row))
                : RelaxScalars(cost, offset, T.CreateTruncating(row));
        }

        column = ColumnOf(rank);
        return nearest;
    }

    /// <summary>A column at a distance that some column has: a free one if there is any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FreeOrFirstAt(T distance)
    {
        var least = T.Zero;
        if (!Lanes.Suit<T>(count))
        {
            for (nint slot = 0; slot < count; slot++)
                least = distances[slot] == distance ? Min(least, ranks[slot]) : least;
            return ColumnOf(least);
        }

        Vector<T> sought = new(distance), best = default;
        for (nint slot = 0; slot < count; slot += Vector<T>.Count)
            best = Min(best, Vector.Equals(Vector.Load(distances + slot), sought) & Vector.Load(ranks + slot));
        return ColumnOf(Lanes.Least(best));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ToInt(T number) =>
#if NET9_0_OR_GREATER
        typeof(T) == typeof(double)
            ? double.ConvertToIntegerNative<int>((double)(object)number)
            : int.CreateTruncating(number);
#else
        int.CreateTruncating(number);
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (T Nearest, T Rank) RelaxVectors(T* costs, T offset, T row)
    {
        Vector<T> offsets = new(offset), rows = new(row), nearest = new(Far<T>()), best = default;
        T* potential = potentials, distance = distances, previous = previousRows, rank = ranks;
        for (nint slot = 0, end = count, last = end - Vector<T>.Count; slot < end; slot += Vector<T>.Count)
        {
            if (slot > last)
                costs -= slot - last;
            var offered = Vector.Load(costs + slot) - Vector.Load(potential + slot) + offsets;
            var known = Vector.Load(distance + slot);
            Vector.ConditionalSelect(Vector.LessThan(offered, known), rows, Vector.Load(previous + slot))
                .Store(previous + slot);
            known = Min(known, offered);
            known.Store(distance + slot);
            best = Vector.ConditionalSelect(Vector.LessThan(known, nearest), Vector.Load(rank + slot), best);
            nearest = Min(nearest, known);
        }

        // Ranks are negative, so one that is masked to 0 is never the least.
        var least = Lanes.Least(nearest);
        return (least, Lanes.Least(best & Vector.Equals(nearest, new Vector<T>(least))));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (T Nearest, T Rank) RelaxScalars(T* costs, T offset, T row)
    {
        T nearest = Far<T>(), best = T.Zero;
        for (nint slot = 0; slot < count; slot++)
        {
            var offered = costs[slot] - potentials[slot] + offset;
            if (offered < distances[slot])
            {
                distances[slot] = offered;
                previousRows[slot] = row;
            }

            if (distances[slot] < nearest)
                (nearest, best) = (distances[slot], ranks[slot]);
        }

        return (nearest, best);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private nint SlotOf(int column)
    {
        FlowNetwork.Existing(column, count, nameof(column));
        return column + (overlap & ((inFullVectors - 1 - column) >> 31));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ColumnOf(T rank)
    {
        int column = ToInt(rank) + count;
        return column < 0 ? column + count : column;
    }
}
