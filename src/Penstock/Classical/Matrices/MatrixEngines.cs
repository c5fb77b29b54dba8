using System.Numerics;
using Penstock.Classical.Matrices.Augmenting;
using Penstock.Classical.Matrices.Scans;
using Penstock.Classical.Transport.Simplex;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Matrices;

/// <summary>Solves a network that is a matrix on that matrix, and gives the outcome in the terms of its arcs.</summary>
internal sealed class MatrixEngines
{
    private readonly FlowNetwork network;
    private readonly ArcMatrix matrix;
    private readonly SolveMonitor monitor;

    // What each node sends or receives.
    private readonly long[] amounts;

    private MatrixEngines(FlowNetwork network, ArcMatrix matrix, SolveMonitor monitor)
    {
        this.network = network;
        this.matrix = matrix;
        this.monitor = monitor;
        amounts = new long[network.NodeCount];
        for (int node = 0; node < amounts.Length; node++)
            amounts[node] = IsTail(node) ? network.Supply(node) : -network.Supply(node);
    }

    /// <summary>Null if it needs the general engines, as all but plain assignment and transportation do.</summary>
    public static Outcome? TrySolve(FlowNetwork network, SolveMonitor monitor)
    {
        if (network.Arcs.Matrix is not { } matrix || !ArcMatrix.IsDense(network.ArcCount, matrix.CellCount))
            return null;
        bool isPlain = network is { HasWaysBack: false, HasNodeLimits: false, Balance: not Balance.MaxFlow }
            && network.NodeCount == matrix.RowCount + matrix.ColumnCount;
        return isPlain ? new MatrixEngines(network, matrix, monitor).Solve() : null;
    }

    /// <summary>The costs of some arcs as a full matrix. Of several arcs in one cell, the cheapest counts.</summary>
    public static TCell[] Spread<TCell>(
        ReadOnlySpan<TCell> costs, CellRuns cells, int rowCount, int columnCount, TCell forbidden)
        where TCell : INumber<TCell>
    {
        var full = Arrays.Filled(rowCount * columnCount, forbidden);
        for (int run = 0; run < cells.RunCount; run++)
        {
            var (firstArc, row, firstColumn, length) = cells[run];
            var target = full.AsSpan((row * columnCount) + firstColumn, length);
            for (int at = 0; at < target.Length; at++)
                target[at] = TCell.Min(target[at], costs[firstArc + at]);
        }

        return full;
    }

    private Outcome? Solve()
    {
        Int128 supply = 0, demand = 0;
        for (int node = 0; node < amounts.Length; node++)
        {
            supply += IsTail(node) ? network.ExactSupply(node) : 0;
            demand -= IsTail(node) ? 0 : network.ExactSupply(node);
        }

        var needed = supply > demand ? Balance.Surplus : supply < demand ? Balance.Shortage : Balance.Exact;
        if (amounts.Min() < 0 || Int128.Max(supply, demand) >= long.MaxValue)
            return null;
        if (network.Balance == needed && !amounts.AsSpan().ContainsAnyExcept(1))
            return Assign();
        bool isUnlimited = matrix.Capacity == FlowNetwork.Unlimited || matrix.Capacity >= amounts.Max();
        return isUnlimited && (needed == network.Balance || needed == Balance.Exact) ? Transport() : null;
    }

    private Outcome Assign()
    {
        bool isFull = network.ArcCount == matrix.CellCount;
        if (network.Wide is null && (isFull || !network.Costs.Contains(long.MaxValue)))
            return Assign(network.Costs, long.MaxValue);

        var costs = new Int128[network.ArcCount];
        for (int arc = 0; arc < costs.Length; arc++)
            costs[arc] = network.ExactCost(arc);
        return Assign<Int128>(costs, Int128.MaxValue);
    }

    private Outcome Assign<TCell>(ReadOnlySpan<TCell> costs, TCell forbidden)
        where TCell : unmanaged, INumber<TCell>
    {
        var (rowCount, columnCount) = (matrix.RowCount, matrix.ColumnCount);
        bool isFull = costs.Length == matrix.CellCount;
        var cells = isFull ? costs : Spread(costs, matrix.Cells, rowCount, columnCount, forbidden);
        var view = new MatrixView<TCell>(cells, rowCount, columnCount, stride: columnCount)
        {
            Maximizes = network.Maximizes,
            Forbidden = isFull ? null : forbidden,
        };

        monitor.Statistics.Engine = Engine.Matrix;
        var solver = new MatrixAssignment<TCell>(CellForm.Dense);
        if (solver.Solve(view, unmatched: null, monitor) == MatchEnding.Blocked)
            return Blocked(solver);

        var pairs = solver.Columns.ToArray().Select((column, row) => (row, column, 1L)).Where(pair => pair.column >= 0);
        return Optimum(
            pairs,
            node => solver.WholePotential(node < rowCount ? node : node - rowCount, ofRow: node < rowCount));
    }

