using Penstock.Certificates;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Collections;
using Penstock.Formats.Generators;

namespace Penstock.Tests.Classical;

public sealed class MaxFlowEngineTests
{
    private static readonly Engine[] Engines = [Engine.Auto, Engine.Ibfs, Engine.Pseudoflow, Engine.PushRelabel];

    private static SolveMonitor Monitor => new(new SolveOptions(), Engine.Auto, Solving.Token);

    [Fact]
    public void EveryEngineGivesTheReferenceValueAndBothExtremeCuts()
    {
        for (int seed = 0; seed < 500; seed++)
        {
            var network = CutProblem.Random(seed, mostNodes: seed % 7 == 0 ? 40 : 10);
            var expected = CutProblem.Solve(
                network.NodeCount,
                0,
                1,
                Enumerable.Range(0, network.ArcCount)
                    .Select(arc => (network.Tail(arc), network.Head(arc), network.Capacity(arc))));
            foreach (var engine in (Engine[])[.. Engines, Engine.Simplex])
            {
                var side = (SourceSide)(seed % 2);
                var options = new SolveOptions { Engine = engine, SourceSide = side };
                var full = Certified(network, 1, options);
                var alone = MaxFlow.Solve(
                    network, 0, 1, options with { CutOnly = true, SourceSide = 1 - side }, Solving.Token);
                if (expected is not var (value, smallest, largest))
                {
                    Assert.True(full is UnlimitedPath && alone is UnlimitedPath, $"seed {seed}, {engine}");
                    continue;
                }

                var (most, least) = (Assert.IsType<MaximumFlow>(full), Assert.IsType<MinimumCut>(alone));
                Assert.Equal((seed, engine, value, value), (seed, engine, most.Value, least.Value));
                Assert.Equal(side == SourceSide.Smallest ? smallest : largest, most.Cut);
                Assert.Equal(side == SourceSide.Smallest ? largest : smallest, least.Cut);
                Assert.Equal(most.Cut, Enumerable.Range(-1, network.NodeCount + 2).Where(most.IsOnSourceSide));
            }
        }
    }

    [Fact]
    public void TheEnginesAgreeOnTheCutsOfEveryFamily()
    {
        foreach (var family in Family.ForMaxFlow)
        {
            foreach (int nodes in (int[])[4, 5, 9, 10, 100, 3000])
            {
                var network = family.Generate(nodes, seed: nodes);
                var answers = Array.ConvertAll(
                    Engines, engine => (MaximumFlow)Certified(network, nodes - 1, new() { Engine = engine }));
                Assert.All(answers, answer => Assert.True(answer.Cut.SequenceEqual(answers[0].Cut)));
                Assert.Equal(Engines[1..], answers[1..].Select(answer => answer.Statistics.Engine));
            }
        }
    }

    [Theory]
    [InlineData("segmentation", Engine.Ibfs)]
    [InlineData("rmf", Engine.Pseudoflow)]
    public void AutoChoosesByHowManyNodesTouchATerminal(string family, Engine expected) =>
        Assert.Equal(expected, Certified(Family.Named(family).Generate(2000, 1), 1999).Statistics.Engine);

    [Fact]
    public void AutoTakesAGridOfTwoWayEdgesForAPictureHoweverFewItsSeeds()
    {
        const int Side = 30, Pixels = Side * Side;
        var network = new FlowNetwork();
        network.AddEmptyNodes(Pixels);
        for (int pixel = 0; pixel < Pixels - Side; pixel++)
        {
            foreach (int neighbour in (int[])[pixel + 1, pixel + Side])
            {
                network.AddArc(pixel, neighbour, capacity: 5);
                network.AddArc(neighbour, pixel, capacity: 5);
            }
        }

        Assert.Equal(Engine.Ibfs, Certified(network, Pixels / 2).Statistics.Engine);
    }

    [Fact]
    public void AutoRecoversFromABadChoice()
    {
        // Arcs from the source to nodes that lead nowhere make the network look like a picture.
        var network = Family.Named("ak").Generate(4002, seed: 1);
        for (int decoy = 0; decoy < 200; decoy++)
            network.AddArc(0, network.AddNode(), capacity: 1);
        var most = Assert.IsType<MaximumFlow>(Certified(network, 4001));
        Assert.Equal((Engine.Pseudoflow, 2001), (most.Statistics.Engine, (int)most.Value));
    }

