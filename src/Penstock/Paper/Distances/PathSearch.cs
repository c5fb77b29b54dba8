// The two things that a distance query does in one level's own graph.
//
// First, Dijkstra's algorithm runs from both ends, for a bounded time. That settles a near pair, and gives a lower
// bound for any other. Then, given a walk between the ends from the levels above, one pass along it relaxes the edges
// at each of its vertices, in both directions. That takes every shortcut of one or two edges, and joins the walk to the
// two searches wherever that is best.

using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Paper.Distances;

internal sealed class PathSearch
{
    // Where the searches have met, they go on until they prove this stretch. So it holds between neighbours.
    private const double MostStretchOnceMet = 2;

    // The pass along a walk looks at no more of a hub's edges.
    private const int MostShortcutsTried = 16;

    private readonly Side forward = new();
    private readonly Side backward = new();
    private LevelGraph graph = new();
    private (int Vertex, double Length)[] stopList = [];
    private int meeting;

    /// <summary>Of the best path so far. Infinite if there is none.</summary>
    public double Length { get; private set; }

    /// <summary>The distance is at least this.</summary>
    public double LowerBound { get; private set; }

    /// <summary>True if that settles the pair: a path is close to the shortest, or there is none.</summary>
    public bool TrySettle(LevelGraph levelGraph, int from, int to, long mostScanned)
    {
        graph = levelGraph;
        var neighbours = graph.Neighbours;
        forward.Start(from, graph.VertexCount);
        backward.Start(to, graph.VertexCount);
        (Length, meeting) = (from == to ? 0 : double.PositiveInfinity, from);
        while (true)
        {
            LowerBound = Math.Min(Length, forward.Radius + backward.Radius);
            if (LowerBound == Length)
                return true;

            long ahead = forward.Scanned + neighbours[forward.Next].Length;
            long behind = backward.Scanned + neighbours[backward.Next].Length;
            long scanned = forward.Scanned + backward.Scanned;
            bool isSpent = scanned > 0 && 2 * Math.Min(ahead, behind) > mostScanned;
            if (isSpent && (double.IsInfinity(Length) || Length <= MostStretchOnceMet * LowerBound))
                return false;
            if (ahead <= behind)
                Scan(forward, backward, neighbours);
            else
                Scan(backward, forward, neighbours);
        }
    }

    /// <summary>Takes in a walk between the same two ends.</summary>
    public void Shorten(ReadOnlySpan<Dart> walk)
    {
        var neighbours = graph.Neighbours;
        var stops = ListStops(walk);
        double distance = 0;
        for (int i = 0; i < walk.Length; i++)
        {
            var (vertex, length) = stops[i];
            forward.Offer(vertex, distance + length, walk[i]);
            distance = forward.RelaxBothWays(vertex, Shortcuts(neighbours, vertex));
            Meet(vertex, distance + backward.DistanceOf(vertex));
        }
    }

    /// <summary>Writes the best path. It may be shorter than <see cref="Length"/>, and may meet itself.</summary>
    public void Trace(List<Dart> walk)
    {
        walk.Clear();
        for (int vertex = meeting; vertex != forward.Origin; vertex = graph.From(walk[^1]))
            walk.Add(forward.ArrivalAt(vertex));
        walk.Reverse();
        for (int vertex = meeting; vertex != backward.Origin; vertex = graph.To(walk[^1]))
            walk.Add(backward.ArrivalAt(vertex).Reversed);
    }

    private static ReadOnlySpan<Neighbours.Step> Shortcuts(Neighbours neighbours, int vertex)
    {
        var steps = neighbours[vertex];
        return steps[..Math.Min(steps.Length, MostShortcutsTried)];
    }

    /// <summary>
    /// Where each step of a walk ends, and its length. A query mostly waits for memory, so these passes also fetch all
    /// that the next will read: their cache misses overlap, which halves the time on a large grid.
    /// </summary>
    private ReadOnlySpan<(int Vertex, double Length)> ListStops(ReadOnlySpan<Dart> walk)
    {
        Arrays.Cover(ref stopList, walk.Length);
        var neighbours = graph.Neighbours;
        var stops = stopList.AsSpan(0, walk.Length);
        for (int i = 0; i < walk.Length; i++)
            stops[i] = (graph.To(walk[i]), graph[walk[i].Edge].Length);
        foreach (var (vertex, _) in stops)
        {
            neighbours.Fetch(vertex);
            forward.Fetch(vertex);
            backward.Fetch(vertex);
        }

        foreach (var (vertex, _) in stops)
        {
            foreach (var step in Shortcuts(neighbours, vertex))
                forward.Fetch(step.To);
        }

        return stops;
    }

    private void Scan(Side side, Side other, Neighbours neighbours)
    {
        var steps = neighbours[side.Next];
        foreach (var (to, dart, length) in steps)
        {
            double distance = side.Radius + length;
            if (!side.Offer(to, distance, dart))
                continue;
            side.Queue.Add(to, distance);
            neighbours.Fetch(to);
            Meet(to, distance + other.DistanceOf(to));
        }

        side.Scanned += steps.Length;
        side.Advance();
    }

    private void Meet(int vertex, double length)
    {
        if (length < Length)
            (Length, meeting) = (length, vertex);
    }

    /// <summary>The distances from one end. They only fall, so the arrivals always form a tree.</summary>
    private sealed class Side
    {
        private Label[] labels = [];
        private int search;

        public MinHeap<double> Queue { get; } = new();

        public int Origin { get; private set; }

        /// <summary>The nearest vertex whose edges have not been scanned.</summary>
        public int Next { get; private set; }

        /// <summary>Its distance. Infinite if there is no such vertex.</summary>
        public double Radius { get; private set; }

        public long Scanned { get; set; }

        public void Start(int origin, int vertexCount)
        {
            if (search == int.MaxValue)
                (labels, search) = ([], 0);
            Arrays.Cover(ref labels, vertexCount);
            labels[origin] = new Label(++search, default, 0);
            (Origin, Next, Radius, Scanned) = (origin, origin, 0, 0);
            Queue.Clear();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double DistanceOf(int vertex) =>
            labels[vertex].Search == search ? labels[vertex].Distance : double.PositiveInfinity;

        public Dart ArrivalAt(int vertex) => labels[vertex].Arrival;

        public void Fetch(int vertex) => Prefetch.Entry(labels, vertex);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Offer(int vertex, double distance, Dart arrival)
        {
            ref var label = ref labels[vertex];
            if (label.Search == search && label.Distance <= distance)
                return false;
            label = new Label(search, arrival, distance);
            return true;
        }

        /// <summary>Returns the vertex's distance.</summary>
        public double RelaxBothWays(int vertex, ReadOnlySpan<Neighbours.Step> steps)
        {
            var all = labels;
            var best = all[vertex];
            foreach (var (to, dart, length) in steps)
            {
                ref var other = ref all[to];
                if (other.Search == best.Search && other.Distance + length < best.Distance)
                    best = new Label(best.Search, dart.Reversed, other.Distance + length);
            }

            all[vertex] = best;
            foreach (var (to, dart, length) in steps)
                Offer(to, best.Distance + length, dart);
            return best.Distance;
        }

        public void Advance()
        {
            if (Queue.TryTake(out int vertex, out double distance))
                (Next, Radius) = (vertex, distance);
            else
                Radius = double.PositiveInfinity;
        }

        private readonly record struct Label(int Search, Dart Arrival, double Distance);
    }
}
