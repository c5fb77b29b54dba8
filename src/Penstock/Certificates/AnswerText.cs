using System.Diagnostics;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>An answer in a sentence or two, in the network's own names and units.</summary>
internal sealed class AnswerText(Question question, Remedies remedies)
{
    private const int MostNamed = 5;
    private const int MostInAWalk = 12;

    // Sums in single precision, and shares printed to four places, miss by less than 10^−this.
    private const int PlacesOfARoundingError = 3;

    private readonly FlowNetwork network = question.Network;
    private readonly Notation notation = question.Notation;
    private readonly CostWords words = CostWords.For(question.Network);

    private string Subject => question.IsAssignment ? "assignment" : question.IsWhole ? "whole flow" : "flow";

    /// <summary>Nodes joined by arrows, with the middle of a long walk left out.</summary>
    public static string Chain(Notation notation, IReadOnlyList<int> nodes) =>
        nodes.Count <= MostInAWalk
            ? string.Join(" -> ", nodes.Select(notation.Label))
            : $"{Chain(notation, [.. nodes.Take(MostInAWalk - 2)])} -> ({nodes.Count - MostInAWalk + 1:N0} more) -> "
                + notation.Label(nodes[^1]);

    public string Of(FlowAnswer answer)
    {
        string sending = answer.Throughput is { } most ? $" that sends the most, {notation.Amount(most.Amount)}," : "";
        return answer switch
        {
            OptimalFlow best => $"Optimal: the {words.Best} {Subject}{sending} {words.Verb} "
                + $"{notation.Total(best.Cost)}{(best.Gap == 0 ? "" : $", to within {best.Gap.ToBrief()}")}.",
            MinimumCut least => $"Optimal: the minimum cut has a capacity of {notation.Amount(least.Value)}.",
            MaximumFlow greatest => $"Optimal: the greatest flow is {notation.Amount(greatest.Value)}.",
            Infeasible { Imbalance.IsZero: false } none => OfImbalance((Int128)none.Imbalance),
            Infeasible none => $"Infeasible: {OfBottleneck(Bottleneck.Of(network, none, question.Terminals))}."
                + (network.Balance == Balance.Exact ? ToleranceHint() : ""),
            Unbounded => $"Unbounded: the cycle {Walk(answer)} has a {words.Gainful} {words.Noun} and no limit.",
            UnlimitedPath => $"Unbounded: the path {Walk(answer)} has no limit.",
            WithinThreshold within =>
                $"Within the threshold: this flow{sending} {words.Verb} {notation.Total(within.Cost)}.",
            AboveThreshold above => $"{(network.Maximizes ? "Short of" : "Above")} the threshold: "
                + $"no flow{sending} {words.Verb} {notation.Total(above.Threshold)} or {words.Better}.",
            Stopped stopped => $"Stopped: {Cause(stopped.Reason)}. "
                + $"{Bounds(question.Objective(stopped.LowerBound), question.Objective(stopped.UpperBound))}"
                + (question.HasCurves && stopped is { Reason: StopReason.Precision, LowerBound: not null }
                    ? " If that is near enough, ask for a wider gap."
                    : ""),
            _ => throw new UnreachableException(),
        };
    }

    private static string Cause(StopReason reason) => reason switch
    {
        StopReason.TimeLimit => "the time limit ran out",
        StopReason.Precision => "the method ran out of precision",
        _ => "the solve was interrupted",
    };

    private static string Bounds(ExactNumber? lower, ExactNumber? upper) => (lower, upper) switch
    {
        (not null, not null) => $"The optimum is between {lower} and {upper}.",
        (not null, null) => $"The optimum, if there is one, is at least {lower}.",
        (null, not null) => $"The optimum, if there is one, is at most {upper}.",
        _ => "No bound was reached.",
    };

    private string Walk(FlowAnswer answer)
    {
        Way[] ways = [.. Bottleneck.WaysOfProof(question, answer)];
        return Chain(notation, [ways[0].From, .. ways.Select(way => way.To)]);
    }

    private string OfImbalance(Int128 imbalance)
    {
        var size = notation.Amount(Int128.Abs(imbalance));
        string remedy = remedies.ForBalance(imbalance > 0 ? Balance.Surplus : Balance.Shortage);
        if (question.IsAssignment)
        {
            return $"Infeasible: there are {size} {(imbalance > 0 ? "fewer" : "more")} partners than listed nodes. "
                + $"To match the smaller side in full and leave the rest out, {remedy}.";
        }

        return imbalance > 0
            ? $"Infeasible: supply exceeds demand by {size}.{ToleranceHint()} "
                + $"To meet every demand and leave the rest, {remedy}."
            : $"Infeasible: demand exceeds supply by {size}.{ToleranceHint()} "
                + $"To ship every supply and leave some demand unmet, {remedy}.";
    }

