namespace Penstock.Collections;

/// <summary>Arcs grouped by one of their ends, in flat arrays.</summary>
internal readonly struct Adjacency
{
    private readonly int[] first;
    private readonly int[] arcs;

    /// <summary>Groups the arcs that <paramref name="include"/> accepts, or all, by <paramref name="ends"/>.</summary>
    public Adjacency(int nodeCount, ReadOnlySpan<int> ends, Func<int, bool>? include = null)
    {
        first = new int[nodeCount + 2];
        for (int arc = 0; arc < ends.Length; arc++)
        {
            if (include is null || include(arc))
                first[ends[arc] + 2]++;
        }

        for (int node = 2; node < first.Length; node++)
            first[node] += first[node - 1];

        arcs = GC.AllocateUninitializedArray<int>(first[^1]);
        for (int arc = 0; arc < ends.Length; arc++)
        {
            if (include is null || include(arc))
                arcs[first[ends[arc] + 1]++] = arc;
        }
    }

    public ReadOnlySpan<int> this[int node] => arcs.AsSpan(first[node], first[node + 1] - first[node]);
}
