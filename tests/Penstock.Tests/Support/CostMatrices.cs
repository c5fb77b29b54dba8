using Penstock.Collections;

namespace Penstock.Tests.Support;

/// <summary>Matrices of whole costs, in which null is a forbidden pair.</summary>
internal static class CostMatrices
{
    public static IReadOnlyList<string> Kinds { get; } =
        ["uniform", "ties", "constant rows", "distances", "products", "i times j", "prohibitive", "on a line"];

    /// <summary>No cost is larger than 2^23, so a float holds it exactly.</summary>
    public static long?[,] Of(string kind, int rows, int columns, int percentForbidden, SeededRandom random)
    {
        int[] Numbers() => [.. Enumerable.Range(0, rows + columns).Select(_ => random.Below(1000))];
        int[] x = Numbers(), y = Numbers();
        long Distance(int from, int to) => (long)double.Hypot(x[from] - x[to], y[from] - y[to]);
        Func<int, int, long> costOf = kind switch
        {
            "uniform" => (_, _) => random.Between(-100_000, 100_000),
            "ties" => (_, _) => random.Below(3),
            "constant rows" => (row, _) => x[row],
            "distances" => (row, column) => Distance(row, rows + column),
            "products" => (row, column) => x[row] * x[rows + column],
            "on a line" => (row, column) => Math.Abs(x[row] - x[rows + column]),
            "i times j" => (row, column) => row * column,
            _ => (row, column) => Distance(row, rows + column) is < 300 and var near ? near : 1 << 23,
        };

        var costs = new long?[rows, columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                costs[row, column] = random.Below(100) < percentForbidden ? null : costOf(row, column);
        }

        return costs;
    }

    public static TResult[,] Map<TResult>(this long?[,] costs, Func<long?, TResult> convert)
    {
        var mapped = new TResult[costs.GetLength(0), costs.GetLength(1)];
        for (int row = 0; row < costs.GetLength(0); row++)
        {
            for (int column = 0; column < costs.GetLength(1); column++)
                mapped[row, column] = convert(costs[row, column]);
        }

        return mapped;
    }

    /// <summary>The assignment as a list of arcs. An unmatched row goes to a last node.</summary>
    public static FlowNetwork Listed(long?[,] costs, bool maximizes, long? unmatchedCost)
    {
        int rows = costs.GetLength(0), columns = costs.GetLength(1);
        var network = new FlowNetwork
        {
            Balance = rows > columns && unmatchedCost is null ? Balance.Surplus : Balance.Shortage,
            Maximizes = maximizes,
        };
        network.AddNodes([.. Enumerable.Repeat(1L, rows), .. Enumerable.Repeat(-1L, columns)]);
        int nobody = network.AddNode(unmatchedCost is null ? 0 : -rows);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                if (costs[row, column] is { } cost)
                    network.AddArc(row, rows + column, cost);
            }

            if (unmatchedCost is { } unmatched)
                network.AddArc(row, nobody, unmatched);
        }

        return network;
    }
}
