using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Cli.Report;

/// <summary>The words, classes and widths that both kinds of drawing give to arcs and nodes. None is encoded.</summary>
internal sealed class Captions(Problem problem, Highlights highlights)
{
    public const string Arrowless = "arrowless";
    public const string Limited = "limited";
    public const string Passing = "passing";
    public const string Unplaced = "unplaced";

    private const int MostLetters = 22;
    private const double WidestArc = 14;

    private readonly FlowNetwork network = problem.Network;
    private readonly Notation notation = problem.Notation;
    private readonly AnswerFacts facts = highlights.Facts;

    public string ClassOfArc(int arc) =>
        $"arc {highlights.StateOf(arc) ?? (facts.FlowOf(arc) != 0 ? "flowing" : "idle")}"
        + (highlights.HasDirection(arc) ? "" : $" {Arrowless}") + (AmountOn(arc) is ['≤', ..] ? $" {Limited}" : "");

    public string ClassOf(int node)
    {
        bool sends = problem.SupplyOf(node) > 0 || facts.IsSource(node);
        bool receives = problem.SupplyOf(node) < 0 || facts.IsSink(node);
        string state = facts.IsInCut(node) || facts.ProofNodes.Contains(node) ? " cut"
            : highlights.IsUnmet(node) ? " unmet"
            : facts.IsNodeFull(node) ? " saturated"
            : "";
        return $"node {(sends ? "supply" : receives ? "demand" : Passing)}{state}";
    }

    /// <summary>The attributes of an arc's group, by which the page's script finds its row and its ends.</summary>
    public string AttributesOf(int arc) => $"class=\"{ClassOfArc(arc)}\" data-item=\"{arc}\" "
        + $"data-from=\"{highlights.EndsOf(arc).From}\" data-to=\"{highlights.EndsOf(arc).To}\"";

    public string ShortName(int node)
    {
        string name = notation.Label(node);
        return name.Length > MostLetters
            ? $"{name[..(char.IsHighSurrogate(name[MostLetters - 2]) ? MostLetters - 2 : MostLetters - 1)]}…"
            : name;
    }

    /// <summary>What a node has or needs, and its limits. It holds no user's text.</summary>
    public string Role(int node)
    {
        var supply = problem.SupplyOf(node);
        string?[] parts =
        [
            facts.IsSource(node) ? "source" : null,
            facts.IsSink(node) ? "sink" : null,
            supply != 0 ? $"{(supply > 0 ? "has" : "needs")} {Brief(Int128.Abs(supply))}" : null,
            highlights.IsUnmet(node) ? $"short {Brief(facts.Leftovers!.UnmetAt(node))}" : null,
            network.ExactNodeCapacity(node) is { } capacity ? $"out ≤ {Brief(capacity)}" : null,
            network.ExactNodeCost(node) != 0 && !problem.IsPlainMaxFlow
                ? $"{AnswerRows.CostWord(problem)} {Readable.Brief(notation.Cost(network.ExactNodeCost(node)))}"
                : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    public string TitleOfNode(int node) =>
        Role(node) is { Length: > 0 } role ? $"{notation.Label(node)}: {role}" : notation.Label(node);

    public string TitleOfArc(int arc)
    {
        var way = facts.WayOf(arc);
        string limit = way.Capacity is { } capacity ? $" of {Readable.Of(notation.Amount(capacity))}" : "";
        return $"{notation.Label(way.From)} {(highlights.HasDirection(arc) ? '→' : '↔')} {notation.Label(way.To)}: "
            + $"{Readable.Of(notation.Amount(facts.FlowAlong(arc)))}{limit}"
            + (CurveRows.MarginalCost(problem, facts.Answer, arc) is { } marginal
                ? $", marginal {AnswerRows.CostWord(problem)} {marginal}"
                : "");
    }

    /// <summary>Its flow, or if it is an empty arc of the cut its capacity. Otherwise null.</summary>
    public string? AmountOn(int arc) => facts.FlowOf(arc) != 0 ? Brief(facts.FlowAlong(arc))
        : facts.MarkOf(arc) == AnswerFacts.Cut ? $"≤ {Brief(facts.WayOf(arc).Capacity.GetValueOrDefault())}"
        : null;

    public double MostFlow(IEnumerable<int> arcs) => arcs.Select(Size).Append(1).Max();

    public double WidthOf(int arc, double mostFlow) => Size(arc) > 0 ? 1.5 + ((WidestArc - 1.5) * Size(arc) / mostFlow)
        : highlights.StateOf(arc) is null ? 1
        : 3;

    private string Brief(Int128 amount) => Readable.Brief(notation.Amount(amount));

    private double Size(int arc) => Math.Abs((double)facts.FlowOf(arc));
}
