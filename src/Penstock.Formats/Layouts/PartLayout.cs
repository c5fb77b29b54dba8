using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;

namespace Penstock.Formats.Layouts;

/// <summary>One part of a file: the lists that its headers show, and which of its cells have been used.</summary>
internal sealed class PartLayout
{
    private readonly TextFile? streamed;
    private readonly List<CellRange?> rangesTaken = [];
    private Tableau? matrix;

    public PartLayout(Part part, TextFile? streamed)
    {
        this.streamed = streamed;
        Part = part;
        Coverage = new Coverage(part.Cells);
        bool isRecords = part.Cells.Keys.Count > 0 || part.Kind != PartKind.Unknown;
        var lists = isRecords ? Records(part) : HeadedLists.Find(part.Cells);
        Arcs = [.. lists.Where(list => list.AreArcs).Select(list => list.Table)];
        Nodes = [.. lists.Where(list => !list.AreArcs).Select(list => list.Table)];
    }

    public Part Part { get; }

    public string Title => Part.Title;

    public Grid Cells => Part.Cells;

    public PartKind Kind => Part.Kind;

    public bool IsHidden => Part.IsHidden;

    public List<Table> Arcs { get; }

    public List<Table> Nodes { get; }

    public Coverage Coverage { get; }

    public bool IsUsed { get; private set; }

    /// <summary>Whether all of it was named as amounts.</summary>
    public bool IsTaken => rangesTaken.Contains(null);

    /// <summary>A list whose headings say little, or else a matrix, or neither.</summary>
    public (Table? List, Tableau? Matrix) FindLoosely(Reading reading, bool hasNamedAmounts)
    {
        var options = reading.Options;
        bool namesArcColumns = options.Layout is null && ArcColumns.Roles.Any(
            role => options.Columns.TryGetValue(role, out string? text) && (!reading.HasStages || Mentions(text)));
        bool isList = options.Layout == TableLayout.List || Kind == PartKind.Arcs || namesArcColumns;
        if (Part.Axes is { } axes && (axes == 1 || !isList))
            return axes == 1 || Cells.RowCount == 0 ? default : (null, WholeMatrix());
        if (Cells.Keys.Count > 0)
        {
            var records = Table.OfRecords(Part);
            return isList || LooseList.HasTwoColumnsOfNames(records) ? (records, null) : default;
        }

        bool mayBeList = options.Layout != TableLayout.Matrix;
        if (mayBeList && CountedSections.Find(Cells) is var (arcs, nodeRows))
        {
            Nodes.Add(nodeRows);
            int sections = (arcs.EndRow - arcs.FirstRow) + (nodeRows.EndRow - nodeRows.FirstRow);
            Coverage.Add(Cells.RowCount - sections, Cells.RowCount, 0, int.MaxValue);
            return (arcs, null);
        }

        if (mayBeList && LooseList.Find(Cells, reading, isList, hasNamedAmounts) is { } list)
        {
            bool SharesHeader(Table nodes) => nodes.HeaderRow == list.HeaderRow;
            bool isOfNodes = Nodes.Exists(nodes => SharesHeader(nodes) && NodeColumns.HasUsualHeadings(nodes.Headings));
            if (isList || !isOfNodes)
            {
                Nodes.RemoveAll(SharesHeader);
                int? nextHeader = Nodes.Select(nodes => nodes.HeaderRow).Where(row => row > list.FirstRow).Min();
                return (list with { EndRow = nextHeader ?? list.EndRow }, null);
            }
        }

        return isList ? default : (null, new MatrixChoice(Cells, Nodes, reading).Find());
    }

    /// <summary>Whether a cell near the top has a text.</summary>
    public bool Mentions(string text) => Enumerable.Range(0, Math.Min(Cells.RowCount, Dialect.MostRowsAboveHeader))
        .SelectMany(row => Cells.TextsBetween(row, 0, Cells.CellCountOf(row))).Concat(Cells.Keys).Contains(text);

    /// <summary>Marks a list as used, and returns it ready to be read.</summary>
    public Table Use(Table table)
    {
        IsUsed = true;
        if (table.Cells == Cells)
            Coverage.Cover(table);
        return table with { File = streamed };
    }

    public void Use(Tableau? used) => (IsUsed, matrix) = (true, used);

    /// <summary>Marks a range as used, or all the cells.</summary>
    public void Take(CellRange? range)
    {
        IsUsed = true;
        rangesTaken.Add(range);
    }

    /// <summary>A warning that names the cells that were not used, or null if there are none.</summary>
    public string? Leftovers()
    {
        // A matrix may have been found in a copy that lacks the lists of nodes.
        var grid = matrix?.Cells ?? Cells;
        var coverage = new Coverage(grid);
        if (grid == Cells)
            coverage.Add(Coverage);
        if (matrix is not null)
            coverage.Add(matrix.Cover());
        rangesTaken.ForEach(coverage.Add);
        return coverage.Leftovers();
    }

    /// <summary>
    /// A warning for comments that read as rows of a matrix or a list. Those within a list have their own.
    /// </summary>
    public string? CommentedRows()
    {
        var grid = Cells;
        if (!grid.HasWords || grid.Keys.Count > 0)
            return null;
        bool IsUnusedComment(int row) => grid.IsComment(row) && !Coverage.Has(row, 0);
        int[] rows = [.. Enumerable.Range(0, grid.RowCount).Where(row => IsUnusedComment(row) && ReadsAsRow(row))];
        if (rows.Length == 0)
            return null;
        string others = rows.Length > 1 ? $" (and so for {rows.Length - 1:N0} more)" : "";
        return $"{grid.DescribeRow(rows[0])} is commented out, so it is not used{others}";
    }

    private bool ReadsAsRow(int comment)
    {
        string[] cells = string.Join(' ', Cells.TextsBetween(comment, 0, Cells.CellCountOf(comment)))
            .TrimStart('#', '%', '/')
            .Split([Cells.Separator, ' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        bool isWideEnough = cells.Length > 2 && cells.Length >= Cells.Width - 1;
        return isWideEnough && cells.Skip(2).All(cell => CellLook.Of(cell) == Look.Value);
    }

    private static List<HeadedList> Records(Part part)
    {
        var table = Table.OfRecords(part);
        if (part.Cells.RowCount == 0 && part.Kind == PartKind.Arcs)
            return [new HeadedList(table with { Headings = Table.HeadingsOf(["from", "to", "cost"]) }, AreArcs: true)];
        if (part.Cells.Keys.Count == 0 || part.Cells.RowCount == 0)
            return [];
        if (part.Kind != PartKind.Unknown)
            return [new HeadedList(table, AreArcs: part.Kind == PartKind.Arcs)];
        bool areArcs = ArcColumns.AreHeadedBy(table.Headings);
        return areArcs || NodeColumns.AreHeadedBy(table.Headings) ? [new HeadedList(table, areArcs)] : [];
    }

    private Tableau WholeMatrix() => new(
        Cells,
        [.. Enumerable.Range(0, Cells.RowCount)],
        [.. Enumerable.Range(Cells.StartOf(0), Cells.Width - Cells.StartOf(0))]);
}
