using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Residual;

/// <summary>
/// A pseudoflow: each arc has a slot at both its ends, and each node an excess. A slot's head is marked with whether
/// there is room each way, so a search in either direction reads only heads and costs, at the node where it is.
/// </summary>
internal sealed partial class ResidualGraph<TFlow, TCost>
    where TFlow : unmanaged, IBinaryInteger<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    private readonly NormalForm problem;
    private readonly Link[] links;

    public ResidualGraph(ResidualShape shape, bool ignoresCosts, SolveMonitor monitor)
    {
        (problem, First, bundles) = (shape.Problem, shape.First, shape.Bundles);
        var marked = Heads = GC.AllocateUninitializedArray<int>(SlotCount + MarkedHead.Padding);
        marked.AsSpan(SlotCount).Clear();
        var costs = Costs = BackCosts = GC.AllocateUninitializedArray<TCost>(SlotCount);
        var linked = links = GC.AllocateUninitializedArray<Link>(SlotCount);
        Excess = new TFlow[problem.NodeCount];
        for (int node = 0; node < Excess.Length; node++)
            Excess[node] = TFlow.CreateTruncating(problem.Supplies[node]);

        if (bundles is not null)
        {
            (BackCosts, places) = (new TCost[SlotCount], new int[SlotCount]);
            pieces = ListPieces(shape, bundles, ignoresCosts, monitor);
            return;
        }

        int[] next = [.. First];
        var limit = TFlow.CreateChecked(shape.LargestCapacity);
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            monitor.Poll(arc);
            int tail = tails[arc], head = heads[arc], there = next[tail]++, back = next[head]++;
            var cost = ignoresCosts ? TCost.Zero : problem.CostAs<TCost>(arc);
            var capacity = problem.CapacityUpTo(arc, limit);
            marked[there] = MarkedHead.Of(head, isFull: TFlow.IsZero(capacity), isFullBack: true);
            marked[back] = MarkedHead.Of(tail, isFull: true, isFullBack: TFlow.IsZero(capacity));
            (costs[there], costs[back]) = (cost, -cost);
            linked[there] = new Link { Room = capacity, Mate = back };
            linked[back] = new Link { Mate = there };
        }
    }

    public int NodeCount => Excess.Length;

    public int SlotCount => First[^1];

    /// <summary>A node's slots run from its entry here to the next.</summary>
    public int[] First { get; }

    /// <summary>For each slot, a <see cref="MarkedHead"/>.</summary>
    public int[] Heads { get; }

    public TCost[] Costs { get; }

    /// <summary>What a unit saves by coming back along a slot. Without bundles, the same array as the costs.</summary>
    public TCost[] BackCosts { get; }

    public TFlow[] Excess { get; }

    /// <summary>Whether a push can change the costs of a slot and its mate.</summary>
    public bool HasBundles => bundles is not null;

    public int HeadOf(int slot) => MarkedHead.Node(Heads[slot]);

    public int MateOf(int slot) => links[slot].Mate;

    public TFlow RoomOf(int slot) => links[slot].Room;

    /// <summary>Moves a positive amount along a slot. The excesses are the caller's to keep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(int slot, TFlow amount)
    {
        if (bundles is not null)
        {
            PushOnPiece(slot, amount);
            return;
        }

        ref var here = ref links[slot];
        here.Room -= amount;
        links[here.Mate].Room += amount;
        Mark(slot, here.Mate, isFull: TFlow.IsZero(here.Room));
    }

    /// <summary>Fills a slot. In a bundle it is then on the next piece, which may have room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Saturate(int node, int slot)
    {
        var room = RoomOf(slot);
        Excess[node] -= room;
        Excess[HeadOf(slot)] += room;
        Push(slot, room);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchRoom(int slot) => Prefetch.Entry(links, slot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchMate(int slot)
    {
        Prefetch.Entry(links, MateOf(slot));
        Prefetch.Entry(Heads, MateOf(slot));
    }

    public IntegerVector ReadFlows()
    {
        var flows = new IntegerVector(problem.ArcCount);
        if (bundles is not null)
        {
            ReadPieces(bundles, flows);
            return flows;
        }

        // The arcs take their slots in the same order as when the graph was built.
        int[] next = [.. First];
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            int there = next[tails[arc]]++, back = next[heads[arc]]++;
            if (MarkedHead.HasRoomBack(Heads[there]))
                flows.Set(arc, RoomOf(back));
        }

        return flows;
    }

    /// <summary>
    /// The nodes with no way to any deficit, if one of them has an excess: a cut with a shortfall. Else null.
    /// </summary>
    public int[]? FindStranded()
    {
        var isSafe = Array.ConvertAll(Excess, TFlow.IsNegative);
        List<int> safe = [.. Enumerable.Range(0, NodeCount).Where(node => isSafe[node])];
        for (int next = 0; next < safe.Count; next++)
        {
            foreach (int head in Heads.AsSpan(First[safe[next]]..First[safe[next] + 1]))
            {
                if (isSafe[MarkedHead.Node(head)] || !MarkedHead.HasRoomBack(head))
                    continue;
                isSafe[MarkedHead.Node(head)] = true;
                safe.Add(MarkedHead.Node(head));
            }
        }

        int[] stranded = [.. Enumerable.Range(0, NodeCount).Where(node => !isSafe[node])];
        return stranded.Any(node => Excess[node] > TFlow.Zero) ? stranded : null;
    }

    /// <summary>After a push, which leaves room to come back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int slot, int mate, bool isFull)
    {
        Heads[slot] = MarkedHead.Of(HeadOf(slot), isFull, isFullBack: false);
        Heads[mate] = MarkedHead.Of(HeadOf(mate), isFull: false, isFullBack: isFull);
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Link
    {
        public TFlow Room;
        public int Mate;
    }
}
