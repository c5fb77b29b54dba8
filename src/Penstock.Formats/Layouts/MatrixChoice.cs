using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;

namespace Penstock.Formats.Layouts;

/// <summary>Gathers the readings of a grid as a matrix, and has them compared.</summary>
internal sealed class MatrixChoice(Grid grid, IEnumerable<Table> nodeTables, Reading reading)
{
    private const int RowsOfTitle = 2;

    private bool ReadsCaptions => Caption.Of("supply", reading) is not null;

    private bool MayHaveAmounts => !reading.HasTerminals && ReadsCaptions;

    private bool IsUnaided => MayHaveAmounts && !reading.Options.HasAmountFiles && !reading.HasStages;

    /// <summary>Whether a title or a sheet's name says that it holds what the problem needs.</summary>
    public static bool NamesTheData(string title, Reading reading)
    {
        var heading = new Heading(title);
        if (heading.Has(["total", "fixed", "solution", "optimal"]))
            return false;
        return reading.HasTerminals
            ? heading.Has(["capacity", "capacities"])
            : heading.Has(reading.Maximizes ? Synonyms.Profits : Synonyms.Of(ColumnRole.Cost).Words);
    }

    /// <summary>The matrix with its amounts, or null if the grid has none.</summary>
    public Tableau? Find()
    {
        if ((Labelled() ?? Bare()) is not { } found)
            return null;
        return reading.Decide(
            found.Rivals.Prepend(found).Select(matrix => new Offer<Tableau>(matrix, matrix.Evidence, HintFor(matrix))),
            $"{grid.Name}: the numbers in {found.Extent} have another reading",
            areRivals: true);
    }

    /// <summary>The rows between the matrices above and below. The row just under a matrix is its own.</summary>
    private static (int First, int End) RowsAround(Tableau matrix, List<Tableau> found)
    {
        var above = found.Where(other => other.Rows[^1] < matrix.LabelRow);
        var below = found.Where(other => other.LabelRow > matrix.Rows[^1]);
        int first = above.Select(other => other.Rows[^1] + 2).DefaultIfEmpty(0).Max();
        return (Math.Min(first, matrix.LabelRow ?? 0), below.Min(other => other.LabelRow) ?? matrix.Cells.RowCount);
    }

    private static IEnumerable<string> TitlesOf(Tableau matrix)
    {
        int top = matrix.LabelRow ?? 0, left = Math.Max(0, matrix.Range.Left - 1);
        return from row in Enumerable.Range(Math.Max(0, top - RowsOfTitle), Math.Min(top, RowsOfTitle) + 1)
               from column in Enumerable.Range(left, (row == top ? matrix.Columns[0] : matrix.Columns[^1] + 1) - left)
               select matrix.Cells.TextOf(row, column);
    }

    private Hint HintFor(Tableau matrix)
    {
        InputFile? Named(ColumnRole side, InputFile? given) =>
            matrix.MarginOf(side) is { } margin ? new InputFile(grid.Reference(margin.Range)) : given;
        ReadOptions Within(CellRange range) => reading.WithSheets(grid.Reference(range)) with
        {
            Supply = Named(ColumnRole.Supply, reading.Options.Supply),
            Demand = Named(ColumnRole.Demand, reading.Options.Demand),
        };
        ReadOptions[] ways = [Within(matrix.Range), Within(matrix.Body) with { Layout = TableLayout.Matrix }];
        if (IsUnaided && !matrix.HasAmounts)
            ways = [reading.Options.With(ColumnRole.Supply, Reading.NoColumn), .. ways];
        var (height, width) = (matrix.Rows.Count, matrix.Columns.Count);
        string amounts = matrix.HasAmounts ? ", with the amounts beside it" : "";
        return new Hint($"For the {height:N0} by {width:N0} matrix in {matrix.Body}{amounts}", ways)
        {
            Fits = got => reading.HasStages || (got.Matrix?.Rows.Count, got.Matrix?.Columns.Count) == (height, width),
        };
    }

