using System.Numerics;
using Penstock.Collections;

namespace Penstock.Tests.Support;

/// <summary>Random max-flow networks from node 0 to node 1, and their cuts by plain augmenting paths.</summary>
internal static class CutProblem
{
    private static readonly BigInteger Endless = BigInteger.One << 200;

    /// <summary>Small ones mostly, so that cuts tie, and by the seed also some near each limit of a width.</summary>
    public static long Capacity(SeededRandom random, int seed) => (seed % 5, random.Below(8)) switch
    {
        (1, < 2) => FlowNetwork.Unlimited,
        (2, < 6) => (int.MaxValue >> random.Below(6)) - random.Below(3),
        (3, < 4) => (long.MaxValue >> random.Below(6)) - random.Below(3),
        (3, 4) => FlowNetwork.Unlimited,
        (4, _) => random.Below(1000),
        _ => random.Below(4),
    };

    /// <summary>It has loops, parallel arcs, arcs into the source, and opposite arcs in a row and apart.</summary>
    public static FlowNetwork Random(int seed, int mostNodes)
    {
        var random = new SeededRandom(seed);
        var network = new FlowNetwork();
        int nodes = 2 + random.Below(mostNodes);
        network.AddEmptyNodes(nodes);
        List<(int Tail, int Head)> later = [];
        for (int left = random.Below(5 * nodes); left > 0; left--)
        {
            int tail = random.Below(6) == 0 ? 0 : random.Below(nodes);
            int head = random.Below(6) == 0 ? 1 : random.Below(nodes);
            network.AddArc(tail, head, capacity: Capacity(random, seed));
            if (random.Below(3) == 0)
                network.AddArc(head, tail, capacity: Capacity(random, seed));
            else if (random.Below(2) == 0)
                later.Add((head, tail));
        }

        later.ForEach(arc => network.AddArc(arc.Tail, arc.Head, capacity: Capacity(random, seed)));
        return network;
    }

    /// <summary>The value and both extreme source sides. Null if every cut is unlimited.</summary>
    public static (BigInteger Value, int[] Smallest, int[] Largest)? Solve(
        int nodes, int source, int sink, IEnumerable<(int Tail, int Head, long Capacity)> arcs)
    {
        var room = new BigInteger[nodes, nodes];
        foreach (var (tail, head, capacity) in arcs)
            room[tail, head] += capacity == FlowNetwork.Unlimited ? Endless : capacity;

        BigInteger value = 0;
        int[] from;
        while ((from = Reach(nodes, source, (tail, head) => room[tail, head].Sign > 0))[sink] >= 0)
        {
            List<int> path = [];
            for (int node = sink; node != source; node = from[node])
                path.Add(node);
            var amount = path.Min(node => room[from[node], node]);
            foreach (int node in path)
            {
                room[from[node], node] -= amount;
                room[node, from[node]] += amount;
            }

            value += amount;
        }

        int[] towards = Reach(nodes, sink, (head, tail) => room[tail, head].Sign > 0);
        var all = Enumerable.Range(0, nodes);
        return value >= Endless
            ? null
            : (value, [.. all.Where(node => from[node] >= 0)], [.. all.Where(node => towards[node] < 0)]);
    }

    private static int[] Reach(int nodes, int start, Func<int, int, bool> leads)
    {
        var from = Arrays.Filled(nodes, -1);
        from[start] = start;
        for (Queue<int> queue = new([start]); queue.TryDequeue(out int node);)
        {
            for (int next = 0; next < nodes; next++)
            {
                if (from[next] >= 0 || !leads(node, next))
                    continue;
                from[next] = node;
                queue.Enqueue(next);
            }
        }

        return from;
    }
}
