using Penstock.Model;

namespace Penstock;

/// <summary>A node of a <see cref="Network{TNode}"/>. A change to it counts from the network's next solve.</summary>
/// <typeparam name="TNode">The key of a node.</typeparam>
public sealed class NetworkNode<TNode>
    where TNode : notnull
{
    internal NetworkNode(TNode key) => Key = key;

    /// <summary>What you know it by.</summary>
    public TNode Key { get; }

    /// <summary>What it must send out beyond what it takes in. A demand is negative.</summary>
    public ExactNumber Supply { get; set => field = Announced(Guard.InRange(value)); }

    /// <summary>The most that may leave it, its own supply included. Null for no limit.</summary>
    public ExactNumber? Capacity { get; set => field = Announced(Guard.Limit(value)); }

    /// <summary>What each unit that leaves it pays.</summary>
    public ExactNumber Cost { get; set => field = Announced(Guard.InRange(value)); }

    /// <summary>Set if it belongs to a live network.</summary>
    internal IChangeListener? Listener { get; init; }

    /// <summary>The key and the supply.</summary>
    public override string ToString() => $"{Key}: supply {Supply}";

    private T Announced<T>(T value)
    {
        Listener?.Changing();
        return value;
    }
}
