using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;
using Penstock.Model;
using static Penstock.Formats.ColumnRole;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Gives the nodes of a matrix their amounts: from its margins, or from other tables, by name or in order. Rows are
/// the origins, unless the amounts show the columns to be.
/// </summary>
internal sealed class MatrixAmounts(Tableau matrix, MatrixNodes nodes, NetworkBuilder builder, Reading reading)
{
    private readonly List<(Columns Columns, NetworkBuilder Book)> tables = [];
    private readonly HashSet<ColumnRole> sidesGiven = [];

    public bool IsTransposed { get; private set; }

    public bool AreGiven => sidesGiven.Count > 0;

    /// <summary>Where the amounts in its own margins are.</summary>
    public List<string> Places { get; } = [];

    public void Read(IReadOnlyList<NodeTable> nodeTables)
    {
        foreach (var table in nodeTables)
            ReadTable(table);
        sidesGiven.UnionWith(Synonyms.Sides.Where(side => tables.Exists(table => Of(table.Book, side).Any())));
        sidesGiven.UnionWith(nodeTables.Select(table => table.Side).OfType<ColumnRole>());
        if (sidesGiven.Count == 0 && !reading.HasTerminals)
            tables.ForEach(table => NodeColumns.RefuseHiddenSigns(table.Columns));

        IsTransposed = !reading.HasTerminals && ColumnsAreOrigins();
        foreach (var (columns, book) in tables)
            Transfer(columns, book);
        matrix.RowAmounts = ReadMargin(matrix.RowAmounts, nodes.OfRows, IsTransposed ? Demand : Supply);
        matrix.ColumnAmounts = ReadMargin(matrix.ColumnAmounts, nodes.OfColumns, IsTransposed ? Supply : Demand);
        RefuseMissingAmounts();
    }

    /// <summary>In a stage, only a caption makes a line amounts. The amounts may show its direction.</summary>
    public void ReadAsStage()
    {
        bool Has(int[] some, ColumnRole side) => Of(builder, side).Select(entry => entry.Node).Intersect(some).Any();
        bool Leads(int[] from, int[] to) => Has(from, Supply) || Has(to, Demand);
        foreach (var margin in matrix.Margins)
        {
            int[] ofPlaces = ReferenceEquals(margin, matrix.RowAmounts) ? nodes.OfRows : nodes.OfColumns;
            if (margin.Side is { } side)
                ReadLine(margin, ofPlaces, margin.IsCapacity ? NodeCapacity : side);
            else
                reading.Warn($"{matrix.Cells.Name}: the totals in {margin.Range} are not used");
        }

        IsTransposed = Leads(nodes.OfColumns, nodes.OfRows) && !Leads(nodes.OfRows, nodes.OfColumns);
    }

    private void RefuseMissingAmounts()
    {
        if (sidesGiven.Count == 0 && matrix.StrayAmounts is { } stray)
        {
            throw reading.Refusal(
                $"{matrix.Cells.Name}: the {stray.Places.Length} amounts in {stray.Range} fit neither the "
                    + $"{matrix.Rows.Count} rows nor the {matrix.Columns.Count} columns of the matrix in "
                    + $"{matrix.Range}. Name the ranges with --sheet, --supply and --demand",
                reading.AsAssignment);
        }

        if (sidesGiven.Count == 1)
        {
            var (given, missing) = sidesGiven.Contains(Supply) ? ("supplies", "demand") : ("demands", "supply");
            throw reading.Refusal(
                $"{matrix.Cells.Name}: the matrix in {matrix.Range} has {given}, but no {missing} was found. "
                    + $"Name a file or a range with --{missing}",
                tables.Count == 0 ? [reading.AsAssignment] : []);
        }
    }

    private static IEnumerable<(int Node, ExactNumber Amount)> Of(NetworkBuilder book, ColumnRole side) =>
        book.Amounts.Positive(side);

    private bool IsOnRows(ColumnRole side) => side == (IsTransposed ? Demand : Supply);

