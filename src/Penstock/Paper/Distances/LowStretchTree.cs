// A spanning forest of low weighted average stretch, after Alon, Karp, Peleg and West.
//
// It works in rounds. A round admits the edges up to a length, as a new cohort. It then grows balls of clusters, a
// layer at a time, until in every cohort the weight that leaves a ball is at most 1/x of the weight inside. Each ball
// is joined into one cluster by its breadth-first tree. So a cohort's weight falls x-fold in each round, while the
// radii rise by a factor of O(x·log² n). With x = exp(Θ(√(log n · log log n))), the average stretch is within that same
// bound.

using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.Paper.Distances;

internal sealed class LowStretchTree(Action? heartbeat = null)
{
    private const int None = -1;

    // The admitted length keeps within this factor of the largest radius, which is all that the bound needs.
    private const double MostRadiusPerLength = 256;

    private readonly MagnitudeOrder byLength = new();
    private readonly List<Link> links = [];
    private readonly List<int> layer = [];
    private readonly List<int> nextLayer = [];
    private readonly List<(double Inside, double Leaving)> cohorts = [];
    private Member[] members = [];
    private Visit[] visits = [];
    private long balls;
    private long firstBallOfRound;
    private double widest;

    /// <summary>The edges that the last tree looked at, over all its rounds.</summary>
    public long Scanned { get; private set; }

    /// <summary>An edge of weight w counts as w edges. Edges of length 0 are joined first.</summary>
    public RootedForest Grow(LevelGraph graph, double[]? weights = null)
    {
        var forest = new RootedForest();
        forest.Reset(graph.VertexCount);
        Arrays.Cover(ref members, graph.VertexCount);
        Arrays.Cover(ref visits, graph.VertexCount);
        Array.Fill(members, new Member(None, 0), 0, graph.VertexCount);
        links.Clear();
        widest = Scanned = 0;

        int[] present = graph.PresentEdges();
        byLength.Clear();
        foreach (int edge in present)
            byLength.Add(graph[edge].Length);
        var waiting = byLength.Ascending();

        double logarithm = Math.Log(graph.VertexCount + 16), admitted = 0;
        double x = Math.Exp(Math.Sqrt(logarithm * Math.Log(logarithm)) / 4);
        for (int round = 0; waiting.Length > 0 || links.Count > 0; round++)
        {
            admitted = Math.Max(2 * admitted, widest / MostRadiusPerLength);
            if (links.Count == 0)
                admitted = Math.Max(admitted, graph[present[waiting[0]]].Length);
            for (; waiting.Length > 0 && graph[present[waiting[0]]].Length <= admitted; waiting = waiting[1..])
            {
                int edge = present[waiting[0]];
                links.Add(new Link { Edge = edge, Round = round, Weight = weights?[edge] ?? 1 });
            }

            Scanned += links.Count;
            ListLinksByCluster(graph);
            for (int link = 0; link < links.Count; link++)
            {
                heartbeat.Poll(link);
                if (visits[links[link].Tail].Ball < firstBallOfRound)
                    GrowBall(graph, forest, links[link].Tail, round + 1 - links[0].Round, x);
            }
        }

        forest.Orient();
        return forest;
    }

    /// <summary>Drops the links that lie inside a cluster, and chains the others to their clusters.</summary>
    private void ListLinksByCluster(LevelGraph graph)
    {
        var all = CollectionsMarshal.AsSpan(links);
        int kept = 0;
        foreach (var link in all)
        {
            int tail = Find(graph[link.Edge].Tail, out _), head = Find(graph[link.Edge].Head, out _);
            if (tail == head)
                continue;
            all[kept++] = link with { Tail = tail, Head = head };
            visits[tail].FirstLink = visits[head].FirstLink = None;
        }

        links.RemoveRange(kept, links.Count - kept);
        for (int index = 0; index < kept; index++)
        {
            ref var link = ref all[index];
            link.NextAtTail = visits[link.Tail].FirstLink;
            link.NextAtHead = visits[link.Head].FirstLink;
            visits[link.Tail].FirstLink = visits[link.Head].FirstLink = index;
        }

        firstBallOfRound = balls + 1;
    }

