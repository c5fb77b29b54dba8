using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Classical.Transport.Multiscale;

/// <summary>
/// The cost of a pair of points, which is their distance rounded to a whole number. A point whose coordinates are NaN
/// is the spare of a partial transport, and costs nothing.
/// </summary>
/// <param name="Metric">The distance.</param>
/// <param name="Ceiling">No cost is greater: a longer distance counts as this.</param>
/// <param name="Noise">The most by which floating point can misjudge a reduced cost.</param>
/// <param name="Tolerance">A pair may be passed over unless its reduced cost is below minus this.</param>
/// <param name="Radius">For great circles, that of the sphere in space on which the points lie.</param>
internal sealed record GroundCost(Metric Metric, double Ceiling, double Noise, double Tolerance, double Radius = 0)
{
    /// <summary>Whether the distances are whole numbers already, so that the optimum is wanted exactly.</summary>
    public bool IsExact { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        if (double.IsNaN(from[0] + to[0]))
            return 0;
        double sum = 0;
        if (Metric == Metric.Manhattan)
        {
            for (int axis = 0; axis < from.Length; axis++)
                sum += Math.Abs(from[axis] - to[axis]);
            return sum;
        }

        for (int axis = 0; axis < from.Length; axis++)
            sum += (from[axis] - to[axis]) * (from[axis] - to[axis]);
        return Metric == Metric.Squared ? sum : Metric == Metric.Euclidean ? Math.Sqrt(sum) : Arc(sum, from, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to) =>
        (long)(double.MinNative(Distance(from, to), Ceiling) + 0.5);

    /// <summary>Near the antipode a chord hardly changes, so there the angle is taken from the other one.</summary>
    private double Arc(double squaredChord, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        if (squaredChord <= 2 * Radius * Radius)
            return 2 * Radius * Math.Asin(Math.Sqrt(squaredChord) / (2 * Radius));
        double opposite = 0;
        for (int axis = 0; axis < from.Length; axis++)
            opposite += (from[axis] + to[axis]) * (from[axis] + to[axis]);
        return 2 * Radius * Math.Atan2(Math.Sqrt(squaredChord), Math.Sqrt(opposite));
    }
}
