using System.IO.Compression;
using System.Text;

namespace Penstock.Formats.Text;

/// <summary>Undoes what a file's first bytes announce: gzip, then a byte-order mark. What comes out is UTF-8.</summary>
internal static class InputDecoding
{
    private static readonly byte[] GzipMagic = [0x1f, 0x8b];

    // UTF-32 comes first: its little-endian mark begins with UTF-16's.
    private static readonly Encoding[] MarkedEncodings =
    [
        Encoding.UTF8, Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.Unicode, Encoding.BigEndianUnicode,
    ];

    public static Stream Decode(Stream raw)
    {
        var source = new PeekableStream(raw);
        if (source.StartsWith(GzipMagic))
            source = new PeekableStream(new GZipStream(source, CompressionMode.Decompress));

        var encoding = Array.Find(MarkedEncodings, encoding => source.StartsWith(encoding.Preamble));
        if (encoding is null)
            return source;
        source.ReadExactly(stackalloc byte[encoding.Preamble.Length]);
        return encoding == Encoding.UTF8 ? source : Encoding.CreateTranscodingStream(source, encoding, Encoding.UTF8);
    }

    /// <summary>Reads no further ahead than it must, so that a pipe that has sent one short line is not waited on.</summary>
    private sealed class PeekableStream(Stream inner) : Stream
    {
        private readonly Queue<byte> peeked = [];

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public bool StartsWith(ReadOnlySpan<byte> prefix)
        {
            for (int i = 0; i < prefix.Length; i++)
            {
                if (i == peeked.Count && inner.ReadByte() is >= 0 and int next)
                    peeked.Enqueue((byte)next);
                if (i == peeked.Count || peeked.ElementAt(i) != prefix[i])
                    return false;
            }

            return true;
        }

        public override int Read(Span<byte> buffer)
        {
            int count = 0;
            while (count < buffer.Length && peeked.TryDequeue(out byte next))
                buffer[count++] = next;
            return count > 0 ? count : inner.Read(buffer);
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
