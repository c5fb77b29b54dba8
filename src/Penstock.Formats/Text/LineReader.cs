namespace Penstock.Formats.Text;

/// <summary>
/// Streams lines as bytes through a buffer that grows with the longest. A line ends in LF, CRLF, CR or the end of the
/// input. With no stream, it reads what it is given by <see cref="ContinueWith"/>.
/// </summary>
internal sealed class LineReader(
    Stream? raw, string name, int mostBytes = LineReader.MaxLineLength, int linesAbove = 0)
{
    public const int MaxLineLength = 1 << 20;

    // Small enough that the bytes are still in cache when they are parsed.
    private const int ReadSize = 1 << 16;

    private byte[] buffer = raw is null ? [] : new byte[2 * ReadSize];
    private Stream? decoded;
    private int start;
    private int end;
    private bool afterCarriageReturn;

    public string Name => name;

    /// <summary>The number of the line last read, from 1.</summary>
    public long LineNumber { get; private set; } = linesAbove;

    public InputException Error(string cause) => new(name, Math.Max(LineNumber, 1), cause);

    /// <summary>The line is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        if (afterCarriageReturn && (start < end || Fill()) && buffer[start] == '\n')
            start++;

        LineNumber++;
        int length = buffer.AsSpan(start, end - start).IndexOfAny((byte)'\n', (byte)'\r');
        if (length < 0)
            length = ReadOnToLineEnd();
        if (length > mostBytes)
            throw Error($"the line is longer than the limit of {mostBytes} bytes");

        line = buffer.AsSpan(start, length);
        bool isTerminated = start + length < end;
        afterCarriageReturn = isTerminated && buffer[start + length] == '\r';
        start += isTerminated ? length + 1 : length;
        if (isTerminated || length > 0)
            return true;
        LineNumber--;
        return false;
    }

    /// <summary>What is buffered of the lines to come, for a reader that takes many at once.</summary>
    public ReadOnlySpan<byte> Unread()
    {
        if (afterCarriageReturn && start < end)
            (start, afterCarriageReturn) = (buffer[start] == '\n' ? start + 1 : start, false);
        return buffer.AsSpan(start, end - start);
    }

    /// <summary>Passes over whole lines of <see cref="Unread"/>, with their endings.</summary>
    public void Skip(int bytes, int lineCount) => (start, LineNumber) = (start + bytes, LineNumber + lineCount);

    /// <summary>Takes whole lines to read next, in place.</summary>
    public void ContinueWith(byte[] text, int from, int to) =>
        (buffer, start, end, afterCarriageReturn) = (text, from, to, false);

    private int ReadOnToLineEnd()
    {
        int searched = end - start;
        for (; searched <= mostBytes && Fill(); searched = end - start)
        {
            int at = buffer.AsSpan(start + searched, end - start - searched).IndexOfAny((byte)'\n', (byte)'\r');
            if (at >= 0)
                return searched + at;
        }

        return searched;
    }

    private bool Fill()
    {
        if (raw is null)
            return false;
        if (start > 0)
            buffer.AsSpan(start, end - start).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (buffer.Length - end < ReadSize)
            Array.Resize(ref buffer, 2 * buffer.Length);
        try
        {
            decoded ??= DecodedInput.From(raw);
            int count = decoded.Read(buffer.AsSpan(end, ReadSize));
            end += count;
            return count > 0;
        }
        catch (InvalidDataException)
        {
            throw Error(DecodedInput.DamagedGzip);
        }
    }
}
