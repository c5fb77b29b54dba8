using System.Numerics;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>
/// The cycle that an entering arc closes. Flow descends from the apex to the arc's tail, crosses the arc, and ascends
/// from its head. Each side is listed from the bottom up, without the apex; a node stands for the link to its parent.
/// </summary>
internal sealed class PivotCycle<TFlow>(int nodeCount)
    where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
{
    private readonly int[] descent = GC.AllocateUninitializedArray<int>(nodeCount);
    private readonly int[] ascent = GC.AllocateUninitializedArray<int>(nodeCount);
    private int descentLength;
    private int ascentLength;

    public int Entering { get; private set; }

    public int Tail { get; private set; }

    public int Head { get; private set; }

    public TFlow Capacity { get; private set; }

    /// <summary>The most flow that fits round the cycle.</summary>
    public TFlow Amount { get; private set; }

    public bool BlockedOnAscent { get; private set; }

    /// <summary>Where the leaving link is on its side, or −1 if the entering arc itself blocks.</summary>
    public int BlockedAt { get; private set; }

    public bool EnteringArcBlocks => BlockedAt < 0;

    public bool IsUnlimited => Amount > TFlow.MaxValue >> 1;

    public int Length => descentLength + ascentLength;

    public int LeavingNode => (BlockedOnAscent ? ascent : descent)[BlockedAt];

    public ReadOnlySpan<int> Descent => descent.AsSpan(0, descentLength);

    public ReadOnlySpan<int> Ascent => ascent.AsSpan(0, ascentLength);

    /// <summary>
    /// The last blocking arc in flow order from the apex leaves, which keeps the tree strongly feasible.
    /// </summary>
    public void Trace(ReadOnlySpan<TreeNode<TFlow>> nodes, int entering, int tail, int head, TFlow capacity)
    {
        Entering = entering;
        Tail = tail;
        Head = head;
        Capacity = capacity;
        Span<int> down = descent, up = ascent;
        int downCount = 0, upCount = 0, downBlock = -1, upBlock = -1;
        TFlow downRoom = TFlow.MaxValue, upRoom = TFlow.MaxValue;

        while (tail != head)
        {
            ref readonly var lowTail = ref nodes[tail];
            ref readonly var lowHead = ref nodes[head];

            // The node with the smaller subtree cannot be the other's ancestor.
            if (lowTail.Size < lowHead.Size)
            {
                if (lowTail.RoomDown < downRoom)
                    (downRoom, downBlock) = (lowTail.RoomDown, downCount);
                down[downCount++] = tail;
                tail = lowTail.Parent;
            }
            else
            {
                if (lowHead.RoomUp <= upRoom)
                    (upRoom, upBlock) = (lowHead.RoomUp, upCount);
                up[upCount++] = head;
                head = lowHead.Parent;
            }
        }

        (descentLength, ascentLength) = (downCount, upCount);
        Amount = TFlow.Min(capacity, TFlow.Min(downRoom, upRoom));
        BlockedOnAscent = upRoom == Amount;
        BlockedAt = BlockedOnAscent ? upBlock : capacity == Amount ? -1 : downBlock;
    }

    /// <summary>The cycle's places in the arc table, in flow order.</summary>
    public IEnumerable<int> Positions(int[] links) =>
    [
        .. descent.Take(descentLength).Reverse().Select(node => links[node]),
        Entering,
        .. ascent.Take(ascentLength).Select(node => links[node]),
    ];
}
