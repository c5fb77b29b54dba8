using System.Numerics;
using Penstock.Classical.Matrices;
using Penstock.Classical.Matrices.Augmenting;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Pipeline;

/// <summary>
/// An assignment among listed pairs, whose answer is in the terms of a network. That network is built only if the
/// general engines or the caller need it.
/// </summary>
internal sealed class PairsProblem : IProblem<FlowAnswer>
{
    private readonly int rowCount;
    private readonly int columnCount;
    private readonly bool mayLeaveRows;
    private readonly int[] rows;
    private readonly int[] columns;
    private readonly long[] costs;
    private readonly Lazy<FlowNetwork> network;

    /// <param name="pairs">They are copied.</param>
    /// <param name="mayLeaveRows">Whether rows may stay unmatched if there are too few columns.</param>
    public PairsProblem(MatrixView<long> pairs, bool mayLeaveRows)
    {
        rowCount = pairs.RowCount;
        columnCount = pairs.ColumnCount;
        this.mayLeaveRows = mayLeaveRows;
        if (checked(rowCount + columnCount) > FlowNetwork.MaxNodes || pairs.Cells.Length > FlowNetwork.MaxArcs)
        {
            throw new InvalidOperationException(
                $"A network holds at most {FlowNetwork.MaxNodes} nodes and {FlowNetwork.MaxArcs} arcs.");
        }

        rows = pairs.RowOfCell.ToArray();
        columns = pairs.ColumnOfCell.ToArray();
        costs = pairs.Cells.ToArray();
        network = new Lazy<FlowNetwork>(BuildNetwork);
    }

    /// <summary>The network of an assignment, with no arcs yet.</summary>
    public static FlowNetwork Nodes(int rowCount, int columnCount, bool mayLeaveRows)
    {
        var network = new FlowNetwork
        {
            Balance = rowCount == columnCount ? Balance.Exact
                : rowCount > columnCount && mayLeaveRows ? Balance.Surplus
                : Balance.Shortage,
        };
        network.AddEmptyNodes(checked(rowCount + columnCount));
        for (int node = 0; node < network.NodeCount; node++)
            network.SetSupply(node, node < rowCount ? 1 : -1);
        return network;
    }

    public FlowAnswer Solve(SolveOptions? options, CancellationToken cancellation) =>
        SolvePath.Run(this, SolvePath.Start(OptionRules.Assignment, options, cancellation));

    public FlowAnswer Solve(SolveMonitor monitor)
    {
        bool suitsMatrix = monitor.Options is { Engine: Engine.Auto, Start: null }
            && (mayLeaveRows || rowCount <= columnCount);
        if (suitsMatrix && TrySolveOnMatrix(monitor) is { } direct)
            return direct;

        var question = new Question(network.Value);
        question.ThrowIfFaulty();
        var answer = new FlowProblem(question, monitor.Options).Solve(monitor);
        return answer is OptimalFlow best ? new OptimalAssignment(network.Value, best, rowCount) : answer;
    }

    public FlowAnswer Stop(SolveMonitor monitor) => Tied(new Stopped(monitor.StopReason, null, null), monitor);

    /// <summary>Null if there is no matching. The general engines then find how many rows must go without.</summary>
    private OptimalAssignment? TrySolveOnMatrix(SolveMonitor monitor)
    {
        var pairs = MatrixView<long>.Sparse(rowCount, columnCount, rows, columns, costs);
        var solver = new MatrixAssignment<long>(CellForms.Of(pairs));
        monitor.Statistics.Engine = Engine.Matrix;
        if (solver.Solve(pairs, unmatched: null, monitor) != MatchEnding.Matched)
        {
            monitor.Statistics.Credit(Engine.Simplex, pivots: 0, phases: 0);
            return null;
        }

        int[] mates = solver.Columns.ToArray(), used = Arrays.Filled(rowCount, -1);
        for (int pair = 0; pair < rows.Length; pair++)
        {
            int row = rows[pair];
            if (columns[pair] == mates[row] && (used[row] < 0 || costs[pair] < costs[used[row]]))
                used[row] = pair;
        }

        IntegerVector flows = new(rows.Length), potentials = new(rowCount + columnCount);
        for (int row = 0; row < rowCount; row++)
        {
            potentials[row] = -solver.WholePotential(row, ofRow: true);
            if (used[row] >= 0)
                flows[used[row]] = 1;
        }

        for (int column = 0; column < columnCount; column++)
            potentials[rowCount + column] = solver.WholePotential(column, ofRow: false);
        var flow = new OptimalFlow((BigInteger)solver.WholeTotal, flows, potentials);
        Tied(flow, monitor);
        return new OptimalAssignment(network, flow, mates);
    }

    private FlowAnswer Tied(FlowAnswer answer, SolveMonitor monitor)
    {
        answer.Statistics = monitor.Statistics;
        answer.Checker = () => FlowProblem.Check(new Question(network.Value), answer);
        return answer;
    }

    private FlowNetwork BuildNetwork()
    {
        var built = Nodes(rowCount, columnCount, mayLeaveRows);
        built.ReserveArcs(rows.Length);
        for (int pair = 0; pair < rows.Length; pair++)
            built.AddArc(rows[pair], rowCount + columns[pair], costs[pair], capacity: 1);
        return built;
    }
}
