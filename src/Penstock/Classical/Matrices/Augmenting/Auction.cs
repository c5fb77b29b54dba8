using System.Numerics;
using Penstock.Classical.Matrices.Scans;
using static Penstock.Classical.Matrices.Scans.Extremes;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// Bertsekas's auction with ε-scaling, on a square matrix. A row with no column takes the one of least value, and
/// lowers its potential until it is ε worse than the row's second choice. Each round starts with no pairs and a smaller
/// ε. The auction only brings the potentials near to optimal ones: it proves nothing, and may give up at any time.
/// </summary>
internal abstract class Auction<T>(CostRows<T> rows, Matching<T> matching)
    where T : struct, INumber<T>
{
    protected const int None = Matching<T>.None;

    private const int RowsSampled = 31;
    private const int StepRatio = 5;
    private const int MostRefinement = 1 << 30;

    // The last round has an ε of this share of a row's reach, so that the searches seldom go past its best columns.
    private const int StepsInAReach = 100;

    // The last few rows of a round would take most of its bids.
    private const int RowsPerStraggler = 500;

    // A second choice at a prohibitive cost must not swamp the digits of the potentials.
    private const int MostStepsInABid = 1024;

    // Bids for each row: to place half of the rows, to finish the first round, and to finish a later one.
    private const int MostBidsToHalfway = 3;
    private const int MostBidsAtFirst = 10;
    private const int MostBidsLater = 200;

    private readonly T[] sample = new T[RowsSampled];
    private int[] waiting = [];
    private int idleCount;
    private T leastPotential;

    private enum Ending
    {
        Done,
        TooSlow,
        GaveUp,
    }

    /// <summary>A padding row is <i>idle</i>: any column would do. So is one whose best costs this much.</summary>
    public T IdleCost { get; set; } = Far<T>();

    /// <summary>After a run: the idle rows, which have no column and are best matched last.</summary>
    public ReadOnlySpan<int> IdleRows => waiting.AsSpan(0, idleCount);

    protected CostRows<T> Rows => rows;

    protected T[] Potentials => matching.ColumnPotentials;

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

        LevelSpareColumns();
        KeepTightPairs();
    }

    protected static T Times(T number, int factor) => number * T.CreateTruncating(factor);

    /// <summary>A row's least two values, each to within a few ε, and the column of the first or None.</summary>
    public abstract (T Best, T Second, int Column) BestTwo(int row, T step);

    /// <summary>No value in a row is less than this.</summary>
    protected abstract T Floor(int row);

    /// <summary>How far a row's best few columns reach beyond its very best.</summary>
    protected abstract T Reach(int row);

    /// <summary>The median of a sample. Idle rows have no say, since their reach shrinks with ε.</summary>
    private T UsualReach()
    {
        int count = 0;
        for (int at = 0; at < sample.Length; at++)
        {
            int row = (int)((long)at * rows.RowCount / sample.Length);
            if (!IsIdle(row))
                sample[count++] = Reach(row);
        }

        sample.AsSpan(0, count).Sort();
        return count == 0 ? Far<T>() : sample[count / 2];
    }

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
        var (best, second, column) = BestTwo(row, step);
        if (column == None)
            return None;
        var lead = Min(Max(second - best, T.Zero), Times(step, MostStepsInABid));
        var potential = matching.ColumnPotentials[column] - lead - step;
        if (potential < leastPotential)
            return None;
        matching.ColumnPotentials[column] = potential;
        return column;
    }

    private bool IsIdle(int row) => matching.ColumnOf[row] is not None and int column
        && (row >= rows.RowCount || (IdleCost < Far<T>() && rows.At(row, column) >= IdleCost));

    /// <summary>
    /// The columns of idle rows differ only by the last bids, and a search would go through all those near ties. Made
    /// equal and left free, any of them ends a search.
    /// </summary>
    private void LevelSpareColumns()
    {
        var level = Far<T>();
        idleCount = 0;
        for (int row = 0; row < rows.ColumnCount; row++)
        {
            if (!IsIdle(row))
                continue;
            level = Min(level, Potentials[matching.ColumnOf[row]]);
            matching.ColumnOf[row] = matching.RowOf[matching.ColumnOf[row]] = None;
            waiting[idleCount++] = row;
        }

        foreach (ref var potential in Potentials.AsSpan(0, rows.ColumnCount))
            potential = Min(potential, level);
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
            if (value > Floor(row))
                matching.ColumnOf[row] = matching.RowOf[column] = None;
        }
    }
}
