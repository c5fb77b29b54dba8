using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// The masses of a transport as whole numbers with equal totals. Where each side's masses are in simple proportions,
/// as short decimals and equal masses are, the total is a common multiple and nothing is rounded. Otherwise each mass
/// is rounded to the nearest 2^−61 of its side's total.
/// </summary>
internal sealed class MassScaling
{
    private const long RoundedTotal = 1L << 61;

    private readonly long units;

    public MassScaling(TransportProblem problem)
    {
        Total = problem.Total;
        if (Proportions.Of(problem.From) is not { } first || Proportions.Of(problem.To) is not { } second
            || first.Sum / BigInteger.GreatestCommonDivisor(first.Sum, second.Sum) * second.Sum is var common
            && common > RoundedTotal)
        {
            Sources = Rounded(problem.From);
            Sinks = Rounded(problem.To);
            units = RoundedTotal;
            Error = (Sources.Length + Sinks.Length + 2048.0) / RoundedTotal;
            return;
        }

        units = (long)common;
        Sources = first.WithSum(units);
        Sinks = second.WithSum(units);
        if (first.Total is { } total && second.Total is not null)
            ExactUnit = UnitOf(problem.Normalizes ? 1 : total);
    }

    public long[] Sources { get; }

    public long[] Sinks { get; }

    /// <summary>The mass that is moved, in the caller's units.</summary>
    public double Total { get; }

    /// <summary>The share of the total that rounding may have misplaced.</summary>
    public double Error { get; }

    /// <summary>The mass of one unit, if every amount is a decimal that a double holds.</summary>
    public ExactNumber? ExactUnit { get; }

    public double AmountOf(long flow) => ExactUnit is { } unit
        ? flow * (double)unit.Digits / DecimalPlaces.PowerOfTen(unit.Places)
        : Math.Max(Total * flow / units, double.Epsilon);

    private static long[] Rounded(Distribution side)
    {
        long[] masses = Array.ConvertAll(side.Masses, mass => (long)Math.Round(mass / side.Total * RoundedTotal));
        masses[Array.IndexOf(masses, masses.Max())] += RoundedTotal - masses.Sum();
        return masses;
    }

    private ExactNumber? UnitOf(ExactNumber total)
    {
        for (int places = total.Places; places <= DecimalPlaces.Most; places++)
        {
            var (digits, remainder) = BigInteger.DivRem(total.Floor(places), units);
            if (!remainder.IsZero)
                continue;
            bool fits = (double)digits * Math.Min(Sources.Max(), Sinks.Max()) < DecimalPlaces.TooLong;
            return fits ? new ExactNumber(digits, places) : null;
        }

        return null;
    }

    /// <summary>Masses in lowest terms, with their true total if they are decimals.</summary>
    private sealed record Proportions(long[] Parts, BigInteger Sum, ExactNumber? Total)
    {
        public static Proportions? Of(Distribution side)
        {
            if (DecimalPlaces.Of(side.Masses) is not { } places)
            {
                double most = side.Masses.Max();
                long[] ones = Array.ConvertAll(side.Masses, mass => mass == 0 ? 0L : 1L);
                return side.Masses.All(mass => mass == 0 || mass == most) ? new(ones, ones.Sum(), Total: null) : null;
            }

            var parts = new long[side.Count];
            long divisor = 0;
            Int128 sum = 0;
            for (int point = 0; point < parts.Length; point++)
            {
                sum += parts[point] = (long)DecimalPlaces.Digits(side.Masses[point], places);
                for (long rest = parts[point]; rest != 0 && divisor != 1;)
                    (divisor, rest) = (rest, divisor % rest);
            }

            for (int point = 0; point < parts.Length && divisor > 1; point++)
                parts[point] /= divisor;
            return new Proportions(parts, sum / divisor, new ExactNumber(sum, places));
        }

        public long[] WithSum(long sum)
        {
            long factor = sum / (long)Sum;
            return factor == 1 ? Parts : Array.ConvertAll(Parts, part => part * factor);
        }
    }
}