    /// <summary>The cut is those that compete and their partners, or if they are receivers, all the others.</summary>
    private Outcome.Crowded Blocked<TCell>(MatrixAssignment<TCell> solver)
        where TCell : unmanaged, INumber<TCell>
    {
        List<int> rows = [], columns = [];
        solver.ListCompeting(rows, columns);
        int[] crowd = [.. rows, .. columns.Select(column => matrix.RowCount + column)];
        bool sendersCompete = matrix.IsTransposed ? columns.Count > rows.Count : rows.Count > columns.Count;
        return new Outcome.Crowded(sendersCompete ? crowd : [.. Enumerable.Range(0, amounts.Length).Except(crowd)]);
    }

    /// <summary>Null if paths need more than 64 bits, or there is no flow. The general engines find a cut.</summary>
    private Outcome.Optimal? Transport()
    {
        var (least, most) = RowScans.Range(network.Costs);
        var (rowCount, columnCount) = (matrix.RowCount, matrix.ColumnCount);
        if ((Int128)most - least > WholeMatrix.MostRange(rowCount, columnCount))
            return null;

        var costs = network.Costs;
        if (network.Maximizes)
            costs = Negated(costs);
        if (costs.Length < matrix.CellCount)
            costs = Spread(costs, matrix.Cells, rowCount, columnCount, WholeMatrix.Forbidden);

        // With unlimited arcs, it does not matter which side sends.
        long[] ofRows = amounts[..rowCount], ofColumns = amounts[rowCount..];
        bool turns = WholeMatrix.IsWide(rowCount, columnCount);
        monitor.Statistics.Engine = Engine.Matrix;
        var plan = turns
            ? WholeMatrix.Solve(ofColumns, ofRows, Transposed(costs, rowCount, columnCount), monitor)
            : WholeMatrix.Solve(ofRows, ofColumns, costs, monitor);
        if (plan.Cells.Sum(cell => cell.Flow) < Math.Min(ofRows.Sum(), ofColumns.Sum()))
        {
            monitor.Statistics.Credit(Engine.Simplex, pivots: 0, phases: 0);
            return null;
        }

        bool rowsAreLimits = (network.Balance == Balance.Shortage) == matrix.IsTransposed;
        plan.Level(onRows: rowsAreLimits != turns);
        long[] prices = turns ? [.. plan.ColumnPrices, .. plan.RowPrices] : [.. plan.RowPrices, .. plan.ColumnPrices];
        return Optimum(
            plan.Cells.Select(cell => turns ? (cell.Column, cell.Row, cell.Flow) : cell),
            node => network.Sense * prices[node]);
    }

    private static long[] Transposed(ReadOnlySpan<long> costs, int rowCount, int columnCount)
    {
        var transposed = GC.AllocateUninitializedArray<long>(costs.Length);
        for (int column = 0; column < columnCount; column++)
        {
            for (int row = 0; row < rowCount; row++)
                transposed[(column * rowCount) + row] = costs[(row * columnCount) + column];
        }

        return transposed;
    }

    private static long[] Negated(ReadOnlySpan<long> costs)
    {
        var negated = GC.AllocateUninitializedArray<long>(costs.Length);
        for (int arc = 0; arc < negated.Length; arc++)
            negated[arc] = -costs[arc];
        return negated;
    }

    /// <param name="cells">Those that hold flow.</param>
    /// <param name="potentialOf">For a node. Those of a used cell's row and column add up to its cost.</param>
    private Outcome.Optimal Optimum(IEnumerable<(int Row, int Column, long Flow)> cells, Func<int, Int128> potentialOf)
    {
        IntegerVector flows = new(network.ArcCount), potentials = new(network.NodeCount);
        foreach (var (row, column, flow) in cells)
            flows[matrix.Cells.ArcAt(row, column)] = flow;
        for (int node = 0; node < potentials.Count; node++)
            potentials[node] = IsTail(node) ? -potentialOf(node) : potentialOf(node);
        return new Outcome.Optimal(flows, potentials);
    }

    private bool IsTail(int node) => matrix.IsTransposed ? node >= matrix.RowCount : node < matrix.RowCount;
}
