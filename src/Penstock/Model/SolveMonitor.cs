using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Penstock.Model;

/// <summary>An engine's link to its caller during one solve: the clock, the stop signals and the counters.</summary>
internal sealed class SolveMonitor
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(100);

    private Engine firstEngine;
    private CancellationToken cancellation;
    private long started;
    private TimeSpan nextReport;
    private Func<bool>? isCalledOff;
    private ExceptionDispatchInfo? callerFault;

    public SolveMonitor(SolveOptions options, Engine engine, CancellationToken cancellation)
    {
        Statistics = new() { UsesHierarchy = engine == Engine.InteriorPoint && options.Oracle != CycleOracle.Tree };
        Restart(options, engine, cancellation);
    }

    public SolveOptions Options { get; private set; }

    public SolveStatistics Statistics { get; }

    /// <summary>Set once <see cref="ShouldStop"/> has said yes.</summary>
    public StopReason StopReason { get; private set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    /// <summary>Starts the clock, and clears the pivots and the phases.</summary>
    [MemberNotNull(nameof(Options))]
    public SolveMonitor Restart(SolveOptions options, Engine engine, CancellationToken cancellation)
    {
        Options = options;
        firstEngine = engine;
        this.cancellation = cancellation;
        nextReport = default;
        callerFault = null;
        Statistics.Credit(engine, pivots: 0, phases: 0);
        started = Stopwatch.GetTimestamp();
        return this;
    }

    /// <summary>
    /// A monitor for a part of the network, with counters of its own and one thread. It reports no progress, and it
    /// also stops when the given test says so.
    /// </summary>
    public SolveMonitor StartPart(Func<bool> isCalledOff) =>
        new(Options with { Progress = null, Threads = 1 }, firstEngine, cancellation)
        {
            started = started,
            isCalledOff = isCalledOff,
        };

    /// <summary>Reads the clock, so engines call it every few hundred steps rather than at each.</summary>
    public bool ShouldStop()
    {
        var elapsed = Options is { TimeLimit: null, Progress: null } ? default : Elapsed;
        if (Options.Progress is { } progress && elapsed >= nextReport && callerFault is null)
            Report(progress, elapsed);

        bool cancelled = cancellation.IsCancellationRequested || callerFault is not null
            || isCalledOff?.Invoke() == true;
        StopReason = cancelled ? StopReason.Cancelled : StopReason.TimeLimit;
        return cancelled || elapsed >= Options.TimeLimit;
    }

    /// <summary>For passes too deep in an engine to return from by hand.</summary>
    public void ThrowIfStopped()
    {
        if (ShouldStop())
            throw new SolveStoppedException();
    }

    /// <summary>Calls <see cref="ThrowIfStopped"/> at every few thousandth turn of a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Poll(int turn)
    {
        if ((turn & 0xfff) == 0)
            ThrowIfStopped();
    }

    /// <summary>Like <see cref="Poll"/>, for a loop whose turns take only nanoseconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PollSeldom(int turn)
    {
        if ((turn & 0x1ffff) == 0x1ffff)
            ThrowIfStopped();
    }

    /// <summary>Stops the clock, and throws whatever the caller's progress report threw.</summary>
    public void Finish()
    {
        Statistics.Elapsed = Elapsed;
        callerFault?.Throw();
    }

    /// <summary>
    /// An exception from the caller's code counts as a cancellation until <see cref="Finish"/>. So the engine leaves
    /// in good order, and cannot mistake the exception for one of its own.
    /// </summary>
    private void Report(IProgress<SolveProgress> progress, TimeSpan elapsed)
    {
        nextReport = elapsed + ReportInterval;
        long steps = Statistics.Pivots + Statistics.Phases + Statistics.CycleSteps;
        try
        {
            progress.Report(new SolveProgress(elapsed, steps, Statistics.FinalGap));
        }
        catch (Exception fault)
        {
            callerFault = ExceptionDispatchInfo.Capture(fault);
        }
    }
}

/// <summary>Unwinds an engine that was told to stop. The path that every solve takes catches it.</summary>
internal sealed class SolveStoppedException : Exception;
