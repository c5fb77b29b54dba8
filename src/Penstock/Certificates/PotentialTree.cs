using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// One side of a transport in nested boxes, which answer this: given a point of the other side, is there a member whose
/// potential minus its distance is above some level? Each box has a plane above its potentials, and the distance from a
/// point is convex, so it lies above its tangent plane anywhere. The gap between two planes is greatest at a corner,
/// and if even that is not above the level, the box holds no such member. Any planes give a true answer, and close ones
/// give it soon.
/// <para>
/// Two things keep ties from making it quadratic. Members that lie along a diagonal of their box are bounded by that
/// diagonal. And a curved tree takes the square of the way from a centre off both the potentials and the squared
/// distances, which makes those distances planes themselves.
/// </para>
/// </summary>
internal sealed class PotentialTree
{
    private const int LeafSize = 8;
    private const int MembersBetweenPolls = 1024;

    // The square of a share of a box's width. Across a set that is thinner, a slope would only follow rounding.
    private const double ThinnestFitted = 1e-24;
    private const double NearlyUnitSlope = 1e-6;

    // An arc's slope against its chord grows without limit at the antipode, so no tangent is taken past this many
    // radii.
    private const double LongestTangentChord = 1.9;
    private const double SphereNoise = 64 * PairDistances.DoubleNoise * PairDistances.EarthRadius;

    private readonly PairDistances distances;
    private readonly bool holdsSinks;
    private readonly double[] potentials;
    private readonly SolveMonitor? monitor;
    private readonly int[] members;
    private readonly int dimensions;
    private readonly double[] places;
    private readonly double[] otherPlaces;
    private readonly double[]? centre;
    private readonly double[] keys;
    private readonly double[] contact;
    private readonly double noise;
    private readonly Box root;

    /// <param name="distances">The points.</param>
    /// <param name="holdsSinks">Whether the members are of the second side.</param>
    /// <param name="members">The points to hold. The array is taken over.</param>
    /// <param name="potentials">For each point of that side, in steps.</param>
    /// <param name="isCurved">Whether to fit paraboloids. It is for squared distances only.</param>
    /// <param name="monitor">The way to stop, if there is one.</param>
    public PotentialTree(
        PairDistances distances, bool holdsSinks, int[] members, double[] potentials, bool isCurved,
        SolveMonitor? monitor = null)
    {
        this.distances = distances;
        this.holdsSinks = holdsSinks;
        this.members = members;
        this.potentials = potentials;
        this.monitor = monitor;
        dimensions = distances.Dimensions;
        (places, otherPlaces) =
            holdsSinks ? (distances.Sinks, distances.Sources) : (distances.Sources, distances.Sinks);
        if (distances.Metric == Metric.Haversine)
        {
            dimensions = 3;
            places = PairDistances.OnSphere(places, PairDistances.EarthRadius);
            otherPlaces = PairDistances.OnSphere(otherPlaces, PairDistances.EarthRadius);
        }

        centre = isCurved ? PlaceOf(members[0]).ToArray() : null;
        keys = new double[members.Length];
        contact = new double[dimensions];
        noise = (dimensions + 4) * PairDistances.DoubleNoise;
        root = Build(0, members.Length, new Side[dimensions]);
    }

    /// <summary>The boxes and the members that all searches have looked at.</summary>
    public long Work { get; private set; }

    public int? FindAbove(int other, double level) => Find(root, other, level);

    private ReadOnlySpan<double> PlaceOf(int member) => places.AsSpan(member * dimensions, dimensions);

    private double PlaceOf(int member, int axis) => places[(member * dimensions) + axis];

    private double HeightOf(int member)
    {
        if (centre is null)
            return potentials[member];
        double bowl = distances.Between(centre, PlaceOf(member));
        return potentials[member] - bowl + (noise * bowl);
    }

