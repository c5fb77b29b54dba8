using System.Diagnostics;
using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>The one way back from an engine's outcome to an answer about the user's network.</summary>
internal static class AnswerMapping
{
    /// <summary>Consumes the outcome: its vectors become part of the answer.</summary>
    public static FlowAnswer ToAnswer(NormalForm problem, Outcome outcome, BigInteger? threshold)
    {
        if (threshold is not { } limit)
            return MapBack(problem, outcome, default);

        try
        {
            return MapBack(problem, ThresholdProofs.Decide(problem, outcome, limit - problem.FixedCost), limit);
        }
        catch (OverflowException overflow)
        {
            throw TooLarge(overflow);
        }
    }

    /// <summary>For the engines that read a network as it stands: those for matrices and for max flow.</summary>
    public static FlowAnswer ToAnswer(FlowNetwork network, Outcome outcome) => outcome switch
    {
        Outcome.Optimal(var flows, var potentials) =>
            new OptimalFlow(NormalForm.CostOf(network, flows), flows, potentials),
        Outcome.Crowded(var nodes) => new Infeasible(nodes, shortfall: 1),
        Outcome.MinimumCut(var value, var side, null) => new MinimumCut(value, side),
        Outcome.MinimumCut(var value, var side, { } flows) => new MaximumFlow(value, flows, side),
        Outcome.UnlimitedPath(var arcs) => new UnlimitedPath(arcs),
        _ => throw new UnreachableException(),
    };

    public static OverflowException TooLarge(OverflowException cause) =>
        new(
            "The proof for this threshold needs numbers beyond 128 bits. Scale down the costs and the threshold.",
            cause);

    private static FlowAnswer MapBack(NormalForm problem, Outcome outcome, BigInteger threshold) => outcome switch
    {
        Outcome.Optimal(var flows, var potentials) =>
            new OptimalFlow(TotalCost(problem, flows), problem.RestoreLowerBounds(flows), potentials),
        Outcome.Unbalanced => new Infeasible(problem.Imbalance),
        Outcome.Cut(var nodes) => new Infeasible(nodes, problem.ShortfallOf(nodes)),
        Outcome.NegativeCycle(var arcs, var flows) => new Unbounded(arcs, problem.RestoreLowerBounds(flows)),
        Outcome.Within(var flows) =>
            new WithinThreshold(threshold, TotalCost(problem, flows), problem.RestoreLowerBounds(flows)),
        Outcome.Above(var potentials) => new AboveThreshold(threshold, potentials),
        Outcome.Interrupted(var reason, var lower, var upper) =>
            new Stopped(reason, lower + problem.FixedCost, upper + problem.FixedCost),
        _ => throw new UnreachableException(),
    };

    private static BigInteger TotalCost(NormalForm problem, IntegerVector flows) =>
        problem.CostOf(flows) + problem.FixedCost;
}
