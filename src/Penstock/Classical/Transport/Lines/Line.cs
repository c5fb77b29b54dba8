using Penstock.Model;

namespace Penstock.Classical.Transport.Lines;

/// <summary>
/// A transport whose costs are those of places on one line: the gap between two places, or its square, plus a part of
/// each point's own. That is so if all points are collinear, or one side lies at one point. With squared distances it
/// is enough that one side is collinear, since by Pythagoras the other's way to the line is a part of its own.
/// </summary>
/// <param name="Sources">The places of the first side.</param>
/// <param name="Sinks">The places of the second.</param>
/// <param name="IsSquared">Whether gaps are squared.</param>
/// <param name="Slack">The most by which these costs can exceed the distances.</param>
/// <param name="IsWhole">Whether all costs are whole numbers that doubles hold.</param>
internal sealed record Line(double[] Sources, double[] Sinks, bool IsSquared, double Slack, bool IsWhole)
{
    // How far points may be off a line, as a share of its length. The error that this makes is measured afterwards.
    // Unless distances are squared, it is only about the square of that share.
    private const double MostStray = 1e-9;
    private const double MostStraightStray = 1e-3;

    // Nearly all clouds show in so few points that they are no line.
    private const int FirstPoints = 3;

    /// <summary>The parts of their own, for the sources and then the sinks. Null if there are none.</summary>
    public double[]? OwnCosts { get; private init; }

    /// <summary>If set, the places only order the points, and these are the costs.</summary>
    public PairDistances? Distances { get; private init; }

    public static Line? Of(PairDistances distances)
    {
        var (sources, sinks, metric) = (distances.Sources, distances.Sinks, distances.Metric);
        bool isWhole = distances.AreWhole && distances.Diameter <= PairDistances.LongestExact;
        if (distances.Dimensions == 1)
            return new Line(sources, sinks, metric == Metric.Squared, 0, isWhole);
        if (IsOnePoint(sources, distances.Dimensions))
            return new Line(new double[sources.Length / distances.Dimensions], From(sources, sinks), false, 0, isWhole);
        if (IsOnePoint(sinks, distances.Dimensions))
            return new Line(From(sinks, sources), new double[sinks.Length / distances.Dimensions], false, 0, isWhole);
        if (metric == Metric.Haversine)
            return null;
        if ((Axis.Of(sources, distances, isWhole) ?? Axis.Of(sinks, distances, isWhole)) is not { } axis)
            return null;
        if (metric == Metric.Squared)
            return OfSquares(distances, axis, isWhole);
        if (axis.StrayOf(sources) > axis.Tolerance || axis.StrayOf(sinks) > axis.Tolerance)
            return null;

        // No distance is less than its projection on these weights, and along the line it is just that.
        double[] weights = metric == Metric.Euclidean
            ? axis.UnitDirection()
            : Array.ConvertAll(axis.Direction, part => (double)Math.Sign(part));
        double slack = isWhole ? 0 : 2 * distances.Noise * distances.Diameter;
        return new Line(axis.Project(sources, weights), axis.Project(sinks, weights), false, slack, isWhole);

        double[] From(double[] origin, double[] points) =>
            Lengths(distances, origin.AsSpan(0, distances.Dimensions), points);
    }

    private static bool IsOnePoint(double[] coordinates, int dimensions) =>
        coordinates.AsSpan(dimensions).SequenceEqual(coordinates.AsSpan(0, coordinates.Length - dimensions));

    private static double[] Lengths(PairDistances distances, ReadOnlySpan<double> origin, double[] points)
    {
        var lengths = new double[points.Length / origin.Length];
        for (int point = 0; point < lengths.Length; point++)
            lengths[point] = distances.Between(origin, points.AsSpan(point * origin.Length, origin.Length));
        return lengths;
    }

