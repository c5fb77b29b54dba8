using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;

namespace Penstock.Formats.Layouts;

/// <summary>Finds each matrix that has a row of labels above it. The labels show how far it reaches.</summary>
/// <param name="grid">The cells.</param>
/// <param name="reading">The options.</param>
/// <param name="readsResults">Whether a word such as Shipped heads a result of an answer, and is no label.</param>
internal sealed class LabelledMatrices(Grid grid, Reading reading, bool readsResults)
{
    private const int MostMatrices = 50;
    private const int MostCellsSearched = 100_000;
    private const int WidestGap = 2;

    // Every row of a long column of words may look like labels, and each such row has the rest looked through.
    private long rowsLeft = 2_000_000 + (20L * grid.RowCount);

    public bool HasMetResults { get; private set; }

    public List<Tableau> Find()
    {
        List<Tableau> found = [];
        long cellsLeft = MostCellsSearched;
        for (int row = 0; row + 1 < grid.RowCount && found.Count < MostMatrices && cellsLeft > 0; row++)
        {
            if (rowsLeft < 0)
                break;
            bool InMatrix(int column) => found.Exists(
                matrix => row <= matrix.Rows[^1] && column <= matrix.Columns[^1] && column >= matrix.Range.Left);
            bool startsBlock = row <= 2 || grid.FollowsGap(row) || grid.CellsOf(row - 1).Length <= 2;
            if (grid.IsComment(row) || !(startsBlock || EndsInWords(row)))
                continue;
            foreach (var (left, end) in grid.RunsOf(row).Where(MayBeLabels))
            {
                if (InMatrix(left))
                    continue;
                cellsLeft -= end - left;
                if (Below(row, left, end) is { } matrix)
                    found.Add(matrix);
            }
        }

        return found;
    }

    /// <summary>A stage may lead to a single depot.</summary>
    private bool MayBeLabels((int Left, int End) run) => run.End - run.Left > 1 || (reading.HasStages && run.Left > 0);

    private bool EndsInWords(int row)
    {
        var cells = grid.CellsOf(row);
        if (cells.Length < 2 || PackedCell.AreWhole(cells[1..]))
            return false;
        for (int column = 1; grid.HasWords && column < cells.Length; column++)
        {
            if (cells[column].IsWords && grid.IsLabel(row, column))
                return true;
        }

        return false;
    }

    private Tableau? Below(int header, int left, int end)
    {
        int next = header + 1;
        while (next < grid.RowCount && grid.IsComment(next))
            next++;
        if (next == grid.RowCount || IsSentence(header, left, end))
            return null;

        int? labels = LabelColumn(header, next, left);
        int shift = labels == 0 && left == 0 && LacksCorner(header, next, end) ? 1 : 0;
        int first = Math.Max(left, (labels ?? -1) + 1);
        var columns = CostColumns(header, next, first, end + shift, shift);
        if (columns.Count == 0 || !AreLabels(header, next, columns, labels, shift))
            return null;

        var rows = CostRows(next, columns, labels);
        return rows.Count == 0 || (columns.Count == 1 && rows.Count == 1 && !reading.HasStages)
            ? null
            : new Tableau(grid, rows, columns) { LabelRow = header, LabelColumn = labels, LabelShift = shift };
    }

    /// <summary>Where blanks separate the cells, a title such as "The cost matrix:" falls into several.</summary>
    private bool IsSentence(int row, int left, int end) => grid.Separator == ' '
        && (grid.IsSentence(row) || Enumerable.Range(left + 1, end - left - 1).Any(
            column => new Heading(grid.TextOf(row, column)).Has(["cost", "costs", "matrix", "of"])));

    private int? LabelColumn(int header, int next, int left)
    {
        bool startsTwoLabels = grid.IsLabel(next, left) && next + 1 < grid.RowCount && grid.IsLabel(next + 1, left);
        bool IsNamedCost(int row) => grid.IsValue(row, left) && !grid[row, left - 1].IsEmpty;
        bool IsStrayWord() => grid.IsLabel(next, left - 1) && Block(next).Sum(row => IsNamedCost(row) ? 1 : -1) >= 0;
        if ((grid.LookAt(next, left) == Look.Text || startsTwoLabels) && !IsStrayWord())
        {
            // Of several columns of words the last holds the names, and those before it groups or codes.
            int last = left, second = Math.Min(next + 1, grid.RowCount - 1);
            while (grid.LookAt(next, last + 1) == Look.Text && grid.LookAt(second, last + 1) != Look.Value)
                last++;
            return last;
        }

        if (left > 0 && !grid[next, left - 1].IsEmpty)
            return left - 1;
        for (int column = left - 2; column >= Math.Max(0, left - 1 - WidestGap); column--)
        {
            if (grid.IsLabel(next, column))
                return column;
        }

        string corner = grid.TextOf(header, left);
        if (!grid.IsLabel(header, left) || Tableau.AreOfASeries(corner, grid.TextOf(header, left + 1)))
            return null;
        int[] below = [.. Block(next)];
        var wholeNumbers = below.Select(row => grid[row, left]).Where(cell => cell.IsWhole);
        return IsCorner(corner) || Counts(wholeNumbers) || below.Any(row => grid.IsLabel(row, left)) ? left : null;
    }

