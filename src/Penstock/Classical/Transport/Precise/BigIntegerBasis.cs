using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.Transport.Precise;

/// <summary>
/// A spanning tree of sources, sinks and a root, whose flows and potentials are exact. The arc above a source points
/// up, and that above a sink points down. The tree is strongly feasible: only arcs that point up are empty.
/// </summary>
internal sealed class BigIntegerBasis(int sourceCount, int root)
{
    // Every double is a whole multiple of 2 to this power.
    private const int LeastExponent = -1074;

    private readonly int[] parents = Arrays.Filled(root + 1, -1);
    private readonly int[] depths = new int[root + 1];
    private readonly List<int>[] children = [.. Enumerable.Range(0, root + 1).Select(_ => new List<int>())];
    private readonly BigInteger[] flows = new BigInteger[root];
    private readonly BigInteger[] costs = new BigInteger[root];
    private readonly BigInteger[] exactPotentials = new BigInteger[root + 1];
    private readonly Stack<int> waiting = [];

    /// <summary>
    /// Each to a double's accuracy, whatever larger ones lie between it and the root, whose own is 0.
    /// </summary>
    public double[] Potentials { get; } = new double[root + 1];

    /// <summary>−1 for the root, and for a point that is not in the tree.</summary>
    public int ParentOf(int node) => parents[node];

    public BigInteger FlowAbove(int node) => flows[node];

    public void Hang(int node, int parent, BigInteger flow, double cost) =>
        Link(node, parent, flow, ExactMasses.ToWhole(cost, LeastExponent));

    /// <summary>Gives the arcs at the root new costs, and works out all potentials.</summary>
    public void Reprice(Func<int, double> costAtRoot)
    {
        foreach (int node in children[root])
        {
            costs[node] = ExactMasses.ToWhole(costAtRoot(node), LeastExponent);
            Refresh(node);
        }
    }

    /// <summary>Brings in an arc whose reduced cost is negative.</summary>
    public void Pivot(int tail, int head, double cost)
    {
        int join = JoinOf(tail, head), leaving = -1;
        bool cutsHead = false;

        // Of the arcs that empty first, the last leaves, going round from the join.
        for (int node = tail; node != join; node = parents[node])
        {
            if (node < sourceCount && (leaving < 0 || flows[node] < flows[leaving]))
                leaving = node;
        }

        for (int node = head; node != join; node = parents[node])
        {
            if (node >= sourceCount && (leaving < 0 || flows[node] <= flows[leaving]))
                (leaving, cutsHead) = (node, true);
        }

        var amount = flows[leaving];
        if (!amount.IsZero)
        {
            Send(tail, join, -amount);
            Send(head, join, amount);
        }

        var (first, parent) = cutsHead ? (head, tail) : (tail, head);
        var (flow, length) = (amount, ExactMasses.ToWhole(cost, LeastExponent));
        for (int node = first; parent != leaving;)
        {
            var (above, oldFlow, oldLength) = (parents[node], flows[node], costs[node]);
            children[above].Remove(node);
            Link(node, parent, flow, length);
            (parent, node, flow, length) = (node, above, oldFlow, oldLength);
        }

        Refresh(first);
    }

    private void Link(int node, int parent, BigInteger flow, BigInteger cost)
    {
        (parents[node], flows[node], costs[node]) = (parent, flow, cost);
        children[parent].Add(node);
    }

    private int JoinOf(int first, int second)
    {
        while (first != second)
            (first, second) = depths[first] >= depths[second] ? (parents[first], second) : (first, parents[second]);
        return first;
    }

    private void Send(int node, int join, BigInteger upwards)
    {
        for (; node != join; node = parents[node])
            flows[node] = node < sourceCount ? flows[node] + upwards : flows[node] - upwards;
    }

    private void Refresh(int top)
    {
        for (waiting.Push(top); waiting.TryPop(out int node);)
        {
            var above = exactPotentials[parents[node]];
            exactPotentials[node] = node < sourceCount ? above - costs[node] : above + costs[node];
            Potentials[node] = ExactMasses.ToDouble(exactPotentials[node], LeastExponent);
            depths[node] = depths[parents[node]] + 1;
            foreach (int child in children[node])
                waiting.Push(child);
        }
    }
}
