namespace Penstock.Collections;

/// <summary>
/// Reads doubles as the short decimals that they stand for, so that 0.1 is a tenth. Up to 15 digits, no two decimals
/// share a double.
/// </summary>
internal static class DecimalPlaces
{
    /// <summary>The greatest power of ten that a double holds exactly.</summary>
    public const int Most = 22;

    /// <summary>The least whole number of more than 15 digits.</summary>
    public const double TooLong = 1e15;

    private static readonly double[] Powers =
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];

    public static double PowerOfTen(int power) => power <= Most ? Powers[power] : Math.Pow(10, power);

    /// <summary>The fewest places at which all the values are whole numbers of up to 15 digits, or null.</summary>
    public static int? Of(ReadOnlySpan<double> values, ReadOnlySpan<double> more = default)
    {
        int places = 0;
        double greatest = 0;
        bool fits = Widen(values, ref places, ref greatest) && Widen(more, ref places, ref greatest);
        return fits && greatest * Powers[places] < TooLong ? places : null;
    }

    /// <summary>A value in units of 10^−places.</summary>
    public static double Digits(double value, int places) => Math.Round(value * Powers[places]);

    /// <summary>digits × 10^−places as a double. The remainders of the divisions are kept, so it rounds once.</summary>
    public static double Value(Int128 digits, int places)
    {
        if (places <= Most && digits == (long)digits && Math.Abs((double)(long)digits) < TooLong)
            return (long)digits / Powers[places];

        double high = Doubles.From(digits), low = Doubles.From(digits - (Int128)high);
        for (; places > 0; places -= Most)
        {
            double divisor = Powers[Math.Min(places, Most)], quotient = high / divisor;
            low = (Math.FusedMultiplyAdd(-quotient, divisor, high) + low) / divisor;
            high = quotient;
        }

        return high + low;
    }

    private static bool Widen(ReadOnlySpan<double> values, ref int places, ref double greatest)
    {
        foreach (double value in values)
        {
            greatest = double.MaxNative(greatest, Math.Abs(value));
            while (Digits(value, places) / Powers[places] != value)
            {
                if (++places > Most || greatest * Powers[places] >= TooLong)
                    return false;
            }
        }

        return true;
    }
}
