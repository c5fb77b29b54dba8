using System.Numerics;
using System.Runtime.InteropServices;
using Penstock.Model;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>A network as a caller gives it. An error names the argument and the entry that is wrong.</summary>
internal readonly ref struct NetworkArguments
{
    private readonly ReadOnlySpan<int> tails, heads;
    private readonly ReadOnlySpan<bool> undirected;
    private readonly Column costs, capacities, lowers, supplies, nodeCapacities, nodeCosts;

    public NetworkArguments(Arguments arguments)
    {
        supplies = arguments["supplies"];
        int? nodeCount = arguments.Index("node_count") ?? (supplies.IsGiven ? supplies.Count : null);
        tails = arguments.Required("tails").Indices(nodeCount ?? FlowNetwork.MaxNodes);
        heads = arguments.Required("heads").OfLength(tails.Length).Indices(nodeCount ?? FlowNetwork.MaxNodes);
        NodeCount = nodeCount ?? (Math.Max(Highest(tails), Highest(heads)) + 1);
        if (NodeCount > FlowNetwork.MaxNodes)
            throw new ArgumentException($"A network can have at most {FlowNetwork.MaxNodes} nodes.");

        supplies = supplies.OfLength(NodeCount);
        costs = arguments["costs"].OfLength(tails.Length);
        capacities = arguments["capacities"].OfLength(tails.Length);
        lowers = arguments["lowers"].OfLength(tails.Length);
        undirected = arguments["undirected"].OfLength(tails.Length).Flags;
        nodeCapacities = arguments["node_capacities"].OfLength(NodeCount);
        nodeCosts = arguments["node_costs"].OfLength(NodeCount);
        RefuseWrongEntries();
    }

    public int NodeCount { get; }

    public int ArcCount => tails.Length;

    public bool HasCosts => costs.IsGiven || nodeCosts.IsGiven;

    public Reals Reals => new(
        Costs: costs.IsReal || nodeCosts.IsReal,
        Amounts: capacities.IsReal || lowers.IsReal || supplies.IsReal || nodeCapacities.IsReal);

    private bool HasNodeLimits => nodeCapacities.IsGiven || nodeCosts.IsGiven;

    /// <summary>Tells a changed network from the one that a proof was made for.</summary>
    public uint Checksum()
    {
        uint sum = 0;
        foreach (var column in (ReadOnlySpan<Column>)[costs, capacities, lowers, supplies, nodeCapacities, nodeCosts])
        {
            sum = BitOperations.Crc32C(sum, (uint)column.Count);
            foreach (long bits in column.IsReal ? MemoryMarshal.Cast<double, long>(column.Reals) : column.Wholes)
                sum = BitOperations.Crc32C(sum, (ulong)bits);
        }

        return sum;
    }

    public FlowNetwork ToWholes() =>
        Build(costs.Wholes, capacities.Wholes, lowers.Wholes, supplies.Wholes, nodeCapacities.Wholes, nodeCosts.Wholes);

    /// <summary>The nodes and the arcs, with none of their numbers.</summary>
    public FlowNetwork ToBare() => Build([], [], [], [], [], []);

    public DecimalNetwork ToDecimals()
    {
        var network = new DecimalNetwork();
        if (supplies.IsReal)
            network.AddNodes(supplies.ToDoubles());
        while (network.NodeCount < NodeCount)
            network.AddNode(supplies[network.NodeCount]);

        bool suitsDoubles = Reals.Totals && costs.FitsDoubles && capacities.FitsDoubles && lowers.FitsDoubles;
        if (undirected.IsEmpty && !suitsDoubles)
        {
            for (int arc = 0; arc < tails.Length; arc++)
                network.AddArc(tails[arc], heads[arc], costs[arc], capacities.LimitAt(arc), lowers[arc]);
        }
        else
        {
            ReadOnlySpan<double> prices = costs.ToDoubles(), most = capacities.ToDoubles(), least = lowers.ToDoubles();
            foreach (var (run, isUndirected) in Runs())
            {
                if (isUndirected)
                    network.AddEdges(tails[run], heads[run], Part(prices, run), Part(most, run));
                else
                    network.AddArcs(tails[run], heads[run], Part(prices, run), Part(most, run), Part(least, run));
            }
        }

        if (HasNodeLimits)
            network.SetNodeLimits(AllNodes(), nodeCapacities.ToDoubles(), nodeCosts.ToDoubles());
        return network;
    }

    private int[] AllNodes() => [.. Enumerable.Range(0, NodeCount)];

    private FlowNetwork Build(
        ReadOnlySpan<long> prices,
        ReadOnlySpan<long> most,
        ReadOnlySpan<long> least,
        ReadOnlySpan<long> amounts,
        ReadOnlySpan<long> mostAtNodes,
        ReadOnlySpan<long> pricesAtNodes)
    {
        var network = new FlowNetwork();
        prices = prices.IsEmpty ? new long[tails.Length] : prices;
        network.AddNodes(amounts);
        network.AddEmptyNodes(NodeCount - amounts.Length);
        foreach (var (run, isUndirected) in Runs())
        {
            if (isUndirected)
                network.AddEdges(tails[run], heads[run], Part(prices, run), Part(most, run));
            else
                network.AddArcs(tails[run], heads[run], Part(prices, run), Part(most, run), Part(least, run));
        }

        if (HasNodeLimits)
            network.SetNodeLimits(AllNodes(), mostAtNodes, pricesAtNodes);
        return network;
    }

    /// <summary>The stretches of arcs that are all directed or all undirected.</summary>
    private List<(Range Arcs, bool IsUndirected)> Runs()
    {
        List<(Range, bool)> runs = [];
        for (int start = 0, end; start < tails.Length; start = end)
        {
            bool isUndirected = !undirected.IsEmpty && undirected[start];
            end = undirected.IsEmpty ? tails.Length : start + 1;
            while (end < tails.Length && undirected[end] == isUndirected)
                end++;
            runs.Add((start..end, isUndirected));
        }

        return runs;
    }

    /// <summary>The library would name a wrong entry by its place in its run.</summary>
    private void RefuseWrongEntries()
    {
        foreach (var column in (ReadOnlySpan<Column>)[costs, lowers, supplies, nodeCosts])
            column.RequireNumbers();
        nodeCapacities.RequireLimits(lowers: default);
        capacities.RequireLimits(lowers);
        for (int arc = 0; lowers.IsGiven && arc < undirected.Length; arc++)
        {
            if (undirected[arc] && lowers[arc] != 0)
                throw lowers.Fault(arc, "an undirected edge can have no lower bound");
        }
    }

    private static ReadOnlySpan<T> Part<T>(ReadOnlySpan<T> items, Range run) => items.IsEmpty ? items : items[run];

    private static int Highest(ReadOnlySpan<int> nodes)
    {
        int highest = -1;
        foreach (int node in nodes)
            highest = Math.Max(highest, node);
        return highest;
    }
}
