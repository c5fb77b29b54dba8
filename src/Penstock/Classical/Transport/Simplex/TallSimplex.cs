using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

// The network simplex for a transportation problem, on its matrix.
//
// One side sends and the other receives, through unlimited arcs. So the only flow is on the arcs of the basis, a
// spanning tree on the columns, the rows and a root. A sender's arc to the root is free, and takes what it does not
// send. The root's arc to a receiver is artificial: it costs more than any path, and never enters again.
//
// A cell's reduced cost is cost − potential(row) − potential(column), and pricing is a vector scan of a few rows.
//
// Invariant: the tree is strongly feasible, meaning that an arc with no flow points towards the root. That rules out
// cycling. A receiver that needs nothing would break it, so it is left out until the end.

namespace Penstock.Classical.Transport.Simplex;

internal sealed class TallSimplex
{
    /// <summary>The cost of a forbidden cell. Paths must cost less than <see cref="MostPathCost"/>.</summary>
    public const long Forbidden = 1L << 61;

    public const long MostPathCost = 1L << 57;

    private const int PivotsBetweenClockChecks = 64;

    // A block has this many times the square root of the count of cells.
    private const double BlockFactor = 2.5;

    private readonly int rowCount;
    private readonly int columnCount;
    private readonly bool rowsSend;
    private readonly bool maySendLess;
    private readonly long[] amounts;
    private readonly TallTree tree;
    private readonly int rowsInABlock;
    private int nextRow;

    /// <param name="rowCount">The matrix's rows. It is fastest if they are the longer side.</param>
    /// <param name="amounts">What each column sends or receives, and then each row. None is negative.</param>
    /// <param name="rowsSend">Whether the rows are the senders.</param>
    /// <param name="maySendLess">Whether the senders' amounts are limits. If not, the totals must agree.</param>
    /// <param name="pathCost">More than the size of the cost of any path.</param>
    public TallSimplex(int rowCount, long[] amounts, bool rowsSend, bool maySendLess, long pathCost)
    {
        this.rowCount = rowCount;
        this.amounts = amounts;
        this.rowsSend = rowsSend;
        this.maySendLess = maySendLess;
        columnCount = amounts.Length - rowCount;
        rowsInABlock = (int)Math.Ceiling(BlockFactor * Math.Sqrt((double)rowCount / columnCount));
        var rootArcs = new (long Flow, long Cost)[amounts.Length];
        for (int node = 0; node < amounts.Length; node++)
        {
            bool isSender = rowsSend ? node >= columnCount : node < columnCount;
            rootArcs[node] = (amounts[node], isSender ? 0 : amounts[node] > 0 ? pathCost : -Forbidden);
        }

        tree = new TallTree(rootArcs, columnCount, rowsSend);
    }

    /// <summary>The cells that hold flow.</summary>
    public IEnumerable<(int Row, int Column, long Flow)> Flows =>
        from arc in tree.UsedArcs()
        where arc.Parent != tree.Root
        select (Math.Max(arc.Node, arc.Parent) - columnCount, Math.Min(arc.Node, arc.Parent), arc.Flow);

    /// <summary>
    /// The potentials of the columns and then of the rows, or null if no flow meets the amounts. Where amounts are
    /// limits, no sender's is above 0.
    /// </summary>
    /// <param name="costs">The matrix, row by row, with costs to minimise.</param>
    /// <param name="monitor">It may throw to stop the solve.</param>
    public long[]? Solve(ReadOnlySpan<long> costs, SolveMonitor monitor)
    {
        for (var entering = FindEnteringArc(costs); entering.ReducedCost < 0; entering = FindEnteringArc(costs))
        {
            if (monitor.Statistics.Pivots++ % PivotsBetweenClockChecks == 0)
                monitor.ThrowIfStopped();
            var (reducedCost, row, column) = entering;
            tree.Pivot(sender: rowsSend ? row : column, receiver: rowsSend ? column : row, reducedCost);
        }

        if (tree.UsedArcs().Any(arc => arc.Parent == tree.Root && !tree.IsSender(arc.Node)))
            return null;
        long[] potentials = [.. Enumerable.Range(0, amounts.Length).Select(tree.Potential)];
        PriceIdleReceivers(costs, potentials);
        return potentials;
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
            if (maySendLess && rowsSend && -ofRow < best.ReducedCost)
                best = new Candidate(-ofRow, row, tree.Root);
            nextRow = nextRow + 1 < rowCount ? nextRow + 1 : 0;
        }

        for (int column = 0; maySendLess && !rowsSend && column < potentials.Length; column++)
        {
            if (-potentials[column] < best.ReducedCost)
                best = new Candidate(-potentials[column], tree.Root, column);
        }

        if (best.ReducedCost == 0 || best.Row == tree.Root || best.Column == tree.Root)
            return best;
        long value = best.ReducedCost + tree.Potential(best.Row);
        return best with { Column = RowScans.FirstWithValue(CostsOf(best.Row, costs), potentials, value) };
    }

    private ReadOnlySpan<long> CostsOf(int row, ReadOnlySpan<long> costs) =>
        costs.Slice((row - columnCount) * columnCount, columnCount);

    /// <summary>Gives each receiver that was left out the greatest potential that its cells allow.</summary>
    private void PriceIdleReceivers(ReadOnlySpan<long> costs, long[] potentials)
    {
        var (firstSender, senderCount) = rowsSend ? (columnCount, rowCount) : (0, columnCount);
        for (int node = 0; node < amounts.Length; node++)
        {
            if (tree.IsSender(node) || amounts[node] > 0)
                continue;
            long most = Forbidden;
            for (int sender = firstSender; sender < firstSender + senderCount; sender++)
            {
                long cost = CostsOf(Math.Max(node, sender), costs)[Math.Min(node, sender)];
                most = cost == Forbidden ? most : Math.Min(most, cost - potentials[sender]);
            }

            potentials[node] = most == Forbidden ? 0 : most;
        }
    }

    /// <summary>An arc between two nodes. The root stands in for the receiver of a sender's free arc.</summary>
    private readonly record struct Candidate(long ReducedCost, int Row, int Column);
}
