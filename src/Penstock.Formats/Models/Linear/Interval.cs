namespace Penstock.Formats.Models.Linear;

/// <summary>The values that a variable or a row may take. Either end may be infinite, and the ends may cross.</summary>
internal readonly record struct Interval(decimal Lower, decimal Upper)
{
    public const decimal Infinity = decimal.MaxValue;

    public static Interval Free => new(-Infinity, Infinity);

    public bool HasLower => !Lower.IsSpelledAs(-Infinity);

    public bool HasUpper => !Upper.IsSpelledAs(Infinity);

    public bool IsFree => !HasLower && !HasUpper;

    public bool IsPoint => Lower == Upper;

    public static Interval AtLeast(decimal lower) => new(lower, Infinity);

    public static Interval AtMost(decimal upper) => new(-Infinity, upper);

    public static Interval Exactly(decimal value) => new(value, value);

    public Interval Within(Interval other) => new(Math.Max(Lower, other.Lower), Math.Min(Upper, other.Upper));

    public Interval Negated() => new(-Upper, -Lower);

    public Interval Plus(decimal shift) => Map(end => end + shift);

    public Interval Plus(Interval other) => new(
        HasLower && other.HasLower ? Lower + other.Lower : -Infinity,
        HasUpper && other.HasUpper ? Upper + other.Upper : Infinity);

    public Interval Times(decimal factor) => (factor < 0 ? Negated() : this).Map(end => end * Math.Abs(factor));

    public Interval Over(decimal divisor) => (divisor < 0 ? Negated() : this).Map(end => end / Math.Abs(divisor));

    public Interval Map(Func<decimal, decimal> ofEnd) => Map(ofEnd, ofEnd);

    /// <summary>Changes the ends that are finite.</summary>
    public Interval Map(Func<decimal, decimal> ofLower, Func<decimal, decimal> ofUpper) =>
        new(HasLower ? ofLower(Lower) : Lower, HasUpper ? ofUpper(Upper) : Upper);
}