    private Box Build(int start, int end, Side[] outer)
    {
        if (end - start >= MembersBetweenPolls)
            monitor?.ThrowIfStopped();
        var held = members.AsSpan(start..end);
        var heights = keys.AsSpan(start..end);
        var sides = new Side[outer.Length];
        for (int at = 0; at < held.Length; at++)
            heights[at] = HeightOf(held[at]);

        int widest = 0;
        double steepness = 0;
        for (int axis = 0; axis < sides.Length; axis++)
        {
            sides[axis] = Measure(held, axis) with { Slope = outer[axis].Slope };
            Tilt(held, heights, axis, sides[axis].Low, sides[axis].Slope);
            widest = sides[axis].Width > sides[widest].Width ? axis : widest;
        }

        for (int axis = 0; axis < sides.Length; axis++)
            steepness += Math.Abs(sides[axis].Slope) * sides[axis].Width;
        steepness += Fit(held, heights, sides, widest, widest);
        for (int axis = 0; axis < sides.Length; axis++)
        {
            if (axis == widest || sides[axis].Width == 0)
                continue;
            steepness += Fit(held, heights, sides, axis, widest);
            sides[axis] = AlongDiagonal(held, sides[axis], axis, sides[widest], widest);
        }

        double height = double.NegativeInfinity;
        foreach (double rest in heights)
            height = Math.Max(height, rest);
        height += noise * (Math.Abs(height) + steepness);
        if (held.Length <= LeafSize)
            return new Box(start, end, sides, height, null, null);

        for (int at = 0; at < held.Length; at++)
            heights[at] = PlaceOf(held[at], widest);
        heights.Sort(held);
        int middle = (start + end) / 2;
        return new Box(start, end, sides, height, Build(start, middle, sides), Build(middle, end, sides));
    }

    private Side Measure(ReadOnlySpan<int> held, int axis)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (int member in held)
        {
            low = double.MinNative(low, PlaceOf(member, axis));
            high = double.MaxNative(high, PlaceOf(member, axis));
        }

