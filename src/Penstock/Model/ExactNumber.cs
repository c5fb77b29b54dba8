using System.Globalization;
using System.Numerics;
using System.Text.Json.Serialization;

namespace Penstock.Model;

/// <summary>
/// A decimal number of any length, whose sums and products are never rounded. A <see cref="long"/>,
/// <see cref="decimal"/> or <see cref="double"/> converts to it by itself. A double becomes the shortest decimal that
/// prints it, so 0.1 is exactly a tenth. System.Text.Json reads and writes it as a number.
/// </summary>
/// <example>
/// <code>
/// ExactNumber price = 0.1;
/// Console.WriteLine(price * 3 == 0.3m);       // True
/// Console.WriteLine($"{price * 12345:N2}");   // 1,234.50
/// </code>
/// </example>
[JsonConverter(typeof(ExactNumberJsonConverter))]
public readonly partial struct ExactNumber : IEquatable<ExactNumber>, IComparable<ExactNumber>, IComparable
{
    private static readonly BigInteger[] SmallPowers =
        [.. Enumerable.Range(0, 40).Select(power => BigInteger.Pow(10, power))];

    internal ExactNumber(BigInteger digits, int places) => (Digits, Places) = (digits, places);

    /// <summary>The value is this over 10 to the power of <see cref="Places"/>.</summary>
    internal BigInteger Digits { get; }

    internal int Places { get; }

    /// <summary>Whether its whole part fits in 64 bits, as that of every number in a network must.</summary>
    internal bool IsInRange => (Places == 0 ? Digits : Digits / PowerOfTen(Places)).GetBitLength() < 64;

    /// <summary>Converts a whole number.</summary>
    public static implicit operator ExactNumber(long whole) => new(whole, 0);

    /// <summary>Converts a decimal, with every digit.</summary>
    public static implicit operator ExactNumber(decimal value) => Parse(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>The shortest decimal that reads back as the same double.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not finite.</exception>
    public static implicit operator ExactNumber(double value) => double.IsFinite(value)
        ? Parse(value.ToString("R", CultureInfo.InvariantCulture))
        : throw new ArgumentOutOfRangeException(
            nameof(value), value, "A number must be finite. For no capacity, pass null.");

    /// <summary>For a capacity, where null is no limit: infinity becomes null.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is NaN, or minus infinity.</exception>
    public static implicit operator ExactNumber?(double value)
    {
        if (double.IsPositiveInfinity(value))
            return null;
        ExactNumber finite = value;
        return finite;
    }

    /// <summary>For a capacity, where null is no limit: infinity becomes null.</summary>
    public static implicit operator ExactNumber?(double? value) => value is { } given ? (ExactNumber?)given : null;

    /// <summary>Whether the values are the same.</summary>
    public static bool operator ==(ExactNumber left, ExactNumber right) => left.Equals(right);

    /// <summary>Whether the values differ.</summary>
    public static bool operator !=(ExactNumber left, ExactNumber right) => !left.Equals(right);

    /// <summary>Whether the left value is the smaller.</summary>
    public static bool operator <(ExactNumber left, ExactNumber right) => left.CompareTo(right) < 0;

    /// <summary>Whether the left value is at most the right one.</summary>
    public static bool operator <=(ExactNumber left, ExactNumber right) => left.CompareTo(right) <= 0;

    /// <summary>Whether the left value is the larger.</summary>
    public static bool operator >(ExactNumber left, ExactNumber right) => left.CompareTo(right) > 0;

    /// <summary>Whether the left value is at least the right one.</summary>
    public static bool operator >=(ExactNumber left, ExactNumber right) => left.CompareTo(right) >= 0;

    /// <summary>The exact sum.</summary>
    public static ExactNumber operator +(ExactNumber left, ExactNumber right)
    {
        int places = Math.Max(left.Places, right.Places);
        return new ExactNumber(left.Floor(places) + right.Floor(places), places).Trimmed();
    }

    /// <summary>The exact difference.</summary>
    public static ExactNumber operator -(ExactNumber left, ExactNumber right) => left + -right;

    /// <summary>The number with the opposite sign.</summary>
    public static ExactNumber operator -(ExactNumber value) => new(-value.Digits, value.Places);

    /// <summary>The exact product.</summary>
    public static ExactNumber operator *(ExactNumber left, ExactNumber right) =>
        new ExactNumber(left.Digits * right.Digits, checked(left.Places + right.Places)).Trimmed();

    /// <summary>The nearest decimal.</summary>
    /// <exception cref="OverflowException">It is too large.</exception>
    public decimal ToDecimal() => decimal.Parse(ToString(), CultureInfo.InvariantCulture);

    /// <summary>The nearest double.</summary>
    public double ToDouble() => double.Parse(ToString(), CultureInfo.InvariantCulture);

    /// <inheritdoc/>
    public bool Equals(ExactNumber other) => CompareTo(other) == 0;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is ExactNumber other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>Orders numbers by value, so 1.50 and 1.5 are equal.</summary>
    /// <returns>Less than 0 if this is the smaller, 0 if they are equal, and more than 0 if it is the larger.</returns>
    public int CompareTo(ExactNumber other)
    {
        int places = Math.Max(Places, other.Places);
        return Floor(places).CompareTo(other.Floor(places));
    }

    int IComparable.CompareTo(object? obj) => obj switch
    {
        null => 1,
        ExactNumber other => CompareTo(other),
        _ => throw new ArgumentException("An ExactNumber compares only with another.", nameof(obj)),
    };

    internal static BigInteger PowerOfTen(int power) =>
        power < SmallPowers.Length ? SmallPowers[power] : BigInteger.Pow(10, power);

    /// <summary>The value in units of 10^−places, rounded down.</summary>
    internal BigInteger Floor(int places)
    {
        if (places >= Places)
            return places == Places ? Digits : Digits * PowerOfTen(places - Places);
        var (quotient, remainder) = BigInteger.DivRem(Digits, PowerOfTen(Places - places));
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    internal BigInteger Ceiling(int places) => -(-this).Floor(places);

    internal BigInteger Nearest(int places) =>
        places >= Places ? Floor(places) : new ExactNumber(Floor(places + 1) + 5, 1).Floor(0);

    /// <summary>
    /// The nearest number with so many significant digits, or with the places that another would have then.
    /// </summary>
    internal ExactNumber Rounded(int digits, ExactNumber? beside = null)
    {
        var size = beside is { Digits.IsZero: false } other ? other : this;
        if (size.Digits.IsZero)
            return this;
        int places = digits - 1 - (int)Math.Floor(BigInteger.Log10(BigInteger.Abs(size.Digits)) - size.Places);
        return places >= 0
            ? new ExactNumber(Nearest(places), places).Trimmed()
            : new ExactNumber(new ExactNumber(Digits, Places - places).Nearest(0) * PowerOfTen(-places), 0);
    }

    /// <summary>The same value with as few places as will do.</summary>
    internal ExactNumber Trimmed()
    {
        var (digits, places) = (Digits, Places);
        for (; places > 0 && (digits % 10).IsZero; places--)
            digits /= 10;
        return new ExactNumber(digits, places);
    }
}
