using Penstock.Collections;

namespace Penstock.Model;

/// <summary>A set of nodes that no flow can enter or leave, whose supplies must therefore balance.</summary>
/// <param name="Nodes">Those with a supply or a demand, in order.</param>
/// <param name="Supply">The sum of their supplies.</param>
/// <param name="Demand">The sum of their demands, as a positive number.</param>
internal sealed record ConnectedPart(int[] Nodes, Int128 Supply, Int128 Demand)
{
    public Int128 Imbalance => Supply - Demand;

    /// <summary>What a tolerance is a share of.</summary>
    public Int128 Total => Int128.Max(Supply, Demand);

    public static List<ConnectedPart> Unbalanced(ScaledNetwork scaled)
    {
        var network = scaled.Network;
        var sets = new DisjointSets(network.NodeCount);
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            foreach (var way in network.CostOf(arc))
            {
                if (way.Capacity != 0 || way.Lower != 0)
                    sets.Join(way.From, way.To);
            }
        }

        // A supply that was rounded to 0 still explains some of its part's imbalance.
        var rounded = scaled.RoundingErrors.Select(error => error.Node).ToHashSet();
        return
        [
            .. Enumerable.Range(0, network.NodeCount)
                .Where(node => network.Supply(node) != 0 || rounded.Contains(node))
                .GroupBy(sets.LeaderOf)
                .Select(nodes => Of(network, [.. nodes]))
                .Where(part => part.Imbalance != 0),
        ];
    }

    public static ConnectedPart Of(FlowNetwork network, int[] nodes)
    {
        Int128 supply = 0, demand = 0;
        foreach (int node in nodes)
        {
            supply += Int128.Max(network.ExactSupply(node), 0);
            demand -= Int128.Min(network.ExactSupply(node), 0);
        }

        return new ConnectedPart(nodes, supply, demand);
    }
}
