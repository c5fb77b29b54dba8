using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// The distances of a transport, in steps. Coordinates that are short decimals are made whole, so that their
/// differences are exact, and then a step is a unit of the last decimal place. Otherwise it is 1.
/// </summary>
internal sealed class PairDistances
{
    /// <summary>The Earth's mean radius in kilometres.</summary>
    public const double EarthRadius = 6371.0088;

    /// <summary>The gap between 1 and the next double.</summary>
    public const double DoubleNoise = 1.0 / (1L << 52);

    /// <summary>Doubles hold whole distances up to this, and sums of several.</summary>
    public const double LongestExact = 1L << 49;

    private const double LeastSafeSquare = 1e-280;
    private const int UnderflowShift = 600;
    private const int HaversineRoundings = 32;

    public PairDistances(TransportProblem problem)
    {
        Metric = problem.PlainMetric;
        Dimensions = problem.From.Dimensions;
        Noise = (Metric == Metric.Haversine ? HaversineRoundings : Dimensions + 8) * DoubleNoise;
        (Sources, Sinks) = (problem.From.Coordinates, problem.To.Coordinates);
        if (Metric != Metric.Haversine && DecimalPlaces.Of(Sources, Sinks) is { } places)
        {
            Places = Metric == Metric.Squared ? 2 * places : places;
            Unit = DecimalPlaces.PowerOfTen(Places.Value);
            if (places > 0)
                (Sources, Sinks) = (Whole(Sources, places), Whole(Sinks, places));
        }

        (Low, High) = (Source(0).ToArray(), Source(0).ToArray());
        Enclose(Sources);
        Enclose(Sinks);
        Diameter = Metric == Metric.Haversine
            ? EarthRadius * Math.PI * Math.Min(1, (High[0] - Low[0] + (High[1] - Low[1])) / 180)
            : Between(Low, High);
    }

    public Metric Metric { get; }

    public int Dimensions { get; }

    /// <summary>The first side's coordinates, point after point.</summary>
    public double[] Sources { get; }

    public double[] Sinks { get; }

    /// <summary>One corner of the box round all points.</summary>
    public double[] Low { get; }

    public double[] High { get; }

    /// <summary>A step is 10^−places. Null if the coordinates are not short decimals.</summary>
    public int? Places { get; }

    /// <summary>The steps in a distance of 1.</summary>
    public double Unit { get; } = 1;

    /// <summary>No distance is longer. It is 0 only if all points coincide.</summary>
    public double Diameter { get; }

    /// <summary>The share by which floating point can misjudge a distance, with a few more operations on it.</summary>
    public double Noise { get; }

    /// <summary>Whether every distance is a whole number of steps.</summary>
    public bool AreWhole => Places is not null && Metric != Metric.Euclidean;

    /// <summary>Latitudes and longitudes as points in space, on a sphere round the origin.</summary>
    public static double[] OnSphere(double[] degrees, double radius)
    {
        var places = new double[degrees.Length / 2 * 3];
        for (int point = 0; point < degrees.Length / 2; point++)
        {
            var (height, ring) = double.SinCosPi(degrees[2 * point] / 180);
            var (east, ahead) = double.SinCosPi(Math.IEEERemainder(degrees[(2 * point) + 1], 360) / 180);
            places[3 * point] = radius * ring * ahead;
            places[(3 * point) + 1] = radius * ring * east;
            places[(3 * point) + 2] = radius * height;
        }

        return places;
    }

    public ReadOnlySpan<double> Source(int point) => Sources.AsSpan(point * Dimensions, Dimensions);

