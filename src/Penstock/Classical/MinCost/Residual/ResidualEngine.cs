using System.Numerics;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Residual;

/// <summary>What the engines that work on a residual graph share: the choice of widths, and negative cycles.</summary>
internal abstract class ResidualEngine(Engine name, NormalForm problem, SolveMonitor monitor, Bundles? bundles)
    : PausableEngine(name, new(problem.NodeCount, problem.ArcCount), monitor)
{
    private IEnumerator<Outcome?>? turns;
    private int[]? negativeCycle;
    private bool isWidest;

    public NormalForm Problem => problem;

    protected sealed override Outcome? Advance()
    {
        try
        {
            (turns ??= Start().GetEnumerator()).MoveNext();
        }
        catch (SolveStoppedException)
            when (ReadPotentials is not null && Problem.ArcCount <= Outcome.Interrupted.MostArcsToBound)
        {
            return new Outcome.Interrupted(Monitor.StopReason, Problem.DualBound(ReadPotentials()), null);
        }
        catch (OverflowException) when (!isWidest)
        {
            // The potentials drifted further than expected, so the solve is repeated with wider ones.
            (turns, isWidest, ReadPotentials) = (null, true, null);
            return null;
        }
        catch (OverflowException cause)
        {
            throw new OverflowException(
                "This engine needs numbers beyond 128 bits here. Scale down the costs, or use the simplex.", cause);
        }

        return negativeCycle is not null && turns.Current is Outcome.Optimal(var flows, _)
            ? new Outcome.NegativeCycle(negativeCycle, flows)
            : turns.Current;
    }

    /// <summary>If set, a solve that is stopped has a lower bound from these.</summary>
    protected Func<IntegerVector>? ReadPotentials { get; set; }

    /// <summary>How large potentials can be expected to get.</summary>
    protected abstract BigInteger PotentialBound { get; }

    /// <summary>
    /// Yields null after each turn, and then the outcome. The potentials give no unlimited arc a negative reduced cost.
    /// They are null if costs are ignored.
    /// </summary>
    /// <exception cref="OverflowException">A potential came near the end of its type.</exception>
    protected abstract IEnumerable<Outcome?> Turns<TFlow, TCost, TPotential>(
        ResidualGraph<TFlow, TCost> graph, IntegerVector? potentials)
        where TFlow : unmanaged, IBinaryInteger<TFlow>
        where TCost : unmanaged, IBinaryInteger<TCost>
        where TPotential : unmanaged, IBinaryInteger<TPotential>, IMinMaxValue<TPotential>;

    private IEnumerable<Outcome?> Start()
    {
        var shape = new ResidualShape(Problem, bundles);
        Work.Count(Step.Built, Problem.NodeCount + (shape.First[^1] / 2));

        // A negative cycle proves unboundedness only if a flow exists, and for that question costs do not matter.
        var potentials = new IntegerVector(Problem.NodeCount);
        negativeCycle = UnlimitedArcs.RelaxOrFindCycle(Problem, potentials, Monitor.ThrowIfStopped);
        bool ignoresCosts = negativeCycle is not null;
        if (!ignoresCosts)
            StartingPotentials.Spare(Problem, potentials, Monitor);
        potentials = ignoresCosts ? null : potentials;

        isWidest |= shape.MostExcess > long.MaxValue || PotentialBound >= long.MaxValue >> 4;
        if (isWidest)
            return Turns<Int128, Int128, Int128>(new(shape, ignoresCosts, Monitor), potentials);
        return shape.MostExcess <= int.MaxValue && Problem.LargestCost <= int.MaxValue
            ? Turns<int, int, long>(new(shape, ignoresCosts, Monitor), potentials)
            : Turns<long, long, long>(new(shape, ignoresCosts, Monitor), potentials);
    }
}
