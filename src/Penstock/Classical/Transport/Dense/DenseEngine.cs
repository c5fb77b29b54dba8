using Penstock.Classical.Transport.Multiscale;
using Penstock.Classical.Transport.Simplex;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Transport.Dense;

/// <summary>
/// Transport between clouds on the matrix of their distances. In many dimensions no search can skip pairs, so it is
/// best to compute each distance once. Between few points, nothing else is worth setting up.
/// </summary>
internal static class DenseEngine
{
    // The matrix takes 8 bytes a pair: at most 1 GB, and this share of the memory that the process may use.
    private const long MostPairs = 1 << 27;
    private const int MemoryParts = 4;
    private const long PairsThatAlwaysFit = 1 << 20;

    // Coarse to fine takes time in the points rather than the pairs, but much more of it with each dimension. These are
    // the most points on a side at which the matrix was faster, for points that fill their space.
    private const int MostPointsPerDimension = 600;

    private static ReadOnlySpan<int> MostPointsInFewDimensions => [64, 64, 300, 1000, 1500, 2000, 3000, 4000];

    public static bool Suits(int sourceCount, int sinkCount, int dimensions, Metric metric)
    {
        long pairs = (long)sourceCount * sinkCount;
        if (metric == Metric.Haversine || pairs > MostPairs)
            return false;
        bool isFaster = Math.Max(sourceCount, sinkCount) <= (dimensions <= MostPointsInFewDimensions.Length
            ? MostPointsInFewDimensions[dimensions - 1]
            : (long)MostPointsPerDimension * dimensions);
        return isFaster && (pairs <= PairsThatAlwaysFit
            || pairs * sizeof(long) <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / MemoryParts);
    }

    /// <summary>If the totals differ, the heavier side's prices are at most 0, and are 0 where mass is left.</summary>
    public static WholePlan Solve(PointSet sources, PointSet sinks, GroundCost cost, int threads, SolveMonitor monitor)
    {
        bool turns = WholeMatrix.IsWide(sources.Count, sinks.Count);
        var (rows, columns) = turns ? (sinks, sources) : (sources, sinks);
        monitor.Statistics.Phases++;
        long[] costs = new DistanceMatrix(rows, columns, cost).Compute(threads, monitor);
        var plan = WholeMatrix.Solve(rows.Masses, columns.Masses, costs, monitor);
        plan.Level(onRows: rows.Masses.Sum() >= columns.Masses.Sum());

        var (moves, keys) = (new WholeMove[plan.Cells.Count], new long[plan.Cells.Count]);
        for (int at = 0; at < moves.Length; at++)
        {
            var (row, column, flow) = plan.Cells[at];
            moves[at] = turns ? new WholeMove(column, row, flow) : new WholeMove(row, column, flow);
            keys[at] = ((long)moves[at].From << 32) + moves[at].To;
        }

        Array.Sort(keys, moves);
        return turns ? new(moves, plan.ColumnPrices, plan.RowPrices) : new(moves, plan.RowPrices, plan.ColumnPrices);
    }
}
