using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Live;

/// <summary>
/// Chooses a live network's decimal places: enough to be exact while 128 bits hold that, and otherwise as many as leave
/// room to grow. A new scale takes a pass over the network, so it must stay rare.
/// </summary>
internal sealed class LiveScale(LiveSolver solver, LiveNumbers numbers, Numbering arcs, Balance mode, int? statedPlaces)
{
    // Where digits are lost anyway, the numbers may grow a hundredfold before the next new scale.
    private const int SparePlaces = 2;

    // Outweighs the rounding of the logarithms.
    private const double Margin = 1e-9;

    private static readonly double CostDigits = (WideNumbers.PathCostBits * Math.Log10(2)) - Margin;
    private static readonly double AmountDigits = (WideNumbers.TotalAmountBits * Math.Log10(2)) - Margin;

    private long changesSinceMeasured;
    private bool hasLostCostDigits;

    /// <summary>No cost of the caller's is larger, in absolute value. It may be one that has since changed.</summary>
    public Int128 LargestCost { get; private set; }

    /// <summary>The places for the network with a batch. Null if not even whole numbers would fit.</summary>
    public (int Costs, int Amounts)? For(in BatchSize size)
    {
        int wanted = Math.Min(Math.Max(size.CostPlaces, numbers.ExactCostPlaces), statedPlaces ?? int.MaxValue);
        int wantedForAmounts = Math.Max(size.AmountPlaces, numbers.ExactAmountPlaces);

        // Whole 64-bit numbers always fit, unless a reward must outweigh them.
        if (wanted + wantedForAmounts == 0 && mode != Balance.MaxFlow)
            return (0, 0);

        int costs = Choose(wanted, numbers.CostPlaces, MostCostPlaces(size), numbers.RoundsCosts);
        bool paysToMeasure =
            costs < numbers.CostPlaces || !hasLostCostDigits || changesSinceMeasured > solver.Network.ArcCount;
        if (costs < wanted && paysToMeasure)
        {
            MeasureCosts();
            costs = Choose(wanted, numbers.CostPlaces, MostCostPlaces(size), numbers.RoundsCosts);
        }

        if (costs < 0)
            return null;
        hasLostCostDigits |= costs < wanted;
        if (size.TotalAmount.Digits.IsZero && !numbers.RoundsAmounts)
            return (costs, numbers.AmountPlaces);
        int amounts = Choose(wantedForAmounts, numbers.AmountPlaces, MostAmountPlaces(size), numbers.RoundsAmounts);
        return (costs, Math.Max(amounts, 0));
    }

    /// <summary>Call for each batch that is made, once the numbers are at its scale.</summary>
    public void Include(in BatchSize size, int changeCount)
    {
        LargestCost = Int128.Max(LargestCost, (Int128)size.LargestCost.Nearest(numbers.CostPlaces));
        changesSinceMeasured += changeCount;
    }

    public void MeasureCosts()
    {
        (LargestCost, changesSinceMeasured) = (0, 0);
        foreach (int arc in arcs.Places())
            LargestCost = Int128.Max(LargestCost, Int128.Abs(solver.Network.ExactCost(arc)));
    }

    /// <summary>Negative if no places fit.</summary>
    private static int Choose(int wanted, int present, double mostThatFit, bool isRounding)
    {
        if (wanted + (isRounding && wanted > present ? SparePlaces : 0) <= mostThatFit)
            return wanted;
        int most = (int)Math.Floor(mostThatFit);
        return Math.Max(most - SparePlaces, present <= most ? present : Math.Min(most, 0));
    }

    /// <summary>The logarithm to base 10 of a number that is not negative.</summary>
    private static double Digits(ExactNumber value) => BigInteger.Log10(value.Digits) - value.Places;

    private double MostCostPlaces(in BatchSize size)
    {
        // A true cost may exceed its rounding.
        var stored = new ExactNumber(LargestCost + (numbers.RoundsCosts ? 1 : 0), numbers.CostPlaces);
        double digits = Math.Max(Digits(stored), Digits(size.LargestCost));
        int nodeCount = solver.Network.NodeCount + size.NewNodes;
        double reward = mode == Balance.MaxFlow ? LiveBalance.RewardFor(1.0, nodeCount) : 1;
        return CostDigits - Math.Log10((nodeCount + 1) * reward) - digits;
    }

    private double MostAmountPlaces(in BatchSize size)
    {
        // A new supply may show up once more, in a reservoir.
        double stored = Digits(new ExactNumber(solver.TotalAmount, numbers.AmountPlaces));
        double added = Digits(size.TotalAmount) + Math.Log10(2);
        double larger = Math.Max(stored, added);
        return double.IsNegativeInfinity(larger)
            ? double.PositiveInfinity
            : AmountDigits - larger - Math.Log10(1 + Math.Pow(10, Math.Min(stored, added) - larger));
    }
}
