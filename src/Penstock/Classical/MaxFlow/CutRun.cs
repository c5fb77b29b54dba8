using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Classical.MaxFlow.Ibfs;
using Penstock.Classical.MaxFlow.Pseudoflow;
using Penstock.Classical.MaxFlow.PushRelabel;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MaxFlow;

/// <summary>One engine's whole solve, in turns, on a graph that no other engine touches.</summary>
internal sealed class CutRun<TFlow>(Engine name, CutTask<TFlow> task, SolveMonitor monitor)
    : PausableEngine(name, new(task.Network.NodeCount, task.Network.ArcCount), monitor)
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    private const int WorkBetweenPolls = 1 << 17;

    // Every engine forecasts at least this share of its work so far, so two that show no progress share evenly.
    private const double LeastShareLeft = 0.06;

    // For each unit of a graph's size, IBFS has forecast up to 7 on pictures that it went on to win. Passing such a
    // forecast on would have a second thread build another graph for nothing.
    private const double HarmlessForecast = 7.5;

    private FoldedNetwork<TFlow>? folded;
    private ICutEngine? engine;
    private long counted;
    private double stageStart;
    private bool isStruggling;
    private TFlow[] initial = [];
    private Found? found;

    /// <summary>It forecasts at least this much in all.</summary>
    public double UsualWork { get; init; }

    /// <summary>The graph to go on from. Without one, it builds its own.</summary>
    public FoldedNetwork<TFlow>? Given { get; init; }

    /// <summary>Forests on the given graph, which are up to date.</summary>
    public ExcessesIbfs<TFlow>? Forests { get; init; }

    protected override Outcome? Advance()
    {
        if (engine is null)
            Start();
        while (!Work.IsTurnOver)
        {
            Monitor.ThrowIfStopped();
            bool isDone = engine.Run(engine.Work + WorkBetweenPolls);
            Work.Count(1, engine.Work - counted);
            counted = engine.Work;
            if (isDone && (found is null ? ReadCut(folded!) : Restore(folded!.Graph)))
                return found;
        }

        double done = Work.Total - stageStart;
        double least = Math.Max(found is null ? UsualWork - done : 0, LeastShareLeft * done);
        double forecast = engine.Forecast();
        isStruggling |= forecast > HarmlessForecast * WorkMeter.SizeOf(folded!.Graph.NodeCount, folded.Graph.SlotCount);
        WorkLeft = Math.Max(least, isStruggling ? forecast : 0);
        return null;
    }

    [MemberNotNull(nameof(engine))]
    private void Start()
    {
        folded = Given ?? task.Fold(Monitor);
        var graph = folded.Graph;
        if (Given is null)
            Work.Count(CutStep.Folded, (long)task.Network.NodeCount + task.Network.ArcCount);
        if (task.NeedsFlow)
            initial = graph.CopyExcesses();
        Forests?.Monitor = Monitor;
        engine = Name switch
        {
            Engine.Ibfs => Forests ?? new(graph, Monitor),
            Engine.Pseudoflow => new HighestLabelPseudoflow<TFlow>(graph, Monitor),
            _ => new Preflow<TFlow>(graph, Monitor),
        };
        counted = engine.Work;
        if (Forests is null)
            engine.Start();
    }

    /// <summary>False if an engine has been started, to send excess back.</summary>
    private bool ReadCut(FoldedNetwork<TFlow> network)
    {
        var (graph, value, forests) = (network.Graph, network.CutValue(), engine as ExcessesIbfs<TFlow>);
        bool[]? side = value >= task.DoubtfulFrom ? null : forests?.SourceSideOf(task.Side) ?? SourceSideOf(graph);
        found = new Found(network, value, side, forests);
        if (side is null || !task.NeedsFlow)
            return true;
        if (!SetAsideWhatMayStay(graph, side))
            return Restore(graph);
        stageStart = Work.Total;
        if (task.ReturnsByPseudoflow && Name != Engine.Pseudoflow)
            (engine, counted) = (new HighestLabelPseudoflow<TFlow>(graph, Monitor), 0);
        engine!.Start();
        return false;
    }

    private bool[] SourceSideOf(CutGraph<TFlow> graph)
    {
        bool isSmallest = task.Side == SourceSide.Smallest;
        int reached = isSmallest
            ? Search.Label<FromExcess, TFlow>(graph, Monitor)
            : Search.Label<FromDeficit, TFlow>(graph, Monitor);
        var isInside = Arrays.Filled(graph.NodeCount, !isSmallest);
        foreach (int node in graph.Queue.AsSpan(0, reached))
            isInside[node] = isSmallest;
        return isInside;
    }

    /// <summary>
    /// For a flow, excess must go back until no node has more than it started with. That is one more max-flow problem,
    /// in which a node that has less takes the part of a deficit. False if no node has more.
    /// </summary>
    private bool SetAsideWhatMayStay(CutGraph<TFlow> graph, bool[] sourceSide)
    {
        graph.Region = sourceSide;
        var (nodes, aside) = (graph.Nodes, initial);
        bool hasSurplus = false;
        for (int node = 0; node < graph.NodeCount; node++)
        {
            var excess = nodes[node].Excess;
            var kept = aside[node] = !sourceSide[node] ? excess : Branchless.PositivePart(aside[node]);
            nodes[node].Excess = excess - kept;
            hasSurplus |= excess > kept;
        }

        return hasSurplus;
    }

    private bool Restore(CutGraph<TFlow> graph)
    {
        var (nodes, aside) = (graph.Nodes, initial);
        for (int node = 0; node < graph.NodeCount; node++)
            nodes[node].Excess += aside[node];
        return true;
    }

    /// <summary>How a run ends. The side is in the graph's order, and null if the value is doubtful.</summary>
    internal sealed record Found(FoldedNetwork<TFlow> Folded, Int128 Value, bool[]? Side, ExcessesIbfs<TFlow>? Forests)
        : Outcome;
}
