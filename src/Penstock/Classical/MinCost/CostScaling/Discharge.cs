using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.Turns;
using Penstock.Model;

namespace Penstock.Classical.MinCost.CostScaling;

/// <summary>
/// One round of cost scaling. Excess moves by partial augmentation: along a short admissible path at a time, which
/// looks ahead, since a node receives flow only once it has shown where that flow can go next. Arcs whose reduced cost
/// is many times ε are fixed: moved behind their nodes' other slots, and not scanned.
/// </summary>
internal sealed class Discharge<TFlow, TCost, TPotential>(
    ResidualGraph<TFlow, TCost> graph, Prices<TFlow, TCost, TPotential> prices, SolveMonitor monitor, WorkMeter work)
    where TFlow : unmanaged, IBinaryInteger<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
    where TPotential : unmanaged, IBinaryInteger<TPotential>, IMinMaxValue<TPotential>
{
    private const int PathLength = 6;

    // Arcs are fixed beyond 2 to this power times ε. Prices that must move much further than that free them again.
    private const int FixingBits = 10;

    private readonly int[] ends = new int[graph.NodeCount];
    private readonly int[] current = new int[graph.NodeCount];
    private readonly Queue<int> active = new(graph.NodeCount);
    private readonly int[] path = new int[PathLength];
    private int epsilonBits;
    private bool hasFixedArcs;
    private long updateDue;
    private int advances;

    /// <summary>In this round.</summary>
    public long Relabels { get; private set; }

    /// <summary>A cut, once a round has shown that no flow is feasible.</summary>
    public int[]? Stranded { get; private set; }

    /// <summary>Fixing is a guess: the next round corrects it, and the last round must fix nothing.</summary>
    public void Begin(int bits, bool fixesArcs)
    {
        (epsilonBits, updateDue, Relabels) = (bits, 0, 0);
        var epsilon = TPotential.One << epsilonBits;
        hasFixedArcs = fixesArcs && TPotential.MaxValue >> FixingBits > epsilon;
        if (hasFixedArcs)
            FixArcs(epsilon << FixingBits);
        else
            FreeAllArcs();
        SaturateBelow(TPotential.Zero);
        work.Count(Step.Swept, 2L * graph.Slots.Length);
    }

    /// <summary>Makes the flow feasible, and ε-optimal on the free arcs. False if the turn ends first.</summary>
    public bool TryFinish()
    {
        var epsilon = TPotential.One << epsilonBits;
        while (active.TryPeek(out int node))
        {
            if (work.IsTurnOver)
                return false;
            monitor.Poll(advances++);
            if (Relabels >= updateDue)
            {
                if (prices.TryUpdateGlobally(epsilonBits, ends, hasFixedArcs ? 1 << (FixingBits + 2) : int.MaxValue))
                {
                    graph.First.AsSpan(0, current.Length).CopyTo(current);
                }
                else if (hasFixedArcs)
                {
                    hasFixedArcs = false;
                    FreeAllArcs();
                    SaturateBelow(-epsilon);
                    continue;
                }
                else if ((Stranded = graph.FindStranded()) is not null)
                {
                    break;
                }

                updateDue = Relabels + graph.NodeCount;
            }

            if (graph.Excess[node] > TFlow.Zero)
                Advance(node, epsilon);
            else
                active.Dequeue();
        }

        return true;
    }

    /// <summary>
    /// Both slots of an arc get the same verdict. One that must be saturated stays free, so the flow can return.
    /// </summary>
    private void FixArcs(TPotential limit)
    {
        var (slots, backs, price, scaleBits) = (graph.Slots, graph.Backs, prices.Values, prices.ScaleBits);
        for (int node = 0; node < ends.Length; node++)
        {
            monitor.Poll(node);
            int free = graph.First[node];
            for (int slot = free, end = graph.First[node + 1]; slot < end; slot++)
            {
                var fall = price[node] - price[slots[slot].Head];
                var ahead = (TPotential.CreateTruncating(slots[slot].Cost) << scaleBits) + fall;
                var behind = (TPotential.CreateTruncating(backs[slot].Cost) << scaleBits) + fall;
                bool isFixed = ((ahead > limit) | TFlow.IsZero(slots[slot].Room))
                    & ((behind < -limit) | TFlow.IsZero(slots[slot].RoomBack));
                if (!isFixed && free++ != slot)
                    graph.Swap(free - 1, slot);
            }

            ends[node] = free;
        }
    }

    private void FreeAllArcs() => graph.First.AsSpan(1).CopyTo(ends);

    private void SaturateBelow(TPotential least)
    {
        var (slots, price, scaleBits) = (graph.Slots, prices.Values, prices.ScaleBits);
        for (int node = 0; node < ends.Length; node++)
        {
            monitor.Poll(node);
            var level = price[node] - least;
            for (int slot = current[node] = graph.First[node], end = ends[node]; slot < end; slot++)
            {
                while (LevelOf(slots[slot], price, scaleBits) > level)
                    graph.Saturate(node, slot);
            }
        }

        active.Clear();
        for (int node = 0; node < ends.Length; node++)
        {
            if (graph.Excess[node] > TFlow.Zero)
                active.Enqueue(node);
        }
    }

    /// <summary>
    /// Grows an admissible path from a node and pushes along it. Ends early if the node itself is relabelled.
    /// </summary>
    private void Advance(int start, TPotential epsilon)
    {
        var (slots, price, excess, trail, scaleBits) =
            (graph.Slots, prices.Values, graph.Excess, path, prices.ScaleBits);
        int length = 0;
        for (int tip = start; length < trail.Length && !TFlow.IsNegative(excess[tip]);)
        {
            TPotential own = price[tip], highest = TPotential.MinValue;
            int from = current[tip], slot = from, end = ends[tip];
            for (; slot < end; slot++)
            {
                var level = LevelOf(slots[slot], price, scaleBits);
                if (level > own)
                    break;
                highest = Select(level > highest, level, highest);
            }

            if (slot < end)
            {
                graph.PrefetchMate(slot);
                work.Count(Step.Scanned, slot - from + 1);
                current[tip] = slot;
                trail[length++] = slot;
                tip = slots[slot].Head;
                continue;
            }

            for (slot = current[tip] = graph.First[tip]; slot < from; slot++)
            {
                var level = LevelOf(slots[slot], price, scaleBits);
                highest = Select(level > highest, level, highest);
            }

            // The way back counts too, so that a dead end drops just far enough to be left.
            int previous = length > 1 ? slots[trail[length - 2]].Head : start;
            if (length > 0)
            {
                highest = TPotential.Max(
                    highest,
                    price[previous] + (TPotential.CreateTruncating(slots[trail[length - 1]].Cost) << scaleBits));
            }

            price[tip] =
                Prices<TFlow, TCost, TPotential>.Checked((highest == TPotential.MinValue ? own : highest) - epsilon);
            Relabels++;
            work.Count(Step.Relabel, 1);
            work.Count(Step.Scanned, end - graph.First[tip]);
            if (length-- == 0)
                return;
            tip = previous;
        }

        // A node joins the queue if it is left with an excess and had none before.
        work.Count(Step.Push, length);
        var (node, carried) = (start, TFlow.Zero);
        foreach (int slot in trail.AsSpan(0, length))
        {
            var amount = TFlow.Min(excess[node], slots[slot].Room);
            int head = slots[slot].Head;
            graph.Push(slot, amount);
            excess[node] -= amount;
            if (excess[node] > TFlow.Zero && excess[node] + amount <= carried)
                active.Enqueue(node);
            excess[head] += amount;
            (node, carried) = (head, amount);
        }

        if (excess[node] > TFlow.Zero && excess[node] <= carried)
            active.Enqueue(node);
    }

    /// <summary>The price below which a slot is admissible. A slot with no room never is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TPotential LevelOf(in ResidualGraph<TFlow, TCost>.Slot slot, TPotential[] price, int scaleBits) =>
        Select(
            TFlow.IsZero(slot.Room),
            TPotential.MinValue,
            price[slot.Head] - (TPotential.CreateTruncating(slot.Cost) << scaleBits));

    /// <summary>Without a branch, which would be mispredicted at every other slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TPotential Select(bool condition, TPotential first, TPotential second) =>
        second ^ ((first ^ second) & -TPotential.CreateTruncating(condition ? 1 : 0));
}
