using System.ComponentModel;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock;

/// <summary>Splits a flow into routes and cycles.</summary>
/// <example>
/// <code>
/// var answer = MinCostFlow.Solve(network);
/// if (answer.Status == AnswerStatus.Optimal)
///     Console.WriteLine(string.Join('\n', FlowPaths.Split(network, answer)));
/// </code>
/// </example>
public static class FlowPaths
{
    /// <summary>Splits a flow into routes from nodes that send to nodes that receive, and cycles.</summary>
    /// <returns>
    /// Paths that add up to the flow, made one at a time as they are read. There are no more of them than arcs with
    /// flow and nodes together.
    /// </returns>
    /// <exception cref="ArgumentException">The flow is not one of this network.</exception>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    public static IEnumerable<FlowPath> Split(FlowNetwork network, FlowAnswer answer)
    {
        ArgumentNullException.ThrowIfNull(answer);
        var flow = answer as FeasibleFlow ?? (answer as OptimalAssignment)?.Flow;
        return Split(network, flow ?? throw new InvalidOperationException($"The answer has no flow. {answer}"));
    }

    /// <inheritdoc cref="Split(FlowNetwork, FlowAnswer)"/>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static IEnumerable<FlowPath> Split(FlowNetwork network, FeasibleFlow flow)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(flow);
        return flow.Flows.Count == network.ArcCount
            ? Walk(network, flow.Flows)
            : throw new ArgumentException("The flow is for a network with another number of arcs.", nameof(flow));
    }

    private static IEnumerable<FlowPath> Walk(FlowNetwork network, IReadOnlyList<Int128> flows)
    {
        // Only arcs with flow take part, each turned the way that its flow goes.
        int[] arcs = [.. Enumerable.Range(0, network.ArcCount).Where(arc => flows[arc] != 0)];
        int[] tails = Array.ConvertAll(arcs, arc => flows[arc] > 0 ? network.Tail(arc) : network.Head(arc));
        var left = Array.ConvertAll(arcs, arc => Int128.Abs(flows[arc]));
        int HeadOf(int item) => network.Tail(arcs[item]) ^ network.Head(arcs[item]) ^ tails[item];

        var excess = new Int128[network.NodeCount];
        for (int item = 0; item < arcs.Length; item++)
        {
            excess[tails[item]] += left[item];
            excess[HeadOf(item)] -= left[item];
        }

        var leaving = new Adjacency(network.NodeCount, tails);
        int[] emptied = new int[network.NodeCount], leftAt = new int[network.NodeCount];
        bool HasFlow(int node)
        {
            while (emptied[node] < leaving[node].Length && left[leaving[node][emptied[node]]] == 0)
                emptied[node]++;
            return emptied[node] < leaving[node].Length;
        }

        List<int> trail = [];
        var nodes = Enumerable.Range(0, network.NodeCount);
        foreach (int start in nodes.Where(node => excess[node] > 0).Concat(nodes))
        {
            // Senders come first. Once they are all done, whatever flow is left goes round in cycles.
            for (bool sends = excess[start] > 0; trail.Count > 0 || (sends ? excess[start] > 0 : HasFlow(start));)
            {
                int node = trail.Count > 0 ? HeadOf(trail[^1]) : start;
                bool isCycle = leftAt[node] < trail.Count && tails[trail[leftAt[node]]] == node;
                if (!isCycle && excess[node] >= 0 && HasFlow(node))
                {
                    leftAt[node] = trail.Count;
                    trail.Add(leaving[node][emptied[node]]);
                    continue;
                }

                var taken = trail[(isCycle ? leftAt[node] : 0)..];
                var amount = taken.Min(item => left[item]);
                amount = isCycle ? amount : Int128.Min(amount, Int128.Min(excess[start], -excess[node]));
                taken.ForEach(item => left[item] -= amount);
                excess[tails[taken[0]]] -= amount;
                excess[node] += amount;
                trail.RemoveRange(trail.Count - taken.Count, taken.Count);
                yield return new FlowPath(
                    [tails[taken[0]], .. taken.Select(HeadOf)], [.. taken.Select(item => arcs[item])], amount);
            }
        }
    }
}
