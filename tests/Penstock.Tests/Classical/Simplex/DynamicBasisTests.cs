using Penstock.Classical.MinCost.Simplex;
using Penstock.Formats.Generators;
using Penstock.Reductions;

namespace Penstock.Tests.Classical.Simplex;

public sealed class DynamicBasisTests
{
    /// <summary>With an allowance of 0 every pivot is dynamic.</summary>
    [Fact]
    public void SmallNetworksOfEveryKindAgreeWithTheReference()
    {
        HashSet<string> statuses = [];
        for (int seed = 0; seed < 2500; seed++)
        {
            var network = new RandomNetworks(seed).Network();
            if (Solving.ByEngine(network, Simplex, $"seed {seed}") is not { } answer)
                continue;
            Assert.Equal(ReferenceSolver.Solve(network), Solving.Claim(answer));
            statuses.Add(Solving.Claim(answer).Status);
        }

        Assert.Equal(["infeasible", "optimal", "unbounded"], statuses.Order());
    }

    [Theory]
    [InlineData(60, 200, 200)]
    [InlineData(400, 900, 40)]
    [InlineData(6, 400, 40)]
    public void LargerNetworksAreCertified(int mostNodes, int mostArcs, int seeds)
    {
        for (int seed = 0; seed < seeds; seed++)
        {
            var network = new RandomNetworks(seed).Network(mostNodes, mostArcs);
            if (Solving.ByEngine(network, Simplex, $"seed {seed}") is { } answer)
                Assert.Equal(Solving.Claim(Solving.Certified(network)), Solving.Claim(answer));
        }
    }

    [Theory]
    [InlineData("shifts", 4000)]
    [InlineData("ring", 4000)]
    [InlineData("reservoirs", 500)]
    [InlineData("intervals", 2000)]
    public void LongNetworksTakeAFewPivotsANode(string shape, int size)
    {
        var network = Shape.Named(shape)!.Generate(size, 1);
        long pivots = 0;
        var answer = Solving.ByEngine(network, (problem, monitor) =>
        {
            var outcome = Simplex(problem, monitor);
            pivots = monitor.Statistics.Pivots;
            return outcome;
        });

        Assert.IsType<OptimalFlow>(answer);
        Assert.InRange(pivots, network.NodeCount / 2, 10 * network.NodeCount);
    }

    [Fact]
    public void TheMeterTurnsDearOnlyAfterManyLongCycles()
    {
        var meter = new PivotMeter(allowance: 100_000);
        for (int pivot = 0; pivot < 10_000; pivot++)
            meter.CountCycle(length: pivot % 100 == 0 ? 5000 : 50, arcsPricedInVain: 0);
        Assert.False(meter.IsDear);

        for (int pivot = 0; pivot < 100; pivot++)
            meter.CountCycle(length: 5000, arcsPricedInVain: 0);
        Assert.True(meter.IsDear);
    }

    private static Outcome Simplex(NormalForm problem, SolveMonitor monitor) =>
        new SimplexEngine(problem, monitor) { Allowance = 0 }.Solve();
}
