using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>Each claim that an answer can make about a network, between two terminals or for its supplies.</summary>
internal sealed class Claims(Question question)
{
    private const int DigitsOfADouble = 17;
    private const int ArcsWorthAThread = 50_000;
    private const string OnlyLinear = "a threshold applies only to linear costs";

    private readonly FlowNetwork network = question.Network;
    private readonly Notation notation = question.Notation;
    private readonly (int Source, int Sink)? terminals = question.Terminals;
    private readonly CostWords words = CostWords.For(question.Network);
    private readonly Evidence evidence = new(question);

    public static Verdict Check(Question question, FlowAnswer answer) =>
        question.IsPlainMaxFlow ? new Claims(question).OfAmount(answer) : new Claims(question).OfCost(answer);

    /// <summary>As much of <see cref="Check"/> as can be done: of a cut alone, only its capacity.</summary>
    public static string? Fault(Question question, FlowAnswer answer)
    {
        if (answer is MinimumCut least && question.Terminals is var (source, sink))
            return new Evidence(question).MinimumCutFault(least.Cut, source, sink, least.Value);
        return Check(question, answer) is { IsAccepted: false, Reason: var reason } ? reason : null;
    }

    public Verdict Optimal(
        BigInteger cost, IReadOnlyList<Int128> flows, IReadOnlyList<Int128> potentials, Throughput? sent)
    {
        if (question.HasCurves)
            return OptimalOnCurves(new OptimalFlow(cost, gap: 0, flows, potentials) { Throughput = sent });
        BigInteger bound = default;
        string? fault = FirstFault(
            () => FeasibilityFault(flows, sent) ?? CostFault(flows, cost),
            () => DualBound.Fault(question, potentials, sent, out bound));
        if (fault is not null)
            return Verdict.Reject(fault);

        string most = terminals is null ? "" : $", sends the most, {notation.Amount(sent?.Amount ?? 0)},";
        return bound == cost
            ? Verdict.Accept(
                $"the flow is feasible{most} and {words.Verb} {notation.Total(cost)}, "
                + $"and the potentials show that none {words.Verb} {words.Better}")
            : Verdict.Reject(
                $"the potentials bound the {words.Noun} by {notation.Total(bound)}, not {notation.Total(cost)}");
    }

    public Verdict Blocked(IReadOnlyList<int> cut, BigInteger shortfall)
    {
        if (evidence.CutFault(cut, out var boundary, out var mostOutflow) is { } fault)
            return Verdict.Reject(fault);
        if (terminals is var (source, sink) && boundary.Contains(sink) && !boundary.Contains(source))
            return Verdict.Reject("the cut holds the sink and not the source, so it can take in any amount");

        var actual = terminals is null ? boundary.Shortfall() : -mostOutflow;
        var amount = notation.Amount(actual);
        if (actual != shortfall)
            return Verdict.Reject($"the cut's shortfall is {amount}, not {notation.Amount(shortfall)}");
        return actual > 0
            ? Verdict.Accept($"no flow exists, because the cut must send out {amount} more than it can")
            : Verdict.Reject($"the cut's shortfall is {amount}, which is not positive");
    }

    public Verdict Unbalanced(BigInteger imbalance)
    {
        Int128 sum = 0, least = 0, most = 0;
        for (int node = 0; node < network.NodeCount; node++)
        {
            var range = Evidence.NetOutflowRange(network, node);
            sum += network.ExactSupply(node);
            least += range.Least;
            most += range.Most;
        }

        if (sum != imbalance)
            return Verdict.Reject($"the supplies add up to {notation.Amount(sum)}, not {notation.Amount(imbalance)}");
        return terminals is null && (least > 0 || most < 0)
            ? Verdict.Accept($"no flow exists, because the supplies add up to {notation.Amount(sum)}")
            : Verdict.Reject($"the supplies add up to {notation.Amount(sum)}, which rules nothing out");
    }

