using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;
using static Penstock.Formats.ColumnRole;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Chooses among the tables of nodes in the same file as the arcs: one that has both supplies and demands, or one for
/// each side.
/// </summary>
internal static class OwnNodeTables
{
    /// <summary>The side that a title such as Demand gives a part. Among stages, a capacity may be a depot's.</summary>
    public static ColumnRole? SideOf(Part part, Reading reading) =>
        !reading.HasTerminals && part.Kind == PartKind.Unknown && Caption.Of(part.Title, reading) is { } caption
            && !(caption.IsCapacity && reading.HasStages) ? caption.Side : null;

    /// <summary>The tables of nodes to read with a file's arcs or matrix. They count as used.</summary>
    public static List<NodeTable> Find(List<PartLayout> parts, List<Stage> stages, Document document, Reading reading)
    {
        var options = reading.Options;
        if (options.Nodes.Count > 0)
            return [];
        List<Candidate> found = [.. parts.SelectMany(part => CandidatesIn(part, stages, reading))];
        bool IsNamed(ColumnRole side) => (side == Supply ? options.Supply : options.Demand) is not null;
        if (reading.HasStages)
        {
            // Each tier has its own table. A header with a stage's labels is that of another matrix, such as the flows.
            HashSet<string> labels = [.. stages.SelectMany(stage => stage.Matrix?.ColumnLabels ?? [])];
            found.RemoveAll(table => table.Table.Headings.Any(heading => labels.Contains(heading.Text))
                || Synonyms.Sides.Any(side => IsNamed(side) && (table.Side == side || table.Names(side))));
            return found.ConvertAll(table => new NodeTable(table.Use(), table.Side));
        }

        // A graph's own nodes are read for their order, limits and positions, whatever else gives the amounts.
        var chosen = found.FindAll(table => table.Layout.Kind == PartKind.Nodes);
        if (chosen.Count == 0 && found.Find(table => IsUsualTitle(table.Layout.Title)) is { } titled)
            chosen.Add(titled);

        bool userNamesAmounts = Synonyms.Sides.Any(IsNamed);
        foreach (var side in Synonyms.Sides)
        {
            if (IsNamed(side) || reading.HasTerminals || MatrixGives(stages[0].Matrix, side))
                continue;
            if (!userNamesAmounts && chosen.Exists(table => table.Gives(side)))
                continue;

            // The user has named the other side, so a table that gives it too would clash.
            bool Clashes(Candidate table) => userNamesAmounts && table.Gives(Opposite(side));
            var rivals = found.FindAll(table => !chosen.Contains(table) && table.Gives(side) && !Clashes(table));
            if (rivals.Count > 0)
                chosen.Add(Best(rivals, document, reading));
        }

        bool HasOnlyPrices(Candidate table) => !reading.HasTerminals && !Synonyms.Sides.Any(table.Gives)
            && table.Table.Headings.Any(NodeColumns.NamesAPrice);
        chosen = [.. chosen.Union(found.Where(HasOnlyPrices))];
        return chosen.ConvertAll(table => new NodeTable(table.Use(), table.Side, userNamesAmounts && table.GivesWay));
    }

    /// <summary>
    /// The part of a separate file that holds its nodes, or one side's amounts. The others are named.
    /// </summary>
    public static Part PartFor(Document document, ColumnRole? side, InputFile file, Reading reading)
    {
        var parts = document.Parts.FindAll(part => part.Cells.RowCount > 0 || part.Cells.Keys.Count > 0);
        Predicate<Part>[] tests =
        [
            _ => true,
            part => part.Kind == PartKind.Nodes || IsUsualTitle(part.Title),
            part => side is not null && SideOf(part, reading) == side,
            part => new PartLayout(part, null).Nodes.Exists(table => NodeColumns.HasUsualHeadings(table.Headings)),
            part => new PartLayout(part, null).Nodes.Count > 0,
        ];
        if (tests.Select(parts.FindAll).FirstOrDefault(fitting => fitting.Count == 1) is not [var chosen])
        {
            throw new InputException(parts.Count == 0
                ? $"{file}: there are no nodes or amounts in it"
                : $"{file}: nothing shows which {document.PartNoun} holds the nodes; call that one 'nodes'");
        }

        if (file.Name != reading.File.Name)
        {
            foreach (var other in parts.Where(part => part != chosen))
                reading.Warn($"{file}: {DocumentReader.Mention(document, other)} is not used");
        }

        return chosen;
    }

    private static bool IsUsualTitle(string title) => title.Trim().Equals("nodes", StringComparison.OrdinalIgnoreCase);

    private static ColumnRole Opposite(ColumnRole side) => side == Supply ? Demand : Supply;

    private static bool MatrixGives(Tableau? matrix, ColumnRole side) =>
        matrix is not null
        && (matrix.HasAmounts || matrix.RowAmounts?.Side == side || matrix.ColumnAmounts?.Side == side);

