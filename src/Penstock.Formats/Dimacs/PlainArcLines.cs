using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Dimacs;

/// <summary>
/// The fast path for what nearly all of a file is: short <c>a</c> lines of plain integers. It finds a line's fields
/// from bit masks and converts eight digits at a time. At anything else it stops, and leaves that line to the full
/// reader, which alone reports faults.
/// </summary>
internal static class PlainArcLines
{
    private const int Window = 64;

    // Digits are loaded a word at a time, which can reach past the window.
    private const int Reach = Window + 16;

    /// <summary>
    /// Adds the arcs at the start of the text, until the network has a given count. Returns the bytes used.
    /// </summary>
    public static int Read(ReadOnlySpan<byte> text, ArcShape shape, FlowNetwork network, long mostArcs)
    {
        int used = 0, fieldCount = shape == ArcShape.MinCost ? 5 : 3;
        while (text.Length - used >= Reach && text[used] == 'a' && network.ArcCount < mostArcs)
        {
            var line = text.Slice(used, Reach);
            Vector256<byte> low = Vector256.Create(line), high = Vector256.Create(line[32..]);
            int length = BitOperations.TrailingZeroCount(Places(low, high, '\n') | Places(low, high, '\r'));
            ulong filled = ~(Places(low, high, ' ') | Places(low, high, '\t')) & ((1UL << length) - 1) & ~1UL;
            ulong starts = filled & ~(filled << 1), ends = ~filled & (filled << 1);
            ulong signs = Places(low, high, '-') & starts & (filled >> 1);
            if ((filled & ~(Digits(low, high) | signs)) != 0 || BitOperations.PopCount(starts) != fieldCount
                || (filled & 2) != 0 || HasLongField(filled))
            {
                break;
            }

            starts += signs;
            long tail = Next(line, ref starts, ref ends, signs) - 1, head = Next(line, ref starts, ref ends, signs) - 1;
            long lower = shape == ArcShape.MinCost ? Next(line, ref starts, ref ends, signs) : 0;
            long capacity = shape == ArcShape.Assignment ? 1 : Next(line, ref starts, ref ends, signs);
            long cost = shape == ArcShape.MaxFlow ? 0 : Next(line, ref starts, ref ends, signs);
            if ((ulong)tail >= (ulong)network.NodeCount || (ulong)head >= (ulong)network.NodeCount || capacity < lower)
                break;

            network.Append((int)tail, (int)head, cost, capacity, lower);
            used += length + (line[length] == '\r' && line[length + 1] == '\n' ? 2 : 1);
        }

        return used;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Places(Vector256<byte> low, Vector256<byte> high, char letter) =>
        Join(
            Vector256.Equals(low, Vector256.Create((byte)letter)),
            Vector256.Equals(high, Vector256.Create((byte)letter)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Digits(Vector256<byte> low, Vector256<byte> high)
    {
        Vector256<byte> zero = Vector256.Create((byte)'0'), ten = Vector256.Create((byte)10);
        return Join(Vector256.LessThan(low - zero, ten), Vector256.LessThan(high - zero, ten));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Join(Vector256<byte> low, Vector256<byte> high) =>
        low.ExtractMostSignificantBits() | ((ulong)high.ExtractMostSignificantBits() << 32);

    /// <summary>Whether 16 bits in a row are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasLongField(ulong filled)
    {
        filled &= filled >> 1;
        filled &= filled >> 2;
        filled &= filled >> 4;
        return (filled & (filled >> 8)) != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Next(ReadOnlySpan<byte> line, ref ulong starts, ref ulong ends, ulong signs)
    {
        int start = BitOperations.TrailingZeroCount(starts), length = BitOperations.TrailingZeroCount(ends) - start;
        starts &= starts - 1;
        ends &= ends - 1;
        long magnitude = length <= 8
            ? UpToEightDigits(line, start, length)
            : (UpToEightDigits(line, start, length - 8) * 100_000_000) + UpToEightDigits(line, start + length - 8, 8);
        long sign = -(long)((signs >> (start - 1)) & 1);
        return (magnitude ^ sign) - sign;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long UpToEightDigits(ReadOnlySpan<byte> line, int start, int length) =>
        DigitWord.Value(BinaryPrimitives.ReadUInt64LittleEndian(line.Slice(start, 8)) << (64 - (8 * length)));
}
