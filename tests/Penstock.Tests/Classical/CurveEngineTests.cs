using System.Numerics;
using Penstock.Classical.Curves;
using Penstock.Pipeline;
using Penstock.Reductions;
using Penstock.Reductions.Curves;

namespace Penstock.Tests.Classical;

/// <summary>The engines for curves on their plain problem, judged by a dual bound that is worked out apart.</summary>
public sealed class CurveEngineTests
{
    private static readonly string[] Engines =
        ["auto", "simplex", "cost scaling", "primal-dual", "ipm tree", "ipm hierarchy"];

    public static TheoryData<string> EveryEngine => [.. Engines];

    public static MatrixTheoryData<string, CurveKind> EveryEngineAndKind => new(Engines, Enum.GetValues<CurveKind>());

    [Theory]
    [MemberData(nameof(EveryEngineAndKind))]
    public void RealFlowsAreWithinTheGapOfTheirDualBound(string engine, CurveKind kind)
    {
        for (int seed = 0; seed < (engine == "auto" ? 60 : 10); seed++)
        {
            var problem = RandomCurves.Make(seed, kind, nodes: 2 + (seed % 13), amount: seed % 3 == 0 ? 100_000 : 10);
            problem = problem with { AmountPlaces = kind == CurveKind.Functions ? 0 : seed % 5 / 3 };
            AssertWithinGap(problem, Optimum(problem, Solving.Options(engine)), $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(CurveKind.Mild, 2, 1500)]
    [InlineData(CurveKind.Mild, 1, 1500)]
    [InlineData(CurveKind.Wide, 3, 600)]
    [InlineData(CurveKind.Wide, 4, 300)]
    [InlineData(CurveKind.Powers, 5, 600)]
    public void NewtonsStepsNeedNoHelpOnSmoothCurves(CurveKind kind, int seed, int nodes)
    {
        var problem = RandomCurves.Make(seed, kind, nodes, amount: 100);
        var found = NewtonEngine.Solve(new RealForm(problem), Solving.Monitor());
        AssertWithinGap(problem, found!.ToOptimum().Flow, $"{kind}");
    }

    [Theory]
    [InlineData("auto", 1623, 10, 1_000_000)]
    [InlineData("auto", 2124, 10, 1_000_000)]
    [InlineData("ipm hierarchy", 3, 25, 1000)]
    public void CornersThatDefeatTheStepsStillEndWithinTheGap(string engine, int seed, int nodes, int amount)
    {
        var problem = RandomCurves.Make(seed, CurveKind.Functions, nodes, amount);
        AssertWithinGap(problem, Optimum(problem, Solving.Options(engine)), engine);
    }

    [Theory]
    [InlineData(CycleOracle.Hierarchy, 150)]
    [InlineData(CycleOracle.Dynamic, 12)]
    public void ThePapersMethodTakesCurvesByCycleStepsAlone(CycleOracle oracle, int nodes)
    {
        var problem = RandomCurves.Make(seed: 2, CurveKind.Powers, nodes, amount: 50);
        var options = new SolveOptions { Engine = Engine.InteriorPoint, Oracle = oracle };
        var monitor = Solving.Monitor(options);
        AssertWithinGap(problem, Assert.IsType<CurvedOptimum>(CurveEngines.Solve(problem, options, monitor)).Flow, "");
        var statistics = monitor.Statistics;
        Assert.Equal((Engine.InteriorPoint, 0, 0), (statistics.Engine, statistics.Pivots, statistics.Phases));
        Assert.True(statistics.CycleSteps > 0);
    }

    [Theory]
    [MemberData(nameof(EveryEngine))]
    public void WholeFlowsCostWhatUnitArcsDoAndTheirPotentialsProveIt(string engine)
    {
        for (int seed = 0; seed < (engine == "auto" ? 80 : 12); seed++)
        {
            var made = RandomCurves.Make(seed, CurveKind.Mild, nodes: 2 + (seed % 9), amount: 8, isLimited: true);
            var random = new Random(seed);
            long[] billionths = [.. made.Curves.Select(curve => curve.IsNone ? 0
                : random.Next(1, 10) * (long)Math.Pow(10, seed % 2 == 0 ? 9 : random.Next(16)))];
            int power = 2 + (seed % 3 / 2);
            var problem = made with
            {
                IsWhole = true,
                CostPlaces = 0,
                Curves = [.. billionths.Select(digits => new ArcCurve(digits / 1e9, power))],
            };
            var (network, found) = (problem.Network, Optimum(problem, Solving.Options(engine)));
            BigInteger CostAt(int arc, long flow) =>
                (network.Cost(arc) * flow * (BigInteger)1e9)
                    + (billionths[arc] * BigInteger.Pow(Math.Abs(flow), power));

            var units = new FlowNetwork();
            units.AddNodes(network.Supplies);
            BigInteger cost = 0, scale = BigInteger.Pow(10, found.CostPlaces);
            for (int arc = 0; arc < network.ArcCount; arc++)
            {
                int tail = network.Tail(arc), head = network.Head(arc);
                long lower = network.Lower(arc), flow = (long)found.Flows[arc];
                var rise = (BigInteger)(found.Potentials[head] - found.Potentials[tail]) * (BigInteger)1e9;
                units.AddArc(tail, head, cost: 0, capacity: lower, lower);
                for (long unit = lower; unit < network.Capacity(arc); unit++)
                {
                    var step = CostAt(arc, unit + 1) - CostAt(arc, unit);
                    units.AddArc(tail, head, (long)step, capacity: 1);
                    Assert.True(unit < flow ? step * scale <= rise : step * scale >= rise, $"seed {seed}, arc {arc}");
                }

                cost += CostAt(arc, flow) - CostAt(arc, lower);
            }

            Assert.Equal(0, found.AmountPlaces);
            Assert.True(double.IsFinite(RandomCurves.Measure(problem, found).Gap), $"seed {seed}");
            Assert.Equal(("optimal", cost), ReferenceSolver.Solve(units));
        }
    }

    [Theory]
    [MemberData(nameof(EveryEngine))]
    public void TwoRoadsShareTheirTrafficAtEqualMarginalCosts(string engine)
    {
        // x² + y² + 2y with x + y = 4.
        var problem = Problem([4, -4], (0, 1, 0, null, ArcCurve.Quadratic(1)), (0, 1, 2, null, ArcCurve.Quadratic(1)));
        var real = Optimum(problem, Solving.Options(engine));
        Assert.Equal(11.5, RandomCurves.Measure(problem, real).Cost, tolerance: 1e-7);
        if (engine == "auto")
            Assert.Equal(2.5, new ExactNumber(real.Flows[0], real.AmountPlaces));
        Assert.Equal(
            12, RandomCurves.Measure(problem, Optimum(problem with { IsWhole = true }, Solving.Options(engine))).Cost);
    }

    [Theory]
    [MemberData(nameof(EveryEngine))]
    public void ACurveBoundsANegativeCycleHoweverFarOut(string engine)
    {
        foreach (double coefficient in (double[])[1e-9, 1, 1e9])
        {
            var problem = Problem([0, 0], (0, 1, -2, null, default), (1, 0, 0, null, ArcCurve.Quadratic(coefficient)));
            var found = Optimum(problem, Solving.Options(engine));
            AssertWithinGap(problem, found, $"{coefficient}");
            Assert.Equal(-1, RandomCurves.Measure(problem, found).Cost * coefficient, tolerance: 1e-8);
        }

        var far = Problem([0, 0], (0, 1, -2, null, default), (1, 0, 0, null, ArcCurve.Quadratic(1e-12)));
        Assert.Equal(1_000_000_000_000, Optimum(far with { IsWhole = true }, Solving.Options(engine)).Flows[0]);
    }

    [Theory]
    [MemberData(nameof(EveryEngine))]
    public void AnOptimumOfZeroHasNoGap(string engine)
    {
        CurvedProblem[] problems =
        [
            Problem([0]),
            Problem([5, -5], (0, 1, 0, null, ArcCurve.Quadratic(3)), (0, 1, 0, 9, default)),
            Problem([0, 0], (0, 1, 1, null, ArcCurve.Quadratic(3)), (1, 0, 0, null, new ArcCurve(2, 5))),
            Problem([0, 0], (0, 1, 0, null, ArcCurve.Quadratic(3)), (1, 0, 0, null, new ArcCurve(2, 1.5))),
        ];
        foreach (var problem in problems)
            Assert.Equal((0, 0), RandomCurves.Measure(problem, Optimum(problem, Solving.Options(engine))));
    }

    [Theory]
    [MemberData(nameof(EveryEngine))]
    public void HugeCapacitiesAndFreeCyclesDoNoHarm(string engine)
    {
        const long Huge = 1_000_000_000_000_000_000;
        var problem = Problem(
            [7, 0, 0, -7], (0, 1, 1, Huge, ArcCurve.Quadratic(0.3)), (1, 2, 0, Huge, default), (2, 1, 0, Huge, default),
            (2, 3, 3, Huge, default), (0, 3, 2, Huge, new ArcCurve(0.1, 3)),
            (3, 0, 0, null, default), (3, 3, 0, null, default));
        AssertWithinGap(problem, Optimum(problem, Solving.Options(engine)), engine);
    }

    [Theory]
    [MemberData(nameof(EveryEngine))]
    public void AProblemWithNoOptimumGetsTheProofOfItsLinearPart(string engine)
    {
        var curve = ArcCurve.Quadratic(1);
        AssertProven("infeasible", Problem([3, -2], (0, 1, 1, null, curve)));
        AssertProven("infeasible", Problem([5, 0, -5], (0, 1, 1, null, curve), (1, 2, 1, 4, curve)));
        AssertProven("infeasible", Problem([5, 0, -5], (0, 1, 1, null, curve)));
        AssertProven("infeasible", Problem([5, -5], (0, 1, 1, 4, curve), (0, 0, -1, null, default)));
        AssertProven(
            "unbounded", Problem([5, -5], (0, 1, 1, null, curve), (0, 1, 1, null, default), (1, 0, -2, null, default)));

        void AssertProven(string status, CurvedProblem problem)
        {
            var outcome =
                CurveEngines.Solve(problem, Solving.Options(engine), Solving.Monitor(Solving.Options(engine)));
            var answer = AnswerMapping.ToAnswer(new NormalForm(problem.Network), outcome, threshold: null);
            Assert.Equal(status, Solving.Claim(Solving.Accepted(problem.Network, answer)).Status);
        }
    }

    [Theory]
    [MemberData(nameof(EveryEngine))]
    public void ACancellationInMidSolveStopsIt(string engine)
    {
        using var source = new CancellationTokenSource();
        var made = RandomCurves.Make(seed: 2, CurveKind.Mild, nodes: 40, amount: 100);
        int calls = 0;
        var cancelling = new CurveFunction(flow => flow * flow, flow =>
        {
            if (++calls == 300)
                source.Cancel();
            return 2 * flow;
        });
        var problem = made with { Curves = [.. made.Curves.Select(_ => new ArcCurve(0, 0, cancelling))] };
        var options = Solving.Options(engine);
        Outcome? outcome = null;
        var monitor = Solving.Monitor(options, source.Token);
        var stop = Record.Exception(() => outcome = CurveEngines.Solve(problem, options, monitor));
        Assert.True(stop is SolveStoppedException || outcome is Outcome.Interrupted(StopReason.Cancelled, _, _));
    }

    private static CurvedProblem Problem(
        long[] supplies, params (int Tail, int Head, long Cost, long? Capacity, ArcCurve Curve)[] arcs)
    {
        var network = new FlowNetwork();
        network.AddNodes(supplies);
        foreach (var (tail, head, cost, capacity, _) in arcs)
            network.AddArc(tail, head, cost, capacity ?? FlowNetwork.Unlimited);
        return new CurvedProblem(network, [.. arcs.Select(arc => arc.Curve)]);
    }

    private static CurvedFlow Optimum(CurvedProblem problem, SolveOptions options) =>
        Assert.IsType<CurvedOptimum>(CurveEngines.Solve(problem, options, Solving.Monitor(options))).Flow;

    private static void AssertWithinGap(CurvedProblem problem, CurvedFlow found, string context)
    {
        var (cost, gap) = RandomCurves.Measure(problem, found);
        Assert.True(gap <= 1e-8 * Math.Abs(cost), $"{context}: cost {cost}, gap {gap}");
    }
}
