using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>The cost of a pair of points, which is their distance rounded to a whole number.</summary>
/// <param name="Metric">The distance.</param>
/// <param name="Ceiling">No cost is greater: a longer distance counts as this.</param>
/// <param name="Noise">The most by which floating point can misjudge a reduced cost.</param>
/// <param name="Tolerance">A pair may be passed over unless its reduced cost is below minus this.</param>
internal sealed record GroundCost(Metric Metric, double Ceiling, double Noise, double Tolerance)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double sum = 0;
        if (Metric == Metric.Manhattan)
        {
            for (int axis = 0; axis < from.Length; axis++)
                sum += Math.Abs(from[axis] - to[axis]);
            return sum;
        }

        for (int axis = 0; axis < from.Length; axis++)
            sum += (from[axis] - to[axis]) * (from[axis] - to[axis]);
        return Metric == Metric.Squared ? sum : Math.Sqrt(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to) =>
        (long)(double.MinNative(Distance(from, to), Ceiling) + 0.5);
}
