using Penstock.Model;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>The arguments that make costs convex, and the fields that give them back.</summary>
internal static class CurveArguments
{
    /// <summary>Each arc's curve or null. Empty if none of the arguments was given.</summary>
    public static CostCurve?[] Curves(this Arguments arguments, int arcCount)
    {
        var (quadratic, coefficients, powers) = (Take("quadratic"), Take("coefficients"), Take("powers"));
        if (coefficients.IsGiven != powers.IsGiven)
            throw new ArgumentException("coefficients and powers count only together.");
        var steps = Steps(arguments, arcCount);
        if (!quadratic.IsGiven && !powers.IsGiven && steps.Count == 0)
            return [];

        var curves = new CostCurve?[arcCount];
        void Set(int arc, CostCurve curve) => curves[arc] = curves[arc] is null
            ? curve
            : throw new ArgumentException($"Arc {arc} has more than one of a quadratic, a power and steps.");
        ReadOnlySpan<double> squares = quadratic.ToDoubles(), factors = coefficients.ToDoubles();
        var exponents = powers.ToDoubles();
        for (int arc = 0; arc < arcCount; arc++)
        {
            if (!squares.IsEmpty && squares[arc] != 0)
                Set(arc, CostCurve.Quadratic(squares[arc]));
            if (!factors.IsEmpty && factors[arc] != 0)
                Set(arc, CostCurve.Power(factors[arc], exponents[arc]));
        }

        foreach (var (arc, own) in steps)
            Set(arc, CostCurve.Steps([.. own]));
        return curves;

        Column Take(string name)
        {
            var column = arguments[name].OfLength(arcCount);
            column.RequireNumbers();
            return column;
        }
    }

    /// <summary>A quadratic is given as the power 2. Null for a field that is not about curves.</summary>
    public static Field? Describe(FlowNetwork network, string name)
    {
        var arcs = Enumerable.Range(0, network.ArcCount);
        var smooth = arcs.Select(arc => network.CostOf(arc).Curve?.Smooth ?? default);
        var steps = arcs.SelectMany(
            arc => (network.CostOf(arc).Curve?.Tiers ?? []).Select(step => (Arc: arc, step.From, step.Cost)));
        return name switch
        {
            "coefficients" => smooth.Select(curve => curve.Coefficient).ToArray(),
            "powers" => smooth.Select(curve => curve.IsNone ? 2 : curve.Power).ToArray(),
            "step_arcs" => steps.Select(step => step.Arc).ToArray(),
            "step_flows" => steps.Select(step => step.From.ToDouble()).ToArray(),
            "step_costs" => steps.Select(step => step.Cost.ToDouble()).ToArray(),
            _ => (Field?)null,
        };
    }

    private static Dictionary<int, List<(ExactNumber From, ExactNumber Cost)>> Steps(Arguments arguments, int arcCount)
    {
        Dictionary<int, List<(ExactNumber From, ExactNumber Cost)>> steps = [];
        if (!arguments.Has("step_arcs"))
            return steps;

        var arcs = arguments["step_arcs"].Indices(arcCount);
        var flows = arguments.Required("step_flows").OfLength(arcs.Length);
        var costs = arguments.Required("step_costs").OfLength(arcs.Length);
        for (int at = 0; at < arcs.Length; at++)
        {
            var own = steps[arcs[at]] = steps.GetValueOrDefault(arcs[at]) ?? [];
            if (flows[at] <= (own.Count == 0 ? 0 : own[^1].From))
                throw new ArgumentException($"The steps of arc {arcs[at]} must start above 0, and in rising order.");
            own.Add((flows[at], costs[at]));
        }

        return steps;
    }
}
