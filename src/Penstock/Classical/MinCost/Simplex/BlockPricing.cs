using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>
/// Takes the arcs a block at a time, round and round. Each lane of the kernel keeps its leading arc from one pivot to
/// the next, so the runners-up of earlier blocks compete too, for the price of a few arcs.
/// </summary>
internal sealed class BlockPricing<TCost>(PricedArcs<TCost> arcs)
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    // A jump in memory takes about as long as pricing this many arcs.
    private const int ArcsPerJump = 16;
    private const int PivotsRemembered = 64;

    // A table large enough for longer blocks has left the cache, where pricing is too dear to repay them.
    private const int MostArcsForSize = 256;

    private readonly int shortestBlock =
        (2 * PricingKernel.Lanes) + Math.Min((int)Math.Sqrt(arcs.Count) / 2, MostArcsForSize);

    private readonly TCost[] leaders = new TCost[PricingKernel.Lanes];
    private readonly TCost[] least = new TCost[PricingKernel.Lanes];
    private double usualJumps;
    private int start;

    /// <summary>The arcs in the blocks that the last search found empty.</summary>
    public int PricedInVain { get; private set; }

    /// <summary>All the arcs that the last search priced.</summary>
    public int Priced { get; private set; }

    /// <summary>Dear pivots are worth choosing well, so blocks grow with the jumps that recent pivots made.</summary>
    public void Observe(int jumps) => usualJumps += (jumps - usualJumps) / PivotsRemembered;

    public bool TryFindEnteringArc(out int position, out TCost reducedCost)
    {
        (position, reducedCost) = (-1, TCost.Zero);
        for (int lane = 0; lane < least.Length && arcs.Count > 0; lane++)
        {
            var now = arcs.ReducedCost(int.CreateTruncating(leaders[lane]));
            least[lane] = Branchless.If(TCost.IsNegative(now), now);
        }

        int blockLength =
            (shortestBlock + (int)Math.Min(ArcsPerJump * usualJumps, 3 * shortestBlock)) & -PricingKernel.Lanes;
        for (int unseen = arcs.Count; unseen > 0 && position < 0;)
        {
            PricedInVain = arcs.Count - unseen;
            int end = Math.Min(start + blockLength, arcs.Count);
            PricingKernel.Challenge<TCost>(arcs, start, end, leaders, least);
            unseen -= end - start;
            Priced = arcs.Count - unseen;
            start = end == arcs.Count ? 0 : end;
            for (int lane = 0; lane < least.Length; lane++)
            {
                bool isBetter = least[lane] < reducedCost;
                position ^= Branchless.If(isBetter, position ^ int.CreateTruncating(leaders[lane]));
                reducedCost ^= Branchless.If(isBetter, reducedCost ^ least[lane]);
            }
        }

        return position >= 0;
    }
}

/// <summary>The arrays that pricing reads. The count is a multiple of <see cref="PricingKernel.Lanes"/>.</summary>
internal readonly record struct PricedArcs<TCost>(
    int[] Tails, int[] Heads, TCost[] Costs, int Count, TCost[] Potentials)
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TCost ReducedCost(int position) =>
        Costs[position] + Potentials[Tails[position]] - Potentials[Heads[position]];
}
