using Penstock.Classical.Curves;
using Penstock.Classical.Curves.Laplacians;

namespace Penstock.Tests.Classical;

public sealed class LaplacianTests
{
    [Theory]
    [InlineData(30, 20, 0)]
    [InlineData(2000, 4000, 40)]
    [InlineData(1200, 12_000, 0)]
    [InlineData(300, 30_000, 0)]
    public void KnownPotentialsAreFoundAgainUnderAnyWeights(int nodes, int pairs, int reach)
    {
        var random = new Random(nodes);
        int[] tails = [.. Enumerable.Range(0, pairs).Select(_ => random.Next(nodes))];
        int[] heads = [.. tails.Select(tail => reach == 0 ? random.Next(nodes) : (tail + random.Next(reach)) % nodes)];
        var solver = new LaplacianSolver(nodes, tails, heads, () => { });
        foreach (int orders in (int[])[0, 4, 12])
        {
            double[] weights = [.. tails.Select(_ => Math.Pow(10, orders * random.NextDouble()))];
            double[] known = [.. Enumerable.Range(0, nodes).Select(_ => random.NextDouble())];
            double[] sums = solver.NewWeights(), demands = new double[nodes], found = new double[nodes];
            for (int pair = 0; pair < pairs; pair++)
            {
                sums[solver.EdgeOf[pair]] += weights[pair];
                demands[tails[pair]] += weights[pair] * (known[tails[pair]] - known[heads[pair]]);
                demands[heads[pair]] -= weights[pair] * (known[tails[pair]] - known[heads[pair]]);
            }

            double Energy(Func<int, double> potential) => weights
                .Select((weight, pair) => weight * Math.Pow(potential(tails[pair]) - potential(heads[pair]), 2)).Sum();
            double whole = Energy(node => known[node]);
            solver.Solve(demands, found, tolerance: 1e-14 * whole);
            Assert.InRange(Energy(node => found[node] - known[node]), 0, 1e-11 * whole);
        }
    }

    [Fact]
    public void MinimumDegreeKeepsAGridsFactorSparseAndADenseOneIsRefused()
    {
        const int Side = 100, Nodes = Side * Side;
        (int Tail, int Head)[] pairs = [.. Enumerable.Range(0, Nodes - Side).Select(node => (node, node + Side))
            .Concat(Enumerable.Range(0, Nodes).Where(node => node % Side > 0).Select(node => (node - 1, node)))];
        var grid = new EdgeLists(Nodes, [.. pairs.Select(pair => pair.Tail)], [.. pairs.Select(pair => pair.Head)]);
        int[] places = MinimumDegree.Places(grid, mostWork: 1e9, () => { });
        Assert.Equal(Enumerable.Range(0, Nodes), places.Order());

        // Row by row, each column has as many entries as a side. Nested dissection has 7.75 log₂(side), or 51.
        Assert.Null(ExactFactor.Within(grid, mostWork: 1e9, mostEntries: 51 * Nodes, () => { }));
        Assert.NotNull(ExactFactor.Within(grid.Renumbered(places), mostWork: 1e9, mostEntries: 51 * Nodes, () => { }));
    }

    [Fact]
    public void AStepOverrulesNoMoreSlacksThanItMay()
    {
        var limit = new StepLimit();
        limit.Clear();
        foreach (double share in (double[])[-3, 0.5, 1.5, 4, 1e9])
            limit.Add(share);
        Assert.Equal(1e-9, limit.Longest(overruled: 0), tolerance: 1e-20);
        Assert.InRange(limit.Longest(overruled: 1), 0.23, 0.25);
        Assert.Equal(1, limit.Longest(overruled: 3));
    }
}
