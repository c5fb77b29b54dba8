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
/// If the totals differ, the lighter side gets a spare as its last point at every level, which takes the rest for free.
/// </summary>
internal sealed class MultiscaleEngine(
    PointSet sources, PointSet sinks, GroundCost cost, int threads, SolveMonitor monitor)
{
    // The most that the leeway may be, as a share of the mean cost.
    private const double MostLeeway = 1e-11;

    private readonly long surplus = sources.Masses.Sum() - sinks.Masses.Sum();
    private readonly Workspace workspace =
        new(sources.WithSpare(Math.Abs(sources.Masses.Sum() - sinks.Masses.Sum())), sinks);

    private double leeway;

    private long SpareSupply => Math.Max(0, -surplus);

    private long SpareDemand => Math.Max(0, surplus);

    /// <summary>Solves for points that may have no mass. Both totals are positive. A spare's price is 0.</summary>
    public WholePlan Solve()
    {
        int[] senders = sources.Where(hasMass: true), receivers = sinks.Where(hasMass: true);
        Pyramid from = new(sources, senders, sinks.Lattice, receivers.Length, monitor);
        Pyramid to = new(sinks, receivers, sources.Lattice, senders.Length, monitor);
        var (basis, finest) = Descend(from, to);

        long[] sourcePrices = new long[sources.Count], sinkPrices = new long[sinks.Count];
        long[] senderPrices = finest.SourcePrices, receiverPrices = finest.SinkPrices;
        if (surplus != 0)
        {
            long shift = surplus > 0 ? receiverPrices[^1] : -senderPrices[^1];
            senderPrices = Array.ConvertAll(senderPrices, price => price + shift);
            receiverPrices = Array.ConvertAll(receiverPrices, price => price - shift);
            basis = Array.FindAll(basis, arc => arc.Source < senders.Length && arc.Sink < receivers.Length);
        }

        Scatter(senderPrices, from.Order, sourcePrices);
        Scatter(receiverPrices, to.Order, sinkPrices);
        PriceEmptyPoints(sinks, sinkPrices, from[from.Depth], senderPrices);
        PriceEmptyPoints(sources, sourcePrices, sinks, sinkPrices);
        return new WholePlan(Moves(basis, from.Order, to.Order), sourcePrices, sinkPrices) { Leeway = leeway };
    }

    private static void Scatter(long[] values, int[] places, long[] target)
    {
        for (int at = 0; at < places.Length; at++)
            target[places[at]] = values[at];
    }

    private static int[] FirstChildren(Pyramid side, int level, long spare) =>
        spare == 0 ? side.FirstChildren(level) : [.. side.FirstChildren(level), side[level + 1].Count + 1];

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
        PointSet senders = from[0].WithSpare(SpareSupply), receivers = to[0].WithSpare(SpareDemand);
        var basis = FirstBasis(Math.Min(from[0].Masses[0], to[0].Masses[0]));
        for (int level = 0; ; level++)
        {
            if ((from.Depth - level) % halvingsPerSolve == 0)
            {
                var simplex = new SparseSimplex(senders, receivers, cost, basis, workspace, monitor);
                basis = simplex.Run(
                    SpareSearch.Round(Search(from[level], to[level]), from[level].Count, to[level].Count, surplus),
                    SpareSearch.Round(Search(to[level], from[level]), to[level].Count, from[level].Count, -surplus));
                if (level == from.Depth)
                    return (basis, simplex);
                leeway = cost.IsExact ? 0 : LeewayAfter(basis, senders, receivers);
            }

            monitor.ThrowIfStopped();
            senders = from[level + 1].WithSpare(SpareSupply);
            basis = new BasisRefinement(senders, receivers, cost, splitsSources: true)
                .Split(basis, FirstChildren(from, level, SpareSupply));
            receivers = to[level + 1].WithSpare(SpareDemand);
            basis = new BasisRefinement(receivers, senders, cost, splitsSources: false)
                .Split(basis, FirstChildren(to, level, SpareDemand));
        }
    }

    /// <summary>
    /// The roundings of the costs along a path of the tree add up to about √n. Where pairs tie, the simplex would spend
    /// most of its time on those, so they are passed over as far as they are nothing beside the objective.
    /// </summary>
    private double LeewayAfter(BasicArc[] basis, PointSet senders, PointSet receivers)
    {
        double total = 0, moved = 0;
        foreach (var (source, sink, flow, _) in basis)
        {
            total += (double)flow * cost.Between(senders[source], receivers[sink]);
            moved += flow;
        }

        return Math.Min(Math.Sqrt(sources.Count + sinks.Count), MostLeeway * total / moved);
    }

    /// <summary>Its root is the sink of the single pair.</summary>
    private BasicArc[] FirstBasis(long moved)
    {
        var pair = new BasicArc(0, 0, moved, IsSourceChild: true);
        return surplus == 0 ? [pair]
            : surplus > 0 ? [pair, new(0, 1, SpareDemand, IsSourceChild: false)]
            : [pair, new(1, 0, SpareSupply, IsSourceChild: true)];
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
            : new PartnerTree(seekers, partners, cost with { Tolerance = cost.Tolerance + leeway }, threads, monitor);
}
