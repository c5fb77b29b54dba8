using System.Numerics;
using Penstock.Certificates;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Writing;

/// <summary>What an answer says of each arc and node, so that every table and drawing says the same.</summary>
internal sealed class AnswerFacts
{
    public const string Cut = "cut";
    public const string Unlimited = "unlimited";

    private readonly FlowNetwork network;
    private readonly Lazy<HashSet<int>> side;
    private readonly HashSet<int> crossedBackwards = [];
    private readonly Lazy<(Int128[] In, Int128[] Out)> totals;

    public AnswerFacts(Problem problem, FlowAnswer answer)
    {
        Problem = problem;
        Answer = answer;
        network = problem.Network;
        totals = new(AddUpFlows);
        Leftovers = Leftovers.Of(problem, answer);
        foreach (var way in Bottleneck.WaysOfProof(problem, answer))
        {
            if (ProofArcs.Add(way.Arc) && way.IsBack)
                crossedBackwards.Add(way.Arc);
        }

        ProofNodes = [.. Bottleneck.NodesOfProof(problem, answer)];
        side = new(() => answer switch
        {
            Infeasible { Imbalance.IsZero: true } none => [.. Bottleneck.Of(network, none, problem.Terminals).Nodes],
            { ValueAndCut: var (_, cut) } => [.. cut],
            { Throughput: { } sent } when problem.Terminals is not null => [.. sent.Cut],
            _ => [],
        });
    }

    public Problem Problem { get; }

    public FlowAnswer Answer { get; }

    /// <summary>The arcs across the answer's cut, or those of its endless cycle or path.</summary>
    public HashSet<int> ProofArcs { get; } = [];

    /// <summary>The nodes whose own capacities are part of the answer's cut.</summary>
    public HashSet<int> ProofNodes { get; }

    public Leftovers? Leftovers { get; }

    public bool HasFlow => Answer is FeasibleFlow;

    /// <summary>Negative if it goes from the arc's head to its tail.</summary>
    public Int128 FlowOf(int arc) => Answer is FeasibleFlow flow ? flow.Flows[arc] : 0;

    /// <summary>The direction in which the flow, or else the proof, uses an arc.</summary>
    public Way WayOf(int arc)
    {
        bool isBackwards = FlowOf(arc) == 0 ? crossedBackwards.Contains(arc) : FlowOf(arc) < 0;
        return (isBackwards ? network.CostOf(arc).Back : null) ?? network.CostOf(arc).Forward;
    }

    /// <summary>The flow along <see cref="WayOf"/>. Only a negative lower bound lets it be negative.</summary>
    public Int128 FlowAlong(int arc) => network.IsTwoWay(arc) ? Int128.Abs(FlowOf(arc)) : FlowOf(arc);

    /// <summary>What a flow pays on its arc and at the node that it leaves. These add up to the total.</summary>
    public ExactNumber? TotalCostOf(int arc) => HasFlow && !Problem.IsPlainMaxFlow
        ? Problem.Notation.Total((BigInteger)FlowOf(arc) * network.CostOf(arc).RateAt(FlowOf(arc)))
            + (Problem.HasCurves ? network.CostOf(arc).ExtraAt(FlowOf(arc), Problem.Notation) : 0)
        : (ExactNumber?)null;

    public Int128 Inflow(int node) => totals.Value.In[node];

    public Int128 Outflow(int node) => totals.Value.Out[node];

    /// <summary>Whether a node is one of the sources that the user or the file named.</summary>
    public bool IsSource(int node) =>
        Problem.NamedTerminals?.Sources.Contains(node) ?? node == Problem.Terminals?.Source;

    public bool IsSink(int node) => Problem.NamedTerminals?.Sinks.Contains(node) ?? node == Problem.Terminals?.Sink;

    public bool IsArcFull(int arc) => FlowAlong(arc) > 0 && FlowAlong(arc) == WayOf(arc).Capacity;

    public bool IsNodeFull(int node) =>
        network.ExactNodeCapacity(node) is { } capacity && capacity > 0 && Outflow(node) == capacity;

    /// <summary>Whether a node is on the source's side of a minimum cut, or in the set that cannot be served.</summary>
    public bool IsInCut(int node) => side.Value.Contains(node);

    public string? MarkOf(int arc) =>
        !ProofArcs.Contains(arc) ? null : Answer is Unbounded or UnlimitedPath ? Unlimited : Cut;

    public string? StateOfNode(int node) => ProofNodes.Contains(node) ? "capacity in cut"
        : IsInCut(node) ? Cut
        : IsNodeFull(node) ? "saturated"
        : null;

    /// <summary>Null if the answer has no potentials.</summary>
    public ExactNumber? PotentialOf(int node) =>
        Answer is OptimalFlow best ? Problem.Notation.Cost(best.Potentials[node]) : null;

    private (Int128[] In, Int128[] Out) AddUpFlows()
    {
        var inflows = new Int128[network.NodeCount];
        var outflows = new Int128[network.NodeCount];
        for (int arc = 0; arc < Problem.OwnArcCount; arc++)
        {
            var flow = FlowOf(arc);
            outflows[flow < 0 ? network.Head(arc) : network.Tail(arc)] += Int128.Abs(flow);
            inflows[flow < 0 ? network.Tail(arc) : network.Head(arc)] += Int128.Abs(flow);
        }

        return (inflows, outflows);
    }
}
