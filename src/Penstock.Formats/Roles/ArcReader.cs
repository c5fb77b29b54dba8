using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;
using static Penstock.Formats.ColumnRole;

namespace Penstock.Formats.Roles;

/// <summary>
/// Turns the rows of a list into arcs. A closed arc stays, with no capacity, so flows line up with rows.
/// </summary>
internal sealed class ArcReader
{
    private const int ArcsBetweenSizeChecks = 1 << 16;

    private readonly Columns columns;
    private readonly NetworkBuilder builder;
    private readonly TableNumbers numbers;
    private readonly RowCursor cursor;
    private readonly Reading reading;
    private readonly bool isCostOptional;
    private readonly bool hasWaysBack;
    private readonly bool minusOneIsNoBound;
    private readonly Dictionary<(int Node, ColumnRole Side), string> amountsSeen = [];

    public ArcReader(Columns columns, NetworkBuilder builder, Reading reading, bool isCostOptional)
    {
        this.columns = columns;
        this.builder = builder;
        this.reading = reading;
        this.isCostOptional = isCostOptional;
        hasWaysBack = columns.Has(ReverseCost) || columns.Has(ReverseCapacity);
        minusOneIsNoBound = MinusOneIsNoBound(columns);
        numbers = builder.NumbersOf(columns.Table);

        // A name that starts with # is listed among the nodes, or is the other end of some arc.
        var otherEnds = new Lazy<HashSet<string>>(() => EndsOf(columns, firstColumn: 1));
        bool IsName(string text) => builder.Names.Find(text) >= 0 || otherEnds.Value.Contains(text);
        cursor = new RowCursor(columns, numbers, IsName);
    }

    /// <summary>The names at the ends of the arcs that are in the grid, in the columns from a given one on.</summary>
    public static HashSet<string> EndsOf(Columns arcs, int firstColumn = 0, int mostRows = int.MaxValue)
    {
        var table = arcs.Table;
        return
        [
            .. from row in Enumerable.Range(table.FirstRow, Math.Min(mostRows, table.EndRow - table.FirstRow))
               from column in (int[])[arcs[From], arcs[To]]
               where column >= firstColumn
               select table.Cells.TextOf(row, column),
        ];
    }

    public void ReadAll()
    {
        var (table, network) = (columns.Table, builder.Network);
        long expected = table.ExpectedRows + (table.File is null ? 0 : table.ExpectedRows / 16);
        network.ReserveArcs((int)Math.Min(expected, SizeLimits.AvailableMemory / 1024));

        bool hasExtras = hasWaysBack || ((ColumnRole[])[Directed, Undirected, Supply, Demand]).Any(columns.Has);
        bool hasCurves = CurveColumns.AreIn(columns);
        bool hasDefaults = reading.Options.Capacity is not null || reading.Options.Forbidden is not null;
        var others = OtherCells.For(columns, builder.OtherOfArcs);
        var plain = cursor.Rows is LineTable { HasPlainGaps: true } text && !hasExtras && !hasDefaults && others is null
            && !hasCurves
            ? new PlainArcRows(text.Lines, columns, builder.Names, network)
            : null;
        for (int allowed = ArcsBetweenSizeChecks; cursor.Rows.MoveNext(); plain?.ReadBuffered())
        {
            if (network.ArcCount >= allowed)
            {
                allowed += ArcsBetweenSizeChecks;
                if (SizeLimits.Fault(network.NodeCount, allowed, SizeLimits.AvailableMemory) is { } fault)
                    throw new InputException($"{table.Describe(cursor.Rows.Row, Columns.None)}: {fault}");
            }

            if (!cursor.IsItem())
                continue;
            int arc = network.AddArc(builder.EndNamed(cursor.NameIn(From)), builder.EndNamed(cursor.NameIn(To)));
            if (hasWaysBack || hasDefaults || !TryPlainNumbers(arc))
                ReadNumbers(arc);
            if (hasExtras)
                ReadExtras(arc);
            others?.Keep(cursor.Rows, arc);
            if (hasCurves)
                CurveColumns.Read(cursor, network, arc);
        }
    }

    /// <summary>
    /// Some files write −1 for "no bound" in both columns. Bounds that are really negative seldom are all −1, and in
    /// the columns that Penstock writes they are always meant.
    /// </summary>
    private static bool MinusOneIsNoBound(Columns columns)
    {
        var table = columns.Table;
        if (!columns.Has(Capacity) || !columns.Has(Lower)
            || (table.Headings[columns[Capacity]].Text, table.Headings[columns[Lower]].Text) is ("capacity", "lower"))
        {
            return false;
        }

        return table.Sample(columns[Capacity]).Contains("-1")
            && table.Sample(columns[Capacity]).Concat(table.Sample(columns[Lower]))
                .All(text => text is "-1" or [not '-', ..]);
    }

    private bool TryPlainNumbers(int arc)
    {
        ReadOnlySpan<char> capacityCell = cursor.Cell(Capacity), lowerCell = cursor.Cell(Lower);
        long capacity = 0, lower = 0;
        ExactNumber cost = 0;
        bool isPlain = (!columns.Has(Cost) || numbers.Parser.TryPlain(cursor.Cell(Cost), out cost))
            && (lowerCell.IsEmpty || (CellNumbers.TryWhole(lowerCell, out lower) && lower != -1))
            && (capacityCell.IsEmpty || (CellNumbers.TryWhole(capacityCell, out capacity) && capacity >= lower));
        if (isPlain)
            builder.Scaling.SetArc(arc, cost, capacityCell.IsEmpty ? null : capacity, lower);
        return isPlain;
    }

