using System.Collections;
using System.Numerics;

namespace Penstock.Collections;

/// <summary>Shows an array of integers of any width as 128-bit ones, without a copy.</summary>
internal sealed class WidenedList<T>(T[] values) : IReadOnlyList<Int128>
    where T : IBinaryInteger<T>
{
    public int Count => values.Length;

    public Int128 this[int index] => Int128.CreateTruncating(values[index]);

    public IEnumerator<Int128> GetEnumerator() => values.Select(Int128.CreateTruncating).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
