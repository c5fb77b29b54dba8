using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>
/// Adds a small curve to a large one, in series or in parallel. Each step that the small curve takes in the summed
/// coordinate is spliced into the large one where their shared coordinates agree. The sum exists only where both curves
/// do, so the large one is first clipped to the range of the small one.
/// </summary>
internal sealed class CurveSum<T, TJoin>(CornerTrees<T> trees, Shares<T> shares)
    where T : unmanaged, IBinaryInteger<T>
    where TJoin : struct, IJoin<T>
{
    private const int Empty = CornerTrees<T>.Empty;

    /// <summary>Whether one curve ends before the other begins, so that they have no sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool EndsBefore(in Curve<T> first, in Curve<T> second) =>
        TJoin.Stops(first.ForwardPath) && TJoin.Stops(second.BackwardPath)
        && TJoin.Shared(first.Last) < TJoin.Shared(second.First);

    /// <summary>
    /// Adds a curve that overlaps the large one, and returns its share of the sum. The caller brings the large curve's
    /// unlimited paths up to date.
    /// </summary>
    /// <param name="large">Becomes the sum.</param>
    /// <param name="small">The ends of the small curve.</param>
    /// <param name="corners">All of its corners.</param>
    public Share<T> Add(ref Curve<T> large, in Curve<T> small, ReadOnlySpan<Corner<T>> corners)
    {
        if (large.Root == Empty)
        {
            large.Root = trees.Join(Empty, large.First, Empty);
            if (large.CornerCount > 1)
                large.Root = trees.Join(large.Root, large.Last, Empty);
        }

        bool stopsBelow = TJoin.Stops(large.BackwardPath), stopsAbove = TJoin.Stops(large.ForwardPath);
        bool setsLeast =
            TJoin.Stops(small.BackwardPath) && (!stopsBelow || TJoin.Shared(small.First) > TJoin.Shared(large.First));
        bool setsMost =
            TJoin.Stops(small.ForwardPath) && (!stopsAbove || TJoin.Shared(small.Last) < TJoin.Shared(large.Last));
        if (setsLeast)
            DropBelow(ref large, TJoin.Shared(small.First));
        if (setsMost)
            DropAbove(ref large, TJoin.Shared(small.Last));

        int index = 1;
        while (stopsBelow && index < corners.Length && TJoin.Shared(corners[index]) < TJoin.Shared(large.First))
            index++;
        var start = TJoin.Summed(corners[index - 1]);
        var lift = TJoin.At(T.Zero, start);
        trees.Move(large.Root, lift);
        large.First += lift;
        large.Last += lift;

        int firstRange = shares.RangeCount;
        if (setsLeast)
            shares.AddEndlessRange(TJoin.Summed(large.First));
        for (; index < corners.Length; index++)
        {
            T key = TJoin.Shared(corners[index]);
            T length = TJoin.Summed(corners[index]) - TJoin.Summed(corners[index - 1]);
            if (stopsAbove && key > TJoin.Shared(large.Last))
                break;
            if (length != T.Zero)
                shares.AddRange(Splice(ref large, key, length), length);
        }

        if (setsMost)
            shares.AddEndlessRange(TJoin.Summed(large.Last));
        return new Share<T>(start, shares.RangeCount - firstRange, setsLeast, setsMost);
    }

    /// <summary>Inserts a step, and returns the summed coordinate at which it starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Splice(ref Curve<T> curve, T key, T length)
    {
        var corner = SplitAtCorner(ref curve, key, out int left, out int right);
        var step = TJoin.At(T.Zero, length);
        trees.Move(right, step);
        curve.Root = trees.Join(left, corner + step, right);
        curve.CornerCount++;
        curve.Last += step;
        return TJoin.Summed(corner);
    }

    private void DropBelow(ref Curve<T> curve, T key)
    {
        curve.First = SplitAtCorner(ref curve, key, out int left, out int right);
        curve.CornerCount += 1 - trees.Free(left);
        curve.Root = trees.Join(Empty, curve.First, right);
    }

    private void DropAbove(ref Curve<T> curve, T key)
    {
        curve.Last = SplitAtCorner(ref curve, key, out curve.Root, out int right);
        curve.CornerCount -= trees.Free(right);
    }

    /// <summary>Splits a curve after its last corner at a key, which is added if there is none, and returned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Corner<T> SplitAtCorner(ref Curve<T> curve, T key, out int left, out int right)
    {
        var before = trees.Split<TJoin>(curve.Root, key, out left, out right);
        if (left != Empty && TJoin.Shared(before) == key)
            return before;

        var corner = TJoin.At(key, TJoin.Summed(left == Empty ? curve.First : before));
        if (left == Empty)
            curve.First = corner;
        if (right == Empty)
            curve.Last = corner;
        left = trees.Join(left, corner, Empty);
        curve.CornerCount++;
        return corner;
    }
}
