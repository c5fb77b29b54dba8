using System.Numerics;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

// Cost scaling push-relabel.
//
// A flow is ε-optimal if no slot with room has a reduced cost below −ε. Each round divides ε, saturates the slots of
// negative reduced cost, and pushes the excess that this makes back to the deficits. Costs are scaled by more than the
// node count, so at ε = 1 no cycle can be negative. Price refinement usually shows the flow to be optimal well before.


namespace Penstock.Classical.MinCost.CostScaling;

internal sealed class CostScalingEngine(NormalForm problem, SolveMonitor monitor, Bundles? bundles = null)
    : ResidualEngine(Engine.CostScaling, problem, monitor, bundles)
{
    private const int BitsPerRound = 3;
    private const int BitsInFirstRound = 5;

    // Prices are refined once ε is this many halvings below one unit of cost.
    private const int BitsBeforeRefining = 2;
    private const int ScansANodeToRefine = 6;

    // Refinement usually succeeds with ε about this many halvings below one unit of cost.
    private const int UsualLastBits = 4;

    // Pivots take over once few more arcs are open than a basis has, if rounds have become expensive. Bundles raise
    // that bar, since each piece may take a pivot.
    private const double FewOpenArcsANode = 4;
    private const double RelabelsANodeInADearRound = 4;

    // What the forecast takes a round to cost at least, for each unit of the problem's size.
    private const double UsualRound = 150;

    // Rounds can grow without warning, so the forecast is never under this share of the work so far.
    private const double LeastShareLeft = 0.4;

    /// <summary>Whether it looks out for a round after which pivots could finish sooner.</summary>
    public bool OffersHandover { get; init; }

    // A price falls by at most about nodes × ε in a round.
    protected override BigInteger PotentialBound =>
        (16 * (BigInteger)Problem.LargestCost * (Problem.NodeCount + 1)) << ScaleBits;

    private int ScaleBits => BitOperations.Log2((uint)Problem.NodeCount) + 1;

    protected override IEnumerable<Outcome?> Turns<TFlow, TCost, TPotential>(
        ResidualGraph<TFlow, TCost> graph, IntegerVector? potentials)
    {
        int scaleBits = ScaleBits;
        int costBits = potentials is null ? 0 : (int)Int128.Log2(Problem.LargestCost) + 1;
        var prices = new Prices<TFlow, TCost, TPotential>(graph, scaleBits, Monitor, Work);
        var discharge = new Discharge<TFlow, TCost, TPotential>(graph, prices, Monitor, Work);
        double size = WorkMeter.SizeOf(graph.NodeCount, graph.Slots.Length / 2), lastRound = 0;
        double piecesASlot = Math.Max(1, Problem.ArcCount / Math.Max(1.0, graph.Slots.Length));
        for (int round = 0; ; round++)
        {
            int bits = Math.Max(0, scaleBits + costBits - BitsInFirstRound - (round * BitsPerRound));
            double begun = Work.Total;
            double roundsLeft = Math.Max(0, bits - scaleBits + UsualLastBits) / (double)BitsPerRound;
            Monitor.Statistics.Phases++;
            discharge.Begin(bits, fixesArcs: round > 0 && bits > 0);
            while (!discharge.TryFinish())
            {
                // Pivots finish in about the time of one more round.
                double usualRound = Math.Max(lastRound, UsualRound * size);
                WorkLeft = Math.Max(
                    LeastShareLeft * Work.Total,
                    Math.Max(0, begun + usualRound - Work.Total) + (Math.Min(1, roundsLeft) * usualRound));
                yield return null;
            }

            if (discharge.Stranded is { } cut)
                yield return new Outcome.Cut(cut);
            long mostScans = bits == 0 ? long.MaxValue : (long)ScansANodeToRefine * graph.NodeCount;
            if (bits <= Math.Max(0, scaleBits - BitsBeforeRefining) && prices.TryRefineToExact(mostScans) is { } exact)
                yield return new Outcome.Optimal(graph.ReadFlows(), exact);

            lastRound = Work.Total - begun;
            if (OffersHandover && potentials is not null
                && discharge.Relabels > RelabelsANodeInADearRound * piecesASlot * graph.NodeCount
                && prices.CountOpenArcs(bits) < FewOpenArcsANode * graph.NodeCount)
            {
                Handover = new Hint(graph.ReadFlows(), IntegerVector.Of<TPotential>(prices.Rounded()));
                WorkLeft = Math.Max(lastRound, UsualRound * size);
                yield return null;
            }
        }
    }
}
