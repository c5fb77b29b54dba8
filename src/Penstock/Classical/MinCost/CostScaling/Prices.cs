using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.MinCost.Residual;
using Penstock.Classical.Turns;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.MinCost.CostScaling;

/// <summary>
/// The prices of cost scaling, in units of ε. Each is a wide base, which stands for a round, and a narrow fall. With
/// the bases taken into the costs, a round works in 32 bits however large the costs are.
/// </summary>
internal sealed class Prices<TFlow, TCost, TPotential>
    where TFlow : unmanaged, IBinaryInteger<TFlow>
    where TCost : unmanaged, IBinaryInteger<TCost>
    where TPotential : unmanaged, IBinaryInteger<TPotential>, IMinMaxValue<TPotential>
{
    // Narrow costs are cut off here. No two falls make up for that, so the cut changes nothing.
    private const int MostCost = 1 << 29;

    private readonly ResidualGraph<TFlow, TCost> graph;
    private readonly SolveMonitor monitor;
    private readonly WorkMeter work;
    private TPotential[] bases;

    public Prices(
        ResidualGraph<TFlow, TCost> graph, IntegerVector? potentials, int bits, SolveMonitor monitor, WorkMeter work)
    {
        (this.graph, this.monitor, this.work, Bits) = (graph, monitor, work, bits);
        bases = new TPotential[graph.NodeCount];
        for (int node = 0; node < potentials?.Count; node++)
            bases[node] = TPotential.CreateChecked(bits < 0 ? potentials[node] << -bits : potentials[node] >> bits);
        Falls = new int[graph.NodeCount];
        Costs = GC.AllocateUninitializedArray<int>(graph.Heads.Length);
        Costs.AsSpan(graph.SlotCount).Clear();
        BackCosts = graph.HasBundles ? new int[Costs.Length] : Costs;
    }

    /// <summary>
    /// No step moves a price by more, and once one has moved this far, the bases must be renewed. From 4 to 2^27.
    /// </summary>
    public required int MostFall { get; init; }

    /// <summary>ε is 2 to this power.</summary>
    public int Bits { get; private set; }

    /// <summary>What each price has gained since the bases were renewed. A round only lowers prices.</summary>
    public int[] Falls { get; }

    /// <summary>Each slot's cost, rounded to the unit and reduced by the bases.</summary>
    public int[] Costs { get; }

    /// <inheritdoc cref="ResidualGraph{TFlow, TCost}.BackCosts"/>
    public int[] BackCosts { get; }

    /// <summary>Takes the falls into the bases, and changes the unit.</summary>
    /// <exception cref="OverflowException">A base came near the end of its type.</exception>
    public void Renew(int bits)
    {
        Shift(bits, into: bases);
        Array.Clear(Falls);
        Bits = bits;
        Reduce(graph.Costs, Costs);
        if (graph.HasBundles)
            Reduce(graph.BackCosts, BackCosts);
        work.Count(Step.Swept, graph.SlotCount);
    }

    /// <summary>Returns the prices as they were.</summary>
    public (TPotential[] Bases, int Bits) SwitchToWholeCosts()
    {
        var earlier = (Shifted(Bits), Bits);
        Renew(bits: 0);
        return earlier;
    }

    public void Restore((TPotential[] Bases, int Bits) earlier)
    {
        (bases, Bits) = earlier;
        Array.Clear(Falls);
        Renew(Bits);
    }

    /// <summary>After a push, which may have moved a bundle on to another piece.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow(int node, int slot)
    {
        if (graph.HasBundles)
            ReducePair(node, slot);
    }

    /// <summary>In whole units of cost.</summary>
    public TPotential[] Rounded() => Shifted(bits: 0);

    /// <summary>The arcs whose reduced cost is within ε of 0, so that their flow is still in question.</summary>
    public int CountOpenArcs()
    {
        var (first, falls, costs) = (graph.First, Falls, Costs);
        long openSlots = 0;
        for (int node = 0; node < falls.Length; node++)
        {
            for (int slot = first[node]; slot < first[node + 1]; slot++)
                openSlots += (uint)(costs[slot] + falls[node] - falls[graph.HeadOf(slot)] + 1) <= 2 ? 1 : 0;
        }

        return (int)(openSlots / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Narrow(TPotential cost) => cost > TPotential.CreateTruncating(MostCost) ? MostCost
        : cost < TPotential.CreateTruncating(-MostCost) ? -MostCost
        : int.CreateTruncating(cost);

    private TPotential[] Shifted(int bits) => Shift(bits, into: new TPotential[bases.Length]);

    /// <summary>The prices in another unit.</summary>
    private TPotential[] Shift(int bits, TPotential[] into)
    {
        int finer = Math.Max(0, Bits - bits), coarser = Math.Max(0, bits - Bits);
        var limit = TPotential.MaxValue >> 3 >> finer;
        for (int node = 0; node < into.Length; node++)
        {
            var price = bases[node] + TPotential.CreateTruncating(Falls[node]);
            into[node] = TPotential.Abs(price) < limit ? price << finer >> coarser : throw new OverflowException();
        }

        return into;
    }

    private void ReducePair(int node, int slot)
    {
        int mate = graph.MateOf(slot);
        var rise = bases[node] - bases[graph.HeadOf(slot)];
        var rounding = new Rounding(Bits);
        BackCosts[mate] = -(Costs[slot] = Narrow(rounding.Of(graph.Costs[slot]) + rise));
        BackCosts[slot] = -(Costs[mate] = Narrow(rounding.Of(graph.Costs[mate]) - rise));
    }

    private unsafe void Reduce(TCost[] given, int[] reduced)
    {
        var (first, rounding) = (graph.First, new Rounding(Bits));
        fixed (int* heads = graph.Heads, narrow = reduced)
        fixed (TCost* costs = given)
        fixed (TPotential* all = bases)
        {
            for (int node = 0; node < first.Length - 1; node++)
            {
                monitor.Poll(node);
                var own = all[node];
                for (nint slot = first[node], end = first[node + 1]; slot < end; slot++)
                    narrow[slot] = Narrow(rounding.Of(costs[slot]) + own - all[(uint)MarkedHead.Node(heads[slot])]);
            }
        }
    }

    /// <summary>To the nearest unit, with halves away from 0, so that a slot and its mate stay opposite.</summary>
    private readonly struct Rounding(int bits)
    {
        private readonly int up = Math.Max(0, -bits) + 1;
        private readonly int down = Math.Max(0, bits) + 1;
        private readonly TPotential half = TPotential.One << Math.Max(0, bits);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TPotential Of(TCost cost)
        {
            var doubled = TPotential.CreateTruncating(cost) << up;
            return (doubled + half + (doubled >> ((8 * Unsafe.SizeOf<TPotential>()) - 1))) >> down;
        }
    }
}
