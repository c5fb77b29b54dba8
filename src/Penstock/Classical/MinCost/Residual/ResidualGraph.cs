using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MinCost.Residual;

/// <summary>
/// A pseudoflow: each arc has a slot at both its ends, and each node an excess. A slot holds the room both ways, so
/// that a search in either direction reads only the slots of the node that it is at.
/// </summary>
internal sealed partial class ResidualGraph<TFlow, TCost>
    where TFlow : unmanaged, IBinaryInteger<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    private const int Backward = -1;

    private readonly int arcCount;
    private readonly (int Mate, int Arc)[] links;

    public ResidualGraph(ResidualShape shape, bool ignoresCosts, SolveMonitor monitor)
    {
        var problem = shape.Problem;
        (First, arcCount, bundles) = (shape.First, problem.ArcCount, shape.Bundles);
        var slots = Slots = Backs = GC.AllocateUninitializedArray<Slot>(First[^1]);
        links = GC.AllocateUninitializedArray<(int, int)>(First[^1]);
        Excess = new TFlow[problem.NodeCount];
        for (int node = 0; node < Excess.Length; node++)
            Excess[node] = TFlow.CreateTruncating(problem.Supplies[node]);

        if (bundles is not null)
        {
            Backs = new Slot[slots.Length];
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
            slots[there] = new Slot { Head = head, Cost = cost, Room = capacity };
            slots[back] = new Slot { Head = tail, Cost = -cost, RoomBack = capacity };
            (links[there], links[back]) = ((back, arc), (there, Backward));
        }
    }

    public int NodeCount => Excess.Length;

    /// <summary>A node's slots run from its entry here to the next.</summary>
    public int[] First { get; }

    public Slot[] Slots { get; }

    /// <summary>
    /// The slots for a search against the flow, whose cost goes with the room back. Without bundles, the same array.
    /// </summary>
    public Slot[] Backs { get; }

    public TFlow[] Excess { get; }

    /// <summary>
    /// Moves flow along a slot, or against it if the amount is negative. The excesses are the caller's to keep.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(int slot, TFlow amount)
    {
        if (bundles is not null)
        {
            PushOnPiece(slot, amount);
            return;
        }

        ref Slot here = ref Slots[slot], there = ref Slots[links[slot].Mate];
        TFlow room = here.Room - amount, roomBack = here.RoomBack + amount;
        here.Room = room;
        here.RoomBack = roomBack;
        there.Room = roomBack;
        there.RoomBack = room;
    }

    /// <summary>Fills a slot. In a bundle it is then on the next piece, which may have room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Saturate(int node, int slot)
    {
        var room = Slots[slot].Room;
        Excess[node] -= room;
        Excess[Slots[slot].Head] += room;
        Push(slot, room);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchMate(int slot) => Prefetch.Entry(links, slot);

    /// <summary>Exchanges two slots of one node.</summary>
    public void Swap(int first, int second)
    {
        int firstMate = links[first].Mate, secondMate = links[second].Mate;
        (links[firstMate].Mate, links[secondMate].Mate) = (second, first);
        (Slots[first], Slots[second]) = (Slots[second], Slots[first]);
        (links[first], links[second]) = (links[second], links[first]);
        if (bundles is not null)
            (Backs[first], Backs[second]) = (Backs[second], Backs[first]);
    }

    public IntegerVector ReadFlows()
    {
        var flows = new IntegerVector(arcCount);
        if (bundles is not null)
        {
            ReadPieces(bundles, flows);
            return flows;
        }

        for (int slot = 0; slot < Slots.Length; slot++)
        {
            if (!TFlow.IsZero(Slots[slot].RoomBack) & (links[slot].Arc != Backward))
                flows[links[slot].Arc] = Int128.CreateTruncating(Slots[slot].RoomBack);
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
            foreach (var slot in Slots.AsSpan(First[safe[next]]..First[safe[next] + 1]))
            {
                if (isSafe[slot.Head] || TFlow.IsZero(slot.RoomBack))
                    continue;
                isSafe[slot.Head] = true;
                safe.Add(slot.Head);
            }
        }

        int[] stranded = [.. Enumerable.Range(0, NodeCount).Where(node => !isSafe[node])];
        return stranded.Any(node => Excess[node] > TFlow.Zero) ? stranded : null;
    }

    internal struct Slot
    {
        public int Head;
        public TCost Cost;
        public TFlow Room;
        public TFlow RoomBack;
    }
}
