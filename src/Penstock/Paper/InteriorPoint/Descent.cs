// The ℓ1 interior point method.
//
// It runs in phases. A phase fixes the floor and weight of the potential Φ (see Barrier), and so the price
// μ = (cost − floor) / weight at which cost is traded against the barrier. The cycle solver then takes step after step,
// each of which lowers Φ. Now and then potentials are read off the flow, and wake the parked edges that should move.
// Once they show a gap of about μ for each awake edge, the flow is centred, and the next phase lowers μ. A gap below 1
// means that rounding gives an optimum.

using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

internal sealed class Descent<T>
    where T : struct, IBinaryInteger<T>
{
    // Only the last certificate is needed. The others show progress, and decide a threshold early.
    private const int EdgesOfACheapCertificate = 2048;
    private const int MostPricingsBetweenCertificates = 16;
    private const int PricingsBetweenCertificatesForAThreshold = 2;

    // A phase is crawling if it wakes edges so often, not counting the rounds that wake clearly fewer than the last.
    private const int MostWakingRounds = 20;
    private const double Dwindling = 0.8;

    // The floor lies this many gaps below the cost. So cost − floor, which gradients freeze, drifts little in a phase.
    private const double FloorDepth = 4096;
    private const double LeastFloorDepth = 256;

    private readonly CycleSolvers solvers;
    private readonly Extension graph;
    private readonly FixedPoint<T> grid;
    private readonly ActiveSet<T> active;
    private readonly DualCertificate<T> certificate;
    private readonly OutcomeBuilder<T> outcomes;
    private readonly Schedule schedule;
    private double frozenHeight;
    private int wakingRounds;
    private int lastWoken;
    private bool hasThreshold;
    private SolveMonitor? running;

    public Descent(NormalForm problem, StartingPoint<T> start, CycleSolvers solvers)
    {
        this.solvers = solvers;
        graph = start.Graph;
        grid = new FixedPoint<T>(graph.Scale.FractionBits);
        active = new ActiveSet<T>(graph, grid);
        foreach (var flow in start.Flows)
            active.Add(flow, isAwake: !T.IsZero(flow));
        certificate = new DualCertificate<T>(graph, grid, new Int128[graph.VertexCount]);
        outcomes = new OutcomeBuilder<T>(problem, graph, grid, certificate, Heartbeat);
        schedule = new Schedule(start.Price, solvers.FirstQuality);
    }

    /// <summary>Why a run of steps ended.</summary>
    private enum Ending
    {
        Paused,
        Centred,
        Crawling,
        Exhausted,
    }

    /// <summary>Called after each step, for tests of the invariants.</summary>
    public Action? AfterStep { get; set; }

    public ReadOnlySpan<T> Flows => active.Flows;

    public ReadOnlySpan<bool> IsParked => active.IsParked;

    /// <summary>The weight in Φ, and the height of the cost above its floor.</summary>
    public (double Weight, double Height) Phase => (frozenHeight / schedule.Price, active.Solver?.ReturnCost() ?? 0);

    private int Awake => Math.Max(1, active.AwakeCount);

    /// <summary>
    /// The first phase takes most of the steps, and a threshold far from the optimum can be decided part of the way
    /// through it. So parked edges are priced twice as often, and the certificate gets a sweep of dual ascent.
    /// </summary>
    private bool IsHurried => hasThreshold && schedule.IsFirstPhase;

    public Outcome Run(BigInteger? threshold, SolveMonitor monitor)
    {
        running = monitor;
        hasThreshold = threshold is not null;
        try
        {
            return Descend(threshold, monitor);
        }
        catch (SolveStoppedException)
        {
            active.DiscardSolver();
            return outcomes.Interrupted(Flows, monitor.StopReason);
        }
    }

    private Outcome Descend(BigInteger? threshold, SolveMonitor monitor)
    {
        var statistics = monitor.Statistics;
        double gap = certificate.Gap(Flows);
        for (var ending = Ending.Paused; ; gap = Certify())
        {
            statistics.FinalGap = gap;
            statistics.Gaps.Add((statistics.CycleSteps, gap));
            Heartbeat();
            if (gap < OutcomeBuilder<T>.RoundedAway)
                return outcomes.Final(Flows);
            if (Decide(threshold, gap, out double excess) is { } decided)
                return decided;
            if (!TryPlan(ending, gap))
                return outcomes.Interrupted(Flows, StopReason.Precision);

            var solver = active.Solver ?? StartSolver(gap, statistics);
            double target = excess > 0 ? solver.ReturnCost() - excess : double.NegativeInfinity;
            ending = Centre(solver, target, PricingsUntilACertificate(excess), statistics);
        }
    }

    private int PricingsUntilACertificate(double excess)
    {
        if (!hasThreshold)
            return Math.Min(MostPricingsBetweenCertificates, 1 + (graph.Edges.Length / EdgesOfACheapCertificate));

        // With no excess, the answer waits only for the artificial edges to empty.
        return excess > 0 ? PricingsBetweenCertificatesForAThreshold : 1;
    }

    private double Certify() => certificate.Improve(Flows, active.FinePotentials(), ascends: IsHurried, Heartbeat);

    /// <param name="threshold">Null decides nothing.</param>
    /// <param name="gap">Of the certificate.</param>
    /// <param name="excess">How far the cost must fall for rounding to bring it within the threshold.</param>
    private Outcome? Decide(BigInteger? threshold, double gap, out double excess)
    {
        excess = double.PositiveInfinity;
        if (threshold is not { } limit)
            return null;

        var margin = limit - certificate.Bound();
        excess = OutcomeBuilder<T>.AtMost(gap) - (double)margin - OutcomeBuilder<T>.RoundedAway;
        if (margin < 0 && outcomes.Above() is { } above)
            return above;
        return excess < 0 ? outcomes.Within(Flows) : null;
    }

    /// <summary>
    /// Moves the schedule on, and discards a solver that no longer fits it. False if precision ran out.
    /// </summary>
    private bool TryPlan(Ending ending, double gap)
    {
        bool hasPrecision = true;
        if (ending == Ending.Centred || gap <= ActiveSet<T>.CentredGap * schedule.Price * Awake)
        {
            hasPrecision = schedule.TryLowerPrice(gap, Awake);
            active.ForgetWakings();
        }
        else if (ending == Ending.Exhausted)
        {
            hasPrecision = schedule.TryLowerQuality();
        }
        else if (!(ending == Ending.Crawling && schedule.TryRaisePrice(gap, Awake))
            && frozenHeight >= LeastFloorDepth * gap)
        {
            return true;
        }

        wakingRounds = 0;
        active.DiscardSolver();
        return hasPrecision;
    }

    /// <summary>Steps and prices in turn, ending with a pricing.</summary>
    private Ending Centre(ICycleSolver<T> solver, double target, int mostPricings, SolveStatistics statistics)
    {
        for (int pricing = 0; pricing < mostPricings && solver.ReturnCost() >= target; pricing++)
        {
            bool isExhausted = !TakeSteps(solver, target, statistics);
            if (active.Price(solver, isExhausted, Heartbeat, out int woken))
                return Ending.Centred;
            if (isExhausted && woken == 0)
                return Ending.Exhausted;
            if (woken == 0)
                continue;

            bool isDwindling = woken < Dwindling * lastWoken;
            lastWoken = woken;
            if (!isDwindling && ++wakingRounds % MostWakingRounds == 0)
                return Ending.Crawling;
        }

        return Ending.Paused;
    }

    /// <summary>Steps until a pricing is due or the height is below its target. False if the cycles run out.</summary>
    private bool TakeSteps(ICycleSolver<T> solver, double target, SolveStatistics statistics)
    {
        long wait = active.WorkBetweenPricings;
        long due = solver.Work + (IsHurried ? wait / 2 : wait);
        do
        {
            if (!solver.ApplyCycle(out var drifted))
                return false;
            statistics.CycleSteps++;
            statistics.EdgeUpdates += active.Refresh(solver, drifted);
            AfterStep?.Invoke();
        }
        while (solver.Work < due && solver.ReturnCost() >= target);

        return true;
    }

    private ICycleSolver<T> StartSolver(double gap, SolveStatistics statistics)
    {
        statistics.Rebuilds++;
        double price = schedule.Price, quality = schedule.Quality;
        frozenHeight = FloorDepth * Math.Max(gap, price * Awake);
        return active.StartSolver(price, certificate.Potentials, Heartbeat, edges => solvers.Start(new SolverStart<T>
        {
            VertexCount = graph.VertexCount,
            Edges = edges,
            Grid = grid,
            Cost = frozenHeight,
            Quality = quality,
            Accuracy = solvers.AccuracyPerQuality * quality,
            StepRule = new Barrier(price, frozenHeight, quality / 4, active.MayPark),
            Statistics = () => statistics,
            Heartbeat = Heartbeat,
        }));
    }

    private void Heartbeat() => running?.ThrowIfStopped();
}
