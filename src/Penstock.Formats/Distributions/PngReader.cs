using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Penstock.Formats.Problems;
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

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0d, 0x0a, 0x1a, 0x0a];

    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes.StartsWith(Signature[..4]);

    public static NumberArray Read(ArraySegment<byte> file, Reading reading)
    {
        string name = reading.File.Name;
        ReadOnlySpan<byte> bytes = file;
        InputException Damaged() => new($"{name}: the PNG picture is damaged or cut short");
        if (!IsWhole(bytes, out bool isAnimated))
            throw Damaged();
        uint width = BinaryPrimitives.ReadUInt32BigEndian(bytes[WidthAt..]);
        uint height = BinaryPrimitives.ReadUInt32BigEndian(bytes[HeightAt..]);
        var masses = new double[NumberArray.CellCount(name, height, width)];
        ushort[] samples = Decode(file, masses.Length) ?? throw Damaged();

        // The decoder widens 8 bits to 16 by repeating them.
        int widening = bytes[DepthAt] == 16 ? 1 : 257;
        bool hasColour = false, hasTransparency = false;
        for (int pixel = 0; pixel < masses.Length; pixel++)
        {
            var sample = samples.AsSpan(Channels * pixel, Channels);
            int red = sample[0] / widening, green = sample[1] / widening, blue = sample[2] / widening;
            double luma = ((299 * red) + (587 * green) + (114 * blue)) / 1000.0;
            masses[pixel] = sample[3] == ushort.MaxValue ? luma : luma * sample[3] / ushort.MaxValue;
            hasColour |= red != green || green != blue;
            hasTransparency |= sample[3] != ushort.MaxValue;
        }

        if (isAnimated)
            reading.Warn($"{name}: it is animated, and only its first picture is read");
        if (hasColour)
            reading.Warn($"{name}: it has colours, so a pixel's mass is 0.299 red + 0.587 green + 0.114 blue");
        if (hasTransparency)
            reading.Warn($"{name}: it has transparency, so a pixel's mass is multiplied by its opacity");
        return new NumberArray(name, [(int)height, (int)width], masses);
    }

    /// <summary>Whether all its chunks are there with true checksums, which the decoder does not test.</summary>
    private static bool IsWhole(ReadOnlySpan<byte> bytes, out bool isAnimated)
    {
        isAnimated = false;
        if (!bytes.StartsWith(Signature) || !bytes[Signature.Length..].StartsWith("\0\0\0\rIHDR"u8))
            return false;
        for (var rest = bytes[Signature.Length..]; rest.Length >= ChunkOverhead;)
        {
            uint length = BinaryPrimitives.ReadUInt32BigEndian(rest);
            if (length > rest.Length - ChunkOverhead)
                return false;
            var chunk = rest.Slice(sizeof(uint), sizeof(uint) + (int)length);
            if (Checksum(chunk) != BinaryPrimitives.ReadUInt32BigEndian(rest[(sizeof(uint) + chunk.Length)..]))
                return false;
            isAnimated |= chunk.StartsWith("acTL"u8);
            if (chunk.StartsWith("IEND"u8))
                return true;
            rest = rest[(ChunkOverhead + (int)length)..];
        }

        return false;
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        const uint Polynomial = 0xedb88320;
        uint remainder = uint.MaxValue;
        foreach (byte next in bytes)
        {
            remainder ^= next;
            for (int bit = 0; bit < 8; bit++)
                remainder = (remainder >> 1) ^ ((remainder & 1) * Polynomial);
        }

        return ~remainder;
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
