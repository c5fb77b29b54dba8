using Penstock.Model;
using Penstock.Reductions.Curves;

namespace Penstock.Classical.Curves;

/// <summary>
/// Follows the <see cref="CentralPath"/> until a rounded flow is close enough. It gives up when its steps stop gaining,
/// as they do on an infeasible problem and may at a curve's corners. So it costs a bounded number of steps at worst.
/// </summary>
internal static class NewtonEngine
{
    private const int MostSteps = 200;

    // Steps in which neither the error nor what is unsent has halved.
    private const int MostIdleSteps = 20;
    private const int MostRoundings = 8;

    // Arcs may be overruled in so many steps, while the error is above this share of the cost.
    private const int BoldSteps = 20;
    private const double BoldError = 1e-4;

    // Rounding puts arcs on their bounds, which takes most of the slackness away. So it is tried a little early.
    private const double ErrorPerGoal = 4;

    // A cost of 0 allows no gap, so the flow is also rounded once the slackness has fallen this far.
    private const double LeastSlackness = 1e-28;

    // A step on so few arcs takes microseconds, so the path is followed further and round flows come out round.
    private const int MostArcsPolished = 500;
    private const double PolishedGap = 1e-14;

    /// <summary>The flow of least gap that it found, if any.</summary>
    public static GridFlow? Solve(RealForm form, SolveMonitor monitor)
    {
        monitor.Statistics.Credit(Engine.Newton, pivots: 0, phases: 0);
        var path = new CentralPath(form, monitor.ThrowIfStopped);
        var rounding = new GridRounding(form, monitor.ThrowIfStopped);
        double first = path.Slackness, errorMark = double.PositiveInfinity, unsentMark = path.Unsent;
        for (int step = 0, idle = 0, roundings = 0; step < MostSteps && idle < MostIdleSteps; step++, idle++)
        {
            double error = path.Slackness + path.Misfit, goal = form.GoalFor(path.Cost), size = Math.Abs(path.Cost);
            if (!double.IsFinite(error + path.Unsent + size))
                break;
            if (2 * error < errorMark || 2 * path.Unsent < unsentMark)
                (idle, errorMark, unsentMark) = (0, Math.Min(errorMark, error), Math.Min(unsentMark, path.Unsent));
            if (error <= ErrorPerGoal * goal || path.Slackness <= Math.Max(LeastSlackness * first, PolishedGap * size))
            {
                var (flows, earlier, stiffness) = path.Read();
                bool isClose = rounding.Try(flows, earlier, path.Potentials, stiffness, isThorough: roundings > 1);
                bool isPolished = form.ArcCount > MostArcsPolished || error <= PolishedGap * size;
                if ((isClose && isPolished) || ++roundings == MostRoundings)
                    break;
                path.Tolerance /= 100;
                if (roundings > 1)
                    path.Laplacian.StartEliminating();
            }

            monitor.Statistics.Phases++;
            path.Step(mayOverrule: step < BoldSteps && error > BoldError * size);
        }

        return rounding.Best;
    }
}