    private void ReadNumbers(int arc)
    {
        NumberCell[] cells = hasWaysBack
            ? [.. ((ColumnRole[])[Cost, Capacity, Lower, ReverseCost, ReverseCapacity]).Select(cursor.NumberIn)]
            : [cursor.NumberIn(Cost), cursor.NumberIn(Capacity), cursor.NumberIn(Lower)];
        numbers.Read(cells, values =>
        {
            var (cost, lower) = (CostOf(values[0]), LowerOf(values[2]));
            var capacity = CapacityOf(values[1], lower);
            if (hasWaysBack && WayBack(values[3], values[4], cost, capacity) is var (backCost, backCapacity))
            {
                builder.Scaling.SetWayBack(arc, backCost, backCapacity);
                if (columns.Has(ReverseCost) && cost == -1 && !reading.Maximizes)
                {
                    numbers.Remark(cells[0], "beside a reverse cost is read as no way forward");
                    cost = null;
                }
            }

            if (cost is null && lower != 0)
                throw numbers.Error(cells[0], "this closes the arc, but its lower bound is not 0");
            builder.Scaling.SetArc(arc, cost ?? 0, cost is null ? 0 : capacity, lower);
        });
    }

    /// <summary>Null if the arc is closed.</summary>
    private ExactNumber? CostOf(CellValue value)
    {
        if (value.IsEmpty && columns.Has(Cost) && !(isCostOptional && value.Cell.Text.Length == 0))
            throw numbers.Error(value.Cell, "the cost is empty; write 0 if the arc is free, or inf if it is closed");
        if (value.Kind == CellKind.MinusInfinite && !reading.Maximizes)
            throw numbers.Error(value.Cell, "a cost cannot be minus infinity");
        if (value.Kind == CellKind.Dash)
            numbers.Remark(value.Cell, "is read as a cost of 0; to close an arc, write inf");
        if (IsClosed(value))
            numbers.Remark(value.Cell, "is read as a closed arc");
        return IsClosed(value) ? null : value.Number;
    }

    private bool IsClosed(CellValue cost) =>
        cost.IsInfinite || (cost.Kind == CellKind.Number && cost.Number == reading.Options.Forbidden);

    private ExactNumber? LimitOf(CellValue value) =>
        value.IsEmpty && reading.Options.Capacity is { } usual ? usual : numbers.Limit(value);

    private ExactNumber LowerOf(CellValue value)
    {
        if (!minusOneIsNoBound || value.Number != -1)
            return numbers.Finite(value, "lower bound");
        numbers.Remark(value.Cell, "is read as no lower bound, so as 0");
        return 0;
    }

    private ExactNumber? CapacityOf(CellValue value, ExactNumber lower)
    {
        var capacity = LimitOf(value);
        if (capacity == -1 && capacity < lower)
        {
            numbers.Remark(value.Cell, "is read as no limit");
            return null;
        }

        if (capacity == -1 && lower == -1)
            numbers.Remark(value.Cell, "in both bounds forces a flow of -1; for no bounds, leave the cells empty");
        return capacity < lower
            ? throw numbers.Error(
                value.Cell, $"capacity {capacity} is below the lower bound {lower}; for no limit, leave it empty")
            : capacity;
    }

    /// <summary>A reverse column that is missing takes the forward value. Null if there is no way back.</summary>
    private (ExactNumber Cost, ExactNumber? Capacity)? WayBack(
        CellValue cost, CellValue capacity, ExactNumber? forwardCost, ExactNumber? forwardCapacity)
    {
        var telling = columns.Has(ReverseCost) ? cost : capacity;
        if (telling.IsEmpty || IsClosed(cost))
            return null;
        if ((cost.Number == -1 && !reading.Maximizes) || capacity.Number < 0)
        {
            numbers.Remark(capacity.Number < 0 ? capacity.Cell : cost.Cell, "is read as no way back");
            return null;
        }

        if ((columns.Has(ReverseCost) ? cost.Number : forwardCost) is not { } backCost)
            return null;
        return (backCost, columns.Has(ReverseCapacity) ? LimitOf(capacity) : forwardCapacity);
    }

    private void ReadExtras(int arc)
    {
        if ((Flag(Undirected) ?? !Flag(Directed)) is { } isTwoWay)
            builder.SetTwoWay(arc, isTwoWay);
        ReadAmount(Supply, builder.Network.Tail(arc));
        ReadAmount(Demand, builder.Network.Head(arc));
    }

    private bool? Flag(ColumnRole role)
    {
        string word = cursor.Cell(role).ToString().ToLowerInvariant();
        if (Synonyms.Yes.Contains(word) || Synonyms.No.Contains(word))
            return Synonyms.Yes.Contains(word);
        return word.Length == 0
            ? null
            : throw numbers.Error(cursor.NumberIn(role), $"{CellText.Quote(word)} is neither true nor false");
    }

    private void ReadAmount(ColumnRole side, int node)
    {
        var cell = cursor.NumberIn(side);
        if (cell.Text.Length == 0)
            return;
        if (amountsSeen.TryAdd((node, side), cell.Text))
        {
            numbers.Read([cell], values => builder.Amounts.Add(node, side, numbers.Finite(values[0], "amount")));
        }
        else if (amountsSeen[(node, side)] != cell.Text)
        {
            throw numbers.Error(cell, $"an earlier row gives {CellText.Quote(builder.Names[node])} the "
                + $"{Reading.NameOf(side)} {amountsSeen[(node, side)]}; if this column is not the amount of the arc's "
                + $"end, pass {Reading.ColumnArgument(side, Reading.NoColumn)}");
        }
    }
}
