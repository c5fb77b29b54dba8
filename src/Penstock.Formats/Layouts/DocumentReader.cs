using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Finds the arcs or the matrix among a file's parts, and the tables of nodes that go with them. Whatever is left over
/// is named.
/// </summary>
internal sealed class DocumentReader
{
    private const int MostCellsShown = 12;

    private readonly Document document;
    private readonly Reading reading;
    private readonly List<PartLayout> parts;
    private readonly List<PartLayout> candidates;

    /// <summary>Takes in what a file says about itself, and finds the headed lists in each part.</summary>
    /// <param name="document">The file.</param>
    /// <param name="streamed">Set if its one part is only the start of a long list, which streams from here.</param>
    /// <param name="reading">The options.</param>
    public DocumentReader(Document document, TextFile? streamed, Reading reading)
    {
        this.document = document;
        this.reading = reading;
        FollowTerminals();
        reading.Maximizes |= document.Maximizes;
        reading.IsUndirected |= document.IsUndirected;
        if (document.Balance is { } balance)
        {
            reading.Balance ??= Vocabulary.BalanceNamed(balance)
                ?? throw new InputException(
                    $"{reading.File}: the balance must be exact, surplus, shortage or max-flow");
        }

        document.Parts.ForEach(part => part.Cells.Title = part.Title);
        parts = document.Parts.ConvertAll(part => new PartLayout(part, streamed));
        candidates = parts.FindAll(part => part.Kind != PartKind.Nodes);
        if (reading.Options.Sheet is not { } sheet)
            return;
        var (whole, range) = Select(sheet, "--sheet");
        var selected = new PartLayout(Cropped(whole, range), streamed);
        parts[document.Parts.IndexOf(whole)] = selected;
        candidates = [selected];
        if (selected.Cells.CellCount < whole.Cells.CellCount && !reading.Options.HasAmountFiles)
            reading.Warn($"{whole.Cells.Name}: the cells outside {range} are not used");
    }

    /// <summary>A part as a message names it, such as "the hidden sheet 'Costs'".</summary>
    public static string Mention(Document document, Part part) =>
        $"the {(part.IsHidden ? "hidden " : "")}{document.PartNoun} {CellText.Quote(part.Title)}";

    /// <summary>Whether a text names a part or a range of the file, as --supply and --demand may.</summary>
    public bool Has(string reference) =>
        CellRange.Split(reference).Range is not null
        || document.Parts.Exists(part => part.Title.Length > 0 && part.Title == reference);

    /// <summary>The cells that --supply or --demand names. They count as used.</summary>
    public Part Take(string reference, string option)
    {
        var (whole, range) = Select(reference, option);
        var layout = parts[document.Parts.IndexOf(whole)];
        layout.Take(range);
        if (range is null)
            candidates.Remove(layout);
        return Cropped(whole, range);
    }

    /// <summary>Builds the problem, and warns of whatever in the file it does not use.</summary>
    /// <param name="given">The tables of nodes that the user named.</param>
    /// <param name="companion">Finds the table of nodes that lies beside the file, if there is one.</param>
    public Problem Read(List<NodeTable> given, Func<NodeTable?> companion)
    {
        var (main, list, matrix) = FindArcs(given);
        var own = OwnNodeTables.Find(parts, main, matrix, document, reading);
        if (list is not null && given.Count + own.Count == 0 && companion() is { } beside)
            given = [beside];

        // The file's own table comes first, so that the order of its nodes stays.
        List<NodeTable> tables = [.. own, .. given];
        var problem = list is not null
            ? new ListReader(list, tables, document, reading).Read()
            : new MatrixReader(matrix ?? throw NothingFound(), reading).Read(tables);
        if (list is { HasHeader: false })
            LooseList.ReadCounts(list, main.Coverage, reading);
        if (matrix is not null)
            main.Use(matrix);
        ReportUnused();
        return problem;
    }

    /// <summary>Amounts that the user names ask for a min-cost flow, whatever terminals the file has.</summary>
    private void FollowTerminals()
    {
        var options = reading.Options;
        bool namesAmounts = options.Supply is not null || options.Demand is not null
            || options.Columns.ContainsKey(ColumnRole.Supply) || options.Columns.ContainsKey(ColumnRole.Demand);
        if (!namesAmounts || reading.HasTerminals)
        {
            reading.Source ??= document.Source;
            reading.Sink ??= document.Sink;
        }
        else if (document.Source is not null)
        {
            reading.Warn($"{reading.File}: its source and sink are not used, since the options name amounts");
        }
    }

    private static bool AreAlike(string title, string other) =>
        title.Trim().Equals(other.Trim(), StringComparison.OrdinalIgnoreCase);

    private static string QuotedList(IEnumerable<string> texts) =>
        CellText.List(texts.Select(text => CellText.Quote(text)));

    private static Part Cropped(Part part, CellRange? range) =>
        range is { } cells ? part with { Cells = part.Cells.Cropped(cells) } : part;

    private (Part Part, CellRange? Range) Select(string reference, string option)
    {
        bool isTitle = document.Parts.Exists(part => part.Title == reference);
        var (title, range) = isTitle ? (reference, null) : CellRange.Split(reference);
        var named = document.Parts.FindAll(part => part.Title == title);
        if (named.Count == 0)
            named = document.Parts.FindAll(part => title.Length == 0 || AreAlike(part.Title, title));
        if (named is [var only] && (range is null || only.Cells.Keys.Count == 0))
            return (only, range);

        string titles = QuotedList(document.Parts.Select(part => part.Title).Where(text => text.Length > 0));
        string choices = titles.Length > 0
            ? $"there {(document.Parts.Count > 1 ? "are" : "is")} {titles}"
            : "this file has none, but a range such as A1:D9 will do";
        throw new InputException($"{reading.File}: {option} {CellText.Quote(reference)} names no {document.PartNoun} "
            + $"that has cells; {choices}");
    }

