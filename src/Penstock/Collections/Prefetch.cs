using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Penstock.Collections;

internal static class Prefetch
{
    /// <summary>Asks for an address to be cached. It is only a hint, so any address will do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void At(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }

    /// <summary>Asks for an entry to be cached. The index may be past the end, and the array may move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Entry<T>(T[] array, int index)
        where T : unmanaged => At((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array)) + index);

    /// <inheritdoc cref="Entry{T}(T[], int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Entry<T>(ReadOnlySpan<T> span, int index)
        where T : unmanaged => At((T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(span)) + index);
}
