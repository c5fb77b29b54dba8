using Penstock.Keyed;
using Penstock.Model;

namespace Penstock;

/// <summary>
/// A <see cref="Network{TNode}"/> that keeps its optimum while it changes. Change it as you would that class, and call
/// <see cref="Solve"/> after each change or batch of changes. The work follows the region affected, and the memory
/// follows the nodes and arcs that exist.
/// </summary>
/// <remarks>
/// Results are those of the last solve, until the next. An exact balance must hold to the last digit. One thread may
/// use it at a time, and a second gets an <see cref="InvalidOperationException"/>.
/// </remarks>
/// <example>
/// <code>
/// var live = new LiveNetwork&lt;string&gt; { Balance = Balance.Shortage };   // a van's seats may stay empty
/// live.SetNode("van", supply: -4);
/// live.SetNode("Ann", supply: 1);
/// live.AddArc("Ann", "van", cost: 7.5);
/// if (live.Solve() == AnswerStatus.Optimal)
///     Console.WriteLine(live.Cost);   // 7.5
/// live.RemoveNode("Ann");
/// </code>
/// </example>
/// <typeparam name="TNode">The key of a node. Explanations show its <c>ToString</c>.</typeparam>
/// <param name="comparer">Tells when two keys are the same node. Null is their own equality.</param>
public sealed class LiveNetwork<TNode>(IEqualityComparer<TNode>? comparer)
    where TNode : notnull
{
    private readonly Dictionary<TNode, MirroredNode<TNode>> byKey = new(comparer);
    private readonly Mirror<TNode> mirror = new();
    private LiveNetwork? numbered;
    private IReadOnlyList<FlowChange<TNode>> changedFlows = [];
    private IReadOnlyList<NetworkNode<TNode>>? nodeList;
    private IReadOnlyList<NetworkArc<TNode>>? arcList;

    /// <summary>Starts from an empty network.</summary>
    public LiveNetwork()
        : this(comparer: null)
    {
    }

    /// <summary>Starts from a copy of a network. The copy has nodes and arcs of its own, in the same order.</summary>
    /// <exception cref="ArgumentException">
    /// It has curves, or a tolerance that later changes could not keep up.
    /// </exception>
    public LiveNetwork(Network<TNode> network)
        : this((network ?? throw new ArgumentNullException(nameof(network))).Comparer)
    {
        if (network.Tolerance != 0)
            throw new ArgumentException("A live network has no tolerance. Use a balance mode.", nameof(network));
        if (network.Arcs.FirstOrDefault(arc => arc.Curve is { IsFlat: false }) is { } curved)
            throw new ArgumentException($"A live network cannot take the curve or steps of {curved}.", nameof(network));

        (Balance, Maximize) = (network.Balance, network.Maximize);
        foreach (var node in network.Nodes)
            SetNode(node.Key, node.Supply, node.Capacity, node.Cost);
        foreach (var arc in network.Arcs)
        {
            var copy = AddArc(arc.From, arc.To, arc.Cost, arc.Capacity, arc.Lower);
            copy.WayBack = arc.IsUndirected ? null : arc.WayBack;
            copy.IsUndirected = arc.IsUndirected;
        }
    }

    /// <inheritdoc cref="Network{TNode}.Balance"/>
    public Balance Balance
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <inheritdoc cref="Network{TNode}.Maximize"/>
    public bool Maximize { get => mirror.Maximize; init => mirror.Maximize = value; }

    /// <summary>
    /// Rounds each cost to this many decimal places. With null, the default, numbers are rounded only if 128 bits
    /// cannot hold them.
    /// </summary>
    public int? CostPlaces
    {
        get;
        init => field = value is not < 0 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>The engine for fresh solves, and the time limit and the progress report of each solve.</summary>
    public SolveOptions? Options { get; init; }

    /// <summary>The nodes as they are now, in the order in which they were first named.</summary>
    public IReadOnlyList<NetworkNode<TNode>> Nodes
    {
        get
        {
            using var use = mirror.Enter();
            return nodeList ??= [.. SortedNodes().Select(node => node.Handle)];
        }
    }

    /// <summary>The arcs and edges as they are now, in the order in which they were added.</summary>
    public IReadOnlyList<NetworkArc<TNode>> Arcs
    {
        get
        {
            using var use = mirror.Enter();
            return arcList ??= [.. SortedArcs().Select(arc => arc.Handle)];
        }
    }

    /// <summary>What the last solve found. Before the first, it is <see cref="AnswerStatus.Stopped"/>.</summary>
    public AnswerStatus Status => numbered?.AnswerStatus ?? AnswerStatus.Stopped;

    /// <summary>The work of the last solve.</summary>
    public SolveStatistics Statistics => numbered?.Statistics ?? new SolveStatistics();

    /// <summary>The least total cost, at arcs and at nodes, or the greatest profit.</summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    public ExactNumber Cost => mirror.Signed(Optimum.Problem.Notation.Total(Optimum.Cost));

    /// <summary>0, unless numbers were rounded. Then the true optimum is within this of the cost.</summary>
    public ExactNumber ErrorBound => numbered?.ErrorBound ?? 0;

    /// <summary>The arcs whose flow differs from the optimum before the last solve, removed ones included.</summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    public IReadOnlyList<FlowChange<TNode>> ChangedFlows =>
        Status == AnswerStatus.Optimal ? changedFlows : throw NoOptimum();

    private LiveNetwork Optimum => numbered is { AnswerStatus: AnswerStatus.Optimal } ? numbered : throw NoOptimum();

    /// <inheritdoc cref="Network{TNode}.this"/>
    public NetworkNode<TNode> this[TNode key] => Find(key).Handle;

    /// <summary>The one arc that leads from a node to another, or edge that joins them, to read or to change.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    /// <exception cref="InvalidOperationException">There are several. Find them with <see cref="ArcsAt"/>.</exception>
    public NetworkArc<TNode> this[TNode from, TNode to]
    {
        get
        {
            using var use = mirror.Enter();
            var tail = Find(from);
            return Between(tail, Find(to)).FindAll(arc => arc.Tail == tail || arc.Handle.WayBack is not null) switch
            {
                [var only] => only.Handle,
                [] => throw new KeyNotFoundException($"No arc leads {Ends()}."),
                _ => throw new InvalidOperationException($"Several arcs lead {Ends()}."),
            };

            string Ends() => $"from '{Notation.Printable($"{from}")}' to '{Notation.Printable($"{to}")}'";
        }
    }

    /// <inheritdoc cref="Network{TNode}.Contains"/>
    public bool Contains(TNode key) => byKey.ContainsKey(key);

    /// <summary>The arcs and edges that leave or enter a node, in the order in which they were added.</summary>
    /// <exception cref="KeyNotFoundException">There is no such node.</exception>
    public IReadOnlyList<NetworkArc<TNode>> ArcsAt(TNode key)
    {
        using var use = mirror.Enter();
        return [.. Find(key).Arcs.OrderBy(arc => arc.Order).Select(arc => arc.Handle)];
    }

    /// <inheritdoc cref="Network{TNode}.SetNode"/>
    public NetworkNode<TNode> SetNode(
        TNode key, ExactNumber supply = default, ExactNumber? capacity = null, ExactNumber cost = default)
    {
        (supply, capacity, cost) = (Guard.InRange(supply), Guard.Limit(capacity), Guard.InRange(cost));
        NetworkNode<TNode> node;
        using (mirror.Enter())
            node = NodeFor(key).Handle;
        (node.Supply, node.Capacity, node.Cost) = (supply, capacity, cost);
        return node;
    }

    /// <inheritdoc cref="Network{TNode}.AddArc"/>
    public NetworkArc<TNode> AddArc(
        TNode from, TNode to, ExactNumber cost = default, ExactNumber? capacity = null, ExactNumber lower = default)
    {
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        Guard.InRange(cost);
        Guard.Bounds(capacity, lower);
        using var use = mirror.Enter();
        var (tail, head) = (NodeFor(from), NodeFor(to));
        arcList = null;
        return new MirroredArc<TNode>(tail, head, new(tail.Handle, head.Handle, cost, capacity, lower)).Handle;
    }

    /// <inheritdoc cref="Network{TNode}.AddEdge"/>
    public NetworkArc<TNode> AddEdge(TNode from, TNode to, ExactNumber cost = default, ExactNumber? capacity = null)
    {
        var edge = AddArc(from, to, cost, capacity);
        edge.IsUndirected = true;
        return edge;
    }

    /// <summary>Removes an arc or an edge, in constant time.</summary>
    /// <returns>False if it was not in this network.</returns>
    public bool RemoveArc(NetworkArc<TNode> arc)
    {
        using var use = mirror.Enter();
        if (arc?.Listener is not MirroredArc<TNode> { IsRemoved: false } own || own.Mirror != mirror)
            return false;
        own.Remove();
        arcList = null;
        return true;
    }

    /// <summary>Removes a node with all its arcs, and frees its key. A node that is left in takes memory.</summary>
    /// <returns>False if there was no such node.</returns>
    public bool RemoveNode(TNode key)
    {
        using var use = mirror.Enter();
        if (!byKey.Remove(key, out var node))
            return false;
        node.Arcs.ToList().ForEach(arc => arc.Remove());
        node.IsRemoved = true;
        mirror.Note(node);
        (nodeList, arcList) = (null, null);
        return true;
    }

    /// <summary>
    /// Repairs the optimum for all changes since the last solve, or solves afresh if that is faster. After a stop, or
    /// an exception from the progress report, the next call goes on from there.
    /// </summary>
    /// <returns>The new <see cref="Status"/>. <see cref="GetAnswer"/> explains any that is not optimal.</returns>
    /// <exception cref="InvalidOperationException">
    /// The network is no min-cost flow problem: for example, an undirected edge has a negative cost.
    /// </exception>
    /// <exception cref="ArgumentException">
    /// The options have a threshold, a warm start or an engine for max flow. Or the balance is max flow, and the
    /// largest cost times the square of the node count is beyond about 2^90.
    /// </exception>
    public AnswerStatus Solve(CancellationToken cancellationToken = default)
    {
        using var use = mirror.Enter();
        numbered ??= LiveNetwork.ForKeys(Balance, CostPlaces, Options);
        mirror.Problem = numbered.Problem;
        mirror.Problem.Solver.ForgetStatus();
        mirror.PassOnChanges();
        try
        {
            numbered.Apply([], cancellationToken);
        }
        finally
        {
            // A progress report can throw too late to stop the solve.
            if (Status == AnswerStatus.Optimal)
                changedFlows = mirror.TakeFlows();
        }

        return Status;
    }

    /// <summary>The flow on an arc. It is negative where an edge is used against its direction.</summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    /// <exception cref="ArgumentException">The arc is another network's.</exception>
    public ExactNumber Flow(NetworkArc<TNode> arc) =>
        Status == AnswerStatus.Optimal ? Own(arc).Flow : throw NoOptimum();

    /// <summary>What goes straight from one node to another, over all arcs and edges between them.</summary>
    /// <exception cref="InvalidOperationException">The status is not optimal.</exception>
    /// <exception cref="KeyNotFoundException">A key is not a node.</exception>
    public ExactNumber Flow(TNode from, TNode to)
    {
        using var use = mirror.Enter();
        var (tail, head) = Status == AnswerStatus.Optimal ? (Find(from), Find(to)) : throw NoOptimum();
        return Between(tail, head).Aggregate(default(ExactNumber), (sum, arc) =>
            arc.Flow > 0 ? sum + (arc.Tail == tail ? arc.Flow : 0) : sum - (arc.Head == tail ? arc.Flow : 0));
    }

    /// <summary>
    /// The costs of an arc, ends included, for which the present flow stays optimal. Null is no limit.
    /// </summary>
    /// <exception cref="InvalidOperationException">There is no optimum, or there are changes to solve.</exception>
    /// <exception cref="ArgumentException">The arc is not in this network.</exception>
    public (ExactNumber? Least, ExactNumber? Most) GetCostRange(NetworkArc<TNode> arc)
    {
        using var use = mirror.Enter();
        return new KeyedSensitivity<TNode>(mirror, UpToDate(Optimum)).CostRange(Present(arc));
    }

    /// <summary>
    /// How much better the optimum would be, per unit, if an arc had a little more capacity: its shadow price. With
    /// <see cref="Balance.MaxFlow"/> this can be negative, since more may then be sent.
    /// </summary>
    /// <exception cref="InvalidOperationException">There is no optimum, or there are changes to solve.</exception>
    /// <exception cref="ArgumentException">The arc is not in this network.</exception>
    public ExactNumber GetCapacityValue(NetworkArc<TNode> arc)
    {
        using var use = mirror.Enter();
        var sensitivity = new KeyedSensitivity<TNode>(mirror, UpToDate(Optimum));
        var own = Present(arc);
        return sensitivity.CapacityValue(own.Forward) + (arc.IsUndirected ? sensitivity.CapacityValue(own.Back) : 0);
    }

    /// <summary>How much better the optimum would be, per unit, if a node had a little more capacity.</summary>
    /// <exception cref="InvalidOperationException">There is no optimum, or there are changes to solve.</exception>
    /// <exception cref="KeyNotFoundException">There is no such node.</exception>
    public ExactNumber GetNodeCapacityValue(TNode key)
    {
        using var use = mirror.Enter();
        return new KeyedSensitivity<TNode>(mirror, UpToDate(Optimum)).CapacityValue(Find(key).Passage);
    }

    /// <summary>
    /// The last solve's answer in any status, with all flows, the potentials, an explanation and a proof to check. It
    /// takes a pass over the network, and later changes leave it as it was.
    /// </summary>
    /// <exception cref="InvalidOperationException">There are changes to solve.</exception>
    public NetworkAnswer<TNode> GetAnswer()
    {
        using var use = mirror.Enter();
        return new MirroredAnswer<TNode>(mirror, UpToDate(numbered), [.. SortedNodes()], [.. SortedArcs()])
            .Make(byKey.Comparer);
    }

    /// <inheritdoc cref="LiveNetwork.ToString"/>
    public override string ToString() => Status == AnswerStatus.Optimal ? $"Optimal: cost {Cost}" : $"{Status}";

    private static List<MirroredArc<TNode>> Between(MirroredNode<TNode> one, MirroredNode<TNode> other) =>
    [
        .. (one.Arcs.Count <= other.Arcs.Count ? one : other).Arcs
            .Where(arc => (arc.Tail, arc.Head) == (one, other) || (arc.Tail, arc.Head) == (other, one)),
    ];

    private InvalidOperationException NoOptimum() =>
        new(numbered is null ? "Call Solve first." : $"There is no optimum: the status is {Status}.");

    private LiveNetwork UpToDate(LiveNetwork? solved) => solved is not null && mirror.IsUpToDate
        ? solved
        : throw new InvalidOperationException("The network has changes that are not solved. Call Solve.");

    private IEnumerable<MirroredNode<TNode>> SortedNodes() => byKey.Values.OrderBy(node => node.Order);

    private IEnumerable<MirroredArc<TNode>> SortedArcs() =>
        byKey.Values.SelectMany(node => node.Arcs.Where(arc => arc.Tail == node)).OrderBy(arc => arc.Order);

    private MirroredNode<TNode> Find(TNode key) =>
        byKey.TryGetValue(key, out var node) ? node : throw Network<TNode>.NoSuchNode(key);

    private MirroredNode<TNode> NodeFor(TNode key)
    {
        if (!byKey.TryGetValue(key, out var node))
            (byKey[key], nodeList) = (node = new MirroredNode<TNode>(mirror, key), null);
        return node;
    }

    private MirroredArc<TNode> Own(NetworkArc<TNode> arc) =>
        arc?.Listener is MirroredArc<TNode> own && own.Mirror == mirror
            ? own
            : throw new ArgumentException("The arc is not this network's. Find its own with [from, to].", nameof(arc));

    private MirroredArc<TNode> Present(NetworkArc<TNode> arc) => Own(arc) is { IsRemoved: false } own
        ? own
        : throw new ArgumentException("The arc was removed.", nameof(arc));
}
