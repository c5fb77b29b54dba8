using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

/// <summary>
/// Turns a fractional flow and its certificate into an outcome. Nothing here improves a flow beyond rounding.
/// </summary>
internal sealed class OutcomeBuilder<T>(
    NormalForm problem, Extension graph, FixedPoint<T> grid, DualCertificate<T> certificate, Action heartbeat)
    where T : struct, IBinaryInteger<T>
{
    /// <summary>Rounding loses anything below 1. This is short of 1 by far more than the error in any sum.</summary>
    public const double RoundedAway = 0.99;

    /// <summary>An upper limit on the true gap, from a computed one.</summary>
    public static double AtMost(double gap) => gap * (1 + 1e-6);

    /// <summary>
    /// For a gap below 1. The rounded flow and the potentials are then both optimal in the extension.
    /// </summary>
    public Outcome Final(ReadOnlySpan<T> fractional)
    {
        var flows = Round(fractional);
        if (graph.StrandedNodes(flows) is { Length: > 0 } cut)
            return new Outcome.Cut(cut);

        // Unless there is a negative cycle, some optimum leaves room on every unlimited arc, and nothing is relaxed.
        var potentials = Extension.NodePotentials(certificate.Potentials);
        return UnlimitedArcs.RelaxOrFindCycle(problem, potentials) is { } cycle
            ? new Outcome.NegativeCycle(cycle, graph.ArcFlows(flows))
            : new Outcome.Optimal(graph.ArcFlows(flows), potentials);
    }

    /// <summary>For a cost below the threshold plus 1. Null while the flow needs the artificial edges.</summary>
    public Outcome? Within(ReadOnlySpan<T> fractional) =>
        RoundsToFeasible(graph, grid, fractional) && Round(fractional) is var flows && !graph.UsesRoot(flows)
            ? new Outcome.Within(graph.ArcFlows(flows))
            : null;

    /// <summary>
    /// For a bound above the threshold. Relaxing an unlimited arc gains more than it can lose elsewhere, so the bound
    /// only rises. Null if they form a negative cycle.
    /// </summary>
    public Outcome? Above()
    {
        var potentials = Extension.NodePotentials(certificate.Potentials);
        return UnlimitedArcs.RelaxOrFindCycle(problem, potentials) is null ? new Outcome.Above(potentials) : null;
    }

    public Outcome Interrupted(ReadOnlySpan<T> fractional, StopReason reason)
    {
        var bound = certificate.Bound();
        bool isFeasible = RoundsToFeasible(graph, grid, fractional);
        return new Outcome.Interrupted(
            reason, bound, isFeasible ? bound + (BigInteger)AtMost(certificate.Gap(fractional)) : null);
    }

    private Int128[] Round(ReadOnlySpan<T> fractional) => new FlowRounding<T>(graph, grid, fractional).Round(heartbeat);

    /// <summary>
    /// At the scale's cost, rounding never adds to the flow through the root, because that costs more than any path
    /// saves. So less than one unit of it rounds to none.
    /// </summary>
    public static bool RoundsToFeasible(Extension graph, FixedPoint<T> grid, ReadOnlySpan<T> fractional)
    {
        double throughRoot = 0;
        for (int edge = 0; edge < fractional.Length; edge++)
            throughRoot += graph.Edges[edge].Head == Extension.Root ? grid.ToDouble(fractional[edge]) : 0;
        return throughRoot < RoundedAway;
    }
}