    private void ReadTable(NodeTable table)
    {
        HashSet<string> labels = [.. nodes.RowLabels, .. nodes.ColumnLabels];
        var columns = NodeColumns.Find(table, reading, matrix.HasLabels ? labels : []);
        bool hasInferredCapacity = columns.Has(NodeCapacity) && !reading.Options.Columns.ContainsKey(NodeCapacity);
        if (!reading.HasTerminals && !columns.IsSettled(Supply) && hasInferredCapacity)
        {
            int capacity = columns[NodeCapacity];
            columns.Release(NodeCapacity);
            columns.Assign(Supply, capacity, isInferred: true);
        }

        var book = new NetworkBuilder(reading);
        var reader = new NodeReader(columns, book, reading, labels.Contains);
        reader.ReadAll(name => Synonyms.MeansTotal(name) && !labels.Contains(name));
        book.FinishNumbers(builder.Tables);
        if (book.Amounts.HasOnlyNegativeDemands && !columns.Has(Supply))
            book.Amounts.TakeDemandsBySize();
        tables.Add((columns, book));

        string contents = columns.Has(Node)
            ? $"{CellText.Count(reader.Count, "node")}; {columns}"
            : $"{CellText.Count(reader.Count, "amount")}, each the {Reading.NameOf(table.Side ?? Supply)} of a node "
                + "in the matrix's order";
        reading.Recognised.Add($"{columns.Table.Name}: a list of {contents}");
        UnusedColumns.Report(columns, NodeColumns.Roles, reading);
    }

    private bool ColumnsAreOrigins()
    {
        if (matrix.RowAmounts?.Side is { } ofRows)
            return ofRows == Demand;
        if (matrix.ColumnAmounts?.Side is { } ofColumns)
            return ofColumns == Supply;

        bool Fits(NetworkBuilder book, ColumnRole side, string[] labels)
        {
            if (!Of(book, side).Any())
                return true;
            return IsByOrder(book)
                ? book.Names.Count == labels.Length
                : Of(book, side).All(entry => labels.Contains(book.Names[entry.Node]));
        }

        bool AllFit(string[] origins, string[] destinations) =>
            tables.TrueForAll(table => Fits(table.Book, Supply, origins) && Fits(table.Book, Demand, destinations));
        return !AllFit(nodes.RowLabels, nodes.ColumnLabels) && AllFit(nodes.ColumnLabels, nodes.RowLabels);
    }

    /// <summary>Whether a table's amounts go by their order: it has no names, or none that is a label.</summary>
    private bool IsByOrder(NetworkBuilder book) =>
        !tables.Find(table => table.Book == book).Columns.Has(Node)
        || !(matrix.RowLabels ?? []).Concat(matrix.ColumnLabels ?? []).Any(label => book.Names.Find(label) >= 0);

    private void Transfer(Columns columns, NetworkBuilder book)
    {
        int[] origins = Match(columns, book, Supply), destinations = Match(columns, book, Demand);
        int Matched(int[] match, int node, ColumnRole side) =>
            match[node] >= 0 ? match[node] : throw NoLabel(columns, book.Names[node], side);
        foreach (var (side, match) in new[] { (Supply, origins), (Demand, destinations) })
        {
            foreach (var (node, amount) in Of(book, side))
                builder.Amounts.Add(Matched(match, node, side), side, amount);
            for (int node = 0; node < match.Length; node++)
            {
                bool isOfOtherSide = match[node] < 0 && Math.Max(origins[node], destinations[node]) >= 0;
                if (book.Amounts.PriceOf(node, side) is { } price && !isOfOtherSide)
                    builder.Amounts.TrySetPrice(Matched(match, node, side), side, price);
            }
        }

        for (int node = 0; node < book.Names.Count; node++)
        {
            foreach (int same in ((int[])[origins[node], destinations[node]]).Where(same => same >= 0))
                builder.Positions.Copy(same, book.Positions, node);
            if (book.LimitsOf(node) is var (capacity, cost))
                builder.TrySetLimits(Matched(origins, node, Supply), capacity, cost);
        }
    }

