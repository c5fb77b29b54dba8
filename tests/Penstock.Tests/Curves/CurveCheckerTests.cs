using Penstock.Certificates;
using Penstock.Collections;

namespace Penstock.Tests.Curves;

/// <summary>Claims that are made by hand, about 4 units on two roads. No engine runs.</summary>
public sealed class CurveCheckerTests
{
    private const int Places = 6;

    /// <summary>With x² beside x² + 2x, moving d off the optimum of 2.5 and 1.5 costs 2d² more than 11.5.</summary>
    [Theory]
    [InlineData("quadratic")]
    [InlineData("function")]
    public void AFlowJustOutsideItsGapIsRejected(string kind)
    {
        var square =
            kind == "quadratic" ? CostCurve.Quadratic(1) : CostCurve.Function(flow => flow * flow, flow => 2 * flow);
        var roads = Roads(square, square, secondCost: 2);
        Assert.True(Check(roads, 2.5002, 11.50000008, potential: 5, errorBound: 8.001e-8).IsAccepted);
        Assert.Contains("by 11.", Check(roads, 2.5002, 11.50000008, potential: 5, errorBound: 7.999e-8).Reason);
        Assert.False(Check(roads, 2.5002, 11.5, potential: 5, errorBound: 7.999e-8).IsAccepted);

        // The gap of 1e-8 allows 1.15e-7, which lies between these two.
        Assert.True(Check(roads, 2.500239, 11.5, potential: 5, errorBound: 1).IsAccepted);
        Assert.Contains("more than 1e-8", Check(roads, 2.50024, 11.5, potential: 5, errorBound: 1).Reason);
    }

    /// <summary>At a potential of p, the conjugate of x³ is 2(p/3)^1.5. At 3 the bound is 4 × 3 − 2 = 10.</summary>
    [Fact]
    public void TheBoundOfAPowerIsItsConjugate()
    {
        var roads = Roads(CostCurve.Power(1, 3), second: null, secondCost: 12) with { Gap = 0.9 };
        Assert.True(Check(roads, 2, 32, potential: 3, errorBound: 22.0001).IsAccepted);
        Assert.False(Check(roads, 2, 32, potential: 3, errorBound: 21.9999).IsAccepted);
        Assert.True(Check(roads, 2, 32, potential: 12, errorBound: 1e-12).IsAccepted);
        Assert.Contains("arc 1 gains without limit", Check(roads, 2, 32, potential: 12.000001, errorBound: 1).Reason);
    }

    /// <summary>An empty node limit takes the checker off its quick path, and must change no verdict.</summary>
    [Fact]
    public void TheQuickSumsAgreeWithTheGeneralOnes()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 50; trial++)
        {
            var second = trial % 2 == 0 ? CostCurve.Quadratic(1) : null;
            var roads = Roads(CostCurve.Power(0.5, 2 + (trial % 3 / 2.0)), second, secondCost: 2);
            ExactNumber flow = random.Next(9) / 2.0, potential = random.Next(-4, 9) / 2.0;
            string quick = Check(roads, flow, 5, potential, errorBound: 0).Reason;
            roads.Network.SetNodeLimits([0], []);
            Assert.Equal(quick, Check(roads, flow, 5, potential, errorBound: 0).Reason);
        }
    }

    [Fact]
    public void AWrongObjectiveOrAnInfeasibleFlowIsRejected()
    {
        var roads = Roads(CostCurve.Quadratic(1), CostCurve.Quadratic(1), secondCost: 2);
        Assert.True(Check(roads, 2.5, 11.5, potential: 5, errorBound: 1e-12).IsAccepted);
        Assert.False(Check(roads, 2.5, 11.499999, potential: 5, errorBound: 1e-12).IsAccepted);
        Assert.False(Check(roads, 2.5, 11.500001, potential: 5, errorBound: 1e-12).IsAccepted);
        Assert.Contains("below its lower bound", Check(roads, 4.000001, 16, potential: 5, errorBound: 9).Reason);
    }

    [Theory]
    [InlineData(2, 2, 12, 5, true)]
    [InlineData(3, 1, 12, 5, true)]
    [InlineData(2, 2, 12, 6, false)]
    [InlineData(1, 3, 16, 5, false)]
    [InlineData(2, 2, 11, 5, false)]
    public void AWholeFlowIsCheckedExactly(int first, int second, int cost, int potential, bool isAccepted)
    {
        var network = new FlowNetwork();
        network.AddNodes([4, -4]);
        network.SetCurve(network.AddArc(0, 1), CostCurve.Quadratic(1));
        network.SetCurve(network.AddArc(0, 1, cost: 2), CostCurve.Quadratic(1));
        Assert.Equal(isAccepted, Checker.CheckOptimal(network, cost, [first, second], [0, potential]).IsAccepted);
        Assert.False(Checker.CheckWithin(network, 100, [first, second]).IsAccepted);
        Assert.False(Checker.CheckAbove(network, -100, [0, 0]).IsAccepted);
    }

    [Fact]
    public void ACycleIsUnboundedOnlyIfNoCurveOrStepBoundsIt()
    {
        var network = new FlowNetwork();
        network.AddNodes([0, 0]);
        network.AddArcs([0, 1], [1, 0], [-5, 1]);
        Verdict Claim(CostCurve? curve)
        {
            network.SetCurve(1, curve);
            return Checker.CheckUnbounded(network, [0, 1], [0, 0]);
        }

        Assert.Contains("arc 1 has a curve", Claim(CostCurve.Quadratic(1e-9)).Reason);
        Assert.False(Claim(CostCurve.Steps((9, 5))).IsAccepted);
        Assert.True(Claim(CostCurve.Steps((9, 4))).IsAccepted);
        Assert.True(Claim(null).IsAccepted);
    }

    private static Question Roads(CostCurve first, CostCurve? second, long secondCost)
    {
        const long One = 1_000_000;
        var network = new FlowNetwork();
        network.AddNodes([4 * One, -4 * One]);
        network.SetCurve(network.AddArc(0, 1), first);
        network.SetCurve(network.AddArc(0, 1, secondCost * One), second);
        return new Question(
            new ScaledNetwork(network, Notation.ForCallers with { CostPlaces = Places, AmountPlaces = Places }));
    }

    private static Verdict Check(
        Question roads, ExactNumber flow, ExactNumber objective, ExactNumber potential, ExactNumber errorBound)
    {
        static IntegerVector Of(ExactNumber first, ExactNumber second) =>
            IntegerVector.Of<long>([(long)first.Floor(Places), (long)second.Floor(Places)]);
        return Claims.Check(
            roads, new OptimalFlow(objective.Floor(2 * Places), errorBound, Of(flow, 4 - flow), Of(0, potential)));
    }
}
