using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Formats.Roles;

/// <summary>Gathers a network with named nodes from its tables. Nodes are numbered as they are first met.</summary>
internal sealed class NetworkBuilder
{
    private readonly Reading reading;
    private readonly List<TableNumbers> tables = [];
    private readonly Dictionary<int, (ExactNumber? Capacity, ExactNumber Cost)> limits = [];
    private readonly Dictionary<int, bool> isTwoWay = [];
    private readonly Dictionary<string, int> aliases = [];
    private bool hasPaddedNames;
    private bool hasMergedNames;

    public NetworkBuilder(Reading reading)
    {
        this.reading = reading;
        Positions = new NodePositions(Names);
    }

    public DecimalScaling Scaling { get; } = new(new ScaledNetwork(new FlowNetwork(), Notation.Plain));

    public FlowNetwork Network => Scaling.Network;

    public NodeNames Names { get; } = new();

    public NodeAmounts Amounts { get; } = new();

    public NodePositions Positions { get; }

    public OtherColumns? OtherOfArcs => field ??= reading.KeepsOtherColumns ? new() : null;

    public OtherColumns? OtherOfNodes => field ??= reading.KeepsOtherColumns ? new() : null;

    public IEnumerable<TableNumbers> Tables => tables;

    public TableNumbers NumbersOf(Table table) => Enrol(new TableNumbers(table.Cells, table.Describe, reading));

    public TableNumbers Enrol(TableNumbers numbers)
    {
        tables.Add(numbers);
        return numbers;
    }

    public int NodeNamed(ReadOnlySpan<char> name)
    {
        int node = Names.Add(name);
        return node == Network.NodeCount ? Network.AddEmptyNodes(1) : node;
    }

    /// <summary>
    /// The node at an end of an arc. A column with a gap in it comes out of pandas as 2.0, so where only one of 2 and
    /// 2.0 is known, the other stands for it.
    /// </summary>
    public int EndNamed(ReadOnlySpan<char> name)
    {
        bool isPadded = name is [.. var whole, '.', '0'] && CellNumbers.TryWhole(whole, out _);
        hasPaddedNames |= isPadded;
        if (!hasPaddedNames || !(isPadded || CellNumbers.TryWhole(name, out _)) || Names.Find(name) >= 0)
            return NodeNamed(name);
        if (Names.Find(isPadded ? name[..^2] : $"{name}.0") is not (>= 0 and int twin))
            return NodeNamed(name);

        if (!hasMergedNames)
            reading.Warn($"{reading.File}: names such as {CellText.Quote(name)} and '{Names[twin]}' are one node");
        hasMergedNames = true;
        return twin;
    }

    /// <summary>Notes another name of a node, if it is that of the source or the sink.</summary>
    public void AddAlias(ReadOnlySpan<char> alias, int node)
    {
        static bool IsOneOf(IReadOnlyList<string> names, ReadOnlySpan<char> name) =>
            names.Count > 0 && names.Contains(name.ToString());
        bool isTerminal = alias.SequenceEqual(reading.Source) || alias.SequenceEqual(reading.Sink)
            || IsOneOf(reading.Options.Sources, alias) || IsOneOf(reading.Options.Sinks, alias);
        if (isTerminal)
            aliases[alias.ToString()] = aliases.GetValueOrDefault(alias.ToString(), node) == node ? node : -1;
    }

    /// <summary>The node with a name, or else the only one with that alias, or −1.</summary>
    public int Find(string name) => Names.Find(name) is >= 0 and int node ? node : aliases.GetValueOrDefault(name, -1);

    public void SetTwoWay(int arc, bool value) => isTwoWay[arc] = value;

    /// <summary>Keeps the arcs from one on directed, though another file is undirected.</summary>
    public void KeepOneWay(int firstArc)
    {
        for (int arc = firstArc; arc < Network.ArcCount; arc++)
            isTwoWay.TryAdd(arc, false);
    }

    /// <summary>Makes the capacity of each node that nothing enters its supply. Returns how many those are.</summary>
    public int TakeCapacitiesAsSupplies()
    {
        HashSet<int> entered = [.. Network.Heads];
        var plants = limits.Where(node => node.Value.Capacity is not null && !entered.Contains(node.Key)).ToList();
        foreach (var (node, (capacity, cost)) in plants)
        {
            Amounts.Add(node, ColumnRole.Supply, capacity.GetValueOrDefault());
            limits[node] = (null, cost);
        }

        return plants.Count;
    }

    /// <summary>Gives a node the capacity in a cell, and a cost.</summary>
    public void SetLimits(int node, CellValue limit, ExactNumber cost, TableNumbers numbers)
    {
        var capacity = numbers.Limit(limit);
        if (capacity == -1)
        {
            numbers.Remark(limit.Cell, "is read as no limit");
            capacity = null;
        }

        if (capacity < 0)
            throw numbers.Error(limit.Cell, "a node's capacity cannot be negative; for no limit, leave it empty");
        if (!TrySetLimits(node, capacity, cost))
            throw numbers.Error(limit.Cell, "another table gives this node a different capacity or cost");
    }

    /// <summary>False if the node already has another capacity or cost.</summary>
    public bool TrySetLimits(int node, ExactNumber? capacity, ExactNumber cost)
    {
        var earlier = limits.GetValueOrDefault(node);
        if ((capacity ?? earlier.Capacity) != (earlier.Capacity ?? capacity)
            || (cost != 0 && earlier.Cost != 0 && cost != earlier.Cost))
        {
            return false;
        }

        if (capacity is not null || cost != 0)
            limits[node] = (capacity ?? earlier.Capacity, cost != 0 ? cost : earlier.Cost);
        return true;
    }

    public (ExactNumber? Capacity, ExactNumber Cost)? LimitsOf(int node) =>
        limits.TryGetValue(node, out var found) ? found : null;

    /// <summary>Lets nothing leave a node.</summary>
    public void Block(int node) => limits[node] = (0, limits.GetValueOrDefault(node).Cost);

    /// <summary>Reads the cells that waited for their decimal mark. Call it once all rows have been seen.</summary>
    public void FinishNumbers(IEnumerable<TableNumbers>? others = null) =>
        tables.ForEach(table => table.Finish(tables.Concat(others ?? [])));

    /// <summary>Scales the network and gives it up, as a problem.</summary>
    /// <param name="terminals">The sources and sinks, if it is a max flow.</param>
    /// <param name="balance">The balance, unless the user or the file gave another.</param>
    public Problem Finish((int[] Sources, int[] Sinks)? terminals, Balance balance = Balance.Exact)
    {
        Amounts.MoveTo(Scaling, Names, reading.File.Name);
        foreach (var (node, (capacity, cost)) in limits)
            Scaling.SetNode(node, capacity, cost);
        Scaling.Scaled.Notation = Notation.Plain with { Names = Names };
        reading.Prepare(Scaling.Scaled, balance);
        Scaling.Finish();

        for (int arc = 0; arc < Network.ArcCount && (reading.IsUndirected || isTwoWay.Count > 0); arc++)
        {
            bool goesBothWays = reading.Options.Undirected || isTwoWay.GetValueOrDefault(arc, reading.IsUndirected);
            if (goesBothWays)
                Network.MakeTwoWay(arc);
        }

        return Terminals.Pose(Scaling.Scaled, terminals) with
        {
            Prices = Amounts.Prices(),
            Positions = Positions.IsEmpty ? null : Positions,
            IsOnGlobe = Positions.IsOnGlobe,
            OtherOfArcs = OtherOfArcs,
            OtherOfNodes = OtherOfNodes,
        };
    }
}
