using System.Numerics;
using System.Text.Json.Serialization;
using Penstock.Certificates;
using Penstock.Model;
using Penstock.Ranging;

namespace Penstock;

/// <summary>
/// What a solve of a <see cref="Network{TNode}"/> found, in its keys and units. <see cref="ToString"/> explains it, and
/// so does the exception for asking it for a flow that it does not have.
/// </summary>
/// <typeparam name="TNode">The key of a node.</typeparam>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class NetworkAnswer<TNode> : IJsonFields
    where TNode : notnull
{
    private Dictionary<(int From, int To), Int128>? flowsByEnds;

    internal NetworkAnswer(Snapshot<TNode> snapshot, FlowAnswer scaled)
    {
        Snapshot = snapshot;
        snapshot.Question = scaled.Restated ?? snapshot.Question;
        Scaled = scaled;
    }

    /// <summary>What kind of answer it is.</summary>
    public AnswerStatus Status => Scaled.Status;

    /// <summary>The total cost of the flow, at arcs and at nodes, or its total profit.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    public ExactNumber Cost =>
        Notation.Total(Scaled is OptimalFlow best ? best.Cost : Evidence.CostOf(Network, Amounts));

    /// <summary>The amount that goes from supplies to demands, or from the source to the sink.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    public ExactNumber Sent
    {
        get
        {
            if (Scaled is MinimumCut least)
                return Notation.Amount(least.Value);
            var netOutflow = new BigInteger[Network.NodeCount];
            var amounts = Amounts;
            for (int arc = 0; arc < amounts.Count; arc++)
            {
                netOutflow[Network.Tail(arc)] += amounts[arc];
                netOutflow[Network.Head(arc)] -= amounts[arc];
            }

            return Notation.Amount(netOutflow.Where(net => net > 0).Aggregate(BigInteger.Zero, BigInteger.Add));
        }
    }

    /// <summary>Each arc that carries flow, in order, with its ends turned the way that the flow goes.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    public IReadOnlyList<ArcFlow<TNode>> Flows => field ??=
    [
        .. Snapshot.Arcs.Zip(Amounts).Where(pair => pair.Second != 0).Select(pair => pair.Second > 0
            ? new ArcFlow<TNode>(pair.First, pair.First.From, pair.First.To, Notation.Amount(pair.Second))
            : new ArcFlow<TNode>(pair.First, pair.First.To, pair.First.From, Notation.Amount(-pair.Second))),
    ];

    /// <summary>
    /// After a max flow, the nodes on the source's side of a minimum cut. For an infeasible network, the nodes that the
    /// explanation names: they must take in, or send out, more than they can. Otherwise empty.
    /// </summary>
    public IReadOnlyList<TNode> Cut => field ??= KeysOf(Scaled switch
    {
        Infeasible { Imbalance.IsZero: true } none => Bottleneck.Of(Network, none, Question.Terminals).Nodes,
        { ValueAndCut: var (_, cut) } => cut,
        _ when Question.Terminals is not null => Scaled.Throughput?.Cut ?? [],
        _ => [],
    });

    /// <summary>
    /// The arcs to look at: those whose capacities limit <see cref="Cut"/>, or for an unbounded network those of the
    /// unlimited cycle or path, in order.
    /// </summary>
    public IReadOnlyList<NetworkArc<TNode>> CriticalArcs =>
        field ??= [.. Bottleneck.WaysOfProof(Question, Scaled).Select(way => Snapshot.Arcs[way.Arc])];

    /// <summary>The nodes whose own capacities limit <see cref="Cut"/>, beside <see cref="CriticalArcs"/>.</summary>
    public IReadOnlyList<TNode> CriticalNodes => field ??= KeysOf(Bottleneck.NodesOfProof(Question, Scaled));

    /// <summary>What had to be done to the numbers: a balance that was mended, or digits that were rounded.</summary>
    public IReadOnlyList<string> Notes => Question.Notes;

    /// <inheritdoc cref="DecimalAnswer.ErrorBound"/>
    public ExactNumber ErrorBound => Notation.ErrorBound ?? 0;

    /// <summary>Which engine ran, and how much work it did.</summary>
    public SolveStatistics Statistics => Scaled.Statistics;

    internal Snapshot<TNode> Snapshot { get; }

    internal FlowAnswer Scaled { get; }

    private Question Question => Snapshot.Question;

    private FlowNetwork Network => Question.Network;

    private Notation Notation => Question.Notation;

    private Sensitivity Ranges => field ??= Sensitivity.Of(Question, Scaled);

    private FeasibleFlow Feasible => Scaled as FeasibleFlow ?? throw Lacks("flow");

    private IReadOnlyList<Int128> Amounts => Feasible.Flows;

    /// <summary>The flow on an arc. It is negative where an edge is used against its direction.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    /// <exception cref="ArgumentException">The arc was not in the network when it was solved.</exception>
    public ExactNumber Flow(NetworkArc<TNode> arc) => Notation.Amount(Amounts[Snapshot.NumberOf(arc)]);

    /// <summary>
    /// What goes straight from one node to another, over all arcs and edges between them. It is never negative: what
    /// goes the other way is <c>Flow(to, from)</c>.
    /// </summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    /// <exception cref="KeyNotFoundException">A key is not a node.</exception>
    public ExactNumber Flow(TNode from, TNode to) => Notation.Amount(
        (flowsByEnds ??= SumByEnds()).GetValueOrDefault((Snapshot.NumberOf(from), Snapshot.NumberOf(to))));

    /// <inheritdoc cref="DecimalAnswer.MarginalCost"/>
    /// <exception cref="ArgumentException">The arc was not in the network when it was solved.</exception>
    public double MarginalCost(NetworkArc<TNode> arc) =>
        Network.CostOf(Snapshot.NumberOf(arc)).MarginalAt(Amounts[Snapshot.NumberOf(arc)], Notation);

    /// <summary>
    /// A node's dual price. Where two nodes are joined by an arc that is neither empty nor full, and the first is not
    /// full either, the potential rises from the first to the second by what a unit pays on that step.
    /// </summary>
    /// <exception cref="InvalidOperationException">The answer is not a cheapest flow.</exception>
    /// <exception cref="KeyNotFoundException">The key is not a node.</exception>
    public ExactNumber Potential(TNode node) =>
        Notation.Cost((Scaled as OptimalFlow ?? throw Lacks("potentials")).Potentials[Snapshot.NumberOf(node)]);

    /// <inheritdoc cref="DecimalAnswer.SensitivityOfArc"/>
    /// <exception cref="ArgumentException">The arc was not in the network when it was solved.</exception>
    public ArcSensitivity SensitivityOfArc(NetworkArc<TNode> arc) => Ranges.OfArc(Snapshot.NumberOf(arc));

    /// <inheritdoc cref="DecimalAnswer.SensitivityOfNode"/>
    /// <exception cref="KeyNotFoundException">The key is not a node.</exception>
    public NodeSensitivity SensitivityOfNode(TNode node) => Ranges.OfNode(Snapshot.NumberOf(node));

    /// <summary>Splits the flow into routes, from nodes that send to nodes that receive, and cycles.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    public IEnumerable<FlowRoute<TNode>> Routes() => FlowPaths.Split(Network, Feasible).Select(path =>
        new FlowRoute<TNode>(KeysOf(path.Nodes), Notation.Amount(path.Amount), Question.UnitCost(path, Feasible)));

    /// <summary>Checks the answer's proof against the network as it was solved, with no help from any engine.</summary>
    public Verdict Check() => Scaled.Check();

    /// <summary>The answer in a sentence, with your keys: if it is infeasible, who is short and why.</summary>
    public override string ToString() => new AnswerText(Question, Remedies.InCode).Of(Scaled);

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields()
    {
        yield return (nameof(Status), Status);
        yield return ("Summary", ToString());
        if (Scaled is FeasibleFlow or MinimumCut)
            yield return (nameof(Sent), Sent);
        if (Scaled is FeasibleFlow)
        {
            yield return (nameof(Cost), Cost);
            yield return (nameof(Flows), Flows);
        }

        yield return (nameof(Cut), Cut);
        yield return (nameof(CriticalArcs), CriticalArcs);
        yield return (nameof(CriticalNodes), CriticalNodes);
        yield return (nameof(Notes), Notes);
        yield return (nameof(ErrorBound), ErrorBound);
        yield return (nameof(Statistics), Statistics);
    }

    private InvalidOperationException Lacks(string what) => new($"The answer has no {what}. {this}");

    private TNode[] KeysOf(IEnumerable<int> nodes) => [.. nodes.Select(node => Snapshot.Keys[node])];

    private Dictionary<(int From, int To), Int128> SumByEnds()
    {
        Dictionary<(int From, int To), Int128> sums = [];
        foreach (var flow in Flows)
        {
            var ends = (Snapshot.NumberOf(flow.From), Snapshot.NumberOf(flow.To));
            sums[ends] = sums.GetValueOrDefault(ends) + (Int128)flow.Amount.Floor(Notation.AmountPlaces);
        }

        return sums;
    }
}
