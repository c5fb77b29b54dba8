namespace Penstock.Formats.Problems;

/// <summary>The user's columns that have no role, by arc or by node, so that an answer can show them.</summary>
internal sealed class OtherColumns
{
    private readonly List<(string Heading, List<OtherCell> Cells)> columns = [];

    public IEnumerable<(string Heading, List<OtherCell> Cells)> All => columns.Where(column => column.Cells.Count > 0);

    /// <summary>The cells under a heading. Tables that have the same heading share the column.</summary>
    public List<OtherCell> Under(string heading)
    {
        if (columns.Find(column => column.Heading == heading).Cells is { } known)
            return known;
        columns.Add((heading, []));
        return columns[^1].Cells;
    }
}

/// <summary>A cell as it was written. The text is null if it is empty.</summary>
internal readonly record struct OtherCell(string? Text, bool IsNumber);
