using System.Numerics;
using Penstock.Model;
using Penstock.Paper.MinRatio;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

/// <summary>The interior point method on a problem that does not change.</summary>
internal static class InteriorPointEngine
{
    /// <summary>The threshold is in the terms of the normal form. The supplies must add up to 0.</summary>
    public static Outcome Solve(NormalForm problem, CycleSolvers solvers, BigInteger? threshold, SolveMonitor monitor)
    {
        var scale = Scale.For(problem);
        return scale.FitsInt128(problem) ? Descend<Int128>() : Descend<BigInteger>();

        Outcome Descend<T>()
            where T : struct, IBinaryInteger<T>
        {
            var start = new StartingPoint<T>(problem, scale, earlier: null, monitor.ThrowIfStopped);
            return new Descent<T>(problem, start, solvers).Run(threshold, monitor);
        }
    }
}
