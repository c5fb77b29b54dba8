using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Classical.MaxFlow.Ibfs;

/// <summary>A list of nodes for hot loops. It grows without touching the memory that it has not used yet.</summary>
internal sealed class NodeList(int capacity)
{
    private int[] nodes = GC.AllocateUninitializedArray<int>(Math.Max(capacity, 4));

    public int Count { get; set; }

    public int this[int index] => nodes[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node)
    {
        if (Count == nodes.Length)
            Grow();
        nodes[Count++] = node;
    }

    /// <summary>Does not branch on the condition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddIf(bool condition, int node)
    {
        if (Count == nodes.Length)
            Grow();
        nodes[Count] = node;
        Count += condition ? 1 : 0;
    }

    /// <summary>Room after the last node, for the caller to fill and then count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Reserve(int room)
    {
        while (nodes.Length - Count < room)
            Grow();
        return nodes.AsSpan(Count, room);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Arrays.Grow(ref nodes, Count, (int)Math.Min(Array.MaxLength, 2L * nodes.Length));
}