    public Verdict Endless(IReadOnlyList<int> cycle, IReadOnlyList<Int128> flows)
    {
        var walk = UnlimitedWalk.Cycle(question, cycle);
        int curved = walk.Ways.FindIndex(way => network.CostOf(way.Arc).Curve is { Smooth.IsNone: false });
        if (curved >= 0)
            return Verdict.Reject($"arc {notation.Number(walk.Ways[curved].Arc)} has a curve, which bounds the cycle");
        if ((walk.Fault ?? StatementFaults.OfCosts(question.Scaled) ?? evidence.FlowFault(flows)) is { } fault)
            return Verdict.Reject(fault);
        var cost = walk.CostIn(question);
        return network.Sense * cost < 0
            ? Verdict.Accept(
                $"a flow exists, and each unit sent round the unlimited cycle changes its {words.Noun} by "
                + $"{cost}")
            : Verdict.Reject($"the cycle {words.Verb} {cost}, which is not {words.Gainful}");
    }

    public Verdict Within(BigInteger threshold, IReadOnlyList<Int128> flows, BigInteger? claimedCost, Throughput? sent)
    {
        if (question.HasCurves)
            return Verdict.Reject(OnlyLinear);
        if (FeasibilityFault(flows, sent) is { } fault)
            return Verdict.Reject(fault);
        if (claimedCost is { } claimed && CostFault(flows, claimed) is { } costFault)
            return Verdict.Reject(costFault);

        var cost = claimedCost ?? Evidence.CostOf(network, flows);
        return network.Sense * (cost - threshold) <= 0
            ? Verdict.Accept(
                $"the flow is feasible and {words.Verb} {notation.Total(cost)}, "
                + $"which {words.Meets} the threshold {notation.Total(threshold)}")
            : Verdict.Reject(
                $"the flow {words.Verb} {notation.Total(cost)}, "
                + $"which is {words.Beyond} the threshold {notation.Total(threshold)}");
    }

    /// <summary>With no amount claimed, the bound holds for flows of any amount between supplies and demands.</summary>
    public Verdict Above(BigInteger threshold, IReadOnlyList<Int128> potentials, Throughput? sent)
    {
        if (question.HasCurves)
            return Verdict.Reject(OnlyLinear);
        if (DualBound.Fault(question, potentials, sent, out var bound) is { } fault)
            return Verdict.Reject(fault);
        if (network.HasNodeLimits
            && Array.FindIndex(NodePrices.RoomAboveLowerBounds(network), room => room < 0) is >= 0 and int node)
        {
            return Verdict.Accept($"no flow exists, because lower bounds overfill node {notation.Label(node)}");
        }

        bool fixesAmount = sent is not null || terminals is not null;
        if (fixesAmount && FeasibilityFault(sent?.Witness ?? [], sent) is { } amountFault)
            return Verdict.Reject(amountFault);
        return network.Sense * (bound - threshold) > 0
            ? Verdict.Accept(
                $"no flow {words.Verb} {words.Better} than {notation.Total(bound)}, "
                + $"which is {words.Beyond} the threshold {notation.Total(threshold)}")
            : Verdict.Reject(
                $"the potentials bound the {words.Noun} by {notation.Total(bound)}, "
                + $"which is not {words.Beyond} {notation.Total(threshold)}");
    }

    private Verdict OptimalOnCurves(OptimalFlow best)
    {
        ArgumentNullException.ThrowIfNull(best.Potentials);
        string? fault = StatementFaults.OfCosts(question.Scaled) ?? CurveFaults.OfPlaces(question.Scaled)
            ?? FeasibilityFault(best.Flows, best.Throughput);
        if (fault is not null)
            return Verdict.Reject(fault);
        var measured = new DualityGap(question, best);
        if (measured.Fault is { } dualFault)
            return Verdict.Reject(dualFault);

        ExactNumber objective = notation.Total(best.Cost), error = measured.ErrorOf(objective);
        if (error > best.Gap)
        {
            var bound = measured.Cost - (network.Sense * measured.Gap);
            return Verdict.Reject(
                $"the flow {words.Verb} {measured.Cost.Rounded(DigitsOfADouble)} and the potentials bound the "
                + $"{words.Noun} by {bound.Rounded(DigitsOfADouble)}, so the objective {objective} needs an error "
                + $"bound of {error.ToBrief()}, not {best.Gap.ToBrief()}");
        }

        if (error > measured.Allowance(question.Gap))
        {
            ExactNumber share = question.Gap;
            return Verdict.Reject($"the gap of {error.ToBrief()} is more than {share.ToBrief()} of the objective");
        }

        string most = terminals is null ? "" : $", sends the most, {notation.Amount(best.Throughput?.Amount ?? 0)},";
        return Verdict.Accept(
            $"the flow is feasible{most} and {words.Verb} {objective}, and the potentials show that "
            + $"no{(question.IsWhole ? " whole flow" : "ne")} {words.Verb} {words.Better}"
            + (error == 0 ? "" : $" by more than {best.Gap.ToBrief()}"));
    }

