using Penstock.Model;

namespace Penstock;

/// <summary>The flow on one arc, in the direction that it goes.</summary>
/// <typeparam name="TNode">The key of a node.</typeparam>
public sealed class ArcFlow<TNode> : IJsonFields
    where TNode : notnull
{
    internal ArcFlow(NetworkArc<TNode> arc, TNode from, TNode to, ExactNumber amount) =>
        (Arc, From, To, Amount) = (arc, from, to, amount);

    /// <summary>The arc or edge.</summary>
    public NetworkArc<TNode> Arc { get; }

    /// <summary>The node that the flow leaves.</summary>
    public TNode From { get; }

    /// <summary>The node that the flow enters.</summary>
    public TNode To { get; }

    /// <summary>Always positive.</summary>
    public ExactNumber Amount { get; }

    /// <summary>The flow in a line, such as "Mill -> Shop: 10".</summary>
    public override string ToString() => $"{From} -> {To}: {Amount}";

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields() =>
        [(nameof(Arc), Arc), (nameof(From), From), (nameof(To), To), (nameof(Amount), Amount)];
}
