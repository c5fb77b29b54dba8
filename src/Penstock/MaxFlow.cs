using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock;

/// <summary>
/// Finds maximum flows and minimum cuts: with an engine for max flow, or with one for min-cost flow by reduction.
/// </summary>
/// <example>
/// <code>
/// var pipes = new FlowNetwork();
/// int source = pipes.AddNode(), sink = pipes.AddNode();
/// pipes.AddArc(source, sink, capacity: 7);
/// var answer = MaxFlow.Solve(pipes, source, sink);
/// if (answer.Status == AnswerStatus.Optimal)
///     Console.WriteLine(answer.Value);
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
        var question = Between(ScaledNetwork.Of(network), source, sink);
        if (network.Supplies.ContainsAnyExcept(0) || network.HasCosts || network.Lowers.ContainsAnyExcept(0))
        {
            throw new ArgumentException(
                "A max-flow network has only capacities. For costs or lower bounds, use MaxFlow.SolveCheapest, "
                + "and for supplies MinCostFlow.",
                nameof(network));
        }

        return FlowProblem.SolveInIntegers(question, options, cancellationToken);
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
        FlowProblem.SolveInIntegers(
            Between(ScaledNetwork.Of(network), source, sink) with { HasCosts = true }, options, cancellationToken);

    internal static Question Between(ScaledNetwork scaled, int source, int sink)
    {
        var network = scaled.Network;
        FlowNetwork.Existing(source, network.NodeCount, nameof(source));
        FlowNetwork.Existing(sink, network.NodeCount, nameof(sink));
        return source != sink
            ? new Question(scaled, (source, sink))
            : throw new ArgumentException("The source and the sink must differ.", nameof(sink));
    }
}
