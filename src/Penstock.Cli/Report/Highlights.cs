using System.Numerics;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Cli.Report;

/// <summary>What stands out in an answer, and so what a report shows when it cannot show everything.</summary>
internal sealed class Highlights(Problem problem, FlowAnswer answer)
{
    private readonly FlowNetwork network = problem.Network;

    public AnswerFacts Facts { get; } = new(problem, answer);

    public string? StateOf(int arc) => Facts.MarkOf(arc) ?? (Facts.IsArcFull(arc) ? "saturated" : null);

    public bool StandsOut(int arc) => Facts.FlowOf(arc) != 0 || Facts.ProofArcs.Contains(arc);

    /// <summary>False for an edge that may be used either way, and is not used.</summary>
    public bool HasDirection(int arc) => !network.IsTwoWay(arc) || StandsOut(arc);

    /// <summary>In the direction that the answer uses the arc.</summary>
    public (int From, int To) EndsOf(int arc) =>
        Facts.WayOf(arc).IsBack ? (network.Head(arc), network.Tail(arc)) : (network.Tail(arc), network.Head(arc));

    public bool IsUnmet(int node) => Facts.Leftovers?.UnmetAt(node) > 0;

    /// <summary>
    /// The terminals, and then by turns a node that is in trouble and a busy one, so that neither kind crowds out the
    /// other. The greater amount comes first.
    /// </summary>
    public IEnumerable<int> LeadingNodes()
    {
        Int128 SizeOf(int node) => Int128.Max(
            Int128.Abs(problem.SupplyOf(node)), Int128.Max(Facts.Inflow(node), Facts.Outflow(node)));
        bool IsInTrouble(int node) => Facts.ProofNodes.Contains(node) || Facts.IsNodeFull(node) || IsUnmet(node)
            || (!Facts.HasFlow && Facts.IsInCut(node));
        int[] bySize = [.. Enumerable.Range(0, problem.OwnNodeCount).OrderByDescending(SizeOf)];
        var inTrouble = bySize.Where(IsInTrouble).OrderByDescending(Facts.ProofNodes.Contains);
        return bySize.Where(node => Facts.IsSource(node) || Facts.IsSink(node))
            .Concat(inTrouble.Zip(bySize).SelectMany(pair => (int[])[pair.First, pair.Second]))
            .Union(bySize);
    }

    /// <summary>Up to half are bottlenecks, the costliest first. The others are the busiest.</summary>
    public IEnumerable<int> LeadingArcs(int count) =>
        Bottlenecks().Take(count / 2)
            .Concat(AllArcs().OrderByDescending(arc => Int128.Abs(Facts.FlowOf(arc))).Take(count))
            .Distinct()
            .Take(count);

    /// <summary>
    /// A few bottlenecks and arcs at the leading nodes, and then again and again the busiest arc that touches them.
    /// </summary>
    public List<int> BusiestPart(int count)
    {
        if (problem.OwnArcCount <= count)
            return [.. AllArcs()];

        var touching = AllArcs().Where(arc => !Facts.HasFlow || Facts.FlowOf(arc) != 0).Take(2_000_000)
            .SelectMany(arc => ((int Node, int Arc)[])[(network.Tail(arc), arc), (network.Head(arc), arc)])
            .ToLookup(end => end.Node, end => end.Arc);
        var frontier = new PriorityQueue<int, (Int128, int)>();
        var atLeadingNodes = LeadingNodes().Take(count / 8)
            .SelectMany(node => touching[node].OrderByDescending(Facts.FlowAlong).Take(1));
        var bottlenecks = Bottlenecks().Take(Facts.HasFlow ? count / 8 : count / 2);
        foreach (int arc in bottlenecks.Concat(LeadingArcs(1)).Concat(atLeadingNodes))
            frontier.Enqueue(arc, (Int128.MinValue, frontier.Count));

        HashSet<int> chosen = [], reached = [];
        for (int order = 0; chosen.Count < count && frontier.TryDequeue(out int arc, out _);)
        {
            chosen.Add(arc);
            foreach (int next in
                ((int[])[network.Tail(arc), network.Head(arc)]).Where(reached.Add).SelectMany(node => touching[node]))
            {
                frontier.Enqueue(next, (-Int128.Abs(Facts.FlowOf(next)), order++));
            }
        }

        // A flow may fall into many small parts, as an assignment does.
        if (chosen.Count < count / 4)
            chosen.UnionWith(LeadingArcs(count / 4).Where(StandsOut));
        return [.. chosen];
    }

    private IEnumerable<int> AllArcs() => Enumerable.Range(0, problem.OwnArcCount);

    private IEnumerable<int> Bottlenecks() => AllArcs().Where(arc => StateOf(arc) is not null)
        .OrderByDescending(arc => (
            Facts.ProofArcs.Contains(arc),
            BigInteger.Abs(problem.ReducedCost(answer, arc)?.Digits ?? BigInteger.Zero),
            Facts.FlowAlong(arc)));
}
