using System.Numerics;

namespace Penstock.Tests.Model;

public sealed class FlowNetworkTests
{
    [Fact]
    public void ABulkAdditionWithOneBadArcAddsNone()
    {
        var network = new FlowNetwork();
        network.AddNodes([1, -1]);
        Assert.Throws<ArgumentOutOfRangeException>(() => network.AddArcs([0, 0], [1, 2], [1, 1]));
        Assert.Throws<ArgumentException>(() => network.AddArcs([0, 0], [1, 1], [1, 1], [5, 2], [0, 3]));
        Assert.Throws<ArgumentException>(() => network.AddArcs([0, 0], [1], [1, 1]));
        Assert.Equal(0, network.ArcCount);
    }

    [Fact]
    public void LowerBoundsSurviveGrowth()
    {
        var network = new FlowNetwork();
        network.AddNode();
        for (int arc = 0; arc < 100; arc++)
            network.AddArc(0, 0, lower: arc % 7 == 6 ? arc : 0);
        Assert.All(Enumerable.Range(0, 100), arc => Assert.Equal(arc % 7 == 6 ? arc : 0, network.Lower(arc)));
    }

    [Fact]
    public void AFlowBeyond64BitsIsExactOrRefused()
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(2);
        network.AddArcs([0, 0, 0], [1, 1, 1], [-2, -2, -2], [long.MaxValue, long.MaxValue, long.MaxValue]);
        int back = network.AddArc(1, 0, cost: 1);

        var best = Assert.IsType<OptimalFlow>(Solving.Certified(network));
        Assert.Equal(3 * (Int128)long.MaxValue, best.Flows[back]);
        Assert.Equal(-3 * (BigInteger)long.MaxValue, best.Cost);
        Assert.Throws<OverflowException>(() => best.Flow(back));
    }

    [Fact]
    public void AProofBeyond128BitsSaysWhatToScale()
    {
        var network = Repository.Read(Repository.Case("bottleneck.min")).Network;
        var options = new SolveOptions { Threshold = BigInteger.Pow(10, 59) };
        var refusal = Assert.Throws<OverflowException>(() => MinCostFlow.Solve(network, options, Solving.Token));
        Assert.Contains("Scale down the costs and the threshold", refusal.Message, StringComparison.Ordinal);
    }
}
