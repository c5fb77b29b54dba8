using Penstock.Formats.Cells;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Penstock.Formats.Writing;

/// <summary>Writes an .xlsx workbook of numbers and text, with no formulas. Each first row is a header.</summary>
internal static class WorkbookWriter
{
    public const int MostRows = 1 << 20;
    public const int MostColumns = 1 << 14;
    public const int MostLetters = short.MaxValue;

    private const int MostExactDigits = 15;
    private const int RowsMeasured = 100;
    private const int NarrowestColumn = 9;
    private const int WidestColumn = 100;

    public static void Write(Stream output, params (string Name, IEnumerable<Cell[]> Rows)[] sheets)
    {
        // The writer is asynchronous only. In memory each of its steps is done on return, so waiting blocks nothing.
        using var bytes = new MemoryStream();
        WriteAsync(bytes, sheets).GetAwaiter().GetResult();
        bytes.WriteTo(output);
    }

    private static async Task WriteAsync(Stream output, (string Name, IEnumerable<Cell[]> Rows)[] sheets)
    {
        var options = new SpreadCheetahOptions
        {
            CompressionLevel = SpreadCheetahCompressionLevel.Optimal,
            DocumentProperties = null,
            PreserveStringWhitespace = true,
            WriteCellReferenceAttributes = true,
        };
        using var book = await Spreadsheet.CreateNewAsync(output, options).ConfigureAwait(false);
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        foreach (var (name, rows) in sheets)
        {
            await book.StartWorksheetAsync(name, LayoutFor(rows)).ConfigureAwait(false);
            var style = bold;
            foreach (var row in rows)
            {
                await book.AddRowAsync(Array.ConvertAll(row, cell => Stored(cell, style))).ConfigureAwait(false);
                style = null;
            }
        }

        await book.FinishAsync().ConfigureAwait(false);
    }

    /// <summary>The header stays in view, and each column is wide enough for its first rows.</summary>
    private static WorksheetOptions LayoutFor(IEnumerable<Cell[]> rows)
    {
        var layout = new WorksheetOptions { FrozenRows = 1 };
        foreach (var column in rows.Take(RowsMeasured).SelectMany(row => row.Index()).GroupBy(cell => cell.Index))
        {
            int width = 2 + column.Max(cell => cell.Item.ToString().Length);
            if (width > NarrowestColumn)
                layout.Column(column.Key + 1).Width = Math.Min(width, WidestColumn);
        }

        return layout;
    }

    /// <summary>Excel keeps 15 significant digits, so a longer number is stored as text.</summary>
    private static StyledCell Stored(Cell cell, StyleId? style)
    {
        if (cell.Number is { } number
            && number.ToString().Trim('-', '0', '.').Count(char.IsAsciiDigit) <= MostExactDigits
            && number.ToDouble() is var nearest && (double.IsNormal(nearest) || number == 0))
        {
            return new StyledCell(nearest, style);
        }

        string text = cell.ToString();
        if (text.Length > MostLetters)
        {
            throw new InputException($"{CellText.Quote(text)} has {text.Length:N0} characters, and a cell of a "
                + $"workbook holds at most {MostLetters:N0}; shorten it, or write CSV");
        }

        return new StyledCell(text.Length == 0 ? null : XmlText.Escape(text), style);
    }
}
