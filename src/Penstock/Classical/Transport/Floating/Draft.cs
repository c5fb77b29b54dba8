using System.Numerics;
using Penstock.Classical.Transport.Simplex;
using Penstock.Model;

namespace Penstock.Classical.Transport.Floating;

/// <summary>What one pass found, in the caller's units: the cheapest way to send as much as can be sent.</summary>
/// <param name="Plan">In no order.</param>
/// <param name="Leftovers">For each node, the mass that is not met. It may be too low, but not too high.</param>
/// <param name="Potentials">For each node that has mass, in one layer or more.</param>
/// <param name="Cost">That of the plan.</param>
/// <param name="ErrorBound">How far that may be from the optimum. It is infinite if the pass cannot tell.</param>
internal sealed record Draft(Shipment[] Plan, double[] Leftovers, double[] Potentials, double Cost, double ErrorBound)
{
    /// <summary>Two units in the last place, as a share of a double.</summary>
    public const double Rounding = 1.0 / (1L << 51);

    /// <summary>Gives a side whose masses are limits, or else the heavier side, prices that are at most 0.</summary>
    public static void Level<T, TWhole>(MatrixPlan<TWhole> plan, in MatrixTransport<T> problem, ActiveCells active)
        where T : unmanaged, INumber<T>
        where TWhole : struct, IBinaryInteger<TWhole>
    {
        bool onSenders = problem.Balance == Balance.MaxFlow
            ? problem.Supply.Value >= problem.Demand.Value
            : problem.Balance != Balance.Shortage;
        plan.Level(onRows: onSenders != active.IsTurned);
    }
}
