using System.Buffers;
using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;

namespace Penstock.Formats.Writing;

/// <summary>
/// Writes CSV that a spreadsheet opens as it is: a name that it would run as a formula gets an apostrophe in front.
/// </summary>
internal static class CsvWriter
{
    // Other separators are quoted too, since a spreadsheet in another locale would split the cell there.
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;\t|\"\r\n");

    /// <summary>Excel reads UTF-8 only after a byte-order mark, so text that needs one gets it.</summary>
    public static void Write(Stream output, Problem problem, IEnumerable<Cell[]> rows)
    {
        var texts = (problem.Notation.Names ?? []).Concat(problem.Matrix is { } shape ? [shape.Corner] : [])
            .Concat((problem.OtherOfArcs?.All ?? [])
                .SelectMany(column => column.Cells.Select(cell => cell.Text ?? "").Append(column.Heading)));
        if (!texts.All(text => System.Text.Ascii.IsValid(text)))
            output.Write(System.Text.Encoding.UTF8.Preamble);
        var text = new AsciiWriter(output);
        foreach (var row in rows is ColumnRows ? rows.Take(1) : rows)
        {
            for (int column = 0; column < row.Length; column++)
                Write(text, column, row[column]);
            text.End();
        }

        text.Flush();
        if (rows is ColumnRows listed)
            WriteItems(output, listed, HasOnlyStoredNumbers(problem) ? problem.Threads : 1);
        output.Flush();
    }

    public static string Escape(string name)
    {
        name = CellText.LooksLikeFormula(name) ? $"'{name}" : name;
        return name.AsSpan().ContainsAny(NeedsQuotes)
            ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : name;
    }

    /// <summary>Any other cell may be worked out on first use, which only one thread at a time may do.</summary>
    private static bool HasOnlyStoredNumbers(Problem problem) =>
        problem is { Notation.Names: null, HasCurves: false, Sensitivity: null, Model: null, OtherOfArcs: null };

    private static void WriteItems(Stream output, ColumnRows rows, int threads)
    {
        var items = rows.Items as IReadOnlyList<int> ?? [.. rows.Items];
        AsciiWriter.InParts(items.Count, threads, WritePart, output.Write);

        void WritePart(AsciiWriter text, int first, int end)
        {
            for (int at = first; at < end; at++)
            {
                int item = items[at];
                for (int column = 0; column < rows.Columns.Length; column++)
                    Write(text, column, rows.Columns[column].CellOf(item));
                text.End();
            }
        }
    }

    private static void Write(AsciiWriter text, int column, in Cell cell)
    {
        if (column > 0)
            text.Start(',');
        if (cell.Text is { } spelled)
            text.Text(cell.Number is null ? Escape(spelled) : spelled);
        else if (cell.Number is { } number)
            text.Number(number);
    }
}
