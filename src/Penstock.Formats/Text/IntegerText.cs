using System.Numerics;

namespace Penstock.Formats.Text;

internal enum NumberKind
{
    Whole,
    Fractional,
    TooLong,
    NotANumber,
}

/// <summary>Reads whole numbers exactly, however they are spelled: 1200, +1200, 1200.0 or 1.2e3.</summary>
internal static class IntegerText
{
    // Far beyond any total, yet small enough that 1e999999999 costs nothing to refuse.
    private const int MaxDigits = 200;

    public static NumberKind Parse(ReadOnlySpan<byte> text, out BigInteger value)
    {
        value = default;
        bool isNegative = TakeSign(ref text);
        long exponent = 0;
        if (text.IndexOfAny("eE"u8) is >= 0 and int mark)
        {
            if (!TryParseExponent(text[(mark + 1)..], out exponent))
                return NumberKind.NotANumber;
            text = text[..mark];
        }

        if (text.IndexOf((byte)'.') is >= 0 and int point)
        {
            exponent -= text.Length - point - 1;
            text = (byte[])[.. text[..point], .. text[(point + 1)..]];
        }

        if (!IsDigits(text))
            return NumberKind.NotANumber;

        var significant = text.TrimEnd((byte)'0');
        exponent += text.Length - significant.Length;
        significant = significant.TrimStart((byte)'0');
        if (significant.IsEmpty)
            return NumberKind.Whole;
        if (exponent < 0)
            return NumberKind.Fractional;
        if (significant.Length + exponent > MaxDigits)
            return NumberKind.TooLong;

        foreach (byte digit in significant)
            value = (value * 10) + (digit - '0');
        value *= (isNegative ? -1 : 1) * BigInteger.Pow(10, (int)exponent);
        return NumberKind.Whole;
    }

    private static bool TryParseExponent(ReadOnlySpan<byte> text, out long exponent)
    {
        bool isNegative = TakeSign(ref text);
        exponent = 0;
        foreach (byte digit in text)
            exponent = Math.Min((exponent * 10) + (digit - '0'), int.MaxValue);
        exponent = isNegative ? -exponent : exponent;
        return IsDigits(text);
    }

    private static bool IsDigits(ReadOnlySpan<byte> text) =>
        !text.IsEmpty && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    private static bool TakeSign(ref ReadOnlySpan<byte> text)
    {
        int minus = text.StartsWith("-"u8) ? 1 : text.StartsWith("\u2212"u8) ? 3 : 0;
        text = text[(text.StartsWith("+"u8) ? 1 : minus)..];
        return minus > 0;
    }
}
