using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using static Penstock.Formats.ColumnRole;

namespace Penstock.Formats.Roles;

/// <summary>
/// Turns the rows of a table into nodes. In a bare list of amounts, each is named by its place from 1.
/// </summary>
internal sealed class NodeReader
{
    private const int MostNodesReserved = 1 << 20;

    private readonly Columns columns;
    private readonly NetworkBuilder builder;
    private readonly Reading reading;
    private readonly TableNumbers numbers;
    private readonly RowCursor cursor;
    private readonly List<long> rowOfNode = [];

    /// <summary>Stands before the first row.</summary>
    /// <param name="columns">The table.</param>
    /// <param name="builder">Takes the nodes.</param>
    /// <param name="reading">The options.</param>
    /// <param name="isEnd">Whether some arc may have a name at one of its ends.</param>
    public NodeReader(Columns columns, NetworkBuilder builder, Reading reading, Func<string, bool> isEnd)
    {
        this.columns = columns;
        this.builder = builder;
        this.reading = reading;
        numbers = builder.NumbersOf(columns.Table);
        cursor = new RowCursor(columns, numbers, isEnd);
    }

    public Table Table => columns.Table;

    public int Count { get; private set; }

    /// <summary>The number of the row that lists a node, or 0.</summary>
    public long RowOf(int node) => node < rowOfNode.Count ? rowOfNode[node] : 0;

    /// <summary>Adds the nodes, with their amounts, limits and positions.</summary>
    /// <param name="isTotal">Whether a name is that of a row of totals, and of no node.</param>
    public void ReadAll(Func<string, bool> isTotal)
    {
        int reserved = (int)Math.Min(Table.ExpectedRows, MostNodesReserved);
        builder.Names.Reserve(reserved);
        rowOfNode.EnsureCapacity(reserved);
        bool hasLimits = columns.Has(NodeCapacity) || columns.Has(NodeCost);
        bool hasPrices = columns.Has(ShortageCost) || columns.Has(SurplusCost);
        bool hasPositions = columns.Has(X) || columns.Has(Position);
        int[] aliases = [.. columns.Free.Where(column => reading.HasTerminals && Table.Headings[column].Names(Node))];
        var others = OtherCells.For(columns, builder.OtherOfNodes);
        while (cursor.MoveNext())
        {
            var name = columns.Has(Node) ? cursor.NameIn(Node) : $"{Count + 1}";
            if (name is ['T' or 't' or 'S' or 's' or 'G', _, _, ..] and { Length: < 16 } && isTotal(name.ToString()))
            {
                numbers.Remark(cursor.NumberIn(Node), "starts a row of totals, which is not used");
                continue;
            }

            int node = List(name);
            others?.Keep(cursor.Rows, node);
            if (columns.SideColumn is { } kinds)
                ReadAmountByKind(node, CellText.Trim(cursor.Rows[kinds]).ToString());
            else
                ReadAmount(node, Supply);
            ReadAmount(node, Demand);
            if (hasLimits)
                ReadLimits(node);
            if (hasPrices)
                ReadPrices(node);
            if (hasPositions)
                ReadPosition(node);
            foreach (int column in aliases)
                builder.AddAlias(CellText.Trim(cursor.Rows[column]), node);
        }
    }

    private int List(ReadOnlySpan<char> name)
    {
        int node = builder.NodeNamed(name);
        if (RowOf(node) > 0)
        {
            throw numbers.Error(
                cursor.NumberIn(Node),
                $"{CellText.Quote(name)} is already listed, at {Table.Cells.PlaceOf(RowOf(node), Columns.None)}");
        }

        while (rowOfNode.Count <= node)
            rowOfNode.Add(0);
        rowOfNode[node] = cursor.Rows.Row;
        Count++;
        return node;
    }

    private void ReadAmount(int node, ColumnRole side)
    {
        var cell = cursor.Cell(side);
        if (cell.IsEmpty)
            return;
        if (CellNumbers.TryWhole(cell, out long whole))
            builder.Amounts.Add(node, side, whole);
        else
            ReadOddAmount(node, side);
    }

    private void ReadOddAmount(int node, ColumnRole side) => numbers.Read(
        [cursor.NumberIn(side)],
        values => builder.Amounts.Add(node, side, numbers.Finite(values[0], Reading.NameOf(side))));

    private void ReadAmountByKind(int node, string kind) => numbers.Read([cursor.NumberIn(Supply)], values =>
    {
        var amount = numbers.Finite(values[0], "amount");
        if (NodeColumns.SideOfKind(kind) is { } side && amount >= 0)
            builder.Amounts.Add(node, side, amount);
        else if (amount != 0)
            throw numbers.Error(values[0].Cell, $"{CellText.Quote(kind)} does not say if this is a supply or a demand");
    });

    private void ReadLimits(int node) => numbers.Read(
        [cursor.NumberIn(NodeCapacity), cursor.NumberIn(NodeCost)],
        values => builder.SetLimits(node, values[0], numbers.Finite(values[1], "cost"), numbers));

    /// <summary>With an empty or an infinite price, the amount must be met.</summary>
    private void ReadPrices(int node)
    {
        foreach (var role in (ColumnRole[])[ShortageCost, SurplusCost])
        {
            numbers.Read([cursor.NumberIn(role)], values =>
            {
                if (values[0].Kind == CellKind.MinusInfinite)
                    throw numbers.Error(values[0].Cell, "a price cannot be minus infinity");
                if (values[0].Kind == CellKind.Dash)
                    numbers.Remark(values[0].Cell, "is read as no price, so the amount must be met; for free, write 0");
                var side = role == ShortageCost ? Demand : Supply;
                if (values[0].Kind == CellKind.Number && !builder.Amounts.TrySetPrice(node, side, values[0].Number))
                    throw numbers.Error(values[0].Cell, "another table gives this node a different one");
            });
        }
    }

    private void ReadPosition(int node)
    {
        builder.Positions.IsOnGlobe |= columns.Has(X) && Table.Headings[columns[X]].Has(Synonyms.Longitudes);
        if (columns.Has(X))
            builder.Positions.Set(node, cursor.Cell(X).ToString(), cursor.Cell(Y).ToString());
        else
            builder.Positions.Set(node, cursor.Cell(Position).ToString());
    }
}
