using Penstock.Model;

namespace Penstock;

/// <summary>Gives each row its own column, at the least total cost. There may be more columns than rows.</summary>
public static class Assignment
{
    /// <summary>
    /// Solves a dense problem. The answer is <see cref="OptimalAssignment"/>, <see cref="Stopped"/>, or
    /// <see cref="Infeasible"/> if there are more rows than columns.
    /// </summary>
    public static FlowAnswer Solve(
        long[,] costs, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(costs);
        int rowCount = costs.GetLength(0), columnCount = costs.GetLength(1);
        var network = Start(rowCount, columnCount, costs.Length);
        for (int row = 0; row < rowCount; row++)
        {
            for (int column = 0; column < columnCount; column++)
                network.AddArc(row, rowCount + column, costs[row, column], capacity: 1);
        }

        return Solve(network, rowCount, options, cancellationToken);
    }

    /// <summary>
    /// Solves a sparse problem, with one allowed pair for each index of the spans. If the answer is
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
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        ArgumentOutOfRangeException.ThrowIfNegative(columnCount);
        if (columns.Length != rows.Length || costs.Length != rows.Length)
            throw new ArgumentException($"Each span needs one entry for each of the {rows.Length} pairs.");

        var network = Start(rowCount, columnCount, rows.Length);
        for (int pair = 0; pair < rows.Length; pair++)
        {
            network.AddArc(
                FlowNetwork.Existing(rows[pair], rowCount, "row"),
                rowCount + FlowNetwork.Existing(columns[pair], columnCount, "column"),
                costs[pair],
                capacity: 1);
        }

        return Solve(network, rowCount, options, cancellationToken);
    }

    private static FlowNetwork Start(int rowCount, int columnCount, int pairs)
    {
        var network = new FlowNetwork { Balance = rowCount == columnCount ? Balance.Exact : Balance.Shortage };
        network.AddEmptyNodes(checked(rowCount + columnCount));
        for (int node = 0; node < network.NodeCount; node++)
            network.SetSupply(node, node < rowCount ? 1 : -1);
        network.ReserveArcs(Math.Min(pairs, FlowNetwork.MaxArcs));
        return network;
    }

    private static FlowAnswer Solve(
        FlowNetwork network, int rowCount, SolveOptions? options, CancellationToken cancellation)
    {
        if (options?.Threshold is not null)
            throw new ArgumentException("A threshold applies only to min-cost flow.", nameof(options));
        var answer = MinCostFlow.Solve(network, options, cancellation);
        return answer is OptimalFlow best ? new OptimalAssignment(network, best, rowCount) : answer;
    }
}
