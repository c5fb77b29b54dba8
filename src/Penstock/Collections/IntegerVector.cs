using System.Collections;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Collections;

/// <summary>A fixed number of 128-bit integers, stored in 64 bits each until one of them needs more.</summary>
internal sealed class IntegerVector(int count) : INarrowList
{
    private long[] narrow = new long[count];
    private Int128[]? wide;

    public int Count { get; } = count;

    public bool IsNarrow => wide is null;

    public Int128 this[int index]
    {
        get => wide is null ? narrow[index] : wide[index];
        set
        {
            if (wide is null && value == (long)value)
                narrow[index] = (long)value;
            else
                (wide ?? Widen())[index] = value;
        }
    }

    public static IntegerVector From(IReadOnlyList<Int128> values, int count)
    {
        var vector = new IntegerVector(count);
        for (int index = 0; index < Math.Min(count, values.Count); index++)
            vector[index] = values[index];
        return vector;
    }

    public static IntegerVector Of<T>(ReadOnlySpan<T> values)
        where T : IBinaryInteger<T>
    {
        var vector = new IntegerVector(values.Length);
        for (int index = 0; index < values.Length; index++)
            vector.Set(index, values[index]);
        return vector;
    }

    /// <summary>Fills a buffer that is as long as the values.</summary>
    /// <exception cref="OverflowException">A value exceeds 64 bits.</exception>
    public static void Copy(IReadOnlyList<Int128> values, Span<long> destination)
    {
        if (values is IntegerVector { wide: null } vector)
        {
            vector.narrow.CopyTo(destination);
            return;
        }

        for (int index = 0; index < destination.Length; index++)
            destination[index] = checked((long)values[index]);
    }

    /// <summary>The indexer, without its tests for a type that always fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set<T>(int index, T value)
        where T : IBinaryInteger<T>
    {
        if (typeof(T) == typeof(Int128) || wide is not null)
            this[index] = Int128.CreateTruncating(value);
        else
            narrow[index] = long.CreateTruncating(value);
    }

    public ReadOnlySpan<long> Run(int start, Span<long> room) =>
        narrow.AsSpan(start, Math.Min(room.Length, Count - start));

    /// <summary>The first index from one on whose value is not 0, or <see cref="Count"/>.</summary>
    public int NextNonZero(int start) =>
        (wide is null
            ? narrow.AsSpan(start).IndexOfAnyExcept(0)
            : wide.AsSpan(start).IndexOfAnyExcept(Int128.Zero)) is >= 0 and int offset
            ? start + offset
            : Count;

    public IEnumerator<Int128> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Int128[] Widen()
    {
        wide = Array.ConvertAll(narrow, value => (Int128)value);
        narrow = [];
        return wide;
    }
}
