using System.Globalization;
using System.Numerics;
using Penstock.Certificates;
using Penstock.Collections;
using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Formats.Answers;

/// <summary>
/// A JSON answer, read in the terms of a problem: to put its claim before the checker, or to start from it.
/// </summary>
internal sealed class SavedAnswer(Problem problem, AnswerDocument saved, string name)
{
    private Notation Notation => problem.Notation;

    /// <summary>
    /// Checks a saved answer. A threshold, balance, tolerance or gap given here replaces the one that the answer
    /// states.
    /// </summary>
    /// <exception cref="InputException">The input is not a JSON answer.</exception>
    public static Verdict Verify(
        Problem problem, Stream input, string name, ExactNumber? threshold = null, Balance? balance = null,
        ExactNumber? tolerance = null, double? gap = null, bool isWhole = false)
    {
        var saved = AnswerDocument.Read(input, name);
        problem = ModelAnswer.Subject(problem, saved);
        saved.Threshold = threshold ?? saved.Threshold;
        saved.Tolerance = tolerance ?? saved.Tolerance;
        (saved.Gap, saved.Whole) = ((ExactNumber?)gap ?? saved.Gap, isWhole || saved.Whole == true);
        if (saved.Potentials?.Exists(potential => potential.Places > problem.Notation.CostPlaces) == true
            || saved.Objective?.Places > problem.Notation.TotalPlaces
            || saved is { Status: "optimal", ErrorBound: null })
        {
            problem = problem.WithAllDigits();
        }

        if (problem.Restate is not null && (balance ?? Vocabulary.BalanceNamed(saved.Balance ?? "")) is { } mode)
            problem = problem.Under(mode);

        try
        {
            new SavedAnswer(problem, saved, name).AdoptTerms(balance);
            problem = SavedCurves.Restate(problem, saved, name);
            var reading = new SavedAnswer(problem, saved, name);
            reading.Refine();
            SavedCurves.Refine(problem, saved);
            var answer = reading.ToAnswer();
            var verdict = problem.Check(answer);
            return verdict.IsAccepted
                && (reading.FullNodesFault() ?? reading.PairsFault(answer) ?? reading.LeftoversFault(answer)
                    ?? ModelAnswer.Fault(problem, saved, answer)) is { } fault
                ? Verdict.Reject(fault)
                : verdict;
        }
        catch (FlawedAnswerException flaw)
        {
            return Verdict.Reject(flaw.Message);
        }
    }

    /// <summary>
    /// Numbers are rounded to the problem's places. Potentials follow their nodes' names, if the answer has them.
    /// </summary>
    public static WarmStart ReadStart(Problem problem, Stream input, string name)
    {
        var saved = AnswerDocument.Read(input, name);
        if ((saved.Flows ?? saved.FeasibleFlows ?? saved.Potentials) is null && saved.Status is null)
            throw new InputException(name, 1, "this is not an answer as 'solve --format json' writes it");

        Int128[] Scaled(List<ExactNumber>? values, int places) =>
            [.. (values ?? []).Select(value => Int128.CreateSaturating(value.Nearest(places)))];
        var potentials = Scaled(saved.Potentials, problem.Notation.CostPlaces);
        if (saved.Nodes is { } labels && problem.Notation.Names is { } names)
        {
            var byName = labels.Zip(potentials)
                .DistinctBy(pair => pair.First)
                .ToDictionary(pair => pair.First.Text, pair => pair.Second);
            potentials = [.. names.Select(node => byName.GetValueOrDefault(node))];
        }

        return new WarmStart(Scaled(saved.Flows ?? saved.FeasibleFlows, problem.Notation.AmountPlaces), potentials);
    }

    private static FlawedAnswerException Missing(string field) => new($"the answer has no '{field}'");

    private static BigInteger Exactly(ExactNumber? value, int places, string field) =>
        value is not { } number ? throw Missing(field)
            : number.Places <= places ? number.Floor(places)
            : throw new FlawedAnswerException($"the {field} {number} has more places than the proof can give");

    private static Int128 Narrow(BigInteger value) =>
        value.GetBitLength() < 128
            ? (Int128)value
            : throw new FlawedAnswerException("a number in the answer is too large");

    private static IntegerVector Vector(List<ExactNumber>? values, int places, string field) =>
        IntegerVector.Of<Int128>([.. (values ?? throw Missing(field)).Select(value => Narrow(value.Floor(places)))]);

