using Penstock.Formats.Problems;
using Penstock.Formats.Text;

namespace Penstock.Formats.Distributions;

/// <summary>Takes an input into memory, but no more of it than there is reason to expect.</summary>
internal static class BoundedInput
{
    private const int FirstLength = 1 << 16;

    // What a byte of a table takes at the least, once it is read and solved.
    private const int MemoryPerByte = 8;

    // Past this length, a table that was packed more tightly than this is taken for a bomb.
    private const int TrustedLength = 1 << 27;
    private const int TightestPacking = 200;

    /// <summary>The first bytes, up to a count that a header gave. Pages that are never filled cost nothing.</summary>
    /// <exception cref="InputException">No array holds that many.</exception>
    public static ArraySegment<byte> Read(DecodedInput input, long most, string name)
    {
        byte[] bytes = most <= Array.MaxLength
            ? GC.AllocateUninitializedArray<byte>((int)most)
            : throw new InputException($"{name}: its header promises more data than memory can hold");
        return new ArraySegment<byte>(bytes, 0, input.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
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
            if (count >= TrustedLength && input.Origin is var (raw, start) && count / TightestPacking > raw.Position - start)
            {
                throw new InputException(
                    $"{name}: it unpacks to over {TightestPacking} times its size; if that is meant, unpack it first");
            }
        }
    }
}
