namespace Penstock.Model;

/// <summary>The arcs by which a network states prices for unmet demand and spare supply.</summary>
/// <param name="Outside">The node that those arcs leave or enter.</param>
/// <param name="OutsideBalances">Whether its supply is whatever makes all supplies add up to 0.</param>
/// <param name="UnmetArcs">By node, the arc whose flow is its unmet demand.</param>
/// <param name="SpareArcs">By node, the arc whose flow is its spare supply. Its tail holds that supply.</param>
internal sealed record PricedAmounts(
    int Outside, bool OutsideBalances, Dictionary<int, int> UnmetArcs, Dictionary<int, int> SpareArcs)
{
    /// <summary>A node's supply as the user gave it, wherever it is held.</summary>
    public Int128 SupplyOf(FlowNetwork network, int node) =>
        SpareArcs.TryGetValue(node, out int arc) && network.Tail(arc) != node
            ? network.ExactSupply(node) + network.ExactSupply(network.Tail(arc))
            : network.ExactSupply(node);
}
