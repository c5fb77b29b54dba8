namespace Penstock.Model;

/// <summary>How a best flow depends on one arc, with everything else as it is.</summary>
public sealed class ArcSensitivity
{
    internal ArcSensitivity(ExactNumber? lowestCost, ExactNumber? highestCost, ExactNumber price, bool isExact) =>
        (LowestCost, HighestCost, CapacityShadowPrice, IsExact) = (lowestCost, highestCost, price, isExact);

    /// <summary>The least cost, or profit, of the arc at which this flow is still best. Null for no limit.</summary>
    public ExactNumber? LowestCost { get; }

    /// <summary>The greatest cost, or profit, of the arc at which this flow is still best. Null for no limit.</summary>
    public ExactNumber? HighestCost { get; }

    /// <summary>The rate at which the optimum changes as the arc's capacity starts to rise.</summary>
    public ExactNumber CapacityShadowPrice { get; }

    /// <summary>
    /// False if the network was too large to finish the search. The flow is still best over the whole range, but the
    /// true range may be wider, and more capacity may gain less.
    /// </summary>
    public bool IsExact { get; }
}

/// <summary>How a best flow depends on one node, with everything else as it is.</summary>
public sealed class NodeSensitivity
{
    internal NodeSensitivity(ExactNumber? price, ExactNumber? capacityPrice, bool isExact) =>
        (ShadowPrice, CapacityShadowPrice, IsExact) = (price, capacityPrice, isExact);

    /// <summary>
    /// The rate at which the optimum changes as the node's supply starts to rise, or if it has none, its demand. Under
    /// exact balance, the best-placed supply makes up the difference. Null if no flow could meet the new amount, and
    /// for a flow from a source to a sink.
    /// </summary>
    public ExactNumber? ShadowPrice { get; }

    /// <summary>The rate at which it changes as the node's capacity starts to rise. Null if it has none.</summary>
    public ExactNumber? CapacityShadowPrice { get; }

    /// <summary>False if the network was too large to finish the search, so more capacity may gain less.</summary>
    public bool IsExact { get; }
}
