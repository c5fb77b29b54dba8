using System.Runtime.CompilerServices;

namespace Penstock.Formats.Text;

/// <summary>Up to eight ASCII digits in a word, with the last one in its highest byte.</summary>
internal static class DigitWord
{
    /// <summary>Neighbouring digits are combined in pairs, then fours, then the eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Value(ulong word)
    {
        word = ((word & 0x0f0f0f0f0f0f0f0f) * ((10 << 8) + 1)) >> 8;
        word = ((word & 0x00ff00ff00ff00ff) * ((100 << 16) + 1)) >> 16;
        return (long)(((word & 0x0000ffff0000ffff) * ((10_000UL << 32) + 1)) >> 32);
    }
}
