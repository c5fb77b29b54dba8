using System.Globalization;
using System.Numerics;
using System.Text;

namespace Penstock.Model;

/// <summary>A decimal number of any length: digits × 10^−places.</summary>
internal readonly record struct ExactNumber(BigInteger Digits, int Places)
{
    // Beyond any double and any total, yet small enough that 1e999999999 costs nothing to refuse.
    private const int MostDigits = 400;

    public static implicit operator ExactNumber(BigInteger whole) => new(whole, 0);

    public static ExactNumber Parse(string text) =>
        TryParse(Encoding.UTF8.GetBytes(text), out var value) == NumberKind.Number ? value : throw new FormatException();

    /// <summary>Reads 1200, +1200, 1200.0 or 1.2e3 alike, with as few places as will do.</summary>
    public static NumberKind TryParse(ReadOnlySpan<byte> text, out ExactNumber value)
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
            return NumberKind.Number;
        if (significant.Length + Math.Abs(exponent) > MostDigits)
            return NumberKind.TooLong;

        var digits = BigInteger.Zero;
        for (int chunk; !significant.IsEmpty; significant = significant[chunk..])
        {
            chunk = Math.Min(significant.Length, 18);
            long part = long.Parse(significant[..chunk], NumberStyles.None, CultureInfo.InvariantCulture);
            digits = digits.IsZero ? part : (digits * PowerOfTen(chunk)) + part;
        }

        digits = exponent > 0 ? digits * PowerOfTen((int)exponent) : digits;
        value = new ExactNumber(isNegative ? -digits : digits, (int)Math.Max(0, -exponent));
        return NumberKind.Number;
    }

    public static BigInteger PowerOfTen(int exponent) => BigInteger.Pow(10, exponent);

    /// <summary>Plain decimal notation, with no zeros at the end of a fraction.</summary>
    public override string ToString()
    {
        if (Places <= 0)
            return (Digits * PowerOfTen(-Places)).ToString(CultureInfo.InvariantCulture);
        string digits = BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture).PadLeft(Places + 1, '0');
        string text = $"{digits[..^Places]}.{digits[^Places..]}".TrimEnd('0').TrimEnd('.');
        return Digits.Sign < 0 ? $"-{text}" : text;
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

internal enum NumberKind
{
    Number,
    TooLong,
    NotANumber,
}
