using System.Numerics;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>The engine for a full matrix. Long rows are searched through their shortlists.</summary>
internal sealed class DenseAssignment<T> : AssignmentEngine<T>
    where T : unmanaged, INumber<T>
{
    private const int FewestColumnsToList = 256;
    private const int MostCellsWithoutLists = 1 << 16;
    private const int RowsPerConflict = 8;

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
    private readonly ShortlistAuction<T> auction;
    private readonly FreeColumns<T> freeColumns;
    private CostRange<T> range;
    private bool usesLists;

    public DenseAssignment(CostRows<T> rows)
        : base(rows)
    {
        this.rows = rows;
        denseSearch = new DenseSearch<T>(rows, Matching);
        lists = new Shortlists<T>(rows);
        freeColumns = new FreeColumns<T>(Matching);
        matchedColumnSearch = new MatchedColumnSearch<T>(rows, Matching, lists);
        listSearch = new ShortlistSearch<T>(rows, Matching, lists);
        auction = new ShortlistAuction<T>(rows, Matching, lists);
    }

    public override MatchEnding Solve(T unmatchedCost, T mostNumber, bool isWhole)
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

        return (usesLists ? MatchByLists(isWhole) : MatchDensely())
            ? MatchEnding.Matched
            : MatchEnding.Blocked;
    }

    public override (T Cost, T LeastValue) Examine(int row)
    {
        if (usesLists && lists.BestTwoListed(row).Best is var best && best <= lists.Floor(row))
            return (CostOf(row), best);
        return (CostOf(row), RowScans.Least<T>(rows.Row(row, isSweep: true), Matching.ColumnPotentials));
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
        var potentials = Matching.ColumnPotentials.AsSpan(0, rows.ColumnCount);
        freeColumns.Reset();
        if (reducesColumns)
            potentials.Fill(Extremes.Far<T>());

        // Lists then take a pass of their own. If nearly every row finds its cheapest column free, few need one.
        int conflicts = 0;
        bool listsAll = usesLists && !reducesColumns, onlyLists = listsAll;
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
            if (!listsAll && !TryTakeCheapest(row, costs, least))
                listsAll = usesLists && ++conflicts > (row + FewestColumnsToList) / RowsPerConflict;
        }

        // A column that is wholly forbidden has no least cost.
        if (reducesColumns)
            potentials.Replace(Extremes.Far<T>(), T.Zero);
        for (int row = 0; reducesColumns && listsAll && row < rows.RowCount; row++)
            lists.Refresh(row, rows.Row(row, isSweep: true));
    }

    /// <summary>A row's cheapest column keeps a potential of 0 in the survey, so the pair is tight.</summary>
    private bool TryTakeCheapest(int row, ReadOnlySpan<T> costs, T least)
    {
        int column = RowScans.FirstWithValue<T>(costs, freeColumns.Potentials, least);
        if (column == None)
            return false;
        freeColumns.Remove(column);
        Matching.RowOf[column] = row;
        Matching.ColumnOf[row] = column;
        Matching.RowPotentials[row] = least;
        return true;
    }

    private bool MatchByLists(bool isWhole)
    {
        int rowCount = rows.RowCount;
        bool mayBid = rows.ColumnCount <= 2L * rowCount, isDense = false;
        var longestPath = T.Zero;
        long visits = 0;
        listSearch.Reset();
        for (int row = 0; row < rowCount; row++)
        {
            if (Matching.ColumnOf[row] != None)
                continue;
            if (!Searched(row, isDense ? denseSearch.TryAugment(row) : listSearch.TryAugment(row)))
                return false;

            longestPath = Extremes.Max(longestPath, T.Abs(Matching.RowPotentials[row]));
            visits += Matching.Settled.Length;
            bool scansOften = listSearch.Scans > rowCount / RowsPerScan;
            bool hasStalled = visits > (long)rowCount * (isDense ? MostDenseVisitsPerRow : MostVisitsPerRow)
                || (!isDense && scansOften && visits > (long)row * MostVisitsPerScanningSearch);
            if (mayBid && hasStalled && FirstStep(longestPath) is var step && step > T.Zero)
            {
                // Fractional bids would turn the exact ties of whole costs into near ties, which slow the searches.
                isWhole |= lists.HoldWholeCosts(rowCount);
                return MustMatchEveryRow ? MatchAfterAuction(step, isWhole) : MatchCapped(step, isWhole);
            }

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
    /// With costs capped at that of an unmatched row, such a row can as well take any spare column. So an auction can
    /// match them all. Once the greatest column potential is 0, no row's is above the cap, and a pair that costs as
    /// much has a column at 0, which it may give up.
    /// </summary>
    private bool MatchCapped(T step, bool isWhole)
    {
        var cap = Matching.UnmatchedCost;
        rows.Cap(cap);
        lists.Reset(rows.RowCount, Matching.ColumnPotentials);
        MatchAfterAuction(step, isWhole && T.IsInteger(cap));
        Matching.UnmatchedCost = cap;
        LowerPotentialsBy(Matching.ColumnPotentials[ColumnOfGreatestPotential()]);
        for (int row = 0; row < rows.RowCount; row++)
        {
            if (CostOf(row) < cap)
                continue;
            Matching.ColumnPotentials[Matching.ColumnOf[row]] = T.Zero;
            Matching.RowOf[Matching.ColumnOf[row]] = None;
            Matching.ColumnOf[row] = None;
        }

        return true;
    }

    private int ColumnOfGreatestPotential()
    {
        int greatest = 0;
        for (int column = 1; column < rows.ColumnCount; column++)
            greatest = Matching.ColumnPotentials[column] > Matching.ColumnPotentials[greatest] ? column : greatest;
        return greatest;
    }

    /// <summary>Spare columns are taken by extra rows of zeros, which make the matrix square.</summary>
    private bool MatchAfterAuction(T step, bool isWhole)
    {
        int count = rows.ColumnCount;
        bool isPadded = count > rows.RowCount;
        if (isPadded)
            lists.Reset(count, Matching.ColumnPotentials);
        auction.IdleCost = Matching.UnmatchedCost;
        Matching.UnmatchedCost = Extremes.Forbidden<T>();
        auction.Run(step, range.PathBound(rows.RowCount), isWhole);

        listSearch.Reset();
        bool isDense = false;
        var idleRows = auction.IdleRows;
        for (int row = 0, idle = 0; row < count; row++)
        {
            if (idle < idleRows.Length && idleRows[idle] == row)
                idle++;
            else if (Matching.ColumnOf[row] == None && !TryAugment(row, ref isDense))
                return false;
        }

        foreach (int row in idleRows)
        {
            if (!TryAugment(row, ref isDense))
                return false;
        }

        // The columns of the extra rows have the greatest potential.
        if (isPadded)
            LowerPotentialsBy(Matching.ColumnPotentials[Matching.ColumnOf[rows.RowCount]]);
        return true;
    }

    /// <summary>Searches by the lists until they fail, and densely from then on.</summary>
    private bool TryAugment(int row, ref bool isDense)
    {
        if (!isDense && ListsFail(rows.ColumnCount))
        {
            isDense = true;
            denseSearch.Prepare();
        }

        return Searched(row, isDense ? denseSearch.TryAugment(row) : listSearch.TryAugment(row));
    }

    private bool MatchDensely()
    {
        denseSearch.Prepare();
        for (int row = 0; row < rows.RowCount; row++)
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
            if (Matching.ColumnOf[row] == None && !Searched(row, matchedColumnSearch.TryAugment(row)))
                return false;
        }

        return true;
    }

    /// <summary>Moves an amount from the columns' potentials to the rows', and frees the spare columns.</summary>
    private void LowerPotentialsBy(T greatest)
    {
        var potentials = Matching.ColumnPotentials;
        for (int row = 0; row < rows.RowCount; row++)
            Matching.RowPotentials[row] += greatest;
        for (int column = 0; column < rows.ColumnCount; column++)
        {
            bool isSpare = (uint)Matching.RowOf[column] >= (uint)rows.RowCount;
            potentials[column] = isSpare ? T.Zero : Extremes.Min(potentials[column] - greatest, T.Zero);
            if (isSpare)
                Matching.RowOf[column] = None;
        }

        // The floors were for the old potentials.
        usesLists = false;
    }
}
