using Penstock.Formats.Cells;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Finds a matrix that has no row of labels. It may follow a size line, be wrapped over any number of lines, and have
/// its supplies and demands on two lines before or after it.
/// </summary>
internal sealed class BareMatrix(Grid grid, Reading reading, bool wantsAmounts)
{
    public Tableau? Find()
    {
        var rows = RowsOfNumbers();
        if (rows.Count == 0)
            return null;

        string top = grid.DescribeRow(rows[0]);
        int sizeRows = SizeRows(rows);
        long[] size = [.. PlacesIn(rows.Take(sizeRows)).Select(place => grid[place.Row, place.Column].Digits)];
        if (size.Length > 0 && Sized(rows[sizeRows..], size[0], size[^1], size.Length == 1) is { } sized)
        {
            if (sized.Cells == grid)
                rows[..sizeRows].ForEach(sized.Extras.AddRow);
            if (ArePairs(rows))
                reading.Warn($"{top} is read as the size of the matrix, and not as its first row");
            return sized;
        }

        if (size.Length > 0 && Count(rows[0]) < Count(rows[sizeRows]) - 1 && grid.Separator != 0)
        {
            throw reading.Refusal(
                $"{top}: the size line says {size[0]:N0} by {size[^1]:N0}, but "
                    + $"{rows.Skip(sizeRows).Sum(row => (long)Count(row)):N0} numbers follow, "
                    + $"in {rows.Count - sizeRows:N0} rows",
                reading.AsList);
        }

        if (WithAmountLines(rows) is not { } lined)
            return WithCountingEdges(AsItStands(rows));
        bool isBlock = IsBlock(rows, rows.Count, Count(rows[0]));
        return isBlock ? lined.Against(AsItStands(rows, isSized: true), Grounds.Possible) : lined;
    }

    /// <summary>A first row or column that counts may be the header or the index that pandas writes.</summary>
    private Tableau WithCountingEdges(Tableau matrix)
    {
        var (rows, columns) = (matrix.Rows, matrix.Columns);
        if (rows.Count < 2 || columns.Count < 2)
            return matrix;
        bool Counts(Margin line) => (line.Places.Length > 2 || grid[rows[0], columns[0]].IsEmptyOrZero)
            && LabelledMatrices.Counts(line.Places.Select(place => grid[place.Row, place.Column]));
        if (Counts(matrix.MarginInRow(rows[0])))
            matrix.Against(new Tableau(grid, rows[1..], columns), Grounds.Possible);
        if (!matrix.HasLabels && Counts(matrix.MarginInColumn(columns[0])))
            matrix.Against(new Tableau(grid, rows, columns[1..]), Grounds.Possible);
        return matrix;
    }

    private IEnumerable<int> Values(int row) =>
        Enumerable.Range(0, grid.CellsOf(row).Length).Where(column => !grid[row, column].IsEmpty);

    private (int Row, int Column)[] PlacesIn(IEnumerable<int> rows) =>
        [.. rows.SelectMany(row => Values(row).Select(column => (row, column)))];

    private Margin Line(int row) => new(grid, PlacesIn([row]));

    private int Count(int row) => grid.CellsOf(row).Length - grid.StartOf(row);

    private bool IsBlock(List<int> rows, long height, long width) =>
        rows.Count == height && rows.TrueForAll(row => Count(row) == width);

    /// <summary>Whether every row has two cells, so that a size line looks like the rows below it.</summary>
    private bool ArePairs(List<int> rows) => IsBlock(rows, rows.Count, 2);

    /// <summary>The rows that are mostly numbers, without those that a caption marks as amounts.</summary>
    private List<int> RowsOfNumbers()
    {
        List<int> rows = [];
        for (int row = 0; row < grid.RowCount; row++)
        {
            int left = grid.StartOf(row), words = 0, values = 0;
            var cells = grid.HasWords ? grid.CellsOf(row) : [];
            for (int column = 0; column < cells.Length; column++)
            {
                if (cells[column].IsWords && grid.LookAt(row, column) == Look.Text)
                    words++;
                else if (!cells[column].IsEmpty)
                    values++;
            }

            if (words > 0 && AmountsCaptionedAt(row, left) is [.., var last])
                row = last.Row;
            else if (!grid.IsComment(row) && (words == 0 || values > words))
                rows.Add(row);
        }

        return rows;
    }

    private (int Row, int Column)[] AmountsCaptionedAt(int row, int column)
    {
        bool isCaption = !reading.HasTerminals && grid.IsLabel(row, column)
            && Caption.Of(grid.TextOf(row, column), reading) is { Side: not null };
        return isCaption ? CaptionedAmounts.ValuesAfter(grid, row, column) : [];
    }

