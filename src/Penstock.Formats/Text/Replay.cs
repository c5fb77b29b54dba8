using System.Runtime.InteropServices;

namespace Penstock.Formats.Text;

/// <summary>Lets a stream be read again from its start, even while an earlier reader is part of the way in.</summary>
internal sealed class Replay(Stream source)
{
    private const int MostBytesKept = 16 << 20;

    private readonly long start = source.CanSeek ? source.Position : 0;
    private readonly List<byte> kept = [];
    private bool isOpened;
    private bool hasEnded;

    /// <summary>Whether a pipe has given more than is kept, so that it cannot be read again to its end.</summary>
    public bool IsSpent => kept.Count >= MostBytesKept;

    /// <summary>The stream from its start. Disposing of what joins the list hands it back to the last reader.</summary>
    public Stream Open(List<IDisposable> opened)
    {
        bool isFirst = !isOpened;
        isOpened = true;
        if (!source.CanSeek)
            return new Cursor(this, isFirst);
        if (!isFirst)
        {
            opened.Add(new Bookmark(source, source.Position));
            source.Position = start;
        }

        return source;
    }

    private int Read(long at, Span<byte> buffer, bool isFirst)
    {
        if (at < kept.Count)
        {
            int known = Math.Min(buffer.Length, kept.Count - (int)at);
            CollectionsMarshal.AsSpan(kept).Slice((int)at, known).CopyTo(buffer);
            return known;
        }

        if (IsSpent && !isFirst)
            throw new IOException("The input is too long to be read twice.");
        int count = hasEnded || buffer.IsEmpty ? 0 : source.Read(buffer);
        hasEnded |= count == 0 && !buffer.IsEmpty;
        if (!IsSpent)
            kept.AddRange((ReadOnlySpan<byte>)buffer[..count]);
        return count;
    }

    private sealed class Cursor(Replay replay, bool isFirst) : ForwardStream
    {
        private long at;

        public override int Read(Span<byte> buffer)
        {
            int count = replay.Read(at, buffer, isFirst);
            at += count;
            return count;
        }
    }

    private sealed class Bookmark(Stream stream, long position) : IDisposable
    {
        public void Dispose() => stream.Position = position;
    }
}
