using System.Numerics;
using Penstock.Classical.Matrices.Scans;
using static Penstock.Classical.Matrices.Scans.Extremes;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// Bertsekas's auction with ε-scaling, on a square matrix. A row with no column takes the one of least value, and
/// lowers its potential until it is ε worse than the row's second choice. Each round starts with no pairs and a smaller
/// ε. The auction only brings the potentials near to optimal ones: it proves nothing, and may give up at any time.
/// </summary>
internal sealed class Auction<T>(CostRows<T> rows, Matching<T> matching, Shortlists<T> lists)
    where T : unmanaged, INumber<T>
{
    private const int None = Matching<T>.None;
    private const int CellsPerBid = 128;
    private const int StepRatio = 5;
    private const int MostRefinement = 1 << 30;

    // The last round has an ε of this share of a shortlist's reach, so that the searches seldom leave the lists.
    private const int StepsInAReach = 100;

    // The last few rows of a round would take most of its bids.
    private const int RowsPerStraggler = 500;

    // A row bids from its list until the floor is this many ε below its best. That halves the scans.
    private const int StepsUntilStale = 10;

    // A second choice at a prohibitive cost must not swamp the digits of the potentials.
    private const int MostStepsInABid = 1024;

    // Bids for each row: to place half of the rows, to finish the first round, and to finish a later one.
    private const int MostBidsToHalfway = 3;
    private const int MostBidsAtFirst = 10;
    private const int MostBidsLater = 200;

    private readonly T[] sample = new T[31];
    private int[] waiting = [];
    private T leastPotential;

    private enum Ending
    {
        Done,
        TooSlow,
        GaveUp,
    }

    /// <summary>Leaves only those pairs in the matching that are tight.</summary>
    /// <param name="step">A first guess at ε, above 0. It grows if bidding with it is too slow.</param>
    /// <param name="pathBound">No potential needs to be further from another than this.</param>
    /// <param name="isWhole">Whether every number must stay whole.</param>
    public void Run(T step, T pathBound, bool isWhole)
    {
        Buffers.Reserve(ref waiting, rows.ColumnCount);
        leastPotential = -Times(pathBound, 8);
        var smallest = isWhole ? T.One : step / T.CreateTruncating(MostRefinement);
        T Rounded(T value) => Max(smallest, isWhole ? value - (value % T.One) : value);

        step = Rounded(step);
        Ending ending;
        while ((ending = Round(step, MostBidsToHalfway, MostBidsAtFirst)) == Ending.TooSlow)
            step = Times(step, StepRatio);
        while (ending == Ending.Done && step > smallest && Times(step, StepsInAReach) > UsualReach())
        {
            step = Rounded(step / T.CreateTruncating(StepRatio));
            ending = Round(step, MostBidsLater, MostBidsLater);
        }

        KeepTightPairs();
    }

    private static T Times(T number, int factor) => number * T.CreateTruncating(factor);

    private Ending Round(T step, long mostBidsToHalfway, long mostBids)
    {
        int count = rows.ColumnCount, first = 0, waitingCount = count;
        matching.UnmatchAll();
        for (int row = 0; row < count; row++)
            waiting[row] = row;

        for (long bids = 0; waitingCount > count / RowsPerStraggler; bids++)
        {
            if (bids > count * (waitingCount > count / 2 ? mostBidsToHalfway : mostBids))
                return Ending.TooSlow;
            int row = waiting[first], column = Bid(row, step);
            if (column == None)
                return Ending.GaveUp;

            int outbid = matching.RowOf[column];
            matching.RowOf[column] = row;
            matching.ColumnOf[row] = column;
            if (outbid == None)
            {
                waitingCount--;
            }
            else
            {
                matching.ColumnOf[outbid] = None;
                int last = first + waitingCount;
                waiting[last < count ? last : last - count] = outbid;
            }

            first = first + 1 < count ? first + 1 : 0;
        }

        return Ending.Done;
    }

    /// <summary>The column that a row takes, or None if it has none within the range of the numbers.</summary>
    private int Bid(int row, T step)
    {
        rows.Spend(CellsPerBid);
        var (best, second, column) = lists.BestTwoListed(row);
        if (column == None || best - lists.Floor(row) > Times(step, StepsUntilStale))
        {
            lists.Refresh(row, rows.Row(row));
            (best, second, column) = lists.BestTwoListed(row);
            if (column == None)
                return None;
        }

        second = Min(second, lists.Floor(row) + Times(step, StepsUntilStale - 2));
        var lead = Min(Max(second - best, T.Zero), Times(step, MostStepsInABid));
        var potential = matching.ColumnPotentials[column] - lead - step;
        if (potential < leastPotential)
            return None;
        matching.ColumnPotentials[column] = potential;
        return column;
    }

    /// <summary>How far a row's list reaches beyond its best column: the median of a sample.</summary>
    private T UsualReach()
    {
        for (int at = 0; at < sample.Length; at++)
        {
            int row = (int)((long)at * rows.RowCount / sample.Length);
            lists.Refresh(row, rows.Row(row));
            var (best, worst) = (Far<T>(), -Far<T>());
            foreach (var (cost, column) in lists.Of(row))
            {
                best = Min(best, cost - matching.ColumnPotentials[column]);
                worst = Max(worst, cost - matching.ColumnPotentials[column]);
            }

            sample[at] = worst - best;
        }

        return RowScans.Ranked<T>(sample, sample.Length / 2);
    }

    private void KeepTightPairs()
    {
        for (int row = 0; row < rows.ColumnCount; row++)
        {
            int column = matching.ColumnOf[row];
            if (column == None)
                continue;
            var value = rows.At(row, column) - matching.ColumnPotentials[column];
            matching.RowPotentials[row] = value;
            if (value > Min(lists.BestTwoListed(row).Best, lists.Floor(row)))
                matching.ColumnOf[row] = matching.RowOf[column] = None;
        }
    }
}
