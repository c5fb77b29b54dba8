using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using static Penstock.Classical.Matrices.Scans.Extremes;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>The engine for rows that list their cells. It uses no vectors, and so takes numbers of any width.</summary>
internal sealed class SparseAssignment<T> : AssignmentEngine<T>
    where T : struct, INumber<T>
{
    // The searches have stalled once they have reached this many rows for each row of the matrix, and a few more. An
    // auction costs more if the matrix must first be made square.
    private const int MostVisitsPerRow = 4;
    private const int MostVisitsBeforeMirroring = 32;
    private const int VisitsAlwaysAllowed = 500;

    // A search that meets only this many different distances is long because of ties, which no auction breaks.
    private const int MostLevelsOfTies = 2;

    // Rows that outbid each other by ever smaller amounts are left to the searches.
    private const int MostBidsInAChain = 32;
    private const int MostBidsPerRow = 2;

    private readonly SparseSearch<T> search;
    private readonly SparseAuction<T> auction;
    private readonly RowCells<T> cells;
    private SparseAssignment<T>? mirrored;
    private (T Cost, int Column)[] cheapest = [];
    private int[] waiting = [];
    private int waitingCount;

    public SparseAssignment(CostRows<T> rows)
        : base(rows)
    {
        cells = new RowCells<T>(rows);
        search = new SparseSearch<T>(rows, Matching);
        auction = new SparseAuction<T>(rows, Matching);
    }

    private bool IsSquare => MustMatchEveryRow && Rows.RowCount == Rows.ColumnCount;

    public override MatchEnding Solve(T unmatchedCost, T mostNumber, bool isWhole)
    {
        int rowCount = Rows.RowCount;
        Matching.Reset(Rows.ColumnCount, unmatchedCost);
        if (TakeCheapest() is not { } largest)
            return MatchEnding.InvalidCell;
        var pathBound = largest * T.CreateTruncating(2L * rowCount);
        if (pathBound > mostNumber / T.CreateTruncating(Headroom))
            return MatchEnding.TooLarge;

        Outbid();
        if (waitingCount == 0)
            return MatchEnding.Matched;

        search.Reset();
        long mostVisits = (long)rowCount * (IsSquare ? MostVisitsPerRow : MostVisitsBeforeMirroring);
        if (Search(mostVisits + VisitsAlwaysAllowed, out var step) is { } ending)
            return ending;

        bool areBidsWhole = isWhole || HasWholeCosts();
        if (IsSquare)
            return MatchAfterAuction(step, pathBound, areBidsWhole);
        return TryMatchMirrored(step, pathBound, mostNumber, areBidsWhole) ? MatchEnding.Matched : MatchTheRest();
    }

    /// <summary>Matches the waiting rows. Null if the searches stall, with a first step for an auction.</summary>
    private MatchEnding? Search(long mostVisits, out T step)
    {
        var longestPath = step = T.Zero;
        long visits = 0;
        for (int at = 0; at < waitingCount; at++)
        {
            int row = waiting[at];
            if (!Searched(row, search.TryAugment(row)))
                return MatchEnding.Blocked;

            longestPath = Max(longestPath, T.Abs(Matching.RowPotentials[row]));
            visits += search.Levels > MostLevelsOfTies ? Matching.Settled.Length : 0;
            if (visits > mostVisits && (step = FirstStep(longestPath)) > T.Zero)
                return null;
        }

        return MatchEnding.Matched;
    }

    private MatchEnding MatchAfterAuction(T step, T pathBound, bool isWhole)
    {
        auction.Run(step, pathBound, isWhole);
        return MatchTheRest();
    }

    private MatchEnding MatchTheRest()
    {
        search.Reset();
        for (int row = 0; row < Rows.RowCount; row++)
        {
            if (Matching.ColumnOf[row] == None && !Searched(row, search.TryAugment(row)))
                return MatchEnding.Blocked;
        }

        return MatchEnding.Matched;
    }

    /// <summary>False, with the matching as it was, if there is none or the numbers would grow too large.</summary>
    private bool TryMatchMirrored(T step, T pathBound, T mostNumber, bool isWhole)
    {
        mirrored ??= new SparseAssignment<T>(new MirroredRows<T>(Rows));
        var rows = (MirroredRows<T>)mirrored.Rows;

        // A path there passes each row and its image, and may pay twice for leaving a row.
        pathBound *= T.CreateTruncating(4);
        if (pathBound > mostNumber / T.CreateTruncating(2 * Headroom) || !rows.TryBuild(Matching.UnmatchedCost))
            return false;
        mirrored.Matching.Reset(rows.ColumnCount, Forbidden<T>());
        if (mirrored.MatchAfterAuction(step, pathBound, isWhole) != MatchEnding.Matched)
            return false;
        rows.Reflect(mirrored.Matching, Matching, isWhole);
        return true;
    }

    /// <summary>
    /// Jonker and Volgenant's augmenting row reduction: a row with no column takes its best, and lowers that column's
    /// potential until its second choice is as good. The row that loses the column goes on, for a few turns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Outbid()
    {
        var (rowOf, columnOf, potentials) = (Matching.RowOf, Matching.ColumnOf, Matching.ColumnPotentials);
        int stillWaiting = 0;
        long bidsLeft = (long)Rows.RowCount * MostBidsPerRow;
        foreach (int first in waiting.AsSpan(0, waitingCount))
        {
            int row = first;
            for (int turn = 0; row != None && turn < MostBidsInAChain && bidsLeft > 0; turn++, bidsLeft--)
            {
                var (best, second, column) = auction.BestTwo(row, T.Zero);
                second = Min(second, Matching.UnmatchedCost);
                if (column == None || best > second)
                    break;
                int loser = rowOf[column];
                second = second < Far<T>() ? second : best;
                if (loser != None && best == second)
                    break;

                potentials[column] -= second - best;
                Matching.RowPotentials[row] = second;
                rowOf[column] = row;
                columnOf[row] = column;
                if ((row = loser) != None)
                    columnOf[row] = None;
            }

            if (row != None)
                waiting[stillWaiting++] = row;
        }

        waitingCount = stillWaiting;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (T Cost, T LeastValue) Examine(int row)
    {
        // No potential is above 0, so a row's cheapest column is its best as long as that one's is 0.
        int own = Matching.ColumnOf[row];
        var potentials = Matching.ColumnPotentials;
        if (own != None && own == cheapest[row].Column && potentials[own] == T.Zero)
            return (cheapest[row].Cost, cheapest[row].Cost);

        var costs = cells.Of(row, out var columns);
        T cost = own == None ? Matching.UnmatchedCost : Far<T>(), least = Far<T>();
        for (int at = 0; at < costs.Length; at++)
        {
            least = Min(least, costs[at] - potentials[columns[at]]);
            if (columns[at] == own)
                cost = Min(cost, costs[at]);
        }

        return (cost, least);
    }

    /// <summary>
    /// Gives each row a free column among its cheapest, or else lets it wait. Returns the greatest size of a cost, or
    /// null if one is NaN or minus infinity.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T? TakeCheapest()
    {
        T lowest = T.Zero, highest = T.Zero, unmatchedCost = Min(Matching.UnmatchedCost, Far<T>());
        var (rowOf, columnOf, rowPotentials) = (Matching.RowOf, Matching.ColumnOf, Matching.RowPotentials);
        var firstChoices = Buffers.Reserve(ref cheapest, Rows.RowCount);
        Buffers.Reserve(ref waiting, Rows.RowCount);
        waitingCount = 0;
        for (int row = 0; row < firstChoices.Length; row++)
        {
            var costs = cells.Of(row, out var columns);
            var least = Far<T>();
            int column = None;
            for (int at = 0; at < costs.Length; at++)
            {
                var cost = costs[at];
                column ^= (column ^ columns[at]) & -(cost < least ? 1 : 0);
                least = Min(least, cost);
                if (cost < Far<T>())
                    highest = Max(highest, cost);
                else if (T.IsNaN(cost))
                    return null;
            }

            lowest = Min(lowest, least);
            for (int at = 0; column != None && rowOf[column] != None && at < costs.Length; at++)
                column = costs[at] == least ? columns[at] : column;
            firstChoices[row] = (least, column);
            if (least >= unmatchedCost || rowOf[column] != None)
            {
                waiting[waitingCount++] = row;
                continue;
            }

            rowOf[column] = row;
            columnOf[row] = column;
            rowPotentials[row] = least;
        }

        var largest = Max(Max(highest, -lowest), MustMatchEveryRow ? T.Zero : T.Abs(unmatchedCost));
        return lowest > -Far<T>() ? largest : null;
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