    private static IEnumerable<Candidate> CandidatesIn(PartLayout layout, List<Stage> stages, Reading reading)
    {
        var stage = stages.Find(stage => stage.Part == layout);
        var side = stage is null ? SideOf(layout.Part, reading) : null;
        if (layout.IsUsed && stage is null)
            return [];
        bool hasNamedHeading = stage is null && layout.Arcs.Count == 0
            && Synonyms.Sides.Select(reading.Options.Columns.GetValueOrDefault).OfType<string>().Any(layout.Mentions);
        if (layout.Nodes.Count == 0 && (side is not null || layout.Kind == PartKind.Nodes || hasNamedHeading))
        {
            var loose = AmountLists.Find(layout.Part, reading);
            return loose is null ? [] : [new Candidate(layout, loose, side, IsHeaded: false, hasNamedHeading)];
        }

        // A list that stands above the matrix ends there, and one that starts in it is only its labels.
        var used = stage?.Matrix?.Cells == layout.Cells ? stage.Matrix.Cover() : null;
        bool IsInMatrix(Table table, int row) => table.Columns.Any(column => used?.Has(row, column) == true);
        Table Ended(Table table) => used is null
            ? table
            : table with { EndRow = table.Rows.FirstOrDefault(row => IsInMatrix(table, row), table.EndRow) };
        bool HasOnlyThatSide(Table table) =>
            side is { } titled
            && table.Headings.Count(NodeColumns.NamesAnAmount) == 1
            && !table.Headings.Any(heading => heading.Names(Opposite(titled)));
        return layout.Nodes
            .Where(table => !IsInMatrix(table, table.FirstRow))
            .Select(table => new Candidate(layout, Ended(table), HasOnlyThatSide(table) ? side : null, IsHeaded: true));
    }

    private static Candidate Best(List<Candidate> rivals, Document document, Reading reading)
    {
        static (bool, bool, bool) Merit(Candidate table) => (
            NodeColumns.HasUsualHeadings(table.Table.Headings),
            table.Side is not null || table.Names(Supply) || table.Names(Demand),
            !table.Layout.IsHidden);
        Candidate[] ranked = [.. rivals.OrderByDescending(Merit)];
        if (ranked is not [var first, var second, ..] || Merit(first) != Merit(second))
            return ranked[0];

        static string Place(Candidate table) => CellText.Quote(table.Table.Cells.Reference(table.Table.Range));
        throw new InputException($"{reading.File}: {Place(first)} and {Place(second)} both hold nodes; call the "
            + $"{document.PartNoun} to use 'nodes', or name its ranges with --supply and --demand");
    }

    /// <summary>A table that may hold nodes.</summary>
    /// <param name="Layout">The part that it is in.</param>
    /// <param name="Table">The table.</param>
    /// <param name="Side">The side that the part's title gives its amounts.</param>
    /// <param name="IsHeaded">Whether the layout found it. Otherwise it is the whole of its part.</param>
    /// <param name="IsNamed">Whether it has a heading of amounts that the user named.</param>
    private sealed record Candidate(
        PartLayout Layout, Table Table, ColumnRole? Side, bool IsHeaded, bool IsNamed = false)
    {
        /// <summary>Whether amounts that the user names replace its own, as they do unless it has one side.</summary>
        public bool GivesWay => Side is null && (Layout.Kind == PartKind.Nodes || Gives(Supply) == Gives(Demand));

        private bool HasNoHeaderOrKeys => IsHeaded && Table.HeaderRow is null && Table.Cells.Keys.Count == 0;

        private bool CapacityMayBeSupply =>
            Side is null
            && Layout.Kind != PartKind.Nodes
            && Table.Headings.Any(heading => heading.Words.Contains("capacity"));

        public bool Names(ColumnRole side) => Table.Headings.Any(heading => heading.Names(side));

        /// <summary>A column with negative numbers gives both sides, and a lone capacity may be the supply.</summary>
        public bool Gives(ColumnRole side)
        {
            if (Side == side || Names(side) || IsNamed)
                return true;
            return HasNoHeaderOrKeys || Table.Columns.Any(IsSigned) || (side == Supply && CapacityMayBeSupply);
        }

        /// <summary>Marks its cells as used, and returns it ready to be read.</summary>
        public Table Use()
        {
            if (IsHeaded)
                return Layout.Use(Table);
            Layout.Take(range: null);
            return Table;
        }

        private bool IsSigned(int column)
        {
            var heading = Table.Headings[column];
            if (heading.HidesItsSign)
                return true;
            bool holdsAmounts = NodeColumns.NamesAnAmount(heading) || Side is not null;
            return holdsAmounts
                && Table.Sample(column).Any(text => text is ['-', _, ..])
                && Table.Sample(column).Any(text => text is [>= '1' and <= '9', ..] or ['0', '.', ..]);
        }
    }
}
