using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Paper.Distances;
using Penstock.Paper.MinRatio;

namespace Penstock.Tests.Paper.MinRatio;

public sealed class CycleSolverTests
{
    private const double Accuracy = 0.05;
    private const double Amount = 0.003;
    private const int HalfFull = 10;

    private static readonly FixedPoint<Int128> Grid = new(40);

    public static TheoryData<CycleOracle> Oracles => [CycleOracle.Tree, CycleOracle.Hierarchy, CycleOracle.Dynamic];

    /// <summary>
    /// Theorem 5.2, with lengths that keep changing, so that forests are cut and rebuilt. Only a new edge has a
    /// gradient, until it is reported, so most cycles come from the levels above.
    /// </summary>
    [Theory]
    [MemberData(nameof(Oracles))]
    public void FlowIsConservedCostIsKeptAndEveryDriftIsDetected(CycleOracle oracle)
    {
        long reports = 0;
        var statistics = new SolveStatistics();
        for (int seed = 3; seed < 100; seed += 5)
        {
            var random = new RandomGraphs(seed);
            var graph = random.Graph(mostVertices: 200);
            List<CycleEdge<Int128>> edges = [.. graph.PresentEdges().Select(edge => Flat(graph[edge], random))];
            var options = random.DeepOptions() with { SpannerStretch = 1 };
            var solver = Start(oracle, options, graph.VertexCount, edges, statistics);
            List<double> reported = [.. edges.Select(_ => (double)HalfFull)];

            for (int step = 0; step < 300; step++)
            {
                bool hasMoved = solver.ApplyCycle(out var drifted);
                foreach (var (edge, _, flow, _) in drifted.ToArray())
                {
                    var values = Flat(random.Edge(graph.VertexCount), random).Values;
                    reported[edge] = flow;
                    edges[edge] = edges[edge] with { Values = values with { Cost = edges[edge].Values.Cost } };
                    solver.UpdateEdge(edge, values.Length, values.Gradient);
                    reports++;
                }

                if (!hasMoved || step % 20 == 0)
                {
                    edges.Add(Priced(random.Edge(graph.VertexCount + 1), random));
                    reported.Add(HalfFull);
                    Assert.Equal(edges.Count - 1, solver.InsertEdge(edges[^1]));
                }

                // Reading the flow settles it, so most steps are left unobserved to let it gather.
                if (step % 25 == 24)
                    AssertSound(solver, edges, reported);
            }
        }

        Assert.InRange(reports, 500, long.MaxValue);
        Assert.Equal(oracle == CycleOracle.Dynamic, statistics.LinkCutSteps > 200);
    }

    /// <summary>Definition 5.1. The long ring is in the spanner, so its cycle comes from the levels above.</summary>
    [Theory]
    [MemberData(nameof(Oracles))]
    public void ACycleThatStaysNegativeIsAppliedAgainAndAgain(CycleOracle oracle)
    {
        foreach (int size in (int[])[3, 500])
        {
            var edges = Enumerable.Range(0, size)
                .Select(tail => Priced(new Edge(tail, (tail + 1) % size, 1, -1), new RandomGraphs(tail)));
            var solver = Start(oracle, new HierarchyOptions(), size, [.. edges], new SolveStatistics());
            for (int step = 0; step < 50; step++)
                Assert.True(solver.ApplyCycle(out _));
            Assert.Equal(HalfFull + (50 * Amount), Grid.ToDouble(solver.ReturnFlow(0)), 1e-6);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(null)]
    public void TheTunedHierarchyCanStepThroughLinkCutTrees(int? batch)
    {
        var hierarchy = new HierarchyOptions { BallSize = 4, SpannerStretch = 1, UnpackLimit = 0, UpdateBatch = batch };
        var options = new SolveOptions { Engine = Engine.InteriorPoint, Hierarchy = hierarchy };
        var statistics = Solving.Certified(LongNetworks.LotSizing(1000, seed: 1), options).Statistics;

        // Level 1 is the input's chains, which are always walked.
        Assert.Equal(statistics.StepsByLevel.Skip(2).Sum(), statistics.LinkCutSteps);
        Assert.InRange(statistics.LinkCutSteps, 10, long.MaxValue);
    }

    [Fact]
    public void TheTunedHierarchyTakesLongCyclesFromTheLevelsAbove()
    {
        var statistics =
            Solving.Certified(LongNetworks.LotSizing(3000, seed: 1), Solving.Options("ipm hierarchy")).Statistics;
        Assert.Equal(statistics.CycleSteps, Enum.GetValues<CycleSource>().Sum(statistics.StepsFrom));
        Assert.Equal(statistics.CycleSteps, statistics.StepsByLevel.Sum());
        Assert.InRange(statistics.StepsByLevel.Skip(1).Sum(), 100, long.MaxValue);
    }

    private static CycleEdge<Int128> Priced(Edge edge, RandomGraphs random) => new(
        edge.Tail,
        edge.Head,
        new EdgeValues(edge.Length, edge.Gradient.Value, Cost: random.Below(19) - 9),
        Grid.FromWhole(HalfFull),
        Grid.FromWhole(2 * HalfFull));

    private static CycleEdge<Int128> Flat(Edge edge, RandomGraphs random) =>
        Priced(edge with { Gradient = 0 }, random);

    private static ICycleSolver<Int128> Start(
        CycleOracle oracle, HierarchyOptions shape, int vertices, List<CycleEdge<Int128>> edges, SolveStatistics counts)
    {
        return new CycleSolvers(new SolveOptions { Oracle = oracle, Hierarchy = shape }).Start(new SolverStart<Int128>
        {
            VertexCount = vertices,
            Edges = [.. edges],
            Grid = Grid,
            Cost = 0,
            Quality = 1e-4,
            Accuracy = Accuracy,
            StepRule = new FixedStep(Amount),
            Statistics = () => counts,
        });
    }

    private static void AssertSound(ICycleSolver<Int128> solver, List<CycleEdge<Int128>> edges, List<double> reported)
    {
        var net = new Int128[edges.Max(edge => Math.Max(edge.Tail, edge.Head)) + 1];
        double cost = 0;
        for (int number = 0; number < edges.Count; number++)
        {
            var (edge, flow) = (edges[number], solver.ReturnFlow(number));
            net[edge.Tail] += flow - edge.Flow;
            net[edge.Head] -= flow - edge.Flow;
            cost += edge.Values.Cost * (double)(flow - edge.Flow) * Grid.Grain;
            Assert.InRange(edge.Values.Length * Math.Abs(Grid.ToDouble(flow) - reported[number]), 0, Accuracy + 1e-9);
        }

        Assert.All(net, left => Assert.Equal(0, left));
        Assert.Equal(cost, solver.ReturnCost(), 1e-9);
    }
}
