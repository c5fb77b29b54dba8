namespace Penstock.Classical.Transport.Lines;

/// <summary>Places on a line in ascending order, with the number and the mass that each had.</summary>
internal sealed class SortedPlaces
{
    private const int DigitBits = 11;
    private const int Digits = 1 << DigitBits;

    /// <summary>
    /// Sorts by two digits of the way from the least place to the greatest, in linear time, and then by comparison
    /// among places that share both. So no spread of places is slower than a comparison sort.
    /// </summary>
    public SortedPlaces(double[] places, long[] masses)
    {
        double low = places[0], high = low;
        foreach (double place in places)
        {
            if (place < low || place > high)
                (low, high) = (Math.Min(low, place), Math.Max(high, place));
        }

        // The array of masses is first the room for the sort.
        Masses = GC.AllocateUninitializedArray<long>(places.Length);
        double scale = places.Length < Digits ? 0 : Math.Min(((Digits * Digits) - 1) / (high - low), double.MaxValue);
        Points = scale == 0 ? [.. Enumerable.Range(0, places.Length)] : OrderByDigits(places, low, scale, Masses);
        Places = GC.AllocateUninitializedArray<double>(places.Length);
        Gather(places, Points, Places);
        SortRuns(Places, Points, low, scale);
        Gather(masses, Points, Masses);
    }

    public double[] Places { get; }

    public int[] Points { get; }

    public long[] Masses { get; }

    private static int KeyOf(double place, double low, double scale) => (int)((place - low) * scale);

    private static void Gather<T>(T[] values, int[] points, T[] sorted)
    {
        for (int at = 0; at < points.Length; at++)
            sorted[at] = values[points[at]];
    }

    private static int[] OrderByDigits(double[] places, double low, double scale, long[] byLowDigit)
    {
        int[] lowStarts = new int[Digits + 1], highStarts = new int[Digits + 1];
        int[] keys = GC.AllocateUninitializedArray<int>(places.Length);
        for (int point = 0; point < keys.Length; point++)
        {
            int key = keys[point] = KeyOf(places[point], low, scale);
            lowStarts[(key & (Digits - 1)) + 1]++;
            highStarts[(key >> DigitBits) + 1]++;
        }

        for (int digit = 0; digit < Digits; digit++)
        {
            lowStarts[digit + 1] += lowStarts[digit];
            highStarts[digit + 1] += highStarts[digit];
        }

        for (int point = 0; point < keys.Length; point++)
            byLowDigit[lowStarts[keys[point] & (Digits - 1)]++] = ((long)(keys[point] >> DigitBits) << 32) + point;
        int[] points = keys;
        foreach (long entry in byLowDigit)
            points[highStarts[(int)(entry >> 32)]++] = (int)entry;
        return points;
    }

    private static void SortRuns(Span<double> places, Span<int> points, double low, double scale)
    {
        for (int at = 1; at < places.Length; at++)
        {
            if (places[at - 1] <= places[at])
                continue;
            int key = KeyOf(places[at], low, scale), start = at - 1;
            while (start > 0 && KeyOf(places[start - 1], low, scale) == key)
                start--;
            while (at + 1 < places.Length && KeyOf(places[at + 1], low, scale) == key)
                at++;
            places[start..(at + 1)].Sort(points[start..(at + 1)]);
        }
    }
}
