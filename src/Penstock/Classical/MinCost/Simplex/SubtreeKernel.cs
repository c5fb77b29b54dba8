using System.Numerics;
using Penstock.Collections;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>
/// Adds to the potentials along a stretch of the thread, a vector at a time where it runs through memory.
/// </summary>
internal static class SubtreeKernel
{
    /// <summary>Spare entries that both arrays need at their ends, for vectors that start at the last node.</summary>
    public const int Padding = 16;

    /// <summary>
    /// Shifts <paramref name="count"/> nodes from <paramref name="first"/> on. Returns the jumps made.
    /// </summary>
    public static int Shift<T>(Span<T> potentials, ReadOnlySpan<int> next, int first, int count, T change)
        where T : unmanaged, IBinaryInteger<T> =>
        Vector.IsHardwareAccelerated && Vector<T>.IsSupported
            ? ShiftVectors(potentials, next, first, count, change)
            : ShiftScalars(potentials, next, first, count, change);

    internal static int ShiftScalars<T>(Span<T> potentials, ReadOnlySpan<int> next, int node, int count, T change)
        where T : unmanaged, IBinaryInteger<T>
    {
        int jumps = 0;
        for (; count > 0; count--)
        {
            potentials[node] += change;

            // A branch rather than a plain load: when it is predicted, the next step need not wait for memory.
            if (next[node] == node + 1)
                node++;
            else
                (node, jumps) = (next[node], jumps + 1);
        }

        return jumps;
    }

    private static unsafe int ShiftVectors<T>(
        Span<T> potentials, ReadOnlySpan<int> thread, int first, int count, T change)
        where T : unmanaged, IBinaryInteger<T>
    {
        var changes = new Vector<T>(change);
        var successors = VectorLanes.Indices<int>() + Vector<int>.One;
        var indices = VectorLanes.Indices<T>();
        int jumps = 0;
        nint node = first;
        fixed (T* potential = potentials)
        fixed (int* next = thread)
        {
            while (count > 0)
            {
                uint runsOn = VectorLanes.SignBits(
                    Vector.Equals(Vector.Load(next + node), successors + new Vector<int>((int)node)));
                T* at = potential + node;
                if (runsOn == (1 << Vector<int>.Count) - 1 && count >= Vector<int>.Count)
                {
                    for (int lane = 0; lane < Vector<int>.Count; lane += Vector<T>.Count)
                        (Vector.Load(at + lane) + changes).Store(at + lane);
                    node += Vector<int>.Count;
                    count -= Vector<int>.Count;
                    continue;
                }

                int run = Math.Min(BitOperations.TrailingZeroCount(~runsOn) + 1, count);
                for (int lane = 0; lane < Vector<int>.Count; lane += Vector<T>.Count)
                {
                    var inRun = Vector.LessThan(indices, new Vector<T>(T.CreateTruncating(run - lane)));
                    (Vector.Load(at + lane) + (changes & inRun)).Store(at + lane);
                }

                node = next[node + run - 1];
                count -= run;
                jumps++;
            }
        }

        return jumps;
    }
}
