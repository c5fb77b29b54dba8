using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Collections;

/// <summary>For choices that the processor cannot predict. Inside a loop, the compiler would branch on them.</summary>
internal static class Branchless
{
    /// <summary>A value if a condition holds, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T If<T>(bool condition, T value)
        where T : IBinaryInteger<T> => value & -T.CreateTruncating(Unsafe.BitCast<bool, byte>(condition));

    /// <summary>The greater of a signed number and 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T PositivePart<T>(T value)
        where T : unmanaged, IBinaryInteger<T> => value & ~(value >> ((8 * Unsafe.SizeOf<T>()) - 1));

    /// <summary>The lesser of two signed numbers whose difference fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Min<T>(T left, T right)
        where T : unmanaged, IBinaryInteger<T> => left - PositivePart(left - right);
}
