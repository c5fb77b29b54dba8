using Penstock.Model;

namespace Penstock;

/// <summary>How the flow on an arc of a <see cref="LiveNetwork{TNode}"/> differs from the optimum before.</summary>
/// <typeparam name="TNode">The key of a node.</typeparam>
public sealed class FlowChange<TNode>
    where TNode : notnull
{
    internal FlowChange(NetworkArc<TNode> arc, ExactNumber before, ExactNumber after) =>
        (Arc, Before, After) = (arc, before, after);

    /// <summary>The arc or edge. It may be one that was removed.</summary>
    public NetworkArc<TNode> Arc { get; }

    /// <summary>The flow that it had. It is negative where an edge is used against its direction.</summary>
    public ExactNumber Before { get; }

    /// <summary>The flow that it has now.</summary>
    public ExactNumber After { get; }

    /// <summary>The change in a line, such as "Mill -> Shop: 10, was 0".</summary>
    public override string ToString() => $"{Arc}: {After}, was {Before}";
}
