using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MaxFlow;

/// <summary>Reads the smallest or the largest source side off a maximum flow that a min-cost engine found.</summary>
internal static class ExtremeCut
{
    /// <summary>The smallest is what the source can still reach. The largest is what cannot reach the sink.</summary>
    public static NodeSet Of(FlowNetwork network, IReadOnlyList<Int128> flows, int source, int sink, SourceSide side)
    {
        bool isSmallest = side == SourceSide.Smallest;
        bool CanRise(int arc) => flows[arc] != network.ExactCapacity(arc);
        bool CanFall(int arc) => flows[arc] != network.ExactLower(arc);
        var leaving = new Adjacency(network.NodeCount, network.Tails, isSmallest ? CanRise : CanFall);
        var entering = new Adjacency(network.NodeCount, network.Heads, isSmallest ? CanFall : CanRise);

        var isInside = Arrays.Filled(network.NodeCount, !isSmallest);
        Stack<int> pending = new([isSmallest ? source : sink]);
        while (pending.TryPop(out int node))
        {
            if (isInside[node] == isSmallest)
                continue;
            isInside[node] = isSmallest;
            foreach (int arc in leaving[node])
                pending.Push(network.Head(arc));
            foreach (int arc in entering[node])
                pending.Push(network.Tail(arc));
        }

        return new NodeSet(isInside);
    }
}
