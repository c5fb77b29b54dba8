using System.Globalization;
using System.Numerics;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// The masses of a transport as whole numbers of one unit, with nothing rounded. A side whose masses all have up to 15
/// digits stands for those decimals, and any other for its doubles.
/// </summary>
internal sealed class ExactMasses
{
    private const int KeptBits = 62;
    private const int MantissaBits = 52;

    private readonly double total;
    private readonly BigInteger moved;

    public ExactMasses(TransportProblem problem)
    {
        Fractions first = FractionsOf(problem.From), second = FractionsOf(problem.To);
        bool isBalanced = problem.Limits == Balance.Exact;
        var (ofFirst, ofSecond) = isBalanced ? (second.Sum, first.Sum) : (second.Denominator, first.Denominator);
        var common = BigInteger.GreatestCommonDivisor(ofFirst, ofSecond);
        (ofFirst, ofSecond) = (ofFirst / common, ofSecond / common);
        Units = [.. first.Parts.Select(part => part * ofFirst), .. second.Parts.Select(part => part * ofSecond)];
        moved = BigInteger.Min(first.Sum * ofFirst, second.Sum * ofSecond);
        total = problem.Total;
    }

    /// <summary>For the first side's points, and then the second's.</summary>
    public BigInteger[] Units { get; }

    /// <summary>The sign of the first total less the second.</summary>
    public static int CompareTotals(Distribution from, Distribution to)
    {
        Fractions first = FractionsOf(from), second = FractionsOf(to);
        return (first.Sum * second.Denominator).CompareTo(second.Sum * first.Denominator);
    }

    /// <summary>The double of about value × 2^exponent.</summary>
    public static double ToDouble(BigInteger value, int exponent)
    {
        int dropped = DroppedBits(value);
        return Math.ScaleB((long)(value >> dropped), exponent + dropped);
    }

    /// <summary>Value ÷ 2^exponent, where that is whole.</summary>
    public static BigInteger ToWhole(double value, int exponent)
    {
        int last = value == 0 ? exponent : Math.ILogB(value) - MantissaBits;
        return (BigInteger)(long)Math.ScaleB(value, -last) << (last - exponent);
    }

    /// <summary>In the caller's units. It is 0 only for no units.</summary>
    public double AmountOf(BigInteger units)
    {
        if (units.IsZero)
            return 0;
        int above = DroppedBits(units), below = DroppedBits(moved), scale = Math.ILogB(total);
        double amount = Math.ScaleB(total, -scale) * (long)(units >> above) / (long)(moved >> below);
        return Math.Max(Math.ScaleB(amount, scale + above - below), double.Epsilon);
    }

    private static int DroppedBits(BigInteger value) => Math.Max(0, (int)value.GetBitLength() - KeptBits);

    private static Fractions FractionsOf(Distribution side)
    {
        double[] masses = side.Masses;
        if (DecimalPlaces.Of(masses) is { } few)
        {
            return new Fractions(
                Array.ConvertAll(masses, mass => (BigInteger)DecimalPlaces.Digits(mass, few)),
                ExactNumber.PowerOfTen(few));
        }

        if (masses.All(IsShortDecimal))
        {
            var decimals = Array.ConvertAll(masses, mass => (ExactNumber)mass);
            int places = decimals.Max(mass => mass.Places);
            return new Fractions(
                Array.ConvertAll(decimals, mass => mass.Floor(places)), ExactNumber.PowerOfTen(places));
        }

        int exponent = Math.Min(0, masses.Where(mass => mass > 0).Min(Math.ILogB) - MantissaBits);
        return new Fractions(Array.ConvertAll(masses, mass => ToWhole(mass, exponent)), BigInteger.One << -exponent);
    }

    private static bool IsShortDecimal(double value) =>
        double.Parse(value.ToString("E14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) == value;

    private sealed record Fractions(BigInteger[] Parts, BigInteger Denominator)
    {
        public BigInteger Sum { get; } = Parts.Aggregate(BigInteger.Add);
    }
}
