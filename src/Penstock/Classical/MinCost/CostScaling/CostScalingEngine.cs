using System.Numerics;
using Penstock.Classical.MinCost.Residual;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

// Cost scaling push-relabel.
//
// A flow is ε-optimal if no slot with room has a reduced cost below −ε. Each round divides ε, saturates the slots of
// negative reduced cost, and pushes the excess that this makes back to the deficits. Costs are scaled by more than the
// node count, so at ε = 1 no cycle can be negative. Price refinement usually shows the flow to be optimal well before.
//
// From another engine's flow and potentials, the rounds begin at the ε that those already meet.


namespace Penstock.Classical.MinCost.CostScaling;

internal sealed class CostScalingEngine(bool mayGiveUp, Hint? hint = null) : ResidualEngine
{
    private const int BitsPerRound = 3;
    private const int BitsInFirstRound = 5;

    // Prices are refined once ε is this many halvings below one unit of cost.
    private const int BitsBeforeRefining = 2;

    private const int RelabelsANodeInADearRound = 4;
    private const int MostRelabelsANodeInARound = 128;
    private const int FewOpenArcsANode = 4;

    // A price falls by at most about nodes × ε in a round.
    protected override BigInteger PotentialBound(NormalForm problem) =>
        (16 * (BigInteger)problem.LargestCost * (problem.NodeCount + 1)) << ScaleBits(problem);

    protected override Outcome? Solve<TFlow, TCost, TPotential>(
        ResidualGraph<TFlow, TCost> graph, NormalForm problem, IntegerVector? potentials, SolveMonitor monitor)
    {
        int scaleBits = ScaleBits(problem);
        int costBits = potentials is null ? 0 : (int)Int128.Log2(problem.LargestCost) + 1;
        var prices = new Prices<TFlow, TCost, TPotential>(graph, scaleBits, monitor);
        var discharge = new Discharge<TFlow, TCost, TPotential>(graph, prices, monitor);
        if (hint is not null && potentials is not null)
        {
            graph.Carry(hint.Flows);
            prices.Adopt(hint.Potentials);
            costBits = Math.Min(costBits, prices.BitsOfWorstViolation() + BitsInFirstRound - BitsPerRound);
        }

        for (int round = 0; ; round++)
        {
            int bits = Math.Max(0, scaleBits + costBits - BitsInFirstRound - (round * BitsPerRound));
            monitor.Statistics.Phases++;
            long mostRelabels = mayGiveUp ? (long)MostRelabelsANodeInARound * graph.NodeCount : long.MaxValue;
            if (discharge.Run(bits, fixesArcs: round > 0 && bits > 0, mostRelabels) is { } cut)
                return new Outcome.Cut(cut);
            if (discharge.Relabels > mostRelabels)
                break;
            if ((bits == 0 || bits <= scaleBits - BitsBeforeRefining)
                && prices.TryRefineToExact(isSure: bits == 0) is { } exact)
            {
                return new Outcome.Optimal(graph.ReadFlows(), exact);
            }

            // Few more arcs are open than a basis has, so pivots will do sooner what more dear rounds would.
            if (mayGiveUp
                && discharge.Relabels > (long)RelabelsANodeInADearRound * graph.NodeCount
                && prices.CountOpenArcs(bits) < (long)FewOpenArcsANode * graph.NodeCount)
            {
                break;
            }
        }

        Progress = new Hint(graph.ReadFlows(), IntegerVector.Of<TPotential>(prices.Rounded()));
        return null;
    }

    private static int ScaleBits(NormalForm problem) => BitOperations.Log2((uint)problem.NodeCount) + 1;
}
