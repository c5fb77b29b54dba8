using System.Numerics;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Transport.Simplex;

/// <summary>An arc of a first basis. A row or a column of −1 is the root.</summary>
internal readonly record struct StartArc<T>(int Row, int Column, T Flow, T Cost, bool IsRowChild);

/// <summary>Strongly feasible bases for a matrix. The arc above a node comes before the arc above its parent.</summary>
internal static class StartingTree
{
    // The price of a column that is full, at which it looks more expensive than any that is not.
    private const long Closed = -2 * WholeMatrix.MostPathCost;

    /// <summary>Nothing is sent, and every node hangs from the root.</summary>
    public static StartArc<T>[] Empty<T>(T[] supplies, T[] demands, T pathCost)
        where T : struct, IBinaryInteger<T>
    {
        var arcs = new StartArc<T>[supplies.Length + demands.Length];
        for (int row = 0; row < supplies.Length; row++)
            arcs[row] = new StartArc<T>(row, -1, supplies[row], T.Zero, IsRowChild: true);
        for (int column = 0; column < demands.Length; column++)
            arcs[supplies.Length + column] = Artificial(column, demands[column], pathCost);
        return arcs;
    }

    /// <summary>Each row in turn fills the open columns that are cheapest for it, less their prices.</summary>
    /// <remarks>A column that fills up hangs from that row, and the row from the first that it leaves open.</remarks>
    public static StartArc<long>[] Greedy(
        long[] supplies, long[] demands, ReadOnlySpan<long> costs, long[] prices, SolveMonitor monitor)
    {
        int length = demands.Length, count = 0;
        long[] needs = [.. demands];
        for (int column = 0; column < length; column++)
            prices[column] = needs[column] == 0 ? Closed : prices[column];

        var arcs = new StartArc<long>[supplies.Length + length];
        for (int row = 0; row < supplies.Length; row++)
        {
            var cells = costs.Slice(row * length, length);
            for (long left = supplies[row]; ;)
            {
                monitor.Poll(count);
                long least = RowScans.Least(cells, prices);
                int column = least < Extremes.Far<long>() ? RowScans.FirstWithValue(cells, prices, least) : -1;
                if (column < 0 || needs[column] > left)
                {
                    arcs[count++] = new StartArc<long>(row, column, left, column < 0 ? 0 : cells[column], true);
                    if (column >= 0)
                        needs[column] -= left;
                    break;
                }

                arcs[count++] = new StartArc<long>(row, column, needs[column], cells[column], IsRowChild: false);
                left -= needs[column];
                (needs[column], prices[column]) = (0, Closed);
            }
        }

        for (int column = 0; column < length; column++)
        {
            if (needs[column] > 0 || demands[column] == 0)
                arcs[count++] = Artificial(column, needs[column], WholeMatrix.MostPathCost);
        }

        return arcs;
    }

    /// <summary>
    /// An empty arc from the root would allow cycling, so its column gets a price that no row takes up.
    /// </summary>
    private static StartArc<T> Artificial<T>(int column, T need, T pathCost)
        where T : struct, IBinaryInteger<T> =>
        new(-1, column, need, T.IsZero(need) ? -pathCost << 1 : pathCost, IsRowChild: false);
}
