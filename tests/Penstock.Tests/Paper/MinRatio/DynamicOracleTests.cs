using Penstock.Formats.Generators;

namespace Penstock.Tests.Paper.MinRatio;

public sealed class DynamicOracleTests
{
    /// <summary>Small networks then have levels above them, with several forests.</summary>
    private static readonly SolveOptions Deep = new()
    {
        Engine = Engine.InteriorPoint,
        Oracle = CycleOracle.Dynamic,
        Hierarchy = new HierarchyOptions { BallSize = 4, SpannerStretch = 1, PathStretch = 3, TopEdges = 2 },
    };

    [Fact]
    public void AgreesWithTheReferenceOnRandomNetworks()
    {
        long linkCutSteps = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var network = new RandomNetworks(seed).Network(mostNodes: 12, mostArcs: 25);
            var answer = Solving.Certified(network, Deep, $"seed {seed}");
            Assert.Equal((seed, ReferenceSolver.Solve(network)), (seed, Solving.Claim(answer)));
            linkCutSteps += answer.Statistics.LinkCutSteps;
        }

        Assert.InRange(linkCutSteps, 1000, long.MaxValue);
    }

    [Fact]
    public void SolvesEveryFamily() => Assert.All(Family.All, family =>
        Assert.IsType<OptimalFlow>(Solving.Certified(family.Generate(16, seed: 1), Deep, family.Name)));

    [Fact]
    public void BatchesNeedFewerBuildsAndLevelsStaySmall()
    {
        var network = LongNetworks.LotSizing(300, seed: 1);
        SolveStatistics Counts(int? batch) =>
            Solving.Certified(network, Deep with { Hierarchy = new() { UpdateBatch = batch } }).Statistics;
        SolveStatistics eager = Counts(0), batched = Counts(null);

        Assert.InRange(batched.LevelUses[2].Builds, 1, eager.LevelUses[2].Builds / 2);
        Assert.InRange(eager.UpdatesWithoutRebuild, 1, eager.UpdatesInPlace - 1);
        Assert.All(
            batched.LevelUses.Zip(batched.LevelUses.Skip(1)).Take(2),
            pair => Assert.InRange(pair.Second.MeanEdges, pair.Second.MeanEdgesBuilt, pair.First.MeanEdges / 2));
    }

    [Fact]
    public void UpdatesAreInPlaceAndStepsAboveTheInputGoThroughLinkCutTrees()
    {
        var options = Deep with { Hierarchy = new HierarchyOptions { UpdateBatch = 0 } };
        var statistics = Solving.Certified(LongNetworks.LotSizing(300, seed: 1), options).Statistics;

        Assert.InRange(statistics.UpdatesInPlace, 0.75 * statistics.EdgeUpdates, statistics.EdgeUpdates);
        Assert.Equal(statistics.CycleSteps, statistics.StepsByLevel.Sum());
        Assert.Equal(statistics.StepsByLevel.Skip(1).Sum(), statistics.LinkCutSteps);
        Assert.All(statistics.StepsByLevel.Take(3), steps => Assert.InRange(steps, 10, long.MaxValue));
        Assert.All(
            Enum.GetValues<CycleSource>(), source => Assert.InRange(statistics.StepsFrom(source), 1, long.MaxValue));
    }
}
