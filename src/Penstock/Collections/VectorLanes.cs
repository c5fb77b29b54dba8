using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Penstock.Collections;

/// <summary>
/// The steps of the kernels that depend on the width of <see cref="Vector{T}"/>, for lanes of 32 or 64 bits. The
/// runtime picks that width for the processor, and compiles away the other branches.
/// </summary>
internal static class VectorLanes
{
    /// <summary>0, 1, 2 and so on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Indices<T>() => Vector<T>.Count == Vector<int>.Count
        ? new Vector<int>((ReadOnlySpan<int>)[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]).As<int, T>()
        : new Vector<long>((ReadOnlySpan<long>)[0, 1, 2, 3, 4, 5, 6, 7]).As<long, T>();

    /// <summary>A bit for each lane that is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint SignBits(Vector<int> lanes) => Vector<int>.Count switch
    {
        4 => lanes.AsVector128().ExtractMostSignificantBits(),
        8 => lanes.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)lanes.AsVector512().ExtractMostSignificantBits(),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Greatest(Vector<int> lanes)
    {
        var half = Vector<int>.Count == 16
            ? Vector256.Max(lanes.AsVector512().GetLower(), lanes.AsVector512().GetUpper())
            : Vector<int>.Count == 8 ? lanes.AsVector256() : default;
        var four = Vector<int>.Count == 4 ? lanes.AsVector128() : Vector128.Max(half.GetLower(), half.GetUpper());
        four = Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    /// <summary>For places that are already in a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector<int> Gather(int* values, Vector<int> at) => Avx2.IsSupported && Vector<int>.Count == 8
        ? Avx2.GatherVector256(values, at.AsVector256(), sizeof(int)).AsVector()
        : Gather(values, (uint*)&at);

    /// <summary>Separate loads, which measured a fifth faster than the gather instruction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector<T> Gather<T>(T* values, uint* at)
        where T : unmanaged
    {
        if (Vector<T>.Count == Vector128<T>.Count)
            return Gather128(values, at).AsVector();
        return Vector<T>.Count == Vector256<T>.Count
            ? Gather256(values, at).AsVector()
            : Vector512.Create(Gather256(values, at), Gather256(values, at + Vector256<T>.Count)).AsVector();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector128<T> Gather128<T>(T* values, uint* at)
        where T : unmanaged
    {
        long* wide = (long*)values;
        int* narrow = (int*)values;
        return sizeof(T) == sizeof(long)
            ? Vector128.Create(wide[at[0]], wide[at[1]]).As<long, T>()
            : Vector128.Create(narrow[at[0]], narrow[at[1]], narrow[at[2]], narrow[at[3]]).As<int, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector256<T> Gather256<T>(T* values, uint* at)
        where T : unmanaged => Vector256.Create(Gather128(values, at), Gather128(values, at + Vector128<T>.Count));
}
