using System.Runtime.CompilerServices;

namespace Penstock.Collections;

/// <summary>
/// A binary heap of numbered items by a double, for the many tiny searches where the library's queue is slow.
/// </summary>
internal sealed class MinHeap
{
    private (double Key, int Item)[] entries = new (double, int)[16];
    private int count;

    public void Clear() => count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, double key)
    {
        Arrays.Cover(ref entries, count + 2);
        var heap = entries;
        int at = ++count;
        for (; at > 1 && heap[at >> 1].Key > key; at >>= 1)
            heap[at] = heap[at >> 1];
        heap[at] = (key, item);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out int item, out double key)
    {
        var heap = entries;
        (key, item) = heap[1];
        if (count == 0)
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
        }

        heap[at] = last;
        return true;
    }
}
