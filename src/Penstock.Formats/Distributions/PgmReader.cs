using System.Buffers;
using System.Buffers.Text;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Distributions;

/// <summary>Reads a Netpbm greymap, in text (P2) or in bytes (P5). A pixel's mass is its value.</summary>
internal static class PgmReader
{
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

    public static NumberArray Read(ReadOnlySpan<byte> bytes, Reading reading)
    {
        string name = reading.File.Name;
        if (bytes[1] is not ((byte)'2' or (byte)'5'))
            throw new InputException($"{name}: of the Netpbm pictures only PGM is read; save it as PGM or PNG");
        var rest = bytes[2..];
        if (TakeNumber(ref rest) is not { } width || TakeNumber(ref rest) is not { } height
            || TakeNumber(ref rest) is not (> 0 and <= ushort.MaxValue and var white))
        {
            throw new InputException($"{name}: a PGM header needs a width, a height and a greatest value up to 65535");
        }

        bool isText = bytes[1] == '2';
        int count = NumberArray.CellCount(name, height, width), size = white > byte.MaxValue ? 2 : 1;
        if (rest.Length <= (long)count * size)
            throw new InputException($"{name}: the picture is cut short");

        // One blank ends the header. A writer on Windows may have made it two bytes.
        if (!isText)
            rest = rest[(rest.StartsWith("\r\n"u8) && rest.Length == (count * size) + 2 ? 2 : 1)..];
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

            values[at] = grey;
        }

        rest = isText ? rest : rest[(count * size)..];
        SkipBlanks(ref rest);
        if (!rest.IsEmpty)
            reading.Warn($"{name}: what follows its first {width} × {height} pixels is not read");
        return new NumberArray(name, [height, width], values);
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
