using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Puts one kind of a network's doubles, its costs or its amounts, into integers. Short decimals stay exact. Other
/// numbers start with as many places as keep the engines in 64 bits, and get more each time that they are refined.
/// </summary>
/// <remarks>
/// Costs are rounded down, and amounts towards 0. So no flow truly costs less than it does here, and a flow that fits
/// these capacities fits the true ones. That also lets a huge cost or capacity be lowered to a ceiling: the error then
/// counts only if the flow uses that cost or fills that capacity.
/// </remarks>
internal sealed class DoubleScaling
{
    // A sum of a few such numbers still fits in 64 bits.
    private const double NarrowLimit = 1L << 60;

    private readonly BulkDoubles doubles;
    private readonly Quantity[] quantities;
    private readonly bool isCost;
    private readonly int? shortPlaces = 0;
    private readonly double largest;
    private readonly double total;

    // Only a positive cost or a capacity may be lowered to the ceiling.
    private readonly double leastCeiling;
    private double ceiling;
    private int mostPlacesTried;
    private bool keepsSumsNarrow = true;

    public DoubleScaling(BulkDoubles doubles, bool isCost)
    {
        (this.doubles, this.isCost) = (doubles, isCost);
        quantities = [.. Quantities.All.Where(quantity => quantity.IsCost() == isCost)];
        foreach (var quantity in quantities)
        {
            foreach (double value in doubles[quantity])
            {
                if (double.IsNaN(value))
                    continue;
                largest = double.MaxNative(largest, Math.Abs(value));
                HasNegatives |= value < 0;
                if (value < 0 || quantity is Quantity.Supply or Quantity.Lower)
                    leastCeiling = double.MaxNative(leastCeiling, Math.Abs(value));
                total += Math.Abs(value);
                if (shortPlaces is { } places)
                    shortPlaces = DoubleScale.ShortPlaces(value, places) is { } own ? Math.Max(own, places) : null;
            }
        }

        ceiling = largest;
    }

    /// <summary>
    /// As of the last <see cref="TryWriteTo"/>. Null once every digit is kept, as for single numbers.
    /// </summary>
    public DoubleScale? Scale { get; private set; }

    public bool KeepsEveryDigit { get; private set; }

    public bool IsRounded => Scale is { IsExact: false };

    public bool HasNegatives { get; }

    /// <summary>The most by which a number was changed, in the caller's units.</summary>
    public double ErrorOf(Quantity quantity, int index) =>
        IsRounded && doubles.At(quantity, index) is var value && !double.IsNaN(value) ? Scale!.ErrorOf(value) : 0;

    /// <summary>Lowers the ceiling to a size that no flow is thought to need more than.</summary>
    public void LowerCeiling(double size)
    {
        if (size > 0)
            ceiling = Math.Min(ceiling, Math.Max(size, leastCeiling));
    }

    /// <summary>Gives more places, if a new ceiling or wider sums allow them. False if they do not.</summary>
    public bool TryRefine(double size)
    {
        if (Scale is not { IsExact: false } earlier)
            return false;
        double wanted = Math.Min(largest, Math.Max(size, leastCeiling));
        ceiling = wanted > 0 ? wanted : ceiling;
        keepsSumsNarrow = false;
        int places = DoubleScale.PlacesWithin(ceiling, NarrowLimit);
        bool gains = places > Math.Max(earlier.Places, mostPlacesTried);
        mostPlacesTried = places;
        return gains;
    }

    /// <summary>
    /// The last resort: from now on each double is the decimal that prints it. False if that is no change.
    /// </summary>
    public bool TryKeepEveryDigit()
    {
        bool wasRounded = IsRounded;
        KeepsEveryDigit |= wasRounded;
        return wasRounded;
    }

    /// <summary>Gives the doubles to the scaling of single numbers, before it is finished.</summary>
    public void GiveTo(DecimalScaling scaling)
    {
        Scale = null;
        foreach (var quantity in quantities)
        {
            var values = doubles[quantity];
            for (int index = 0; index < values.Length; index++)
            {
                if (!double.IsNaN(values[index]))
                    scaling.Set(quantity, index, values[index]);
            }
        }
    }

