using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;

namespace Penstock.Formats.Layouts;

/// <summary>A list of arcs or a matrix, and where it was found.</summary>
internal sealed record Stage(InputFile File, Document Document, PartLayout Part, Table? List, Tableau? Matrix);

/// <summary>
/// Finds the arcs or the matrices among a file's parts, and the tables of nodes that go with them. Whatever is left
/// over is named.
/// </summary>
internal sealed class DocumentReader
{
    private const int MostCellsShown = 12;

    private readonly Document document;
    private readonly Reading reading;
    private readonly List<PartLayout> parts;
    private readonly List<(string Sheet, Part Whole, CellRange? Range, PartLayout Layout)> selected = [];
    private readonly List<Stage> stages = [];

    /// <summary>Takes in what a file says about itself, and finds the headed lists in each part.</summary>
    /// <param name="document">The reading's current file.</param>
    /// <param name="streamed">Set if its one part is only the start of a long list, which streams from here.</param>
    /// <param name="reading">The options.</param>
    public DocumentReader(Document document, TextFile? streamed, Reading reading)
    {
        (this.document, this.reading, File) = (document, reading, reading.File);
        FollowSettings();
        document.Parts.ForEach(part => part.Cells.Title = part.Title);
        parts = document.Parts.ConvertAll(part => new PartLayout(part, streamed));
        foreach (string sheet in reading.Options.AllSheets.Where(sheet => reading.Files.Count == 1 || Owns(sheet)))
        {
            var (whole, range) = Select(sheet, "--sheet");
            if (selected.Exists(other => other.Whole == whole && (other.Range ?? range) == (range ?? other.Range)))
                throw new InputException($"{File}: --sheet {CellText.Quote(sheet)} names cells that another has named");
            var layout = range is null ? parts[document.Parts.IndexOf(whole)] : new(Cropped(whole, range), streamed);
            selected.Add((sheet, whole, range, layout));
        }

        // Among stages, the cells outside the ranges may hold the nodes. A lone range is all that is read of its part.
        foreach (var (_, whole, range, layout) in selected.Where(choice => choice.Range is not null))
        {
            parts[document.Parts.IndexOf(whole)] = reading.HasStages ? Outside(whole) : layout;
            if (reading.HasStages)
                parts.Add(layout);
            else if (layout.Cells.CellCount < whole.Cells.CellCount && !reading.Options.HasAmountFiles)
                reading.Warn($"{whole.Cells.Name}: the cells outside {range} are not used");
        }
    }

    public InputFile File { get; }

    /// <summary>The values of --sheet that name its parts.</summary>
    public IEnumerable<string> Sheets => selected.Select(choice => choice.Sheet);

    /// <summary>A part as a message names it, such as "the hidden sheet 'Costs'".</summary>
    public static string Mention(Document document, Part part) =>
        $"the {(part.IsHidden ? "hidden " : "")}{document.PartNoun} {CellText.Quote(part.Title)}";

    /// <summary>Whether a text names a part or a range of the file, as --supply and --demand may.</summary>
    public bool Has(string reference) =>
        (CellRange.Split(reference).Range is not null && reading.Files.Count == 1) || Owns(reference);

    /// <summary>The cells that --supply or --demand names. They count as used.</summary>
    public Part Take(string reference, string option)
    {
        var (whole, range) = Select(reference, option);
        parts[document.Parts.IndexOf(whole)].Take(range);
        return Cropped(whole, range);
    }

    /// <summary>A list or a matrix for each sheet that was named, or else the file's only one.</summary>
    /// <param name="hasNamedAmounts">Whether some table of amounts has names, and not only an order.</param>
    public List<Stage> FindStages(bool hasNamedAmounts)
    {
        if (selected.Count == 0)
            stages.Add(FindAmong(parts.FindAll(part => part.Kind != PartKind.Nodes && !part.IsTaken), hasNamedAmounts));
        foreach (var (sheet, _, _, layout) in selected)
        {
            reading.Sheet = sheet;
            stages.Add(FindAmong([layout], hasNamedAmounts));
        }

        reading.Sheet = null;
        return stages;
    }

    public List<NodeTable> FindNodes() => OwnNodeTables.Find(parts, stages, document, reading);

    /// <summary>Warns of whatever in the file a problem does not use.</summary>
    /// <exception cref="InputException">What is left out shows that the problem is not the one meant.</exception>
    public void ReportUnused(Problem problem)
    {
        if (problem.IsAssignment && selected is [(_, var whole, { } range, _)])
            RefuseDroppedAmounts(whole, range);
        reading.Warnings.AddRange(document.Notes);
        if (document.Amount is var (key, _))
            reading.Warn($"{File}: the attribute {CellText.Quote(key)} is not used, so the answer ignores that amount");

        foreach (var (at, layout) in parts.Index())
        {
            if (layout.IsUsed || selected.Exists(choice => choice.Whole == document.Parts.ElementAtOrDefault(at)))
                ReportLeftovers(layout);
            else if (layout.Cells.RowCount > 0)
                ReportUnusedPart(layout);
        }
    }

