using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// Optimal transport, coarse to fine. It minimises Σ flow(x, y) cost(x, y) over all plans that send each source's mass
/// and fill each sink's. A plan is optimal when there are prices with price(x) + price(y) ≤ cost(x, y) for all pairs,
/// and equality wherever mass moves.
/// <para>
/// Both sides are merged into ever fewer points, down to one each, where the plan is plain. The optimal basis of one
/// level is split into a feasible basis of a finer one, and the simplex goes on from there, in about two pivots a
/// point. Coarse levels only save time: the last one is solved over all its pairs, whatever it starts from. The idea is
/// that of Schmitzer, "A Sparse Multiscale Algorithm for Dense Optimal Transport", with pricing in place of shielding.
/// </para>
/// </summary>
internal sealed class MultiscaleEngine(
    PointSet sources, PointSet sinks, GroundCost cost, int threads, SolveMonitor monitor)
{
    private readonly Workspace workspace = new(sources, sinks);

    /// <summary>Solves for points that may have no mass. The two totals are equal and positive.</summary>
    public WholePlan Solve()
    {
        int[] senders = sources.Where(hasMass: true), receivers = sinks.Where(hasMass: true);
        Pyramid from = new(sources, senders, sinks.Lattice, receivers.Length, monitor);
        Pyramid to = new(sinks, receivers, sources.Lattice, senders.Length, monitor);
        var (basis, finest) = Descend(from, to);

        long[] sourcePrices = new long[sources.Count], sinkPrices = new long[sinks.Count];
        Scatter(finest.SourcePrices, from.Order, sourcePrices);
        Scatter(finest.SinkPrices, to.Order, sinkPrices);
        PriceEmptyPoints(sinks, sinkPrices, from[from.Depth], finest.SourcePrices);
        PriceEmptyPoints(sources, sourcePrices, sinks, sinkPrices);
        return new WholePlan(Moves(basis, from.Order, to.Order), sourcePrices, sinkPrices);
    }

    private static void Scatter(long[] values, int[] places, long[] target)
    {
        for (int at = 0; at < places.Length; at++)
            target[places[at]] = values[at];
    }

    private static WholeMove[] Moves(BasicArc[] basis, int[] sourceOf, int[] sinkOf)
    {
        var moves = new WholeMove[basis.Count(arc => arc.Flow > 0)];
        var keys = new long[moves.Length];
        int count = 0;
        foreach (var (source, sink, flow, _) in basis)
        {
            if (flow == 0)
                continue;
            keys[count] = ((long)sourceOf[source] << 32) + sinkOf[sink];
            moves[count++] = new WholeMove(sourceOf[source], sinkOf[sink], flow);
        }

        Array.Sort(keys, moves);
        return moves;
    }

    private (BasicArc[] Basis, SparseSimplex Finest) Descend(Pyramid from, Pyramid to)
    {
        // A cloud's searches cost more than its pivots, so it skips every other level.
        int halvingsPerSolve = from[0].Lattice is null ? 2 : 1;
        BasicArc[] basis = [new(0, 0, from[0].Masses[0], IsSourceChild: true)];
        for (int level = 0; ; level++)
        {
            if ((from.Depth - level) % halvingsPerSolve == 0)
            {
                var simplex = new SparseSimplex(from[level], to[level], cost, basis, workspace, monitor);
                basis = simplex.Run(Search(from[level], to[level]), Search(to[level], from[level]));
                if (level == from.Depth)
                    return (basis, simplex);
            }

            monitor.ThrowIfStopped();
            basis = new BasisRefinement(from[level + 1], to[level], cost, splitsSources: true)
                .Split(basis, from.FirstChildren(level));
            basis = new BasisRefinement(to[level + 1], from[level + 1], cost, splitsSources: false)
                .Split(basis, to.FirstChildren(level));
        }
    }

    /// <summary>A point with no mass gets the highest price that leaves none of its pairs too cheap.</summary>
    private void PriceEmptyPoints(PointSet points, long[] prices, PointSet partners, long[] partnerPrices)
    {
        int[] places = points.Where(hasMass: false);
        if (places.Length == 0)
            return;
        var empty = points.Subset(places);
        var search = Search(empty, partners);
        int[] found = search.Find(Arrays.Filled(places.Length, long.MaxValue), partnerPrices);
        for (int at = 0; at < places.Length; at++)
        {
            // Only a point that is far beyond the ceiling finds none.
            int best = Math.Max(0, found[at * search.Width]);
            prices[places[at]] = cost.Between(empty[at], partners[best]) - partnerPrices[best];
        }
    }

    private IPartnerSearch Search(PointSet seekers, PointSet partners) =>
        seekers.Lattice is { } to && partners.Lattice is { } from
            ? new DistanceTransform(seekers, to, partners, from, cost.Metric, workspace.Cells)
            : new PartnerTree(seekers, partners, cost, threads, monitor);
}
