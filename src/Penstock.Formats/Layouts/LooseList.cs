using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Finds a list of arcs whose headings say little or are missing. Two columns of names tell it from a matrix. Where all
/// cells are numbers the options and the shape must, or else the user is asked.
/// </summary>
internal static class LooseList
{
    private const int RowsSampled = 1000;
    private const int RowsOfNumbersSampled = 100_000;
    private const int WidestOfNumbers = 6;

    /// <summary>The list that a grid holds, or null if it has none or is more likely a matrix.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="reading">The options.</param>
    /// <param name="isCertain">Whether the file or the user has said that it is a list.</param>
    /// <param name="hasNamedAmounts">Whether some table of amounts has names, and not only an order.</param>
    public static Table? Find(Grid grid, Reading reading, bool isCertain, bool hasNamedAmounts)
    {
        if (Body(grid) is not { } table)
            return null;
        bool isList = isCertain || HasTwoColumnsOfNames(table) || IsListOfNumbers(table, reading, hasNamedAmounts);
        return isList ? table : null;
    }

    /// <summary>Explains the lines of counts above a list with no header, and marks them as used.</summary>
    public static void ReadCounts(Table table, Coverage coverage, Reading reading)
    {
        var grid = table.Cells;
        int arcs = table.Rows.Count();
        var lines = Enumerable.Range(0, table.FirstRow).Where(row => !coverage.Has(row, 0) && IsCounts(grid, row));
        foreach (int row in lines.Take(3))
        {
            long[] counts = [.. grid.CellsOf(row).ToArray().Select(cell => cell.Digits)];
            string place = grid.DescribeRow(row);
            string line = $"'{string.Join(' ', counts)}'";
            bool declaresArcs = row == FirstRow(grid) && counts is [> 1, _] && counts[1] > counts[0];
            bool isCount = counts.Length == 1 || (counts.Length <= 3 && counts.Contains(arcs));
            if (declaresArcs && counts[1] > arcs)
                reading.Warn($"{place}: if {line} counts nodes and arcs, the file is cut short: it has {arcs:N0} arcs");
            else if (isCount)
                reading.Recognised.Add($"{place}: {line} is taken as a count, and not as an arc");
            else
                reading.Warn($"{place}: {line} is not used; if it names a source and a sink, pass --source and --sink");
            coverage.AddRow(row);
        }
    }

    private static int FirstRow(Grid grid) => grid.UncommentedRows().First();

    private static bool IsNatural(PackedCell cell) => cell is { IsWhole: true, Digits: >= 0 };

    private static bool IsCounts(Grid grid, int row) =>
        grid.CellCountOf(row) <= 4 && grid.CellsOf(row).ToArray().All(IsNatural);

    /// <summary>The rows from the first to the last that are as wide as most are.</summary>
    private static Table? Body(Grid grid)
    {
        int[] rows = [.. grid.UncommentedRows().Take(RowsSampled)];
        int width = rows.GroupBy(grid.CellCountOf)
            .Where(alike => alike.Key > 1)
            .MaxBy(alike => (alike.Count(), alike.Key))?.Key ?? 0;
        if (width == 0)
            return null;

        int first = rows.First(row => grid.CellCountOf(row) == width);
        bool FollowsRow(int row) => row > 0 && !grid.IsComment(row - 1);
        bool CouldHead(int row) => !grid.HasValueIn(row) && grid.CellCountOf(row) >= Math.Max(2, width - 1);
        int? header = null;
        if (CouldHead(first) && rows.Any(grid.HasValueIn))
            header = first;
        else if (FollowsRow(first) && CouldHead(first - 1))
            header = first - 1;
        if (header is { } top && !grid.TextOf(top, grid.CellCountOf(top) - 1).EndsWith(':'))
        {
            var headed = HeadedLists.Under(grid, top, 0, grid.CellCountOf(top));
            if (headed.End >= width || grid.Separator != ' ')
                return headed;
        }

        // Rows that lack a last cell may come first, where the separator can show an empty one.
        bool CouldBeArc(int row) => grid.CellCountOf(row) > 2 && grid.HasValueIn(row);
        while (grid.Separator != ' ' && FollowsRow(first) && CouldBeArc(first - 1))
            first--;
        if (first == header)
            first++;
        int end = grid.RowCount;
        while (end > first && (grid.IsComment(end - 1) || grid.CellCountOf(end - 1) < Math.Min(width, 3)))
            end--;
        if (first < end && CountsItsRows(grid, first, end))
            first++;

        var headings = HeadedLists.HeadingsInComment(grid, width, cells => cells.Any(ArcColumns.NamesANumber));
        return new Table(grid, first, end, 0, headings ?? Table.HeadingsOf(Enumerable.Repeat("", width)));
    }

    /// <summary>As in "6 9 1" or "6 6 9" above nine arcs among six nodes: counts, though as wide as an arc.</summary>
    private static bool CountsItsRows(Grid grid, int first, int end)
    {
        int arcs = end - first - 1;
        if (first != FirstRow(grid) || arcs < 4 || !IsCounts(grid, first))
            return false;
        long nodes = grid[first, 0].Digits;
        long highest = Enumerable.Range(first + 1, arcs).Max(row => Math.Max(grid[row, 0].Digits, grid[row, 1].Digits));
        bool countsNodes = nodes == highest || nodes == highest + 1;
        bool hasArcsSecond = grid[first, 1].Digits == arcs && arcs > highest;
        bool hasArcsThird = grid[first, 1].Digits == nodes && grid[first, 2].Digits == arcs;
        return countsNodes && (hasArcsSecond || hasArcsThird);
    }

