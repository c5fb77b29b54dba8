using System.Text;
using Penstock.Formats.Text;

namespace Penstock.Formats.Cells;

/// <summary>
/// A table of text that is read a line at a time, as bytes, so that a fast path can take whole rows before they are
/// split. A CSV row with quotes goes to <see cref="CsvTable"/>, with the further lines that its quotes take in.
/// </summary>
internal sealed class LineTable(Stream input, string name, Dialect dialect, Action<string> warn) : ITable
{
    private const int MostBytesInARow = 1 << 24;

    private readonly List<Range> cells = [];
    private char[] text = new char[256];
    private string[]? quotedCells;

    public LineReader Lines { get; } = new(input, name, MostBytesInARow, linesAbove: dialect.LinesAbove);

    public Encoding Encoding { get; } = LegacyText.For(name, warn);

    /// <summary>Whether every separator, and nothing else, ends a cell.</summary>
    public bool HasPlainGaps => dialect.Spacing == Spacing.AnyBlank;

    public long Row { get; private set; }

    public int Width => quotedCells?.Length ?? cells.Count;

    public ReadOnlySpan<char> this[int column] =>
        column >= Width ? [] : quotedCells is null ? text.AsSpan(cells[column]) : quotedCells[column];

    public bool MoveNext()
    {
        if (!Lines.TryRead(out var line))
            return false;
        Split(line);
        return true;
    }

    /// <summary>Makes the line that was just read the current row.</summary>
    public void Split(ReadOnlySpan<byte> line)
    {
        Row = Lines.LineNumber;
        quotedCells = dialect.Separator != ' ' && line.Contains((byte)'"') ? Unquoted(line) : null;
        if (quotedCells is not null)
            return;

        if (line.Length > text.Length)
            text = new char[2 * line.Length];
        var letters = text.AsSpan(0, Encoding.GetChars(line, text));
        cells.Clear();
        if (dialect.Separator == ' ')
        {
            BlankSeparated.Split(letters, dialect.Spacing, cells);
            return;
        }

        int start = 0;
        for (int length; (length = letters[start..].IndexOf(dialect.Separator)) >= 0; start += length + 1)
            cells.Add(start..(start + length));
        cells.Add(start..letters.Length);
    }

    private string[] Unquoted(ReadOnlySpan<byte> line)
    {
        using var row = new MemoryStream();
        row.Write(line);
        for (var quotes = new QuoteScan(dialect.Separator); ;)
        {
            quotes.HideStrays(Encoding.GetString(line).ToCharArray());
            if (!quotes.IsOpen || row.Length > MostBytesInARow || !Lines.TryRead(out line))
                break;
            row.WriteByte((byte)'\n');
            row.Write(line);
        }

        row.Position = 0;
        using var csv = new CsvTable(row, name, Row - 1, dialect.Separator, Encoding);
        csv.MoveNext();
        return [.. Enumerable.Range(0, csv.Width).Select(column => csv[column].ToString())];
    }
}
