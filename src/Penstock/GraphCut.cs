using Penstock.Certificates;
using Penstock.Classical.MaxFlow;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock;

/// <summary>
/// A minimum-cut problem as image segmentation and mine planning state it: each node has a capacity from the source and
/// one to the sink, and each edge has a capacity each way. After capacities change, the next solve goes on from the
/// flow of the last.
/// </summary>
/// <remarks>
/// The source and the sink are not among the nodes. Any capacity may be <see cref="FlowNetwork.Unlimited"/>. A call
/// from a second thread, while another is under way, throws.
/// </remarks>
/// <example>
/// <code>
/// var graph = new GraphCut(nodeCount: 2);
/// graph.SetTerminals(0, fromSource: 9, toSink: 1);
/// graph.SetTerminals(1, fromSource: 2, toSink: 6);
/// graph.AddEdge(0, 1, capacity: 3, capacityBack: 3);
/// var cut = graph.Solve();
/// if (cut.Status == AnswerStatus.Optimal)
///     Console.WriteLine(cut.IsOnSourceSide(0));   // True
/// </code>
/// </example>
public sealed class GraphCut : IProblem<FlowAnswer>
{
    // Node v has the arcs 2v from the source and 2v + 1 to the sink. Each edge's two arcs follow those.
    private readonly FlowNetwork network = new();
    private Exclusive exclusive;
    private LiveCut? live;
    private long changeCount;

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

    internal FlowNetwork Network => network;

    internal int Source => NodeCount;

    internal int Sink => NodeCount + 1;

    /// <summary>
    /// Replaces a node's terminal capacities. A cut pays <paramref name="fromSource"/> if the node is on the sink's
    /// side, and <paramref name="toSink"/> if it is on the source's.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such node, or a capacity is negative.</exception>
    public void SetTerminals(int node, long fromSource, long toSink)
    {
        using var use = exclusive.Enter();
        FlowNetwork.Existing(node, NodeCount, nameof(node));
        SetPair(node, Valid(fromSource, nameof(fromSource)), Valid(toSink, nameof(toSink)));
    }

    /// <summary>Replaces the terminal capacities of all nodes, or of none if any is wrong.</summary>
    /// <exception cref="ArgumentException">A span is not as long as the nodes, or a capacity is negative.</exception>
    public void SetTerminals(ReadOnlySpan<long> fromSource, ReadOnlySpan<long> toSink)
    {
        using var use = exclusive.Enter();
        Guard.OneForEach(NodeCount, "nodes", [fromSource.Length, toSink.Length]);
        Guard.Limits(fromSource, nameof(fromSource));
        Guard.Limits(toSink, nameof(toSink));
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
        using var use = exclusive.Enter();
        int count = from.Length, first = EdgeCount;
        Guard.OneForEach(count, "edges", [to.Length, capacity.Length, capacityBack.Length]);
        Guard.Nodes(from, NodeCount, nameof(from));
        Guard.Nodes(to, NodeCount, nameof(to));
        Guard.Limits(capacity, nameof(capacity));
        Guard.Limits(capacityBack, nameof(capacityBack));
        network.MakeRoomForArcs(int.CreateSaturating(2L * count));
        for (int index = 0; index < count; index++)
        {
            network.Append(from[index], to[index], cost: 0, capacity[index], lower: 0);
            network.Append(to[index], from[index], cost: 0, capacityBack[index], lower: 0);
        }

        changeCount += count;
        if (count > 0)
            live = null;
        return first;
    }

    /// <summary>Replaces the capacities of an edge.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such edge, or a capacity is negative.</exception>
    public void SetEdge(int edge, long capacity, long capacityBack)
    {
        using var use = exclusive.Enter();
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
        using var use = exclusive.Enter();
        var monitor = SolvePath.Start(OptionRules.GraphCut, options, cancellationToken);
        return Answering(SolvePath.Run(this, monitor), monitor, Notation.ForCallers);
    }

    /// <summary>The size of the graph.</summary>
    public override string ToString() => $"{NodeCount} nodes, {EdgeCount} edges";

    FlowAnswer IProblem<FlowAnswer>.Solve(SolveMonitor monitor)
    {
        for (int leastBits = 32; ;)
        {
            live ??= LiveCut.Of(network, Source, Sink, leastBits, monitor);
            if (live.Solve(monitor.Options, monitor) is var (value, isInside))
                return new MinimumCut(value, new NodeSet(isInside[..NodeCount]));
            if (MaxFlowEngines.FindUnlimitedPath(network, Source, Sink) is { } arcs)
                return new UnlimitedPath(Array.ConvertAll(arcs[1..^1], arc => (arc / 2) - NodeCount));
            leastBits = 2 * live.Limit.Bits;
            live = null;
        }
    }

    FlowAnswer IProblem<FlowAnswer>.Stop(SolveMonitor monitor) => new Stopped(monitor.StopReason, 0, null);

    /// <summary>Lets an answer check itself, for as long as the graph stays as it is.</summary>
    internal FlowAnswer Answering(FlowAnswer answer, SolveMonitor monitor, Notation notation)
    {
        long changesAtSolve = changeCount;
        answer.Statistics = monitor.Statistics;
        answer.Checker = () => changeCount == changesAtSolve
            ? Check(answer, notation)
            : Verdict.Reject("the graph has changed since the solve");
        return answer;
    }

    internal void NoteChange() => changeCount++;

    internal void ForgetFlow() => live = null;

    internal void Set(int arc, long capacity)
    {
        if (live is null)
            network.Stored(Quantity.Capacity)[arc] = capacity;
        else
            live.Change(arc, capacity);
    }

    private static long Valid(long capacity, string name)
    {
        Guard.Limits([capacity], name);
        return capacity;
    }

    /// <summary>Puts an answer in the terms of the network, where the terminals are nodes with arcs.</summary>
    private Verdict Check(FlowAnswer answer, Notation notation) => FlowProblem.Check(
        new Question(new ScaledNetwork(network, notation), (Source, Sink)),
        answer switch
        {
            MinimumCut least => new MinimumCut(least.Value, new NodeSet([.. least.Cut, Source])),
            UnlimitedPath => new UnlimitedPath(MaxFlowEngines.FindUnlimitedPath(network, Source, Sink) ?? []),
            _ => answer,
        });

    private void SetPair(int pair, long first, long second)
    {
        NoteChange();
        Set(2 * pair, first);
        Set((2 * pair) + 1, second);
    }
}
