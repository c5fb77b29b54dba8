using Penstock.Classical.MinCost.CostScaling;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Reductions;

namespace Penstock.Tests.Classical;

public sealed class CostScalingTests
{
    [Theory]
    [InlineData(4, false)]
    [InlineData(4, true)]
    [InlineData(50, false)]
    [Trait("Category", "Vectors")]
    public void PricesThatLeaveTheirNarrowRangeAreRenewed(int mostFall, bool isBundled)
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var network = new RandomNetworks(seed).Network(mostNodes: 30, mostArcs: 150);
            var answer = Solving.ByEngine(
                network,
                (problem, monitor) =>
                    new CostScalingEngine(problem, monitor, isBundled ? new Bundles(problem, monitor) : null)
                    {
                        MostFall = mostFall,
                    }.Solve(),
                $"seed {seed}");
            if (answer is not null)
                Assert.Equal(Solving.Claim(Solving.Certified(network)), Solving.Claim(answer));
        }
    }

    [Fact]
    public void AStrandedExcessAtTheFrontOfManyIsFound()
    {
        var network = new FlowNetwork();
        network.AddNodes([1, 0, -1]);
        network.AddArc(0, 1, cost: 1, capacity: 5);
        for (int pair = 0; pair < 20; pair++)
            network.AddArc(network.AddNode(1), network.AddNode(-1), cost: 1, capacity: 1);
        Assert.Equal("infeasible", Solving.Claim(Solving.Certified(network, Solving.Options("cost scaling"))).Status);
    }

    [Fact]
    public void AFewProhibitiveCostsThatAreNotNeededAddNoRounds()
    {
        const int Nodes = 400;
        var (network, random) = (new FlowNetwork(), new SeededRandom(1));
        network.AddNodes([5, .. new long[Nodes - 2], -5]);
        for (int node = 1; node < Nodes; node++)
        {
            network.AddArc(node - 1, node, cost: 1 + random.Below(9), capacity: 5);
            network.AddArc(random.Below(Nodes), random.Below(Nodes), cost: 1 + random.Below(9), capacity: 2);
        }

        network.AddArc(0, Nodes - 1, cost: 1_000_000_000_000, capacity: 5);
        Assert.InRange(Solving.Certified(network, Solving.Options("cost scaling")).Statistics.Phases, 1, 3);
    }

    [Fact]
    public void ASolveThatIsStoppedHasALowerBound()
    {
        var network = Family.Named("sparse").Generate(2000, seed: 1);
        using var stop = new CancellationTokenSource();
        var engine = new CostScalingEngine(new NormalForm(network), Solving.Monitor(null, stop.Token));
        while (engine.Monitor.Statistics.Phases < 3)
            Assert.Null(engine.TakeTurn());
        stop.Cancel();

        var (_, lowerBound, _) = Assert.IsType<Outcome.Interrupted>(engine.TakeTurn());
        var optimum = Assert.IsType<OptimalFlow>(Solving.Certified(network, Solving.Options("simplex"))).Cost;
        Assert.InRange(Assert.NotNull(lowerBound), optimum / 2, optimum);
    }

    [Fact]
    public void TheQueueGivesEveryEntryOnceInOrderOfKey()
    {
        var (queue, random) = (new BatchQueue(), new SeededRandom(2));
        var batch = new int[BatchQueue.BatchLength];
        foreach (int longestStep in (int[])[1, 3, 200, 100_000])
        {
            queue.Clear();
            List<int> keys = [0], taken = [];
            queue.Add(0, 0);
            while (queue.Take(batch, out int key) is > 0 and int count)
            {
                Assert.All(batch[..count], entry => Assert.Equal(keys[entry], key));
                taken.AddRange(batch[..count]);
                for (int more = 0; more < 70 && keys.Count < 5000; more++)
                {
                    keys.Add(key + random.Below(longestStep));
                    queue.Add(keys.Count - 1, keys[^1]);
                }
            }

            Assert.Equal(Enumerable.Range(0, 5000), taken.Order());
            Assert.Equal(keys.Order(), taken.Select(entry => keys[entry]));
        }
    }
}
