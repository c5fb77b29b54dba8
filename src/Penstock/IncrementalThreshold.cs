using System.ComponentModel;
using System.Numerics;
using Penstock.Model;
using Penstock.Paper.InteriorPoint;
using Penstock.Paper.MinRatio;
using Penstock.Pipeline;
using Penstock.Reductions;

namespace Penstock;

/// <summary>
/// Follows a growing network, and knows after each new arc whether some flow costs at most a threshold. The interior
/// point method lowers one potential across all insertions, as in the main theorem of "A Simpler and Faster Min-Cost
/// Flow Solver via Min-Ratio Cycles from Distance Oracles".
/// </summary>
/// <remarks>
/// Add nodes and arcs to the network itself, then call <see cref="Update"/>. Not safe for several threads.
/// </remarks>
/// <example>
/// <code>
/// var network = new FlowNetwork();
/// network.AddNodes([5, -5]);
/// var follower = new IncrementalThreshold(network, threshold: 20);
/// network.AddArc(0, 1, cost: 9);
/// follower.Update();   // Above: the only flow costs 45
/// network.AddArc(0, 1, cost: 3);
/// follower.Update();   // Within
/// </code>
/// </example>
public sealed class IncrementalThreshold : IProblem<ThresholdStatus>
{
    private readonly NormalForm problem;
    private readonly SolveOptions options;
    private readonly BigInteger threshold;
    private readonly StreamEngine engine;
    private Exclusive exclusive;

    // After an update, one of these three says what it found.
    private bool isAboveInEngine;
    private StandingProof? proof;
    private Outcome.Interrupted? interruption;

    /// <summary>Starts to follow a network. No work is done until the first update.</summary>
    /// <param name="network">The network to follow. It may have arcs already.</param>
    /// <param name="threshold">The cost to ask about.</param>
    /// <param name="options">The oracle and progress, and a time limit for each update.</param>
    /// <exception cref="ArgumentException">The options name another engine, or the threshold is too long.</exception>
    public IncrementalThreshold(FlowNetwork network, BigInteger threshold, SolveOptions? options = null)
    {
        network = ScaledNetwork.Of(network).Network;
        network.RefuseFeatures(nameof(IncrementalThreshold), nameof(network));
        OptionRules.Incremental.Check(options ??= new SolveOptions());
        if (network.Balance != Balance.Exact)
            throw new ArgumentException("The network's balance must be exact.", nameof(network));

        this.options = options with { Engine = Engine.InteriorPoint, Threshold = threshold };
        this.threshold = threshold;
        problem = new NormalForm(network);
        engine = new StreamEngine(problem, new CycleSolvers(this.options));
    }

    /// <summary>
    /// What the latest update found: <see cref="AnswerStatus.ThresholdMet"/>,
    /// <see cref="AnswerStatus.ThresholdMissed"/>, or <see cref="AnswerStatus.Stopped"/> if it did not finish.
    /// </summary>
    public AnswerStatus Status => proof?.IsWithin == true ? AnswerStatus.ThresholdMet
        : proof is not null || isAboveInEngine ? AnswerStatus.ThresholdMissed
        : AnswerStatus.Stopped;

    /// <summary>The work of the latest update.</summary>
    public SolveStatistics Statistics { get; private set; } = new() { Engine = Engine.InteriorPoint };

    /// <summary>
    /// Takes in what the network has gained. While the last proof holds, that is constant time for each arc. A
    /// proof that breaks is mended near the arcs that broke it.
    /// </summary>
    /// <returns>Whether some flow in the network, as it is now, costs at most the threshold.</returns>
    public ThresholdStatus Update(CancellationToken cancellationToken = default)
    {
        using var use = exclusive.Enter();
        if (problem.Network.Feature is { } feature)
            throw new InvalidOperationException($"An incremental threshold cannot follow {feature}.");
        var monitor = SolvePath.Start(OptionRules.Incremental, options, cancellationToken);
        Statistics = monitor.Statistics;
        return SolvePath.Run(this, monitor);
    }

    /// <summary>
    /// The answer as of the latest update, with its certificate, as <see cref="MinCostFlow.Solve"/> gives it for a
    /// threshold. Making it takes a pass over the network.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// There has been no update, or the network has grown since.
    /// </exception>
    /// <exception cref="OverflowException">The proof needs numbers beyond 128 bits.</exception>
    public FlowAnswer GetAnswer()
    {
        var outcome = !problem.IsCaughtUp ? null : isAboveInEngine ? engine.Above() : proof?.Snapshot() ?? interruption;
        if (outcome is null)
            throw new InvalidOperationException("Call Update first.");
        return FlowProblem.Answering(
            new Question(problem.Network), AnswerMapping.ToAnswer(problem, outcome, threshold), Statistics);
    }

    ThresholdStatus IProblem<ThresholdStatus>.Solve(SolveMonitor monitor)
    {
        problem.CatchUp();
        if (proof?.TryExtend() != true)
        {
            (proof, isAboveInEngine) = (null, false);
            var limit = threshold - problem.FixedCost;
            var outcome = problem.Imbalance != 0 ? new Outcome.Unbalanced() : engine.Run(limit, monitor);
            interruption = outcome as Outcome.Interrupted;
            isAboveInEngine = outcome is null;
            proof = outcome is null or Outcome.Interrupted ? null : StandingProof.For(problem, outcome, limit);
        }

        return Status == AnswerStatus.Stopped ? ThresholdStatus.Stopped
            : Status == AnswerStatus.ThresholdMet ? ThresholdStatus.Within
            : ThresholdStatus.Above;
    }

    ThresholdStatus IProblem<ThresholdStatus>.Stop(SolveMonitor monitor)
    {
        interruption = engine.Interrupted(monitor.StopReason);
        return ThresholdStatus.Stopped;
    }
}

/// <summary>An older spelling of <see cref="IncrementalThreshold.Status"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ThresholdStatus
{
    /// <summary>Not known: the update was cancelled or ran out of time. The next one goes on from there.</summary>
    Stopped,

    /// <summary>Some flow does.</summary>
    Within,

    /// <summary>Every flow costs more, or there is no flow at all.</summary>
    Above,
}
