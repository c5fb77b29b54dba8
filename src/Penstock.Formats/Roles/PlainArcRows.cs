using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Roles;

/// <summary>
/// The fast path for what most of a long list is: short names and whole numbers. Each cell is taken as one word, and
/// rows wait in a batch while their names' places are fetched from memory. It declines any other row, and leaves that
/// to the full reader, which alone reports faults.
/// </summary>
internal sealed class PlainArcRows(LineReader lines, Columns columns, NodeNames names, FlowNetwork network)
{
    private const ulong EachByte = 0x0101010101010101;
    private const ulong HighBits = 0x80 * EachByte;

    private readonly (ulong Tail, ulong Head, long Cost, long Capacity, long Lower)[] batch =
        new (ulong, ulong, long, long, long)[32];

    // Where each cell of the row starts, and then one past the row's end.
    private readonly int[] starts = new int[columns.Table.End + 1];
    private readonly byte separator = (byte)columns.Table.Cells.Separator;
    private readonly int fromColumn = columns[ColumnRole.From];
    private readonly int toColumn = columns[ColumnRole.To];
    private readonly int costColumn = columns[ColumnRole.Cost];
    private readonly int capacityColumn = columns[ColumnRole.Capacity];
    private readonly int lowerColumn = columns[ColumnRole.Lower];
    private int count;

    /// <summary>Adds the arcs of the lines that are already in memory, until a row is not plain.</summary>
    public void ReadBuffered()
    {
        var text = lines.Unread();
        int used = 0, rows = 0;
        for (; TrySplit(text, used) && TryHold(text); rows++)
        {
            used = starts[^1] + (text[starts[^1] - 1] == '\r' && text[starts[^1]] == '\n' ? 1 : 0);
            if (++count == batch.Length)
                Flush();
        }

        Flush();
        lines.Skip(used, rows);
    }

    /// <summary>Whether all the letters of a word are ASCII, and within a range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsWithin(ulong word, int length, char least, char most)
    {
        ulong inRange = (word + ((0x80UL - least) * EachByte)) & ~(word + ((0x7fUL - most) * EachByte)) & ~word;
        return (~inRange & (HighBits << (64 - (8 * length)))) == 0;
    }

    private static bool TryLongNumber(ReadOnlySpan<byte> cell, out long value) =>
        Utf8Parser.TryParse(cell, out value, out int used) && used == cell.Length && used <= 18;

    /// <summary>Finds the cells of the row at a place. A row is taken only with a word's room after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TrySplit(ReadOnlySpan<byte> text, int start)
    {
        var places = starts;
        int cell = 0;
        places[0] = start;
        for (int window = start; text.Length - window >= ByteWindow.Length + 8; window += ByteWindow.Length)
        {
            // Line ends, blanks and quotes are among the bytes up to #.
            var letters = new ByteWindow(text[window..]);
            ulong marks = letters.Places((char)separator) | letters.PlacesBetween('\0', '#');
            for (; marks != 0; marks &= marks - 1)
            {
                int at = window + BitOperations.TrailingZeroCount(marks);
                byte letter = text[at];
                if (letter == ' ' && separator != ' ')
                    continue;

                // Where blanks separate, two in a row are one gap and not an empty cell.
                bool endsRow = letter is (byte)'\n' or (byte)'\r';
                if (!(endsRow || letter == separator) || (separator == ' ' && at == places[cell]))
                    return false;
                places[++cell] = at + 1;
                if (endsRow || cell == places.Length - 1)
                    return endsRow && cell == places.Length - 1 && text[start] is not ((byte)'%' or (byte)'/');
            }
        }

        return false;
    }

    /// <summary>Blanks, apostrophes and comment signs all come before the opening bracket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryName(ReadOnlySpan<byte> text, int column, out ulong name)
    {
        int length = starts[column + 1] - starts[column] - 1;
        name = DigitWord.At(text, starts[column], length);
        return (uint)(length - 1) < 8 && IsWithin(name, length, '(', '~');
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryNumber(ReadOnlySpan<byte> text, int column, ref long value, bool mayBeEmpty)
    {
        if (column == Columns.None)
            return true;
        int start = starts[column], length = starts[column + 1] - start - 1;
        ulong word = DigitWord.At(text, start, length);
        if ((uint)(length - 1) >= 8 || !IsWithin(word, length, '0', '9'))
            return length == 0 ? mayBeEmpty : TryLongNumber(text.Slice(start, length), out value);
        value = DigitWord.Value(word);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryHold(ReadOnlySpan<byte> text)
    {
        ref var arc = ref batch[count];
        (arc.Cost, arc.Capacity, arc.Lower) = (0, FlowNetwork.Unlimited, 0);
        if (!TryName(text, fromColumn, out arc.Tail) || !TryName(text, toColumn, out arc.Head))
            return false;
        names.Expect(arc.Tail);
        names.Expect(arc.Head);
        return TryNumber(text, costColumn, ref arc.Cost, mayBeEmpty: false)
            && TryNumber(text, capacityColumn, ref arc.Capacity, mayBeEmpty: true)
            && TryNumber(text, lowerColumn, ref arc.Lower, mayBeEmpty: true)
            && (arc.Capacity >= arc.Lower || arc.Capacity == FlowNetwork.Unlimited) && arc.Lower != -1;
    }

    private void Flush()
    {
        foreach (ref readonly var arc in batch.AsSpan(0, count))
        {
            int tail = names.Add(arc.Tail), head = names.Add(arc.Head);
            if (names.Count > network.NodeCount)
                network.AddEmptyNodes(names.Count - network.NodeCount);
            network.AddArc(tail, head, arc.Cost, arc.Capacity, arc.Lower);
        }

        count = 0;
    }
}
