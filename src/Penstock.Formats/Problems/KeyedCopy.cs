using Penstock.Model;

namespace Penstock.Formats.Problems;

/// <summary>The way back from a scaled and numbered network to the names and units of its file.</summary>
internal static class KeyedCopy
{
    public static Network<string> Of(ScaledNetwork given)
    {
        var (scaled, notation) = (given.Network, given.Notation);
        ExactNumber Cost(Int128 cost) => notation.Cost(cost).Trimmed();
        ExactNumber Amount(Int128 amount) => notation.Amount(amount).Trimmed();
        ExactNumber? Limit(Int128? capacity) => capacity is { } limit ? Amount(limit) : null;

        var network = new Network<string>(StringComparer.Ordinal)
        {
            Balance = scaled.Balance,
            Maximize = scaled.Maximizes,
            Tolerance = given.Tolerance,
        };
        string[] names = [.. Enumerable.Range(0, scaled.NodeCount).Select(notation.Name)];
        for (int node = 0; node < names.Length; node++)
        {
            network.SetNode(
                names[node],
                Amount(scaled.ExactSupply(node)),
                Limit(scaled.ExactNodeCapacity(node)),
                Cost(scaled.ExactNodeCost(node)));
        }

        // The copy mends its own balance, when it is solved.
        foreach (var (node, change) in given.AppliedMend?.Changes ?? [])
            network[names[node]].Supply -= change;

        for (int arc = 0; arc < scaled.ArcCount; arc++)
        {
            var cost = scaled.CostOf(arc);
            var way = cost.Forward;
            var copy = network.AddArc(
                names[way.From], names[way.To], Cost(way.OwnCost), Limit(way.Capacity), Amount(way.Lower));
            copy.Curve = cost.Curve;
            if (cost.IsUndirected)
                copy.IsUndirected = true;
            else if (cost.Back is { } back)
                copy.WayBack = (Cost(back.OwnCost), Limit(back.Capacity));
        }

        return network;
    }
}
