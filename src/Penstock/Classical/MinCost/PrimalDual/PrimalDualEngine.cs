using System.Numerics;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.Residual;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.PrimalDual;

/// <summary>The primal-dual engine, which forecasts its work from the pace at which the excess falls.</summary>
internal sealed class PrimalDualEngine(NormalForm problem, SolveMonitor monitor, Bundles? bundles = null)
    : ResidualEngine(Engine.PrimalDual, problem, monitor, bundles)
{
    // The pace is that of the last part of the work so far, and it slows by about this factor towards the end.
    private const double EarlierShare = 0.6;
    private const double Slowing = 6;

    protected override BigInteger PotentialBound => 16 * (BigInteger)Problem.PathCostBound;

    protected override IEnumerable<Outcome?> Turns<TFlow, TCost, TPotential>(
        ResidualGraph<TFlow, TCost> graph, IntegerVector? potentials)
    {
        var paths = new AlternatingPaths<TFlow, TCost, TPotential>(graph, potentials, Monitor, Work);
        Queue<(double Work, double Left)> recent = [];
        var earlier = (Work: Work.Total, paths.Left);
        while (true)
        {
            var outcome = paths.Advance();
            double left = paths.Left;
            while (recent.TryPeek(out var oldest) && oldest.Work <= EarlierShare * Work.Total)
                earlier = recent.Dequeue();
            recent.Enqueue((Work.Total, left));

            // One search serves few terminals if all its origins lie together, so the pace counts from both directions.
            double atThisPace =
                Monitor.Statistics.Phases < 2 ? 0 : left * (Work.Total - earlier.Work) / (earlier.Left - left);
            WorkLeft = Math.Max(Work.Total, double.IsNaN(atThisPace) ? 0 : Slowing * atThisPace);
            yield return outcome;
        }
    }
}
