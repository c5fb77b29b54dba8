using Penstock.Formats.Problems;
using Penstock.Formats.Text;

namespace Penstock.Formats.Distributions;

/// <summary>Takes an input into memory, but no more of it than there is reason to expect.</summary>
internal static class SizedInput
{
    private const int FirstLength = 1 << 16;

    // What a byte of a table takes at the least, once it is read and solved.
    private const int MemoryPerByte = 8;

    // Past this length, a table that was packed more tightly than this is taken for a bomb.
    private const int TrustedLength = 1 << 27;
    private const int TightestPacking = 200;

    /// <summary>The first bytes, up to a count that a header gave. Pages that are never filled cost nothing.</summary>
    /// <param name="input">It is read from its start.</param>
    /// <param name="name">What to call it.</param>
    /// <param name="most">The bytes to read, if there are so many.</param>
    /// <param name="least">The bytes that it must have. If they are many, they are counted before any is kept.</param>
    /// <exception cref="InputException">No array holds that many, or a long input is cut short.</exception>
    public static ArraySegment<byte> Read(DecodedInput input, string name, long most, long least = 0)
    {
        if (most > Array.MaxLength)
            throw new InputException($"{name}: its header promises more data than memory can hold");
        if (least > TrustedLength && input.Origin is var (raw, start))
        {
            if ((input.IsVerbatim ? raw.Length - start : LengthUpTo(input, least)) < least)
                throw new InputException($"{name}: it is cut short, since its header promises {least:N0} bytes");
            raw.Position = start;
            input = DecodedInput.From(raw);
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)most);
        return new ArraySegment<byte>(bytes, 0, input.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
    }

    /// <summary>Reads a stream without keeping it, until it ends or has given more than the most.</summary>
    public static long LengthUpTo(Stream input, long most)
    {
        var buffer = new byte[FirstLength];
        long length = 0;
        while (length <= most && input.Read(buffer) is > 0 and var count)
            length += count;
        return length;
    }

    /// <summary>All of an input whose length nothing states.</summary>
    /// <exception cref="InputException">It is too long, or unpacks to far too much.</exception>
    public static ArraySegment<byte> ReadAll(DecodedInput input, string name)
    {
        long most = Math.Min(Array.MaxLength, SizeLimits.AvailableMemory / MemoryPerByte);
        var bytes = new byte[FirstLength];
        for (int count = 0; ; Array.Resize(ref bytes, (int)Math.Min(2L * count, most)))
        {
            count += input.ReadAtLeast(bytes.AsSpan(count), bytes.Length - count, throwOnEndOfStream: false);
            if (count < bytes.Length)
                return new ArraySegment<byte>(bytes, 0, count);
            if (count >= most)
                throw new InputException($"{name}: it is longer than the {most >> 20:N0} MiB that memory can hold");
            if (count >= TrustedLength && input.Origin is var (raw, start)
                && count / TightestPacking > raw.Position - start)
            {
                throw new InputException(
                    $"{name}: it unpacks to over {TightestPacking} times its size; if that is meant, unpack it first");
            }
        }
    }
}
