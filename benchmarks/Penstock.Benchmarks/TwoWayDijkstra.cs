using Penstock.Collections;

namespace Penstock.Benchmarks;

/// <summary>Exact distances in an undirected graph, by a search from both ends with binary heaps.</summary>
internal sealed class TwoWayDijkstra
{
    private readonly Groups<(int To, int Edge)> leaving;
    private readonly (int Search, double Distance)[][] labels;
    private readonly MinHeap<double>[] queues = [new(), new()];
    private int search;

    public TwoWayDijkstra(int vertices, IReadOnlyList<(int Tail, int Head, double Length)> edges)
    {
        var degrees = new int[vertices];
        foreach (var (tail, head, _) in edges)
        {
            degrees[tail]++;
            degrees[head]++;
        }

        leaving = new Groups<(int, int)>(degrees);
        for (int edge = 0; edge < edges.Count; edge++)
        {
            leaving.Add(edges[edge].Tail, (edges[edge].Head, edge));
            leaving.Add(edges[edge].Head, (edges[edge].Tail, edge));
        }

        Lengths = [.. edges.Select(edge => edge.Length)];
        labels = [new (int, double)[vertices], new (int, double)[vertices]];
    }

    /// <summary>By edge. They may be changed between searches.</summary>
    public double[] Lengths { get; }

    public ReadOnlySpan<(int To, int Edge)> Leaving(int vertex) => leaving[vertex];

    public double Distance(int from, int to)
    {
        search++;
        Start(0, from);
        Start(1, to);
        double best = from == to ? 0 : double.PositiveInfinity, otherRadius = 0;
        for (int side = 0; queues[side].TryTake(out int vertex, out double radius); side ^= 1)
        {
            if (radius + otherRadius >= best)
                break;
            otherRadius = radius;
            var (own, other) = (labels[side], labels[side ^ 1]);
            foreach (var (next, edge) in radius > own[vertex].Distance ? [] : leaving[vertex])
            {
                double distance = radius + Lengths[edge];
                if (own[next].Search == search && own[next].Distance <= distance)
                    continue;
                own[next] = (search, distance);
                queues[side].Add(next, distance);
                if (other[next].Search == search)
                    best = Math.Min(best, distance + other[next].Distance);
            }
        }

        return best;
    }

    private void Start(int side, int vertex)
    {
        labels[side][vertex] = (search, 0);
        queues[side].Clear();
        queues[side].Add(vertex, 0);
    }
}
