namespace Penstock.Classical.Transport.Multiscale;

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
internal sealed class TourPotentials
{
    private const int MostCutsInAPivot = 6;
    private const int MostBlocksPerLength = 32;

    private readonly int firstDart;
    private readonly int blockLength;
    private readonly long[] ownParts;
    private readonly int[] blockOf;
    private readonly int[] placeOf;
    private readonly Block[] blocks;
    private readonly long[] offsets;
    private readonly int[] trail;
    private int[] tour;
    private int[] spareTour;
    private int blockCount;
    private long work;

    /// <param name="potentials">One for each node. The array is taken over.</param>
    /// <param name="tour">Nodes by their numbers, and darts from <see cref="FirstDart"/> on.</param>
    /// <param name="room">Arrays for at least so many nodes, which are taken over too.</param>
    public TourPotentials(long[] potentials, int[] tour, Room room)
    {
        this.tour = tour;
        ownParts = potentials;
        firstDart = FirstDart(potentials.Length);
        blockLength = BlockLengthFor(potentials.Length);
        spareTour = new int[tour.Length];
        (blockOf, placeOf) = (room.BlockOf, room.PlaceOf);
        (blocks, offsets, trail) = (room.Blocks, room.Offsets, room.Trail);
        LayBlocks();
    }

    public long this[int node] => ownParts[node] + offsets[blockOf[node]];

    /// <summary>It is even, so that the two darts of an edge differ in their last bit only.</summary>
    public static int FirstDart(int nodeCount) => (nodeCount + 1) & ~1;

    public long ReducedCost(Pair pair) => pair.Cost - this[pair.Tail] + this[pair.Head];

    /// <summary>The place of the pair with the most negative reduced cost, or −1 if none is negative.</summary>
    public unsafe int Cheapest(ReadOnlySpan<Pair> pairs, out long reducedCost)
    {
        fixed (long* own = ownParts, offset = offsets)
        fixed (int* block = blockOf)
        {
            long least = 0;
            int best = -1;
            for (int at = 0; at < pairs.Length; at++)
            {
                nint tail = pairs[at].Tail, head = pairs[at].Head;
                long reduced = pairs[at].Cost - own[tail] + own[head] - offset[block[tail]] + offset[block[head]];
                if (reduced < least)
                    (least, best) = (reduced, at);
            }

            reducedCost = least;
            return best;
        }
    }

    /// <summary>Replaces an edge, and shifts the potentials on the side that it cut off.</summary>
    /// <param name="dart">The old edge's dart into that side. It becomes the new edge's.</param>
    /// <param name="inner">The new edge's end on that side.</param>
    /// <param name="outer">Its other end.</param>
    /// <param name="change">What that side's potentials gain on the others.</param>
    public void Exchange(int dart, int inner, int outer, long change)
    {
        if (blockCount + MostCutsInAPivot > MostBlocksPerLength * blockLength || work > tour.Length)
            Compact();

        Isolate(dart);
        Isolate(dart ^ 1);
        CutBefore(placeOf[inner]);
        CutBefore(placeOf[outer]);

        // Close each side into a ring of its own, and then open both at the new edge.
        int entry = blockOf[dart], exit = blockOf[dart ^ 1], inside = blockOf[inner], outside = blockOf[outer];
        Link(blocks[exit].Previous, blocks[entry].Next);
        Link(blocks[entry].Previous, blocks[exit].Next);
        ShiftShorterRing(inside, outside, change);
        Link(blocks[outside].Previous, entry);
        Link(blocks[inside].Previous, exit);
        Link(entry, inside);
        Link(exit, outside);
    }

    private static int BlockLengthFor(int nodeCount) => 8 + (int)Math.Sqrt(nodeCount);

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
    private void ShiftShorterRing(int inside, int outside, long change)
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
        long gain = one == inside ? change : -change;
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
            offsets[block] = 0;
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

    internal record struct Block(int Start, int End, int Previous, int Next);

    internal sealed class Room(int nodeCount)
    {
        public int[] BlockOf { get; } = new int[3 * nodeCount];

        public int[] PlaceOf { get; } = new int[3 * nodeCount];

        public Block[] Blocks { get; } = new Block[MostBlocksPerLength * BlockLengthFor(nodeCount)];

        public long[] Offsets { get; } = new long[MostBlocksPerLength * BlockLengthFor(nodeCount)];

        public int[] Trail { get; } = new int[2 * MostBlocksPerLength * BlockLengthFor(nodeCount)];
    }
}
