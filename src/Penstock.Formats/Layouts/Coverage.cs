using Penstock.Formats.Cells;

namespace Penstock.Formats.Layouts;

/// <summary>The cells of a grid that have been given a meaning, so that the others can be named.</summary>
internal sealed class Coverage(Grid grid)
{
    private const int MostNamed = 6;

    private readonly List<(int FirstRow, int EndRow, int Left, int End)> blocks = [];

    public void Add(int firstRow, int endRow, int left, int end)
    {
        // A line of cells comes one at a time, and stays one block.
        if (blocks is [.., var last] && (last.FirstRow, last.EndRow, last.End) == (firstRow, endRow, left))
            blocks[^1] = last with { End = end };
        else if (blocks is [.., var above] && (above.Left, above.End, above.EndRow) == (left, end, firstRow))
            blocks[^1] = above with { EndRow = endRow };
        else
            blocks.Add((firstRow, endRow, left, end));
    }

    public void Add(int row, int column) => Add(row, row + 1, column, column + 1);

    public void AddRow(int row) => Add(row, row + 1, 0, int.MaxValue);

    /// <summary>Adds a range, or with none all the cells.</summary>
    public void Add(CellRange? range)
    {
        var (top, left, bottom, right) = range ?? new CellRange(0, 0, long.MaxValue, int.MaxValue - 1);
        bool IsInRange(int row) => grid.NumberOf(row) >= top && grid.NumberOf(row) <= bottom;
        foreach (int row in Enumerable.Range(0, grid.RowCount).Where(IsInRange))
            Add(row, row + 1, left, right + 1);
    }

    public void Add(Coverage other) => blocks.AddRange(other.blocks);

    public bool Has(int row, int column) => EndOfBlock(row, column) > column;

    /// <summary>The grid without these cells.</summary>
    public Grid Rest()
    {
        if (blocks.Count == 0)
            return grid;
        var rest = new Grid(grid.Name, grid.PlaceOf, grid.Separator) { Title = grid.Title };
        for (int row = 0; row < grid.RowCount; row++)
        {
            rest.StartRow(grid.NumberOf(row));
            foreach (int column in Uncovered(row))
                rest.Copy(column, grid, grid[row, column]);
        }

        return rest;
    }

    /// <summary>A warning that names the other cells, comments aside, or null if there are none.</summary>
    public string? Leftovers()
    {
        List<(CellRange Range, string First)> groups = [];
        for (int row = 0; row < grid.RowCount; row++)
        {
            if (grid.IsComment(row) || Uncovered(row).ToArray() is not [int left, ..] columns)
                continue;
            var range = new CellRange(grid.NumberOf(row), left, grid.NumberOf(row), columns[^1]);
            if (groups is [.., var last] && last.Range.Bottom + 1 == range.Top)
                groups[^1] = (last.Range.Joined(range), last.First);
            else
                groups.Add((range, grid.TextOf(row, left)));
        }

        var named = groups.Take(MostNamed).Select(group => $"{group.Range} (from {CellText.Quote(group.First)})");
        if (groups.Count > MostNamed)
            named = named.Append($"others as far as row {groups[^1].Range.Bottom}");
        return groups.Count == 0
            ? null
            : $"{grid.Name}: not used: the cells {CellText.List(named)}. "
                + "To use a range, name it with --sheet, --supply or --demand";
    }

    private IEnumerable<int> Uncovered(int row)
    {
        int width = grid.CellsOf(row).Length;
        for (int column = 0; column < width;)
        {
            int end = EndOfBlock(row, column);
            if (end == column && !grid[row, column].IsEmpty)
                yield return column;
            column = Math.Max(end, column + 1);
        }
    }

    private int EndOfBlock(int row, int column)
    {
        foreach (var block in blocks)
        {
            if (row >= block.FirstRow && row < block.EndRow && column >= block.Left && column < block.End)
                return block.End;
        }

        return column;
    }
}
