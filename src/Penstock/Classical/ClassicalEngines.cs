using System.Runtime.ExceptionServices;
using Penstock.Classical.CostScaling;
using Penstock.Classical.PrimalDual;
using Penstock.Classical.Residual;
using Penstock.Classical.Simplex;
using Penstock.Model;
using Penstock.Reductions;
using Penstock.Reductions.SeriesParallel;

namespace Penstock.Classical;

/// <summary>Runs the engine that the options name, or for <c>auto</c> chooses, hands over and races.</summary>
internal static class ClassicalEngines
{
    // With fewer arcs, a solve is over before a second thread could help.
    private const int FewestArcsToRace = 20_000;

    // A rival slows the first engine, so it waits for as long as a well-chosen one usually needs.
    private static readonly TimeSpan HeadStartPerArc = TimeSpan.FromMicroseconds(0.6);

    /// <summary>The supplies must add up to 0.</summary>
    public static Outcome Run(NormalForm problem, SolveOptions options, SolveMonitor monitor, Func<Hint>? hint)
    {
        try
        {
            if (hint is null && Components.IfItPays(problem, monitor) is { } components)
                return components.Complete(options.Threads, (part, own) => Run(part, options, own, hint: null));
            if (SeriesParallelReduction.IfItPays(problem, monitor) is { } reduction)
                return reduction.Complete(core => RunCold(core, options, monitor));

            // Only the simplex gains from a hint, and that is not enough where another engine suits the problem.
            bool startsWarm = hint is not null
                && (options.Engine == Engine.Auto ? EngineChoice.For(problem).First : options.Engine) == Engine.Simplex;
            return (startsWarm ? TryRun(Engine.Simplex, problem, monitor, mayGiveUp: true, hint?.Invoke()) : null)
                ?? RunCold(problem, options, monitor);
        }
        catch (SolveStoppedException)
        {
            return new Outcome.Interrupted(monitor.StopReason, null, null);
        }
    }

    private static Outcome RunCold(NormalForm problem, SolveOptions options, SolveMonitor monitor)
    {
        if (options.Engine != Engine.Auto)
            return RunToEnd(options.Engine, problem, monitor);

        var (first, second) = EngineChoice.For(problem);
        // The simplex makes better use of a second thread than a rival would.
        return monitor.HasSpareThread && first != Engine.Simplex && problem.ArcCount >= FewestArcsToRace
            ? Race(first, second, problem, monitor)
            : RunOrHandOver(first, problem, monitor);
    }

    private static Outcome RunToEnd(Engine engine, NormalForm problem, SolveMonitor monitor) =>
        TryRun(engine, problem, monitor, mayGiveUp: false) ?? throw new System.Diagnostics.UnreachableException();

    /// <summary>
    /// An engine that stalls gives up, by counts and never by the clock, so that the flows are repeatable.
    /// </summary>
    private static Outcome RunOrHandOver(Engine engine, NormalForm problem, SolveMonitor monitor)
    {
        try
        {
            return TryRun(engine, problem, monitor, mayGiveUp: true)
                ?? RunOrHandOver(engine == Engine.PrimalDual ? Engine.Simplex : Engine.CostScaling, problem, monitor);
        }
        catch (OverflowException) when (engine != Engine.Simplex)
        {
            return RunToEnd(Engine.Simplex, problem, monitor);
        }
    }

    private static Outcome? TryRun(
        Engine engine, NormalForm problem, SolveMonitor monitor, bool mayGiveUp, Hint? hint = null)
    {
        monitor.Statistics.Credit(engine, pivots: 0, phases: 0);
        return engine switch
        {
            Engine.CostScaling => new CostScalingEngine().Solve(new ResidualShape(problem), monitor),
            Engine.PrimalDual => new PrimalDualEngine(mayGiveUp).Solve(new ResidualShape(problem), monitor),
            _ => new SimplexEngine(
                problem,
                monitor,
                mayGiveUp ? SimplexEngine.UsualMostPivots(problem) : long.MaxValue,
                hint).Solve(),
        };
    }

    private static Outcome Race(Engine first, Engine second, NormalForm problem, SolveMonitor monitor)
    {
        var rivalMonitor = monitor.StartRival();
        Outcome? rivalOutcome = null;
        ExceptionDispatchInfo? rivalFault = null;
        var rival = new Thread(() =>
        {
            try
            {
                rivalOutcome = RunToEnd(second, problem, rivalMonitor);
                monitor.IsOvertaken = rivalOutcome is not Outcome.Interrupted;
            }
            catch (Exception fault)
            {
                // The first engine can do without a rival that ran out of memory or range.
                rivalFault = fault is OverflowException or OutOfMemoryException
                    ? null
                    : ExceptionDispatchInfo.Capture(fault);
            }
        })
        { IsBackground = true, Name = "Penstock rival" };

        Outcome outcome;
        monitor.HasSpareThread = false;
        monitor.Alarm = (monitor.Elapsed + (HeadStartPerArc * problem.ArcCount), rival.Start);
        try
        {
            outcome = RunOrHandOver(first, problem, monitor);
        }
        finally
        {
            rivalMonitor.IsOvertaken = true;
            monitor.Alarm = null;
            if (!rival.ThreadState.HasFlag(ThreadState.Unstarted))
                rival.Join();
            monitor.HasSpareThread = true;
            monitor.IsOvertaken = false;
        }

        rivalFault?.Throw();
        if (outcome is not Outcome.Interrupted || rivalOutcome is null or Outcome.Interrupted)
            return outcome;
        monitor.Statistics.Credit(second, rivalMonitor.Statistics.Pivots, rivalMonitor.Statistics.Phases);
        return rivalOutcome;
    }
}
