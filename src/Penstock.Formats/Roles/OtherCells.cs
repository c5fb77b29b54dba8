using Penstock.Formats.Cells;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Roles;

/// <summary>Keeps the cells of a list that have no role.</summary>
internal sealed class OtherCells
{
    private readonly (int Column, List<OtherCell> Cells)[] kept;
    private readonly bool hasTypes;

    private OtherCells(Columns columns, OtherColumns others)
    {
        var table = columns.Table;
        string HeadingOf(int column) => table.Headings[column].Text is { Length: > 0 } text
            ? table.Headings.Count(other => other.Text == text) == 1 ? text : $"{text} {CellText.Letters(column)}"
            : $"column {CellText.Letters(column)}";
        kept = [.. columns.Free.Select(column => (column, others.Under(HeadingOf(column))))];
        hasTypes = table.Cells.Separator == '\0';
    }

    /// <summary>Null if there are none, or no answer will show them.</summary>
    public static OtherCells? For(Columns columns, OtherColumns? others) =>
        others is not null && columns.Free.Any() ? new OtherCells(columns, others) : null;

    public void Keep(ITable row, int item)
    {
        foreach (var (column, cells) in kept)
        {
            var text = CellText.Trim(row[column]);
            if (text.IsEmpty)
                continue;
            while (cells.Count <= item)
                cells.Add(default);

            // In a text file, 007 and 1,5 are not known to be numbers.
            bool isNumber = hasTypes
                ? row.TypeOf(column) == CellType.Number
                : PackedCell.TryPlain(text, CellType.Text, out _);
            string? above = item > 0 ? cells[item - 1].Text : null;
            text = text is ['\'', ..] && !hasTypes ? CellText.AsName(text, ',') : text;
            cells[item] = new OtherCell(text.SequenceEqual(above) ? above : text.ToString(), isNumber);
        }
    }
}
