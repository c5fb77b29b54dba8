using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// The checker's sums over all arcs, for the usual network: one-way arcs, no limits at nodes, and numbers of 64 bits.
/// Each is exact, or else null: for another network, for numbers that might overflow, and for any fault. The general
/// code then takes over, and it alone describes faults.
/// </summary>
internal static class PlainSums
{
    // Three numbers of this size add up within 64 bits.
    private const int PotentialBits = 61;

    /// <summary>Outflow − inflow at each node, if all flows are in bounds. Each arc must have one.</summary>
    public static long[]? NetOutflows(FlowNetwork network, IReadOnlyList<Int128> flows)
    {
        if (!Suits(network) || flows is not INarrowList { IsNarrow: true } narrow)
            return null;

        var net = new long[network.NodeCount];
        Span<long> room = stackalloc long[Math.Min(flows.Count, INarrowList.RunLength)];
        long sizes = 0;
        for (int first = 0; first < flows.Count; first += room.Length)
        {
            var run = narrow.Run(first, room);
            var lowers = network.Lowers.IsEmpty ? [] : network.Lowers.Slice(first, run.Length);
            if (!AreWithin(run, lowers, network.Capacities.Slice(first, run.Length)))
                return null;
            sizes |= AddUp(run, network.Tails.Slice(first, run.Length), network.Heads.Slice(first, run.Length), net);
        }

        // No flow is larger in size than sizes + 1, so no node's sum is larger than this product.
        return ((Int128)sizes + 1) * flows.Count <= long.MaxValue ? net : null;
    }

    /// <summary>Σ cost × flow. There must be a flow for each arc.</summary>
    public static BigInteger? Cost(FlowNetwork network, IReadOnlyList<Int128> flows)
    {
        if (!Suits(network) || flows is not INarrowList { IsNarrow: true } narrow || flows.Count != network.ArcCount)
            return null;

        var total = default(ExactSum);
        var costs = network.Stored(Quantity.Cost);
        Span<long> room = stackalloc long[Math.Min(flows.Count, INarrowList.RunLength)];
        for (int first = 0; first < costs.Length; first += room.Length)
        {
            var run = narrow.Run(first, room);
            for (int at = 0; at < run.Length; at++)
            {
                if (run[at] != 0)
                    total.AddProduct(costs[first + at], run[at]);
            }
        }

        return total.Value;
    }

    /// <summary>Capacities leaving a set of nodes − lower bounds entering it, if all are limited.</summary>
    public static Int128? MostOutflow(FlowNetwork network, bool[] inside)
    {
        if (!Suits(network))
            return null;

        ReadOnlySpan<int> tails = network.Tails, heads = network.Heads;
        ReadOnlySpan<long> capacities = network.Capacities, lowers = network.Lowers;
        Int128 most = 0;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            bool leavesInside = inside[tails[arc]];
            if (leavesInside == inside[heads[arc]])
                continue;
            if (leavesInside && capacities[arc] == FlowNetwork.Unlimited)
                return null;
            if (leavesInside)
                most += capacities[arc];
            else if (!lowers.IsEmpty)
                most -= lowers[arc];
        }

        return most;
    }

    /// <summary>The arcs' terms of the <see cref="DualBound"/>, if no unlimited arc gains.</summary>
    public static ExactSum? DualTerms(FlowNetwork network, IReadOnlyList<Int128> potentials)
    {
        if (!Suits(network) || potentials is not INarrowList { IsNarrow: true } narrow)
            return null;

        var ofNodes = narrow.Run(0, GC.AllocateUninitializedArray<long>(potentials.Count));
        ReadOnlySpan<int> tails = network.Tails, heads = network.Heads;
        ReadOnlySpan<long> costs = network.Stored(Quantity.Cost), capacities = network.Capacities;
        var lowers = network.Lowers;
        var total = default(ExactSum);
        long sizes = 0, sense = network.Sense;
        foreach (long potential in ofNodes)
            sizes |= SizeOf(potential);
        for (int arc = 0; arc < tails.Length; arc++)
        {
            long cost = costs.IsEmpty ? 0 : costs[arc];
            long reducedCost = cost + ofNodes[tails[arc]] - ofNodes[heads[arc]];
            sizes |= SizeOf(cost);
            bool gains = sense * reducedCost < 0;
            if (gains && capacities[arc] == FlowNetwork.Unlimited)
                return null;
            if (gains)
                total.AddProduct(reducedCost, capacities[arc]);
            else if (!lowers.IsEmpty && lowers[arc] != 0)
                total.AddProduct(reducedCost, lowers[arc]);
        }

        return sizes >> PotentialBits == 0 ? total : null;
    }

    private static bool Suits(FlowNetwork network) =>
        network is { HasWaysBack: false, HasNodeLimits: false, Wide: null, Arcs.AreListed: true };

    /// <summary>The absolute value, less 1 for a negative number, which cannot overflow.</summary>
    private static long SizeOf(long number) => number ^ (number >> 63);

    private static bool AreWithin(ReadOnlySpan<long> flows, ReadOnlySpan<long> lowers, ReadOnlySpan<long> capacities)
    {
        var isOutside = Vector<long>.Zero;
        int at = 0;
        for (; Vector.IsHardwareAccelerated && at <= flows.Length - Vector<long>.Count; at += Vector<long>.Count)
        {
            Vector<long> flow = new(flows[at..]), capacity = new(capacities[at..]);
            var isUnlimited = Vector.Equals(capacity, new Vector<long>(FlowNetwork.Unlimited));
            isOutside |= Vector.LessThan(flow, lowers.IsEmpty ? Vector<long>.Zero : new(lowers[at..]))
                | Vector.AndNot(Vector.GreaterThan(flow, capacity), isUnlimited);
        }

        for (; at < flows.Length; at++)
        {
            if (flows[at] < (lowers.IsEmpty ? 0 : lowers[at])
                || (flows[at] > capacities[at] && capacities[at] != FlowNetwork.Unlimited))
            {
                return false;
            }
        }

        return isOutside == Vector<long>.Zero;
    }

    /// <summary>Returns the union of the bits of the flows' sizes.</summary>
    private static long AddUp(ReadOnlySpan<long> flows, ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, long[] net)
    {
        // Whether a flow is 0 is hard to predict, so the others are listed first, without a branch.
        Span<short> used = stackalloc short[INarrowList.RunLength];
        int usedCount = 0, last = flows.LastIndexOfAnyExcept(0);
        for (int at = 0; at <= last; at++)
        {
            used[usedCount] = (short)at;
            usedCount += flows[at] != 0 ? 1 : 0;
        }

        long sizes = 0;
        foreach (int at in used[..usedCount])
        {
            net[tails[at]] += flows[at];
            net[heads[at]] -= flows[at];
            sizes |= SizeOf(flows[at]);
        }

        return sizes;
    }
}
