using System.Globalization;
using System.Numerics;

namespace Penstock.Model;

public readonly partial struct ExactNumber : IFormattable
{
    /// <summary>Every digit, with a decimal point in every culture, and no zeros at the end of a fraction.</summary>
    public override string ToString()
    {
        if (Places == 0)
            return Digits.ToString(CultureInfo.InvariantCulture);
        string digits = BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture).PadLeft(Places + 1, '0');
        string text = $"{digits[..^Places]}.{digits[^Places..]}".TrimEnd('0').TrimEnd('.');
        return Digits.Sign < 0 ? $"-{text}" : text;
    }

    /// <summary>Writes the number with any format string that <see cref="decimal"/> takes, such as <c>N2</c>.</summary>
    /// <param name="format">
    /// <c>G</c>, <c>F</c> and <c>N</c> are exact at any length. The others show the nearest <see cref="decimal"/>, or
    /// beyond its range the nearest <see cref="double"/>.
    /// </param>
    /// <param name="formatProvider">
    /// The culture, or null for the current one. With no format either, the text is that of <see cref="ToString()"/>.
    /// </param>
    /// <exception cref="FormatException">The format string is not valid.</exception>
    public string ToString(string? format, IFormatProvider? formatProvider = null)
    {
        if (string.IsNullOrEmpty(format) && formatProvider is null)
            return ToString();

        var culture = NumberFormatInfo.GetInstance(formatProvider);
        if (format is null or "" or "G" or "g" or "R" or "r")
            return Trimmed().ToFixed("F0", culture);
        if (TryGetDecimal(out decimal exact))
            return exact.ToString(format, culture);
        if (format[0] is 'F' or 'f' or 'N' or 'n' && PrecisionOf(format, culture) is { } places)
            return RoundedAwayFromZero(places).ToFixed($"{format[0]}0", culture);
        return decimal.TryParse(ToString(), CultureInfo.InvariantCulture, out decimal nearest) && nearest != 0
            ? nearest.ToString(format, culture)
            : ToDouble().ToString(format, culture);
    }

    /// <summary>Three digits, with an exponent if it is small or large: for a bound in a message.</summary>
    internal string ToBrief() => ToDouble() is var real && Math.Abs(real) is 0 or (>= 1e-3 and < 1e6)
        ? Rounded(3).ToString()
        : real.ToString("0.##e0", CultureInfo.InvariantCulture);

    /// <summary>False if a decimal cannot hold every digit.</summary>
    internal bool TryGetDecimal(out decimal value) =>
        decimal.TryParse(ToString(), CultureInfo.InvariantCulture, out value) && this == value;

    private static int? PrecisionOf(string format, NumberFormatInfo culture)
    {
        if (format.Length == 1)
            return culture.NumberDecimalDigits;
        return int.TryParse(format.AsSpan(1), NumberStyles.None, culture, out int places) ? places : null;
    }

    private ExactNumber RoundedAwayFromZero(int places) =>
        new(Digits.Sign * new ExactNumber(BigInteger.Abs(Digits), Places).Nearest(places), places);

    /// <summary>Shows all of its places, after a whole part in the given format.</summary>
    private string ToFixed(string wholeFormat, NumberFormatInfo culture)
    {
        var (whole, fraction) = BigInteger.DivRem(BigInteger.Abs(Digits), PowerOfTen(Places));
        string text = (Digits.Sign < 0 ? culture.NegativeSign : "") + whole.ToString(wholeFormat, culture);
        return Places == 0
            ? text
            : text + culture.NumberDecimalSeparator + fraction.ToString(culture).PadLeft(Places, '0');
    }
}
