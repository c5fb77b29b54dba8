using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions.Curves;

/// <summary>A curved problem in doubles and in the user's units, with the calculus of a single arc.</summary>
internal sealed class RealForm
{
    private const int Samples = 255;

    // A search for the cheapest flow that gets this far has met a function with no minimum.
    private const double Endless = 1e150;

    public RealForm(CurvedProblem problem)
    {
        Problem = problem;
        Curves = problem.Curves;
        var network = problem.Network;
        double amountScale = DecimalPlaces.PowerOfTen(problem.AmountPlaces);
        double costScale = DecimalPlaces.PowerOfTen(problem.CostPlaces);
        Supplies = new double[NodeCount];
        for (int node = 0; node < NodeCount; node++)
            Supplies[node] = Doubles.From(network.ExactSupply(node)) / amountScale;

        (Costs, Lowers, Uppers) = (new double[ArcCount], new double[ArcCount], new double[ArcCount]);
        for (int arc = 0; arc < Costs.Length; arc++)
        {
            Costs[arc] = Doubles.From(network.ExactCost(arc)) / costScale;
            Lowers[arc] = Doubles.From(network.ExactLower(arc)) / amountScale;
            Uppers[arc] = network.ExactCapacity(arc) is { } capacity
                ? Doubles.From(capacity) / amountScale
                : double.PositiveInfinity;
        }
    }

    public CurvedProblem Problem { get; }

    public int NodeCount => Problem.Network.NodeCount;

    public int ArcCount => Problem.Network.ArcCount;

    public ReadOnlySpan<int> Tails => Problem.Network.Tails;

    public ReadOnlySpan<int> Heads => Problem.Network.Heads;

    public ArcCurve[] Curves { get; }

    public double[] Supplies { get; }

    public double[] Costs { get; }

    public double[] Lowers { get; }

    /// <summary>Infinite for an unlimited arc.</summary>
    public double[] Uppers { get; }

    /// <summary>The gap to aim for: half of what is allowed, which leaves the checker room for its rounding.</summary>
    public double GoalFor(double cost) => Problem.Gap / 2 * Math.Abs(cost + Problem.FixedCost);

    /// <summary>The size of a usual supply, or failing that of a usual bound. It is positive.</summary>
    public double UsualAmount()
    {
        double total = 0, count = 0;
        foreach (double supply in Supplies)
            (total, count) = (total + Math.Abs(supply), count + (supply == 0 ? 0 : 1));
        return count > 0 ? total / count
            : Median(arc => Math.Abs(Lowers[arc])) ?? Median(arc => Math.Abs(Uppers[arc])) ?? 1;
    }

    /// <summary>The size of a usual marginal cost, where arcs carry so much. It is positive.</summary>
    public double UsualPrice(double amount) =>
        Median(arc => Math.Abs(Costs[arc]) + Math.Abs(Curves[arc].SlopeAt(Inside(arc, amount)))) ?? 1;

    /// <summary>
    /// How far from its bounds an arc should start: an amount, or less where its curve would pass a price.
    /// </summary>
    public double MarginFor(int arc, double amount, double price)
    {
        var (coefficient, power, function) = Curves[arc];
        double margin = function is not null || coefficient == 0 || power < 2 ? amount
            : Math.Clamp(ArcCurve.Raise(price / coefficient, 1 / (power - 1)), 1e-12 * amount, amount);
        return Math.Min(Math.Max(margin, 1e-9 * Math.Abs(Clamp(arc, 0))), (Uppers[arc] - Lowers[arc]) / 2);
    }

    /// <summary>The flow nearest to 0 that keeps a margin from both bounds, or the middle of a narrow range.</summary>
    public double Inside(int arc, double margin)
    {
        margin = Math.Min(margin, (Uppers[arc] - Lowers[arc]) / 2);
        return Math.Min(Math.Max(0, Lowers[arc] + margin), Uppers[arc] - margin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Clamp(int arc, double flow) => double.MinNative(double.MaxNative(flow, Lowers[arc]), Uppers[arc]);

    /// <summary>The mean second derivative over a reach on each side, but no more than halfway to a bound.</summary>
    public double CurvatureAt(int arc, double flow, double reach)
    {
        var curve = Curves[arc];
        double left = Math.Max(flow - reach, (flow + Lowers[arc]) / 2);
        double right = Math.Min(flow + reach, (flow + Uppers[arc]) / 2);
        double mean = (curve.SlopeAt(right) - curve.SlopeAt(left)) / (right - left);
        return mean > 0 && double.IsFinite(mean) ? mean : 0;
    }

    /// <summary>
    /// An arc's share of the duality gap: how far reduced × flow + curve(flow) is above its least within the bounds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double GapOf(int arc, double flow, double reduced)
    {
        ref readonly var curve = ref Curves[arc];
        if (curve.IsNone)
            return reduced == 0 ? 0 : reduced * (flow - (reduced > 0 ? Lowers[arc] : Uppers[arc]));
        if (curve.Function is not null || curve.Power != 2)
            return GapOfGeneral(arc, flow, reduced);

        double best = Clamp(arc, -reduced / (2 * curve.Coefficient));
        return double.MaxNative(0, (flow - best) * (reduced + (curve.Coefficient * (flow + best))));
    }

    private double GapOfGeneral(int arc, double flow, double reduced)
    {
        var curve = Curves[arc];
        double best = curve.Function is null
            ? Clamp(arc, Math.CopySign(
                Math.Pow(Math.Abs(reduced) / (curve.Coefficient * curve.Power), 1 / (curve.Power - 1)), -reduced))
            : SearchForBest(arc, flow, reduced);
        double gap = best == flow ? 0 : (reduced * (flow - best)) + (curve.ValueAt(flow) - curve.ValueAt(best));
        return Math.Abs(best) < Endless && !double.IsNaN(gap) ? Math.Max(0, gap) : double.PositiveInfinity;
    }

    /// <summary>Strides downhill until the slope turns, and then bisects.</summary>
    private double SearchForBest(int arc, double flow, double reduced)
    {
        var curve = Curves[arc];
        double downhill = reduced + curve.SlopeAt(flow) > 0 ? -1 : 1, near = flow, far;
        for (double stride = 1e-9 * (Math.Abs(flow) + 1e-9); ; stride *= 16, near = far)
        {
            far = Clamp(arc, near + (downhill * stride));
            if (!IsFallingAt(far))
                break;
            if (far == near || Math.Abs(far) > Endless)
                return far;
        }

        for (int halving = 0; halving < 52; halving++)
        {
            double middle = (near + far) / 2;
            (near, far) = IsFallingAt(middle) ? (middle, far) : (near, middle);
        }

        return near;

        bool IsFallingAt(double point) => downhill * (reduced + curve.SlopeAt(point)) < 0;
    }

    /// <summary>Of the positive, finite sizes in a sample of the arcs.</summary>
    private double? Median(Func<int, double> sizeOf)
    {
        List<double> sizes = [];
        foreach (int arc in ArcCount <= Samples ? Enumerable.Range(0, ArcCount) : ArcSample.Of(ArcCount, Samples))
        {
            double size = sizeOf(arc);
            if (size > 0 && double.IsFinite(size))
                sizes.Add(size);
        }

        sizes.Sort();
        return sizes.Count == 0 ? null : sizes[sizes.Count / 2];
    }
}