    /// <summary>A word such as Left may head a result of an answer, or be a label like any other.</summary>
    private Tableau? Labelled()
    {
        var finder = new LabelledMatrices(grid, reading, readsResults: true);
        var blocks = finder.Find();
        var all = blocks.ConvertAll(matrix => WithAmounts(matrix, RowsAround(matrix, blocks)));
        var found = all.FindAll(matrix => !IsListOfNodes(matrix) || (reading.HasStages && all.Count == 1));
        var matrix = found.Count > 1 ? Choose(found) : found.FirstOrDefault();
        if (!finder.HasMetResults || blocks is not [var cut]
            || new LabelledMatrices(grid, reading, readsResults: false).Find() is not [var uncut]
            || uncut.Body == cut.Body)
        {
            return matrix;
        }

        // Results follow the costs, come in both directions, and in an assignment count the matches.
        var whole = WithAmounts(uncut, (0, grid.RowCount));
        bool isWider = uncut.Columns.Count > cut.Columns.Count, isTaller = uncut.Rows.Count > cut.Rows.Count;
        bool comesFirst = (uncut.Rows[0], uncut.Columns[0]) != (cut.Rows[0], cut.Columns[0]);
        var last = isWider ? uncut.MarginInColumn(uncut.Columns[^1]) : uncut.MarginInRow(uncut.Rows[^1]);
        bool fitsBetter = whole.Balances || (uncut.IsSquare && last.Total > last.Places.Length);
        if (matrix is null or { HasAmounts: true } && !whole.Balances)
            return matrix;
        if (matrix is null)
            return whole;
        if (matrix.Balances || !(comesFirst || (fitsBetter && isWider != isTaller)))
            return matrix.Against(whole, Grounds.Possible);
        if (!comesFirst)
            reading.Warn($"{grid.Name}: {last.Range} is read as costs, though its label may mean a result");
        return whole.Against(matrix, Grounds.Possible);
    }

    private Tableau WithAmounts(Tableau matrix, (int First, int End) rows)
    {
        if (MayHaveAmounts)
            new CaptionedAmounts(matrix, reading).Find(rows.First, rows.End);
        return IsUnaided ? UncaptionedAmounts.Find(matrix) : matrix;
    }

    private Tableau? Bare()
    {
        var lists = new Coverage(grid);
        foreach (var table in nodeTables)
            lists.Cover(table);
        var bare = new BareMatrix(lists.Rest(), reading, IsUnaided).Find();
        if (bare is not { Columns.Count: > 0, Rows.Count: > 0 })
            return null;
        if (!bare.HasAmounts && bare.Origin is null)
            bare = WithAmounts(bare, (0, bare.Cells.RowCount));

        // Blanks cannot show an empty cell, so a short row there has lost a number.
        int widest = bare.Columns[^1] + 1;
        int at = grid.Separator == ' ' ? bare.Rows.FindIndex(row => bare.Cells.CellCountOf(row) < widest) : -1;
        return at < 0 ? bare : throw reading.Refusal(
            $"{bare.Cells.DescribeRow(bare.Rows[at])}: this row of the matrix has "
                + $"{bare.Cells.CellCountOf(bare.Rows[at])} cells, and another has {widest}. Write inf for no arc",
            reading.AsList);
    }

    /// <summary>A tableau's labels look like the header of a list of nodes.</summary>
    private bool IsListOfNodes(Tableau matrix)
    {
        bool HasRole(string label) => new Heading(label) is { IsNumbered: false } heading
            && (NodeColumns.NamesAnAmount(heading) || heading.Has(["cost", "x", "lat", "latitude", "posx", "id"]));
        bool SharesHeader(Table table) =>
            table.HeaderRow == matrix.LabelRow && table.Columns.Contains(matrix.Columns[0]);
        return ReadsCaptions && matrix.ColumnAmounts is null && nodeTables.Any(SharesHeader)
            && (matrix.Columns.Count == 1 || (matrix.ColumnLabels ?? []).Any(HasRole));
    }

    /// <summary>A spreadsheet model often has the amounts beside its shipments, under the same labels.</summary>
    private Tableau Choose(List<Tableau> found)
    {
        Grounds For(Tableau matrix) =>
            TitlesOf(matrix).Any(title => NamesTheData(title, reading)) ? Grounds.Marks : Grounds.Shape;
        var chosen = reading.Choose(
            found.ConvertAll(matrix => (matrix, For(matrix), grid.Reference(matrix.Extent))),
            $"{grid.Name}: there are matrices in {CellText.List(found.Select(matrix => $"{matrix.Extent}"))}");

        static Margin? Shared(Margin? amounts, string[]? labels, string[]? otherLabels) =>
            amounts?.Side is not null && labels is not null && labels.SequenceEqual(otherLabels ?? []) ? amounts : null;
        foreach (var other in found)
        {
            chosen.RowAmounts ??= Shared(other.RowAmounts, chosen.RowLabels, other.RowLabels);
            chosen.ColumnAmounts ??= Shared(other.ColumnAmounts, chosen.ColumnLabels, other.ColumnLabels);
        }

        return chosen;
    }
}
