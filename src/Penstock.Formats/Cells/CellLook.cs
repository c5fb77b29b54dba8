namespace Penstock.Formats.Cells;

/// <summary>What a cell looks like, which is all that telling a layout needs.</summary>
internal enum Look
{
    Empty,

    /// <summary>
    /// A number, or what stands where one would: inf, NA, a dash, a formula or a spreadsheet's error.
    /// </summary>
    Value,

    /// <summary>M or X: a label among labels, and no arc among costs.</summary>
    Mark,
    Text,
}

internal static class CellLook
{
    public static Look LookAt(this Grid grid, int row, int column)
    {
        var cell = grid[row, column];
        if (!cell.IsWords || cell.IsLongNumber)
            return cell.IsEmpty ? Look.Empty : Look.Value;
        return cell.Type == CellType.Text ? Of(grid.TextOf(cell)) : Look.Value;
    }

    public static Look Of(string text) => text switch
    {
        "" => Look.Empty,
        "M" or "X" or "x" or "×" => Look.Mark,
        "inf" or "nan" => Look.Value,
        _ when CellText.StartsWithError(text) => Look.Value,
        _ => CellNumbers.KindOf(text) == CellKind.NotANumber ? Look.Text : Look.Value,
    };

    public static bool IsLabel(this Grid grid, int row, int column) => grid.LookAt(row, column) >= Look.Mark;

    public static bool IsValue(this Grid grid, int row, int column) => grid.LookAt(row, column) == Look.Value;

    /// <summary>
    /// Whether a row is a comment. Before other cells, a lone sign may be a heading, and #1 or %a a name.
    /// </summary>
    public static bool IsComment(this Grid grid, int row) =>
        grid[row, 0].IsWords && grid.TextOf(row, 0) is var first && CellText.StartsComment(first)
        && (grid.CellsOf(row).Length == 1 || !CouldBeName(first));

    /// <summary>Whether a row of words that blanks have split ends in a colon, as "Supply nodes:" does.</summary>
    public static bool IsSentence(this Grid grid, int row) =>
        grid.Separator == ' ' && grid.CellsOf(row) is [.., { IsWords: true } last] && grid.TextOf(last).EndsWith(':');

    /// <summary>Whether an empty row stands just above this one.</summary>
    public static bool FollowsGap(this Grid grid, int row) =>
        row > 0 && grid.NumberOf(row) > grid.NumberOf(row - 1) + 1;

    /// <summary>The first column of a row that is not empty.</summary>
    public static int StartOf(this Grid grid, int row)
    {
        int column = 0;
        while (column < grid.CellsOf(row).Length && grid[row, column].IsEmpty)
            column++;
        return column;
    }

    /// <summary>The runs of cells in a row that have no empty one among them.</summary>
    public static List<(int Left, int End)> RunsOf(this Grid grid, int row)
    {
        List<(int Left, int End)> runs = [];
        var cells = grid.CellsOf(row);
        for (int column = 0; column < cells.Length; column++)
        {
            int left = column;
            while (column < cells.Length && !cells[column].IsEmpty)
                column++;
            if (column > left)
                runs.Add((left, column));
        }

        return runs;
    }

    /// <summary>A cell's size, roughly, for comparing totals. NaN if it is not a finite number.</summary>
    public static double Roughly(this Grid grid, int row, int column)
    {
        var cell = grid[row, column];
        if (cell.IsPlainNumber)
            return cell.Digits / PowersOfTen.AsDouble(cell.Places);
        char mark = grid.Separator == ';' ? ',' : '.';
        var kind = new CellNumbers().Read(grid.TextOf(cell), cell.Type == CellType.Number, mark, out var value);
        return kind == CellKind.Number ? value.ToDouble() : double.NaN;
    }

    private static bool CouldBeName(string text) =>
        text is not (['#', not (>= '0' and <= '9'), ..] or [_, ' ', ..] or [_, '/', ' ', ..]);
}
