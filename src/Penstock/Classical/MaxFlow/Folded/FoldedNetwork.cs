using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow.Folded;

internal static class FoldedNetwork
{
    public const int ArcsBetweenPolls = 1 << 16;
}

/// <summary>A network as a <see cref="CutGraph{TFlow}"/>, and the way back from that to flows on its arcs.</summary>
internal sealed class FoldedNetwork<TFlow>
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    private readonly FlowNetwork network;
    private readonly int source;
    private readonly int sink;
    private readonly TFlow limit;
    private readonly int[] slotOf;

    // The graph's number for each node. Null if the nodes keep their numbers.
    private readonly int[]? places;

    /// <param name="survey">The network.</param>
    /// <param name="limit">Stands in for any greater capacity.</param>
    /// <param name="keepsArcs">Whether <see cref="SlotOf"/> or <see cref="TakeFlows"/> will be called.</param>
    /// <param name="monitor">The solve.</param>
    public FoldedNetwork(ArcSurvey survey, TFlow limit, bool keepsArcs, SolveMonitor monitor)
    {
        network = survey.Network;
        source = survey.Source;
        sink = survey.Sink;
        this.limit = limit;
        bool isScattered = Locality.IsScattered(network, source, sink);

        // The table of twins is overwritten as it is read, unless it may be needed twice.
        var spare = isScattered ? null : survey.Twins;
        slotOf = keepsArcs ? spare ?? GC.AllocateUninitializedArray<int>(network.ArcCount) : [];
        Graph = new CutGraph<TFlow>(survey);
        Fill(survey.Twins, monitor);
        if (!isScattered || !Locality.HasClusters(Graph))
            return;

        places = Locality.Number(Graph, monitor);
        int[] degrees = Graph.Labels;
        for (int node = 0; node < places.Length; node++)
            degrees[places[node]] = survey.Degrees[node];
        Graph.Clear(degrees);
        Fill(survey.Twins, monitor);
    }

    public CutGraph<TFlow> Graph { get; }

    /// <summary>What the arcs from the source carry when they are full.</summary>
    public Int128 Supplied { get; set; }

    /// <summary>The graph's number for a node of the network.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(int node) => places is null ? node : places[node];

    /// <summary>Turns flags for the graph's nodes into flags for the network's. It may be the same array.</summary>
    public bool[] InGivenOrder(bool[] flags) =>
        places is null ? flags : Array.ConvertAll(places, place => flags[place]);

    /// <summary>The slot at an inner arc's tail.</summary>
    public int SlotOf(int arc) => slotOf[arc];

    /// <summary>The capacity of a minimum cut, once no excess can reach a deficit.</summary>
    public Int128 CutValue()
    {
        Int128 stranded = 0;
        foreach (ref readonly var node in Graph.Nodes.AsSpan())
            stranded += Int128.CreateTruncating(Branchless.PositivePart(node.Excess));
        return Supplied - stranded;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TFlow CapacityOf(int arc) => Limited(network.Capacities[arc], arc);

    /// <summary>
    /// Uses up the graph. Each excess must be within what its node gets from the source, and each deficit within what
    /// its node may send to the sink, since those arcs are lowered to cancel them.
    /// </summary>
    public IReadOnlyList<Int128> TakeFlows(SolveMonitor monitor)
    {
        // Flows of 32 bits take the place of the slot numbers.
        var flows = slotOf as TFlow[] ?? GC.AllocateUninitializedArray<TFlow>(slotOf.Length);
        for (int arc = 0; arc < flows.Length; arc += FoldedNetwork.ArcsBetweenPolls)
        {
            monitor.ThrowIfStopped();
            ReadFlows(flows, arc, Math.Min(flows.Length, arc + FoldedNetwork.ArcsBetweenPolls));
        }

        return new WidenedList<TFlow>(flows);
    }

    // As an unsigned number, Unlimited is above every capacity.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TFlow Limited(long capacity, int arc) => typeof(TFlow) == typeof(Int128)
        ? TFlow.Min(TFlow.CreateTruncating(network.ExactCapacity(arc) ?? Int128.MaxValue), limit)
        : TFlow.CreateTruncating(Math.Min((ulong)capacity, ulong.CreateTruncating(limit)));

    private void Fill(int[]? twins, SolveMonitor monitor)
    {
        Supplied = 0;
        for (int arc = 0; arc < network.ArcCount;)
        {
            monitor.ThrowIfStopped();
            arc = Fill(arc, Math.Min(network.ArcCount, arc + FoldedNetwork.ArcsBetweenPolls), twins);
        }

        // A loop at the sink was taken for an arc into it.
        Graph.Nodes[PlaceOf(sink)].Excess = TFlow.Zero;
    }

    /// <summary>Returns the next arc to fill in, which is past the end if the last one's twin lies there.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Fill(int arc, int end, int[]? twins)
    {
        ReadOnlySpan<int> tails = network.Tails, heads = network.Heads[..tails.Length];
        var capacities = network.Capacities[..tails.Length];
        var (joiner, slots) = (new CutGraph<TFlow>.Joiner(Graph), slotOf);
        for (; arc < end; arc++)
        {
            int tail = tails[arc], head = heads[arc];
            var capacity = Limited(capacities[arc], arc);
            if (!ArcSurvey.IsInner(tail, head, source, sink))
            {
                Fold(tail, head, capacity);
                if (slots.Length > 0)
                    slots[arc] = CutGraph<TFlow>.None;
                continue;
            }

            int twin = twins is not null ? ~twins[arc] : ArcSurvey.IsTwinNext(tails, heads, arc) ? arc + 1 : 0;
            if (twin < 0)
                continue;
            var capacityBack = twin > 0 ? Limited(capacities[twin], twin) : TFlow.Zero;
            var (slot, mate) = joiner.Join(PlaceOf(tail), PlaceOf(head), capacity, capacityBack);
            if (slots.Length > 0)
            {
                slots[twin > 0 ? twin : arc] = mate;
                slots[arc] = slot;
            }

            if (twin == arc + 1)
                arc++;
        }

        return arc;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fold(int tail, int head, TFlow capacity)
    {
        var given = Branchless.If((tail == source) & (head != source), capacity);
        int node = PlaceOf(ArcSurvey.InnerEnd(tail, head, source));
        Graph.Nodes[node].Excess += given - Branchless.If(head == sink, capacity);
        Supplied += Int128.CreateTruncating(given);
    }

    private void ReadFlows(TFlow[] flows, int start, int end)
    {
        ReadOnlySpan<int> tails = network.Tails, heads = network.Heads;
        var capacities = network.Capacities;
        var (rooms, slots) = (Graph.Slots, slotOf);
        for (int arc = start; arc < end; arc++)
        {
            var capacity = Limited(capacities[arc], arc);
            int slot = slots[arc];
            flows[arc] = slot == CutGraph<TFlow>.None
                ? TerminalFlow(tails[arc], heads[arc], capacity)
                : Branchless.PositivePart(capacity - rooms[slot].Room);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TFlow TerminalFlow(int tail, int head, TFlow capacity)
    {
        if ((tail == sink) | (head == source) | (tail == head))
            return TFlow.Zero;
        var sign = Branchless.If(tail == source, TFlow.One + TFlow.One) - TFlow.One;
        ref var excess = ref Graph.Nodes[PlaceOf(ArcSurvey.InnerEnd(tail, head, source))].Excess;
        var unused = Branchless.Min(capacity, Branchless.PositivePart(sign * excess));
        excess -= sign * unused;
        return capacity - unused;
    }
}
