namespace Penstock.Classical.Matrices.Scans;

internal static class Buffers
{
    /// <summary>
    /// The first entries of an array that is kept between solves, with whatever they hold. It grows by half at least,
    /// so that sizes which creep upwards seldom allocate.
    /// </summary>
    public static Span<T> Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            array = GC.AllocateUninitializedArray<T>(Grown(array.Length, length));
        return array.AsSpan(0, length);
    }

    public static int Grown(int length, int needed) =>
        Math.Max(needed, (int)Math.Min(length * 3L / 2, Array.MaxLength));
}
