using System.Numerics;
using System.Runtime.CompilerServices;

// Potentials along an Euler tour of the basis tree.
//
// The tour is a cycle of stops: each vertex once, and each edge once in either direction. What lies between an edge's
// two stops is one side of it, wherever the root is, so a pivot cuts the tour in four places and joins it anew. The
// tour is kept in chunks, and a vertex's potential is its own part plus its chunk's offset. A pivot therefore takes
// time for a few chunks' stops, and for the chunks on the smaller side of the leaving edge.
//
// Invariant: no two neighbouring chunks would fit in one.


namespace Penstock.Classical.MinCost.Simplex.Dynamic;

internal sealed class TourPotentials<TCost>
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    private const int Unused = -1;

    // A pivot holds a few more chunks for a moment.
    private const int SpareChunks = 16;

    private readonly int vertexCount;
    private readonly int chunkBits;
    private readonly int[] stops;
    private readonly int[] moving;
    private readonly Place[] places;
    private readonly int[] lengths;
    private readonly int[] next;
    private readonly int[] previous;
    private readonly (int Inside, int Outside)[] passed;
    private readonly TCost[] offsets;
    private readonly Stack<int> unused = [];
    private int usedChunks;

    /// <summary>Takes every stop in tour order, and the potential of each vertex.</summary>
    public TourPotentials(ReadOnlySpan<int> tour, ReadOnlySpan<TCost> potentials)
    {
        vertexCount = potentials.Length;

        // About half the square root balances the stops that a cut moves against the chunks that a shift passes.
        chunkBits = Math.Max(2, (BitOperations.Log2((uint)vertexCount) - 1) / 2);
        int mostChunks = (2 * (tour.Length >> chunkBits)) + SpareChunks;
        stops = GC.AllocateUninitializedArray<int>(mostChunks << chunkBits);
        moving = new int[ChunkLength];
        places = new Place[3 * vertexCount];
        lengths = new int[mostChunks];
        next = new int[mostChunks];
        previous = new int[mostChunks];
        passed = new (int, int)[mostChunks];
        offsets = new TCost[mostChunks];
        for (int vertex = 0; vertex < vertexCount; vertex++)
            places[vertex].Own = potentials[vertex];

        int length = ChunkLength - (ChunkLength / 4);
        for (int first = 0; first < tour.Length; first += length)
        {
            int chunk = usedChunks++;
            lengths[chunk] = Math.Min(length, tour.Length - first);
            tour.Slice(first, lengths[chunk]).CopyTo(StopsOf(chunk));
            foreach (int stop in StopsOf(chunk))
                places[stop].Chunk = chunk;
        }

        for (int chunk = 0; chunk < usedChunks; chunk++)
            Join(chunk, (chunk + 1) % usedChunks);
    }

    public int VertexCount => vertexCount;

    private int ChunkLength => 1 << chunkBits;

    public TCost this[int vertex] => places[vertex].Own + offsets[places[vertex].Chunk];

    /// <summary>The stop on the way down an edge as it entered the tree. The way back is the stop after it.</summary>
    public static int StopDown(int edge, int vertexCount) => vertexCount + (2 * edge);

    /// <summary>The first arc of most negative reduced cost, or −1. Every tail and head must be a vertex.</summary>
    public unsafe int FindMostNegative(
        ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, ReadOnlySpan<TCost> costs, out TCost least)
    {
        var best = TCost.Zero;
        nint bestAt = -1;
        fixed (int* tail = tails, head = heads)
        fixed (TCost* cost = costs, offset = offsets)
        fixed (Place* place = places)
        {
            for (nint i = 0; i < costs.Length; i++)
            {
                Place from = place[(uint)tail[i]], to = place[(uint)head[i]];
                var reduced = cost[i] + from.Own + offset[(uint)from.Chunk] - to.Own - offset[(uint)to.Chunk];
                if (reduced < best)
                    (best, bestAt) = (reduced, i);
            }
        }

        least = best;
        return (int)bestAt;
    }

    /// <summary>Every stop, in tour order from a vertex.</summary>
    public int[] ListFrom(int vertex)
    {
        var tour = new int[(3 * vertexCount) - 2];
        int chunk = CutBefore(vertex);
        for (int listed = 0; listed < tour.Length; chunk = next[chunk])
        {
            StopsOf(chunk).CopyTo(tour.AsSpan(listed));
            listed += lengths[chunk];
        }

        return tour;
    }

    /// <summary>
    /// Takes the side below an edge, changes its potentials, and hangs it by the same edge from an anchor.
    /// </summary>
    public void Move(int edge, bool wasTurned, int top, int anchor, TCost change)
    {
        int down = StopDown(edge, vertexCount), up = down + 1;
        int entry = wasTurned ? up : down, exit = wasTurned ? down : up;
        if (!TryMoveFew(entry, exit, down, top, anchor, change))
            MoveChunks(entry, exit, down, top, anchor, change);
    }

    /// <summary>Most sides are small and lie within one chunk. Their stops move, and no chunk is cut.</summary>
    private bool TryMoveFew(int entry, int exit, int down, int top, int anchor, TCost change)
    {
        int from = places[entry].Chunk;
        if (places[exit].Chunk != from)
            return false;
        var old = StopsOf(from);
        int first = old.IndexOf(entry), last = old.IndexOf(exit), count = last - first + 1;
        if (last < first || count > ChunkLength / 2)
            return false;

        var side = old[(first + 1)..last];
        int turn = side.IndexOf(top);
        var moved = moving.AsSpan(0, count);
        moved[0] = down;
        side[turn..].CopyTo(moved[1..]);
        side[..turn].CopyTo(moved[(1 + side.Length - turn)..]);
        moved[^1] = down + 1;
        old[(last + 1)..].CopyTo(old[first..]);
        lengths[from] -= count;
        change += offsets[from];
        MergeAround(from);

        int half = places[anchor].Chunk;
        bool isCrowded = lengths[half] + count > ChunkLength;
        if (isCrowded)
            half = Split(half, lengths[half] / 2);
        int to = places[anchor].Chunk, at = StopsOf(to).IndexOf(anchor);
        lengths[to] += count;
        var grown = StopsOf(to);
        grown[at..^count].CopyTo(grown[(at + count)..]);
        moved.CopyTo(grown[at..]);
        Enrol(moved, to, change - offsets[to]);
        if (isCrowded)
        {
            int before = previous[half];
            MergeAround(half);
            MergeAround(before);
        }

        return true;
    }

    private void MoveChunks(int entry, int exit, int down, int top, int anchor, TCost change)
    {
        // A cut may move the part before it to a new chunk, so chunks are looked up only after all four.
        CutBefore(entry);
        CutBefore(exit);
        CutBefore(top);
        CutBefore(anchor);
        int entryChunk = places[entry].Chunk, exitChunk = places[exit].Chunk;
        int topChunk = places[top].Chunk, anchorChunk = places[anchor].Chunk;
        Shift(entryChunk, exitChunk, change);
        ExchangePredecessors(entryChunk, exitChunk);
        ExchangePredecessors(topChunk, anchorChunk);
        DropFirst(entryChunk);
        DropFirst(exitChunk);
        int downChunk = Prepend(topChunk, down), upChunk = Prepend(anchorChunk, down + 1);

        ReadOnlySpan<int> cut =
        [
            previous[entryChunk], entryChunk, previous[exitChunk], exitChunk,
            previous[downChunk], downChunk, topChunk, previous[upChunk], upChunk, anchorChunk,
        ];
        foreach (int chunk in cut)
            MergeAround(chunk);
    }

    /// <summary>Shifts the chunks from one up to another, or all the rest the other way if they are fewer.</summary>
    private void Shift(int first, int end, TCost change)
    {
        var (followers, walked, shifted) = (next, passed, offsets);
        int inside = first, outside = end, steps = 0;
        while (inside != end && outside != first)
        {
            walked[steps++] = (inside, outside);
            inside = followers[inside];
            outside = followers[outside];
        }

        if (inside == end)
        {
            foreach (var chunks in walked.AsSpan(0, steps))
                shifted[chunks.Inside] += change;
        }
        else
        {
            foreach (var chunks in walked.AsSpan(0, steps))
                shifted[chunks.Outside] -= change;
        }
    }

    /// <summary>This makes two cycles of one, or one of two.</summary>
    private void ExchangePredecessors(int first, int second)
    {
        int beforeFirst = previous[first];
        Join(previous[second], first);
        Join(beforeFirst, second);
    }

    /// <summary>Returns the chunk that starts with the stop.</summary>
    private int CutBefore(int stop)
    {
        int chunk = places[stop].Chunk, at = StopsOf(chunk).IndexOf(stop);
        if (at > 0)
            Split(chunk, at);
        return places[stop].Chunk;
    }

    /// <summary>Moves the shorter part to a new chunk, and returns the chunk of the later part.</summary>
    private int Split(int chunk, int at)
    {
        var whole = StopsOf(chunk);
        bool movesFront = 2 * at < whole.Length;
        var part = movesFront ? whole[..at] : whole[at..];
        int fresh = AddAfter(movesFront ? previous[chunk] : chunk);
        offsets[fresh] = offsets[chunk];
        lengths[fresh] = part.Length;
        lengths[chunk] -= part.Length;
        part.CopyTo(StopsOf(fresh));
        foreach (int stop in part)
            places[stop].Chunk = fresh;
        if (!movesFront)
            return fresh;
        whole[at..].CopyTo(whole);
        return chunk;
    }

    private void DropFirst(int chunk)
    {
        var all = StopsOf(chunk);
        all[1..].CopyTo(all);
        lengths[chunk]--;
    }

    /// <summary>For an edge's stop, which has no potential. Returns the chunk that takes it.</summary>
    private int Prepend(int chunk, int stop)
    {
        if (lengths[chunk] == ChunkLength)
            chunk = AddAfter(previous[chunk]);
        lengths[chunk]++;
        var all = StopsOf(chunk);
        all[..^1].CopyTo(all[1..]);
        all[0] = stop;
        places[stop].Chunk = chunk;
        return chunk;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MergeAround(int chunk)
    {
        if (next[chunk] == Unused)
            return;
        while (FitsWithNext(chunk))
            chunk = MergeWithNext(chunk);
        while (FitsWithNext(previous[chunk]))
            chunk = MergeWithNext(previous[chunk]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FitsWithNext(int chunk)
    {
        int follower = next[chunk];
        return lengths[chunk] + lengths[follower] <= ChunkLength && follower != chunk;
    }

    /// <summary>The longer chunk takes in the shorter, and is returned.</summary>
    private int MergeWithNext(int chunk)
    {
        int follower = next[chunk];
        Span<int> front = StopsOf(chunk), back = StopsOf(follower);
        bool keepsFront = front.Length >= back.Length;
        int kept = keepsFront ? chunk : follower, dropped = keepsFront ? follower : chunk;
        Enrol(keepsFront ? back : front, kept, offsets[dropped] - offsets[kept]);
        lengths[kept] = front.Length + back.Length;
        back.CopyTo(StopsOf(kept)[front.Length..]);
        if (!keepsFront)
            front.CopyTo(StopsOf(kept));
        Join(previous[dropped], next[dropped]);
        next[dropped] = Unused;
        unused.Push(dropped);
        return kept;
    }

    private void Enrol(ReadOnlySpan<int> arrivals, int chunk, TCost change)
    {
        var all = places;
        foreach (int stop in arrivals)
        {
            ref var place = ref all[stop];
            place.Chunk = chunk;
            place.Own += change;
        }
    }

    private int AddAfter(int chunk)
    {
        int fresh = unused.TryPop(out int free) ? free : usedChunks++;
        lengths[fresh] = 0;
        Join(fresh, next[chunk]);
        Join(chunk, fresh);
        return fresh;
    }

    private void Join(int chunk, int follower)
    {
        next[chunk] = follower;
        previous[follower] = chunk;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> StopsOf(int chunk) => stops.AsSpan(chunk << chunkBits, lengths[chunk]);

    private struct Place
    {
        public TCost Own;
        public int Chunk;
    }
}
