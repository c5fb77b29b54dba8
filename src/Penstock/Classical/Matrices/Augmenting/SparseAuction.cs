using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using static Penstock.Classical.Matrices.Scans.Extremes;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>An auction in which each row looks at all of its few cells.</summary>
internal sealed class SparseAuction<T>(CostRows<T> rows, Matching<T> matching) : Auction<T>(rows, matching)
    where T : struct, INumber<T>
{
    private const int MostColumnsInReach = 16;

    private readonly RowCells<T> cells = new(rows);
    private T[] values = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (T Best, T Second, int Column) BestTwo(int row, T step)
    {
        var costs = cells.Of(row, out var columns);
        var potentials = Potentials;
        T best = Far<T>(), second = best;
        int chosen = None;
        for (int at = 0; at < costs.Length; at++)
        {
            var value = costs[at] - potentials[columns[at]];
            chosen ^= (chosen ^ columns[at]) & -(value < best ? 1 : 0);
            second = Min(second, Max(best, value));
            best = Min(best, value);
        }

        return (best, second, chosen);
    }

    protected override T Floor(int row) => BestTwo(row, T.Zero).Best;

    protected override T Reach(int row)
    {
        var costs = cells.Of(row, out var columns);
        var sorted = Buffers.Reserve(ref values, costs.Length);
        for (int at = 0; at < costs.Length; at++)
            sorted[at] = Min(costs[at] - Potentials[columns[at]], Far<T>());
        sorted.Sort();
        int allowed = sorted.IndexOf(Far<T>()) is >= 0 and int firstForbidden ? firstForbidden : sorted.Length;
        return allowed == 0 ? T.Zero : sorted[Math.Min(allowed / 2, MostColumnsInReach)] - sorted[0];
    }
}
