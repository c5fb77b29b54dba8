namespace Penstock.Simplex;

/// <summary>
/// The order in which arcs are priced. Files list related arcs together, and a block of related arcs offers poor
/// pivots. So short runs of arcs, which keep their locality, are dealt out a golden-ratio stride apart.
/// </summary>
internal readonly struct ArcShuffle
{
    private static readonly int RunBits = (int)Tune.Get("RB", 3);
    private static readonly int RunLength = 1 << RunBits;

    private readonly int[] runAt;
    private readonly int[] placeOfRun;

    public ArcShuffle(int arcCount)
    {
        int pad = Math.Max(RunLength, 8);
        PaddedCount = (arcCount + pad - 1) / pad * pad;
        int runs = PaddedCount / RunLength;
        int stride = (int)(runs * 0.6180339887);
        if (Tune.Get("ST", 0) > 0) stride = (int)(runs / Tune.Get("ST", 0)) + 1;
        while (runs > 1 && System.Numerics.BigInteger.GreatestCommonDivisor(stride, runs) != 1)
            stride++;

        runAt = GC.AllocateUninitializedArray<int>(runs);
        placeOfRun = GC.AllocateUninitializedArray<int>(runs);
        for (int place = 0, run = 0; place < runs; place++)
        {
            (runAt[place], placeOfRun[run]) = (run, place);
            run += stride;
            run -= run >= runs ? runs : 0;
        }
    }

    /// <summary>The arc count, rounded up to whole vectors.</summary>
    public int PaddedCount { get; }

    public int ArcAt(int position) => (runAt[position >> RunBits] << RunBits) + (position & (RunLength - 1));

    public int PositionOf(int arc) => (placeOfRun[arc >> RunBits] << RunBits) + (arc & (RunLength - 1));
}
