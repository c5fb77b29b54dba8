using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>A binary heap that holds each slot at most once, so that its size is bounded.</summary>
internal sealed class SlotHeap<T>
    where T : struct, INumber<T>
{
    // The heap starts at index 1, and a slot that is not in it has the place 0.
    private (T Key, int Slot)[] entries = [];
    private int[] places = [];
    private int count;

    public void Reset(int slotCount)
    {
        Buffers.Reserve(ref entries, slotCount + 2);
        Buffers.Reserve(ref places, slotCount).Clear();
        count = 0;
    }

    public void Clear()
    {
        for (; count > 0; count--)
            places[entries[count].Slot] = 0;
    }

    /// <summary>Adds a slot, or lowers its key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int slot, T key)
    {
        var (heap, placeOf) = (entries, places);
        int at = placeOf[slot] > 0 ? placeOf[slot] : ++count;
        for (; at > 1 && heap[at >> 1].Key > key; at >>= 1)
        {
            heap[at] = heap[at >> 1];
            placeOf[heap[at].Slot] = at;
        }

        heap[at] = (key, slot);
        placeOf[slot] = at;
    }

    /// <summary>Takes the slot of least key, if that is below a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryTakeBelow(T limit, out int slot)
    {
        var (heap, placeOf) = (entries, places);
        slot = heap[1].Slot;
        if (count == 0 || heap[1].Key >= limit)
            return false;

        // The last entry stays where it is meanwhile, so a missing right child needs no test.
        var last = heap[count--];
        int at = 1;
        for (int child = 2; child <= count; at = child, child *= 2)
        {
            child += heap[child + 1].Key < heap[child].Key ? 1 : 0;
            if (heap[child].Key >= last.Key)
                break;
            heap[at] = heap[child];
            placeOf[heap[at].Slot] = at;
        }

        heap[at] = last;
        placeOf[last.Slot] = at;
        placeOf[slot] = 0;
        return true;
    }
}
