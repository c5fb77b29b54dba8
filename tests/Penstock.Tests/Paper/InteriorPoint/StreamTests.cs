using System.Numerics;
using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Paper.InteriorPoint;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;

namespace Penstock.Tests.Paper.InteriorPoint;

public sealed class StreamTests
{
    private const int OracleAlone = 0, Mixed = 2, SearchAlone = 1_000_000;

    public static TheoryData<string> Streams => [.. ArcStream.Names];

    public static TheoryData<CycleOracle, int> Ways => new()
    {
        { CycleOracle.Tree, OracleAlone },
        { CycleOracle.Hierarchy, OracleAlone },
        { CycleOracle.Dynamic, OracleAlone },
        { CycleOracle.Hierarchy, Mixed },
        { CycleOracle.Tree, SearchAlone },
    };

    [Theory]
    [MemberData(nameof(Streams))]
    public void StepsForEachArcAndPassesDoNotGrowWithTheStream(string name)
    {
        var (small, large) = (WorkOf(ArcStream.Generate(name, 2000, 1)), WorkOf(ArcStream.Generate(name, 8000, 1)));

        // Up to a step an arc is the cost of meeting the oracle once.
        Assert.InRange(large.StepsAnArc, 0, 1 + (1.5 * small.StepsAnArc));
        Assert.InRange(large.StepsAnArc, 0, 8);
        Assert.InRange(large.Passes, 1, Math.Min(12, small.Passes + 4));
        Assert.InRange(large.SolverStarts, 0, 30);
        Assert.InRange(large.ScansAnArc, 1, 600);
    }

