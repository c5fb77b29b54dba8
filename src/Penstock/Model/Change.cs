namespace Penstock.Model;

/// <summary>One change to a <see cref="LiveNetwork"/>. It is checked when it is applied.</summary>
public readonly struct Change
{
    internal enum Kinds
    {
        None,
        AddNode,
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
    internal Int128 Value { get; init; }

    internal Int128? Capacity { get; init; }

    internal Int128 Lower { get; init; }

    /// <summary>Adds a node, with the next number.</summary>
    public static Change AddNode(long supply = 0) => new() { Kind = Kinds.AddNode, Value = supply };

    /// <summary>Sets what a node must send out beyond what it takes in.</summary>
    public static Change SetSupply(int node, long supply) =>
        new() { Kind = Kinds.SetSupply, Subject = node, Value = supply };

    /// <summary>Adds an arc, with the next number.</summary>
    public static Change AddArc(
        int tail, int head, long cost = 0, long capacity = FlowNetwork.Unlimited, long lower = 0) =>
        new()
        {
            Kind = Kinds.AddArc,
            Subject = tail,
            Head = head,
            Value = cost,
            Capacity = Limit(capacity),
            Lower = lower,
        };

    /// <summary>Deletes an arc. Its number is not used again.</summary>
    public static Change RemoveArc(int arc) => new() { Kind = Kinds.RemoveArc, Subject = arc };

    /// <summary>Sets the cost of a unit of flow on an arc.</summary>
    public static Change SetCost(int arc, long cost) => new() { Kind = Kinds.SetCost, Subject = arc, Value = cost };

    /// <summary>Sets both bounds of an arc.</summary>
    public static Change SetBounds(int arc, long capacity, long lower = 0) =>
        new() { Kind = Kinds.SetBounds, Subject = arc, Capacity = Limit(capacity), Lower = lower };

    private static Int128? Limit(long capacity) => capacity == FlowNetwork.Unlimited ? null : capacity;
}

/// <summary>What is known of a <see cref="LiveNetwork"/>.</summary>
public enum LiveStatus
{
    /// <summary>
    /// Nothing: the repair was cancelled or ran out of time. Applying anything, or nothing, resumes it.
    /// </summary>
    Stopped,

    /// <summary>It holds a cheapest flow.</summary>
    Optimal,

    /// <summary>The supplies add up to 0, but no flow meets them.</summary>
    Infeasible,

    /// <summary>The supplies do not add up to 0.</summary>
    Unbalanced,

    /// <summary>Flows exist, and their cost has no lower limit.</summary>
    Unbounded,
}
