using Penstock.Collections;
using Penstock.Paper.Distances;
using Penstock.Paper.MinRatio;
using static Penstock.Tests.Support.RandomGraphs;

namespace Penstock.Tests.Paper.Distances;

/// <summary>The lemmas about one vertex sparsifier, when it is built and after updates.</summary>
public sealed class SparsifierLemmaTests
{
    [Fact]
    public void DegreeReductionBoundsDegreesAndKeepsDistancesAndRatios()
    {
        int splits = 0;
        for (int seed = 0; seed < 150; seed += 3)
        {
            var graph = new RandomGraphs(seed).Graph();
            var reduced = new ReducedGraph(graph, splitsVertices: true);
            double[,] before = RandomGraphs.Distances(graph), after = RandomGraphs.Distances(reduced.Graph);
            splits += reduced.Graph.VertexCount - graph.VertexCount;
            Assert.Equal(Best(graph), Best(reduced.Graph), Best(graph) * 1e-9);
            Assert.All(Vertices(reduced.Graph), vertex =>
            {
                Assert.InRange(reduced.Leaving[vertex].Length, 0, ReducedGraph.MostDegree);
                Assert.InRange(
                    after[0, vertex],
                    before[0, reduced.OwnerOf(vertex)] / Slack,
                    before[0, reduced.OwnerOf(vertex)] * Slack);
            });
        }

        Assert.InRange(splits, 20, int.MaxValue);
    }

    [Fact]
    public void PivotsAreShattering() => ForEachState((sparsifier, options) =>
    {
        int k = options.BallSize;
        var (graph, balls) = (sparsifier.Reduced.Graph, sparsifier.Balls);
        var distance = RandomGraphs.Distances(graph);
        var clusterSizes = new int[graph.VertexCount];
        foreach (int centre in Vertices(graph))
        {
            double radius = Vertices(graph).Where(balls.IsPivot).Min(pivot => distance[centre, pivot]);
            int[] ball = [.. balls.BallOf(centre).ToArray().Select(member => member.Vertex)];
            Assert.True(balls.IsPivot(balls.PivotOf(centre).Vertex));
            Assert.InRange(balls.PivotOf(centre).Distance, radius / Slack, radius * Slack);
            Assert.Subset(
                ball.ToHashSet(),
                Vertices(graph).Where(vertex => distance[centre, vertex] * Slack < radius).ToHashSet());
            Assert.InRange(ball.Length, 0, k);
            Assert.All(ball, member => Assert.InRange(++clusterSizes[member], 1, k));
        }
    });

    [Fact]
    public void PivotsAreFew()
    {
        const int Side = 60, K = 32;
        var grid = new LevelGraph();
        for (int vertex = 0; vertex < Side * Side; vertex++)
        {
            grid.Add(new Edge(vertex, (vertex + 1) % (Side * Side), 1 + (vertex % 7), default));
            grid.Add(new Edge(vertex, (vertex + Side) % (Side * Side), 1 + (vertex % 5), default));
        }

        var balls = new Balls(new ReducedGraph(grid, splitsVertices: true), K, new Scratch());
        Assert.InRange(Vertices(grid).Count(balls.IsPivot), 1, Side * Side * Math.Log(Side * Side) / K);
    }

    [Fact]
    public void AszPathsKeepDistancesBetweenPivotsWithinFour() => ForEachState((sparsifier, _) =>
    {
        double[,] exact = RandomGraphs.Distances(sparsifier.Reduced.Graph);
        double[,] kept = RandomGraphs.Distances(AszGraph(sparsifier));
        int[] pivots = [.. Vertices(sparsifier.Reduced.Graph).Where(sparsifier.Balls.IsPivot)];
        foreach (var (from, to) in pivots.SelectMany(from => pivots.Select(to => (from, to))))
            Assert.InRange(kept[from, to], exact[from, to] / Slack, 4 * exact[from, to] * Slack);
    });

