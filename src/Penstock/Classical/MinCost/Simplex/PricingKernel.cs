using System.Numerics;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>
/// Deals a block of arcs out to lanes, and keeps each lane's first arc of least reduced cost. Both paths keep the same
/// arcs, at any width of vector.
/// </summary>
internal static class PricingKernel
{
    /// <summary>Blocks start and end at multiples of this.</summary>
    public const int Lanes = 8;

    /// <summary>
    /// Takes each lane's leading position and its reduced cost, and replaces them where the block has a lower one.
    /// </summary>
    public static void Challenge<T>(in PricedArcs<T> arcs, int from, int end, Span<T> leaders, Span<T> least)
        where T : unmanaged, IBinaryInteger<T>
    {
        if (Vector.IsHardwareAccelerated && Vector<T>.IsSupported && Vector<T>.Count <= Lanes)
            ScanVectors(arcs, from, end, leaders, least);
        else
            ScanScalars(arcs, from, end, leaders, least);
    }

    private static void ScanScalars<T>(in PricedArcs<T> arcs, int from, int end, Span<T> leaders, Span<T> least)
        where T : unmanaged, IBinaryInteger<T>
    {
        for (int position = from; position < end; position++)
        {
            int lane = position & (Lanes - 1);
            var reduced = arcs.ReducedCost(position);
            if (reduced < least[lane])
                (leaders[lane], least[lane]) = (T.CreateTruncating(position), reduced);
        }
    }

    /// <summary>Every tail and head must index the potentials.</summary>
    private static unsafe void ScanVectors<T>(in PricedArcs<T> arcs, int from, int end, Span<T> leaders, Span<T> least)
        where T : unmanaged, IBinaryInteger<T>
    {
        var stride = new Vector<T>(T.CreateTruncating(Lanes));
        fixed (int* tail = arcs.Tails, head = arcs.Heads)
        fixed (T* cost = arcs.Costs, potential = arcs.Potentials, leader = leaders, lowest = least)
        {
            for (int lane = 0; lane < Lanes; lane += Vector<T>.Count)
            {
                Vector<T> best = Vector.Load(lowest + lane), bestAt = Vector.Load(leader + lane);
                var at = VectorLanes.Indices<T>() + new Vector<T>(T.CreateTruncating(from + lane));
                for (nint i = from + lane; i < end; i += Lanes, at += stride)
                {
                    var reduced = Vector.Load(cost + i) + VectorLanes.Gather(potential, (uint*)tail + i)
                        - VectorLanes.Gather(potential, (uint*)head + i);
                    bestAt = Vector.ConditionalSelect(Vector.LessThan(reduced, best), at, bestAt);
                    best = Vector.Min(reduced, best);
                }

                best.Store(lowest + lane);
                bestAt.Store(leader + lane);
            }
        }
    }
}
