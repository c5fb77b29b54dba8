using System.Numerics;
using System.Runtime.CompilerServices;
using static Penstock.Classical.Matrices.Scans.Extremes;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>The engine for rows that list their cells. It uses no vectors, and so takes numbers of any width.</summary>
internal sealed class SparseAssignment<T> : AssignmentEngine<T>
    where T : struct, INumber<T>
{
    // The searches have stalled once they have reached this many rows for each row of the matrix.
    private const int MostVisitsPerRow = 4;
    private const int FewestRowsToBid = 64;

    private readonly SparseSearch<T> search;
    private readonly SparseAuction<T> auction;

    public SparseAssignment(CostRows<T> rows)
        : base(rows)
    {
        search = new SparseSearch<T>(rows, Matching);
        auction = new SparseAuction<T>(rows, Matching);
    }

    public override MatchEnding Solve(T unmatchedCost, T mostNumber, bool isWhole)
    {
        int rowCount = Rows.RowCount;
        Matching.Reset(Rows.ColumnCount, unmatchedCost);
        if (TakeCheapest() is not { } largest)
            return MatchEnding.InvalidCell;
        var pathBound = largest * T.CreateTruncating(2L * rowCount);
        if (pathBound > mostNumber / T.CreateTruncating(Headroom))
            return MatchEnding.TooLarge;

        bool mayBid = MustMatchEveryRow && rowCount == Rows.ColumnCount && rowCount >= FewestRowsToBid;
        var longestPath = T.Zero;
        long visits = 0;
        search.Reset();
        for (int row = 0; row < rowCount; row++)
        {
            if (Matching.ColumnOf[row] != None)
                continue;
            if (!Searched(row, search.TryAugment(row)))
                return MatchEnding.Blocked;

            longestPath = Max(longestPath, T.Abs(Matching.RowPotentials[row]));
            visits += Matching.Settled.Length;
            if (mayBid && visits > (long)rowCount * MostVisitsPerRow && FirstStep(longestPath) is var step
                && step > T.Zero)
            {
                auction.Run(step, pathBound, isWhole || HasWholeCosts());
                (mayBid, row) = (false, -1);
            }
        }

        return MatchEnding.Matched;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T LeastValue(int row)
    {
        var costs = Rows.Row(row);
        var columns = Rows.ColumnsOf(row)[..costs.Length];
        var (potentials, least) = (Matching.ColumnPotentials, Far<T>());
        for (int at = 0; at < costs.Length; at++)
            least = Min(least, costs[at] - potentials[columns[at]]);
        return least;
    }

    /// <summary>
    /// Gives each row a free column among its cheapest, if it has one. Returns the greatest size of a cost, or null if
    /// one is NaN or minus infinity.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T? TakeCheapest()
    {
        var largest = MustMatchEveryRow ? T.Zero : T.Abs(Matching.UnmatchedCost);
        var rowOf = Matching.RowOf;
        for (int row = 0; row < Rows.RowCount; row++)
        {
            var costs = Rows.Row(row, isSweep: true);
            var least = Far<T>();
            foreach (var cost in costs)
            {
                if (cost >= Far<T>())
                    continue;
                if (!(cost > -Far<T>()))
                    return null;
                least = Min(least, cost);
                largest = Max(largest, T.Abs(cost));
            }

            if (least >= Min(Matching.UnmatchedCost, Far<T>()))
                continue;
            var columns = Rows.ColumnsOf(row);
            for (int at = 0; at < costs.Length; at++)
            {
                if (costs[at] != least || rowOf[columns[at]] != None)
                    continue;
                rowOf[columns[at]] = row;
                Matching.ColumnOf[row] = columns[at];
                Matching.RowPotentials[row] = least;
                break;
            }
        }

        return largest;
    }

    /// <summary>Fractional bids would turn the exact ties of whole costs into near ties.</summary>
    private bool HasWholeCosts()
    {
        for (int row = 0; row < Rows.RowCount; row++)
        {
            foreach (var cost in Rows.Row(row))
            {
                if (cost < Far<T>() && !T.IsInteger(cost))
                    return false;
            }
        }

        return true;
    }
}
