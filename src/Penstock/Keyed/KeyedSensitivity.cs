using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Keyed;

/// <summary>Puts the what-if questions about a keyed live network to the numbered one, which is optimal.</summary>
internal readonly struct KeyedSensitivity<TNode>(Mirror<TNode> mirror, LiveNetwork live)
    where TNode : notnull
{
    /// <summary>Of a numbered arc, or 0 for none.</summary>
    public ExactNumber CapacityValue(int arc) =>
        arc == Numbering.None ? 0 : live.Problem.Notation.Cost(live.GetCapacityValue(arc));

    /// <summary>
    /// An undirected edge's cost counts both ways. If it has flow, only that direction matters: the other could take
    /// over only at a cost at which going there and back pays.
    /// </summary>
    public (ExactNumber? Least, ExactNumber? Most) CostRange(MirroredArc<TNode> arc)
    {
        CancelRoundTrip(arc);
        bool isUndirected = arc.Handle.IsUndirected;
        var (least, most) = live.GetDecimalCostRange(isUndirected && arc.Flow < 0 ? arc.Back : arc.Forward);
        var leastBack = isUndirected && arc.Flow == 0 ? live.GetDecimalCostRange(arc.Back).Least : null;
        least = new[] { least, leastBack, arc.LeastCost }.Max();
        return mirror.Maximize ? (-most, -least) : (least, most);
    }

    /// <summary>An edge that is free may carry flow both ways, which would not be optimal at any other cost.</summary>
    private void CancelRoundTrip(MirroredArc<TNode> arc)
    {
        var amount = arc.Back == Numbering.None ? 0 : Int128.Min(mirror.FlowOn(arc.Forward), mirror.FlowOn(arc.Back));
        foreach (int step in (int[])[arc.Forward, arc.Head.Passage, arc.Back, arc.Tail.Passage])
        {
            if (amount > 0 && step != Numbering.None)
                live.Problem.Solver.LowerFlow(step, amount);
        }
    }
}
