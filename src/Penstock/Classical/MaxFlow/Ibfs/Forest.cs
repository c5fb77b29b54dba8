using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow.Ibfs;

/// <summary>
/// One of the two forests of <see cref="ExcessesIbfs{TFlow}"/>, and how it is mended. It is written for the forest that
/// grows from the excesses. For the other, swap excess with deficit and turn every arc round.
/// </summary>
/// <remarks>
/// An orphan is a node that has lost its parent, or a root that has run dry. A debt is a deficit inside this forest.
/// </remarks>
internal sealed class Forest<TWay, TFlow>(CutGraph<TFlow> graph, Frontier frontier, Frontier opposite)
    where TWay : struct, IDirection
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    private const int None = CutGraph<TFlow>.None;
    private const int Spacing = Frontier.Spacing;

    // Moving orphans down is cheapest while they are few, but a large subtree would sink step by step.
    private const int MostOrphansMoved = 250;

    // A node with more slots takes the first parent that will do, and not the best.
    private const int MostSlotsCompared = 16;

    private readonly CutGraph<TFlow>.Node[] nodes = graph.Nodes;
    private readonly CutGraph<TFlow>.Slot[] slots = graph.Slots;
    private readonly int[] labels = graph.Labels;
    private readonly int mask = graph.HeadMask;
    private readonly NodeList orphans = new(0);
    private readonly LabelBuckets debtors = new();

    public Frontier Frontier => frontier;

    /// <summary>The slots read in mending the forest.</summary>
    public long MendingWork { get; private set; }

    /// <summary>The orphans that have been dealt with.</summary>
    public long Adoptions { get; private set; }

    /// <summary>The tree arcs that flow has been pushed along.</summary>
    public long Pushes { get; private set; }

    /// <summary>In the forest of the deficits, what has reached the roots since this was set to 0.</summary>
    public double Arrived { get; set; }

    /// <summary>Positive for a node of this forest, 0 for a free one, and negative for one of the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DepthOf(int node) => Signed(labels[node]);

    /// <summary>As much of an amount as a node can get from its root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TFlow Bottleneck(int node, TFlow amount)
    {
        // Every tree arc has room for one unit, and every root has one.
        for (int parent; (parent = nodes[node].Parent) != None; node = parent)
        {
            if (amount == TFlow.One)
                return amount;
            amount = Branchless.Min(amount, slots[ArcFromParent(node)].Room);
        }

        return Branchless.Min(amount, Signed(nodes[node].Excess));
    }

    /// <summary>
    /// Takes an amount out of a node, and makes up for it and for any debts on the way from the root. What an arc
    /// cannot carry stays below it as a debt. <see cref="Mend"/> must follow.
    /// </summary>
    public void Draw(int node, TFlow amount)
    {
        var (all, arcs) = (nodes, slots);
        int pushes = 0;
        ref var here = ref all[node];
        for (int parent; (parent = here.Parent) != None; node = parent, pushes++)
        {
            ref var above = ref all[parent];
            ref var up = ref arcs[here.ParentSlot];
            ref var down = ref arcs[graph.MateOf(here.ParentSlot, up.Link, above.First)];
            ref var arc = ref TWay.IsForward ? ref down : ref up;
            if (here.Excess != TFlow.Zero)
            {
                amount -= Signed(here.Excess);
                here.Excess = TFlow.Zero;
            }

            if (arc.Room <= amount)
            {
                here.Excess = Signed(arc.Room - amount);
                amount = arc.Room;
                Orphan(node);
            }

            arc.Push(ref TWay.IsForward ? ref up : ref down, amount);
            here = ref above;
        }

        Pushes += pushes;
        if (!TWay.IsForward)
            Arrived += double.CreateTruncating(Branchless.Min(amount, Branchless.PositivePart(-nodes[node].Excess)));
        nodes[node].Excess -= Signed(amount);
        if (Signed(nodes[node].Excess) <= TFlow.Zero)
            Orphan(node);
    }

    /// <summary>
    /// Restores the invariants after a node of this forest has had its excess or its edges changed.
    /// </summary>
    public void Reconcile(int node)
    {
        frontier.Waiting.Add(node);
        ref var here = ref nodes[node];
        if (Signed(here.Excess) > TFlow.Zero)
            here.Parent = None;
        else if (here.Parent == None || slots[ArcFromParent(node)].Room == TFlow.Zero)
            Orphan(node);
        else if (here.Excess != TFlow.Zero)
            debtors.Add(node, DepthOf(node) / Spacing);
    }

    /// <summary>
    /// Finds parents for the orphans and pays the debts, the deepest first so that they merge on the way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mend(SolveMonitor monitor)
    {
        if (orphans.Count > 0)
            AdoptOrphans();
        if (debtors.Count > 0)
            PayDebts(monitor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Signed<T>(T value)
        where T : IBinaryInteger<T> => Direction<TWay, TFlow>.Signed(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ArcFromParent(int node) =>
        TWay.IsForward ? graph.MateOf(nodes[node].ParentSlot) : nodes[node].ParentSlot;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Orphan(int node)
    {
        nodes[node].Parent = None;
        orphans.Add(node);
    }

    private void PayDebts(SolveMonitor monitor)
    {
        for (int turn = 1; debtors.Count > 0; turn++)
        {
            monitor.Poll(turn);
            int node = debtors.TakeHighest();
            if (DepthOf(node) <= 0 || Signed(nodes[node].Excess) >= TFlow.Zero)
                continue;
            Draw(node, TFlow.Zero);
            AdoptOrphans();
        }
    }

    private void AdoptOrphans()
    {
        int reach = frontier.Reach, alreadyWaiting = frontier.Waiting.Count;
        long work = 0;
        for (int index = 0; index < orphans.Count; index++)
        {
            if (index + 2 < orphans.Count)
                Prefetch.Entry(slots, nodes[orphans[index + 2]].First);
            int node = orphans[index], depth = DepthOf(node), first = nodes[node].First;
            ReadOnlySpan<CutGraph<TFlow>.Slot> around = slots.AsSpan(first, nodes[node + 1].First - first);
            if (around.Length > MostSlotsCompared && TryNextParent(node, depth - 1))
                continue;

            work += around.Length;
            int nearest = NearestParent(around, reach, out int offset), slot = first + offset;
            if (nearest < depth && nearest <= reach)
            {
                Attach(node, slot);
            }
            else if (nearest > reach)
            {
                OrphanChildren(node, around, int.MaxValue);
                Release(node);
            }
            else if (index >= MostOrphansMoved)
            {
                Uproot(node, around);
            }
            else
            {
                // A small step leaves most children in place. Below its own child, a node has far to go.
                int deeper = nearest + (nodes[graph.HeadOf(slot)].Parent == node ? Spacing : 1);
                OrphanChildren(node, around, deeper);
                labels[node] = Signed(deeper);
                Attach(node, slot);
                if (deeper > reach && depth <= reach)
                    frontier.Waiting.Add(node);
            }
        }

        if (orphans.Count > MostOrphansMoved)
            DropReleased(frontier.Waiting, alreadyWaiting);
        MendingWork += work;
        Adoptions += orphans.Count;
        orphans.Count = 0;
    }

    private void DropReleased(NodeList list, int start)
    {
        int end = list.Count;
        list.Count = start;
        for (int index = start; index < end; index++)
            list.AddIf(DepthOf(list[index]) > 0, list[index]);
    }

    /// <summary>Looks for a parent no deeper than a limit, from where the last one was found.</summary>
    private bool TryNextParent(int node, int deepest)
    {
        int start = Math.Max(nodes[node].ParentSlot, nodes[node].First);
        for (int slot = start, end = nodes[node + 1].First; slot < end; slot++)
        {
            bool isAbove = (uint)(DepthOf(slots[slot].Link & mask) - 1) < (uint)deepest;
            if (isAbove & Direction<TWay, TFlow>.LeadsIn(slots[slot]))
            {
                MendingWork += 1 + slot - start;
                Attach(node, slot);
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The least depth of a node of this forest with room to a node. Beyond the reach if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NearestParent(ReadOnlySpan<CutGraph<TFlow>.Slot> around, int reach, out int offset)
    {
        // A key holds depth − 1 above the offset. Without its sign, that is too large for a node outside the forest.
        var (labelOf, headMask) = (labels, mask);
        long best = (long)reach << 31;
        for (int index = 0; index < around.Length; index++)
        {
            int blocked = (Direction<TWay, TFlow>.LeadsIn(around[index]) ? 1 : 0) - 1;
            long above = (uint)((Signed(labelOf[around[index].Link & headMask]) - 1) | blocked);
            best = Branchless.Min(best, (above << 31) | (uint)index);
        }

        offset = (int)best & int.MaxValue;
        return (int)(best >> 31) + 1;
    }

    /// <summary>Orphans the children that would not be below a node at a new depth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OrphanChildren(int node, ReadOnlySpan<CutGraph<TFlow>.Slot> around, int depth)
    {
        var free = orphans.Reserve(around.Length);
        var (all, labelOf, headMask) = (nodes, labels, mask);
        int added = 0;
        foreach (ref readonly var slot in around)
        {
            int head = slot.Link & headMask;
            ref int parent = ref all[head].Parent;
            int isChild = (parent == node ? 1 : 0) & (Signed(labelOf[head]) <= depth ? 1 : 0);
            parent |= -isChild;
            free[added] = head;
            added += isChild;
        }

        orphans.Count += added;
    }

    /// <summary>Releases a node that could still be reached, and has those that reach it scanned again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Uproot(int node, ReadOnlySpan<CutGraph<TFlow>.Slot> around)
    {
        Span<int> lost = orphans.Reserve(around.Length), woken = frontier.Waiting.Reserve(around.Length);
        var (all, labelOf, headMask) = (nodes, labels, mask);
        int lostCount = 0, wokenCount = 0;
        foreach (ref readonly var slot in around)
        {
            int head = slot.Link & headMask;
            ref int parent = ref all[head].Parent;
            int isChild = parent == node ? 1 : 0;
            parent |= -isChild;
            lost[lostCount] = woken[wokenCount] = head;
            lostCount += isChild;
            wokenCount += (Signed(labelOf[head]) > 0 ? 1 : 0) & (Direction<TWay, TFlow>.LeadsIn(slot) ? 1 : 0);
        }

        orphans.Count += lostCount;
        frontier.Waiting.Count += wokenCount;
        Release(node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Attach(int node, int slot)
    {
        ref var here = ref nodes[node];
        here.ParentSlot = slot;
        here.Parent = slots[slot].Link & mask;
        if (here.Excess != TFlow.Zero)
            debtors.Add(node, DepthOf(node) / Spacing);
    }

    /// <summary>A node that leaves with a debt becomes a root of the other forest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Release(int node)
    {
        labels[node] = 0;
        if (nodes[node].Excess == TFlow.Zero)
            return;
        labels[node] = -Signed(opposite.Reach + Spacing);
        opposite.Waiting.Add(node);
    }
}
