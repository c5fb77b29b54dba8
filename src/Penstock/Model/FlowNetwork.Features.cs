using Penstock.Collections;

namespace Penstock.Model;

// What a network may state beyond the plain problem: ways back, limits at nodes, profits and curves. No engine reads
// these. A reduction restates each first. The arrays cover only as many arcs or nodes as they need to.
public sealed partial class FlowNetwork
{
    private bool[] isTwoWay = [];
    private long[] backCosts = [];
    private long[] backCapacities = [];
    private long[] nodeCosts = [];
    private long[] nodeCapacities = [];
    private CostCurve?[] curves = [];
    private int curveCount;
    private int steppedCount;

    /// <summary>Whether some arc may also be used from its head to its tail, which shows as a negative flow.</summary>
    internal bool HasWaysBack => isTwoWay.Length > 0;

    /// <summary>Whether some node has a capacity or a cost. Both apply to the flow that leaves it.</summary>
    internal bool HasNodeLimits => nodeCosts.Length > 0;

    /// <summary>Whether some arc's cost is not linear: it has a smooth curve, or steps.</summary>
    internal bool HasCurves => curveCount > 0;

    internal bool HasSteps => steppedCount > 0;

    internal bool HasSmoothCurves => curveCount > steppedCount;

    /// <summary>Whether all costs, of arcs and of nodes, are profits, and the greatest total is wanted.</summary>
    internal bool Maximizes { get; set; }

    /// <summary>What turns a cost into one to minimise: 1, or −1 for profits.</summary>
    internal int Sense => Maximizes ? -1 : 1;

    /// <summary>Whether some arc, way back or node has a cost other than 0.</summary>
    internal bool HasCosts =>
        HasCurves || Quantities.All.Any(kind => kind.IsCost() && Stored(kind).ContainsAnyExcept(0));

    /// <summary>Whether an engine can take the arcs as they are.</summary>
    internal bool IsPlain => Feature is null;

    /// <summary>What it has beyond the plain problem, in words. Null if it has nothing.</summary>
    internal string? Feature => HasCurves ? "costs with curves or steps"
        : HasWaysBack ? "undirected edges or ways back"
        : HasNodeLimits ? "capacities or costs at nodes"
        : Maximizes ? "profits"
        : null;

    /// <summary>For whatever works on the arcs as they are, and would otherwise ignore the rest.</summary>
    internal void RefuseFeatures(string user, string parameter)
    {
        if (Feature is { } feature)
        {
            string remedy = HasCurves ? "Solve the network afresh after each change." : "Use MinCostFlow.Solve.";
            throw new ArgumentException($"{user} cannot take {feature}. {remedy}", parameter);
        }
    }

    /// <summary>
    /// Adds an undirected edge, as <see cref="AddEdges"/> does, and returns its number among the arcs.
    /// </summary>
    /// <exception cref="ArgumentException">An end is not a node, or the capacity is negative.</exception>
    /// <exception cref="InvalidOperationException">The network is at its size limit.</exception>
    public int AddEdge(int tail, int head, long cost = 0, long capacity = Unlimited) =>
        AddEdges([tail], [head], [cost], [capacity]);

    /// <summary>
    /// Adds an undirected edge for each index of the spans, or none if any is wrong. An edge is an arc that has the
    /// same cost and capacity either way. Flow from its head to its tail is negative.
    /// </summary>
    /// <param name="tails">The nodes that a positive flow leaves.</param>
    /// <param name="heads">The nodes that a positive flow enters.</param>
    /// <param name="costs">The cost of a unit of flow. A solve refuses a negative one.</param>
    /// <param name="capacities">The upper limits; empty if all are <see cref="Unlimited"/>.</param>
    /// <returns>The number of the first, among the arcs.</returns>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an end is not a node, or a limit is negative.
    /// </exception>
    /// <exception cref="InvalidOperationException">The network would pass its size limit.</exception>
    public int AddEdges(
        ReadOnlySpan<int> tails,
        ReadOnlySpan<int> heads,
        ReadOnlySpan<long> costs,
        ReadOnlySpan<long> capacities = default)
    {
        using var use = exclusive.Enter();
        Guard.OneForEach(tails.Length, "tails", [costs.Length]);
        return AppendEdges(tails, heads, costs, capacities);
    }

    /// <summary>Replaces the capacity and the cost of some nodes, or of none if any is wrong.</summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="capacities">The most that may leave each, its own supply included; empty for no limits.</param>
    /// <param name="costs">What each unit that leaves it pays; empty if all are 0.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, there is no such node, or a limit is negative.
    /// </exception>
    public void SetNodeLimits(
        ReadOnlySpan<int> nodes, ReadOnlySpan<long> capacities, ReadOnlySpan<long> costs = default)
    {
        using var use = exclusive.Enter();
        Guard.OneForEach(nodes.Length, "nodes", [], [capacities.Length, costs.Length]);
        Guard.Nodes(nodes, NodeCount, "node");
        Guard.Limits(capacities, nameof(capacities));
        for (int index = 0; index < nodes.Length; index++)
        {
            long capacity = capacities.IsEmpty ? Unlimited : capacities[index];
            SetNodeLimits(nodes[index], capacity == Unlimited ? null : capacity, costs.IsEmpty ? 0 : costs[index]);
        }
    }

