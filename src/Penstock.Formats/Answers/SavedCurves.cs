using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Formats.Answers;

/// <summary>What a saved answer states about curves and whole flows.</summary>
internal static class SavedCurves
{
    // A node's price follows from the potentials, but may need more places than they happen to show.
    private const int PlacesForPrices = 30;

    /// <summary>The problem as the answer takes it: in whole flows or not, and with its gap.</summary>
    public static Problem Restate(Problem problem, AnswerDocument saved, string name)
    {
        bool isWhole = saved.Whole == true;
        if (!isWhole && !problem.HasCurves)
            return problem;
        if (isWhole && CurveFaults.OfWholeFlows(problem.Scaled) is { } fault)
            throw new FlawedAnswerException(fault);
        if (isWhole && (saved.Flows ?? saved.FeasibleFlows)?.FindIndex(flow => flow.Places > 0) is >= 0 and int arc)
            throw new FlawedAnswerException($"the flow on arc {problem.Notation.Number(arc)} is not whole");
        if (saved.Gap <= 0 || saved.Gap >= 1)
            throw new InputException(name, 1, "the gap must be above 0, and below 1");

        return CurveScaling.Restate(problem, isWhole) with { Gap = saved.Gap?.ToDouble() ?? problem.Gap };
    }

    /// <summary>
    /// Gives costs the places that the objective and the nodes' prices need, once amounts have theirs.
    /// </summary>
    public static void Refine(Problem problem, AnswerDocument saved)
    {
        if (!problem.HasCurves)
            return;
        int forObjective = (saved.Objective?.Places ?? 0) - problem.Notation.AmountPlaces;
        int forPrices = problem.Notation.CostPlaces + (problem.Network.HasNodeLimits ? PlacesForPrices : 0);
        int fitting = (saved.Potentials ?? []).Select(potential => PlacesForPrices - $"{potential.Floor(0)}".Length)
            .DefaultIfEmpty(0)
            .Min();
        CurveScaling.RefineCosts(problem.Scaled, Math.Max(forObjective, Math.Min(forPrices, fitting)));
    }
}
