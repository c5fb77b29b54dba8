// The loop of the paper's Theorem 5.3: the oracle steps on the whole graph, and gradients are refreshed whenever the
// height of the cost above the threshold has drifted. It ends when potentials read off the flow leave most of that
// height to spare, or when the height is gone.

using System.Numerics;
using Penstock.Model;
using Penstock.Paper.MinRatio;

namespace Penstock.Paper.InteriorPoint;

internal sealed class Centring<T>(
    StreamFlow<T> flow, DualCertificate<T> certificate, CycleSolvers solvers, SolveMonitor monitor)
    where T : struct, IBinaryInteger<T>
{
    private const double HeightPerGap = 4;

    // Gradients are refreshed when the height has changed by this factor.
    private const double MostDrift = 2;

    // After more drift than this, cycles may have run out only because the gradients are stale.
    private const double HarmlessDrift = 1.1;

    private const int PricingsBetweenCertificates = 4;

    // Along a chain of parked arcs, each pricing wakes just one. So after this many rounds, and twice as many each
    // time, all are woken.
    private const int RoundsBeforeWakingAll = 24;

    private readonly ActiveSet<T> active = new(flow.Graph, flow.Grid);
    private readonly Schedule schedule = new(flow.Price, solvers.FirstQuality);
    private int wakingRounds;
    private int roundToWakeAll = RoundsBeforeWakingAll;

    /// <summary>False if precision ran out. The flow keeps what was reached, even after a stop.</summary>
    public bool TryRun()
    {
        for (int edge = 0; edge < flow.EdgeCount; edge++)
            active.Add(flow.Flows[edge], isAwake: !flow.IsParked(edge) || ShouldMove(edge));

        while (!flow.IsLowEnough && !flow.IsRootTooCheap)
        {
            double frozen = flow.Height;
            var (gap, isExhausted) = RunSolver(frozen);
            if (HeightPerGap * gap <= flow.Height)
                return true;
            if (isExhausted && IsNear(flow.Height, frozen, HarmlessDrift) && !schedule.TryLowerQuality())
                return false;
        }

        return true;
    }

    private static bool IsNear(double height, double frozen, double drift) =>
        height * drift > frozen && height < frozen * drift;

    private bool ShouldMove(int parked) =>
        Int128.Sign(flow.Graph.Edges[parked].ReducedCost(certificate.Potentials))
            == (T.IsZero(flow.Flows[parked]) ? -1 : 1);

    /// <summary>Steps and prices in turn, until the gap is small, the height drifts or the cycles run out.</summary>
    private (double Gap, bool IsExhausted) RunSolver(double frozen)
    {
        try
        {
            var solver = StartSolver();
            for (int pricing = 1; ; pricing++)
            {
                bool isExhausted = !TakeSteps(solver, frozen);
                bool isCentred = active.Price(solver, isExhausted, monitor.ThrowIfStopped, out int woken);
                isExhausted &= woken == 0;
                bool isOver = isExhausted || !IsNear(solver.ReturnCost(), frozen, MostDrift);
                if (isOver || isCentred || pricing % PricingsBetweenCertificates == 0)
                {
                    double gap = Certify();
                    if (isOver || HeightPerGap * gap <= solver.ReturnCost())
                        return (gap, isExhausted);
                }

                if (woken > 0 && ++wakingRounds == roundToWakeAll)
                {
                    active.WakeAll(solver);
                    roundToWakeAll *= 2;
                }
            }
        }
        finally
        {
            active.DiscardSolver();
            flow.Replace(active.Flows, active.IsParked);
        }
    }

    private ICycleSolver<T> StartSolver()
    {
        monitor.ThrowIfStopped();
        monitor.Statistics.Rebuilds++;
        double quality = schedule.Quality;
        return active.StartSolver(flow.Price, certificate.Potentials, monitor.ThrowIfStopped, edges => solvers.Start(
            new SolverStart<T>
            {
                VertexCount = flow.Graph.VertexCount,
                Edges = edges,
                Grid = flow.Grid,
                Cost = flow.Height,
                Quality = quality,
                Accuracy = solvers.AccuracyPerQuality * quality,
                StepRule = new Barrier(flow.Price, flow.Height, quality / 4, slot => flow.MayPark(active.EdgeIn(slot))),
                Statistics = () => monitor.Statistics,
                Heartbeat = monitor.ThrowIfStopped,
            }));
    }

    /// <summary>Steps until a pricing is due or the height has drifted. False if the cycles run out.</summary>
    private bool TakeSteps(ICycleSolver<T> solver, double frozen)
    {
        var statistics = monitor.Statistics;
        long due = solver.Work + active.WorkBetweenPricings;
        do
        {
            if (!solver.ApplyCycle(out var drifted))
                return false;
            foreach (var edge in drifted)
            {
                if (edge.IsParked)
                    flow.CountParking(active.EdgeIn(edge.Edge));
            }

            statistics.CycleSteps++;
            statistics.EdgeUpdates += active.Refresh(solver, drifted);
            flow.Observer?.Invoke(StreamEvent.Step, active.Flows);
        }
        while (solver.Work < due && IsNear(solver.ReturnCost(), frozen, MostDrift));

        return true;
    }

    private double Certify()
    {
        double gap = certificate.Improve(active.Flows, active.FinePotentials(), ascends: true, monitor.ThrowIfStopped);
        monitor.Statistics.FinalGap = gap;
        return gap;
    }
}
