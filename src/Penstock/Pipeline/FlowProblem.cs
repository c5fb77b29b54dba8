using Penstock.Certificates;
using Penstock.Model;

namespace Penstock.Pipeline;

/// <summary>A question about a network, on its way to an answer that can check itself.</summary>
/// <param name="question">It has no fault.</param>
/// <param name="options">With the threshold and the warm start in the network's integers.</param>
internal sealed class FlowProblem(Question question, SolveOptions options) : IProblem<FlowAnswer>
{
    /// <exception cref="ArgumentException">The question has a fault, or the options do not suit it.</exception>
    public static FlowAnswer Solve(
        Question question, SolveOptions? options, CancellationToken cancellation, OptionRules? rules = null)
    {
        var monitor = SolvePath.Start(rules ?? OptionRules.For(question), options, cancellation);
        question.ThrowIfFaulty();
        return SolvePath.Run(new FlowProblem(question, monitor.Options), monitor);
    }

    /// <summary>For a caller who holds a network of integers, and so can read an answer only in its units.</summary>
    /// <exception cref="ArgumentException">As for the other, or the answer needs finer units.</exception>
    public static FlowAnswer SolveInIntegers(Question question, SolveOptions? options, CancellationToken cancellation)
    {
        const string Remedy = "For real flows or decimals, use DecimalNetwork, Network<TNode> or NetworkFile.Solve.";
        if (question.HasCurves && question.Network.HasSmoothCurves && options?.Whole != true)
            throw new ArgumentException($"A FlowNetwork has only whole flows, so set SolveOptions.Whole. {Remedy}");

        var answer = Solve(question, options, cancellation);
        var (own, used) = (question.Notation, (answer.Restated ?? question).Notation);
        return (own.CostPlaces, own.AmountPlaces) == (used.CostPlaces, used.AmountPlaces)
            && answer is not OptimalFlow { Gap.Digits.IsZero: false }
            ? answer
            : throw new ArgumentException($"The answer does not fit the whole numbers of a FlowNetwork. {Remedy}");
    }

    /// <summary>Ties an answer to its question, and to the work that found it.</summary>
    public static FlowAnswer Answering(Question question, FlowAnswer answer, SolveStatistics statistics)
    {
        answer.Statistics = statistics;
        answer.Checker = () => Check(answer.Restated ?? question, answer);
        return answer;
    }

    /// <summary>
    /// A cut alone proves nothing. So a flow is found for it, and the checker judges the two together.
    /// </summary>
    public static Verdict Check(Question question, FlowAnswer answer)
    {
        if (answer is MinimumCut least && Solve(question, null, CancellationToken.None) is MaximumFlow most)
            answer = new MaximumFlow(least.Value, most.Flows, least.Side);
        return Claims.Check(question, answer);
    }

    public FlowAnswer Solve(SolveMonitor monitor) => Answering(
        question,
        CurvedSteps.AreNeeded(question, options) ? CurvedSteps.Solve(question, options, monitor)
        : question.Terminals is null
            ? MinCostSteps.Solve(question.Network, options, monitor, EngineFamilies.SolveMinCost)
        : MaxFlowSteps.Solve(question, options, monitor, EngineFamilies.SolveMinCost),
        monitor.Statistics);

    public FlowAnswer Stop(SolveMonitor monitor) => Answering(
        question,
        question is { SuitsMaxFlowEngines: true, Terminals: var (source, _) }
            ? new Stopped(monitor.StopReason, 0, MaxFlowSteps.MostLeaving(question.Network, source))
            : new Stopped(monitor.StopReason, null, null),
        monitor.Statistics);
}
