namespace Penstock.Collections;

/// <summary>
/// Sorts non-negative numbers in linear time, taking those within a fifth or so of each other as equal.
/// </summary>
internal sealed class MagnitudeOrder
{
    private const int MantissaBits = 2;

    private ushort[] keys = [];
    private int[] order = [];
    private int[] starts = [];
    private int count;

    public void Clear() => count = 0;

    /// <summary>Adds an item, whose number is the count of those before it.</summary>
    public void Add(double magnitude)
    {
        Arrays.Cover(ref keys, count);
        keys[count++] = (ushort)(BitConverter.DoubleToInt64Bits(magnitude) >> (52 - MantissaBits) & 0x1fff);
    }

    /// <summary>The items from least to greatest, with ties in the order added. Valid until the next call.</summary>
    public ReadOnlySpan<int> Ascending()
    {
        var used = keys.AsSpan(0, count);
        int least = ushort.MaxValue, most = 0;
        foreach (int key in used)
            (least, most) = (key == 0 ? least : Math.Min(least, key), Math.Max(most, key));

        // Zeros count as just below the least of the others, or they would stretch the range a thousandfold.
        int floor = Math.Min(least - 1, most), range = most - floor + 1;
        Arrays.Cover(ref order, count);
        Arrays.Cover(ref starts, range);
        Array.Clear(starts, 0, range + 1);
        foreach (int key in used)
            starts[Math.Max(0, key - floor) + 1]++;
        for (int key = 1; key < range; key++)
            starts[key] += starts[key - 1];
        for (int item = 0; item < used.Length; item++)
            order[starts[Math.Max(0, used[item] - floor)]++] = item;
        return order.AsSpan(0, count);
    }
}
