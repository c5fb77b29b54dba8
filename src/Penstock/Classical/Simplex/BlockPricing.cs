using System.Numerics;

namespace Penstock.Classical.Simplex;

/// <summary>
/// Takes the arcs a block at a time, round and round, and offers the best of the first block that has any.
/// </summary>
internal sealed class BlockPricing<TCost>(PricedArcs<TCost> arcs)
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    // A jump in memory takes about as long as pricing this many arcs.
    private const int ArcsPerJump = 16;
    private const int PivotsRemembered = 64;

    private double usualJumps;
    private int start;

    /// <summary>The arcs in the blocks that the last search found empty.</summary>
    public int PricedInVain { get; private set; }

    /// <summary>Dear pivots are worth choosing well, so blocks grow with the jumps that recent pivots made.</summary>
    public void Observe(int jumps) => usualJumps += (jumps - usualJumps) / PivotsRemembered;

    public bool TryFindEnteringArc(out int position, out TCost reducedCost)
    {
        (position, reducedCost) = (-1, TCost.Zero);
        int blockLength =
            (arcs.BlockLength + (int)Math.Min(ArcsPerJump * usualJumps, 3 * arcs.BlockLength)) & -PricingKernel.Lanes;
        for (int unseen = arcs.Count; unseen > 0 && position < 0;)
        {
            PricedInVain = arcs.Count - unseen;
            int length = Math.Min(blockLength, arcs.Count - start);
            position = arcs.FindMostNegative(start, length, out reducedCost);
            start = start + length == arcs.Count ? 0 : start + length;
            unseen -= length;
        }

        return position >= 0;
    }
}

/// <summary>The arrays that pricing reads. The count is a multiple of <see cref="PricingKernel.Lanes"/>.</summary>
internal readonly struct PricedArcs<TCost>(int[] tails, int[] heads, TCost[] costs, int count, TCost[] potentials)
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    // A table large enough for longer blocks has left the cache, where pricing is too dear to repay them.
    private const int LongestBlock = 1024;

    public int[] Tails => tails;

    public int[] Heads => heads;

    public TCost[] Costs => costs;

    public int Count => count;

    public int BlockLength { get; } = (2 * PricingKernel.Lanes) + Math.Min((int)Math.Sqrt(count), LongestBlock);

    public TCost ReducedCost(int position) =>
        costs[position] + potentials[tails[position]] - potentials[heads[position]];

    /// <summary>A position in a block, or −1 if no reduced cost there is negative.</summary>
    public int FindMostNegative(int from, int length, out TCost reducedCost) =>
        PricingKernel.FindMostNegative<TCost>(
            tails.AsSpan(from, length), heads.AsSpan(from, length), costs.AsSpan(from, length), potentials,
            out reducedCost)
        is >= 0 and int offset ? from + offset : -1;
}
