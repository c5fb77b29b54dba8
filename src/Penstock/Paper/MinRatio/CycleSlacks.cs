using System.Runtime.Intrinsics;
using Penstock.Collections;

namespace Penstock.Paper.MinRatio;

/// <summary>
/// For each edge of a cycle, how far flow can go ahead and back. Both lists are padded to whole vectors with infinity.
/// </summary>
internal sealed class CycleSlacks
{
    // The lane count is fixed, so that sums round alike on every processor.
    public const int Lanes = 4;

    private double[] ahead = [];
    private double[] behind = [];
    private int padded;

    public Span<double> Ahead => ahead.AsSpan(0, padded);

    public Span<double> Behind => behind.AsSpan(0, padded);

    /// <summary>For the edges that are not listed.</summary>
    public SmoothBarrier Rest { get; set; }

    /// <summary>Whether ahead is against the cycle's darts.</summary>
    public bool IsReversed { get; private set; }

    /// <summary>Makes room for a cycle, whose slacks the caller then fills in.</summary>
    public void Resize(int count)
    {
        IsReversed = false;
        padded = (count + Lanes - 1) & -Lanes;
        Arrays.Cover(ref ahead, padded);
        Arrays.Cover(ref behind, padded);
        Vector256.Create(double.PositiveInfinity).CopyTo(Ahead[^Lanes..]);
        Vector256.Create(double.PositiveInfinity).CopyTo(Behind[^Lanes..]);
    }

    public void Reverse()
    {
        (ahead, behind) = (behind, ahead);
        IsReversed = !IsReversed;
        Rest = Rest with { Slope = -Rest.Slope };
    }
}

/// <summary>
/// The barriers of some edges that are far from their bounds. After x units ahead, their slope is at most
/// Slope + Error + Curvature·x. Inverses is Σ 1/slack.
/// </summary>
internal readonly record struct SmoothBarrier(double Slope, double Error, double Curvature, double Inverses);

/// <summary>The edges of a cycle that are in segments.</summary>
internal readonly record struct ContractedPart(EdgeValues Values, SmoothBarrier Barrier);
