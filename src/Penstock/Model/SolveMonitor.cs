using System.Diagnostics;

namespace Penstock.Model;

/// <summary>An engine's link to its caller during one solve: the clock, the stop signals and the counters.</summary>
internal sealed class SolveMonitor(SolveOptions options, Engine engine, CancellationToken cancellation)
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(100);

    private readonly long started = Stopwatch.GetTimestamp();
    private TimeSpan nextReport;

    public SolveStatistics Statistics { get; } = new() { Engine = engine };

    /// <summary>Set once <see cref="ShouldStop"/> has said yes.</summary>
    public StopReason StopReason { get; private set; }

    /// <summary>Reads the clock, so engines call it every few hundred steps rather than at each.</summary>
    public bool ShouldStop(double? gap = null)
    {
        var elapsed = Stopwatch.GetElapsedTime(started);
        if (options.Progress is { } progress && elapsed >= nextReport)
        {
            nextReport = elapsed + ReportInterval;
            progress.Report(new SolveProgress(elapsed, Statistics.Pivots + Statistics.CycleSteps, gap));
        }

        bool cancelled = cancellation.IsCancellationRequested;
        StopReason = cancelled ? StopReason.Cancelled : StopReason.TimeLimit;
        return cancelled || elapsed >= options.TimeLimit;
    }

    public FlowAnswer Finish(FlowAnswer answer)
    {
        Statistics.Elapsed = Stopwatch.GetElapsedTime(started);
        answer.Statistics = Statistics;
        return answer;
    }
}
