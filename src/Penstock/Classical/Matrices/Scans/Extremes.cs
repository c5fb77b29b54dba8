using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Classical.Matrices.Scans;

/// <summary>Infinity, and the least and greatest of two, for the types that the matrix engines compute in.</summary>
/// <remarks><see cref="double"/>, <see cref="long"/>, <see cref="Int128"/> and <see cref="BigInteger"/>.</remarks>
internal static class Extremes
{
    /// <summary>Every true cost, price and distance is less than this in size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Far<T>() => typeof(T) == typeof(double) ? (T)(object)double.PositiveInfinity
        : typeof(T) == typeof(long) ? (T)(object)(1L << 60)
        : typeof(T) == typeof(Int128) ? (T)(object)new Int128(1UL << 59, 0)
        : (T)(object)FarPastDoubles.Value;

    /// <summary>The cost of a forbidden pair. Plus any true number, it is at least <see cref="Far"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Forbidden<T>()
        where T : INumber<T> => Far<T>() + Far<T>();

    /// <summary>The next number that the type holds.</summary>
    public static T JustAbove<T>(T value)
        where T : INumber<T> =>
        typeof(T) == typeof(double) ? (T)(object)Math.BitIncrement((double)(object)value) : value + T.One;

    /// <summary>One instruction for doubles, since it need not care for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Min<T>(T left, T right)
        where T : INumber<T> => typeof(T) == typeof(double)
        ? (T)(object)double.MinNative((double)(object)left, (double)(object)right)
        : T.Min(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Max<T>(T left, T right)
        where T : INumber<T> => typeof(T) == typeof(double)
        ? (T)(object)double.MaxNative((double)(object)left, (double)(object)right)
        : T.Max(left, right);

#if NET9_0_OR_GREATER
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Min<T>(Vector<T> left, Vector<T> right) => Vector.MinNative(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Max<T>(Vector<T> left, Vector<T> right) => Vector.MaxNative(left, right);
#else
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Min<T>(Vector<T> left, Vector<T> right) => Vector.Min(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Max<T>(Vector<T> left, Vector<T> right) => Vector.Max(left, right);
#endif

    /// <summary>Counted in the least double, the greatest needs 2,098 bits.</summary>
    private static class FarPastDoubles
    {
        public static readonly BigInteger Value = BigInteger.One << 2200;
    }
}
