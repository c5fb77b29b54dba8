using System.Numerics;
using Penstock.Classical.Matrices.Scans;

// Assignment by shortest augmenting paths, on a matrix with no more rows than columns.
//
// Row i has a potential u(i) and column j has v(j). The reduced cost of a pair is cost − u(i) − v(j).
//
// Invariant: no reduced cost of a row that has been searched from is negative, and that of each matched pair is 0. No
// v(j) ever rises. Where columns may stay free, v is 0 on the free ones. So once every row is matched, Σ u + Σ v is
// both the cost of the matching and a lower bound on that of any other.
//
// Each row in turn is matched by Dijkstra's search over the reduced costs, as in Jonker and Volgenant, "A shortest
// augmenting path algorithm for dense and sparse linear assignment problems". Long rows are searched through their
// shortlists. If the searches grow long, as on geometric and low-rank costs, an auction finds better potentials and the
// searches start again from those.

namespace Penstock.Classical.Matrices.Augmenting;

internal sealed class AssignmentEngine<T>
    where T : unmanaged, INumber<T>
{
    private const int None = Matching<T>.None;

    // No sum that a search or the auction forms is more than this many times the bound on a path.
    private const int Headroom = 32;
    private const int FewestColumnsToList = 256;
    private const int MostCellsWithoutLists = 1 << 16;

    // The searches have stalled once they have reached this many rows for each row of the matrix. They have also if
    // they have scanned one row in so many, and reached so many rows each.
    private const int MostVisitsPerRow = 20;
    private const int RowsPerScan = 4;
    private const int MostVisitsPerScanningSearch = 8;

    // Lists that fail before that are a sign of ties, on which an auction needs many rounds. So it waits longer.
    private const int MostDenseVisitsPerRow = 64;

    private readonly CostRows<T> rows;
    private readonly DenseSearch<T> denseSearch;
    private readonly Shortlists<T> lists;
    private readonly ShortlistSearch<T> listSearch;
    private readonly MatchedColumnSearch<T> matchedColumnSearch;
    private readonly Auction<T> auction;
    private readonly FreeColumns<T> freeColumns;
    private CostRange<T> range;
    private bool usesLists;

    public AssignmentEngine(CostRows<T> rows)
    {
        this.rows = rows;
        denseSearch = new DenseSearch<T>(rows, Matching);
        lists = new Shortlists<T>(rows);
        freeColumns = new FreeColumns<T>(Matching);
        matchedColumnSearch = new MatchedColumnSearch<T>(rows, Matching, lists);
        listSearch = new ShortlistSearch<T>(rows, Matching, lists);
        auction = new Auction<T>(rows, Matching, lists);
    }

    public Matching<T> Matching { get; } = new();

    /// <summary>
    /// The row from which no path led. It and the rows of the settled columns can use only those columns.
    /// </summary>
    public int BlockedRow { get; private set; }

    private bool MustMatchEveryRow => Matching.UnmatchedCost >= Extremes.Far<T>();

    /// <param name="unmatchedCost">What a row with no column costs, or <see cref="Extremes.Forbidden"/>.</param>
    /// <param name="mostNumber">The size up to which <typeparamref name="T"/> is good enough.</param>
    /// <param name="isWhole">Whether the costs are whole numbers, and the answer must be exact.</param>
    public MatchEnding Solve(T unmatchedCost, T mostNumber, bool isWhole)
    {
        Matching.Reset(rows.ColumnCount, unmatchedCost);
        usesLists = rows.ColumnCount >= FewestColumnsToList
            && (long)rows.RowCount * rows.ColumnCount > MostCellsWithoutLists;
        var mostPathBound = mostNumber / T.CreateTruncating(Headroom);
        Survey(mostPathBound);
        if (range.HasInvalid)
            return MatchEnding.InvalidCell;
        if (range.PathBound(rows.RowCount) > mostPathBound)
            return MatchEnding.TooLarge;

        return (usesLists ? MatchByLists(isWhole) : MatchDensely(0, rows.RowCount))
            ? MatchEnding.Matched
            : MatchEnding.Blocked;
    }

    /// <summary>
    /// For rounded arithmetic: sets each row's potential to the most that the columns' allow, and returns a bound on
    /// how much cheaper than the matching any other can be.
    /// </summary>
    public double Tighten()
    {
        // A subtraction is off by at most half of this share. The other half covers the rounding of the bound itself.
        const double LastPlace = 1.0 / (1L << 52);
        var potentials = Matching.ColumnPotentials;
        double bound = 0;
        for (int row = 0; row < rows.RowCount; row++)
        {
            int column = Matching.ColumnOf[row];
            var own = column == None ? Matching.UnmatchedCost : rows.At(row, column) - potentials[column];
            var least = usesLists ? lists.Best(row).Value : RowScans.Least<T>(rows.Row(row, isSweep: true), potentials);
            least = Extremes.Min(least, Matching.UnmatchedCost);
            Matching.RowPotentials[row] = least;
            bound += double.CreateTruncating(own - least);
            bound += LastPlace * double.CreateTruncating(T.Abs(own) + T.Abs(least));
        }

        return bound;
    }

    /// <summary>Finds the range of the costs, the first potentials, and the shortlists or the first pairs.</summary>
    private void Survey(T mostPathBound)
    {
        range = default;
        if (!MustMatchEveryRow)
            range.Include(Matching.UnmatchedCost);
        if (usesLists)
            lists.Reset(rows.RowCount, Matching.ColumnPotentials);

        // Where every column will be matched, each may start at its least cost. That is taken above each row's least,
        // or rows that are expensive throughout would all compete for the same few columns.
        bool reducesColumns = MustMatchEveryRow && rows.RowCount == rows.ColumnCount;
        bool onlyLists = usesLists && !reducesColumns;
        var potentials = Matching.ColumnPotentials.AsSpan(0, rows.ColumnCount);
        freeColumns.Reset();
        if (reducesColumns)
            potentials.Fill(Extremes.Far<T>());
        for (int row = 0; row < rows.RowCount; row++)
        {
            var costs = rows.Row(row, isSweep: true);

            // Whatever is given in 128 bits is known to fit, so there the pass serves only to find the least cost.
            var least = onlyLists && typeof(T) == typeof(Int128) ? Extremes.Far<T>() : range.Include(costs);
            if (range.HasInvalid || range.Largest > mostPathBound)
                return;
            if (onlyLists)
                lists.Refresh(row, costs);
            if (least >= Extremes.Min(Matching.UnmatchedCost, Extremes.Far<T>()))
                continue;
            if (reducesColumns)
                RowScans.Lower(potentials, costs, least);
            if (!usesLists)
                TakeCheapestIfFree(row, costs, least);
        }

        // A column that is wholly forbidden has no least cost.
        if (reducesColumns)
            potentials.Replace(Extremes.Far<T>(), T.Zero);
        for (int row = 0; reducesColumns && usesLists && row < rows.RowCount; row++)
            lists.Refresh(row, rows.Row(row, isSweep: true));
    }

    /// <summary>A row's cheapest column keeps a potential of 0 in the survey, so the pair is tight.</summary>
    private void TakeCheapestIfFree(int row, ReadOnlySpan<T> costs, T least)
    {
        int column = RowScans.FirstWithValue<T>(costs, freeColumns.Potentials, least);
        if (column == None)
            return;
        freeColumns.Remove(column);
        Matching.RowOf[column] = row;
        Matching.ColumnOf[row] = column;
        Matching.RowPotentials[row] = least;
    }

    private bool MatchByLists(bool isWhole)
    {
        int rowCount = rows.RowCount;
        bool mayBid = MustMatchEveryRow && rows.ColumnCount <= 2L * rowCount, isDense = false;
        var longestPath = T.Zero;
        long visits = 0;
        listSearch.Reset();
        for (int row = 0; row < rowCount; row++)
        {
            if (!Searched(row, isDense ? denseSearch.TryAugment(row) : listSearch.TryAugment(row)))
                return false;

            longestPath = Extremes.Max(longestPath, T.Abs(Matching.RowPotentials[row]));
            visits += Matching.Settled.Length;
            bool scansOften = listSearch.Scans > rowCount / RowsPerScan;
            bool hasStalled = visits > (long)rowCount * (isDense ? MostDenseVisitsPerRow : MostVisitsPerRow)
                || (!isDense && scansOften && visits > (long)row * MostVisitsPerScanningSearch);
            if (mayBid && hasStalled && FirstStep(longestPath) is var step && step > T.Zero)
                return MatchAfterAuction(step, isWhole);
            if (isDense || !ListsFail(rowCount))
                continue;
            if (!mayBid)
                return MatchAmongMatched(row + 1);
            isDense = true;
            denseSearch.Prepare();
        }

        return true;
    }

    private bool ListsFail(int rowCount) => listSearch.Loss > 2L * rowCount * rows.ColumnCount;

    /// <summary>
    /// A guess at how far the potentials must move, from the searches so far. The range of the costs would be a poor
    /// one, since it may hold a prohibitive cost that no good matching uses.
    /// </summary>
    private T FirstStep(T longestPath)
    {
        var settled = Matching.Settled;
        var spread = settled.IsEmpty ? T.Zero : settled[^1].Distance - settled[0].Distance;
        return Extremes.Max(spread * T.CreateTruncating(3), longestPath / T.CreateTruncating(1 << 16));
    }

    /// <summary>Spare columns are taken by extra rows of zeros, which make the matrix square.</summary>
    private bool MatchAfterAuction(T step, bool isWhole)
    {
        int count = rows.ColumnCount;
        bool isPadded = count > rows.RowCount;

        // Fractional bids would turn the exact ties of whole costs into near ties, which slow the searches down.
        isWhole |= lists.HoldWholeCosts(rows.RowCount);
        if (isPadded)
            lists.Reset(count, Matching.ColumnPotentials);
        auction.Run(step, range.PathBound(rows.RowCount), isWhole);

        listSearch.Reset();
        int row = 0;
        for (; row < count && !ListsFail(count); row++)
        {
            if (Matching.ColumnOf[row] == None && !Searched(row, listSearch.TryAugment(row)))
                return false;
        }

        if (!MatchDensely(row, count))
            return false;
        if (isPadded)
            RemovePadding();
        return true;
    }

    private bool MatchDensely(int firstRow, int rowCount)
    {
        denseSearch.Prepare();
        for (int row = firstRow; row < rowCount; row++)
        {
            if (Matching.ColumnOf[row] == None && !Searched(row, denseSearch.TryAugment(row)))
                return false;
        }

        return true;
    }

    private bool MatchAmongMatched(int firstRow)
    {
        usesLists = false;
        matchedColumnSearch.Prepare();
        for (int row = firstRow; row < rows.RowCount; row++)
        {
            if (!Searched(row, matchedColumnSearch.TryAugment(row)))
                return false;
        }

        return true;
    }

    /// <summary>The columns of the extra rows have the greatest potential, which is moved to 0.</summary>
    private void RemovePadding()
    {
        var potentials = Matching.ColumnPotentials;
        var greatest = potentials[Matching.ColumnOf[rows.RowCount]];
        for (int column = 0; column < rows.ColumnCount; column++)
        {
            int row = Matching.RowOf[column];
            Matching.RowPotentials[row] += greatest;
            potentials[column] = row < rows.RowCount ? Extremes.Min(potentials[column] - greatest, T.Zero) : T.Zero;
            if (row >= rows.RowCount)
                Matching.RowOf[column] = None;
        }

        // The floors were for the old potentials.
        usesLists = false;
    }

    /// <summary>Records a search, and passes on whether it found a path.</summary>
    private bool Searched(int root, bool foundPath)
    {
        if (rows.Monitor is { } monitor)
            monitor.Statistics.Phases++;
        BlockedRow = foundPath ? None : root;
        return foundPath;
    }
}

internal enum MatchEnding
{
    Matched,

    /// <summary>Some rows compete for too few columns.</summary>
    Blocked,

    /// <summary>A cost is NaN, or infinitely good.</summary>
    InvalidCell,

    /// <summary>The costs need a wider type, or a smaller scale.</summary>
    TooLarge,
}
