namespace Penstock.Classical.Transport.Multiscale;

/// <summary>Prices all pairs of a seeker on one side and a partner on the other, without listing them.</summary>
internal interface IPartnerSearch
{
    /// <summary>How many partners it finds for each seeker.</summary>
    int Width { get; }

    /// <summary>How many passes over the listed pairs are worth making before it is asked again.</summary>
    int PassesPerSearch { get; }

    /// <summary>Finds the partners whose cost falls furthest below the sum of the pair's prices.</summary>
    /// <returns>
    /// <see cref="Width"/> entries for each seeker, best first, with −1 where there are no more. The next call
    /// overwrites them.
    /// </returns>
    int[] Find(long[] seekerPrices, long[] partnerPrices);
}
