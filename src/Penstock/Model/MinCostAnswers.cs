using System.ComponentModel;
using System.Numerics;
using System.Text.Json.Serialization;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>An answer that holds a flow which meets every bound and supply.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[JsonConverter(typeof(AnswerJsonConverter))]
public abstract class FeasibleFlow : FlowAnswer
{
    private readonly IReadOnlyList<Int128> flows;

    private protected FeasibleFlow(IReadOnlyList<Int128> flows) => this.flows = flows;

    /// <summary>The flow on every arc. Flow on an unlimited arc can exceed 64 bits.</summary>
    public new IReadOnlyList<Int128> Flows => flows;

    /// <summary>The flow on one arc.</summary>
    /// <exception cref="OverflowException">It exceeds 64 bits: read <see cref="Flows"/> instead.</exception>
    public new long Flow(int arc) => checked((long)flows[FlowNetwork.Existing(arc, flows.Count, nameof(arc))]);
}

/// <summary>A cheapest flow, proven by potentials whose dual bound equals its cost.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class OptimalFlow : FeasibleFlow
{
    internal OptimalFlow(BigInteger cost, IntegerVector flows, IntegerVector potentials)
        : base(flows) => (Cost, Potentials) = (cost, potentials);

    /// <summary>For a network with curves.</summary>
    internal OptimalFlow(
        BigInteger cost, ExactNumber gap, IReadOnlyList<Int128> flows, IReadOnlyList<Int128> potentials)
        : base(flows) => (Cost, Gap, Potentials) = (cost, gap, potentials);

    /// <summary>Σ cost·flow, exactly.</summary>
    public new BigInteger Cost { get; }

    /// <summary>One for each node. An arc's reduced cost is cost + potential[tail] − potential[head].</summary>
    public new IReadOnlyList<Int128> Potentials { get; }

    /// <summary>
    /// With curves, in the user's units: the width of a range that holds <see cref="Cost"/>, the flow's true cost and
    /// the dual bound.
    /// </summary>
    internal ExactNumber Gap { get; }

    /// <summary>The outcome in a line, such as "Optimal: cost 30".</summary>
    public override string ToString() =>
        Throughput is null ? $"Optimal: cost {Cost}" : $"Optimal: cost {Cost}, sending {Throughput.Amount}";
}

/// <summary>No flow meets every bound and supply.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class Infeasible : FlowAnswer
{
    internal Infeasible(int[] cut, BigInteger shortfall) => (Cut, Shortfall) = (cut.AsReadOnly(), shortfall);

    internal Infeasible(BigInteger imbalance) => (Cut, Imbalance) = ([], imbalance);

    /// <summary>Nodes that must send out more than they can. Empty if <see cref="Imbalance"/> is the cause.</summary>
    public new IReadOnlyList<int> Cut { get; }

    /// <summary>The cut's supply, plus lower bounds entering it, minus capacities leaving it.</summary>
    public BigInteger Shortfall { get; }

    /// <summary>The sum of all supplies. If it is not 0, that is the proof.</summary>
    public BigInteger Imbalance { get; }

    /// <summary>The cause in a line, with the first nodes of the cut.</summary>
    public override string ToString() => Imbalance.IsZero
        ? $"Infeasible: nodes {Listing.Of(Cut)} must send out {Shortfall} more than their arcs allow"
        : $"Infeasible: the supplies add up to {Imbalance}, not 0";
}

/// <summary>Flows exist, and their cost has no lower limit.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class Unbounded : FlowAnswer
{
    internal Unbounded(int[] cycle, IntegerVector? feasibleFlows) =>
        (Cycle, FeasibleFlows) = (cycle.AsReadOnly(), feasibleFlows);

    /// <summary>Unlimited arcs of negative total cost, in path order.</summary>
    public IReadOnlyList<int> Cycle { get; }

    /// <summary>The other half of the proof. Only an answer read from a file can lack it.</summary>
    internal IntegerVector? FeasibleFlows { get; }

    /// <summary>The cause in a line, with the first arcs of the cycle.</summary>
    public override string ToString() => $"Unbounded: arcs {Listing.Of(Cycle)} form an unlimited negative cycle";
}

/// <summary>A flow that costs no more than the threshold. It need not be the cheapest.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class WithinThreshold : FeasibleFlow
{
    internal WithinThreshold(BigInteger threshold, BigInteger cost, IntegerVector flows)
        : base(flows) => (Threshold, Cost) = (threshold, cost);

    /// <summary>The cost that was asked about.</summary>
    public BigInteger Threshold { get; }

    /// <summary>Σ cost·flow, exactly.</summary>
    public new BigInteger Cost { get; }

    /// <summary>The outcome in a line, with the cost and the threshold.</summary>
    public override string ToString() => $"Within threshold: cost {Cost}, which is at most {Threshold}";
}

/// <summary>Every flow costs more than the threshold, or there is no flow at all.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class AboveThreshold : FlowAnswer
{
    internal AboveThreshold(BigInteger threshold, IReadOnlyList<Int128> potentials) =>
        (Threshold, Potentials) = (threshold, potentials);

    /// <summary>The cost that was asked about.</summary>
    public BigInteger Threshold { get; }

    /// <summary>One for each node, with a dual bound that exceeds the threshold.</summary>
    public new IReadOnlyList<Int128> Potentials { get; }

    /// <summary>The outcome in a line, with the threshold.</summary>
    public override string ToString() => $"Above threshold: no flow costs {Threshold} or less";
}

/// <summary>The solve ended before it had an answer.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class Stopped : FlowAnswer
{
    internal Stopped(StopReason reason, BigInteger? lowerBound, BigInteger? upperBound) =>
        (Reason, LowerBound, UpperBound) = (reason, lowerBound, upperBound);

    /// <summary>What ended it.</summary>
    public StopReason Reason { get; }

    /// <summary>The optimum, if there is one, is at least this. Null if no bound was reached.</summary>
    public BigInteger? LowerBound { get; }

    /// <summary>The optimum, if there is one, is at most this. Null if no bound was reached.</summary>
    public BigInteger? UpperBound { get; }

    /// <summary>The reason in a line, with any bounds that were reached.</summary>
    public override string ToString() => $"Stopped: {Reason}"
        + (LowerBound is { } lower ? $", optimum at least {lower}" : "")
        + (UpperBound is { } upper ? $", optimum at most {upper}" : "");
}

/// <summary>Why a solve ended without an answer.</summary>
public enum StopReason
{
    /// <summary>The cancellation token was triggered.</summary>
    Cancelled,

    /// <summary><see cref="SolveOptions.TimeLimit"/> ran out.</summary>
    TimeLimit,

    /// <summary>Rounding left too wide a gap, in the interior point method, in scaling doubles, or on curves.</summary>
    Precision,
}
