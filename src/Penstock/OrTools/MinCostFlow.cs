using Penstock.Model;
using Penstock.Pipeline;
using Penstock.Reductions;

namespace Penstock.OrTools;

/// <summary>Min-cost flow with the method and status names of <c>Google.OrTools.Graph.MinCostFlow</c>.</summary>
/// <example>
/// <code>
/// var solver = new MinCostFlow();
/// int arc = solver.AddArcWithCapacityAndUnitCost(0, 1, capacity: 12, unit_cost: 3);
/// solver.SetNodeSupply(0, 10);
/// solver.SetNodeSupply(1, -10);
/// if (solver.Solve() == MinCostFlow.Status.OPTIMAL)
///     Console.WriteLine($"{solver.Flow(arc)} units cost {solver.OptimalCost()}");
/// </code>
/// </example>
/// <param name="reserve_num_nodes">How many nodes to expect.</param>
/// <param name="reserve_num_arcs">How many arcs to expect.</param>
public class MinCostFlow(int reserve_num_nodes = 0, int reserve_num_arcs = 0) : MinCostFlowBase
{
    private readonly GrowingNetwork graph = new(reserve_num_nodes, reserve_num_arcs);
    private OptimalFlow? best;
    private long sent;

    /// <summary>Starts with no nodes and no arcs.</summary>
    public MinCostFlow()
        : this(0, 0)
    {
    }

    /// <summary>Starts with no nodes and no arcs, and with room for this many nodes.</summary>
    public MinCostFlow(int reserve_num_nodes)
        : this(reserve_num_nodes, 0)
    {
    }

    /// <summary>Adds an arc, and any nodes up to its ends. Returns its number.</summary>
    public int AddArcWithCapacityAndUnitCost(int tail, int head, long capacity, long unit_cost) =>
        graph.AddArc(tail, head, capacity, unit_cost);

    /// <summary>Changes an arc's capacity for the next solve.</summary>
    public void SetArcCapacity(int arc, long capacity) => graph.SetCapacity(arc, capacity);

    /// <summary>Sets a supply, and adds any nodes up to this one. A demand is negative.</summary>
    public void SetNodeSupply(int node, long supply) => graph.Network.SetSupply(graph.Cover(node), supply);

    /// <summary>Finds the cheapest flow that meets all supplies and demands.</summary>
    public Status Solve() => Solve(Balance.Exact);

    /// <summary>Takes supplies and demands as limits, and sends as much as possible at the least cost.</summary>
    public Status SolveMaxFlowWithMinCost() => Solve(Balance.MaxFlow);

    /// <summary>The cost of the last solve, or 0 if it was not optimal.</summary>
    public long OptimalCost() => (long)(best?.Cost ?? 0);

    /// <summary>
    /// The most that the last solve could send, up to <see cref="long.MaxValue"/>. After <c>INFEASIBLE</c> that is less
    /// than the supplies. It is 0 after <c>UNBALANCED</c>, or if a capacity was negative.
    /// </summary>
    public long MaximumFlow() => sent;

    /// <summary>The flow on an arc in the last solve, or 0 if it was not optimal.</summary>
    public long Flow(int arc) => graph.FlowIn(best, arc);

    /// <summary>One more than the highest node named.</summary>
    public int NumNodes() => graph.Network.NodeCount;

    /// <summary>How many arcs there are.</summary>
    public int NumArcs() => graph.Network.ArcCount;

    /// <summary>The node that an arc leaves.</summary>
    public int Tail(int arc) => graph.Network.Tail(arc);

    /// <summary>The node that an arc enters.</summary>
    public int Head(int arc) => graph.Network.Head(arc);

    /// <summary>The most that an arc may carry.</summary>
    public long Capacity(int arc) => graph.Network.Capacity(arc);

    /// <summary>What a node must send out beyond what it takes in.</summary>
    public long Supply(int node) => graph.Network.Supply(node);

    /// <summary>The cost of one unit of flow on an arc.</summary>
    public long UnitCost(int arc) => graph.Network.Cost(arc);

    private Status Solve(Balance balance)
    {
        best = null;
        sent = 0;
        graph.Network.Balance = balance;
        if (graph.HasNegativeCapacity)
            return Status.BAD_CAPACITY_RANGE;

        var answer = Penstock.MinCostFlow.Solve(graph.Network);
        if (answer is Infeasible { Imbalance.IsZero: false })
            return Status.UNBALANCED;
        if (answer is not OptimalFlow found)
        {
            sent = long.CreateSaturating(MostSendable(graph.Network));
            return Status.INFEASIBLE;
        }

        var total = found.Throughput?.Amount ?? new NormalForm(graph.Network).TotalSupply;
        sent = long.CreateSaturating(total);
        if (total > long.MaxValue)
            return Status.BAD_CAPACITY_RANGE;
        if (found.Cost.GetBitLength() > 63)
            return Status.BAD_COST_RANGE;
        best = found;
        return Status.OPTIMAL;
    }

    /// <summary>The maximum flow from all supplies to all demands.</summary>
    private static Int128 MostSendable(FlowNetwork given)
    {
        var (network, source, sink) = MinCostSteps.WithTerminals(given);
        var question = new Question(network, (source, sink));
        return (Int128)FlowProblem.Solve(question, new SolveOptions { CutOnly = true }, CancellationToken.None).Value;
    }
}
