using Penstock.Formats.Cells;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Finds a matrix's amounts by their captions. A line in step with its rows or columns is theirs, and any other goes
/// by its length.
/// </summary>
internal sealed class CaptionedAmounts(Tableau matrix, Reading reading)
{
    private const int RowsAboveLabels = 2;

    private readonly Grid grid = matrix.Cells;

    private enum Alignment
    {
        None,
        WithRows,
        WithColumns,
    }

    /// <summary>Looks among the rows with indices in a range.</summary>
    public void Find(int firstRow, int endRow)
    {
        List<Line> lines = [.. Lines(firstRow, endRow)];
        var ofRows = Best(lines.Where(line => line.Alignment == Alignment.WithRows), ColumnRole.Supply);
        var wanted = ofRows?.Caption.Side == ColumnRole.Demand ? ColumnRole.Supply : ColumnRole.Demand;

        // Where the supplies are a row too, they are not the columns' just because they lie under them.
        bool hasBothSides = lines.Select(line => line.Caption.Side).OfType<ColumnRole>().Distinct().Count() == 2;
        bool hasBothAsRows = ofRows is null && hasBothSides;
        bool FitsColumns(Line line) => line.Caption.Side == wanted && line.Values.Length == matrix.Columns.Count;
        var ofColumns = Best(
            lines.Where(line => line.Alignment == Alignment.WithColumns && (!hasBothAsRows || FitsColumns(line))),
            wanted);
        matrix.RowAmounts = Take(ofRows, ofRows?.Aligned);
        matrix.ColumnAmounts = Take(ofColumns, ofColumns?.Aligned);

        Line? ByLength(int length, ColumnRole side, Line? other)
        {
            var ofFreeSide = lines.Where(line => line.Caption.Side is { } own && own != other?.Caption.Side);
            return Best(ofFreeSide.Where(line => line.Values.Length == length), side);
        }

        if (ofRows is null && ByLength(matrix.Rows.Count, ColumnRole.Supply, ofColumns) is { } fitting)
        {
            ofRows = fitting;
            matrix.RowAmounts = Take(fitting, InOrderOf(matrix.RowLabels, fitting));
        }

        if (ofColumns is null && ByLength(matrix.Columns.Count, ColumnRole.Demand, ofRows) is { } free)
            matrix.ColumnAmounts = Take(free, InOrderOf(matrix.ColumnLabels, free));
        if (lines.Find(line => line.Caption.Side is not null && line.Values.Length > 1) is { } stray)
            matrix.StrayAmounts = new Margin(grid, stray.Values);
    }

    /// <summary>The values that a caption heads: after it in its row, in the row below, or down its column.</summary>
    public static (int Row, int Column)[] ValuesAfter(Grid grid, int row, int column)
    {
        // Where blanks separate the cells, further words may be part of the caption.
        bool EndsSearch(int at, int place) => at == row && grid.Separator != ' ' && grid.IsLabel(at, place);
        (int, int)[] InRow(int at, int from) =>
            [.. Enumerable.Range(from, Math.Max(0, grid.CellsOf(at).Length - from))
                .SkipWhile(place => !grid.IsValue(at, place) && !EndsSearch(at, place))
                .TakeWhile(place => grid.IsValue(at, place))
                .Select(place => (at, place))];
        if (InRow(row, column + 1) is { Length: > 0 } beside)
            return beside;

        int next = row + 1;
        bool isAlone = grid.Separator == ' ' || grid.CellsOf(row).Length == grid.StartOf(row) + 1;
        bool isHeading = isAlone && next < grid.RowCount;
        if (isHeading && grid.IsValue(next, grid.StartOf(next)) && InRow(next, 0) is { Length: > 1 } below)
            return below;

        // Under a heading of its own, each amount may follow its node's name.
        bool hasNames = isHeading && grid.IsLabel(next, column);
        int down = hasNames ? column + 1 : column;
        bool IsAmount(int at) => grid.IsValue(at, down) && (at == next || !grid.FollowsGap(at))
            && (hasNames ? grid.CellsOf(at).Length == down + 1 : !grid.IsLabel(at, column - 1));
        return [.. Enumerable.Range(next, grid.RowCount - next).TakeWhile(IsAmount).Select(at => (at, down))];
    }

