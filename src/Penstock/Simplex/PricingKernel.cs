using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Penstock.Simplex;

/// <summary>Finds the first arc of most negative reduced cost. Both paths choose the same arc.</summary>
internal static class PricingKernel
{
    /// <summary>Block lengths are multiples of this.</summary>
    public const int Lanes = 8;

    /// <summary>Returns −1 if no reduced cost is negative. Every tail and head must index the potentials.</summary>
    public static int FindMostNegative<T>(
        ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, ReadOnlySpan<T> costs, ReadOnlySpan<T> potentials, out T least)
        where T : unmanaged, IBinaryInteger<T> =>
        Avx2.IsSupported && Vector256<T>.IsSupported
            ? ScanVectors(tails, heads, costs, potentials, out least)
            : ScanScalars(tails, heads, costs, potentials, out least);

    internal static unsafe int ScanScalars<T>(
        ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, ReadOnlySpan<T> costs, ReadOnlySpan<T> potentials, out T least)
        where T : unmanaged, IBinaryInteger<T>
    {
        var best = T.Zero;
        nint bestAt = -1;
        fixed (int* tail = tails, head = heads)
        fixed (T* cost = costs, potential = potentials)
        {
            for (nint i = 0; i < costs.Length; i++)
            {
                var reduced = cost[i] + potential[tail[i]] - potential[head[i]];
                if (reduced < best)
                    (best, bestAt) = (reduced, i);
            }
        }

        least = best;
        return (int)bestAt;
    }

    private static unsafe int ScanVectors<T>(
        ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, ReadOnlySpan<T> costs, ReadOnlySpan<T> potentials, out T least)
        where T : unmanaged, IBinaryInteger<T>
    {
        Vector256<T> best = default, bestAt = default, at = Vector256<T>.Indices;
        var stride = Vector256.Create(T.CreateTruncating(Vector256<T>.Count));
        fixed (int* tail = tails, head = heads)
        fixed (T* cost = costs, potential = potentials)
        {
            for (nint i = 0; i < costs.Length; i += Vector256<T>.Count, at += stride)
            {
                var reduced = Vector256.Load(cost + i) + Gather(potential, tail + i) - Gather(potential, head + i);
                var better = Vector256.LessThan(reduced, best);
                best = Vector256.Min(reduced, best);
                bestAt = Vector256.ConditionalSelect(better, at, bestAt);
            }
        }

        var lowest = LeastLane(best);
        least = lowest.ToScalar();
        var places = Vector256.ConditionalSelect(Vector256.Equals(best, lowest), bestAt, at);
        return T.IsNegative(least) ? int.CreateTruncating(LeastLane(places).ToScalar()) : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector256<T> Gather<T>(T* values, int* indices)
        where T : unmanaged => sizeof(T) == sizeof(int)
        ? Avx2.GatherVector256((int*)values, Vector256.Load(indices), sizeof(int)).As<int, T>()
        : Avx2.GatherVector256((long*)values, Vector128.Load(indices), sizeof(long)).As<long, T>();

    /// <summary>The least lane, in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> LeastLane<T>(Vector256<T> lanes)
    {
        lanes = Vector256.Min(lanes, Avx2.Permute4x64(lanes.AsInt64(), 0b01_00_11_10).As<long, T>());
        lanes = Vector256.Min(lanes, Avx2.Shuffle(lanes.AsInt32(), 0b01_00_11_10).As<int, T>());
        return Vector256<T>.Count == Vector256<long>.Count
            ? lanes
            : Vector256.Min(lanes, Avx2.Shuffle(lanes.AsInt32(), 0b10_11_00_01).As<int, T>());
    }
}
