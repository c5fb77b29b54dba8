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
        using var reader = new ProblemReader(reading);
        var problem = Guarded(reading.File, reader.ReadProblem);
        if (problem.Fault() is { } fault)
            throw new InputException($"{reading.File}: {fault}");
        if (problem.Terminals is var (source, sink) && reading.Recognised.Count > 0)
        {
            reading.Recognised[0] += $"; the {(problem.HasCosts ? "cheapest " : "")}maximum flow from "
                + $"'{problem.Notation.Label(source)}' to '{problem.Notation.Label(sink)}'";
        }

        return problem with { ReadingNotes = [.. reading.Recognised, .. reading.Warnings] };
    }

    public void Dispose() => opened.ForEach(file => file.Dispose());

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

    private Problem ReadProblem()
    {
        var (file, options) = (reading.File, reading.Options);
        var (input, length) = Open(file);
        bool isBinary = WorkbookReader.IsOne(input.Head()) || ArrayCells.IsOne(input.Head());
        if (!isBinary && DimacsFile.IsOne(input.Head(), file.Name))
            return DimacsFile.Read(input, reading);

        // A range may reach past the first rows, which are all that is held of a list that streams.
        bool namesCells = options.Sheet is not null || MayNameCells(options.Supply) || MayNameCells(options.Demand);
        bool mayStream = !namesCells && options.Layout != TableLayout.Matrix;
        var (document, streamed) = ReadCells(file, input, length, list => mayStream && list.AreArcs);
        var reader = new DocumentReader(document, streamed, reading);
        List<NodeTable> given = [.. options.Nodes.Select(table => NodesIn(table, side: null))];
        if (options.Supply is { } supply)
            given.Add(AmountsIn(supply, ColumnRole.Supply, reader));
        if (options.Demand is { } demand)
            given.Add(AmountsIn(demand, ColumnRole.Demand, reader));

        bool isText = document.Parts is [{ Cells.Separator: not '\0' }];
        var problem = reader.Read(given, () => isText ? Companion() : null);
        RefuseStrayColumns(problem);
        return problem;
    }

    /// <summary>
    /// What --supply or --demand names: a file if there is one, and otherwise cells of the main file.
    /// </summary>
    private NodeTable AmountsIn(InputFile amounts, ColumnRole side, DocumentReader reader)
    {
        string option = $"--{Reading.NameOf(side)}";
        if (reading.HasTerminals)
            throw new InputException($"{reading.File}: a flow from a source to a sink takes no {option}");
        bool isOwn = MayNameCells(amounts) && reader.Has(amounts.Name);
        return isOwn ? NodesIn(reader.Take(amounts.Name, option), side) : NodesIn(amounts, side);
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
        var raw = file.Open(opened);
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
        if (ArrayCells.IsOne(input.Head()))
            return (ArrayCells.Read(input, file.Name), null);
        if (WorkbookReader.IsOne(input.Head()))
            return (WorkbookReader.Read(input, file.Name), null);
        if (GraphFiles.TryRead(input, file.Name, reading.Warn) is { } graph)
            return (graph, null);

        var text = new TextFile(input, file.Name, length, HeadedLists.IsHeader, reading.Warn);
        opened.Add(text);
        bool StartsInSample(Table table) =>
            table.FirstRow < text.Sample.RowCount && text.Sample.NumberOf(table.FirstRow) > text.LinesAbove;
        bool streams = !text.IsSampleWhole
            && HeadedLists.Find(text.Sample) is [var only]
            && mayStream(only)
            && StartsInSample(only.Table);
        var cells = streams ? text.Sample : text.ReadAll();
        var document = new Document("text", "sheet") { Parts = { new Part("", cells) } };
        return (document, streams ? text : null);
    }

    private NodeTable? Companion()
    {
        string path = CompanionOf(reading.File.Name);
        if (!reading.File.IsPath || !File.Exists(path))
            return null;
        reading.Warn($"{reading.File}: its nodes are read from {path}");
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
