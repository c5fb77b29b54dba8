using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow.Folded;

/// <summary>
/// Numbers nodes so that neighbours are near each other in memory. That pays for a mesh or a picture whose nodes come
/// in no order. A random graph has no good order, and a picture in rows has one already.
/// </summary>
internal static class Locality
{
    // Smaller graphs fit in the processor's cache in any order.
    private const int FewestNodes = 1 << 15;
    private const int Samples = 512;
    private const int ProbeSize = 1024;
    private const int ClusterSize = 256;
    private const int NodesPerStart = 8;

    /// <summary>Whether most arcs of a large network join nodes whose numbers are far apart.</summary>
    public static bool IsScattered(FlowNetwork network, int source, int sink)
    {
        if (network.NodeCount < FewestNodes || network.ArcCount == 0)
            return false;
        var random = new SeededRandom(1);
        int lead = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            int arc = random.Below(network.ArcCount), tail = network.Tail(arc), head = network.Head(arc);
            if (ArcSurvey.IsInner(tail, head, source, sink))
                lead += Math.Abs(tail - head) > network.NodeCount / 8 ? 1 : -1;
        }

        return lead > 0;
    }

    /// <summary>
    /// Whether small searches often meet nodes again, which they do in a mesh and not in a random graph.
    /// </summary>
    public static bool HasClusters<TFlow>(CutGraph<TFlow> graph)
        where TFlow : unmanaged, IBinaryInteger<TFlow>
    {
        const int Probes = 4;
        var random = new SeededRandom(1);
        int found = 0, metAgain = 0;
        for (int probe = 0; probe < Probes; probe++)
        {
            int start = random.Below(graph.NodeCount);
            HashSet<int> seen = [start];
            for (Queue<int> queue = new([start]); seen.Count < ProbeSize && queue.TryDequeue(out int node);)
            {
                // The edge that a node was reached by does not count.
                metAgain--;
                for (int slot = graph.Nodes[node].First; slot < graph.Nodes[node + 1].First; slot++)
                {
                    if (seen.Add(graph.HeadOf(slot)))
                        queue.Enqueue(graph.HeadOf(slot));
                    else
                        metAgain++;
                }
            }

            found += seen.Count;
        }

        return metAgain > found / 4;
    }

    /// <summary>
    /// Each node's new number. Small breadth-first clusters are grown, each from the rim of an earlier one.
    /// </summary>
    public static int[] Number<TFlow>(CutGraph<TFlow> graph, SolveMonitor monitor)
        where TFlow : unmanaged, IBinaryInteger<TFlow>
    {
        const int None = CutGraph<TFlow>.None;
        var places = Arrays.Filled(graph.NodeCount, None);
        var order = graph.Labels;
        Queue<int> rim = [];
        for (int placed = 0, next = 0, unplaced = 0; placed < places.Length;)
        {
            if (!rim.TryDequeue(out int start))
                start = unplaced++;
            if (places[start] != None)
                continue;
            order[places[start] = placed++] = start;
            for (int full = placed + ClusterSize; next < placed; next++)
            {
                monitor.Poll(next);
                if (next + 4 < placed)
                    Prefetch.Entry(graph.Slots, graph.Nodes[order[next + 4]].First);
                int node = order[next];
                for (int slot = graph.Nodes[node].First, end = graph.Nodes[node + 1].First; slot < end; slot++)
                {
                    int head = graph.HeadOf(slot);
                    if (places[head] != None)
                        continue;
                    if (placed < full)
                        order[places[head] = placed++] = head;
                    else if (next % NodesPerStart == 0)
                        rim.Enqueue(head);
                }
            }
        }

        return places;
    }
}
