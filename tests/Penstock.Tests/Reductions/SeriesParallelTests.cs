using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Formats.Problems;
using Penstock.Pipeline;
using Penstock.Reductions;
using Penstock.Reductions.SeriesParallel;

namespace Penstock.Tests.Reductions;

public sealed class SeriesParallelTests
{
    private static readonly Engine[] Engines = [Engine.Simplex, Engine.PrimalDual, Engine.CostScaling];

    [Fact]
    public void ReducingASmallNetworkChangesNoAnswer()
    {
        var seen = new HashSet<(string, bool)>();
        for (int seed = 0; seed < 6000; seed++)
        {
            var network = new RandomNetworks(seed).Network(mostNodes: 7, mostArcs: seed % 2 == 0 ? 8 : 18);
            var answer = Reduced(network, seed, out bool hadCore);
            Assert.Equal(ReferenceSolver.Solve(network), Solving.Claim(answer));
            seen.Add((Vocabulary.StatusOf(answer), hadCore));
        }

        // Optimal, infeasible and unbounded, each with a core and without.
        Assert.Equal(6, seen.Count);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void NestedSeriesAndParallelEdgesLeaveOnlyTheirSkeleton(int skeleton)
    {
        var statuses = new HashSet<string>();
        for (int seed = 0; seed < 500; seed++)
        {
            var network = Nested(skeleton, seed);
            var answer = Reduced(network, seed, out bool hadCore);
            Assert.Equal(Solving.Claim(MinCostFlow.Solve(network, null, Solving.Token)), Solving.Claim(answer));
            if (answer is OptimalFlow)
                Assert.Equal(skeleton == 4, hadCore);
            statuses.Add(Vocabulary.StatusOf(answer));
        }

        Assert.Equal(3, statuses.Count);
    }

    [Theory]
    [InlineData("ring")]
    [InlineData("lot-sizing")]
    public void LongChainsNeedNoSearchInAnyOrder(string shape)
    {
        var plain = Shape.Named(shape)!.Generate(5000, 1);
        foreach (var network in (FlowNetwork[])[plain, Shuffling.Shuffled(new Problem(plain), 1).Network])
        {
            var statistics = Assert.IsType<OptimalFlow>(Solving.Certified(network)).Statistics;
            Assert.Equal((Engine.SeriesParallel, 0, 0), (statistics.Engine, statistics.Pivots, statistics.Phases));
        }
    }

    [Fact]
    public void ABatteryBuysAtEachLowAndSellsAtEachHigh()
    {
        const int Days = 2000, Market = 0;
        var network = new FlowNetwork();
        network.AddNode();
        for (int hour = 0; hour < 2 * Days; hour++)
        {
            int node = network.AddNode(), price = hour % 2 == 0 ? 10 : 30;
            network.AddArc(Market, node, price + 1);
            network.AddArc(node, Market, -price);
            if (hour > 0)
                network.AddArc(node - 1, node, cost: 2, capacity: 5);
        }

        var best = Assert.IsType<OptimalFlow>(Solving.Certified(network));
        Assert.Equal((-Days * 5 * (30 - 11 - 2), Engine.SeriesParallel), ((int)best.Cost, best.Statistics.Engine));
    }

    [Fact]
    public void ABundleReachesTheEngineInOrderOfCostWithEqualCostsMerged()
    {
        var network = Complete(4, cost: 7);
        network.AddArcs([0, 2, 0, 0], [1, 3, 1, 1], [9, 8, 3, 7], [1, 1, 2, 4]);
        Run(network, core =>
        {
            Assert.Equal(9, core.ArcCount);
            int[] bundle = [.. Enumerable.Range(0, 9).Where(arc => (core.Tails[arc], core.Heads[arc]) == (0, 1))];
            Assert.Equal(bundle[0] + 2, bundle[^1]);
            Assert.Equal(
                [(3, 2), (7, 14), (9, 1)], bundle.Select(arc => ((int)core.Cost(arc), (int)core.Capacity(arc))));
            return new Outcome.Interrupted(StopReason.TimeLimit, null, null);
        });
    }

    [Fact]
    public void TheBoundsOfAStoppedEngineGainWhatWasSettled()
    {
        int stopped = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var network = Nested(skeleton: 4, seed);
            if (MinCostFlow.Solve(network, null, Solving.Token) is not OptimalFlow best)
                continue;
            var answer = Assert.IsType<Stopped>(Run(network, core =>
            {
                var cost = Assert.IsType<OptimalFlow>(Solving.Certified(core.Network)).Cost;
                return new Outcome.Interrupted(StopReason.TimeLimit, cost - 3, cost + 4);
            }));
            Assert.Equal((best.Cost - 3, best.Cost + 4), (answer.LowerBound, answer.UpperBound));
            stopped++;
        }

        Assert.InRange(stopped, 50, 200);
    }

