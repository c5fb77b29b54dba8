using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// One direction of an arc with a smooth curve g, at a flow x and a reduced linear cost r. With h(y) = g(y) + r·y, its
/// term in the dual bound is the least h within its bounds, which is minus the curve's conjugate at −r. This works out
/// how far that lies below h(x). Every rounding is counted on the side that makes the distance larger.
/// </summary>
/// <param name="Curve">In the user's units, as all the numbers are.</param>
/// <param name="Sense">−1 if the curve is a profit.</param>
/// <param name="Flow">x.</param>
/// <param name="Lower">The least flow at which the curve may be asked.</param>
/// <param name="Capacity">The most.</param>
/// <param name="RoomDown">x less the lower bound, subtracted exactly.</param>
/// <param name="RoomUp">The capacity less x, likewise.</param>
internal readonly record struct SmoothWay(
    ArcCurve Curve, int Sense, double Flow, double Lower, double Capacity, double RoomDown, double RoomUp)
{
    /// <summary>
    /// Sixteen roundings of a double: more than any one formula here makes, with those of its inputs.
    /// </summary>
    public const double Rounding = 16.0 / (1L << 53);

    // A bracket this narrow, as a share of its distance from the flow, leaves an error of about its square.
    private const double NarrowBracket = 1e-6;
    private const int MostHalvings = 80;

    /// <summary>The most by which the curve's value at a flow can be off, the rounding of that flow included.</summary>
    public static double ErrorOf(ArcCurve curve, double flow, double value)
    {
        if (curve.Function is null)
            return Rounding * Sensitivity(curve, flow) * Math.Abs(value);
        double moved = Math.Abs(flow * curve.SlopeAt(flow));
        return Rounding * (Math.Abs(value) + (double.IsFinite(moved) ? moved : 0));
    }

    /// <summary>At least h(x) less the least h. Infinity or NaN if nothing bounds that.</summary>
    public double Gap(double reduced, bool isWhole) => Drop(reduced, 1, isWhole) + Drop(reduced, -1, isWhole);

    /// <summary>Roughly how far above x the least h lies.</summary>
    public double Move(double reduced)
    {
        int direction = reduced + (Sense * Curve.SlopeAt(Flow)) < 0 ? 1 : -1;
        return direction * Bracket(reduced, direction, isWhole: false).Far;
    }

    /// <summary>Roughly what the next whole unit adds to the curve.</summary>
    public double NextUnit() => Sense * (Curve.ValueAt(Flow + 1) - Curve.ValueAt(Flow));

    /// <summary>How many times a power magnifies a rounding of its flow, or of itself.</summary>
    private static double Sensitivity(ArcCurve curve, double flow) => curve.Function is not null ? 1
        : double.IsInteger(curve.Power) || flow == 0 ? curve.Power / 2
        : curve.Power * (1 + Math.Abs(Math.Log(Math.Abs(flow)))) / 2;

    private double Room(int direction) => (direction > 0 ? RoomUp : RoomDown) * (1 + Rounding);

    private double At(int direction, double distance) => Math.Clamp(Flow + (direction * distance), Lower, Capacity);

    private double Drop(double reduced, int direction, bool isWhole)
    {
        if (Room(direction) == 0)
            return 0;
        double pull = -Slope(reduced, direction, 0, isWhole).Least;
        if (pull <= 0)
            return 0;
        if (Curve is { Power: 2, Function: null } && !isWhole)
        {
            double coefficient = Sense * Curve.Coefficient;
            double best = Math.Min(Room(direction), pull / (2 * coefficient));
            return best * (pull - (coefficient * best)) * (1 + Rounding);
        }

        // A convex function lies above its tangents: that at the flow, and that at the far end of the bracket.
        var (near, far) = Bracket(reduced, direction, isWhole);
        double blur = isWhole ? 0 : Rounding * Math.Abs(Flow), byFirstTangent = pull * (far + blur) * (1 + Rounding);
        if (isWhole || !double.IsFinite(far))
            return byFirstTangent;

        double end = At(direction, far), here = Curve.ValueAt(Flow), there = Curve.ValueAt(end);
        double byLastTangent = (Sense * (here - there)) - (direction * reduced * far)
            + (Math.Max(0, Slope(reduced, direction, far, isWhole).Most) * (far - near + blur))
            + ErrorOf(Curve, Flow, here) + ErrorOf(Curve, end, there) + (Rounding * Math.Abs(reduced * far));
        return byLastTangent >= 0 && !(byFirstTangent < byLastTangent) ? byLastTangent : byFirstTangent;
    }

    /// <summary>The range of h's slope in a direction, at a distance from x. For whole flows it is a unit's.</summary>
    private (double Least, double Most) Slope(double reduced, int direction, double distance, bool isWhole)
    {
        double flow = At(direction, distance), slope, error;
        if (isWhole)
        {
            double next = At(direction, distance + 1), here = Curve.ValueAt(flow), there = Curve.ValueAt(next);
            slope = double.IsInfinity(there) ? Sense * there : Sense * (there - here);
            error = ErrorOf(Curve, flow, here) + ErrorOf(Curve, next, there);
        }
        else
        {
            slope = direction * Sense * Curve.SlopeAt(flow);
            error = Rounding * Sensitivity(Curve, flow) * Math.Abs(slope);
        }

        error = double.IsInfinity(slope) ? 0 : error + (Rounding * Math.Abs(reduced));
        double least = slope + (direction * reduced) - error;

        // At a large flow the two values cancel. But a unit's chord is no flatter than the tangent at its start.
        if (isWhole && Curve.Function is null)
            least = double.MaxNumber(least, Slope(reduced, direction, distance, isWhole: false).Least);
        return (least, slope + (direction * reduced) + error);
    }

    /// <summary>Two distances from x. h falls as far as the near one, and does not fall beyond the far one.</summary>
    private (double Near, double Far) Bracket(double reduced, int direction, bool isWhole)
    {
        double room = Room(direction), near = 0, blur = Rounding * Math.Abs(Flow);
        double guess = Guess(reduced, direction);
        double far = Math.Min(room, isWhole ? 1 : (guess * (1 + NarrowBracket)) + blur);
        while (far < room && !(Slope(reduced, direction, far, isWhole).Least >= 0))
            far = Math.Min(room, 4 * far);
        if (isWhole || !double.IsFinite(far))
            return (near, far);

        // Where rounding hides the slope's sign, neither end moves in.
        double low = 0, next = Math.Clamp((guess * (1 - NarrowBracket)) - blur, far / 2, far);
        for (int turn = 0; turn < MostHalvings && far - low > (4 * NarrowBracket * far) + (4 * blur); turn++)
        {
            var (least, most) = Slope(reduced, direction, next, isWhole);
            (low, far) = least >= 0 ? (low, next) : (next, far);
            near = most < 0 ? next : near;
            next = (low + far) / 2;
        }

        return (near, far);
    }

    /// <summary>A positive distance at which to start looking. For a power, it is where the slope of h is 0.</summary>
    private double Guess(double reduced, int direction)
    {
        const double Tiny = 1e-12;
        double size = Curve.Function is not null ? 0
            : Math.Pow(Math.Abs(reduced / (Curve.Coefficient * Curve.Power)), 1 / (Curve.Power - 1));
        double distance = Curve.Function is null ? direction * (Math.CopySign(size, -reduced) - Flow) : 0;
        return distance > 0 && double.IsFinite(distance) ? distance : Tiny * Math.Max(Math.Abs(Flow), Tiny);
    }
}
