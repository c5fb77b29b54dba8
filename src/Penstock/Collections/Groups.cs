namespace Penstock.Collections;

/// <summary>Lists of values, one for each of a range of keys, packed in one array.</summary>
internal sealed class Groups<T>
{
    private readonly int[] first;
    private readonly T[] values;

    /// <summary>
    /// Takes the size of each group. Every one must then be filled by <see cref="Add"/>, before any is read.
    /// </summary>
    public Groups(ReadOnlySpan<int> sizes)
    {
        first = new int[sizes.Length + 2];
        for (int key = 0; key < sizes.Length; key++)
            first[key + 2] = first[key + 1] + sizes[key];
        values = GC.AllocateUninitializedArray<T>(first[^1]);
    }

    /// <summary>Empty for a key past the range.</summary>
    public ReadOnlySpan<T> this[int key] =>
        key < first.Length - 2 ? values.AsSpan(first[key], first[key + 1] - first[key]) : [];

    public void Add(int key, T value) => values[first[key + 1]++] = value;
}
