using Penstock.Classical.MinCost.Simplex;
using Penstock.Formats.Generators;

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
            long? allowance = seed % 3 == 0 ? 0 : null;
            var answer = Solving.ByEngine(
                network,
                (problem, monitor) =>
                    new SimplexEngine(problem, monitor, random.HintFor(problem)) { Allowance = allowance }.Solve(),
                $"seed {seed}");
            if (answer is not null)
                Assert.Equal(Solving.Claim(Solving.Certified(network)), Solving.Claim(answer));
        }
    }

    [Fact]
    public void AMiddlingBatchTakesFarFewerPivotsThanAColdSolve()
    {
        var network = Family.Named("sparse").Generate(4000, seed: 1);
        var live = new LiveNetwork(network, null, Solving.Token);
        long cold = Solving.Certified(network, Solving.Options("simplex")).Statistics.Pivots;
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
