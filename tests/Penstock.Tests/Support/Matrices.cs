using Penstock.Formats.Problems;

namespace Penstock.Tests.Support;

internal static class Matrices
{
    /// <summary>Two plants and three markets, with one route closed. The only optimum costs 130.</summary>
    public static Problem Tableau() => Of(
        ["Zürich", "=Basel"], ["Bern", "Chur", "Sion"], [30, 20], [10, 25, 15],
        (row, column) => new long?[,] { { 2, 3, null }, { 5, 4, 2 } }[row, column]);

    /// <summary>Row i is best matched with column i + 1, at a cost of i.</summary>
    public static Problem Assignment(int rows, int columns)
    {
        string[] Labels(string letter, int count) => [.. Enumerable.Range(1, count).Select(at => $"{letter}{at}")];
        var problem = Of(
            Labels("r", rows), Labels("c", columns), [.. Enumerable.Repeat(1L, rows)],
            [.. Enumerable.Repeat(1L, columns)], (row, column) => column == row + 1 ? row + 1 : 1000);
        problem.Network.Balance = Balance.Shortage;
        return problem with { IsAssignment = true };
    }

    private static Problem Of(
        string[] rows, string[] columns, long[] supplies, long[] demands, Func<int, int, long?> costOf)
    {
        var network = new FlowNetwork();
        network.AddNodes([.. supplies, .. demands.Select(demand => -demand)]);
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                if (costOf(row, column) is { } cost)
                    network.AddArc(row, rows.Length + column, cost);
            }
        }

        var scaled = new ScaledNetwork(network, new Notation(0, 0, [.. rows, .. columns]));
        return new Problem(scaled) { Matrix = new MatrixShape("plant", rows, columns, rows.Length, false) };
    }
}
