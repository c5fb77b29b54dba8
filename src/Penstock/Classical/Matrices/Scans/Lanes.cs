using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Penstock.Classical.Matrices.Scans;

/// <summary>The steps of the row scans that depend on the width of a vector, for lanes of 64 bits.</summary>
internal static class Lanes
{
    /// <summary>Whether a row of this length is scanned by vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Suit<T>(int length) =>
        Vector.IsHardwareAccelerated && typeof(T) != typeof(Int128) && length >= Vector<T>.Count;

    /// <summary>A bit for each lane that a comparison has set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits<T>(Vector<T> mask) => Vector<T>.Count switch
    {
        2 => mask.AsVector128().ExtractMostSignificantBits(),
        4 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)mask.AsVector512().ExtractMostSignificantBits(),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Least<T>(Vector<T> lanes)
        where T : INumber<T>
    {
        var half = lanes.AsVector128();
        if (Vector<T>.Count == 4)
            half = Min(half, lanes.AsVector256().GetUpper());
        if (Vector<T>.Count == 8)
        {
            Vector256<T> lower = lanes.AsVector512().GetLower(), upper = lanes.AsVector512().GetUpper();
            half = Min(Min(half, lower.GetUpper()), Min(upper.GetLower(), upper.GetUpper()));
        }

        return Extremes.Min(half.ToScalar(), half.GetElement(1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Min<T>(Vector128<T> left, Vector128<T> right) =>
#if NET9_0_OR_GREATER
        Vector128.MinNative(left, right);
#else
        Vector128.Min(left, right);
#endif
}
