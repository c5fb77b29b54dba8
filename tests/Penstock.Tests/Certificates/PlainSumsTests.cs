using Penstock.Certificates;
using Penstock.Collections;

namespace Penstock.Tests.Certificates;

/// <summary>An array of 128-bit numbers takes the general path, and so is the reference for the quick one.</summary>
[Trait("Category", "Vectors")]
public sealed class PlainSumsTests
{
    [Fact]
    public void TrueAndDamagedProofsGetTheGeneralCheckersVerdict()
    {
        int accepted = 0, rejected = 0;
        for (int seed = 0; seed < 2500; seed++)
        {
            var random = new RandomNetworks(seed);
            var network = random.Network(mostArcs: 40);
            var answer = MinCostFlow.Solve(network, null, TestContext.Current.CancellationToken);
            if (answer is not OptimalFlow best || network.ArcCount == 0)
                continue;

            Int128[] flows = [.. best.Flows], potentials = [.. best.Potentials];
            var damaged = seed % 3 == 0 ? flows : potentials;
            damaged[random.Below(damaged.Length)] += seed % 2 * (random.Amount() - random.Amount());
            var expected = Checker.CheckOptimal(network, best.Cost, flows, potentials);
            var actual = Checker.CheckOptimal(network, best.Cost, Packed(flows), Packed(potentials));
            Assert.Equal((expected.IsAccepted, expected.Reason), (actual.IsAccepted, actual.Reason));
            (accepted, rejected) = expected.IsAccepted ? (accepted + 1, rejected) : (accepted, rejected + 1);
        }

        Assert.InRange(Math.Min(accepted, rejected), 200, 2000);
    }

    [Fact]
    public void ACutsOutflowIsItsCapacitiesLessItsLowerBounds()
    {
        for (int seed = 0; seed < 500; seed++)
        {
            var random = new RandomNetworks(seed);
            var network = random.Network();
            int[] cut = [.. Enumerable.Range(0, network.NodeCount).Where(_ => random.Below(2) == 0)];
            Int128? expected = 0;
            for (int arc = 0; arc < network.ArcCount; arc++)
            {
                if (cut.Contains(network.Tail(arc)) != cut.Contains(network.Head(arc)))
                    expected += cut.Contains(network.Tail(arc)) ? network.ExactCapacity(arc) : -network.ExactLower(arc);
            }

            Assert.Equal(expected, new CutBoundary(network, cut).MostOutflow());
        }
    }

    [Fact]
    public void OutflowsThatWrapToZeroDoNotBalance()
    {
        var network = new FlowNetwork();
        network.AddNodes([0, 0]);
        network.AddArcs([0, 0, 0, 0], [1, 1, 1, 1], [0, 0, 0, 0]);
        var verdict = Checker.CheckWithin(network, 0, Packed([.. Enumerable.Repeat<Int128>(1L << 62, 4)]));
        Assert.Contains("net outflow of 18446744073709551616", verdict.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void AReducedCostThatWouldWrapStillGains()
    {
        var network = new FlowNetwork();
        network.AddNodes([0, 0]);
        network.AddArc(0, 1, cost: -2);
        var verdict = Checker.CheckOptimal(network, 0, Packed([0]), Packed([-(1L << 62), 1L << 62]));
        Assert.Contains("negative reduced cost", verdict.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ALongPathIsCheckedToItsLastArcOnAnyThreads(int threads)
    {
        const int Arcs = 60_001;
        var network = new FlowNetwork();
        network.AddEmptyNodes(Arcs + 1);
        for (int arc = 0; arc < Arcs; arc++)
            network.AddArc(arc, arc + 1, capacity: arc == 0 ? 5 : 7);
        var question = new Question(network, (0, Arcs)) { Threads = threads };
        string? Fault(int arc, int flow, int[] cut)
        {
            int[] flows = [.. Enumerable.Repeat(5, Arcs)];
            flows[arc] = flow;
            return Claims.Fault(question, new MaximumFlow(5, new WidenedList<int>(flows), new NodeSet(cut)));
        }

        Assert.Null(Fault(0, 5, [0]));
        Assert.Equal("the cut's capacity is 7, not 5", Fault(0, 5, [0, 1]));
        Assert.Equal("arc 60000 carries 8, above its capacity 7", Fault(Arcs - 1, 8, [0, 1]));
        Assert.Equal("arc 1024 carries -1, below its lower bound 0", Fault(1024, -1, [0]));
        Assert.Equal("node 1023 has a net outflow of 1 instead of 0", Fault(1023, 6, [0]));
    }

    private static IntegerVector Packed(Int128[] values) => IntegerVector.From(values, values.Length);
}
