using Penstock.Certificates;
using Penstock.Model;

namespace Penstock;

/// <summary>The answer of <see cref="Transport.Solve"/>.</summary>
public sealed class TransportAnswer
{
    internal TransportAnswer(
        TransportProblem problem, TransportClaim? claim, StopReason? stopReason, SolveStatistics statistics)
    {
        Problem = problem;
        Claim = claim;
        StopReason = stopReason;
        Statistics = statistics;
    }

    /// <summary><see cref="AnswerStatus.Optimal"/>, or <see cref="AnswerStatus.Stopped"/> with no plan.</summary>
    public AnswerStatus Status => Claim is null ? AnswerStatus.Stopped : AnswerStatus.Optimal;

    /// <summary>Why the solve stopped, or null if it finished.</summary>
    public StopReason? StopReason { get; }

    /// <summary>The sum of mass moved × distance.</summary>
    /// <exception cref="InvalidOperationException">The solve stopped.</exception>
    public ExactNumber Cost => Optimum.Cost;

    /// <summary>How far <see cref="Cost"/> may be from the optimum. It is 0 if nothing was rounded.</summary>
    /// <exception cref="InvalidOperationException">The solve stopped.</exception>
    public double ErrorBound => Optimum.ErrorBound;

    /// <summary>What moves, in the order of the sending points. There are fewer shipments than points.</summary>
    /// <exception cref="InvalidOperationException">The solve stopped.</exception>
    public IReadOnlyList<Shipment> Plan => Array.AsReadOnly(Optimum.Plan);

    /// <summary>
    /// The proof: a number for each point of the first distribution, and then for each of the second. No pair's
    /// distance + potential(from) − potential(to) is negative, and it is 0 wherever mass moves.
    /// </summary>
    /// <exception cref="InvalidOperationException">The solve stopped.</exception>
    public IReadOnlyList<double> Potentials => Array.AsReadOnly(Optimum.Potentials);

    /// <summary>The time, the pivots, and as phases the searches over all pairs.</summary>
    public SolveStatistics Statistics { get; }

    internal TransportProblem Problem { get; }

    internal TransportClaim? Claim { get; }

    private TransportClaim Optimum =>
        Claim ?? throw new InvalidOperationException("The solve stopped before it had a plan. Test Status first.");

    /// <summary>Checks the proof over all pairs of points, with code that the solver does not use.</summary>
    public Verdict Check() => Claim is null
        ? Verdict.Reject("the solve stopped, so it claims nothing")
        : TransportChecker.Check(Problem, Claim);

    /// <summary>The answer in a sentence.</summary>
    public override string ToString() => Claim is null
        ? $"Stopped: {(StopReason == Model.StopReason.TimeLimit ? "time ran out" : "the solve was cancelled")}."
        : $"Optimal: the cheapest transport costs {Claim.Cost}{TransportChecker.Within(Claim.ErrorBound)}.";
}
