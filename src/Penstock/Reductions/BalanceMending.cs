using System.Numerics;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Makes supplies balance where they miss by no more than rounding, or the tolerance, explains. Each connected part
/// answers for itself. The difference comes off the largest amount on its heavier side, which asks less of the arcs.
/// </summary>
internal static class BalanceMending
{
    // One part in this many is a few units in the last place of a double.
    private const long DoublePrecision = 1_000_000_000_000_000;

    // A difference that kept fewer than three good digits is not told from a real imbalance.
    private const int LeastResidueRatio = 1000;

    /// <summary>Works out the network's mend afresh.</summary>
    /// <param name="scaled">The network.</param>
    /// <param name="areDoubles">Whether the supplies are doubles, whose own rounding must upset no balance.</param>
    public static void Apply(ScaledNetwork scaled, bool areDoubles = false)
    {
        scaled.ReplaceMend(null);
        if (scaled.RoundingErrors.Count == 0 && scaled.Tolerance == 0)
            return;

        var errors = scaled.RoundingErrors.ToDictionary(error => error.Node, error => error.Amount);
        bool IsRounding(ConnectedPart part) => MissesByRounding(scaled, part, errors);
        bool IsExplained(ConnectedPart part) => IsRounding(part)
            || scaled.Notation.Amount(Int128.Abs(part.Imbalance))
                <= scaled.Notation.Amount(part.Total) * scaled.Tolerance;

        var parts = ConnectedPart.Unbalanced(scaled);

        // Two parts that truly differ leave no flow, whatever is mended. With the total right, the proof is a cut that
        // names such a part, and not a residue of rounding.
        if (parts.Count(part => !IsExplained(part)) > 1)
            parts = [ConnectedPart.Of(scaled.Network, [.. Enumerable.Range(0, scaled.Network.NodeCount)])];
        parts.RemoveAll(part => part.Imbalance == 0);
        if (parts.Count == 0 || !parts.TrueForAll(IsExplained))
            return;

        bool isRounding = parts.TrueForAll(IsRounding);
        bool isOfScaling = scaled.Rounding is not null
            && parts.TrueForAll(part => Int128.Abs(part.Imbalance) <= part.Nodes.Length);
        var upset = isRounding && (areDoubles || isOfScaling) ? UpsetBy(parts) : null;
        scaled.ReplaceMend(MendOf(scaled, parts, isRounding) with { AlsoUnder = upset });
    }

    /// <summary>
    /// Had other nodes given up what was mended, an optimum's potentials show how much that could save. Unlike the
    /// mend's own bound, that does not grow with a prohibitive cost which is not used, and it holds for curves.
    /// </summary>
    public static void BoundByPotentials(ScaledNetwork scaled, IReadOnlyList<Int128>? potentials)
    {
        if (scaled.AppliedMend is not { } mend || potentials is null)
            return;
        var ends = potentials.Where((_, node) => scaled.Network.Supply(node) != 0)
            .Concat(mend.Changes.Select(change => potentials[change.Node]));
        var moved = mend.Changes.Aggregate(
            default(ExactNumber), (sum, each) => each.Change < 0 ? sum - each.Change : sum + each.Change);
        var bound = moved * scaled.Notation.Cost(2 * (BigInteger)Int128.Max(ends.Max() - ends.Min(), 1));
        if (bound < mend.ErrorBound || scaled.Network.HasCurves)
            scaled.ReplaceMend(mend with { ErrorBound = bound });
    }

    /// <summary>
    /// Each long supply may be off in its own last digits. One that is a difference, as 1000.1 − 1000 gives
    /// 0.10000000000002274, is off in the last digits of the larger amounts that it came from.
    /// </summary>
    private static bool MissesByRounding(
        ScaledNetwork scaled, ConnectedPart part, Dictionary<int, ExactNumber> errors)
    {
        BigInteger miss = Int128.Abs(part.Imbalance), ownErrors = 0, inexact = 0;
        foreach (int node in part.Nodes.Where(errors.ContainsKey))
        {
            ownErrors += errors[node].Floor(scaled.Notation.AmountPlaces);
            inexact += Int128.Abs(scaled.Network.ExactSupply(node));
        }

        return miss <= ownErrors || (miss * DoublePrecision <= part.Total && miss * LeastResidueRatio <= inexact);
    }

    private static SupplyMend MendOf(ScaledNetwork scaled, List<ConnectedPart> parts, bool isRounding)
    {
        var notation = scaled.Notation;
        var changes = parts.SelectMany(part => Changes(scaled, part)).ToList();
        var moved = parts.Aggregate(Int128.Zero, (sum, part) => sum + Int128.Abs(part.Imbalance));

        string difference = parts.Count == 1
            ? $"supply and demand differ by {notation.Amount(moved)}"
            : $"supply and demand differ in {parts.Count:N0} separate parts, by {notation.Amount(moved)} in all";
        string cause = isRounding ? "only rounding" : "within the tolerance";
        string remedy = changes is [var (node, change)]
            ? $"the {(change < 0 ? "supply" : "demand")} of node {notation.Label(node)} was"
            : $"the largest amounts, at {changes.Count:N0} nodes, were";

        // Had another node given up the amount, it would have gone along one more path.
        var pathCost = (DecimalScaling.LargestCost(scaled.Network) + 1) * scaled.Network.NodeCount;
        var bound = notation.Total(moved * pathCost);
        return new SupplyMend(changes, bound, $"{difference}, which is {cause}, so {remedy} lowered by that much");
    }

    /// <summary>The balance in which the heavier side must be met in full.</summary>
    private static Balance? UpsetBy(List<ConnectedPart> parts) =>
        parts.TrueForAll(part => part.Imbalance < 0) ? Balance.Surplus
        : parts.TrueForAll(part => part.Imbalance > 0) ? Balance.Shortage
        : null;

    /// <summary>No amount changes its sign: what the largest cannot give comes off the next.</summary>
    private static IEnumerable<(int Node, ExactNumber Change)> Changes(ScaledNetwork scaled, ConnectedPart part)
    {
        int side = Int128.Sign(part.Imbalance);
        var left = Int128.Abs(part.Imbalance);
        foreach (int node in part.Nodes.OrderByDescending(node => side * scaled.Network.ExactSupply(node)))
        {
            var taken = Int128.Min(left, side * scaled.Network.ExactSupply(node));
            yield return (node, scaled.Notation.Amount(-side * taken));
            left -= taken;
            if (left == 0)
                yield break;
        }
    }
}
