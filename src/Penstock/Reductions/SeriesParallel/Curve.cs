using System.Numerics;
using System.Runtime.CompilerServices;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>A flow along an edge, and a tension: the potential of its head minus that of its tail.</summary>
internal readonly record struct Corner<T>(T Flow, T Tension)
    where T : unmanaged, IBinaryInteger<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Corner<T> operator +(Corner<T> left, Corner<T> right) =>
        new(left.Flow + right.Flow, left.Tension + right.Tension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Corner<T> operator -(Corner<T> left, Corner<T> right) =>
        new(left.Flow - right.Flow, left.Tension - right.Tension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Corner<T> operator -(Corner<T> corner) => new(-corner.Flow, -corner.Tension);
}

/// <summary>
/// The flows and tensions that are optimal together on an edge with a convex cost: a rising staircase, whose level
/// steps are the pieces of the cost. Past each end it goes on for ever, level if the flow is unlimited that way, and
/// upright if not.
/// </summary>
internal struct Curve<T>
    where T : unmanaged, IBinaryInteger<T>
{
    public Corner<T> First;
    public Corner<T> Last;

    /// <summary>The tree in a <see cref="CornerTrees{T}"/>. A single arc needs none.</summary>
    public int Root;

    public int CornerCount;
    public int Tail;
    public int Head;

    /// <summary>One of its arcs, which points the same way. That arc's place in a flow stands for the edge.</summary>
    public int Arc;

    /// <summary>The cheapest unlimited path from tail to head, among the <see cref="UnlimitedPaths"/>.</summary>
    public int ForwardPath;

    /// <summary>The cheapest unlimited path from head to tail.</summary>
    public int BackwardPath;

    public readonly int OtherEnd(int node) => Tail ^ Head ^ node;
}

/// <summary>Two joined edges share one coordinate of their curves, and add up the other.</summary>
internal interface IJoin<T>
    where T : unmanaged, IBinaryInteger<T>
{
    static abstract T Shared(Corner<T> corner);

    static abstract T Summed(Corner<T> corner);

    static abstract Corner<T> At(T shared, T summed);

    /// <summary>Whether the shared coordinate stops at the end of a curve that has this unlimited path.</summary>
    static abstract bool Stops(int path);
}

internal readonly struct InSeries<T> : IJoin<T>
    where T : unmanaged, IBinaryInteger<T>
{
    public static T Shared(Corner<T> corner) => corner.Flow;

    public static T Summed(Corner<T> corner) => corner.Tension;

    public static Corner<T> At(T shared, T summed) => new(shared, summed);

    public static bool Stops(int path) => path == UnlimitedPaths.None;
}

internal readonly struct InParallel<T> : IJoin<T>
    where T : unmanaged, IBinaryInteger<T>
{
    public static T Shared(Corner<T> corner) => corner.Tension;

    public static T Summed(Corner<T> corner) => corner.Flow;

    public static Corner<T> At(T shared, T summed) => new(summed, shared);

    public static bool Stops(int path) => path != UnlimitedPaths.None;
}
