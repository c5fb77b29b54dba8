using Penstock.Classical.MaxFlow;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock;

/// <summary>
/// A minimum-cut problem as image segmentation and mine planning state it: each node has a capacity from the source and
/// one to the sink, and each edge has a capacity each way. After capacities change, the next solve goes on from the
/// flow of the last.
/// </summary>
/// <remarks>
/// The source and the sink are not among the nodes. Any capacity may be <see cref="FlowNetwork.Unlimited"/>. Only one
/// thread may use a graph at a time.
/// </remarks>
/// <example>
/// <code>
/// var graph = new GraphCut(nodeCount: 2);
/// graph.SetTerminals(0, fromSource: 9, toSink: 1);
/// graph.SetTerminals(1, fromSource: 2, toSink: 6);
/// graph.AddEdge(0, 1, capacity: 3, capacityBack: 3);
/// if (graph.Solve() is MinimumCut cut)
///     Console.WriteLine(cut.IsOnSourceSide(0));   // True
/// </code>
/// </example>
public sealed class GraphCut
{
    // Node v has the arcs 2v from the source and 2v + 1 to the sink. Each edge's two arcs follow those.
    private readonly FlowNetwork network = new();
    private LiveCut? live;

    /// <summary>Makes nodes numbered from 0, with no edges and with terminal capacities of 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative, or 250 million or so.</exception>
    public GraphCut(int nodeCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(nodeCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(nodeCount, FlowNetwork.MaxNodes - 2);
        NodeCount = nodeCount;
        network.AddEmptyNodes(nodeCount + 2);
        network.ReserveArcs(2 * nodeCount);
        for (int node = 0; node < nodeCount; node++)
        {
            network.Append(Source, node, cost: 0, capacity: 0, lower: 0);
            network.Append(node, Sink, cost: 0, capacity: 0, lower: 0);
        }
    }

    /// <summary>How many nodes there are.</summary>
    public int NodeCount { get; }

    /// <summary>How many edges there are.</summary>
    public int EdgeCount => (network.ArcCount / 2) - NodeCount;

    private int Source => NodeCount;

    private int Sink => NodeCount + 1;

    /// <summary>
    /// Replaces a node's terminal capacities. A cut pays <paramref name="fromSource"/> if the node is on the sink's
    /// side, and <paramref name="toSink"/> if it is on the source's.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such node, or a capacity is negative.</exception>
    public void SetTerminals(int node, long fromSource, long toSink)
    {
        FlowNetwork.Existing(node, NodeCount, nameof(node));
        SetPair(node, Valid(fromSource, nameof(fromSource)), Valid(toSink, nameof(toSink)));
    }

    /// <summary>Replaces the terminal capacities of all nodes, or of none if any is wrong.</summary>
    /// <exception cref="ArgumentException">A span is not as long as the nodes, or a capacity is negative.</exception>
    public void SetTerminals(ReadOnlySpan<long> fromSource, ReadOnlySpan<long> toSink)
    {
        if (fromSource.Length != NodeCount || toSink.Length != NodeCount)
            throw new ArgumentException($"Each span needs one entry for each of the {NodeCount} nodes.");
        Validate(fromSource, nameof(fromSource));
        Validate(toSink, nameof(toSink));
        for (int node = 0; node < NodeCount; node++)
            SetPair(node, fromSource[node], toSink[node]);
    }

    /// <summary>
    /// Adds an edge. A cut pays <paramref name="capacity"/> if only <paramref name="from"/> is on the source's side,
    /// and <paramref name="capacityBack"/> if only <paramref name="to"/> is. The next solve starts afresh.
    /// </summary>
    /// <returns>The edge's number, counted from 0.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An end is not a node, or a capacity is negative.</exception>
    /// <exception cref="InvalidOperationException">The graph is at its size limit.</exception>
    public int AddEdge(int from, int to, long capacity, long capacityBack) =>
        AddEdges([from], [to], [capacity], [capacityBack]);

    /// <summary>
    /// Adds an edge for each index of the spans, as <see cref="AddEdge"/> does, or none if any is wrong.
    /// </summary>
    /// <returns>The number of the first.</returns>
    /// <exception cref="ArgumentException">The lengths differ, or <see cref="AddEdge"/> would refuse one.</exception>
    /// <exception cref="InvalidOperationException">The graph would pass its size limit.</exception>
    public int AddEdges(
        ReadOnlySpan<int> from, ReadOnlySpan<int> to, ReadOnlySpan<long> capacity, ReadOnlySpan<long> capacityBack)
    {
        int count = from.Length, first = EdgeCount;
        if (to.Length != count || capacity.Length != count || capacityBack.Length != count)
            throw new ArgumentException($"Each span needs one entry for each of the {count} edges.");
        for (int index = 0; index < count; index++)
        {
            FlowNetwork.Existing(from[index], NodeCount, nameof(from));
            FlowNetwork.Existing(to[index], NodeCount, nameof(to));
        }

        Validate(capacity, nameof(capacity));
        Validate(capacityBack, nameof(capacityBack));
        network.MakeRoomForArcs(int.CreateSaturating(2L * count));
        for (int index = 0; index < count; index++)
        {
            network.Append(from[index], to[index], cost: 0, capacity[index], lower: 0);
            network.Append(to[index], from[index], cost: 0, capacityBack[index], lower: 0);
        }

        if (count > 0)
            live = null;
        return first;
    }

    /// <summary>Replaces the capacities of an edge.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such edge, or a capacity is negative.</exception>
    public void SetEdge(int edge, long capacity, long capacityBack)
    {
        FlowNetwork.Existing(edge, EdgeCount, nameof(edge));
        SetPair(NodeCount + edge, Valid(capacity, nameof(capacity)), Valid(capacityBack, nameof(capacityBack)));
    }

    /// <summary>Finds a minimum cut. A solve that was stopped is taken up by the next one.</summary>
    /// <param name="options">The engine, the source side, the time limit and the progress report.</param>
    /// <param name="cancellationToken">If it is triggered, the answer is <see cref="Stopped"/>.</param>
    /// <returns>
    /// <see cref="MinimumCut"/> or <see cref="Stopped"/>. If every cut is unlimited, an <see cref="UnlimitedPath"/>
    /// with the edges from a node that is tied to the source to one that is tied to the sink: none, if it is one node.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// The options have a threshold, a warm start or an engine for min-cost flow.
    /// </exception>
    public FlowAnswer Solve(SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new SolveOptions();
        if (options.Threshold is not null || options.Start is not null)
            throw new ArgumentException("A threshold or a warm start applies only to min-cost flow.", nameof(options));
        if (options.Engine != Engine.Auto && !options.Engine.IsForMaxFlow())
            throw new ArgumentException("A graph cut needs an engine for max flow.", nameof(options));

        var monitor = new SolveMonitor(
            options, options.Engine == Engine.Auto ? Engine.Ibfs : options.Engine, cancellationToken);
        try
        {
            return monitor.Finish(FindCut(options, monitor));
        }
        catch (SolveStoppedException)
        {
            return monitor.Finish(new Stopped(monitor.StopReason, 0, null));
        }
    }

    /// <summary>The size of the graph.</summary>
    public override string ToString() => $"{NodeCount} nodes, {EdgeCount} edges";

    private static long Valid(long capacity, string name) => capacity is >= 0 or FlowNetwork.Unlimited
        ? capacity
        : throw new ArgumentOutOfRangeException(
            name, capacity, "A capacity cannot be negative. For no limit, pass FlowNetwork.Unlimited.");

    private static void Validate(ReadOnlySpan<long> capacities, string name)
    {
        foreach (long capacity in capacities)
            Valid(capacity, name);
    }

    private FlowAnswer FindCut(SolveOptions options, SolveMonitor monitor)
    {
        for (int leastBits = 32; ;)
        {
            live ??= LiveCut.Of(network, Source, Sink, leastBits, monitor);
            if (live.Solve(options, monitor) is var (value, isInside))
                return new MinimumCut(value, new NodeSet(isInside[..NodeCount]));
            if (MaxFlowEngines.FindUnlimitedPath(network, Source, Sink) is { } arcs)
                return new UnlimitedPath(Array.ConvertAll(arcs[1..^1], arc => (arc / 2) - NodeCount));
            leastBits = 2 * live.Limit.Bits;
            live = null;
        }
    }

    private void SetPair(int pair, long first, long second)
    {
        Set(2 * pair, first);
        Set((2 * pair) + 1, second);
    }

    private void Set(int arc, long capacity)
    {
        if (live is null)
            network.Stored(Quantity.Capacity)[arc] = capacity;
        else
            live.Change(arc, capacity);
    }
}
