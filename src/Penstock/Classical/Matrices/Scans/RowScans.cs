using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Penstock.Classical.Matrices.Scans.Extremes;

namespace Penstock.Classical.Matrices.Scans;

/// <summary>
/// Passes over one row of costs. A cell's <i>value</i> is its cost less its column's potential. Every other span must
/// be at least as long as the costs. The last vector of a row may go over some cells a second time.
/// </summary>
/// <remarks>
/// The hot loops of this folder skip the JIT's first tier, which made a program's first solve up to three times slower.
/// </remarks>
internal static unsafe class RowScans
{
    /// <summary>The cells of a row fall into this many classes, by their column's remainder.</summary>
    public const int Classes = 16;

    /// <summary>The least and the greatest of some numbers and 0.</summary>
    public static (long Least, long Most) Range(ReadOnlySpan<long> numbers)
    {
        var vectors = MemoryMarshal.Cast<long, Vector<long>>(numbers);
        Vector<long> lowest = default, highest = default;
        foreach (var vector in vectors)
            (lowest, highest) = (Min(lowest, vector), Max(highest, vector));

        long least = 0, most = 0;
        for (int lane = 0; lane < Vector<long>.Count; lane++)
            (least, most) = (Math.Min(least, lowest[lane]), Math.Max(most, highest[lane]));
        foreach (long number in numbers[(vectors.Length * Vector<long>.Count)..])
            (least, most) = (Math.Min(least, number), Math.Max(most, number));
        return (least, most);
    }

    /// <summary>Lowers each potential to its column's cost less the row's potential, if that is less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Lower<T>(Span<T> potentials, ReadOnlySpan<T> costs, T rowPotential)
        where T : unmanaged, INumber<T>
    {
        fixed (T* cost = costs, potential = potentials[..costs.Length])
        {
            nint at = 0;
            for (; Lanes.Suit<T>(costs.Length) && at <= costs.Length - Vector<T>.Count; at += Vector<T>.Count)
            {
                var reduced = Vector.Load(cost + at) - new Vector<T>(rowPotential);
                Min(Vector.Load(potential + at), reduced).Store(potential + at);
            }

            for (; at < costs.Length; at++)
                potential[at] = Min(potential[at], cost[at] - rowPotential);
        }
    }

    /// <summary>Lowers each cost to a ceiling, if that is less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Cap<T>(Span<T> costs, T ceiling)
        where T : unmanaged, INumber<T>
    {
        fixed (T* cost = costs)
        {
            nint at = 0;
            for (; Lanes.Suit<T>(costs.Length) && at <= costs.Length - Vector<T>.Count; at += Vector<T>.Count)
                Min(Vector.Load(cost + at), new Vector<T>(ceiling)).Store(cost + at);
            for (; at < costs.Length; at++)
                cost[at] = Min(cost[at], ceiling);
        }
    }

    /// <summary>The least value. It is at least <see cref="Far"/> if every cell is forbidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Least<T>(ReadOnlySpan<T> costs, ReadOnlySpan<T> potentials)
        where T : unmanaged, INumber<T>
    {
        fixed (T* cost = costs, potential = potentials[..costs.Length])
        {
            if (!Lanes.Suit<T>(costs.Length))
            {
                var least = Far<T>();
                for (nint column = 0; column < costs.Length; column++)
                    least = Min(least, cost[column] - potential[column]);
                return least;
            }

            nint at = 0, width = Vector<T>.Count, last = costs.Length - width;
            Vector<T> even = Values(cost, potential, last), odd = even;
            for (; at + width < last; at += 2 * width)
            {
                even = Min(even, Values(cost, potential, at));
                odd = Min(odd, Values(cost, potential, at + width));
            }

            return Lanes.Least(Min(Min(even, odd), Values(cost, potential, Math.Min(at, last))));
        }
    }

    /// <summary>The first column that has a value, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FirstWithValue<T>(ReadOnlySpan<T> costs, ReadOnlySpan<T> potentials, T value)
        where T : unmanaged, INumber<T>
    {
        fixed (T* cost = costs, potential = potentials[..costs.Length])
        {
            if (!Lanes.Suit<T>(costs.Length))
            {
                for (int column = 0; column < costs.Length; column++)
                {
                    if (cost[column] - potential[column] == value)
                        return column;
                }

                return -1;
            }

            var sought = new Vector<T>(value);
            for (nint at = 0, last = costs.Length - Vector<T>.Count; ; at = Math.Min(at + Vector<T>.Count, last))
            {
                uint bits = Lanes.Bits(Vector.Equals(Values(cost, potential, at), sought));
                if (bits != 0)
                    return (int)at + BitOperations.TrailingZeroCount(bits);
                if (at == last)
                    return -1;
            }
        }
    }

