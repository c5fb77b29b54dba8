using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock;

/// <summary>Matches rows to columns, one to one, at the least total cost.</summary>
/// <remarks>
/// For floating-point costs, the greatest total, or a matrix that should not be copied, use
/// <see cref="AssignmentSolver{T}"/>.
/// </remarks>
/// <example>
/// <code>
/// if (Assignment.Solve(new long[,] { { 4, 1, 7 }, { 2, 0, 5 } }) is OptimalAssignment pairs)
///     Console.WriteLine(pairs.Columns[0]);
/// </code>
/// </example>
public static class Assignment
{
    /// <summary>Gives every row of a matrix its own column. There may be columns to spare.</summary>
    /// <returns>
    /// <see cref="OptimalAssignment"/>, <see cref="Stopped"/>, or <see cref="Infeasible"/> if there are more rows than
    /// columns. For that case, use <see cref="MatchSmallerSide"/>.
    /// </returns>
    public static FlowAnswer Solve(
        long[,] costs, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(Dense(costs, mayLeaveRows: false), costs.GetLength(0), options, cancellationToken);

    /// <summary>
    /// Matches every row of a matrix, or every column if there are fewer of those. A row that is left out has the
    /// column −1.
    /// </summary>
    /// <returns><see cref="OptimalAssignment"/> or <see cref="Stopped"/>.</returns>
    public static FlowAnswer MatchSmallerSide(
        long[,] costs, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Solve(Dense(costs, mayLeaveRows: true), costs.GetLength(0), options, cancellationToken);

    /// <summary>
    /// Gives every row its own column, with one allowed pair for each index of the spans. If the answer is
    /// <see cref="Infeasible"/>, its cut holds rows, and columns numbered from <paramref name="rowCount"/> on.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths differ, or a row or column is out of range.</exception>
    public static FlowAnswer SolveSparse(
        int rowCount,
        int columnCount,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<long> costs,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default) =>
        new PairsProblem(MatrixView<long>.Sparse(rowCount, columnCount, rows, columns, costs), mayLeaveRows: false)
            .Solve(options, cancellationToken);

    /// <summary>
    /// Matches every row, or every column if there are fewer of those, with one allowed pair for each index of the
    /// spans. A row that is left out has the column −1.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths differ, or a row or column is out of range.</exception>
    public static FlowAnswer MatchSmallerSideSparse(
        int rowCount,
        int columnCount,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<long> costs,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default) =>
        new PairsProblem(MatrixView<long>.Sparse(rowCount, columnCount, rows, columns, costs), mayLeaveRows: true)
            .Solve(options, cancellationToken);

    private static FlowNetwork Dense(long[,] costs, bool mayLeaveRows)
    {
        ArgumentNullException.ThrowIfNull(costs);
        int rowCount = costs.GetLength(0), columnCount = costs.GetLength(1);
        var network = PairsProblem.Nodes(rowCount, columnCount, mayLeaveRows);
        if (costs.Length > FlowNetwork.MaxArcs)
            throw new InvalidOperationException($"A network holds at most {FlowNetwork.MaxArcs} arcs.");

        // The answer keeps its own copy, since it offers the problem as a network.
        var cells = MatrixView<long>.CellsOf(costs);
        network.StartMatrix(new ArcMatrix(rowCount, columnCount, Capacity: 1), new long[cells.Length]);
        for (int row = 0; row < rowCount && columnCount > 0; row++)
            cells.Slice(row * columnCount, columnCount).CopyTo(network.AppendCells(row, 0, columnCount));
        return network;
    }

    private static FlowAnswer Solve(
        FlowNetwork network, int rowCount, SolveOptions? options, CancellationToken cancellation)
    {
        var answer = FlowProblem.Solve(new Question(network), options, cancellation, OptionRules.Assignment);
        return answer is OptimalFlow best ? new OptimalAssignment(network, best, rowCount) : answer;
    }
}
