using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.MaxFlow.Folded;
using Penstock.Model;

// Push-relabel, highest label first, with partial augmentation, the gap heuristic and global relabelling.
//
// Invariant: a node's label is at most one more than that of any node to which it has room, and a deficit has the label
// 0. So a label never exceeds the distance to a deficit. The node count as a label means that none is in reach.

namespace Penstock.Classical.MaxFlow.PushRelabel;

internal sealed class Preflow<TFlow>(CutGraph<TFlow> graph, SolveMonitor monitor) : ICutEngine
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    private const int None = -1;
    private const int PathLength = 8;

    private readonly int count = graph.NodeCount;
    private readonly Visit[] visits = new Visit[graph.NodeCount];
    private readonly int[] firstActive = new int[graph.NodeCount + 1];
    private readonly int[] population = new int[graph.NodeCount + 1];
    private readonly int[] queue = graph.Queue;
    private readonly int[] path = new int[PathLength];
    private int highestActive;
    private int relabels;

    public long Work { get; private set; }

    public void Start() => RelabelAll();

    public bool Run(long workLimit)
    {
        var (nodes, labels) = (graph.Nodes, graph.Labels);
        while (highestActive >= 0)
        {
            int node = firstActive[highestActive];
            if (node == None)
            {
                highestActive--;
                continue;
            }

            firstActive[highestActive] = visits[node].NextActive;
            visits[node].IsListed = false;
            if (labels[node] == highestActive && nodes[node].Excess > TFlow.Zero)
                Advance(node);
            if (labels[node] < count)
                Activate(node);

            if (relabels > 2 * count)
                RelabelAll();
            if (Work > workLimit)
                return false;
        }

        return true;
    }

    private void RelabelAll()
    {
        Array.Fill(firstActive, None);
        Array.Clear(population);
        highestActive = 0;
        relabels = 0;
        monitor.Statistics.Phases++;
        int reached = Search.Label<FromDeficit, TFlow>(graph, monitor);
        Work += Search.WorkOf(graph, reached);
        foreach (int node in queue.AsSpan(0, reached))
        {
            population[graph.Labels[node]]++;
            visits[node] = new Visit { Current = graph.Nodes[node].First };
            Activate(node);
        }
    }

    /// <summary>
    /// Grows a short path downhill from a node and pushes along it. Ends early if the node is relabelled.
    /// </summary>
    private void Advance(int start)
    {
        var (nodes, slots, labels, mask, trail) = (graph.Nodes, graph.Slots, graph.Labels, graph.HeadMask, path);
        int length = 0;
        for (int tip = start; length < trail.Length && nodes[tip].Excess >= TFlow.Zero;)
        {
            int below = labels[tip] - 1, slot = visits[tip].Current, end = nodes[tip + 1].First;
            while (slot < end && !((labels[slots[slot].Link & mask] == below) & !TFlow.IsZero(slots[slot].Room)))
                slot++;
            if (slot < end)
            {
                visits[tip].Current = slot;
                trail[length++] = slot;
                tip = graph.HeadOf(slot);
                continue;
            }

            if (!TryRelabel(tip) || length-- == 0)
                return;
            tip = length > 0 ? graph.HeadOf(trail[length - 1]) : start;
        }

        int node = start;
        Work += (CutStep.Push + CutStep.Visit) * length;
        foreach (int slot in trail.AsSpan(0, length))
        {
            int head = graph.HeadOf(slot);
            var amount = TFlow.Min(nodes[node].Excess, slots[slot].Room);
            graph.Push(slot, graph.MateOf(slot), amount);
            nodes[node].Excess -= amount;
            nodes[head].Excess += amount;
            if (node != start)
                Activate(node);
            node = head;
        }

        Activate(node);
    }

    /// <summary>False if the node was the last with its label. Then nothing above it can reach a deficit.</summary>
    private bool TryRelabel(int node)
    {
        var (slots, labels, mask) = (graph.Slots, graph.Labels, graph.HeadMask);
        relabels++;
        int old = labels[node];
        if (--population[old] == 0)
        {
            CloseAbove(node, old);
            return false;
        }

        // Its slots are read once here, and once more in the search for a way down.
        Work += CutStep.Rise + (2L * CutStep.Slot * (graph.Nodes[node + 1].First - graph.Nodes[node].First));
        int lowest = count - 1, at = 0;
        for (int slot = graph.Nodes[node].First, end = graph.Nodes[node + 1].First; slot < end; slot++)
        {
            int label = labels[slots[slot].Link & mask];
            if (!TFlow.IsZero(slots[slot].Room) & (label < lowest))
                (lowest, at) = (label, slot);
        }

        (labels[node], visits[node].Current) = (lowest + 1, at);
        population[lowest + 1]++;
        return true;
    }

    /// <summary>
    /// Closes the nodes above a gap that can be reached from the node that opened it, by a search from there.
    /// </summary>
    private void CloseAbove(int origin, int gap)
    {
        var (nodes, labels, found) = (graph.Nodes, graph.Labels, queue);
        (labels[origin], found[0]) = (count, origin);
        for (int next = 0, end = 1; next < end; next++)
        {
            Work += CutStep.Visit;
            for (int slot = nodes[found[next]].First; slot < nodes[found[next] + 1].First; slot++)
            {
                int head = graph.HeadOf(slot);
                if (labels[head] <= gap || labels[head] >= count)
                    continue;
                population[labels[head]]--;
                (labels[head], found[end++]) = (count, head);
            }
        }
    }

    /// <summary>
    /// Lists a node if it has excess. One that is relabelled while listed stays where it is, and is moved when its turn
    /// comes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Activate(int node)
    {
        if (graph.Nodes[node].Excess <= TFlow.Zero || visits[node].IsListed)
            return;
        int label = graph.Labels[node];
        visits[node].NextActive = firstActive[label];
        visits[node].IsListed = true;
        firstActive[label] = node;
        highestActive = Math.Max(highestActive, label);
    }

    private struct Visit
    {
        public int Current;
        public int NextActive;
        public bool IsListed;
    }
}
