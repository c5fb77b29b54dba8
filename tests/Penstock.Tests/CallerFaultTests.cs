using Penstock.Formats.Generators;

namespace Penstock.Tests;

/// <summary>The caller's code runs in the middle of a solve, and may throw or call back.</summary>
public sealed class CallerFaultTests
{
    public static TheoryData<string> Engines => [.. Solving.Names];

    /// <summary>The engines catch an overflow of their own, and must not take the caller's for one.</summary>
    [Theory]
    [MemberData(nameof(Engines))]
    public void AnExceptionFromProgressReachesTheCallerUnchanged(string engine)
    {
        var fault = new OverflowException();
        var options = Solving.Options(engine) with { Progress = new Reporter(() => throw fault) };
        var network = Family.Named("grid").Generate(3000, seed: 1);
        Assert.Same(fault, Assert.Throws<OverflowException>(() => MinCostFlow.Solve(network, options, Solving.Token)));
    }

    [Fact]
    public void ALiveNetworkIsStoppedByAnExceptionAndResumes()
    {
        var reporter = new Reporter(null);
        var live = new LiveNetwork(TwoRoutes(), new SolveOptions { Progress = reporter }, Solving.Token);
        reporter.OnReport = () => throw new TimeoutException();

        Assert.Throws<TimeoutException>(() => live.Apply([Change.SetCost(0, 9)], Solving.Token));
        Assert.Equal(LiveStatus.Stopped, live.Status);
        Assert.IsType<Stopped>(live.GetAnswer());
        Assert.Throws<InvalidOperationException>(() => live.Flow(0));

        reporter.OnReport = null;
        Assert.Equal((LiveStatus.Optimal, 50), (live.Apply([], Solving.Token), (int)live.Cost));
    }

    [Fact]
    public void ALiveNetworkShowsNoStaleOptimumToItsProgressReportAndTakesNoChangeFromIt()
    {
        var reporter = new Reporter(null);
        var live = new LiveNetwork(TwoRoutes(), new SolveOptions { Progress = reporter }, Solving.Token);
        LiveStatus? seen = null;
        reporter.OnReport = () =>
        {
            reporter.OnReport = null;
            seen = live.Status;
            Assert.Throws<InvalidOperationException>(() => live.Apply([Change.RemoveArc(1)], Solving.Token));
        };

        live.Apply([Change.SetCost(0, 9)], Solving.Token);
        Assert.Equal((LiveStatus.Stopped, 50), (seen, (int)live.Cost));
    }

    [Fact]
    public void AnIncrementalThresholdIsStoppedByAnExceptionAndResumes()
    {
        var network = Family.Named("sparse").Generate(60, seed: 1);
        var least = ((OptimalFlow)Solving.Certified(network)).Cost;
        var reporter = new Reporter(() => throw new TimeoutException());
        var run = new IncrementalThreshold(network, least, new SolveOptions { Progress = reporter });

        Assert.Throws<TimeoutException>(() => run.Update(Solving.Token));
        Assert.IsType<Stopped>(run.GetAnswer());

        reporter.OnReport = null;
        Assert.Equal(ThresholdStatus.Within, run.Update(Solving.Token));
        Solving.Accepted(network, run.GetAnswer());
    }

    private static FlowNetwork TwoRoutes()
    {
        var network = new FlowNetwork();
        network.AddArc(network.AddNode(10), network.AddNode(-10), cost: 1);
        network.AddArc(0, 1, cost: 5);
        return network;
    }
}
