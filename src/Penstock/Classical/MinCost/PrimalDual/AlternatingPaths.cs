using System.Numerics;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

// The primal-dual method, in alternating directions.
//
// Invariant: no slot with room has a negative reduced cost. A phase searches from all excesses at once, and shifts the
// potentials so that the shortest paths cost 0. Every deficit reached then draws what it can along such paths. One
// excess can be the nearest to many deficits and serve only one, so the next phase searches from the deficits.
//
// Phases that shift no potential are a max flow, in which a walk along any path can take as many phases as there are
// units. So after a run of them, phases go forward only and use paths of the fewest arcs, as in Dinic's algorithm.


namespace Penstock.Classical.MinCost.PrimalDual;

internal sealed class AlternatingPaths<TFlow, TCost, TPotential>
    where TFlow : unmanaged, IBinaryInteger<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
    where TPotential : unmanaged, IBinaryInteger<TPotential>, IMinMaxValue<TPotential>
{
    // The farthest targets would take a search over most of the graph, and are rarely served by it.
    private const double Share = 0.8;
    private const int Closed = -1;
    private const int MostFreePhases = 64;

    private readonly ResidualGraph<TFlow, TCost> graph;
    private readonly SolveMonitor monitor;
    private readonly WorkMeter work;
    private readonly RadixHeap<TPotential> queue = new();
    private readonly Label[] labels;
    private readonly int[] touched;
    private readonly int[] nextSlot;
    private readonly int[] path;
    private readonly List<int> reached = [];
    private readonly List<int> excesses = [];
    private readonly List<int> deficits = [];
    private int touchedCount;
    private int ticks;
    private int phase;
    private int phasesWithoutShift;

    // Each node's count of arcs from an origin, while paths must be short.
    private int[]? hops;

    public AlternatingPaths(
        ResidualGraph<TFlow, TCost> graph, IntegerVector? potentials, SolveMonitor monitor, WorkMeter work)
    {
        this.graph = graph;
        this.monitor = monitor;
        this.work = work;
        int count = graph.NodeCount;
        labels = new Label[count];
        touched = new int[count];
        nextSlot = Arrays.Filled(count, Closed);
        path = new int[count];
        for (int node = 0; node < count; node++)
        {
            labels[node] = new Label
            {
                Potential = TPotential.CreateChecked(potentials?[node] ?? 0),
                Distance = TPotential.MaxValue,
                First = graph.First[node],
                End = graph.First[node + 1],
            };
        }

        SaturateNegativeSlots();
    }

    private interface IDirection
    {
        static abstract bool IsForward { get; }
    }

    /// <summary>The excess that has yet to reach a deficit.</summary>
    public double Left => excesses.Sum(node => double.CreateTruncating(graph.Excess[node]));

    /// <summary>Runs phases until the turn is over, and returns null, or until the end.</summary>
    public Outcome? Advance()
    {
        for (; excesses.Count > 0; phase++)
        {
            monitor.ThrowIfStopped();
            if (work.IsTurnOver)
                return null;
            monitor.Statistics.Phases++;
            hops = phasesWithoutShift < MostFreePhases ? null : hops ?? new int[labels.Length];
            bool isForward = phase % 2 == 0 || hops is not null;
            if (!(isForward ? TryPhase<Forward>(excesses, deficits) : TryPhase<Backward>(deficits, excesses)))
                return new Outcome.Cut(graph.FindStranded() ?? throw new System.Diagnostics.UnreachableException());

            excesses.RemoveAll(node => TFlow.IsZero(graph.Excess[node]));
            deficits.RemoveAll(node => TFlow.IsZero(graph.Excess[node]));
        }

        return new Outcome.Optimal(graph.ReadFlows(), ReadPotentials());
    }

    private IntegerVector ReadPotentials() =>
        IntegerVector.Of<TPotential>(Array.ConvertAll(labels, label => label.Potential));

    private void SaturateNegativeSlots()
    {
        var (heads, costs) = (graph.Heads, graph.Costs);
        work.Count(Step.Swept, graph.SlotCount);
        for (int node = 0; node < labels.Length; node++)
        {
            monitor.Poll(++ticks);
            for (int slot = graph.First[node], end = graph.First[node + 1]; slot < end; slot++)
            {
                while (MarkedHead.HasRoom(heads[slot])
                    && TPotential.CreateTruncating(costs[slot])
                        + labels[node].Potential < labels[graph.HeadOf(slot)].Potential)
                {
                    graph.Saturate(node, slot);
                }
            }
        }

        for (int node = 0; node < labels.Length; node++)
        {
            if (!TFlow.IsZero(graph.Excess[node]))
                (TFlow.IsNegative(graph.Excess[node]) ? deficits : excesses).Add(node);
        }
    }

    /// <summary>False if no target can be reached.</summary>
    private bool TryPhase<TDirection>(List<int> origins, List<int> targets)
        where TDirection : IDirection
    {
        var radius = Search<TDirection>(origins, (int)Math.Ceiling(Share * targets.Count));
        phasesWithoutShift = TPotential.IsZero(radius) ? phasesWithoutShift + 1 : 0;
        var limit = TPotential.MaxValue >> 3;
        foreach (int node in touched.AsSpan(0, touchedCount))
        {
            ref var label = ref labels[node];
            var shift = TPotential.Min(label.Distance - radius, TPotential.Zero);
            label.Potential += TDirection.IsForward ? shift : -shift;
            if (TPotential.Abs(label.Potential) > limit)
                throw new OverflowException();
            (label.Distance, nextSlot[node]) = (TPotential.MaxValue, label.First);
        }

        foreach (int target in reached)
            Draw<TDirection>(target);
        foreach (int node in touched.AsSpan(0, touchedCount))
            nextSlot[node] = Closed;
        return reached.Count > 0;
    }

    /// <summary>Dijkstra's algorithm, until it has reached so many targets. Returns the distance of the last.</summary>
    private TPotential Search<TDirection>(List<int> origins, int wanted)
        where TDirection : IDirection
    {
        var (all, excess, seen) = (labels, graph.Excess, touched);
        var (heads, costs) = (graph.Heads, TDirection.IsForward ? graph.Costs : graph.BackCosts);
        var radius = TPotential.Zero;
        int count = 0, searched = 0;
        queue.Clear();
        reached.Clear();
        foreach (int origin in origins)
        {
            (all[origin].Distance, seen[count++]) = (TPotential.Zero, origin);
            queue.Add(origin, TPotential.Zero);
            if (hops is not null)
                hops[origin] = 0;
        }

        while (queue.TryTake(out int node, out var distance))
        {
            if (distance > all[node].Distance)
                continue;
            if (TDirection.IsForward ? TFlow.IsNegative(excess[node]) : excess[node] > TFlow.Zero)
            {
                reached.Add(node);
                radius = distance;
                if (reached.Count == wanted)
                    break;
            }

            monitor.Poll(++ticks);
            var potential = all[node].Potential;
            searched += all[node].End - all[node].First;
            for (int slot = all[node].First, end = all[node].End; slot < end; slot++)
            {
                int marked = heads[slot], head = MarkedHead.Node(marked);
                ref var label = ref all[head];
                var reducedCost = TPotential.CreateTruncating(costs[slot]) + potential - label.Potential;
                var via = TDirection.IsForward ? distance + reducedCost : distance - reducedCost;
                if (!(TDirection.IsForward ? MarkedHead.HasRoom(marked) : MarkedHead.HasRoomBack(marked))
                    | (via >= label.Distance))
                {
                    continue;
                }

                if (label.Distance == TPotential.MaxValue)
                    seen[count++] = head;
                label.Distance = via;
                if (hops is not null)
                    hops[head] = hops[node] + 1;
                queue.Add(head, via);
                Prefetch.Entry(heads, label.First);
                Prefetch.Entry(costs, label.First);
                Prefetch.Entry(excess, head);
            }
        }

        touchedCount = count;
        work.Count(Step.Settled, count);
        work.Count(Step.Scanned, searched);
        return radius;
    }

    /// <summary>
    /// Walks depth first from a target towards the origins, against the search, until it is satisfied. A node is closed
    /// while it is on the path, and for the rest of the phase once it has led nowhere.
    /// </summary>
    private void Draw<TDirection>(int target)
        where TDirection : IDirection
    {
        var (all, excess, next, trail) = (labels, graph.Excess, nextSlot, path);
        var (heads, costs) = (graph.Heads, TDirection.IsForward ? graph.BackCosts : graph.Costs);
        for (int node = target, depth = 0, slot = next[target]; slot != Closed;)
        {
            next[node] = Closed;
            if (TDirection.IsForward ? excess[node] > TFlow.Zero : TFlow.IsNegative(excess[node]))
            {
                Augment<TDirection>(target, node, trail.AsSpan(0, depth));
                next[node] = slot;
                node = target;
                depth = 0;
                slot = TFlow.IsZero(excess[target]) ? Closed : next[target];
                continue;
            }

            var potential = all[node].Potential;
            int end = all[node].End, from = slot;
            for (; slot < end; slot++)
            {
                int marked = heads[slot], head = MarkedHead.Node(marked);
                if ((TDirection.IsForward ? MarkedHead.HasRoomBack(marked) : MarkedHead.HasRoom(marked))
                    && TPotential.CreateTruncating(costs[slot]) + potential == all[head].Potential
                    && next[head] != Closed && (hops is null || hops[head] < hops[node]))
                {
                    break;
                }
            }

            work.Count(Step.Drawn, slot - from + 4);
            if (slot < end)
            {
                (trail[depth++], node) = (slot, graph.HeadOf(slot));
                slot = next[node];
            }
            else
            {
                slot = depth > 0 ? trail[--depth] + 1 : Closed;
                node = depth > 0 ? graph.HeadOf(trail[depth - 1]) : target;
            }
        }
    }

    /// <summary>Sends what fits along a path, and opens its nodes again.</summary>
    private void Augment<TDirection>(int target, int origin, ReadOnlySpan<int> trail)
        where TDirection : IDirection
    {
        var excess = graph.Excess;
        var amount = TFlow.Min(TFlow.Abs(excess[target]), TFlow.Abs(excess[origin]));
        foreach (int slot in trail)
            amount = TFlow.Min(amount, graph.RoomOf(TDirection.IsForward ? graph.MateOf(slot) : slot));

        excess[TDirection.IsForward ? origin : target] -= amount;
        excess[TDirection.IsForward ? target : origin] += amount;
        int node = target;
        foreach (int slot in trail)
        {
            monitor.Poll(++ticks);
            graph.Push(TDirection.IsForward ? graph.MateOf(slot) : slot, amount);
            (nextSlot[node], node) = (slot, graph.HeadOf(slot));
        }
    }

    private struct Label
    {
        public TPotential Potential;
        public TPotential Distance;

        // Copies from the graph, so that reaching a node touches one cache line.
        public int First;
        public int End;
    }

    private readonly struct Forward : IDirection
    {
        public static bool IsForward => true;
    }

    private readonly struct Backward : IDirection
    {
        public static bool IsForward => false;
    }
}
