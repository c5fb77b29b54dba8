using System.Numerics;
using Penstock.MinRatio;
using Penstock.Model;

namespace Penstock.InteriorPoint;

/// <summary>One run of the interior point method on a problem, which may gain nodes and arcs between calls.</summary>
internal sealed class InteriorPointEngine(NormalForm problem, CycleSolvers solvers, bool expectsGrowth)
{
    private const int HeadroomBits = 2;

    private IDescent? descent;

    /// <summary>The threshold is in the terms of the normal form. The supplies must add up to 0.</summary>
    public Outcome Run(BigInteger? threshold, SolveMonitor monitor)
    {
        if (descent?.TryCatchUp() != true)
            descent = Seat(descent?.Save());
        return descent.Run(threshold, monitor);
    }

    private IDescent Seat(Progress? earlier)
    {
        var scale = Scale.For(problem, expectsGrowth ? HeadroomBits : 0);
        var seating = earlier is null
            ? Seating.AtCentre(problem, scale, isAnchored: expectsGrowth)
            : Seating.Keeping(problem, scale, earlier.ArcFlows, earlier.FractionBits);
        return seating.FitsInt128
            ? new Descent<Int128>(problem, seating, solvers, earlier)
            : new Descent<BigInteger>(problem, seating, solvers, earlier);
    }
}
