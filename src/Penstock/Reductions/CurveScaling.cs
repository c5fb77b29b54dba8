using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>Restates a question in the units that its curves, or whole flows, call for.</summary>
internal static class CurveScaling
{
    /// <summary>
    /// A copy whose places hold those of every step. For whole flows its amounts are whole, with each limit rounded
    /// inwards, and its costs have the places of the coefficients if 128 bits allow.
    /// </summary>
    /// <param name="question">For whole flows, <see cref="CurveFaults.OfWholeFlows"/> finds no fault in it.</param>
    /// <param name="isWhole">Whether flows must be whole.</param>
    /// <exception cref="OverflowException">128 bits do not hold the steps.</exception>
    public static TQuestion Restate<TQuestion>(TQuestion question, bool isWhole)
        where TQuestion : Question
    {
        var scaled = question.Scaled.Copy();
        if (isWhole && scaled.Notation.AmountPlaces > 0)
            RoundInwards(scaled);
        if (scaled.Network.HasSteps)
            FitSteps(scaled);
        if (isWhole)
            RefineCosts(scaled, Curves(scaled).Where(curve => curve.IsPolynomial).Max(PlacesOfCoefficient) ?? 0);
        return (TQuestion)((Question)question with { Scaled = scaled, IsWhole = isWhole });
    }

    /// <summary>Gives costs as many of these places as 128 bits can hold.</summary>
    public static void RefineCosts(ScaledNetwork scaled, int places)
    {
        while (places > scaled.Notation.CostPlaces
            && !DecimalScaling.TryRefine(scaled, places, scaled.Notation.AmountPlaces, isForChecker: true))
        {
            places--;
        }
    }

    /// <summary>Drops up to so many places of the flows, where all have zeros, and says how many went.</summary>
    public static (IReadOnlyList<Int128> Flows, int Dropped) WithoutZeros(IReadOnlyList<Int128> flows, int most)
    {
        var (dropped, unit) = (0, Int128.One);
        for (; dropped < most && flows.All(flow => flow == 0 || flow % (10 * unit) == 0); dropped++)
            unit *= 10;
        return (dropped == 0 ? flows : IntegerVector.Of<Int128>([.. flows.Select(flow => flow / unit)]), dropped);
    }

    /// <summary>
    /// Rounds the potentials down. Costs have none of the places that go, so no reduced linear cost changes its sign
    /// but to 0.
    /// </summary>
    public static OptimalFlow WithFewerPlaces(OptimalFlow best, int dropped)
    {
        if (dropped == 0)
            return best;
        var unit = Int128.CreateSaturating(ExactNumber.PowerOfTen(dropped));
        Int128 Floor(Int128 value) => value < 0 ? ((value + 1) / unit) - 1 : value / unit;
        var potentials = IntegerVector.Of<Int128>([.. best.Potentials.Select(Floor)]);
        var sent = best.Throughput;
        return new OptimalFlow(best.Cost, best.Gap, best.Flows, potentials)
        {
            Throughput = sent is null ? null : new(sent.Amount, sent.Cut, Floor(sent.Price), sent.Witness),
        };
    }

    private static int? PlacesOfCoefficient(CostCurve curve) => ((ExactNumber)curve.Smooth.Coefficient).Places;

    private static IEnumerable<CostCurve> Curves(ScaledNetwork scaled) =>
        Enumerable.Range(0, scaled.Network.ArcCount)
            .Select(arc => scaled.Network.CostOf(arc).Curve).OfType<CostCurve>();

    private static void FitSteps(ScaledNetwork scaled)
    {
        var steps = Curves(scaled).SelectMany(curve => curve.Tiers).ToList();
        int costPlaces = Math.Max(scaled.Notation.CostPlaces, steps.Max(step => step.Cost.Places));
        int amountPlaces = Math.Max(scaled.Notation.AmountPlaces, steps.Max(step => step.From.Places));
        var ends = steps.Aggregate(default(ExactNumber), (sum, step) => sum + step.From);
        int longestPath = 4 * scaled.Network.NodeCount;
        bool fits = steps.TrueForAll(step => DecimalScaling.HoldsCost(step.Cost.Floor(costPlaces), longestPath))
            && DecimalScaling.HoldsAmount(4 * ends.Floor(amountPlaces));
        if (!fits || !DecimalScaling.TryRefine(scaled, costPlaces, amountPlaces))
            throw new OverflowException("The steps of the costs have more digits than 128 bits can hold. Round them.");
    }

    private static void RoundInwards(ScaledNetwork scaled)
    {
        var (network, notation) = (scaled.Network, scaled.Notation);
        bool hasRounded = false;
        foreach (var quantity in Quantities.All.Where(quantity => !quantity.IsCost()))
        {
            for (int index = 0; index < network.Stored(quantity).Length; index++)
            {
                if (network.ExactAt(quantity, index) is not { } stored || stored == 0)
                    continue;
                var amount = notation.Amount(stored);
                bool roundsUp = quantity == Quantity.Lower || (quantity == Quantity.Supply && stored < 0);
                var whole = roundsUp ? amount.Ceiling(0) : amount.Floor(0);
                hasRounded |= amount != new ExactNumber(whole, 0);
                network.SetExactAt(quantity, index, (Int128)whole);
            }
        }

        scaled.Notation = notation with
        {
            AmountPlaces = 0,
            Notes = hasRounded
                ? [.. notation.Notes, "flows are whole, so limits with a fraction were rounded inwards"]
                : notation.Notes,
        };
    }
}
