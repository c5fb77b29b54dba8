using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// Dijkstra's algorithm, one vertex at a time. Its order is the meaning of "nearer" throughout: it breaks ties the same
/// way each time, and puts a vertex first even among others at distance 0.
/// </summary>
internal sealed class NearestSearch
{
    private readonly MinHeap<double> queue = new();
    private (long Search, Reached Way)[] labels = [];
    private long searches;

    /// <summary>The edges that the last search scanned.</summary>
    public int Scanned { get; private set; }

    /// <summary>
    /// Fills the span with the nearest vertices, ending early at one that is marked. Returns how many.
    /// </summary>
    public int Run(LevelGraph graph, Groups<Dart> leaving, int start, ReadOnlySpan<bool> isLast, Span<Reached> found)
    {
        Arrays.Cover(ref labels, graph.VertexCount);
        var all = labels;
        long search = ++searches;
        queue.Clear();
        queue.Add(start, 0);
        all[start] = (search, new Reached(start, -1, default, 0));
        int count = Scanned = 0;
        while (queue.TryTake(out int vertex, out double distance))
        {
            found[count++] = all[vertex].Way;
            if (isLast[vertex] || count == found.Length)
                break;

            Scanned += leaving[vertex].Length;
            foreach (var dart in leaving[vertex])
            {
                ref readonly var edge = ref graph[dart.Edge];
                int neighbour = edge.Tail ^ edge.Head ^ vertex;
                double via = distance + edge.Length;
                if (all[neighbour].Search == search && all[neighbour].Way.Distance <= via)
                    continue;
                all[neighbour] = (search, new Reached(neighbour, count - 1, dart, via));
                queue.Add(neighbour, via);
            }
        }

        return count;
    }
}

/// <summary>A vertex found by a search. Its parent is an index among those found before it.</summary>
internal readonly record struct Reached(int Vertex, int Parent, Dart Arrival, double Distance)
{
    /// <summary>Appends the shortest path from the start to the vertex at an index.</summary>
    public static void AppendPath(ReadOnlySpan<Reached> found, int index, List<Dart> path)
    {
        int first = path.Count;
        for (; index > 0; index = found[index].Parent)
            path.Add(found[index].Arrival);
        path.Reverse(first, path.Count - first);
    }
}
