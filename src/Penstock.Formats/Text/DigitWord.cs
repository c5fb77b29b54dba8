using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Formats.Text;

/// <summary>Up to eight ASCII digits in a word, with the last one in its highest byte.</summary>
internal static class DigitWord
{
    private const ulong EachByte = 0x0101010101010101;

    /// <summary>For letters that were XORed with '0': the high bit of each that is not a digit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong NonDigits(ulong word) => ((word + (0x76 * EachByte)) | word) & (0x80 * EachByte);

    /// <summary>The 1 to 8 letters at a place, in the highest bytes of a word. Eight bytes must be there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong At(ReadOnlySpan<byte> text, int start, int length) =>
        BinaryPrimitives.ReadUInt64LittleEndian(text.Slice(start, 8)) << (64 - (8 * length));

    /// <summary>Neighbouring digits are combined in pairs, then fours, then the eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Value(ulong word)
    {
        word = ((word & 0x0f0f0f0f0f0f0f0f) * ((10 << 8) + 1)) >> 8;
        word = ((word & 0x00ff00ff00ff00ff) * ((100 << 16) + 1)) >> 16;
        return (long)(((word & 0x0000ffff0000ffff) * ((10_000UL << 32) + 1)) >> 32);
    }

    /// <summary>The <see cref="Value"/> of each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> Values(Vector<ulong> words)
    {
        var digits = Vector.AsVectorUInt16(words) & new Vector<ushort>(0x0f0f);
        var pairs = (digits * new Vector<ushort>((10 << 8) + 1)) >>> 8;
        var fours = (Vector.AsVectorUInt32(pairs) * new Vector<uint>((100 << 16) + 1)) >>> 16;
        var upperFours = Vector.AsVectorUInt64(fours * new Vector<uint>(10_000)) & new Vector<ulong>(uint.MaxValue);
        return upperFours + (Vector.AsVectorUInt64(fours) >>> 32);
    }
}
