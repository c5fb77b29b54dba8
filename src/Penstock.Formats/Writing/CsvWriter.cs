using System.Buffers;
using Penstock.Formats.Cells;
using Penstock.Formats.Problems;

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
        using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        foreach (var row in rows)
        {
            var cells = row.Select(cell => cell is { Text: { } name, Number: null } ? Escape(name) : cell.ToString());
            text.WriteLine(string.Join(',', cells));
        }
    }

    public static string Escape(string name)
    {
        name = CellText.LooksLikeFormula(name) ? $"'{name}" : name;
        return name.AsSpan().ContainsAny(NeedsQuotes)
            ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : name;
    }
}
