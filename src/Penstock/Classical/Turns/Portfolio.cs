using Penstock.Model;
using Penstock.Reductions;

// Engines take turns on one problem, each with its own state, until one of them ends.
//
// The turn goes to the engine that forecasts the least work left. Forecasts can be far out, so one rule comes first: an
// engine that has had less than its share of all the work so far goes next. If the best engine alone needs W, the
// portfolio therefore needs at most Factor × (W + the head start), and one more turn.
//
// The schedule reads only counted work. So it is the same on any number of threads, and so is the engine that answers.


namespace Penstock.Classical.Turns;

/// <summary>
/// The first runner takes the first turn. Each is credited with the head start, so that an easy problem sets up only
/// one engine. One that takes over from a handover has no share of its own, and the next handover replaces it.
/// </summary>
internal sealed class Portfolio(
    List<Runner> runners, double headStart, Func<Hint, Runner, Runner> takeOver, SolveMonitor monitor)
{
    // The leader keeps its place until a forecast is lower by this factor. Otherwise two would run neck and neck.
    private const double LeadKept = 1.5;

    private readonly int callerThread = Environment.CurrentManagedThreadId;
    private readonly object gate = new();
    private Runner? successor;
    private Runner? runnerUp;
    private Thread? helper;
    private volatile bool isOver;

    public int Factor { get; init; } = 16;

    /// <summary>
    /// A second engine slows the first through their shared memory, so it runs ahead only when its turn is getting
    /// near: when its forecast is under this many times the leader's.
    /// </summary>
    public double NearEnoughToRunAhead { get; init; } = 3;

    /// <summary>Of all the engines together, leaving out turns that were taken ahead and never needed.</summary>
    public double Work { get; private set; }

    public Outcome Run()
    {
        try
        {
            return TakeTurns();
        }
        finally
        {
            isOver = true;
            Nominate(null);
            helper?.Join();
        }
    }

    private Outcome TakeTurns()
    {
        var newMonitor = NewMonitor;
        bool hasSecondThread = monitor.Options.Threads > 1 && Environment.ProcessorCount > 1;
        for (Runner leader = runners[0], runner = leader; ; runner = Starved() ?? leader)
        {
            double before = runner.Last.Work;
            var turn = runner.Next(newMonitor);
            Work += turn.Work - before;
            if (turn.Fault?.SourceException is OverflowException && runners.Count > 1 && runners.Remove(runner))
                leader = runners[0];
            else if (turn.Outcome is not null || turn.Fault is not null)
                return Conclude(runner.Engine!, turn);
            else if (turn.Handover is { } hint)
                leader = successor = takeOver(hint, runner);

            var rival = BestBut(leader);
            if (rival is not null && LeadKept * Forecast(rival) < Forecast(leader))
                (leader, rival) = (rival, leader);
            if (hasSecondThread)
                Nominate(rival is not null && Forecast(rival) < NearEnoughToRunAhead * Forecast(leader) ? rival : null);
        }
    }

    private static double Forecast(Runner runner) => runner.Last.WorkLeft / runner.Trust;

    private Runner? Starved() => runners.Find(runner => Work > Factor * (runner.Last.Work + headStart));

    private Runner? BestBut(Runner leader) =>
        runners.Append(successor).OfType<Runner>().Where(runner => runner != leader).MinBy(Forecast);

    private Outcome Conclude(PausableEngine engine, Turn turn)
    {
        monitor.Statistics.Credit(engine.Name, engine.Monitor.Statistics.Pivots, engine.Monitor.Statistics.Phases);

        // Only the solve's own monitor knows why it stopped.
        if (turn.Outcome is Outcome.Interrupted || turn.Fault?.SourceException is SolveStoppedException)
            monitor.ShouldStop();
        turn.Fault?.Throw();
        return turn.Outcome is Outcome.Interrupted stopped
            ? stopped with { Reason = monitor.StopReason }
            : turn.Outcome!;
    }

    private SolveMonitor NewMonitor() =>
        monitor.StartPart(() => isOver || (Environment.CurrentManagedThreadId == callerThread && PollCaller()));

    private bool PollCaller()
    {
        if (monitor.Options.Progress is not null)
        {
            var counts = runners.Append(successor).Select(runner => runner?.Engine?.Monitor.Statistics).ToList();
            monitor.Statistics.Pivots = Math.Max(monitor.Statistics.Pivots, counts.Sum(own => own?.Pivots ?? 0));
            monitor.Statistics.Phases = counts.Sum(own => own?.Phases ?? 0);
        }

        return monitor.ShouldStop();
    }

    /// <summary>Tells the second thread whose turns to take.</summary>
    private void Nominate(Runner? runner)
    {
        if (helper is null && runner is null)
            return;
        lock (gate)
        {
            runnerUp = runner;
            Monitor.Pulse(gate);
        }

        if (helper is null)
            (helper = new Thread(RunAhead) { IsBackground = true, Name = "Penstock runner-up" }).Start();
    }

    private void RunAhead()
    {
        for (Runner? ended = null; ;)
        {
            Runner runner;
            lock (gate)
            {
                while (!isOver && (runnerUp is null || runnerUp == ended))
                    Monitor.Wait(gate);
                if (isOver)
                    return;
                runner = runnerUp!;
            }

            if (!runner.TryRunAhead(NewMonitor))
                ended = runner;
        }
    }
}
