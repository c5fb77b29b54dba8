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

    public PausableEngine? Engine { get; private set; }

    /// <summary>The last turn that the schedule has seen.</summary>
    public Turn Last { get; private set; } = new(0, usualWork);

    /// <summary>Its forecast is divided by this.</summary>
    public double Trust => trust;

    public Turn Next(Func<SolveMonitor> newMonitor)
    {
        lock (ahead)
            return Last = ahead.TryDequeue(out var turn) ? turn : Take(newMonitor);
    }

    /// <summary>False if it has no turn left.</summary>
    public bool TryRunAhead(Func<SolveMonitor> newMonitor)
    {
        lock (ahead)
        {
            if (hasEnded)
                return false;
            ahead.Enqueue(Take(newMonitor));
            return true;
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
