using System.Numerics;
using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.Classical.Transport.Simplex;

/// <summary>
/// The basis of a transportation problem: a rooted spanning tree, with the sources numbered before the sinks. Arcs have
/// no limits, so only the tree's arcs carry flow. Their reduced costs, cost − potential(source) + potential(sink), are
/// 0. The tree is strongly feasible, which means that every empty arc points to the root, so pivots cannot cycle.
/// </summary>
internal sealed class TransportBasis<T>
    where T : struct, IBinaryInteger<T>
{
    private readonly TreeArc<T>[] nodes;

    // For each node, the number of the edge to its parent.
    private readonly int[] edges;

    // The ways up from the two ends of the entering arc.
    private readonly int[] tailPath;
    private readonly int[] headPath;
    private int firstMark = 1;

    /// <param name="sourceCount">How many of the nodes are sources.</param>
    /// <param name="above">Each node's arc to its parent. The array is taken over.</param>
    /// <param name="costs">The costs of those arcs. The array is taken over, and turned into the potentials.</param>
    public TransportBasis(int sourceCount, TreeArc<T>[] above, T[] costs)
    {
        nodes = above;
        edges = GC.AllocateUninitializedArray<int>(nodes.Length);
        tailPath = GC.AllocateUninitializedArray<int>(nodes.Length);
        headPath = GC.AllocateUninitializedArray<int>(nodes.Length);
        for (int node = 0; node < nodes.Length; node++)
            (costs[node], edges[node]) = (node < sourceCount ? costs[node] : -costs[node], node);
        Potentials = new TourPotentials<T>(Tour(costs), costs);
    }

    public TourPotentials<T> Potentials { get; }

    public TreeArc<T> ArcAbove(int node) => nodes[node];

    /// <summary>Brings in a pair whose reduced cost is negative.</summary>
    public void Pivot(int tail, int head, T reducedCost)
    {
        var (tailCount, headCount) = FindCycle(tail, head);
        Span<int> down = tailPath.AsSpan(0, tailCount), up = headPath.AsSpan(0, headCount);

        // Sources and sinks alternate, so on both paths the arcs at even places lose flow. Of those that empty first,
        // the last leaves, going round from the join. That keeps the tree strongly feasible.
        var tree = nodes;
        var amount = tree[down.IsEmpty ? head : tail].Flow;
        int cut = 0;
        for (int at = 2; at < down.Length; at += 2)
        {
            if (tree[down[at]].Flow < amount)
                (amount, cut) = (tree[down[at]].Flow, at);
        }

        bool cutsHead = down.IsEmpty;
        for (int at = 0; at < up.Length && amount > T.Zero; at += 2)
        {
            if (tree[up[at]].Flow <= amount)
                (amount, cut, cutsHead) = (tree[up[at]].Flow, at, true);
        }

        if (amount > T.Zero)
        {
            Send(down, amount);
            Send(up, amount);
        }

        if (cutsHead)
            Rehang(up[..(cut + 1)], tail, amount, -reducedCost);
        else
            Rehang(down[..(cut + 1)], head, amount, reducedCost);
    }

    /// <summary>
    /// Climbs from both ends in step, until one meets the other's marks. A mark also tells its place on the path.
    /// </summary>
    /// <returns>How many nodes of each path lie below the join.</returns>
    private (int Tail, int Head) FindCycle(int tail, int head)
    {
        if (firstMark > int.MaxValue - (2L * nodes.Length))
            ClearMarks();

        var (tree, fromTail, fromHead) = (nodes, tailPath, headPath);
        int first = firstMark;
        for (int step = 0; ; step++)
        {
            if (tail >= 0)
            {
                ref var node = ref tree[tail];
                if (node.Mark >= first)
                {
                    firstMark = first + step + 1;
                    return (step, node.Mark - first);
                }

                node.Mark = first + step;
                fromTail[step] = tail;
                tail = node.Parent;
            }

            if (head >= 0)
            {
                ref var node = ref tree[head];
                if (node.Mark >= first)
                {
                    firstMark = first + step + 1;
                    return (node.Mark - first, step);
                }

                node.Mark = first + step;
                fromHead[step] = head;
                head = node.Parent;
            }
        }
    }

    private void ClearMarks()
    {
        foreach (ref var node in nodes.AsSpan())
            node.Mark = 0;
        firstMark = 1;
    }

    private void Send(ReadOnlySpan<int> path, T amount)
    {
        var tree = nodes;
        foreach (int node in path)
        {
            tree[node].Flow -= amount;
            amount = -amount;
        }
    }

    /// <summary>Drops the arc above the stem's last node, and hangs the stem the other way up by its first.</summary>
    private void Rehang(ReadOnlySpan<int> stem, int parent, T flow, T change)
    {
        int edge = edges[stem[^1]];
        Potentials.Move(edge, stem[0], parent, change);
        foreach (int node in stem)
        {
            nodes[node].Parent = parent;
            (nodes[node].Flow, flow) = (flow, nodes[node].Flow);
            (edges[node], edge) = (edge, edges[node]);
            parent = node;
        }
    }

    /// <summary>Walks round the tree, and on the way turns each node's step from its parent into a potential.</summary>
    private int[] Tour(T[] potentials)
    {
        int[] firstChild = Arrays.Filled(nodes.Length, -1), sibling = new int[nodes.Length];
        int node = 0;
        for (int child = 0; child < nodes.Length; child++)
        {
            int parent = nodes[child].Parent;
            if (parent < 0)
                node = child;
            else
                (sibling[child], firstChild[parent]) = (firstChild[parent], child);
        }

        var tour = new int[(3 * nodes.Length) - 2];
        tour[0] = node;
        for (int count = 1; count < tour.Length;)
        {
            int child = firstChild[node];
            if (child < 0)
            {
                tour[count++] = TourPotentials<T>.DartDown(node, nodes.Length) + 1;
                node = nodes[node].Parent;
                continue;
            }

            firstChild[node] = sibling[child];
            potentials[child] += potentials[node];
            tour[count++] = TourPotentials<T>.DartDown(child, nodes.Length);
            tour[count++] = node = child;
        }

        return tour;
    }
}

/// <summary>The arc from a node to its parent, which is −1 for the root.</summary>
[StructLayout(LayoutKind.Auto)]
internal record struct TreeArc<T>(int Parent, T Flow)
{
    /// <summary>The basis uses it to find cycles.</summary>
    public int Mark { get; set; }
}
