using Penstock.Collections;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>A source, a sink by its number among all nodes, and the cost between them.</summary>
internal readonly record struct Pair(int Tail, int Head, long Cost);

/// <summary>
/// The basis of a transportation problem: a rooted spanning tree, with the sources numbered before the sinks. Arcs have
/// no limits, so only the tree's arcs carry flow. Their reduced costs, cost − potential(source) + potential(sink), are
/// 0. The tree is strongly feasible, which means that every empty arc points to the root, so pivots cannot cycle.
/// </summary>
internal sealed class TransportBasis
{
    private readonly int sourceCount;
    private readonly Node[] nodes;

    // For each node, the dart from its parent to it.
    private readonly int[] darts;

    // The ways up from the two ends of the entering arc.
    private readonly int[] tailPath;
    private readonly int[] headPath;
    private int firstMark = 1;

    public TransportBasis(PointSet sources, PointSet sinks, GroundCost cost, BasicArc[] arcs, TourPotentials.Room room)
    {
        sourceCount = sources.Count;
        nodes = Arrays.Filled(arcs.Length + 1, new Node(Parent: -1, Mark: 0, Flow: 0));
        darts = new int[nodes.Length];
        tailPath = new int[nodes.Length];
        headPath = new int[nodes.Length];

        var potentials = new long[nodes.Length];
        int dart = TourPotentials.FirstDart(nodes.Length);
        foreach (var (source, sink, flow, isSourceChild) in arcs)
        {
            var (child, parent) = isSourceChild ? (source, sourceCount + sink) : (sourceCount + sink, source);
            long length = cost.Between(sources[source], sinks[sink]);
            nodes[child] = new Node(parent, Mark: 0, flow);
            potentials[child] = isSourceChild ? length : -length;
            darts[child] = dart;
            dart += 2;
        }

        Potentials = new TourPotentials(potentials, Tour(potentials), room);
    }

    public TourPotentials Potentials { get; }

    /// <summary>Brings in a pair whose reduced cost is negative.</summary>
    public void Pivot(int tail, int head, long reducedCost)
    {
        var (tailCount, headCount) = FindCycle(tail, head);
        Span<int> down = tailPath.AsSpan(0, tailCount), up = headPath.AsSpan(0, headCount);

        // Sources and sinks alternate, so on both paths the arcs at even places lose flow. Of those that empty first,
        // the last leaves, going round from the join. That keeps the tree strongly feasible.
        var tree = nodes;
        long amount = long.MaxValue;
        int cut = -1;
        for (int at = 0; at < down.Length; at += 2)
        {
            if (tree[down[at]].Flow < amount)
                (amount, cut) = (tree[down[at]].Flow, at);
        }

        bool cutsHead = false;
        for (int at = 0; at < up.Length && amount > 0; at += 2)
        {
            if (tree[up[at]].Flow <= amount)
                (amount, cut, cutsHead) = (tree[up[at]].Flow, at, true);
        }

        if (amount > 0)
        {
            Send(down, amount);
            Send(up, amount);
        }

        if (cutsHead)
            Rehang(up[..(cut + 1)], tail, amount, -reducedCost);
        else
            Rehang(down[..(cut + 1)], head, amount, reducedCost);
    }

    public BasicArc[] Arcs()
    {
        var arcs = new BasicArc[nodes.Length - 1];
        for (int node = 0, count = 0; node < nodes.Length; node++)
        {
            var (parent, _, flow) = nodes[node];
            if (parent < 0)
                continue;
            arcs[count++] = node < sourceCount
                ? new BasicArc(node, parent - sourceCount, flow, IsSourceChild: true)
                : new BasicArc(parent, node - sourceCount, flow, IsSourceChild: false);
        }

        return arcs;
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

    private void Send(ReadOnlySpan<int> path, long amount)
    {
        var tree = nodes;
        foreach (int node in path)
        {
            tree[node].Flow -= amount;
            amount = -amount;
        }
    }

    /// <summary>Drops the arc above the stem's last node, and hangs the stem the other way up by its first.</summary>
    private void Rehang(ReadOnlySpan<int> stem, int parent, long flow, long change)
    {
        int dart = darts[stem[^1]];
        Potentials.Exchange(dart, stem[0], parent, change);
        foreach (int node in stem)
        {
            nodes[node].Parent = parent;
            (nodes[node].Flow, flow) = (flow, nodes[node].Flow);
            (darts[node], dart) = (dart, darts[node] ^ 1);
            parent = node;
        }
    }

    /// <summary>Walks round the tree, and on the way turns each node's step from its parent into a potential.</summary>
    private int[] Tour(long[] potentials)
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
                tour[count++] = darts[node] ^ 1;
                node = nodes[node].Parent;
                continue;
            }

            firstChild[node] = sibling[child];
            potentials[child] += potentials[node];
            tour[count++] = darts[child];
            tour[count++] = node = child;
        }

        return tour;
    }

    /// <summary>A node with the arc to its parent, which is −1 for the root.</summary>
    private record struct Node(int Parent, int Mark, long Flow);
}
