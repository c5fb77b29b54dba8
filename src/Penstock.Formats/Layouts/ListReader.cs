using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;
using static Penstock.Formats.ColumnRole;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Builds a problem from a list of arcs and its tables of nodes. Nodes are numbered in the latter's order.
/// </summary>
internal sealed class ListReader(
    Table arcTable, IReadOnlyList<NodeTable> nodeTables, Document document, Reading reading)
{
    private const int RowsForKeys = 2000;

    private readonly NetworkBuilder builder = new(reading);

    public Problem Read()
    {
        // The ends may need the nodes' names to show them, and the nodes' key needs the ends.
        List<Columns> unkeyed = [.. nodeTables.Select(table => NodeColumns.Find(table, reading, []))];
        var arcs = ArcColumns.Find(arcTable, reading, [.. unkeyed], document.HasNoCosts);
        var ends = nodeTables.Count > 0 ? ArcReader.EndsOf(arcs, mostRows: RowsForKeys) : [];
        List<Columns> nodes = [.. nodeTables.Select(table => NodeColumns.Find(table, reading, ends))];
        SettleAmounts(nodes, arcs);

        var readers = ReadNodes(nodes, arcs);
        new ArcReader(arcs, builder, reading, document.MissingCostIsZero).ReadAll();
        builder.FinishNumbers();

        Describe(arcs, nodes, readers);
        CheckAmounts(nodes);
        var terminals = Terminals.Find(reading, builder.Find, builder.Names);
        if (terminals is var (source, sink))
        {
            BlockZones(source);
            if (TrySendAmount(arcs, source, sink))
                terminals = null;
        }

        return Terminals.Pose(builder.Finish(), terminals) with
        {
            Positions = builder.Positions.IsEmpty ? null : builder.Positions,
            IsOnGlobe = builder.Positions.IsOnGlobe,
        };
    }

    private List<NodeReader> ReadNodes(List<Columns> nodes, Columns arcs)
    {
        // Rows that stream can be read only once, so their ends are not known in advance.
        bool streams = arcTable.File is not null;
        var ends = new Lazy<HashSet<string>>(() => ArcReader.EndsOf(arcs));
        bool MayBeEnd(string name) => ends.Value.Contains(name) || (streams && name is not [_, ' ', ..]);
        bool IsTotal(string name) => !streams && Synonyms.MeansTotal(name) && !ends.Value.Contains(name);

        var readers = nodes.ConvertAll(columns => new NodeReader(columns, builder, reading, MayBeEnd));
        readers.ForEach(reader => reader.ReadAll(IsTotal));
        return readers;
    }

    /// <summary>Nothing passes through the nodes numbered below a file's first through node.</summary>
    private void BlockZones(int source)
    {
        if (document.FirstThroughNode <= 1)
            return;
        for (int node = 0; node < builder.Names.Count; node++)
        {
            bool isZone = CellNumbers.TryWhole(builder.Names[node], out long id) && id < document.FirstThroughNode;
            if (isZone && node != source)
                builder.Block(node);
        }
    }

    /// <summary>
    /// A file with costs may say how much is to go from its source to its sink, in place of the most.
    /// </summary>
    private bool TrySendAmount(Columns arcs, int source, int sink)
    {
        bool hasCosts = arcs.Has(Cost) && arcTable.Sample(arcs[Cost]).Any(cost => cost != "0");
        bool hasOwnTerminals = reading.Options is { Source: null, Sink: null };
        if (document.Amount is not var (key, text) || !hasCosts || !hasOwnTerminals)
            return false;
        bool isNumber = new CellNumbers().Read(text, isInvariant: true, '.', out var amount) == CellKind.Number;
        if (!isNumber || !amount.IsInRange || amount < 0)
            return false;

        builder.Amounts.Add(source, Supply, amount);
        builder.Amounts.Add(sink, Demand, amount);
        reading.Recognised[0] += $"; {amount} to go from the source to the sink, as {CellText.Quote(key)} says";
        reading.HasInferred = true;
        document.Amount = null;
        return true;
    }

    private void SettleAmounts(List<Columns> nodes, Columns arcs)
    {
        if (reading.HasTerminals)
            return;
        if (nodes.Find(columns => !columns.Has(Node)) is { } bare)
        {
            throw new InputException($"{bare.Table.Name}: amounts with no names go only with a matrix, and "
                + $"{arcTable.Name} is a list of arcs. Give each amount its node's name, or pass --layout matrix");
        }

        bool HasSide(ColumnRole side) => nodes.Exists(columns => columns.Has(side));
        if (!HasSide(Supply) && !HasSide(Demand))
            nodes.ForEach(columns => NodeColumns.RefuseHiddenSigns(columns, reading));

        if (HasSide(Supply) || !HasSide(Demand) || reading.Options.Columns.ContainsKey(NodeCapacity))
            return;
        bool HasNegativeDemands(Columns columns) =>
            columns.Has(Demand) && columns.Table.Sample(columns[Demand]).Any(text => text[0] == '-');
        if (!nodes.Exists(HasNegativeDemands) && nodes.Find(columns => columns.Has(NodeCapacity)) is { } plants)
            TakeCapacityAsSupply(plants, arcs);
    }

    /// <summary>
    /// With no supply anywhere, the capacity of nodes that nothing enters can only be what they have.
    /// </summary>
    private void TakeCapacityAsSupply(Columns plants, Columns arcs)
    {
        var (table, capacity) = (plants.Table, plants[NodeCapacity]);
        HashSet<string> heads = [.. arcTable.Rows.Select(row => arcTable.Cells.TextOf(row, arcs[To]))];
        bool IsEnteredPlant(int row) =>
            !table.Cells[row, capacity].IsEmptyOrZero && heads.Contains(table.Cells.TextOf(row, plants[Node]));
        bool knowsAllHeads = arcTable.File is null && !reading.IsUndirected;
        if (!knowsAllHeads || table.Rows.Any(IsEnteredPlant))
        {
            string command = reading.Command(plants.Argument(Supply, capacity));
            throw table.Refusal(
                "there are demands, but no supplies",
                $"If {table.Label(capacity)} is the supply, use: {command}");
        }

        plants.Release(NodeCapacity);
        plants.Assign(Supply, capacity, isInferred: true);
    }

    private void CheckAmounts(List<Columns> nodes)
    {
        var amounts = builder.Amounts;
        bool AreSuppliesPositive() =>
            amounts.Of(Supply).Count > 0 && amounts.Of(Supply).All(supply => supply.Amount > 0);
        if (amounts.HasOnlyNegativeDemands && (reading.Options.Demand is not null || AreSuppliesPositive()))
        {
            amounts.TakeDemandsBySize();
            reading.Warn($"{nodes.Find(columns => columns.Has(Demand))?.Table.Name ?? arcTable.Name}: "
                + "the demands are all negative, so they count by their size");
        }

        if (amounts.IsEmpty && !reading.HasTerminals)
        {
            reading.Warn(nodes.Count == 0
                ? $"{reading.File}: there is no table of nodes, so every supply is 0; name one with --nodes, or ask "
                    + "for a maximum flow with --source and --sink"
                : $"{reading.File}: no node has a supply or a demand, so every supply is 0; name their column with "
                    + "--column supply=HEADING, or ask for a maximum flow with --source and --sink");
        }
    }

    private void Describe(Columns arcs, List<Columns> nodes, List<NodeReader> readers)
    {
        string kind = reading.IsUndirected ? "undirected edge" : "arc";
        string size = $"{CellText.Count(builder.Network.ArcCount, kind)} among "
            + CellText.Count(builder.Names.Count, "node");
        string header = arcTable.HasHeader ? "" : ", with no header";
        reading.Recognised.Insert(0, $"{arcTable.Name}: a list of {size}{header}; {arcs}");
        foreach (var (columns, reader) in nodes.Zip(readers))
        {
            string count = CellText.Count(reader.Count, "node");
            reading.Recognised.Add($"{columns.Table.Name}: a list of {count}; {columns}");
        }

        reading.HasInferred |= arcs.IsInferred || nodes.Exists(columns => columns.IsInferred);

        UnusedColumns.Report(arcs, ArcColumns.Roles, reading);
        nodes.ForEach(columns => UnusedColumns.Report(columns, NodeColumns.Roles, reading));
        StrayNames.ReportUnused(builder.Network, builder.Names, readers, reading);
        StrayNames.ReportTwins(builder.Names, arcTable.Name, reading);
    }
}
