using System.Numerics;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>
/// The order in which arcs are priced. Files list related arcs together, and a block of related arcs offers poor
/// pivots. So runs of about half a block, which keep their locality, are dealt out a golden-ratio stride apart.
/// </summary>
internal static class ArcShuffle
{
    /// <summary>Ranges that cover 0 up to the count once.</summary>
    public static IEnumerable<(int First, int End)> Runs(int count)
    {
        int length = 1 + ((int)Math.Sqrt(count) / 4), runs = (count + length - 1) / length;
        int stride = (int)(runs * 0.6180339887);
        while (runs > 1 && BigInteger.GreatestCommonDivisor(stride, runs) != 1)
            stride++;

        for (int dealt = 0, run = 0; dealt < runs; dealt++, run = (run + stride) % runs)
            yield return (run * length, Math.Min((run + 1) * length, count));
    }
}
