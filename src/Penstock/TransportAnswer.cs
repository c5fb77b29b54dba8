using System.Text.Json.Serialization;
using Penstock.Certificates;
using Penstock.Model;

namespace Penstock;

/// <summary>The answer of <see cref="Transport.Solve"/>.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class TransportAnswer : IJsonFields
{
    internal TransportAnswer(
        TransportProblem problem, TransportClaim? claim, StopReason? stopReason, SolveStatistics statistics)
    {
        Problem = problem;
        Claim = claim;
        StopReason = stopReason;
        Statistics = statistics;
    }

    /// <summary>
    /// <see cref="AnswerStatus.Optimal"/> or <see cref="AnswerStatus.Stopped"/>. A stopped answer has no plan, unless
    /// its reason is <see cref="Model.StopReason.Precision"/>: then the error bound is true, but large beside the cost.
    /// </summary>
    public AnswerStatus Status => StopReason is null ? AnswerStatus.Optimal : AnswerStatus.Stopped;

    /// <summary>Why the solve stopped, or null if it finished.</summary>
    public StopReason? StopReason { get; }

    /// <summary>The sum of mass moved × distance.</summary>
    /// <exception cref="InvalidOperationException">The solve stopped before it had a plan.</exception>
    public ExactNumber Cost => Optimum.Cost;

    /// <summary>How far <see cref="Cost"/> may be from the optimum. It is 0 if nothing was rounded.</summary>
    /// <exception cref="InvalidOperationException">The solve stopped before it had a plan.</exception>
    public double ErrorBound => Optimum.ErrorBound;

    /// <summary>What moves, in the order of the sending points. There are fewer shipments than points.</summary>
    /// <exception cref="InvalidOperationException">The solve stopped before it had a plan.</exception>
    public IReadOnlyList<Shipment> Plan => Array.AsReadOnly(Optimum.Plan);

    /// <summary>
    /// The proof: a number for each point of the first distribution, and then for each of the second. No pair's
    /// distance + potential(from) − potential(to) is negative, and it is 0 wherever mass moves. A point that keeps
    /// some mass, or stays partly unfilled, has the potential 0.
    /// </summary>
    /// <exception cref="InvalidOperationException">The solve stopped before it had a plan.</exception>
    public IReadOnlyList<double> Potentials => Array.AsReadOnly(Optimum.Potentials);

    /// <summary>The time, the pivots, and as phases the searches over all pairs.</summary>
    public SolveStatistics Statistics { get; }

    internal TransportProblem Problem { get; }

    internal TransportClaim? Claim { get; }

    private TransportClaim Optimum =>
        Claim ?? throw new InvalidOperationException("The solve stopped before it had a plan. Test Status first.");

    /// <summary>Copies the <see cref="Plan"/> to the starts of three buffers.</summary>
    /// <exception cref="ArgumentException">A buffer is shorter than the plan.</exception>
    /// <exception cref="InvalidOperationException">The solve stopped before it had a plan.</exception>
    public void CopyPlanTo(Span<int> from, Span<int> to, Span<double> amounts)
    {
        var plan = Optimum.Plan;
        from = Guard.Buffer(from, plan.Length);
        to = Guard.Buffer(to, plan.Length);
        amounts = Guard.Buffer(amounts, plan.Length);
        for (int at = 0; at < plan.Length; at++)
            (from[at], to[at], amounts[at]) = plan[at];
    }

    /// <summary>Copies the <see cref="Potentials"/> to the start of a buffer.</summary>
    /// <exception cref="ArgumentException">The buffer has less room than both sides have points.</exception>
    /// <exception cref="InvalidOperationException">The solve stopped before it had a plan.</exception>
    public void CopyPotentialsTo(Span<double> destination) =>
        Optimum.Potentials.CopyTo(Guard.Buffer(destination, Optimum.Potentials.Length));

    /// <summary>Checks the proof over all pairs of points, with a search that the solver does not use.</summary>
    public Verdict Check() => Status == AnswerStatus.Optimal
        ? TransportChecker.Check(Problem, Optimum)
        : Verdict.Reject("the solve stopped, so it claims nothing");

    /// <summary>The answer in a sentence.</summary>
    public override string ToString() => StopReason switch
    {
        null => $"Optimal: the cheapest transport costs {Cost}{TransportChecker.Within(ErrorBound)}.",
        Model.StopReason.Precision => "Stopped: the numbers span too many digits to prove more than that the cheapest "
            + $"transport costs {Cost}{TransportChecker.Within(ErrorBound)}.",
        Model.StopReason.TimeLimit => "Stopped: time ran out.",
        _ => "Stopped: the solve was cancelled.",
    };

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields()
    {
        yield return (nameof(Status), Status);
        yield return ("Summary", ToString());
        yield return (nameof(StopReason), StopReason);
        if (Claim is not null)
        {
            yield return (nameof(Cost), Cost);
            yield return (nameof(ErrorBound), ErrorBound);
            yield return (nameof(Plan), Plan);
            yield return (nameof(Potentials), Potentials);
        }

        yield return (nameof(Statistics), Statistics);
    }
}