    private static bool AreAlike(string title, string other) =>
        title.Trim().Equals(other.Trim(), StringComparison.OrdinalIgnoreCase);

    private static string QuotedList(IEnumerable<string> texts) =>
        CellText.List(texts.Select(text => CellText.Quote(text)));

    private static Part Cropped(Part part, CellRange? range) =>
        range is { } cells ? part with { Cells = part.Cells.Cropped(cells) } : part;

    /// <summary>Amounts that the user names ask for a min-cost flow, whatever terminals the file has.</summary>
    private void FollowSettings()
    {
        var options = reading.Options;
        bool namesAmounts = options.Supply is not null || options.Demand is not null
            || Synonyms.Sides.Any(options.Columns.ContainsKey);
        if (!namesAmounts || reading.HasTerminals)
            (reading.Source, reading.Sink) = (reading.Source ?? document.Source, reading.Sink ?? document.Sink);
        else if (document.Source is not null)
            reading.Warn($"{File}: its source and sink are not used, since the options name amounts");

        reading.Maximizes |= document.Maximizes;
        reading.IsUndirected |= document.IsUndirected;
        if (document.Balance is { } balance)
        {
            reading.Balance ??= Vocabulary.BalanceNamed(balance)
                ?? throw new InputException($"{File}: the balance must be exact, surplus, shortage or max-flow");
        }
    }

    private bool HoldsAmounts(PartLayout part) => OwnNodeTables.SideOf(part.Part, reading) is not null;

    private bool Owns(string reference) => CellRange.Split(reference) is var (title, range)
        && ((title == File.Name && range is not null) || document.Parts.Exists(
            part => part.Title.Length > 0 && (part.Title == reference || AreAlike(part.Title, title))));

    private (Part Part, CellRange? Range) Select(string reference, string option)
    {
        bool isTitle = document.Parts.Exists(part => part.Title == reference);
        var (title, range) = isTitle ? (reference, null) : CellRange.Split(reference);
        var named = document.Parts.FindAll(part => part.Title == title);
        bool namesNoPart = title.Length == 0 || title == File.Name;
        if (named.Count == 0)
            named = document.Parts.FindAll(part => namesNoPart || AreAlike(part.Title, title));
        if (named is [var only] && (range is null || only.Cells.Keys.Count == 0))
            return (only, range);

        string titles = QuotedList(document.Parts.Select(part => part.Title).Where(text => text.Length > 0));
        string choices = titles.Length > 0
            ? $"there {(document.Parts.Count > 1 ? "are" : "is")} {titles}"
            : "this file has none, but a range such as A1:D9 will do";
        throw new InputException(
            $"{File}: {option} {CellText.Quote(reference)} names no {document.PartNoun} that has cells; {choices}");
    }

    /// <summary>A part without the ranges that were named in it.</summary>
    private PartLayout Outside(Part whole)
    {
        var named = new Coverage(whole.Cells);
        foreach (var choice in selected.Where(choice => choice.Whole == whole))
            named.Add(choice.Range);
        return new PartLayout(whole with { Cells = named.Rest() }, streamed: null);
    }

    /// <summary>Headed lists say what they are. Only where there is none is anything else looked for.</summary>
    private Stage FindAmong(List<PartLayout> candidates, bool hasNamedAmounts)
    {
        var headed = candidates.FindAll(part => reading.Options.Layout != TableLayout.Matrix && part.Arcs.Count > 0);
        if (headed.Count > 0)
        {
            var part = Choose(headed, "arcs");
            var list = part.Arcs is [var only] ? only : reading.Choose(
                part.Arcs.ConvertAll(table => (table, Grounds.Shape, table.Cells.Reference(table.Range))),
                $"{part.Cells.Name}: there are several lists of arcs");
            return new Stage(File, document, part, part.Use(list), null);
        }

        bool SaysItHoldsArcs(PartLayout part) =>
            part.Kind == PartKind.Arcs || MatrixChoice.NamesTheData(part.Title, reading);
        var others = candidates.FindAll(part => candidates.Count == 1 || !HoldsAmounts(part));
        if (others.FindAll(SaysItHoldsArcs) is [var titled])
            others = [titled];
        var found = others.ToDictionary(part => part, part => part.FindLoosely(reading, hasNamedAmounts));
        if (others.FindAll(part => found[part] != default) is not { Count: > 0 } holders)
            throw NothingFound(candidates);

        var chosen = Choose(holders, "a network");
        var (loose, matrix) = found[chosen];
        reading.HasInferred = true;
        chosen.Use(matrix);
        return new Stage(File, document, chosen, loose is null ? null : chosen.Use(loose), matrix);
    }

