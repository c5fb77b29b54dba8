using Penstock.InteriorPoint;
using Penstock.MinRatio;
using Penstock.Model;
using Penstock.Simplex;

namespace Penstock;

/// <summary>Finds cheapest flows.</summary>
public static class MinCostFlow
{
    /// <summary>
    /// Solves a network exactly, without changing it. The answer is <see cref="OptimalFlow"/>, <see cref="Infeasible"/>
    /// or <see cref="Unbounded"/>; with a threshold, <see cref="WithinThreshold"/> or <see cref="AboveThreshold"/>. A
    /// time limit or cancellation gives <see cref="Stopped"/> rather than an exception.
    /// </summary>
    /// <remarks>
    /// With a threshold, a network that has no flow but has a negative cycle of unlimited arcs is still answered
    /// <see cref="Infeasible"/>, since no potentials bound its cost.
    /// </remarks>
    /// <exception cref="OverflowException">The proof for the threshold needs numbers beyond 128 bits.</exception>
    public static FlowAnswer Solve(
        FlowNetwork network, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        options ??= new SolveOptions();
        var monitor = StartMonitor(options, cancellationToken);
        var problem = new NormalForm(network);
        return monitor.Finish(AnswerMapping.ToAnswer(problem, Run(problem, options, monitor), options.Threshold));
    }

    internal static SolveMonitor StartMonitor(SolveOptions options, CancellationToken cancellationToken)
    {
        if (!Enum.IsDefined(options.Engine) || !Enum.IsDefined(options.Oracle))
            throw new ArgumentOutOfRangeException(nameof(options), "There is no such engine or oracle.");
        var engine = options.Engine == Engine.Auto ? Engine.Simplex : options.Engine;
        return new SolveMonitor(options, engine, cancellationToken);
    }

    internal static Outcome Run(NormalForm problem, SolveOptions options, SolveMonitor monitor)
    {
        if (problem.Imbalance != 0)
            return new Outcome.Unbalanced();
        return options.Engine == Engine.InteriorPoint
            ? new InteriorPointEngine(problem, new CycleSolvers(options), expectsGrowth: false)
                .Run(options.Threshold - problem.FixedCost, monitor)
            : SimplexEngine.Solve(problem, monitor);
    }
}
