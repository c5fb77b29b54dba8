using System.Buffers;
using Penstock.Classical.Transport.Dense;
using Penstock.Classical.Transport.Lines;
using Penstock.Classical.Transport.Multiscale;
using Penstock.Classical.Transport.Precise;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Transport;

/// <summary>
/// Takes a transport to whole numbers, through an engine, and back. The quickest engine that suits it goes first. Its
/// error is measured, and while that is large beside the objective, a finer and slower one follows.
/// </summary>
internal static class TransportEngines
{
    // A transform visits empty cells too, so a grid with fewer than one cell in this many in use goes as a cloud.
    private const int SparsestGrid = 32;

    // The pairs × coordinates up to which big integers are used: to refine an optimal answer, and to get one at all.
    private const double MostWorkToRefine = 1 << 17;
    private const double MostWorkToProve = 1 << 26;

    /// <exception cref="SolveStoppedException">Time ran out, or the solve was cancelled.</exception>
    public static MeasuredClaim Solve(TransportProblem problem, int threads, SolveMonitor monitor)
    {
        monitor.ThrowIfStopped();
        if (problem.Total == 0)
            return new MeasuredClaim(new TransportClaim(0, 0, [], new double[problem.PointCount]), 0, true, true);

        var masses = new MassScaling(problem);
        var distances = new PairDistances(problem);
        var mapping = new TransportMapping(problem, distances, monitor);
        var best = problem.Limits == Balance.Exact && Line.Of(distances) is { } line
            ? mapping.MapBack(new LineEngine(line, masses, monitor).Solve(), masses)
            : null;

        // Points that stray from their line may have a better plan, or an exact one.
        double work = (double)problem.From.Count * problem.To.Count * distances.Dimensions;
        bool mayBeExact = distances is { AreWhole: true, Diameter: <= PairDistances.LongestExact }
            && masses.ExactUnit is not null;
        bool isSettled = best is { IsOptimal: true, Claim.ErrorBound: var bound }
            && (mayBeExact ? bound == 0 : best.IsFine || work > MostWorkToProve);
        if (best is null || (!isSettled && distances.Dimensions > 1))
        {
            bool isDense = IsDense(problem.From, masses.Sources) && IsDense(problem.To, masses.Sinks);
            for (var costs = new DistanceScaling(problem, distances, keepsGrid: isDense); costs is not null;)
            {
                var plan = SolveWhole(problem, distances, masses, costs, threads, monitor);
                var found = mapping.MapBack(costs.InSteps(plan, masses), masses);
                best = found.OrBetter(best);
                costs = best.IsFine ? null : costs.FinerFor(found.Claim, best.IsOptimal);
            }
        }

        if (best!.IsFine || work > (best.IsOptimal ? MostWorkToRefine : MostWorkToProve))
            return best;
        var (moves, potentials) = new BigIntegerSimplex(problem, distances, best.Claim, monitor).Solve();
        return mapping.Measure(moves, mapping.InCallersUnits(potentials), slack: 0).OrBetter(best);
    }

    private static WholePlan SolveWhole(
        TransportProblem problem, PairDistances distances, MassScaling masses, DistanceScaling costs, int threads,
        SolveMonitor monitor)
    {
        PointSet Side(Distribution side, double[] coordinates, long[] amounts, double[]? room = null) => new(
            costs.Dimensions,
            costs.Scaled(coordinates, room),
            amounts,
            costs.IsOnGrid && side.Shape is { } shape ? new Lattice(shape, new int[shape.Length]) : null);

        var ground = new GroundCost(costs.Metric, costs.Ceiling, costs.Noise, costs.Tolerance, costs.Radius)
        {
            IsExact = costs.IsExact,
        };
        if (costs.IsOnGrid || !DenseEngine.Suits(problem.From.Count, problem.To.Count, costs.Dimensions, costs.Metric))
        {
            PointSet from = Side(problem.From, distances.Sources, masses.Sources);
            PointSet to = Side(problem.To, distances.Sinks, masses.Sinks);
            return new MultiscaleEngine(from, to, ground, threads, monitor).Solve();
        }

        // Fresh arrays for the coordinates would take a third of a small solve's time.
        var pool = ArrayPool<double>.Shared;
        PointSet sources = Side(problem.From, distances.Sources, masses.Sources, pool.Rent(distances.Sources.Length));
        PointSet sinks = Side(problem.To, distances.Sinks, masses.Sinks, pool.Rent(distances.Sinks.Length));
        var plan = DenseEngine.Solve(sources, sinks, ground, threads, monitor);
        pool.Return(sources.Coordinates);
        pool.Return(sinks.Coordinates);
        return plan;
    }

    private static bool IsDense(Distribution side, long[] masses) =>
        side.Shape is not null && masses.Length - masses.AsSpan().Count(0) >= masses.Length / SparsestGrid;
}
