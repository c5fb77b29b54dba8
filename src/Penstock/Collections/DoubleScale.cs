using System.Numerics;

namespace Penstock.Collections;

/// <summary>
/// Turns doubles into whole numbers of 10^−places, with no printing. A double that stands for a short decimal, such as
/// 0.1, becomes that decimal. Any other is rounded in a stated direction, far enough to pass both its binary value and
/// the decimal that prints it. A value above the ceiling is lowered to it.
/// </summary>
internal sealed class DoubleScale
{
    // Ten to a greater power is no double.
    private const int MostPlaces = 300;

    // More than the relative error of a double's decimal, of a power of ten and of their product together.
    private const double Slack = 1.0 / (1L << 50);

    private readonly double factor;
    private readonly int shortPlaces;
    private readonly Int128 furtherFactor;

    /// <param name="places">The places of the whole numbers.</param>
    /// <param name="ceiling">No value is below its negative, and 128 bits hold it when it is scaled.</param>
    /// <param name="isExact">Whether all values are short decimals of at most these places, up to the ceiling.</param>
    public DoubleScale(int places, double ceiling, bool isExact)
    {
        (Places, Ceiling, IsExact) = (places, ceiling, isExact);
        factor = DecimalPlaces.PowerOfTen(places);
        shortPlaces = Math.Min(Math.Min(places, DecimalPlaces.Most), PlacesWithin(ceiling, DecimalPlaces.TooLong));
        furtherFactor = WholePowerOfTen(places - shortPlaces);
    }

    public int Places { get; }

    public double Ceiling { get; }

    public bool IsExact { get; }

    /// <summary>The most places at which a size stays below a limit, and at least 0.</summary>
    public static int PlacesWithin(double size, double limit) =>
        size == 0 ? 0 : (int)Math.Clamp(Math.Ceiling(Math.Log10(limit) - Math.Log10(size)) - 1, 0, MostPlaces);

    /// <summary>The places of a decimal of up to 15 digits, or of a whole number. Null for any other value.</summary>
    /// <param name="value">A finite value.</param>
    /// <param name="likely">These places are tried first, and are the result if they will do.</param>
    public static int? ShortPlaces(double value, int likely)
    {
        if (IsShortAt(value, likely))
            return likely;
        for (int places = 0; places <= DecimalPlaces.Most; places++)
        {
            if (IsShortAt(value, places))
                return places;
        }

        return null;
    }

    public Int128 RoundDown(double value)
    {
        value = Math.Min(value, Ceiling);
        if (IsShortAt(value, shortPlaces))
            return (long)DecimalPlaces.Digits(value, shortPlaces) * furtherFactor;
        if (IsExact && ShortPlaces(value, likely: 0) is { } own)
            return (long)DecimalPlaces.Digits(value, own) * WholePowerOfTen(Places - own);

        double scaled = value * factor, below = Math.Floor(scaled - (Math.Abs(scaled) * Slack));
        return Math.Abs(below) < long.MaxValue ? (long)below : (Int128)below;
    }

    public Int128 RoundTowardZero(double value) => value < 0 ? -RoundDown(-value) : RoundDown(value);

    /// <summary>The most by which a value differs from its whole number, in the value's own units.</summary>
    public double ErrorOf(double value)
    {
        if (value > Ceiling)
            return value;
        bool isKept = IsExact || (double.IsInteger(value) && IsShortAt(value, shortPlaces));
        return isKept ? 0 : (1 / factor) + (2 * Slack * Math.Abs(value));
    }

    private static bool IsShortAt(double value, int places)
    {
        double digits = DecimalPlaces.Digits(value, places);
        return digits / DecimalPlaces.PowerOfTen(places) == value
            && (Math.Abs(digits) < DecimalPlaces.TooLong || (places == 0 && IsWholeAsPrinted(value)));
    }

    // Beyond 2^53 a double prints as another whole number, unless its last digits are zeros.
    private static bool IsWholeAsPrinted(double whole) => Math.Abs(whole) <= 1L << 53 || (long)whole % 10_000 == 0;

    // A power too large for 128 bits only ever meets zeros.
    private static Int128 WholePowerOfTen(int power) => Int128.CreateSaturating(BigInteger.Pow(10, power));
}
