using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Turns a network whose supplies or demands are limits into an exact one, and its answers back. A node with a limit
/// gets its supply through an arc from a reservoir, whose flow may be anything from 0 to that limit.
/// </summary>
internal sealed class Rebalancing
{
    private readonly FlowNetwork given;
    private readonly int supplyReservoir;
    private readonly int demandReservoir;

    /// <summary>With two reservoirs, what goes from supplies to demands can be priced or fixed.</summary>
    public Rebalancing(FlowNetwork given, bool hasTwoReservoirs)
    {
        this.given = given;
        Exact = given.Copy(spareArcs: given.NodeCount + 1);
        Exact.Balance = Balance.Exact;
        supplyReservoir = Exact.AddNode();
        demandReservoir = hasTwoReservoirs ? Exact.AddNode() : supplyReservoir;

        Int128 fixedSupply = 0;
        for (int node = 0; node < given.NodeCount; node++)
        {
            var (least, most) = RangeOf(given, node);
            if (least == most)
            {
                fixedSupply += least;
                continue;
            }

            Exact.SetExactSupply(node, 0);
            Exact.AddExact(most > 0 ? supplyReservoir : demandReservoir, node, cost: 0, most, least);
        }

        Exact.SetExactSupply(supplyReservoir, -fixedSupply);
    }

    public FlowNetwork Exact { get; }

    /// <summary>Makes the optimum the flow that sends the most, whatever it costs.</summary>
    public void RewardThroughput()
    {
        for (int arc = 0; arc < given.ArcCount; arc++)
        {
            Exact.SetExact(arc, cost: 0, given.ExactCapacity(arc), given.ExactLower(arc));
            Exact.SetCurve(arc, null);
        }

        Exact.AddArc(demandReservoir, supplyReservoir, cost: -1);
    }

    /// <summary>Reads the greatest amount and its proof off that optimum.</summary>
    public Throughput ThroughputOf(OptimalFlow most) => new(
        most.Flows[^1],
        [.. Enumerable.Range(0, given.NodeCount)
            .Where(node => most.Potentials[node] <= most.Potentials[supplyReservoir])],
        price: 0,
        OwnFlows(most.Flows));

    public void Fix(Throughput throughput)
    {
        Exact.SetExactSupply(supplyReservoir, throughput.Amount);
        Exact.SetExactSupply(demandReservoir, -throughput.Amount);
    }

    /// <summary>Extends a warm start, so that each reservoir's arcs carry what their nodes send out.</summary>
    public SolveOptions Extend(SolveOptions options)
    {
        if (options.Start is not { } start)
            return options;

        var flows = IntegerVector.From(start.Flows, Exact.ArcCount);
        var netOutflow = new Int128[given.NodeCount];
        for (int arc = 0; arc < given.ArcCount; arc++)
        {
            netOutflow[given.Tail(arc)] += flows[arc];
            netOutflow[given.Head(arc)] -= flows[arc];
        }

        for (int arc = given.ArcCount; arc < Exact.ArcCount; arc++)
            flows[arc] = netOutflow[Exact.Head(arc)];
        var potentials = IntegerVector.From(IntegerVector.From(start.Potentials, given.NodeCount), Exact.NodeCount);
        return options with { Start = new WarmStart(flows, potentials) };
    }

    public FlowAnswer MapBack(FlowAnswer answer, Throughput? throughput)
    {
        var mapped = answer switch
        {
            OptimalFlow best => new OptimalFlow(best.Cost, OwnFlows(best.Flows), OwnPotentials(best.Potentials)),
            WithinThreshold within => new WithinThreshold(within.Threshold, within.Cost, OwnFlows(within.Flows)),
            AboveThreshold above => new AboveThreshold(above.Threshold, OwnPotentials(above.Potentials)),
            Unbounded { FeasibleFlows: { } flows } endless => new Unbounded([.. endless.Cycle], OwnFlows(flows)),
            Infeasible none => Explain([.. none.Cut.Where(node => node < given.NodeCount)]),
            _ => answer,
        };

        if (throughput is not null && mapped is FeasibleFlow or AboveThreshold)
        {
            var potentials = (answer as OptimalFlow)?.Potentials ?? (answer as AboveThreshold)?.Potentials;
            var price = potentials is null ? 0 : checked(potentials[demandReservoir] - potentials[supplyReservoir]);
            mapped.Throughput = new Throughput(
                throughput.Amount, throughput.Cut, price, mapped is AboveThreshold ? throughput.Witness : []);
        }

        return mapped;
    }

    private static (Int128 Least, Int128 Most) RangeOf(FlowNetwork network, int node) =>
        network.ExactSupply(node) switch
        {
            var supply when supply > 0 && network.Balance is Balance.Surplus or Balance.MaxFlow => (0, supply),
            var demand when demand < 0 && network.Balance is Balance.Shortage or Balance.MaxFlow => (demand, 0),
            var exact => (exact, exact),
        };

    private IntegerVector OwnFlows(IReadOnlyList<Int128> flows) => IntegerVector.From(flows, given.ArcCount);

    private IntegerVector OwnPotentials(IReadOnlyList<Int128> potentials)
    {
        var own = new IntegerVector(given.NodeCount);
        for (int node = 0; node < own.Count; node++)
            own[node] = checked(potentials[node] - potentials[supplyReservoir]);
        return own;
    }

    /// <summary>A cut must send out what its own nodes must, and also what all the others must take in.</summary>
    private Infeasible Explain(int[] cut)
    {
        var inside = cut.ToHashSet();
        Int128 least = 0, most = 0, mustLeave = 0, mustEnter = 0;
        for (int node = 0; node < given.NodeCount; node++)
        {
            var range = RangeOf(given, node);
            (least, most) = (least + range.Least, most + range.Most);
            (mustLeave, mustEnter) = inside.Contains(node)
                ? (mustLeave + range.Least, mustEnter)
                : (mustLeave, mustEnter - range.Most);
        }

        if (least > 0 || most < 0)
            return new Infeasible(least > 0 ? least : most);

        var shortfall = Int128.Max(mustLeave, mustEnter);
        for (int arc = 0; arc < given.ArcCount; arc++)
        {
            bool leaves = inside.Contains(given.Tail(arc));
            if (leaves != inside.Contains(given.Head(arc)))
                shortfall += leaves ? -given.ExactCapacity(arc).GetValueOrDefault() : given.ExactLower(arc);
        }

        return new Infeasible(cut, shortfall);
    }
}
