using Penstock.Model;

namespace Penstock;

/// <summary>
/// An arc or an edge of a <see cref="Network{TNode}"/>. A change to it counts from the network's next solve.
/// </summary>
/// <typeparam name="TNode">The key of a node.</typeparam>
public sealed class NetworkArc<TNode>
    where TNode : notnull
{
    private ExactNumber? capacity;
    private ExactNumber lower;
    private (ExactNumber Cost, ExactNumber? Capacity)? ownWayBack;

    internal NetworkArc(
        NetworkNode<TNode> tail, NetworkNode<TNode> head, ExactNumber cost, ExactNumber? capacity, ExactNumber lower)
    {
        Tail = tail;
        Head = head;
        Cost = cost;
        this.capacity = capacity;
        this.lower = lower;
    }

    /// <summary>The node that a positive flow leaves.</summary>
    public TNode From => Tail.Key;

    /// <summary>The node that a positive flow enters.</summary>
    public TNode To => Head.Key;

    /// <summary>The cost of a unit of flow.</summary>
    public ExactNumber Cost { get; set => field = Announced(Guard.InRange(value)); }

    /// <summary>What makes its cost rise with its flow. Null if every unit costs the same.</summary>
    /// <exception cref="NotSupportedException">The arc belongs to a live network.</exception>
    public CostCurve? Curve
    {
        get;
        set => field = value is null || Listener is null
            ? value
            : throw new NotSupportedException(
                "A live network cannot take costs with curves or steps. Use Network<TNode>.");
    }

    /// <summary>The most that it may carry. Null for no limit.</summary>
    /// <exception cref="ArgumentException">It is below <see cref="Lower"/>.</exception>
    public ExactNumber? Capacity
    {
        get => capacity;
        set
        {
            Guard.Bounds(value, lower);
            capacity = Announced(value);
        }
    }

    /// <summary>The least that it must carry. Only a one-way arc can be solved with one other than 0.</summary>
    /// <exception cref="ArgumentException">It is above <see cref="Capacity"/>.</exception>
    public ExactNumber Lower
    {
        get => lower;
        set
        {
            Guard.Bounds(capacity, value);
            lower = Announced(value);
        }
    }

    /// <summary>Whether it may be used backwards too, at the same cost and capacity.</summary>
    public bool IsUndirected { get; set => field = Announced(value); }

    /// <summary>
    /// The cost and capacity of going from <see cref="To"/> to <see cref="From"/>, or null if it is one-way. Setting
    /// it turns <see cref="IsUndirected"/> off. The two costs must not add up to less than 0.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A number is too large, or the capacity is negative.</exception>
    public (ExactNumber Cost, ExactNumber? Capacity)? WayBack
    {
        get => IsUndirected ? (Cost, Capacity) : ownWayBack;
        set
        {
            Listener?.Changing();
            ownWayBack = value is var (cost, limit) ? (Guard.InRange(cost), Guard.Limit(limit)) : null;
            IsUndirected = false;
        }
    }

    internal NetworkNode<TNode> Tail { get; }

    internal NetworkNode<TNode> Head { get; }

    /// <summary>Set if it belongs to a live network.</summary>
    internal IChangeListener? Listener { get; set; }

    /// <summary>The ends, such as "Mill -> Shop", or "Mill &lt;-> Shop" if it has a way back.</summary>
    public override string ToString() => $"{From} {(WayBack is null ? "->" : "<->")} {To}";

    private T Announced<T>(T value)
    {
        Listener?.Changing();
        return value;
    }
}
