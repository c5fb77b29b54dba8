using System.Runtime.InteropServices;
using Penstock.Model;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// The network simplex over all pairs of one level, with only a few pairs a point ever listed. A round searches all
/// pairs for each point's best partners, lists those whose reduced cost is negative, and pivots on the list. The basis
/// does not depend on the list, so pairs come and go freely. It ends when a search finds nothing.
/// </summary>
internal sealed class SparseSimplex(
    PointSet sources, PointSet sinks, GroundCost cost, BasicArc[] start, Workspace workspace, SolveMonitor monitor)
{
    private const int BlockLength = 8;
    private const int PairsKeptPerPoint = 2;
    private const int SampleLength = 63;

    private readonly TransportBasis basis = new(sources, sinks, cost, start, workspace.Tour);
    private readonly List<Pair> pairs = workspace.Pairs;

    /// <summary>Once it has run, no pair costs less than the sum of its source's price and its sink's.</summary>
    public long[] SourcePrices { get; } = new long[sources.Count];

    public long[] SinkPrices { get; } = new long[sinks.Count];

    /// <summary>Returns an optimal basis.</summary>
    /// <param name="forSources">Finds sinks for the sources.</param>
    /// <param name="forSinks">Finds sources for the sinks. The two take turns.</param>
    public BasicArc[] Run(IPartnerSearch forSources, IPartnerSearch forSinks)
    {
        pairs.Clear();
        for (bool sourcesSeek = sources.Count >= sinks.Count; ; sourcesSeek = !sourcesSeek)
        {
            monitor.ThrowIfStopped();
            monitor.Statistics.Phases++;
            var search = sourcesSeek ? forSources : forSinks;
            DropDearPairs(Math.Max(PairsKeptPerPoint, search.Width / 2));
            int firstNew = pairs.Count;
            ReadPrices();
            ListPartners(search, sourcesSeek);
            if (pairs.Count == firstNew)
                return basis.Arcs();
            PivotOnList(firstNew, search.PassesPerSearch);
        }
    }

    private void ReadPrices()
    {
        var potentials = basis.Potentials;
        long origin = potentials[0];
        for (int source = 0; source < SourcePrices.Length; source++)
            SourcePrices[source] = potentials[source] - origin;
        for (int sink = 0; sink < SinkPrices.Length; sink++)
            SinkPrices[sink] = origin - potentials[SourcePrices.Length + sink];
    }

    private void ListPartners(IPartnerSearch search, bool sourcesSeek)
    {
        var found = sourcesSeek ? search.Find(SourcePrices, SinkPrices) : search.Find(SinkPrices, SourcePrices);
        int width = search.Width;
        for (int at = 0; at < found.Length; at++)
        {
            if (found[at] < 0)
                continue;
            var (source, sink) = sourcesSeek ? (at / width, found[at]) : (found[at], at / width);
            long length = cost.Between(sources[source], sinks[sink]);
            if (length < SourcePrices[source] + SinkPrices[sink])
                pairs.Add(new Pair(source, SourcePrices.Length + sink, length));
        }
    }

    /// <summary>Takes the best pair of one block after another, until none is left or the passes are used up.</summary>
    private void PivotOnList(int at, int passes)
    {
        var list = CollectionsMarshal.AsSpan(pairs);
        long budget = (long)passes * list.Length;
        for (int sincePivot = 0; sincePivot < list.Length && budget > 0;)
        {
            var block = list.Slice(at, Math.Min(BlockLength, list.Length - at));
            at = at + block.Length == list.Length ? 0 : at + block.Length;
            budget -= block.Length;
            sincePivot += block.Length;
            int best = basis.Potentials.Cheapest(block, out long reducedCost);
            if (best < 0)
                continue;

            basis.Pivot(block[best].Tail, block[best].Head, reducedCost);
            sincePivot = 0;
            if ((++monitor.Statistics.Pivots & 0xff) == 0)
                monitor.ThrowIfStopped();
        }
    }

    /// <summary>Keeps the list short: the pairs of greatest reduced cost go, and if need be the oldest.</summary>
    private void DropDearPairs(int keptPerPoint)
    {
        long most = keptPerPoint * ((long)sources.Count + sinks.Count);
        if (pairs.Count <= most)
            return;

        var list = CollectionsMarshal.AsSpan(pairs);
        var potentials = basis.Potentials;
        Span<long> sample = stackalloc long[SampleLength];
        for (int at = 0; at < SampleLength; at++)
            sample[at] = potentials.ReducedCost(list[(int)((long)at * list.Length / SampleLength)]);
        sample.Sort();
        long limit = Math.Max(0, sample[(int)(SampleLength * most / list.Length)]);

        int kept = 0;
        foreach (var pair in list)
        {
            list[kept] = pair;
            kept += potentials.ReducedCost(pair) <= limit ? 1 : 0;
        }

        CollectionsMarshal.SetCount(pairs, kept);
        pairs.RemoveRange(0, (int)Math.Max(0, kept - (2 * most)));
    }
}
