using Penstock.Formats.Cells;
using Penstock.Model;

namespace Penstock.Formats.Roles;

/// <summary>
/// A list that was found in a grid: a row for each arc or node. Columns keep their numbers in the grid.
/// </summary>
/// <param name="Cells">The grid. If the rows stream, it holds only the first of them.</param>
/// <param name="FirstRow">The index of the first row below the header.</param>
/// <param name="EndRow">The index after the last row.</param>
/// <param name="Left">The first column.</param>
/// <param name="Headings">One for each column up to the last. Those of columns with no heading are empty.</param>
internal sealed record Table(Grid Cells, int FirstRow, int EndRow, int Left, Heading[] Headings)
{
    private const int RowsSampled = 1000;

    /// <summary>The index of the header's row, if the header is a row.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>Whether the cells to its right belong to something else.</summary>
    public bool HasNeighbour { get; init; }

    public bool HasFixedKeys { get; init; }

    /// <summary>Set if the rows are to stream from the file.</summary>
    public TextFile? File { get; init; }

    public string Name => Cells.Name;

    public int End => Headings.Length;

    public bool HasHeader => Headings.Any(heading => heading.Text.Length > 0);

    public IEnumerable<int> Columns => Enumerable.Range(Left, End - Left);

    /// <summary>The rows in the grid, comments aside.</summary>
    public IEnumerable<int> Rows => Enumerable.Range(FirstRow, EndRow - FirstRow).Where(row => !Cells.IsComment(row));

    /// <summary>Its cells in the grid, with the header.</summary>
    public CellRange Range =>
        new(Cells.NumberOf(HeaderRow ?? FirstRow), Left, Cells.NumberOf(Math.Max(EndRow, 1) - 1), End - 1);

    public long ExpectedRows => File?.ExpectedRows ?? (EndRow - FirstRow);

    public static Heading[] HeadingsOf(IEnumerable<string> texts) => [.. texts.Select(text => new Heading(text))];

    public static Table Unheaded(Grid cells, int firstRow, int endRow, int left, int end) =>
        new(cells, firstRow, endRow, left, HeadingsOf(Enumerable.Repeat("", end)));

    /// <summary>The records of a grid whose format names each cell by a key.</summary>
    public static Table OfRecords(Part part) =>
        new(part.Cells, 0, part.Cells.RowCount, 0, HeadingsOf(part.Cells.Keys)) { HasFixedKeys = part.HasFixedKeys };

    /// <summary>The rows from the first below the header, or from before it if they stream.</summary>
    public ITable Open() =>
        File?.Rows() ?? new GridRows(Cells, FirstRow, EndRow, Left, HasNeighbour ? End : Cells.Width);

    /// <summary>The first cells of a column that are not empty.</summary>
    public IEnumerable<string> Sample(int column) =>
        Rows.Take(RowsSampled).Select(row => Cells.TextOf(row, column)).Where(text => text.Length > 0);

    /// <summary>Whether most of a column's first cells are values, and some are there at all.</summary>
    public bool IsNumeric(int column) =>
        Sample(column).Take(50).Sum(text => CellLook.Of(text) == Look.Value ? 1 : -1) > 0;

    /// <summary>A column as an option names it: by its heading, or by its letter.</summary>
    public string Reference(int column)
    {
        string text = Headings[column].Text;
        bool isUsable = text.Length > 0 && text == Notation.Printable(text)
            && Headings.Count(other => other.Text == text) == 1;
        return isUsable ? text : CellText.Letters(column);
    }

    /// <summary>A column as a message names it.</summary>
    public string Label(int column) =>
        Headings[column].Text is { Length: > 0 } text ? CellText.Quote(text) : $"column {CellText.Letters(column)}";

    /// <summary>A place, with its column's heading. Column −1 is the whole row.</summary>
    public string Describe(long row, int column)
    {
        bool isHeaded = column >= 0 && column < End && Headings[column].Text.Length > 0;
        string heading = isHeaded ? $" ({Notation.Printable(Headings[column].Text)})" : "";
        return Cells.Describe(row, column) + heading;
    }

    /// <summary>A fault of the table as a whole. The message shows what its columns are.</summary>
    public InputException Refusal(string cause, string remedy) => new($"{Fault(cause)}. {remedy}");

    /// <summary>A cause with its place, and what the columns are.</summary>
    public string Fault(string cause)
    {
        string place = HeaderRow is { } row ? Describe(Cells.NumberOf(row), -1) : Name;
        string found = HasHeader
            ? $"The headings are {CellText.List(Columns.Select(Label))}"
            : $"There is no header, and the first row is {CellText.List(Rows.Take(1).SelectMany(FirstCells))}";
        return $"{place}: {cause}. {found}";
    }

    private IEnumerable<string> FirstCells(int row) =>
        Columns.Take(12).Select(column => CellText.Quote(Cells.TextOf(row, column)));
}
