using System.Numerics;
using System.Runtime.CompilerServices;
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
    // Digits are loaded a word at a time, which can reach past the window.
    private const int Reach = ByteWindow.Length + 16;

    /// <summary>
    /// Adds the arcs at the start of the text, until the network has a given count. Returns the bytes used.
    /// </summary>
    public static int Read(ReadOnlySpan<byte> text, ArcShape shape, FlowNetwork network, long mostArcs, int firstNode)
    {
        int used = 0, fieldCount = shape == ArcShape.MinCost ? 5 : 3;
        while (text.Length - used >= Reach && text[used] == 'a' && network.ArcCount < mostArcs)
        {
            var line = text.Slice(used, Reach);
            var window = new ByteWindow(line);
            int length = BitOperations.TrailingZeroCount(window.Places('\n') | window.Places('\r'));
            ulong filled = ~(window.Places(' ') | window.Places('\t')) & ((1UL << length) - 1) & ~1UL;
            ulong starts = filled & ~(filled << 1), ends = ~filled & (filled << 1);
            ulong signs = window.Places('-') & starts & (filled >> 1);
            ulong digits = window.PlacesBetween('0', '9');
            if ((filled & ~(digits | signs)) != 0 || BitOperations.PopCount(starts) != fieldCount
                || (filled & 2) != 0 || HasLongField(filled))
            {
                break;
            }

            starts += signs;
            long tail = Next(line, ref starts, ref ends, signs) - firstNode;
            long head = Next(line, ref starts, ref ends, signs) - firstNode;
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
            ? DigitWord.Value(DigitWord.At(line, start, length))
            : (DigitWord.Value(DigitWord.At(line, start, length - 8)) * 100_000_000)
                + DigitWord.Value(DigitWord.At(line, start + length - 8, 8));
        long sign = -(long)((signs >> (start - 1)) & 1);
        return (magnitude ^ sign) - sign;
    }
}
