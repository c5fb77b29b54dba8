namespace Penstock.Tests.Curves;

public sealed class CurveLibraryTests
{
    private static readonly SolveOptions Whole = new() { Whole = true };

    [Fact]
    public void AKeyedNetworkGivesFlowsMarginalCostsAndRoutes()
    {
        var network = TwoRoads();
        var answer = network.Solve(cancellationToken: Solving.Token);
        Assert.Equal(11.5, answer.Cost.ToDouble(), 1e-7);
        Assert.Equal(2.5, answer.Flow(network.Arcs[0]).ToDouble(), 1e-3);
        Assert.Equal(4, answer.Flow("A", "B"));
        Assert.All(network.Arcs, arc => Assert.Equal(5, answer.MarginalCost(arc), 1e-3));
        Assert.Equal(11.5, answer.Routes().Sum(route => (route.Amount * route.UnitCost).ToDouble()), 1e-7);

        network.Arcs[1].Curve = null;
        var again = network.SolveFrom(answer, Whole, Solving.Token);
        Assert.Equal((7, 0), (again.Cost, again.ErrorBound));
        network.Arcs[0].Curve = null;
        Assert.Equal(0, network.SolveFrom(answer, cancellationToken: Solving.Token).Cost);
    }

    [Fact]
    public void ANetworkOfIntegersTakesWholeFlowsAndSteps()
    {
        var network = new FlowNetwork();
        network.AddNodes([4, -4]);
        network.SetCurve(network.AddArc(0, 1), CostCurve.Quadratic(1));
        network.SetCurve(network.AddArc(0, 1, cost: 2), CostCurve.Quadratic(1));
        Assert.Equal(12, Solving.Certified(network, Whole).Cost);
        Refused("SolveOptions.Whole", () => MinCostFlow.Solve(network, null, Solving.Token));

        network.SetCurve(0, CostCurve.Quadratic(0.3));
        Refused("DecimalNetwork", () => MinCostFlow.Solve(network, Whole, Solving.Token));
        network.SetCurve(0, CostCurve.Steps((1, 3)));
        network.SetCurve(1, CostCurve.Steps((2, 9)));
        Assert.Equal([2, 2], Solving.Certified(network).Flows);
    }

    [Fact]
    public void LongDoublesBesideCurvesStayWithinTheGap()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            double[] Some(int count, double size) =>
                [.. Enumerable.Range(0, count).Select(_ => size * random.NextDouble())];
            double[] supplies = Some(6, 10), costs = Some(18, 5), curvatures = Some(18, Math.Pow(10, seed - 10));
            double[] capacities = [.. Enumerable.Repeat(double.PositiveInfinity, 6), .. Some(12, 9)];
            supplies[0] -= supplies.Sum();
            int[] tails = [.. Enumerable.Range(0, 18).Select(arc => arc % 6)];
            int[] heads = [.. Enumerable.Range(0, 18).Select(arc => (arc + 1 + (arc / 6)) % 6)];
            DecimalNetwork bulk = new(), exact = new();
            bulk.AddNodes(supplies);
            bulk.AddArcs(tails, heads, costs, capacities);
            Array.ForEach(supplies, supply => exact.AddNode(supply));
            for (int arc = 0; arc < 18; arc++)
            {
                exact.AddArc(tails[arc], heads[arc], costs[arc], capacities[arc]);
                exact.SetCurve(arc, CostCurve.Quadratic(curvatures[arc]));
                bulk.SetCurve(arc, CostCurve.Quadratic(curvatures[arc]));
            }

