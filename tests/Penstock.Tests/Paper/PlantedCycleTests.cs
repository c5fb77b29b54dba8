using Penstock.Collections;

namespace Penstock.Tests.Paper;

/// <summary>
/// One cycle of ratio −1 is planted in a graph whose other cycles are nearly flat. The limit is fixed, and owes nothing
/// to the factor that a query reports.
/// </summary>
/// <remarks>
/// An update makes pivots of an edge's ends, so a cycle that is planted in place lies in no ball and no tree of the
/// input. It reaches those of the next level when that level is rebuilt.
/// </remarks>
public sealed class PlantedCycleTests
{
    private const double MostFactor = 4;

    private static readonly Ring[] Rings =
    [
        new(Edges: 2, Length: 1, Ties: 1, Noise: 0.1, Planting.ByANewGradient),
        new(Edges: 5, Length: 1, Ties: 3, Noise: 0.1, Planting.ByANewGradient),
        new(Edges: 45, Length: 0.1, Ties: 3, Noise: 0.01, Planting.ByANewGradient),
        new(Edges: 4000, Length: 1, Ties: 1, Noise: 0.01, Planting.ByANewGradient),
        new(Edges: 33, Length: 0.001, Ties: 1, Noise: 0.1, Planting.ByInsertions),
        new(Edges: 33, Length: 0.001, Ties: 1, Noise: 0.1, Planting.BeforeTheBuild),
    ];

    public enum Planting
    {
        BeforeTheBuild,

        /// <summary>The cycle and its surroundings are inserted into a graph that is already built.</summary>
        ByInsertions,

        /// <summary>One edge of a flat cycle changes, in a graph that is already built.</summary>
        ByANewGradient,
    }

    [Theory]
    [InlineData(Planting.BeforeTheBuild)]
    [InlineData(Planting.ByInsertions)]
    [InlineData(Planting.ByANewGradient)]
    public void ItIsFoundWithinAFixedFactor(Planting planting) =>
        Assert.All(Factors(planting, ignored: null), factor => Assert.InRange(factor, 0.99, MostFactor));

    [Theory]
    [InlineData(CycleSource.Spanner, Planting.ByANewGradient)]
    [InlineData(CycleSource.Top, Planting.ByANewGradient)]
    [InlineData(CycleSource.Ball, Planting.ByInsertions)]
    [InlineData(CycleSource.Forest, Planting.ByInsertions)]
    [InlineData(CycleSource.Ball, Planting.BeforeTheBuild)]
    [InlineData(CycleSource.Forest, Planting.BeforeTheBuild)]
    public void WithoutAnyOneSourceOfCandidatesItIsMissed(CycleSource source, Planting planting) =>
        Assert.Contains(
            Factors(planting, ignored: null, hasDecoys: true).Zip(Factors(planting, source, hasDecoys: true)),
            factors => factors.First <= MostFactor && factors.Second > MostFactor);

    private static IEnumerable<double> Factors(Planting planting, CycleSource? ignored, bool hasDecoys = false)
    {
        var options = new HierarchyOptions { IgnoredSource = ignored };
        var rings =
            from ring in Rings
            where ring.Planting == planting
            from seed in Enumerable.Range(0, ring.Edges > 1000 ? 3 : 12)
            select FactorFound(ring, seed, options);
        var places = Enumerable.Range(0, planting == Planting.ByANewGradient ? 0 : 150);
        return rings.Concat(places.Select(place => FactorFoundOnAStrip(place, planting, options, hasDecoys)));
    }

    /// <summary>
    /// A triangle in a strip of them. Where two trees meet, only a ball sees how short it is. Decoys are long edges of
    /// ratio −0.2, which no level stretches, so above the input they look better than the triangle.
    /// </summary>
    private static double FactorFoundOnAStrip(int place, Planting planting, HierarchyOptions options, bool hasDecoys)
    {
        const int Vertices = 152;
        var random = new SeededRandom(1);
        var graph = Start(Vertices, edges: 2 * Vertices, planting, options with { SpannerStretch = 1 });
        for (int vertex = 1; vertex < Vertices; vertex++)
            graph.InsertEdge(vertex - 1, vertex, length: 1, gradient: 0);
        for (int vertex = 0; vertex + 2 < Vertices; vertex++)
            graph.InsertEdge(vertex, vertex + 2, length: 1, vertex == place ? -3 : random.Between(-30, 30) / 100.0);
        for (int vertex = 0; hasDecoys && vertex < Vertices / 2; vertex += 4)
            graph.InsertEdge(vertex, Vertices - 1 - vertex, length: 1000, gradient: -200);
        return Query(graph, planting);
    }

    private static double FactorFound(Ring ring, int seed, HierarchyOptions options)
    {
        const int Others = 200;
        var random = new SeededRandom(seed);
        int vertices = Others + ring.Edges, neutralEdges = (3 * Others) + ring.Ties;
        var graph = Start(vertices, neutralEdges + ring.Edges, ring.Planting, options);

        // Differences of heights are large on each edge and cancel on every cycle. Noise gives each a small ratio.
        int[] heights = [.. Enumerable.Range(0, vertices).Select(_ => random.Below(100))];
        for (int edge = 0; edge < neutralEdges; edge++)
        {
            int tail = edge < ring.Ties ? Others + (edge * ring.Edges / ring.Ties) : random.Below(Others);
            int head = random.Below(Others), length = random.Between(1, 4);
            double noise = length * ring.Noise * random.Between(-100, 100) / 100;
            graph.InsertEdge(tail, head, length, heights[head] - heights[tail] + noise);
        }

        List<(int Edge, double Gradient)> flat = [];
        for (int place = 0; place < ring.Edges; place++)
        {
            int tail = Others + place, head = Others + ((place + 1) % ring.Edges);
            int rise = heights[head] - heights[tail];
            flat.Add((graph.InsertEdge(tail, head, ring.Length, rise), rise));
        }

        if (ring.Planting == Planting.ByANewGradient)
            Assert.InRange(graph.FindCycle().Ratio, -ring.Noise, 0);
        var (changed, neutral) = flat[random.Below(ring.Edges)];
        graph.UpdateEdge(changed, ring.Length, neutral - (ring.Edges * ring.Length));
        return Query(graph, ring.Planting);
    }

    /// <summary>
    /// For insertions, it is built round a flat path, with enough spare vertices that its share of updates covers them.
    /// </summary>
    private static RatioGraph Start(int vertices, int edges, Planting planting, HierarchyOptions options)
    {
        const int PathEdges = 20;
        if (planting != Planting.ByInsertions)
            return new RatioGraph(vertices, options);

        var graph = new RatioGraph(2 * edges, options);
        for (int tail = vertices; tail < vertices + PathEdges; tail++)
            graph.InsertEdge(tail, tail + 1, length: 1, gradient: 0);
        Assert.Empty(graph.FindCycle().Edges);
        return graph;
    }

    /// <summary>The factor by which the cycle found is worse. The input's stages must not be rebuilt for it.</summary>
    private static double Query(RatioGraph graph, Planting planting)
    {
        var built = graph.Hierarchy.Sparsifiers.ToList();
        double ratio = graph.FindCycle().Ratio;
        if (planting != Planting.BeforeTheBuild)
            Assert.Same(built[0], graph.Hierarchy.Sparsifiers[0]);
        return 1 / Math.Abs(ratio);
    }

    /// <summary>Its edges have one length. It has some ties to the rest, whose ratios are within the noise.</summary>
    private sealed record Ring(int Edges, double Length, int Ties, double Noise, Planting Planting);
}
