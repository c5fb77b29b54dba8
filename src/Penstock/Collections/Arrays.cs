using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Penstock.Collections;

internal static class Arrays
{
    /// <summary>
    /// Keeps the first entries and leaves the rest unset. Pages that are never written take no memory.
    /// </summary>
    public static void Grow<T>(ref T[] array, int kept, int length)
    {
        var grown = GC.AllocateUninitializedArray<T>(length);
        array.AsSpan(0, kept).CopyTo(grown);
        array = grown;
    }

    /// <summary>Makes an index valid, by doubling. New entries are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Cover<T>(ref T[] array, int index)
    {
        if (index >= array.Length)
            Double(ref array, index);
    }

    /// <summary>
    /// Has the system provide the pages under some entries, or under those of them that exist. It changes none, even
    /// while another thread writes them.
    /// </summary>
    public static void Touch<T>(T[]? array, int first, int count)
        where T : unmanaged
    {
        const int IntsInAPage = 1024;
        var entries = array.AsSpan(Math.Min(first, array?.Length ?? 0));
        var ints = MemoryMarshal.Cast<T, int>(entries[..Math.Min(count, entries.Length)]);
        for (int at = 0; at < ints.Length; at += IntsInAPage)
            Interlocked.CompareExchange(ref ints[at], 0, 0);
    }

    public static T[] Filled<T>(int length, T value)
    {
        var array = GC.AllocateUninitializedArray<T>(length);
        Array.Fill(array, value);
        return array;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Double<T>(ref T[] array, int index) =>
        Array.Resize(ref array, (int)Math.Min(Array.MaxLength, Math.Max(index + 1L, 2L * array.Length)));
}
