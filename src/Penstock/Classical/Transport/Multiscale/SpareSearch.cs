namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// Adds the pairs of a partial transport's spare to a search that knows only real points. The spare is the last point
/// of its side, and its pairs cost nothing. Each real seeker is offered it. As a seeker it asks only for the partner
/// of highest price, since the search from the other side lists the rest.
/// </summary>
internal sealed class SpareSearch(IPartnerSearch real, int seekerCount, int partnerCount, bool spareSeeks)
    : IPartnerSearch
{
    private readonly int[] found = new int[(seekerCount + (spareSeeks ? 1 : 0)) * (real.Width + (spareSeeks ? 0 : 1))];

    public int Width => real.Width + (spareSeeks ? 0 : 1);

    public int PassesPerSearch => real.PassesPerSearch;

    /// <summary>The search itself if the seekers have just as much mass as the partners.</summary>
    public static IPartnerSearch Round(IPartnerSearch real, int seekerCount, int partnerCount, long seekersSurplus) =>
        seekersSurplus == 0 ? real : new SpareSearch(real, seekerCount, partnerCount, spareSeeks: seekersSurplus < 0);

    public int[] Find(long[] seekerPrices, long[] partnerPrices)
    {
        int[] others = real.Find(seekerPrices, partnerPrices);
        if (spareSeeks)
        {
            others.CopyTo(found, 0);
            found.AsSpan(others.Length).Fill(-1);
            found[others.Length] = Array.IndexOf(partnerPrices, partnerPrices.Max());
            return found;
        }

        for (int seeker = 0; seeker < seekerCount; seeker++)
        {
            others.AsSpan(seeker * real.Width, real.Width).CopyTo(found.AsSpan(seeker * Width));
            found[((seeker + 1) * Width) - 1] = partnerCount;
        }

        return found;
    }
}
