using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;
using StbImageSharp;

namespace Penstock.Formats.Distributions;

/// <summary>
/// Reads a PNG picture as masses. A pixel's mass is its grey value, up to 255, or up to 65535 if it has 16 bits. A
/// colour counts by its luma, and a pixel that is partly transparent by that share of its value.
/// </summary>
internal static class PngReader
{
    private const int Channels = 4;
    private const int ChunkOverhead = 12;
    private const int WidthAt = 16;
    private const int HeightAt = 20;
    private const int DepthAt = 24;
    private const int ColourTypeAt = 25;
    private const int HeaderEnd = 33;

    // Room for chunks that are not pixels, and for data beyond the last pixel, which some writers leave.
    private const int MostOtherBytes = 1 << 26;
    private const int MostSurplusBytes = 1 << 20;

    // An interlaced picture has fewer than this many rows for each of its own, and each starts with a byte.
    private const int MostRowBytes = 8;

    private static readonly uint[] ChecksumSteps = [.. Enumerable.Range(0, 256).Select(ChecksumStep)];

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0d, 0x0a, 0x1a, 0x0a];

    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes.StartsWith(Signature[..4]);

    public static NumberArray Read(DecodedInput input, Reading reading, bool inverts)
    {
        string name = reading.File.Name;
        var head = input.Head();
        InputException Damaged() => new($"{name}: the PNG picture is damaged or cut short");
        if (!head.StartsWith(Signature) || !head[Signature.Length..].StartsWith("\0\0\0\rIHDR"u8)
            || head.Length < HeaderEnd || FirstChunk(head[Signature.Length..]).IsEmpty)
        {
            throw Damaged();
        }

        uint width = BinaryPrimitives.ReadUInt32BigEndian(head[WidthAt..]);
        uint height = BinaryPrimitives.ReadUInt32BigEndian(head[HeightAt..]);
        int pixels = Picture.CellCount(name, height, width), depth = head[DepthAt];
        long least = (long)pixels * depth * head[ColourTypeAt] switch { 2 => 3, 4 => 2, 6 => 4, _ => 1 } / 8;
        long most = least + (height * MostRowBytes) + MostSurplusBytes;

        // The decoder unpacks all the data before it looks at any, so first it is only counted.
        var file = SizedInput.Read(input, name, Math.Min(Array.MaxLength, most + (most / 8) + MostOtherBytes));
        using var packed = PixelData(file, out bool isAnimated) ?? throw Damaged();
        long length = UnpackedLength(packed, most);
        if (length > most)
            throw new InputException($"{name}: it holds far more than the {width} × {height} pixels of its header");
        ushort[] samples = (length < least ? null : Decode(file, pixels)) ?? throw Damaged();
        var masses = new double[pixels];

        // The decoder widens 8 bits to 16 by repeating them.
        int widening = depth == 16 ? 1 : 257, white = 1000 * (ushort.MaxValue / widening), whitePixels = 0;
        bool hasColour = false, hasTransparency = false;
        for (int pixel = 0; pixel < masses.Length; pixel++)
        {
            var sample = samples.AsSpan(Channels * pixel, Channels);
            int red = sample[0] / widening, green = sample[1] / widening, blue = sample[2] / widening;
            int luma = (299 * red) + (587 * green) + (114 * blue);
            double mass = (inverts ? white - luma : luma) / 1000.0;
            masses[pixel] = sample[3] == ushort.MaxValue ? mass : mass * sample[3] / ushort.MaxValue;
            whitePixels += sample[3] == ushort.MaxValue && luma >= Picture.NearlyWhite * white ? 1 : 0;
            hasColour |= red != green || green != blue;
            hasTransparency |= sample[3] != ushort.MaxValue;
        }

        if (!inverts)
            Picture.WarnOfWhiteGround(reading, whitePixels, pixels);
        if (isAnimated)
            reading.Warn($"{name}: it is animated, and only its first picture is read");
        if (hasColour)
            reading.Warn($"{name}: it has colours, so a pixel's grey is 0.299 red + 0.587 green + 0.114 blue");
        if (hasTransparency)
            reading.Warn($"{name}: it has transparency, so a pixel's mass is multiplied by its opacity");
        return new NumberArray(name, [(int)height, (int)width], masses);
    }

    /// <summary>
    /// The packed pixels. Null unless all chunks are there with true checksums, which the decoder ignores.
    /// </summary>
    private static MemoryStream? PixelData(ReadOnlySpan<byte> bytes, out bool isAnimated)
    {
        isAnimated = false;
        var packed = new MemoryStream();
        for (var rest = bytes[Signature.Length..]; FirstChunk(rest) is { IsEmpty: false } chunk;)
        {
            isAnimated |= chunk.StartsWith("acTL"u8);
            if (chunk.StartsWith("IDAT"u8))
                packed.Write(chunk[sizeof(uint)..]);
            if (chunk.StartsWith("IEND"u8))
                return packed;
            rest = rest[(ChunkOverhead - sizeof(uint) + chunk.Length)..];
        }

        return null;
    }

    /// <summary>Its type and its data. Empty if it is cut short, or its checksum is false.</summary>
    private static ReadOnlySpan<byte> FirstChunk(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < ChunkOverhead || BinaryPrimitives.ReadUInt32BigEndian(bytes) > bytes.Length - ChunkOverhead)
            return [];
        var chunk = bytes.Slice(sizeof(uint), sizeof(uint) + BinaryPrimitives.ReadInt32BigEndian(bytes));
        uint remainder = uint.MaxValue;
        foreach (byte next in chunk)
            remainder = (remainder >> 8) ^ ChecksumSteps[(byte)remainder ^ next];
        return ~remainder == BinaryPrimitives.ReadUInt32BigEndian(bytes[(sizeof(uint) + chunk.Length)..]) ? chunk : [];
    }

    private static uint ChecksumStep(int value)
    {
        const uint Polynomial = 0xedb88320;
        uint remainder = (uint)value;
        for (int bit = 0; bit < 8; bit++)
            remainder = (remainder >> 1) ^ ((remainder & 1) * Polynomial);
        return remainder;
    }

    /// <summary>It stops counting once past the most, and gives −1 for data that is damaged.</summary>
    private static long UnpackedLength(MemoryStream packed, long most)
    {
        packed.Position = 0;
        using var unpacked = new ZLibStream(packed, CompressionMode.Decompress, leaveOpen: true);
        try
        {
            return SizedInput.LengthUpTo(unpacked, most);
        }
        catch (Exception damage) when (damage is InvalidDataException or IOException)
        {
            return -1;
        }
    }

    /// <summary>Red, green, blue and opacity. The decoder's managed entry point would cut 16 bits to 8.</summary>
    private static unsafe ushort[]? Decode(ArraySegment<byte> file, int pixels)
    {
        using var stream = new MemoryStream(file.Array ?? [], file.Offset, file.Count, writable: false);
        int width, height, channels;
        ushort* samples = StbImage.stbi__load_and_postprocess_16bit(
            new StbImage.stbi__context(stream), &width, &height, &channels, Channels);
        try
        {
            return samples is null || (long)width * height != pixels
                ? null
                : new ReadOnlySpan<ushort>(samples, Channels * pixels).ToArray();
        }
        finally
        {
            Marshal.FreeHGlobal((nint)samples);
        }
    }
}
