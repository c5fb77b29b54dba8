using System.Runtime.ExceptionServices;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Solves independent parts in their order, on the calling thread and on helpers. A part that has no flow, or that
/// throws, settles the whole. The parts after it are then called off, but those before it go on, so the first such part
/// is the same for any number of threads.
/// </summary>
internal sealed class PartRunner(SolveMonitor monitor, int partCount, Func<int, SolveMonitor, Outcome> solve)
{
    private static readonly TimeSpan WaitBetweenPolls = TimeSpan.FromMilliseconds(10);

    private readonly Outcome?[] outcomes = new Outcome?[partCount];
    private readonly ExceptionDispatchInfo?[] faults = new ExceptionDispatchInfo?[partCount];
    private readonly SolveStatistics?[] work = new SolveStatistics?[partCount];
    private long finishedPivots;
    private long finishedPhases;
    private int lastTaken = -1;
    private int lastWanted = partCount - 1;
    private volatile bool isStopped;

    /// <summary>The outcomes up to the first that settles the whole. A part that was stopped may have none.</summary>
    public Outcome?[] Run(int threads)
    {
        List<Thread> helpers = [];
        try
        {
            while (helpers.Count + 1 < Math.Min(Math.Min(threads, Environment.ProcessorCount), partCount))
            {
                var helper = new Thread(() => Work(isCaller: false)) { IsBackground = true, Name = "Penstock part" };
                helper.Start();
                helpers.Add(helper);
            }

            Work(isCaller: true);
            while (!helpers.TrueForAll(helper => helper.Join(WaitBetweenPolls)))
                PollCaller(running: null);
        }
        finally
        {
            isStopped = true;
            helpers.ForEach(helper => helper.Join());
        }

        faults[lastWanted]?.Throw();
        Credit([.. work[..(lastWanted + 1)].OfType<SolveStatistics>()]);
        return outcomes[..(lastWanted + 1)];
    }

    private void Work(bool isCaller)
    {
        for (int part; (part = Interlocked.Increment(ref lastTaken)) <= Volatile.Read(ref lastWanted) && !isStopped;)
        {
            try
            {
                Solve(part, isCaller);
            }
            catch (SolveStoppedException)
            {
                return;
            }
            catch (Exception fault)
            {
                faults[part] = ExceptionDispatchInfo.Capture(fault);
                CallOffAfter(part);
            }
        }
    }

    private void Solve(int part, bool isCaller)
    {
        var own = monitor.StartPart(() =>
        {
            if (isCaller)
                PollCaller(work[part]);
            return isStopped || part > Volatile.Read(ref lastWanted);
        });
        work[part] = own.Statistics;
        own.ThrowIfStopped();
        outcomes[part] = solve(part, own);
        Interlocked.Add(ref finishedPivots, own.Statistics.Pivots);
        Interlocked.Add(ref finishedPhases, own.Statistics.Phases);
        if (outcomes[part] is Outcome.Cut)
            CallOffAfter(part);
    }

    private void CallOffAfter(int part)
    {
        lock (outcomes)
            Volatile.Write(ref lastWanted, Math.Min(lastWanted, part));
    }

    /// <summary>Only the calling thread touches the whole solve's monitor, and so only it reports progress.</summary>
    private void PollCaller(SolveStatistics? running)
    {
        monitor.Statistics.Pivots = Interlocked.Read(ref finishedPivots) + (running?.Pivots ?? 0);
        monitor.Statistics.Phases = Interlocked.Read(ref finishedPhases) + (running?.Phases ?? 0);
        if (monitor.ShouldStop())
            isStopped = true;
    }

    /// <summary>Sums the counts, and names the engine of the first part that needed a search.</summary>
    private void Credit(SolveStatistics[] begun)
    {
        var named = begun.FirstOrDefault(part => part.Engine != Engine.SeriesParallel) ?? begun.FirstOrDefault();
        monitor.Statistics.Credit(
            (named ?? monitor.Statistics).Engine, begun.Sum(part => part.Pivots), begun.Sum(part => part.Phases));
    }
}
