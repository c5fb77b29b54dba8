namespace Penstock.Tests;

public sealed class FlowPathsTests
{
    [Fact]
    public void RoutesAndCyclesAddUpToTheFlow()
    {
        HashSet<bool> kinds = [];
        for (int seed = 0; seed < 2000; seed++)
        {
            var network = new RandomNetworks(seed).Network();
            if (Solving.Certified(network) is not OptimalFlow best)
                continue;

            var total = new Int128[network.ArcCount];
            var paths = FlowPaths.Split(network, best).ToList();
            foreach (var path in paths)
            {
                Assert.True(
                    path.Amount > 0
                        && (path.IsCycle || (network.Supply(path.Nodes[0]) > 0 && network.Supply(path.Nodes[^1]) < 0)));
                Assert.Distinct(path.Nodes.Skip(1));
                kinds.Add(path.IsCycle);
                foreach (var (step, arc) in path.Arcs.Index())
                {
                    var ends = (path.Nodes[step], path.Nodes[step + 1]);
                    Assert.Equal(
                        best.Flows[arc] > 0
                            ? (network.Tail(arc), network.Head(arc))
                            : (network.Head(arc), network.Tail(arc)),
                        ends);
                    total[arc] += Int128.Sign(best.Flows[arc]) * path.Amount;
                }
            }

            Assert.Equal(best.Flows, total);
            Assert.InRange(paths.Count, 0, network.ArcCount + network.NodeCount);
        }

        Assert.Equal(2, kinds.Count);
    }
}
