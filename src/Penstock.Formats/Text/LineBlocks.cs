using System.Runtime.ExceptionServices;
using Penstock.Collections;

namespace Penstock.Formats.Text;

/// <summary>
/// Cuts an input into blocks of whole lines, which can then be parsed side by side. No CRLF is cut in two. A line that
/// is too long for a <see cref="LineReader"/> ends the input, with enough of it to show that.
/// </summary>
internal sealed class LineBlocks(Stream raw, int blockLength)
{
    /// <summary>A block and what is parsed from it stay in a core's own cache.</summary>
    public const int UsualLength = 1 << 18;

    /// <summary>A block is followed by a zero byte, and may be read this far past its end.</summary>
    public const int Padding = 2 * ByteWindow.Length;

    private const int ReadSize = 1 << 16;

    private Stream? decoded;
    private byte[] carried = [];
    private int carriedLength;

    public bool HasEnded { get; private set; }

    /// <summary>What ended the input early. The last block has the whole lines that came before it.</summary>
    public ExceptionDispatchInfo? Fault { get; private set; }

    /// <summary>Fills a buffer, which it replaces if that is too small. Returns the length of the block.</summary>
    public int Next(ref byte[] block)
    {
        int length = carriedLength, whole = 0;
        MakeRoom(ref block, 0, length + Padding);
        carried.AsSpan(0, length).CopyTo(block);
        while (!HasEnded && whole == 0)
        {
            length += Read(ref block, length);
            if (length < blockLength && !HasEnded)
                continue;

            // A CR at the very end may yet be followed by its LF.
            bool isOpen = !HasEnded && block[length - 1] == '\r';
            whole = block.AsSpan(0, isOpen ? length - 1 : length).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
            HasEnded |= whole == 0 && length > LineReader.MaxLineLength + 1;
        }

        if (HasEnded && Fault is null)
            whole = length;
        carriedLength = length - whole;
        MakeRoom(ref carried, 0, carriedLength);
        block.AsSpan(whole, carriedLength).CopyTo(carried);
        block[whole] = 0;
        return whole;
    }

    private static void MakeRoom(ref byte[] buffer, int kept, int needed)
    {
        if (buffer.Length < needed)
            Arrays.Grow(ref buffer, kept, Math.Max(needed, 2 * buffer.Length));
    }

    private int Read(ref byte[] block, int length)
    {
        int most = Math.Min(ReadSize, blockLength), count = 0;
        MakeRoom(ref block, length, length + most + Padding);
        try
        {
            decoded ??= DecodedInput.From(raw);
            count = decoded.Read(block.AsSpan(length, most));
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            Fault = ExceptionDispatchInfo.Capture(fault);
        }

        HasEnded = count == 0;
        return count;
    }
}
