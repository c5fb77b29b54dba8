using System.Numerics;
using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Paper.InteriorPoint;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;

namespace Penstock.Tests.Paper.InteriorPoint;

public sealed class DescentTests
{
    public static TheoryData<CycleOracle> Oracles => [CycleOracle.Tree, CycleOracle.Hierarchy, CycleOracle.Dynamic];

    [Theory]
    [MemberData(nameof(Oracles))]
    [Trait("Category", "Vectors")]
    public void EveryStepConservesFlowAndLowersThePotential(CycleOracle oracle)
    {
        foreach (var family in Family.All)
        {
            var problem = new NormalForm(family.Generate(16, seed: 1));
            var start = new StartingPoint<Int128>(problem, Scale.For(problem));
            var options = OptionsFor(oracle);
            var monitor = Solving.Monitor(options);
            var descent = new Descent<Int128>(problem, start, new CycleSolvers(options));
            Int128[] before = [.. descent.Flows];
            long steps = 0;

            descent.AfterStep = () =>
            {
                Int128[] after = [.. descent.Flows];
                AssertConserved(start.Graph, after);
                Assert.InRange(ChangeOfPotential(start.Graph, descent, before, after), double.MinValue, -1e-12);
                (before, steps) = (after, steps + 1);
            };

            Assert.IsType<Outcome.Optimal>(descent.Run(threshold: null, monitor));
            Assert.Equal(monitor.Statistics.CycleSteps, steps);
            Assert.InRange(steps, 1, long.MaxValue);
            Assert.InRange(monitor.Statistics.FinalGap!.Value, 0, 1);
        }
    }

    [Theory]
    [MemberData(nameof(Oracles))]
    public void TheSameInputGivesTheSameSteps(CycleOracle oracle)
    {
        var network = Family.Named("torus").Generate(oracle == CycleOracle.Dynamic ? 30 : 50, seed: 4);
        SolveStatistics first = Solving.Certified(network, OptionsFor(oracle)).Statistics;
        SolveStatistics second = Solving.Certified(network, OptionsFor(oracle)).Statistics;
        Assert.Equal(
            (first.CycleSteps, first.EdgeUpdates, first.Rebuilds, first.FinalGap),
            (second.CycleSteps, second.EdgeUpdates, second.Rebuilds, second.FinalGap));
        Assert.Equal(0, first.Pivots);
    }

    [Theory]
    [MemberData(nameof(Oracles))]
    public void AThresholdFarFromTheOptimumStopsEarly(CycleOracle oracle)
    {
        var network = Family.Named("sparse").Generate(oracle == CycleOracle.Dynamic ? 50 : 100, seed: 4);
        var best = Assert.IsType<OptimalFlow>(Solving.Certified(network, OptionsFor(oracle)));
        Assert.All([best.Cost / 2, best.Cost * 2], threshold => Assert.InRange(
            Solving.Certified(network, OptionsFor(oracle) with { Threshold = threshold }).Statistics.CycleSteps,
            1,
            best.Statistics.CycleSteps * 3 / 4));
    }

    [Fact]
    public void DualAscentLeavesTheLastNodeAtItsBestAndNeverLowersTheBound()
    {
        int raised = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            var problem = new NormalForm(Family.All[seed % Family.All.Count].Generate(12, seed));
            var graph = new StartingPoint<Int128>(problem, Scale.For(problem)).Graph;
            var random = new SeededRandom(seed);
            Int128[] potentials = [.. Enumerable.Range(0, graph.VertexCount).Select(_ => random.Between(-99, 99))];
            BigInteger Bound() => new DualCertificate<Int128>(graph, new FixedPoint<Int128>(1), potentials).Bound();

            var before = Bound();
            DualAscent.Sweep(graph, potentials, () => { });
            var after = Bound();
            Assert.True(after >= before);
            raised += after > before ? 1 : 0;
            potentials[^1]++;
            Assert.True(Bound() <= after);
            potentials[^1] -= 2;
            Assert.True(Bound() <= after);
        }

        Assert.InRange(raised, 90, 100);
    }

    [Fact]
    public void MostArcsEndParkedAtABoundAndSomeAreWokenOnTheWay()
    {
        var problem = new NormalForm(Family.Named("sparse").Generate(200, seed: 1));
        var start = new StartingPoint<Int128>(problem, Scale.For(problem));
        var options = OptionsFor(CycleOracle.Tree);
        var descent = new Descent<Int128>(problem, start, new CycleSolvers(options));
        int parked = 0, woken = 0;
        descent.AfterStep = () =>
        {
            int now = descent.IsParked.Count(true);
            woken += Math.Max(0, parked - now);
            parked = now;
        };

        Assert.IsType<Outcome.Optimal>(descent.Run(threshold: null, Solving.Monitor(options)));
        Assert.InRange(parked, 1200, 1800);
        Assert.InRange(woken, 10, int.MaxValue);
        Int128[] flows = [.. descent.Flows];
        Assert.All(Enumerable.Range(0, flows.Length).Where(edge => descent.IsParked[edge]), edge => Assert.Contains(
            flows[edge], (Int128[])[0, start.Graph.Edges[edge].Capacity << start.Graph.Scale.FractionBits]));
    }

    private static SolveOptions OptionsFor(CycleOracle oracle) => new()
    {
        Engine = Engine.InteriorPoint,
        Oracle = oracle,
        Hierarchy = new HierarchyOptions { BallSize = 4, TopEdges = 2 },
    };

    private static void AssertConserved(Extension graph, Int128[] flows)
    {
        var left = Array.ConvertAll(graph.Supplies.ToArray(), supply => supply << graph.Scale.FractionBits);
        for (int edge = 0; edge < flows.Length; edge++)
        {
            Assert.InRange(flows[edge], 0, graph.Edges[edge].Capacity << graph.Scale.FractionBits);
            left[graph.Edges[edge].Tail] -= flows[edge];
            left[graph.Edges[edge].Head] += flows[edge];
        }

        Assert.Equal(-1, left.AsSpan().IndexOfAnyExcept(Int128.Zero));
    }

    /// <summary>From the exact flows and the true costs. The barriers are those of the edges still awake.</summary>
    private static double ChangeOfPotential(Extension graph, Descent<Int128> descent, Int128[] before, Int128[] after)
    {
        Int128 costChange = 0;
        double barrierChange = 0;
        for (int edge = 0; edge < before.Length; edge++)
        {
            var capacity = graph.Edges[edge].Capacity << graph.Scale.FractionBits;
            costChange += graph.Edges[edge].Cost * (after[edge] - before[edge]);
            if (descent.IsParked[edge])
                continue;
            barrierChange -= Math.Log((double)(after[edge] + 1) / (double)(before[edge] + 1))
                + Math.Log((double)(capacity - after[edge] + 1) / (double)(capacity - before[edge] + 1));
        }

        // The logarithm is concave, so its tangent at the old height bounds its change from above.
        var (weight, height) = descent.Phase;
        double rise = Math.ScaleB((double)costChange, -graph.Scale.FractionBits);
        return (weight * rise / (height - rise)) + barrierChange;
    }
}
