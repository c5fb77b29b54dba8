using System.Globalization;

namespace Penstock.Model;

/// <summary>
/// What makes an arc's cost rise faster than its flow. On an edge it applies to the amount that goes either way. It
/// must be convex, or concave where costs are profits: a solve refuses any other, and names the arc.
/// </summary>
/// <example>
/// <code>
/// var roads = new Network&lt;string&gt;();
/// roads.SetNode("A", supply: 4);
/// roads.SetNode("B", supply: -4);
/// roads.AddArc("A", "B").Curve = CostCurve.Quadratic(1);
/// roads.AddArc("A", "B", cost: 2).Curve = CostCurve.Quadratic(1);
/// Console.WriteLine(roads.Solve().Cost);   // 11.5
/// </code>
/// </example>
public sealed class CostCurve
{
    // A higher power of a 128-bit flow is too long to work out exactly.
    private const int MostExactPower = 64;

    private CostCurve(ArcCurve smooth, (ExactNumber From, ExactNumber Cost)[] tiers) =>
        (Smooth, Tiers) = (smooth, tiers);

    /// <summary>None if it has steps.</summary>
    internal ArcCurve Smooth { get; }

    /// <summary>Empty unless it has steps.</summary>
    internal (ExactNumber From, ExactNumber Cost)[] Tiers { get; }

    internal bool IsFlat => Smooth.IsNone && Tiers.Length == 0;

    /// <summary>Whether every whole flow has a cost that a decimal gives exactly.</summary>
    internal bool IsPolynomial => Smooth is { Function: null, Power: > 1 and <= MostExactPower }
        && double.IsInteger(Smooth.Power);

    /// <summary>The arc costs cost × flow + coefficient × flow².</summary>
    /// <exception cref="ArgumentOutOfRangeException">The coefficient is not finite, or is too large.</exception>
    public static CostCurve Quadratic(double coefficient) => Power(coefficient, 2);

    /// <summary>The arc costs cost × flow + coefficient × |flow|^power. The power must be above 1.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A number is not finite, or is too large.</exception>
    public static CostCurve Power(double coefficient, double power) =>
        new(new ArcCurve(InRange(coefficient, nameof(coefficient)), InRange(power, nameof(power))), []);

    /// <summary>
    /// A piecewise linear cost. Units pay the arc's own cost up to the first step, and each step's cost from there on.
    /// </summary>
    /// <exception cref="ArgumentException">The steps do not start above 0 and in rising order.</exception>
    public static CostCurve Steps(params (ExactNumber From, ExactNumber Cost)[] steps)
    {
        ArgumentNullException.ThrowIfNull(steps);
        for (int at = 0; at < steps.Length; at++)
        {
            Guard.InRange(steps[at].Cost, nameof(steps));
            if (Guard.InRange(steps[at].From, nameof(steps)) <= (at == 0 ? 0 : steps[at - 1].From))
                throw new ArgumentException("Steps must start above a flow of 0, and in rising order.", nameof(steps));
        }

        return new(default, Array.ConvertAll(steps, step => (step.From.Trimmed(), step.Cost.Trimmed())));
    }

    /// <summary>The arc costs cost × flow + value(flow).</summary>
    /// <param name="value">
    /// A convex function, right to its last few digits. It is called only within the bounds.
    /// </param>
    /// <param name="derivative">
    /// Its slope. At a corner any slope between the two sides' will do, and at a bound it may be infinite.
    /// </param>
    public static CostCurve Function(Func<double, double> value, Func<double, double> derivative)
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(derivative);
        return new(new ArcCurve(0, 0, new CurveFunction(value, derivative)), []);
    }

    /// <summary>The curve in a line, such as "0.5 × flow^2" or "from 100: 7; from 250: 9".</summary>
    public override string ToString() => Smooth.Function is not null ? "a function of the flow"
        : Tiers.Length > 0 ? string.Join("; ", Tiers.Select(step => $"from {step.From}: {step.Cost}"))
        : string.Create(CultureInfo.InvariantCulture, $"{Smooth.Coefficient} × flow^{Smooth.Power}");

    /// <summary>Turns a profit into a cost.</summary>
    internal CostCurve Negated() => Smooth.Function is var (value, slope)
        ? Function(flow => -value(flow), flow => -slope(flow))
        : new(Smooth with { Coefficient = -Smooth.Coefficient }, [.. Tiers.Select(step => (step.From, -step.Cost))]);

    private static double InRange(double number, string name) => Math.Abs(number) < long.MaxValue
        ? number
        : throw new ArgumentOutOfRangeException(
            name, number, "It must be finite, with a whole part that fits in 64 bits.");
}