    [Fact]
    public void ACoreWhoseCostsAreTooLargeForTheEnginesIsNotUsed()
    {
        var network = Complete(16, cost: 1);
        var cost = (Int128.One << WideNumbers.PathCostBits) / 65;
        for (int tail = 0; network.NodeCount < 64; tail = network.NodeCount - 1)
            network.AddExact(tail, network.AddNode(), cost, capacity: 1, lower: 0);
        network.AddArc(63, 1);
        Run(network, given =>
        {
            Assert.Same(network, given.Network);
            return new Outcome.Interrupted(StopReason.TimeLimit, null, null);
        });
    }

    [Fact]
    public void NetworksWithLittleToRemoveAreLeftAlone()
    {
        var monitor = Solving.Monitor();
        foreach (var family in Family.All)
            Assert.Null(SeriesParallelReduction.IfItPays(new NormalForm(family.Generate(1000, seed: 1)), monitor));
    }

    [Fact]
    public void AReductionCanBeStoppedButNotChosen()
    {
        var ring = LongNetworks.Ring(5000, seed: 1);
        using var source = new CancellationTokenSource();
        var reduction = SeriesParallelReduction.Forced(
            new NormalForm(ring), Solving.Monitor(new SolveOptions(), source.Token));
        source.Cancel();
        Assert.Throws<SolveStoppedException>(() => reduction.Complete(_ => new Outcome.Unbalanced()));

        var late = MinCostFlow.Solve(ring, new SolveOptions { TimeLimit = TimeSpan.Zero }, Solving.Token);
        Assert.Equal(StopReason.TimeLimit, Assert.IsType<Stopped>(late).Reason);
        Assert.Throws<ArgumentException>(
            () => MinCostFlow.Solve(ring, new SolveOptions { Engine = Engine.SeriesParallel }, Solving.Token));
    }

    private static FlowAnswer Reduced(FlowNetwork network, int seed, out bool hadCore)
    {
        var options = new SolveOptions { Engine = Engines[seed % Engines.Length] };
        bool ranEngine = false;
        var answer = Run(network, core =>
        {
            ranEngine = true;
            Assert.InRange(core.ArcCount, 0, network.ArcCount);
            return EngineFamilies.Run(core, options, Solving.Monitor(options));
        });
        hadCore = ranEngine;
        return Solving.Accepted(network, answer, $"seed {seed}");
    }

    private static FlowAnswer Run(FlowNetwork network, Func<NormalForm, Outcome> engine)
    {
        var problem = new NormalForm(network);
        var monitor = Solving.Monitor();
        var outcome = problem.Imbalance == 0
            ? SeriesParallelReduction.Forced(problem, monitor).Complete(engine)
            : new Outcome.Unbalanced();
        return AnswerMapping.ToAnswer(problem, outcome, null);
    }

    private static FlowNetwork Complete(int nodes, long cost)
    {
        var network = new FlowNetwork();
        for (int head = network.AddNode(); head < nodes - 1;)
        {
            head = network.AddNode();
            for (int tail = 0; tail < head; tail++)
                network.AddArc(tail, head, cost, capacity: 10);
        }

        return network;
    }

    /// <summary>A complete graph whose edges are subdivided, doubled and given leaves, again and again.</summary>
    private static FlowNetwork Nested(int skeleton, int seed)
    {
        var random = new SeededRandom(seed);
        var frame = Complete(skeleton, cost: 0);
        var edges = frame.Tails.ToArray().Zip(frame.Heads.ToArray()).ToList();
        int nodes = skeleton;
        for (int changes = random.Below(60); changes > 0; changes--)
        {
            int chosen = random.Below(edges.Count), change = random.Below(9);
            var (one, other) = edges[chosen];
            if (change < 3)
                edges[chosen] = (one, nodes);
            edges.Add(change < 4 ? (nodes++, other) : (one, other));
        }

        return new RandomNetworks(seed).Network(
            nodes, edges.Select(edge => random.Below(2) == 0 ? edge : (edge.Second, edge.First)));
    }
}
