using Penstock.Collections;
using Penstock.Paper.Distances;
using static Penstock.Tests.Support.RandomGraphs;

namespace Penstock.Tests.Paper.Distances;

/// <summary>On graphs that are too large for the search from both ends to settle most pairs.</summary>
public sealed class DistanceOracleTests
{
    private const int Side = 64;

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(1000)]
    public void OnAChangingGridTheStretchIsSmall(int longest)
    {
        var random = new SeededRandom(longest);
        var (graph, model) = Grid(() => random.Between(1, longest));
        List<double> stretches = [];
        for (int round = 0; round < 20; round++)
        {
            for (int change = 0; change < 10; change++)
                SetLength(graph, model, random.Below(model.EdgeLimit), random.Between(1, 4 * longest));
            int from = random.Below(Side * Side);
            double[] distances = DistancesFrom(model, from);
            foreach (var dart in model.Incidence()[from])
                Assert.InRange(Stretch(graph, model, from, model.To(dart), distances), 1 / Slack, 2);
            for (int query = 0; query < 20; query++)
                stretches.Add(Stretch(graph, model, from, random.Below(Side * Side), distances));
        }

        stretches.Sort();
        Assert.InRange(stretches[stretches.Count / 2], 1 / Slack, 1.5);
        Assert.InRange(stretches[^1], 1.01, 6);
    }

    [Fact]
    public void TheEndsOfALongEdgeAreWithinTwiceTheirDistance()
    {
        var random = new SeededRandom(1);
        var (graph, model) = Grid(() => random.Between(1, 10));
        for (int ferry = 0; ferry < 30; ferry++)
        {
            int from = random.Below(Side * Side), to = random.Below(Side * Side), length = random.Between(1, 2000);
            graph.InsertEdge(from, to, length, gradient: 0);
            model.Add(new Edge(from, to, length, default));
            Assert.InRange(Stretch(graph, model, from, to, DistancesFrom(model, from)), 1 / Slack, 2);
        }
    }

    [Fact]
    public void PathsFollowInsertionsDeletionsAndSplits()
    {
        int unsettled = 0, apart = 0;
        for (int seed = 0; seed < 15; seed++)
        {
            var random = new RandomGraphs(seed);
            var model = new LevelGraph(3000);
            while (model.EdgeCount < 4500)
                model.Add(random.Edge(model.VertexCount));
            var candidates = new Penstock.Paper.MinRatio.CandidateCycles(model, random.DeepOptions(), new Scratch());
            var oracle = new DistanceOracle(candidates.Hierarchy);
            for (int round = 0; round < 8; round++)
            {
                random.Change(model);
                candidates.Update();
                int from = random.Below(model.VertexCount);
                double[] distances = DistancesFrom(model, from);
                for (int query = 0; query < 30; query++)
                {
                    int to = random.Below(model.VertexCount);
                    double length = oracle.FindLength(from, to), truth = distances[to];
                    Assert.Equal(double.IsFinite(truth), double.IsFinite(length));
                    apart += double.IsFinite(truth) ? 0 : 1;
                    if (!double.IsFinite(truth))
                        continue;
                    Assert.InRange(length, truth / Slack, oracle.Factor() * truth * Slack);
                    Assert.InRange(oracle.LowerBound, 0, truth * Slack);
                    Assert.InRange(LengthOf(model, from, to, oracle.TraceWalk()), truth / Slack, length * Slack);
                    unsettled += oracle.LowerBound < length ? 1 : 0;
                }
            }
        }

        Assert.InRange(Math.Min(unsettled, apart), 100, int.MaxValue);
    }

    [Fact]
    public void MildChangesWaitForAQueryThatNeedsThem()
    {
        var random = new SeededRandom(1);
        var (graph, model) = Grid(() => 10);
        graph.FindDistance(0, 1);
        long work = graph.Hierarchy.Work;
        for (int change = 0; change < 5000; change++)
            SetLength(graph, model, random.Below(model.EdgeLimit), random.Between(5, 20));
        Assert.InRange(Stretch(graph, model, 0, (Side * Side) - 1, DistancesFrom(model, 0)), 1 / Slack, 3);
        Assert.Equal(work, graph.Hierarchy.Work);

        // Each of these is mild, but not both.
        SetLength(graph, model, 0, 20);
        SetLength(graph, model, 0, 40);
        graph.FindDistance(0, 1);
        Assert.NotEqual(work, graph.Hierarchy.Work);
    }

    private static (RatioGraph Graph, LevelGraph Model) Grid(Func<int> length)
    {
        var (graph, model) = (new RatioGraph(Side * Side), new LevelGraph());
        for (int vertex = 0; vertex < Side * Side; vertex++)
        {
            if (vertex % Side > 0)
                model.Add(new Edge(vertex, vertex - 1, length(), default));
            if (vertex >= Side)
                model.Add(new Edge(vertex, vertex - Side, length(), default));
        }

        foreach (int edge in model.PresentEdges())
            graph.InsertEdge(model[edge].Tail, model[edge].Head, model[edge].Length, gradient: 0);
        return (graph, model);
    }

    private static void SetLength(RatioGraph graph, LevelGraph model, int edge, double length)
    {
        graph.UpdateEdge(edge, length, gradient: 0);
        model.Set(edge, model[edge] with { Length = length });
    }

    /// <summary>Of the distance alone, after checking the path and its factor against it.</summary>
    private static double Stretch(RatioGraph graph, LevelGraph model, int from, int to, double[] distances)
    {
        double estimate = graph.FindDistance(from, to);
        var path = graph.FindPath(from, to)!;
        var walk = path.Edges.Select(step => new Dart((2 * step.Edge) + (step.IsBackward ? 1 : 0)));
        Assert.Equal(path.Length, LengthOf(model, from, to, walk));
        Assert.InRange(path.Length, distances[to], Math.Min(estimate, path.Factor * distances[to] * Slack));
        return from == to ? 1 : estimate / distances[to];
    }

    private static double LengthOf(LevelGraph graph, int from, int to, IEnumerable<Dart> walk)
    {
        double length = 0;
        foreach (var dart in walk)
        {
            Assert.True(graph.Has(dart.Edge) && graph.From(dart) == from);
            (from, length) = (graph.To(dart), length + graph[dart.Edge].Length);
        }

        Assert.Equal(to, from);
        return length;
    }

    private static double[] DistancesFrom(LevelGraph graph, int from)
    {
        double[] distances = Arrays.Filled(graph.VertexCount, double.PositiveInfinity);
        var leaving = graph.Incidence();
        var queue = new PriorityQueue<int, double>([(from, 0)]);
        while (queue.TryDequeue(out int vertex, out double distance))
        {
            if (double.IsFinite(distances[vertex]))
                continue;
            distances[vertex] = distance;
            foreach (var dart in leaving[vertex])
                queue.Enqueue(graph.To(dart), distance + graph[dart.Edge].Length);
        }

        return distances;
    }
}
