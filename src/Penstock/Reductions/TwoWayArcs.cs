using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Gives each way back an arc of its own. The user's flow is the one forwards less the one back. No round trip pays, so
/// cancelling the two against each other never raises the cost, and it only lowers what leaves each end.
/// </summary>
internal sealed class TwoWayArcs : Reduction
{
    // The given arc of each new one.
    private readonly int[] owners;

    public TwoWayArcs(FlowNetwork given)
        : this(given, [.. Enumerable.Range(0, given.ArcCount).Where(given.IsTwoWay)])
    {
    }

    private TwoWayArcs(FlowNetwork given, int[] owners)
        : base(given, spareArcs: owners.Length)
    {
        this.owners = owners;
        Reduced.ClearWaysBack();
        foreach (int arc in owners)
        {
            var back = given.CostOf(arc).Back.GetValueOrDefault();
            int again = Reduced.AddExact(back.From, back.To, back.OwnCost, back.Capacity, back.Lower);
            if (given.CostOf(arc).Curve is { } curve)
                Reduced.SetCurve(again, curve);
        }
    }

    protected override WarmStart Restate(IntegerVector flows, IntegerVector potentials)
    {
        var split = IntegerVector.From(flows, Reduced.ArcCount);
        for (int back = 0; back < owners.Length; back++)
        {
            split[owners[back]] = Int128.Max(flows[owners[back]], 0);
            split[Given.ArcCount + back] = Int128.Max(-flows[owners[back]], 0);
        }

        return new WarmStart(split, potentials);
    }

    protected override IntegerVector OwnFlows(IReadOnlyList<Int128> flows)
    {
        var net = base.OwnFlows(flows);
        for (int back = 0; back < owners.Length; back++)
            net[owners[back]] -= flows[Given.ArcCount + back];
        return net;
    }

    /// <summary>The round trips that cancel no longer cost anything.</summary>
    protected override BigInteger OwnCost(WithinThreshold within)
    {
        var cancelled = default(ExactSum);
        for (int back = 0; back < owners.Length; back++)
        {
            int there = owners[back], again = Given.ArcCount + back;
            var roundTrip = Reduced.CostOf(there).Forward.Cost + Reduced.CostOf(again).Forward.Cost;
            cancelled.AddProduct(roundTrip, Int128.Min(within.Flows[there], within.Flows[again]));
        }

        return within.Cost - cancelled.Value;
    }

    protected override int[] OwnArcs(IReadOnlyList<int> walk) =>
        [.. walk.Select(arc => arc < Given.ArcCount ? arc : owners[arc - Given.ArcCount])];
}
