using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

// Repairs an optimum after changes, by local searches.
//
// Invariant: under the costs in the graph, no slot with room has a negative reduced cost. A changed arc that would
// break this is given, for the time being, the cost that makes its reduced cost 0. Excesses are first moved to deficits
// along shortest paths. Then each such arc is brought to its true cost: a search between its ends either shifts the
// potentials to make up the difference, or finds a cycle through it that pays, and fills that.
//
// Every search leaves the invariant whole, so a repair can stop after any of them and go on later.


namespace Penstock.Live;

internal sealed class Repair<T> : IRepair
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private const int FewDeficits = 4;

    private readonly FlowNetwork network;
    private readonly LiveGraph<T> graph = new();
    private readonly TwoWaySearch<T> search;
    private readonly Worklist excesses = new();
    private readonly Worklist deficits = new();
    private readonly Worklist undercharged = new();
    private readonly Worklist overcharged = new();
    private Limits limits = Limits.For(0, 0);
    private int deficitCount;
    private bool hasDrifted;

    /// <summary>Call <see cref="Adopt"/> next.</summary>
    public Repair(FlowNetwork network)
    {
        this.network = network;
        search = new TwoWaySearch<T>(graph);
        var degrees = new int[network.NodeCount];
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            degrees[network.Tail(arc)]++;
            degrees[network.Head(arc)]++;
        }

        foreach (int degree in degrees)
            graph.AddNode(T.Zero, degree);
        for (int arc = 0; arc < network.ArcCount; arc++)
            graph.Attach(arc, network.Tail(arc), network.Head(arc));
    }

    public ChangeSet Touched { get; } = new();

    public int TasksLeft => excesses.Count + undercharged.Count + overcharged.Count;

    private static Int128 MostFlow => Int128.CreateTruncating(T.MaxValue >> 4);

    // A cost in the graph is at most twice this, and a path has fewer of them than there are nodes.
    private T MostPotential => (T.MaxValue >> 4) / T.CreateTruncating(graph.NodeCount + 1);

    public static bool CanHold(int nodeCount, int arcCount, Int128 largestCost, Int128 totalAmount) =>
        Limits.For(nodeCount, arcCount).Allow(largestCost, totalAmount);

    public bool Holds(int nodeCount, int arcCount, Int128 largestCost, Int128 totalAmount)
    {
        if (typeof(T) == typeof(Int128))
            return true;

        // Every change asks, and wide divisions are slow.
        if ((nodeCount, arcCount) != (limits.NodeCount, limits.ArcCount))
            limits = Limits.For(nodeCount, arcCount);
        return limits.Allow(largestCost, totalAmount);
    }

    public Int128 FlowOf(int arc) => network.ExactLower(arc) + Int128.CreateTruncating(graph.FlowAboveLower(arc));

    public IntegerVector FlowsAboveLower()
    {
        var flows = new IntegerVector(network.ArcCount);
        for (int arc = 0; arc < flows.Count; arc++)
            flows.Set(arc, graph.FlowAboveLower(arc));
        return flows;
    }

    public Int128 PotentialOf(int node) => Int128.CreateTruncating(graph.Marks[node].Potential);

    public int[] ArcsAt(int node) =>
        Array.ConvertAll(graph.Nodes[node].Slots[..graph.Nodes[node].Degree], slot => slot.Dart.Edge);

    public void Adopt(IReadOnlyList<Int128> flows, IReadOnlyList<Int128> potentials)
    {
        foreach (var list in (Worklist[])[excesses, deficits, undercharged, overcharged])
            list.Clear();

        (deficitCount, hasDrifted) = (0, false);
        var most = Int128.CreateTruncating(MostPotential);
        for (int node = 0; node < graph.NodeCount; node++)
        {
            graph.Marks[node].Potential =
                T.CreateTruncating(node < potentials.Count ? Int128.Clamp(potentials[node], -most, most) : 0);
            graph.Nodes[node].Excess = T.Zero;
            AddSupply(node, network.ExactSupply(node));
        }

        for (int arc = 0; arc < network.ArcCount; arc++)
            Place(arc, arc < flows.Count ? flows[arc] : 0);

        // Most nodes were out of balance only while their arcs were being placed.
        excesses.Keep(node => graph.Nodes[node].Excess > T.Zero);
        deficits.Keep(node => graph.Nodes[node].Excess < T.Zero);
    }

    public void MoveToOptimum(IntegerVector present, IntegerVector flows, IntegerVector potentials)
    {
        var most = Int128.CreateTruncating(MostPotential);
        if (potentials.Any(potential => Int128.Abs(potential) > most))
        {
            Adopt([.. flows.Select((flow, arc) => flow + network.ExactLower(arc))], potentials);
            return;
        }

        hasDrifted = false;
        for (int node = 0; node < graph.NodeCount; node++)
            graph.Marks[node].Potential = T.CreateTruncating(potentials[node]);
        for (int arc = 0; arc < flows.Count; arc++)
        {
            if (flows[arc] != present[arc])
            {
                Withdraw(arc);
                Place(arc, flows[arc] + network.ExactLower(arc));
            }
        }

        // Under optimal potentials every arc can have its true cost, so none is listed again.
        foreach (var list in (Worklist[])[undercharged, overcharged])
        {
            for (; list.Count > 0; list.Pop())
                Charge(list.Peek());
        }
    }

    public void AddNode() => graph.AddNode(T.Zero, expectedDegree: 0);

    public void AddSupply(int node, Int128 amount) => AddExcess(node, T.CreateTruncating(amount));

    public Int128 Detach(int arc)
    {
        var flow = Withdraw(arc);
        graph.Detach(arc);
        return flow;
    }

    public void Attach(int arc, Int128 flow)
    {
        graph.Attach(arc, network.Tail(arc), network.Head(arc));
        Place(arc, flow);
    }

    public RepairResult Balance(RepairBudget budget, out CutSide? cut, out Int128 shortfall)
    {
        (cut, shortfall) = (null, 0);
        for (int done = 0; TryPeek(excesses, 1, out int source) && TryPeek(deficits, -1, out int sink);)
        {
            // With many deficits, the nearest is a far better end than any one named.
            long work = search.Work;
            bool isFound = deficitCount <= FewDeficits && search.TryFind(source, sink, T.MaxValue, budget.Monitor);
            if (!isFound && ((deficitCount <= FewDeficits && ShortfallShutIn() > 0)
                || !search.TryFind(source, TwoWaySearch<T>.AnyDeficit, T.MaxValue, budget.Monitor)))
            {
                (cut, shortfall) = (new CutSide([.. search.ShutIn], search.IsStartShutIn), ShortfallShutIn());
                return RepairResult.Refuted;
            }

            ShiftPotentials();
            var path = search.Path();
            sink = graph.HeadOf(path[^1]);
            var amount = Push(path, T.Min(graph.Nodes[source].Excess, -graph.Nodes[sink].Excess));
            AddExcess(source, -amount);
            AddExcess(sink, amount);
            done += T.IsZero(graph.Nodes[source].Excess) ? 1 : 0;
            if (!budget.TrySpend(search.Work - work, done, excesses.Count) || hasDrifted)
                return RepairResult.GaveUp;
        }

        return RepairResult.Done;
    }

    /// <summary>Undercharged arcs go first, so that a cycle which is negative in the graph is truly negative.</summary>
    public RepairResult Optimise(RepairBudget budget, out int[]? negativeCycle)
    {
        negativeCycle = null;
        for (int done = 0; (undercharged.Count > 0 ? undercharged : overcharged) is { Count: > 0 } list;)
        {
            int arc = list.Peek();
            if (Charge(arc) is not { } dart)
            {
                list.Pop();
                done++;
                continue;
            }

            if (list == undercharged && !dart.IsBackward)
            {
                list.Pop();
                continue;
            }

            long work = search.Work;
            var gain = T.Abs(graph.ReducedCost(Dart.Forward(arc), TrueCost(arc)));
            bool closesCycle = TryFindAround(dart.Reversed, gain, budget.Monitor);
            ShiftPotentials();
            Charge(arc);
            var cycle = closesCycle ? search.PathClosedBy(dart) : [];
            if (closesCycle && Push(cycle, T.MaxValue) > LiveGraph<T>.MostRoom)
            {
                negativeCycle = [.. cycle.ToArray().Select(step => step.Edge)];
                return RepairResult.Refuted;
            }

            if (!budget.TrySpend(search.Work - work, done, undercharged.Count + overcharged.Count) || hasDrifted)
                return RepairResult.GaveUp;
        }

        return RepairResult.Done;
    }

    public Int128? Detour(Dart around) => TryFindAround(around, T.MaxValue, monitor: null)
        ? Int128.CreateTruncating(search.Distance - graph.ReducedCost(around, T.Zero))
        : null;

    private T TrueCost(int arc) => T.CreateTruncating(network.ExactCost(arc));

    /// <summary>Gives an arc's flow back to its ends, and returns it.</summary>
    private Int128 Withdraw(int arc)
    {
        var flow = FlowOf(arc);
        AddSupply(network.Tail(arc), flow);
        AddSupply(network.Head(arc), -flow);
        return flow;
    }

    private void Place(int arc, Int128 flow)
    {
        var (lower, capacity) = (network.ExactLower(arc), network.ExactCapacity(arc));
        flow = Int128.Clamp(flow, lower, capacity ?? Int128.MaxValue);
        var room = capacity is { } limit ? T.CreateTruncating(limit - flow) : T.MaxValue >> 1;
        graph.SetRoom(Dart.Forward(arc), room, T.CreateTruncating(flow - lower));
        AddSupply(network.Tail(arc), -flow);
        AddSupply(network.Head(arc), flow);
        Touched.Add(arc);
        Charge(arc);
    }

    /// <summary>
    /// Gives an arc its true cost if the invariant allows, and returns null. Otherwise lists it, and returns the
    /// direction in which it wants more flow.
    /// </summary>
    private Dart? Charge(int arc)
    {
        var forward = Dart.Forward(arc);
        T cost = TrueCost(arc), reducedCost = graph.ReducedCost(forward, cost);
        var wanted = T.IsNegative(reducedCost) ? forward : forward.Reversed;
        bool isSettled = T.IsZero(reducedCost) || T.IsZero(graph.RoomOf(wanted));
        graph.SetCost(forward, isSettled ? cost : cost - reducedCost);
        if (isSettled)
            return null;
        (wanted.IsBackward ? undercharged : overcharged).Push(arc);
        return wanted;
    }

    private bool TryFindAround(Dart dart, T limit, SolveMonitor? monitor)
    {
        var (room, roomBack) = (graph.RoomOf(dart), graph.RoomOf(dart.Reversed));
        graph.SetRoom(dart, T.Zero, T.Zero);
        try
        {
            return search.TryFind(graph.TailOf(dart), graph.HeadOf(dart), limit, monitor);
        }
        finally
        {
            graph.SetRoom(dart, room, roomBack);
        }
    }

    /// <summary>
    /// No arc has room across the edge of a search that ran out, so the excess within it is a cut's shortfall.
    /// </summary>
    private Int128 ShortfallShutIn()
    {
        Int128 excess = 0;
        foreach (int node in search.ShutIn)
            excess += Int128.CreateTruncating(graph.Nodes[node].Excess);
        return search.IsStartShutIn ? excess : -excess;
    }

    private void ShiftPotentials() => hasDrifted |= search.ShiftPotentials() > MostPotential;

    /// <summary>Sends what fits, up to an amount, and returns that. If there is no limit, nothing is sent.</summary>
    private T Push(ReadOnlySpan<Dart> darts, T amount)
    {
        foreach (var dart in darts)
            amount = T.Min(amount, graph.RoomOf(dart));
        foreach (var dart in amount > LiveGraph<T>.MostRoom ? [] : darts)
        {
            graph.SetRoom(dart, graph.RoomOf(dart) - amount, graph.RoomOf(dart.Reversed) + amount);
            hasDrifted |= graph.FlowAboveLower(dart.Edge) > T.MaxValue >> 4;
            Touched.Add(dart.Edge);
        }

        return amount;
    }

    private void AddExcess(int node, T amount)
    {
        T before = graph.Nodes[node].Excess, excess = graph.Nodes[node].Excess += amount;
        deficitCount += (T.IsNegative(excess) ? 1 : 0) - (T.IsNegative(before) ? 1 : 0);
        if (T.Sign(excess) != T.Sign(before) && !T.IsZero(excess))
            (T.IsNegative(excess) ? deficits : excesses).Push(node);
    }

    /// <summary>The lists may hold nodes that have since been put right.</summary>
    private bool TryPeek(Worklist list, int sign, out int node)
    {
        while (list.Count > 0 && T.Sign(graph.Nodes[list.Peek()].Excess) != sign)
            list.Pop();
        node = list.Count > 0 ? list.Peek() : 0;
        return list.Count > 0;
    }

    /// <summary>What the largest cost and the total amount must stay below, in a network of some size.</summary>
    private readonly record struct Limits(int NodeCount, int ArcCount, Int128 Cost, Int128 Amount)
    {
        /// <summary>A start may put the total amount on every arc, and all of that may meet at one node.</summary>
        public static Limits For(int nodeCount, int arcCount) => new(
            nodeCount, arcCount, (MostFlow >> 3) / (nodeCount + 1) / (nodeCount + 1), (MostFlow >> 2) / (arcCount + 1));

        public bool Allow(Int128 largestCost, Int128 totalAmount) => largestCost < Cost && totalAmount < Amount;
    }
}
