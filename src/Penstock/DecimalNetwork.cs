using Penstock.Model;
using Penstock.Pipeline;
using Penstock.Reductions;

namespace Penstock;

/// <summary>
/// A min-cost flow problem whose numbers may be <see cref="decimal"/>, <see cref="double"/> or whole. It is scaled to
/// integers, solved exactly, and scaled back. The whole part of each number must fit in 64 bits.
/// </summary>
/// <remarks>
/// Numbers that are added one at a time keep every digit. Those in spans are scaled far faster: short decimals stay
/// exact, and other doubles are rounded, within the answer's <see cref="DecimalAnswer.ErrorBound"/>.
/// </remarks>
/// <example>
/// <code>
/// var network = new DecimalNetwork();
/// int well = network.AddNode(supply: 0.3), field = network.AddNode(supply: -0.3);
/// network.AddArc(well, field, cost: 0.1);
/// var answer = network.Solve();
/// if (answer.Status == AnswerStatus.Optimal)
///     Console.WriteLine(answer.Cost);
/// </code>
/// </example>
public sealed class DecimalNetwork
{
    private readonly DecimalScaling scaling = new(new ScaledNetwork(new FlowNetwork(), Notation.ForCallers));
    private readonly BulkDoubles doubles = new();
    private Exclusive exclusive;

    /// <summary>Whether supplies and demands must be met exactly, which is the default, or are limits.</summary>
    public Balance Balance
    {
        get => scaling.Network.Balance;
        set => scaling.Network.Balance = value;
    }

    /// <summary>
    /// Under exact balance, the share of their total by which the supplies of a connected part may miss balance, such
    /// as 1e-6 for single-precision data. The difference comes off the largest amount, with a note. The default is 0.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is below 0, or not below 1.</exception>
    public ExactNumber Tolerance
    {
        get => scaling.Scaled.Tolerance;
        set => scaling.Scaled.Tolerance = Guard.Share(value);
    }

    /// <summary>How many nodes there are.</summary>
    public int NodeCount => scaling.Network.NodeCount;

    /// <summary>How many arcs and edges there are.</summary>
    public int ArcCount => scaling.Network.ArcCount;

    /// <summary>Adds a node and returns its number. A negative supply is a demand.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The supply is too large.</exception>
    public int AddNode(ExactNumber supply = default)
    {
        using var use = exclusive.Enter();
        Guard.InRange(supply);
        int node = scaling.Network.AddNode();
        scaling.SetSupply(node, supply);
        return node;
    }

    /// <summary>Adds an arc and returns its number. A capacity of null or infinity is unlimited.</summary>
    /// <exception cref="ArgumentException">
    /// An end is not a node, a number is too large, or the bounds cross.
    /// </exception>
    public int AddArc(
        int tail, int head, ExactNumber cost = default, ExactNumber? capacity = null, ExactNumber lower = default)
    {
        using var use = exclusive.Enter();
        Guard.InRange(cost);
        Guard.Bounds(capacity, lower);
        int arc = scaling.Network.AddArc(tail, head);
        scaling.SetArc(arc, cost, capacity, lower);
        return arc;
    }

    /// <summary>Adds one node for each supply and returns the number of the first.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A supply is not finite, or is too large.</exception>
    public int AddNodes(ReadOnlySpan<double> supplies)
    {
        using var use = exclusive.Enter();
        Guard.InRange(supplies, nameof(supplies));
        int first = scaling.Network.AddEmptyNodes(supplies.Length);
        doubles.Set(Quantity.Supply, first, supplies);
        return first;
    }

    /// <summary>Adds one arc for each index of the spans, or none if any is wrong. Returns the first number.</summary>
    /// <param name="tails">The nodes that the arcs leave.</param>
    /// <param name="heads">The nodes that the arcs enter.</param>
    /// <param name="costs">The cost of a unit of flow on each arc; empty if all are 0.</param>
    /// <param name="capacities">The upper limits, with infinity for none; empty if there are none at all.</param>
    /// <param name="lowers">The lower limits; empty if all are 0.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an end is not a node, a number is out of range, or some bounds cross.
    /// </exception>
    public int AddArcs(
        ReadOnlySpan<int> tails,
        ReadOnlySpan<int> heads,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> capacities = default,
        ReadOnlySpan<double> lowers = default)
    {
        using var use = exclusive.Enter();
        Guard.OneForEach(tails.Length, "tails", [], [costs.Length, capacities.Length, lowers.Length]);
        Guard.InRange(costs, nameof(costs));
        Guard.InRange(lowers, nameof(lowers));
        Guard.InRange(capacities, nameof(capacities), isCapacity: true);
        for (int index = 0; index < capacities.Length; index++)
        {
            if (capacities[index] < (lowers.IsEmpty ? 0 : lowers[index]))
                throw new ArgumentException($"Capacity {index} is below its lower bound.", nameof(capacities));
        }

        int first = scaling.Network.AppendAll(tails, heads, [], [], []);
        doubles.Set(Quantity.Cost, first, costs);
        doubles.Set(Quantity.Capacity, first, capacities);
        doubles.Set(Quantity.Lower, first, lowers.ContainsAnyExcept(0) ? lowers : []);
        return first;
    }

