using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>The directions of a curved network's arcs, as a feasible flow and its potentials leave them.</summary>
internal sealed class CurvedWays(Question question, OptimalFlow claim)
{
    private readonly FlowNetwork network = question.Network;
    private readonly Notation notation = question.Notation;
    private readonly IReadOnlyList<Int128> flows = claim.Flows;
    private readonly IReadOnlyList<Int128> potentials = claim.Potentials;
    private readonly double amountUnit = DecimalPlaces.PowerOfTen(question.Notation.AmountPlaces);
    private readonly double costUnit = DecimalPlaces.PowerOfTen(question.Notation.CostPlaces);
    private double? mostFlow;

    public double Amount(Int128 scaled) => Doubles.From(scaled) / amountUnit;

    public double Cost(Int128 scaled) => Doubles.From(scaled) / costUnit;

    /// <summary>What goes along one direction of an arc.</summary>
    public Int128 FlowOn(in Way way) =>
        network.IsTwoWay(way.Arc) ? Int128.Max(way.IsBack ? -flows[way.Arc] : flows[way.Arc], 0) : flows[way.Arc];

    /// <summary>
    /// The reduced linear cost, before any price of the node that is left. For profits it is negated.
    /// </summary>
    public Int128 Reduced(in Way way)
    {
        var reduced = way.Cost + potentials[way.From] - potentials[way.To];
        return network.Maximizes ? -reduced : reduced;
    }

    /// <summary>A direction's linear pieces, each with its share of the flow. They fill in order.</summary>
    public IEnumerable<(Way Step, Int128 Flow)> Steps(Way way)
    {
        var left = FlowOn(way);
        foreach (var step in network.CostOf(way.Arc).StepsOf(way, notation))
        {
            var share = Int128.Min(left, step.Capacity ?? left);
            left -= share;
            yield return (step, share);
        }
    }

    public SmoothWay Smooth(in Way way, ArcCurve curve)
    {
        var flow = FlowOn(way);
        double amount = Amount(flow);
        double room = way.Capacity is { } most ? Amount(most - flow)
            : curve.Function is null ? double.PositiveInfinity
            : Math.Max(0, (mostFlow ??= MostFlow()) - amount);

        // A caller's function may have no value past the nearest double to a bound. A power has one everywhere.
        var (lower, capacity) = curve.Function is null
            ? (double.NegativeInfinity, double.PositiveInfinity)
            : (Nearest(way.Lower), way.Capacity is { } limit ? Nearest(limit) : double.PositiveInfinity);
        return new(
            curve, network.Sense, Math.Clamp(amount, lower, capacity), lower, capacity, Amount(flow - way.Lower), room);
    }

    /// <summary>Null unless flows are whole, and the curve's values at them are whole in the network's units.</summary>
    public PolynomialWay? Polynomial(in Way way, CostCurve curve)
    {
        if (!question.IsWhole || !curve.IsPolynomial)
            return null;
        ExactNumber coefficient = Math.Abs(curve.Smooth.Coefficient);
        return coefficient.Places <= notation.CostPlaces
            ? new(coefficient.Floor(notation.CostPlaces), (int)curve.Smooth.Power, way, FlowOn(way))
            : null;
    }

    private double Nearest(Int128 amount) => DecimalPlaces.Value(amount, notation.AmountPlaces);

    /// <summary>
    /// A caller's function may end in a straight line, where the least rounding of a potential would leave no bound.
    /// But some cheapest flow has no cycle that fails to gain, and so has on any arc at most the supplies, the lower
    /// bounds, and the capacities of the ways that gain from more flow.
    /// </summary>
    private double MostFlow()
    {
        BigInteger total = claim.Throughput?.Amount ?? 0;
        foreach (var way in network.Ways())
        {
            double slope = network.CostOf(way.Arc).Curve?.Smooth.SlopeAt(Nearest(way.Lower)) ?? 0;
            bool gains = !(network.Sense * (Cost(way.Cost) + slope) >= 0);
            if ((gains ? way.Capacity : 0) is not { } most)
                return double.PositiveInfinity;
            total += Int128.Abs(way.Lower) + Int128.Abs(most);
        }

        for (int node = 0; node < network.NodeCount; node++)
            total += Int128.Abs(network.ExactSupply(node));
        return 2 * notation.Amount(total).ToDouble();
    }
}
