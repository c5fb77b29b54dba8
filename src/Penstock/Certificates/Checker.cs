using System.Numerics;
using Penstock.Model;
using static Penstock.Certificates.Evidence;

namespace Penstock.Certificates;

/// <summary>
/// Checks certificates against the caller's own network, exactly and in linear time. It shares no logic with any
/// engine, so it can vouch for Penstock's answers and for those of other solvers alike.
/// </summary>
public static class Checker
{
    /// <summary>
    /// Checks any answer to a min-cost flow problem. A stopped solve proves nothing, and is rejected.
    /// </summary>
    public static Verdict Check(FlowNetwork network, FlowAnswer answer)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(answer);
        return answer switch
        {
            OptimalFlow best => CheckOptimal(network, best.Cost, best.Flows, best.Potentials, best.Throughput),
            OptimalAssignment assignment => Check(network, assignment.Flow),
            Infeasible { Imbalance.IsZero: false } none => CheckImbalance(network, none.Imbalance),
            Infeasible none => CheckCut(network, none.Cut, none.Shortfall),
            Unbounded { FeasibleFlows: { } flows } endless => CheckUnbounded(network, endless.Cycle, flows),
            WithinThreshold within =>
                CheckWithin(network, within.Threshold, within.Flows, within.Cost, within.Throughput),
            AboveThreshold above => CheckAbove(network, above.Threshold, above.Potentials, above.Throughput),
            _ => Verdict.Reject("the answer proves nothing about a min-cost flow problem"),
        };
    }

    /// <summary>
    /// Checks that the flows are feasible, and that their cost and the dual bound both equal the cost.
    /// </summary>
    public static Verdict CheckOptimal(
        FlowNetwork network, BigInteger cost, IReadOnlyList<Int128> flows, IReadOnlyList<Int128> potentials) =>
        CheckOptimal(network, cost, flows, potentials, throughput: null);

    /// <summary>Checks that a set of nodes must send out more than it can, by exactly the shortfall.</summary>
    public static Verdict CheckCut(FlowNetwork network, IReadOnlyList<int> cut, BigInteger shortfall)
    {
        if (CutFault(network, cut, out var inside, out var mostOutflow) is { } fault)
            return Verdict.Reject(fault);

        // Where supplies are limits, the cut must also send out whatever the other nodes must take in.
        Int128 own = 0, others = 0;
        for (int node = 0; node < inside.Length; node++)
        {
            var (least, most) = NetOutflowRange(network, node);
            (own, others) = inside[node] ? (own + least, others) : (own, others - most);
        }

        var actual = (network.Balance == Balance.Exact ? own : Int128.Max(own, others)) - mostOutflow;
        if (actual != shortfall)
        {
            return Verdict.Reject(
                $"the cut's shortfall is {network.Notation.Amount(actual)}, not {network.Notation.Amount(shortfall)}");
        }

        return actual > 0
            ? Verdict.Accept(
                $"no flow exists, because the cut must send out {network.Notation.Amount(actual)} more than it can")
            : Verdict.Reject($"the cut's shortfall is {network.Notation.Amount(actual)}, which is not positive");
    }

    /// <summary>Checks that the supplies add up to the imbalance, and that the network's balance forbids it.</summary>
    public static Verdict CheckImbalance(FlowNetwork network, BigInteger imbalance)
    {
        ArgumentNullException.ThrowIfNull(network);
        Int128 sum = 0, least = 0, most = 0;
        for (int node = 0; node < network.NodeCount; node++)
        {
            var range = NetOutflowRange(network, node);
            (sum, least, most) = (sum + network.ExactSupply(node), least + range.Least, most + range.Most);
        }

        if (sum != imbalance)
        {
            return Verdict.Reject(
                $"the supplies add up to {network.Notation.Amount(sum)}, not {network.Notation.Amount(imbalance)}");
        }

        return least > 0 || most < 0
            ? Verdict.Accept($"no flow exists, because the supplies add up to {network.Notation.Amount(sum)}")
            : Verdict.Reject($"the supplies add up to {network.Notation.Amount(sum)}, which rules nothing out");
    }

    /// <summary>Checks that the flows are feasible, and that the cycle is unlimited and of negative cost.</summary>
    public static Verdict CheckUnbounded(FlowNetwork network, IReadOnlyList<int> cycle, IReadOnlyList<Int128> flows)
    {
        if ((UnlimitedPathFault(network, cycle) ?? FlowFault(network, flows)) is { } fault)
            return Verdict.Reject(fault);
        if (network.Head(cycle[^1]) != network.Tail(cycle[0]))
            return Verdict.Reject("the cycle does not end where it starts");

        var cost = cycle.Aggregate(Int128.Zero, (sum, arc) => sum + network.ExactCost(arc));
        return cost < 0
            ? Verdict.Accept(
                $"a flow exists, and each unit sent round the unlimited cycle changes its cost by "
                + $"{network.Notation.Cost(cost)}")
            : Verdict.Reject($"the cycle costs {network.Notation.Cost(cost)}, which is not negative");
    }

    /// <summary>Checks that the flows are feasible and cost at most the threshold.</summary>
    public static Verdict CheckWithin(FlowNetwork network, BigInteger threshold, IReadOnlyList<Int128> flows) =>
        CheckWithin(network, threshold, flows, claimedCost: null, throughput: null);

    /// <summary>Checks that the dual bound of the potentials exceeds the threshold.</summary>
    public static Verdict CheckAbove(FlowNetwork network, BigInteger threshold, IReadOnlyList<Int128> potentials) =>
        CheckAbove(network, threshold, potentials, throughput: null);

    /// <summary>Checks any answer to a max-flow problem, in which only the capacities of the network count.</summary>
    public static Verdict CheckMaxFlow(FlowNetwork network, int source, int sink, FlowAnswer answer)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(answer);
        FlowNetwork.Existing(source, network.NodeCount, nameof(source));
        FlowNetwork.Existing(sink, network.NodeCount, nameof(sink));
        return answer switch
        {
            MaximumFlow most => CheckMaximum(network, source, sink, most),
            UnlimitedPath { Path: var path } when UnlimitedPathFault(network, path) is { } fault =>
                Verdict.Reject(fault),
            UnlimitedPath { Path: var path } => network.Tail(path[0]) == source && network.Head(path[^1]) == sink
                ? Verdict.Accept("unlimited arcs lead from the source to the sink")
                : Verdict.Reject("the path does not lead from the source to the sink"),
            _ => Verdict.Reject("the answer proves nothing about a max-flow problem"),
        };
    }

    private static Verdict CheckOptimal(
        FlowNetwork network, BigInteger cost, IReadOnlyList<Int128> flows, IReadOnlyList<Int128> potentials,
        Throughput? throughput)
    {
        if ((FlowFault(network, flows, null, throughput)
            ?? ThroughputFault(network, throughput) ?? CostFault(network, flows, cost)) is { } flowFault)
        {
            return Verdict.Reject(flowFault);
        }

        if (DualFault(network, potentials, throughput, out var bound) is { } dualFault)
            return Verdict.Reject(dualFault);
        return bound == cost
            ? Verdict.Accept(
                $"the flow is feasible and costs {network.Notation.Total(cost)}, "
                + "and the potentials show that none costs less")
            : Verdict.Reject(
                $"the potentials bound the cost by {network.Notation.Total(bound)}, "
                + $"not {network.Notation.Total(cost)}");
    }

    /// <summary>With no amount claimed, the bound holds for flows of any amount.</summary>
    private static Verdict CheckAbove(
        FlowNetwork network, BigInteger threshold, IReadOnlyList<Int128> potentials, Throughput? throughput)
    {
        if (DualFault(network, potentials, throughput, out var bound) is { } fault)
            return Verdict.Reject(fault);
        if (throughput is not null
            && (ThroughputFault(network, throughput)
                ?? FlowFault(network, throughput.Witness, null, throughput)) is { } amountFault)
        {
            return Verdict.Reject(amountFault);
        }

        return bound > threshold
            ? Verdict.Accept(
                $"no flow costs less than {network.Notation.Total(bound)}, "
                + $"which is above the threshold {network.Notation.Total(threshold)}")
            : Verdict.Reject(
                $"the potentials bound the cost by {network.Notation.Total(bound)}, "
                + $"which is not above {network.Notation.Total(threshold)}");
    }

    private static Verdict CheckWithin(
        FlowNetwork network, BigInteger threshold, IReadOnlyList<Int128> flows, BigInteger? claimedCost,
        Throughput? throughput)
    {
        if ((FlowFault(network, flows, null, throughput) ?? ThroughputFault(network, throughput)) is { } fault)
            return Verdict.Reject(fault);

        var cost = claimedCost ?? CostOf(network, flows);
        if (claimedCost is not null && CostFault(network, flows, cost) is { } costFault)
            return Verdict.Reject(costFault);
        return cost <= threshold
            ? Verdict.Accept(
                $"the flow is feasible and costs {network.Notation.Total(cost)}, "
                + $"which is within the threshold {network.Notation.Total(threshold)}")
            : Verdict.Reject(
                $"the flow costs {network.Notation.Total(cost)}, "
                + $"which is above the threshold {network.Notation.Total(threshold)}");
    }

    private static Verdict CheckMaximum(FlowNetwork network, int source, int sink, MaximumFlow answer)
    {
        var value = answer.Value;
        BigInteger SupplyOf(int node) => node == source ? value : node == sink ? -value : BigInteger.Zero;

        if (FlowFault(network, answer.Flows, SupplyOf) is { } flowFault)
            return Verdict.Reject(flowFault);
        if (CutFault(network, answer.Cut, out var inside, out var capacity) is { } cutFault)
            return Verdict.Reject(cutFault);
        if (!inside[source] || inside[sink])
            return Verdict.Reject("the cut must hold the source and not the sink");
        return capacity == value
            ? Verdict.Accept(
                $"the flow is feasible and sends {network.Notation.Amount(value)}, and the cut lets no more through")
            : Verdict.Reject(
                $"the cut's capacity is {network.Notation.Amount(capacity)}, not {network.Notation.Amount(value)}");
    }
}
