using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;
using static Penstock.Formats.ColumnRole;

namespace Penstock.Formats.Layouts;

/// <summary>
/// Builds a problem from a list of arcs, or from several lists and matrices that are joined by their names. Nodes are
/// numbered in the order of their tables.
/// </summary>
internal sealed class ListReader(List<Stage> stages, IReadOnlyList<NodeTable> nodeTables, Reading reading)
{
    private const int RowsForKeys = 2000;

    private readonly NetworkBuilder builder = new(reading);
    private readonly Document document = stages[0].Document;

    private string Name => reading.HasStages ? reading.File.Name : stages[0].Part.Cells.Name;

    public Problem Read()
    {
        // The ends may need the nodes' names to show them, and the nodes' key needs the ends.
        List<Columns> unkeyed = [.. nodeTables.Select(table => NodeColumns.Find(table, reading, []))];
        var lists = stages.ConvertAll(
            at => at.List is { } list ? ArcColumns.Find(list, reading, unkeyed, at.Document.HasNoCosts) : null);
        var ends = nodeTables.Count > 0 ? EndsOf(lists, RowsForKeys) : [];
        List<Columns> nodes = [.. nodeTables.Select(table => NodeColumns.Find(table, reading, ends))];
        SettleAmounts(nodes, reading.HasStages ? null : lists[0]);

        var readers = ReadNodes(nodes, lists);
        var added = stages.Zip(lists, Add).ToList();
        builder.FinishNumbers();
        if (reading.HasStages)
            Join(added.ConvertAll(stage => stage.FirstArc));

        reading.Recognised.InsertRange(0, added.Select(stage => stage.Description));
        Describe([.. lists.OfType<Columns>()], nodes, readers);
        CheckAmounts(nodes);
        var terminals = Terminals.Find(reading, builder.Find, builder.Names);
        if (terminals is var (sources, _))
            BlockZones(sources);
        bool sendsAmount =
            terminals is ([int source], [int sink]) && lists is [{ } arcs] && TrySendAmount(arcs, source, sink);
        return builder.Finish(sendsAmount ? null : terminals);
    }

    private HashSet<string> EndsOf(List<Columns?> lists, int mostRows) =>
    [
        .. lists.OfType<Columns>().SelectMany(arcs => ArcReader.EndsOf(arcs, mostRows: mostRows)),
        .. stages.SelectMany(stage => (stage.Matrix?.RowLabels ?? []).Concat(stage.Matrix?.ColumnLabels ?? [])),
    ];

    private List<NodeReader> ReadNodes(List<Columns> nodes, List<Columns?> lists)
    {
        // Rows that stream can be read only once, so their ends are not known in advance.
        bool streams = stages.Exists(stage => stage.List?.File is not null);
        var ends = new Lazy<HashSet<string>>(() => EndsOf(lists, int.MaxValue));
        bool MayBeEnd(string name) => ends.Value.Contains(name) || (streams && name is not [_, ' ', ..]);
        bool IsTotal(string name) => !streams && Synonyms.MeansTotal(name) && !ends.Value.Contains(name);

        var readers = nodes.ConvertAll(columns => new NodeReader(columns, builder, reading, MayBeEnd));
        readers.ForEach(reader => reader.ReadAll(IsTotal));
        return readers;
    }

    private (int FirstArc, string Description) Add(Stage stage, Columns? arcs)
    {
        int firstArc = builder.Network.ArcCount;
        if (arcs is not null)
            new ArcReader(arcs, builder, reading, stage.Document.MissingCostIsZero).ReadAll();
        string description = arcs is null ? new MatrixReader(stage.Matrix!, builder, reading).AddAsStage() : "";
        if (reading.IsUndirected && !reading.Options.Undirected && !stage.Document.IsUndirected)
            builder.KeepOneWay(firstArc);
        if (arcs is null)
            return (firstArc, description);

        bool isUndirected = reading.Options.Undirected || stage.Document.IsUndirected;
        string size = CellText.Count(builder.Network.ArcCount - firstArc, isUndirected ? "undirected edge" : "arc")
            + (reading.HasStages ? "" : $" among {CellText.Count(builder.Names.Count, "node")}");
        if (!arcs.Table.HasHeader)
            LooseList.ReadCounts(arcs.Table, stage.Part.Coverage, reading);
        string header = arcs.Table.HasHeader ? "" : ", with no header";
        return (firstArc, $"{arcs.Table.Name}: a list of {size}{header}; {arcs}");
    }

