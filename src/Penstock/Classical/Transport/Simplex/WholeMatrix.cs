using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Collections;
using Penstock.Model;

// The network simplex for a transportation problem, on its matrix.
//
// Rows send and columns receive, through unlimited arcs. So the only flow is on the arcs of the basis, a spanning tree
// on the rows, the columns and a root. A row's arc to the root is free, and takes what it does not send. The root's arc
// to a column is artificial: it brings what the column lacks, and costs more than any path. So the optimum sends as
// much as can be sent, at the least cost for that amount, whatever the totals are.
//
// A cell's reduced cost is cost − price(row) − price(column).
//
// Invariant: the tree is strongly feasible, meaning that an arc with no flow points towards the root. That rules out
// cycling. A column that needs nothing would break it, so it is left out until the end.

namespace Penstock.Classical.Transport.Simplex;

internal static class WholeMatrix
{
    /// <summary>The cost of a forbidden cell.</summary>
    public const long Forbidden = 1L << 62;

    /// <summary>Prices are then within 2^61 of 0, so no reduced cost overflows.</summary>
    public const long MostPathCost = 1L << 60;

    public const long MostRounded = 1L << 50;

    // With this many rows to a column, or so few columns, a list of cells costs more than it saves.
    private const int TallRatio = 8;
    private const int MostColumnsUnlisted = 64;

    // Adding this to a double of up to 51 bits leaves the nearest whole number in the last bits.
    private const double Magic = 3L << 51;

    // The golden ratio in 32 bits, whose multiples spread evenly.
    private const uint Stride = 0x9e3779b9;

    /// <summary>
    /// How far apart the costs and 0 may lie. A path adds at most one cell, and takes away one, for each node on the
    /// shorter side.
    /// </summary>
    public static long MostRange(int rowCount, int columnCount) =>
        (MostPathCost - 1) / Math.Max(1, Math.Min(rowCount, columnCount));

    /// <summary>Whether the caller should swap rows and columns first.</summary>
    public static bool IsWide(int rowCount, int columnCount) => columnCount > 2L * rowCount;

    /// <summary>
    /// For numbers up to <see cref="MostRounded"/> in size. Most processors have no instruction for it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Nearest(Vector<double> costs) =>
        Vector.AsVectorInt64(costs + new Vector<double>(Magic)) - Vector.AsVectorInt64(new Vector<double>(Magic));

    /// <param name="supplies">For each row, and there is one at least. None is negative.</param>
    /// <param name="demands">The same for the columns. The lesser of the two totals fits in 63 bits.</param>
    /// <param name="costs">Row by row, each <see cref="Forbidden"/> or within <see cref="MostRange"/>.</param>
    /// <param name="monitor">It may throw to stop the solve.</param>
    public static MatrixPlan<long> Solve(
        long[] supplies, long[] demands, ReadOnlySpan<long> costs, SolveMonitor monitor)
    {
        var (rowCount, columnCount) = (supplies.Length, demands.Length);
        costs = costs[..(rowCount * columnCount)];
        bool isTall = rowCount >= (long)TallRatio * columnCount;

        // In a tall matrix, mending the last rows of a greedy start takes more pivots than starting from nothing.
        var start = isTall
            ? StartingTree.Empty(supplies, demands, MostPathCost)
            : StartingTree.Greedy(supplies, demands, costs, PriceGuess.For(supplies, demands, costs, monitor), monitor);
        var plan = isTall || columnCount <= MostColumnsUnlisted
            ? new TallSimplex(rowCount, columnCount, start, MostPathCost).Solve(costs, monitor)
            : Search(new MatrixSimplex<long>(rowCount, columnCount, start, MostPathCost, monitor), costs);
        PriceIdleColumns(plan, demands, costs);
        return plan;
    }

    /// <summary>
    /// Offers the cheapest cell of each lane of a row. Each scan starts at another place, so that rows with many ties
    /// do not all offer the same columns. A row is at least two vectors long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe MatrixPlan<long> Search(MatrixSimplex<long> simplex, ReadOnlySpan<long> costs)
    {
        nint length = simplex.ColumnPrices.Length, width = Vector<long>.Count, step = 2 * width, last = length - step;
        uint steps = (uint)((length + step - 1) / step), turn = 0;
        fixed (long* matrix = costs, prices = simplex.ColumnPrices)
        {
            while (simplex.TryNextRow(out int row))
            {
                long* cost = matrix + (row * length);
                var limit = new Vector<long>(simplex.RowPrice(row));
                Vector<long> even = limit, odd = limit, evenAt = default, oddAt = default;
                nint at = (nint)(((ulong)(turn += Stride) * steps) >> 32) * step;
                for (uint left = steps; left > 0; left--, at += step)
                {
                    if (at > last)
                        at = at < length ? last : 0;
                    var here = new Vector<long>(at);
                    var one = Vector.Load(cost + at) - Vector.Load(prices + at);
                    var other = Vector.Load(cost + at + width) - Vector.Load(prices + at + width);
                    var isLess = Vector.LessThan(one, even);
                    even = Vector.ConditionalSelect(isLess, one, even);
                    evenAt = Vector.ConditionalSelect(isLess, here, evenAt);
                    isLess = Vector.LessThan(other, odd);
                    odd = Vector.ConditionalSelect(isLess, other, odd);
                    oddAt = Vector.ConditionalSelect(isLess, here, oddAt);
                }

                var isOdd = Vector.LessThan(odd, even);
                var places = Vector.ConditionalSelect(isOdd, oddAt + new Vector<long>(width), evenAt);
                for (uint lanes = Lanes.Bits(isOdd | Vector.LessThan(even, limit)); lanes != 0; lanes &= lanes - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(lanes), column = (int)places[lane] + lane;
                    simplex.Offer(row, column, cost[column]);
                }
            }
        }

        return simplex.Plan();
    }

    /// <summary>
    /// A column that was left out gets the highest price that its cells allow, up to the others' highest.
    /// </summary>
    private static void PriceIdleColumns(MatrixPlan<long> plan, long[] demands, ReadOnlySpan<long> costs)
    {
        if (!demands.AsSpan().Contains(0))
            return;
        long[] prices = plan.ColumnPrices;
        long[] allowed = Arrays.Filled(prices.Length, Math.Max(prices.Max(), -MostPathCost));
        for (int row = 0; row < plan.RowPrices.Length; row++)
            RowScans.Lower(allowed, costs.Slice(row * prices.Length, prices.Length), plan.RowPrices[row]);
        for (int column = 0; column < prices.Length; column++)
            prices[column] = demands[column] == 0 ? allowed[column] : prices[column];
    }
}
