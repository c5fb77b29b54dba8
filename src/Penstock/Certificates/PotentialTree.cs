using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// The checker's search over all pairs: given a source, is there a sink whose potential minus its distance is above
/// some level? The sinks lie in nested boxes. Each box has a plane above its potentials, and the distance from a source
/// is convex, so it lies above its tangent plane at any point. The gap between two planes is greatest at a corner, and
/// if even that is not above the level, the box holds no such sink. Any planes give a true answer, and close ones give
/// it soon.
/// </summary>
internal sealed class PotentialTree
{
    private const int LeafSize = 8;

    private readonly PairDistances distances;
    private readonly double[] potentials;
    private readonly int[] sinks;
    private readonly double[] keys;
    private readonly double[] contact;
    private readonly double noise;
    private readonly Box root;

    public PotentialTree(PairDistances distances, Distribution side, ReadOnlySpan<double> potentials)
    {
        this.distances = distances;
        this.potentials = potentials.ToArray();
        sinks = [.. Enumerable.Range(0, side.Count).Where(sink => side.Masses[sink] > 0)];
        keys = new double[sinks.Length];
        contact = new double[side.Dimensions];
        noise = (side.Dimensions + 4.0) / (1L << 52);
        root = Build(0, sinks.Length, new Side[side.Dimensions]);
    }

    public int? FindAbove(int source, double level) => Find(root, distances.Source(source), level);

    private Box Build(int start, int end, Side[] outer)
    {
        var members = sinks.AsSpan(start..end);
        var heights = keys.AsSpan(start..end);
        var sides = new Side[outer.Length];
        for (int at = 0; at < members.Length; at++)
            heights[at] = potentials[members[at]];

        int widest = 0;
        double steepness = 0;
        for (int axis = 0; axis < sides.Length; axis++)
        {
            sides[axis] = Measure(members, axis) with { Slope = outer[axis].Slope };
            Tilt(members, heights, axis, sides[axis].Low, sides[axis].Slope);
            widest = sides[axis].Width > sides[widest].Width ? axis : widest;
        }

        for (int axis = 0; axis < sides.Length; axis++)
        {
            double trend = Trend(members, heights, axis, sides[axis].Low);
            Tilt(members, heights, axis, sides[axis].Low, trend);
            steepness += (Math.Abs(sides[axis].Slope) + Math.Abs(trend)) * sides[axis].Width;
            sides[axis] = sides[axis] with { Slope = sides[axis].Slope + trend };
        }

        double height = double.NegativeInfinity;
        foreach (double rest in heights)
            height = Math.Max(height, rest);
        height += noise * (Math.Abs(height) + steepness);
        if (members.Length <= LeafSize)
            return new Box(start, end, sides, height, null, null);

        for (int at = 0; at < members.Length; at++)
            heights[at] = distances.Sink(members[at])[widest];
        heights.Sort(members);
        int middle = (start + end) / 2;
        return new Box(start, end, sides, height, Build(start, middle, sides), Build(middle, end, sides));
    }

    private Side Measure(ReadOnlySpan<int> members, int axis)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (int sink in members)
        {
            low = double.MinNative(low, distances.Sink(sink)[axis]);
            high = double.MaxNative(high, distances.Sink(sink)[axis]);
        }

        return new Side(low, high - low, Slope: 0);
    }

    private void Tilt(ReadOnlySpan<int> members, Span<double> heights, int axis, double low, double slope)
    {
        for (int at = 0; at < members.Length; at++)
            heights[at] -= slope * (distances.Sink(members[at])[axis] - low);
    }

    /// <summary>The slope of the heights along an axis, by least squares.</summary>
    private double Trend(ReadOnlySpan<int> members, ReadOnlySpan<double> heights, int axis, double low)
    {
        double mean = 0, variance = 0, covariance = 0;
        foreach (int sink in members)
            mean += (distances.Sink(sink)[axis] - low) / members.Length;
        for (int at = 0; at < members.Length; at++)
        {
            double offset = distances.Sink(members[at])[axis] - low - mean;
            variance += offset * offset;
            covariance += offset * (heights[at] - heights[0]);
        }

        return double.IsFinite(covariance / variance) ? covariance / variance : 0;
    }

    private int? Find(Box box, ReadOnlySpan<double> source, double level)
    {
        if (Highest(box, source) <= level)
            return null;
        if (box is { Lower: { } lower, Upper: { } upper })
            return Find(lower, source, level) ?? Find(upper, source, level);
        foreach (int sink in sinks.AsSpan(box.Start..box.End))
        {
            if (!(potentials[sink] - distances.Between(source, distances.Sink(sink)) <= level))
                return sink;
        }

        return null;
    }

    /// <summary>No sink of the box has a greater potential minus distance.</summary>
    private double Highest(Box box, ReadOnlySpan<double> source)
    {
        // Where the tangent plane touches, as seen from the source.
        var (sides, metric) = (box.Sides, distances.Metric);
        double squares = 0;
        for (int axis = 0; axis < sides.Length; axis++)
        {
            var (low, width, slope) = sides[axis];
            double near = low - source[axis];
            double wanted = metric == Metric.Squared ? slope / 2 : metric == Metric.Euclidean ? near + (width / 2) : 0;
            contact[axis] = double.MinNative(double.MaxNative(wanted, near), near + width);
            squares += contact[axis] * contact[axis];
        }

        double highest = box.Height + (metric == Metric.Squared ? squares : 0), size = 0;
        double perLength = metric == Metric.Euclidean && squares > 1e-290 ? 1 / Math.Sqrt(squares) : 0;
        for (int axis = 0; axis < sides.Length; axis++)
        {
            var (low, width, slope) = sides[axis];
            double gradient = metric switch
            {
                Metric.Squared => 2 * contact[axis],
                Metric.Euclidean => perLength * contact[axis],
                _ => contact[axis] == 0 ? Math.Clamp(slope, -1, 1) : Math.CopySign(1, contact[axis]),
            };
            double atLow = gradient * (low - source[axis]);
            highest += double.MaxNative(0, (slope - gradient) * width) - atLow;
            size += Math.Abs(atLow) + Math.Abs(gradient * width);
        }

        return highest + (noise * size);
    }

    private readonly record struct Side(double Low, double Width, double Slope);

    /// <summary>Its potentials are at most the height, plus each slope × the way from the low corner.</summary>
    private sealed record Box(int Start, int End, Side[] Sides, double Height, Box? Lower, Box? Upper);
}
