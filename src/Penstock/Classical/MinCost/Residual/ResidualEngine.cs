using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Residual;

/// <summary>What the engines that work on a residual graph share: the choice of widths, and negative cycles.</summary>
internal abstract class ResidualEngine
{
    /// <summary>Where it stood if it gave up, for another engine to go on from.</summary>
    public Hint? Progress { get; protected set; }

    /// <summary>Null if the engine gave up, as <c>auto</c> lets it do.</summary>
    public Outcome? Solve(ResidualShape shape, SolveMonitor monitor)
    {
        var problem = shape.Problem;
        var potentials = new IntegerVector(problem.NodeCount);
        // A negative cycle proves unboundedness only if a flow exists, and for that question costs do not matter.
        return UnlimitedArcs.RelaxOrFindCycle(problem, potentials, monitor.ThrowIfStopped) is not { } cycle
            ? SolveNarrowest(shape, potentials, monitor)
            : SolveNarrowest(shape, null, monitor) switch
            {
                Outcome.Optimal(var flows, _) => new Outcome.NegativeCycle(cycle, flows),
                var other => other,
            };
    }

    /// <summary>How large potentials can be expected to get.</summary>
    protected abstract BigInteger PotentialBound(NormalForm problem);

    /// <summary>
    /// The potentials give no unlimited arc a negative reduced cost. They are null if costs are ignored.
    /// </summary>
    /// <exception cref="OverflowException">A potential came near the end of its type.</exception>
    protected abstract Outcome? Solve<TFlow, TCost, TPotential>(
        ResidualGraph<TFlow, TCost> graph, NormalForm problem, IntegerVector? potentials, SolveMonitor monitor)
        where TFlow : unmanaged, IBinaryInteger<TFlow>
        where TCost : unmanaged, IBinaryInteger<TCost>
        where TPotential : unmanaged, IBinaryInteger<TPotential>, IMinMaxValue<TPotential>;

    private Outcome? SolveNarrowest(ResidualShape shape, IntegerVector? potentials, SolveMonitor monitor)
    {
        var problem = shape.Problem;
        if (shape.MostExcess <= long.MaxValue && PotentialBound(problem) < long.MaxValue >> 4)
        {
            try
            {
                return shape.MostExcess <= int.MaxValue && problem.LargestCost <= int.MaxValue
                    ? Solve<int, int, long>(new(shape, potentials is null, monitor), problem, potentials, monitor)
                    : Solve<long, long, long>(new(shape, potentials is null, monitor), problem, potentials, monitor);
            }
            catch (OverflowException)
            {
                // The potentials drifted further than expected, so the solve is repeated with wider ones.
            }
        }

        try
        {
            return Solve<Int128, Int128, Int128>(new(shape, potentials is null, monitor), problem, potentials, monitor);
        }
        catch (OverflowException cause)
        {
            throw new OverflowException(
                "This engine needs numbers beyond 128 bits here. Scale down the costs, or use the simplex.", cause);
        }
    }
}