    /// <summary>With no slack left after a centring, each of these takes over 50 passes.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(-20)]
    public void UnlimitedShortcutsNeedFewPassesWhateverTheSignOfTheirCosts(int offset)
    {
        var narrow = ArcStream.Generate("shortcuts", 3000, seed: 1);
        var route = new FlowNetwork();
        route.AddNodes(narrow.Start.Supplies);
        for (int leg = 0; leg < 1000; leg++)
            route.AddArc(leg, leg + 1, cost: 10 + offset);
        var arrivals = narrow.Arrivals.Select(
            arrival => arrival with { Cost = arrival.Cost + offset, Capacity = FlowNetwork.Unlimited });
        Assert.InRange(WorkOf(new ArcStream(route, [.. arrivals], (7 + offset) * 1000)).Passes, 1, 15);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void EveryAnswerOfARandomStreamMatchesAColdSolve(CycleOracle oracle, int credit)
    {
        long oracleSteps = 0, localSteps = 0, mended = 0;
        for (int seed = 0; seed < (oracle == CycleOracle.Dynamic ? 12 : 60); seed++)
        {
            var stream = RandomStream(seed, hasUnlimitedArcs: seed % 3 == 0);
            var network = stream.After(0);
            var problem = new NormalForm(network);
            var options = new SolveOptions { Engine = Engine.InteriorPoint, Oracle = oracle };
            var engine = new StreamEngine(problem, new CycleSolvers(options)) { CreditPerEdge = credit };
            foreach (var arrival in stream.Arrivals)
            {
                arrival.AddTo(network);
                problem.CatchUp();
                var monitor = Solving.Monitor(options);
                var outcome = engine.Run(stream.Threshold, monitor);
                mended += outcome is null ? 1 : 0;
                oracleSteps += monitor.Statistics.CycleSteps - monitor.Statistics.LocalSteps;
                localSteps += monitor.Statistics.LocalSteps;

                var answer = AnswerMapping.ToAnswer(problem, outcome ?? engine.Above(), stream.Threshold);
                var (status, cost) = ReferenceSolver.Solve(network);
                bool isWithin = status == "unbounded" || cost <= stream.Threshold;
                Assert.Equal((seed, isWithin), (seed, answer is WithinThreshold));
                Solving.Accepted(network, answer, $"seed {seed}");
                if (isWithin)
                    break;
            }
        }

        Assert.InRange(mended, 200, long.MaxValue);
        Assert.InRange(oracleSteps, credit == SearchAlone ? 0 : 1000, long.MaxValue);
        Assert.InRange(localSteps, credit == OracleAlone ? 0 : 100, credit == OracleAlone ? 0 : long.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void OnePotentialFallsAtEveryStepAndRisesLittleAtAnInsertion(CycleOracle oracle, int credit)
    {
        var streams = ArcStream.Names.Select(name => ArcStream.Generate(name, ArcStream.FewestArcs, seed: 3));
        foreach (var stream in streams.Append(RandomStream(seed: 1, hasUnlimitedArcs: false)))
        {
            var network = stream.After(0);
            var problem = new NormalForm(network);
            var options = new SolveOptions { Engine = Engine.InteriorPoint, Oracle = oracle };
            var scale = default(Scale).WidenedFor(new NormalForm(stream.After(stream.Arrivals.Count)))!.Value;
            var start = new StartingPoint<Int128>(problem, scale, Checkpoint.Empty);
            var descent = new StreamDescent<Int128>(
                problem, start, Checkpoint.Empty, new CycleSolvers(options), credit);
            double Now(ReadOnlySpan<Int128> flows) => Potential(descent.Flow, flows, stream.Threshold);

            double potential = Now(descent.Flow.Flows);
            long steps = 0, observed = 0, rises = 0;
            descent.Flow.Observer = (change, flows) =>
            {
                double next = Now(flows);
                Assert.True(change == StreamEvent.RootCostRaised || next < potential, $"{potential} rose to {next}");
                _ = change == StreamEvent.Step ? observed++ : rises++;
                potential = next;
            };

            foreach (var arrival in stream.Arrivals)
            {
                arrival.AddTo(network);
                problem.CatchUp();
                Assert.True(descent.TryCatchUp());

                // Its own barrier, 16 parkings and 20 for the weight, each a logarithm of a number below 2^128.
                double inserted = Now(descent.Flow.Flows);
                Assert.False(inserted > potential + (37 * Math.Log(Math.ScaleB(1, 128))));
                potential = inserted;

                var monitor = Solving.Monitor(options);
                while (descent.Run(stream.Threshold, monitor) != Finding.Above && descent.Feasible(monitor) is null)
                    Assert.True(descent.TryRaiseRootCost(monitor.Statistics));
                steps += monitor.Statistics.CycleSteps;
                Assert.Equal(potential, Now(descent.Flow.Flows));
            }

            Assert.Equal(steps, observed);
            Assert.InRange(steps, 1, long.MaxValue);
            Assert.InRange(rises, 0, 12);
        }
    }

    /// <summary>Φ from its definition and the exact flows, which must be conserved and within their bounds.</summary>
    private static double Potential(StreamFlow<Int128> flow, ReadOnlySpan<Int128> flows, BigInteger threshold)
    {
        int bits = flow.Graph.Scale.FractionBits;
        var height = -threshold << bits;
        var left = Array.ConvertAll(flow.Graph.Supplies.ToArray(), supply => supply << bits);
        double barrier = 0;
        for (int edge = 0; edge < flows.Length; edge++)
        {
            var (tail, head, _, cost, wholeCapacity) = flow.Graph.Edges[edge];
            Int128 amount = flows[edge], capacity = wholeCapacity << bits;
            Assert.True(amount >= 0 && amount <= capacity && flow.ParkingsLeft[edge] >= 0);
            left[tail] -= amount;
            left[head] += amount;
            height += (BigInteger)amount * cost;
            barrier += (flow.ParkingsLeft[edge] * Math.Log((double)(capacity + 1))) - Log(amount + 1)
                - Log(capacity - amount + 1);
        }

        Assert.Equal(-1, left.AsSpan().IndexOfAnyExcept(Int128.Zero));
        return height > 0 ? (20 * flows.Length * Log(height)) + barrier : double.NegativeInfinity;

        double Log(BigInteger grains) => Math.Log(Math.ScaleB((double)grains, -bits));
    }

    /// <summary>It starts with no arcs, and so infeasible. The threshold is near the cost that it ends with.</summary>
    private static ArcStream RandomStream(int seed, bool hasUnlimitedArcs)
    {
        var random = new SeededRandom(seed);
        int nodes = random.Between(5, 14), leastCost = -random.Below(3) * 10;
        var start = new FlowNetwork();
        long[] supplies = [.. Enumerable.Range(1, nodes - 1).Select(_ => (long)random.Between(-3, 3))];
        start.AddNodes([.. supplies, -supplies.Sum()]);
        var arrivals = Enumerable.Range(0, 5 * nodes).Select(_ => new ArcStream.Arrival(
            random.Below(nodes),
            random.Below(nodes),
            random.Between(leastCost, 50),
            hasUnlimitedArcs && random.Below(2) == 0 ? FlowNetwork.Unlimited : random.Between(1, 12)));
        var stream = new ArcStream(start, [.. arrivals], Threshold: 0);
        var last = ReferenceSolver.Solve(stream.After(5 * nodes)).Cost ?? 0;
        return stream with { Threshold = last + random.Between(-1, 2) };
    }

    private static (double StepsAnArc, double ScansAnArc, long Passes, long SolverStarts) WorkOf(ArcStream stream)
    {
        var network = stream.After(0);
        var question = new IncrementalThreshold(network, stream.Threshold);
        List<SolveStatistics> updates = [];
        foreach (var arrival in stream.Arrivals)
        {
            Update(ThresholdStatus.Above);
            if (updates.Count % 1000 == 0)
                Solving.Accepted(network, question.GetAnswer());
            arrival.AddTo(network);
        }

        Update(ThresholdStatus.Within);
        Solving.Accepted(network, question.GetAnswer());
        return (
            updates.Average(update => update.CycleSteps),
            updates.Average(update => update.EdgesSearched),
            updates.Sum(update => update.Passes),
            updates.Sum(update => update.Rebuilds));

        void Update(ThresholdStatus expected)
        {
            Assert.Equal(expected, question.Update(Solving.Token));
            updates.Add(question.Statistics);
        }
    }
}
