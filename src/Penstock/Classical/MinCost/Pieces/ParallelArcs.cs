using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Pieces;

/// <summary>Tells from a sample of the arcs whether bundles would spare an engine much work.</summary>
internal static class ParallelArcs
{
    private const int Samples = 128;
    private const int FilterBits = 14;

    // Below this, any engine takes about a millisecond.
    private const int FewestArcs = 2000;

    // Most networks have no parallel arcs, and a pass over one arc in so many shows that.
    private const int FirstStride = 7;

    // With more pairs of nodes for each arc than this, bundling costs about what it saves.
    private const double MostPairsAnArc = 0.7;

    // A denser network has its arcs picked by the simplex's shortlist, which leaves out the dear pieces too.
    private const long MostPairsANode = 64;

    public static Bundles? BundlesIfTheyPay(NormalForm problem, SolveMonitor monitor)
    {
        if (problem.ArcCount is < FewestArcs or > int.MaxValue / 4 || PairsAnArc(problem, FirstStride) == 1)
            return null;
        double share = PairsAnArc(problem, stride: 1);
        return share <= MostPairsAnArc && share * problem.ArcCount <= MostPairsANode * problem.NodeCount
            ? new Bundles(problem, monitor)
            : null;
    }

    /// <summary>The mean over the sample of 1 ÷ the arcs with the same ends, among those that a pass meets.</summary>
    private static double PairsAnArc(NormalForm problem, int stride)
    {
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        int[] sample = ArcSample.Of(tails.Length, Samples);
        var mayBeSampled = new bool[1 << FilterBits];
        Dictionary<ulong, int> copies = new(Samples);
        foreach (int arc in sample)
        {
            ulong key = KeyOf(tails[arc], heads[arc]);
            (copies[key], mayBeSampled[key >> (64 - FilterBits)]) = (0, true);
        }

        for (int arc = 0; arc < tails.Length; arc += stride)
        {
            ulong key = KeyOf(tails[arc], heads[arc]);
            if (mayBeSampled[key >> (64 - FilterBits)] && copies.TryGetValue(key, out int count))
                copies[key] = count + 1;
        }

        double total = 0;
        foreach (int arc in sample)
            total += 1.0 / (copies[KeyOf(tails[arc], heads[arc])] + (arc % stride == 0 ? 0 : 1));
        return total / Samples;
    }

    /// <summary>An odd factor keeps the keys distinct, and mixes their top bits.</summary>
    private static ulong KeyOf(int tail, int head) => (((ulong)(uint)tail << 32) | (uint)head) * 0x9e3779b97f4a7c15;
}
