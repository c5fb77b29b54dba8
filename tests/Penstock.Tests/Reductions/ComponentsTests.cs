using Penstock.Formats.Generators;
using Penstock.Formats.Problems;
using Penstock.Pipeline;
using Penstock.Reductions;

namespace Penstock.Tests.Reductions;

public sealed class ComponentsTests
{
    private static readonly FlowNetwork[] Large =
        [Family.Named("sparse").Generate(600, 1), LongNetworks.Ring(3000, 1), Family.Named("grid").Generate(900, 1)];

    [Fact]
    public void SplittingASmallNetworkChangesNoAnswer()
    {
        var statuses = new HashSet<string>();
        for (int seed = 0; seed < 1500; seed++)
        {
            var pieces = Enumerable.Range(3 * seed, 3).Select(each => new RandomNetworks(each).Network(4, 6));
            var network = Shuffling.Shuffled(new Problem(Union(pieces)), seed).Network;
            var (problem, options) = (new NormalForm(network), new SolveOptions());
            var monitor = Solving.Monitor(options);
            if (Components.Find(problem, monitor, 1 + (seed % 4), largestShare: 1) is not { } components)
                continue;

            var outcome = components.Complete(
                threads: seed % 10 == 0 ? 3 : 1, (part, own) => EngineFamilies.Run(part, options, own));
            var answer = Solving.Accepted(network, AnswerMapping.ToAnswer(problem, outcome, null), $"seed {seed}");
            Assert.Equal(ReferenceSolver.Solve(network), Solving.Claim(answer));
            statuses.Add(Vocabulary.StatusOf(answer));
        }

        Assert.Equal(3, statuses.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void EachLargeComponentGetsTheAnswerThatItWouldAloneAndTheCountsAddUp(int threads)
    {
        var alone = Large.Select(network => (OptimalFlow)Solving.Certified(network)).ToArray();
        var whole = (OptimalFlow)Solving.Certified(Union(Large), new SolveOptions { Threads = threads });
        Assert.Equal(alone.SelectMany(answer => answer.Flows), whole.Flows);
        Assert.Equal(alone.Sum(answer => answer.Statistics.Pivots), whole.Statistics.Pivots);
        Assert.Equal(alone.Sum(answer => answer.Statistics.Phases), whole.Statistics.Phases);

        // The ring is the largest, but it needed no search.
        Assert.Equal(alone[0].Statistics.Engine, whole.Statistics.Engine);
    }

    [Fact]
    public void TheFirstPartWithNoFlowGivesTheCutEvenIfALaterOneFinishesSooner()
    {
        using var secondIsDone = new ManualResetEventSlim(Environment.ProcessorCount == 1);
        var monitor = Solving.Monitor();
        var outcomes = new PartRunner(monitor, partCount: 5, (part, _) =>
        {
            if (part == 0)
                secondIsDone.Wait(Solving.Token);
            secondIsDone.Set();
            return new Outcome.Cut([part]);
        }).Run(threads: 2);
        Assert.Equal([0], Assert.IsType<Outcome.Cut>(Assert.Single(outcomes)).Nodes);
    }

    [Fact]
    public void AFaultInAPartReachesTheCaller()
    {
        var monitor = Solving.Monitor();
        var runner = new PartRunner(monitor, partCount: 5, (_, _) => throw new OverflowException());
        Assert.Throws<OverflowException>(() => runner.Run(threads: 2));
    }

    [Theory]
    [InlineData(StopReason.TimeLimit)]
    [InlineData(StopReason.Cancelled)]
    public void EveryPartStopsAndOnlyTheCallingThreadReports(StopReason reason)
    {
        using var source = new CancellationTokenSource();
        var reporters = new Reporters();
        var options = new SolveOptions { Progress = reporters };
        var problem = new NormalForm(Union(Large));
        if (reason == StopReason.TimeLimit)
            options = options with { TimeLimit = TimeSpan.FromSeconds(0.05) };
        var components = Components.IfItPays(problem, Solving.Monitor(options, source.Token));
        var outcome = components!.Complete(threads: 2, (_, own) =>
        {
            if (reason == StopReason.Cancelled)
                source.Cancel();
            while (!own.ShouldStop())
                Thread.Sleep(1);
            return new Outcome.Interrupted(own.StopReason, null, null);
        });
        Assert.Equal(new Outcome.Interrupted(reason, null, null), outcome);
        Assert.Equal([Environment.CurrentManagedThreadId], reporters.Threads.Distinct());
    }

    [Fact]
    public void ANetworkThatIsMostlyOneComponentStaysWhole()
    {
        var monitor = Solving.Monitor();
        foreach (var family in Family.All)
        {
            var network = Union([family.Generate(1200, seed: 1), LongNetworks.Ring(10, seed: 1)]);
            Assert.Null(Components.IfItPays(new NormalForm(network), monitor));
        }
    }

    private static FlowNetwork Union(IEnumerable<FlowNetwork> pieces)
    {
        var union = new FlowNetwork();
        foreach (var piece in pieces)
        {
            int first = union.AddNodes(piece.Supplies);
            for (int arc = 0; arc < piece.ArcCount; arc++)
            {
                int tail = first + piece.Tail(arc), head = first + piece.Head(arc);
                union.AddArc(tail, head, piece.Cost(arc), piece.Capacity(arc), piece.Lower(arc));
            }
        }

        return union;
    }

    private sealed class Reporters : IProgress<SolveProgress>
    {
        public System.Collections.Concurrent.ConcurrentQueue<int> Threads { get; } = [];

        public void Report(SolveProgress value) => Threads.Enqueue(Environment.CurrentManagedThreadId);
    }
}