    private static bool HasSlash(string text) => text.AsSpan().ContainsAny('/', '\\');

    private static bool IsCorner(string text)
    {
        if (HasSlash(text))
            return true;
        return new Heading(text) is { IsNumbered: false, Key.Length: > 1 } heading
            && (heading.Names(ColumnRole.Node) || heading.Names(ColumnRole.Cost) || heading.Key == "from");
    }

    private static double Sum(PackedCell[] cells) => cells.Sum(cell => (double)cell.Digits);

    private bool IsCaption(int row, int column) => CaptionOf(grid.TextOf(row, column)) is not null;

    private Caption? CaptionOf(string text)
    {
        var caption = Caption.Of(text, reading);
        HasMetResults |= caption?.Rank == 0;
        return readsResults || caption?.Rank != 0 ? caption : null;
    }

    /// <summary>Whether at least two cells count up from 0 or 1.</summary>
    public static bool Counts(IEnumerable<PackedCell> cells) =>
        cells.ToArray() is [{ Digits: 0 or 1 } first, _, ..] all
        && all.Index().All(cell => cell.Item.IsWhole && cell.Item.Digits == first.Digits + cell.Index);

    private static bool Rises(IEnumerable<PackedCell> cells) =>
        cells.All(cell => cell.IsWhole)
        && cells.Zip(cells.Skip(1)).All(pair => pair.First.Digits < pair.Second.Digits);

    /// <summary>The rows from one on, as far as the next empty one.</summary>
    private IEnumerable<int> Block(int first) => Enumerable.Range(first, grid.RowCount - first)
        .TakeWhile(row => row == first || !grid.FollowsGap(row))
        .Where(IsDataRow);

    private bool IsDataRow(int row)
    {
        rowsLeft--;
        return !grid.IsComment(row);
    }

    /// <summary>R, and blanks as separators, leave out the empty corner, so the labels are one cell short.</summary>
    private bool LacksCorner(int header, int next, int end)
    {
        int beyond = grid.RunsOf(next)[0].End - end, last = Block(next).Last();
        bool isShort = grid.CellsOf(header).Length == end && (beyond == 1 || (beyond == 2 && grid.Separator == ' '));
        if (grid.Separator == 0 || !isShort || HasSlash(grid.TextOf(header, 0)))
            return false;
        return beyond == 2 || IsCaption(header, end - 1) || (grid.CellsOf(last).Length > end && !IsCaption(last, 0));
    }

    /// <summary>The columns under the labels, but for those at an edge with amounts, totals or remarks.</summary>
    private List<int> CostColumns(int header, int next, int first, int end, int shift)
    {
        string TextOf(int column) => column >= first && column < end ? grid.TextOf(header, column - shift) : "";
        bool IsMargin(int column, int inward) => Caption.IsComparison(TextOf(column))
            || (CaptionOf(TextOf(column)) is { } caption && !IsOneOfMany(caption, TextOf(column + inward)));
        int last = end - 1;
        bool IsRemarks(int column) => grid.IsValue(next, first)
            && Block(next).Any(row => grid.LookAt(row, column) == Look.Text)
            && !Block(next).Any(row => grid.IsValue(row, column));
        while (last >= first && (IsMargin(last, -1) || IsRemarks(last)))
            last--;
        int start = first < last && IsMargin(first, 1) ? first + 1 : first;
        return [.. Enumerable.Range(start, Math.Max(0, last + 1 - start))];
    }

    /// <summary>"Demand East" beside "Demand West" is a label.</summary>
    private bool IsOneOfMany(Caption caption, string neighbour) =>
        caption.Rank == Caption.LooseRank && CaptionOf(neighbour) is { Rank: Caption.LooseRank } other
        && other.Side == caption.Side;

    /// <summary>Words are labels. Numbers are, if they count or rise as ids do and their row stands apart.</summary>
    private bool AreLabels(int header, int next, List<int> columns, int? labels, int shift)
    {
        if (Caption.IsComparison(grid.TextOf(header, columns[0] - shift)))
            return false;
        bool IsWord(int column) => grid.LookAt(header, column) == Look.Text || IsLoneMark(header, column);
        if (2 * columns.Count(column => IsWord(column - shift)) > columns.Count)
            return true;
        PackedCell[] cells = [.. columns.Select(column => grid[header, column - shift])];
        if (cells.Length < 2 || !cells.All(cell => cell.IsWhole))
            return false;
        if (labels is not { } column)
            return NumberTheColumns(header, next, cells);

        string corner = shift == 1 ? "" : grid.TextOf(header, column);
        bool endsInCaption = IsCaption(header, columns[^1] + 1 - shift);
        if (corner.Length > 0)
        {
            bool headsLabels = grid.IsLabel(header, column) && !IsCaption(header, column)
                && !Tableau.AreOfASeries(corner, grid.TextOf(next, column));
            bool areIds = (IsCorner(corner) && Rises(cells)) || (Counts(cells) && cells.Length > 2);
            return headsLabels && (endsInCaption || areIds);
        }

        PackedCell[] side = [.. Block(next).Select(row => grid[row, column])];
        if (endsInCaption || Counts(cells) || side.SequenceEqual(cells))
            return shift == 0 || grid.IsLabel(next, column);
        bool balances = side.All(cell => cell.IsWhole) && Sum(side) == Sum(cells);
        return Rises(cells) && !balances && (Rises(side) || grid.RunsOf(next)[0].End <= columns[^1] + 1);
    }

