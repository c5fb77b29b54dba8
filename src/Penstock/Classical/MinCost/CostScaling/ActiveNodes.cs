using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Classical.MinCost.CostScaling;

/// <summary>A queue that holds each node at most once, and shows those that come next.</summary>
internal sealed class ActiveNodes(int nodeCount)
{
    private readonly int[] ring = new int[BitOperations.RoundUpToPowerOf2((uint)nodeCount + 1)];
    private readonly bool[] isListed = new bool[nodeCount];
    private int front;
    private int back;

    public bool IsEmpty => front == back;

    /// <summary>Past the end of the queue, it is some other node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Peek(int place) => ring[(front + place) & (ring.Length - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node)
    {
        if (!isListed[node])
            (isListed[node], ring[back], back) = (true, node, (back + 1) & (ring.Length - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveFirst() => (isListed[ring[front]], front) = (false, (front + 1) & (ring.Length - 1));
}
