// The flow, and which edges the cycle solver sees.
//
// An edge is awake or parked. A parked edge lies exactly at a bound, has no barrier, and is not in the cycle solver. It
// is woken, with the paper's InsertEdge, when its reduced cost says that it should move. Only an edge on a cycle is
// parked, so the awake edges connect all that the whole graph does.

using System.Numerics;
using Penstock.Collections;
using Penstock.Paper.MinRatio;

namespace Penstock.Paper.InteriorPoint;

internal sealed class ActiveSet<T>(Extension graph, FixedPoint<T> grid)
    where T : struct, IBinaryInteger<T>
{
    /// <summary>A flow is centred when the gap is at most this many times the price for each awake edge.</summary>
    public const double CentredGap = 3;

    // In edges visited by steps, for each edge that a pricing visits.
    private const int WorkBetweenPricingsIfAwake = 36;
    private const int WorkBetweenPricingsIfParked = 4;

    private const int None = -1;
    private const double RoughlyCentredGap = 10;
    private const double MostShareOfTheBulk = 1000;

    // An edge that was woken this often in a phase stays awake, so that parking and waking cannot go on for ever.
    private const int MostWakings = 8;

    private readonly SpanningForest forest = new();
    private readonly List<int> waking = [];
    private T[] flows = [];
    private bool[] isParked = [];
    private int[] wakings = [];
    private int edgeCount;
    private Slot[] slots = [];
    private int slotLimit;
    private ParkedEdge[] parked = [];
    private int parkedCount;
    private double[] heights = [];
    private Int128[] shift = [];
    private double price;

    public ICycleSolver<T>? Solver { get; private set; }

    public int AwakeCount => edgeCount - parkedCount;

    public long WorkBetweenPricings =>
        ((long)WorkBetweenPricingsIfAwake * AwakeCount) + ((long)WorkBetweenPricingsIfParked * parkedCount);

    /// <summary>By edge, in grains.</summary>
    public ReadOnlySpan<T> Flows
    {
        get
        {
            for (int slot = 0; Solver is not null && slot < slotLimit; slot++)
            {
                if (slots[slot].Edge != None)
                    flows[slots[slot].Edge] = Solver.ReturnFlow(slot);
            }

            return flows.AsSpan(0, edgeCount);
        }
    }

    public ReadOnlySpan<bool> IsParked => isParked.AsSpan(0, edgeCount);

    /// <summary>Takes in the graph's next edge, before any solver. A parked one must be at a bound.</summary>
    public void Add(T flow, bool isAwake)
    {
        int edge = edgeCount++;
        Arrays.Cover(ref flows, edge);
        Arrays.Cover(ref isParked, edge);
        Arrays.Cover(ref wakings, edge);
        Arrays.Cover(ref shift, graph.VertexCount);
        flows[edge] = flow;
        if (!isAwake)
            Park(edge);
    }

    public int EdgeIn(int slot) => slots[slot].Edge;

    public bool MayPark(int slot) => wakings[EdgeIn(slot)] < MostWakings;

    public void ForgetWakings() => Array.Clear(wakings);

    /// <summary>
    /// Starts a cycle solver. Costs are reduced by the potentials: no cycle's cost changes, and doubles keep their
    /// accuracy.
    /// </summary>
    public ICycleSolver<T> StartSolver(
        double newPrice, ReadOnlySpan<Int128> potentials, Action heartbeat, Func<CycleEdge<T>[], ICycleSolver<T>> start)
    {
        price = newPrice;
        shift = [.. potentials];
        var edges = new CycleEdge<T>[AwakeCount];
        slotLimit = 0;
        for (int edge = 0, place = 0; edge < edgeCount; edge++)
        {
            heartbeat.Poll(edge);
            if (isParked[edge])
            {
                parked[place++] = DescribeParked(edge);
                continue;
            }

            edges[slotLimit] = Describe(edge, out var slot);
            Occupy(slotLimit, slot);
        }

        return Solver = start(edges);
    }

    /// <summary>Keeps the solver's flow.</summary>
    public void DiscardSolver()
    {
        _ = Flows;
        Solver = null;
    }

    /// <summary>Answers the solver's report of drift. Returns how many edges were updated.</summary>
    public int Refresh(ICycleSolver<T> solver, ReadOnlySpan<EdgeFlow> drifted)
    {
        int updates = drifted.Length;
        foreach (var (number, isNowParked, down, up) in drifted)
        {
            ref var slot = ref slots[number];
            if (isNowParked)
            {
                flows[slot.Edge] = solver.DeleteEdge(number);
                Park(slot.Edge);
                slot.Edge = None;
                updates--;
                continue;
            }

            slot.Down = down;
            slot.Up = up;
            var (length, gradient) = Barrier.At(down, up, slot.PricedCost);
            solver.UpdateEdge(number, length, gradient);
        }

        return updates;
    }

    /// <summary>
    /// Estimates the gap, in units of the price, from potentials that zero the gradient on a minimum spanning forest.
    /// True if the flow is centred. If not, each parked edge with a share of the gap above 1 is woken. That waits until
    /// nearly all awake edges are centred or the cycles have run out, since before then the potentials are mostly
    /// noise.
    /// </summary>
    public bool Price(ICycleSolver<T> solver, bool isExhausted, Action heartbeat, out int woken)
    {
        woken = 0;
        var (gap, bulk) = AwakeGap(heartbeat);
        double allowed = CentredGap * AwakeCount;

        // Only the last phase needs the awake edges well centred. The next moves them all anyway.
        bool isLastPhase = price * AwakeCount < 1;
        if (!isLastPhase && gap <= RoughlyCentredGap * AwakeCount)
            gap = AwakeCount;
        else if (bulk > allowed && !isExhausted)
            return false;

        waking.Clear();
        for (int place = parkedCount - 1; place >= 0; place--)
        {
            ref var edge = ref parked[place];
            double share = (heights[edge.To] - heights[edge.From] - edge.PricedCost) * edge.Capacity;
            if (share > 1)
            {
                gap += share;
                waking.Add(place);
            }
        }

        if (gap <= allowed)
            return true;
        foreach (int place in waking)
            Wake(solver, place);
        woken = waking.Count;
        return false;
    }

    public void WakeAll(ICycleSolver<T> solver)
    {
        while (parkedCount > 0)
            Wake(solver, parkedCount - 1);
    }

    /// <summary>
    /// The potentials of the last pricing, from the exact costs. Ones so wild that they wrap merely give a bad bound.
    /// </summary>
    public Int128[] FinePotentials()
    {
        const int Bits = PotentialRounding.FractionBits;
        var fine = new Int128[graph.VertexCount];
        var links = forest.Trees.Links;
        foreach (int vertex in forest.Trees.TopDown)
        {
            var (parent, up) = links[vertex];
            if (parent < 0)
                continue;
            ref var slot = ref slots[up.Edge];
            double push = price * Barrier.At(slot.Down, slot.Up, pricedCost: 0).Gradient;
            var rise = (graph.Edges[slot.Edge].Cost << Bits) + (Int128)Math.ScaleB(push, Bits);
            fine[vertex] = up.IsBackward ? fine[parent] + rise : fine[parent] - rise;
        }

        return fine;
    }

    /// <summary>The share of the awake edges, and the same with the few largest shares cut down.</summary>
    private (double Gap, double Bulk) AwakeGap(Action heartbeat)
    {
        forest.Clear();
        for (int number = 0; number < slotLimit; number++)
        {
            ref var slot = ref slots[number];
            if (slot.Edge == None)
                continue;
            var (length, gradient) = Barrier.At(slot.Down, slot.Up, slot.PricedCost);
            slot.Gradient = gradient;
            forest.Add(number, slot.Tail, slot.Head, length, gradient);
        }

        forest.Build(graph.VertexCount, heartbeat);
        Arrays.Cover(ref heights, graph.VertexCount);
        var links = forest.Trees.Links;
        foreach (int vertex in forest.Trees.TopDown)
        {
            var (parent, up) = links[vertex];
            heights[vertex] = parent < 0 ? 0 : heights[parent] - (up.Sign * slots[up.Edge].Gradient);
        }

        // A forest edge's share is below 1.
        double gap = forest.EdgeCount - forest.Chords.Length, bulk = gap;
        foreach (var (number, gradient) in forest.Chords)
        {
            ref var slot = ref slots[number];
            double reducedCost = gradient + (1 / slot.Down) - (1 / slot.Up);
            double share = Math.Max(reducedCost * slot.Down, -reducedCost * slot.Up);
            gap += share;
            bulk += Math.Min(share, MostShareOfTheBulk);
        }

        return (gap, bulk);
    }

    private void Wake(ICycleSolver<T> solver, int place)
    {
        int edge = parked[place].Edge;
        parked[place] = parked[--parkedCount];
        isParked[edge] = false;
        wakings[edge]++;
        Insert(solver, edge);
    }

    private void Park(int edge)
    {
        isParked[edge] = true;
        Arrays.Cover(ref parked, parkedCount);
        parked[parkedCount++] = DescribeParked(edge);
    }

    private void Insert(ICycleSolver<T> solver, int edge) =>
        Occupy(solver.InsertEdge(Describe(edge, out var slot)), slot);

    private void Occupy(int number, in Slot slot)
    {
        Arrays.Cover(ref slots, number);
        slots[number] = slot;
        slotLimit = Math.Max(slotLimit, number + 1);
    }

    private CycleEdge<T> Describe(int edge, out Slot slot)
    {
        ref readonly var given = ref graph.Edges[edge];
        double cost = Doubles.From(given.ReducedCost(shift));
        var capacity = grid.FromWhole(given.Capacity);
        slot = new Slot
        {
            Edge = edge,
            Tail = given.Tail,
            Head = given.Head,
            PricedCost = cost / price,
            Down = grid.ToDouble(flows[edge]) + grid.Grain,
            Up = grid.ToDouble(capacity - flows[edge]) + grid.Grain,
        };
        var (length, gradient) = Barrier.At(slot.Down, slot.Up, slot.PricedCost);
        return new CycleEdge<T>(given.Tail, given.Head, new EdgeValues(length, gradient, cost), flows[edge], capacity);
    }

    private ParkedEdge DescribeParked(int edge)
    {
        ref readonly var given = ref graph.Edges[edge];
        double cost = Doubles.From(given.ReducedCost(shift)) / price, capacity = Doubles.From(given.Capacity);
        return T.IsZero(flows[edge])
            ? new ParkedEdge(edge, given.Tail, given.Head, cost, capacity)
            : new ParkedEdge(edge, given.Head, given.Tail, -cost, capacity);
    }

    /// <summary>An edge in the direction in which it can move.</summary>
    private readonly record struct ParkedEdge(int Edge, int From, int To, double PricedCost, double Capacity);

    /// <summary>An awake edge under its number in the solver, with the slacks that the solver last reported.</summary>
    private struct Slot
    {
        public int Edge;
        public int Tail;
        public int Head;
        public double PricedCost;
        public double Down;
        public double Up;
        public double Gradient;
    }
}