    [Fact]
    public void OppositeArcsShareAnEdgeInAnyOrder()
    {
        const int Nodes = 3000;
        var given = Family.Named("segmentation").Generate(Nodes, seed: 1);
        var network = new FlowNetwork();
        network.AddEmptyNodes(Nodes);
        foreach (int arc in new SeededRandom(1).Permutation(given.ArcCount))
            network.AddArc(given.Tail(arc), given.Head(arc), capacity: given.Capacity(arc));

        // Each pixel has one arc at a terminal, and each other arc should take one slot and not two.
        Assert.Equal(given.ArcCount - (Nodes - 2), new ArcSurvey(network, 0, Nodes - 1, Monitor).Degrees.Sum());
        Assert.Equal(Certified(given, Nodes - 1).ValueAndCut?.Value, Certified(network, Nodes - 1).ValueAndCut?.Value);
    }

    [Fact]
    public void AMeshInNoOrderIsRenumberedAndItsFlowMappedBack()
    {
        const int Nodes = 33_000;
        var given = Family.Named("segmentation").Generate(Nodes, seed: 1);
        var random = new SeededRandom(1);
        int[] nodeOf = [0, .. random.Permutation(Nodes - 1).Select(node => node + 1)];
        var network = new FlowNetwork();
        network.AddEmptyNodes(Nodes);
        foreach (int arc in random.Permutation(given.ArcCount))
            network.AddArc(nodeOf[given.Tail(arc)], nodeOf[given.Head(arc)], capacity: given.Capacity(arc));

        var folded = new FoldedNetwork<int>(new ArcSurvey(network, 0, nodeOf[^1], Monitor), 1000, false, Monitor);
        int near = Enumerable.Range(1, 1000)
            .Count(pixel => Math.Abs(folded.PlaceOf(nodeOf[pixel]) - folded.PlaceOf(nodeOf[pixel + 1])) < 100);
        Assert.InRange(near, 700, 1000);
        Certified(network, nodeOf[^1]);
    }

    [Fact]
    public void AHubMayHaveMoreSlotsThanALinkCanCount()
    {
        // Heads take 17 bits of a link, which leaves 14 for the offset.
        const int Spokes = 20_000;
        var network = new FlowNetwork();
        network.AddEmptyNodes(70_000);
        network.AddArc(0, 2, capacity: 2 * Spokes);
        for (int spoke = 3; spoke < 3 + Spokes; spoke++)
        {
            network.AddArc(2, spoke, capacity: 2);
            network.AddArc(spoke, 1, capacity: 1);
        }

        Assert.Equal(Spokes, Certified(network, 1).ValueAndCut?.Value);
    }

    [Fact]
    public void AStoppedSolveBoundsTheValueByWhatLeavesTheSource()
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(3);
        network.AddArc(0, 2, capacity: 7);
        network.AddArc(2, 1, capacity: 4);
        Assert.All(Engines, engine =>
        {
            var options = new SolveOptions { Engine = engine, TimeLimit = TimeSpan.Zero };
            var late = Assert.IsType<Stopped>(MaxFlow.Solve(network, 0, 1, options, Solving.Token));
            Assert.Equal((StopReason.TimeLimit, 0, 7), (late.Reason, (int?)late.LowerBound, (int?)late.UpperBound));
        });
    }

    [Fact]
    public void TheCheckerDoesNotTakeACutAloneForAProof()
    {
        var network = Family.Named("levels").Generate(50, seed: 1);
        var cut = MaxFlow.Solve(network, 0, 49, new() { CutOnly = true }, Solving.Token);
        Assert.Contains("only a flow", Checker.CheckMaxFlow(network, 0, 49, cut).Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void ChoicesForMaxFlowAreRefusedElsewhere()
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(2);
        SolveOptions[] choices = [new() { CutOnly = true }, new() { Engine = Engine.Ibfs }];
        Assert.All(choices, options =>
            Assert.Throws<ArgumentException>(() => MaxFlow.SolveCheapest(network, 0, 1, options, Solving.Token)));
        Assert.All([.. choices, new() { SourceSide = SourceSide.Smallest }], options =>
        {
            Assert.Throws<ArgumentException>(() => MinCostFlow.Solve(network, options, Solving.Token));
            Assert.Throws<ArgumentException>(() => new LiveNetwork(network, options, Solving.Token));
        });
    }

    private static FlowAnswer Certified(FlowNetwork network, int sink, SolveOptions? options = null)
    {
        var answer = MaxFlow.Solve(network, 0, sink, options, Solving.Token);
        var verdict = Checker.CheckMaxFlow(network, 0, sink, answer);
        Assert.True(verdict.IsAccepted, $"{network}, {options?.Engine}: {verdict}");
        return answer;
    }
}
