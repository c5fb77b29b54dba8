using System.ComponentModel;
using System.Numerics;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;
using Penstock.Certificates;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Ranging;

namespace Penstock;

/// <summary>
/// The answer for a network with decimals, in its own units. Test <see cref="Status"/>, and then read the result.
/// Asking for what the answer does not have throws, with the reason.
/// </summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public class DecimalAnswer : IJsonFields
{
    private protected DecimalAnswer(Question question, FlowAnswer scaled)
    {
        Question = question;
        Scaled = scaled;
        Notes = question.Notes;
        ErrorBound = question.Notation.ErrorBound ?? 0;
    }

    /// <inheritdoc cref="FlowAnswer.Status"/>
    public AnswerStatus Status => Scaled.Status;

    /// <inheritdoc cref="FlowAnswer.Cost"/>
    [IgnoreDataMember]
    public ExactNumber Cost => Notation.Total(Scaled.CostOrNull ?? throw Lacks("cost"));

    /// <inheritdoc cref="FlowAnswer.Value"/>
    [IgnoreDataMember]
    public ExactNumber Value => ToAmount(Scaled.ValueOrNull ?? throw Lacks("greatest amount"));

    /// <summary>
    /// 0, unless numbers were mended or rounded, or curves leave a gap. The true optimum is within this of the
    /// answer's.
    /// </summary>
    public ExactNumber ErrorBound { get; }

    /// <summary>The answer in scaled integers: the cut of a max flow or of an infeasible problem, say.</summary>
    public FlowAnswer Scaled { get; }

    /// <summary>
    /// What had to be done to the numbers: a balance that was mended, or digits that were rounded away.
    /// </summary>
    public IReadOnlyList<string> Notes { get; }

    /// <inheritdoc cref="FlowAnswer.Statistics"/>
    public SolveStatistics Statistics => Scaled.Statistics;

    internal Question Question { get; }

    internal FlowNetwork Network => Question.Network;

    /// <summary>For an answer that is not in the terms of the question's arcs.</summary>
    private string? Explanation { get; init; }

    private Notation Notation => Question.Notation;

    private Sensitivity Ranges => field ??= Sensitivity.Of(Question, Scaled);

    private IReadOnlyList<Int128> Flows => Scaled.FlowsOrNull ?? throw Lacks("flow");

    private IReadOnlyList<Int128> Potentials => Scaled.PotentialsOrNull ?? throw Lacks("potentials");

    /// <summary>The flow on an arc. It is negative where an edge is used against its direction.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    public ExactNumber Flow(int arc) => ToAmount(Flows[FlowNetwork.Existing(arc, Flows.Count, nameof(arc))]);

    /// <summary>
    /// What a little more flow on an arc would cost for each unit, in the direction that it is used: its own cost, with
    /// the slope of its curve, or the cost of the step that the next unit falls on.
    /// </summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    public double MarginalCost(int arc) =>
        Network.CostOf(arc).MarginalAt(Flows[FlowNetwork.Existing(arc, Flows.Count, nameof(arc))], Notation);

    /// <summary>
    /// The potential of a node. An arc's reduced cost is cost + potential of its tail − potential of its head.
    /// </summary>
    /// <exception cref="InvalidOperationException">The answer has no potentials.</exception>
    public ExactNumber Potential(int node) =>
        Notation.Cost(Potentials[FlowNetwork.Existing(node, Potentials.Count, nameof(node))]);

    /// <summary>An arc's cost range and shadow price. The first call works out those of all arcs and nodes.</summary>
    /// <exception cref="InvalidOperationException">The answer is not a cheapest flow.</exception>
    public ArcSensitivity SensitivityOfArc(int arc) =>
        Ranges.OfArc(FlowNetwork.Existing(arc, Flows.Count, nameof(arc)));

    /// <summary>A node's shadow prices. The first call works out those of all arcs and nodes.</summary>
    /// <exception cref="InvalidOperationException">The answer is not a cheapest flow.</exception>
    public NodeSensitivity SensitivityOfNode(int node) =>
        Ranges.OfNode(FlowNetwork.Existing(node, Potentials.Count, nameof(node)));

    /// <summary>Writes the flow of each arc, as the nearest double, to the start of a buffer.</summary>
    /// <exception cref="InvalidOperationException">The answer has no flow.</exception>
    /// <exception cref="ArgumentException">The buffer is too short.</exception>
    public void CopyFlowsTo(Span<double> destination) => Copy(Flows, Notation.AmountPlaces, destination);

    /// <summary>Writes the potential of each node, as the nearest double, to the start of a buffer.</summary>
    /// <exception cref="InvalidOperationException">The answer has no potentials.</exception>
    /// <exception cref="ArgumentException">The buffer is too short.</exception>
    public void CopyPotentialsTo(Span<double> destination) => Copy(Potentials, Notation.CostPlaces, destination);

    /// <inheritdoc cref="FlowAnswer.IsOnSourceSide"/>
    public bool IsOnSourceSide(int node) => Scaled.IsOnSourceSide(node);

    /// <inheritdoc cref="FlowAnswer.CopySourceSideTo"/>
    public void CopySourceSideTo(Span<bool> destination) => Scaled.CopySourceSideTo(destination);

    /// <inheritdoc cref="FlowAnswer.Check"/>
    public Verdict Check() => Scaled.Check();

    /// <summary>Converts a flow, supply or shortfall of <see cref="Scaled"/> back to the network's own units.</summary>
    public ExactNumber ToAmount(BigInteger scaled) => Notation.Amount(scaled);

    /// <summary>The answer in a sentence, in the network's units: if it is infeasible, who is short and why.</summary>
    public override string ToString() => Explain(Remedies.InCode);

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields()
    {
        yield return (nameof(Status), Status);
        yield return ("Summary", ToString());
        if (Scaled.CostOrNull is not null)
            yield return (nameof(Cost), Cost);
        if (Scaled.ValueOrNull is not null)
            yield return (nameof(Value), Value);
        if (Scaled.FlowsOrNull is { } flows)
            yield return (nameof(Flows), flows.Select(flow => ToAmount(flow)));
        if (Scaled.PotentialsOrNull is { } potentials)
            yield return (nameof(Potentials), potentials.Select(potential => Notation.Cost(potential)));
        yield return (nameof(ErrorBound), ErrorBound);
        yield return (nameof(Notes), Notes);
        yield return (nameof(Scaled), Scaled);
    }

    /// <summary>A file's network is open to its caller, who may have removed a bottleneck since the solve.</summary>
    internal string Explain(Remedies remedies) => Scaled is Infeasible && !Check().IsAccepted
        ? "Infeasible, but the network has changed since: solve it again."
        : Explanation ?? new AnswerText(Question, remedies).Of(Scaled);

    internal static DecimalAnswer For(Question question, FlowAnswer scaled, string? explanation = null) =>
        scaled is OptimalFlow
            ? new DecimalOptimum(scaled.Restated ?? question, scaled)
            : new DecimalAnswer(scaled.Restated ?? question, scaled) { Explanation = explanation };

    private static void Copy(IReadOnlyList<Int128> values, int places, Span<double> destination)
    {
        destination = Guard.Buffer(destination, values.Count);
        for (int index = 0; index < destination.Length; index++)
            destination[index] = DecimalPlaces.Value(values[index], places);
    }

    private InvalidOperationException Lacks(string what) => new($"The answer has no {what}. {this}");
}

/// <summary>An older spelling of a <see cref="DecimalAnswer"/> that is a cheapest flow.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class DecimalOptimum : DecimalAnswer
{
    internal DecimalOptimum(Question question, FlowAnswer best)
        : base(question, best)
    {
    }

    /// <inheritdoc cref="DecimalAnswer.Cost"/>
    public new ExactNumber Cost => base.Cost;

    /// <inheritdoc cref="DecimalAnswer.ErrorBound"/>
    public new ExactNumber ErrorBound => base.ErrorBound;

    /// <inheritdoc cref="DecimalAnswer.Flow"/>
    public new ExactNumber Flow(int arc) => base.Flow(arc);

    /// <inheritdoc cref="DecimalAnswer.Potential"/>
    public new ExactNumber Potential(int node) => base.Potential(node);
}