    [Fact]
    public void ACycleIsItsPivotCyclePlusCyclesInBalls() => ForEachState((sparsifier, _) =>
    {
        var (graph, balls) = (sparsifier.Reduced.Graph, sparsifier.Balls);
        var cycle = new PolicyIteration(graph).Solve(CancellationToken.None);
        List<Dart> pivotCycle = [], local = [];
        int segments = 0;
        for (int first = 0, last = 0; first < cycle.Length; first = ++last, segments++)
        {
            int centre = graph.From(cycle[first]);
            while (last + 1 < cycle.Length && IndexInBall(balls, centre, graph.To(cycle[last])) >= 0)
                last++;
            int index = Math.Max(0, IndexInBall(balls, centre, graph.From(cycle[last])));
            pivotCycle.AddRange(AszPath(sparsifier, centre, index, cycle[last]));
            local.AddRange([.. cycle[first..last], .. Backwards(PathInSearch(balls, centre, index))]);
        }

        Assert.Equal(Net(graph, cycle), Net(graph, [.. pivotCycle, .. local]));
        double length = graph.MeasureOf(cycle).Length;
        Assert.InRange(graph.MeasureOf([.. local]).Length, 0, 2 * length * Slack);
        if (segments > 1)
            Assert.InRange(graph.MeasureOf([.. pivotCycle]).Length, 0, 4 * length * Slack);
    });

    [Fact]
    public void LabelsBoundTheStretchOfEveryEdgeAndPivotsAreRoots() => ForEachState((sparsifier, _) =>
    {
        var graph = sparsifier.Reduced.Graph;
        foreach (var forest in sparsifier.Forests)
        {
            Assert.All(
                Vertices(graph).Where(sparsifier.Balls.IsPivot), pivot => Assert.Equal(pivot, forest.RootOf(pivot)));
            foreach (int edge in graph.PresentEdges().Where(edge => !forest.Holds(edge)))
            {
                List<Dart> projection = [];
                forest.AppendProjection(Dart.Forward(edge), projection);
                double stretched =
                    Net(graph, projection).Select((times, part) => Math.Abs(times) * graph[part].Length).Sum();
                Assert.InRange(stretched, 0, forest.LabelOf(edge) * Slack);
            }
        }
    });

    /// <summary>α keeps to its limit: by the forests at first, and by repair as pivots are added.</summary>
    [Fact]
    public void EveryAszPathIsCoveredBySomeForest() => ForEachState((sparsifier, options) =>
    {
        double alpha = options.PathStretch ?? Math.Pow(Math.Log2(sparsifier.Reduced.Graph.VertexCount + 2), 2);
        foreach (var path in AszPaths(sparsifier))
        {
            double stretched = sparsifier.Forests.Min(forest => path.Sum(dart => forest.LabelOf(dart.Edge)));
            Assert.InRange(stretched, 0, alpha * sparsifier.Reduced.Graph.MeasureOf(path).Length * Slack);
        }
    });

    [Fact]
    public void AGoodCycleIsInABallOrInTheAszGraph() => ForEachState((sparsifier, _) =>
    {
        var graph = sparsifier.Reduced.Graph;
        double inBalls = Vertices(graph).Max(centre =>
        {
            var inside = new LevelGraph();
            foreach (var edge in graph.PresentEdges().Select(edge => graph[edge]))
            {
                if (IndexInBall(sparsifier.Balls, centre, edge.Tail) >= 0
                    && IndexInBall(sparsifier.Balls, centre, edge.Head) >= 0)
                {
                    inside.Add(edge);
                }
            }

            return Best(inside);
        });
        Assert.InRange(Best(graph), 0, ((2 * inBalls) + (4 * Best(AszGraph(sparsifier)))) * Slack);
    });

    [Fact]
    public void AGoodPivotCycleIsATreeCycleOrInTheCoreSum() => ForEachState((sparsifier, _) =>
    {
        double best = Best(sparsifier.Core.Graph);
        for (int forest = 0; forest < sparsifier.Forests.Count; forest++)
        {
            foreach (int edge in
                sparsifier.Reduced.Graph.PresentEdges().Where(edge => sparsifier.ClosesTreeCycle(forest, edge)))
            {
                List<Dart> cycle = [];
                sparsifier.Forests[forest].AppendProjection(Dart.Forward(edge), cycle);
                best = Math.Max(best, new LoopErasure(sparsifier.Reduced.Graph).Erase(cycle));
            }
        }

        // The test's own sums of gradients are in plain doubles, hence the small allowance.
        Assert.InRange(Best(AszGraph(sparsifier)), 0, (sparsifier.PathStretch * best * Slack) + 1e-12);
    });

    [Fact]
    public void ForestsAreAddedUntilThePathsAreCovered()
    {
        var options = new HierarchyOptions { BallSize = 32, PathStretch = 4 };
        var counts = Enumerable.Range(0, 20).Select(seed => new RandomGraphs(3 + (5 * seed)).Graph(mostVertices: 400))
            .Select(graph => new VertexSparsifier(graph, splitsVertices: true, options, new Scratch()).Forests.Count);
        Assert.InRange(counts.Max(), 5, 16);
    }

