using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.Folded;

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
        slotOf = survey.Twins ?? (keepsArcs ? GC.AllocateUninitializedArray<int>(network.ArcCount) : []);
        Graph = new CutGraph<TFlow>(survey.Degrees, survey.LargestDegree);
        for (int arc = 0; arc < network.ArcCount;)
        {
            monitor.ThrowIfStopped();
            arc = Fill(arc, Math.Min(network.ArcCount, arc + FoldedNetwork.ArcsBetweenPolls), survey.Twins is not null);
        }

        // Arcs straight from the source to the sink are simply full.
        Graph.Nodes[sink].Excess = TFlow.Zero;
    }

    public CutGraph<TFlow> Graph { get; }

    /// <summary>What the arcs from the source carry when they are full.</summary>
    public Int128 Supplied { get; set; }

    /// <summary>The slot at an inner arc's tail.</summary>
    public int SlotOf(int arc) => slotOf[arc];

    /// <summary>The capacity of a minimum cut, once no excess can reach a deficit.</summary>
    public Int128 CutValue()
    {
        Int128 stranded = 0;
        foreach (ref readonly var node in Graph.Nodes.Items.AsSpan())
            stranded += Int128.CreateTruncating(TFlow.Max(node.Excess, TFlow.Zero));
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

    /// <summary>Returns the next arc to fill in, which is past the end if the last one's twin lies there.</summary>
    private int Fill(int start, int end, bool hasTwinTable)
    {
        ReadOnlySpan<int> tails = network.Tails, heads = network.Heads;
        var capacities = network.Capacities;
        var (graph, nodes, places) = (Graph, Graph.Nodes, slotOf);
        Int128 supplied = 0;
        int arc = start;
        for (; arc < end; arc++)
        {
            int tail = tails[arc], head = heads[arc];
            var capacity = Limited(capacities[arc], arc);
            if (!ArcSurvey.IsInner(tail, head, source, sink))
            {
                if (tail == source && head != source)
                {
                    nodes[head].Excess += capacity;
                    supplied += Int128.CreateTruncating(capacity);
                }
                else if (head == sink)
                {
                    nodes[tail].Excess -= capacity;
                }

                if (places.Length > 0)
                    places[arc] = CutGraph<TFlow>.None;
                continue;
            }

            int twin = hasTwinTable ? ~places[arc] : ArcSurvey.IsTwinNext(tails, heads, arc) ? arc + 1 : 0;
            if (twin < 0)
                continue;
            var capacityBack = twin > 0 ? Limited(capacities[twin], twin) : TFlow.Zero;
            var (slot, mate) = graph.Join(tail, head, capacity, capacityBack);
            if (places.Length > 0)
            {
                places[twin > 0 ? twin : arc] = mate;
                places[arc] = slot;
            }

            if (twin == arc + 1)
                arc++;
        }

        Supplied += supplied;
        return arc;
    }

    private void ReadFlows(TFlow[] flows, int start, int end)
    {
        var capacities = network.Capacities;
        var (slots, places) = (Graph.Slots, slotOf);
        for (int arc = start; arc < end; arc++)
        {
            var capacity = Limited(capacities[arc], arc);
            int slot = places[arc];
            flows[arc] = slot == CutGraph<TFlow>.None
                ? TerminalFlow(network.Tails[arc], network.Heads[arc], capacity)
                : Branchless.PositivePart(capacity - slots[slot].Room);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TFlow TerminalFlow(int tail, int head, TFlow capacity)
    {
        if (tail == sink || head == source || tail == head)
            return TFlow.Zero;
        bool leavesSource = tail == source;
        ref var excess = ref Graph.Nodes[leavesSource ? head : tail].Excess;
        var unused = TFlow.Min(capacity, Branchless.PositivePart(leavesSource ? excess : -excess));
        excess -= leavesSource ? unused : -unused;
        return capacity - unused;
    }
}
