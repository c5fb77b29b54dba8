using System.Numerics;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Classical.MaxFlow.Ibfs;
using Penstock.Classical.MaxFlow.Pseudoflow;
using Penstock.Classical.MaxFlow.PushRelabel;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow;

/// <summary>
/// Runs the engine that was asked for on a graph, or chooses one. An automatic choice that takes too much work hands
/// its pseudoflow to the other engine, with twice the budget.
/// </summary>
internal sealed class CutSolver<TFlow>(CutGraph<TFlow> graph, Engine asked, SolveMonitor monitor)
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    // Budgets, in readings of the whole graph. A picture with a term at every pixel takes up to 25, and one with only
    // strokes for seeds about 6.
    private const int UsualBudget = 40;
    private const int BudgetForSeeds = 12;

    // An engine keeps its arrays for its next turn, since memory that is dropped is not reused at once.
    private ExcessesIbfs<TFlow>? ibfs;
    private HighestLabelPseudoflow<TFlow>? pseudoflow;
    private Preflow<TFlow>? preflow;
    private Engine running;

    /// <summary>The engine that finished, if it has forests to go on from.</summary>
    public ExcessesIbfs<TFlow>? Forests => running == Engine.Ibfs ? ibfs : null;

    /// <summary>Moves all the excess that can reach a deficit.</summary>
    public void Run()
    {
        var (first, readings) = asked == Engine.Auto ? Choose() : (asked, UsualBudget);
        Run(first, readings);
    }

    /// <summary>
    /// Does what <see cref="Run()"/> does, after an earlier run. The few excesses that were left say nothing of the
    /// kind of network, and only IBFS leaves forests for the next run.
    /// </summary>
    public void RunAgain() => Run(asked == Engine.Auto ? Engine.Ibfs : asked);

    /// <summary>Does what <see cref="Run()"/> does, from forests that are up to date.</summary>
    public void Resume(ExcessesIbfs<TFlow> forests)
    {
        ibfs = forests;
        running = monitor.Statistics.Engine = Engine.Ibfs;
        if (!forests.Resume(Budget(UsualBudget)))
            Run(Engine.Pseudoflow);
    }

    /// <summary>After <see cref="Run()"/>, whether each node is on that side.</summary>
    public bool[] SourceSideOf(SourceSide side)
    {
        if (Forests is { } forests)
            return forests.SourceSideOf(side);

        bool isSmallest = side == SourceSide.Smallest;
        int reached = isSmallest
            ? Search.Label<FromExcess, TFlow>(graph, monitor)
            : Search.Label<FromDeficit, TFlow>(graph, monitor);
        var isInside = Arrays.Filled(graph.NodeCount, !isSmallest);
        foreach (int node in graph.Queue.AsSpan(0, reached))
            isInside[node] = isSmallest;
        return isInside;
    }

    /// <summary>
    /// After <see cref="Run()"/>, sends excess back until no node has more than it started with. That is one more
    /// max-flow problem, in which a node that has less takes the part of a deficit.
    /// </summary>
    /// <param name="initial">Each node's excess at the start. It is overwritten.</param>
    /// <param name="sourceSide">A side that <see cref="SourceSideOf"/> gave.</param>
    public void ReturnExcess(TFlow[] initial, bool[] sourceSide)
    {
        graph.Region = sourceSide;
        var nodes = graph.Nodes;
        bool hasSurplus = false;
        for (int node = 0; node < graph.NodeCount; node++)
        {
            var excess = nodes[node].Excess;
            var kept = initial[node] = !sourceSide[node] ? excess : Branchless.PositivePart(initial[node]);
            nodes[node].Excess = excess - kept;
            hasSurplus |= excess > kept;
        }

        if (hasSurplus)
        {
            // Pseudoflow gathers many small excesses on their way, so it is the quickest at this.
            var finder = running;
            Run(asked == Engine.Auto ? Engine.Pseudoflow : asked);
            monitor.Statistics.Engine = finder;
        }

        for (int node = 0; node < graph.NodeCount; node++)
            nodes[node].Excess += initial[node];
    }

    private void Run(Engine first, int readings = UsualBudget)
    {
        var next = first;
        for (long budget = Budget(readings); !Use(next).Run(budget); budget *= 2)
            next = next == Engine.Ibfs ? Engine.Pseudoflow : Engine.Ibfs;
    }

    private long Budget(int readings) =>
        asked == Engine.Auto ? readings * ((long)graph.SlotCount + graph.NodeCount) : long.MaxValue;

    private (Engine First, int Readings) Choose()
    {
        int atTerminals = 0;
        foreach (ref readonly var node in graph.Nodes.AsSpan())
            atTerminals += node.Excess != TFlow.Zero ? 1 : 0;
        return ((double)atTerminals / graph.NodeCount) switch
        {
            < 0.01 when HasOneWayEdges() => (Engine.Pseudoflow, UsualBudget),
            < 0.25 => (Engine.Ibfs, BudgetForSeeds),
            _ => (Engine.Ibfs, UsualBudget),
        };
    }

    /// <summary>Whether a tenth of the edges have room only one way. A picture has no such edges.</summary>
    private bool HasOneWayEdges()
    {
        const int Samples = 256;
        var random = new SeededRandom(1);
        int oneWay = 0;
        for (int sample = 0; sample < Samples && graph.SlotCount > 0; sample++)
        {
            var slot = graph.Slots[random.Below(graph.SlotCount)];
            if (Direction<FromExcess, TFlow>.LeadsOut(slot) != Direction<FromExcess, TFlow>.LeadsIn(slot))
                oneWay++;
        }

        return oneWay > Samples / 10;
    }

    private ICutEngine Use(Engine chosen)
    {
        running = monitor.Statistics.Engine = chosen;
        return chosen switch
        {
            Engine.Ibfs => ibfs ??= new(graph, monitor),
            Engine.Pseudoflow => pseudoflow ??= new(graph, monitor),
            _ => preflow ??= new(graph, monitor),
        };
    }
}
