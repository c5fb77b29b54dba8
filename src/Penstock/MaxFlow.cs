using System.Diagnostics;
using Penstock.Classical.MaxFlow;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock;

/// <summary>
/// Finds maximum flows and minimum cuts: with an engine for max flow, or with one for min-cost flow by reduction.
/// </summary>
/// <example>
/// <code>
/// var pipes = new FlowNetwork();
/// int source = pipes.AddNode(), sink = pipes.AddNode();
/// pipes.AddArc(source, sink, capacity: 7);
/// if (MaxFlow.Solve(pipes, source, sink) is MaximumFlow most)
///     Console.WriteLine(most.Value);
/// </code>
/// </example>
public static class MaxFlow
{
    /// <summary>Sends as much as the capacities allow from the source to the sink.</summary>
    /// <returns>
    /// <see cref="MaximumFlow"/>, or <see cref="MinimumCut"/> with <see cref="SolveOptions.CutOnly"/>;
    /// <see cref="UnlimitedPath"/> or <see cref="Stopped"/>.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// The source and sink are not two different nodes, the network has supplies, costs or lower bounds, or the options
    /// have a threshold.
    /// </exception>
    public static FlowAnswer Solve(
        FlowNetwork network,
        int source,
        int sink,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        var question = Between(network, source, sink);
        if (network.Supplies.ContainsAnyExcept(0) || HasCosts(network) || network.Lowers.ContainsAnyExcept(0))
        {
            throw new ArgumentException(
                "A max-flow network has only capacities. For costs or lower bounds, use MaxFlow.SolveCheapest, "
                + "and for supplies MinCostFlow.",
                nameof(network));
        }

        return Solve(question, options ?? new SolveOptions(), cancellationToken);
    }

    /// <summary>
    /// Sends as much as the bounds allow from the source to the sink, at the least cost for that amount. Arcs may have
    /// costs and lower bounds. A threshold or a warm start applies to the cost.
    /// </summary>
    /// <returns>
    /// What <see cref="MinCostFlow.Solve"/> would, with the amount and a minimum cut in
    /// <see cref="FlowAnswer.Throughput"/>; or <see cref="UnlimitedPath"/> if there is no greatest amount.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// The source and sink are not two different nodes, the network has supplies, or the options suit only
    /// max flow without costs.
    /// </exception>
    public static FlowAnswer SolveCheapest(
        FlowNetwork network,
        int source,
        int sink,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Solve(Between(network, source, sink) with { HasCosts = true }, options ?? new(), cancellationToken);

    internal static FlowAnswer Solve(Question question, SolveOptions options, CancellationToken cancellation)
    {
        Validate(question, options);
        var (source, sink) = question.Terminals.GetValueOrDefault();
        var monitor = MinCostFlow.StartMonitor(options, cancellation);
        var greatest = Reduction.Solve(
            question.Network.IsPlain ? question.Network : WithoutCosts(question.Network),
            options with { Threshold = null, Start = null },
            (plain, rest) => Greatest(plain, source, sink, rest, monitor));
        return monitor.Finish(greatest switch
        {
            MaximumFlow most when question.HasCosts => Cheapest(question, most, options, monitor),
            Stopped stopped when question.HasCosts => new Stopped(stopped.Reason, null, null),
            _ => greatest,
        });
    }

    /// <summary>
    /// The most that the supplies of a plain network with no lower bounds can send to its demands, as the answer's
    /// <see cref="FlowAnswer.Throughput"/>. The solve's statistics are left to the min-cost engine that follows.
    /// </summary>
    internal static FlowAnswer FromSuppliesToDemands(FlowNetwork given, bool needsFlow, SolveMonitor monitor)
    {
        var network = given.Copy(spareArcs: given.NodeCount);
        int source = network.AddNode(), sink = network.AddNode();
        for (int node = 0; node < given.NodeCount; node++)
        {
            var supply = given.ExactSupply(node);
            if (supply > 0)
                network.AddExact(source, node, cost: 0, supply, lower: 0);
            else if (supply < 0)
                network.AddExact(node, sink, cost: 0, -supply, lower: 0);
        }

        var engine = monitor.Statistics.Engine;
        var answer = MaxFlowEngines.Solve(network, source, sink, new SolveOptions { CutOnly = !needsFlow }, monitor);
        if (answer.ValueAndCut is not var (value, cut))
            return answer;

        monitor.Statistics.Credit(engine, pivots: 0, phases: 0);
        var witness = IntegerVector.From((answer as MaximumFlow)?.Flows ?? [], needsFlow ? given.ArcCount : 0);
        answer.Throughput = new Throughput((Int128)value, [.. cut.Where(node => node != source)], price: 0, witness);
        return answer;
    }

    private static Question Between(FlowNetwork network, int source, int sink)
    {
        ArgumentNullException.ThrowIfNull(network);
        FlowNetwork.Existing(source, network.NodeCount, nameof(source));
        FlowNetwork.Existing(sink, network.NodeCount, nameof(sink));
        return source != sink
            ? new Question(network, (source, sink))
            : throw new ArgumentException("The source and the sink must differ.", nameof(sink));
    }

    private static void Validate(Question question, SolveOptions options)
    {
        question.ThrowIfFaulty();
        if (!question.HasCosts && (options.Threshold is not null || options.Start is not null))
            throw new ArgumentException("A threshold or a warm start applies only to min-cost flow.", nameof(options));
        if (options.Engine.IsForMaxFlow() && !question.SuitsMaxFlowEngines)
        {
            throw new ArgumentException(
                $"{options.Engine.InWords()} takes neither costs nor lower bounds.", nameof(options));
        }

        if (options.CutOnly && question.HasCosts)
            throw new ArgumentException("CutOnly applies only to max flow without costs.", nameof(options));
    }

    private static bool HasCosts(FlowNetwork network) =>
        Quantities.All.Any(quantity => quantity.IsCost() && network.Stored(quantity).ContainsAnyExcept(0));

    private static FlowNetwork WithoutCosts(FlowNetwork network)
    {
        if (!HasCosts(network) && !network.Maximizes)
            return network;
        var free = network.Copy();
        free.Maximizes = false;
        free.ClearCosts();
        return free;
    }

    private static FlowAnswer Greatest(
        FlowNetwork network, int source, int sink, SolveOptions options, SolveMonitor monitor)
    {
        bool hasLowers = network.Lowers.ContainsAnyExcept(0);
        if (!hasLowers && (options.Engine == Engine.Auto || options.Engine.IsForMaxFlow()))
            return MaxFlowEngines.Solve(network, source, sink, options, monitor);

        NodeSet SideOf(OptimalFlow best) => ExtremeCut.Of(network, best.Flows, source, sink, options.SourceSide);

        // The cheapest circulation sends all that it can over a return arc that pays 1 a unit.
        var circulation = network.Copy(spareArcs: 1);
        circulation.ClearCosts();
        int returnArc = circulation.AddArc(sink, source, cost: -1);
        return MinCostFlow.SolveExact(circulation, options, monitor) switch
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
    private static FlowAnswer Cheapest(Question question, MaximumFlow most, SolveOptions options, SolveMonitor monitor)
    {
        var (source, sink) = question.Terminals.GetValueOrDefault();
        var amount = (Int128)most.Value;
        var supplied = question.Network.Copy();
        supplied.SetExactSupply(source, amount);
        supplied.SetExactSupply(sink, -amount);

        var answer = Reduction.Solve(supplied, options, (plain, rest) => MinCostFlow.SolveExact(plain, rest, monitor));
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