    /// <summary>How many rows at the top could give the size: one with one or two counts, or two with one.</summary>
    private int SizeRows(List<int> rows)
    {
        bool IsCounts(int at, int most) => at + 1 < rows.Count && Count(rows[at]) <= most && Values(rows[at]).All(
            column => grid[rows[at], column] is { IsWhole: true, Digits: > 0 and < int.MaxValue });
        if (IsCounts(0, 1) && IsCounts(1, 1) && Count(rows[2]) > 1)
            return 2;
        if (!IsCounts(0, 2))
            return 0;

        // "1 2" above "3 4" is the first row of a square, and not the size of a matrix with a single row.
        bool isFirstRow = ArePairs(rows) && Values(rows[0]).Any(column => grid[rows[0], column].Digits == 1);
        return isFirstRow ? 0 : 1;
    }

    /// <summary>The matrix in the rows after a size line. Null if they do not fit that size.</summary>
    private Tableau? Sized(List<int> rows, long height, long width, bool isOneCount)
    {
        int firstWidth = Count(rows[0]);
        bool countsRowsOnly = isOneCount && height > 2 && firstWidth > 1 && IsBlock(rows, height, firstWidth);
        if (IsBlock(rows, height, width) || IsBlock(rows, width, height) || countsRowsOnly)
            return AsItStands(rows, isSized: true);
        if (reading.HasTerminals && height == width && IsBlock(rows, 2 * height, width))
        {
            var capacities = AsItStands(rows[..(int)height], isSized: true);
            capacities.Costs = new Tableau(grid, rows[(int)height..], capacities.Columns);
            return capacities;
        }

        bool endsInDemands = Count(rows[^1]) == width || Count(rows[^1]) == width + 1;
        if (wantsAmounts && endsInDemands && IsBlock(rows[..^1], height, width + 1))
        {
            var tableau = new Tableau(grid, rows[..^1], [.. Values(rows[0]).SkipLast(1)]);
            tableau.RowAmounts = tableau.MarginInColumn(tableau.Columns[^1] + 1);
            tableau.ColumnAmounts = tableau.MarginInRow(rows[^1]);
            return tableau;
        }

        long total = rows.Sum(row => (long)Values(row).Count());
        if (total == height * width)
            return Unwrapped(rows, (int)height, (int)width, skipped: 0);
        if (total != (height * width) + height + width || !wantsAmounts)
            return null;
        if (WithAmountLines(rows) is { } lined && lined.Rows.Count * lined.Columns.Count == height * width)
            return lined;
        return WithWrappedAmounts(rows, (int)height, (int)width);
    }

    /// <summary>Amounts that are wrapped too, or as long as the other lines, are placed by their totals.</summary>
    private Tableau WithWrappedAmounts(List<int> rows, int height, int width)
    {
        var places = PlacesIn(rows);
        int amountCount = height + width;
        foreach (int start in (int[])[0, height * width])
        {
            var supply = new Margin(grid, places[start..(start + height)]);
            var demand = new Margin(grid, places[(start + height)..(start + amountCount)]);
            if (!Margin.AreAlike(supply.Total, demand.Total))
                continue;
            var matrix = Unwrapped(rows, height, width, skipped: start == 0 ? amountCount : 0);
            matrix.RowAmounts = supply;
            matrix.ColumnAmounts = demand;
            return matrix;
        }

        string Range(Range part) => grid.Reference(new Margin(grid, places[part]).Range);
        InputFile supplies = Range(..height), demands = Range(height..amountCount);
        var named = reading.WithSheets(Range(amountCount..)) with { Supply = supplies, Demand = demands };
        throw reading.Refusal(
            $"{grid.DescribeRow(rows[0])}: there are numbers for a matrix of {height} by {width} and for its amounts, "
                + "but nothing shows which are which. Name their ranges with --sheet, --supply and --demand",
            new Hint("If the supplies come first, and then the demands", named));
    }

    /// <summary>Copies numbers that are wrapped over any lines into a grid of the matrix's own shape.</summary>
    private Tableau Unwrapped(List<int> rows, int height, int width, int skipped)
    {
        var whole = new Grid(
            grid.Name,
            (row, column) => $"row {row}{(column < 0 ? "" : $", column {column + 1}")} of the matrix",
            grid.Separator);
        whole.Reserve((long)height * width);
        long next = -skipped;
        foreach (int row in rows)
        {
            foreach (var cell in grid.CellsOf(row))
            {
                if (cell.IsEmpty)
                    continue;
                long at = next++;
                if (at < 0 || at >= (long)height * width)
                    continue;
                if (at % width == 0)
                    whole.StartRow((at / width) + 1);
                whole.Copy((int)(at % width), grid, cell);
            }
        }

        var covered = new Coverage(grid);
        covered.Add(Math.Max(0, rows[0] - 2), rows[0], 0, 2);
        rows.ForEach(covered.AddRow);
        if (covered.Leftovers() is { } leftovers)
            reading.Warn(leftovers);
        return new Tableau(whole, [.. Enumerable.Range(0, height)], [.. Enumerable.Range(0, width)])
        {
            Origin = $"wrapped over {rows.Count:N0} lines after its size",
        };
    }

