using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Classical.Transport.Floating;

/// <summary>
/// The masses of a matrix's nodes in 64 bits. Equal masses and short decimals keep their proportions. Others are
/// rounded to 2^−60 of the amount that is sent, but never to 0.
/// </summary>
/// <param name="Units">For each node.</param>
/// <param name="Weight">What the next number of units weighs.</param>
/// <param name="UnitsInWeight">A whole number.</param>
/// <param name="Error">The units by which all the nodes together are off.</param>
internal sealed record RoundedMasses(long[] Units, double Weight, double UnitsInWeight, double Error)
{
    private const int TotalBits = 60;
    private const long MostUnits = 1L << 62;

    // More than the error in scaling one demand to the supplies' total, apart from its rounding.
    private const double ScalingError = 1.0 / 256;

    /// <summary>Whether the masses were read as decimals, which their doubles may miss by a rounding.</summary>
    public bool AreDecimals { get; private init; }

    public static RoundedMasses Of<T>(in MatrixTransport<T> problem)
        where T : unmanaged, INumber<T> =>
        (problem.Balance == Balance.Exact ? InProportion(problem.Masses, problem.RowCount) : AsDecimals(problem.Masses))
            ?? Rounded(problem);

    public double MassOf(double units) => units / UnitsInWeight * Weight;

    private static RoundedMasses? AsDecimals(double[] masses)
    {
        var units = new long[masses.Length];
        return ReadDecimals(masses, units) is { } places && Sum(units) <= MostUnits
            ? new(units, 1, DecimalPlaces.PowerOfTen(places), 0) { AreDecimals = places > 0 }
            : null;
    }

    /// <summary>Each side's total becomes the least common multiple of the two.</summary>
    private static RoundedMasses? InProportion(double[] masses, int rowCount)
    {
        var units = new long[masses.Length];
        Span<long> supplies = units.AsSpan(0, rowCount), demands = units.AsSpan(rowCount);
        if (ReadParts(masses.AsSpan(0, rowCount), supplies) is not var (weight, places)
            || ReadParts(masses.AsSpan(rowCount), demands) is not var (_, demandPlaces))
        {
            return null;
        }

        BigInteger supply = Sum(supplies), demand = Sum(demands);
        var divisor = BigInteger.GreatestCommonDivisor(supply, demand);
        if (supply / divisor * demand > MostUnits)
            return null;
        long supplyFactor = (long)(demand / divisor), demandFactor = (long)(supply / divisor);
        for (int node = 0; node < units.Length; node++)
            units[node] *= node < rowCount ? supplyFactor : demandFactor;
        return new(units, weight, supplyFactor * DecimalPlaces.PowerOfTen(places), 0)
        {
            AreDecimals = places + demandPlaces > 0,
        };
    }

    /// <summary>A mass is its part × the weight ÷ 10^places.</summary>
    private static (double Weight, int Places)? ReadParts(ReadOnlySpan<double> masses, Span<long> parts)
    {
        double common = masses[masses.IndexOfAnyExcept(0)];
        if (masses.ContainsAnyExcept(0, common))
            return ReadDecimals(masses, parts) is { } places ? (1, places) : null;
        for (int at = 0; at < masses.Length; at++)
            parts[at] = masses[at] == 0 ? 0 : 1;
        return (common, 0);
    }

    private static int? ReadDecimals(ReadOnlySpan<double> masses, Span<long> digits)
    {
        if (DecimalPlaces.Of(masses) is not { } places)
            return null;
        for (int at = 0; at < masses.Length; at++)
            digits[at] = (long)DecimalPlaces.Digits(masses[at], places);
        return places;
    }

    private static Int128 Sum(ReadOnlySpan<long> numbers)
    {
        Int128 sum = 0;
        foreach (long number in numbers)
            sum += number;
        return sum;
    }

    /// <summary>A mass of more than twice the amount is never used up, so it may as well be just that.</summary>
    private static RoundedMasses Rounded<T>(in MatrixTransport<T> problem)
        where T : unmanaged, INumber<T>
    {
        bool isBalanced = problem.Balance == Balance.Exact;
        double scale = Math.ScaleB(1, TotalBits - Math.ILogB(problem.Amount)), error = 0;
        double most = isBalanced ? double.MaxValue : 2 * problem.Amount;
        double growth = isBalanced ? (problem.Supply - problem.Demand).Value / problem.Demand.Value : 0;
        var (masses, units) = (problem.Masses, new long[problem.Masses.Length]);
        long imbalance = 0;
        int heaviest = problem.RowCount;
        for (int node = 0; node < units.Length; node++)
        {
            if (masses[node] == 0)
                continue;
            bool isDemand = node >= problem.RowCount;
            double scaled = Math.Min(masses[node], most) * scale, whole = Math.Floor(scaled);
            double rest = scaled - whole + (isDemand ? scaled * growth : 0);
            double added = Math.Max(Math.Round(rest), 1 - whole);
            units[node] = (long)whole + (long)added;
            error += Math.Abs(added - rest) + (isDemand && growth != 0 ? ScalingError : 0);
            imbalance += isDemand ? -units[node] : units[node];
            heaviest = isDemand && units[node] > units[heaviest] ? node : heaviest;
        }

        if (isBalanced)
        {
            units[heaviest] += imbalance;
            error += Math.Abs(imbalance);
        }

        return new(units, 1 / scale, 1, error);
    }
}
