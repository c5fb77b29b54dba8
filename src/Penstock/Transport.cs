using Penstock.Certificates;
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
        CancellationToken cancellation = default) =>
        Run(Pose(from, to, metric, normalize, Balance.Exact), options, cancellation);

    /// <summary>Finds the cheapest transport in which the masses of the heavier side are only limits.</summary>
    /// <param name="from">The supplies.</param>
    /// <param name="to">The demands.</param>
    /// <param name="balance">Which side may be the heavier. With <see cref="Balance.MaxFlow"/>, either may.</param>
    /// <param name="metric">What it costs to move a unit of mass.</param>
    /// <param name="options">The threads, the time limit and where to report progress.</param>
    /// <param name="cancellation">Stops the solve, which then answers <see cref="AnswerStatus.Stopped"/>.</param>
    /// <returns>The plan, its cost, and potentials that prove it.</returns>
    /// <exception cref="ArgumentException">
    /// The dimensions differ, the wrong side is the heavier, or the options name another engine, a threshold or a
    /// start.
    /// </exception>
    public static TransportAnswer SolvePartial(
        Distribution from,
        Distribution to,
        Balance balance,
        Metric metric = Metric.Squared,
        SolveOptions? options = null,
        CancellationToken cancellation = default) =>
        Run(Pose(from, to, metric, normalize: false, balance), options, cancellation);

    /// <summary>For a problem that has no fault.</summary>
    internal static TransportAnswer Run(
        TransportProblem problem, SolveOptions? options, CancellationToken cancellation) =>
        SolvePath.Run(new Solving(problem), SolvePath.Start(OptionRules.Transport, options, cancellation));

    /// <summary>
    /// Checks an answer in what its solve has left of the time limit. If that is too little, it is stopped.
    /// </summary>
    internal static (TransportAnswer Answer, Verdict? Verdict) Check(
        TransportAnswer answer, SolveOptions options, CancellationToken cancellation)
    {
        if (answer is not { Status: AnswerStatus.Optimal, Claim: { } claim })
            return (answer, null);
        var left = options.TimeLimit - answer.Statistics.Elapsed;
        options = options with { TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left, Progress = null };
        return SolvePath.Run(
            new Checking(answer, claim), SolvePath.Start(OptionRules.Transport, options, cancellation));
    }

    private static TransportProblem Pose(
        Distribution from, Distribution to, Metric metric, bool normalize, Balance balance)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        if (!Enum.IsDefined(metric))
            throw new ArgumentOutOfRangeException(nameof(metric));
        if (!Enum.IsDefined(balance))
            throw new ArgumentOutOfRangeException(nameof(balance));
        var problem = new TransportProblem(from, to, metric, normalize, balance);
        return problem.Fault("'from'", "'to'", "'normalize: true'", "SolvePartial with Balance.MaxFlow") is { } fault
            ? throw new ArgumentException($"There is no transport, since {fault}.", nameof(to))
            : problem;
    }

    private sealed class Solving(TransportProblem problem) : IProblem<TransportAnswer>
    {
        public TransportAnswer Solve(SolveMonitor monitor)
        {
            var found = TransportEngines.Solve(problem, monitor.Options.Threads, monitor);
            return new(problem, found.Claim, found.IsOptimal ? null : StopReason.Precision, monitor.Statistics);
        }

        public TransportAnswer Stop(SolveMonitor monitor) => new(problem, null, monitor.StopReason, monitor.Statistics);
    }

    private sealed class Checking(TransportAnswer answer, TransportClaim claim) : IProblem<(TransportAnswer, Verdict?)>
    {
        public (TransportAnswer, Verdict?) Solve(SolveMonitor monitor) =>
            (answer, TransportChecker.Check(answer.Problem, claim, monitor: monitor));

        public (TransportAnswer, Verdict?) Stop(SolveMonitor monitor) =>
            (new TransportAnswer(answer.Problem, null, monitor.StopReason, answer.Statistics), null);
    }
}
