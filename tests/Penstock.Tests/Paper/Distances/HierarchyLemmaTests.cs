using Penstock.Collections;
using Penstock.Paper.Distances;
using Penstock.Paper.MinRatio;
using static Penstock.Tests.Support.RandomGraphs;

namespace Penstock.Tests.Paper.Distances;

public sealed class HierarchyLemmaTests
{
    [Fact]
    public void AGoodCycleIsASpannerCycleOrInTheSpanner()
    {
        // 16·L, for at most 64 vertices.
        const double MostStretch = 16 * 14;
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new RandomGraphs(seed);
            var (graph, options) = (random.Graph(), random.DeepOptions());
            var spanner = new Spanner(graph, options.SpannerStretch, new Scratch());
            for (int round = 0; round < 20; round++, random.Change(graph))
            {
                if (!spanner.TryUpdate())
                    spanner = new Spanner(graph, options.SpannerStretch, new Scratch());
                double embedded = 0, delta = spanner.Stretch;
                Assert.InRange(delta, 1, (options.SpannerStretch ?? MostStretch) * Slack);
                Assert.All(
                    spanner.Graph.PresentEdges(),
                    edge => Assert.True(graph.Has(edge) && graph[edge] == spanner.Graph[edge]));
                foreach (int edge in graph.PresentEdges().Where(edge => !spanner.Graph.Has(edge)))
                {
                    Dart[] cycle = [Dart.Forward(edge), .. spanner.PathOf(edge)];
                    AssertClosed(graph, cycle);
                    Assert.All(cycle.Skip(1), dart => Assert.True(spanner.Graph.Has(dart.Edge)));
                    Assert.InRange(graph.MeasureOf(cycle).Length, 0, (1 + delta) * graph[edge].Length * Slack);
                    Assert.Equal(graph.MeasureOf(cycle).Gradient, spanner.CycleOf(edge).Gradient);
                    embedded = Math.Max(embedded, spanner.CycleOf(edge).Quality);
                }

                Assert.InRange(Best(graph), 0, (((delta + 1) * embedded) + (delta * Best(spanner.Graph))) * Slack);
            }
        }
    }

    [Fact]
    public void SomeSpanningTreeCycleIsWithinItsStretchOfTheBest()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var graph = new RandomGraphs(seed).Graph();
            var crude = new CrudeCycles();
            foreach (int edge in graph.PresentEdges())
                crude.Add(edge, graph[edge].Tail, graph[edge].Head, graph[edge].Length);
            crude.Span(graph.VertexCount, isConnected: false);

            double best = 0;
            for (int index = 0; index < crude.CycleCount; index++)
            {
                AssertClosed(graph, [.. crude.Cycle(index)]);
                best = Math.Max(best, crude.QualityOf(graph, crude.Cycle(index)));
            }

            // The forest is minimal up to lengths that differ by a quarter.
            Assert.InRange(crude.Stretch, 1, 1.25 * graph.VertexCount);
            Assert.InRange(Best(graph), best / Slack, crude.Stretch * best * Slack);
        }
    }

    [Fact]
    public void EveryCandidateLiftsToACirculationOfEqualGradientAndNoGreaterLength()
    {
        HashSet<(CycleSource, bool)> seen = [];
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new RandomGraphs(seed);
            var graph = random.Graph(mostVertices: 300);
            var candidates = new CandidateCycles(graph, random.DeepOptions(), new Scratch());
            for (int round = seed % 12; round >= 0; round--)
            {
                random.Change(graph);
                candidates.Update();
            }

            for (List<Dart> walk = []; candidates.TryPeek(out var candidate); candidates.Rate(candidate, 0))
            {
                candidates.Spell(candidate, walk);
                var level = candidates.Hierarchy.GraphAt(candidate.Level);
                AssertClosed(level, [.. walk]);
                var above = level.MeasureOf([.. walk]);

                candidates.Hierarchy.TryUnpack(candidate.Level, ref walk);
                AssertClosed(graph, [.. walk]);
                var lifted = graph.MeasureOf([.. walk]);
                Assert.Equal(above.Gradient, lifted.Gradient, (Math.Abs(above.Gradient) * 1e-12) + 1e-20);
                Assert.InRange(lifted.Length, 0, above.Length * Slack);
                seen.Add((candidate.Source, candidate.Level > 0));
            }
        }

        Assert.Superset(Enum.GetValues<CycleSource>().Select(source => (source, true)).ToHashSet(), seen);
    }

    [Fact]
    public void AnUpdateIsLocal()
    {
        var random = new RandomGraphs(3);
        var graph = new LevelGraph(4000);
        while (graph.EdgeCount < 8000)
            graph.Add(random.Edge(4000));
        var candidates = new CandidateCycles(graph, new HierarchyOptions(), new Scratch());
        candidates.Update();
        var built = candidates.Hierarchy.Sparsifiers[0];

        for (int round = 0; round < 20; round++)
        {
            random.Change(graph);
            candidates.Update();
        }

        Assert.Same(built, candidates.Hierarchy.Sparsifiers[0]);
        Assert.InRange(candidates.Hierarchy.Recourse[1], 1, 20 * 50);
    }

    /// <summary>On this grid a comb has a mean stretch above 60, and so does a breadth-first tree.</summary>
    [Fact]
    public void TreesHaveLowStretchAndFavourHeavyEdges()
    {
        const int Side = 128;
        var grid = new LevelGraph();
        for (int vertex = 0; vertex < Side * Side; vertex++)
        {
            if (vertex % Side > 0)
                grid.Add(new Edge(vertex, vertex - 1, 1, default));
            if (vertex >= Side)
                grid.Add(new Edge(vertex, vertex - Side, 1, default));
        }

        double MeanStretch(double[]? weights, IEnumerable<int> edges)
        {
            var tree = new HeavyChains(grid, new LowStretchTree().Grow(grid, weights));
            return edges.Select(edge => grid[edge])
                .Average(edge => tree.Distance(edge.Tail, edge.Head, tree.CommonAncestor(edge.Tail, edge.Head)));
        }

        Assert.InRange(MeanStretch(null, grid.PresentEdges()), 1, 25);
        double[] weights = [.. grid.PresentEdges().Select(edge => edge % 97 == 0 ? 100.0 : 1)];
        Assert.InRange(MeanStretch(weights, grid.PresentEdges().Where(edge => weights[edge] > 1)), 1, 5);
    }

    private static void AssertClosed(LevelGraph graph, Dart[] walk)
    {
        for (int i = 0; i < walk.Length; i++)
            Assert.True(graph.Has(walk[i].Edge) && graph.To(walk[i]) == graph.From(walk[(i + 1) % walk.Length]));
    }
}
