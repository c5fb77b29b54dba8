using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// Chooses pivots so that no ball and no cluster has more than k vertices (Theorem 3.5), deterministically.
/// </summary>
internal static class Shattering
{
    private const int SampleStride = 8;

    /// <summary>Returns a search from each vertex, which meets a pivot within its first k + 1 vertices.</summary>
    public static Runs<Reached> Shatter(ReducedGraph reduced, int k, Scratch scratch, out bool[] isPivot)
    {
        // No search passes through a vertex of high degree, since it is a pivot from the start.
        isPivot = new bool[reduced.Graph.VertexCount];
        for (int vertex = 0; vertex < isPivot.Length; vertex++)
            isPivot[vertex] = reduced.Leaving[vertex].Length is 0 or > ReducedGraph.MostDegree;

        // Hitting a sample first lets most of the searches end early.
        Hit(Search(reduced, k, scratch, isPivot, SampleStride), isPivot);
        var searches = Search(reduced, k, scratch, isPivot, stride: 1);
        Hit(searches, isPivot);
        while (true)
        {
            scratch.Tick(searches.ValueCount);
            if (Crowding(searches, isPivot, k) is not { Count: > 0 } crowding)
                return searches;
            Hit(crowding, isPivot);
        }
    }

    /// <summary>The part of a search before its first pivot.</summary>
    public static ReadOnlySpan<Reached> BallIn(ReadOnlySpan<Reached> search, bool[] isPivot)
    {
        int size = 0;
        while (size < search.Length && !isPivot[search[size].Vertex])
            size++;
        return search[..size];
    }

    private static Runs<Reached> Search(ReducedGraph reduced, int k, Scratch scratch, bool[] isPivot, int stride)
    {
        var searches = new Runs<Reached>(expected: (long)isPivot.Length * (k + 1) / stride);
        for (int vertex = 0; vertex < isPivot.Length; vertex += stride)
        {
            searches.Close(scratch.Nearest.Run(reduced.Graph, reduced.Leaving, vertex, isPivot, searches.Open(k + 1)));
            scratch.Tick(1 + scratch.Nearest.Scanned);
        }

        return searches;
    }

    /// <summary>
    /// Sets whose hitting halves the vertices W with large clusters: the b members of W nearest to the centre, in each
    /// ball that has so many. Afterwards the clusters of W hold fewer than n·b = k·|W| / 2 vertices between them.
    /// </summary>
    private static Runs<Reached> Crowding(Runs<Reached> nearest, bool[] isPivot, int k)
    {
        var clusterSizes = new int[isPivot.Length];
        for (int centre = 0; centre < nearest.Count; centre++)
        {
            foreach (var (member, _, _, _) in BallIn(nearest[centre], isPivot))
                clusterSizes[member]++;
        }

        long crowded = clusterSizes.Count(size => size > k);
        long wanted = ((k * crowded) + (2L * isPivot.Length) - 1) / Math.Max(1, 2L * isPivot.Length);
        var sets = new Runs<Reached>();
        for (int centre = 0; crowded > 0 && centre < nearest.Count; centre++)
        {
            var set = sets.Open(k);
            int size = 0;
            foreach (var member in BallIn(nearest[centre], isPivot))
            {
                if (clusterSizes[member.Vertex] > k && size < wanted)
                    set[size++] = member;
            }

            if (size == wanted)
                sets.Close(size);
        }

        return sets;
    }

    /// <summary>The greedy hitting set: again and again, the vertex that is in the most sets without a pivot.</summary>
    private static void Hit(Runs<Reached> sets, bool[] isPivot)
    {
        var counts = new int[isPivot.Length];
        var isHit = new bool[sets.Count];
        for (int set = 0; set < sets.Count; set++)
        {
            isHit[set] = BallIn(sets[set], isPivot).Length < sets[set].Length;
            foreach (var (member, _, _, _) in isHit[set] ? [] : sets[set])
                counts[member]++;
        }

        var containing = new Groups<int>(counts);
        for (int set = 0; set < sets.Count; set++)
        {
            foreach (var (member, _, _, _) in isHit[set] ? [] : sets[set])
                containing.Add(member, set);
        }

        var queue = new PriorityQueue<int, int>(counts.Select((count, vertex) => (vertex, -count)));
        while (queue.TryDequeue(out int vertex, out int queued) && queued < 0)
        {
            if (counts[vertex] != -queued)
            {
                queue.Enqueue(vertex, -counts[vertex]);
                continue;
            }

            isPivot[vertex] = true;
            foreach (int set in containing[vertex])
            {
                foreach (var (member, _, _, _) in isHit[set] ? [] : sets[set])
                    counts[member]--;
                isHit[set] = true;
            }
        }
    }
}
