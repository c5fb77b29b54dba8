using Penstock.Certificates;

namespace Penstock.Tests.Certificates;

public sealed class CheckerTests
{
    [Fact]
    public void RejectsTamperedOptima()
    {
        foreach (var (network, best) in Answers<OptimalFlow>())
        {
            Assert.False(Checker.CheckOptimal(network, best.Cost - 1, best.Flows, best.Potentials).IsAccepted);
            Assert.False(Checker.CheckOptimal(network, best.Cost, [.. best.Flows, 0], best.Potentials).IsAccepted);
            Assert.False(Checker.CheckOptimal(network, best.Cost, best.Flows, [.. best.Potentials.Skip(1)]).IsAccepted);
            Assert.False(Checker.CheckWithin(network, best.Cost - 1, best.Flows).IsAccepted);
            Assert.False(Checker.CheckAbove(network, best.Cost, best.Potentials).IsAccepted);
            for (int arc = 0; arc < network.ArcCount; arc++)
            {
                if (network.Tail(arc) != network.Head(arc))
                {
                    Assert.False(
                        Checker.CheckOptimal(
                            network,
                            best.Cost + network.Cost(arc),
                            Shifted(best.Flows, arc, 1),
                            best.Potentials).IsAccepted);
                }
            }
        }
    }

    [Fact]
    public void RejectsPotentialsThatBreakComplementarySlackness()
    {
        foreach (var (network, best) in Answers<OptimalFlow>())
        {
            for (int arc = 0; arc < network.ArcCount; arc++)
            {
                if (network.Tail(arc) == network.Head(arc) || best.Flows[arc] == network.Lower(arc))
                    continue;
                var raised = Shifted(best.Potentials, network.Tail(arc), Int128.One << 100);
                Assert.False(Checker.CheckOptimal(network, best.Cost, best.Flows, raised).IsAccepted);
            }
        }
    }

    [Fact]
    public void NoCutOrCycleIsAcceptedAgainstANetworkWithAnOptimum()
    {
        foreach (var (network, best) in Answers<OptimalFlow>().Take(200))
        {
            Assert.False(Checker.CheckImbalance(network, 0).IsAccepted);
            for (int members = 0; members < 1 << network.NodeCount; members++)
            {
                int[] cut = [.. Enumerable.Range(0, network.NodeCount).Where(node => (members >> node & 1) != 0)];
                Assert.False(
                    Checker.CheckCut(network, cut, 1).IsAccepted || Checker.CheckCut(network, cut, 0).IsAccepted);
            }

            for (int arc = 0; arc < network.ArcCount; arc++)
                Assert.False(Checker.CheckUnbounded(network, [arc], best.Flows).IsAccepted);
        }
    }

    [Fact]
    public void RejectsTamperedCuts()
    {
        foreach (var (network, none) in Answers<Infeasible>().Where(pair => pair.Answer.Imbalance.IsZero))
        {
            Assert.False(Checker.CheckCut(network, none.Cut, none.Shortfall + 1).IsAccepted);
            Assert.False(Checker.CheckCut(network, [.. none.Cut, none.Cut[0]], none.Shortfall).IsAccepted);
            Assert.False(Checker.CheckCut(network, [.. none.Cut, network.NodeCount], none.Shortfall).IsAccepted);
            Assert.False(Checker.CheckImbalance(network, 1).IsAccepted);
        }
    }

    [Fact]
    public void RejectsTamperedCycles()
    {
        foreach (var (network, endless) in Answers<Unbounded>())
        {
            var flows = endless.FeasibleFlows!;
            Assert.False(Checker.CheckUnbounded(network, [.. endless.Cycle.Skip(1)], flows).IsAccepted);
            Assert.False(Checker.CheckUnbounded(network, [.. endless.Cycle, -1], flows).IsAccepted);
            Assert.False(
                Checker.CheckUnbounded(network, endless.Cycle, Shifted(flows, 0, -(Int128.One << 100))).IsAccepted);
        }
    }

    [Fact]
    public void RejectsAMaximumFlowWhoseCutIsNotTight()
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(3);
        network.AddArcs([0, 1], [1, 2], [0, 0], [5, 3]);
        var most = Assert.IsType<MaximumFlow>(MaxFlow.Solve(network, 0, 2, cancellationToken: Solving.Token));
        var flows = Penstock.Collections.IntegerVector.From(most.Flows, 2);

        Assert.True(Checker.CheckMaxFlow(network, 0, 2, new MaximumFlow(3, flows, [0, 1])).IsAccepted);
        Assert.False(Checker.CheckMaxFlow(network, 0, 2, new MaximumFlow(3, flows, [0])).IsAccepted);
        Assert.False(Checker.CheckMaxFlow(network, 0, 2, new MaximumFlow(5, flows, [0])).IsAccepted);
        Assert.False(Checker.CheckMaxFlow(network, 0, 2, new MaximumFlow(3, flows, [1])).IsAccepted);
        Assert.False(Checker.CheckMaxFlow(network, 0, 2, new UnlimitedPath([0, 1])).IsAccepted);
    }

    private static Int128[] Shifted(IReadOnlyList<Int128> values, int index, Int128 change) =>
        [.. values.Select((value, at) => at == index ? value + change : value)];

    private static List<(FlowNetwork Network, T Answer)> Answers<T>()
        where T : FlowAnswer
    {
        List<(FlowNetwork, T)> found = [];
        for (int seed = 0; seed < 1500; seed++)
        {
            var network = new RandomNetworks(seed).Network();
            if (Solving.Certified(network) is T answer)
                found.Add((network, answer));
        }

        Assert.InRange(found.Count, 50, int.MaxValue);
        return found;
    }
}
