using System.Globalization;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>Why a network's curves, or whole flows on it, make no problem that can be solved.</summary>
internal static class CurveFaults
{
    // A caller's function is tried at this many places, and may be off by this share of the numbers compared.
    private const int Samples = 16;
    private const double Slack = 1e-9;

    public static string? OfShapes(ScaledNetwork scaled)
    {
        var network = scaled.Network;
        for (int arc = 0; network.HasCurves && arc < network.ArcCount; arc++)
        {
            string? fault = network.CostOf(arc).Curve switch
            {
                null => null,
                { Tiers: [_, ..] steps } => OfSteps(scaled, arc, steps),
                { Smooth.Function: { } function } => OfFunction(scaled, arc, function),
                var curve => OfPower(network, curve.Smooth),
            };
            if (fault is not null)
                return $"{Arc(scaled, arc)} {fault}";
        }

        return null;
    }

    /// <summary>Limits can be rounded inwards. What must be met exactly has to be whole already.</summary>
    public static string? OfWholeFlows(ScaledNetwork scaled)
    {
        var (network, notation) = (scaled.Network, scaled.Notation);
        for (int node = 0; notation.AmountPlaces > 0 && node < network.NodeCount; node++)
        {
            var supply = notation.Amount(network.ExactSupply(node)).Trimmed();
            bool isLimit = network.Balance == Balance.MaxFlow
                || network.Balance == (supply > 0 ? Balance.Surplus : Balance.Shortage);
            if (supply.Places > 0 && !isLimit)
            {
                string amount = supply > 0 ? $"supply of {supply}" : $"demand of {-supply}";
                return $"node {notation.Label(node)} has a {amount}, which whole flows cannot meet";
            }
        }

        for (int arc = 0; (notation.AmountPlaces > 0 || network.HasCurves) && arc < network.ArcCount; arc++)
        {
            var lower = notation.Amount(network.ExactLower(arc));
            if (notation.AmountPlaces > 0 && network.ExactCapacity(arc) is { } most
                && notation.Amount(most).Floor(0) < lower.Ceiling(0))
            {
                return $"{Arc(scaled, arc)} has no whole flow between its bounds, {lower} and {notation.Amount(most)}";
            }

            foreach (var (from, _) in network.CostOf(arc).Curve?.Tiers ?? [])
            {
                if (from.Places > 0)
                    return $"{Arc(scaled, arc)} has a step at {from}, and whole flows need steps at whole amounts";
            }
        }

        return null;
    }

    /// <summary>For a network that no solve has restated.</summary>
    public static string? OfPlaces(ScaledNetwork scaled)
    {
        var (network, notation) = (scaled.Network, scaled.Notation);
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            foreach (var (from, cost) in network.CostOf(arc).Curve?.Tiers ?? [])
            {
                if (from.Places > notation.AmountPlaces || cost.Places > notation.CostPlaces)
                    return $"{Arc(scaled, arc)} has a step with more decimal places than the network";
            }
        }

        return null;
    }

    private static string NotConvex(FlowNetwork network) => network.Maximizes
        ? "has a profit that is not concave, so its loss is not convex"
        : "has a cost that is not convex";

    private static string? OfPower(FlowNetwork network, ArcCurve curve) =>
        curve.Power <= 1 ? Invariant($"has the power {curve.Power}, but a convex curve needs a power above 1")
        : network.Sense * curve.Coefficient < 0
            ? Invariant($"{NotConvex(network)}: the coefficient of flow^{curve.Power} is {curve.Coefficient}, ")
                + $"and must be at {(network.Maximizes ? "most" : "least")} 0"
        : null;

    private static string? OfSteps(ScaledNetwork scaled, int arc, (ExactNumber From, ExactNumber Cost)[] steps)
    {
        foreach (var way in scaled.Network.CostOf(arc))
        {
            var before = scaled.Notation.Cost(way.OwnCost);
            foreach (var (from, cost) in steps)
            {
                if (scaled.Network.Sense * cost.CompareTo(before) < 0)
                    return $"{NotConvex(scaled.Network)}: at a flow of {from} it goes from {before} a unit to {cost}";
                before = cost;
            }
        }

        return null;
    }

    /// <summary>
    /// Between any two places, a convex function's chord is no flatter than the first slope, nor steeper than the
    /// second.
    /// </summary>
    private static string? OfFunction(ScaledNetwork scaled, int arc, CurveFunction function)
    {
        var (network, notation) = (scaled.Network, scaled.Notation);
        var (there, back) = (network.CostOf(arc).Forward, network.CostOf(arc).Back);
        double Amount(Int128? amount) =>
            amount is { } limit ? DecimalPlaces.Value(limit, notation.AmountPlaces) : double.PositiveInfinity;
        double least = Amount(there.Lower);
        double most =
            back is null ? Amount(there.Capacity) : Math.Max(Amount(there.Capacity), Amount(back.Value.Capacity));
        (double Flow, double Value, double Slope) last = default;
        for (int sample = 0; sample <= Samples; sample++)
        {
            double flow = double.IsFinite(most) ? Math.Min(most, least + ((most - least) * sample / Samples))
                : least + (sample == 0 ? 0 : Math.Pow(4, sample - 4));
            double value = network.Sense * function.Value(flow), slope = network.Sense * function.Slope(flow);
            if (double.IsNaN(value) || double.IsNaN(slope) || double.IsNegativeInfinity(value))
                return Invariant($"has a function or a derivative that is not a number at a flow of {flow}");

            double width = flow - last.Flow, rise = value - last.Value;
            double slack = Slack * (Math.Abs(value) + Math.Abs(last.Value) + Math.Abs(flow * slope) + double.Epsilon);
            if (sample > 0 && (rise + slack < last.Slope * width || rise - slack > slope * width))
            {
                return Invariant($"{NotConvex(network)} between flows of {last.Flow} and {flow}")
                    + ", or a derivative that is not its own";
            }

            last = (flow, value, slope);
        }

        if (back is not { } way)
            return null;
        var roundTrip =
            Int128.Min(network.Sense * (there.OwnCost + way.OwnCost), network.Sense * (there.Cost + way.Cost));
        return DecimalPlaces.Value(roundTrip, notation.CostPlaces) + (2 * network.Sense * function.Slope(0)) < 0
            ? $"{NotConvex(network)} at a flow of 0, since it would gain by going back and forth"
            : null;
    }

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static string Arc(ScaledNetwork scaled, int arc) =>
        $"arc {scaled.Notation.Number(arc)}, from {scaled.Notation.Label(scaled.Network.Tail(arc))} "
        + $"to {scaled.Notation.Label(scaled.Network.Head(arc))},";
}
