using System.Runtime.ExceptionServices;
using Penstock.CostScaling;
using Penstock.InteriorPoint;
using Penstock.MinRatio;
using Penstock.Model;
using Penstock.PrimalDual;
using Penstock.Residual;
using Penstock.Simplex;

namespace Penstock;

/// <summary>Runs the engine that the options name, or for <c>auto</c> chooses, hands over and races.</summary>
internal static class Engines
{
    // With fewer arcs, a solve is over before a second thread could help.
    private const int FewestArcsToRace = 20_000;

    // The simplex rarely needs ten pivots a node.
    private const long MostPivotsANode = 40;

    public static Outcome Run(NormalForm problem, SolveOptions options, SolveMonitor monitor)
    {
        if (problem.Imbalance != 0)
            return new Outcome.Unbalanced();
        if (options.Engine == Engine.InteriorPoint)
        {
            return new InteriorPointEngine(problem, new CycleSolvers(options), expectsGrowth: false)
                .Run(options.Threshold - problem.FixedCost, monitor);
        }

        if (options.Engine != Engine.Auto)
            return RunToEnd(options.Engine, problem, monitor);

        var (first, second) = EngineChoice.For(problem);
        return options.Threads > 1 && problem.ArcCount >= FewestArcsToRace
            ? Race(first, second, problem, monitor)
            : RunOrHandOver(first, problem, monitor);
    }

    private static Outcome RunToEnd(Engine engine, NormalForm problem, SolveMonitor monitor) =>
        TryRun(engine, problem, monitor, mayGiveUp: false) ?? throw new System.Diagnostics.UnreachableException();

    /// <summary>An engine that stalls gives up, by counts and never by the clock, so that the flows are repeatable.</summary>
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

    private static Outcome? TryRun(Engine engine, NormalForm problem, SolveMonitor monitor, bool mayGiveUp)
    {
        (monitor.Statistics.Engine, monitor.Statistics.Pivots, monitor.Statistics.Phases) = (engine, 0, 0);
        return engine switch
        {
            Engine.CostScaling => new CostScalingEngine().Solve(new ResidualShape(problem), monitor),
            Engine.PrimalDual => new PrimalDualEngine(mayGiveUp).Solve(new ResidualShape(problem), monitor),
            _ => SimplexEngine.Solve(problem, monitor, mayGiveUp ? (MostPivotsANode * problem.NodeCount) + 10_000 : long.MaxValue),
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
                rivalFault = fault is OverflowException or OutOfMemoryException ? null : ExceptionDispatchInfo.Capture(fault);
            }
        })
        { IsBackground = true, Name = "Penstock rival" };

        Outcome outcome;
        rival.Start();
        try
        {
            outcome = RunOrHandOver(first, problem, monitor);
        }
        finally
        {
            rivalMonitor.IsOvertaken = true;
            rival.Join();
            monitor.IsOvertaken = false;
        }

        rivalFault?.Throw();
        if (outcome is not Outcome.Interrupted || rivalOutcome is null or Outcome.Interrupted)
            return outcome;
        (monitor.Statistics.Engine, monitor.Statistics.Pivots, monitor.Statistics.Phases) =
            (second, rivalMonitor.Statistics.Pivots, rivalMonitor.Statistics.Phases);
        return rivalOutcome;
    }
}
