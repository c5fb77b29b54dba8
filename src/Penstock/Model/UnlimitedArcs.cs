using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// Potentials bound the cost only if no unlimited arc has a negative reduced cost. One shortest-path pass over those
/// arcs alone brings that about, or meets the negative cycle that makes it impossible. It never touches a flow.
/// </summary>
internal static class UnlimitedArcs
{
    private const int None = -1;

    /// <summary>Lowers potentials as needed and returns null, or returns a negative cycle in path order.</summary>
    public static int[]? RelaxOrFindCycle(NormalForm problem, IntegerVector potentials, Action? heartbeat = null)
    {
        int violated = problem.HasUnlimitedArcs ? 0 : problem.ArcCount;
        while (violated < problem.ArcCount && !(problem.IsUnlimited(violated) && problem.ReducedCost(violated, potentials) < 0))
            violated++;
        if (violated == problem.ArcCount)
            return null;

        int nodeCount = problem.NodeCount;
        var leaving = new Adjacency(nodeCount, problem.Tails, problem.IsUnlimited);
        var queue = new Queue<int>(Enumerable.Range(0, nodeCount));
        var settled = new bool[nodeCount];
        var reachedBy = new int[nodeCount];
        Array.Fill(reachedBy, None);

        long relaxations = 0;
        while (queue.TryDequeue(out int node))
        {
            settled[node] = true;
            foreach (int arc in leaving[node])
            {
                var reducedCost = problem.ReducedCost(arc, potentials);
                if (reducedCost >= 0)
                    continue;

                int head = problem.Heads[arc];
                potentials[head] = checked(potentials[head] + reducedCost);
                reachedBy[head] = arc;
                if (settled[head])
                    queue.Enqueue(head);
                settled[head] = false;

                if ((relaxations & 0xfff) == 0xfff)
                    heartbeat?.Invoke();

                // Any cycle of reachedBy arcs is negative, and one stays for good if the pass would never end.
                if (++relaxations % nodeCount == 0 && FindCycle(problem.Tails, reachedBy) is { } cycle)
                    return cycle;
            }
        }

        return null;
    }

    private static int[]? FindCycle(ReadOnlySpan<int> tails, int[] reachedBy)
    {
        var walkOf = new int[reachedBy.Length];
        for (int walk = 1; walk <= reachedBy.Length; walk++)
        {
            int node = walk - 1;
            while (walkOf[node] == 0 && reachedBy[node] != None)
            {
                walkOf[node] = walk;
                node = tails[reachedBy[node]];
            }

            if (walkOf[node] != walk)
                continue;

            List<int> cycle = [reachedBy[node]];
            while (tails[cycle[^1]] != node)
                cycle.Add(reachedBy[tails[cycle[^1]]]);
            cycle.Reverse();
            return [.. cycle];
        }

        return null;
    }
}