    private static int[] Arcs(List<ExactNumber>? numbers, string field) =>
    [
        .. (numbers ?? throw Missing(field)).Select(number => number is { Places: 0, Digits.Sign: > 0 }
            && number.Digits <= int.MaxValue
            ? (int)number.Digits - 1
            : throw new FlawedAnswerException($"the {field} names {number}, which does not exist")),
    ];

    /// <summary>The balance and the tolerance are choices of a solve, so the answer may state them.</summary>
    private void AdoptTerms(Balance? balance)
    {
        var network = problem.Network;
        if (saved.Sense == AnswerDocument.Maximize && !network.Maximizes)
            throw new FlawedAnswerException("the answer takes the costs as profits; to check that, use --maximize");

        var stated = saved.Balance is null ? (Balance?)null : Vocabulary.BalanceNamed(saved.Balance)
            ?? throw new InputException(name, 1, "the balance must be exact, surplus, shortage or max-flow");
        if (problem.Terminals is not null)
            return;
        problem.Scaled.ChangeBalance(balance ?? stated ?? network.Balance);
        if (saved.Tolerance is not { } tolerance)
            return;

        problem.Scaled.Tolerance = tolerance >= 0 && tolerance < 1
            ? tolerance
            : throw new InputException(name, 1, "the tolerance must be at least 0, and below 1");
        BalanceMending.Apply(problem.Scaled);
    }

    /// <summary>
    /// A proof from another solver may have more places than the problem, such as potentials in halves.
    /// </summary>
    private void Refine()
    {
        int costPlaces = (saved.Potentials ?? []).Append(saved.Price ?? 0).Max(value => value.Places);
        int amountPlaces = (saved.Flows ?? saved.FeasibleFlows ?? []).Append(0).Max(value => value.Places);
        if ((costPlaces > Notation.CostPlaces || amountPlaces > Notation.AmountPlaces)
            && !DecimalScaling.TryRefine(
                problem.Scaled,
                Math.Max(costPlaces, Notation.CostPlaces),
                Math.Max(amountPlaces, Notation.AmountPlaces),
                isForChecker: problem.HasCurves && saved.Flows is not null))
        {
            throw new FlawedAnswerException("the answer has more decimal places than 128 bits can hold");
        }
    }

    private FlowAnswer ToAnswer()
    {
        int amounts = Notation.AmountPlaces;
        FlowAnswer answer = saved.Status switch
        {
            "optimal" when problem.IsPlainMaxFlow && saved.Flows is null && saved.Cut is not null =>
                new MinimumCut(Exactly(saved.Objective, amounts, "objective"), new NodeSet(Cut())),
            "optimal" when problem.IsPlainMaxFlow =>
                new MaximumFlow(Exactly(saved.Objective, amounts, "objective"), Flows(), Cut()),
            "optimal" => new OptimalFlow(
                Exactly(saved.Objective, Notation.TotalPlaces, "objective"),
                problem.HasCurves ? saved.ErrorBound ?? 0 : 0, Flows(), Potentials()),
            "infeasible" when saved.Imbalance is { Digits.IsZero: false } =>
                new Infeasible(Exactly(saved.Imbalance, amounts, "imbalance")),
            "infeasible" => new Infeasible(Cut(), Exactly(saved.Shortfall, amounts, "shortfall")),
            "unbounded" when problem.IsPlainMaxFlow || (problem.Terminals is not null && saved.Cycle is null) =>
                new UnlimitedPath(Arcs(saved.Path, "path"), saved.FeasibleFlows is null ? null : FeasibleFlows()),
            "unbounded" => new Unbounded(
                Arcs(saved.Cycle, "cycle"), saved.FeasibleFlows is null ? FindFeasibleFlows() : FeasibleFlows()),
            "within" => ToWithin(),
            "above" => new AboveThreshold(Threshold(), Potentials()),
            "stopped" => throw new FlawedAnswerException("a stopped solve makes no claim"),
            _ => throw new InputException(
                name, 1, "the answer needs a status: optimal, infeasible, unbounded, within, above or stopped"),
        };

        if (saved.Sent is not null && answer is OptimalFlow or WithinThreshold or AboveThreshold)
        {
            answer.Throughput = new Throughput(
                Narrow(Exactly(saved.Sent, amounts, "sent")), Cut(),
                Narrow((saved.Price ?? 0).Floor(Notation.CostPlaces)), answer is AboveThreshold ? FeasibleFlows() : []);
        }

        return answer;
    }

