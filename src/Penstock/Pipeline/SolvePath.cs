using Penstock.Model;

namespace Penstock.Pipeline;

/// <summary>A problem of any kind, as <see cref="SolvePath"/> runs it.</summary>
internal interface IProblem<out TAnswer>
{
    /// <summary>Reduces the problem, runs an engine, and maps its outcome back.</summary>
    /// <exception cref="SolveStoppedException">The monitor stopped it.</exception>
    TAnswer Solve(SolveMonitor monitor);

    /// <summary>The answer of a solve that was stopped. A problem that lives on puts its state in order here.</summary>
    TAnswer Stop(SolveMonitor monitor);
}

/// <summary>
/// The one way from a problem to its answer. Every entry point calls <see cref="Start"/> and then <see cref="Run"/>,
/// and nothing else checks options, starts a monitor or turns a stop into an answer.
/// </summary>
internal static class SolvePath
{
    private static readonly SolveOptions Defaults = new();

    /// <summary>
    /// Checks the options and starts the clock. A solver that must not allocate passes its last monitor.
    /// </summary>
    /// <exception cref="ArgumentException">The options break the rules.</exception>
    public static SolveMonitor Start(
        OptionRules rules, SolveOptions? options, CancellationToken cancellation, SolveMonitor? reused = null)
    {
        options ??= Defaults;
        rules.Check(options);
        var engine = options.Engine == Engine.Auto ? rules.AutoEngine : options.Engine;
        return reused?.Restart(options, engine, cancellation) ?? new SolveMonitor(options, engine, cancellation);
    }

    /// <summary>Solves, stops the clock, and throws whatever the caller's progress report threw.</summary>
    public static TAnswer Run<TAnswer>(IProblem<TAnswer> problem, SolveMonitor monitor)
    {
        TAnswer answer;
        try
        {
            answer = problem.Solve(monitor);
        }
        catch (SolveStoppedException)
        {
            answer = problem.Stop(monitor);
        }

        monitor.Finish();
        return answer;
    }
}