    /// <summary>
    /// Adds an undirected edge for each index of the spans, which are as for <see cref="AddArcs"/>. An edge has the
    /// same cost and capacity either way, and flow from its head to its tail is negative.
    /// </summary>
    /// <returns>The number of the first, among the arcs.</returns>
    /// <exception cref="ArgumentException">The lengths differ, an end is not a node, or a number is wrong.</exception>
    public int AddEdges(
        ReadOnlySpan<int> tails,
        ReadOnlySpan<int> heads,
        ReadOnlySpan<double> costs,
        ReadOnlySpan<double> capacities = default)
    {
        using var use = exclusive.Enter();
        Guard.OneForEach(tails.Length, "tails", [], [costs.Length, capacities.Length]);
        Guard.InRange(costs, nameof(costs));
        Guard.Limits(capacities, nameof(capacities));
        int first = scaling.Network.AppendEdges(tails, heads, [], []);
        doubles.Set(Quantity.Cost, first, costs);
        doubles.Set(Quantity.BackCost, first, costs);
        doubles.Set(Quantity.Capacity, first, capacities);
        doubles.Set(Quantity.BackCapacity, first, capacities);
        return first;
    }

    /// <inheritdoc cref="FlowNetwork.SetNodeLimits(ReadOnlySpan{int}, ReadOnlySpan{long}, ReadOnlySpan{long})"/>
    public void SetNodeLimits(
        ReadOnlySpan<int> nodes, ReadOnlySpan<double> capacities, ReadOnlySpan<double> costs = default)
    {
        using var use = exclusive.Enter();
        Guard.OneForEach(nodes.Length, "nodes", [], [capacities.Length, costs.Length]);
        Guard.Limits(capacities, nameof(capacities));
        Guard.InRange(costs, nameof(costs));
        scaling.Network.SetNodeLimits(nodes, []);
        for (int index = 0; index < nodes.Length; index++)
        {
            double capacity = capacities.IsEmpty ? double.PositiveInfinity : capacities[index];
            doubles.Set(Quantity.NodeCapacity, nodes[index], [capacity]);
            doubles.Set(Quantity.NodeCost, nodes[index], [costs.IsEmpty ? 0 : costs[index]]);
        }
    }

    /// <summary>Gives an arc or an edge a convex cost, or with null makes it linear again.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such arc.</exception>
    public void SetCurve(int arc, CostCurve? curve)
    {
        using var use = exclusive.Enter();
        scaling.Network.SetCurve(arc, curve);
    }

    /// <summary>Finds the cheapest flow that meets the supplies and the bounds.</summary>
    /// <exception cref="ArgumentException">
    /// The options have a threshold or a warm start, which are in integers, or a cost is not convex.
    /// </exception>
    public DecimalAnswer Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Answer(scaled => new Question(scaled), options, cancellationToken);

    /// <summary>Finds a maximum flow and a minimum cut. Costs play no part, and no node may have a supply.</summary>
    /// <exception cref="ArgumentException">The terminals are not two nodes, or a node has a supply.</exception>
    public DecimalAnswer SolveMaxFlow(
        int source, int sink, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Answer(scaled => MaxFlow.Between(scaled, source, sink), options, cancellationToken);

    /// <summary>Finds the cheapest of the maximum flows, and a minimum cut. No node may have a supply.</summary>
    /// <exception cref="ArgumentException">The terminals are not two nodes, or a node has a supply.</exception>
    public DecimalAnswer SolveCheapestMaxFlow(
        int source, int sink, SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Answer(scaled => MaxFlow.Between(scaled, source, sink) with { HasCosts = true }, options, cancellationToken);

    /// <summary>The network with every digit of its numbers, before it is scaled.</summary>
    internal DecimalScaling ToScaling()
    {
        var copy = scaling.Copy();
        new DoubleScaling(doubles, isCost: true).GiveTo(copy);
        new DoubleScaling(doubles, isCost: false).GiveTo(copy);
        return copy;
    }

    /// <summary>A copy in integers.</summary>
    internal ScaledNetwork ToScaled() => ToScaling().Finish();

    private DecimalAnswer Answer(
        Func<ScaledNetwork, Question> ask, SolveOptions? options, CancellationToken cancellation)
    {
        var unscaled = ask(scaling.Scaled);
        bool hasLowers = !doubles[Quantity.Lower].IsEmpty || scaling.TotalOf(Quantity.Lower) > 0;
        var monitor = SolvePath.Start(OptionRules.ForDecimals(unscaled, hasLowers), options, cancellation);
        var (question, answer) = SolvePath.Run(new DecimalProblem(scaling, doubles, ask), monitor);
        return DecimalAnswer.For(question, answer);
    }
}
