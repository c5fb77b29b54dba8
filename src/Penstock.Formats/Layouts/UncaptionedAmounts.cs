using Penstock.Formats.Cells;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Finds amounts that no known word marks: lines just outside a matrix's labels, or its own outer row and column where
/// the corner between them is empty or their grand total.
/// </summary>
internal static class UncaptionedAmounts
{
    private const int WidestGap = 2;

    public static Tableau Find(Tableau matrix)
    {
        var ofRows = matrix.RowAmounts ?? ColumnOutside(matrix);
        var ofColumns = matrix.ColumnAmounts ?? RowOutside(matrix);
        if (ofRows is not null && ofColumns is not null)
            (matrix.RowAmounts, matrix.ColumnAmounts) = (ofRows, ofColumns);
        else if (matrix.RowAmounts is { } beside && MeetsAmounts(beside, matrix.MarginInRow(matrix.Rows[^1])))
            matrix = AgainstCosts(matrix.Carved(matrix.Rows[^1], null));
        else if (matrix.ColumnAmounts is { } below && MeetsAmounts(below, matrix.MarginInColumn(matrix.Columns[^1])))
            matrix = AgainstCosts(matrix.Carved(null, matrix.Columns[^1]));
        else if (ofRows is null && ofColumns is null)
            matrix = WithEdges(matrix, ^1) ?? (matrix.HasLabels ? null : WithEdges(matrix, 0)) ?? matrix;
        CoverGrandTotal(matrix);
        return matrix;
    }

    private static bool IsFull(Margin margin) =>
        margin.Places.All(place => margin.Cells.IsValue(place.Row, place.Column));

    private static Margin? ColumnOutside(Tableau matrix)
    {
        var grid = matrix.Cells;
        bool IsUnheaded(int column) => matrix.LabelRow is not { } row || grid[row, column - matrix.LabelShift].IsEmpty;
        bool StandsAlone(int column) =>
            !IsFull(matrix.MarginInColumn(column + (column > matrix.Columns[0] ? 1 : -1)));
        int[] places = [.. Enumerable.Range(matrix.Columns[^1] + 1, WidestGap), matrix.Range.Left - 1];
        return places.Where(column => column >= 0 && IsUnheaded(column) && StandsAlone(column))
            .Select(column => matrix.MarginInColumn(column))
            .FirstOrDefault(IsFull);
    }

    private static Margin? RowOutside(Tableau matrix)
    {
        var grid = matrix.Cells;
        int top = matrix.LabelRow ?? matrix.Rows[0];
        int[] places = [matrix.Rows[^1] + 1, top - 1, .. top + 1 < matrix.Rows[0] ? [top + 1] : (int[])[]];
        return places.Where(row => row >= 0 && row < grid.RowCount && !grid.IsLabel(row, matrix.LabelColumn ?? -1))
            .Select(row => matrix.MarginInRow(row))
            .FirstOrDefault(IsFull);
    }

    /// <summary>
    /// Whether the line across the end of some amounts is amounts too: the cell where they meet is empty, or the two
    /// balance and it is 0 or their total.
    /// </summary>
    private static bool MeetsAmounts(Margin known, Margin across)
    {
        var (row, column) = known.Places[^1];
        double others = (known with { Places = known.Places[..^1] }).Total;
        double corner = known.Cells.Roughly(row, column);
        bool meets = row == across.Places[0].Row || column == across.Places[0].Column;
        bool cornerFits = corner is 0 or double.NaN || Margin.AreAlike(others, corner);
        bool balances = cornerFits && Margin.AreAlike(others, across.Total);
        return meets && known.Places.Length > 1 && IsFull(across) && (known.Cells[row, column].IsEmpty || balances);
    }

    /// <summary>One word, such as Stock, may be a label after all.</summary>
    private static Tableau AgainstCosts(Tableau inner)
    {
        var (row, column) = (inner.ColumnAmounts!.Places[0].Row, inner.RowAmounts!.Places[0].Column);
        List<int> rows = [.. inner.Rows.Append(row).Order()], columns = [.. inner.Columns.Append(column).Order()];
        return inner.Against(new Tableau(inner.Cells, rows, columns), Grounds.Possible);
    }

