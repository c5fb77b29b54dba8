using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Formats.Text;

/// <summary>Writes millions of short lines of numbers without making strings of them.</summary>
/// <param name="output">With none, it keeps all that is written.</param>
internal sealed class AsciiWriter(Stream? output)
{
    /// <summary>A multiple of <see cref="INarrowList.RunLength"/>.</summary>
    public const int ItemsInAPart = 1 << 14;

    private const int LongestField = 21;
    private const long LeastOfNineDigits = 100_000_000;

    // The four digits of each number below 10,000, with the first in the lowest byte.
    private static readonly uint[] FourDigits = ListFourDigits();

    private byte[] buffer = output is null ? [] : new byte[1 << 16];
    private int used;

    /// <summary>Writes the items from first up to end.</summary>
    public delegate void PartFormatter(AsciiWriter writer, int first, int end);

    public delegate void PartConsumer(ReadOnlySpan<byte> text);

    /// <summary>Formats parts of a long list side by side, and hands them on in order.</summary>
    public static void InParts(int count, int threads, PartFormatter format, PartConsumer consume)
    {
        var next = new StrongBox<int>();
        InOrder.Run(threads, () => new PartWriter(next, count, format, consume));
    }

    public void Line(string text) => Text(text).End();

    public AsciiWriter Text(string text)
    {
        var space = Reserve(Encoding.UTF8.GetMaxByteCount(text.Length));
        used += Encoding.UTF8.GetBytes(text, space);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AsciiWriter Start(char letter)
    {
        Reserve(1)[0] = (byte)letter;
        used++;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Eight(ReadOnlySpan<byte> letters)
    {
        letters[..8].CopyTo(Reserve(8));
        used += 8;
    }

    /// <summary>A number after one letter that parts it from the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AsciiWriter Field(long number, char separator = ' ')
    {
        var space = Reserve(LongestField);
        used += Put(space, separator, number);
        return this;
    }

    /// <summary>A whole line: a letter and three numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Line(char letter, long first, long second, long third)
    {
        var space = Reserve(2 + (3 * LongestField));
        space[0] = (byte)letter;
        int length = 1 + Put(space[1..], ' ', first);
        length += Put(space[length..], ' ', second);
        length += Put(space[length..], ' ', third);
        space[length] = (byte)'\n';
        used += length + 1;
    }

    /// <summary>A number that counts in 10^−places.</summary>
    public AsciiWriter Field(Int128 scaled, int places, char separator = ' ') =>
        (places == 0 || scaled == 0) && scaled == (long)scaled
            ? Field((long)scaled, separator)
            : Start(separator).Text(new ExactNumber(scaled, places).ToString());

    /// <summary>A number with nothing before it.</summary>
    public void Number(ExactNumber number)
    {
        if (number.Places > 0 || number.Digits.GetBitLength() >= 64)
        {
            Text(number.ToString());
            return;
        }

        var space = Reserve(LongestField);
        used += PutLong(space, (long)number.Digits);
    }

    public AsciiWriter Field(string word) => Start(' ').Text(word);

    public void End() => Start('\n');

    public void Flush()
    {
        output?.Write(buffer, 0, used);
        used = 0;
    }

    private static uint[] ListFourDigits()
    {
        uint[] words = new uint[10_000];
        for (uint number = 1; number < words.Length; number++)
            words[number] = (words[number / 10] >> 8) | ((number % 10) << 24);
        return words;
    }

    /// <summary>Returns the length written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Put(Span<byte> space, char separator, long number)
    {
        space[0] = (byte)separator;
        if ((ulong)number >= LeastOfNineDigits)
            return 1 + PutLong(space[1..], number);

        var (upper, lower) = Math.DivRem((uint)number, 10_000);
        ulong digits = FourDigits[upper] | ((ulong)FourDigits[lower] << 32);
        int leadingZeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) >> 3;
        BinaryPrimitives.WriteUInt64LittleEndian(space[1..], (digits | 0x3030303030303030) >> (8 * leadingZeros));
        return 9 - leadingZeros;
    }

    private static int PutLong(Span<byte> space, long number)
    {
        number.TryFormat(space, out int written, default, CultureInfo.InvariantCulture);
        return written;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Reserve(int length)
    {
        if (buffer.Length - used < length)
            MakeRoom(length);
        return buffer.AsSpan(used, length);
    }

    private void MakeRoom(int length)
    {
        if (output is not null)
            Flush();
        if (buffer.Length - used < length)
            Arrays.Grow(ref buffer, used, 2 * (used + length));
    }

    private sealed class PartWriter(StrongBox<int> next, int count, PartFormatter format, PartConsumer consume)
        : IPartWorker
    {
        private AsciiWriter? writer;
        private int first;
        private int end;

        public bool TryTake(out bool isLast)
        {
            first = next.Value;
            next.Value = end = first + Math.Min(ItemsInAPart, count - first);
            isLast = end == count;
            return first < end;
        }

        // Made by the thread that uses it, so that no two writers share a cache line.
        public void Prepare() => format(writer ??= new AsciiWriter(output: null), first, end);

        public void Finish()
        {
            consume(writer!.buffer.AsSpan(0, writer.used));
            writer.Flush();
        }
    }
}
