using Penstock.Model;
using static Penstock.Cli.Report.ReportPage;

namespace Penstock.Cli.Report;

/// <summary>A section with a table, which the page's script lets the reader sort and filter.</summary>
internal static class HtmlTable
{
    /// <summary>A heading that starts with # is that of a column of numbers. Empty columns are left out.</summary>
    public static void WriteList(
        TextWriter page, string title, int total, string selection, string[] headings, IEnumerable<object?[]> body,
        IReadOnlyList<int>? items = null)
    {
        object?[][] rows = [.. body];
        int[] columns =
            [.. Enumerable.Range(0, headings.Length).Where(column => rows.Any(row => row[column] is not null))];
        string Kind(int column) => headings[column][0] == '#' ? "number" : "";
        Write(
            page,
            title,
            rows.Length < total ? $"{rows.Length:N0} of {total:N0}: {selection}." : null,
            columns.Select(column => Heading(headings[column].TrimStart('#'), Kind(column))),
            rows.Select(row => columns.Select(column => Cell(row[column], Kind(column)))),
            items: items);
    }

    /// <summary>
    /// The parts come from <see cref="Heading"/> and <see cref="Cell"/>. The items are the rows' arcs or nodes, by
    /// which the drawing follows the filter.
    /// </summary>
    public static void Write(
        TextWriter page,
        string title,
        string? remark,
        IEnumerable<string> headings,
        IEnumerable<IEnumerable<string>> rows,
        IEnumerable<string>? footer = null,
        IReadOnlyList<int>? items = null)
    {
        page.WriteLine($"<section id=\"{title.ToLowerInvariant()}\"><h2>{title}</h2>");
        if (remark is not null)
            page.WriteLine($"<p>{Encode(remark)}</p>");
        page.WriteLine(
            $"<p class=\"filter\"><input type=\"search\" placeholder=\"Filter rows\" aria-label=\"Filter: {title}\"> "
            + "<output></output></p>");
        page.WriteLine($"<div class=\"scroll\"><table><thead><tr>{string.Concat(headings)}</tr></thead><tbody>");
        foreach (var (index, row) in rows.Index())
            page.WriteLine($"<tr{(items is null ? "" : $" data-item=\"{items[index]}\"")}>{string.Concat(row)}</tr>");
        page.WriteLine("</tbody>");
        if (footer is not null)
            page.WriteLine($"<tfoot><tr>{string.Concat(footer)}</tr></tfoot>");
        page.WriteLine("</table></div></section>");
    }

    public static string Heading(string text, string kind = "") =>
        $"<th{ClassOf(kind)}><button>{Encode(text)}</button></th>";

    public static string Cell(object? value, string kind = "") =>
        $"<td{ClassOf(kind)}>{(value is ExactNumber number ? Readable.Marked(number) : Encode(value))}</td>";

    private static string ClassOf(string kind) => kind.Length == 0 ? "" : $" class=\"{kind}\"";
}
