using Penstock.Certificates;
using Penstock.Classical.MinCost;
using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Reductions;

namespace Penstock.Tests.Classical;

public sealed class EngineChoiceTests
{
    public static TheoryData<string> Classical => [.. Solving.Names.Where(name => !Solving.IsInteriorPoint(name))];

    [Theory]
    [InlineData("sparse", Engine.Simplex)]
    [InlineData("dense", Engine.Simplex)]
    [InlineData("transport", Engine.Simplex)]
    [InlineData("torus", Engine.CostScaling)]
    [InlineData("grid", Engine.PrimalDual)]
    [InlineData("assignment", Engine.PrimalDual)]
    [InlineData("tracking", Engine.PrimalDual)]
    public void TheChoiceFollowsStructureAndNotSeedSizeOrOrder(string family, Engine expected)
    {
        foreach (var (nodes, seed) in ((int, int)[])[(2500, 1), (3001, 2), (9000, 3)])
        {
            var network = Family.Named(family).Generate(family == "transport" ? nodes / 10 : 2 * nodes, seed);
            var shuffled = new FlowNetwork();
            shuffled.AddNodes(network.Supplies);
            foreach (int arc in new SeededRandom(seed).Permutation(network.ArcCount))
                shuffled.AddArc(network.Tail(arc), network.Head(arc), network.Cost(arc), network.Capacity(arc));
            Assert.All(
                [network, shuffled], each => Assert.Equal(expected, EngineChoice.For(new NormalForm(each))));
        }
    }

    [Theory]
    [InlineData(true, Engine.Simplex)]
    [InlineData(false, Engine.CostScaling)]
    public void ALargeSupplySuitsTheSimplexIfItHasArcsOfItsOwnToFill(bool isHub, Engine expected)
    {
        const int Nodes = 3000;
        var network = new FlowNetwork();
        network.AddNodes([Nodes, .. Enumerable.Repeat(0L, Nodes), -Nodes]);
        for (int node = 1; node <= Nodes; node++)
        {
            network.AddArc(isHub ? 0 : node / 2, node, cost: 1, capacity: 2);
            network.AddArc(node, Nodes + 1, cost: 1, capacity: 2);
        }

        Assert.Equal(expected, EngineChoice.For(new NormalForm(network)));
    }

    [Fact]
    public void ARoundOfScalingSavesMostPivotsOnARandomNetwork()
    {
        var network = Family.Named("sparse").Generate(4000, seed: 1);
        Assert.Equal(Engine.CostScaling, EngineChoice.Leader(Engine.Simplex, new NormalForm(network), bundles: null));
        var relayed = Solving.Certified(network).Statistics;
        Assert.Equal(Engine.Simplex, relayed.Engine);
        Assert.InRange(relayed.Pivots, 1, 2000);
        Assert.InRange(Solving.Certified(network, Solving.Options("simplex")).Statistics.Pivots, 8000, 999_999);
    }

    [Fact]
    public void AStalledEngineHandsOverAndTheAnswerNamesItsSuccessor()
    {
        // Each unit must cross the middle at a different cost, so each phase serves only one.
        const int Pairs = 700;
        var network = new FlowNetwork();
        network.AddNodes([0, 0]);
        for (int pair = 0; pair < Pairs; pair++)
        {
            network.AddArc(network.AddNode(1), 0, cost: pair);
            network.AddArc(1, network.AddNode(-1), cost: pair);
            network.AddArc(0, 1, cost: pair, capacity: 1);
        }

        Assert.Equal(Engine.PrimalDual, EngineChoice.For(new NormalForm(network)));
        Assert.Equal(Engine.Simplex, Solving.Certified(network).Statistics.Engine);
    }

    [Fact]
    public void TwoThreadsGiveTheSameOptimum()
    {
        foreach (var family in Family.All)
        {
            var network = family.Generate(family.Name is "dense" or "transport" ? 1800 : 6000, seed: 2);
            Assert.Equal(
                Solving.Claim(Solving.Certified(network)),
                Solving.Claim(Solving.Certified(network, new SolveOptions { Threads = 2 })));
            Assert.IsType<Stopped>(
                MinCostFlow.Solve(network, new SolveOptions { Threads = 2 }, new CancellationToken(true)));
        }
    }

    [Theory]
    [MemberData(nameof(Classical))]
    public void LongPathsAndWideStarsNeedNoDeepStack(string engine)
    {
        const int Count = 30_000;
        FlowNetwork path = new(), star = new();
        path.AddNode(7);
        star.AddNode(Count);
        for (int node = 1; node <= Count; node++)
        {
            path.AddArc(node - 1, path.AddNode(node == Count ? -7 : 0), cost: 1 + (node % 5), capacity: 9);
            star.AddArc(0, star.AddNode(-1), cost: 2, capacity: 3);
        }

        Assert.Equal(7 * 3 * Count, ((OptimalFlow)Solving.Certified(path, Solving.Options(engine))).Cost);
        if (engine != "repair")
            Assert.Equal(2 * Count, ((OptimalFlow)Solving.Certified(star, Solving.Options(engine))).Cost);
    }

    [Fact]
    public void AChainOfNegativeUnlimitedArcsIsRelaxedInOnePass()
    {
        const int Count = 50_000;
        var network = new FlowNetwork();
        network.AddEmptyNodes(Count);
        for (int node = 2; node < Count; node++)
            network.AddArcs([node, node], [node - 1, node - 2], [-1, -1]);

        int beats = 0;
        Assert.Null(UnlimitedArcs.RelaxOrFindCycle(new NormalForm(network), new IntegerVector(Count), () => beats++));
        Assert.InRange(beats, 1, 100);
    }

    [Fact]
    public void PushRelabelCertifiesTheMaxFlowFamilies()
    {
        foreach (var family in Family.ForMaxFlow)
        {
            foreach (int nodes in (int[])[4, 9, 100, 5000])
            {
                var network = family.Generate(nodes, seed: nodes);
                var options = new SolveOptions { Engine = Engine.PushRelabel };
                var most = Assert.IsType<MaximumFlow>(MaxFlow.Solve(network, 0, nodes - 1, options, Solving.Token));
                Assert.True(Checker.CheckMaxFlow(network, 0, nodes - 1, most).IsAccepted);
                Assert.Equal(Engine.PushRelabel, most.Statistics.Engine);
            }
        }
    }
}
