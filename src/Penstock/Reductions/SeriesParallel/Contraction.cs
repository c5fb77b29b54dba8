using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>Follows an <see cref="EliminationOrder"/> with the numbers, joining curves and moving supplies.</summary>
internal sealed class Contraction<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private const int None = EliminationOrder.None;
    private const int LookAhead = 4;

    private readonly NormalForm problem;
    private readonly EliminationOrder order;
    private readonly SolveMonitor monitor;
    private readonly bool ignoresCosts;
    private readonly CornerTrees<T> trees;
    private readonly CurveSum<T, InSeries<T>> series;
    private readonly CurveSum<T, InParallel<T>> parallel;

    // Few new edges exist at once along a chain, so their curves take turns in a few slots.
    private readonly int[] slotOfNewEdge;
    private readonly Stack<int> freeSlots = [];
    private Curve<T>[] slots = [];
    private int slotCount;
    private int newEdgeCount;
    private int turn;

    public Contraction(NormalForm problem, EliminationOrder order, SolveMonitor monitor, bool ignoresCosts)
    {
        this.problem = problem;
        this.order = order;
        this.monitor = monitor;
        this.ignoresCosts = ignoresCosts;
        WayBack = new WayBack<T>(problem);
        Paths = new UnlimitedPaths(problem);
        Flows = new IntegerVector(problem.ArcCount);
        trees = new(2 * problem.ArcCount);
        series = new(trees, WayBack.TensionShares);
        parallel = new(trees, WayBack.FlowShares);
        slotOfNewEdge = GC.AllocateUninitializedArray<int>(order.Removals.Length);
        Supplies = GC.AllocateUninitializedArray<T>(problem.NodeCount);
        var given = problem.Supplies;
        for (int node = 0; node < given.Length; node++)
            Supplies[node] = T.CreateTruncating(given[node]);
    }

    public WayBack<T> WayBack { get; }

    public UnlimitedPaths Paths { get; }

    /// <summary>Each node's own supply, and that of the removed nodes which it has taken over.</summary>
    public T[] Supplies { get; }

    /// <summary>The flows that are settled, each in the place of its edge's <see cref="Curve{T}.Arc"/>.</summary>
    public IntegerVector Flows { get; }

    /// <summary>A node whose edges cannot carry its excess or its deficit, if one was met.</summary>
    public (int Node, bool HasExcess)? Stranded { get; private set; }

    /// <summary>A negative cycle of unlimited arcs, if one was met. The curves then mean nothing.</summary>
    public int[]? NegativeCycle { get; private set; }

    /// <summary>Stops early at a stranded node or a negative cycle.</summary>
    public void RemoveNodes()
    {
        foreach (int loop in order.Loops.Where(loop => !ignoresCosts && problem.Cost(loop) < 0))
        {
            if (problem.IsUnlimited(loop))
                NegativeCycle = [loop];
            else
                Flows[loop] = problem.Capacity(loop);
        }

        Curve<T> one = default, other = default;
        var removals = order.Removals;
        for (int index = 0; index < removals.Length; index++)
        {
            if (index + (2 * LookAhead) < removals.Length)
                PrefetchFor(removals[index + LookAhead], removals[index + (2 * LookAhead)]);
            var (node, first, second) = removals[index];
            if (first != None)
                Gather(first, ref one);
            if (second != None)
                Gather(second, ref other);
            if (NegativeCycle is not null)
                return;

            if (first == None)
                Stranded = Supplies[node] == T.Zero ? null : (node, Supplies[node] > T.Zero);
            else if (second == None)
                RemoveLeaf(node, one);
            else if (one.CornerCount >= other.CornerCount)
                JoinInSeries(node, ref one, ref other);
            else
                JoinInSeries(node, ref other, ref one);
            if (Stranded is not null)
                return;
        }
    }

    /// <summary>Joins the edges of a bundle into one curve.</summary>
    public void Gather(int bundle, ref Curve<T> sum)
    {
        Load(bundle, out sum);
        for (int edge = order.NextInBundle(bundle); edge != bundle; edge = order.NextInBundle(edge))
        {
            Load(edge, out var curve);
            if (curve.CornerCount > sum.CornerCount)
                (sum, curve) = (curve, sum);
            JoinInParallel(ref sum, ref curve);
        }
    }

    /// <summary>Uses up a curve. The list lasts until the next join.</summary>
    public Span<Corner<T>> CornersOf(in Curve<T> curve) => trees.Drain(curve);

    /// <summary>A chain may lie anywhere in memory. Its bundles are fetched first, and then their arcs.</summary>
    private void PrefetchFor(EliminationOrder.Removal soon, EliminationOrder.Removal later)
    {
        order.PrefetchBundle(later.First);
        order.PrefetchBundle(later.Second);
        Prefetch.Entry(Supplies, later.Node);
        foreach (int bundle in (ReadOnlySpan<int>)[soon.First, soon.Second])
        {
            if (bundle == None)
                return;
            PrefetchArc(bundle);
            PrefetchArc(order.NextInBundle(bundle));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PrefetchArc(int edge)
    {
        if (edge >= problem.ArcCount)
            return;
        order.PrefetchBundle(edge);
        Prefetch.Entry(problem.Tails, edge);
        Prefetch.Entry(problem.Heads, edge);
        Prefetch.Entry(problem.NarrowCosts, edge);
        Prefetch.Entry(problem.Network.Capacities, edge);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(int edge, out Curve<T> curve)
    {
        monitor.Poll(++turn);
        if (edge >= problem.ArcCount)
        {
            int slot = slotOfNewEdge[edge - problem.ArcCount];
            curve = slots[slot];
            freeSlots.Push(slot);
            return;
        }

        bool isUnlimited = problem.IsUnlimited(edge);
        T cost = ignoresCosts ? T.Zero : problem.CostAs<T>(edge);
        curve.First = new(T.Zero, cost);
        curve.Last = new(isUnlimited ? T.Zero : problem.CapacityUpTo(edge, T.MaxValue), cost);
        curve.Root = CornerTrees<T>.Empty;
        curve.CornerCount = isUnlimited ? 1 : 2;
        curve.Tail = problem.Tails[edge];
        curve.Head = problem.Heads[edge];
        curve.Arc = edge;
        curve.ForwardPath = isUnlimited ? Paths.Of(edge) : UnlimitedPaths.None;
        curve.BackwardPath = UnlimitedPaths.None;
    }

    private void JoinInParallel(ref Curve<T> large, ref Curve<T> small)
    {
        bool isOpposed = small.Tail != large.Tail;
        var corners = Align(ref small, isOpposed, surplus: T.Zero);
        if (CurveSum<T, InParallel<T>>.EndsBefore(large, small))
        {
            NegativeCycle ??= [.. Paths.ArcsOf(large.ForwardPath), .. Paths.ArcsOf(small.BackwardPath)];
        }
        else if (CurveSum<T, InParallel<T>>.EndsBefore(small, large))
        {
            NegativeCycle ??= [.. Paths.ArcsOf(small.ForwardPath), .. Paths.ArcsOf(large.BackwardPath)];
        }
        else
        {
            var share = parallel.Add(ref large, small, corners);
            WayBack.AddParallel(large.Arc, small.Arc, isOpposed, share);
            if (share.TakesAllAbove)
                large.ForwardPath = small.ForwardPath;
            if (share.TakesAllBelow)
                large.BackwardPath = small.BackwardPath;
        }
    }

    /// <summary>The node's supply moves to the far end of the small edge, so the large edge's flow stays.</summary>
    private void JoinInSeries(int node, ref Curve<T> large, ref Curve<T> small)
    {
        bool smallFollows = large.Head == node, isOpposed = smallFollows != (small.Tail == node);
        T surplus = smallFollows ? Supplies[node] : -Supplies[node];
        var corners = Align(ref small, isOpposed, surplus);
        bool smallIsNarrow = CurveSum<T, InSeries<T>>.EndsBefore(small, large);
        if (smallIsNarrow || CurveSum<T, InSeries<T>>.EndsBefore(large, small))
        {
            Stranded = (node, HasExcess: smallIsNarrow == smallFollows);
            return;
        }

        var share = series.Add(ref large, small, corners);
        int farEnd = small.OtherEnd(node);
        Supplies[farEnd] += Supplies[node];
        if (smallFollows)
        {
            large.Head = farEnd;
            large.ForwardPath = Paths.Join(large.ForwardPath, small.ForwardPath);
            large.BackwardPath = Paths.Join(small.BackwardPath, large.BackwardPath);
        }
        else
        {
            large.Tail = farEnd;
            large.ForwardPath = Paths.Join(small.ForwardPath, large.ForwardPath);
            large.BackwardPath = Paths.Join(large.BackwardPath, small.BackwardPath);
        }

        WayBack.AddSeries(large.Arc, small.Arc, isOpposed, surplus);
        WayBack.AddInnerNode(node, large.Tail, large.Head, isFromHead: smallFollows, share);
        int slot = slotOfNewEdge[newEdgeCount++] = freeSlots.TryPop(out int free) ? free : slotCount++;
        Arrays.Cover(ref slots, slot);
        slots[slot] = large;
    }

    /// <summary>A node with one edge must send its supply along it.</summary>
    private void RemoveLeaf(int node, in Curve<T> curve)
    {
        bool isTail = curve.Tail == node;
        T flow = isTail ? Supplies[node] : -Supplies[node];
        bool isTooMuch = curve.ForwardPath == UnlimitedPaths.None && flow > curve.Last.Flow;
        if (isTooMuch || (curve.BackwardPath == UnlimitedPaths.None && flow < curve.First.Flow))
        {
            Stranded = (node, HasExcess: isTooMuch == isTail);
            return;
        }

        var before = trees.Split<InSeries<T>>(curve.Root, flow, out int left, out _);
        T tension = left == CornerTrees<T>.Empty ? curve.First.Tension : before.Tension;
        Flows.Set(curve.Arc, flow);
        Supplies[curve.OtherEnd(node)] += Supplies[node];
        WayBack.AddLeaf(node, curve.OtherEnd(node), isTail ? -tension : tension);
    }

    /// <summary>
    /// Lists the corners of a small curve in terms of a large one, which may point the other way, and whose flow is
    /// less by a surplus.
    /// </summary>
    private Span<Corner<T>> Align(ref Curve<T> small, bool isOpposed, T surplus)
    {
        var corners = trees.Drain(small);
        if (isOpposed)
        {
            for (int low = 0, high = corners.Length - 1; low <= high; low++, high--)
                (corners[low], corners[high]) = (-corners[high], -corners[low]);
            (small.First, small.Last) = (-small.Last, -small.First);
            (small.ForwardPath, small.BackwardPath) = (small.BackwardPath, small.ForwardPath);
        }

        if (surplus != T.Zero)
        {
            var shift = new Corner<T>(surplus, T.Zero);
            foreach (ref var corner in corners)
                corner -= shift;
            small.First -= shift;
            small.Last -= shift;
        }

        return corners;
    }
}
