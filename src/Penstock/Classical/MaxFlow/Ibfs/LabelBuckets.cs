using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Classical.MaxFlow.Ibfs;

/// <summary>A stack of nodes for each label. A node may be in several, and it takes memory only while it is.</summary>
internal sealed class LabelBuckets
{
    // Entry 0 is never used, and ends every chain.
    private (int Node, int Next)[] entries = new (int, int)[64];
    private int[] tops = new int[64];
    private int used;
    private int firstFree;
    private int highest;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, int label)
    {
        int entry = firstFree;
        if (entry == 0)
            Arrays.Cover(ref entries, entry = ++used);
        else
            firstFree = entries[entry].Next;
        Arrays.Cover(ref tops, label);
        entries[entry] = (node, tops[label]);
        tops[label] = entry;
        highest = Math.Max(highest, label);
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TakeHighest()
    {
        while (tops[highest] == 0)
            highest--;
        int entry = tops[highest];
        tops[highest] = entries[entry].Next;
        entries[entry].Next = firstFree;
        firstFree = entry;
        if (--Count == 0)
            highest = 0;
        return entries[entry].Node;
    }
}
