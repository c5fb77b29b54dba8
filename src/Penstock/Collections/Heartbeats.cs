using System.Runtime.CompilerServices;

namespace Penstock.Collections;

/// <summary>A heartbeat is called during long work, and throws if the work is to stop.</summary>
internal static class Heartbeats
{
    /// <summary>Beats at every few thousandth turn of a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Poll(this Action? heartbeat, int turn)
    {
        if ((turn & 0xfff) == 0xfff)
            heartbeat?.Invoke();
    }
}
