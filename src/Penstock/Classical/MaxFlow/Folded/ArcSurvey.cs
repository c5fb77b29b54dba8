using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow.Folded;

/// <summary>
/// The first pass over a network's arcs: how many slots each node needs, and how large the numbers get. Two opposite
/// arcs, called twins, make one edge.
/// </summary>
internal sealed class ArcSurvey
{
    private int[] sampledSingles = [];
    private int sampleSize;
    private Total leaving;
    private Total entering;
    private long capacityBits;

    public ArcSurvey(FlowNetwork network, int source, int sink, SolveMonitor monitor)
    {
        Network = network;
        Source = source;
        Sink = sink;
        Degrees = new int[network.NodeCount + 1];
        var terminalArcs = Spare = new int[network.NodeCount];
        CountSlots(monitor);
        if (DistantTwins.AreCommon(network, sampledSingles[..sampleSize]))
            Twins = DistantTwins.Find(this, monitor);

        terminalArcs[source] = terminalArcs[sink] = 0;
        LargestDegree = Degrees.Max();
        MostTerminalArcs = terminalArcs.Max();
    }

    public FlowNetwork Network { get; }

    public int Source { get; }

    public int Sink { get; }

    /// <summary>The slots of each node, and a last entry of 0.</summary>
    public int[] Degrees { get; }

    /// <summary>An entry for each node, which the survey has no more use for.</summary>
    public int[] Spare { get; }

    /// <summary>As <see cref="DistantTwins.Find"/> gives them. Null if only arcs in a row are twins.</summary>
    public int[]? Twins { get; }

    public int LargestDegree { get; }

    /// <summary>The most arcs that join one node to the source and the sink.</summary>
    public int MostTerminalArcs { get; }

    public bool HasUnlimitedArcs => capacityBits < 0;

    /// <summary>At least every limited capacity that fits in 64 bits, and less than twice the largest.</summary>
    public long CapacityBound => capacityBits & long.MaxValue;

    /// <summary>What can leave the source. Null if there is no limit.</summary>
    public Int128? SourceTotal { get; private set; }

    /// <summary>No flow is greater. Null if unlimited arcs both leave the source and enter the sink.</summary>
    public Int128? ValueBound { get; private set; }

    /// <summary>
    /// Whether an arc becomes an edge. The rest are folded into excesses, or can carry nothing of use. Arcs at
    /// the two terminals come mixed, so they share one branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsInner(int tail, int head, int source, int sink) =>
        ((tail != source) & (head != sink)) && tail != sink && head != source && tail != head;

    /// <summary>The node whose excess a terminal arc is folded into.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int InnerEnd(int tail, int head, int source) => tail + Branchless.If(tail == source, head - tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsTwinNext(ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, int arc) =>
        (uint)(arc + 1) < (uint)tails.Length && tails[arc + 1] == heads[arc] && heads[arc + 1] == tails[arc];

    /// <summary>The capacity of the arcs that have a node at one end. Null if there is no limit.</summary>
    private static Int128? TotalAt(FlowNetwork network, ReadOnlySpan<int> ends, int node)
    {
        Int128? total = 0;
        for (int arc = 0; ends[arc..].IndexOf(node) is >= 0 and int offset; arc++)
        {
            arc += offset;
            total += network.ExactCapacity(arc);
        }

        return total;
    }

    private void CountSlots(SolveMonitor monitor)
    {
        for (int arc = 0; arc < Network.ArcCount;)
        {
            monitor.ThrowIfStopped();
            int end = Math.Min(Network.ArcCount, arc + FoldedNetwork.ArcsBetweenPolls);
            Arrays.Cover(ref sampledSingles, sampleSize + end - arc);
            arc = CountSlots(arc, end);
        }

        SourceTotal = Network.Wide is null ? leaving.Value : TotalAt(Network, Network.Tails, Source);
        var sinkTotal = Network.Wide is null ? entering.Value : TotalAt(Network, Network.Heads, Sink);
        ValueBound = SourceTotal is null || sinkTotal < SourceTotal ? sinkTotal : SourceTotal;
    }

    /// <summary>Returns the next arc. The loop has no call in it, so that its values stay in registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int CountSlots(int arc, int end)
    {
        ReadOnlySpan<int> tails = Network.Tails, heads = Network.Heads[..tails.Length];
        var capacities = Network.Capacities[..tails.Length];
        var (source, sink, degrees) = (Source, Sink, Degrees);
        long bits = 0;
        for (; arc < end; arc++)
        {
            int tail = tails[arc], head = heads[arc];
            long capacity = capacities[arc];
            bits |= capacity;
            if (IsInner(tail, head, source, sink))
            {
                degrees[tail]++;
                degrees[head]++;
                if (IsTwinNext(tails, heads, arc))
                    bits |= capacities[++arc];
                else if (DistantTwins.IsSampled(tail, head))
                    sampledSingles[sampleSize++] = arc;
                continue;
            }

            leaving.Add(Branchless.If(tail == source, capacity));
            entering.Add(Branchless.If(head == sink, capacity));
            Spare[InnerEnd(tail, head, source)]++;
        }

        capacityBits |= bits;
        return arc;
    }

    /// <summary>A sum of capacities, in halves that cannot overflow.</summary>
    private struct Total
    {
        private long lowWords;
        private long highWords;
        private long bits;

        public readonly Int128? Value => bits < 0 ? null : ((Int128)highWords << 32) + lowWords;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(long capacity)
        {
            lowWords += (uint)capacity;
            highWords += capacity >> 32;
            bits |= capacity;
        }
    }
}