    /// <summary>Whether the first row of a file numbers the columns of a matrix whose rows have no labels.</summary>
    private bool NumberTheColumns(int header, int next, PackedCell[] cells)
    {
        if (!Enumerable.Range(0, header).All(grid.IsComment) || !Counts(cells))
            return false;
        int height = Block(next).Count();
        bool isSquareBelow = height == cells.Length && cells.Length > 2;
        bool isSquareWithIt = height + 1 == cells.Length;
        bool countsFarFromZero = cells[0].IsEmptyOrZero && cells.Length > 3;
        return isSquareBelow || (countsFarFromZero && !isSquareWithIt);
    }

    /// <summary>X beside Y is a label, and X beside a number or another X is a missing arc.</summary>
    private bool IsLoneMark(int row, int column) => grid.LookAt(row, column) == Look.Mark
        && (grid.LookAt(row, column + 1) == Look.Text || grid.LookAt(row, column - 1) == Look.Text);

    private List<int> CostRows(int first, List<int> columns, int? labels)
    {
        List<int> rows = [];
        for (int row = first; row < grid.RowCount; row++)
        {
            if (grid.IsComment(row))
                continue;
            var (values, words) = Tally(row, columns);
            bool isMargin = IsMarginRow(row, columns[0], labels);
            if (isMargin && rows.Count == 0 && row == first && words == 0)
                continue;

            // After an empty row, only another full one goes on with the matrix.
            bool isAfterGap = rows.Count > 0 && grid.FollowsGap(row);
            bool isDoubleSpaced = isAfterGap && grid.FollowsGap(rows[^1]);
            bool goesOn = 2 * values > columns.Count && (labels is not null || isDoubleSpaced);
            if (isMargin || words > values || (isAfterGap && !goesOn))
                break;
            if (values == 0)
            {
                bool headsNothing = rows.Count == 0 && !HasValuesBelow(row, columns);
                if (labels is not { } column || headsNothing || IsNote(row, column))
                    break;
            }

            rows.Add(row);
        }

        return rows;
    }

    private string LabelAt(int row, int column) => row >= 0 && row < grid.RowCount ? grid.TextOf(row, column) : "";

    /// <summary>Whether a row has a caption in place of a label, or lacks the label that the others have.</summary>
    private bool IsMarginRow(int row, int firstColumn, int? labels)
    {
        if (labels is not { } column)
            return firstColumn > 0 && IsCaption(row, firstColumn - 1);
        string label = LabelAt(row, column);
        if (label.Length == 0)
            return true;
        return grid.IsLabel(row, column) && CaptionOf(label) is { } caption
            && !IsOneOfMany(caption, LabelAt(row - 1, column)) && !IsOneOfMany(caption, LabelAt(row + 1, column));
    }

    private bool HasValuesBelow(int row, List<int> columns) =>
        row + 1 < grid.RowCount && Tally(row + 1, columns).Values > 0;

    /// <summary>A label with no costs is a node with no arcs, unless it ends the block and is unlike others.</summary>
    private bool IsNote(int row, int labelColumn)
    {
        int next = row + 1;
        bool endsBlock = next == grid.RowCount || grid.FollowsGap(next) || !grid.IsValue(next, grid.StartOf(next) + 1);
        bool isAlone = grid.CellsOf(row).Length == grid.StartOf(row) + 1;
        return endsBlock && isAlone && !reading.HasTerminals
            && !Tableau.AreOfASeries(LabelAt(row, labelColumn), LabelAt(row - 1, labelColumn));
    }

    private (int Values, int Words) Tally(int row, List<int> columns)
    {
        var cells = grid.CellsOf(row);
        if (columns[^1] < cells.Length && PackedCell.AreWhole(cells[columns[0]..(columns[^1] + 1)]))
            return (columns.Count, 0);
        int values = 0, words = 0;
        for (int column = columns[0]; column <= columns[^1] && column < cells.Length; column++)
        {
            if (cells[column].IsWords && grid.LookAt(row, column) == Look.Text)
                words++;
            else if (!cells[column].IsEmpty)
                values++;
        }

        return (values, words);
    }
}
