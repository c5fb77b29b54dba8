using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// The problem as engines see it: every lower bound is 0. An arc's lower bound is shipped in advance, which shifts the
/// supplies of its ends and the total cost. This is a view; it copies no arc.
/// </summary>
internal sealed class NormalForm
{
    private readonly FlowNetwork network;
    private Int128[] supplies = [];
    private ExactSum fixedCost;

    public NormalForm(FlowNetwork network)
    {
        this.network = network;
        CatchUp();
    }

    public FlowNetwork Network => network;

    public int NodeCount { get; private set; }

    public int ArcCount { get; private set; }

    public ReadOnlySpan<Int128> Supplies => supplies.AsSpan(0, NodeCount);

    public ReadOnlySpan<int> Tails => network.Tails;

    public ReadOnlySpan<int> Heads => network.Heads;

    /// <summary>
    /// For hot loops. True only where <see cref="LargestCost"/> fits in 64 bits; otherwise use <see cref="Cost"/>.
    /// </summary>
    public ReadOnlySpan<long> NarrowCosts => network.Costs;

    /// <summary>The cost of the lower bounds: what a flow costs the user beyond what it costs here.</summary>
    public BigInteger FixedCost => fixedCost.Value;

    /// <summary>The sum of all supplies. No flow exists unless it is 0.</summary>
    public Int128 Imbalance { get; private set; }

    /// <summary>The sum of the positive supplies.</summary>
    public Int128 TotalSupply { get; private set; }

    public Int128 LargestCost { get; private set; }

    public Int128 LargestCapacity { get; private set; }

    /// <summary>The sum of the finite capacities.</summary>
    public Int128 TotalCapacity { get; private set; }

    public int NegativeArcCount { get; private set; }

    public bool HasUnlimitedArcs { get; private set; }

    /// <summary>
    /// No arc of a basic flow carries more: a tree arc carries what crosses its cut, which is supply or the capacity of
    /// arcs outside the tree. Below 2^96.
    /// </summary>
    public Int128 BasicFlowBound => TotalSupply + TotalCapacity;

    /// <summary>No simple path or cycle costs more, in absolute value. Below 2^92.</summary>
    public Int128 PathCostBound => LargestCost * Math.Min(NodeCount, ArcCount);

    public bool IsCaughtUp => NodeCount == network.NodeCount && ArcCount == network.ArcCount;

    public bool IsUnlimited(int arc) => network.Capacities[arc] == FlowNetwork.Unlimited;

    public Int128 Cost(int arc) => network.ExactCost(arc);

    /// <summary>The cost, in a type that is known to hold it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T CostAs<T>(int arc)
        where T : IBinaryInteger<T> =>
            typeof(T) == typeof(Int128) ? T.CreateTruncating(Cost(arc)) : T.CreateTruncating(NarrowCosts[arc]);

    /// <summary>The capacity of an arc that is not unlimited.</summary>
    public Int128 Capacity(int arc) => network.ExactCapacity(arc).GetValueOrDefault() - Lower(arc);

    /// <summary>The capacity or a limit, whichever is less. An unlimited arc has the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T CapacityUpTo<T>(int arc, T limit)
        where T : IBinaryInteger<T>
    {
        long capacity = network.Capacities[arc];
        if (capacity == FlowNetwork.Unlimited)
            return limit;
        if (typeof(T) == typeof(Int128) || network.Wide is not null)
            return T.CreateTruncating(Int128.Min(Capacity(arc), Int128.CreateTruncating(limit)));

        var lowers = network.Lowers;
        return T.CreateTruncating(
            Math.Min((ulong)(capacity - (lowers.IsEmpty ? 0 : lowers[arc])), ulong.CreateTruncating(limit)));
    }

    /// <summary>The supply before any lower bound was shipped.</summary>
    public Int128 GivenSupply(int node) => network.ExactSupply(node);

    public Int128 Lower(int arc) => network.ExactLower(arc);

    public Int128 ReducedCost(int arc, IReadOnlyList<Int128> potentials) =>
        checked(Cost(arc) + (potentials[Tails[arc]] - potentials[Heads[arc]]));

    /// <summary>Takes in the nodes and arcs that the network has gained, in time proportional to them.</summary>
    public void CatchUp()
    {
        if (network.NodeCount > supplies.Length)
            Array.Resize(ref supplies, Math.Max(network.NodeCount, 2 * supplies.Length));
        for (; NodeCount < network.NodeCount; NodeCount++)
            AddSupply(NodeCount, network.ExactSupply(NodeCount));

        if (network.Wide is null && network.Lowers.IsEmpty)
            SurveyPlainArcs();
        for (; ArcCount < network.ArcCount; ArcCount++)
            Survey(ArcCount);
    }

