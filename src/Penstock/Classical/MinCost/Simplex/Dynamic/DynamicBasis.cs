using System.Numerics;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.Simplex.Dynamic;

/// <summary>
/// A basis whose pivots stay cheap however long its cycles and however large its subtrees. It makes the same exchange
/// for an entering arc as <see cref="BasisTree{TFlow}"/> does, so the tree stays strongly feasible.
/// </summary>
internal sealed class DynamicBasis<TFlow, TCost>
    where TFlow : unmanaged, IBinaryInteger<TFlow>, IMinMaxValue<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>, IMinMaxValue<TCost>
{
    private readonly ArcTable<TFlow, TCost> arcs;
    private readonly RoomPaths<TFlow> paths;
    private readonly Edge[] edges;
    private readonly int[] lastEnds = new int[4];

    public DynamicBasis(BasisTree<TFlow> tree, ArcTable<TFlow, TCost> arcs, TCost[] potentials)
    {
        this.arcs = arcs;
        paths = new RoomPaths<TFlow>(tree);
        edges = new Edge[tree.Count];
        for (int node = 1; node < tree.Count; node++)
            edges[node] = new Edge(tree.Links[node], tree[node].Parent, node);
        Potentials = new TourPotentials<TCost>(TourOf(tree), potentials[..tree.Count]);
    }

    public TourPotentials<TCost> Potentials { get; }

    /// <summary>The ends of the last pivot's entering and leaving arcs.</summary>
    public ReadOnlySpan<int> LastEnds => lastEnds;

    /// <summary>False, with nothing changed, if the arc's cycle has unlimited room.</summary>
    public bool TryPivot(int entering, TCost reducedCost)
    {
        int tail = arcs.Tails[entering], head = arcs.Heads[entering];
        paths.Trace(tail, head);
        TFlow capacity = arcs.CapacityAt(entering), upRoom = paths.AscentRoom;
        var amount = TFlow.Min(capacity, TFlow.Min(paths.DescentRoom, upRoom));
        if (amount > TFlow.MaxValue >> 1)
            return false;

        (lastEnds[0], lastEnds[1]) = (tail, head);
        paths.Augment(amount);
        bool headMoves = upRoom == amount;
        if (!headMoves && capacity == amount)
        {
            arcs.Reverse(entering);
            return true;
        }

        TFlow ahead = capacity - amount, back = amount;
        var (edge, wasTurned) = paths.Exchange(headMoves, headMoves ? back : ahead, headMoves ? ahead : back);
        var leaving = wasTurned ? edges[edge].Turned : edges[edge];
        arcs.Retire(leaving.Link, leaving.Lower, pointAtNode: headMoves);
        (lastEnds[2], lastEnds[3]) = (leaving.Upper, leaving.Lower);

        int top = headMoves ? head : tail, anchor = headMoves ? tail : head;
        edges[edge] = new Edge(entering, anchor, top);
        Potentials.Move(edge, top, anchor, headMoves ? reducedCost : -reducedCost);
        return true;
    }

    /// <summary>Gives the tree its links and the potentials their values. Returns the nodes in preorder.</summary>
    public int[] CopyTo(BasisTree<TFlow> tree, TCost[] potentials)
    {
        paths.Settle();
        for (int node = 0; node < edges.Length; node++)
            potentials[node] = Potentials[node];

        var topDown = new int[edges.Length - 1];
        int listed = 0;
        foreach (int token in Potentials.ListFrom(BasisTree<TFlow>.Root))
        {
            if (token < edges.Length)
                continue;
            var (edge, way) = Math.DivRem(token - edges.Length, 2);
            var (roomUp, roomDown, isTurned) = paths.Read(edge);
            if (way != (isTurned ? 1 : 0))
                continue;
            var (link, upper, lower) = isTurned ? edges[edge].Turned : edges[edge];
            tree.Hang(lower, upper, link, roomUp, roomDown);
            topDown[listed++] = lower;
        }

        return topDown;
    }

    private static int[] TourOf(BasisTree<TFlow> tree)
    {
        const int Root = BasisTree<TFlow>.Root;
        var tour = new int[(3 * tree.Count) - 2];
        int listed = 0;
        for (int node = Root; listed < tour.Length;)
        {
            tour[listed++] = node;
            int next = tree.Next[node];
            for (; node != tree[next].Parent; node = tree[node].Parent)
                tour[listed++] = TourPotentials<TCost>.DartDown(node, tree.Count) + 1;
            if (next != Root)
                tour[listed++] = TourPotentials<TCost>.DartDown(next, tree.Count);
            node = next;
        }

        return tour;
    }

    /// <summary>A tree arc's position in the arc table, or an artificial link, and its ends as it entered.</summary>
    private readonly record struct Edge(int Link, int Upper, int Lower)
    {
        public Edge Turned => new(Link, Lower, Upper);
    }
}
