using Penstock.Formats.Cells;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Layouts;

/// <summary>A line of amounts beside a matrix, with one place for each of its rows or columns.</summary>
/// <param name="Cells">The grid that holds it.</param>
/// <param name="Places">The index of the row and the column of each amount.</param>
/// <param name="Side">Supply or Demand, if its caption says which.</param>
internal sealed record Margin(Grid Cells, (int Row, int Column)[] Places, ColumnRole? Side = null)
{
    /// <summary>Whether its caption says capacity, which is a supply only where nothing enters.</summary>
    public bool IsCapacity { get; init; }

    public CellRange Range => Places
        .Select(place => (Row: Cells.NumberOf(place.Row), place.Column))
        .Select(cell => new CellRange(cell.Row, cell.Column, cell.Row, cell.Column))
        .Aggregate((range, cell) => range.Joined(cell));

    /// <summary>NaN if some cell is not a number.</summary>
    public double Total => Places.Sum(place => Cells.Roughly(place.Row, place.Column));

    public static bool AreAlike(double first, double second) =>
        Math.Abs(first - second) <= 1e-6 * Math.Abs(first + second);
}

/// <summary>A matrix that was found in a grid, with whatever labels and amounts stand round it.</summary>
/// <param name="cells">The grid.</param>
/// <param name="rows">The indices of its rows.</param>
/// <param name="columns">Its columns.</param>
internal sealed class Tableau(Grid cells, List<int> rows, List<int> columns)
{
    public Grid Cells => cells;

    public List<int> Rows => rows;

    public List<int> Columns => columns;

    /// <summary>The index of the row of labels, if there is one.</summary>
    public int? LabelRow { get; init; }

    /// <summary>1 where the row of labels lacks a corner, so that each label stands left of its column.</summary>
    public int LabelShift { get; init; }

    public int? LabelColumn { get; init; }

    public Margin? RowAmounts { get; set; }

    public Margin? ColumnAmounts { get; set; }

    /// <summary>For a matrix of capacities, a second one that holds the same arcs' costs.</summary>
    public Tableau? Costs { get; set; }

    /// <summary>Amounts that stand near it, if any. Without amounts of its own it is then no assignment.</summary>
    public Margin? StrayAmounts { get; set; }

    /// <summary>The captions, size lines and totals that belong to it.</summary>
    public Coverage Extras { get; } = new(cells);

    /// <summary>How it was put together, if it does not stand in the file as it is read.</summary>
    public string? Origin { get; init; }

    public Grounds Evidence { get; set; } = Grounds.Shape;

    /// <summary>Other readings of the same cells.</summary>
    public List<Tableau> Rivals { get; } = [];

    public bool Balances => Margin.AreAlike(RowAmounts?.Total ?? double.NaN, ColumnAmounts?.Total ?? double.NaN);

    public bool HasAmounts => RowAmounts is not null && ColumnAmounts is not null;

    public bool HasLabels => LabelRow is not null || LabelColumn is not null;

    public bool IsSquare => rows.Count == columns.Count;

    public IEnumerable<(int Row, int Column)> Diagonal => rows.Zip(columns);

    /// <summary>The lines of amounts that it has.</summary>
    public IEnumerable<Margin> Margins => new[] { RowAmounts, ColumnAmounts }.OfType<Margin>();

    public string Corner =>
        LabelRow is { } row && LabelColumn is { } column ? cells.TextOf(row, column - LabelShift) : "";

    public string[]? RowLabels =>
        LabelColumn is { } column ? [.. rows.Select(row => NameAt(row, column))] : null;

    public string[]? ColumnLabels =>
        LabelRow is { } row ? [.. columns.Select(column => NameAt(row, column - LabelShift))] : null;

    /// <summary>The numbers alone.</summary>
    public CellRange Body => new(cells.NumberOf(rows[0]), columns[0], cells.NumberOf(rows[^1]), columns[^1]);

    /// <summary>The numbers with their labels.</summary>
    public CellRange Range => Body with { Top = cells.NumberOf(LabelRow ?? rows[0]), Left = LabelColumn ?? columns[0] };

    /// <summary>The numbers with their labels and amounts.</summary>
    public CellRange Extent => Margins.Aggregate(Range, (range, margin) => range.Joined(margin.Range));

    /// <summary>Whether two labels are of one series, as S1 and S2 are, or A and B.</summary>
    public static bool AreOfASeries(string first, string second)
    {
        static string Stem(string label) => label.Length == 1 ? "" : label[..^1].TrimEnd("0123456789".ToCharArray());
        return first.Length > 0 && second.Length > 0 && Stem(first) == Stem(second);
    }

    public Margin MarginInColumn(int column, ColumnRole? side = null) =>
        new(cells, [.. rows.Select(row => (row, column))], side);

    public Margin MarginInRow(int row, ColumnRole? side = null) =>
        new(cells, [.. columns.Select(column => (row, column))], side);

    public Margin? MarginOf(ColumnRole side) =>
        (side == ColumnRole.Demand) == (RowAmounts?.Side == ColumnRole.Demand) ? RowAmounts : ColumnAmounts;

    public Tableau Against(Tableau rival, Grounds evidence)
    {
        foreach (var other in rival.Rivals.Prepend(rival))
        {
            other.Evidence = evidence;
            Rivals.Add(other);
        }

        return this;
    }

    /// <summary>The reading in which an outer row, an outer column or both are amounts, and not costs.</summary>
    public Tableau Carved(int? row, int? column)
    {
        var inner = new Tableau(cells, rows.FindAll(other => other != row), columns.FindAll(other => other != column))
        {
            LabelRow = LabelRow,
            LabelColumn = LabelColumn,
            LabelShift = LabelShift,
        };
        static Margin? Shortened(Margin? known) => known is null ? null : known with { Places = known.Places[..^1] };
        inner.RowAmounts = column is { } beside ? inner.MarginInColumn(beside) : Shortened(RowAmounts);
        inner.ColumnAmounts = row is { } below ? inner.MarginInRow(below) : Shortened(ColumnAmounts);
        inner.Extras.Add(Cover());
        return inner;
    }

    /// <summary>All the cells that it uses.</summary>
    public Coverage Cover()
    {
        var coverage = new Coverage(cells);
        coverage.Add(rows[0], rows[^1] + 1, columns[0], columns[^1] + 1);
        if (LabelColumn is { } column)
            coverage.Add(rows[0], rows[^1] + 1, column, column + 1);
        if (LabelRow is { } row)
        {
            coverage.Add(row, row + 1, columns[0] - LabelShift, columns[^1] + 1 - LabelShift);
            coverage.Add(row, LabelColumn ?? columns[0]);
        }

        foreach (var place in Margins.Where(margin => margin.Cells == cells).SelectMany(margin => margin.Places))
            coverage.Add(place.Row, place.Column);
        coverage.Add(Extras);
        if (Costs is not null)
            coverage.Add(Costs.Cover());
        return coverage;
    }

    private string NameAt(int row, int column) => cells[row, column].Type == CellType.UnsavedFormula
        ? throw new InputException($"{cells.Name}: {cells.PlaceOf(cells.NumberOf(row), column)}: "
            + "the formula has no saved value; open the workbook in a spreadsheet and save it again")
        : CellText.AsName(cells.TextOf(row, column), cells.Separator).ToString();
}
