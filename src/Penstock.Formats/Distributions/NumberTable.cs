using System.Globalization;
using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;
using Penstock.Model;

namespace Penstock.Formats.Distributions;

/// <summary>
/// A table of numbers below its titles and its header, if it has any. Its cells are read as doubles, in any locale's
/// form. Comments are passed over.
/// </summary>
internal sealed class NumberTable
{
    private const long MostExactWhole = 1L << 53;

    // A point at 0, 1, 2 may be meant. One that counts further, above a row of fractions, is not.
    private const int FewestNumberedHeadings = 4;

    private readonly List<int>? cellsOnLine;
    private readonly TableNumbers numbers;

    /// <param name="cells">The whole file or sheet.</param>
    /// <param name="cellsOnLine">For a text file, the cells that each line's separators make, or 0.</param>
    /// <param name="reading">Where warnings go.</param>
    public NumberTable(Grid cells, List<int>? cellsOnLine, Reading reading)
    {
        this.cellsOnLine = cellsOnLine;
        Cells = cells;
        Reading = reading;
        numbers = new TableNumbers(cells, cells.Describe, reading);

        int[] rows = [.. Enumerable.Range(0, cells.RowCount).Where(row => !cells.IsComment(row))];
        int[] above = [.. rows.TakeWhile((row, at) => !IsData(row, at + 1 < rows.Length ? rows[at + 1] : null))];
        var byIsTotal = rows[above.Length..].ToLookup(IsTotal);
        Rows = [.. byIsTotal[false]];
        foreach (int row in byIsTotal[true])
            reading.Warn($"{cells.DescribeRow(row)}: it is taken for a row of totals, and is left out");
        if (Rows.Length == 0)
            throw new InputException($"{cells.Name}: there are no numbers in it");
        Width = Rows.Max(row => cells.CellsOf(row).Length);
        Left = Rows.Min(cells.StartOf);

        bool hasHeader = above.Length > 0 && 2 * (cells.CellsOf(above[^1]).Length - Left) > Width - Left;
        Headings = hasHeader ? TextsOf(above[^1]) : CommentedHeadings();
        if ((hasHeader ? above[..^1] : above) is [var top, ..] titles)
        {
            string more = titles.Length > 1 ? $" (and so for {titles.Length - 1:N0} more)" : "";
            string title = CellText.Quote(cells.TextOf(top, cells.StartOf(top)));
            reading.Warn($"{cells.DescribeRow(top)}: {title} is taken for a title{more}");
        }
    }

    public Grid Cells { get; }

    public Reading Reading { get; }

    /// <summary>The rows of numbers.</summary>
    public int[] Rows { get; }

    /// <summary>The first column that some row of numbers uses.</summary>
    public int Left { get; }

    /// <summary>The end of the last such column.</summary>
    public int Width { get; }

    public string[]? Headings { get; }

    /// <summary>Whether every row is as wide as the table, as in a sheet, or may be cut short.</summary>
    public bool IsSheet => cellsOnLine is null;

    /// <summary>The lines of a text file. 0 for a sheet.</summary>
    public int LineCount => cellsOnLine?.Count ?? 0;

    /// <summary>The cells that separators mark on a line, even empty ones. 0 if it has no separator.</summary>
    public int CellsOnLine(long number) => cellsOnLine?.ElementAtOrDefault((int)number - 1) ?? 0;

    public string HeadingOf(int column) => Headings?.ElementAtOrDefault(column) ?? "";

    public string NameOf(int column) =>
        HeadingOf(column) is not "" and var heading ? CellText.Quote(heading) : CellText.Letters(column);

    public bool IsTotal(int row) =>
        Cells.IsLabel(row, Cells.StartOf(row)) && Synonyms.MeansTotal(Cells.TextOf(row, Cells.StartOf(row)));

    /// <summary>Whether a column holds names, and no number.</summary>
    public bool HoldsNames(int column) =>
        Rows.Any(row => Cells.IsLabel(row, column)) && !Rows.Any(row => IsNumber(row, column));

    /// <summary>Whether some cells count up from 0 or from 1.</summary>
    public static bool AreCounting(IEnumerable<PackedCell> cells) =>
        cells.Select((cell, at) => cell.IsWhole ? cell.Digits - at : -1).Distinct().Take(2).ToArray() is [0 or 1];

    public InputException Error(int row, int column, string cause) =>
        new($"{Cells.Describe(Cells.NumberOf(row), column)}: {cause}");

    /// <summary>Reads a mass or a coordinate into an array: at once, or in <see cref="Finish"/>.</summary>
    public void Read(int row, int column, bool isMass, double[] values, int at)
    {
        if (PlainValue(Cells[row, column]) is { } plain)
        {
            values[at] = Distribution.FaultOf(plain, isMass) is { } fault ? throw Error(row, column, fault) : plain;
            if (Math.Abs(plain) >= MostExactWhole && IsRounded(Cells.TextOf(row, column), plain))
                numbers.Remark(NumberCell.At(Cells, row, column), "has more digits than a double, and is rounded");
            return;
        }

        ReadInAnyForm(row, column, isMass, values, at);
    }