    /// <summary>
    /// Gives an arc a convex cost, or with null makes it linear again. All numbers here are whole, so a smooth curve
    /// needs a whole coefficient and power, and <see cref="SolveOptions.Whole"/>. <c>DecimalNetwork</c> takes any.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such arc.</exception>
    public void SetCurve(int arc, CostCurve? curve)
    {
        using var use = exclusive.Enter();
        Existing(arc, ArcCount, nameof(arc));
        curve = curve is { IsFlat: false } ? curve : null;
        if (curve is null && CurveOf(arc) is null)
            return;
        Arcs.EndMatrix();
        Arrays.Cover(ref curves, arc);
        curveCount += (curve is null ? 0 : 1) - (curves[arc] is null ? 0 : 1);
        steppedCount += Math.Sign(curve?.Tiers.Length ?? 0) - Math.Sign(curves[arc]?.Tiers.Length ?? 0);
        curves[arc] = curve;
    }

    /// <summary>With no costs, all are 0.</summary>
    internal int AppendEdges(
        ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, ReadOnlySpan<long> costs, ReadOnlySpan<long> capacities)
    {
        int first = AppendAll(tails, heads, costs, capacities, newLowers: []);
        if (first == ArcCount)
            return first;
        CoverWayBack(ArcCount - 1);
        isTwoWay.AsSpan(first..ArcCount).Fill(true);
        costs.CopyTo(backCosts.AsSpan(first));
        Capacities[first..].CopyTo(backCapacities.AsSpan(first));
        return first;
    }

    internal ArcCost CostOf(int arc) => new(this, arc);

    /// <summary>For <see cref="ArcCost.Curve"/>.</summary>
    internal CostCurve? CurveOf(int arc) => arc < curves.Length ? curves[arc] : null;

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
        CoverWayBack(Existing(arc, ArcCount, nameof(arc)));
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

    /// <summary>Sets all costs to 0, of arcs, ways back and nodes, and takes the curves away.</summary>
    internal void ClearCosts()
    {
        (curves, curveCount, steppedCount) = ([], 0, 0);
        foreach (var cost in Quantities.All.Where(Quantities.IsCost))
            Stored(cost).Clear();
    }

    internal void ClearWaysBack() => (isTwoWay, backCosts, backCapacities) = ([], [], []);

    internal void ClearNodeLimits() => (nodeCosts, nodeCapacities) = ([], []);

    /// <summary>Every piece of every arc, in the order of the arcs.</summary>
    internal IEnumerable<Way> Ways()
    {
        for (int arc = 0; arc < ArcCount; arc++)
        {
            foreach (var way in CostOf(arc))
                yield return way;
        }
    }

    /// <summary>All numbers of one kind, as they are stored. Those past the end are 0 or unlimited.</summary>
    internal Span<long> Stored(Quantity quantity) => quantity switch
    {
        Quantity.Supply => supplies.AsSpan(0, NodeCount),
        Quantity.Cost => costs is null ? [] : costs.AsSpan(0, ArcCount),
        Quantity.Capacity => Arcs.CapacitiesToChange(),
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

    /// <summary>As <see cref="Stored"/>, with a place for the cost and the lower bound of every arc.</summary>
    internal Span<long> StoredToChange(Quantity quantity)
    {
        if (quantity == Quantity.Lower)
            lowers ??= new long[Arcs.EndMatrix().Room];
        if (quantity == Quantity.Cost)
            costs = CostArray;
        return Stored(quantity);
    }

    internal void SetExactAt(Quantity quantity, int index, Int128? value) =>
        StoredToChange(quantity)[index] = value is { } number ? Store(quantity, index, number) : Unlimited;

    /// <summary>Multiplies all numbers of one kind. The caller has seen to it that 128 bits hold them.</summary>
    internal void Multiply(Quantity quantity, Int128 factor)
    {
        bool areAllUnlimited = quantity == Quantity.Capacity && Arcs.Matrix?.Capacity == Unlimited;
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

    private void CoverWayBack(int arc)
    {
        Arrays.Cover(ref backCosts, arc);
        Arrays.Cover(ref backCapacities, arc);
        Arrays.Cover(ref isTwoWay, arc);
    }

    private void CopyFeaturesTo(FlowNetwork copy)
    {
        copy.Maximizes = Maximizes;
        copy.isTwoWay = [.. isTwoWay];
        copy.backCosts = [.. backCosts];
        copy.backCapacities = [.. backCapacities];
        copy.curves = curves[..Math.Min(curves.Length, ArcCount)];
        (copy.curveCount, copy.steppedCount) = (curveCount, steppedCount);
        copy.nodeCosts = [.. nodeCosts];
        copy.nodeCapacities = [.. nodeCapacities];
    }
}