        return new Side(low, high - low, Slope: 0, Falls: false, Stray: 0);
    }

    /// <summary>Finds which way an axis runs as the widest one rises, and how far members stray from that.</summary>
    private Side AlongDiagonal(ReadOnlySpan<int> held, Side side, int axis, Side lead, int widest)
    {
        double ratio = side.Width / lead.Width, offRising = 0, offFalling = 0;
        foreach (int member in held)
        {
            double offset = PlaceOf(member, axis) - side.Low, rise = (PlaceOf(member, widest) - lead.Low) * ratio;
            offRising = double.MaxNative(offRising, Math.Abs(offset - rise));
            offFalling = double.MaxNative(offFalling, Math.Abs(side.Width - offset - rise));
        }

        return side with { Falls = offFalling < offRising, Stray = Math.Min(offRising, offFalling) };
    }

    private void Tilt(ReadOnlySpan<int> held, Span<double> heights, int axis, double low, double slope)
    {
        for (int at = 0; at < held.Length; at++)
            heights[at] -= slope * (PlaceOf(held[at], axis) - low);
    }

    /// <summary>
    /// Tilts the plane, by least squares, along the part of an axis that does not follow the widest one. Thin sets of
    /// members are then fitted as well as round ones. Gives the size of the change, for its rounding.
    /// </summary>
    private double Fit(ReadOnlySpan<int> held, Span<double> heights, Side[] sides, int axis, int widest)
    {
        var (side, lead) = (sides[axis], sides[widest]);
        double lean = 0;
        if (axis != widest)
        {
            double leadSum = 0, sum = 0, leadSquares = 0, products = 0;
            foreach (int member in held)
            {
                double along = PlaceOf(member, widest) - lead.Low, offset = PlaceOf(member, axis) - side.Low;
                (leadSum, sum) = (leadSum + along, sum + offset);
                (leadSquares, products) = (leadSquares + (along * along), products + (along * offset));
            }

            lean = (products - (leadSum * sum / held.Length)) / (leadSquares - (leadSum * leadSum / held.Length));
        }

        double Across(int member) => PlaceOf(member, axis) - side.Low - (lean * (PlaceOf(member, widest) - lead.Low));
        double first = Across(held[0]), total = 0, squares = 0, rises = 0, covariance = 0;
        for (int at = 0; at < held.Length; at++)
        {
            double offset = Across(held[at]) - first, rise = heights[at] - heights[0];
            (total, squares) = (total + offset, squares + (offset * offset));
            (rises, covariance) = (rises + rise, covariance + (offset * rise));
        }

        double variance = squares - (total * total / held.Length);
        double trend = (covariance - (total * rises / held.Length)) / variance;
        if (!double.IsFinite(trend) || !(variance > ThinnestFitted * side.Width * side.Width * held.Length))
            return 0;
        for (int at = 0; at < held.Length; at++)
            heights[at] -= trend * Across(held[at]);
        sides[axis] = side with { Slope = side.Slope + trend };
        sides[widest] = sides[widest] with { Slope = sides[widest].Slope - (trend * lean) };
        return Math.Abs(trend) * (side.Width + (Math.Abs(lean) * lead.Width));
    }

    private int? Find(Box box, int other, double level)
    {
        Work++;
        var origin = otherPlaces.AsSpan(other * dimensions, dimensions);
        if (Highest(box, origin, Tangent(box.Sides, origin)) <= level)
            return null;
        if (AlongSlope(box.Sides) is { } parallel && Highest(box, origin, parallel) <= level)
            return null;
        if (box is { Lower: { } lower, Upper: { } upper })
            return Find(lower, other, level) ?? Find(upper, other, level);
        Work += box.End - box.Start;
        foreach (int member in members.AsSpan(box.Start..box.End))
        {
            double distance = holdsSinks ? distances.Between(other, member) : distances.Between(member, other);
            if (!(potentials[member] - distance <= level))
                return member;
        }

        return null;
    }

    /// <summary>No member of the box has a greater potential minus distance.</summary>
    private double Highest(Box box, ReadOnlySpan<double> origin, (double, double) tangent)
    {
        var sides = box.Sides;
        bool isManhattan = distances.Metric == Metric.Manhattan;
        var (atOrigin, perContact) = tangent;
        double highest = box.Height - atOrigin, size = Math.Abs(atOrigin);
        double atCorner = 0, atStart = 0, atEnd = 0, astray = 0;
        for (int axis = 0; axis < sides.Length; axis++)
        {
            var (low, width, slope, falls, stray) = sides[axis];
            double gradient = !isManhattan ? perContact * contact[axis]
                : contact[axis] == 0 ? Math.Clamp(slope, -1, 1)
                : Math.CopySign(1, contact[axis]);
            double atLow = gradient * (low - origin[axis]), gain = (slope - gradient) * width;
            highest -= atLow;
            atCorner += double.MaxNative(0, gain);
            atStart += falls ? gain : 0;
            atEnd += falls ? 0 : gain;
            astray += Math.Abs(slope - gradient) * stray;
            size += Math.Abs(atLow) + Math.Abs(gradient * width) + Math.Abs(gain);
        }

        return highest + Math.Min(atCorner, Math.Max(atStart, atEnd) + astray) + (noise * size);
    }

    /// <summary>
    /// Chooses where a plane below the distance touches it, as seen from the origin. Gives the plane's value at the
    /// origin, and its gradient as a multiple of the way to that contact.
    /// </summary>
    private (double AtOrigin, double PerContact) Tangent(Side[] sides, ReadOnlySpan<double> origin)
    {
        var metric = distances.Metric;
        double squares = 0;
        for (int axis = 0; axis < sides.Length; axis++)
        {
            double near = sides[axis].Low - origin[axis], width = sides[axis].Width;
            double wanted = metric == Metric.Squared ? sides[axis].Slope / 2
                : metric == Metric.Manhattan ? 0
                : near + (width / 2);
            contact[axis] = centre is null
                ? double.MinNative(double.MaxNative(wanted, near), near + width)
                : centre[axis] - origin[axis];
            squares += contact[axis] * contact[axis];
        }

        if (metric == Metric.Squared)
            return (-squares, 2);
        if (metric == Metric.Manhattan || squares < 1e-290)
            return (0, 0);
        double length = Math.Sqrt(squares);
        if (metric == Metric.Euclidean)
            return (0, 1 / length);

        double sine = Math.Min(length / PairDistances.EarthRadius, LongestTangentChord) / 2;
        double steepness = 1 / Math.Sqrt(1 - (sine * sine));
        return ((2 * PairDistances.EarthRadius * (Math.Asin(sine) - (steepness * sine))) - SphereNoise,
            steepness / length);
    }

    /// <summary>
    /// Straight distances tie along a ray, where the potentials rise at a slope of 1. The tangent in that direction is
    /// then parallel to the box's plane.
    /// </summary>
    private (double AtOrigin, double PerContact)? AlongSlope(Side[] sides)
    {
        if (distances.Metric != Metric.Euclidean)
            return null;
        double squares = 0;
        for (int axis = 0; axis < sides.Length; axis++)
        {
            contact[axis] = sides[axis].Slope;
            squares += contact[axis] * contact[axis];
        }

        return Math.Abs(squares - 1) < NearlyUnitSlope ? (0, 1 / Math.Sqrt(squares)) : null;
    }

    private readonly record struct Side(double Low, double Width, double Slope, bool Falls, double Stray);

    /// <summary>Its potentials are at most the height, plus each slope × the way from the low corner.</summary>
    private sealed record Box(int Start, int End, Side[] Sides, double Height, Box? Lower, Box? Upper);
}
