using System.Numerics;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;

// The step from a flow that is nearly optimal to an exact optimum.
//
// With prices in whole units of cost, Bellman-Ford raises the tail of each slot of negative reduced cost. A cycle among
// the slots that did the raising is negative, and is cancelled. If the raising comes to an end, no reduced cost is
// negative. Nothing says that it soon will, so the work is limited, and rounds of scaling go on if it runs out.


namespace Penstock.Classical.MinCost.CostScaling;

internal sealed class Refinement<TFlow, TCost, TPotential>(
    ResidualGraph<TFlow, TCost> graph, Prices<TFlow, TCost, TPotential> prices, SolveMonitor monitor, WorkMeter work)
    where TFlow : unmanaged, IBinaryInteger<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
    where TPotential : unmanaged, IBinaryInteger<TPotential>, IMinMaxValue<TPotential>
{
    private const int None = -1;

    private readonly (TPotential[] Bases, int Bits) saved = prices.SwitchToWholeCosts();

    // For each node, the node that last raised it, and by which of that one's slots.
    private readonly (int Node, int Slot)[] raisers = Arrays.Filled(graph.NodeCount, (None, 0));
    private readonly int[] walks = new int[graph.NodeCount];
    private readonly bool[] isPending = Arrays.Filled(graph.NodeCount, true);
    private int[] pending = [.. Enumerable.Range(0, graph.NodeCount)];
    private int[] raised = new int[graph.NodeCount];
    private int pendingCount = graph.NodeCount;
    private int lastWalk;
    private double checkDue;

    /// <summary>Set if it succeeded.</summary>
    public IntegerVector? Potentials { get; private set; }

    /// <summary>
    /// True if the turn ends first. It gives up, and puts the prices back, once the work has reached a limit.
    /// </summary>
    public bool GoesOn(double limit)
    {
        while (pendingCount > 0)
        {
            if (work.IsTurnOver)
                return true;
            if (work.Total >= limit || !TryRaise())
            {
                prices.Restore(saved);
                return false;
            }

            if (work.Total >= checkDue)
                CancelCycles();
        }

        Potentials = IntegerVector.Of<TPotential>(prices.Rounded());
        return false;
    }

    /// <summary>Scans every pending node. False if a price has risen too far for its type.</summary>
    private unsafe bool TryRaise()
    {
        int count = 0;
        long scanned = 0;
        fixed (int* first = graph.First, heads = graph.Heads, costs = prices.BackCosts, price = prices.Falls)
        {
            var kernel = new SlotKernel(heads, costs, price);
            for (int i = 0; i < pendingCount; i++)
            {
                monitor.Poll(i);
                int node = pending[i], floor = price[node], soon = first[pending[Math.Min(i + 4, pendingCount - 1)]];
                if (floor >= prices.MostFall)
                    return false;
                Prefetch.At(heads + soon);
                Prefetch.At(costs + soon);
                isPending[node] = false;
                scanned += first[node + 1] - first[node];
                for (int slot = first[node], end = first[node + 1]; slot < end; slot += Vector<int>.Count)
                {
                    for (uint found = kernel.HeadsBelow(floor, slot, end); found != 0; found &= found - 1)
                    {
                        int way = slot + BitOperations.TrailingZeroCount(found), other = MarkedHead.Node(heads[way]);
                        if (floor + costs[way] <= price[other])
                            continue;
                        (price[other], raisers[other]) = (floor + costs[way], (node, way));
                        if (!isPending[other])
                            (raised[count++], isPending[other]) = (other, true);
                    }
                }
            }
        }

        work.Count(Step.Visit, pendingCount);
        work.Count(Step.Lane, scanned);
        (pending, raised, pendingCount) = (raised, pending, count);
        return true;
    }

    /// <summary>Follows the raisers from each pending node. A walk that meets itself has found a cycle.</summary>
    private void CancelCycles()
    {
        if (lastWalk > int.MaxValue - pendingCount)
            Array.Clear(walks, lastWalk = 0, walks.Length);
        int earlier = lastWalk, steps = 0;
        foreach (int start in pending.AsSpan(0, pendingCount))
        {
            int node = start, walk = ++lastWalk;
            for (; node != None && walks[node] <= earlier; steps++)
                (walks[node], node) = (walk, raisers[node].Node);
            if (node != None && walks[node] == walk)
                Cancel(node);
        }

        work.Count(Step.Swept, pendingCount + steps);
        checkDue = work.Total + (Step.Swept * (pendingCount + steps));
    }

    private void Cancel(int start)
    {
        var amount = graph.RoomOf(graph.MateOf(raisers[start].Slot));
        for (int node = raisers[start].Node; node != start; node = raisers[node].Node)
            amount = TFlow.Min(amount, graph.RoomOf(graph.MateOf(raisers[node].Slot)));
        for (int node = start; raisers[node] is (not None and var next, var way); node = next)
        {
            graph.Push(graph.MateOf(way), amount);
            prices.Follow(next, way);
            raisers[node].Node = None;
            work.Count(Step.Push, 1);
        }
    }
}
