using System.Collections;
using System.Numerics;

namespace Penstock.Collections;

/// <summary>Shows an array of integers of any width as 128-bit ones, without a copy.</summary>
internal sealed class WidenedList<T>(T[] values) : INarrowList
    where T : IBinaryInteger<T>
{
    public int Count => values.Length;

    public bool IsNarrow => typeof(T) == typeof(int) || typeof(T) == typeof(long);

    public Int128 this[int index] => Int128.CreateTruncating(values[index]);

    public ReadOnlySpan<long> Run(int start, Span<long> room)
    {
        var run = values.AsSpan(start, Math.Min(room.Length, Count - start));
        int at = 0;
        if (typeof(T) == typeof(int) && Vector.IsHardwareAccelerated && values is int[] ints)
        {
            for (; at <= run.Length - Vector<int>.Count; at += Vector<int>.Count)
            {
                Vector.Widen(new Vector<int>(ints, start + at), out var low, out var high);
                low.CopyTo(room[at..]);
                high.CopyTo(room[(at + Vector<long>.Count)..]);
            }
        }

        for (; at < run.Length; at++)
            room[at] = long.CreateTruncating(run[at]);
        return room[..run.Length];
    }

    public IEnumerator<Int128> GetEnumerator() => values.Select(Int128.CreateTruncating).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
