// The potential that every step lowers:
//
//     Φ(f) = weight · ln(cost(f) − floor) − Σ ln(f + δ) − Σ ln(capacity − f + δ)
//
// δ is one grain. It lets an edge enter with no flow, and since flows are whole grains, none ever leaves its bounds.

using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.MinRatio;

namespace Penstock.InteriorPoint;

internal sealed class Barrier<T>(FixedPoint<T> grid) : IStepRule<T>
    where T : struct, IBinaryInteger<T>
{
    private readonly LineSearch search = new();
    private T[] capacities = [];
    private int count;

    /// <summary>The factor of the logarithm in Φ.</summary>
    public double Weight { get; set; }

    /// <summary>A cycle whose true ratio is not below minus this only looked good through stale or rounded numbers.</summary>
    public double LeastRatio { get; set; }

    public void Add(Int128 capacity)
    {
        Arrays.Cover(ref capacities, count);
        capacities[count++] = grid.FromWhole(capacity);
    }

    /// <summary>How far the flow can fall and rise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Down, double Up) Room(int edge, T flow) => (grid.ToDouble(flow), grid.ToDouble(capacities[edge] - flow));

    /// <summary>An edge's length, and the barrier's share of its gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Length, double Push) At(int edge, T flow)
    {
        var (down, up) = Room(edge, flow);
        double fromBelow = 1 / (down + grid.Grain), fromAbove = 1 / (up + grid.Grain);
        return (fromAbove + fromBelow, fromAbove - fromBelow);
    }

    /// <summary>The logarithm is concave, so an amount that lowers its tangent plus the barrier lowers Φ.</summary>
    public double AmountFor(ReadOnlySpan<Crossing> cycle, ReadOnlySpan<T> flows, double cycleCost, double totalCost)
    {
        search.Start(cycle.Length, out var ahead, out var behind);
        for (int i = 0; i < cycle.Length; i++)
        {
            var (edge, times) = cycle[i];
            var (down, up) = Room(edge, flows[edge]);
            double share = times * times == 1 ? 1 : 1.0 / Math.Abs(times);
            (times > 0 ? ahead : behind)[i] = (up + grid.Grain) * share;
            (times > 0 ? behind : ahead)[i] = (down + grid.Grain) * share;
        }

        return search.Minimise(Weight * cycleCost / totalCost, LeastRatio);
    }
}
