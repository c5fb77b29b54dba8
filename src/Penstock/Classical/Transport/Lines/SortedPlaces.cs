namespace Penstock.Classical.Transport.Lines;

/// <summary>Places on a line in ascending order, with the number that each had.</summary>
internal sealed class SortedPlaces
{
    private const int DigitBits = 11;
    private const int Digits = 1 << DigitBits;

    /// <summary>
    /// Sorts by two digits of the way from the least place to the greatest, in linear time, and then by comparison among
    /// places that share both. So no spread of places is slower than a comparison sort.
    /// </summary>
    public SortedPlaces(double[] places)
    {
        Points = GC.AllocateUninitializedArray<int>(places.Length);
        Places = GC.AllocateUninitializedArray<double>(places.Length);
        double low = places[0], high = low;
        foreach (double place in places)
            (low, high) = (double.MinNative(low, place), double.MaxNative(high, place));
        double scale = double.MinNative(((Digits * Digits) - 1) / (high - low), double.MaxValue);
        if (places.Length < Digits)
        {
            for (int point = 0; point < places.Length; point++)
                (Points[point], Places[point]) = (point, places[point]);
            Places.AsSpan().Sort(Points.AsSpan());
            return;
        }

        SortByDigits(places, low, scale);
        for (int at = 1; at < Places.Length; at++)
        {
            if (Places[at - 1] <= Places[at])
                continue;
            int key = KeyOf(Places[at], low, scale), start = at - 1;
            while (start > 0 && KeyOf(Places[start - 1], low, scale) == key)
                start--;
            while (at + 1 < Places.Length && KeyOf(Places[at + 1], low, scale) == key)
                at++;
            Places.AsSpan(start..(at + 1)).Sort(Points.AsSpan(start..(at + 1)));
        }
    }

    public double[] Places { get; }

    public int[] Points { get; }

    private static int KeyOf(double place, double low, double scale) => (int)((place - low) * scale);

    private void SortByDigits(double[] places, double low, double scale)
    {
        int[] lowStarts = new int[Digits + 1], highStarts = new int[Digits + 1];
        foreach (double place in places)
        {
            int key = KeyOf(place, low, scale);
            lowStarts[(key & (Digits - 1)) + 1]++;
            highStarts[(key >> DigitBits) + 1]++;
        }

        for (int digit = 0; digit < Digits; digit++)
        {
            lowStarts[digit + 1] += lowStarts[digit];
            highStarts[digit + 1] += highStarts[digit];
        }

        var byLowDigit = GC.AllocateUninitializedArray<int>(places.Length);
        for (int point = 0; point < places.Length; point++)
            byLowDigit[lowStarts[KeyOf(places[point], low, scale) & (Digits - 1)]++] = point;
        foreach (int point in byLowDigit)
        {
            int rank = highStarts[KeyOf(places[point], low, scale) >> DigitBits]++;
            (Points[rank], Places[rank]) = (point, places[point]);
        }
    }
}