    public BigInteger CostOf(IntegerVector flows) => CostOf(network, flows);

    public static BigInteger CostOf(FlowNetwork network, IntegerVector flows)
    {
        var total = default(ExactSum);
        for (int arc = flows.NextNonZero(0); arc < flows.Count; arc = flows.NextNonZero(arc + 1))
            total.AddProduct(network.ExactCost(arc), flows[arc]);
        return total.Value;
    }

    /// <summary>The least that a flow can cost, by these potentials. Null if they bound nothing.</summary>
    public BigInteger? DualBound(IReadOnlyList<Int128> potentials)
    {
        var bound = default(ExactSum);
        for (int arc = 0; arc < ArcCount; arc++)
        {
            var reducedCost = ReducedCost(arc, potentials);
            if (reducedCost >= 0)
                continue;
            if (IsUnlimited(arc))
                return null;
            bound.AddProduct(reducedCost, Capacity(arc));
        }

        for (int node = 0; node < NodeCount; node++)
            bound.AddProduct(potentials[node], -supplies[node]);
        return bound.Value;
    }

    /// <summary>How much more a set of nodes must send out than it can. No unlimited arc may leave it.</summary>
    public Int128 ShortfallOf(int[] cut)
    {
        var inside = new bool[NodeCount];
        Int128 shortfall = 0;
        foreach (int node in cut)
        {
            inside[node] = true;
            shortfall += supplies[node];
        }

        for (int arc = 0; arc < ArcCount; arc++)
        {
            if (inside[Tails[arc]] && !inside[Heads[arc]])
                shortfall -= Capacity(arc);
        }

        return shortfall;
    }

    /// <summary>Turns flows of the normal form into the user's flows, in place.</summary>
    public IntegerVector RestoreLowerBounds(IntegerVector flows)
    {
        var lowers = network.Lowers;
        for (int arc = 0; arc < lowers.Length; arc++)
            flows[arc] = checked(flows[arc] + Lower(arc));
        return flows;
    }

    /// <summary>The usual case of <see cref="Survey"/>, in 64 bits.</summary>
    private void SurveyPlainArcs()
    {
        ReadOnlySpan<long> costs = network.Costs[ArcCount..], capacities = network.Capacities[ArcCount..];
        long leastCost = 0;
        long mostCost = 0;
        long leastCapacity = 0;
        long mostCapacity = 0;
        long lowWords = 0;
        long highWords = 0;
        long negative = 0;
        for (int arc = 0; arc < costs.Length; arc++)
        {
            long cost = costs[arc], capacity = capacities[arc];
            leastCost = Math.Min(leastCost, cost);
            mostCost = Math.Max(mostCost, cost);
            negative += cost >>> 63;
            leastCapacity = Math.Min(leastCapacity, capacity);
            mostCapacity = Math.Max(mostCapacity, capacity);
            lowWords += (uint)capacity;
            highWords += (capacity >> 32) & int.MaxValue;
        }

        LargestCost = Int128.Max(LargestCost, Int128.Max(-(Int128)leastCost, mostCost));
        LargestCapacity = Int128.Max(LargestCapacity, mostCapacity);
        TotalCapacity += ((Int128)highWords << 32) + lowWords;
        HasUnlimitedArcs |= leastCapacity == FlowNetwork.Unlimited;
        NegativeArcCount += (int)negative;
        ArcCount += costs.Length;
    }

    private void Survey(int arc)
    {
        var lower = Lower(arc);
        if (lower != 0)
        {
            AddSupply(Tails[arc], -lower);
            AddSupply(Heads[arc], lower);
            fixedCost.AddProduct(Cost(arc), lower);
        }

        var capacity = IsUnlimited(arc) ? 0 : Capacity(arc);
        LargestCost = Int128.Max(LargestCost, Int128.Abs(Cost(arc)));
        LargestCapacity = Int128.Max(LargestCapacity, capacity);
        TotalCapacity += capacity;
        HasUnlimitedArcs |= IsUnlimited(arc);
        NegativeArcCount += Cost(arc) < 0 ? 1 : 0;
    }

    private void AddSupply(int node, Int128 amount)
    {
        if (amount == 0)
            return;
        TotalSupply += Int128.Max(supplies[node] + amount, 0) - Int128.Max(supplies[node], 0);
        Imbalance += amount;
        supplies[node] += amount;
    }
}
