using System.Collections.Concurrent;

namespace Penstock.Native.Interop;

/// <summary>The objects that callers hold. No number is used twice, so a stale handle is only an error.</summary>
internal static class Handles
{
    private const long GarbageWorthReturning = 256 << 20;

    private static readonly ConcurrentDictionary<ulong, object> Held = [];

    // A forked child starts elsewhere, so that its parent's handles mean nothing in it.
    private static ulong last = (ulong)Random.Shared.NextInt64();
    private static long leastHeap;

    public static ulong Add(object item)
    {
        ulong handle = Interlocked.Increment(ref last);
        Held[handle] = item;
        return handle;
    }

    public static T Get<T>(ulong handle, string noun) =>
        !Held.TryGetValue(handle, out object? item) ? throw new UnknownHandleException()
        : item is T wanted ? wanted
        : throw new ArgumentException($"The handle is not that of {noun}.");

    public static void Remove(ulong handle)
    {
        if (!Held.Remove(handle, out _))
            throw new UnknownHandleException();
    }

    /// <summary>The host's allocations start no collection, so a large solve's arrays could stay for good.</summary>
    public static void ReturnGarbage()
    {
        long heap = GC.GetTotalMemory(forceFullCollection: false);
        leastHeap = Math.Min(leastHeap, heap);
        if (heap < (2 * leastHeap) + GarbageWorthReturning)
            return;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        leastHeap = GC.GetTotalMemory(forceFullCollection: false);
    }
}

internal sealed class UnknownHandleException() : Exception("The handle has been freed, or is not this process's.");
