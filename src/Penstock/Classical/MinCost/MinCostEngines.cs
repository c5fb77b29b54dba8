using Penstock.Classical.MinCost.Pieces;
using Penstock.Classical.MinCost.Simplex;
using Penstock.Model;
using Penstock.Reductions;
using Penstock.Reductions.SeriesParallel;

namespace Penstock.Classical.MinCost;

/// <summary>Shrinks a problem, and runs the engine that the options name or the relay of <c>auto</c>.</summary>
internal static class MinCostEngines
{
    /// <summary>The supplies must add up to 0.</summary>
    public static Outcome Run(NormalForm problem, SolveOptions options, SolveMonitor monitor, Func<Hint>? hint)
    {
        if (hint is null && Components.IfItPays(problem, monitor) is { } components)
            return components.Complete(options.Threads, (part, own) => Run(part, options, own, hint: null));
        if (SeriesParallelReduction.IfItPays(problem, monitor) is { } reduction)
            return reduction.Complete(core => RunCold(core, options, monitor));

        // Only the simplex gains from a hint, and that is not enough where another engine suits the problem.
        return hint is not null && FirstEngine(problem, options) == Engine.Simplex
            ? RunWarm(problem, options, monitor, hint())
            : RunCold(problem, options, monitor);
    }

    private static Outcome RunWarm(NormalForm problem, SolveOptions options, SolveMonitor monitor, Hint hint)
    {
        monitor.Statistics.Credit(Engine.Simplex, pivots: 0, phases: 0);
        var limits = new SimplexLimits { MostPivots = SimplexLimits.UsualMostPivots(problem) };
        var bundles = ParallelArcs.BundlesIfTheyPay(problem, monitor);
        return new SimplexEngine(problem, monitor, limits, hint, bundles).Solve() ?? RunCold(problem, options, monitor);
    }

    private static Outcome RunCold(NormalForm problem, SolveOptions options, SolveMonitor monitor)
    {
        var relay = new Relay(problem, monitor, ParallelArcs.BundlesIfTheyPay(problem, monitor));
        return options.Engine == Engine.Auto
            ? relay.RunFrom(EngineChoice.For(problem))
            : relay.RunAlone(options.Engine);
    }

    private static Engine FirstEngine(NormalForm problem, SolveOptions options) =>
        options.Engine == Engine.Auto ? EngineChoice.For(problem) : options.Engine;
}
