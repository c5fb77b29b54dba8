using System.Runtime.Intrinsics;
using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// The edges of a spanner that may take new paths, and a search among them for a path of fewest edges. Each end of an
/// edge has a slot, and the slots of a vertex are adjacent.
/// </summary>
internal sealed class OpenEdges
{
    private const int UsualDegree = 4;

    private Vertex[] vertices = [];
    private int[] rooms = [];
    private Neighbour[] neighbours = [];
    private (int From, Dart Dart)[] origins = [];
    private int used;
    private int[] forwardQueue = [];
    private int[] backwardQueue = [];
    private int[] layerSlots = [];
    private int lastStamp;

    /// <summary>The slots that the last search scanned.</summary>
    public long Scanned { get; private set; }

    public void CoverVertices(int count)
    {
        Arrays.Cover(ref vertices, count);
        Arrays.Cover(ref rooms, count);
        Arrays.Cover(ref forwardQueue, count);
        Arrays.Cover(ref backwardQueue, count);
    }

    public void Add(int edge, int tail, int head, int lengthClass)
    {
        CoverVertices(Math.Max(tail, head) + 1);
        Append(tail, new Neighbour(head, lengthClass), Dart.Forward(edge));
        Append(head, new Neighbour(tail, lengthClass), Dart.Forward(edge).Reversed);
    }

    public void Remove(int edge, int tail, int head)
    {
        Drop(ref vertices[tail], edge);
        Drop(ref vertices[head], edge);
    }

    /// <summary>
    /// Searches breadth first from both ends, over edges up to a class. Unless it gives up, it fails only if no path
    /// fits in the span.
    /// </summary>
    public bool TryFindPath(int from, int to, int mostClass, int mostScanned, Span<Dart> path, out int hops)
    {
        hops = 0;
        Scanned = 0;
        if (from == to)
            return true;

        int stamp = NextStamps();
        Front forward = Start(from, forwardQueue, stamp), backward = Start(to, backwardQueue, stamp + 1);
        for (hops = 1; hops <= path.Length && forward.First < forward.End && backward.First < backward.End; hops++)
        {
            // The side with fewer edges to scan goes on, so a search passes through a hub without scanning it.
            bool isForward = forward.Degrees <= backward.Degrees;
            Scanned += Math.Min(forward.Degrees, backward.Degrees);
            if (Scanned > mostScanned)
                return false;
            if (!Advance(ref isForward ? ref forward : ref backward, mostClass, out int slot))
                continue;

            var (near, bridge) = origins[slot];
            if (isForward)
                Write(near, bridge, neighbours[slot].Vertex, path[..hops], forward.Depth);
            else
                Write(neighbours[slot].Vertex, bridge.Reversed, near, path[..hops], forward.Depth);
            return true;
        }

        return false;
    }

    /// <summary>An even number that no vertex bears, and nor does any bear the next.</summary>
    private int NextStamps()
    {
        if (lastStamp == int.MaxValue - 1)
        {
            foreach (ref var vertex in vertices.AsSpan())
                vertex.Stamp = 0;
            lastStamp = 0;
        }

        return lastStamp += 2;
    }

    private Front Start(int vertex, int[] queue, int stamp)
    {
        queue[0] = vertex;
        vertices[vertex].Stamp = stamp;
        return new Front { Queue = queue, Stamp = stamp, End = 1, Degrees = vertices[vertex].Count };
    }

    /// <summary>Finds one more layer. True if it meets the other side instead.</summary>
    private bool Advance(ref Front front, int mostClass, out int bridge)
    {
        var slots = ListSlots(front);
        Span<Vertex> all = vertices;
        Span<Neighbour> ends = neighbours;
        Span<int> queue = front.Queue;
        int stamp = front.Stamp, end = front.End, degrees = 0;

        // This pass stores nothing, so its cache misses overlap, and the next has none.
        foreach (int slot in slots)
        {
            if (all[ends[slot].Vertex].Stamp == (stamp ^ 1) && ends[slot].Class <= mostClass)
            {
                bridge = slot;
                return true;
            }
        }

        // Whether a neighbour is new is as good as random, so masks take the place of a branch.
        foreach (int slot in slots)
        {
            var (vertex, lengthClass) = ends[slot];
            ref var next = ref all[vertex];
            int usable = -(lengthClass <= mostClass ? 1 : 0), difference = (next.Stamp ^ stamp) & usable;
            int fresh = -(difference != 0 ? 1 : 0);
            next.Stamp ^= difference;
            next.Arrival ^= (next.Arrival ^ slot) & fresh;
            degrees += next.Count & fresh;
            queue[end] = vertex;
            end -= fresh;
        }

        front = front with { First = front.End, End = end, Degrees = degrees, Depth = front.Depth + 1 };
        bridge = 0;
        return false;
    }

    /// <summary>The slots of the last layer. Those of a usual vertex are written at once, with some to spare.</summary>
    private ReadOnlySpan<int> ListSlots(in Front front)
    {
        Arrays.Cover(ref layerSlots, front.Degrees + UsualDegree);
        Span<int> slots = layerSlots;
        Span<Vertex> all = vertices;
        int count = 0;
        foreach (int vertex in front.Queue.AsSpan(front.First..front.End))
        {
            int first = all[vertex].First, degree = all[vertex].Count;
            (Vector128.Create(first) + Vector128.Create(0, 1, 2, 3)).CopyTo(slots[count..]);
            for (int i = UsualDegree; i < degree; i++)
                slots[count + i] = first + i;
            count += degree;
        }

        return slots[..count];
    }

    private void Write(int before, Dart bridge, int after, Span<Dart> path, int middle)
    {
        path[middle] = bridge;
        for (int at = middle - 1; at >= 0; at--)
            (before, path[at]) = origins[vertices[before].Arrival];
        for (int at = middle + 1; at < path.Length; at++)
        {
            (after, var arrival) = origins[vertices[after].Arrival];
            path[at] = arrival.Reversed;
        }
    }

    private void Append(int from, Neighbour neighbour, Dart dart)
    {
        ref var vertex = ref vertices[from];
        if (vertex.Count == rooms[from])
        {
            rooms[from] = Math.Max(3, 2 * vertex.Count);
            Arrays.Cover(ref neighbours, used + rooms[from]);
            Arrays.Cover(ref origins, used + rooms[from]);
            Array.Copy(neighbours, vertex.First, neighbours, used, vertex.Count);
            Array.Copy(origins, vertex.First, origins, used, vertex.Count);
            vertex.First = used;
            used += rooms[from];
        }

        int slot = vertex.First + vertex.Count++;
        neighbours[slot] = neighbour;
        origins[slot] = (from, dart);
    }

    private void Drop(ref Vertex vertex, int edge)
    {
        int last = vertex.First + --vertex.Count, at = last;
        while (origins[at].Dart.Edge != edge)
            at--;
        neighbours[at] = neighbours[last];
        origins[at] = origins[last];
    }

    private readonly record struct Neighbour(int Vertex, int Class);

    private struct Vertex
    {
        public int Stamp;

        /// <summary>The slot by which the search came here.</summary>
        public int Arrival;
        public int First;
        public int Count;
    }

    /// <summary>One side of a search. Its last layer is the queue from First to End.</summary>
    private struct Front
    {
        public int[] Queue;
        public int Stamp;
        public int First;
        public int End;
        public int Degrees;
        public int Depth;
    }
}
