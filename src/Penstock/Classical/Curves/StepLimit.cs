using System.Runtime.CompilerServices;

namespace Penstock.Classical.Curves;

/// <summary>
/// How long a step may be, from the share of each slack that a whole step would take away. In a large network a few
/// arcs always object to a step that suits the rest, so a given number of them can be overruled.
/// </summary>
internal sealed class StepLimit
{
    // The shares above 1 are counted in classes, 2^MantissaBits to each doubling.
    private const int MantissaBits = 4;
    private const int Classes = 16 << MantissaBits;
    private const int RankOfOne = 1023 << MantissaBits;

    private readonly int[] counts = new int[Classes];
    private double greatest;

    public void Clear()
    {
        Array.Clear(counts);
        greatest = 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double share)
    {
        if (!(share > 1))
            return;
        greatest = double.MaxNative(greatest, share);
        counts[Math.Min((BitConverter.DoubleToInt64Bits(share) >> (52 - MantissaBits)) - RankOfOne, Classes - 1)]++;
    }

    /// <summary>At most 1. With that length, no more than so many slacks would fall below 0.</summary>
    public double Longest(int overruled)
    {
        int rank = Classes - 1;
        for (; rank >= 0 && counts[rank] <= overruled; rank--)
            overruled -= counts[rank];
        double share = BitConverter.Int64BitsToDouble((long)(rank + 1 + RankOfOne) << (52 - MantissaBits));
        return 1 / (rank == Classes - 1 ? greatest : Math.Min(greatest, share));
    }
}
