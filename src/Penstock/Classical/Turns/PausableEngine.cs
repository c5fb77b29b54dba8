using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Turns;

/// <summary>
/// An engine that works in short turns and keeps its state between them. Where a turn ends depends on the problem
/// alone, so a run is the same however its turns are spread over time or threads.
/// </summary>
internal abstract class PausableEngine(Engine name, WorkMeter work, SolveMonitor monitor)
{
    public Engine Name => name;

    public SolveMonitor Monitor => monitor;

    public WorkMeter Work => work;

    /// <summary>A guess at the work that is left.</summary>
    public double WorkLeft { get; protected set; }

    /// <summary>Set by a turn after which pivots may finish sooner, from this flow and these potentials.</summary>
    public Hint? Handover { get; protected set; }

    /// <summary>Null if there is more to do.</summary>
    public Outcome? TakeTurn()
    {
        Handover = null;
        Work.StartTurn();
        return Advance();
    }

    public Outcome Solve()
    {
        monitor.Statistics.Credit(name, pivots: 0, phases: 0);
        while (true)
        {
            if (TakeTurn() is { } outcome)
                return outcome;
        }
    }

    protected abstract Outcome? Advance();
}