    /// <summary>For each node of a table, the origin or the destination that it is, or −1.</summary>
    private int[] Match(Columns columns, NetworkBuilder book, ColumnRole side)
    {
        bool isRows = IsOnRows(side);
        var (labels, ofLabels) = isRows ? (nodes.RowLabels, nodes.OfRows) : (nodes.ColumnLabels, nodes.OfColumns);
        bool hasLabels = (isRows ? matrix.LabelColumn : matrix.LabelRow) is not null;
        int[] match = [.. book.Names.Select(_ => -1)];
        if (!IsByOrder(book) && (hasLabels || reading.HasTerminals))
        {
            foreach (var (label, node) in labels.Zip(ofLabels).Where(pair => book.Names.Find(pair.First) >= 0))
                match[book.Names.Find(label)] = node;
            return match;
        }

        bool hasBothSides = Of(book, Supply).Any() && Of(book, Demand).Any();
        if (hasBothSides && match.Length == nodes.OfRows.Length + nodes.OfColumns.Length)
        {
            // One list of all the nodes has the origins first.
            ofLabels.CopyTo(match, side == Supply ? 0 : match.Length - ofLabels.Length);
            return match;
        }

        bool listsEveryNode = reading.HasTerminals && match.Length == labels.Length;
        if (!Of(book, side).Any() && !listsEveryNode)
            return match;
        if (match.Length != labels.Length)
        {
            throw new InputException($"{columns.Table.Name}: there are {CellText.Count(match.Length, "amount")}, but "
                + $"the matrix in {matrix.Body} has {CellText.Count(labels.Length, isRows ? "row" : "column")}"
                + (columns.Has(Node) ? ", and no name is one of its labels" : ""));
        }

        string byOrder = $"{columns.Table.Name}: its names are not labels of the matrix, so its rows go by their order";
        if (columns.Has(Node))
            (hasLabels ? reading.Suspect : (Action<string>)reading.Warn)(byOrder);
        return ofLabels;
    }

    private InputException NoLabel(Columns columns, string name, ColumnRole side)
    {
        bool isRows = IsOnRows(side);
        var labels = new NodeNames(isRows ? nodes.RowLabels : nodes.ColumnLabels);
        return new InputException($"{columns.Table.Name}: no {(isRows ? "row" : "column")} of the matrix has the "
            + $"label {CellText.Quote(name)}; "
            + $"the nearest is '{labels.Nearest(name, Enumerable.Range(0, labels.Count))}'");
    }

    /// <summary>Null if the margin is not used, because a table gave that side.</summary>
    private Margin? ReadMargin(Margin? margin, int[] ofPlaces, ColumnRole side)
    {
        if (margin is null || !sidesGiven.Add(side))
            return null;
        ReadLine(margin, ofPlaces, side);
        return margin;
    }

    private void ReadLine(Margin margin, int[] ofPlaces, ColumnRole side)
    {
        var grid = margin.Cells;
        var numbers = builder.Enrol(new TableNumbers(grid, grid.Describe, reading));
        bool isNegated = side == Demand
            && margin.Places.All(place => !(grid.Roughly(place.Row, place.Column) > 0));
        foreach (var ((row, column), node) in margin.Places.Zip(ofPlaces))
        {
            numbers.Read([NumberCell.At(grid, row, column)], values =>
            {
                if (side == NodeCapacity)
                {
                    builder.SetLimits(node, values[0], cost: 0, numbers);
                    return;
                }

                if (values[0].Cell.Text.Length == 0)
                    numbers.Remark(values[0].Cell, $"is empty, so that {Reading.NameOf(side)} is 0");
                var amount = numbers.Finite(values[0], Reading.NameOf(side));
                builder.Amounts.Add(node, side, isNegated ? -amount : amount);
            });
        }

        Places.Add($"{(side == Supply ? "supplies" : side == Demand ? "demands" : "capacities")} in {margin.Range}");
    }
}
