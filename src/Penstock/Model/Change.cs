using System.ComponentModel;

namespace Penstock.Model;

/// <summary>
/// One change to a <see cref="LiveNetwork"/> or a <see cref="LiveDecimalNetwork"/>. It is checked when it is applied.
/// Only the second takes a change whose numbers have fractions.
/// </summary>
public readonly struct Change
{
    internal enum Kinds
    {
        None,
        AddNode,
        RemoveNode,
        SetSupply,
        AddArc,
        RemoveArc,
        SetCost,
        SetBounds,
    }

    internal Kinds Kind { get; init; }

    /// <summary>A node or an arc; for a new arc, its tail.</summary>
    internal int Subject { get; init; }

    internal int Head { get; init; }

    /// <summary>A cost or a supply.</summary>
    internal ExactNumber Value { get; init; }

    internal ExactNumber? Capacity { get; init; }

    internal ExactNumber Lower { get; init; }

#pragma warning disable RS0026, RS0027 // Whole numbers still bind to the overloads for long, as the closer match.
    /// <summary>Adds a node, whose number will be <see cref="LiveNetwork.NodeCount"/>. A demand is negative.</summary>
    public static Change AddNode(long supply = 0) => AddNode((ExactNumber)supply);

    /// <summary>Adds a node whose supply may have a fraction. It takes the next number.</summary>
    public static Change AddNode(ExactNumber supply) => new() { Kind = Kinds.AddNode, Value = supply.Trimmed() };

    /// <summary>Removes a node, with its supply and all its arcs. Their numbers are not used again.</summary>
    public static Change RemoveNode(int node) => new() { Kind = Kinds.RemoveNode, Subject = node };

    /// <summary>Sets what a node must send out beyond what it takes in. A demand is negative.</summary>
    public static Change SetSupply(int node, long supply) => SetSupply(node, (ExactNumber)supply);

    /// <summary>Sets a node's supply to a number that may have a fraction. A demand is negative.</summary>
    public static Change SetSupply(int node, ExactNumber supply) =>
        new() { Kind = Kinds.SetSupply, Subject = node, Value = supply.Trimmed() };

    /// <summary>Adds an arc, whose number will be <see cref="LiveNetwork.NextArc"/>.</summary>
    public static Change AddArc(
        int tail, int head, long cost = 0, long capacity = FlowNetwork.Unlimited, long lower = 0) =>
        AddArc(tail, head, (ExactNumber)cost, Limit(capacity), lower);

    /// <summary>Adds an arc whose numbers may have fractions. A capacity of null is unlimited.</summary>
    public static Change AddArc(
        int tail, int head, ExactNumber cost, ExactNumber? capacity = null, ExactNumber lower = default) =>
        SetBounds(tail, capacity, lower) with { Kind = Kinds.AddArc, Head = head, Value = cost.Trimmed() };

    /// <summary>Removes an arc. Its number is not used again.</summary>
    public static Change RemoveArc(int arc) => new() { Kind = Kinds.RemoveArc, Subject = arc };

    /// <summary>Sets the cost of a unit of flow on an arc.</summary>
    public static Change SetCost(int arc, long cost) => SetCost(arc, (ExactNumber)cost);

    /// <summary>Sets the cost of a unit of flow on an arc to a number that may have a fraction.</summary>
    public static Change SetCost(int arc, ExactNumber cost) =>
        new() { Kind = Kinds.SetCost, Subject = arc, Value = cost.Trimmed() };

    /// <summary>Sets both bounds of an arc. For no capacity, pass <see cref="FlowNetwork.Unlimited"/>.</summary>
    public static Change SetBounds(int arc, long capacity, long lower = 0) => SetBounds(arc, Limit(capacity), lower);

    /// <summary>Sets both bounds of an arc, which may have fractions. A capacity of null is unlimited.</summary>
    public static Change SetBounds(int arc, ExactNumber? capacity, ExactNumber lower = default) =>
        new() { Kind = Kinds.SetBounds, Subject = arc, Capacity = capacity?.Trimmed(), Lower = lower.Trimmed() };
#pragma warning restore RS0026, RS0027

    private static ExactNumber? Limit(long capacity) => capacity == FlowNetwork.Unlimited ? null : capacity;
}

/// <summary>What is known of a <see cref="LiveNetwork"/>. <see cref="AnswerStatus"/> is the newer form.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum LiveStatus
{
    /// <summary>
    /// Nothing: the repair was cancelled or ran out of time. Applying anything, or nothing, resumes it.
    /// </summary>
    Stopped,

    /// <summary>It holds a cheapest flow.</summary>
    Optimal,

    /// <summary>The totals are in order, but the arcs cannot carry the supplies to the demands.</summary>
    Infeasible,

    /// <summary>Total supply and total demand differ, in a way that the <see cref="Balance"/> does not allow.</summary>
    Unbalanced,

    /// <summary>Flows exist, and their cost has no lower limit.</summary>
    Unbounded,
}
