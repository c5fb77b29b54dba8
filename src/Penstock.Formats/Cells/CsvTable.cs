using System.Text;
using nietras.SeparatedValues;
using Penstock.Formats.Text;

namespace Penstock.Formats.Cells;

/// <summary>A table of text with commas, semicolons, tabs or bars between its cells.</summary>
internal sealed class CsvTable : ITable, IDisposable
{
    private readonly SepReader reader;
    private readonly string name;
    private readonly long linesSkipped;
    private readonly QuoteScan quotes;
    private bool hasQuoteInRow;

    public CsvTable(Stream input, string name, long linesSkipped, char separator, Encoding encoding)
    {
        this.name = name;
        this.linesSkipped = linesSkipped;
        quotes = new QuoteScan(separator);
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
        };
        int bufferSize = input is MemoryStream ? 1 << 10 : 1 << 16;
        try
        {
            var text = new StreamReader(input, encoding, false, bufferSize, leaveOpen: true);
            reader = options.From(new QuoteScan.Reader(text, quotes));
        }
        catch (Exception fault) when (fault is NotSupportedException or InvalidDataException)
        {
            throw Unreadable(fault);
        }
    }

    public long Row { get; private set; }

    public int Width { get; private set; }

    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = column >= Width ? [] : reader.Current[column].Span;
            cell = hasQuoteInRow ? Unquote(cell, column) : cell;
            return quotes.HasHidden && cell.Contains(QuoteScan.Hidden)
                ? cell.ToString().Replace(QuoteScan.Hidden, '"')
                : cell;
        }
    }

    public bool MoveNext()
    {
        try
        {
            if (!reader.MoveNext())
                return false;
        }
        catch (Exception fault) when (fault is NotSupportedException or InvalidDataException)
        {
            throw Unreadable(fault);
        }

        // With no header to read, Sep gives its first row the number of the second.
        var row = reader.Current;
        Row = linesSkipped + (Row == 0 ? 1 : row.LineNumberFrom);
        (Width, hasQuoteInRow) = (row.ColCount, row.Span.Contains('"'));

        // A bad quote may have swallowed other cells or rows, so it matters even in a column that is not used.
        for (int column = 0; hasQuoteInRow && column < Width; column++)
            Unquote(row[column].Span, column);
        return true;
    }

    public void Dispose() => reader.Dispose();

    private InputException Unreadable(Exception fault) => new(
        name,
        Math.Max(Row, linesSkipped) + 1,
        fault is InvalidDataException ? DecodedInput.DamagedGzip : "the row is too long, or a quote is never closed");

    private ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell, int column)
    {
        var trimmed = cell.Trim();
        if (trimmed is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\""))
            return inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner;
        return trimmed is ['"', ..]
            ? throw new InputException(
                $"{name}: {CellText.PlaceInText(Row, column)}: a quote is not closed; put the whole cell in quotes, "
                + "and double those inside it")
            : cell;
    }
}