    /// <summary>Names the least power of ten that covers every connected part, if that is small.</summary>
    private string ToleranceHint()
    {
        var parts = ConnectedPart.Unbalanced(question.Scaled);
        bool Covers(int places) =>
            parts.TrueForAll(part => Int128.Abs(part.Imbalance) * ExactNumber.PowerOfTen(places) <= part.Total);
        if (parts.Count == 0 || !Covers(PlacesOfARoundingError))
            return "";

        int places = PlacesOfARoundingError;
        while (Covers(places + 1))
            places++;
        string exact = network.Balance == Balance.Exact ? "" : $"{remedies.ForBalance(Balance.Exact)} and ";
        return $" If that is only rounding, {exact}{remedies.ForTolerance($"1e-{places}")}.";
    }

    private string OfBottleneck(Bottleneck bottleneck)
    {
        var (nodes, isShort, amount, ways, full, capacity, forced) = bottleneck;
        if (nodes.Count == 0)
        {
            return $"lower bounds force {notation.Amount(forced)} out of {Names(full)}, "
                + $"but its capacity is {notation.Amount(capacity)}";
        }

        bool isCrowd = question.IsAssignment && ways.Count + full.Count == 0 && forced == 0
            && nodes.TrueForAll(node => Int128.Abs(network.ExactSupply(node)) == 1);
        if (isCrowd)
            return OfCrowd(nodes, crowdSupply: isShort ? -1 : 1);

        bool isOne = nodes.Count == 1;
        string across = $"{(isShort ? "into" : "out of")} {(isOne ? "it" : "them")}";
        string needs = isShort ? $"need{(isOne ? "s" : "")}" : "must send out";
        string because = forced == 0
            ? ""
            : $" (counting {notation.Amount(forced)} that lower bounds force {(isShort ? "out" : "in")})";
        string routes = ways.Count == 1 ? $"route {across}" : $"{ways.Count:N0} routes {across}";
        string most = $"at most {notation.Amount(capacity)}";
        string limit = (ways.Count, full.Count) switch
        {
            (0, 0) => $"no route leads {across}",
            (1, 0) => $"the only {routes} carries {most}",
            (_, 0) => $"the {routes} carry {most}",
            (0, 1) => $"the capacity of {Names(full)} lets {most} through",
            (0, _) => $"the capacities of {Names(full)} let {most} through",
            _ => $"the capacit{(full.Count == 1 ? "y" : "ies")} of {Names(full)} and the other {routes} "
                + $"let {most} through",
        };
        return $"{Names(nodes)} {needs} {notation.Amount(amount + forced)}{because}, but {limit}";
    }

    private string OfCrowd(List<int> nodes, int crowdSupply)
    {
        var crowd = nodes.FindAll(node => network.Supply(node) == crowdSupply);
        var partners = nodes.FindAll(node => network.Supply(node) != crowdSupply);
        return partners.Count == 0
            ? $"{Names(crowd)} {(crowd.Count == 1 ? "has" : "have")} no possible partner"
            : $"{Names(crowd)} compete for too few partners: only {Names(partners)}";
    }

    /// <summary>Those with the largest supplies or demands come first.</summary>
    private string Names(List<int> nodes)
    {
        int named = nodes.Count <= MostNamed ? nodes.Count : MostNamed - 1;
        List<string> parts = [.. nodes.OrderByDescending(node => Int128.Abs(network.ExactSupply(node)))
            .Take(named)
            .Order()
            .Select(notation.Label)];
        if (named < nodes.Count)
            parts.Add($"{nodes.Count - named:N0} others");
        string list = parts.Count == 1 ? parts[0] : $"{string.Join(", ", parts.SkipLast(1))} and {parts[^1]}";
        return notation.Names is null ? $"node{(nodes.Count == 1 ? "" : "s")} {list}" : list;
    }
}

/// <summary>How the reader of an explanation changes a setting: in code, or on a command line.</summary>
internal sealed record Remedies(Func<Balance, string> ForBalance, Func<string, string> ForTolerance)
{
    public static Remedies InCode { get; } =
        new(balance => $"set Balance to Balance.{balance}", share => $"set Tolerance to {share}");
}
