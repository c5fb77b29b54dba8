using System.Buffers;
using System.Buffers.Text;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;

namespace Penstock.Formats.Distributions;

/// <summary>Reads a Netpbm greymap, in text (P2) or in bytes (P5). A pixel's mass is its value.</summary>
internal static class PgmReader
{
    // Room for a pixel in text with the blanks round it, and for comments and whatever follows the picture.
    private const int MostBytesInText = 12;
    private const int SpareBytes = 1 << 20;

    private static readonly SearchValues<byte> WordEnds = SearchValues.Create(" \t\r\n\v\f#"u8);

    private static ReadOnlySpan<byte> Blanks => " \t\r\n\v\f"u8;

    /// <summary>Also the other Netpbm formats, so that they get a message of their own.</summary>
    public static bool IsOne(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [(byte)'P', >= (byte)'1' and <= (byte)'6', var third, ..] || !WordEnds.Contains(third))
            return false;
        var rest = bytes[2..];
        return TakeNumber(ref rest) is not null;
    }

    public static NumberArray Read(DecodedInput input, Reading reading, bool inverts)
    {
        string name = reading.File.Name;
        var bytes = input.Head();
        if (bytes[1] is not ((byte)'2' or (byte)'5'))
            throw new InputException($"{name}: of the Netpbm pictures only PGM is read; save it as PGM or PNG");
        var rest = bytes[2..];
        if (TakeNumber(ref rest) is not { } width || TakeNumber(ref rest) is not { } height
            || TakeNumber(ref rest) is not (> 0 and <= ushort.MaxValue and var white))
        {
            throw new InputException($"{name}: a PGM header needs a width, a height and a greatest value up to 65535");
        }

        bool isText = bytes[1] == '2';
        int count = Picture.CellCount(name, height, width), size = white > byte.MaxValue ? 2 : 1;
        int headerLength = bytes.Length - rest.Length, whitePixels = 0;
        long most = Math.Min(Array.MaxLength, SpareBytes + ((long)count * (isText ? MostBytesInText : size)));
        bytes = SizedInput.Read(input, name, most, least: (long)count * size);
        if (bytes.Length == most && (isText || !input.IsVerbatim))
            throw new InputException($"{name}: it holds far more than the {width} × {height} pixels of its header");
        rest = isText ? bytes[headerLength..] : Raster(bytes[headerLength..], count * size);
        if (rest.Length < (long)count * size)
            throw new InputException($"{name}: the picture is cut short");

        var values = new double[count];
        for (int at = 0; at < count; at++)
        {
            int? value = isText ? TakeNumber(ref rest)
                : size == 1 ? rest[at]
                : (rest[2 * at] << 8) | rest[(2 * at) + 1];
            if (value is not { } grey || grey > white)
            {
                throw new InputException($"{name}: row {(at / width) + 1}, column {(at % width) + 1}: "
                    + $"the pixel is missing, or is not a whole number from 0 to {white}");
            }

            values[at] = inverts ? white - grey : grey;
            whitePixels += grey >= Picture.NearlyWhite * white ? 1 : 0;
        }

        if (!inverts)
            Picture.WarnOfWhiteGround(reading, whitePixels, count);
        rest = isText ? rest : rest[(count * size)..];
        SkipBlanks(ref rest);
        if (!rest.IsEmpty)
            reading.Warn($"{name}: what follows its first {width} × {height} pixels is not read");
        return new NumberArray(name, [height, width], values);
    }

    /// <summary>
    /// One blank ends the header, and a writer on Windows may have made it two bytes. A comment may come before it, and
    /// some writers take the end of the comment's line for that blank.
    /// </summary>
    private static ReadOnlySpan<byte> Raster(ReadOnlySpan<byte> rest, int length)
    {
        while (rest is [(byte)'#', ..])
        {
            rest = rest.IndexOfAny("\r\n"u8) is >= 0 and int end ? rest[(end + 1)..] : [];
            if (rest.Length == length || (rest is [var next, ..] && !WordEnds.Contains(next)))
                return rest;
        }

        if (rest.IsEmpty)
            return rest;
        return rest[(rest.StartsWith("\r\n"u8) && rest.Length == length + 2 ? 2 : 1)..];
    }

    private static int? TakeNumber(ref ReadOnlySpan<byte> text)
    {
        SkipBlanks(ref text);
        var word = text.IndexOfAny(WordEnds) is >= 0 and int end ? text[..end] : text;
        text = text[word.Length..];
        return Utf8Parser.TryParse(word, out int number, out int used) && used == word.Length && number >= 0
            ? number
            : null;
    }

    private static void SkipBlanks(ref ReadOnlySpan<byte> text)
    {
        for (text = text.TrimStart(Blanks); text is [(byte)'#', ..]; text = text.TrimStart(Blanks))
            text = text.IndexOfAny("\r\n"u8) is >= 0 and int end ? text[end..] : [];
    }
}
