using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow.Folded;

/// <summary>Breadth-first search of a residual graph.</summary>
internal static class Search
{
    /// <summary>
    /// Labels each node with its distance from an excess, or to a deficit. Those out of reach get the node count or
    /// more.
    /// </summary>
    /// <returns>How many nodes were reached. The graph's queue lists them, nearest first.</returns>
    public static int Label<TWay, TFlow>(CutGraph<TFlow> graph, SolveMonitor monitor)
        where TWay : struct, IDirection
        where TFlow : unmanaged, IBinaryInteger<TFlow>
    {
        var (nodes, slots, labels) = (graph.Nodes, graph.Slots, graph.Labels);
        int[] order = graph.Queue;
        int unreached = graph.NodeCount, mask = graph.HeadMask, found = 0;
        for (int node = 0; node < unreached; node++)
        {
            int isStart = Direction<TWay, TFlow>.Signed(nodes[node].Excess) > TFlow.Zero ? 1 : 0;
            labels[node] = unreached & (isStart - 1);
            order[found] = node;
            found += isStart;
        }

        graph.LabelOutsideRegion(unreached + 1);
        for (int next = 0; next < found; next++)
        {
            monitor.Poll(next);
            if (next + 16 < found)
            {
                Prefetch.Entry(nodes, order[next + 16]);
                Prefetch.Entry(slots, nodes[order[next + 8]].First);
            }

            int node = order[next], beyond = labels[node] + 1;
            for (int slot = nodes[node].First, end = nodes[node + 1].First; slot < end; slot++)
            {
                int head = slots[slot].Link & mask;
                if ((labels[head] == unreached) & Direction<TWay, TFlow>.LeadsOut(slots[slot]))
                {
                    labels[head] = beyond;
                    order[found++] = head;
                }
            }
        }

        return found;
    }

    /// <summary>Of a search that reached so many nodes.</summary>
    public static long WorkOf<TFlow>(CutGraph<TFlow> graph, int reached)
        where TFlow : unmanaged, IBinaryInteger<TFlow> =>
        (CutStep.Slot * (graph.NodeCount + ((long)graph.SlotCount * reached / graph.NodeCount)))
        + ((long)CutStep.Visit * reached);
}
