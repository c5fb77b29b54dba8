using Penstock.Collections;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>The distance oracle beside two-way Dijkstra, in this process, while lengths change.</summary>
internal sealed class DistanceSuite
{
    private const int Rounds = 300;
    private const int ChangesInARound = 10;
    private const int QueriesInARound = 3;
    private const int NeighboursInARound = 50;
    private const int StepsToANearVertex = 200;

    private readonly SeededRandom random = new(1);
    private readonly List<(int Tail, int Head, double Length)> edges;
    private readonly RatioGraph graph;
    private readonly TwoWayDijkstra exact;

    private DistanceSuite(int vertices, List<(int Tail, int Head, double Length)> edges)
    {
        this.edges = edges;
        exact = new TwoWayDijkstra(vertices, edges);
        graph = new RatioGraph(vertices);
        foreach (var (tail, head, length) in edges)
            graph.InsertEdge(tail, head, length, gradient: 0);
    }

    /// <param name="roads">If given, each arc towards a higher node is an edge, as long as its cost.</param>
    public static void Run(FlowNetwork? roads)
    {
        // The first run is only to let the JIT finish.
        Grid(side: 128, longest: 10).Measure(mostChange: 4);
        Heading(
            "Distances while lengths change, in µs",
            "graph", "edges", "lengths change by", "build ms", "a change", "`FindDistance`", "`FindPath`", "Dijkstra",
            "÷ `FindPath`", "stretch: neighbours, worst", "near, median and worst", "any, median and worst");
        foreach (double mostChange in (double[])[1.4, 4])
        {
            Row(["grid, lengths 1 to 10", .. Grid(side: 256, longest: 10).Measure(mostChange)]);
            Row(["grid, lengths 1", .. Grid(side: 256, longest: 1).Measure(mostChange)]);
            if (roads is not null)
                Row(["roads", .. Roads(roads).Measure(mostChange)]);
        }
    }

    private static DistanceSuite Grid(int side, int longest)
    {
        var random = new SeededRandom(side);
        List<(int, int, double)> edges = [];
        for (int vertex = 0; vertex < side * side; vertex++)
        {
            if (vertex % side > 0)
                edges.Add((vertex, vertex - 1, random.Between(1, longest)));
            if (vertex >= side)
                edges.Add((vertex, vertex - side, random.Between(1, longest)));
        }

        return new DistanceSuite(side * side, edges);
    }

    private static DistanceSuite Roads(FlowNetwork network) => new(
        network.NodeCount,
        [
            .. Enumerable.Range(0, network.ArcCount)
                .Where(arc => network.Tail(arc) < network.Head(arc))
                .Select(arc => (network.Tail(arc), network.Head(arc), (double)network.Cost(arc))),
        ]);

    private static string Microseconds(double seconds, int count) => $"{seconds / count * 1e6:N0}";

    private static string Spread(List<double> stretches) => $"{Median(stretches):0.00}, {stretches.Max():0.0}";

    private string[] Measure(double mostChange)
    {
        double build = Seconds(() => graph.FindDistance(0, 1));
        double changing = 0, estimating = 0, tracing = 0, searching = 0;
        List<double> neighbours = [], near = [], any = [];
        for (int round = 0; round < Rounds; round++)
        {
            for (int change = 0; change < ChangesInARound; change++)
                changing += Seconds(() => Change(mostChange));

            // Each timed query has a pair of its own, so that none finds the cache warmed by another.
            for (int query = 0; query < QueriesInARound; query++)
            {
                var (from, to, distance, truth) = (RandomVertex(), RandomVertex(), 0.0, 0.0);
                estimating += Seconds(() => distance = graph.FindDistance(from, to));
                tracing += Seconds(() => graph.FindPath(RandomVertex(), RandomVertex()));
                searching += Seconds(() => truth = exact.Distance(from, to));
                AddStretch(any, distance, truth);
                AddStretchOfAWalk(near, StepsToANearVertex);
            }

            for (int query = 0; query < NeighboursInARound; query++)
                AddStretchOfAWalk(neighbours, steps: 1);
        }

        const int Queries = Rounds * QueriesInARound;
        return
        [
            $"{edges.Count:N0}", $"{mostChange}×", Milliseconds(build),
            Microseconds(changing, Rounds * ChangesInARound),
            Microseconds(estimating, Queries), Microseconds(tracing, Queries), Microseconds(searching, Queries),
            $"{searching / tracing:0.0}", $"{neighbours.Max():0.00}", Spread(near), Spread(any),
        ];
    }

    /// <summary>Gives an edge its first length times a factor either way. A trivial query then takes that in.</summary>
    private void Change(double mostChange)
    {
        int edge = random.Below(edges.Count);
        exact.Lengths[edge] = edges[edge].Length * Math.Pow(mostChange, random.Between(-1000, 1000) / 1000.0);
        graph.UpdateEdge(edge, exact.Lengths[edge], gradient: 0);
        graph.FindDistance(0, 0);
    }

    private int RandomVertex() => random.Below(graph.VertexCount);

    private void AddStretchOfAWalk(List<double> stretches, int steps)
    {
        int from = RandomVertex(), to = from;
        for (; steps > 0 && exact.Leaving(to).Length > 0; steps--)
            to = exact.Leaving(to)[random.Below(exact.Leaving(to).Length)].To;
        AddStretch(stretches, graph.FindDistance(from, to), exact.Distance(from, to));
    }

    private static void AddStretch(List<double> stretches, double distance, double truth)
    {
        if (distance < truth * (1 - 1e-9) || double.IsFinite(distance) != double.IsFinite(truth))
            throw new InvalidOperationException($"The oracle gave {distance} for a distance of {truth}.");
        if (truth > 0 && double.IsFinite(truth))
            stretches.Add(distance / truth);
    }
}
