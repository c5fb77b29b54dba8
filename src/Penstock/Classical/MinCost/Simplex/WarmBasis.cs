using Penstock.Classical.MinCost.Pieces;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

// A first basis that lies as near as it can to an earlier flow and its potentials.
//
// Arcs strictly between their bounds go into the tree. One that would close a cycle stays loose: it keeps its flow, and
// the simplex first moves it to a bound or into the tree. The other nodes join by shortest paths under the old reduced
// costs, which keeps the potentials of the tree close to the old ones. Flows on the tree then follow from the supplies.
// Wherever one would break a bound or leave no room towards the root, the subtree hangs from the root instead. So any
// flow and any potentials give a strongly feasible tree, and good ones only save pivots.


namespace Penstock.Classical.MinCost.Simplex;

internal sealed class WarmBasis
{
    public const int NoParent = -1;

    private readonly NormalForm problem;
    private readonly Place[] places;
    private readonly List<int> topDown;
    private readonly Branch[] branches;
    private readonly IntegerVector flows;

    public WarmBasis(NormalForm problem, Hint hint, SolveMonitor monitor, Bundles? bundles = null)
    {
        this.problem = problem;
        places = new Place[problem.ArcCount];
        branches = new Branch[problem.NodeCount];
        topDown = new(problem.NodeCount);
        (flows, var open) = bundles?.InOrder(hint.Flows) ?? (hint.Flows, null);
        for (int arc = flows.NextNonZero(0); arc < flows.Count; arc = flows.NextNonZero(arc + 1))
            places[arc] = problem.IsUnlimited(arc) || flows[arc] < problem.Capacity(arc) ? Place.Between : Place.Full;

        Grow(WaysIn(open, [.. hint.Potentials.Select(Doubles.From)], monitor), monitor);
        SendSuppliesUp();
    }

    private enum Place : byte
    {
        Empty,
        Between,
        Full,
        InTree,
    }

    public ReadOnlySpan<int> TopDown => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(topDown);

    /// <summary>What the artificial arcs into the root carry in all.</summary>
    public Int128 ArtificialFlow { get; private set; }

    /// <summary>What the loose arcs carry in all.</summary>
    public Int128 LooseFlow { get; private set; }

    public ref readonly Branch this[int node] => ref branches[node];

    public bool IsFull(int arc) => places[arc] == Place.Full;

    public bool IsInTree(int arc) => places[arc] == Place.InTree;

    public bool IsLoose(int arc) => places[arc] == Place.Between;

    public bool Uses(int arc) => places[arc] != Place.Empty;

    public Int128 FlowOnLoose(int arc) => flows[arc];

    /// <summary>For each node, the ways with room into it, on the listed arcs or on all.</summary>
    private Groups<Way> WaysIn(List<int>? listed, double[] potentials, SolveMonitor monitor)
    {
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        var costs = problem.NarrowCosts;
        var counts = new int[problem.NodeCount];
        int total = listed?.Count ?? places.Length;
        for (int i = 0; i < total; i++)
        {
            int arc = listed?[i] ?? i;
            if (places[arc] != Place.Full)
                counts[heads[arc]]++;
            if (places[arc] != Place.Empty)
                counts[tails[arc]]++;
        }

        var ways = new Groups<Way>(counts);
        for (int i = 0; i < total; i++)
        {
            monitor.Poll(i);
            int arc = listed?[i] ?? i, tail = tails[arc], head = heads[arc];
            float reducedCost = (float)(costs[arc] + potentials[tail] - potentials[head]);
            bool isBetween = places[arc] == Place.Between;
            if (places[arc] != Place.Full)
                ways.Add(head, new Way(tail, Dart.Forward(arc), isBetween ? Way.Forced : Math.Max(0, reducedCost)));
            if (places[arc] != Place.Empty)
            {
                ways.Add(
                    tail,
                    new Way(head, Dart.Forward(arc).Reversed, isBetween ? Way.Forced : Math.Max(0, -reducedCost)));
            }
        }

        return ways;
    }

    /// <summary>Dijkstra's algorithm towards one seed after another. Flow ends at demands, so those go first.</summary>
    private void Grow(Groups<Way> ways, SolveMonitor monitor)
    {
        const double Joined = -1;
        var distances = Arrays.Filled(problem.NodeCount, double.PositiveInfinity);
        var heap = new MinHeap<double>();
        var nodes = Enumerable.Range(0, problem.NodeCount);
        foreach (int seed in
            nodes.Where(node => problem.Supplies[node] < 0).Concat(nodes).Where(node => distances[node] != Joined))
        {
            branches[seed].Parent = NoParent;
            for (heap.Add(seed, 0); heap.TryTake(out int nearest, out double distance);)
            {
                int next = topDown.Count;
                if (distances[nearest] != Joined)
                    Join(nearest);
                for (; next < topDown.Count; next++)
                {
                    monitor.Poll(next);
                    Scan(topDown[next], distance);
                }
            }
        }

        void Join(int node)
        {
            distances[node] = Joined;
            topDown.Add(node);
        }

        void Scan(int node, double distance)
        {
            foreach (var (from, dart, length) in ways[node])
            {
                if (distances[from] == Joined || (length != Way.Forced && distance + length >= distances[from]))
                    continue;
                (branches[from].Parent, branches[from].Up) = (node, dart);
                if (length == Way.Forced)
                    Join(from);
                else
                    heap.Add(from, distances[from] = distance + length);
            }
        }
    }

    private void SendSuppliesUp()
    {
        for (int node = 0; node < branches.Length; node++)
        {
            branches[node].Sent = problem.Supplies[node];
            if (branches[node].Parent != NoParent)
                places[branches[node].Up.Edge] = Place.InTree;
        }

        for (int arc = 0; arc < places.Length; arc++)
        {
            if (places[arc] == Place.Full)
            {
                Fill(arc);
            }
            else if (places[arc] == Place.Between)
            {
                Carry(arc, flows[arc]);
                LooseFlow += flows[arc];
            }
        }

        for (int next = topDown.Count - 1; next >= 0; next--)
        {
            ref var branch = ref branches[topDown[next]];
            if (branch.Parent == NoParent)
                continue;

            int arc = branch.Up.Edge;
            Int128 flow = branch.Up.Sign * branch.Sent, capacity = problem.CapacityUpTo(arc, Int128.MaxValue);
            if (flow >= 0 && flow <= capacity && flow != (branch.Up.IsBackward ? 0 : capacity))
            {
                branches[branch.Parent].Sent += branch.Sent;
                continue;
            }

            (branch.Parent, places[arc]) = (NoParent, Place.Empty);
            if (flow > 0)
                Fill(arc);
        }

        foreach (var branch in branches)
            ArtificialFlow += branch.Parent == NoParent ? Int128.Max(0, branch.Sent) : 0;
    }

    private void Fill(int arc)
    {
        places[arc] = Place.Full;
        Carry(arc, problem.Capacity(arc));
    }

    private void Carry(int arc, Int128 flow)
    {
        branches[problem.Tails[arc]].Sent -= flow;
        branches[problem.Heads[arc]].Sent += flow;
    }

    /// <summary>
    /// A node's link to its parent, or to the root if it has none, and the flow that it sends that way.
    /// </summary>
    internal struct Branch
    {
        public int Parent;
        public Dart Up;
        public Int128 Sent;
    }

    private readonly record struct Way(int From, Dart Dart, float Length)
    {
        /// <summary>The length of an arc between its bounds, which joins the tree at once.</summary>
        public const float Forced = -1;
    }
}
