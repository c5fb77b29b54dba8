using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

// The residual graph of a pseudoflow: a flow within the capacities that need not balance at the nodes.
//
// The arcs from the source and to the sink are taken as full, and folded into one signed excess for each node. A
// negative excess is a deficit. A source side X then has the capacity
//
//     constant + excess outside X + deficit inside X + room on the arcs that leave X.
//
// So once no excess can reach a deficit, the minimum cuts are the sets for which the last three terms are 0. Every
// max-flow engine works towards that state, and can take over from any pseudoflow that another has left.

namespace Penstock.Classical.MaxFlow.Folded;

/// <summary>An edge has a slot at each end, and the two are mates. A node's slots are together.</summary>
internal sealed class CutGraph<TFlow>
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    public const int None = -1;

    private readonly int headBits;
    private readonly int farOffset;

    // The mates that lie too deep among a hub's slots for a link to say where.
    private readonly int[] farMates;

    /// <summary>The slots are left for a <see cref="Joiner"/> to fill. The survey's arrays are used again.</summary>
    public CutGraph(ArcSurvey survey)
    {
        NodeCount = survey.Network.NodeCount;
        Nodes = GC.AllocateUninitializedArray<Node>(NodeCount + 1);
        Clear(survey.Degrees);
        SlotCount = Nodes[NodeCount].First;
        Slots = GC.AllocateUninitializedArray<Slot>(SlotCount);
        Labels = survey.Spare;
        Queue = survey.Degrees;
        headBits = BitOperations.Log2((uint)NodeCount) + 1;
        HeadMask = (1 << headBits) - 1;
        farOffset = int.MaxValue >> headBits;
        farMates = survey.LargestDegree > farOffset ? GC.AllocateUninitializedArray<int>(SlotCount) : [];
    }

    public int NodeCount { get; }

    public int SlotCount { get; }

    /// <summary>Takes the head out of a <see cref="Slot.Link"/>.</summary>
    public int HeadMask { get; }

    /// <summary>One more than there are nodes, so that each node's slots end where the next one's begin.</summary>
    public Node[] Nodes { get; }

    public Slot[] Slots { get; }

    /// <summary>For searches, with an entry for each node and one to spare.</summary>
    public int[] Queue { get; }

    /// <summary>If set, no excess can reach the nodes that it leaves out, so engines need not visit them.</summary>
    public bool[]? Region { get; set; }

    /// <summary>For the engine that is running.</summary>
    public int[] Labels { get; }

    /// <summary>Empties the graph, to be filled with the same edges between nodes of these degrees.</summary>
    public void Clear(ReadOnlySpan<int> degrees)
    {
        var nodes = Nodes;
        int first = 0;
        for (int node = 0; node < NodeCount; node++)
        {
            nodes[node] = new Node { First = first };
            first += degrees[node];
        }

        nodes[NodeCount] = new Node { First = first };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int HeadOf(int slot) => Slots[slot].Link & HeadMask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MateOf(int slot)
    {
        int link = Slots[slot].Link;
        return MateOf(slot, link, Nodes[link & HeadMask].First);
    }

    /// <summary>For a caller that has read the slot's link, and where its head's slots begin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MateOf(int slot, int link, int firstAtHead)
    {
        int offset = (link & int.MaxValue) >> headBits;
        return offset == farOffset ? farMates[slot] : firstAtHead + offset;
    }

    /// <summary>Sends a positive amount along a slot. The caller moves the excess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(int slot, int mate, TFlow amount) => Slots[slot].Push(ref Slots[mate], amount);

    public TFlow[] CopyExcesses()
    {
        var nodes = Nodes;
        var excesses = GC.AllocateUninitializedArray<TFlow>(nodes.Length);
        for (int node = 0; node < nodes.Length; node++)
            excesses[node] = nodes[node].Excess;
        return excesses;
    }

    public void LabelOutsideRegion(int label)
    {
        ReadOnlySpan<bool> isInside = Region;
        for (int node = 0; node < isInside.Length; node++)
        {
            if (!isInside[node])
                Labels[node] = label;
        }
    }

    public void SetRooms(int slot, TFlow room, TFlow roomBack)
    {
        ref var here = ref Slots[slot];
        ref var there = ref Slots[MateOf(slot)];
        here = new Slot { Link = (here.Link & int.MaxValue) | Flag(roomBack), Room = room };
        there = new Slot { Link = (there.Link & int.MaxValue) | Flag(room), Room = roomBack };
    }

    /// <summary>The sign bit, if there is room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Flag(TFlow room) =>
        int.CreateTruncating(-room >> ((8 * Unsafe.SizeOf<TFlow>()) - 32)) & int.MinValue;

    /// <summary>Fills the slots. It copies fields of the graph, so that a loop keeps them in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal readonly struct Joiner(CutGraph<TFlow> graph)
    {
        private readonly Node[] nodes = graph.Nodes;
        private readonly Slot[] slots = graph.Slots;
        private readonly int headBits = graph.headBits;
        private readonly bool hasHubs = graph.farMates.Length > 0;

        /// <summary>
        /// Makes an edge of the next free slot at each end, and returns the one at the tail and its mate.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (int Slot, int Mate) Join(int tail, int head, TFlow room, TFlow roomBack)
        {
            // Until an engine runs, ParentSlot counts the slots that are filled.
            ref var from = ref nodes[tail];
            int tailOffset = from.ParentSlot++, slot = from.First + tailOffset;
            ref var to = ref nodes[head];
            int headOffset = to.ParentSlot++, mate = to.First + headOffset;
            if (hasHubs)
            {
                graph.farMates[slot] = mate;
                graph.farMates[mate] = slot;
                tailOffset = Math.Min(tailOffset, graph.farOffset);
                headOffset = Math.Min(headOffset, graph.farOffset);
            }

            slots[slot] = new Slot { Link = head | (headOffset << headBits) | Flag(roomBack), Room = room };
            slots[mate] = new Slot { Link = tail | (tailOffset << headBits) | Flag(room), Room = roomBack };
            return (slot, mate);
        }
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    internal struct Slot
    {
        /// <summary>
        /// From the low bits up: the head, the mate's offset among the head's slots, and in the sign whether the mate
        /// has room. So a search in either direction reads only the slots of the node that it is at.
        /// </summary>
        public int Link;

        public TFlow Room;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Push(ref Slot mate, TFlow amount)
        {
            var room = Room -= amount;
            Link |= int.MinValue;
            mate.Room += amount;
            mate.Link = (mate.Link & int.MaxValue) | Flag(room);
        }
    }

    internal struct Node
    {
        public int First;

        /// <summary>The parent in the running engine's forest, or <see cref="None"/>.</summary>
        public int Parent;

        /// <summary>This node's slot that leads to its parent.</summary>
        public int ParentSlot;

        public TFlow Excess;
    }
}