    /// <summary>The reading of an outer row and column as amounts, against the one in which they are costs.</summary>
    private static Tableau? WithEdges(Tableau matrix, Index edge)
    {
        var grid = matrix.Cells;
        if (matrix.Rows.Count < 3 || matrix.Columns.Count < 3 || LabelsGoOn(matrix))
            return null;
        int row = matrix.Rows[edge], column = matrix.Columns[edge];
        var inner = matrix.Carved(row, column);
        double supply = inner.RowAmounts!.Total, demand = inner.ColumnAmounts!.Total;
        double corner = grid.Roughly(row, column);
        bool isTableau = corner switch
        {
            double.NaN => inner.Balances || (grid[row, column].IsEmpty && IsOnlyHole(matrix)),
            0 => inner.Balances || (edge.IsFromEnd && StandOut(inner)),
            _ => inner.Balances && Margin.AreAlike(supply, corner),
        };

        // Distances between the same places have such a corner too, and the same all down the diagonal.
        bool cornerIsUsual = matrix.IsSquare
            && matrix.Diagonal.All(place => grid.TextOf(place.Row, place.Column) == grid.TextOf(row, column));
        if (!(supply > 0 && demand > 0) || !isTableau || cornerIsUsual || IsSymmetric(matrix))
            return null;

        // A square whose edges are just like its other numbers has only its sums to show for it.
        double usualCost = CostsOf(inner).Where(double.IsFinite).DefaultIfEmpty().Average();
        double ratio = (supply + demand) / (inner.Rows.Count + inner.Columns.Count) / usualCost;
        bool mayBeChance = corner == 0 && matrix.IsSquare && ratio is > 1.0 / 3 and < 3 && !StandOut(inner);
        inner.Evidence = mayBeChance ? Grounds.Sums : Grounds.Marks;
        return inner.Against(matrix, matrix.HasLabels ? Grounds.Labels : Grounds.Shape);
    }

    private static IEnumerable<double> CostsOf(Tableau matrix) =>
        matrix.Rows.SelectMany(row => matrix.Columns.Select(column => matrix.Cells.Roughly(row, column)));

    private static bool IsOnlyHole(Tableau matrix) =>
        matrix.Rows.Sum(row => matrix.Columns.Count(column => matrix.Cells[row, column].IsEmpty)) == 1;

    /// <summary>Whether the last labels are like those before them, so that they name nodes.</summary>
    private static bool LabelsGoOn(Tableau matrix) =>
        ((string[]?[])[matrix.RowLabels, matrix.ColumnLabels]).Any(
            labels => labels is [.., var before, var last] && Tableau.AreOfASeries(before, last))
        || (matrix.RowLabels is { } rows && rows.SequenceEqual(matrix.ColumnLabels ?? []));

    private static bool IsSymmetric(Tableau matrix)
    {
        var lines = matrix.Diagonal;
        return matrix.IsSquare && lines.All(line => lines.All(
            other => matrix.Cells.TextOf(line.Row, other.Column) == matrix.Cells.TextOf(other.Row, line.Column)));
    }

    /// <summary>Whether each of the amounts exceeds all the costs, as they often do.</summary>
    private static bool StandOut(Tableau matrix)
    {
        double least = matrix.Margins.Min(line => line.Places.Min(at => line.Cells.Roughly(at.Row, at.Column)));
        return matrix.Rows.Count + matrix.Columns.Count > 4 && CostsOf(matrix).All(cost => cost < least);
    }

    private static void CoverGrandTotal(Tableau matrix)
    {
        if (matrix is not { RowAmounts: { } ofRows, ColumnAmounts: { } ofColumns })
            return;
        var (row, column) = (ofColumns.Places[0].Row, ofRows.Places[0].Column);
        double corner = matrix.Cells.Roughly(row, column);
        if (corner == 0 || Margin.AreAlike(corner, ofRows.Total) || Margin.AreAlike(corner, ofColumns.Total))
            matrix.Extras.Add(row, column);
    }
}
