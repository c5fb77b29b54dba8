using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// The masses of a transport as whole numbers. Where each side's masses are in simple proportions, as short decimals
/// and equal masses are, the total is a common multiple and nothing is rounded. Otherwise each mass is rounded to the
/// nearest 2^−61 of its side's total. The two totals are equal, unless one side's masses are limits.
/// </summary>
internal sealed class MassScaling
{
    private const long RoundedTotal = 1L << 61;

    // A flow is an amount of flow × mass ÷ units.
    private readonly double mass;
    private readonly double units;

    public MassScaling(TransportProblem problem)
    {
        if (problem.Limits != Balance.Exact)
        {
            (Sources, Sinks, units, ExactUnit) = WithLimits(problem);
            mass = 1;
            return;
        }

        long common = RoundedTotal;
        if (Proportions.Of(problem.From) is { } first && Proportions.Of(problem.To) is { } second
            && CommonMultiple(first.Sum, second.Sum) <= RoundedTotal)
        {
            common = (long)CommonMultiple(first.Sum, second.Sum);
            (Sources, Sinks) = (first.WithSum(common), second.WithSum(common));
            if (first.Total is { } total && second.Total is not null)
                ExactUnit = UnitOf(problem.Normalizes ? 1 : total, common);
        }
        else
        {
            (Sources, Sinks) = (Rounded(problem.From), Rounded(problem.To));
        }

        (mass, units) = ExactUnit is { } unit
            ? ((double)unit.Digits, DecimalPlaces.PowerOfTen(unit.Places))
            : (problem.Total, common);
    }

    public long[] Sources { get; }

    public long[] Sinks { get; }

    /// <summary>The mass of one unit, if every amount is a decimal that a double holds.</summary>
    public ExactNumber? ExactUnit { get; }

    public double AmountOf(long flow) => double.MaxNative(flow * mass / units, double.Epsilon);

    private static BigInteger CommonMultiple(BigInteger first, BigInteger second) =>
        first / BigInteger.GreatestCommonDivisor(first, second) * second;

    private static long[] Rounded(Distribution side)
    {
        var masses = GC.AllocateUninitializedArray<long>(side.Count);
        long sum = 0;
        int heaviest = 0;
        for (int point = 0; point < masses.Length; point++)
        {
            sum += masses[point] = (long)Math.Round(side.Masses[point] / side.Total * RoundedTotal);
            heaviest = masses[point] > masses[heaviest] ? point : heaviest;
        }

        masses[heaviest] += RoundedTotal - sum;
        return masses;
    }

    /// <summary>Both sides get one unit. A limit above all the mass that moves never binds, so it is cut.</summary>
    private static (long[] Sources, long[] Sinks, double Units, ExactNumber? Unit) WithLimits(TransportProblem problem)
    {
        bool isSurplus = problem.Limits == Balance.Surplus;
        double[] moving = (isSurplus ? problem.To : problem.From).Masses;
        double[] limits = (isSurplus ? problem.From : problem.To).Masses;
        double most = 2 * problem.Total, sum = limits.Sum(limit => Math.Min(limit, most));
        int? places = DecimalPlaces.Of(moving, limits) is { } few && sum * DecimalPlaces.PowerOfTen(few) < RoundedTotal
            ? few
            : null;
        double units = places is { } count
            ? DecimalPlaces.PowerOfTen(count)
            : Math.ScaleB(RoundedTotal / 2, -Math.ILogB(Math.Max(sum, problem.Total)));

        long[] Whole(double[] masses) =>
            Array.ConvertAll(masses, mass => (long)Math.Round(Math.Min(mass, most) * units));
        long[] moved = Whole(moving), room = Whole(limits);
        room[Array.IndexOf(room, room.Max())] += Math.Max(0, moved.Sum() - room.Sum());
        var unit = places is { } exact ? new ExactNumber(1, exact) : (ExactNumber?)null;
        return isSurplus ? (room, moved, units, unit) : (moved, room, units, unit);
    }

    private ExactNumber? UnitOf(ExactNumber total, long common)
    {
        for (int places = total.Places; places <= DecimalPlaces.Most; places++)
        {
            var (digits, remainder) = BigInteger.DivRem(total.Floor(places), common);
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
            if (side.Masses.AsSpan().IndexOfAnyExcept(side.Masses[0]) < 0)
            {
                bool isShort = DecimalPlaces.Of(side.Masses.AsSpan(0, 1)) is not null;
                var total = isShort ? (ExactNumber)side.Masses[0] * (long)side.Count : (ExactNumber?)null;
                return new Proportions(Arrays.Filled(side.Count, 1L), side.Count, total);
            }

            if (DecimalPlaces.Of(side.Masses) is not { } places)
            {
                double some = Array.Find(side.Masses, mass => mass > 0);
                if (Array.Exists(side.Masses, mass => mass > 0 && mass != some))
                    return null;
                long[] ones = Array.ConvertAll(side.Masses, mass => mass == 0 ? 0L : 1L);
                return new Proportions(ones, ones.Sum(), Total: null);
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
