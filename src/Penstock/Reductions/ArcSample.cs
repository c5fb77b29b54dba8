namespace Penstock.Reductions;

internal static class ArcSample
{
    /// <summary>So many arcs, spread by the golden ratio so that no period in the file can bias them.</summary>
    public static int[] Of(int arcCount, int samples)
    {
        var sample = new int[arcCount == 0 ? 0 : samples];
        for (int i = 0; i < sample.Length; i++)
            sample[i] = (int)(i * 0.6180339887 % 1 * arcCount);
        return sample;
    }
}
