using Penstock.Certificates;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Pipeline;

/// <summary>
/// How far the rounding of doubles can have moved an optimum, measured on that optimum. Totals are in the scaled
/// units, where they cannot underflow.
/// </summary>
/// <remarks>
/// A cost that was rounded down counts for the flow that pays it, and for any flow that a negative lower bound allows.
/// A capacity that was rounded down counts only if it is full, at its reduced cost. A supply or a lower bound can move
/// the optimum by the cost of one path. In a max flow without costs, a path costs 1, and only the cut's arcs count.
/// </remarks>
internal sealed class RoundingError
{
    // An error of so many units is too large for any answer, and keeps products finite.
    private const double MostUnits = 1e100;

    private readonly DoubleScaling costs;
    private readonly DoubleScaling amounts;
    private readonly FlowNetwork network;
    private readonly Notation notation;
    private readonly double pathCost;
    private readonly double steepest;

    public RoundingError(Question question, FlowAnswer optimum, DoubleScaling costs, DoubleScaling amounts)
    {
        (network, notation, this.costs, this.amounts) = (question.Network, question.Notation, costs, amounts);
        steepest = question.HasCurves ? Units(SteepestCurve(optimum.Flows), notation.CostPlaces) : 0;
        pathCost = question.IsPlainMaxFlow
            ? 1
            : ((double)(DecimalScaling.LargestCost(network) + 1) + steepest) * network.NodeCount;
        for (int node = 0; node < network.NodeCount; node++)
        {
            OfAmounts += pathCost * Units(amounts.ErrorOf(Quantity.Supply, node), notation.AmountPlaces);
            LargestAmount = Math.Max(LargestAmount, Math.Abs(Amount(network.ExactSupply(node))));
        }

        for (int arc = 0; arc < network.Lowers.Length; arc++)
            OfAmounts += pathCost * Units(amounts.ErrorOf(Quantity.Lower, arc), notation.AmountPlaces);
        if (question.IsPlainMaxFlow)
            MeasureCut(question, optimum);
        else
            MeasureFlow(question, optimum);
    }

    public double OfCosts { get; private set; }

    public double OfAmounts { get; private set; }

    /// <summary>The objective, with every term taken as positive.</summary>
    public double Magnitude { get; private set; }

    /// <summary>Of the costs that the flow pays, with their errors, in the caller's units.</summary>
    public double LargestCost { get; private set; }

    /// <summary>Of the supplies, the flows and the full capacities, with their errors, in the caller's units.</summary>
    public double LargestAmount { get; private set; }

    private static double Units(double error, int places) =>
        error == 0 ? 0 : Math.Min(MostUnits, error * DecimalPlaces.PowerOfTen(places));

    private double Cost(Int128 scaled) => DecimalPlaces.Value(scaled, notation.CostPlaces);

    private double Amount(Int128 scaled) => DecimalPlaces.Value(scaled, notation.AmountPlaces);

    private double CapacityError(Way way) =>
        amounts.ErrorOf(way.IsBack ? Quantity.BackCapacity : Quantity.Capacity, way.Arc);

    private void MeasureCut(Question question, FlowAnswer optimum)
    {
        double error = Bottleneck.WaysOfProof(question, optimum).Sum(CapacityError)
            + Bottleneck.NodesOfProof(question, optimum).Sum(node => amounts.ErrorOf(Quantity.NodeCapacity, node));
        Magnitude = (double)optimum.Value;
        AddFullCapacity((Int128)optimum.Value, error, worth: 1);
    }

    /// <summary>
    /// Twice the largest marginal cost of a curve, which covers its rise over a rounding of the flow.
    /// </summary>
    private double SteepestCurve(IReadOnlyList<Int128> flows)
    {
        double largest = 0;
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            if (network.CostOf(arc) is { Curve: not null } cost && cost.MarginalAt(flows[arc], notation) is var slope)
                largest = double.IsFinite(slope) ? Math.Max(largest, Math.Abs(slope)) : largest;
        }

        return 2 * largest;
    }

    private void MeasureFlow(Question question, FlowAnswer optimum)
    {
        var (flows, potentials) = (optimum.Flows, optimum.Potentials);
        var prices = !network.HasNodeLimits ? null
            : question.HasCurves ? CurvedNodePrices.For(question, new CurvedWays(question, (OptimalFlow)optimum))
            : NodePrices.For(network, potentials);
        Magnitude = question.HasCurves ? Math.Abs((double)optimum.Cost) : 0;
        var outflows = new Int128[prices is null ? 0 : network.NodeCount];

        // Where the greatest amount is sent, more capacity may send more, at the cost of a path.
        double Worth(Int128 price) => optimum.Throughput is null ? Math.Abs(Doubles.From(price)) + steepest : pathCost;
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            foreach (var way in network.CostOf(arc))
            {
                var flow = !network.IsTwoWay(arc) ? flows[arc] : Int128.Max(way.IsBack ? -flows[arc] : flows[arc], 0);
                if (flow != 0 || way.Lower < 0)
                    AddFlow(way, Int128.Abs(flow));
                if (prices is not null)
                    outflows[way.From] += flow;
                if (flow != way.Capacity)
                    continue;
                var reducedCost = way.Cost + (prices?[way.From] ?? 0) + potentials[way.From] - potentials[way.To];
                AddFullCapacity(flow, CapacityError(way), Worth(Int128.Min(reducedCost, 0)));
            }
        }

        for (int node = 0; node < outflows.Length; node++)
        {
            if (outflows[node] == network.ExactNodeCapacity(node))
                AddFullCapacity(outflows[node], amounts.ErrorOf(Quantity.NodeCapacity, node), Worth(prices![node]));
        }
    }

    private void AddFlow(Way way, Int128 flow)
    {
        double error = costs.ErrorOf(way.IsBack ? Quantity.BackCost : Quantity.Cost, way.Arc)
            + costs.ErrorOf(Quantity.NodeCost, way.From);
        OfCosts += Units(error, notation.CostPlaces) * Doubles.From(flow + Int128.Max(-way.Lower, 0));
        Magnitude += Math.Abs(Doubles.From(way.Cost)) * Doubles.From(flow);
        LargestCost = Math.Max(LargestCost, Math.Abs(Cost(way.Cost)) + error);
        LargestAmount = Math.Max(LargestAmount, Amount(Int128.Max(flow, Int128.Abs(way.Lower))));
    }

    private void AddFullCapacity(Int128 flow, double error, double worth)
    {
        OfAmounts += Units(error, notation.AmountPlaces) * worth;
        LargestAmount = Math.Max(LargestAmount, Math.Abs(Amount(flow)) + (worth > 0 ? error : 0));
    }
}