    /// <summary>
    /// Writes the doubles into a network whose other numbers are scaled. False if 128 bits are too few.
    /// </summary>
    public bool TryWriteTo(ScaledNetwork scaled)
    {
        var (network, notation) = (scaled.Network, scaled.Notation);
        int given = isCost ? notation.CostPlaces : notation.AmountPlaces;
        var others = isCost ? DecimalScaling.LargestCost(network) : DecimalScaling.TotalAmount(network);
        bool Holds(int places, double size)
        {
            var all = (others * ExactNumber.PowerOfTen(places - given))
                + (new BigInteger(size * DecimalPlaces.PowerOfTen(places)) * 2) + network.ArcCount;
            return isCost ? DecimalScaling.HoldsCost(2 * all, 2 * network.NodeCount) : DecimalScaling.HoldsAmount(all);
        }

        // Costs add up along a path, and amounts over the network.
        double count = quantities.Sum(quantity => (double)doubles[quantity].Length);
        double lowered = isCost ? ceiling : Math.Min(total, ceiling * count);
        double rest = (double)others / DecimalPlaces.PowerOfTen(given);
        double sum = isCost ? (lowered + rest) * (network.NodeCount + 1) : lowered + rest;
        int fitting = DoubleScale.PlacesWithin(keepsSumsNarrow ? sum : ceiling, NarrowLimit);
        while (fitting > given && !Holds(fitting, lowered))
            fitting--;
        Scale = shortPlaces is { } few && Holds(Math.Max(few, given), isCost ? largest : total)
            ? new DoubleScale(Math.Max(few, given), largest, isExact: true)
            : new DoubleScale(Math.Max(given, fitting), ceiling, isExact: false);
        int costPlaces = isCost ? Scale.Places : notation.CostPlaces;
        int amountPlaces = isCost ? notation.AmountPlaces : Scale.Places;
        if (!Holds(Scale.Places, lowered) || !DecimalScaling.TryRefine(scaled, costPlaces, amountPlaces))
        {
            KeepsEveryDigit = true;
            return false;
        }

        foreach (var quantity in quantities)
            Write(network, quantity, Scale);
        if (!isCost && IsRounded)
            Reconcile(scaled);
        return true;
    }

    private void Write(FlowNetwork network, Quantity quantity, DoubleScale scale)
    {
        var values = doubles[quantity];
        var stored = values.IsEmpty ? [] : network.StoredToChange(quantity);
        for (int index = 0; index < values.Length; index++)
        {
            if (double.IsNaN(values[index]))
                continue;
            var whole = isCost ? scale.RoundDown(values[index]) : scale.RoundTowardZero(values[index]);
            if (whole == (long)whole && whole != FlowNetwork.Unlimited)
                stored[index] = (long)whole;
            else
                network.SetExactAt(quantity, index, whole);
        }
    }

    /// <summary>
    /// Keeps bounds from crossing, and tells the mending of the balance how far each supply may be off.
    /// </summary>
    private void Reconcile(ScaledNetwork scaled)
    {
        var network = scaled.Network;
        for (int arc = 0; arc < network.Lowers.Length; arc++)
        {
            if (network.ExactCapacity(arc) < network.ExactLower(arc))
                network.SetExactAt(Quantity.Capacity, arc, network.ExactLower(arc));
        }

        List<(int Node, ExactNumber Amount)> errors = [.. scaled.RoundingErrors];
        for (int node = 0; node < doubles[Quantity.Supply].Length; node++)
        {
            if (ErrorOf(Quantity.Supply, node) > 0)
            {
                var ofADouble = Int128.Abs(network.ExactSupply(node)) / DecimalScaling.LeastInexactDigits;
                errors.Add((node, scaled.Notation.Amount(2 + ofADouble)));
            }
        }

        scaled.RoundingErrors = errors;
    }
}
