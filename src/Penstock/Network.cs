using Penstock.Model;
using Penstock.Pipeline;

namespace Penstock;

/// <summary>
/// A flow problem in your own terms: nodes are known by your keys, and numbers may be decimal. Edges may be undirected,
/// nodes may have a capacity and a cost, and costs may be profits. All of it can be read back and changed.
/// </summary>
/// <remarks>
/// A solve works on a snapshot, so later changes leave its answer as it was. Any number of solves may run at once, as
/// long as nothing changes meanwhile. For millions of arcs, <see cref="FlowNetwork"/> takes far less memory.
/// </remarks>
/// <example>
/// <code>
/// var network = new Network&lt;string&gt;();
/// network.SetNode("Mill", supply: 10);
/// network.SetNode("Shop", supply: -10);
/// network.AddArc("Mill", "Shop", cost: 2.5m);
/// var answer = network.Solve();
/// Console.WriteLine($"{answer.Cost} for {answer.Flow("Mill", "Shop")}");
/// </code>
/// </example>
/// <typeparam name="TNode">The key of a node. Explanations show its <c>ToString</c>.</typeparam>
/// <param name="comparer">Tells when two keys are the same node. The default is their own equality.</param>
public sealed class Network<TNode>(IEqualityComparer<TNode>? comparer = null)
    where TNode : notnull
{
    private readonly Dictionary<TNode, NetworkNode<TNode>> byKey = new(comparer);
    private readonly List<NetworkNode<TNode>> nodes = [];
    private readonly List<NetworkArc<TNode>> arcs = [];
    private Exclusive exclusive;

    /// <summary>Whether supplies and demands must be met exactly, which is the default, or are limits.</summary>
    public Balance Balance
    {
        get;
        set => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>Whether all costs, of arcs and of nodes, are profits, and the greatest total is wanted.</summary>
    public bool Maximize { get; set; }

    /// <summary>
    /// Under exact balance, the share of their total by which the supplies of a connected part may miss balance, such
    /// as 1e-6 for single-precision data. The difference comes off the largest amount, with a note. The default is 0.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is below 0, or not below 1.</exception>
    public ExactNumber Tolerance { get; set => field = Guard.Share(value); }

    /// <summary>The nodes, in the order in which they were first named.</summary>
    public IReadOnlyList<NetworkNode<TNode>> Nodes => nodes.AsReadOnly();

    /// <summary>The arcs and edges, in the order in which they were added.</summary>
    public IReadOnlyList<NetworkArc<TNode>> Arcs => arcs.AsReadOnly();

    internal IEqualityComparer<TNode> Comparer => byKey.Comparer;

    /// <summary>The node with a key, to read or to change.</summary>
    /// <exception cref="KeyNotFoundException">There is no such node.</exception>
    public NetworkNode<TNode> this[TNode key] => byKey.TryGetValue(key, out var node) ? node : throw NoSuchNode(key);

    /// <summary>Whether there is a node with a key.</summary>
    public bool Contains(TNode key) => byKey.ContainsKey(key);

    /// <summary>Adds a node, or replaces all three numbers of one that is there.</summary>
    /// <param name="key">What you know it by.</param>
    /// <param name="supply">What it must send out beyond what it takes in. A demand is negative.</param>
    /// <param name="capacity">The most that may leave it, or null or infinity for no limit.</param>
    /// <param name="cost">What each unit that leaves it pays.</param>
    /// <returns>The node, to read or to change.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A number is too large, or the capacity is negative.</exception>
    public NetworkNode<TNode> SetNode(
        TNode key, ExactNumber supply = default, ExactNumber? capacity = null, ExactNumber cost = default)
    {
        using var use = exclusive.Enter();
        Guard.InRange(supply);
        Guard.Limit(capacity);
        Guard.InRange(cost);
        var node = NodeFor(key);
        node.Supply = supply;
        node.Capacity = capacity;
        node.Cost = cost;
        return node;
    }

    /// <summary>Adds a one-way arc, and its ends if they are new. Loops and parallel arcs are allowed.</summary>
    /// <param name="from">The node that it leaves.</param>
    /// <param name="to">The node that it enters.</param>
    /// <param name="cost">The cost of a unit of flow. It may be negative.</param>
    /// <param name="capacity">The most that it may carry, or null or infinity for no limit.</param>
    /// <param name="lower">The least that it must carry.</param>
    /// <returns>The arc, to change it or to look up its flow.</returns>
    /// <exception cref="ArgumentException">A number is too large, or the capacity is below the lower bound.</exception>
    public NetworkArc<TNode> AddArc(
        TNode from, TNode to, ExactNumber cost = default, ExactNumber? capacity = null, ExactNumber lower = default)
    {
        using var use = exclusive.Enter();
        ArgumentNullException.ThrowIfNull(from);
        ArgumentNullException.ThrowIfNull(to);
        Guard.InRange(cost);
        Guard.Bounds(capacity, lower);
        arcs.Add(new NetworkArc<TNode>(NodeFor(from), NodeFor(to), cost, capacity, lower));
        return arcs[^1];
    }

    /// <summary>
    /// Adds an undirected edge, which has the same cost and capacity either way, and its ends if they are new. Flow
    /// from <paramref name="to"/> to <paramref name="from"/> shows as negative.
    /// </summary>
    /// <returns>The edge, to change it or to look up its flow.</returns>
    /// <exception cref="ArgumentException">A number is too large, or the capacity is negative.</exception>
    public NetworkArc<TNode> AddEdge(TNode from, TNode to, ExactNumber cost = default, ExactNumber? capacity = null)
    {
        var edge = AddArc(from, to, cost, capacity);
        edge.IsUndirected = true;
        return edge;
    }

    /// <summary>Removes an arc or an edge, in time proportional to the number of arcs.</summary>
    /// <returns>False if it was not in this network.</returns>
    public bool RemoveArc(NetworkArc<TNode> arc)
    {
        using var use = exclusive.Enter();
        return arcs.Remove(arc);
    }

    /// <summary>Removes a node with all its arcs, in time proportional to the size of the network.</summary>
    /// <returns>False if there was no such node.</returns>
    public bool RemoveNode(TNode key)
    {
        using var use = exclusive.Enter();
        if (!byKey.Remove(key, out var node))
            return false;
        nodes.Remove(node);
        arcs.RemoveAll(arc => arc.Tail == node || arc.Head == node);
        return true;
    }

    /// <summary>Finds the cheapest flow that meets the supplies, or the most profitable.</summary>
    /// <param name="options">How to solve. A threshold is a total in the network's own units.</param>
    /// <param name="cancellationToken">If it is triggered, the status is <see cref="AnswerStatus.Stopped"/>.</param>
    /// <exception cref="InvalidOperationException">
    /// The network is no min-cost flow problem: for example, an undirected edge has a negative cost.
    /// </exception>
    /// <exception cref="ArgumentException">The options have a warm start. Use <see cref="SolveFrom"/>.</exception>
    public NetworkAnswer<TNode> Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Answer(new Snapshot<TNode>(this), options, earlier: null, cancellationToken);

    /// <summary>Finds a maximum flow and a minimum cut. Costs play no part, and no node may have a supply.</summary>
    /// <exception cref="KeyNotFoundException">The source or the sink is not a node.</exception>
    /// <exception cref="InvalidOperationException">They are the same node, or a node has a supply.</exception>
    public NetworkAnswer<TNode> SolveMaxFlow(
        TNode source, TNode sink, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Answer(new Snapshot<TNode>(this, (source, sink), hasCosts: false), options, earlier: null, cancellationToken);

    /// <summary>Finds the cheapest of the maximum flows, and a minimum cut. No node may have a supply.</summary>
    /// <exception cref="KeyNotFoundException">The source or the sink is not a node.</exception>
    /// <exception cref="InvalidOperationException">
    /// They are the same node, a node has a supply, or an undirected edge has a negative cost.
    /// </exception>
    public NetworkAnswer<TNode> SolveCheapestMaxFlow(
        TNode source, TNode sink, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Answer(new Snapshot<TNode>(this, (source, sink), hasCosts: true), options, earlier: null, cancellationToken);

    /// <summary>
    /// Asks an earlier answer's question again, of the network as it is now. If that answer was a cheapest flow, it is
    /// repaired, which after a few changes is less work for the engine than a fresh solve. With curves, it is fresh.
    /// </summary>
    /// <exception cref="InvalidOperationException">The network can no longer be solved as it is stated.</exception>
    public NetworkAnswer<TNode> SolveFrom(
        NetworkAnswer<TNode> earlier, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        var snapshot = new Snapshot<TNode>(this, earlier.Snapshot.Terminals, earlier.Snapshot.Question.HasCosts);
        return Answer(snapshot, options, earlier, cancellationToken);
    }

    /// <summary>The size of the network.</summary>
    public override string ToString() => $"{nodes.Count} nodes, {arcs.Count} arcs";

    internal static KeyNotFoundException NoSuchNode(TNode key) =>
        new($"The network has no node '{Notation.Printable($"{key}")}'.");

    private static NetworkAnswer<TNode> Answer(
        Snapshot<TNode> snapshot, SolveOptions? options, NetworkAnswer<TNode>? earlier, CancellationToken cancellation)
    {
        var question = snapshot.Question;
        if (question.Fault() is { } fault)
            throw new InvalidOperationException($"The network cannot be solved: {fault}.");
        var rules = OptionRules.For(question) with { NoStart = "This warm start is in numbered arcs. Use SolveFrom." };
        var monitor = SolvePath.Start(rules, options, cancellation);
        var scaled = monitor.Options with
        {
            Threshold = monitor.Options.Threshold * ExactNumber.PowerOfTen(question.Notation.TotalPlaces),
            Start = earlier?.Scaled is OptimalFlow best && !CurvedSteps.AreNeeded(question, monitor.Options)
                ? snapshot.StartFrom(earlier.Snapshot, best)
                : null,
        };
        return new NetworkAnswer<TNode>(snapshot, SolvePath.Run(new FlowProblem(question, scaled), monitor));
    }

    private NetworkNode<TNode> NodeFor(TNode key)
    {
        if (!byKey.TryGetValue(key, out var node))
        {
            byKey[key] = node = new NetworkNode<TNode>(key);
            nodes.Add(node);
        }

        return node;
    }
}
