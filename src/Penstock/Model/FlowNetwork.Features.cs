using Penstock.Collections;

namespace Penstock.Model;

// What a network may state beyond the plain problem: ways back, limits at nodes, and profits. No engine reads these.
// A reduction turns each into plain arcs first. The arrays cover only as many arcs or nodes as they need to.
public sealed partial class FlowNetwork
{
    private bool[] isTwoWay = [];
    private long[] backCosts = [];
    private long[] backCapacities = [];
    private long[] nodeCosts = [];
    private long[] nodeCapacities = [];

    /// <summary>Whether some arc may also be used from its head to its tail, which shows as a negative flow.</summary>
    internal bool HasWaysBack => isTwoWay.Length > 0;

    /// <summary>Whether some node has a capacity or a cost. Both apply to the flow that leaves it.</summary>
    internal bool HasNodeLimits => nodeCosts.Length > 0;

    /// <summary>Whether all costs, of arcs and of nodes, are profits, and the greatest total is wanted.</summary>
    internal bool Maximizes { get; set; }

    /// <summary>What turns a cost into one to minimise: 1, or −1 for profits.</summary>
    internal int Sense => Maximizes ? -1 : 1;

    /// <summary>Whether some arc, way back or node has a cost other than 0.</summary>
    internal bool HasCosts => Quantities.All.Any(kind => kind.IsCost() && Stored(kind).ContainsAnyExcept(0));

    /// <summary>Whether an engine can take the arcs as they are.</summary>
    internal bool IsPlain => Feature is null;

    /// <summary>What it has beyond the plain problem, in words. Null if it has nothing.</summary>
    internal string? Feature => HasWaysBack ? "undirected edges or ways back"
        : HasNodeLimits ? "capacities or costs at nodes"
        : Maximizes ? "profits"
        : null;

    /// <summary>For whatever works on the arcs as they are, and would otherwise ignore the rest.</summary>
    internal void RefuseFeatures(string user, string parameter)
    {
        if (Feature is { } feature)
            throw new ArgumentException($"{user} cannot take {feature}. Use MinCostFlow.Solve.", parameter);
    }

    /// <summary>Null if the arc is one-way. A capacity of null is unlimited.</summary>
    internal (Int128 Cost, Int128? Capacity)? WayBack(int arc) => IsTwoWay(arc)
        ? (ExactAt(Quantity.BackCost, arc).GetValueOrDefault(), ExactAt(Quantity.BackCapacity, arc))
        : null;

    internal bool IsTwoWay(int arc) => arc < isTwoWay.Length && isTwoWay[arc];

    /// <summary>Null if the node is unlimited.</summary>
    internal Int128? ExactNodeCapacity(int node) =>
        node < nodeCapacities.Length ? ExactAt(Quantity.NodeCapacity, node) : null;

    internal Int128 ExactNodeCost(int node) =>
        node < nodeCosts.Length ? Exact(Quantity.NodeCost, node, nodeCosts[node]) : 0;

    /// <summary>Gives an arc a way back at its own cost and capacity. One that it already has stays.</summary>
    internal void MakeTwoWay(int arc)
    {
        if (!IsTwoWay(arc))
            SetWayBack(arc, ExactCost(arc), ExactCapacity(arc));
    }

    internal void SetWayBack(int arc, Int128 cost, Int128? capacity)
    {
        Arrays.Cover(ref backCosts, Existing(arc, ArcCount, nameof(arc)));
        Arrays.Cover(ref backCapacities, arc);
        Arrays.Cover(ref isTwoWay, arc);
        isTwoWay[arc] = true;
        SetExactAt(Quantity.BackCost, arc, cost);
        SetExactAt(Quantity.BackCapacity, arc, capacity);
    }

    internal void SetNodeLimits(int node, Int128? capacity, Int128 cost)
    {
        int covered = nodeCapacities.Length;
        Arrays.Cover(ref nodeCapacities, Existing(node, NodeCount, nameof(node)));
        nodeCapacities.AsSpan(covered).Fill(Unlimited);
        Arrays.Cover(ref nodeCosts, node);
        SetExactAt(Quantity.NodeCapacity, node, capacity);
        SetExactAt(Quantity.NodeCost, node, cost);
    }

    /// <summary>Sets all costs to 0, of arcs, ways back and nodes.</summary>
    internal void ClearCosts()
    {
        foreach (var cost in Quantities.All.Where(Quantities.IsCost))
            Stored(cost).Clear();
    }