    /// <summary>The least value in each of the <see cref="Classes"/>, leaving out the last incomplete round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LeastByClass<T>(ReadOnlySpan<T> costs, ReadOnlySpan<T> potentials, Span<T> minima)
        where T : unmanaged, INumber<T>
    {
        fixed (T* cost = costs, potential = potentials[..costs.Length], least = minima[..Classes])
        {
            nint end = costs.Length - Classes;
            if (!Lanes.Suit<T>(costs.Length))
            {
                minima.Fill(Far<T>());
                for (nint column = 0; column < (costs.Length & -Classes); column++)
                {
                    var value = cost[column] - potential[column];
                    if (value < least[column & (Classes - 1)])
                        least[column & (Classes - 1)] = value;
                }

                return;
            }

            nint width = Vector<T>.Count;
            for (nint start = 0; start < Classes; start += 4 * width)
            {
                Vector<T> first = new(Far<T>()), second = first, third = first, fourth = first;
                for (nint at = start; at <= end + start; at += Classes)
                {
                    first = Min(first, Values(cost, potential, at));
                    second = Min(second, Values(cost, potential, at + width));
                    if (2 * width == Classes)
                        continue;
                    third = Min(third, Values(cost, potential, at + (2 * width)));
                    fourth = Min(fourth, Values(cost, potential, at + (3 * width)));
                }

                first.Store(least + start);
                second.Store(least + start + width);
                if (2 * width == Classes)
                    continue;
                third.Store(least + start + (2 * width));
                fourth.Store(least + start + (3 * width));
            }
        }
    }

    /// <summary>
    /// Lists the columns from <paramref name="start"/> on whose value is below a limit, until there is little room
    /// left. Returns the first column that was not looked at.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Below<T>(
        ReadOnlySpan<T> costs, ReadOnlySpan<T> potentials, T limit, int start, Span<int> found, ref int count)
        where T : unmanaged, INumber<T>
    {
        nint at = start, next = count, lastRoom = found.Length - Classes;
        fixed (T* cost = costs, potential = potentials[..costs.Length])
        fixed (int* columns = found)
        {
            if (Lanes.Suit<T>(costs.Length))
            {
                var limits = new Vector<T>(limit);
                for (nint end = costs.Length - Classes; at <= end && next <= lastRoom; at += Classes)
                {
                    for (uint bits = RoundBelow(cost + at, potential + at, limits); bits != 0; bits &= bits - 1)
                        columns[next++] = (int)at + BitOperations.TrailingZeroCount(bits);
                }
            }

            for (; at < costs.Length && next <= lastRoom; at++)
            {
                if (cost[at] - potential[at] < limit)
                    columns[next++] = (int)at;
            }
        }

        count = (int)next;
        return (int)at;
    }

    /// <summary>The one of a few numbers that would have this index if they were sorted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Ranked<T>(ReadOnlySpan<T> numbers, int index)
        where T : unmanaged, INumber<T>
    {
        var ranked = -Far<T>();
        foreach (var number in numbers)
            ranked = CountBelow(numbers, number) <= index ? Max(ranked, number) : ranked;
        return ranked;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountBelow<T>(ReadOnlySpan<T> numbers, T limit)
        where T : unmanaged, INumber<T>
    {
        fixed (T* number = numbers)
        {
            int count = 0;
            nint at = 0;
            for (; Lanes.Suit<T>(numbers.Length) && at <= numbers.Length - Vector<T>.Count; at += Vector<T>.Count)
                count += BitOperations.PopCount(Lanes.Bits(Vector.LessThan(Vector.Load(number + at), new(limit))));
            for (; at < numbers.Length; at++)
                count += number[at] < limit ? 1 : 0;
            return count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> Values<T>(T* costs, T* potentials, nint at)
        where T : unmanaged => Vector.Load(costs + at) - Vector.Load(potentials + at);

    /// <summary>A bit for each of the next <see cref="Classes"/> values that is below the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint RoundBelow<T>(T* costs, T* potentials, Vector<T> limits)
        where T : unmanaged
    {
        uint bits = PairBelow(costs, potentials, limits, 0);
        if (Vector<T>.Count <= 4)
            bits |= PairBelow(costs, potentials, limits, 2 * Vector<T>.Count);
        if (Vector<T>.Count == 2)
            bits |= PairBelow(costs, potentials, limits, 8) | PairBelow(costs, potentials, limits, 12);
        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint PairBelow<T>(T* costs, T* potentials, Vector<T> limits, int at)
        where T : unmanaged =>
        (Lanes.Bits(Vector.LessThan(Values(costs, potentials, at), limits)) << at)
        | (Lanes.Bits(Vector.LessThan(Values(costs, potentials, at + Vector<T>.Count), limits))
            << (at + Vector<T>.Count));
}