    /// <summary>Checks that the stages meet. With no supply, the first tier's capacity is its supply.</summary>
    private void Join(List<int> firstArcs)
    {
        var network = builder.Network;
        HashSet<int> NodesOf(int first, int end) => [.. network.Tails[first..end], .. network.Heads[first..end]];
        var nodesOf = firstArcs.Zip(firstArcs.Skip(1).Append(network.ArcCount), NodesOf).ToList();
        foreach (var (stage, own) in stages.Zip(nodesOf))
        {
            if (!nodesOf.Exists(other => other != own && other.Overlaps(own)))
                reading.Suspect($"{stage.Part.Cells.Name}: no other stage has any of its names, so nothing joins them");
        }

        bool lacksSupply = builder.Amounts.Positive(Demand).Any() && !builder.Amounts.Positive(Supply).Any();
        if (lacksSupply && builder.TakeCapacitiesAsSupplies() > 0)
            reading.Recognised.Add($"{Name}: where no arc enters, the capacity is the supply");
    }

    /// <summary>Nothing passes through the nodes numbered below a file's first through node.</summary>
    private void BlockZones(int[] sources)
    {
        if (document.FirstThroughNode <= 1)
            return;
        for (int node = 0; node < builder.Names.Count; node++)
        {
            bool isZone = CellNumbers.TryWhole(builder.Names[node], out long id) && id < document.FirstThroughNode;
            if (isZone && !sources.Contains(node))
                builder.Block(node);
        }
    }

    /// <summary>
    /// A file with costs may say how much is to go from its source to its sink, in place of the most.
    /// </summary>
    private bool TrySendAmount(Columns arcs, int source, int sink)
    {
        bool hasCosts = builder.Network.HasCurves
            || (arcs.Has(Cost) && arcs.Table.Sample(arcs[Cost]).Any(cost => cost != "0"));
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

    private void SettleAmounts(List<Columns> nodes, Columns? arcs)
    {
        if (reading.HasTerminals)
            return;
        if (nodes.Find(columns => !columns.Has(Node)) is { } bare)
        {
            throw reading.Refusal(
                $"{bare.Table.Name}: amounts with no names go only with a matrix read alone. Give each a name",
                new Hint("If it is a matrix", reading.Options with { Layout = TableLayout.Matrix }) { IsAside = true });
        }

        bool HasSide(ColumnRole side) => nodes.Exists(columns => columns.Has(side));
        if (!HasSide(Supply) && !HasSide(Demand))
            nodes.ForEach(NodeColumns.RefuseHiddenSigns);

        if (arcs is null || HasSide(Supply) || !HasSide(Demand) || reading.Options.Columns.ContainsKey(NodeCapacity))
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
        HashSet<string> heads = [.. arcs.Table.Rows.Select(row => arcs.Table.Cells.TextOf(row, arcs[To]))];
        bool IsEnteredPlant(int row) =>
            !table.Cells[row, capacity].IsEmptyOrZero && heads.Contains(table.Cells.TextOf(row, plants[Node]));
        bool knowsAllHeads = arcs.Table.File is null && !reading.IsUndirected;
        if (!knowsAllHeads || table.Rows.Any(IsEnteredPlant))
            throw plants.Refusal("there are demands, but no supplies", plants.Hint(Supply, capacity));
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
            reading.Warn($"{nodes.Find(columns => columns.Has(Demand))?.Table.Name ?? Name}: "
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

    private void Describe(List<Columns> lists, List<Columns> nodes, List<NodeReader> readers)
    {
        foreach (var (columns, reader) in nodes.Zip(readers))
        {
            string count = CellText.Count(reader.Count, "node");
            reading.Recognised.Add($"{columns.Table.Name}: a list of {count}; {columns}");
        }

        reading.HasInferred |= lists.Concat(nodes).Any(columns => columns.IsInferred);

        lists.ForEach(arcs => UnusedColumns.Report(arcs, ArcColumns.Roles, reading));
        nodes.ForEach(columns => UnusedColumns.Report(columns, NodeColumns.Roles, reading));
        StrayNames.ReportUnused(builder.Network, builder.Names, readers, reading);
        StrayNames.ReportTwins(builder.Names, Name, reading);
    }
}
