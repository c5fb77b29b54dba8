using System.Numerics;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

// Cost scaling push-relabel.
//
// A flow is ε-optimal if no slot with room has a reduced cost below −ε. Each round divides ε, rounds the costs to
// multiples of it, saturates the slots of negative reduced cost, and pushes the excess that this makes back to the
// deficits. Once ε is below 1 ÷ the nodes, no cycle can be negative. Refinement usually ends the solve well before.


namespace Penstock.Classical.MinCost.CostScaling;

internal sealed class CostScalingEngine(NormalForm problem, SolveMonitor monitor, Bundles? bundles = null)
    : ResidualEngine(Engine.CostScaling, problem, monitor, bundles)
{
    private const int BitsPerRound = 3;

    // The first ε is a guess from the usual cost, since a few prohibitive ones would add rounds that settle nothing. If
    // the first round needs many relabels, ε rises again, as far as the value that bounds them.
    private const int Samples = 255;
    private const int BitsBelowUsualCost = 7;
    private const int BitsBelowLargestCost = 5;
    private const int RelabelsANodeToRaise = 30;

    // Prices are refined once ε is this many halvings below one unit of cost.
    private const int BitsBeforeRefining = 2;

    // What the forecast takes a round to cost at least, for each unit of the problem's size.
    private const double UsualRound = 90;

    // Rounds can grow without warning, so the forecast is never under this share of the work so far.
    public const double LeastShareLeft = 0.4;

    /// <summary>The same share in the first round, which says little of the rest until it ends.</summary>
    public double FirstRoundShareLeft { get; init; } = LeastShareLeft;

    /// <summary>If set, it looks out for the times when pivots could finish sooner.</summary>
    public HandoverRule? Handovers { get; init; }

    /// <inheritdoc cref="Prices{TFlow, TCost, TPotential}.MostFall"/>
    public int MostFall { get; init; } = 1 << 27;

    // A guess, since prices span only a path. If they overflow, the solve starts again in wider numbers.
    protected override BigInteger PotentialBound => (BigInteger)Problem.LargestCost << -LastBits;

    private int LastBits => -BitOperations.Log2((uint)Problem.NodeCount) - 1;

    protected override IEnumerable<Outcome?> Turns<TFlow, TCost, TPotential>(
        ResidualGraph<TFlow, TCost> graph, IntegerVector? potentials)
    {
        int safeBits = Math.Max(LastBits, BitsOf(potentials is null ? 0 : Problem.LargestCost) - BitsBelowLargestCost);
        int bits = Math.Clamp(BitsOfUsualCost() - BitsBelowUsualCost, LastBits, safeBits);
        var prices =
            new Prices<TFlow, TCost, TPotential>(graph, potentials, bits, Monitor, Work) { MostFall = MostFall };
        var discharge = new Discharge<TFlow, TCost, TPotential>(graph, prices, Monitor, Work);
        double size = WorkMeter.SizeOf(graph.NodeCount, graph.SlotCount / 2), lastRound = 0;
        var handovers = potentials is null ? null : Handovers;
        ReadPotentials = potentials is null ? null : Rounded;
        for (bool isFirst = true; ; (isFirst, bits) = (false, Math.Max(LastBits, bits - BitsPerRound)))
        {
            double begun = Work.Total;
            Monitor.Statistics.Phases++;
            discharge.Begin(bits);
            while (!discharge.TryFinish())
            {
                if (isFirst && bits < safeBits
                    && (discharge.HasRenewed || discharge.Relabels > (long)RelabelsANodeToRaise * graph.NodeCount))
                {
                    discharge.Begin(bits = Math.Min(bits + BitsPerRound, safeBits));
                }

                if (isFirst && handovers?.EndsFirstRound(Work.Total) == true)
                    Handover = Progress();

                // Pivots finish in about the time of one more round.
                double usualRound = Math.Max(lastRound, UsualRound * size);
                double leftOfRound = Math.Max(0, begun + usualRound - Work.Total);
                double share = isFirst ? FirstRoundShareLeft : LeastShareLeft;
                WorkLeft = Math.Max(share * Work.Total, leftOfRound + usualRound);
                yield return null;
            }

            if (discharge.Stranded is { } cut)
                yield return new Outcome.Cut(cut);
            lastRound = Work.Total - begun;
            if (bits <= Math.Max(LastBits, -BitsBeforeRefining))
            {
                var refinement = new Refinement<TFlow, TCost, TPotential>(graph, prices, Monitor, Work);
                double limit = bits == LastBits ? double.MaxValue : Work.Total + lastRound;
                while (refinement.GoesOn(limit))
                    yield return null;
                if (refinement.Potentials is { } exact)
                    yield return new Outcome.Optimal(graph.ReadFlows(), exact);
            }

            // A refinement that failed needs one more round at least.
            int roundsLeft = Math.Max(1, (bits + BitsBeforeRefining + BitsPerRound - 1) / BitsPerRound);
            if (handovers?.FollowsRound(lastRound, roundsLeft, isFirst, prices.CountOpenArcs) == true)
            {
                Handover = Progress();
                WorkLeft = Math.Max(LeastShareLeft * Work.Total, Math.Max(lastRound, UsualRound * size));
                yield return null;
            }
        }

        IntegerVector Rounded() => IntegerVector.Of<TPotential>(prices.Rounded());
        Hint Progress() => new(graph.ReadFlows(), Rounded());
    }

    private static int BitsOf(Int128 cost) => cost == 0 ? 0 : (int)Int128.Log2(Int128.Abs(cost)) + 1;

    /// <summary>Of the upper quartile of the costs that are not 0.</summary>
    private int BitsOfUsualCost()
    {
        int[] sample = Array.ConvertAll(ArcSample.Of(Problem.ArcCount, Samples), arc => BitsOf(Problem.Cost(arc)));
        int[] lengths = Array.FindAll(sample, bits => bits > 0);
        Array.Sort(lengths);
        return lengths.Length == 0 ? BitsOf(Problem.LargestCost) : lengths[lengths.Length * 3 / 4];
    }
}