    private IEnumerable<Line> Lines(int firstRow, int endRow)
    {
        var used = matrix.Cover();
        for (int row = firstRow; row < endRow; row++)
        {
            bool isInBody = row >= matrix.Rows[0] && row <= matrix.Rows[^1];
            for (int column = isInBody ? matrix.Columns[^1] + 1 : 0; column < grid.CellsOf(row).Length; column++)
            {
                if (grid[row, column].IsWords && !used.Has(row, column) && grid.IsLabel(row, column)
                    && Caption.Of(grid.TextOf(row, column), reading) is { Rank: > 0 } caption)
                {
                    var line = LineAt(row, column, caption, isInBody);
                    if (caption.Side is not null || !SumsTheCosts(line))
                        yield return line;
                }
            }
        }
    }

    private Line LineAt(int row, int column, Caption caption, bool isInBody)
    {
        var line = new Line(caption, row, column, ValuesAfter(grid, row, column), Alignment.None, []);
        int under = column + (row == matrix.LabelRow ? matrix.LabelShift : 0);
        var down = matrix.MarginInColumn(under).Places;
        bool isAbove = row < matrix.Rows[0] && row >= (matrix.LabelRow ?? matrix.Rows[0]) - RowsAboveLabels;
        bool isOutside = under < matrix.Columns[0] || under > matrix.Columns[^1];
        if (isAbove && isOutside && IsMostlyValues(down) && HasNoOtherLabels(under))
            return line with { Alignment = Alignment.WithRows, Aligned = down, Values = down };

        var across = matrix.MarginInRow(row).Places;
        bool isBeside = !isInBody && (column < matrix.Columns[0] || column == matrix.Columns[^1] + 1);
        bool isOnRight = column > matrix.Columns[0];
        bool startsInStep = line.Values is [] || line.Values[0].Column >= matrix.Columns[0];
        bool isInStep = isOnRight || (startsInStep && line.Values.Length <= across.Length + MostGrandTotals());

        // One value too many is a grand total, unless that makes a supply for each row.
        bool isSupplyOfRows = caption.Side == ColumnRole.Supply
            && line.Values.Length == matrix.Rows.Count && matrix.Rows.Count > across.Length;
        if (!isBeside || !isInStep || isSupplyOfRows || !IsMostlyValues(across))
            return line;
        var values = Array.FindAll(across, place => grid.IsValue(place.Row, place.Column));
        return line with { Alignment = Alignment.WithColumns, Aligned = across, Values = values };
    }

    /// <summary>Each column beside the costs may have one, such as what is shipped and what is in stock.</summary>
    private int MostGrandTotals() => matrix.LabelRow is { } labels
        ? Math.Max(1, grid.CellsOf(labels).Length + matrix.LabelShift - (matrix.Columns[^1] + 1))
        : 1;

    private bool IsMostlyValues((int Row, int Column)[] places) =>
        2 * places.Count(place => grid.IsValue(place.Row, place.Column)) >= places.Length
        && !places.Any(place => grid.IsLabel(place.Row, place.Column));

    /// <summary>A table beside the matrix may list its nodes in another order, and is then read by name.</summary>
    private bool HasNoOtherLabels(int column) => matrix.Rows.TrueForAll(row =>
    {
        int left = column - 1;
        bool IsName(int at) => grid.IsLabel(row, at) && !Caption.IsComparison(grid.TextOf(row, at));
        while (left > matrix.Columns[^1] && !IsName(left))
            left--;
        return left <= matrix.Columns[^1] || grid.TextOf(row, left) == grid.TextOf(row, matrix.LabelColumn ?? left);
    });

