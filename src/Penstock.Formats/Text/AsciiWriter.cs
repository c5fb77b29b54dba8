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

    private const int LongestNumber = 20;
    private const long LeastOfNineDigits = 100_000_000;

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
        foreach (byte code in Encoding.UTF8.GetBytes(text))
            Start((char)code);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AsciiWriter Start(char letter)
    {
        Reserve();
        buffer[used++] = (byte)letter;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Eight(ReadOnlySpan<byte> letters)
    {
        Reserve();
        letters[..8].CopyTo(buffer.AsSpan(used));
        used += 8;
    }

    /// <summary>A number after one letter that parts it from the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AsciiWriter Field(long number, char separator = ' ')
    {
        if ((ulong)number >= LeastOfNineDigits)
            return Start(separator).LongNumber(number);

        Reserve();
        var space = buffer.AsSpan(used, 9);
        ulong digits = DigitWord.Of((uint)number);
        int leadingZeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) / 8;
        space[0] = (byte)separator;
        BinaryPrimitives.WriteUInt64LittleEndian(space[1..], (digits | 0x3030303030303030) >> (8 * leadingZeros));
        used += 9 - leadingZeros;
        return this;
    }

    /// <summary>A number that counts in 10^−places.</summary>
    public AsciiWriter Field(Int128 scaled, int places, char separator = ' ') =>
        (places == 0 || scaled == 0) && scaled == (long)scaled
            ? Field((long)scaled, separator)
            : Start(separator).Text(new ExactNumber(scaled, places).ToString());

    public AsciiWriter Field(string word) => Start(' ').Text(word);

    public void End() => Start('\n');

    public void Flush()
    {
        output?.Write(buffer, 0, used);
        used = 0;
    }

    private AsciiWriter LongNumber(long number)
    {
        Reserve();
        number.TryFormat(buffer.AsSpan(used), out int written, default, CultureInfo.InvariantCulture);
        used += written;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve()
    {
        if (buffer.Length - used < LongestNumber)
            MakeRoom();
    }

    private void MakeRoom()
    {
        if (output is null)
            Arrays.Grow(ref buffer, used, 2 * (buffer.Length + LongestNumber));
        else
            Flush();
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
