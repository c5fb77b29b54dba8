using Penstock.Classical.MinCost.Simplex;
using Penstock.Collections;
using Penstock.Reductions;

namespace Penstock.Tests.Classical.Simplex;

public sealed class PivotCountTests
{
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
        var monitor = Solving.Monitor();
        Assert.Equal(0, new WarmBasis(problem, hint, monitor).ArtificialFlow);
        Assert.IsType<Outcome.Optimal>(new SimplexEngine(problem, monitor, hint).Solve());
        Assert.Equal(Nodes + 1, monitor.Statistics.Pivots);
    }
}
