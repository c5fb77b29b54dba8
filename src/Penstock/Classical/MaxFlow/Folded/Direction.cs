using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Classical.MaxFlow.Folded;

/// <summary>
/// Which way a search runs. Reversing every arc and the sign of every excess turns the one into the other, so code for
/// both is written once, in the words of <see cref="FromExcess"/>.
/// </summary>
internal interface IDirection
{
    static abstract bool IsForward { get; }
}

/// <summary>Along arcs with room, from excess towards deficit.</summary>
internal readonly struct FromExcess : IDirection
{
    public static bool IsForward => true;
}

/// <summary>Against arcs with room, from deficit towards excess.</summary>
internal readonly struct FromDeficit : IDirection
{
    public static bool IsForward => false;
}

internal static class Direction<TWay, TFlow>
    where TWay : struct, IDirection
    where TFlow : unmanaged, IBinaryInteger<TFlow>
{
    /// <summary>Whether the search can go from a slot's own node to its head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool LeadsOut(in CutGraph<TFlow>.Slot slot) =>
        TWay.IsForward ? slot.Room != TFlow.Zero : slot.Link < 0;

    /// <summary>Whether the search can come from a slot's head to its own node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool LeadsIn(in CutGraph<TFlow>.Slot slot) =>
        TWay.IsForward ? slot.Link < 0 : slot.Room != TFlow.Zero;

    /// <summary>An excess or a label, with the sign that makes it positive where the search starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Signed<T>(T value)
        where T : IBinaryInteger<T> => TWay.IsForward ? value : -value;
}
