using Penstock.Formats.Text;

namespace Penstock.Formats.Cells;

/// <summary>
/// A table in a text file. Its first rows are a sample from which to tell the layout. A long list then streams by,
/// and anything else is read whole.
/// </summary>
internal sealed class TextFile : IDisposable
{
    // A head that is shorter than this ended with the file.
    private const int WholeHead = 65_000;
    private const int LinesSampled = 1000;

    private readonly DecodedInput input;
    private readonly string name;
    private readonly Action<string> warn;
    private readonly long length;
    private readonly List<string> lines = [];
    private readonly Dialect dialect;
    private readonly int bytesAbove;
    private readonly int bytesSampled;
    private readonly int linesInHead;
    private readonly int bytesInHead;
    private CsvTable? opened;

    /// <summary>Reads the sample.</summary>
    /// <param name="input">The text.</param>
    /// <param name="name">What to call it.</param>
    /// <param name="length">Its size in bytes if that is known, or 0.</param>
    /// <param name="isHeader">Whether some cells are a header, which shows the separator.</param>
    /// <param name="warn">Told of a legacy code page.</param>
    public TextFile(DecodedInput input, string name, long length, Func<string[], bool> isHeader, Action<string> warn)
    {
        this.input = input;
        this.name = name;
        this.warn = warn;
        this.length = length;

        var head = input.Head();
        if (head.Count((byte)0) > 1 + (head.Length / 500))
            throw new InputException($"{name}: this is not text, nor any other format that Penstock reads");
        IsSampleWhole = head.Length < WholeHead;
        int lastBreak = head.LastIndexOfAny("\r\n"u8);
        bytesSampled = IsSampleWhole || lastBreak < 0 ? head.Length : lastBreak + 1;
        (linesInHead, bytesInHead) = (head.Count((byte)'\n'), head.Length);

        List<int> starts = [];
        for (int start = 0; start < bytesSampled;)
        {
            if (lines.Count == LinesSampled && !IsSampleWhole && !CellText.StartsComment(lines[^1]))
            {
                bytesSampled = start;
                break;
            }

            int size = head[start..].IndexOfAny("\r\n"u8) is >= 0 and int end ? end : head.Length - start;
            starts.Add(start);
            lines.Add(LegacyText.Utf8OrWindows1252.GetString(head.Slice(start, size)));
            start += size + (head[(start + size)..].StartsWith("\r\n"u8) ? 2 : 1);
        }

        dialect = Dialect.Of(lines, isHeader);
        bytesAbove = dialect.LinesAbove < starts.Count ? starts[dialect.LinesAbove] : bytesSampled;
        Sample = IsSampleWhole ? Fill(StartGrid(), Rows()) : LoadSample(head[bytesAbove..bytesSampled].ToArray());
    }

    public Grid Sample { get; }

    public bool IsSampleWhole { get; }

    /// <summary>The titles and comments at the top, which <see cref="Rows"/> passes over.</summary>
    public int LinesAbove => dialect.LinesAbove;

    public long ExpectedRows => length * linesInHead / Math.Max(1, bytesInHead);

    /// <summary>All the cells. Call either this or <see cref="Rows"/>, once.</summary>
    public Grid ReadAll()
    {
        if (IsSampleWhole)
            return Sample;
        long expectedCells = length * Sample.CellCount / Math.Max(1, bytesSampled);
        var grid = StartGrid();
        grid.Reserve(expectedCells + (expectedCells / 16));
        if (Sample.TextCount > Sample.CellCount / 2 || dialect.Spacing != Spacing.AnyBlank)
            return Fill(grid, Rows());

        input.ReadExactly(new byte[bytesAbove]);
        var table = new LineTable(input, name, dialect, warn);
        var plain = new PlainNumberRow(grid, table.Encoding);
        while (table.Lines.TryRead(out var line))
        {
            grid.StartRow(table.Lines.LineNumber);
            if (plain.TryRead(line))
                continue;
            table.Split(line);
            PutRow(grid, table);
        }

        return grid;
    }

    /// <summary>The rows below the titles and comments at the top.</summary>
    public ITable Rows()
    {
        input.ReadExactly(new byte[bytesAbove]);
        return Open(input, warn);
    }

    public void Dispose() => opened?.Dispose();

    private static Grid Fill(Grid grid, ITable rows)
    {
        while (rows.MoveNext())
        {
            grid.StartRow(rows.Row);
            PutRow(grid, rows);
        }

        return grid;
    }

    private static void PutRow(Grid grid, ITable rows)
    {
        for (int column = 0; column < rows.Width; column++)
            grid.Put(column, rows[column]);
        if (rows.Width > 0 && rows[rows.Width - 1].IsEmpty)
            grid.MarkEmptyEnd();
    }

    /// <summary>Where many rows have quotes, one CSV reader takes them all.</summary>
    private ITable Open(Stream text, Action<string> onLegacyText)
    {
        const int FewInAHundred = 2;
        opened?.Dispose();
        bool isQuoted = dialect.Separator != ' '
            && 100 * lines.Count(line => line.Contains('"')) > FewInAHundred * lines.Count;
        opened = isQuoted
            ? new CsvTable(text, name, dialect.LinesAbove, dialect.Separator, LegacyText.For(name, onLegacyText))
            : null;
        return (ITable?)opened ?? new LineTable(text, name, dialect, onLegacyText);
    }

    private Grid LoadSample(byte[] head)
    {
        var grid = StartGrid();
        try
        {
            Fill(grid, Open(new MemoryStream(head), _ => { }));
        }
        catch (InputException)
        {
            // The sample may end inside a quoted cell. A real fault is met again when the file is read.
        }

        return grid;
    }

    /// <summary>A comment at the top is one cell, since a header in it may be separated in some other way.</summary>
    private Grid StartGrid()
    {
        var grid = new Grid(name, CellText.PlaceInText, dialect.Separator);
        foreach (var (index, line) in lines.Take(dialect.LinesAbove).Index())
        {
            grid.StartRow(index + 1);
            string[] cells = CellText.StartsComment(line.TrimStart()) ? [line] : dialect.Split(line);
            for (int column = 0; column < cells.Length && !line.StartsWith("sep=", StringComparison.Ordinal); column++)
                grid.Put(column, cells[column]);
        }

        return grid;
    }
}