    private void GrowBall(LevelGraph graph, RootedForest forest, int centre, int cohortCount, double x)
    {
        CollectionsMarshal.SetCount(cohorts, cohortCount);
        CollectionsMarshal.AsSpan(cohorts).Clear();
        visits[centre].Ball = ++balls;
        layer.Clear();
        layer.Add(centre);
        while (!ScanLayer(graph, x))
        {
            layer.Clear();
            foreach (int cluster in nextLayer)
            {
                Join(graph, forest, links[visits[cluster].BestLink].Edge);
                visits[cluster].Ball = balls;
                layer.Add(cluster);
            }
        }

        foreach (int cluster in nextLayer)
            visits[cluster].IsUnscanned = false;
    }

    /// <summary>Finds the next layer, and the best link to each of its clusters. True if the ball may stop.</summary>
    private bool ScanLayer(LevelGraph graph, double x)
    {
        var all = CollectionsMarshal.AsSpan(links);
        var weights = CollectionsMarshal.AsSpan(cohorts);
        foreach (ref var cohort in weights)
            cohort = (cohort.Inside + cohort.Leaving, 0);
        nextLayer.Clear();
        foreach (int cluster in layer)
        {
            for (int index = visits[cluster].FirstLink; index != None; index = all[index].NextAt(cluster))
            {
                ref var link = ref all[index];
                int neighbour = link.Tail ^ link.Head ^ cluster;
                ref var visit = ref visits[neighbour];
                ref var cohort = ref weights[link.Round - all[0].Round];
                if (visit.Ball >= firstBallOfRound)
                {
                    // A link within the layer is met from both ends, and counts at the first.
                    if (visit.Ball == balls && visit.IsUnscanned)
                        cohort.Inside += link.Weight;
                    continue;
                }

                cohort.Leaving += link.Weight;
                if (!visit.IsUnscanned)
                    nextLayer.Add(neighbour);
                if (!visit.IsUnscanned || Resistance(graph, link) < Resistance(graph, all[visit.BestLink]))
                    visit.BestLink = index;
                visit.IsUnscanned = true;
            }

            visits[cluster].IsUnscanned = false;
        }

        foreach (var (inside, leaving) in weights)
        {
            if (x * leaving > inside)
                return false;
        }

        return true;
    }

    private static double Resistance(LevelGraph graph, in Link link) => graph[link.Edge].Length / link.Weight;

    private void Join(LevelGraph graph, RootedForest forest, int edge)
    {
        var (tail, head, length, _) = graph[edge];
        int wide = Find(tail, out double toTail), narrow = Find(head, out double toHead);
        if (members[wide].Distance < members[narrow].Distance)
            (wide, narrow) = (narrow, wide);
        double between = toTail + length + toHead;
        members[wide] = new Member(None, Math.Max(members[wide].Distance, between + members[narrow].Distance));
        members[narrow] = new Member(wide, between);
        widest = Math.Max(widest, members[wide].Distance);
        forest.Add(edge, tail, head);
    }

    private int Find(int vertex, out double distance)
    {
        int centre = vertex;
        for (distance = 0; members[centre].Next != None; centre = members[centre].Next)
        {
            // Path halving keeps the way short, however the clusters were joined.
            ref var member = ref members[centre];
            if (members[member.Next] is { Next: not None } further)
                member = new Member(further.Next, member.Distance + further.Distance);
            distance += member.Distance;
        }

        return centre;
    }

    /// <summary>
    /// A vertex nearer the centre and a bound on the way there; for a centre, None and the cluster's radius.
    /// </summary>
    private readonly record struct Member(int Next, double Distance);

    /// <summary>An admitted edge between two clusters, as they were at the start of the round.</summary>
    private struct Link
    {
        public int Edge;
        public int Round;
        public int Tail;
        public int Head;
        public int NextAtTail;
        public int NextAtHead;
        public double Weight;

        public readonly int NextAt(int cluster) => cluster == Tail ? NextAtTail : NextAtHead;
    }

    private struct Visit
    {
        public long Ball;
        public int FirstLink;
        public int BestLink;

        /// <summary>Set from when a cluster is first reached until its own links have been scanned.</summary>
        public bool IsUnscanned;
    }
}
