using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Model;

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

    public int NodeCount { get; private set; }

    public int ArcCount { get; private set; }

    public ReadOnlySpan<Int128> Supplies => supplies.AsSpan(0, NodeCount);

    public ReadOnlySpan<int> Tails => network.Tails;

    public ReadOnlySpan<int> Heads => network.Heads;

    public ReadOnlySpan<long> Costs => network.Costs;

    /// <summary>The cost of the lower bounds: what a flow costs the user beyond what it costs here.</summary>
    public BigInteger FixedCost => fixedCost.Value;

    /// <summary>The sum of all supplies. No flow exists unless it is 0.</summary>
    public Int128 Imbalance { get; private set; }

    /// <summary>The sum of the positive supplies.</summary>
    public Int128 TotalSupply { get; private set; }

    public ulong LargestCost { get; private set; }

    public ulong LargestCapacity { get; private set; }

    /// <summary>The sum of the finite capacities.</summary>
    public Int128 TotalCapacity { get; private set; }

    public bool HasUnlimitedArcs { get; private set; }

    /// <summary>
    /// No arc of a basic flow carries more: a tree arc carries what crosses its cut, which is supply or the capacity of
    /// arcs outside the tree. Below 2^96.
    /// </summary>
    public Int128 BasicFlowBound => TotalSupply + TotalCapacity;

    /// <summary>No simple path or cycle costs more, in absolute value. Below 2^92.</summary>
    public Int128 PathCostBound => (Int128)LargestCost * Math.Min(NodeCount, ArcCount);

    public bool IsCaughtUp => NodeCount == network.NodeCount && ArcCount == network.ArcCount;

    public static ulong Magnitude(long value) => value < 0 ? 0 - (ulong)value : (ulong)value;

    public bool IsUnlimited(int arc) => network.Capacities[arc] == FlowNetwork.Unlimited;

    /// <summary>The capacity of an arc that is not unlimited.</summary>
    public ulong Capacity(int arc) => (ulong)(network.Capacities[arc] - Lower(arc));

    /// <summary>The capacity, or the type's greatest value for an unlimited arc. The type must hold any capacity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T CapacityOrMost<T>(int arc)
        where T : IBinaryInteger<T>, IMinMaxValue<T> => IsUnlimited(arc) ? T.MaxValue : T.CreateTruncating(Capacity(arc));

    /// <summary>The supply before any lower bound was shipped.</summary>
    public long GivenSupply(int node) => network.Supplies[node];

    public long Lower(int arc) => network.Lowers is { IsEmpty: false } lowers ? lowers[arc] : 0;

    public Int128 ReducedCost(int arc, IReadOnlyList<Int128> potentials) =>
        checked(Costs[arc] + (potentials[Tails[arc]] - potentials[Heads[arc]]));

    /// <summary>Takes in the nodes and arcs that the network has gained, in time proportional to them.</summary>
    public void CatchUp()
    {
        if (network.NodeCount > supplies.Length)
            Array.Resize(ref supplies, Math.Max(network.NodeCount, 2 * supplies.Length));
        for (; NodeCount < network.NodeCount; NodeCount++)
            AddSupply(NodeCount, network.Supplies[NodeCount]);

        ReadOnlySpan<long> costs = network.Costs, capacities = network.Capacities, lowers = network.Lowers;
        var (largestCost, largestCapacity, totalCapacity) = (LargestCost, LargestCapacity, TotalCapacity);
        for (int arc = ArcCount; arc < costs.Length; arc++)
        {
            long lower = lowers.IsEmpty ? 0 : lowers[arc];
            if (lower != 0)
                ShipLowerBound(arc, lower);

            largestCost = Math.Max(largestCost, Magnitude(costs[arc]));
            if (capacities[arc] == FlowNetwork.Unlimited)
            {
                HasUnlimitedArcs = true;
                continue;
            }

            ulong capacity = (ulong)(capacities[arc] - lower);
            largestCapacity = Math.Max(largestCapacity, capacity);
            totalCapacity += capacity;
        }

        (LargestCost, LargestCapacity, TotalCapacity) = (largestCost, largestCapacity, totalCapacity);
        ArcCount = costs.Length;
    }

    public BigInteger CostOf(IntegerVector flows)
    {
        var costs = Costs;
        var total = default(ExactSum);
        for (int arc = 0; arc < costs.Length; arc++)
        {
            var flow = flows[arc];
            if (flow != 0)
                total.AddProduct(costs[arc], flow);
        }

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
            flows[arc] = checked(flows[arc] + lowers[arc]);
        return flows;
    }

    private void ShipLowerBound(int arc, long lower)
    {
        AddSupply(Tails[arc], -(Int128)lower);
        AddSupply(Heads[arc], lower);
        fixedCost.AddProduct(Costs[arc], lower);
    }

    private void AddSupply(int node, Int128 amount)
    {
        TotalSupply += Int128.Max(supplies[node] + amount, 0) - Int128.Max(supplies[node], 0);
        Imbalance += amount;
        supplies[node] += amount;
    }
}