    private PartLayout Choose(List<PartLayout> holders, string what)
    {
        var usual = holders.Find(
            part => part.Kind == PartKind.Arcs || (part.Arcs.Count > 0 && AreAlike(part.Title, "arcs")));
        Grounds For(PartLayout part) =>
            part == usual ? Grounds.Marks : part.IsHidden ? Grounds.Possible : Grounds.Shape;
        return reading.Choose(
            holders.ConvertAll(part => (part, For(part), part.Title)),
            $"{File}: the {document.PartNoun}s {QuotedList(holders.Select(part => part.Title))} "
                + $"{(holders.Count == 2 ? "both" : "all")} hold {what}");
    }

    private InputException NothingFound(List<PartLayout> candidates)
    {
        if (parts.SelectMany(part => part.Nodes).FirstOrDefault() is { } nodes)
        {
            return reading.Refusal(
                nodes.Fault("this is a table of nodes, and there is no list of arcs or matrix")
                    + ". Give the file of arcs first, and this one after --nodes",
                NodeColumns.HasUsualHeadings(nodes.Headings) ? [] : [reading.AsAssignment]);
        }

        if (candidates.Count > 0 && candidates.TrueForAll(part => part.Part.Axes == 1))
            return new InputException($"{File}: a matrix of costs needs an array of two axes");
        if (candidates.Find(part => part.Cells.RowCount > 0)?.Cells is not { } grid)
            return new InputException($"{File}: there is no network in it");
        var first = grid.Keys.Count > 0 ? grid.Keys : grid.TextsBetween(0, 0, Math.Min(MostCellsShown, grid.Width));
        var asList = reading.Options.With(ColumnRole.From, "A").With(ColumnRole.To, "B").With(ColumnRole.Cost, "C");
        return reading.Refusal(
            $"{grid.Name}: there is neither a matrix of numbers nor a list of arcs, which needs a header with the "
                + $"columns from, to and cost. It starts with {QuotedList(first.Where(text => text.Length > 0))}",
            new Hint("If it is a list of those three columns", asList) { IsAside = true });
    }

    /// <summary>A matrix that is cut off from its amounts reads as an assignment, which needs no balance.</summary>
    private void RefuseDroppedAmounts(Part whole, CellRange range)
    {
        var outside = Outside(whole);
        var grid = outside.Cells;
        ColumnRole? SideOf(string text) => Caption.Of(text, reading)?.Side;
        bool HasCaption(int row) => grid.TextsBetween(row, 0, grid.CellCountOf(row)).Any(text => SideOf(text) != null);
        if (!grid.HasWords || !grid.UncommentedRows().Any(HasCaption))
            return;

        InputFile? RangeOf(ColumnRole side) => outside.Nodes
            .Where(table => table.Headings.Any(heading => SideOf(heading.Text) == side))
            .Select(table => new InputFile(grid.Reference(table.Range)))
            .FirstOrDefault();
        var uncropped = reading.Options with { Sheet = whole.Title.Length > 0 ? whole.Title : null };
        var named = reading.Options with { Supply = RangeOf(ColumnRole.Supply), Demand = RangeOf(ColumnRole.Demand) };
        var hint = new Hint("To use them", uncropped, named) { Fits = other => !other.IsAssignment, IsAside = true };
        string doubt = $"{grid.Name}: there are amounts outside {range}, and without them it is an assignment";
        if (reading.ChosenBalance is not null || reading.IsTrial)
            throw reading.Refusal($"{doubt}, which needs no balance. --supply and --demand name ranges", hint);
        reading.Warn(doubt + reading.Aside(hint));
    }

    private void ReportLeftovers(PartLayout layout)
    {
        if (layout.IsHidden)
            reading.Warn($"{File}: {Mention(document, layout.Part)} is used");
        reading.Warnings.AddRange(layout.Part.Notes);
        reading.Warnings.AddRange(((string?[])[layout.Leftovers(), layout.CommentedRows()]).OfType<string>());
    }

    /// <exception cref="InputException">It is the stage that a suspect reading lacks.</exception>
    private void ReportUnusedPart(PartLayout layout)
    {
        string AsAmounts(string option) => Reading.Argument(option, layout.Title);
        string holds = layout.Arcs.Count > 0 ? " also holds arcs, but" : "";
        string unused = $"{Mention(document, layout.Part)}{holds} is not used";
        bool holdsOnlyNodes = layout.Nodes.Count > 0 && layout.Arcs.Count == 0;
        if (holdsOnlyNodes || layout.Part.Axes == 1 || HoldsAmounts(layout))
        {
            reading.Warn($"{File}: {unused}; for its amounts, pass {AsAmounts("--supply")} or {AsAmounts("--demand")}");
            return;
        }

        string[] used = selected.Count > 0 ? [] : [stages[0].Part.Title];
        string asStage = reading.Aside(reading.AsStages([.. used, layout.Title]));
        if (reading.Suspicion is { } suspicion && asStage.Contains(Hints.Use, StringComparison.Ordinal))
            throw new InputException($"{suspicion}, and {unused}{asStage}");
        var instead = new Hint("To read it instead", reading.Options with { Sheet = layout.Title, Sheets = [] });
        reading.Warn($"{File}: {unused}{(asStage.Length > 0 ? asStage : reading.Aside(instead))}");
    }
}
