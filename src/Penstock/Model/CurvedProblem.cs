using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// The plain problem that the engines for curves take: minimise Σ cost × flow + curve(flow), with every supply met
/// exactly. The network's integers count in 10^−<see cref="AmountPlaces"/> and 10^−<see cref="CostPlaces"/>.
/// </summary>
/// <param name="Network">Directed, with no node limits, and to be minimised. Its balance is not read.</param>
/// <param name="Curves">One for each arc.</param>
internal sealed record CurvedProblem(FlowNetwork Network, ArcCurve[] Curves)
{
    public const double UsualGap = 1e-8;

    public int AmountPlaces { get; init; }

    public int CostPlaces { get; init; }

    /// <summary>Whether flows must be whole numbers. Then <see cref="AmountPlaces"/> must be 0.</summary>
    public bool IsWhole { get; init; }

    /// <summary>
    /// For real flows: the most that the cost may exceed its dual bound, as a share of the objective.
    /// </summary>
    public double Gap { get; init; } = UsualGap;

    /// <summary>What the user's objective has beyond this problem's. It counts only in that share.</summary>
    public double FixedCost { get; init; }
}

/// <summary>
/// A flow that meets the supplies and bounds exactly, and potentials under which no unlimited arc without a curve has a
/// negative reduced cost, cost + potential(tail) − potential(head).
/// </summary>
/// <remarks>
/// A whole flow has 0 places, and on each arc neither one unit more nor one less has a negative reduced cost. That is
/// exact where the powers are whole numbers. The steps of other curves are rounded to doubles first.
/// </remarks>
/// <param name="Flows">In 10^−<paramref name="AmountPlaces"/>, lower bounds included.</param>
/// <param name="AmountPlaces">At least the problem's.</param>
/// <param name="Potentials">In 10^−<paramref name="CostPlaces"/>.</param>
/// <param name="CostPlaces">At least the problem's.</param>
/// <param name="Gap">The engine's own measure of the cost less the dual bound, in the user's units.</param>
internal sealed record CurvedFlow(
    IntegerVector Flows, int AmountPlaces, IntegerVector Potentials, int CostPlaces, double Gap);