    private Verdict OfCost(FlowAnswer answer) => answer switch
    {
        OptimalFlow best when question.HasCurves => OptimalOnCurves(best),
        OptimalFlow best => Optimal(best.Cost, best.Flows, best.Potentials, best.Throughput),
        OptimalAssignment assignment => OfCost(assignment.Flow),
        Infeasible { Imbalance.IsZero: false } none => Unbalanced(none.Imbalance),
        Infeasible none => Blocked(none.Cut, none.Shortfall),
        Unbounded { FeasibleFlows: { } flows } endless => Endless(endless.Cycle, flows),
        UnlimitedPath when terminals is not null => OfAmount(answer),
        WithinThreshold within => Within(within.Threshold, within.Flows, within.Cost, within.Throughput),
        AboveThreshold above => Above(above.Threshold, above.Potentials, above.Throughput),
        _ => Verdict.Reject("the answer proves nothing about a min-cost flow problem"),
    };

    private Verdict OfAmount(FlowAnswer answer)
    {
        var (source, sink) = terminals.GetValueOrDefault();
        switch (answer)
        {
            case MaximumFlow most:
                return Decide(
                    FirstFault(
                        () => evidence.FlowFault(most.Flows, most.Value),
                        () => evidence.MinimumCutFault(most.Cut, source, sink, most.Value)),
                    $"the flow is feasible and sends {notation.Amount(most.Value)}, and the cut lets no more through");
            case MinimumCut least:
                return Verdict.Reject(
                    evidence.MinimumCutFault(least.Cut, source, sink, least.Value)
                        ?? "the cut has the capacity claimed, but only a flow can show that no cut has less");
            case UnlimitedPath open:
                // Only lower bounds can rule out the empty flow.
                var flows = open.FeasibleFlows ?? (network.Lowers.IsEmpty ? null : new(network.ArcCount));
                return Decide(
                    UnlimitedWalk.Path(question, open.Path, source, sink).Fault
                        ?? (flows is null ? null : evidence.FlowFault(flows)),
                    "unlimited arcs lead from the source to the sink");
            case Infeasible { Imbalance.IsZero: true } none:
                return Blocked(none.Cut, none.Shortfall);
            default:
                return Verdict.Reject("the answer proves nothing about a max-flow problem");
        }

        static Verdict Decide(string? fault, string proven) =>
            fault is null ? Verdict.Accept(proven) : Verdict.Reject(fault);
    }

    /// <summary>The two halves of a proof are independent, so large ones are checked side by side.</summary>
    private string? FirstFault(Func<string?> ofFlow, Func<string?> ofBound)
    {
        if (question.Threads == 1 || network.ArcCount < ArcsWorthAThread)
            return ofFlow() ?? ofBound();
        string? flowFault = null, boundFault = null;
        InOrder.RunAll(question.Threads, () => flowFault = ofFlow(), () => boundFault = ofBound());
        return flowFault ?? boundFault;
    }

    private string? FeasibilityFault(IReadOnlyList<Int128> flows, Throughput? sent) =>
        evidence.FlowFault(flows, sent?.Amount) ?? evidence.ThroughputFault(sent);

    private string? CostFault(IReadOnlyList<Int128> flows, BigInteger claimed)
    {
        var cost = Evidence.CostOf(network, flows);
        return cost == claimed ? null : $"the flow {words.Verb} {notation.Total(cost)}, not {notation.Total(claimed)}";
    }
}