    /// <summary>Two lines of amounts before, after or round the matrix, known by their lengths or totals.</summary>
    private Tableau? WithAmountLines(List<int> rows)
    {
        if (rows.Count < 4 || !wantsAmounts)
            return null;
        foreach (var (first, second) in ((Index, Index)[])[(0, 1), (^2, ^1), (0, ^1)])
        {
            int one = rows[first], other = rows[second];
            var body = rows.FindAll(row => row != one && row != other);
            int width = Count(body[0]);
            if (Count(one) != body.Count || Count(other) != width)
                (one, other) = (other, one);
            if (Count(one) != body.Count || Count(other) != width || !body.TrueForAll(row => Count(row) == width))
                continue;

            Margin supply = Line(one), demand = Line(other);

            // Rows of costs are often alike in their totals, as where each ranks the same choices.
            bool balances = Margin.AreAlike(supply.Total, demand.Total)
                && supply.Total > 2 * body.Average(row => Line(row).Total);
            bool isTableau = Count(rows[^1]) == width - 1 && !balances && !grid.FollowsGap(rows[^2]);
            bool lengthsShowIt = body.Count != width && !isTableau;
            bool areFull = supply.Places.Length == body.Count && demand.Places.Length == width;
            if (areFull && (balances || lengthsShowIt))
                return new Tableau(grid, body, [.. Values(body[0])]) { RowAmounts = supply, ColumnAmounts = demand };
        }

        return null;
    }

    private Tableau AsItStands(List<int> rows, bool isSized = false)
    {
        int left = rows.Min(grid.StartOf);
        bool isLabelled = 2 * rows.Count(row => grid.LookAt(row, left) == Look.Text) > rows.Count;
        var used = new bool[grid.Width];
        foreach (int row in rows.TakeWhile(_ => used.AsSpan(left).Contains(false)))
        {
            foreach (int column in Values(row))
                used[column] = true;
        }

        var usedColumns = Enumerable.Range(0, used.Length).Where(column => used[column]);
        List<int> columns = [.. usedColumns.Skip(isLabelled ? 1 : 0)];
        if (isLabelled)
            rows = rows.FindAll(row => !grid[row, left].IsEmpty);
        var matrix = new Tableau(grid, rows, columns) { LabelColumn = isLabelled ? left : null };
        if (!isSized)
            RefuseSeveral(matrix);
        return matrix;
    }

    /// <summary>A gap may set off a line of amounts. With several lines on both sides, it parts two tables.</summary>
    private void RefuseSeveral(Tableau matrix)
    {
        var (rows, columns) = (matrix.Rows, matrix.Columns);
        bool SkipsRow(int at) => rows[at] != rows[at - 1] + 1 && !grid.IsComment(rows[at] - 1);
        bool SkipsColumn(int at) => columns[at] != columns[at - 1] + 1;
        static int FirstInnerGap(int count, Func<int, bool> followsGap) =>
            Enumerable.Range(2, Math.Max(0, count - 3)).FirstOrDefault(followsGap);
        bool FollowsGap(int at) => SkipsRow(at) || grid.FollowsGap(rows[at]);

        bool isDoubleSpaced = Enumerable.Range(1, Math.Max(0, rows.Count - 1)).All(FollowsGap);
        int rowGap = isDoubleSpaced ? 0 : FirstInnerGap(rows.Count, FollowsGap);
        int columnGap = reading.HasTerminals ? 0 : FirstInnerGap(columns.Count, SkipsColumn);
        bool isRangeNamed = reading.Sheet?.Contains(':', StringComparison.Ordinal) == true;
        if ((rowGap == 0 && columnGap == 0) || isRangeNamed)
            return;

        var first = new Tableau(
            grid, rowGap > 0 ? rows[..rowGap] : rows, columnGap > 0 ? columns[..columnGap] : columns);
        var range = first.Body with { Left = matrix.Range.Left };
        throw reading.Refusal(
            $"{grid.Name}: there seems to be more than one table of numbers. Name the range to read with --sheet",
            new Hint($"For the first, in {range}", reading.WithSheets(grid.Reference(range))));
    }
}
