using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Penstock.Formats.Text;

namespace Penstock.Formats.Cells;

/// <summary>
/// The fast path for what a large matrix is: rows of short, plain numbers. It finds a row's separators from bit masks,
/// and takes each cell as one word. Any other cell is packed by the grid, and a row with quotes or a comment in it is
/// declined.
/// </summary>
internal sealed class PlainNumberRow(Grid grid, Encoding encoding)
{
    private const int Window = ByteWindow.Length;
    private const ulong EachByte = 0x0101010101010101;

    // Titles and headers are not whole numbers. After more such rows than this, the matrix is not either.
    private const int MostRowsNotWhole = 8;

    private readonly byte separator = (byte)grid.Separator;
    private readonly SearchValues<byte> wholeLetters = SearchValues.Create([.. "0123456789"u8, (byte)grid.Separator]);
    private int rowsNotWhole;

    public bool TryRead(ReadOnlySpan<byte> line)
    {
        // R puts each row's label in quotes.
        int afterLabel = line is [(byte)'"', ..] ? line[1..].IndexOfAny((byte)'"', separator) + 2 : 0;
        bool isSpaced = separator == ' ';
        if (afterLabel == 1 || (afterLabel > 0 && !line[(afterLabel - 1)..].StartsWith([(byte)'"', separator])))
            return false;
        if (line[afterLabel..].Contains((byte)'"') || (isSpaced && line.ContainsAnyExceptInRange((byte)' ', (byte)'~')))
            return false;
        if (isSpaced && line.ContainsAny((byte)'#', (byte)'%'))
            return false;

        var cells = grid.Room(line.Count(separator) + 1);
        int count = 0;
        if (afterLabel > 0)
            cells[count++] = Odd(line[1..(afterLabel - 1)]);
        int start = afterLabel + count;

        // A label, and whatever else starts in the line's first word, goes cell by cell.
        int firstWord = Math.Min(Math.Max(start, 8), line.Length), head = line[firstWord..].IndexOf(separator);
        if (head >= 0 && rowsNotWhole < MostRowsNotWhole)
        {
            count = Fill(line[..(firstWord + head)], start, cells, count);
            start = firstWord + head + 1;
            if (TryFillWhole(line, start, cells[count..]) is { } filled)
            {
                grid.Keep(cells[..(count + filled)]);
                return true;
            }

            rowsNotWhole++;
        }

        grid.Keep(cells[..Fill(line, start, cells, count)]);
        return true;
    }

    /// <summary>Packs 1 to 8 letters that end a word, if they are digits round at most one point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryWord(ulong word, int length, out PackedCell cell)
    {
        int below = 64 - (8 * length);
        ulong digits = (word ^ ('0' * EachByte)) >> below << below;
        ulong others = DigitWord.NonDigits(digits);
        bool startsWithZero = (byte)(digits >> below) == 0;
        if (others == 0)
        {
            cell = PackedCell.Number(DigitWord.Value(digits), 0);
            return !(startsWithZero & (length > 1));
        }

        int point = BitOperations.TrailingZeroCount(others) - 7;
        ulong whole = digits & ((1UL << point) - 1), fraction = digits >> point >> 8 << 8 << point;
        cell = PackedCell.Number(DigitWord.Value((whole << 8) | fraction), 7 - (point / 8));
        return BitOperations.IsPow2(others) && (byte)(word >> point) == '.' && point > below && point < 56
            && (!startsWithZero || point == below + 8);
    }

    /// <summary>A bit for each byte of a window that closes a cell. The end of the line closes the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong EndsIn(ReadOnlySpan<byte> line, int window) => line.Length - window >= Window
        ? new ByteWindow(line[window..]).Places((char)separator)
        : LastEnds(line[window..]);

    private ulong LastEnds(ReadOnlySpan<byte> rest)
    {
        Span<byte> last = stackalloc byte[Window];
        rest.CopyTo(last);
        return (new ByteWindow(last).Places((char)separator) & ((1UL << rest.Length) - 1)) | (1UL << rest.Length);
    }

    /// <summary>
    /// Packs the cells from a place past the line's first word, several at once. Returns how many there are, or null
    /// unless each is 1 to 8 digits with no 0 in front.
    /// </summary>
    private int? TryFillWhole(ReadOnlySpan<byte> line, int start, Span<PackedCell> cells)
    {
        if (line[start..].ContainsAnyExcept(wholeLetters))
            return null;

        var words = MemoryMarshal.Cast<PackedCell, ulong>(cells);
        int count = 0;
        for (int window = start; window <= line.Length; window += Window)
        {
            for (ulong ends = EndsIn(line, window); ends != 0; ends &= ends - 1)
            {
                int end = window + BitOperations.TrailingZeroCount(ends), length = end - start;
                int below = 64 - (8 * length);
                ulong letters = BinaryPrimitives.ReadUInt64LittleEndian(line.Slice(end - 8, 8)) >> below;
                if ((uint)(length - 1) >= 8 || ((byte)letters == '0' && length > 1))
                    return null;
                words[count++] = letters << below;
                start = end + 1;
            }
        }

        PackedCell.PackDigitWords(cells[..count]);
        return count;
    }

    /// <summary>Packs the cells from a place in the line on. Returns how many the row then has.</summary>
    private int Fill(ReadOnlySpan<byte> line, int start, Span<PackedCell> cells, int count)
    {
        bool skipsEmpty = separator == ' ';
        for (int window = start; window <= line.Length; window += Window)
        {
            for (ulong ends = EndsIn(line, window); ends != 0; ends &= ends - 1)
            {
                int end = window + BitOperations.TrailingZeroCount(ends), length = end - start;
                if ((uint)(length - 1) < 8 && end >= 8
                    && TryWord(BinaryPrimitives.ReadUInt64LittleEndian(line.Slice(end - 8, 8)), length, out var cell))
                {
                    cells[count++] = cell;
                }
                else if (length > 0 || !skipsEmpty)
                {
                    cells[count++] = Odd(line[start..end]);
                }

                start = end + 1;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private PackedCell Odd(ReadOnlySpan<byte> cell)
    {
        bool hasExponent = cell is [.., (byte)'e' or (byte)'E', _, _, _];
        if (hasExponent && grid.LongNumbers.TryPack(cell, CellType.Text, out var number))
            return number;

        Span<char> text = stackalloc char[32];
        if (cell.Length > text.Length)
            return grid.Pack(encoding.GetString(cell));
        int letters = 0;
        for (; letters < cell.Length; letters++)
            text[letters] = (char)cell[letters];
        return grid.Pack(Ascii.IsValid(cell) ? text[..letters] : encoding.GetString(cell));
    }
}
