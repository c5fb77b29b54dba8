using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Pipeline;

/// <summary>
/// Finds the cheapest flow of a directed network with no node limits, and meets its supplies exactly.
/// </summary>
internal delegate FlowAnswer PlainSolver(FlowNetwork network, SolveOptions options, SolveMonitor monitor);

/// <summary>The reductions from a network with supplies, in any balance, to the problems that engines take.</summary>
internal static class MinCostSteps
{
    public static FlowAnswer Solve(
        FlowNetwork network, SolveOptions options, SolveMonitor monitor, PlainSolver cheapest) =>
        EngineFamilies.TrySolveOnMatrix(network, options, monitor)
        ?? Reduction.Solve(network, options, (plain, rest) => plain.Balance switch
        {
            Balance.Exact => cheapest(plain, rest, monitor),
            Balance.MaxFlow => SolveForMostFlow(plain, rest, monitor, cheapest),
            _ => SolveWithLimits(plain, rest, monitor, cheapest),
        });

    /// <summary>
    /// The network with a source that feeds its supplies, and a sink that drains its demands. They are its last nodes.
    /// </summary>
    public static (FlowNetwork Network, int Source, int Sink) WithTerminals(FlowNetwork given)
    {
        var network = given.Copy(spareArcs: given.NodeCount);
        int source = network.AddNode(), sink = network.AddNode();
        for (int node = 0; node < given.NodeCount; node++)
        {
            var supply = given.ExactSupply(node);
            network.SetSupply(node, 0);
            if (supply > 0)
                network.AddExact(source, node, cost: 0, supply, lower: 0);
            else if (supply < 0)
                network.AddExact(node, sink, cost: 0, -supply, lower: 0);
        }

        return (network, source, sink);
    }

    private static FlowAnswer SolveWithLimits(
        FlowNetwork network, SolveOptions options, SolveMonitor monitor, PlainSolver cheapest)
    {
        var rebalancing = new Rebalancing(network, hasTwoReservoirs: false);
        return rebalancing.MapBack(cheapest(rebalancing.Exact, rebalancing.Extend(options), monitor), throughput: null);
    }

    /// <summary>Two solves: one for the greatest amount, and one for the least cost of it.</summary>
    private static FlowAnswer SolveForMostFlow(
        FlowNetwork network, SolveOptions options, SolveMonitor monitor, PlainSolver cheapest)
    {
        var most = options.Engine == Engine.Auto && !network.Lowers.ContainsAnyExcept(0)
            ? SendMost(network, needsFlow: options.Threshold is not null, monitor)
            : RewardThroughput(network, options, monitor);
        if (most.Throughput is not { } throughput)
        {
            return most is Stopped stopped
                ? new Stopped(stopped.Reason, null, null)
                : SolveWithLimits(network, options, monitor, cheapest);
        }

        var constrained = new Rebalancing(network, hasTwoReservoirs: true);
        constrained.Fix(throughput);
        return constrained.MapBack(cheapest(constrained.Exact, constrained.Extend(options), monitor), throughput);
    }

    /// <summary>The greatest amount by a max flow. The statistics are left to the engine that follows.</summary>
    private static FlowAnswer SendMost(FlowNetwork given, bool needsFlow, SolveMonitor monitor)
    {
        var (network, source, sink) = WithTerminals(given);
        var engine = monitor.Statistics.Engine;
        var most = EngineFamilies.TrySolveMaxFlow(network, source, sink, new() { CutOnly = !needsFlow }, monitor)!;
        monitor.Statistics.Credit(engine, pivots: 0, phases: 0);
        var witness = needsFlow ? IntegerVector.From(most.Flows, given.ArcCount) : new IntegerVector(0);
        most.Throughput = new Throughput(
            (Int128)most.Value, [.. most.Cut.Where(node => node != source)], price: 0, witness);
        return most;
    }

    /// <summary>The greatest amount by a min-cost solve, for lower bounds or an engine that was asked for.</summary>
    private static FlowAnswer RewardThroughput(FlowNetwork network, SolveOptions options, SolveMonitor monitor)
    {
        var rewarded = new Rebalancing(network, hasTwoReservoirs: true);
        rewarded.RewardThroughput();
        var answer =
            EngineFamilies.SolveMinCost(rewarded.Exact, options with { Threshold = null, Start = null }, monitor);
        if (answer is OptimalFlow most)
            answer.Throughput = rewarded.ThroughputOf(most);
        return answer;
    }
}
