using Penstock.Classical.MinCost.Residual;
using Penstock.Collections;
using Penstock.Reductions;

namespace Penstock.Tests.Classical;

public sealed class ResidualEngineTests
{
    [Fact]
    public void ThePhasesOfPrimalDualDoNotGrowWithTheAmounts()
    {
        string path = Path.Join(Repository.Root, "tests", "Penstock.Tests", "Classical", "mixed-amounts.min");
        var network = Repository.Read(path).Network;
        var answer = Assert.IsType<OptimalFlow>(Solving.Certified(network, Solving.Options("primal-dual")));
        Assert.InRange(answer.Statistics.Phases, 1, 500);
    }

    [Theory]
    [InlineData(1, 9, 0)]
    [InlineData(-1, -9, 0)]
    [InlineData(1, 0, 100)]
    public void ANodeThatCannotFillItsNegativeArcsStartsWithNone(int sign, long potential, long supply)
    {
        // The first node can feed or drain all nine arcs. The second can do so only if it has the supply.
        var network = new FlowNetwork();
        network.AddNodes([-100 * sign, sign * supply]);
        for (int cost = -9; cost < 0; cost++)
            network.AddArc(sign > 0 ? 1 : 0, sign > 0 ? 0 : 1, cost, capacity: 1);

        var potentials = new IntegerVector(2);
        StartingPotentials.Spare(new NormalForm(network), potentials, Solving.Monitor());
        Assert.Equal([0, potential], potentials);
    }
}
