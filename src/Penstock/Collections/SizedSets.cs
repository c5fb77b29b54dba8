using System.Runtime.CompilerServices;

namespace Penstock.Collections;

/// <summary>Union-find that knows the size of each set, and joins the smaller to the larger.</summary>
internal readonly struct SizedSets(int count)
{
    // A leader holds minus the size of its set.
    private readonly int[] parents = Arrays.Filled(count, -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeaderOf(int item)
    {
        for (int parent; (parent = parents[item]) >= 0; item = parent)
        {
            if (parents[parent] >= 0)
                parent = parents[item] = parents[parent];
        }

        return item;
    }

    /// <summary>Returns the size of the joint set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Join(int first, int second)
    {
        int larger = LeaderOf(first), smaller = LeaderOf(second);
        if (larger != smaller)
        {
            if (parents[larger] > parents[smaller])
                (larger, smaller) = (smaller, larger);
            parents[larger] += parents[smaller];
            parents[smaller] = larger;
        }

        return -parents[larger];
    }
}
