using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>What <see cref="ReducedCosts"/> gives, for a network with curves, in the user's units.</summary>
internal static class CurvedReducedCosts
{
    private static readonly ConditionalWeakTable<OptimalFlow, Int128[]> Prices = [];

    /// <summary>It has the marginal cost in place of the arc's own.</summary>
    public static ExactNumber? Of(Question question, OptimalFlow best, int arc)
    {
        var network = question.Network;
        var prices = Prices.GetValue(best, _ => CurvedNodePrices.For(question, new CurvedWays(question, best)) ?? []);
        var (cost, flow) = (network.CostOf(arc), best.Flows[arc]);
        ExactNumber? Along(Way way)
        {
            var rest = way.NodeCost + prices.ElementAtOrDefault(way.From)
                + best.Potentials[way.From] - best.Potentials[way.To];
            if (cost.Curve is null)
                return question.Notation.Cost(way.OwnCost + rest);
            double slope = cost.MarginalAlong(way, cost.IsTwoWay ? Int128.Abs(flow) : flow, question.Notation);
            return double.IsFinite(slope)
                ? (question.Notation.Cost(rest) + slope).Rounded(ArcCost.ShownDigits, slope)
                : null;
        }

        var forward = Along(cost.Forward);
        if (flow > 0 || cost.Back is not { } way)
            return forward;
        var back = Along(way);
        return flow < 0 || (network.Maximizes ? back > forward : back < forward) ? back : forward;
    }
}