    /// <summary>
    /// A matrix has one column of labels, and no label twice. Only the rows before any gap are looked at.
    /// </summary>
    public static bool HasTwoColumnsOfNames(Table whole)
    {
        var grid = whole.Cells;
        int[] rows = [.. whole.Rows.Take(RowsSampled).TakeWhile((row, at) => at < 2 || !grid.FollowsGap(row))];
        if (rows.Length == 0 || rows.Any(grid.IsSentence))
            return false;
        IEnumerable<string> Names(int column) => rows.Select(row => grid.TextOf(row, column));
        bool IsFull(int column) => !Names(column).Contains("");
        int WordsIn(int column) => Names(column).Count(text => CellLook.Of(text) == Look.Text);

        int left = rows.Min(grid.StartOf), width = whole.End - left;
        bool hasNumberHeading = whole.Headings.Skip(left + 2).Any(ArcColumns.NamesANumber);
        if (!hasNumberHeading && width > (whole.HasHeader ? 4 : WidestOfNumbers))
            return false;
        foreach (int first in Enumerable.Range(left, 3).Where(first => IsFull(first) && IsFull(first + 1)))
        {
            bool repeats = Names(first).Distinct().Count() < rows.Length;
            int wordsInSecond = WordsIn(first + 1);
            bool isCorner = whole.HasHeader && first < whole.End && whole.Headings[first].Text.Length == 0;
            bool areEnds = WordsIn(first) > 0 && (repeats || (isCorner ? 1 : 2) * wordsInSecond >= rows.Length);
            bool isBareTriple = !whole.HasHeader && width == 3 && first == left;
            if (areEnds || (isBareTriple && wordsInSecond > 0))
                return true;
        }

        return false;
    }

    private static bool IsListOfNumbers(Table table, Reading reading, bool hasNamedAmounts)
    {
        var grid = table.Cells;
        int left = table.HasHeader && table.Headings[0].Key.Length == 0 && table.End > 3 ? 1 : 0;
        int width = table.End - left, height = table.Rows.Count();
        int[] rows = [.. table.Rows.Take(RowsOfNumbersSampled)];
        bool StartsWithIds(int row) => IsNatural(grid[row, left]) && IsNatural(grid[row, left + 1]);
        if (width is < 2 or > WidestOfNumbers || rows.Length == 0 || !rows.All(StartsWithIds))
            return false;
        if (table.Headings.Skip(left + 2).Any(heading => heading.Names(ColumnRole.Cost)))
            return true;
        if (table.HasHeader && (left > 0 || table.Headings[2..].Any(heading => heading.IsNumbered)))
            return table.Headings.Any(ArcColumns.NamesANumber) && reading.HasTerminals;

        if (IsShapedAsMatrix(table, rows, left, height))
            return false;
        if (height != width && (reading.HasTerminals || reading.Options.Nodes.Count > 0))
            return true;

        bool hasBareAmounts = reading.Options.HasAmountFiles && !hasNamedAmounts;
        if (width == 2 || hasBareAmounts || !HasDenseIds(grid, rows, left))
            return false;
        if (height > width && hasNamedAmounts)
            return true;
        bool isTableau = grid.CellCountOf(rows[^1]) < table.End || table.EndRow < grid.RowCount;
        bool isAssignment = height <= width && !reading.HasTerminals && !hasNamedAmounts;
        if (isTableau || isAssignment)
            return false;
        Offer<bool> As(TableLayout layout, string use) =>
            new(layout == TableLayout.List, Grounds.Shape, new Hint(use, reading.Options with { Layout = layout }));
        return reading.Decide(
            [As(TableLayout.List, "For a list"), As(TableLayout.Matrix, "For a matrix")],
            table.Fault("this could be a list of arcs or a matrix"),
            areRivals: true);
    }

    private static bool IsShapedAsMatrix(Table table, int[] rows, int left, int height)
    {
        var grid = table.Cells;
        int width = table.End - left;
        bool hasSizeLine = table.FirstRow > 0 && grid.CellsOf(table.FirstRow - 1) is [var down, var across]
            && (down.Digits, across.Digits) == (height, width);
        bool isOneOrTwoSquares = height == width || height == 2 * width;
        bool hasNumberedColumns =
            height == width + 1 && table.Columns.All(column => grid[rows[0], column].Digits == column);
        return hasSizeLine || hasNumberedColumns || (isOneOrTwoSquares && grid.HasZeroDiagonal(rows, left, width));
    }

    /// <summary>Whether the numbers in two columns run from 0 or 1 with few gaps, as nodes' ids do.</summary>
    private static bool HasDenseIds(Grid grid, int[] rows, int left)
    {
        HashSet<long> ids = [.. rows.SelectMany(row => (long[])[grid[row, left].Digits, grid[row, left + 1].Digits])];
        return ids.Min() <= 1 && 4 * ids.Count >= 3 * (ids.Max() + 1 - ids.Min());
    }
}
