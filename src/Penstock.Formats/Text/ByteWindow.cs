using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Penstock.Formats.Text;

/// <summary>The next 64 bytes of a text, from which the fast readers get a bit for each byte of some kind.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ByteWindow(ReadOnlySpan<byte> text)
{
    public const int Length = 64;

    private readonly Vector256<byte> low = Vector256.Create(text);
    private readonly Vector256<byte> high = Vector256.Create(text[32..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Places(char letter) => Join(
        Vector256.Equals(low, Vector256.Create((byte)letter)), Vector256.Equals(high, Vector256.Create((byte)letter)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong PlacesBetween(char least, char most)
    {
        Vector256<byte> first = Vector256.Create((byte)least), span = Vector256.Create((byte)(most - least));
        return Join(Vector256.LessThanOrEqual(low - first, span), Vector256.LessThanOrEqual(high - first, span));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Join(Vector256<byte> low, Vector256<byte> high) =>
        low.ExtractMostSignificantBits() | ((ulong)high.ExtractMostSignificantBits() << 32);
}