            var (rounded, truth) = (bulk.Solve(null, Solving.Token), exact.Solve(null, Solving.Token));
            Assert.True(rounded.Check().IsAccepted && truth.Check().IsAccepted, $"{seed}: {rounded} {truth}");
            var slack = rounded.ErrorBound + truth.ErrorBound;
            Assert.InRange(rounded.Cost - truth.Cost, -slack, slack);
            Assert.InRange(rounded.ErrorBound, 0, 1e-8 * rounded.Cost);
        }
    }

    /// <summary>x ln x has an infinite slope at 0, and x + y = 4 gives x / y = e².</summary>
    [Fact]
    public void AFunctionMayBeSteepAtItsBound()
    {
        var network = TwoRoads();
        foreach (var arc in network.Arcs)
            arc.Curve = CostCurve.Function(flow => flow == 0 ? 0 : flow * Math.Log(flow), flow => 1 + Math.Log(flow));
        var answer = network.Solve(cancellationToken: Solving.Token);
        Assert.Equal(4 * Math.Log(4 / (1 + Math.Exp(-2))), answer.Cost.ToDouble(), 1e-7);
        Assert.True(answer.Check().IsAccepted);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-4)]
    public void AnOptimumOfZeroIsFound(int cost)
    {
        var network = TwoRoads();
        (network.Arcs[0].Cost, network.Arcs[1].Cost) = (cost, 0);
        (network.Arcs[1].Curve, network.Arcs[1].Capacity) = (null, cost == 0 ? null : 0);
        var answer = network.Solve(cancellationToken: Solving.Token);
        Assert.Equal(0, answer.Cost.ToDouble(), 1e-11);
        Assert.True(answer.Check().IsAccepted);
    }

    [Fact]
    public void AGapThatDoublesCannotReachStopsWithBounds()
    {
        var answer = TwoRoads().Solve(new SolveOptions { Gap = 1e-20 }, Solving.Token);
        Assert.Equal(AnswerStatus.Stopped, answer.Status);
        Assert.Matches(@"between 11\.4999999\d* and 11\.5\d*\. .* wider gap", answer.ToString());
    }

    [Fact]
    public void ACurveBoundsANegativeCycle()
    {
        var network = new Network<string>();
        network.AddArc("A", "B", cost: -7);
        var back = network.AddArc("B", "A", cost: 1);
        network.AddArc("A", "C").Curve = CostCurve.Quadratic(1);
        var answer = network.Solve(cancellationToken: Solving.Token);
        Assert.Equal((AnswerStatus.Unbounded, true), (answer.Status, answer.Check().IsAccepted));
        back.Curve = CostCurve.Steps((2, 6));
        answer = network.Solve(cancellationToken: Solving.Token);
        Assert.Equal((AnswerStatus.Unbounded, true), (answer.Status, answer.Check().IsAccepted));
        back.Curve = CostCurve.Steps((2, 8));
        Assert.Equal(-12, network.Solve(Whole, Solving.Token).Cost);
        back.Curve = CostCurve.Quadratic(1e-6);
        Assert.Equal(-9e6, network.Solve(cancellationToken: Solving.Token).Cost.ToDouble(), 0.1);
    }

    [Fact]
    public void ACostThatIsNotConvexNamesItsArc()
    {
        CostCurve[] wrong =
        [
            CostCurve.Quadratic(-1), CostCurve.Power(1, 0.5), CostCurve.Steps((1, 1)), CostCurve.Steps((1, 5), (2, 4)),
            CostCurve.Function(Math.Sin, Math.Cos), CostCurve.Function(flow => flow * flow, flow => flow / 4),
        ];
        foreach (var curve in wrong)
        {
            var network = TwoRoads();
            network.Arcs[1].Curve = curve;
            string message = Assert.Throws<InvalidOperationException>(() => network.Solve(null, Solving.Token)).Message;
            Assert.Matches("arc 1, from A to B, .*convex", message);
        }

        var profits = TwoRoads();
        profits.Maximize = true;
        Assert.Contains("not concave",
            Assert.Throws<InvalidOperationException>(() => profits.Solve(null, Solving.Token)).Message);
        Assert.Throws<ArgumentException>(() => CostCurve.Steps((2, 1), (2, 3)));
        Assert.Throws<ArgumentOutOfRangeException>(() => CostCurve.Quadratic(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { Gap = 0 });
    }

    [Fact]
    public void WhatCannotTakeCurvesSaysSo()
    {
        var keyed = TwoRoads();
        Refused("curve", () => new LiveNetwork<string>(keyed));
        Assert.Throws<NotSupportedException>(
            () => new LiveNetwork<string>().AddArc("A", "B").Curve = CostCurve.Quadratic(1));
        var answer = keyed.Solve(cancellationToken: Solving.Token);
        Assert.Contains("curves",
            Assert.Throws<InvalidOperationException>(() => answer.SensitivityOfNode("A")).Message);
        Refused("linear costs", () => keyed.Solve(new() { Threshold = 12 }, Solving.Token));
        Refused("curves", () => keyed.Solve(new() { Engine = Engine.Repair }, Solving.Token));

        var decimals = new DecimalNetwork();
        decimals.AddNodes([0, 0]);
        decimals.SetCurve(decimals.AddArc(0, 1), CostCurve.Quadratic(1));
        Refused("curves", () => new LiveDecimalNetwork(decimals, null, Solving.Token));
        Refused("Whole", () => new LiveDecimalNetwork(new DecimalNetwork(), Whole, Solving.Token));

        var integers = new FlowNetwork();
        integers.AddNodes([0, 0]);
        integers.SetCurve(integers.AddArc(0, 1), CostCurve.Steps((1, 2)));
        Refused("curves", () => new LiveNetwork(integers, null, Solving.Token));
        Refused("curves", () => new IncrementalThreshold(integers, 5));
        Refused("only capacities", () => MaxFlow.Solve(integers, 0, 1, null, Solving.Token));
    }

    private static void Refused(string cause, Func<object> act) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(act).Message);

    private static Network<string> TwoRoads()
    {
        var network = new Network<string>();
        network.SetNode("A", supply: 4);
        network.SetNode("B", supply: -4);
        network.AddArc("A", "B").Curve = CostCurve.Quadratic(1);
        network.AddArc("A", "B", cost: 2).Curve = CostCurve.Quadratic(1);
        return network;
    }
}
