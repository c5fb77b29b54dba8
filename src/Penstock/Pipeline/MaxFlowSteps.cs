using System.Diagnostics;
using Penstock.Classical.MaxFlow;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Pipeline;

/// <summary>The reductions from a network with a source and a sink to the problems that engines take.</summary>
internal static class MaxFlowSteps
{
    public static FlowAnswer Solve(Question question, SolveOptions options, SolveMonitor monitor, PlainSolver cheapest)
    {
        var (source, sink) = question.Terminals.GetValueOrDefault();
        var greatest = Reduction.Solve(
            question.Network.IsPlain ? question.Network : WithoutCosts(question.Network),
            options with { Threshold = null, Start = null },
            (plain, rest) => Greatest(plain, source, sink, rest, monitor));
        return greatest switch
        {
            MaximumFlow most when question.HasCosts => Cheapest(question, most, options, monitor, cheapest),
            Stopped stopped when question.HasCosts => new Stopped(stopped.Reason, null, null),
            _ => greatest,
        };
    }

    /// <summary>No flow sends more than this out of the source. Null if that has no limit.</summary>
    public static Int128? MostLeaving(FlowNetwork network, int source)
    {
        Int128? most = 0;
        ReadOnlySpan<int> tails = network.Tails, heads = network.Heads;
        for (int arc = 0; arc < tails.Length; arc++)
        {
            if (tails[arc] == source)
                most += network.ExactCapacity(arc);
            if (heads[arc] == source && network.CostOf(arc).Back is { } back)
                most += back.Capacity;
        }

        return most;
    }

    private static FlowNetwork WithoutCosts(FlowNetwork network)
    {
        if (!network.HasCosts && !network.Maximizes)
            return network;
        var free = network.Copy();
        free.Maximizes = false;
        free.ClearCosts();
        return free;
    }

    private static FlowAnswer Greatest(
        FlowNetwork network, int source, int sink, SolveOptions options, SolveMonitor monitor)
    {
        if (EngineFamilies.TrySolveMaxFlow(network, source, sink, options, monitor) is { } direct)
            return direct;

        bool hasLowers = network.Lowers.ContainsAnyExcept(0);
        NodeSet SideOf(OptimalFlow best) => ExtremeCut.Of(network, best.Flows, source, sink, options.SourceSide);

        // The cheapest circulation sends all that it can over a return arc that pays 1 a unit.
        var circulation = network.Copy(spareArcs: 1);
        circulation.ClearCosts();
        int returnArc = circulation.AddArc(sink, source, cost: -1);
        return EngineFamilies.SolveMinCost(circulation, options, monitor) switch
        {
            OptimalFlow best when options.CutOnly => new MinimumCut(best.Flows[returnArc], SideOf(best)),
            OptimalFlow best =>
                new MaximumFlow(best.Flows[returnArc], IntegerVector.From(best.Flows, returnArc), SideOf(best)),
            Unbounded { FeasibleFlows: { } flows } endless => new UnlimitedPath(
                Without([.. endless.Cycle], returnArc), hasLowers ? IntegerVector.From(flows, returnArc) : null),
            Infeasible none => none,
            Stopped stopped => new Stopped(stopped.Reason, -stopped.UpperBound, -stopped.LowerBound),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>The greatest amount becomes the source's supply and the sink's demand.</summary>
    private static FlowAnswer Cheapest(
        Question question, MaximumFlow most, SolveOptions options, SolveMonitor monitor, PlainSolver cheapest)
    {
        var (source, sink) = question.Terminals.GetValueOrDefault();
        var amount = (Int128)most.Value;
        var supplied = question.Network.Copy();
        supplied.SetExactSupply(source, amount);
        supplied.SetExactSupply(sink, -amount);

        var answer = Reduction.Solve(supplied, options, (plain, rest) => cheapest(plain, rest, monitor));
        if (answer is FeasibleFlow or AboveThreshold)
            answer.Throughput = new Throughput(amount, most.Cut, price: 0, answer is AboveThreshold ? most.Flows : []);
        return answer;
    }

    private static int[] Without(int[] cycle, int arc)
    {
        int at = Array.IndexOf(cycle, arc);
        return [.. cycle.AsSpan(at + 1), .. cycle.AsSpan(0, at)];
    }
}
