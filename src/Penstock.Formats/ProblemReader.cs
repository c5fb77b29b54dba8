using Penstock.Formats.Cells;
using Penstock.Formats.Cells.Workbooks;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Distributions;
using Penstock.Formats.Graphs;
using Penstock.Formats.Layouts;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;
using Penstock.Formats.Text;

namespace Penstock.Formats;

/// <summary>
/// Reads a network in any format, which it tells from the content. DIMACS has a reader of its own. Every other file
/// takes one path: its cells, then their layout, then the columns' roles.
/// </summary>
internal sealed class ProblemReader : IDisposable
{
    private readonly Reading reading;
    private readonly List<IDisposable> opened = [];
    private bool hasReadCells;
    private bool ignoresSolver;

    private ProblemReader(Reading reading) => this.reading = reading;

    /// <summary>
    /// The table of nodes that goes with a table of arcs unless another is named: arcs.csv has arcs.nodes.csv.
    /// </summary>
    public static string CompanionOf(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? $"{CompanionOf(path[..^3])}.gz"
            : Path.ChangeExtension(path, $"nodes{Path.GetExtension(path)}");

    /// <summary>Reads a network, with what the user should be told in its notes.</summary>
    /// <exception cref="InputException">The input is not a valid network.</exception>
    public static Problem Read(InputFile file, ReadOptions? options = null) =>
        Read(new Reading(file, options ?? new()));

    /// <summary>Reads a network, and leaves what the user should be told in the reading.</summary>
    /// <exception cref="InputException">The input is not a valid network.</exception>
    public static Problem Read(Reading reading)
    {
        reading.Hints = new Hints(Try);
        using var reader = new ProblemReader(reading);
        Problem problem;
        try
        {
            problem = reader.ReadOrOfferRivals();
        }
        catch (InputException fault) when (reading.Preamble is not null)
        {
            throw new InputException($"{reading.Preamble}. Nor can it be read as tables: {fault.Message}");
        }

        if (reader.hasReadCells)
            DoubtfulCosts.Report(problem, reading);
        if (problem.NamedTerminals is var (sources, sinks) && reading.Recognised.Count > 0)
        {
            string Names(int[] nodes) => CellText.List(nodes.Select(node => $"'{problem.Notation.Label(node)}'"));
            reading.Recognised[0] +=
                $"; the {(problem.HasCosts ? "cheapest " : "")}maximum flow from {Names(sources)} to {Names(sinks)}";
        }

        // The notes are shared, so that they reach the problem under any other balance too.
        List<string> notes = [];
        problem = Additions.Complete(problem with { ReadingNotes = notes }, reading);
        notes.AddRange([.. reading.Recognised, .. reading.Warnings]);
        return problem;
    }

    public void Dispose() => opened.ForEach(file => file.Dispose());

    /// <summary>Follows a hint. What fails is thrown, and what is returned has only the file's own nodes.</summary>
    private static Problem Try(Reading trial)
    {
        using var reader = new ProblemReader(trial);
        var problem = reader.ReadOrOfferRivals();
        if (problem.Terminals is null)
            Additions.Complete(problem, trial);
        return problem;
    }

    private static Problem TryAsTable(Reading trial)
    {
        using var reader = new ProblemReader(trial) { ignoresSolver = true };
        return Additions.Complete(reader.ReadOrOfferRivals(), trial);
    }

    private static bool MayNameCells(InputFile? amounts) => amounts is { IsPath: true } && !File.Exists(amounts.Name);

    private static T Guarded<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{file}: {DecodedInput.DamagedGzip}");
        }
    }

    private Problem ReadOrOfferRivals()
    {
        try
        {
            var problem = ReadProblem();
            return problem.Fault() is { } fault ? throw new InputException($"{reading.File}: {fault}") : problem;
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{reading.File}: {DecodedInput.DamagedGzip}");
        }
        catch (InputException fault) when (reading.Rivals.Count > 0 && reading.Offered.Count == 0)
        {
            throw reading.Refusal(fault.Message, reading.Rivals);
        }
    }

    private Problem ReadProblem()
    {
        var options = reading.Options;
        var paths = reading.Files.Where(file => file.IsPath).GroupBy(file => file.Name);
        if (paths.FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new InputException($"{twice.Key}: it is named twice; to read several of its sheets, repeat --sheet");

        List<DocumentReader> readers = [];
        foreach (var file in reading.Files)
        {
            reading.File = file;
            var (input, length) = Open(file);
            if (ReadStated(input) is { } stated)
                return stated;
            if (!ignoresSolver && SolverReader.TryRead(ref input, reading, opened, TryAsTable) is { } saved)
                return saved;

            // A range may reach past the first rows, which are all that is held of a list that streams.
            bool namesCells = options.AllSheets.Any() || MayNameCells(options.Supply) || MayNameCells(options.Demand);
            bool mayStream = !namesCells && options.Layout != TableLayout.Matrix;
            var (document, streamed) = ReadCells(file, input, length, list => mayStream && list.AreArcs);
            readers.Add(new DocumentReader(document, streamed, reading));
        }

        reading.File = reading.Files[0];
        if (options.AllSheets.Except(readers.SelectMany(reader => reader.Sheets)).FirstOrDefault() is { } stray)
        {
            throw new InputException($"{reading.File}: --sheet {CellText.Quote(stray)} names no sheet of these files; "
                + "a range needs its sheet or its file, as in FILE!A1:D9");
        }

        return ReadTables(readers);
    }

    /// <summary>Null unless the file states a whole problem in a format of its own, with no cells.</summary>
    private Problem? ReadStated(DecodedInput input)
    {
        if (WorkbookReader.IsOne(input.Head()) || ArrayCells.IsOne(input.Head()))
            return null;
        if (ModelReader.TryRead(input, reading) is { } model)
            return model;
        if (!DimacsFile.IsOne(input.Head(), reading.File.Name))
            return null;
        if (reading.Files.FirstOrDefault(other => other != reading.File) is not { } second)
            return DimacsFile.Read(input, reading);
        throw new InputException(
            $"{reading.File}: DIMACS has no names by which to join it to {second}; convert it to CSV first");
    }

    private Problem ReadTables(List<DocumentReader> readers)
    {
        var options = reading.Options;
        List<NodeTable> given = [.. options.Nodes.Select(table => NodesIn(table, side: null))];
        if (options.Supply is { } supply)
            given.Add(AmountsIn(supply, ColumnRole.Supply, readers));
        if (options.Demand is { } demand)
            given.Add(AmountsIn(demand, ColumnRole.Demand, readers));

        bool hasNamedAmounts = given.Exists(nodes => nodes.Table.End - nodes.Table.Left > 1);
        List<Stage> stages = [];
        List<NodeTable> own = [];
        foreach (var reader in readers)
        {
            reading.File = reader.File;
            stages.AddRange(reader.FindStages(hasNamedAmounts));
            own.AddRange(reader.FindNodes());
        }

        reading.File = reading.Files[0];
        if (reading.Maximizes && !options.Maximize && stages.Find(stage => !stage.Document.Maximizes) is { } costly)
            throw new InputException($"{costly.File}: another file has profits; if this has too, pass --maximize");
        if (given.Count + own.Count == 0)
            given.AddRange(stages.DistinctBy(stage => stage.File).Select(Companion).OfType<NodeTable>());

        // The files' own tables come first, so that the order of their nodes stays.
        List<NodeTable> tables = [.. own, .. given];
        var problem = !reading.HasStages && stages[0].Matrix is { } matrix
            ? new MatrixReader(matrix, new NetworkBuilder(reading), reading).Read(tables)
            : new ListReader(stages, tables, reading).Read();
        readers.ForEach(reader => reader.ReportUnused(problem));
        RefuseStrayColumns(problem);
        hasReadCells = true;
        return problem;
    }

    /// <summary>
    /// What --supply or --demand names: a file if there is one, and otherwise cells of a main file.
    /// </summary>
    private NodeTable AmountsIn(InputFile amounts, ColumnRole side, List<DocumentReader> readers)
    {
        string option = $"--{Reading.NameOf(side)}";
        if (reading.HasTerminals)
            throw new InputException($"{reading.File}: a flow from a source to a sink takes no {option}");
        var owner = MayNameCells(amounts) ? readers.Find(reader => reader.Has(amounts.Name)) : null;
        return owner is null ? NodesIn(amounts, side) : NodesIn(owner.Take(amounts.Name, option), side);
    }

    private void RefuseStrayColumns(Problem problem)
    {
        var columns = reading.Options.Columns;
        bool FitsMatrix(ColumnRole role) =>
            problem.Matrix is not null && role is (ColumnRole.Supply or ColumnRole.Demand);
        var strays = columns.Keys.Where(role => !reading.ColumnsFound.Contains(role) && !FitsMatrix(role)).ToList();
        if (strays is [var stray, ..])
        {
            throw new InputException($"{reading.File}: {Reading.ColumnArgument(stray, columns[stray])} fits no column. "
                + $"What was read is {string.Join(". ", reading.Recognised.Concat(reading.Warnings))}");
        }
    }

    private (DecodedInput Input, long Length) Open(InputFile file)
    {
        var raw = reading.Hints!.Open(file, reading, opened);
        long length = raw.CanSeek ? raw.Length - raw.Position : 0;
        var input = DecodedInput.From(raw);
        if (input.Head().StartsWith((ReadOnlySpan<byte>)[0xd0, 0xcf, 0x11, 0xe0]))
        {
            throw new InputException(
                $"{file}: this is an old or a password-protected workbook; save it as a plain .xlsx");
        }

        return (input, length);
    }

    /// <summary>
    /// A long text file that starts as one list is left to stream, with only its first rows in the document.
    /// </summary>
    private (Document Document, TextFile? Streamed) ReadCells(
        InputFile file, DecodedInput input, long length, Func<HeadedList, bool> mayStream)
    {
        var packed = ArrayCells.IsOne(input.Head()) ? ArrayCells.Read(input, file.Name)
            : WorkbookReader.IsOne(input.Head()) ? WorkbookReader.Read(input, file.Name)
            : GraphFiles.TryRead(input, file.Name, reading.Warn, reading.Options.Undirected);
        if (packed is not null)
        {
            reading.Hints!.Count(packed.Parts.Sum(part => (long)part.Cells.CellCount), reading);
            return (packed, null);
        }

        ForeignFormats.Refuse(input.Head(), file.Name);
        var text = new TextFile(input, file.Name, length, HeadedLists.IsHeader, reading.Warn);
        opened.Add(text);
        bool StartsInSample(Table table) =>
            table.FirstRow < text.Sample.RowCount && text.Sample.NumberOf(table.FirstRow) > text.LinesAbove;
        bool streams = !text.IsSampleWhole
            && HeadedLists.Find(text.Sample) is [var only]
            && mayStream(only)
            && StartsInSample(only.Table);
        var cells = streams ? text.Sample : text.ReadAll();
        reading.Hints!.Count(cells.CellCount, reading);
        var document = new Document("text", "sheet") { Parts = { new Part("", cells) } };
        return (document, streams ? text : null);
    }

    private NodeTable? Companion(Stage stage)
    {
        string path = CompanionOf(stage.File.Name);
        bool isText = stage.Document.Parts is [{ Cells.Separator: not '\0' }];
        if (!isText || (stage.List is null && !reading.HasStages) || !stage.File.IsPath || !File.Exists(path))
            return null;
        reading.Warn($"{stage.File}: its nodes are read from {path}");
        return NodesIn(path, side: null);
    }

    private NodeTable NodesIn(InputFile file, ColumnRole? side) => Guarded(file, () =>
    {
        var (input, length) = Open(file);
        var (document, streamed) = ReadCells(file, input, length, list => !list.AreArcs);
        reading.Warnings.AddRange(document.Notes);
        var part = OwnNodeTables.PartFor(document, side, file, reading);
        var nodes = NodesIn(part, side);
        return nodes with { Table = nodes.Table with { File = streamed } };
    });

    private NodeTable NodesIn(Part part, ColumnRole? side)
    {
        reading.Warnings.AddRange(part.Notes);
        var table = AmountLists.Find(part, reading)
            ?? throw new InputException($"{part.Cells.Name}: there are no nodes or amounts in it");
        return new NodeTable(table, side);
    }
}
