using Penstock.Classical.MinCost;
using Penstock.Classical.MinCost.CostScaling;
using Penstock.Classical.MinCost.PrimalDual;
using Penstock.Classical.MinCost.Simplex;
using Penstock.Classical.Turns;
using Penstock.Formats.Generators;
using Penstock.Reductions;

namespace Penstock.Tests.Classical;

public sealed class PortfolioTests
{
    [Theory]
    [InlineData(Engine.PrimalDual)]
    [InlineData(Engine.CostScaling)]
    public void AnyFirstEngineLeadsToTheAnswer(Engine first)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var network = new RandomNetworks(seed).Network(mostNodes: 60, mostArcs: 240);
            var answer = Solving.ByEngine(
                network, (problem, monitor) => new Lineup(problem, null).Led(first, null, monitor).Run(), $"{seed}");
            if (answer is not null)
                Assert.Equal(Solving.Claim(Solving.Certified(network)), Solving.Claim(answer));
        }
    }

    [Fact]
    public void AfterARoundOfCostScalingTheSimplexNeedsFewPivots()
    {
        var network = Family.Named("torus").Generate(2500, seed: 1);
        var relayed = Solving.Certified(network).Statistics;
        Assert.Equal(Engine.Simplex, relayed.Engine);
        Assert.InRange(relayed.Pivots, 1, 2 * network.NodeCount);
        Assert.InRange(
            Solving.Certified(network, Solving.Options("simplex")).Statistics.Pivots, 6 * network.NodeCount, 999_999);
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(5e7)]
    public void EnginesThatPromiseAnEndAndNeverReachItCostAtMostSixteenfold(double needed)
    {
        const double HeadStart = 2e5;
        var problem = new NormalForm(new FlowNetwork());
        Runner Scripted(double work, double forecast) => new(own => new Script(problem, own, work, forecast), forecast);
        var portfolio = new Portfolio(
            [Scripted(double.MaxValue, 0), Scripted(double.MaxValue, 0), Scripted(needed, 1e30)],
            HeadStart,
            (_, giver) => giver,
            Solving.Monitor());
        Assert.IsType<Outcome.Unbalanced>(portfolio.Run());
        Assert.InRange(portfolio.Work, 8 * needed, (16 * (needed + HeadStart)) + (3 * Script.WorkATurn));
    }

    [Theory]
    [InlineData("evacuation", 9)]
    [InlineData("reviewers", 400)]
    [InlineData("intervals", 3000)]
    [InlineData("tiers", 24)]
    [InlineData("image-distance", 40)]
    public void EveryGuessEndsWithinTheBoundAndGivesOneFlowOnAnyNumberOfThreads(string shape, int size)
    {
        var problem = new NormalForm(Shape.Named(shape)!.Generate(size, 1));
        PausableEngine[] alone =
        [
            new SimplexEngine(problem, Solving.Monitor()), new CostScalingEngine(problem, Solving.Monitor()),
            new PrimalDualEngine(problem, Solving.Monitor()),
        ];
        while (alone.MinBy(engine => engine.Work.Total)!.TakeTurn() is null)
            continue;
        double best = alone.Min(engine => engine.Work.Total);

        foreach (var guess in alone.Select(engine => engine.Name))
        {
            var (one, two) = (Led(guess, threads: 1), Led(guess, threads: 2));
            Assert.Equal(
                Assert.IsType<Outcome.Optimal>(one.Run()).Flows, Assert.IsType<Outcome.Optimal>(two.Run()).Flows);
            Assert.Equal(one.Work, two.Work);
            Assert.InRange(one.Work, best / 16, 16 * best);
        }

        Portfolio Led(Engine guess, int threads) =>
            new Lineup(problem, null).Led(guess, null, Solving.Monitor(new SolveOptions { Threads = threads }));
    }

    [Fact]
    public void AnEngineThatRunsOutOfBitsLeavesTheOthersToAnswer()
    {
        var problem = new NormalForm(new FlowNetwork());
        List<Runner> runners =
            [new(own => new Script(problem, own, double.NaN, 0), 0), new(own => new Script(problem, own, 1e5, 1), 1)];
        Assert.IsType<Outcome.Unbalanced>(new Portfolio(runners, 0, (_, giver) => giver, Solving.Monitor()).Run());
    }

    /// <summary>Ends after so much work, whatever it forecasts. With no number, it overflows.</summary>
    private sealed class Script(NormalForm problem, SolveMonitor monitor, double needed, double forecast)
        : PausableEngine(Engine.Simplex, new(problem.NodeCount, problem.ArcCount), monitor)
    {
        public const double WorkATurn = 1e4;

        protected override Outcome? Advance()
        {
            Work.Count(WorkATurn, 1);
            WorkLeft = double.IsNaN(needed) ? throw new OverflowException() : forecast;
            return Work.Total >= needed ? new Outcome.Unbalanced() : null;
        }
    }
}