    [Fact]
    public void ASplitPromotesOnlyItsVertexAndReachesTheNextLevelAsASplit()
    {
        int movedAbove = 0;
        for (int seed = 4; seed < 200; seed += 5)
        {
            var random = new RandomGraphs(seed);
            var graph = random.Graph(mostVertices: 200);
            var options = new HierarchyOptions { BallSize = 8 };
            var sparsifier = new VertexSparsifier(graph, splitsVertices: false, options, new Scratch());
            var (core, vertex) = (sparsifier.Core.Graph, random.Below(graph.VertexCount));
            var before = core.PresentEdges().ToDictionary(edge => edge, edge => core[edge]);
            int oldVertices = core.VertexCount;
            int[] plain = [.. Vertices(graph).Where(other => other != vertex && !sparsifier.Balls.IsPivot(other))];

            random.Split(graph, vertex);
            Assert.True(sparsifier.TryUpdate());

            // Repair may promote more, and is rare.
            if (plain.Any(sparsifier.Balls.IsPivot))
                continue;
            foreach (var (edge, old) in before)
            {
                var now = core[edge];
                Assert.True(core.Has(edge) && (now.Length, now.Gradient) == (old.Length, old.Gradient));
                Assert.True(now.Tail == old.Tail || now.Tail >= oldVertices);
                Assert.True(now.Head == old.Head || now.Head >= oldVertices);
                movedAbove += now == old ? 0 : 1;
            }
        }

        Assert.InRange(movedAbove, 100, int.MaxValue);
    }

    private static IEnumerable<int> Vertices(LevelGraph graph) => Enumerable.Range(0, graph.VertexCount);

    private static void ForEachState(Action<VertexSparsifier, HierarchyOptions> check)
    {
        int updates = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new RandomGraphs(seed);
            var (graph, options) = (random.Graph(), random.DeepOptions());
            var sparsifier = new VertexSparsifier(graph, splitsVertices: true, options, new Scratch());
            for (int round = 0; round < 8 && sparsifier.TryUpdate(); round++, updates++)
            {
                check(sparsifier, options);
                random.Change(graph);
            }
        }

        Assert.InRange(updates, 600, int.MaxValue);
    }

    private static int IndexInBall(Balls balls, int centre, int vertex) =>
        Array.FindIndex(balls.BallOf(centre).ToArray(), member => member.Vertex == vertex);

    private static List<Dart> PathInSearch(Balls balls, int centre, int index)
    {
        List<Dart> path = [];
        Reached.AppendPath(balls.SearchOf(centre), index, path);
        return path;
    }

    private static List<Dart> Leg(Balls balls, int vertex) => PathInSearch(balls, vertex, balls.BallOf(vertex).Length);

    private static IEnumerable<Dart> Backwards(IEnumerable<Dart> path) => path.Reverse().Select(dart => dart.Reversed);

    private static int[] Net(LevelGraph graph, IEnumerable<Dart> walk)
    {
        var net = new int[graph.EdgeLimit];
        foreach (var dart in walk)
            net[dart.Edge] += dart.Sign;
        return net;
    }

    private static Dart[] AszPath(VertexSparsifier sparsifier, int centre, int index, Dart onwards) =>
    [
        .. Backwards(Leg(sparsifier.Balls, centre)),
        .. PathInSearch(sparsifier.Balls, centre, index),
        onwards,
        .. Leg(sparsifier.Balls, sparsifier.Reduced.Graph.To(onwards)),
    ];

    private static IEnumerable<Dart[]> AszPaths(VertexSparsifier sparsifier)
    {
        var leaving = sparsifier.Reduced.Graph.Incidence();
        return
            from centre in Vertices(sparsifier.Reduced.Graph)
            from index in Enumerable.Range(0, Math.Max(1, sparsifier.Balls.BallOf(centre).Length))
            from dart in leaving[sparsifier.Balls.SearchOf(centre)[index].Vertex].ToArray()
            select AszPath(sparsifier, centre, index, dart);
    }

    private static LevelGraph AszGraph(VertexSparsifier sparsifier)
    {
        var graph = sparsifier.Reduced.Graph;
        var asz = new LevelGraph(graph.VertexCount);
        foreach (var path in AszPaths(sparsifier))
        {
            var gradient = path.Aggregate(default(DoubleDouble), (sum, dart) => sum + graph.Gradient(dart));
            asz.Add(new Edge(graph.From(path[0]), graph.To(path[^1]), graph.MeasureOf(path).Length, gradient));
        }

        return asz;
    }
}
