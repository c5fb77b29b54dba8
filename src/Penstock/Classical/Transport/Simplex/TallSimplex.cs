using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Transport.Simplex;

/// <summary>
/// The simplex of <see cref="WholeMatrix"/> for a matrix with few columns, where pivots are so cheap that a list of
/// pairs does not pay. Pricing is a vector scan of a few rows.
/// </summary>
internal sealed class TallSimplex(int rowCount, int columnCount, StartArc<long>[] start, long pathCost)
{
    private const int PivotsBetweenClockChecks = 64;

    // A block has this many times the square root of the count of cells.
    private const double BlockFactor = 2.5;

    private readonly TallTree tree = new(rowCount, columnCount, start);
    private readonly int rowsInABlock = (int)Math.Ceiling(BlockFactor * Math.Sqrt((double)rowCount / columnCount));
    private int nextRow;

    public MatrixPlan<long> Solve(ReadOnlySpan<long> costs, SolveMonitor monitor)
    {
        for (var entering = FindEnteringArc(costs); entering.ReducedCost < 0; entering = FindEnteringArc(costs))
        {
            if (monitor.Statistics.Pivots++ % PivotsBetweenClockChecks == 0)
                monitor.ThrowIfStopped();
            tree.Pivot(entering.Row, entering.Column, entering.ReducedCost);
        }

        var plan = new MatrixPlan<long>(new(tree.Root), new long[rowCount], tree.ColumnPotentials.ToArray());
        for (int node = 0; node < tree.Root; node++)
        {
            var (parent, flow) = tree.ArcAbove(node);
            if (flow > 0 && parent != tree.Root)
                plan.Cells.Add((Math.Max(node, parent) - columnCount, Math.Min(node, parent), flow));
            if (node >= columnCount)
                plan.RowPrices[node - columnCount] = tree.Potential(node);
        }

        return plan;
    }

    /// <summary>The best arc of the next block that has one, or a reduced cost of 0 if none has.</summary>
    private Candidate FindEnteringArc(ReadOnlySpan<long> costs)
    {
        var potentials = tree.ColumnPotentials;
        Candidate best = default;
        for (int priced = 0; priced < rowCount && (priced < rowsInABlock || best.ReducedCost == 0); priced++)
        {
            int row = columnCount + nextRow;
            long ofRow = tree.Potential(row), least = RowScans.Least(CostsOf(row, costs), potentials);
            if (least - ofRow < best.ReducedCost)
                best = new Candidate(least - ofRow, row, Column: 0);
            if (-ofRow < best.ReducedCost)
                best = new Candidate(-ofRow, row, tree.Root);
            nextRow = nextRow + 1 < rowCount ? nextRow + 1 : 0;
        }

        if (best.ReducedCost == 0)
            return BestArtificialArc();
        if (best.Column == tree.Root)
            return best;
        long value = best.ReducedCost + tree.Potential(best.Row);
        return best with { Column = RowScans.FirstWithValue(CostsOf(best.Row, costs), potentials, value) };
    }

    private Candidate BestArtificialArc()
    {
        var potentials = tree.ColumnPotentials;
        Candidate best = default;
        for (int column = 0; column < potentials.Length; column++)
        {
            if (pathCost - potentials[column] < best.ReducedCost)
                best = new Candidate(pathCost - potentials[column], tree.Root, column);
        }

        return best;
    }

    private ReadOnlySpan<long> CostsOf(int row, ReadOnlySpan<long> costs) =>
        costs.Slice((row - columnCount) * columnCount, columnCount);

    /// <summary>An arc between two nodes, either of which may be the root.</summary>
    private readonly record struct Candidate(long ReducedCost, int Row, int Column);
}
