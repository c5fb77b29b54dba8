using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Collections;
using Penstock.Model;

// Hochbaum's pseudoflow algorithm, highest label first, with the gap heuristic and global relabelling.
//
// The nodes form a forest in which only roots have an excess or a deficit. A tree with excess is hung from a node one
// label below it, by an arc with room, and the excess is pushed to the new root. An arc that cannot take it all is cut,
// and what is left stays at its tail, a root once more. Where a tree has no such arc, its lowest nodes rise by one.
//
// Excess at a low label can wait for ever while higher trees rise in vain, where moving it would have shown the next
// search how far they must go. So after every few searches, one sweep down the labels gives each tree a turn.
//
// Invariants: a node's label is at most one more than that of any node to which it has room. A deficit has the label 0.
// No child is below its parent. The node count as a label means that no deficit is in reach.

namespace Penstock.Classical.MaxFlow.Pseudoflow;

internal sealed class HighestLabelPseudoflow<TFlow>(CutGraph<TFlow> graph, SolveMonitor monitor) : ICutEngine
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    private const int None = CutGraph<TFlow>.None;
    private const int RisesPerNodeBetweenSearches = 3;
    private const int SearchesBetweenSweeps = 4;
    private const int RootsBetweenChecks = 8;

    private readonly CutGraph<TFlow>.Node[] nodes = graph.Nodes;
    private readonly int[] labels = graph.Labels;
    private readonly Branch[] branches = GC.AllocateUninitializedArray<Branch>(graph.NodeCount);
    private readonly int[] queue = graph.Queue;
    private Level[] levels = [];
    private int highest;
    private int searches;

    // The label that a sweep has come down to. It ends at None, one below label 0.
    private int sweep;
    private long nextSearch;
    private long rises;
    private long slotsRead;
    private long pushes;
    private long merges;
    private long searchWork;

    public long Work =>
        searchWork + (CutStep.Slot * slotsRead) + (CutStep.Rise * rises) + (CutStep.Push * pushes)
        + (CutStep.Merge * merges);

    public void Start()
    {
        searches = 0;
        RelabelAll();
    }

    public bool Run(long workLimit)
    {
        for (int turn = 1; highest >= 0;)
        {
            ref int label = ref sweep != None ? ref sweep : ref highest;
            int root = levels[label].FirstRoot;
            if (root == None)
            {
                label--;
                continue;
            }

            levels[label].FirstRoot = branches[root].Next;
            if (label > 0 && levels[label - 1].Population == 0)
                Close(root);
            else
                MergeOrRaise(root);

            if (rises > nextSearch)
                RelabelAll();
            if (turn++ % RootsBetweenChecks == 0 && Work > workLimit)
                return false;
        }

        return true;
    }

    /// <summary>Makes the labels exact. That may put a child below its parent, so each node becomes a root.</summary>
    private void RelabelAll()
    {
        monitor.Statistics.Phases++;
        int reached = Search.Label<FromDeficit, TFlow>(graph, monitor);
        levels = Arrays.Filled(reached == 0 ? 1 : labels[queue[reached - 1]] + 1, Level.Empty);
        highest = 0;
        nextSearch = rises + ((long)RisesPerNodeBetweenSearches * graph.NodeCount);
        searchWork += Search.WorkOf(graph, reached);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            if (labels[node] >= graph.NodeCount)
                continue;
            nodes[node].Parent = None;
            branches[node] = new Branch { FirstChild = None, Current = nodes[node].First };
            levels[labels[node]].Population++;
            if (nodes[node].Excess > TFlow.Zero)
                Enqueue(node);
        }

        sweep = ++searches % SearchesBetweenSweeps == 0 ? highest : None;
    }

    /// <summary>
    /// Searches the nodes that share a root's label, depth first, for an arc that leads down. Each one rises once it
    /// and its children are found to have none.
    /// </summary>
    private void MergeOrRaise(int root)
    {
        int label = labels[root], node = root, risen = 0, slot;
        while ((slot = FindArcDown(node, label)) == None)
        {
            int child = branches[node].FirstChild;
            while ((child = FirstWithLabel(child, label)) == None)
            {
                labels[node] = label + 1;
                branches[node].Current = nodes[node].First;
                risen++;
                if (node == root)
                {
                    CountRises(label, risen);
                    Enqueue(root);
                    return;
                }

                child = branches[node].Next;
                node = nodes[node].Parent;
            }

            node = child;
        }

        CountRises(label, risen);
        merges++;
        Hang(node, slot);
        PushToRoot(root);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindArcDown(int node, int label)
    {
        var (slots, mask, labelOf) = (graph.Slots, graph.HeadMask, labels);
        int start = branches[node].Current, end = nodes[node + 1].First, slot = start;
        while (slot < end && !((labelOf[slots[slot].Link & mask] == label - 1) & (slots[slot].Room != TFlow.Zero)))
            slot++;
        branches[node].Current = slot;
        slotsRead += 1 + slot - start;
        return slot < end ? slot : None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstWithLabel(int sibling, int label)
    {
        for (; sibling != None && labels[sibling] != label; slotsRead++)
            sibling = branches[sibling].Next;
        return sibling;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountRises(int label, int risen)
    {
        if (label + 1 == levels.Length)
            AddLevels();
        levels[label].Population -= risen;
        levels[label + 1].Population += risen;
        rises += risen;
    }

    private void AddLevels()
    {
        int known = levels.Length;
        Array.Resize(ref levels, 2 * known);
        levels.AsSpan(known).Fill(Level.Empty);
    }

    /// <summary>
    /// Makes a slot's head the parent of its node, and turns round the path from there to the old root.
    /// </summary>
    private void Hang(int node, int slot)
    {
        for (int parent = graph.HeadOf(slot); ;)
        {
            int oldParent = nodes[node].Parent, oldSlot = nodes[node].ParentSlot;
            if (oldParent != None)
                Unlink(node, oldParent);
            Link(node, parent, slot);
            if (oldParent == None)
                return;
            slot = graph.MateOf(oldSlot);
            parent = node;
            node = oldParent;
        }
    }

    private void PushToRoot(int node)
    {
        var amount = nodes[node].Excess;
        nodes[node].Excess = TFlow.Zero;
        for (int parent; (parent = nodes[node].Parent) != None; node = parent)
        {
            pushes++;
            int slot = nodes[node].ParentSlot;
            var room = graph.Slots[slot].Room;
            if (room < amount)
            {
                nodes[node].Excess = amount - room;
                nodes[node].Parent = None;
                Unlink(node, parent);
                Enqueue(node);
                amount = room;
                if (room == TFlow.Zero)
                    return;
            }

            graph.Push(slot, graph.MateOf(slot), amount);
        }

        bool wasQueued = nodes[node].Excess > TFlow.Zero;
        nodes[node].Excess += amount;
        if (!wasQueued && nodes[node].Excess > TFlow.Zero)
            Enqueue(node);
    }

    /// <summary>Sets aside a tree above a label that no node has, since no path leads down across that gap.</summary>
    private void Close(int root)
    {
        queue[0] = root;
        for (int next = 0, found = 1; next < found; next++)
        {
            int node = queue[next];
            levels[labels[node]].Population--;
            labels[node] = graph.NodeCount;
            for (int child = branches[node].FirstChild; child != None; child = branches[child].Next)
                queue[found++] = child;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int root)
    {
        int label = labels[root];
        ref var level = ref levels[label];
        branches[root].Next = None;
        if (level.FirstRoot == None)
            level.FirstRoot = root;
        else
            branches[level.LastRoot].Next = root;
        level.LastRoot = root;
        if (label > highest)
            highest = label;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int node, int parent, int slot)
    {
        nodes[node].Parent = parent;
        nodes[node].ParentSlot = slot;
        int sibling = branches[parent].FirstChild;
        branches[node].Next = sibling;
        branches[node].Previous = None;
        if (sibling != None)
            branches[sibling].Previous = node;
        branches[parent].FirstChild = node;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int node, int parent)
    {
        int previous = branches[node].Previous, next = branches[node].Next;
        if (previous == None)
            branches[parent].FirstChild = next;
        else
            branches[previous].Next = next;
        if (next != None)
            branches[next].Previous = previous;
    }

    private struct Branch
    {
        public int FirstChild;

        /// <summary>The next sibling, or for a root with excess the next in its level's queue.</summary>
        public int Next;

        public int Previous;

        /// <summary>No earlier slot of the node leads down.</summary>
        public int Current;
    }

    private struct Level
    {
        public int FirstRoot;
        public int LastRoot;
        public int Population;

        public static Level Empty => new() { FirstRoot = None };
    }
}
