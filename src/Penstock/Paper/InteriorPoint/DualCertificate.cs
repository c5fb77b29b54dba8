using System.Numerics;
using Penstock.Collections;

namespace Penstock.Paper.InteriorPoint;

/// <summary>
/// The best integer potentials found so far, and what they prove. Any potentials give a valid bound, so nothing here
/// depends on how well the cycle solver did: a poor flow only gives a wide gap.
/// </summary>
internal sealed class DualCertificate<T>(Extension graph, FixedPoint<T> grid, Int128[] start)
    where T : struct, IBinaryInteger<T>
{
    private Int128[] potentials = start;

    public ReadOnlySpan<Int128> Potentials => potentials;

    /// <summary>The exact dual bound of the extension.</summary>
    public BigInteger Bound()
    {
        var known = Potentials;
        var bound = default(ExactSum);
        foreach (ref readonly var edge in graph.Edges)
        {
            var reducedCost = edge.ReducedCost(known);
            if (Int128.IsNegative(reducedCost))
                bound.AddProduct(reducedCost, edge.Capacity);
        }

        for (int vertex = 0; vertex < known.Length; vertex++)
            bound.AddProduct(known[vertex], -graph.Supplies[vertex]);
        return bound.Value;
    }

    /// <summary>The flow's cost minus the bound.</summary>
    public double Gap(ReadOnlySpan<T> flows) => Gap(flows, Potentials);

    /// <summary>
    /// Rounds fractional potentials, gives them a sweep of <see cref="DualAscent"/> if asked, and keeps them if they
    /// are better. Returns the gap.
    /// </summary>
    public double Improve(ReadOnlySpan<T> flows, Int128[] fine, bool ascends, Action heartbeat)
    {
        var found = PotentialRounding.Round(graph, fine);
        if (ascends)
            DualAscent.Sweep(graph, found, heartbeat);
        heartbeat();
        double before = Gap(flows), after = Gap(flows, found);
        if (after < before)
            potentials = found;
        return Math.Min(before, after);
    }

    /// <summary>No term is negative, so doubles get the sum right however large the cost and the bound are.</summary>
    private double Gap(ReadOnlySpan<T> flows, ReadOnlySpan<Int128> trial)
    {
        var edges = graph.Edges;
        double gap = 0;
        for (int edge = 0; edge < edges.Length; edge++)
        {
            double reducedCost = Doubles.From(edges[edge].ReducedCost(trial));
            gap += Math.Abs(reducedCost) * (reducedCost >= 0 ? grid.ToDouble(flows[edge]) : RoomAbove(edge, flows));
        }

        return gap;
    }

    private double RoomAbove(int edge, ReadOnlySpan<T> flows) =>
        grid.ToDouble(grid.FromWhole(graph.Edges[edge].Capacity) - flows[edge]);
}
