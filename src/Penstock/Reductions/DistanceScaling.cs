using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Scales the coordinates of a transport so that its distances are, or round to, whole numbers up to a limit. The limit
/// is 2^49, so that doubles hold costs and potentials exactly, or less if n such costs would not add up in 61 bits.
/// Coordinates that are short decimals are first made whole, and then nothing is rounded unless a distance is too long
/// or is a square root. All other scaling is by powers of two.
/// </summary>
internal sealed class DistanceScaling
{
    private const double DoubleNoise = 1.0 / (1L << 52);
    private const double ShortestRange = 1e-150;

    // A second solve is made if the first is less accurate than this, and costs can be made that much finer.
    private const double WantedAccuracy = 1e-9;
    private const double WorthwhileGain = 1024;
    private const double MostGain = 1e60;

    private readonly TransportProblem problem;
    private readonly int? places;
    private readonly double diameter;
    private readonly double range;
    private readonly double stretch;

    /// <param name="problem">The transport.</param>
    /// <param name="keepsGrid">Whether coordinates are to stay as they are, if distances are then exact.</param>
    /// <param name="range">The longest distance to tell from others. By default, that across all points.</param>
    public DistanceScaling(TransportProblem problem, bool keepsGrid, double? range = null)
    {
        this.problem = problem;
        Metric = problem.PlainMetric;
        places = keepsGrid ? 0 : DecimalPlaces.Of(problem.From.Coordinates, problem.To.Coordinates);
        diameter = Diameter();
        this.range = range ?? diameter;

        double limit = Math.Min(1L << 49, (1L << 61) / ((long)problem.From.Count + problem.To.Count));
        bool isExact = places is not null && Metric != Metric.Euclidean && this.range <= limit;
        int power = Metric == Metric.Squared ? 2 : 1;
        IsOnGrid = keepsGrid && isExact && range is null;
        int doublings = IsOnGrid ? 0 : (int)Math.Floor(Math.ILogB(limit / this.range) / (double)power);
        stretch = Math.ScaleB(1, doublings);
        UnitsPerStep = Math.ScaleB(1, power * doublings);
        Places = power * (places ?? 0);
        Ceiling = Math.Ceiling(this.range * UnitsPerStep);
        Noise = (problem.From.Dimensions + 8) * DoubleNoise * Ceiling;
        Tolerance = isExact ? UnitsPerStep / 2 : 1 + (2 * Noise);

        // Each pair is rounded, may be passed over, and is priced in floating point.
        double rounding = Metric == Metric.Manhattan ? problem.From.Dimensions : 0.5;
        Error = isExact ? 0 : InCallersUnits(((2 * rounding) + Tolerance + (2 * Noise)) / UnitsPerStep);
    }

    public Metric Metric { get; }

    /// <summary>Whether the engine's coordinates are the whole ones of two grids.</summary>
    public bool IsOnGrid { get; }

    /// <summary>The greatest cost.</summary>
    public double Ceiling { get; }

    /// <summary>The most by which floating point can misjudge a reduced cost.</summary>
    public double Noise { get; }

    /// <summary>A reduced cost that is not below minus this counts as 0.</summary>
    public double Tolerance { get; }

    /// <summary>A step is a distance of 10^−places.</summary>
    public int Places { get; }

    /// <summary>The cost of a step, which is a power of two.</summary>
    public double UnitsPerStep { get; }

    /// <summary>What rounding may add to the cost of a unit of mass. 0 if nothing is rounded.</summary>
    public double Error { get; }

    /// <summary>The longest distance that is told from others, in the caller's units.</summary>
    public double Range => InCallersUnits(range);

    /// <summary>The share by which floating point can misjudge a distance or a sum of them.</summary>
    public double RelativeNoise => 4 * (problem.From.Dimensions + 8) * DoubleNoise;

    public double InCallersUnits(double steps) => steps / DecimalPlaces.PowerOfTen(Places);

    /// <summary>Manhattan distances are rounded by their coordinates, which keeps their many ties.</summary>
    public double[] CoordinatesOf(Distribution side) => IsOnGrid ? side.Coordinates
        : Metric == Metric.Manhattan ? Array.ConvertAll(side.Coordinates, place => Math.Round(Whole(place) * stretch))
        : Array.ConvertAll(side.Coordinates, place => Whole(place) * stretch);

    /// <summary>The distance of a pair in steps, not rounded.</summary>
    public double Steps(int from, int to) => Steps(problem.From.PlaceOf(from), problem.To.PlaceOf(to));

    /// <summary>
    /// A scaling with a lower ceiling, if a few far points have made this one coarse. If a plan moves nothing further
    /// than L, no optimum moves anything further than n × L: the cycle that undid such a move would save. So longer
    /// distances can all count as the same.
    /// </summary>
    public DistanceScaling? FinerFor(TransportClaim claim)
    {
        if (Error == 0 || claim.ErrorBound <= WantedAccuracy * claim.Cost.ToDouble())
            return null;
        double longest = claim.Plan.Max(move => Steps(move.From, move.To));
        double needed = 2 * longest * Math.Min(problem.From.Count, problem.To.Count);
        double finer = Math.Max(needed, Math.Max(diameter / MostGain, ShortestRange));
        return longest > 0 && finer * WorthwhileGain < range ? new DistanceScaling(problem, false, finer) : null;
    }

    private double Whole(double coordinate) =>
        places is { } count ? DecimalPlaces.Digits(coordinate, count) : coordinate;

    private double Steps(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double sum = 0;
        for (int axis = 0; axis < from.Length; axis++)
        {
            double offset = Whole(from[axis]) - Whole(to[axis]);
            sum += Metric == Metric.Manhattan ? Math.Abs(offset) : offset * offset;
        }

        return Metric == Metric.Euclidean ? Math.Sqrt(sum) : sum;
    }

    /// <summary>The distance across the box round all points, or 1 if they coincide.</summary>
    private double Diameter()
    {
        double[] low = problem.From.PlaceOf(0).ToArray(), high = [.. low];
        foreach (var side in (Distribution[])[problem.From, problem.To])
        {
            for (int point = 0; point < side.Count; point++)
            {
                var place = side.PlaceOf(point);
                for (int axis = 0; axis < place.Length; axis++)
                {
                    low[axis] = double.MinNative(low[axis], place[axis]);
                    high[axis] = double.MaxNative(high[axis], place[axis]);
                }
            }
        }

        return low.AsSpan().SequenceEqual(high) ? 1 : Math.Max(Steps(low, high), ShortestRange);
    }
}
