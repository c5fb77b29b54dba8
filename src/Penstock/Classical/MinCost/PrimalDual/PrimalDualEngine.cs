using System.Numerics;
using Penstock.Classical.MinCost.Residual;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.PrimalDual;

/// <summary>
/// The primal-dual engine. If it may give up, it does so when its recent pace would take too many phases.
/// </summary>
internal sealed class PrimalDualEngine(bool mayGiveUp) : ResidualEngine
{
    private const int PhasesInAPace = 4;

    protected override BigInteger PotentialBound(NormalForm problem) => 16 * (BigInteger)problem.PathCostBound;

    protected override Outcome? Solve<TFlow, TCost, TPotential>(
        ResidualGraph<TFlow, TCost> graph, NormalForm problem, IntegerVector? potentials, SolveMonitor monitor)
    {
        // A phase is a pass over the graph, and the simplex takes as long as about this many.
        double mostPhases = 24 + (Math.Sqrt(graph.NodeCount) / 8);
        List<double> history = [];
        var paths = new AlternatingPaths<TFlow, TCost, TPotential>(graph, potentials, monitor);
        var outcome = paths.Solve(left =>
        {
            history.Add(left);
            return mayGiveUp && history.Count > PhasesInAPace
                && (history.Count / 2) + (PhasesInAPace * left / (history[^(PhasesInAPace + 1)] - left)) > mostPhases;
        });
        Progress = outcome is null ? new Hint(graph.ReadFlows(), paths.ReadPotentials()) : null;
        return outcome;
    }
}