    private bool SumsTheCosts(Line line)
    {
        if (line.Aligned is not [var first, ..])
            return true;
        var costs = line.Alignment == Alignment.WithRows
            ? matrix.MarginInRow(matrix.Rows[0])
            : matrix.MarginInColumn(matrix.Columns[0]);
        return Margin.AreAlike(costs.Total, grid.Roughly(first.Row, first.Column));
    }

    /// <summary>The line whose caption marks it most surely as amounts.</summary>
    /// <exception cref="InputException">Two lines with different numbers have an equal claim.</exception>
    private Line? Best(IEnumerable<Line> lines, ColumnRole usualSide)
    {
        (bool, bool, int) Merit(Line line) =>
            (line.Caption.Side is not null, line.Caption.Side == usualSide, line.Caption.Rank);
        string Numbers(Line line) =>
            string.Join(' ', line.Values.Select(place => grid.TextOf(place.Row, place.Column)));
        Line[] ranked = [.. lines.OrderByDescending(Merit)];
        if (ranked is not [var first, var second, ..])
            return ranked.FirstOrDefault();
        if (Merit(first) != Merit(second) || Numbers(first) == Numbers(second))
            return first;

        CellRange RangeOf(Line line) => new Margin(grid, line.Values).Range;
        Hint For(Line line) => new(
            $"For {RangeOf(line)}",
            reading.Options.With(line.Caption.Side ?? usualSide, grid.TextOf(line.Row, line.Column)));
        throw reading.Refusal(
            $"{grid.Name}: both {RangeOf(first)} and {RangeOf(second)} could be amounts of the matrix in "
                + $"{matrix.Range}. Name the ranges to use with --sheet, --supply and --demand",
            [For(first), For(second), reading.AsAssignment]);
    }

    /// <summary>Amounts that have names go by those, if the matrix has labels.</summary>
    private (int Row, int Column)[] InOrderOf(string[]? labels, Line line)
    {
        var (first, last) = (line.Values[0], line.Values[^1]);
        bool followNames = first.Row != line.Row && first.Column == line.Column + 1 && last.Column == first.Column;
        if (!followNames)
            return line.Values;
        matrix.Extras.Add(first.Row, last.Row + 1, line.Column, line.Column + 1);
        var byName = line.Values.ToLookup(place => grid.TextOf(place.Row, line.Column).TrimEnd(':'));
        if (labels?.FirstOrDefault(label => byName[label.TrimEnd(':')].Count() != 1) is { } missing)
        {
            var range = new Margin(grid, line.Values).Range;
            throw new InputException($"{grid.Name}: the amounts in {range} have none for {CellText.Quote(missing)}");
        }

        return labels?.Select(label => byName[label.TrimEnd(':')].Single()).ToArray() ?? line.Values;
    }

    private Margin? Take(Line? line, (int Row, int Column)[]? places)
    {
        if (line is null || places is null)
            return null;
        if (grid.Separator == ' ' && line.Row != matrix.LabelRow)
            matrix.Extras.Add(line.Row, line.Row + 1, 0, places[0].Row == line.Row ? places[0].Column : int.MaxValue);
        else
            matrix.Extras.Add(line.Row, line.Column);
        return new Margin(grid, places, line.Caption.Side) { IsCapacity = line.Caption.IsCapacity };
    }

    /// <summary>A caption and the numbers that it marks.</summary>
    /// <param name="Caption">What its caption says.</param>
    /// <param name="Row">The index of the caption's row.</param>
    /// <param name="Column">The caption's column.</param>
    /// <param name="Values">The numbers that follow the caption.</param>
    /// <param name="Alignment">Whether it is in step with the matrix.</param>
    /// <param name="Aligned">If so, a place for each row or column, empty ones included.</param>
    private sealed record Line(
        Caption Caption,
        int Row,
        int Column,
        (int Row, int Column)[] Values,
        Alignment Alignment,
        (int Row, int Column)[] Aligned);
}