    private static Line OfSquares(PairDistances distances, Axis axis, bool isWhole)
    {
        double[] weights = isWhole ? axis.Direction : axis.UnitDirection();
        double[] sources = axis.Project(distances.Sources, weights), sinks = axis.Project(distances.Sinks, weights);
        if (isWhole)
            return new Line(sources, sinks, IsSquared: true, 0, IsWhole: true) { Distances = distances };

        double[] lengths =
            [.. Lengths(distances, axis.Origin, distances.Sources),
                .. Lengths(distances, axis.Origin, distances.Sinks)];
        double[] places = [.. sources, .. sinks];
        double stray = Math.Min(axis.StrayOf(distances.Sources), axis.StrayOf(distances.Sinks));
        double slack = (4 * distances.Noise * distances.Diameter)
            + (2 * stray * Math.Sqrt(distances.Dimensions * distances.Diameter));
        return new Line(sources, sinks, IsSquared: true, slack, IsWhole: false)
        {
            OwnCosts = [.. lengths.Zip(places, (square, place) => square - (place * place))],
        };
    }

    /// <summary>The line through a side's first point and the one that is furthest from it along some axis.</summary>
    /// <param name="Origin">The first point.</param>
    /// <param name="Direction">Scaled by a power of two, so that its greatest part is between 1 and 2.</param>
    /// <param name="Widest">The axis of that part.</param>
    /// <param name="Tolerance">How far a point may stray. With whole squares, it may not at all.</param>
    private sealed record Axis(double[] Origin, double[] Direction, int Widest, double Tolerance)
    {
        public static Axis? Of(double[] points, PairDistances distances, bool isWhole)
        {
            int dimensions = distances.Dimensions;
            var first = points.AsSpan(0, Math.Min(points.Length, FirstPoints * dimensions));
            if (Through(first, distances, isWhole) is { } early && early.StrayOf(first) > 4 * early.Tolerance)
                return null;
            return Through(points, distances, isWhole) is { } axis && axis.StrayOf(points) <= axis.Tolerance
                ? axis
                : null;
        }

        public double[] UnitDirection()
        {
            double length = Math.Sqrt(Direction.Sum(part => part * part));
            return Array.ConvertAll(Direction, part => part / length);
        }

        /// <summary>The furthest that a point is off the line along any axis, or a little more.</summary>
        public double StrayOf(ReadOnlySpan<double> points)
        {
            double most = 0;
            for (; !points.IsEmpty; points = points[Origin.Length..])
            {
                double along = points[Widest] - Origin[Widest];
                for (int axis = 0; axis < Origin.Length; axis++)
                {
                    double cross = ((points[axis] - Origin[axis]) * Direction[Widest]) - (along * Direction[axis]);
                    most = double.MaxNative(most, Math.Abs(cross));
                }
            }

            return most;
        }

        public double[] Project(double[] points, double[] weights)
        {
            var places = new double[points.Length / weights.Length];
            for (int point = 0, at = 0; point < places.Length; point++)
            {
                for (int axis = 0; axis < weights.Length; axis++)
                    places[point] += (points[at++] - Origin[axis]) * weights[axis];
            }

            return places;
        }

        private static Axis? Through(ReadOnlySpan<double> points, PairDistances distances, bool isWhole)
        {
            double[] origin = points[..distances.Dimensions].ToArray();
            double longest = 0, width = 0;
            int furthest = 0, widest = 0;
            for (int start = origin.Length; start < points.Length; start += origin.Length)
            {
                for (int axis = 0; axis < origin.Length; axis++)
                {
                    if (Math.Abs(points[start + axis] - origin[axis]) is var length && length > longest)
                        (longest, furthest, widest) = (length, start, axis);
                }
            }

            if (longest < 1e-300)
                return null;
            var direction = new double[origin.Length];
            double scale = Math.ScaleB(1, -Math.ILogB(longest));
            for (int axis = 0; axis < origin.Length; axis++)
            {
                direction[axis] = (points[furthest + axis] - origin[axis]) * scale;
                width = double.MaxNative(width, distances.High[axis] - distances.Low[axis]);
            }

            double share = distances.Metric != Metric.Squared ? MostStraightStray : isWhole ? 0 : MostStray;
            return new Axis(origin, direction, widest, share * width);
        }
    }
}
