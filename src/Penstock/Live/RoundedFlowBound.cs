using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Live;

/// <summary>
/// Keeps up, in constant time for each change, a bound on the flow that pays rounded costs. It holds for some optimum
/// under the true costs, and for some optimum under the rounded ones.
/// </summary>
/// <remarks>
/// Measure flows from the lower bounds. What leaves a node on rounded arcs is at most their room, and at most what can
/// enter the node. If neither has a limit, split a basic optimum into simple paths and cycles: each passes the node
/// once, and each cycle fills an arc. With no negative cost there need be no cycles.
/// </remarks>
internal sealed class RoundedFlowBound
{
    // Stands for an unlimited amount. All finite terms add up to less, so a sum's high bits count the unlimited ones.
    private const int UnlimitedBit = WideNumbers.TotalAmountBits + 3;
    private static readonly Int128 Unlimited = Int128.One << UnlimitedBit;

    private (Int128 CanEnter, Int128 RoundedRoom)[] nodes = [];
    private Int128 leavingNodes;
    private Int128 roundedLowers;
    private Int128 onPaths;
    private int negativeCosts;

    /// <summary>The sign is 1 when the supply comes, and −1 when it goes.</summary>
    public void CountSupply(int node, Int128 supply, int sign)
    {
        var sent = sign * Int128.Max(supply, 0);
        onPaths += sent;
        Add(node, sent, 0);
    }

    public void CountArc(FlowNetwork network, int arc, bool isRounded, bool isNegative, int sign)
    {
        var (capacity, lower) = (network.ExactCapacity(arc), network.ExactLower(arc));
        var forced = sign * Int128.Abs(lower);
        Add(network.Head(arc), sign * Int128.Max(capacity ?? Unlimited, 0), 0);
        Add(network.Tail(arc), forced, isRounded ? sign * ((capacity - lower) ?? Unlimited) : 0);
        onPaths += forced;
        roundedLowers += isRounded ? forced : 0;
        negativeCosts += isNegative ? sign : 0;
    }

    /// <param name="totalAmount">The sum of all supplies and bounds, in absolute value.</param>
    /// <param name="nodeCount">The most nodes that a path can have.</param>
    public BigInteger Total(BigInteger totalAmount, int nodeCount)
    {
        var throughANode = negativeCosts > 0 ? 2 * totalAmount : onPaths;
        var byNodes = (leavingNodes & (Unlimited - 1)) + ((BigInteger)(leavingNodes >> UnlimitedBit) * throughANode);
        return roundedLowers + BigInteger.Min(byNodes, nodeCount * throughANode);
    }

    private void Add(int node, Int128 canEnter, Int128 roundedRoom)
    {
        Arrays.Cover(ref nodes, node);
        leavingNodes -= Leaving(node);
        nodes[node] = (nodes[node].CanEnter + canEnter, nodes[node].RoundedRoom + roundedRoom);
        leavingNodes += Leaving(node);
    }

    private Int128 Leaving(int node) =>
        Int128.Min(Unlimited, Int128.Min(nodes[node].CanEnter, nodes[node].RoundedRoom));
}
