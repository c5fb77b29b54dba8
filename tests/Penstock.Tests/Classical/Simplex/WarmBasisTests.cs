using Penstock.Classical.Simplex;
using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Reductions;

namespace Penstock.Tests.Classical.Simplex;

public sealed class WarmBasisTests
{
    [Theory]
    [InlineData(8, 20, 3000)]
    [InlineData(40, 200, 300)]
    [InlineData(4, 400, 200)]
    public void AnyHintLeadsToTheColdAnswer(int mostNodes, int mostArcs, int seeds)
    {
        for (int seed = 0; seed < seeds; seed++)
        {
            var random = new RandomNetworks(seed);
            var network = random.Network(mostNodes, mostArcs);
            var problem = new NormalForm(network);
            if (problem.Imbalance != 0)
                continue;

            var hint = new Hint(new IntegerVector(problem.ArcCount), new IntegerVector(problem.NodeCount));
            for (int arc = 0; arc < problem.ArcCount; arc++)
                hint.Flows[arc] = problem.CapacityUpTo<Int128>(arc, random.Amount());
            for (int node = 0; node < problem.NodeCount; node++)
                hint.Potentials[node] = random.Amount();

            var monitor = new SolveMonitor(new SolveOptions(), Engine.Simplex, Solving.Token);
            var outcome = new SimplexEngine(problem, monitor, new() { MostPivots = 100_000 }, hint).Solve();
            Assert.NotNull(outcome);
            var answer =
                Solving.Accepted(network, AnswerMapping.ToAnswer(problem, outcome, threshold: null), $"seed {seed}");
            Assert.Equal(Solving.Claim(Solving.Certified(network)), Solving.Claim(answer));
        }
    }

    [Fact]
    public void AMiddlingBatchTakesFarFewerPivotsThanAColdSolve()
    {
        var network = Family.Named("sparse").Generate(4000, seed: 1);
        var live = new LiveNetwork(network, null, Solving.Token);
        long cold = live.Statistics.Pivots;
        for (int round = 0; round < 3; round++)
        {
            var arcs = Enumerable.Range(0, network.ArcCount).Where(arc => arc % 30 == round);
            live.Apply([.. arcs.Select(arc => Change.SetCost(arc, network.Cost(arc) / 2))], Solving.Token);
            Assert.InRange(live.Statistics.Pivots, 1, cold / 3);
            var best = Assert.IsType<OptimalFlow>(Solving.Accepted(live.ToNetwork(), live.GetAnswer()));
            Assert.Equal(best.Cost, live.Cost);

            live.Apply([Change.RemoveArc(live.GetChangedArcs().First(arc => arc % 30 > 2))], Solving.Token);
            Solving.Accepted(live.ToNetwork(), live.GetAnswer());
        }
    }
}
