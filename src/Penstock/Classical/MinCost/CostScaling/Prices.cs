using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MinCost.CostScaling;

/// <summary>The scaled potentials of cost scaling, and the two heuristics that set many of them at once.</summary>
internal sealed class Prices<TFlow, TCost, TPotential>(
    ResidualGraph<TFlow, TCost> graph, int scaleBits, SolveMonitor monitor, WorkMeter work)
    where TFlow : unmanaged, IBinaryInteger<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
    where TPotential : unmanaged, IBinaryInteger<TPotential>, IMinMaxValue<TPotential>
{
    private readonly RadixHeap<int> queue = new();
    private readonly int[] ranks = new int[graph.NodeCount];

    public TPotential[] Values { get; } = new TPotential[graph.NodeCount];

    public int ScaleBits => scaleBits;

    /// <summary>Far enough from the end of the type that no reduced cost can overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TPotential Checked(TPotential price) =>
        price > TPotential.MinValue >> 2 ? price : throw new OverflowException();

    /// <summary>In whole units of cost.</summary>
    public TPotential[] Rounded() => Array.ConvertAll(Values, price => price >> scaleBits);

    /// <summary>The arcs whose reduced cost is within ε of 0, so that their flow is still in question.</summary>
    public int CountOpenArcs(int epsilonBits)
    {
        var epsilon = TPotential.One << epsilonBits;
        long openSlots = 0;
        for (int node = 0; node < Values.Length; node++)
        {
            foreach (ref readonly var slot in graph.Slots.AsSpan(graph.First[node]..graph.First[node + 1]))
                openSlots += TPotential.Abs(ReducedCost(node, slot)) <= epsilon ? 1 : 0;
        }

        return (int)(openSlots / 2);
    }

    /// <summary>
    /// The global update: lowers prices by whole steps of ε, as far as ε-optimality allows, until every excess has an
    /// admissible path to a deficit. Only the slots before <paramref name="ends"/> count. False, with nothing changed,
    /// if some excess is more than so many steps from any deficit.
    /// </summary>
    public bool TryUpdateGlobally(int epsilonBits, int[] ends, int mostSteps)
    {
        var (prices, rank, excess, slots, first) = (Values, ranks, graph.Excess, graph.Backs, graph.First);
        int waiting = 0, radius = 0, scanned = 0, searched = 0;
        queue.Clear();
        for (int node = 0; node < rank.Length; node++)
        {
            rank[node] = TFlow.IsNegative(excess[node]) ? 0 : mostSteps;
            waiting += excess[node] > TFlow.Zero ? 1 : 0;
            if (rank[node] == 0)
                queue.Add(node, 0);
        }

        while (waiting > 0 && queue.TryTake(out int node, out radius))
        {
            if (radius > rank[node])
                continue;
            monitor.Poll(++scanned);
            waiting -= excess[node] > TFlow.Zero ? 1 : 0;
            var price = prices[node];
            searched += ends[node] - first[node];
            foreach (ref readonly var slot in slots.AsSpan(first[node]..ends[node]))
            {
                var steps = ((prices[slot.Head] - price
                    - (TPotential.CreateTruncating(slot.Cost) << scaleBits)) >> epsilonBits) + TPotential.One;
                if (!TFlow.IsZero(slot.RoomBack) & (steps < TPotential.CreateTruncating(rank[slot.Head] - radius)))
                {
                    queue.Add(slot.Head, rank[slot.Head] = radius + int.CreateTruncating(steps));
                    Prefetch.Entry(slots, first[slot.Head]);
                }
            }
        }

        work.Count(Step.Settled, scanned);
        work.Count(Step.Scanned, searched);
        work.Count(Step.Swept, rank.Length);
        if (waiting > 0)
            return false;
        if (TPotential.CreateTruncating(radius) > TPotential.MaxValue >> 2 >> epsilonBits)
            throw new OverflowException();
        for (int node = 0; node < rank.Length; node++)
        {
            prices[node] =
                Checked(prices[node] - (TPotential.CreateTruncating(Math.Min(rank[node], radius)) << epsilonBits));
        }

        return true;
    }

    /// <summary>
    /// Price refinement: rounds the prices to whole costs, and lowers them until no reduced cost is negative. That ends
    /// exactly if the flow is optimal. At ε = 1 it is, and no price falls by more than 2; otherwise the work is
    /// limited.
    /// </summary>
    public IntegerVector? TryRefineToExact(long mostScans)
    {
        var (slots, first) = (graph.Slots, graph.First);
        var exact = Rounded();
        var isQueued = Arrays.Filled(exact.Length, true);
        var pending = new Queue<int>(Enumerable.Range(0, exact.Length));
        for (long left = mostScans; pending.TryDequeue(out int node); left--)
        {
            if (left < 0)
                return null;
            monitor.Poll((int)left);
            isQueued[node] = false;
            work.Count(Step.Swept, first[node + 1] - first[node]);
            foreach (ref readonly var slot in slots.AsSpan(first[node]..first[node + 1]))
            {
                if (TFlow.IsZero(slot.Room))
                    continue;
                var via = exact[node] + TPotential.CreateTruncating(slot.Cost);
                if (via >= exact[slot.Head])
                    continue;

                exact[slot.Head] = via;
                if (!isQueued[slot.Head])
                    pending.Enqueue(slot.Head);
                isQueued[slot.Head] = true;
            }
        }

        return IntegerVector.Of<TPotential>(exact);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TPotential ReducedCost(int node, in ResidualGraph<TFlow, TCost>.Slot slot) =>
        (TPotential.CreateTruncating(slot.Cost) << scaleBits) + Values[node] - Values[slot.Head];
}