    public ReadOnlySpan<double> Sink(int point) => Sinks.AsSpan(point * Dimensions, Dimensions);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int from, int to)
    {
        if (Dimensions > 1)
            return Between(Source(from), Sink(to));
        double gap = Math.Abs(Sinks[to] - Sources[from]);
        return Metric == Metric.Squared && gap > 0 ? double.MaxNative(gap * gap, double.Epsilon) : gap;
    }

    /// <summary>It is 0 only for points that coincide, even where a square underflows.</summary>
    public double Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        if (Metric == Metric.Haversine)
            return GreatCircle(from, to);
        double sum = SumOverAxes(from, to, Metric == Metric.Manhattan);
        if (Metric == Metric.Manhattan)
            return sum;
        if (sum >= LeastSafeSquare)
            return Metric == Metric.Squared ? sum : Math.Sqrt(sum);
        return from.SequenceEqual(to) ? 0 : Math.Max(TinyDistance(from, to), double.Epsilon);
    }

    private static double[] Whole(double[] decimals, int places)
    {
        var digits = GC.AllocateUninitializedArray<double>(decimals.Length);
        for (int at = 0; at < digits.Length; at++)
            digits[at] = DecimalPlaces.Digits(decimals[at], places);
        return digits;
    }

    private static double SumOverAxes(ReadOnlySpan<double> from, ReadOnlySpan<double> to, bool addsSizes)
    {
        int axis = 0;
        double sum = 0;
        if (from.Length >= 2 * Vector<double>.Count)
        {
            Vector<double> sums = default;
            for (; axis <= from.Length - Vector<double>.Count; axis += Vector<double>.Count)
            {
                var offsets = new Vector<double>(to[axis..]) - new Vector<double>(from[axis..]);
                sums += addsSizes ? Vector.Abs(offsets) : offsets * offsets;
            }

            sum = Vector.Sum(sums);
        }

        for (; axis < from.Length; axis++)
        {
            double offset = to[axis] - from[axis];
            sum += addsSizes ? Math.Abs(offset) : offset * offset;
        }

        return sum;
    }

    /// <summary>
    /// Half the angle has the sine √hav(points) and the cosine √hav(one point, the other's antipode). No term cancels,
    /// so neighbours, poles, the date line and antipodes all keep a double's accuracy.
    /// </summary>
    private static double GreatCircle(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double start = Math.IEEERemainder(from[1], 360), end = Math.IEEERemainder(to[1], 360);
        double turn = Math.Abs(end - start) <= 180 ? end - start : 180 - Math.Abs(start) + (180 - Math.Abs(end));
        var (sine, cosine) = double.SinCosPi(turn / 360);
        double rings = Math.Sqrt(
            double.SinPi((90 - Math.Abs(from[0])) / 180) * double.SinPi((90 - Math.Abs(to[0])) / 180));
        double near = double.Hypot(double.SinPi((to[0] - from[0]) / 360), rings * sine);
        double far = double.Hypot(double.SinPi((to[0] + from[0]) / 360), rings * cosine);
        return 2 * EarthRadius * Math.Atan2(near, far);
    }

    private double TinyDistance(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double squares = 0, stretch = Math.ScaleB(1, UnderflowShift);
        for (int axis = 0; axis < from.Length; axis++)
        {
            double offset = (to[axis] - from[axis]) * stretch;
            squares += offset * offset;
        }

        return Metric == Metric.Squared ? squares / stretch / stretch : Math.Sqrt(squares) / stretch;
    }

    private void Enclose(ReadOnlySpan<double> coordinates)
    {
        Span<double> low = Low, high = High;
        for (; !coordinates.IsEmpty; coordinates = coordinates[low.Length..])
        {
            int axis = 0;
            for (; axis <= low.Length - Vector<double>.Count; axis += Vector<double>.Count)
            {
                Vector<double> places = new(coordinates[axis..]), least = new(low[axis..]), most = new(high[axis..]);
                Vector.ConditionalSelect(Vector.LessThan(places, least), places, least).CopyTo(low[axis..]);
                Vector.ConditionalSelect(Vector.GreaterThan(places, most), places, most).CopyTo(high[axis..]);
            }

            for (; axis < low.Length; axis++)
            {
                if (coordinates[axis] < low[axis])
                    low[axis] = coordinates[axis];
                if (coordinates[axis] > high[axis])
                    high[axis] = coordinates[axis];
            }
        }
    }
}
