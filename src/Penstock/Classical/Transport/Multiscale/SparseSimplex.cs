using Penstock.Classical.Transport.Simplex;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// The network simplex over all pairs of one level, with only a few pairs a point ever listed. A round searches all
/// pairs for each point's best partners, lists those whose reduced cost is negative, and pivots on the list. It ends
/// when a search finds nothing.
/// </summary>
internal sealed class SparseSimplex(
    PointSet sources, PointSet sinks, GroundCost cost, BasicArc[] start, Workspace workspace, SolveMonitor monitor)
{
    private const int BlockLength = 8;
    private const int PairsKeptPerPoint = 2;

    private readonly TransportBasis<long> basis = BasisOf(start, sources, sinks, cost);
    private readonly PairList<long> pairs = workspace.Pairs;

    /// <summary>Once it has run, no pair costs less than the sum of its source's price and its sink's.</summary>
    public long[] SourcePrices { get; } = new long[sources.Count];

    public long[] SinkPrices { get; } = new long[sinks.Count];

    /// <summary>Returns an optimal basis.</summary>
    /// <param name="forSources">Finds sinks for the sources.</param>
    /// <param name="forSinks">Finds sources for the sinks. The two take turns.</param>
    public BasicArc[] Run(IPartnerSearch forSources, IPartnerSearch forSinks)
    {
        var simplex = new ListSimplex<long>(basis, pairs, monitor);
        pairs.Keep(0, 0);
        for (bool sourcesSeek = sources.Count >= sinks.Count; ; sourcesSeek = !sourcesSeek)
        {
            monitor.ThrowIfStopped();
            monitor.Statistics.Phases++;
            var search = sourcesSeek ? forSources : forSinks;
            simplex.Shorten(Math.Max(PairsKeptPerPoint, search.Width / 2) * ((long)sources.Count + sinks.Count));
            int firstNew = pairs.Count;
            ReadPrices();
            ListPartners(search, sourcesSeek);
            if (pairs.Count == firstNew)
                return Arcs();
            simplex.Pivot(firstNew, budget: (long)search.PassesPerSearch * pairs.Count, BlockLength);
        }
    }

    private static TransportBasis<long> BasisOf(BasicArc[] arcs, PointSet sources, PointSet sinks, GroundCost cost)
    {
        var above = Arrays.Filled(arcs.Length + 1, new TreeArc<long>(Parent: -1, Flow: 0));
        var costs = new long[above.Length];
        foreach (var (source, sink, flow, isSourceChild) in arcs)
        {
            var (child, parent) = isSourceChild ? (source, sources.Count + sink) : (sources.Count + sink, source);
            above[child] = new TreeArc<long>(parent, flow);
            costs[child] = cost.Between(sources[source], sinks[sink]);
        }

        return new TransportBasis<long>(sources.Count, above, costs);
    }

    private BasicArc[] Arcs()
    {
        int sourceCount = sources.Count;
        var arcs = new BasicArc[sourceCount + sinks.Count - 1];
        for (int node = 0, count = 0; count < arcs.Length; node++)
        {
            var (parent, flow) = basis.ArcAbove(node);
            if (parent < 0)
                continue;
            arcs[count++] = node < sourceCount
                ? new BasicArc(node, parent - sourceCount, flow, IsSourceChild: true)
                : new BasicArc(parent, node - sourceCount, flow, IsSourceChild: false);
        }

        return arcs;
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
                pairs.Add(source, SourcePrices.Length + sink, length);
        }
    }
}
