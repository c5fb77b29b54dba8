using System.Numerics;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// What a solve found. Test <see cref="Status"/>, and then read the result. Asking for what the answer does not have
/// throws, with the reason. The details of a proof are on the derived types, such as <see cref="Unbounded.Cycle"/>.
/// </summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public abstract class FlowAnswer : IJsonFields
{
    private protected FlowAnswer()
    {
    }

    /// <summary>What kind of answer it is.</summary>
    public AnswerStatus Status => this switch
    {
        OptimalFlow or OptimalAssignment or MaximumFlow or MinimumCut => AnswerStatus.Optimal,
        Infeasible => AnswerStatus.Infeasible,
        Unbounded or UnlimitedPath => AnswerStatus.Unbounded,
        WithinThreshold => AnswerStatus.ThresholdMet,
        AboveThreshold => AnswerStatus.ThresholdMissed,
        _ => AnswerStatus.Stopped,
    };

    // Serializers that read every property pass over those marked IgnoreDataMember, and so never see one throw.

    /// <summary>Σ cost·flow, exactly.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow, or costs played no part.</exception>
    [IgnoreDataMember]
    public BigInteger Cost => CostOrNull ?? throw Lacks("cost");

    /// <summary>The amount that a maximum flow sends, which is also the capacity of a minimum cut.</summary>
    /// <exception cref="InvalidOperationException">The answer is not about a greatest amount.</exception>
    [IgnoreDataMember]
    public BigInteger Value => ValueOrNull ?? throw Lacks("greatest amount");

    /// <summary>The flow on every arc. Flow on an unlimited arc can exceed 64 bits.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    [IgnoreDataMember]
    public IReadOnlyList<Int128> Flows => FlowsOrNull ?? throw Lacks("flow");

    /// <summary>One for each node. An arc's reduced cost is cost + potential[tail] − potential[head].</summary>
    /// <exception cref="InvalidOperationException">The answer has none.</exception>
    [IgnoreDataMember]
    public IReadOnlyList<Int128> Potentials => PotentialsOrNull ?? throw Lacks("potentials");

    /// <summary>
    /// After a max flow, the nodes on the source's side of a minimum cut. For an infeasible network, nodes that must
    /// send out more than they can. Otherwise empty.
    /// </summary>
    public IReadOnlyList<int> Cut => (this as Infeasible)?.Cut ?? SideOrNull?.Members ?? [];

    /// <summary>Which engine ran, and how much work it did.</summary>
    public SolveStatistics Statistics { get; internal set; } = new();

    /// <summary>For <see cref="Balance.MaxFlow"/>, the amount that the answer is about. Otherwise null.</summary>
    public Throughput? Throughput { get; internal set; }

    /// <summary>Checks it against its question. Every answer that reaches a caller has one.</summary>
    internal Func<Certificates.Verdict>? Checker { get; set; }

    /// <summary>
    /// Set if its numbers are not in the units of the question that was asked, but in those of this copy.
    /// </summary>
    internal Question? Restated { get; set; }

    internal BigInteger? CostOrNull =>
        (this as OptimalFlow)?.Cost ?? (this as WithinThreshold)?.Cost ?? (this as OptimalAssignment)?.Cost;

    internal BigInteger? ValueOrNull =>
        (this as MaximumFlow)?.Value ?? (this as MinimumCut)?.Value ?? Throughput?.Amount;

    internal IReadOnlyList<Int128>? FlowsOrNull => (this as FeasibleFlow ?? (this as OptimalAssignment)?.Flow)?.Flows;

    internal IReadOnlyList<Int128>? PotentialsOrNull =>
        (this as OptimalFlow ?? (this as OptimalAssignment)?.Flow)?.Potentials ?? (this as AboveThreshold)?.Potentials;

    /// <summary>The minimum cut of an answer to a max-flow problem without costs.</summary>
    internal (BigInteger Value, IReadOnlyList<int> Cut)? ValueAndCut =>
        this is MaximumFlow or MinimumCut ? (Value, Cut) : null;

    private NodeSet? SideOrNull => (this as MaximumFlow)?.Side ?? (this as MinimumCut)?.Side ?? Throughput?.Side;

    /// <summary>The flow on one arc.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    /// <exception cref="OverflowException">It exceeds 64 bits: read <see cref="Flows"/> instead.</exception>
    public long Flow(int arc)
    {
        var flows = Flows;
        return checked((long)flows[FlowNetwork.Existing(arc, flows.Count, nameof(arc))]);
    }

    /// <summary>Whether a node is on the source's side of the minimum cut, in constant time.</summary>
    /// <exception cref="InvalidOperationException">The answer is not about a greatest amount.</exception>
    public bool IsOnSourceSide(int node) => (SideOrNull ?? throw Lacks("minimum cut")).Contains(node);

    /// <summary>Writes the flow of each arc to the start of a buffer.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    /// <exception cref="ArgumentException">The buffer is too short.</exception>
    /// <exception cref="OverflowException">A flow exceeds 64 bits: read <see cref="Flows"/> instead.</exception>
    public void CopyFlowsTo(Span<long> destination) =>
        IntegerVector.Copy(Flows, Guard.Buffer(destination, Flows.Count));

    /// <summary>Writes the potential of each node to the start of a buffer.</summary>
    /// <exception cref="InvalidOperationException">The answer has no potentials.</exception>
    /// <exception cref="ArgumentException">The buffer is too short.</exception>
    /// <exception cref="OverflowException">One exceeds 64 bits: read <see cref="Potentials"/> instead.</exception>
    public void CopyPotentialsTo(Span<long> destination) =>
        IntegerVector.Copy(Potentials, Guard.Buffer(destination, Potentials.Count));

    /// <summary>Writes, for each node that a buffer has room for, whether it is on the source's side.</summary>
    /// <exception cref="InvalidOperationException">The answer is not about a greatest amount.</exception>
    public void CopySourceSideTo(Span<bool> destination) =>
        (SideOrNull ?? throw Lacks("minimum cut")).CopyTo(destination);

    /// <summary>
    /// Checks the answer's proof against the network as it is now, with code that no engine uses. A stopped solve
    /// proves nothing, and is rejected. For a cut without its flow, it first solves for a flow.
    /// </summary>
    public Certificates.Verdict Check() =>
        Checker?.Invoke() ?? Certificates.Verdict.Reject("the answer is not tied to a network");

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields()
    {
        (string Name, object? Value)[] results =
        [
            (nameof(Cost), CostOrNull),
            (nameof(Value), ValueOrNull),
            (nameof(Flows), FlowsOrNull),
            (nameof(Potentials), PotentialsOrNull),
        ];
        return
        [
            (nameof(Status), Status),
            ("Summary", ToString()),
            .. results.Where(result => result.Value is not null),
            (nameof(Cut), Cut),
            .. Details(),
            (nameof(Throughput), Throughput),
            (nameof(Statistics), Statistics),
        ];
    }

    private (string Name, object? Value)[] Details() => this switch
    {
        Infeasible none => [(nameof(none.Shortfall), none.Shortfall), (nameof(none.Imbalance), none.Imbalance)],
        Unbounded endless => [(nameof(endless.Cycle), endless.Cycle)],
        UnlimitedPath open => [(nameof(open.Path), open.Path)],
        WithinThreshold within => [(nameof(within.Threshold), within.Threshold)],
        AboveThreshold above => [(nameof(above.Threshold), above.Threshold)],
        OptimalAssignment pairs => [(nameof(pairs.Columns), pairs.Columns), (nameof(pairs.Flow), pairs.Flow)],
        Stopped stop =>
        [
            (nameof(stop.Reason), stop.Reason),
            (nameof(stop.LowerBound), stop.LowerBound),
            (nameof(stop.UpperBound), stop.UpperBound),
        ],
        _ => [],
    };

    private InvalidOperationException Lacks(string what) => new($"The answer has no {what}. {this}");
}