    internal void ClearWaysBack() => (isTwoWay, backCosts, backCapacities) = ([], [], []);

    internal void ClearNodeLimits() => (nodeCosts, nodeCapacities) = ([], []);

    /// <summary>An arc from its tail to its head, with the tail's cost counted in.</summary>
    internal Way Forward(int arc) => new(
        arc, IsBack: false, Tail(arc), Head(arc), ExactCost(arc) + ExactNodeCost(Tail(arc)), ExactCapacity(arc),
        ExactLower(arc));

    /// <summary>An arc from its head to its tail, with the head's cost counted in. Null if it is one-way.</summary>
    internal Way? Backward(int arc) => WayBack(arc) is var (cost, capacity)
        ? new Way(arc, IsBack: true, Head(arc), Tail(arc), cost + ExactNodeCost(Head(arc)), capacity, Lower: 0)
        : null;

    /// <summary>Every direction in which an arc may be used, in the order of the arcs.</summary>
    internal IEnumerable<Way> Ways()
    {
        for (int arc = 0; arc < ArcCount; arc++)
        {
            yield return Forward(arc);
            if (Backward(arc) is { } back)
                yield return back;
        }
    }

    /// <summary>What a flow on an arc costs, for each unit of its signed amount. Nodes' costs are counted in.</summary>
    internal Int128 RateOf(int arc, Int128 flow) =>
        flow < 0 && Backward(arc) is { } back ? -back.Cost : ExactCost(arc) + ExactNodeCost(Tail(arc));

    /// <summary>All numbers of one kind, as they are stored. Those past the end are 0 or unlimited.</summary>
    internal Span<long> Stored(Quantity quantity) => quantity switch
    {
        Quantity.Supply => supplies.AsSpan(0, NodeCount),
        Quantity.Cost => costs is null ? [] : costs.AsSpan(0, ArcCount),
        Quantity.Capacity => EndMatrix().capacities.AsSpan(0, ArcCount),
        Quantity.Lower => lowers is null ? [] : lowers.AsSpan(0, ArcCount),
        Quantity.BackCost => backCosts,
        Quantity.BackCapacity => backCapacities,
        Quantity.NodeCost => nodeCosts,
        _ => nodeCapacities,
    };

    /// <summary>One of the <see cref="Stored"/> numbers in full. Null for a capacity that is unlimited.</summary>
    internal Int128? ExactAt(Quantity quantity, int index)
    {
        long stored = quantity == Quantity.Cost ? Cost(index) : Stored(quantity)[index];
        return stored == Unlimited && quantity.IsCapacity() ? null : Exact(quantity, index, stored);
    }

    internal void SetExactAt(Quantity quantity, int index, Int128? value)
    {
        if (quantity == Quantity.Lower)
            lowers ??= new long[EndMatrix().tails.Length];
        if (quantity == Quantity.Cost)
            costs = CostArray;
        Stored(quantity)[index] = value is { } number ? Store(quantity, index, number) : Unlimited;
    }

    /// <summary>Multiplies all numbers of one kind. The caller has seen to it that 128 bits hold them.</summary>
    internal void Multiply(Quantity quantity, Int128 factor)
    {
        bool areAllUnlimited = quantity == Quantity.Capacity && Matrix?.Capacity == Unlimited;
        var stored = factor == 1 || areAllUnlimited ? [] : Stored(quantity);
        long unlimited = quantity.IsCapacity() ? Unlimited : 0;
        long narrowLimit = (long)((long.MaxValue - 1) / Int128.Abs(factor));
        for (int index = 0; index < stored.Length; index++)
        {
            long value = stored[index];
            if (value == unlimited)
                continue;
            stored[index] = value >= -narrowLimit && value <= narrowLimit
                ? value * (long)factor
                : Store(quantity, index, Exact(quantity, index, value) * factor);
        }
    }

    private void CopyFeaturesTo(FlowNetwork copy)
    {
        copy.Maximizes = Maximizes;
        copy.Tolerance = Tolerance;
        copy.isTwoWay = [.. isTwoWay];
        copy.backCosts = [.. backCosts];
        copy.backCapacities = [.. backCapacities];
        copy.nodeCosts = [.. nodeCosts];
        copy.nodeCapacities = [.. nodeCapacities];
    }
}
