using System.Numerics;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>
/// The spanning tree and the flow on it. A circular thread lists the nodes in preorder, so a subtree is one stretch of
/// it. Nodes are known here by their place in memory; the root's is always 0.
/// </summary>
internal sealed class BasisTree<TFlow>
    where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
{
    public const int Root = 0;

    private readonly int[] previous;
    private readonly int[] last;
    private readonly int[] placeOf;
    private TreeNode<TFlow>[] nodes;
    private TreeNode<TFlow>[] spareNodes;

    /// <summary>Hangs every node from the root by an artificial arc that carries its supply.</summary>
    public BasisTree(ReadOnlySpan<Int128> supplies)
    {
        Count = supplies.Length + 1;
        nodes = new TreeNode<TFlow>[Count];
        spareNodes = GC.AllocateUninitializedArray<TreeNode<TFlow>>(Count);
        Links = new int[Count];
        Labels = [.. Enumerable.Range(-1, Count)];
        Next = new int[Count + SubtreeKernel.Padding];
        previous = new int[Count];
        last = new int[Count];
        placeOf = new int[Count];
        Cycle = new PivotCycle<TFlow>(Count);

        nodes[Root].Size = Count;
        for (int node = 1; node < Count; node++)
            HangFromRoot(node, TFlow.CreateChecked(supplies[node - 1]));
        ThreadInMemoryOrder();
    }

    public int Count { get; }

    /// <summary>The cycle of the current pivot.</summary>
    public PivotCycle<TFlow> Cycle { get; }

    /// <summary>For each node, the arc table position of the arc to its parent, or an artificial link.</summary>
    public int[] Links { get; }

    /// <summary>For each node, its number in the network.</summary>
    public int[] Labels { get; }

    /// <summary>For each node, the one after it on the thread.</summary>
    public int[] Next { get; }

    public ref readonly TreeNode<TFlow> this[int node] => ref nodes[node];

    public int LastOf(int subtree) => last[subtree];

    /// <summary>For each of the network's nodes, its place here.</summary>
    public int[] Places()
    {
        var places = new int[Count - 1];
        for (int node = 1; node < Count; node++)
            places[Labels[node]] = node;
        return places;
    }

    /// <summary>
    /// Takes the shape and flows of a warm basis. The links of real arcs are left for the arc table to fill in.
    /// </summary>
    public void Adopt(WarmBasis basis, Func<int, TFlow> capacityOf)
    {
        var topDown = basis.TopDown;
        foreach (int label in topDown)
        {
            var (parent, up, sent) = (basis[label].Parent, basis[label].Up, TFlow.CreateChecked(basis[label].Sent));
            if (parent == WarmBasis.NoParent)
            {
                HangFromRoot(label + 1, sent);
                continue;
            }

            TFlow capacity = capacityOf(up.Edge), roomUp = up.IsBackward ? -sent : capacity - sent;
            nodes[label + 1] =
                new TreeNode<TFlow> { Parent = parent + 1, Size = 1, RoomUp = roomUp, RoomDown = capacity - roomUp };
        }

        for (int next = topDown.Length - 1; next >= 0; next--)
            nodes[nodes[topDown[next] + 1].Parent].Size += nodes[topDown[next] + 1].Size;
        nodes[Root].Size = Count;

        // Each subtree takes the next stretch of places below its parent.
        var nextFree = Arrays.Filled(Count, 1);
        foreach (int label in topDown)
        {
            ref readonly var node = ref nodes[label + 1];
            nextFree[label + 1] = (placeOf[label + 1] = nextFree[node.Parent]) + 1;
            nextFree[node.Parent] += node.Size;
        }

        MoveToNewPlaces();
    }

    public void Trace(int entering, int tail, int head, TFlow capacity) =>
        Cycle.Trace(nodes, entering, tail, head, capacity);

    public void Augment()
    {
        var amount = Cycle.Amount;
        if (TFlow.IsZero(amount))
            return;
        SendUp(Cycle.Ascent, amount);
        SendUp(Cycle.Descent, -amount);
    }

    /// <summary>
    /// Cuts the leaving link and hangs its subtree from the entering arc. Returns that subtree's new top.
    /// </summary>
    /// <param name="earlierFlow">What the entering arc carried before: 0 unless it was loose.</param>
    public int Exchange(TFlow earlierFlow)
    {
        var cycle = Cycle;
        bool headMoves = cycle.BlockedOnAscent;
        var movingSide = headMoves ? cycle.Ascent : cycle.Descent;
        var stem = movingSide[..(cycle.BlockedAt + 1)];
        int anchor = headMoves ? cycle.Tail : cycle.Head;
        int size = nodes[stem[^1]].Size;

        Resize(movingSide[stem.Length..], -size);
        Resize(headMoves ? cycle.Descent : cycle.Ascent, size);
        Unthread(stem[^1]);
        int end = Rethread(stem);
        ThreadAfter(anchor, stem[0], end);

        TFlow ahead = cycle.Capacity - cycle.Amount, back = earlierFlow + cycle.Amount;
        var top = new TreeNode<TFlow>
        {
            Parent = anchor,
            Size = size,
            RoomUp = headMoves ? back : ahead,
            RoomDown = headMoves ? ahead : back,
        };
        ReverseStem(stem, top, cycle.Entering, end);
        return stem[0];
    }

    /// <summary>Moves the nodes into thread order, and returns the new place of each.</summary>
    public int[] Renumber()
    {
        for (int place = 0, node = Root; place < Count; place++, node = Next[node])
            placeOf[node] = place;
        MoveToNewPlaces();
        return placeOf;
    }

    /// <summary>Gives a node a new link. Once all have one, <see cref="Renumber(int[])"/> completes the tree.</summary>
    public void Hang(int node, int parent, int link, TFlow roomUp, TFlow roomDown)
    {
        nodes[node] = new TreeNode<TFlow> { Parent = parent, Size = 1, RoomUp = roomUp, RoomDown = roomDown };
        Links[node] = link;
    }

    /// <summary>Moves the nodes below the root into a given preorder, and returns the new place of each.</summary>
    public int[] Renumber(int[] preorder)
    {
        for (int place = preorder.Length; place > 0; place--)
        {
            int node = preorder[place - 1];
            nodes[nodes[node].Parent].Size += nodes[node].Size;
            placeOf[node] = place;
        }

        nodes[Root].Size = Count;
        MoveToNewPlaces();
        return placeOf;
    }

    public bool HasArtificialFlow() => RootChildren().Any(child => Links[child] == ArtificialLink.FromRoot);

    /// <summary>
    /// When no arc can enter, these nodes have no room towards the others, whose potentials are higher by more than any
    /// path costs. So the flow that they send to the root is a shortfall.
    /// </summary>
    public int[] NodesBelowFreeArtificialArcs()
    {
        List<int> cut = [];
        foreach (int child in RootChildren().Where(child => Links[child] == ArtificialLink.ToRoot))
        {
            for (int node = child, left = nodes[child].Size; left > 0; node = Next[node], left--)
                cut.Add(Labels[node]);
        }

        cut.Sort();
        return [.. cut];
    }

    private IEnumerable<int> RootChildren()
    {
        for (int child = Next[Root]; child != Root; child = Next[last[child]])
            yield return child;
    }

    private void HangFromRoot(int node, TFlow supply)
    {
        bool isShort = TFlow.IsNegative(supply);
        Links[node] = isShort ? ArtificialLink.FromRoot : ArtificialLink.ToRoot;
        nodes[node] = new TreeNode<TFlow>
        {
            Size = 1,
            RoomUp = isShort ? -supply : TFlow.MaxValue - supply,
            RoomDown = isShort ? TFlow.MaxValue + supply : supply,
        };
    }

    private void SendUp(ReadOnlySpan<int> path, TFlow amount)
    {
        var all = nodes;
        foreach (int node in path)
        {
            ref var link = ref all[node];
            link.RoomUp -= amount;
            link.RoomDown += amount;
        }
    }

    private void Resize(ReadOnlySpan<int> path, int change)
    {
        var all = nodes;
        foreach (int node in path)
            all[node].Size += change;
    }

    private void Join(int node, int follower) => (Next[node], previous[follower]) = (follower, node);

    private void Unthread(int subtree)
    {
        int before = previous[subtree], end = last[subtree];
        Join(before, Next[end]);
        ReplaceLast(nodes[subtree].Parent, end, before);
    }

    private void ThreadAfter(int anchor, int top, int end)
    {
        Join(end, Next[anchor]);
        Join(anchor, top);
        ReplaceLast(anchor, anchor, end);
    }

    // The root is its own parent, so the walk ends there at the latest.
    private void ReplaceLast(int node, int oldLast, int newLast)
    {
        for (; last[node] == oldLast; node = nodes[node].Parent)
            last[node] = newLast;
    }

    /// <summary>
    /// Threads the subtree for its new top, the stem's first node: that node's old subtree, then each further stem
    /// node with what came before and after its stem child. Returns the last node.
    /// </summary>
    private int Rethread(ReadOnlySpan<int> stem)
    {
        int childLast = last[stem[0]];
        int end = childLast, beforeChild = previous[stem[0]], afterChild = Next[childLast];
        foreach (int node in stem[1..])
        {
            int beforeNode = previous[node], nodeLast = last[node];
            Join(end, node);
            end = beforeChild;
            if (nodeLast != childLast)
            {
                Join(end, afterChild);
                (end, afterChild) = (nodeLast, Next[nodeLast]);
            }

            (beforeChild, childLast) = (beforeNode, nodeLast);
        }

        return end;
    }

    private void ReverseStem(ReadOnlySpan<int> stem, TreeNode<TFlow> incoming, int link, int end)
    {
        int total = incoming.Size;
        foreach (int node in stem)
        {
            var old = nodes[node];
            nodes[node] = incoming;
            (Links[node], link) = (link, Links[node]);
            last[node] = end;
            incoming = new TreeNode<TFlow>
            {
                Parent = node,
                Size = total - old.Size,
                RoomUp = old.RoomDown,
                RoomDown = old.RoomUp,
            };
        }
    }

    private void MoveToNewPlaces()
    {
        // Both are rewritten below, so they can hold the moved links and labels meanwhile.
        int[] movedLinks = last, movedLabels = previous;
        for (int node = 0; node < placeOf.Length; node++)
        {
            int place = placeOf[node];
            spareNodes[place] = nodes[node] with { Parent = placeOf[nodes[node].Parent] };
            movedLinks[place] = Links[node];
            movedLabels[place] = Labels[node];
        }

        (nodes, spareNodes) = (spareNodes, nodes);
        movedLinks.CopyTo(Links, 0);
        movedLabels.CopyTo(Labels, 0);
        ThreadInMemoryOrder();
    }

    private void ThreadInMemoryOrder()
    {
        for (int node = 0; node < placeOf.Length; node++)
        {
            Join(node, node + 1 < placeOf.Length ? node + 1 : Root);
            last[node] = node + nodes[node].Size - 1;
        }
    }
}
