using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Adds each node's cost to the arcs that leave it, and splits each node that has a capacity. The node keeps its supply
/// and the arcs that enter it. Those that leave start from a new exit, which an arc of that capacity leads to.
/// </summary>
/// <remarks>
/// The way back drops the exits from cuts and potentials. The checker finds the best side and potential for each.
/// </remarks>
internal sealed class NodeLimits : Reduction
{
    // The given node of each exit, and of the arc that leads to it.
    private readonly int[] limited;

    public NodeLimits(FlowNetwork given)
        : this(given, [.. Enumerable.Range(0, given.NodeCount).Where(node => given.ExactNodeCapacity(node).HasValue)])
    {
    }

    private NodeLimits(FlowNetwork given, int[] limited)
        : base(given, spareArcs: limited.Length)
    {
        this.limited = limited;
        Reduced.ClearNodeLimits();
        int[] exits = [.. Enumerable.Range(0, given.NodeCount)];
        foreach (int node in limited)
        {
            exits[node] = Reduced.AddNode();
            Reduced.AddExact(node, exits[node], cost: 0, given.ExactNodeCapacity(node), lower: 0);
        }

        for (int arc = 0; arc < given.ArcCount; arc++)
        {
            var way = given.CostOf(arc).Forward;
            Reduced.SetEnds(arc, exits[way.From], way.To);
            Reduced.SetExactAt(Quantity.Cost, arc, way.Cost);
        }
    }

    /// <summary>An exit starts at the least potential at which no arc with room to spare is worth leaving by.</summary>
    protected override WarmStart Restate(IntegerVector flows, IntegerVector potentials)
    {
        var allFlows = IntegerVector.From(flows, Reduced.ArcCount);
        var allPotentials = IntegerVector.From(potentials, Reduced.NodeCount);
        for (int exit = 0; exit < limited.Length; exit++)
            allPotentials[Given.NodeCount + exit] = potentials[limited[exit]];
        for (int arc = 0; arc < Given.ArcCount; arc++)
        {
            int tail = Reduced.Tail(arc), exit = tail - Given.NodeCount;
            if (exit < 0)
                continue;
            allFlows[Given.ArcCount + exit] += flows[arc];
            var breakEven = potentials[Given.Head(arc)] - Reduced.ExactCost(arc);
            bool isFull = flows[arc] >= Given.ExactCapacity(arc);
            if (!isFull)
                allPotentials[tail] = Int128.Max(allPotentials[tail], breakEven);
        }

        return new WarmStart(allFlows, allPotentials);
    }

    /// <summary>The cut loses its exits, so each counts on the side where it lets less out.</summary>
    protected override BigInteger OwnShortfall(Infeasible none)
    {
        var cut = new NodeSet(none.Cut.ToArray());

        // What an exit's arcs add to the flow out of the cut, on either side of it. Null is unlimited.
        var ifInside = Arrays.Filled<Int128?>(limited.Length, 0);
        var ifOutside = Array.ConvertAll(limited, node => cut.Contains(node) ? Given.ExactNodeCapacity(node) : 0);
        for (int arc = 0; arc < Given.ArcCount; arc++)
        {
            int exit = Reduced.Tail(arc) - Given.NodeCount;
            if (exit >= 0 && cut.Contains(Given.Head(arc)))
                ifOutside[exit] -= Given.ExactLower(arc);
            else if (exit >= 0)
                ifInside[exit] += Given.ExactCapacity(arc);
        }

        var shortfall = none.Shortfall;
        for (int exit = 0; exit < limited.Length; exit++)
        {
            var counted = cut.Contains(Given.NodeCount + exit) ? ifInside[exit] : ifOutside[exit];
            var least = ifInside[exit] < ifOutside[exit] ? ifInside[exit] : ifOutside[exit];
            shortfall += (counted - least).GetValueOrDefault();
        }

        return shortfall;
    }
}
