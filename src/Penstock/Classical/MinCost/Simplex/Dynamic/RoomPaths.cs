using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

// The basis tree as a link-cut tree (Sleator and Tarjan, "Self-Adjusting Binary Search Trees").
//
// The tree is cut into paths, and each path is a splay tree in order from the top down. Vertices and edges are both
// splay nodes, and a path always runs from an edge to a vertex. Each splay node knows the least room up and down in
// its subtree, and may owe its children a reversal and then a flow. Its own fields are always up to date with that.


namespace Penstock.Classical.MinCost.Simplex.Dynamic;

/// <summary>Finds a pivot's bottleneck, moves its flow and turns its stem, in amortised polylogarithmic time.</summary>
internal sealed class RoomPaths<TFlow>
    where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
{
    private const int Nil = 0;

    private readonly Node[] nodes;
    private int apex;
    private int ascent;
    private int descent;

    /// <summary>Each edge is numbered as the vertex that it starts above.</summary>
    public RoomPaths(BasisTree<TFlow> tree)
    {
        nodes = new Node[2 * (tree.Count + 1)];
        var bare = new Node
        {
            RoomUp = TFlow.MaxValue,
            RoomDown = TFlow.MaxValue,
            LeastUp = TFlow.MaxValue,
            LeastDown = TFlow.MaxValue,
        };
        nodes[Nil] = nodes[VertexNode(BasisTree<TFlow>.Root)] = bare;
        for (int vertex = 1; vertex < tree.Count; vertex++)
        {
            ref readonly var link = ref tree[vertex];
            nodes[VertexNode(vertex)] = bare with { Parent = EdgeNode(vertex) };
            nodes[EdgeNode(vertex)] = new Node
            {
                Parent = VertexNode(link.Parent),
                Right = VertexNode(vertex),
                RoomUp = link.RoomUp,
                RoomDown = link.RoomDown,
                LeastUp = link.RoomUp,
                LeastDown = link.RoomDown,
            };
        }
    }

    /// <summary>The least room from the traced head up to the apex.</summary>
    public TFlow AscentRoom => At(ascent).LeastUp;

    /// <summary>The least room from the apex down to the traced tail.</summary>
    public TFlow DescentRoom => At(descent).LeastDown;

    /// <summary>Gathers each side of an arc's cycle in a splay tree of its own.</summary>
    public void Trace(int tail, int head)
    {
        Expose(VertexNode(tail));
        apex = Expose(VertexNode(head));
        ascent = At(apex).Right;
        At(apex).Right = Nil;
        Gather(ref At(apex));
    }

    public void Augment(TFlow amount)
    {
        SendUp(ascent, amount);
        SendUp(descent, -amount);
    }

    /// <summary>
    /// Replaces the last full edge in flow order on one side by the entering arc, which takes its number. Returns that
    /// number, and whether the leaving edge had been turned upside down since it entered.
    /// </summary>
    public (int Edge, bool WasTurned) Exchange(bool onAscent, TFlow roomUp, TFlow roomDown)
    {
        int leaving = onAscent ? HighestFullUp(ascent) : LowestFullDown(descent);
        int staying = onAscent ? descent : ascent;
        Splay(leaving);
        ref var edge = ref At(leaving);
        bool wasTurned = edge.IsTurned;
        At(edge.Left).Parent = apex;
        Reverse(edge.Right);
        At(staying).Parent = leaving;
        edge.Left = staying;
        edge.RoomUp = roomUp;
        edge.RoomDown = roomDown;
        edge.IsTurned = false;
        Gather(ref edge);
        return ((leaving >> 1) - 1, wasTurned);
    }

    /// <summary>Pays every debt, so that <see cref="Read"/> is true.</summary>
    public void Settle()
    {
        Stack<int> pending = [];
        for (int top = VertexNode(0); top < nodes.Length; top++)
        {
            if (!IsTop(top))
                continue;
            for (pending.Push(top); pending.TryPop(out int at);)
            {
                ref var node = ref At(at);
                Pay(ref node);
                if (node.Left != Nil)
                    pending.Push(node.Left);
                if (node.Right != Nil)
                    pending.Push(node.Right);
            }
        }
    }

    public (TFlow RoomUp, TFlow RoomDown, bool IsTurned) Read(int edge)
    {
        ref var node = ref nodes[EdgeNode(edge)];
        return (node.RoomUp, node.RoomDown, node.IsTurned);
    }

    private static int VertexNode(int vertex) => (2 * vertex) + 2;

    private static int EdgeNode(int edge) => (2 * edge) + 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Node At(int node) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(nodes), (uint)node);

    /// <summary>
    /// Makes one path of all from the root to a vertex. Returns where it met the root's old path, whose lower part is
    /// left in <see cref="descent"/>.
    /// </summary>
    private int Expose(int vertex)
    {
        int lower = Nil;
        for (int upper = vertex; upper != Nil; upper = At(lower).Parent)
        {
            Splay(upper);
            ref var node = ref At(upper);
            descent = node.Right;
            node.Right = lower;
            Gather(ref node);
            lower = upper;
        }

        return lower;
    }

    private int HighestFullUp(int at)
    {
        while (true)
        {
            ref var node = ref At(at);
            Pay(ref node);
            if (TFlow.IsZero(At(node.Left).LeastUp))
                at = node.Left;
            else if (TFlow.IsZero(node.RoomUp))
                return at;
            else
                at = node.Right;
        }
    }

    private int LowestFullDown(int at)
    {
        while (true)
        {
            ref var node = ref At(at);
            Pay(ref node);
            if (TFlow.IsZero(At(node.Right).LeastDown))
                at = node.Right;
            else if (TFlow.IsZero(node.RoomDown))
                return at;
            else
                at = node.Left;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsTop(int at)
    {
        ref var parent = ref At(At(at).Parent);
        return (parent.Left != at) & (parent.Right != at);
    }

    /// <summary>
    /// Debts are paid only among the nodes that rotate: one from higher up is owed to all of them alike. The caller
    /// gathers the node, once it has changed its children.
    /// </summary>
    private void Splay(int at)
    {
        ref var node = ref At(at);
        while (!IsTop(at))
        {
            int parentAt = node.Parent;
            ref var parent = ref At(parentAt);
            if (IsTop(parentAt))
            {
                Pay(ref parent);
                Pay(ref node);
                Rotate(at, ref node, parentAt, ref parent);
                return;
            }

            int grandparentAt = parent.Parent;
            ref var grandparent = ref At(grandparentAt);
            ref var above = ref At(grandparent.Parent);
            Pay(ref grandparent);
            Pay(ref parent);
            Pay(ref node);
            above.Left = above.Left == grandparentAt ? at : above.Left;
            above.Right = above.Right == grandparentAt ? at : above.Right;
            if ((parent.Left == at) == (grandparent.Left == parentAt))
            {
                Rotate(parentAt, ref parent, grandparentAt, ref grandparent);
                Rotate(at, ref node, parentAt, ref parent);
            }
            else
            {
                (grandparent.Left == parentAt ? ref grandparent.Left : ref grandparent.Right) = at;
                Rotate(at, ref node, parentAt, ref parent);
                Rotate(at, ref node, grandparentAt, ref grandparent);
            }
        }

        Pay(ref node);
    }

    /// <summary>Lifts a node over its parent. The link down from the grandparent is the caller's to set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rotate(int at, ref Node node, int parentAt, ref Node parent)
    {
        nint side = parent.Left == at ? 0 : 1;
        ref int inner = ref Unsafe.Add(ref node.Left, 1 - side);
        Unsafe.Add(ref parent.Left, side) = inner;
        At(inner).Parent = parentAt;
        inner = parentAt;
        node.Parent = parent.Parent;
        parent.Parent = at;
        Gather(ref parent);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(ref Node node)
    {
        ref Node left = ref At(node.Left), right = ref At(node.Right);
        node.LeastUp = Least(node.RoomUp, Least(left.LeastUp, right.LeastUp));
        node.LeastDown = Least(node.RoomDown, Least(left.LeastDown, right.LeastDown));
    }

    /// <summary>Without a branch. Rooms are never negative, so the difference cannot overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TFlow Least(TFlow first, TFlow second)
    {
        var difference = first - second;
        return second + (difference & (difference >> ((8 * Unsafe.SizeOf<TFlow>()) - 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pay(ref Node node)
    {
        if (node.OwesReversal)
        {
            node.OwesReversal = false;
            Reverse(node.Left);
            Reverse(node.Right);
        }

        if (!TFlow.IsZero(node.OwedFlow))
        {
            SendUp(node.Left, node.OwedFlow);
            SendUp(node.Right, node.OwedFlow);
            node.OwedFlow = TFlow.Zero;
        }
    }

    /// <summary>This leaves <see cref="Nil"/> as good as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reverse(int at)
    {
        ref var node = ref At(at);
        (node.Left, node.Right) = (node.Right, node.Left);
        (node.RoomUp, node.RoomDown) = (node.RoomDown, node.RoomUp);
        (node.LeastUp, node.LeastDown) = (node.LeastDown, node.LeastUp);
        node.OwedFlow = -node.OwedFlow;
        node.OwesReversal = !node.OwesReversal;
        node.IsTurned = !node.IsTurned;
    }

    /// <summary>Only a vertex, or a subtree with no edge, has the greatest room both ways, and keeps it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SendUp(int at, TFlow amount)
    {
        ref var node = ref At(at);
        var own = amount & -TFlow.CreateTruncating(at & 1);
        var below = amount & -TFlow.CreateTruncating((node.LeastUp & node.LeastDown) == TFlow.MaxValue ? 0 : 1);
        node.RoomUp -= own;
        node.RoomDown += own;
        node.LeastUp -= below;
        node.LeastDown += below;
        node.OwedFlow += amount;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Node
    {
        // Side by side, so that a rotation can index them.
        public int Left;
        public int Right;

        /// <summary>The parent in the splay tree, or at its top the vertex that the path hangs from.</summary>
        public int Parent;
        public bool OwesReversal;
        public bool IsTurned;
        public TFlow RoomUp;
        public TFlow RoomDown;
        public TFlow LeastUp;
        public TFlow LeastDown;
        public TFlow OwedFlow;
    }
}
