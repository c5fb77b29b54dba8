using System.Numerics;

namespace Penstock.Simplex;

/// <summary>Takes the arcs a block at a time, round and round, and offers the best of the first block that has any.</summary>
internal sealed class BlockPricing<TCost>(int[] tails, int[] heads, TCost[] costs, int count, TCost[] potentials)
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    // A jump in memory takes about as long as pricing this many arcs.
    private const int ArcsPerJump = 16;
    private const int PivotsRemembered = 64;

    private readonly int shortestBlock = (2 * PricingKernel.Lanes) + (int)Math.Sqrt(count);
    private double usualJumps;
    private int start;

    /// <summary>Dear pivots are worth choosing well, so blocks grow with the jumps that recent pivots made.</summary>
    public void Observe(int jumps) => usualJumps += (jumps - usualJumps) / PivotsRemembered;

    public bool TryFindEnteringArc(out int position, out TCost reducedCost)
    {
        int blockLength = (shortestBlock + (int)Math.Min(ArcsPerJump * usualJumps, 3 * shortestBlock)) & -PricingKernel.Lanes;
        for (int unseen = count; unseen > 0;)
        {
            int from = start, length = Math.Min(blockLength, count - from);
            start = from + length == count ? 0 : from + length;
            unseen -= length;

            int best = PricingKernel.FindMostNegative<TCost>(
                tails.AsSpan(from, length), heads.AsSpan(from, length), costs.AsSpan(from, length), potentials,
                out reducedCost);
            if (best >= 0)
            {
                position = from + best;
                return true;
            }
        }

        (position, reducedCost) = (-1, TCost.Zero);
        return false;
    }
}
