using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Finds the table in a grid that is known to hold nodes: headed or not, down the page or across it.
/// </summary>
internal static class AmountLists
{
    /// <summary>Null if the grid has no cells but comments.</summary>
    public static Table? Find(Part part, Reading reading)
    {
        var grid = part.Cells;
        if (grid.Keys.Count > 0)
            return Table.OfRecords(part);
        int[] rows = [.. grid.UncommentedRows()];
        if (rows.Length == 0)
            return null;
        if (RunsAcross(grid, rows))
            return Find(part with { Cells = Transposed(grid, rows) }, reading);

        var table = HeadedLists.Find(grid) is [{ AreArcs: false } only] ? only.Table : Loosely(grid, rows);
        var coverage = new Coverage(grid);
        coverage.Cover(table);
        if (coverage.Leftovers() is { } leftovers)
            reading.Warn(leftovers);
        return table;
    }

    /// <summary>One row of amounts, perhaps after a caption or under a row of names.</summary>
    private static bool RunsAcross(Grid grid, int[] rows)
    {
        int last = rows[^1], left = grid.StartOf(last), end = grid.CellCountOf(last);
        int width = end - left;
        if (rows.Length > 2 || width < 2)
            return false;
        if (!Enumerable.Range(left + 1, width - 1).All(column => grid.IsValue(last, column)))
            return false;

        // Two cells are more often one node and its amount.
        bool startsWithValue = grid.IsValue(last, left);
        if (rows.Length == 1)
            return width > 2 || startsWithValue;
        bool isHeader = grid.HeadingsIn(rows[0], (left + 1, end))
            .Any(heading => NodeColumns.NamesAnAmount(heading) || heading.HidesItsSign);
        bool startsUnderName = startsWithValue && grid.IsLabel(rows[0], left);
        return !isHeader && (width > 2 || startsUnderName);
    }

    private static Grid Transposed(Grid grid, int[] rows)
    {
        string PlaceOf(long item, int line) =>
            grid.PlaceOf(grid.NumberOf(rows[Math.Clamp(line, 0, rows.Length - 1)]), (int)item - 1);
        var turned = new Grid(grid.Name, PlaceOf, grid.Separator == ' ' ? '\t' : grid.Separator);
        for (int column = 0; column < grid.Width; column++)
        {
            turned.StartRow(column + 1);
            foreach (var (line, row) in rows.Index())
                turned.Copy(line, grid, grid[row, column]);
        }

        return turned;
    }

    /// <summary>
    /// The first full row is a header if it has no number, or is the ",0" that pandas writes above a series.
    /// </summary>
    private static Table Loosely(Grid grid, int[] rows)
    {
        int left = rows.Min(grid.StartOf), end = rows.Max(grid.CellCountOf);
        bool IsFull(int row) => grid.CellCountOf(row) - left >= Math.Min(2, end - left);
        int firstItem = Array.FindIndex(rows, row => grid.HasValueIn(row) && IsFull(row));
        bool isSeries = end - left == 2 && grid[rows[0], left].IsEmpty;
        if (firstItem == 0 && !isSeries)
            return Table.Unheaded(grid, rows[0], grid.RowCount, left, end);

        int header = rows[..Math.Max(0, firstItem)]
            .LastOrDefault(row => IsFull(row) && !grid.HasValueIn(row), rows[Math.Max(0, firstItem - 1)]);
        var table = HeadedLists.Under(grid, header, left, grid.CellCountOf(header));
        var unheaded = Table.HeadingsOf(Enumerable.Repeat("", Math.Max(0, end - table.End)));
        return table with { Headings = [.. table.Headings, .. unheaded] };
    }
}