    /// <summary>Reads the cells that waited for the decimal mark, and gives the warnings.</summary>
    public void Finish() => numbers.Finish([]);

    private static bool IsRounded(string text, double value) =>
        !text.AsSpan().ContainsAny('e', 'E') && ExactNumber.TryParse(text, out var exact) && exact != value;

    private void ReadInAnyForm(int row, int column, bool isMass, double[] values, int at) =>
        numbers.Read([NumberCell.At(Cells, row, column)], read =>
        {
            var (kind, number, cell) = read[0];
            string noun = isMass ? "mass" : "coordinate";
            double value = kind switch
            {
                CellKind.Infinite => double.PositiveInfinity,
                CellKind.MinusInfinite => double.NegativeInfinity,
                CellKind.Empty when cell.Text == "" => throw Error(row, column, $"the {noun} is missing"),
                CellKind.Empty => throw Error(row, column, $"the {noun} is {CellText.Quote(cell.Text)}, not a number"),
                CellKind.Dash when !isMass => throw Error(row, column, "the coordinate is missing"),
                _ => number.ToDouble(),
            };
            values[at] = Distribution.FaultOf(value, isMass) is { } fault ? throw Error(row, column, fault) : value;
        });

    /// <summary>The value of a cell that means the same in every locale, as nearly all do.</summary>
    private double? PlainValue(PackedCell cell)
    {
        if (cell.IsEmpty || cell.Type == CellType.UnsavedFormula || (!cell.IsWords && CellNumbers.IsAmbiguous(cell)))
            return null;
        if (cell.IsPlainNumber && Math.Abs(cell.Digits) < MostExactWhole && cell.Places <= PowersOfTen.MostInALong)
        {
            if (cell.Places > 0)
                numbers.Parser.SawDecimalPoint();
            return (double)cell.Digits / PowersOfTen.AsLong(cell.Places);
        }

        // A text as short as +1.250 may have its thousands marked.
        string text = Cells.TextOf(cell);
        bool isClear = text.Length > 8 || text.AsSpan().ContainsAny('e', 'E');
        if (!isClear || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return null;
        if (text.Contains('.', StringComparison.Ordinal))
            numbers.Parser.SawDecimalPoint();
        return value;
    }

    private bool IsNumber(int row, int column) => Cells.IsValue(row, column) && (!Cells[row, column].IsWords
        || Cells.TextOf(row, column).AsSpan().ContainsAnyInRange('0', '9'));

    /// <summary>
    /// A row of numbers has some value, and words only where the next row has them too. A row such as ",0,1,2" is the
    /// header that pandas writes.
    /// </summary>
    private bool IsData(int row, int? next)
    {
        var cells = Cells.CellsOf(row).ToArray();
        var columns = Enumerable.Range(0, cells.Length);
        if (!columns.Any(column => Cells.IsValue(row, column)))
            return false;
        if (next is not { } below)
            return true;
        if (cells is [{ IsEmpty: true }, { IsWhole: true, Digits: 0 }, ..] && !Cells[below, 0].IsEmpty
            && AreCounting(cells.Skip(1)))
        {
            return false;
        }

        if (cells is [{ IsWhole: true, Digits: 0 }, ..] && cells.Length >= FewestNumberedHeadings && AreCounting(cells)
            && columns.All(column => IsNumber(below, column) && !Cells[below, column].IsWhole))
        {
            Reading.Warn($"{Cells.DescribeRow(row)}: it counts from 0, and is taken for the header that pandas writes");
            return false;
        }

        // One word among numbers is a slip, which is reported when it is read.
        int headings = columns.Count(column => Cells.IsLabel(row, column) && Cells.IsValue(below, column));
        bool isTitle = 2 * cells.Length <= Cells.CellsOf(below).Length || Cells.FollowsGap(below);
        return headings == 0 || (!isTitle && headings <= columns.Count(column => IsNumber(row, column)));
    }

    private string[] TextsOf(int row) => [.. Cells.CellsOf(row).ToArray().Select(Cells.TextOf)];

    /// <summary>NumPy writes a header as a comment.</summary>
    private string[]? CommentedHeadings()
    {
        if (Rows[0] == 0 || !Cells.IsComment(Rows[0] - 1))
            return null;
        string[] words = string.Join(' ', TextsOf(Rows[0] - 1)).TrimStart('#', '%', '/')
            .Split([',', ';', '|', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return words.Length == Width && !words.Any(word => CellLook.Of(word) == Look.Value) ? words : null;
    }
}
