using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Writing;

/// <summary>What tables say of costs that are not linear. A network with none gets no column.</summary>
internal static class CurveRows
{
    /// <summary>The columns that read back as the same curves.</summary>
    public static IEnumerable<Column> Columns(Problem problem)
    {
        Column[] all =
        [
            new("quadratic", arc => Smooth(problem, arc) is { Power: 2 } curve ? Real(curve.Coefficient) : default),
            new("coefficient",
                arc => Smooth(problem, arc) is { Power: not 2 } curve ? Real(curve.Coefficient) : default),
            new("power", arc => Smooth(problem, arc) is { Power: not 2 } curve ? Real(curve.Power) : default),
            new("cost_steps",
                arc => problem.Network.CostOf(arc).Curve is { Tiers.Length: > 0 } steps ? $"{steps}" : null),
        ];
        var arcs = Enumerable.Range(0, problem.HasCurves ? problem.Network.ArcCount : 0);
        return all.Where(column => arcs.Any(arc => column.CellOf(arc) != default));
    }

    /// <summary>The first arc whose curve is a caller's function, which no file can hold.</summary>
    public static int? ArcWithFunction(Problem problem) => Enumerable
        .Range(0, problem.HasCurves ? problem.Network.ArcCount : 0)
        .Cast<int?>()
        .FirstOrDefault(arc => problem.Network.CostOf(arc.GetValueOrDefault()).Curve?.Smooth.Function is not null);

    public static IEnumerable<ExactNumber?> MarginalCosts(Problem problem, FlowAnswer answer) =>
        Enumerable.Range(0, problem.Network.ArcCount).Select(arc => MarginalCost(problem, answer, arc));

    /// <summary>Null for a linear arc, for an answer with no flow, or for a slope that is infinite.</summary>
    public static ExactNumber? MarginalCost(Problem problem, FlowAnswer answer, int arc) =>
        answer is FeasibleFlow flow && problem.HasCurves && problem.Network.CostOf(arc) is { Curve: not null } cost
            && cost.MarginalAt(flow.Flows[arc], problem.Notation) is var slope && double.IsFinite(slope)
            ? ((ExactNumber)slope).Rounded(ArcCost.ShownDigits)
            : null;

    /// <summary>
    /// For a person: a real flow, or what follows from one, without the digits that only the proof needs.
    /// </summary>
    public static ExactNumber Shown(Problem problem, ExactNumber number) =>
        problem is { HasCurves: true, IsWhole: false } && number.Trimmed().Places > 0
            ? number.Rounded(Math.Max(ArcCost.ShownDigits, $"{number.Floor(0)}".Length))
            : number;

    private static ArcCurve? Smooth(Problem problem, int arc) =>
        problem.Network.CostOf(arc).Curve is { Smooth: { Coefficient: not 0 } curve } ? curve : null;

    private static Cell Real(double number) => (ExactNumber)number;
}
