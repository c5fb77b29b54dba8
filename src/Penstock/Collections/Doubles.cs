using System.Runtime.CompilerServices;

namespace Penstock.Collections;

internal static class Doubles
{
    /// <summary>A conversion that is one instruction for the usual small values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double From(Int128 value) => value == (long)value ? (long)value : (double)value;
}
