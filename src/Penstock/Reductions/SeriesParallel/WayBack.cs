using System.Numerics;
using Penstock.Collections;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>
/// A record of the joins, and the means to undo them, latest first. Flows need no potentials for that, and potentials
/// no flows. Each kind of answer can be mapped back once.
/// </summary>
internal sealed class WayBack<T>(NormalForm problem)
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly ArcStep[] arcSteps = GC.AllocateUninitializedArray<ArcStep>(problem.ArcCount);
    private readonly NodeStep[] nodeSteps = GC.AllocateUninitializedArray<NodeStep>(problem.NodeCount);
    private int arcStepCount;
    private int nodeStepCount;

    // A chain seldom needs more room than this, and pages that are never written take no memory.
    public Shares<T> FlowShares { get; } = new(problem.ArcCount);

    public Shares<T> TensionShares { get; } = new(problem.ArcCount + (2 * problem.NodeCount));

    /// <summary>The absorbed edge carries a share of the kept one's flow, the other way if it is opposed.</summary>
    public void AddParallel(int kept, int absorbed, bool isOpposed, Share<T> share) =>
        arcSteps[arcStepCount++] = new ArcStep(share, kept, absorbed, isOpposed, IsInSeries: false);

    /// <summary>The absorbed edge carries the kept one's flow and a surplus, the other way if it is opposed.</summary>
    public void AddSeries(int kept, int absorbed, bool isOpposed, T surplus) =>
        arcSteps[arcStepCount++] = new ArcStep(Fixed(surplus), kept, absorbed, isOpposed, IsInSeries: true);

    /// <summary>A node lies inside an edge, a share of the edge's tension away from its head or its tail.</summary>
    public void AddInnerNode(int node, int tail, int head, bool isFromHead, Share<T> share) =>
        nodeSteps[nodeStepCount++] = new NodeStep(share, node, tail, head, isFromHead);

    /// <summary>A node hangs from another, and its potential is higher by a fixed amount.</summary>
    public void AddLeaf(int node, int parent, T rise) => AddInnerNode(node, parent, parent, false, Fixed(rise));

    /// <summary>Turns the flows of the edges that were never absorbed into those of all arcs.</summary>
    public void SpreadFlows(IntegerVector flows)
    {
        for (int index = arcStepCount - 1; index >= 0; index--)
        {
            ref readonly var step = ref arcSteps[index];
            Int128 total = flows[step.Kept], part = FlowShares.Pop(step.Share, total);
            if (step.IsInSeries)
                part += total;
            else
                flows[step.Kept] = total - part;
            flows[step.Absorbed] = step.IsOpposed ? -part : part;
        }
    }

    /// <summary>Fills in the potentials of the nodes that were removed.</summary>
    public void SpreadPotentials(IntegerVector potentials)
    {
        for (int index = nodeStepCount - 1; index >= 0; index--)
        {
            ref readonly var step = ref nodeSteps[index];
            Int128 tail = potentials[step.Tail], head = potentials[step.Head];
            var part = TensionShares.Pop(step.Share, head - tail);
            potentials[step.Node] = step.IsFromHead ? head - part : tail + part;
        }
    }

    /// <summary>Places the removed nodes, so that a cut crosses each edge at the part that limits its flow.</summary>
    public void SpreadCut(bool[] inside)
    {
        for (int index = nodeStepCount - 1; index >= 0; index--)
        {
            ref readonly var step = ref nodeSteps[index];
            bool crossesShare = inside[step.Tail] ? step.Share.TakesAllAbove : step.Share.TakesAllBelow;
            inside[step.Node] = inside[step.IsFromHead == crossesShare ? step.Tail : step.Head];
        }
    }

    private static Share<T> Fixed(T value) => new(value, RangeCount: 0, TakesAllBelow: false, TakesAllAbove: false);

    private readonly record struct ArcStep(Share<T> Share, int Kept, int Absorbed, bool IsOpposed, bool IsInSeries);

    private readonly record struct NodeStep(Share<T> Share, int Node, int Tail, int Head, bool IsFromHead);
}
