using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// <see cref="NodePrices"/> for a network with curves. Any price of the right sign gives a true bound, so they may be
/// found roughly. The best is the least at which the ways out of a node want no more than its capacity.
/// </summary>
internal static class CurvedNodePrices
{
    private static readonly Int128 MostPrice = Int128.One << 124;

    /// <summary>At least 0 for each node, or at most 0 where costs are profits. Null if no node has limits.</summary>
    public static Int128[]? For(Question question, CurvedWays ways)
    {
        var network = question.Network;
        if (!network.HasNodeLimits)
            return null;

        var prices = new Int128[network.NodeCount];
        foreach (var leaving in network.Ways().Where(way => network.ExactNodeCapacity(way.From) is not null)
            .GroupBy(way => way.From))
        {
            var room = leaving.Aggregate(
                network.ExactNodeCapacity(leaving.Key).GetValueOrDefault(), (left, way) => left - ways.FlowOn(way));
            var price = !question.IsWhole ? Least(network, ways, [.. leaving], ways.Amount(room))
                : room > 0 ? 0
                : (Int128)BigInteger.Clamp(leaving.Max(way => GainOfAUnit(question, ways, way)), 0, MostPrice);
            prices[leaving.Key] = network.Sense * price;
        }

        return prices;
    }

    private static Int128 Least(FlowNetwork network, CurvedWays ways, Way[] leaving, double room)
    {
        List<(Int128 Reduced, double Down, double Up)> straight = [];
        List<(Int128 Reduced, SmoothWay Way)> smooth = [];
        foreach (var way in leaving)
        {
            if (network.CostOf(way.Arc).Curve is { Smooth: { IsNone: false } curve })
            {
                smooth.Add((ways.Reduced(way), ways.Smooth(way, curve)));
                continue;
            }

            foreach (var (step, flow) in ways.Steps(way))
            {
                double up = step.Capacity is { } most ? ways.Amount(most - flow) : double.PositiveInfinity;
                straight.Add((ways.Reduced(step), ways.Amount(step.Lower - flow), up));
            }
        }

        bool Overflows(Int128 price) => straight.Sum(way => way.Reduced + price < 0 ? way.Up : way.Down)
            + smooth.Sum(way => way.Way.Move(ways.Cost(way.Reduced + price))) > Math.Max(room, 0);

        if (!Overflows(0))
            return 0;
        Int128 low = 0, high = 1;
        while (high < MostPrice && Overflows(high))
            (low, high) = (high, high << 4);
        while (high - low > 1)
        {
            var middle = (low + high) >> 1;
            (low, high) = Overflows(middle) ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>What one more whole unit along a way would save.</summary>
    private static BigInteger GainOfAUnit(Question question, CurvedWays ways, Way way)
    {
        var flow = ways.FlowOn(way);
        if (flow == way.Capacity)
            return 0;
        if (question.Network.CostOf(way.Arc).Curve is not { Smooth.IsNone: false } curve)
            return -ways.Reduced(ways.Steps(way).First(piece => piece.Flow != piece.Step.Capacity).Step);
        if (ways.Polynomial(way, curve) is { } exact)
            return exact.ValueAt(flow) - exact.ValueAt((BigInteger)flow + 1) - ways.Reduced(way);
        double next =
            ways.Smooth(way, curve.Smooth).NextUnit() * DecimalPlaces.PowerOfTen(question.Notation.CostPlaces);
        return double.IsFinite(next) ? -new BigInteger(next) - ways.Reduced(way) : 0;
    }
}
