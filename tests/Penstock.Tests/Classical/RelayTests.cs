using Penstock.Classical.MinCost;
using Penstock.Classical.MinCost.CostScaling;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.MinCost.Simplex;
using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Reductions;

namespace Penstock.Tests.Classical;

public sealed class RelayTests
{
    [Theory]
    [InlineData(Engine.PrimalDual)]
    [InlineData(Engine.CostScaling)]
    public void AnyFirstEngineLeadsToTheAnswer(Engine first)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var network = new RandomNetworks(seed).Network(mostNodes: 60, mostArcs: 240);
            var answer =
                Solving.ByEngine(network, (problem, monitor) => new Relay(problem, monitor).RunFrom(first), $"{seed}");
            if (answer is not null)
                Assert.Equal(Solving.Claim(Solving.Certified(network)), Solving.Claim(answer));
        }
    }

    [Fact]
    public void CostScalingReachesTheAnswerFromAnyHint()
    {
        for (int seed = 0; seed < 1000; seed++)
        {
            var random = new RandomNetworks(seed);
            var network = random.Network();
            var answer = Solving.ByEngine(
                network,
                (problem, monitor) => new CostScalingEngine(mayGiveUp: false, random.HintFor(problem))
                    .Solve(new ResidualShape(problem), monitor),
                $"seed {seed}");
            if (answer is not null)
                Assert.Equal(ReferenceSolver.Solve(network), Solving.Claim(answer));
        }
    }

    [Fact]
    public void CostScalingSkipsTheRoundsThatAHintHasEarned()
    {
        var problem = new NormalForm(Family.Named("torus").Generate(900, seed: 1));
        SolveMonitor cold = NewMonitor(), warm = NewMonitor();
        var (flows, potentials) = Assert.IsType<Outcome.Optimal>(
            new CostScalingEngine(mayGiveUp: false).Solve(new ResidualShape(problem), cold));
        new CostScalingEngine(mayGiveUp: false, new Hint(flows, potentials)).Solve(new ResidualShape(problem), warm);
        Assert.InRange(cold.Statistics.Phases, 4, 99);
        Assert.InRange(warm.Statistics.Phases, 1, 2);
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

    [Fact]
    public void TheSimplexGivesUpWhenLongCyclesMoveNoFlow()
    {
        var limits = new SimplexLimits { GivesUpIfStalled = true };
        var stalling = new NormalForm(Shape.Named("intervals")!.Generate(20_000, 1));
        var monitor = NewMonitor();
        Assert.Null(new SimplexEngine(stalling, monitor, limits).Solve());
        Assert.InRange(monitor.Statistics.Pivots, 1, 2 * stalling.NodeCount);

        var moving = new NormalForm(Shape.Named("shifts")!.Generate(5000, 1));
        Assert.IsType<Outcome.Optimal>(new SimplexEngine(moving, NewMonitor(), limits).Solve());
    }

    [Fact]
    public void OnlyDynamicPivotsCountAgainstTheLowerLimit()
    {
        var problem = new NormalForm(Shape.Named("shifts")!.Generate(500, 1));
        var plain = new SimplexLimits { MostPivotsIfDear = 100, Allowance = long.MaxValue };
        Assert.IsType<Outcome.Optimal>(new SimplexEngine(problem, NewMonitor(), plain).Solve());

        var monitor = NewMonitor();
        Assert.Null(new SimplexEngine(problem, monitor, plain with { Allowance = 0 }).Solve());
        Assert.Equal(101, monitor.Statistics.Pivots);
    }

    [Fact]
    public void AnArcWithoutRoomTakesNoPivot()
    {
        var network = new FlowNetwork();
        network.AddEmptyNodes(50);
        for (int node = 1; node < network.NodeCount; node++)
            network.AddArc(node - 1, node, cost: -5, capacity: 0);
        Assert.Equal(0, Solving.Certified(network, Solving.Options("simplex")).Statistics.Pivots);
    }

    [Fact]
    public void AStalledSimplexHandsNothingOverEvenIfItsFlowIsFeasible()
    {
        const int Jobs = 20_000;
        var random = new SeededRandom(1);
        var circulation = new FlowNetwork();
        circulation.AddEmptyNodes(Jobs);
        for (int time = 0; time < Jobs; time++)
        {
            circulation.AddArc(time, (time + 1) % Jobs, cost: 0, capacity: 200);
            circulation.AddArc(time, (time + random.Between(20, 900)) % Jobs, -random.Between(1, 1000), capacity: 1);
        }

        var engine =
            new SimplexEngine(new NormalForm(circulation), NewMonitor(), new SimplexLimits { GivesUpIfStalled = true });
        Assert.Null(engine.Solve());
        Assert.Null(engine.Progress);
    }

    [Fact]
    public void ADenseNetworkThatFillsHalfItsArcsTakesUnderAPivotAnArc()
    {
        // Rounding a table: each cell is 0 or 1, and the rows and columns keep their sums.
        const int Rows = 600, Columns = 100;
        var random = new SeededRandom(1);
        var network = new FlowNetwork();
        network.AddNodes([.. Enumerable.Repeat(Columns / 2L, Rows), .. Enumerable.Repeat(-Rows / 2L, Columns)]);
        for (int cell = 0; cell < Rows * Columns; cell++)
            network.AddArc(cell / Columns, Rows + (cell % Columns), random.Between(-1000, 1000), capacity: 1);
        var answer = Solving.Certified(network, Solving.Options("simplex"));
        Assert.InRange(answer.Statistics.Pivots, 1, network.ArcCount);
    }

    [Fact]
    public void AFlowBetweenItsBoundsOnEveryArcNeedsOnlyAPivotForEachCycle()
    {
        // A free ring with chords: any flow that meets the supplies is optimal.
        const int Nodes = 200;
        var network = new FlowNetwork();
        network.AddEmptyNodes(Nodes);
        var hint = new Hint(new IntegerVector(2 * Nodes), new IntegerVector(Nodes));
        for (int node = 0; node < Nodes; node++)
        {
            hint.Flows[network.AddArc(node, (node + 1) % Nodes, cost: 0, capacity: 9)] = 4;
            hint.Flows[network.AddArc(node, (node + 7) % Nodes, cost: 0, capacity: 9)] = 3;
        }

        var problem = new NormalForm(network);
        var monitor = NewMonitor();
        Assert.Equal(0, new WarmBasis(problem, hint, monitor).ArtificialFlow);
        Assert.IsType<Outcome.Optimal>(new SimplexEngine(problem, monitor, new SimplexLimits(), hint).Solve());
        Assert.Equal(Nodes + 1, monitor.Statistics.Pivots);
    }

    [Fact]
    public void OneThreadGivesTheSameFlowsEachTime()
    {
        var network = Shape.Named("shifts")!.Generate(5000, 2);
        var first = Assert.IsType<OptimalFlow>(Solving.Certified(network));
        Assert.Equal(first.Flows, Assert.IsType<OptimalFlow>(Solving.Certified(network)).Flows);
    }

    private static SolveMonitor NewMonitor() => Solving.Monitor();
}
