using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Penstock.Collections;

/// <summary>
/// The potentials of a spanning tree, kept so that a pivot costs about √n however large a subtree it shifts.
/// <para>
/// An Euler tour is a ring of tokens: one for each node, and one for each way along each edge, its two darts. Either
/// side of an edge is the run between its darts. The ring is held as a linked list of blocks, each a stretch of one
/// array, and a node's potential is its own part plus its block's offset. A pivot cuts the ring in a few places,
/// relinks the pieces, and adds to the offsets of one side. Once the blocks have become too many, they are laid afresh.
/// </para>
/// Only differences of potentials mean anything, so their common drift may wrap round.
/// </summary>
internal sealed class TourPotentials<T>
    where T : struct, IBinaryInteger<T>
{
    private const int MostCutsInAPivot = 6;
    private const int MostBlocksPerLength = 32;

    private readonly int blockLength;
    private readonly T[] ownParts;
    private readonly int[] blockOf;
    private readonly int[] placeOf;
    private readonly Block[] blocks;
    private readonly T[] offsets;
    private readonly int[] trail;
    private int[] tour;
    private int[] spareTour;
    private int blockCount;
    private long work;

    /// <summary>Takes over the tour's tokens, and the potential of each node.</summary>
    public TourPotentials(int[] tour, T[] potentials)
    {
        this.tour = tour;
        ownParts = potentials;
        blockLength = 8 + (int)Math.Sqrt(potentials.Length);
        spareTour = GC.AllocateUninitializedArray<int>(tour.Length);
        blockOf = GC.AllocateUninitializedArray<int>(3 * potentials.Length);
        placeOf = GC.AllocateUninitializedArray<int>(3 * potentials.Length);
        int mostBlocks = Math.Min(MostBlocksPerLength * blockLength, tour.Length + MostCutsInAPivot);
        blocks = GC.AllocateUninitializedArray<Block>(mostBlocks);
        offsets = GC.AllocateUninitializedArray<T>(mostBlocks);
        trail = GC.AllocateUninitializedArray<int>(2 * mostBlocks);
        LayBlocks();
    }

    public int NodeCount => ownParts.Length;

    public T this[int node] => ownParts[node] + offsets[blockOf[node]];

    /// <summary>The dart down an edge as it entered the tree. The way back is the next number.</summary>
    public static int DartDown(int edge, int nodeCount) => nodeCount + (2 * edge);

    /// <summary>The first arc of most negative reduced cost, or −1. Every tail and head must be a node.</summary>
    public int FindMostNegative(ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, ReadOnlySpan<T> costs, out T least)
    {
        var best = T.Zero;
        nint bestAt = -1;
        ref int tail = ref MemoryMarshal.GetReference(tails), head = ref MemoryMarshal.GetReference(heads);
        ref var cost = ref MemoryMarshal.GetReference(costs);
        ref var own = ref MemoryMarshal.GetArrayDataReference(ownParts);
        ref var offset = ref MemoryMarshal.GetArrayDataReference(offsets);
        ref int block = ref MemoryMarshal.GetArrayDataReference(blockOf);
        for (nint at = 0; at < costs.Length; at++)
        {
            nuint from = (uint)Unsafe.Add(ref tail, at), to = (uint)Unsafe.Add(ref head, at);
            var reduced = Unsafe.Add(ref cost, at) + Unsafe.Add(ref own, from) - Unsafe.Add(ref own, to)
                + Unsafe.Add(ref offset, (uint)Unsafe.Add(ref block, from))
                - Unsafe.Add(ref offset, (uint)Unsafe.Add(ref block, to));
            if (reduced < best)
                (best, bestAt) = (reduced, at);
        }

        least = best;
        return (int)bestAt;
    }

    /// <summary>Every token, in the order of the tour from a node.</summary>
    public int[] ListFrom(int node)
    {
        Compact();
        return [.. tour.AsSpan(placeOf[node]), .. tour.AsSpan(0, placeOf[node])];
    }

    /// <summary>Replaces an edge, and shifts the potentials on the side that it cut off.</summary>
    /// <param name="edge">Its number, which passes to the new edge.</param>
    /// <param name="inner">The new edge's end on that side.</param>
    /// <param name="outer">Its other end.</param>
    /// <param name="change">What that side's potentials gain on the others.</param>
    public void Move(int edge, int inner, int outer, T change)
    {
        if (blockCount + MostCutsInAPivot > MostBlocksPerLength * blockLength || work > tour.Length)
            Compact();

        int down = DartDown(edge, NodeCount);
        Isolate(down);
        Isolate(down + 1);
        CutBefore(placeOf[inner]);
        CutBefore(placeOf[outer]);

        // Close each side into a ring of its own, and then open both at the new edge.
        int entry = blockOf[down], exit = blockOf[down + 1], inside = blockOf[inner], outside = blockOf[outer];
        Link(blocks[exit].Previous, blocks[entry].Next);
        Link(blocks[entry].Previous, blocks[exit].Next);
        ShiftShorterRing(inside, outside, change);
        Link(blocks[outside].Previous, entry);
        Link(blocks[inside].Previous, exit);
        Link(entry, inside);
        Link(exit, outside);
    }

    private void Link(int block, int next)
    {
        blocks[block].Next = next;
        blocks[next].Previous = block;
    }

    private void Isolate(int token)
    {
        int place = placeOf[token];
        CutBefore(place);
        if (place + 1 < blocks[blockOf[token]].End)
            CutBefore(place + 1);
    }

    /// <summary>Makes a place the start of a block. The shorter part gets the new number.</summary>
    private void CutBefore(int place)
    {
        int old = blockOf[tour[place]];
        var (start, end, previous, next) = blocks[old];
        if (place == start)
            return;

        int added = blockCount++;
        offsets[added] = offsets[old];
        var (left, right) = place - start < end - place ? (added, old) : (old, added);
        blocks[left] = new Block(start, place, previous, right);
        blocks[right] = new Block(place, end, left, next);
        blocks[previous].Next = left;
        blocks[next].Previous = right;

        var labels = blockOf;
        foreach (int token in tour.AsSpan(blocks[added].Start..blocks[added].End))
            labels[token] = added;
    }

    /// <summary>Walks both rings in step, so the work is that of the shorter.</summary>
    private void ShiftShorterRing(int inside, int outside, T change)
    {
        var ring = blocks;
        var passed = trail;
        int count = 0, one = inside, other = outside;
        do
        {
            passed[count++] = one;
            passed[count++] = other;
            one = ring[one].Next;
            other = ring[other].Next;
        }
        while (one != inside && other != outside);

        var shifts = offsets;
        var gain = one == inside ? change : -change;
        for (int at = one == inside ? 0 : 1; at < count; at += 2)
            shifts[passed[at]] += gain;
        work += count / 2;
    }

    private void Compact()
    {
        var own = ownParts;
        for (int node = 0; node < own.Length; node++)
            own[node] += offsets[blockOf[node]];
        for (int block = 0, count = 0; count < tour.Length; block = blocks[block].Next)
        {
            var stretch = tour.AsSpan(blocks[block].Start..blocks[block].End);
            stretch.CopyTo(spareTour.AsSpan(count));
            count += stretch.Length;
        }

        (tour, spareTour) = (spareTour, tour);
        LayBlocks();
    }

    /// <summary>There are at least two blocks, so that none is its own neighbour when it is cut.</summary>
    private void LayBlocks()
    {
        var (tokens, labels, places) = (tour, blockOf, placeOf);
        int length = Math.Min(blockLength, tokens.Length / 2), count = (tokens.Length + length - 1) / length;
        for (int block = 0; block < count; block++)
        {
            int start = block * length, end = Math.Min(start + length, tokens.Length);
            blocks[block] = new Block(start, end, (block + count - 1) % count, (block + 1) % count);
            offsets[block] = T.Zero;
            for (int place = start; place < end; place++)
            {
                int token = tokens[place];
                labels[token] = block;
                places[token] = place;
            }
        }

        blockCount = count;
        work = 0;
    }

    private record struct Block(int Start, int End, int Previous, int Next);
}