    private IntegerVector Flows() => Vector(saved.Flows, Notation.AmountPlaces, "flows");

    private IntegerVector FeasibleFlows() => Vector(saved.FeasibleFlows, Notation.AmountPlaces, "feasibleFlows");

    private IntegerVector Potentials() => Vector(saved.Potentials, Notation.CostPlaces, "potentials");

    private BigInteger Threshold() => problem.ScaleThreshold(saved.Threshold ?? throw Missing("threshold"));

    private int[] Cut()
    {
        var names = Notation.Names is null ? null : new NodeNames(Notation.Names);
        int NodeOf(string text) => names?.Find(text)
            ?? (int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out int id) && id > 0
                ? id - 1
                : -1);
        return
        [
            .. (saved.Cut ?? throw Missing("cut")).Select(label => NodeOf(label.Text) is >= 0 and int node
                ? node
                : throw new FlawedAnswerException($"the cut names {CellText.Quote(label.Text)}, which does not exist")),
        ];
    }

    /// <summary>Full nodes follow from the cut, so an answer may leave them out, but not misstate them.</summary>
    private string? FullNodesFault()
    {
        if (saved.FullNodes is not { } stated)
            return null;
        int[] cut = [.. Cut().Where(node => node < problem.Network.NodeCount)];
        var full = new CutBoundary(problem.Network, cut).FullNodes.Select(Notation.Name);
        return stated.Select(label => label.Text).ToHashSet().SetEquals(full)
            ? null
            : "'fullNodes' does not list the nodes whose capacity limits the cut";
    }

    /// <summary>Pairs follow from the flows, so an answer may leave them out, but not misstate them.</summary>
    private string? PairsFault(FlowAnswer answer)
    {
        if (saved.Pairs is not { } stated || answer is not FeasibleFlow flow)
            return null;
        var actual = problem.PairsOf(flow)
            .Select(pair => new SavedPair(new(Notation.Name(pair.From)), new(Notation.Name(pair.To)), pair.Cost))
            .ToList();
        return stated.Count == actual.Count && stated.ToHashSet().SetEquals(actual)
            ? null
            : "'pairs' does not list the arcs that have flow";
    }

    /// <summary>What is unmet or spare follows from the flows too.</summary>
    private string? LeftoversFault(FlowAnswer answer)
    {
        var left = (saved.Unmet ?? saved.Spare) is null ? null : Leftovers.Of(problem, answer);
        bool Agrees(List<SavedAmount>? stated, IEnumerable<(int Node, Int128 Amount)>? actual) =>
            stated?.SequenceEqual((actual ?? []).Select(
                each => new SavedAmount(new(Notation.Name(each.Node)), Notation.Amount(each.Amount)))) != false;
        return !Agrees(saved.Unmet, left?.Unmet) ? "'unmet' does not list the demand that the flows leave unmet"
            : !Agrees(saved.Spare, left?.Spare) ? "'spare' does not list the supply that the flows leave spare"
            : null;
    }

    private WithinThreshold ToWithin()
    {
        // With the wrong number of flows the checker objects before it looks at the cost.
        var flows = Flows();
        var cost = saved.Cost is not null ? Exactly(saved.Cost, Notation.TotalPlaces, "cost")
            : flows.Count == problem.Network.ArcCount ? Evidence.CostOf(problem.Network, flows) : 0;
        return new WithinThreshold(Threshold(), cost, flows);
    }

    /// <summary>A network with the same flows, whose answers are in its own units.</summary>
    private Problem Linear()
    {
        if (!problem.HasCurves)
            return problem;
        var free = problem with { Scaled = problem.Scaled.Copy() };
        free.Network.ClearCosts();
        return free;
    }

    /// <summary>
    /// A cycle alone does not show that a flow exists. The checker vets the one found here like any other.
    /// </summary>
    private IntegerVector FindFeasibleFlows() => Linear().Solve(new SolveOptions(), default) switch
    {
        Unbounded { FeasibleFlows: { } flows } => flows,
        OptimalFlow { Flows: var flows } => IntegerVector.From(flows, flows.Count),
        _ => throw new FlawedAnswerException("the network has no feasible flow, so it is not unbounded"),
    };
}
