using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Penstock.Collections;

/// <summary>
/// An array whose indices are tested only in a debug build. It is for indices that the library itself has made, never
/// for a caller's.
/// </summary>
internal readonly struct UncheckedArray<T>(T[] items)
    where T : unmanaged
{
    public T[] Items => items;

    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)items.Length, "The index is outside the array.");
            return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), (uint)index);
        }
    }
}
