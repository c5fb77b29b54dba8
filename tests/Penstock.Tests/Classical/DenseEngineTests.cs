using Penstock.Classical.Transport.Dense;
using Penstock.Classical.Transport.Multiscale;
using Penstock.Reductions;

namespace Penstock.Tests.Classical;

public sealed class DenseEngineTests
{
    /// <summary>The sizes leave part of a tile over, and reach a second band and a second step.</summary>
    [Theory]
    [InlineData(1, 1, 1, 1)]
    [InlineData(7, 19, 3, 1)]
    [InlineData(9, 5, 40_000, 1)]
    [InlineData(301, 131, 300, 2)]
    public void TheMatrixHasEachPairsDistance(int rowCount, int columnCount, int dimensions, int threads)
    {
        var random = new Random(rowCount);
        PointSet rows = Cloud(random, rowCount, dimensions), columns = Cloud(random, columnCount, dimensions);
        foreach (var metric in (Metric[])[Metric.Squared, Metric.Euclidean, Metric.Manhattan])
        {
            var cost = new GroundCost(metric, Ceiling: 1600.0 * dimensions, Noise: 0, Tolerance: 0.5);
            long[] costs = new DistanceMatrix(rows, columns, cost).Compute(threads, Monitor());
            for (int at = 0; at < costs.Length; at += 1 + (costs.Length / 5000))
                Assert.Equal(cost.Between(rows[at / columnCount], columns[at % columnCount]), costs[at]);
        }
    }

    [Fact]
    public void BothEnginesFindTheSameOptimumAndProveIt()
    {
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            int dimensions = random.Next(2, 6), most = seed % 4 == 0 ? 200 : 30;
            PointSet sources = Cloud(random, random.Next(1, most), dimensions);
            PointSet sinks = Cloud(random, random.Next(1, most), dimensions);
            long surplus = sources.Masses.Sum() - sinks.Masses.Sum();
            if (seed % 3 > 0)
                (surplus > 0 ? sinks : sources).Masses[0] += Math.Abs(surplus);

            var metric = seed % 2 == 0 ? Metric.Squared : Metric.Manhattan;
            var cost = new GroundCost(metric, Ceiling: 1e6, Noise: 0, Tolerance: 0.5) { IsExact = true };
            long dense = Proven(DenseEngine.Solve(sources, sinks, cost, threads: 1, Monitor()), sources, sinks, cost);
            var multiscale = new MultiscaleEngine(sources, sinks, cost, threads: 1, Monitor()).Solve();
            Assert.Equal(Proven(multiscale, sources, sinks, cost), dense);
        }
    }

    [Theory]
    [InlineData(30, 40, 2, true)]
    [InlineData(2000, 2000, 300, true)]
    [InlineData(1000, 1000, 2, false)]
    [InlineData(20_000, 20_000, 300, false)]
    public void TheMatrixIsForFewPointsOrManyDimensions(int sources, int sinks, int dimensions, bool suits) =>
        Assert.Equal(suits, DenseEngine.Suits(sources, sinks, dimensions, Metric.Squared));

    private static SolveMonitor Monitor() => new(new SolveOptions(), Engine.Simplex, CancellationToken.None);

    private static PointSet Cloud(Random random, int count, int dimensions) => new(
        dimensions,
        [.. Enumerable.Range(0, count * dimensions).Select(_ => (double)random.Next(100))],
        [.. Enumerable.Range(0, count).Select(point => (long)random.Next(point == 0 ? 1 : 0, 6))],
        Lattice: null);

    /// <summary>Returns the plan's cost, which must be the value of its prices.</summary>
    private static long Proven(WholePlan plan, PointSet sources, PointSet sinks, GroundCost cost)
    {
        for (int at = 0; at < sources.Count * sinks.Count; at++)
        {
            var (source, sink) = Math.DivRem(at, sinks.Count);
            long prices = plan.SourcePrices[source] + plan.SinkPrices[sink];
            Assert.True(cost.Between(sources[source], sinks[sink]) >= prices);
        }

        long total = plan.Moves.Sum(move => move.Flow * cost.Between(sources[move.From], sinks[move.To]));
        var values = sources.Masses.Zip(plan.SourcePrices).Concat(sinks.Masses.Zip(plan.SinkPrices));
        Assert.Equal(values.Sum(node => node.First * node.Second), total);
        Assert.Equal(Math.Min(sources.Masses.Sum(), sinks.Masses.Sum()), plan.Moves.Sum(move => move.Flow));
        return total;
    }
}
