using System.Globalization;
using Penstock.Certificates;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Classical.Transport;

/// <summary>A claim with the error that was measured for it.</summary>
/// <param name="Claim">Its bound is the error with a margin.</param>
/// <param name="Error">How far its cost can be from the optimum.</param>
/// <param name="IsOptimal">Whether that is small enough beside the cost to call it so.</param>
/// <param name="IsFine">Whether it is so small that no finer solve is worth making.</param>
internal sealed record MeasuredClaim(TransportClaim Claim, double Error, bool IsOptimal, bool IsFine)
{
    public MeasuredClaim OrBetter(MeasuredClaim? earlier) =>
        earlier is not null && (earlier.IsOptimal == IsOptimal ? earlier.Error < Error : earlier.IsOptimal)
            ? earlier
            : this;
}

/// <summary>
/// The way back from an engine's plan to the caller's units. The error bound is not predicted from the roundings that
/// were made. It is measured, as the way from the plan's cost to the bounds that its flows and its potentials prove.
/// </summary>
internal sealed class TransportMapping(TransportProblem problem, PairDistances distances, SolveMonitor monitor)
{
    // Shares of the objective.
    private const double OptimalError = 1e-6;
    private const double FineError = 1e-9;
    private const double MostMargin = 3e-11;

    // The checker passes over a box of pairs that tie only if the bound leaves room for this many roundings.
    private const int RoundingsInMargin = 16;

    // Past this many points, big integers are used only where they decide whether an answer is optimal.
    private const int FewPoints = 2048;

    public MeasuredClaim MapBack(StepPlan found, MassScaling masses)
    {
        var (plan, steps, slack) = found;
        double[] potentials = InCallersUnits(steps);
        return slack == 0 && masses.ExactUnit is { } unit && ExactCost(plan, unit.Places, steps) is { } cost
            ? new MeasuredClaim(new TransportClaim(cost, 0, plan, potentials), 0, IsOptimal: true, IsFine: true)
            : Measure(plan, potentials, slack / distances.Unit);
    }

    public double[] InCallersUnits(double[] steps) =>
        distances.Unit == 1 ? steps : Array.ConvertAll(steps, step => step / distances.Unit);

    /// <summary>For potentials that rise by no more than the distance, their own rounding, and the slack.</summary>
    public MeasuredClaim Measure(Shipment[] plan, double[] potentials, double slack)
    {
        var bounds = new OptimumBounds(problem, distances, plan);
        double cost = bounds.Cost, allowed = bounds.ErrorAllowed(OptimalError);
        double lower = Math.Max(0, bounds.Lower(potentials) - (slack * problem.Total));
        double upper = bounds.QuickUpper;
        if (upper - cost > (problem.PointCount <= FewPoints ? FineError * cost : allowed / 2))
            upper = bounds.ExactUpper(monitor);

        double error = Math.Max(Math.Max(upper - cost, cost - lower), distances.Noise * cost);
        double least = cost == 0 && allowed > 0 ? OptimumBounds.LeastError / 2 : double.Epsilon;
        double bound = RoundedUp(Math.Max(error + Math.Min(Margin(cost), MostMargin * cost), least));
        var claim = new TransportClaim(cost, bound, plan, potentials);
        bool isOptimal = bound <= allowed && bounds.Misplaced is null;
        return new MeasuredClaim(claim, error, isOptimal, isOptimal && error <= FineError * cost);
    }

    /// <summary>To two digits.</summary>
    private static double RoundedUp(double bound) =>
        double.Parse((1.06 * bound).ToString("E1", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Room for the checker, and for coordinates that were rounded to doubles when they were read.</summary>
    private double Margin(double cost)
    {
        double room = RoundingsInMargin * distances.Noise * problem.Total * distances.Diameter / distances.Unit;
        if (distances.Places is not null)
            return room;
        double shift = 0;
        for (int axis = 0; axis < distances.Dimensions; axis++)
            shift += PairDistances.DoubleNoise * double.MaxNative(-distances.Low[axis], distances.High[axis]);
        return room + distances.Metric switch
        {
            Metric.Squared => shift * ((2 * Math.Sqrt(cost) * Math.Sqrt(problem.Total)) + (shift * problem.Total)),
            Metric.Haversine => double.DegreesToRadians(shift) * PairDistances.EarthRadius * problem.Total,
            _ => shift * problem.Total,
        };
    }

    /// <summary>
    /// The cost of the plan, if the potentials are short decimals that prove it with nothing rounded.
    /// </summary>
    private ExactNumber? ExactCost(Shipment[] plan, int amountPlaces, double[] steps)
    {
        if (!distances.AreWhole || distances.Places is not (<= DecimalPlaces.Most and var places)
            || Array.Exists(steps, step => Math.Abs(step) >= DecimalPlaces.TooLong || !double.IsInteger(step)))
        {
            return null;
        }

        Int128 total = 0;
        foreach (var (from, to, amount) in plan)
        {
            double distance = distances.Between(from, to);
            if (distance != steps[problem.From.Count + to] - steps[from])
                return null;
            total += Math.BigMul((long)DecimalPlaces.Digits(amount, amountPlaces), (long)distance);
        }

        return new ExactNumber(total, amountPlaces + places);
    }
}
