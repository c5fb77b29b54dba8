using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>
/// How much of a sum of two curves is the small one's. As the sum rises, the share rises with it in the ranges where
/// the small curve's steps were spliced in, and stays level elsewhere.
/// </summary>
/// <param name="Start">The share at the sum's first corner.</param>
/// <param name="RangeCount">How many ranges it has among the <see cref="Shares{T}"/>.</param>
/// <param name="TakesAllBelow">Whether the first range runs down from that corner for ever.</param>
/// <param name="TakesAllAbove">Whether the last range runs up for ever.</param>
internal readonly record struct Share<T>(T Start, int RangeCount, bool TakesAllBelow, bool TakesAllAbove);

/// <summary>A stack of the ranges of shares, which are read in the opposite order to that of their making.</summary>
internal sealed class Shares<T>(int capacity)
    where T : unmanaged, IBinaryInteger<T>
{
    private Range[] ranges = GC.AllocateUninitializedArray<Range>(capacity + 1);

    public int RangeCount { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRange(T from, T length)
    {
        if (RangeCount == ranges.Length)
            Arrays.Grow(ref ranges, RangeCount, (int)Math.Min(Array.MaxLength, 2L * RangeCount));
        ranges[RangeCount++] = new Range(from, length);
    }

    public void AddEndlessRange(T from) => AddRange(from, T.Zero);

    /// <summary>The value, at some sum, of the latest share that has not been read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TValue Pop<TValue>(in Share<T> share, TValue sum)
        where TValue : IBinaryInteger<TValue>
    {
        RangeCount -= share.RangeCount;
        var own = ranges.AsSpan(RangeCount, share.RangeCount);
        var value = TValue.CreateTruncating(share.Start);
        foreach (var (from, length) in own)
        {
            var passed = TValue.Max(sum - TValue.CreateTruncating(from), TValue.Zero);
            value += TValue.Min(passed, TValue.CreateTruncating(length));
        }

        if (share.TakesAllBelow)
            value += TValue.Min(sum - TValue.CreateTruncating(own[0].From), TValue.Zero);
        if (share.TakesAllAbove)
            value += TValue.Max(sum - TValue.CreateTruncating(own[^1].From), TValue.Zero);
        return value;
    }

    private readonly record struct Range(T From, T Length);
}
