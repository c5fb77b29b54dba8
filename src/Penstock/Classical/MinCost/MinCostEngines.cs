using Penstock.Classical.MinCost.CostScaling;
using Penstock.Classical.MinCost.Lopsided;
using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.PrimalDual;
using Penstock.Classical.MinCost.Simplex;
using Penstock.Model;
using Penstock.Reductions;
using Penstock.Reductions.SeriesParallel;

namespace Penstock.Classical.MinCost;

/// <summary>Shrinks a problem, and runs the engine that the options name or the portfolio of <c>auto</c>.</summary>
internal static class MinCostEngines
{
    /// <summary>The supplies must add up to 0.</summary>
    public static Outcome Run(NormalForm problem, SolveOptions options, SolveMonitor monitor, Func<Hint>? hint)
    {
        if (hint is null && Components.IfItPays(problem, monitor) is { } components)
            return components.Complete(options.Threads, (part, own) => Run(part, options, own, hint: null));
        return SeriesParallelReduction.IfItPays(problem, monitor) is { } reduction
            ? reduction.Complete(core => RunEngines(core, options.Engine, monitor, hint: null))
            : RunEngines(problem, options.Engine, monitor, hint);
    }

    private static Outcome RunEngines(NormalForm problem, Engine asked, SolveMonitor monitor, Func<Hint>? hint)
    {
        // Only the simplex gains from a hint, and that is not enough where another engine suits the problem.
        var first = asked == Engine.Auto ? EngineChoice.For(problem) : asked;
        var start = first == Engine.Simplex ? hint?.Invoke() : null;
        if (start is null && asked is Engine.Auto or Engine.PrimalDual
            && LopsidedEngine.Fits(problem) && Sides.Of(problem, monitor) is { } sides)
        {
            monitor.Statistics.Credit(Engine.PrimalDual, pivots: 0, phases: 0);
            var overHubs = new LopsidedEngine(problem, sides, monitor);
            if (overHubs.Solve() is { } outcome)
                return outcome;
            start = overHubs.Progress;
        }

        var bundles = ParallelArcs.BundlesIfTheyPay(problem, monitor);
        return asked switch
        {
            Engine.Auto => new Lineup(problem, bundles).Led(first, start, monitor).Run(),
            Engine.CostScaling => new CostScalingEngine(problem, monitor, bundles).Solve(),
            Engine.PrimalDual => new PrimalDualEngine(problem, monitor, bundles).Solve(),
            _ => new SimplexEngine(problem, monitor, start, bundles).Solve(),
        };
    }
}
