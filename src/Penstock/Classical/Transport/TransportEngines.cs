using Penstock.Classical.Transport.Multiscale;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Transport;

/// <summary>Takes a transport to whole numbers, through the engine, and back.</summary>
internal static class TransportEngines
{
    // A transform visits empty cells too, so a grid with fewer than one cell in this many in use goes as a cloud.
    private const int SparsestGrid = 32;

    /// <exception cref="SolveStoppedException">Time ran out, or the solve was cancelled.</exception>
    public static TransportClaim Solve(TransportProblem problem, int threads, SolveMonitor monitor)
    {
        monitor.ThrowIfStopped();
        if (problem.From.Total == 0)
            return new TransportClaim(0, 0, [], new double[problem.From.Count + problem.To.Count]);

        var masses = new MassScaling(problem);
        bool isDense = IsDense(problem.From, masses.Sources) && IsDense(problem.To, masses.Sinks);
        var costs = new DistanceScaling(problem, keepsGrid: isDense);
        while (true)
        {
            PointSet Side(Distribution side, long[] amounts) => new(
                side.Dimensions,
                costs.CoordinatesOf(side),
                amounts,
                costs.IsOnGrid && side.Shape is { } shape ? new Lattice(shape, new int[shape.Length]) : null);

            var ground = new GroundCost(costs.Metric, costs.Ceiling, costs.Noise, costs.Tolerance);
            PointSet sources = Side(problem.From, masses.Sources), sinks = Side(problem.To, masses.Sinks);
            var plan = new MultiscaleEngine(sources, sinks, ground, threads, monitor).Solve();
            var claim = plan.MapBack(masses, costs);
            if (costs.FinerFor(claim) is not { } finer)
                return claim;
            costs = finer;
        }
    }

    private static bool IsDense(Distribution side, long[] masses) =>
        side.Shape is not null && masses.Length - masses.AsSpan().Count(0) >= masses.Length / SparsestGrid;
}
