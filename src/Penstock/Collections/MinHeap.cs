using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Collections;

/// <summary>
/// A binary heap of numbered items, for the many tiny searches where the library's queue is slow. It holds each item
/// at most once, so its size is bounded.
/// </summary>
internal sealed class MinHeap<T>
    where T : struct, INumber<T>
{
    // The heap starts at index 1, and an item that is not in it has the place 0.
    private (T Key, int Item)[] entries = new (T, int)[16];
    private int[] places = [];
    private int count;

    public void Clear()
    {
        for (; count > 0; count--)
            places[entries[count].Item] = 0;
    }

    /// <summary>Adds an item. If it is there already, the key must be no greater than it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, T key)
    {
        Arrays.Cover(ref places, item);
        Arrays.Cover(ref entries, count + 2);
        var (heap, placeOf) = (entries, places);
        int at = placeOf[item] > 0 ? placeOf[item] : ++count;
        for (; at > 1 && heap[at >> 1].Key > key; at >>= 1)
        {
            heap[at] = heap[at >> 1];
            placeOf[heap[at].Item] = at;
        }

        heap[at] = (key, item);
        placeOf[item] = at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out int item, out T key)
    {
        (key, item) = entries[1];
        if (count == 0)
            return false;
        RemoveFirst();
        return true;
    }

    /// <summary>Takes the item of least key, if that is below a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeBelow(T limit, out int item)
    {
        item = 0;
        return entries[1].Key < limit && TryTake(out item, out _);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveFirst()
    {
        var (heap, placeOf) = (entries, places);
        int first = heap[1].Item, at = 1, rest = --count;

        // The last entry stays where it is meanwhile, so a missing right child needs no test.
        var last = heap[rest + 1];
        for (int child = 2; child <= rest; at = child, child *= 2)
        {
            child += heap[child + 1].Key < heap[child].Key ? 1 : 0;
            if (heap[child].Key >= last.Key)
                break;
            heap[at] = heap[child];
            placeOf[heap[at].Item] = at;
        }

        heap[at] = last;
        placeOf[last.Item] = at;
        placeOf[first] = 0;
    }
}
