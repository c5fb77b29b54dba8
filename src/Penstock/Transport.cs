using Penstock.Classical.Transport;
using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock;

/// <summary>Optimal transport between two grids or point clouds, without listing their pairs.</summary>
public static class Transport
{
    /// <summary>
    /// Finds the cheapest way to move one distribution onto another, over all pairs of their points. Memory is linear
    /// in the points.
    /// </summary>
    /// <param name="from">The masses to move.</param>
    /// <param name="to">The masses to fill.</param>
    /// <param name="metric">What it costs to move a unit of mass.</param>
    /// <param name="normalize">
    /// Whether to scale both totals to 1. Otherwise they must be equal, or within two parts in a million if the masses
    /// are not all whole. Then <paramref name="to"/> is scaled to the total of <paramref name="from"/>.
    /// </param>
    /// <param name="options">The threads, the time limit and where to report progress.</param>
    /// <param name="cancellation">Stops the solve, which then answers <see cref="AnswerStatus.Stopped"/>.</param>
    /// <returns>The plan, its cost, and potentials that prove it.</returns>
    /// <exception cref="ArgumentException">
    /// The dimensions or the totals differ, or the options name another engine, a threshold or a start.
    /// </exception>
    /// <example>
    /// <code>
    /// var before = Distribution.Grid(new[,] { { 2, 1 }, { 0, 0 } });
    /// var after = Distribution.Grid(new[,] { { 0, 0 }, { 1, 2 } });
    /// Console.WriteLine(Transport.Solve(before, after).Cost);   // 4
    /// </code>
    /// </example>
    public static TransportAnswer Solve(
        Distribution from,
        Distribution to,
        Metric metric = Metric.Squared,
        bool normalize = false,
        SolveOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        if (!Enum.IsDefined(metric))
            throw new ArgumentOutOfRangeException(nameof(metric));
        var monitor = SolvePath.Start(OptionRules.Transport, options, cancellation);
        var problem = new TransportProblem(from, to, metric, normalize);
        if (problem.Fault("'from'", "'to'", "'normalize: true'") is { } fault)
            throw new ArgumentException($"There is no transport, since {fault}.", nameof(to));
        return SolvePath.Run(new Steps(problem), monitor);
    }

    private sealed class Steps(TransportProblem problem) : IProblem<TransportAnswer>
    {
        public TransportAnswer Solve(SolveMonitor monitor) =>
            new(problem, TransportEngines.Solve(problem, monitor.Options.Threads, monitor), null, monitor.Statistics);

        public TransportAnswer Stop(SolveMonitor monitor) => new(problem, null, monitor.StopReason, monitor.Statistics);
    }
}
