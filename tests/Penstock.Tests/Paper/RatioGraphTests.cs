using System.Text.Json;
using Penstock.Collections;
using Penstock.Paper.Distances;
using static Penstock.Tests.Support.RandomGraphs;

namespace Penstock.Tests.Paper;

public sealed class RatioGraphTests
{
    // An answer must be within the factor that it reports, and within these as well.
    private const double MostCycleFactor = 30;
    private const double MostPathFactor = 30;

    [Fact]
    public void TheExactCycleIsTheBestOfAllSimpleCycles()
    {
        for (int seed = 0; seed < 1000; seed++)
        {
            var twins = new Twins(new RandomGraphs(seed), mostVertices: 5);
            var leaving = twins.Model.Incidence();
            double BestFrom(int start, int vertex, Dart[] walk) => leaving[vertex].ToArray()
                .Select(dart => twins.Model.To(dart) == start ? twins.Model.MeasureOf([.. walk, dart]).Quality
                    : walk.Any(step => twins.Model.To(step) == twins.Model.To(dart)) ? 0
                    : BestFrom(start, twins.Model.To(dart), [.. walk, dart]))
                .DefaultIfEmpty().Max();

            double best = Enumerable.Range(0, twins.Model.VertexCount).Max(start => BestFrom(start, start, []));
            var exact = twins.Graph.FindExactCycle(Solving.Token);
            twins.AssertReal(exact);
            Assert.Equal(-best, exact.Ratio, best * 1e-12);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AfterEveryUpdateTheCycleIsRealAndWithinItsFactor(bool attacksTheCycle)
    {
        int deepest = 0;
        for (int seed = 0; seed < 35; seed++)
        {
            var random = new RandomGraphs(seed);
            var twins = new Twins(random, mostVertices: 120);
            for (int round = 0; round < 250; round++)
            {
                var cycle = twins.Graph.FindCycle();
                twins.AssertReal(cycle);
                Assert.True(double.IsFinite(cycle.Factor));
                Assert.InRange(
                    twins.Graph.FindExactCycle(Solving.Token).Ratio,
                    Math.Min(MostCycleFactor, cycle.Factor) * cycle.Ratio * Slack,
                    cycle.Ratio / Slack);
                deepest = Math.Max(deepest, twins.Graph.GetLevels().Count);

                if (attacksTheCycle && cycle.Edges.Count > 0)
                    twins.Attack(cycle.Edges[random.Below(cycle.Edges.Count)], cycle);
                else
                    twins.Change();
            }
        }

        Assert.InRange(deepest, 4, int.MaxValue);
    }

    [Fact]
    public void PathsAreRealAndWithinTheirFactor()
    {
        for (int seed = 0; seed < 70; seed++)
        {
            var random = new RandomGraphs(seed);
            var twins = new Twins(random, mostVertices: 80);
            for (int round = 0; round < 6; round++, twins.Change())
            {
                var distance = RandomGraphs.Distances(twins.Model);
                for (int query = 0; query < 30; query++)
                {
                    int from = random.Below(twins.Model.VertexCount), to = random.Below(twins.Model.VertexCount);
                    var path = twins.Graph.FindPath(from, to);
                    Assert.Equal(double.IsFinite(distance[from, to]), path is not null);
                    if (path is null)
                        continue;
                    Assert.Equal(to, twins.Follow(from, path.Edges));
                    double factor = Math.Min(MostPathFactor, path.Factor);
                    Assert.InRange(path.Length, distance[from, to] / Slack, factor * distance[from, to] * Slack);
                }
            }
        }
    }

    [Fact]
    public void ACycleWithAGradientAndNoLengthHasNoFiniteRatio()
    {
        for (int seed = 2; seed < 100; seed += 5)
        {
            var graph = new Twins(new RandomGraphs(seed), mostVertices: 120).Graph;
            graph.FindCycle();
            graph.InsertEdge(0, 1, 0, 1);
            graph.InsertEdge(0, 1, 0, 2);
            Assert.Equal(double.NegativeInfinity, graph.FindCycle().Ratio);
            Assert.Equal(double.NegativeInfinity, graph.FindExactCycle(Solving.Token).Ratio);
        }
    }

    [Theory]
    [InlineData(1000, 3)]
    [InlineData(4000, 4)]
    [InlineData(250, 13)]
    public void EightThousandEdgesHaveTwoSmallerLevelsAboveThem(int vertices, int seed)
    {
        var random = new RandomGraphs(seed);
        var graph = new RatioGraph(vertices);
        while (graph.EdgeCount < 8000)
            graph.InsertEdge(random.Below(vertices), random.Below(vertices), random.Edge(vertices).Length, 1);

        var levels = graph.GetLevels();
        Assert.InRange(levels.Count, 3, int.MaxValue);
        Assert.All(
            levels.Zip(levels.Skip(1)),
            pair => Assert.True(pair.Second.Vertices < pair.First.Vertices && pair.Second.Edges < pair.First.Edges));
    }

    [Fact]
    public void AnswersDescribeThemselves()
    {
        var graph = new RatioGraph(vertexCount: 2);
        graph.InsertEdge(0, 1, length: 1, gradient: -3);
        Assert.Equal("no negative cycle", $"{graph.FindCycle()}");
        graph.InsertEdge(1, 0, length: 3, gradient: 1);
        Assert.Equal("cycle of ratio -0.5 with 2 edges", $"{graph.FindCycle()}");
        Assert.Equal("path of length 1 with 1 edge", $"{graph.FindPath(1, 0)}");
        Assert.Equal("edge 0 backwards", $"{graph.FindPath(1, 0)?.Edges[0]}");
        Assert.Equal("2 vertices, 2 edges", $"{graph.GetLevels()[0]}");
    }

    /// <summary>An edge between two that change joins two new pivots, yet has a label for a far longer way.</summary>
    [Fact]
    public void ARingWithLargeBallsNeedsSeveralForestsAndRepairs()
    {
        const int Edges = 200;
        var (random, counts) = (new SeededRandom(1), new SolveStatistics());
        var graph = new RatioGraph(Edges, new HierarchyOptions { BallSize = 128 });
        for (int vertex = 0; vertex < Edges; vertex++)
            graph.InsertEdge(vertex, (vertex + 1) % Edges, length: 1, gradient: -1);
        graph.Hierarchy.UseOf = counts.UseOf;
        for (int round = 0; round < 100; round++)
        {
            Assert.Equal(-1, graph.FindCycle().Ratio);
            int edge = random.Below(Edges - 2);
            graph.UpdateEdge(edge, length: 1.5, gradient: -1.5);
            graph.UpdateEdge(edge + 2, length: 1.5, gradient: -1.5);
        }

        Assert.InRange(counts.LevelUses[0].BuildsWithSeveralForests, 1, long.MaxValue);
        Assert.InRange(counts.LevelUses[0].Repairs, 1, long.MaxValue);
    }

    [Fact]
    public void AnswersGoThroughJson()
    {
        var graph = new RatioGraph(vertexCount: 2);
        graph.InsertEdge(0, 1, length: 0, gradient: -3);
        graph.InsertEdge(0, 1, length: 0, gradient: 1);
        var cycle = JsonSerializer.SerializeToElement(graph.FindCycle(), JsonSerializerOptions.Default);
        Assert.Equal("-Infinity", cycle.GetProperty("Ratio").GetString());
        Assert.Equal(
            [(0, false), (1, true)],
            cycle.GetProperty("Edges").EnumerateArray()
                .Select(step => (step.GetProperty("Edge").GetInt32(), step.GetProperty("IsBackward").GetBoolean()))
                .Order());

        graph.DeleteEdge(1);
        graph.UpdateEdge(0, length: 2.5, gradient: 0);
        Assert.Equal(
            """{"Edges":[{"Edge":0,"IsBackward":true}],"Length":2.5,"Factor":1,"Summary":"""
            + "\"path of length 2.5 with 1 edge\"}",
            JsonSerializer.Serialize(graph.FindPath(1, 0)));
    }

    [Fact]
    public void ASecondThreadIsRefused()
    {
        var graph = new RatioGraph(vertexCount: 1000);
        for (int vertex = 0; vertex < 1000; vertex++)
            graph.InsertEdge(vertex, (vertex + 1) % 1000, length: 1, gradient: -1);
        using var done = CancellationTokenSource.CreateLinkedTokenSource(Solving.Token);
        done.CancelAfter(TimeSpan.FromMinutes(1));
        Exception? refusal = null;
        void QueryUntilRefused()
        {
            while (!done.IsCancellationRequested)
            {
                if (Record.Exception(graph.FindCycle) is not { } thrown)
                    continue;
                refusal = thrown;
                done.Cancel();
            }
        }

        var other = new Thread(QueryUntilRefused);
        other.Start();
        QueryUntilRefused();
        other.Join();
        Assert.IsType<InvalidOperationException>(refusal);
        Assert.Equal(-1, graph.FindCycle().Ratio);
    }

    /// <summary>Sixteen times the edges: a logarithm would give 1.5 times the work, and a square root 4.</summary>
    [Fact]
    public void TheWorkOfAnUpdateGrowsSlowlyAndLevelsStaySmall()
    {
        static double WorkOfAnUpdate(int side)
        {
            const int Updates = 2000;
            var (random, counts) = (new SeededRandom(side), new SolveStatistics());
            var graph = new RatioGraph(side * side);
            for (int vertex = 0; vertex < side * side; vertex++)
            {
                graph.InsertEdge(vertex, (vertex / side * side) + ((vertex + 1) % side), random.Between(1, 10), -1);
                graph.InsertEdge(vertex, (vertex + side) % (side * side), random.Between(1, 10), 0);
            }

            graph.FindCycle();
            graph.Hierarchy.UseOf = counts.UseOf;
            long before = graph.Hierarchy.Work;
            for (int update = 0; update < Updates; update++)
            {
                int edge = random.Below(graph.EdgeCount);
                graph.UpdateEdge(edge, random.Between(1, 10), (edge % 2) - 1);
                Assert.InRange(graph.FindCycle().Edges.Count, 4, int.MaxValue);
            }

            Assert.All(
                counts.LevelUses.Take(4).Select((use, level) => use.MeanEdges * Math.Pow(3, level)),
                scaled => Assert.InRange(scaled, 1, 2 * side * side));
            return (double)(graph.Hierarchy.Work - before) / Updates;
        }

        Assert.InRange(WorkOfAnUpdate(side: 128) / WorkOfAnUpdate(side: 32), 1, 3);
    }

    [Fact]
    public void BadChangesAreRefusedAndChangeNothing()
    {
        var graph = new RatioGraph(3);
        int edge = graph.InsertEdge(0, 1, 1, 1);
        Assert.Throws<ArgumentOutOfRangeException>(() => graph.InsertEdge(0, 3, 1, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => graph.UpdateEdge(edge, -1, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => graph.UpdateEdge(edge, 1, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => graph.DeleteEdge(1));
        Assert.Throws<ArgumentException>(() => graph.SplitVertex(2, [edge]));
        Assert.Equal((3, 1, 0), (graph.VertexCount, graph.EdgeCount, graph.FindCycle().Ratio));
    }

    /// <summary>The graph under test, and a plain copy of it.</summary>
    private sealed class Twins
    {
        private readonly RandomGraphs random;

        public Twins(RandomGraphs random, int mostVertices)
        {
            this.random = random;
            Model = random.Graph(mostVertices);
            Graph = new RatioGraph(Model.VertexCount, random.DeepOptions());
            Mirror(edgesBefore: 0);
        }

        public LevelGraph Model { get; }

        public RatioGraph Graph { get; }

        public void Change()
        {
            int edgesBefore = Model.EdgeLimit;
            if (random.Below(8) > 0)
            {
                random.ChangeAnEdge(Model);
                Mirror(edgesBefore);
                return;
            }

            int vertex = random.Below(Model.VertexCount), twin = Model.VertexCount;
            Assert.Equal(twin, Graph.SplitVertex(vertex, random.Split(Model, vertex)));
            Model.Changed.Clear();
        }

        /// <summary>Deletes an edge of the cycle, or takes the cycle's whole gradient out of it.</summary>
        public void Attack(EdgeCrossing crossing, RatioCycle cycle)
        {
            var edge = Model[crossing.Edge];
            double gradient = Model.MeasureOf(Darts(cycle.Edges)).Gradient * (crossing.IsBackward ? -1 : 1);
            if (edge.Length == 0 || random.Below(5) == 0)
            {
                Model.Remove(crossing.Edge);
            }
            else
            {
                Model.Set(
                    crossing.Edge, edge with { Gradient = edge.Gradient.Value - gradient, Length = 1.1 * edge.Length });
            }

            Mirror(Model.EdgeLimit);
        }

        public int Follow(int vertex, IReadOnlyList<EdgeCrossing> walk)
        {
            Assert.Distinct(Darts(walk).Select(Model.From));
            foreach (var dart in Darts(walk))
            {
                Assert.True(Model.Has(dart.Edge) && Model.From(dart) == vertex);
                vertex = Model.To(dart);
            }

            return vertex;
        }

        public void AssertReal(RatioCycle cycle)
        {
            var darts = Darts(cycle.Edges);
            var (length, gradient) = Model.MeasureOf(darts);
            Assert.Equal(darts.Length == 0 ? 0 : gradient / length, cycle.Ratio, -cycle.Ratio * 1e-12);
            if (darts.Length > 0)
                Assert.Equal(Model.From(darts[0]), Follow(Model.From(darts[0]), cycle.Edges));
        }

        private static Dart[] Darts(IReadOnlyList<EdgeCrossing> walk) =>
            [.. walk.Select(step => step.IsBackward ? Dart.Forward(step.Edge).Reversed : Dart.Forward(step.Edge))];

        private void Mirror(int edgesBefore)
        {
            while (Graph.VertexCount < Model.VertexCount)
                Graph.AddVertex();
            foreach (int edge in Model.Changed.Items)
            {
                var (tail, head, length, (gradient, _)) = Model[edge];
                if (edge >= edgesBefore)
                    Assert.Equal(edge, Graph.InsertEdge(tail, head, length, gradient));
                else if (Model.Has(edge))
                    Graph.UpdateEdge(edge, length, gradient);
                else
                    Graph.DeleteEdge(edge);
            }

            Model.Changed.Clear();
        }
    }
}
