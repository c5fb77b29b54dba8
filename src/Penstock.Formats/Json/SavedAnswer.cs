using System.Numerics;
using Penstock.Certificates;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Json;

/// <summary>Puts the claim of a JSON answer before the checker.</summary>
internal static class SavedAnswer
{
    /// <summary>Checks a saved answer. <paramref name="threshold"/> replaces the one that the answer states.</summary>
    /// <exception cref="InputException">The input is not a JSON answer.</exception>
    public static Verdict Verify(Problem problem, Stream input, string name, BigInteger? threshold = null)
    {
        try
        {
            var saved = AnswerDocument.Read(input, name);
            saved.Threshold = threshold ?? saved.Threshold;
            return problem.Check(ToAnswer(problem, saved, name));
        }
        catch (FlawedAnswerException flaw)
        {
            return Verdict.Reject(flaw.Message);
        }
    }

    private static FlowAnswer ToAnswer(Problem problem, AnswerDocument saved, string name) => saved.Status switch
    {
        "optimal" when problem.Terminals is not null =>
            new MaximumFlow(Number(saved.Objective, "objective"), Vector(saved.Flows, "flows"), Indices(saved.Cut, "cut")),
        "optimal" => new OptimalFlow(
            Number(saved.Objective, "objective"), Vector(saved.Flows, "flows"), Vector(saved.Potentials, "potentials")),
        "infeasible" when saved.Imbalance is { IsZero: false } imbalance => new Infeasible(imbalance),
        "infeasible" => new Infeasible(Indices(saved.Cut, "cut"), Number(saved.Shortfall, "shortfall")),
        "unbounded" when problem.Terminals is not null => new UnlimitedPath(Indices(saved.Path, "path")),
        "unbounded" => new Unbounded(
            Indices(saved.Cycle, "cycle"),
            saved.FeasibleFlows is null ? FindFeasibleFlows(problem.Network) : Vector(saved.FeasibleFlows, "feasibleFlows")),
        "within" => ToWithin(problem.Network, saved),
        "above" => new AboveThreshold(Number(saved.Threshold, "threshold"), Vector(saved.Potentials, "potentials")),
        "stopped" => throw new FlawedAnswerException("a stopped solve makes no claim"),
        _ => throw new InputException(
            name, 1, "the answer needs a status: optimal, infeasible, unbounded, within, above or stopped"),
    };

    private static WithinThreshold ToWithin(FlowNetwork network, AnswerDocument saved)
    {
        // With the wrong number of flows the checker objects before it looks at the cost.
        var flows = Vector(saved.Flows, "flows");
        var cost = saved.Cost ?? (flows.Count == network.ArcCount ? Evidence.CostOf(network, flows) : 0);
        return new WithinThreshold(Number(saved.Threshold, "threshold"), cost, flows);
    }

    /// <summary>A cycle alone does not show that a flow exists. The checker vets the one found here like any other.</summary>
    private static IntegerVector FindFeasibleFlows(FlowNetwork network) => MinCostFlow.Solve(network) switch
    {
        Unbounded { FeasibleFlows: { } flows } => flows,
        OptimalFlow { Flows: var flows } => IntegerVector.From(flows, flows.Count),
        _ => throw new FlawedAnswerException("the network has no feasible flow, so it is not unbounded"),
    };

    private static BigInteger Number(BigInteger? value, string field) => value ?? throw Missing(field);

    private static IntegerVector Vector(List<Int128>? values, string field) =>
        IntegerVector.From(values ?? throw Missing(field), values.Count);

    private static int[] Indices(List<Int128>? numbers, string field) =>
    [
        .. (numbers ?? throw Missing(field)).Select(number => number >= 1 && number <= int.MaxValue
            ? (int)number - 1
            : throw new FlawedAnswerException($"the {field} names {number}, which does not exist")),
    ];

    private static FlawedAnswerException Missing(string field) => new($"the answer has no '{field}'");
}
