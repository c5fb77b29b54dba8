using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Formats.Models.Linear;

/// <summary>Reading, rounding and converting the numbers of a <see cref="LinearModel"/>.</summary>
internal static class Decimals
{
    /// <summary>The digits that a double always keeps, and that Excel shows.</summary>
    public const int DigitsOfADouble = 15;

    public const int MostPlaces = 28;

    /// <summary>Solvers write a missing bound as 1e20 or more.</summary>
    private const double LeastInfinite = 1e20;

    private const int MostDigitsInALong = 18;

    /// <summary>Reads a number with no needless zeros. One of 1e20 or more in size is infinite.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out decimal value)
    {
        if (TryParsePlain(text, out value))
            return true;
        var word = text is [(byte)'+' or (byte)'-', .. var rest] ? rest : text;
        double size = double.PositiveInfinity;
        bool isNumber = IsInfinity(word) || (word is [(>= (byte)'0' and <= (byte)'9') or (byte)'.', ..]
            && double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out size));
        if (size >= LeastInfinite)
            value = text is [(byte)'-', ..] ? -Interval.Infinity : Interval.Infinity;
        else if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            value = value.Trimmed();
        return isNumber;
    }

    /// <summary>
    /// The same value with the same scale. It takes a fraction of the time of ==, which aligns the two.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSpelledAs(this decimal value, decimal other) =>
        Unsafe.BitCast<decimal, UInt128>(value) == Unsafe.BitCast<decimal, UInt128>(other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsInfinite(this decimal value) => Math.Abs(value).IsSpelledAs(Interval.Infinity);

    public static bool IsInfinity(ReadOnlySpan<byte> word) =>
        System.Text.Ascii.EqualsIgnoreCase(word, "inf"u8) || System.Text.Ascii.EqualsIgnoreCase(word, "infinity"u8);

    /// <summary>Null if a decimal cannot hold all its digits.</summary>
    public static decimal? From(ExactNumber number) =>
        decimal.TryParse(number.ToString(), CultureInfo.InvariantCulture, out decimal value) && value.Exact() == number
            ? value.Trimmed()
            : null;

    public static ExactNumber Exact(this decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value = value.Trimmed(), bits);
        BigInteger digits = new UInt128((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]);
        return new ExactNumber(value < 0 ? -digits : digits, value.Scale);
    }

    /// <summary>A quotient takes the least scale that holds it, so this drops the zeros at the end.</summary>
    public static decimal Trimmed(this decimal value) =>
        value.Scale == 0 ? value : value / 1.0000000000000000000000000000m;

    /// <summary>To so many significant digits, though never coarser than a whole number.</summary>
    public static decimal ToDigits(this decimal value, int digits, MidpointRounding way = MidpointRounding.ToEven)
    {
        if (value.Scale == 0 || value == 0)
            return decimal.Truncate(value);
        int places = digits - 1 - (int)Math.Floor(Math.Log10((double)Math.Abs(value)));
        return decimal.Round(value, Math.Clamp(places, 0, MostPlaces), way).Trimmed();
    }

    public static string Text(this decimal value) =>
        value == 0 ? "0" : value.Trimmed().ToString(CultureInfo.InvariantCulture);

    /// <summary>A few digits, perhaps with a point, as nearly all of a file's numbers are.</summary>
    private static bool TryParsePlain(ReadOnlySpan<byte> text, out decimal value)
    {
        value = default;
        bool isNegative = text is [(byte)'-', ..];
        text = isNegative ? text[1..] : text;
        int point = -1;
        ulong digits = 0;
        for (int at = 0; at < text.Length; at++)
        {
            if ((uint)(text[at] - '0') <= 9)
                digits = (digits * 10) + (uint)(text[at] - '0');
            else if (text[at] == '.' && point < 0)
                point = at;
            else
                return false;
        }

        if (text.Length > MostDigitsInALong || text.Length == (point < 0 ? 0 : 1))
            return false;
        int places = point < 0 ? 0 : text.Length - point - 1;
        for (; places > 0 && digits % 10 == 0; places--)
            digits /= 10;
        value = new decimal((int)digits, (int)(digits >> 32), 0, isNegative && digits != 0, (byte)places);
        return true;
    }
}
