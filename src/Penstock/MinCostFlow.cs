using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock;

/// <summary>Finds cheapest flows.</summary>
/// <example>
/// <code>
/// var network = new FlowNetwork();
/// int plant = network.AddNode(supply: 10), store = network.AddNode(supply: -10);
/// network.AddArc(plant, store, cost: 3);
/// var answer = MinCostFlow.Solve(network);
/// if (answer.Status == AnswerStatus.Optimal)
///     Console.WriteLine(answer.Cost);
/// </code>
/// </example>
public static class MinCostFlow
{
    /// <summary>Finds the cheapest flow that meets a network's supplies and bounds, without changing it.</summary>
    /// <returns>
    /// <see cref="OptimalFlow"/>, <see cref="Infeasible"/> or <see cref="Unbounded"/>; with a threshold,
    /// <see cref="WithinThreshold"/> or <see cref="AboveThreshold"/>. A time limit or cancellation gives
    /// <see cref="Stopped"/> rather than an exception.
    /// </returns>
    /// <remarks>
    /// With a threshold, a network that has no flow but has a negative cycle of unlimited arcs is still answered
    /// <see cref="Infeasible"/>, since no potentials bound its cost.
    /// </remarks>
    /// <exception cref="OverflowException">The proof for the threshold needs numbers beyond 128 bits.</exception>
    public static FlowAnswer Solve(
        FlowNetwork network, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        return FlowProblem.SolveInIntegers(new Question(network), options, cancellationToken);
    }
}
