using Penstock.Collections;

namespace Penstock.Classical.Transport.Simplex;

/// <summary>Pairs of a source and a sink, by their numbers among all nodes, with the costs between them.</summary>
internal sealed class PairList<T>(int capacity)
{
    private int[] sources = GC.AllocateUninitializedArray<int>(capacity);
    private int[] sinks = GC.AllocateUninitializedArray<int>(capacity);
    private T[] costs = GC.AllocateUninitializedArray<T>(capacity);

    public int Count { get; private set; }

    public int[] Sources => sources;

    public int[] Sinks => sinks;

    public T[] Costs => costs;

    public void Add(int source, int sink, T cost)
    {
        int at = Count++;
        if (at == costs.Length)
            Grow();
        (sources[at], sinks[at], costs[at]) = (source, sink, cost);
    }

    /// <summary>Drops all but the pairs from one place up to another.</summary>
    public void Keep(int start, int end)
    {
        Count = end - start;
        if (start == 0)
            return;
        sources.AsSpan(start..end).CopyTo(sources);
        sinks.AsSpan(start..end).CopyTo(sinks);
        costs.AsSpan(start..end).CopyTo(costs);
    }

    private void Grow()
    {
        int kept = costs.Length;
        Arrays.Grow(ref sources, kept, 2 * kept);
        Arrays.Grow(ref sinks, kept, 2 * kept);
        Arrays.Grow(ref costs, kept, 2 * kept);
    }
}
