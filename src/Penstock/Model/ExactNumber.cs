using System.Globalization;
using System.Numerics;
using System.Text;

namespace Penstock.Model;

/// <summary>
/// A decimal number of any length. A <see cref="double"/> converts to the shortest decimal that prints it, so 0.1 is
/// exactly a tenth.
/// </summary>
public readonly struct ExactNumber : IEquatable<ExactNumber>
{
    // Beyond any double and any total, yet small enough that 1e999999999 costs nothing to refuse.
    private const int MostDigits = 400;

    private static readonly BigInteger[] SmallPowers =
        [.. Enumerable.Range(0, 40).Select(power => BigInteger.Pow(10, power))];

    internal ExactNumber(BigInteger digits, int places) => (Digits, Places) = (digits, places);

    /// <summary>The value is this over 10 to the power of <see cref="Places"/>.</summary>
    internal BigInteger Digits { get; }

    internal int Places { get; }

    /// <summary>Whether its whole part fits in 64 bits, as that of every number in a network must.</summary>
    internal bool IsInRange => (Places == 0 ? Digits : Digits / PowerOfTen(Places)).GetBitLength() < 64;

    /// <summary>The same value.</summary>
    public static implicit operator ExactNumber(long whole) => new(whole, 0);

    /// <summary>The same value.</summary>
    public static implicit operator ExactNumber(decimal value) => Parse(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>The shortest decimal that reads back as the same double.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not finite.</exception>
    public static implicit operator ExactNumber(double value) => double.IsFinite(value)
        ? Parse(value.ToString("R", CultureInfo.InvariantCulture))
        : throw new ArgumentOutOfRangeException(
            nameof(value), value, "A number must be finite. For no capacity, pass null.");

    /// <summary>Whether the values are the same.</summary>
    public static bool operator ==(ExactNumber left, ExactNumber right) => left.Equals(right);

    /// <summary>Whether the values differ.</summary>
    public static bool operator !=(ExactNumber left, ExactNumber right) => !left.Equals(right);

    /// <summary>The nearest decimal.</summary>
    /// <exception cref="OverflowException">It is too large.</exception>
    public decimal ToDecimal() => decimal.Parse(ToString(), CultureInfo.InvariantCulture);

    /// <summary>The nearest double.</summary>
    public double ToDouble() => double.Parse(ToString(), CultureInfo.InvariantCulture);

    /// <inheritdoc/>
    public bool Equals(ExactNumber other) => Minus(other).Digits.IsZero;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is ExactNumber other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>Plain decimal notation, with no zeros at the end of a fraction.</summary>
    public override string ToString()
    {
        if (Places == 0)
            return Digits.ToString(CultureInfo.InvariantCulture);
        string digits = BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture).PadLeft(Places + 1, '0');
        string text = $"{digits[..^Places]}.{digits[^Places..]}".TrimEnd('0').TrimEnd('.');
        return Digits.Sign < 0 ? $"-{text}" : text;
    }

    internal static ExactNumber Parse(string text) =>
        TryParse(Encoding.UTF8.GetBytes(text), out var value) == NumberKind.Number
            ? value
            : throw new FormatException();

    /// <summary>Reads 1200, +1200, 1200.0 or 1.2e3 alike, with as few places as will do.</summary>
    internal static NumberKind TryParse(ReadOnlySpan<byte> text, out ExactNumber value)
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

    internal static BigInteger PowerOfTen(int power) =>
        power < SmallPowers.Length ? SmallPowers[power] : BigInteger.Pow(10, power);

    internal ExactNumber Minus(ExactNumber other) =>
        Math.Max(Places, other.Places) is var places ? new(Floor(places) - other.Floor(places), places) : default;

    internal bool IsBelow(ExactNumber other) =>
        Places == other.Places ? Digits < other.Digits : Minus(other).Digits.Sign < 0;

    /// <summary>The value in units of 10^−places, rounded down.</summary>
    internal BigInteger Floor(int places)
    {
        if (places >= Places)
            return places == Places ? Digits : Digits * PowerOfTen(places - Places);
        var (quotient, remainder) = BigInteger.DivRem(Digits, PowerOfTen(Places - places));
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    internal BigInteger Ceiling(int places) => -new ExactNumber(-Digits, Places).Floor(places);

    internal BigInteger Nearest(int places) =>
        places >= Places ? Floor(places) : new ExactNumber(Floor(places + 1) + 5, 1).Floor(0);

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
