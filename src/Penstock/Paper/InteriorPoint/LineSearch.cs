// Minimises  slope·x − Σ ln(ahead − x) − Σ ln(behind + x)  over x ≥ 0.
//
// Each iteration replaces both sums in the derivative by single poles that bound them from above, and solves the
// resulting quadratic. So x approaches the minimum from the left, and the function falls all the way. Unlike Newton's
// method, this shrinks or grows a slack a millionfold in one iteration.

using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Paper.MinRatio;

namespace Penstock.Paper.InteriorPoint;

internal static class LineSearch
{
    private const int MostIterations = 8;
    private const double Tolerance = 0.2;

    // A slack changes by no more than this factor, which doubles can follow without cancelling to noise.
    private const double MostChange = 1 << 24;

    /// <summary>Returns 0 unless the derivative at 0 is below −leastRatio × Σ 1/slack.</summary>
    /// <param name="slacks">The poles.</param>
    /// <param name="slope">The linear part.</param>
    /// <param name="leastRatio">How steep the start must be.</param>
    /// <param name="crowding">
    /// At the result, Σ (s / slack)² over all other slacks, where s is the least one ahead. Infinite if not known.
    /// </param>
    public static double Minimise(CycleSlacks slacks, double slope, double leastRatio, out double crowding)
    {
        ReadOnlySpan<double> ahead = slacks.Ahead, behind = slacks.Behind;
        var rest = slacks.Rest;
        slope += rest.Slope + rest.Error;
        double x = 0, limit = 0;
        crowding = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Poles rising = Poles.Of(ahead, -x), falling = Poles.Of(behind, x);
            double length = rising.Total + falling.Total + rest.Inverses;

            // A slope that rises linearly is below a pole that starts to rise as fast.
            rising = new Poles(rising.Total + (rest.Curvature * x), rising.Squares + rest.Curvature, rising.Greatest);
            double derivative = slope + rising.Total - falling.Total, curvature = rising.Squares + falling.Squares;
            double p = rising.Greatest;
            if (iteration == 0)
            {
                if (!(derivative < -leastRatio * length))
                    return 0;
                limit = (1 - (1 / MostChange)) / p;
            }
            else if (derivative >= 0 || derivative * derivative < Tolerance * Tolerance * curvature || x == limit)
            {
                crowding = (curvature / (p * p)) - 1;
                break;
            }

            x = Math.Min(limit, x + Advance(rising, falling, derivative, limit));
        }

        return x;
    }

    /// <summary>One iteration, which needs only sums over the slacks.</summary>
    public static double FirstStep(InverseSums ahead, InverseSums behind, double slope, double leastRatio)
    {
        double derivative = slope + ahead.Total - behind.Total;
        if (!(derivative < -leastRatio * (ahead.Total + behind.Total)))
            return 0;

        var rising = new Poles(ahead.Total, ahead.Squares, Greatest: Math.Sqrt(ahead.Squares));
        double limit = (1 - (1 / MostChange)) / rising.Greatest;
        return Math.Min(limit, Advance(rising, new Poles(behind.Total, behind.Squares, 0), derivative, limit));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Advance(Poles rising, Poles falling, double derivative, double limit)
    {
        double p = rising.Greatest, n = falling.Squares / falling.Total;
        double a = (rising.Squares * n) - (falling.Squares * p) - (derivative * p * n);
        double b = (derivative * (n - p)) + rising.Squares + falling.Squares;
        double root = Math.Sqrt(Math.Max(0, (b * b) - (4 * a * derivative)));
        double step = b > 0 ? -2 * derivative / (b + root) : a > 0 ? (root - b) / (2 * a) : limit;
        return Math.Min(step, MostChange / n);
    }
}
