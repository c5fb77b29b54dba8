using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Generators;

/// <summary>Networks whose nodes lie in rows and columns. The last row or column may be short.</summary>
internal static class LatticeFamilies
{
    /// <summary>
    /// Phase unwrapping: neighbours are joined both ways at one cost, with room for all flow, and a tenth of the nodes
    /// have a supply of 1 or −1.
    /// </summary>
    public static void Grid(FlowNetwork network, SeededRandom random)
    {
        int nodes = network.NodeCount, width = Family.SquareRoot(nodes), pairs = Math.Max(1, nodes / 20);
        int[] order = random.Permutation(nodes);
        for (int i = 0; i < 2 * pairs; i++)
            network.SetSupply(order[i], i < pairs ? 1 : -1);

        for (int node = 0; node < nodes; node++)
        {
            if ((node + 1) % width != 0)
                JoinBothWays(node, node + 1);
            JoinBothWays(node, node + width);
        }

        void JoinBothWays(int node, int neighbour)
        {
            if (neighbour >= nodes)
                return;
            int cost = random.Between(1, 100);
            network.AddArc(node, neighbour, cost, pairs);
            network.AddArc(neighbour, node, cost, pairs);
        }
    }

    /// <summary>
    /// In the manner of GOTO: one commodity crosses a long tube of rings, from the first node to the last. Arcs jump up
    /// to six rings ahead, with less capacity the further they go, and cheap arcs run round each ring. The supply is
    /// nine tenths of what the narrowest cross-section takes. A dear path through every node makes the problem
    /// feasible.
    /// </summary>
    public static void Torus(FlowNetwork network, SeededRandom random)
    {
        const int LongestJump = 6, MostCost = 10_000, MostCapacity = 1000;
        int sink = network.NodeCount - 1, inner = sink - 1, ring = Math.Max(1, Family.SquareRoot(inner) / 5);
        int rings = (inner + ring - 1) / ring;
        int NodeAt(int along, int round) => along < 0 ? 0 : Math.Min(1 + (along * ring) + (round % ring), sink);

        var crossing = new long[rings + 1];
        for (int along = -1; along < rings; along++)
        {
            for (int round = 0; round < ring && NodeAt(along, round) is var tail && tail != sink; round++)
            {
                for (int jump = 1; jump <= (along < 0 ? 1 : LongestJump); jump++)
                {
                    int capacity = along < 0 ? 8 * MostCapacity : random.Between(1, MostCapacity >> (jump - 1));
                    network.AddArc(tail, NodeAt(along + jump, round), random.Between(1, MostCost), capacity);
                    for (int gap = along + 1; gap <= Math.Min(along + jump, rings); gap++)
                        crossing[gap] += capacity;
                }

                if (along >= 0 && ring > 1)
                    network.AddArc(tail, NodeAt(along, round + 1), random.Between(1, 8), 8 * MostCapacity);
            }
        }

        long supply = Math.Max(1, crossing[..rings].Min() * 9 / 10);
        network.SetSupply(0, supply);
        network.SetSupply(sink, -supply);
        for (int node = 0; node < sink; node++)
            network.AddArc(node, node + 1, MostCost, supply);
    }
}
