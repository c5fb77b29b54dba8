using System.Numerics;
using Penstock.Formats.Models.Linear;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Formats.Models.Networks;

/// <summary>
/// Deals with numbers whose last digits cannot be trusted: quotients, and doubles printed in full. Three supplies of
/// 33.3333333333333 are meant to meet a demand of 100, so such limits are eased, and the error is accounted for.
/// </summary>
internal sealed class Rounding
{
    private const int ShortDigits = 10;
    private const int FewestLongPlaces = 5;
    private const int CostDigits = 20;
    private const decimal Doubt = 2e-14m;

    private decimal amountError;
    private decimal costError;

    /// <summary>The whole numbers in an interval, counting any that it misses only by rounding.</summary>
    public static Interval Whole(Interval bounds) =>
        bounds.Map(lower => decimal.Ceiling(Eased(lower, -1)), upper => decimal.Floor(Eased(upper, 1)));

    public Interval Ease(Interval bounds)
    {
        if (bounds.Lower.Scale < FewestLongPlaces && bounds.Upper.Scale < FewestLongPlaces)
            return bounds;
        var eased = bounds.Map(lower => Eased(lower, -1), upper => Eased(upper, 1));
        amountError += Math.Abs(eased.Lower - bounds.Lower) + Math.Abs(eased.Upper - bounds.Upper);
        return eased;
    }

    /// <summary>The cost of a unit of flow, when a unit of the variable is so many of those.</summary>
    public decimal Cost(decimal cost, decimal scale)
    {
        decimal quotient = cost / scale, rounded = quotient.ToDigits(CostDigits);
        costError += Math.Abs(quotient - rounded);
        return rounded;
    }

    /// <summary>
    /// An amount that is off by a unit moves the optimum by at most the cost of one path. A cost that is off is paid by
    /// at most all the amounts together.
    /// </summary>
    public void Declare(ScaledNetwork scaled)
    {
        if (amountError == 0 && costError == 0)
            return;
        var (network, notation) = (scaled.Network, scaled.Notation);
        BigInteger pathCost = DecimalScaling.LargestCost(network) * network.NodeCount;
        var error = (amountError.Exact() * notation.Cost(pathCost))
            + (costError.Exact() * notation.Amount(DecimalScaling.TotalAmount(network)));
        var bound = ExactNumber.Parse(FormattableString.Invariant($"{error.ToDouble() * 1.01:G3}"));
        string note = "some numbers have 15 digits or more, so their last digits were taken as rounded; "
            + $"the optimum is off by at most {bound.ToDouble():G3}";
        scaled.Notation = notation with
        {
            ErrorBound = bound + (notation.ErrorBound ?? 0),
            Notes = [.. notation.Notes, note],
        };
    }

    /// <summary>A long number becomes the short one that it nearly is, or else moves outwards.</summary>
    private static decimal Eased(decimal value, int outwards)
    {
        if (value.Trimmed().Scale < FewestLongPlaces || value.ToDigits(Decimals.DigitsOfADouble - 1) == value)
            return value;
        decimal doubt = Math.Abs(value) * Doubt, near = value.ToDigits(ShortDigits);
        return Math.Abs(near - value) <= doubt
            ? near
            : (value + (outwards * doubt)).ToDigits(Decimals.DigitsOfADouble);
    }
}
