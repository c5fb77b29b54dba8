using Penstock.Reductions.Curves;

namespace Penstock.Classical.Curves;

/// <summary>An arc that its bounds do not fix, as the <see cref="CentralPath"/> has it.</summary>
internal struct PathArc
{
    // A curve that is no parabola may change its slope by this many times what Newton's model expected.
    private const double MostSurprise = 1.5;
    private const double Retreat = 0.7;
    private const int MostRetreats = 60;

    // Such a curve's curvature is its mean over this share of the step, or of the flow's distance to the path.
    private const double ReachPerStep = 0.1;
    private const double ReachPerRadius = 0.3;

    public int Number;
    public int Edge;
    public int Tail;
    public int Head;
    public double Cost;

    /// <summary>What the bounds' prices added up to at the start.</summary>
    public double FirstPrices;

    /// <summary>Negative if it depends on the flow.</summary>
    public double Curvature;
    public double Flow;
    public double Below;

    /// <summary>0 for an unlimited arc.</summary>
    public double Above;
    public double LowPrice;
    public double HighPrice;
    public double Marginal;
    public double Conductance;
    public double Change;
    public double LowChange;
    public double HighChange;

    /// <summary>
    /// About an amount from its bounds, which have about a price, and more where its own slope pushes on them.
    /// </summary>
    public static PathArc AtStart(RealForm form, int number, double amount, double price)
    {
        var curve = form.Curves[number];
        double margin = form.MarginFor(number, amount, price), flow = form.Inside(number, margin);
        double below = Math.Max(margin, flow - form.Lowers[number]);
        double above = Math.Max(margin, form.Uppers[number] - flow);
        double slope = form.Costs[number] + curve.SlopeAt(flow);
        return new PathArc
        {
            Number = number,
            Tail = form.Tails[number],
            Head = form.Heads[number],
            Cost = form.Costs[number],
            FirstPrices = price * ((margin / below) - (margin / above)),
            Curvature = curve.IsParabola ? 2 * curve.Coefficient : -1,
            Flow = flow,
            Below = below,
            Above = double.IsFinite(above) ? above : 0,
            LowPrice = (price + Math.Max(0, slope)) * margin / below,
            HighPrice = (price + Math.Max(0, -slope)) * margin / above,
            Conductance = margin / price,
        };
    }

    /// <summary>
    /// For a curve that is no parabola. A steep power would be overshot by far, so the step is cut back until the slope
    /// changes by little more than expected. Returns it, with the curve's values at its end.
    /// </summary>
    public readonly (double Step, double Value, double Slope, double Curvature) Follow(
        RealForm form, double step, double mu)
    {
        // A path that has broken down ends with this step, and a caller's function must not see its numbers.
        double radius = Math.Sqrt(mu * Conductance);
        if (!double.IsFinite(Flow + step + radius))
            return (double.NaN, double.NaN, double.NaN, double.NaN);

        ref readonly var curve = ref form.Curves[Number];
        double flow = form.Clamp(Number, Flow + step), slope = curve.SlopeAt(flow);
        double before = curve.SlopeAt(form.Clamp(Number, Flow));
        double allowed = (MostSurprise * Math.Abs(step) / Conductance) + (1e-14 * Math.Abs(before));
        for (int retreats = 0; retreats < MostRetreats && !(Math.Abs(slope - before) <= allowed); retreats++)
        {
            step *= Retreat;
            flow = form.Clamp(Number, Flow + step);
            slope = curve.SlopeAt(flow);
        }

        double reach = Math.Max(ReachPerStep * Math.Abs(step), ReachPerRadius * radius);
        if (curve.Function is null && Math.Abs(flow) > reach)
            return (step, slope * flow / curve.Power, slope, (curve.Power - 1) * slope / flow);
        double curvature = form.CurvatureAt(Number, flow, Math.Max(reach, 1e-9 * Math.Abs(flow)));
        return (step, curve.ValueAt(flow), slope, curvature);
    }
}
