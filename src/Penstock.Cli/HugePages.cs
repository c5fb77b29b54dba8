using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Penstock.Cli;

/// <summary>
/// Asks Linux to back the managed heap with transparent huge pages. In a virtual machine, faulting in a large array
/// 4 KiB at a time can take longer than parsing the file that fills it. This is the program's choice for its own
/// process; the library makes no system calls.
/// </summary>
internal static partial class HugePages
{
    private const int AdviseHugePage = 14;
    private const long HugePageSize = 2 << 20;
    private const int SmallestLargeArray = 85_000;

    // Nearly all of the first region that the runtime keeps for large arrays.
    private const int GapSize = 31 << 20;

    public static void Request()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
            return;

        // The heap is one reserved range, larger than memory, and the first objects lie near its start.
        var early = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
        long start = early.AddrOfPinnedObject() & -HugePageSize;
        long memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        early.Free();

        // Advice changes no contents, and if it is refused the program is only slower.
        _ = Advise((nint)start, (nuint)memory * 2, AdviseHugePage);
        if (memory > 16L * GapSize)
        {
            LeaveGap();
            GC.Collect();
        }
    }

    /// <summary>
    /// A huge page is granted only where all of it is committed, and the heap commits one array at a time. So a large
    /// array is made and dropped unwritten, and a lasting one behind it keeps the gap committed for later arrays.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void LeaveGap()
    {
        var gap = GC.AllocateUninitializedArray<byte>(GapSize);
        _ = GCHandle.Alloc(GC.AllocateUninitializedArray<byte>(SmallestLargeArray));
        GC.KeepAlive(gap);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
