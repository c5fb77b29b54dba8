using System.Numerics;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Scales the coordinates of a transport by a power of two, so that its distances are, or round to, whole numbers up to
/// a limit. The limit is 2^49, so that doubles hold costs and potentials exactly, or less if n such costs would not add
/// up in 61 bits. Where distances are whole numbers of steps, nothing is rounded unless one is too long.
/// </summary>
internal sealed class DistanceScaling
{
    // With a shorter range or a greater gain, some scaled number would overflow.
    private const double ShortestRange = 1e-290;
    private const double MostGain = 1e60;

    // A second solve must make the costs this much finer: to refine an optimal answer, and to get one at all.
    private const double GainToRefine = 1024;
    private const double GainToProve = 8;

    // How far the places of points on a sphere may be off, in radii.
    private const double SphereNoise = 16 * PairDistances.DoubleNoise;

    private readonly TransportProblem problem;
    private readonly PairDistances distances;
    private readonly double range;
    private readonly double stretch;

    /// <param name="problem">The transport.</param>
    /// <param name="distances">Its distances.</param>
    /// <param name="keepsGrid">Whether coordinates are to stay as they are, if distances are then exact.</param>
    /// <param name="range">The longest distance to tell from others. By default, that across all points.</param>
    public DistanceScaling(TransportProblem problem, PairDistances distances, bool keepsGrid, double? range = null)
    {
        this.problem = problem;
        this.distances = distances;
        double radius = Metric == Metric.Haversine ? PairDistances.EarthRadius : 0;
        double diameter = distances.Diameter == 0 ? 1 : distances.Diameter;
        this.range = Math.Max(range ?? diameter, Math.Max(ShortestRange, radius * SphereNoise));

        double limit = Math.Min(PairDistances.LongestExact, (1L << 61) / (problem.PointCount + 1L));
        IsExact = distances.AreWhole && this.range <= limit;
        int power = Metric == Metric.Squared ? 2 : 1;
        IsOnGrid = keepsGrid && IsExact && range is null;
        int doublings = IsOnGrid ? 0 : (int)Math.Floor(Math.ILogB(limit / this.range) / (double)power);
        stretch = Math.ScaleB(1, doublings);
        UnitsPerStep = Math.ScaleB(1, power * doublings);
        Radius = radius * stretch;
        Ceiling = Math.Ceiling(this.range * UnitsPerStep);
        Noise = ((Dimensions + 8) * PairDistances.DoubleNoise * Ceiling) + (SphereNoise * Radius);
        Tolerance = IsExact ? UnitsPerStep / 2 : 1 + (2 * Noise);
    }

    public Metric Metric => distances.Metric;

    /// <summary>Of the engine's points. Those on a sphere lie in space.</summary>
    public int Dimensions => Metric == Metric.Haversine ? 3 : distances.Dimensions;

    /// <summary>Whether the engine's coordinates are the whole ones of two grids.</summary>
    public bool IsOnGrid { get; }

    /// <summary>Whether no distance within the range is rounded.</summary>
    public bool IsExact { get; }

    /// <summary>The greatest cost.</summary>
    public double Ceiling { get; }

    /// <summary>The most by which floating point can misjudge a reduced cost.</summary>
    public double Noise { get; }

    /// <summary>A reduced cost that is not below minus this counts as 0.</summary>
    public double Tolerance { get; }

    /// <summary>Of the sphere, or 0 if the points lie on none.</summary>
    public double Radius { get; }

    /// <summary>The cost of a step, which is a power of two.</summary>
    public double UnitsPerStep { get; }

    /// <summary>Manhattan distances are rounded by their coordinates, which keeps their many ties.</summary>
    /// <remarks>
    /// The result is the room, if that is given and the points lie neither on a grid nor on a sphere.
    /// </remarks>
    public double[] Scaled(double[] coordinates, double[]? room = null)
    {
        if (IsOnGrid)
            return coordinates;
        if (Metric == Metric.Haversine)
            return PairDistances.OnSphere(coordinates, Radius);

        // An axis on which all points agree may lie so far out that it would overflow.
        double[] factors = new double[Dimensions];
        double[] scaled = room ?? GC.AllocateUninitializedArray<double>(coordinates.Length);
        for (int axis = 0; axis < factors.Length; axis++)
            factors[axis] = distances.Low[axis] == distances.High[axis] ? 0 : stretch;
        for (int start = 0; start < coordinates.Length; start += factors.Length)
        {
            int axis = 0;
            for (; axis <= factors.Length - Vector<double>.Count; axis += Vector<double>.Count)
            {
                var places = new Vector<double>(coordinates, start + axis);
                (places * new Vector<double>(factors, axis)).CopyTo(scaled, start + axis);
            }

            for (; axis < factors.Length; axis++)
                scaled[start + axis] = coordinates[start + axis] * factors[axis];
        }

        for (int at = 0; at < coordinates.Length && Metric == Metric.Manhattan; at++)
            scaled[at] = Math.Round(scaled[at]);
        return scaled;
    }

    /// <summary>An engine's flows as amounts, and its prices as potentials.</summary>
    public StepPlan InSteps(WholePlan plan, MassScaling masses)
    {
        var (moves, sourcePrices, sinkPrices) = plan;
        var potentials = new double[problem.PointCount];
        double highest = 0;
        for (int point = 0; point < potentials.Length; point++)
        {
            long price = point < sourcePrices.Length ? sourcePrices[point] : sinkPrices[point - sourcePrices.Length];
            price = problem.IsLimit(point) ? Math.Min(price, 0) : price;
            potentials[point] = (point < sourcePrices.Length ? -price : price) / UnitsPerStep;
            highest = double.MaxNative(highest, Math.Abs((double)price));
        }

        // Each pair is rounded, may be passed over, and is priced in floating point.
        double pricing = highest <= 2 * Ceiling ? 0 : 2 * distances.Noise * highest;
        double rounding = Metric == Metric.Manhattan ? Dimensions : 0.5;
        double slack =
            IsExact && pricing < Tolerance ? 0 : (2 * rounding) + Tolerance + plan.Leeway + (2 * Noise) + pricing;
        var shipments = Array.ConvertAll(moves, move => new Shipment(move.From, move.To, masses.AmountOf(move.Flow)));
        return new StepPlan(shipments, potentials, slack / UnitsPerStep);
    }

    /// <summary>
    /// A scaling with a lower ceiling, if a few far points have made this one coarse. If a plan moves nothing further
    /// than L, no optimum moves anything further than n × L: the cycle that undid such a move would save. So longer
    /// distances can all count as the same. If the potentials are smaller than that, a few times them is likely enough.
    /// </summary>
    public DistanceScaling? FinerFor(TransportClaim claim, bool isOptimal)
    {
        double longest = claim.Plan.Max(move => distances.Between(move.From, move.To));
        double highest = claim.Potentials.Max(Math.Abs) * distances.Unit;
        double needed = 2 * longest * Math.Min(problem.From.Count, problem.To.Count);
        double likely = isOptimal ? needed : 4 * Math.Max(longest, highest);
        double finer = Math.Max(Math.Min(needed, likely), distances.Diameter / MostGain);
        var scaling = new DistanceScaling(problem, distances, keepsGrid: false, finer);
        double gain = range / scaling.range;
        return !IsExact && longest > 0 && gain > (isOptimal ? GainToRefine : GainToProve) ? scaling : null;
    }
}
