namespace Penstock.Collections;

/// <summary>Lists of values that are written one after another, packed in one array.</summary>
internal sealed class Runs<T>(long expected = 0)
{
    private readonly List<int> starts = [0];
    private T[] values = GC.AllocateUninitializedArray<T>((int)Math.Min(expected / 2, 1 << 24));

    public int Count => starts.Count - 1;

    public int ValueCount => starts[^1];

    public ReadOnlySpan<T> this[int run] => values.AsSpan(starts[run], starts[run + 1] - starts[run]);

    public ref T At(int run, int index) => ref values[starts[run] + index];

    /// <summary>Room for the next list.</summary>
    public Span<T> Open(int mostValues)
    {
        Arrays.Cover(ref values, checked(starts[^1] + mostValues));
        return values.AsSpan(starts[^1], mostValues);
    }

    /// <summary>Keeps the first values of that room as a list.</summary>
    public void Close(int count) => starts.Add(starts[^1] + count);
}