    private (PartLayout Part, Table? List, Tableau? Matrix) FindArcs(List<NodeTable> given)
    {
        var layout = reading.Options.Layout;
        var headed = candidates.FindAll(part => layout != TableLayout.Matrix && part.Arcs.Count > 0);
        if (headed.Count > 0)
        {
            var part = Choose(headed, "arcs", title => AreAlike(title, "arcs"));
            if (part.Arcs is [var first, var second, ..])
            {
                string command = reading.Command(Reading.Argument("--sheet", first.Cells.Reference(first.Range)));
                throw new InputException($"{first.Name}: there are lists of arcs in {first.Range} and {second.Range}. "
                    + $"Name the one to read, as in: {command}");
            }

            return (part, part.Use(part.Arcs[0]), null);
        }

        bool HoldsAmounts(PartLayout part) => OwnNodeTables.SideOf(part.Part, reading) is not null;
        bool SaysItHoldsArcs(PartLayout part) =>
            part.Kind == PartKind.Arcs || MatrixChoice.NamesTheData(part.Title, reading);
        var others = candidates.FindAll(part => candidates.Count == 1 || !HoldsAmounts(part));
        if (others.FindAll(SaysItHoldsArcs) is [var titled])
            others = [titled];
        bool hasNamedAmounts = given.Exists(nodes => nodes.Table.End - nodes.Table.Left > 1);
        var found = others.ToDictionary(part => part, part => part.FindLoosely(reading, hasNamedAmounts));
        if (others.FindAll(part => found[part] != default) is not { Count: > 0 } holders)
            throw NothingFound();

        var chosen = Choose(holders, "a network", _ => false);
        reading.HasInferred = true;
        return (chosen, found[chosen].List is { } list ? chosen.Use(list) : null, found[chosen].Matrix);
    }

    private PartLayout Choose(List<PartLayout> holders, string what, Func<string, bool> isUsualTitle)
    {
        if (holders.Find(part => part.Kind == PartKind.Arcs || isUsualTitle(part.Title)) is { } usual)
            return usual;
        if (holders is [var only])
            return only;
        if (holders.FindAll(part => !part.IsHidden) is [var visible])
            return visible;
        throw new InputException(
            $"{reading.File}: the {document.PartNoun}s {QuotedList(holders.Select(part => part.Title))} "
            + $"{(holders.Count == 2 ? "both" : "all")} hold {what}. Name the one to read, as in: "
            + reading.Command(Reading.Argument("--sheet", holders[0].Title)));
    }

    private InputException NothingFound()
    {
        if (parts.SelectMany(part => part.Nodes).FirstOrDefault() is { } nodes)
        {
            return nodes.Refusal(
                "this is a table of nodes, and there is no list of arcs or matrix",
                "Give it beside its arcs, as in: penstock solve ARCS "
                    + Reading.Argument("--nodes", reading.File.Name));
        }

        if (candidates.Count > 0 && candidates.TrueForAll(part => part.Part.Axes == 1))
            return new InputException($"{reading.File}: a matrix of costs needs an array of two axes");
        if (candidates.Find(part => part.Cells.RowCount > 0)?.Cells is not { } grid)
            return new InputException($"{reading.File}: there is no network in it");
        var first = grid.Keys.Count > 0 ? grid.Keys : grid.TextsBetween(0, 0, Math.Min(MostCellsShown, grid.Width));
        return new InputException(
            $"{grid.Name}: there is neither a matrix of numbers nor a list of arcs, which needs a header with the "
            + $"columns from, to and cost. It starts with {QuotedList(first.Where(text => text.Length > 0))}. "
            + "If it is a list, name its columns, as in: "
            + reading.Command("--column from=A --column to=B --column cost=C"));
    }

    private void ReportUnused()
    {
        reading.Warnings.AddRange(document.Notes);
        if (document.Amount is var (key, _))
        {
            reading.Warn($"{reading.File}: the attribute {CellText.Quote(key)} is not used, so the answer ignores "
                + "that amount");
        }

        foreach (var layout in parts)
        {
            if (layout.IsUsed)
                ReportLeftovers(layout);
            else if (layout.Cells.RowCount > 0)
                ReportUnusedPart(layout);
        }
    }

    private void ReportLeftovers(PartLayout layout)
    {
        if (layout.IsHidden)
            reading.Warn($"{reading.File}: {Mention(document, layout.Part)} is used");
        reading.Warnings.AddRange(layout.Part.Notes);
        if (layout.Leftovers() is { } leftovers)
            reading.Warnings.Add(leftovers);
        if (layout.CommentedRows() is { } commented)
            reading.Warnings.Add(commented);
    }

    private void ReportUnusedPart(PartLayout layout)
    {
        string Option(string name) => Reading.Argument(name, layout.Title);
        bool holdsOnlyNodes = layout.Nodes.Count > 0 && layout.Arcs.Count == 0;
        bool holdsAmounts = layout.Part.Axes == 1 || OwnNodeTables.SideOf(layout.Part, reading) is not null;
        string remedy = holdsOnlyNodes || holdsAmounts
            ? $"to take amounts from it, pass {Option("--supply")} or {Option("--demand")}"
            : $"to read it, pass {Option("--sheet")}";
        string holds = layout.Arcs.Count > 0 ? " also holds arcs, but" : "";
        reading.Warn($"{reading.File}: {Mention(document, layout.Part)}{holds} is not used; {remedy}");
    }
}
