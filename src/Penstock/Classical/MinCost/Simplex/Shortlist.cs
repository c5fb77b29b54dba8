using System.Collections;
using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>
/// Picks the arcs worth pricing in a dense network, where an optimum uses few of them. Each pass over all arcs offers
/// about the best few into and out of every node. The solve ends only when a pass finds none that could enter.
/// </summary>
internal sealed class Shortlist<TCost>(NormalForm problem)
    where TCost : unmanaged, IBinaryInteger<TCost>, IMinMaxValue<TCost>
{
    // An arc competes in one slot of each of its ends, chosen by hash. That approximates the best few without sorting.
    private const int SlotBits = 1;
    private const long FewestArcsANode = 32;

    private readonly BitArray offered = new(problem.ArcCount);
    private readonly TCost[] least = new TCost[2 * problem.NodeCount << SlotBits];
    private readonly int[] winners = new int[2 * problem.NodeCount << SlotBits];

    public static bool Suits(NormalForm problem) => problem.ArcCount > FewestArcsANode * problem.NodeCount;

    public int[] Cheapest() => Pick(new TCost[problem.NodeCount], ignoresCosts: false, TCost.MaxValue);

    public int[] UsedBy(WarmBasis basis) =>
        [.. Enumerable.Range(0, problem.ArcCount).Where(arc => offered[arc] = basis.Uses(arc))];

    /// <summary>Every arc that has not been offered yet.</summary>
    public int[] Rest()
    {
        List<int> rest = [];
        for (int arc = 0; arc < offered.Length; arc++)
        {
            if (!offered[arc])
                rest.Add(arc);
        }

        offered.SetAll(true);
        return [.. rest];
    }

    /// <summary>New arcs of negative reduced cost, for potentials indexed by the network's numbers.</summary>
    public int[] Violated(TCost[] potentials, bool ignoresCosts) => Pick(potentials, ignoresCosts, TCost.Zero);

    private int[] Pick(TCost[] potentials, bool ignoresCosts, TCost limit)
    {
        Array.Fill(least, limit);
        Array.Fill(winners, -1);
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        var costs = problem.NarrowCosts;
        var costMask = ignoresCosts ? TCost.Zero : TCost.AllBitsSet;
        for (int arc = 0; arc < costs.Length; arc++)
        {
            int tail = tails[arc], head = heads[arc];
            var cost = typeof(TCost) == typeof(Int128)
                ? problem.CostAs<TCost>(arc)
                : TCost.CreateTruncating(costs[arc]);
            var reducedCost = (cost & costMask) + potentials[tail] - potentials[head];
            if (reducedCost >= limit)
                continue;
            int slot = (int)((uint)arc * 0x9e3779b1 >> (32 - SlotBits));
            Compete((2 * tail << SlotBits) + slot, arc, reducedCost);
            Compete(((2 * head) + 1 << SlotBits) + slot, arc, reducedCost);
        }

        List<int> picked = [];
        foreach (int arc in winners)
        {
            if (arc < 0 || offered[arc])
                continue;
            offered[arc] = true;
            picked.Add(arc);
        }

        return [.. picked];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Compete(int slot, int arc, TCost reducedCost)
    {
        if (reducedCost < least[slot] && !offered[arc])
            (least[slot], winners[slot]) = (reducedCost, arc);
    }
}
