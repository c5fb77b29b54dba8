using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>What one more unit on an arc would cost, by an answer's potentials.</summary>
internal static class ReducedCosts
{
    // Writers ask for one arc after another, and the prices take a pass over them all.
    private static readonly ConditionalWeakTable<FlowAnswer, Int128[]> Prices = [];

    /// <summary>
    /// It counts the cost of the node that is left, and the price of that node's capacity. For a two-way arc it is for
    /// the direction of the flow, or with no flow for the better direction. Null if the answer has no potentials.
    /// </summary>
    public static BigInteger? Of(FlowNetwork network, FlowAnswer answer, int arc)
    {
        if (((answer as OptimalFlow)?.Potentials ?? (answer as AboveThreshold)?.Potentials) is not { } potentials)
            return null;

        var prices = network.HasNodeLimits ? Prices.GetValue(answer, _ => NodePrices.For(network, potentials)) : null;
        BigInteger Along(Way way) =>
            (BigInteger)way.Cost + (prices?[way.From] ?? 0) + potentials[way.From] - potentials[way.To];

        var forward = Along(network.CostOf(arc).Forward);
        var flow = (answer as OptimalFlow)?.Flows[arc] ?? 0;
        if (flow > 0 || network.CostOf(arc).Back is not { } back)
            return forward;
        return flow < 0 || network.Sense * (Along(back) - forward) < 0 ? Along(back) : forward;
    }
}
