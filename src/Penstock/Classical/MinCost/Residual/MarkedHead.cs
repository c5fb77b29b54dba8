using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.Residual;

/// <summary>A node's number, with the top bit set if a slot has no room, and the next if its mate has none.</summary>
internal static class MarkedHead
{
    public const int NodeMask = (1 << 30) - 1;

    /// <summary>A vector may read this far past the last slot.</summary>
    public const int Padding = 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(int node, bool isFull, bool isFullBack) =>
        node | Branchless.If(isFull, 1 << 31) | Branchless.If(isFullBack, 1 << 30);

    public static int Node(int head) => head & NodeMask;

    public static bool HasRoom(int head) => head >= 0;

    public static bool HasRoomBack(int head) => head << 1 >= 0;
}
