using System.Runtime.InteropServices;
using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;
using Penstock.Model;

namespace Penstock.Formats.Layouts;

/// <summary>Appends a matrix's costs in bulk, where each cost is a plain or a long number.</summary>
internal sealed class PlainCosts(
    Tableau matrix, NetworkBuilder builder, TableNumbers numbers, Reading reading, PlainCosts.NoArcTest isNoArc)
{
    private readonly Grid grid = matrix.Cells;
    private bool areAllWhole;

    /// <summary>Whether a cell says that there is no arc. With remarks, the user is told that it does.</summary>
    public delegate bool NoArcTest(int row, int column, bool remarks);

    /// <summary>Set if the costs that were appended are rounded.</summary>
    public LongCosts? Rounded { get; private set; }

    /// <summary>
    /// Starts the network's matrix, and fills it. It may take the costs out of the grid. False, with no arc added, if
    /// they must be read one by one.
    /// </summary>
    public bool TryAppend(ArcMatrix arcs, int mostArcs)
    {
        int? places = CommonPlaces();
        builder.Scaling.CostPlacesGiven = places ?? 0;
        if (places is not null && matrix.Rows.TrueForAll(EndsWithFullCosts))
        {
            ScaleInPlace(arcs, places.Value);
            return true;
        }

        builder.Network.StartMatrix(arcs, new long[mostArcs]);
        if (places is not null)
        {
            AppendScaled(places.Value);
            return true;
        }

        // Along edges, flow has no bound, and so neither would the error of rounding.
        if (LongCosts.Survey(matrix, isNoArc, arcs, reading.Maximizes, mayRound: !reading.IsUndirected) is not { } costs
            || !PointsAreDecimal())
        {
            return false;
        }

        builder.Scaling.CostPlacesGiven = costs.Places;
        costs.Append(builder.Network);
        Rounded = costs.AreRounded ? costs : null;
        return true;
    }

    /// <summary>The places to which all the costs scale in 64 bits. Null if they are not all plain.</summary>
    private int? CommonPlaces()
    {
        // For each count of places, all the digits of the cells that have it, ORed, and a 1 to show that some does.
        var sizes = new long[PackedCell.MostPlaces + 1];
        areAllWhole = matrix.Rows.TrueForAll(row => PackedCell.AreWhole(CostsOf(row)));
        foreach (int row in areAllWhole ? [] : matrix.Rows)
        {
            var cells = CostsOf(row);
            for (int at = 0; at < cells.Length; at++)
            {
                var cell = cells[at];
                if (cell.IsPlainNumber)
                    sizes[cell.Places] |= (cell.Digits ^ (cell.Digits >> 63)) | 1;
                else if (cell.IsLongNumber && Math.Abs(grid.LongNumbers.Roughly(cell)) < LongCosts.MostSize)
                    return null;
                else if (cell.IsWords && !isNoArc(row, matrix.Columns[0] + at, remarks: false))
                    return null;
            }
        }

        int places = Math.Max(0, Array.FindLastIndex(sizes, size => size != 0));
        bool fits = places <= PowersOfTen.MostInALong && Enumerable.Range(0, places + 1)
            .All(own => sizes[own] < long.MaxValue / 2 / PowersOfTen.AsLong(places - own));
        return fits && (sizes[3] == 0 || PointsAreDecimal()) ? places : null;
    }

    /// <summary>Whether the cells such as 1.250, if there are any, have decimal points.</summary>
    private bool PointsAreDecimal()
    {
        NumberCell? ambiguous = null;
        foreach (int row in matrix.Rows.TakeWhile(_ => numbers.Parser.Mark is null))
        {
            var cells = CostsOf(row);
            for (int at = 0; at < cells.Length; at++)
            {
                var cell = cells[at];
                bool hasPoint = cell.IsLongNumber
                    ? LongNumbers.HasPoint(cell)
                    : cell is { IsPlainNumber: true, IsWhole: false, Type: CellType.Text };
                if (cell.IsLongNumber ? grid.LongNumbers.IsAmbiguous(cell) : CellNumbers.IsAmbiguous(cell))
                    ambiguous ??= NumberCell.At(grid, row, matrix.Columns[0] + at);
                else if (hasPoint)
                    numbers.Parser.SawDecimalPoint();
            }
        }

        return reading.Options.DecimalMark is { } mark
            ? mark == '.'
            : ambiguous is not { } first || numbers.MarkFor(first, hasComma: false, builder.Tables) == '.';
    }

    /// <summary>A row's cells from the first column of costs to the last.</summary>
    private ReadOnlySpan<PackedCell> CostsOf(int row)
    {
        var cells = grid.CellsOf(row);
        return cells[Math.Min(matrix.Columns[0], cells.Length)..Math.Min(matrix.Columns[^1] + 1, cells.Length)];
    }

    private bool EndsWithFullCosts(int row) => grid.CellsOf(row).Length == matrix.Columns[^1] + 1
        && IsFull(grid.CellsOf(row), CollectionsMarshal.AsSpan(matrix.Columns));

    /// <summary>
    /// Writes the costs over the grid's own array, since new memory takes longer to get than the cells took to parse.
    /// No cost lands after its cell. Each row keeps its first cost in the grid, so that none of them is empty.
    /// </summary>
    private void ScaleInPlace(ArcMatrix arcs, int places)
    {
        int first = matrix.Columns[0];
        var (words, starts) = grid.GiveUpCells(matrix.Rows, width: first + 1);
        builder.Network.StartMatrix(arcs, words);
        for (int row = 0; row < starts.Length; row++)
        {
            var cells = MemoryMarshal.Cast<long, PackedCell>(words.AsSpan(starts[row] + first, arcs.ColumnCount));
            Scale(cells, places, builder.Network.AppendCells(row, 0, arcs.ColumnCount));
        }
    }

    private void AppendScaled(int places)
    {
        var network = builder.Network;
        var columns = CollectionsMarshal.AsSpan(matrix.Columns);
        foreach (var (rowIndex, row) in matrix.Rows.Index())
        {
            var cells = grid.CellsOf(row);
            if (IsFull(cells, columns))
            {
                var costs = network.AppendCells(rowIndex, 0, columns.Length);
                cells = cells.Slice(columns[0], costs.Length);
                Scale(cells, places, costs);
                continue;
            }

            for (int at = 0; at < columns.Length && columns[at] < cells.Length; at++)
            {
                var cell = cells[columns[at]];
                if (cell.IsPlainNumber)
                    network.AppendCells(rowIndex, at, 1)[0] = cell.Digits * PowersOfTen.AsLong(places - cell.Places);
                else if (cell.IsWords)
                    isNoArc(row, columns[at], remarks: true);
            }
        }
    }

    private static void Scale(ReadOnlySpan<PackedCell> cells, int places, Span<long> costs)
    {
        if (places == 0)
        {
            for (int at = 0; at < costs.Length; at++)
                costs[at] = cells[at].Digits;
            return;
        }

        for (int at = 0; at < costs.Length; at++)
            costs[at] = cells[at].Digits * PowersOfTen.AsLong(places - cells[at].Places);
    }

    /// <summary>Whether a row has a plain number in each of some columns, and those have no gap among them.</summary>
    private bool IsFull(ReadOnlySpan<PackedCell> cells, ReadOnlySpan<int> columns)
    {
        if (columns[^1] >= cells.Length || columns[^1] - columns[0] + 1 != columns.Length)
            return false;
        cells = cells.Slice(columns[0], columns.Length);
        foreach (var cell in areAllWhole ? [] : cells)
        {
            if (!cell.IsPlainNumber)
                return false;
        }

        return true;
    }
}
