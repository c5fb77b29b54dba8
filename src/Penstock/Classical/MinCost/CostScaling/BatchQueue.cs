using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.CostScaling;

/// <summary>
/// A priority queue for keys that never fall below the last one taken. It hands out nodes of one key in batches, so
/// that their memory can be fetched together. The keys of one window have a list of batches each; the rest are in a
/// heap.
/// </summary>
internal sealed class BatchQueue
{
    public const int BatchLength = Stride - 1;

    private const int Stride = 32;
    private const int WindowBits = 6;
    private const int None = -1;

    private readonly RadixHeap<int> later = new();

    // For each key of the window, where its newest batch goes on. A batch starts with the end of the one before it.
    private readonly int[] tops = new int[1 << WindowBits];
    private int[] pool = new int[64 * Stride];
    private ulong occupied;
    private int window;
    private int used;
    private int free;

    public void Clear()
    {
        later.Clear();
        Array.Clear(tops);
        (occupied, window, used, free) = (0, 0, 0, None);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, int key)
    {
        if (key >> WindowBits != window)
        {
            AddLater(node, key);
            return;
        }

        ref int top = ref tops[key & (tops.Length - 1)];
        if ((top & (Stride - 1)) == 0)
        {
            top = StartBatch(top);
            occupied |= 1UL << key;
        }

        pool[top++] = node;
    }

    /// <summary>Fills a batch with nodes of the least key, and returns how many. 0 if the queue is empty.</summary>
    public int Take(Span<int> batch, out int key)
    {
        key = 0;
        if (occupied == 0 && !TryOpenWindow())
            return 0;
        int digit = BitOperations.TrailingZeroCount(occupied), top = tops[digit], start = (top - 1) & -Stride;
        key = (window << WindowBits) + digit;
        pool.AsSpan(start + 1, BatchLength).CopyTo(batch);
        if ((tops[digit] = pool[start]) == 0)
            occupied &= occupied - 1;
        (pool[start], free) = (free, start);
        return top - start - 1;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddLater(int node, int key) => later.Add(node, key);

    private int StartBatch(int earlierTop)
    {
        int start = free;
        if (start == None)
        {
            (start, used) = (used, used + Stride);
            Arrays.Cover(ref pool, used);
        }
        else
        {
            free = pool[start];
        }

        pool[start] = earlierTop;
        return start + 1;
    }

    private bool TryOpenWindow()
    {
        if (!later.TryTake(out int node, out int key))
            return false;
        window = key >> WindowBits;
        do
            Add(node, key);
        while (later.TryGlimpse(out _) && later.TryTake(out node, out key));
        return true;
    }
}
