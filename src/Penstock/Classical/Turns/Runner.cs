using System.Runtime.ExceptionServices;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Turns;

/// <summary>Where an engine stood after one of its turns.</summary>
internal readonly record struct Turn(
    double Work, double WorkLeft, Outcome? Outcome = null, Hint? Handover = null, ExceptionDispatchInfo? Fault = null);

/// <summary>
/// An engine in a portfolio, which is made at its first turn. Another thread may take turns ahead of the schedule. They
/// wait in a queue, so the schedule sees just what it would have seen alone.
/// </summary>
internal sealed class Runner(Func<SolveMonitor, PausableEngine> start, double usualWork, double trust = 1)
{
    private readonly Queue<Turn> ahead = [];
    private bool hasEnded;

    // A thread is taking a turn. It holds no lock meanwhile, so the schedule can read the turns that are ready.
    private bool isBusy;

    public PausableEngine? Engine { get; private set; }

    /// <summary>The last turn that the schedule has seen.</summary>
    public Turn Last { get; private set; } = new(0, usualWork);

    /// <summary>Its forecast is divided by this.</summary>
    public double Trust => trust;

    public Turn Next(Func<SolveMonitor> newMonitor)
    {
        while (true)
        {
            lock (ahead)
            {
                if (ahead.TryDequeue(out var turn))
                    return Last = turn;
                if (isBusy)
                {
                    Monitor.Wait(ahead);
                    continue;
                }

                isBusy = true;
            }

            Queue(Take(newMonitor));
        }
    }

    /// <summary>False if it has no turn left.</summary>
    public bool TryRunAhead(Func<SolveMonitor> newMonitor)
    {
        lock (ahead)
        {
            while (isBusy)
                Monitor.Wait(ahead);
            if (hasEnded)
                return false;
            isBusy = true;
        }

        Queue(Take(newMonitor));
        return true;
    }

    private void Queue(Turn turn)
    {
        lock (ahead)
        {
            ahead.Enqueue(turn);
            isBusy = false;
            Monitor.PulseAll(ahead);
        }
    }

    private Turn Take(Func<SolveMonitor> newMonitor)
    {
        var engine = Engine ??= start(newMonitor());
        try
        {
            var outcome = engine.TakeTurn();
            hasEnded = outcome is not null;
            return new Turn(engine.Work.Total, engine.WorkLeft, outcome, engine.Handover);
        }
        catch (Exception fault)
        {
            hasEnded = true;
            return new Turn(engine.Work.Total, 0, Fault: ExceptionDispatchInfo.Capture(fault));
        }
    }
}
