using System.Numerics;
using Penstock.Formats.Generators;

namespace Penstock.Tests.Paper;

public sealed class IncrementalThresholdTests
{
    public static TheoryData<CycleOracle> Oracles => [CycleOracle.Tree, CycleOracle.Hierarchy, CycleOracle.Dynamic];

    [Theory]
    [MemberData(nameof(Oracles))]
    public void MatchesAColdSolveAfterEveryArc(CycleOracle oracle)
    {
        int flips = 0;
        for (int seed = 0; seed < 500; seed++)
        {
            var random = new RandomNetworks(seed);
            var whole = random.Network(mostNodes: 7, mostArcs: 25);
            var threshold = (ReferenceSolver.Solve(whole).Cost ?? 0) + random.Below(5) - 1;
            var network = new FlowNetwork();
            network.AddNodes(whole.Supplies);
            var follower = new IncrementalThreshold(network, threshold, OptionsFor(oracle));

            bool wasWithin = Follow(follower, network, threshold, seed);
            for (int arc = 0; arc < whole.ArcCount + 4; arc++)
            {
                if (arc >= whole.ArcCount && random.Below(2) == 0)
                    network.AddNode(random.Below(8) == 0 ? random.Below(3) - 1 : 0);
                var (tail, head, cost, capacity, lower) = arc < whole.ArcCount
                    ? (whole.Tail(arc), whole.Head(arc), whole.Cost(arc), whole.Capacity(arc), whole.Lower(arc))
                    : random.Arc(network.NodeCount);
                network.AddArc(tail, head, cost, capacity, lower);

                bool isWithin = Follow(follower, network, threshold, seed);
                flips += isWithin == wasWithin ? 0 : 1;
                wasWithin = isWithin;
            }
        }

        Assert.InRange(flips, 200, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Oracles))]
    public void OneRunContinuesAcrossInsertions(CycleOracle oracle)
    {
        var whole = Family.Named("sparse").Generate(oracle == CycleOracle.Dynamic ? 30 : 100, seed: 5);
        var cold = Assert.IsType<OptimalFlow>(Solving.Certified(whole, OptionsFor(oracle)));
        var threshold = cold.Cost + (cold.Cost / 100);
        var network = new FlowNetwork();
        network.AddNodes(whole.Supplies);
        var follower = new IncrementalThreshold(network, threshold, OptionsFor(oracle));

        long steps = 0;
        for (int arc = 0; arc < whole.ArcCount; arc++)
        {
            network.AddArc(whole.Tail(arc), whole.Head(arc), whole.Cost(arc), whole.Capacity(arc));
            var expected = MinCostFlow.Solve(network, new SolveOptions { Threshold = threshold }, Solving.Token);
            Assert.Equal(
                expected is WithinThreshold ? ThresholdStatus.Within : ThresholdStatus.Above,
                follower.Update(Solving.Token));
            steps += follower.Statistics.CycleSteps;
        }

        Assert.IsType<WithinThreshold>(Solving.Accepted(network, follower.GetAnswer()));
        Assert.InRange(steps, 1, 10 * cold.Statistics.CycleSteps);
    }

    [Theory]
    [MemberData(nameof(Oracles))]
    public void ACancelledUpdateIsResumed(CycleOracle oracle)
    {
        var network = Family.Named("sparse").Generate(40, seed: 5);
        var optimum = Assert.IsType<OptimalFlow>(Solving.Certified(network)).Cost;
        var follower = new IncrementalThreshold(network, optimum, OptionsFor(oracle));
        Assert.Throws<InvalidOperationException>(follower.GetAnswer);

        Assert.Equal(ThresholdStatus.Stopped, follower.Update(new CancellationToken(true)));
        Assert.IsType<Stopped>(follower.GetAnswer());
        network.AddArc(0, 1, cost: 1_000_000, capacity: 1);
        Assert.Throws<InvalidOperationException>(follower.GetAnswer);
        Assert.Equal(ThresholdStatus.Within, follower.Update(Solving.Token));
    }

    [Theory]
    [MemberData(nameof(Oracles))]
    public void AnUpdateIsResumedAfterAProgressHandlerHasThrown(CycleOracle oracle)
    {
        var network = Family.Named("sparse").Generate(40, seed: 5);
        var optimum = Assert.IsType<OptimalFlow>(Solving.Certified(network)).Cost;
        var progress = new Saboteur();
        var follower = new IncrementalThreshold(network, optimum - 1, OptionsFor(oracle) with { Progress = progress });
        Assert.Equal(ThresholdStatus.Stopped, follower.Update(new CancellationToken(true)));

        network.AddArc(0, 1, cost: 1_000_000, capacity: 1);
        progress.IsArmed = true;
        Assert.Throws<TimeoutException>(() => follower.Update(Solving.Token));
        Assert.IsType<Stopped>(follower.GetAnswer());
        progress.IsArmed = false;
        Assert.Equal(ThresholdStatus.Above, follower.Update(Solving.Token));
        Solving.Accepted(network, follower.GetAnswer());
    }

    private static SolveOptions OptionsFor(CycleOracle oracle) =>
        new() { Engine = Engine.InteriorPoint, Oracle = oracle };

    private static bool Follow(IncrementalThreshold follower, FlowNetwork network, BigInteger threshold, int seed)
    {
        var (status, cost) = ReferenceSolver.Solve(network);
        bool isWithin = status == "unbounded" || cost <= threshold;
        try
        {
            Assert.Equal(
                (seed, isWithin ? ThresholdStatus.Within : ThresholdStatus.Above),
                (seed, follower.Update(Solving.Token)));
            Solving.Accepted(network, follower.GetAnswer(), $"seed {seed}");
        }
        catch (OverflowException)
        {
            // Only a proof for a threshold this far out can need more than 128 bits.
            Assert.True(status != "optimal" && BigInteger.Abs(threshold) > long.MaxValue, $"seed {seed}");
        }

        return isWithin;
    }

    private sealed class Saboteur : IProgress<SolveProgress>
    {
        public bool IsArmed { get; set; }

        public void Report(SolveProgress value)
        {
            if (IsArmed)
                throw new TimeoutException();
        }
    }
}
