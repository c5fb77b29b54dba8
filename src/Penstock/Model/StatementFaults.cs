namespace Penstock.Model;

/// <summary>
/// What ways back and limits at nodes cannot be combined with. In each case one signed flow on an arc would not have a
/// convex cost and a single range, so the problem would not be a min-cost flow.
/// </summary>
internal static class StatementFaults
{
    public static string? OfBounds(ScaledNetwork scaled)
    {
        var (network, notation) = (scaled.Network, scaled.Notation);
        for (int node = 0; network.HasNodeLimits && node < network.NodeCount; node++)
        {
            if (network.ExactNodeCapacity(node) is { } capacity && capacity < 0)
                return $"node {notation.Label(node)} has the capacity {notation.Amount(capacity)}, which is below 0";
        }

        for (int arc = 0; (network.HasWaysBack || network.HasNodeLimits) && arc < network.ArcCount; arc++)
        {
            var lower = network.ExactLower(arc);
            if (lower != 0 && network.IsTwoWay(arc))
            {
                return $"{Edge(scaled, arc)} may be used either way, so its lower bound of {notation.Amount(lower)} "
                    + "has no direction; remove the bound, or make the edge one-way";
            }

            if (network.CostOf(arc).Back?.Capacity is { } back && back < 0)
                return $"{Edge(scaled, arc)} has the capacity {notation.Amount(back)} going back, which is below 0";
            if (lower < 0 && (IsLimited(network, network.Tail(arc)) || IsLimited(network, network.Head(arc))))
            {
                return $"{Edge(scaled, arc)} has a negative lower bound, and ends at a node with a capacity or a "
                    + "cost; give it a way back in place of the bound";
            }
        }

        return null;
    }

    /// <summary>Curves must be convex, and it must never pay to cross an edge and come straight back.</summary>
    public static string? OfCosts(ScaledNetwork scaled)
    {
        var network = scaled.Network;
        int sign = network.Sense;
        for (int arc = 0; network.HasWaysBack && arc < network.ArcCount; arc++)
        {
            var there = network.CostOf(arc).Forward;
            if (network.CostOf(arc).Back is not { } back || back.Capacity == 0 || there.Capacity == 0)
                continue;

            bool paysAlone = sign * (there.OwnCost + back.OwnCost) < 0;
            var atEnds = paysAlone ? 0 : there.NodeCost + back.NodeCost;
            if (paysAlone || sign * (there.Cost + back.Cost) < 0)
                return OfRoundTrip(scaled, arc, there.OwnCost, back.OwnCost, atEnds);
        }

        return CurveFaults.OfShapes(scaled);
    }

    private static string OfRoundTrip(ScaledNetwork scaled, int arc, Int128 there, Int128 back, Int128 atEnds)
    {
        var (network, notation) = (scaled.Network, scaled.Notation);
        string verb = network.Maximizes ? "earns" : "costs";
        string numbers = there == back && atEnds == 0
            ? $"is undirected and has {(network.Maximizes ? "a profit" : "a negative cost")}, {notation.Cost(there)}"
            : $"{verb} {notation.Cost(there)} one way and {notation.Cost(back)} the other"
                + (atEnds == 0 ? "" : $", and {notation.Cost(atEnds)} at its two nodes");
        return $"{Edge(scaled, arc)} {numbers}, so flow would gain by going back and forth on it; "
            + "make it one-way, or give each direction as an arc of its own";
    }

    private static bool IsLimited(FlowNetwork network, int node) =>
        network.ExactNodeCapacity(node) is not null || network.ExactNodeCost(node) != 0;

    private static string Edge(ScaledNetwork scaled, int arc) =>
        $"edge {scaled.Notation.Number(arc)}, between {scaled.Notation.Label(scaled.Network.Tail(arc))} "
        + $"and {scaled.Notation.Label(scaled.Network.Head(arc))},";
}
