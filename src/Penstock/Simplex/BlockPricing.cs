using System.Numerics;

namespace Penstock.Simplex;

/// <summary>Takes the arcs a block at a time, round and round, and offers the best of the first block that has any.</summary>
internal sealed class BlockPricing<TCost>(int[] tails, int[] heads, TCost[] costs, int count, TCost[] potentials)
    where TCost : unmanaged, IBinaryInteger<TCost>
{
    private readonly int blockLength = PricingKernel.Lanes * (2 + ((int)Math.Sqrt(count) / PricingKernel.Lanes));
    private int start;

    public bool TryFindEnteringArc(out int position, out TCost reducedCost)
    {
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
