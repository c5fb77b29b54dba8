namespace Penstock.Model;

/// <summary>
/// The numbers of a network that were given as spans of doubles. The network holds 0 or no limit for them.
/// </summary>
internal sealed class BulkDoubles
{
    // For each quantity, by node or by arc. NaN stands where no double was given, or no limit.
    private readonly double[][] values = [.. Quantities.All.Select(_ => Array.Empty<double>())];
    private readonly int[] counts = new int[Quantities.All.Count];

    public bool IsEmpty => !counts.AsSpan().ContainsAnyExcept(0);

    public ReadOnlySpan<double> this[Quantity quantity] => values[(int)quantity].AsSpan(0, counts[(int)quantity]);

    /// <summary>Sets the numbers from an index on. Each is finite, or is the infinity of no limit.</summary>
    public void Set(Quantity quantity, int first, ReadOnlySpan<double> given)
    {
        ref double[] all = ref values[(int)quantity];
        ref int count = ref counts[(int)quantity];
        int end = first + given.Length;
        if (given.IsEmpty)
            return;
        if (end > all.Length)
            Collections.Arrays.Grow(ref all, count, Math.Max(end, (int)Math.Min(Array.MaxLength, 2L * count)));
        all.AsSpan(count, Math.Max(0, first - count)).Fill(double.NaN);
        for (int index = 0; index < given.Length; index++)
            all[first + index] = double.IsFinite(given[index]) ? given[index] : double.NaN;
        count = Math.Max(count, end);
    }

    /// <summary>NaN if none was given.</summary>
    public double At(Quantity quantity, int index) =>
        index < counts[(int)quantity] ? values[(int)quantity][index] : double.NaN;
}
