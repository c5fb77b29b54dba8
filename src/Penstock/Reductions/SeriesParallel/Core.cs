using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>
/// What a <see cref="Contraction{T}"/> leaves, as a plain network. Each edge starts with the flow of its corner nearest
/// to 0. The pieces above that become arcs along the edge, and those below it arcs against it, each in order of cost.
/// </summary>
internal sealed class Core<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly Contraction<T> contraction;
    private readonly FlowNetwork network = new();
    private readonly int[] coreNodeOf;
    private readonly int[] nodes;
    private readonly Piece[] pieces;

    public Core(NormalForm problem, EliminationOrder order, Contraction<T> contraction, SolveMonitor monitor)
    {
        this.contraction = contraction;
        coreNodeOf = GC.AllocateUninitializedArray<int>(problem.NodeCount);
        nodes = new int[problem.NodeCount - order.Removals.Length];
        for (int node = 0, count = 0; count < nodes.Length; node++)
        {
            if (order.IsKept(node))
                nodes[coreNodeOf[node] = count++] = node;
        }

        // No join makes more pieces than its two edges had.
        pieces = GC.AllocateUninitializedArray<Piece>(problem.ArcCount);
        network.ReserveArcs(problem.ArcCount);
        network.AddEmptyNodes(nodes.Length);
        Curve<T> curve = default;
        foreach (int bundle in order.KeptBundles(monitor))
        {
            contraction.Gather(bundle, ref curve);
            AddEdge(curve);
        }

        for (int node = 0; node < nodes.Length; node++)
            network.SetExactSupply(node, Int128.CreateTruncating(contraction.Supplies[nodes[node]]));
        Problem = new NormalForm(network);
    }

    public NormalForm Problem { get; }

    /// <summary>The number that a node of the core has in the whole network.</summary>
    public int OriginalOf(int coreNode) => nodes[coreNode];

    /// <summary>The arcs of the whole network that an unlimited arc of the core stands for, in order.</summary>
    public IEnumerable<int> PathOf(int coreArc) => contraction.Paths.ArcsOf(pieces[coreArc].Path);

    /// <summary>Adds the flows of the pieces to those that their edges started with.</summary>
    public void Settle(IntegerVector coreFlows)
    {
        for (int arc = coreFlows.NextNonZero(0); arc < coreFlows.Count; arc = coreFlows.NextNonZero(arc + 1))
            contraction.Flows[pieces[arc].Owner] += pieces[arc].IsOpposed ? -coreFlows[arc] : coreFlows[arc];
    }

    private void AddEdge(in Curve<T> curve)
    {
        var corners = contraction.CornersOf(curve);
        int start = 0;
        while (start + 1 < corners.Length && T.Abs(corners[start + 1].Flow) <= T.Abs(corners[start].Flow))
            start++;

        T flow = corners[start].Flow;
        contraction.Flows.Set(curve.Arc, flow);
        contraction.Supplies[curve.Tail] -= flow;
        contraction.Supplies[curve.Head] += flow;

        int tail = coreNodeOf[curve.Tail], head = coreNodeOf[curve.Head];
        AddPieces(tail, head, corners[start..], new Piece(curve.Arc, curve.ForwardPath, IsOpposed: false));
        var below = corners[..(start + 1)];
        below.Reverse();
        foreach (ref var corner in below)
            corner = -corner;
        AddPieces(head, tail, below, new Piece(curve.Arc, curve.BackwardPath, IsOpposed: true));
    }

    /// <summary>Adds an arc for each run of corners that have one tension.</summary>
    private void AddPieces(int tail, int head, ReadOnlySpan<Corner<T>> corners, Piece piece)
    {
        for (int first = 0, last = 0; first < corners.Length; first = ++last)
        {
            T cost = corners[first].Tension;
            while (last + 1 < corners.Length && corners[last + 1].Tension == cost)
                last++;

            bool isUnlimited = last + 1 == corners.Length && piece.Path != UnlimitedPaths.None;
            T length = corners[last].Flow - corners[first].Flow;
            if (!isUnlimited && length == T.Zero)
                continue;

            long capacity = isUnlimited ? FlowNetwork.Unlimited : long.CreateTruncating(length);
            int arc = network.Append(tail, head, long.CreateTruncating(cost), capacity, lower: 0);
            if (typeof(T) == typeof(Int128))
            {
                network.SetExact(
                    arc, Int128.CreateTruncating(cost), isUnlimited ? null : Int128.CreateTruncating(length), lower: 0);
            }

            pieces[arc] = piece;
        }
    }

    /// <summary>The edge that an arc is a piece of, and that edge's unlimited path in the arc's direction.</summary>
    private readonly record struct Piece(int Owner, int Path, bool IsOpposed);
}
