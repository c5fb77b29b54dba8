using System.Runtime.InteropServices;

namespace Penstock.Paper.Distances;

/// <summary>
/// Bounds the stretched length of each edge for as long as a forest lives (Definitions 3.8 and 3.11). A label is at
/// least the edge plus the tree path between its ends while they share a tree, and the edge plus both ways to the roots
/// after.
/// </summary>
internal sealed class StretchLabels
{
    private readonly HeavyChains chains;
    private readonly List<Future> futures = [];
    private readonly int[] starts;

    public StretchLabels(HeavyChains chains, CutPlan plan, bool[] isRoot)
    {
        this.chains = chains;
        starts = new int[isRoot.Length + 1];
        for (int vertex = 0; vertex < isRoot.Length; vertex++)
        {
            // From the last state, in which the vertex is its own root, back to the present.
            futures.Add(new Future(vertex, vertex, 0));
            for (int next = vertex, entry = vertex; !isRoot[next]; next = plan.SponsorOf[next])
            {
                int root = plan.RootBefore(next, entry, out int ancestor);
                double farthest = Math.Max(futures[^1].Farthest, chains.Distance(vertex, root, ancestor));
                futures.Add(new Future(plan.SponsorOf[next], root, farthest));
                entry = chains.TopOf[next] == chains.TopOf[plan.SponsorOf[next]] ? entry : plan.SponsorOf[next];
            }

            starts[vertex + 1] = futures.Count;
        }
    }

    public int FutureCount => futures.Count;

    public int PresentRoot(int vertex) => FuturesOf(vertex)[^1].Root;

    public double Label(in Edge edge)
    {
        ReadOnlySpan<Future> tail = FuturesOf(edge.Tail), head = FuturesOf(edge.Head);
        double within = tail[^1].Root == head[^1].Root
            ? chains.Distance(edge.Tail, edge.Head, chains.CommonAncestor(edge.Tail, edge.Head))
            : 0;

        // States in which the ends must share a root put no bound on the ways to it.
        while (tail.Length > 1 && head.Length > 1 && tail[^1].Root == head[^1].Root
            && tail[^2].Sponsor == head[^2].Sponsor)
        {
            tail = tail[..^1];
            head = head[..^1];
        }

        return edge.Length + Math.Max(within, tail[^1].Farthest + head[^1].Farthest);
    }

    private ReadOnlySpan<Future> FuturesOf(int vertex) =>
        CollectionsMarshal.AsSpan(futures)[starts[vertex]..starts[vertex + 1]];

    /// <summary>
    /// A vertex's root while a sponsor is its last that is a root, and its farthest root from then on.
    /// </summary>
    private readonly record struct Future(int Sponsor, int Root, double Farthest);
}
