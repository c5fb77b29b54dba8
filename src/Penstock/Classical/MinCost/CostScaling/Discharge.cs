using System.Numerics;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MinCost.CostScaling;

/// <summary>
/// One round of cost scaling. Excess moves by partial augmentation: along a short admissible path at a time, which
/// looks ahead, since a node receives flow only once it has shown where that flow can go next.
/// </summary>
internal sealed class Discharge<TFlow, TCost, TPotential>(
    ResidualGraph<TFlow, TCost> graph, Prices<TFlow, TCost, TPotential> prices, SolveMonitor monitor, WorkMeter work)
    where TFlow : unmanaged, IBinaryInteger<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
    where TPotential : unmanaged, IBinaryInteger<TPotential>, IMinMaxValue<TPotential>
{
    private const int PathLength = 6;

    // A global update is due when the pushes and relabels since the last have taken this many times its work.
    private const double WorkBetweenUpdates = 2.5;

    // Then the first active node goes to the back. One that is far from any deficit would keep the others waiting.
    private const int RelabelsInATurn = 2;

    // A dead end drops no further than this below the price at which flow could return the way it came.
    private const int DeadEndDrop = 1000;

    // A search for a cut is made once an excess has been this many steps of ε from every deficit.
    private const int SuspectHorizon = 1024;

    private const double WorkBetweenPolls = 100_000;

    private readonly GlobalUpdate<TFlow> update =
        new(graph.First, graph.Heads, prices.BackCosts, prices.Falls, graph.Excess, monitor, work);

    private readonly int[] current = new int[graph.NodeCount];
    private readonly ActiveNodes active = new(graph.NodeCount);
    private double updateDue;
    private bool needsRenewal;
    private bool isFeasible;
    private int firstRelabels;

    /// <summary>In this round.</summary>
    public long Relabels { get; private set; }

    /// <summary>Whether a price has fallen beyond its narrow range in this round.</summary>
    public bool HasRenewed { get; private set; }

    /// <summary>A cut, once a round has shown that no flow is feasible.</summary>
    public int[]? Stranded { get; private set; }

    /// <summary>ε is 2 to the power of the bits. The last round need not have ended.</summary>
    public void Begin(int bits)
    {
        prices.Renew(bits);
        (updateDue, Relabels, needsRenewal, HasRenewed) = (0, 0, false, false);
        SaturateNegativeSlots();
        for (int node = 0; node < graph.NodeCount; node++)
        {
            if (graph.Excess[node] > TFlow.Zero)
                active.Add(node);
        }
    }

    /// <summary>Makes the flow feasible and ε-optimal. False if the turn ends first, as a renewal ends it.</summary>
    public bool TryFinish()
    {
        while (!active.IsEmpty && Stranded is null)
        {
            monitor.ThrowIfStopped();
            if (work.IsTurnOver)
                return false;
            if (needsRenewal)
            {
                prices.Renew(prices.Bits);
                (needsRenewal, HasRenewed) = (false, true);
                return false;
            }

            if (work.Total >= updateDue)
                UpdateGlobally();
            else
                Advance(Math.Min(updateDue - work.Total, WorkBetweenPolls));
        }

        isFeasible = Stranded is null;
        return true;
    }

    private void UpdateGlobally()
    {
        double begun = work.Total;
        if (!update.TryLower(prices.MostFall) && !isFeasible && update.Horizon > SuspectHorizon)
            Stranded = graph.FindStranded();
        graph.First.AsSpan(0, current.Length).CopyTo(current);
        needsRenewal = prices.Falls.Min() <= -prices.MostFall;
        updateDue = work.Total + (WorkBetweenUpdates * (work.Total - begun));
    }

    /// <summary>In batches, so that the slots' rooms and mates come from memory together.</summary>
    private void SaturateNegativeSlots()
    {
        var (heads, costs) = (graph.Heads, prices.Costs);
        Span<int> batch = stackalloc int[64];
        for (int from = 0, batches = 0; from < graph.SlotCount; batches++)
        {
            monitor.Poll(batches << 6);
            int count = SlotKernel.ListNegative(heads, costs, ref from, graph.SlotCount, batch);
            foreach (int slot in batch[..count])
                graph.PrefetchRoom(slot);
            foreach (int slot in batch[..count])
                graph.PrefetchMate(slot);
            foreach (int slot in batch[..count])
            {
                for (int node = graph.HeadOf(graph.MateOf(slot)); MarkedHead.HasRoom(heads[slot]) && costs[slot] < 0;)
                {
                    graph.Saturate(node, slot);
                    prices.Follow(node, slot);
                    work.Count(Step.Push, 1);
                }
            }
        }
    }

    /// <summary>Grows admissible paths from the active nodes and pushes along them, for about so much work.</summary>
    private unsafe void Advance(double allowed)
    {
        int* nodes = stackalloc int[PathLength + 1], path = stackalloc int[PathLength];
        int mostFall = prices.MostFall, visits = 0, relabels = 0, pushes = 0;
        long scanned = 0;
        fixed (int* first = graph.First, heads = graph.Heads, costs = prices.Costs)
        fixed (int* price = prices.Falls, next = current)
        fixed (TFlow* excess = graph.Excess)
        {
            var kernel = new SlotKernel(heads, costs, price);
            while (!active.IsEmpty && !needsRenewal
                && (visits * Step.Visit) + (scanned * Step.Lane) + (pushes * Step.Push) < allowed)
            {
                int tip = nodes[0] = active.Peek(0), length = 0;
                if (excess[tip] <= TFlow.Zero || firstRelabels >= RelabelsInATurn)
                {
                    active.RemoveFirst();
                    firstRelabels = 0;
                    if (excess[tip] > TFlow.Zero)
                        active.Add(tip);
                    int soon = first[active.Peek(2)], later = active.Peek(4);
                    Prefetch.At(heads + soon);
                    Prefetch.At(costs + soon);
                    Prefetch.At(first + later);
                    Prefetch.At(next + later);
                    Prefetch.At(excess + later);
                    continue;
                }

                while (length < PathLength && !TFlow.IsNegative(excess[tip]))
                {
                    var highest = new Vector<int>(SlotKernel.NoLevel);
                    int own = price[tip], begin = first[tip], end = first[tip + 1], from = next[tip];
                    int slot = kernel.FindAbove(own, from, end, ref highest);
                    visits++;
                    scanned += slot - from;
                    if (slot < end)
                    {
                        graph.PrefetchRoom(slot);
                        next[tip] = slot - begin < SlotKernel.FewSlots ? begin : slot;
                        path[length++] = slot;
                        tip = nodes[length] = MarkedHead.Node(heads[slot]);
                        continue;
                    }

                    kernel.FindAbove(int.MaxValue, next[tip] = begin, from, ref highest);
                    scanned += from - begin;
                    int level = Math.Max(VectorLanes.Greatest(highest), own + 1 - mostFall);
                    if (length > 0)
                        level = Math.Max(level, price[nodes[length - 1]] + costs[path[length - 1]] - DeadEndDrop);
                    price[tip] = level - 1;
                    relabels++;
                    if (level <= -mostFall)
                        (needsRenewal, length) = (true, 0);
                    if (length == 0)
                    {
                        firstRelabels++;
                        break;
                    }

                    tip = nodes[--length];
                }

                pushes += length;
                for (int step = 0; step < length; step++)
                {
                    int node = nodes[step], slot = path[step];
                    var amount = TFlow.Min(excess[node], graph.RoomOf(slot));
                    graph.Push(slot, amount);
                    prices.Follow(node, slot);
                    excess[nodes[step + 1]] += amount;
                    if ((excess[node] -= amount) > TFlow.Zero)
                        active.Add(node);
                }

                if (excess[nodes[length]] > TFlow.Zero)
                    active.Add(nodes[length]);
            }
        }

        Relabels += relabels;
        work.Count(Step.Visit, visits);
        work.Count(Step.Lane, scanned);
        work.Count(Step.Push, pushes);
    }
}
