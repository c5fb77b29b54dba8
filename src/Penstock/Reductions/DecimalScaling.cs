using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>
/// Collects a network whose numbers may have fractions, and scales it to integers: all costs by one power of ten, and
/// all amounts by another. Whole numbers go straight into the network, so a file with no fraction pays nothing.
/// </summary>
internal sealed class DecimalScaling(ScaledNetwork scaled)
{
    /// <summary>A double prints with at least 15 digits when it is not exactly what was meant.</summary>
    public const long LeastInexactDigits = 100_000_000_000_000;

    private readonly List<(Quantity Quantity, int Index, ExactNumber Value)> fractions = [];
    private readonly FlowNetwork network = scaled.Network;

    public ScaledNetwork Scaled => scaled;

    public FlowNetwork Network => network;

    public bool HasNegativeCosts => network.Stored(Quantity.Cost).ContainsAnyInRange(long.MinValue, -1)
        || fractions.Exists(fraction => fraction.Quantity.IsCost() && fraction.Value < 0);

    /// <summary>
    /// The costs that were appended straight to the network count in 10^−this. Those set through this class never do,
    /// so set this before any of them.
    /// </summary>
    public int CostPlacesGiven { get; set; }

    /// <summary>
    /// Multiplies a scaled network for more places. False, with nothing done, if 128 bits would not hold it.
    /// </summary>
    /// <param name="scaled">The network.</param>
    /// <param name="costPlaces">At least its own.</param>
    /// <param name="amountPlaces">Likewise.</param>
    /// <param name="isForChecker">Whether no engine will see it, so that its amounts may be wider.</param>
    public static bool TryRefine(ScaledNetwork scaled, int costPlaces, int amountPlaces, bool isForChecker = false)
    {
        const int CheckedAmountBits = 120;
        int amountBits = isForChecker ? CheckedAmountBits : WideNumbers.TotalAmountBits;
        var costFactor = ExactNumber.PowerOfTen(costPlaces - scaled.Notation.CostPlaces);
        var amountFactor = ExactNumber.PowerOfTen(amountPlaces - scaled.Notation.AmountPlaces);
        if (!HoldsCost(LargestCost(scaled.Network) * costFactor, LongestPath(scaled.Network))
            || (TotalAmount(scaled.Network) * amountFactor).GetBitLength() > amountBits)
        {
            return false;
        }

        Multiply(scaled.Network, costFactor, amountFactor);
        scaled.Notation = scaled.Notation with { CostPlaces = costPlaces, AmountPlaces = amountPlaces };
        return true;
    }

    public static bool HoldsCost(BigInteger cost, int nodeCount) =>
        (BigInteger.Abs(cost) * (nodeCount + 1)).GetBitLength() <= WideNumbers.PathCostBits;

    public static bool HoldsAmount(BigInteger total) => total.GetBitLength() <= WideNumbers.TotalAmountBits;

    /// <summary>No step along an arc costs more, in absolute value, with the cost of the node that it leaves.</summary>
    public static BigInteger LargestCost(FlowNetwork network) =>
        Int128.Max(Largest(network, Quantity.Cost), Largest(network, Quantity.BackCost))
        + Largest(network, Quantity.NodeCost);

    public DecimalScaling Copy()
    {
        var twin = new ScaledNetwork(network.Copy(), scaled.Notation) { Tolerance = scaled.Tolerance };
        var copy = new DecimalScaling(twin) { CostPlacesGiven = CostPlacesGiven };
        copy.fractions.AddRange(fractions);
        return copy;
    }

    /// <summary>Roughly the sum of one kind of amount, in absolute value, before scaling.</summary>
    public double TotalOf(Quantity amount) => (double)Total(network, amount)
        + fractions.Sum(fraction => fraction.Quantity == amount ? Math.Abs(fraction.Value.ToDouble()) : 0);

    /// <summary>The number must be in range, and have its place in the network. Each may be set once.</summary>
    public void Set(Quantity quantity, int index, ExactNumber value) =>
        network.SetExactAt(quantity, index, Keep(quantity, index, value));

    /// <summary>The number must be in range, and each node's supply may be set once.</summary>
    public void SetSupply(int node, ExactNumber supply) =>
        network.SetExactSupply(node, Keep(Quantity.Supply, node, supply));

    /// <summary>
    /// The numbers must be in range, with the capacity at least the lower bound. Each arc may be set once.
    /// </summary>
    public void SetArc(int arc, ExactNumber cost, ExactNumber? capacity, ExactNumber lower) => network.SetExact(
        arc,
        Keep(Quantity.Cost, arc, cost),
        capacity is { } limit ? Keep(Quantity.Capacity, arc, limit) : null,
        Keep(Quantity.Lower, arc, lower));

    /// <summary>Lets an arc be used from head to tail too, once for each. A capacity of null is unlimited.</summary>
    public void SetWayBack(int arc, ExactNumber cost, ExactNumber? capacity) => network.SetWayBack(
        arc,
        Keep(Quantity.BackCost, arc, cost),
        capacity is { } limit ? Keep(Quantity.BackCapacity, arc, limit) : null);

    /// <summary>Limits and prices the flow out of a node, once for each. A capacity of null is unlimited.</summary>
    public void SetNode(int node, ExactNumber? capacity, ExactNumber cost)
    {
        if (capacity is null && cost.Digits.IsZero)
            return;
        network.SetNodeLimits(
            node,
            capacity is { } limit ? Keep(Quantity.NodeCapacity, node, limit) : null,
            Keep(Quantity.NodeCost, node, cost));
    }

    /// <summary>Scales the network in place, and mends its balance.</summary>
    public ScaledNetwork Finish()
    {
        BalanceMending.Apply(ToIntegers());
        return scaled;
    }

    /// <summary>Scales the network in place, to as many places as it has or as 128 bits can hold.</summary>
    public ScaledNetwork ToIntegers()
    {
        if (fractions.Count > 0)
            Scale();
        else if (CostPlacesGiven > 0)
            scaled.Notation = scaled.Notation with { CostPlaces = CostPlacesGiven };
        return scaled;
    }

    // A node with a capacity becomes two.
    private static int LongestPath(FlowNetwork network) => network.NodeCount * (network.HasNodeLimits ? 2 : 1);

    private static Int128 Largest(FlowNetwork network, Quantity cost)
    {
        var stored = network.Stored(cost);
        long least = 0, most = 0;
        foreach (long value in stored)
            (least, most) = (Math.Min(least, value), Math.Max(most, value));

        var largest = Int128.Max(-(Int128)least, most);
        for (int index = 0; largest >= long.MaxValue && index < stored.Length; index++)
            largest = Int128.Max(largest, Int128.Abs(network.ExactAt(cost, index).GetValueOrDefault()));
        return largest;
    }

    public static BigInteger TotalAmount(FlowNetwork network) =>
        Quantities.All.Where(quantity => !quantity.IsCost())
            .Aggregate(Int128.Zero, (sum, amount) => sum + Total(network, amount));

    private static Int128 Total(FlowNetwork network, Quantity amount)
    {
        if (amount == Quantity.Capacity && network.Arcs.Matrix is { } matrix)
            return matrix.Capacity == FlowNetwork.Unlimited ? 0 : (Int128)matrix.Capacity * network.ArcCount;

        var stored = network.Stored(amount);
        long nothing = amount.IsCapacity() ? FlowNetwork.Unlimited : 0;
        Int128 total = 0;
        for (int index = 0; index < stored.Length; index++)
        {
            if (stored[index] != nothing)
                total += Int128.Abs(network.ExactAt(amount, index).GetValueOrDefault());
        }

        return total;
    }

    // A factor too large for 128 bits only ever meets zeros.
    private static void Multiply(FlowNetwork network, BigInteger costFactor, BigInteger amountFactor)
    {
        foreach (var quantity in Quantities.All)
            network.Multiply(quantity, Int128.CreateSaturating(quantity.IsCost() ? costFactor : amountFactor));
    }

    /// <summary>Bounds are rounded outwards, so that they never cross.</summary>
    private static Int128 Rounded(Quantity quantity, ExactNumber value, int places) => (Int128)(
        quantity.IsCapacity() ? value.Ceiling(places)
        : quantity == Quantity.Lower ? value.Floor(places)
        : value.Nearest(places));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Int128 Keep(Quantity quantity, int index, ExactNumber value)
    {
        if (value.Places > 0 || (CostPlacesGiven > 0 && quantity.IsCost()))
        {
            fractions.Add((quantity, index, value));
            return 0;
        }

        return (long)value.Digits;
    }

    /// <summary>Takes a number out of the network, to be stored again once the places are known.</summary>
    private void Defer(Quantity quantity, int index, ExactNumber value)
    {
        fractions.Add((quantity, index, value));
        network.SetExactAt(quantity, index, 0);
    }

    private void Scale()
    {
        int mostCostPlaces = Math.Max(CostPlacesGiven, MostPlaces(ofCosts: true));
        int mostAmountPlaces = MostPlaces(ofCosts: false);
        var (costPlaces, largestCost) = FitCosts(mostCostPlaces);
        int amountPlaces = FitAmounts(mostAmountPlaces);
        for (int arc = 0; costPlaces < CostPlacesGiven && arc < network.ArcCount; arc++)
        {
            if (network.Cost(arc) != 0)
                Defer(Quantity.Cost, arc, new ExactNumber(network.Cost(arc), CostPlacesGiven));
        }

        Multiply(
            network,
            ExactNumber.PowerOfTen(Math.Max(0, costPlaces - CostPlacesGiven)),
            ExactNumber.PowerOfTen(amountPlaces));
        foreach (var (quantity, index, value) in fractions)
        {
            int places = quantity.IsCost() ? costPlaces : amountPlaces;
            network.SetExactAt(quantity, index, Rounded(quantity, value, places));
        }

        scaled.Notation = scaled.Notation with { CostPlaces = costPlaces, AmountPlaces = amountPlaces };

        scaled.RoundingErrors = [.. RoundingErrorsOfSupplies()];
        if (costPlaces < mostCostPlaces || amountPlaces < mostAmountPlaces)
            NoteRounding(largestCost);
    }

    private int MostPlaces(bool ofCosts) =>
        fractions.Max(fraction => fraction.Quantity.IsCost() == ofCosts ? fraction.Value.Places : 0);

    /// <summary>The most places at which the cost of any path fits, and a bound on the cost of a step then.</summary>
    private (int Places, BigInteger LargestCost) FitCosts(int places)
    {
        var largest = LargestCost(network) * ExactNumber.PowerOfTen(places - CostPlacesGiven);
        BigInteger atNodes = network.HasNodeLimits ? largest : 0;
        foreach (var (quantity, _, value) in fractions)
        {
            if (quantity == Quantity.NodeCost)
                atNodes = BigInteger.Max(atNodes, BigInteger.Abs(value.Floor(places)));
            else if (quantity.IsCost())
                largest = BigInteger.Max(largest, BigInteger.Abs(value.Floor(places)));
        }

        for (largest += atNodes; places > 0 && !HoldsCost(largest, LongestPath(network)); places--)
            largest = (largest / 10) + 1;
        return (places, largest);
    }

    private int FitAmounts(int places)
    {
        var total = TotalAmount(network) * ExactNumber.PowerOfTen(places);
        foreach (var (quantity, _, value) in fractions)
        {
            if (!quantity.IsCost())
                total += BigInteger.Abs(value.Floor(places));
        }

        for (; places > 0 && !HoldsAmount(total + fractions.Count); places--)
            total = (total / 10) + 1;
        return places;
    }

    /// <summary>A supply may have been rounded as a double before it came here, and again to fit 128 bits.</summary>
    private IEnumerable<(int Node, ExactNumber Amount)> RoundingErrorsOfSupplies()
    {
        foreach (var (_, node, value) in fractions.Where(fraction => fraction.Quantity == Quantity.Supply))
        {
            BigInteger error = value.Places > scaled.Notation.AmountPlaces ? 1 : 0;
            if (BigInteger.Abs(value.Digits) >= LeastInexactDigits)
                error += 1 + (Int128.Abs(network.ExactSupply(node)) / LeastInexactDigits);
            if (error > 0)
                yield return (node, scaled.Notation.Amount(error));
        }
    }

    /// <summary>
    /// A rounded cost is off by under one unit on each unit of flow that pays it. A rounded amount is off by under one
    /// unit, which can move the optimum by at most the cost of one path.
    /// </summary>
    private void NoteRounding(BigInteger largestCost)
    {
        var notation = scaled.Notation;
        var mostFlow = new NormalForm(network).BasicFlowBound + Total(network, Quantity.BackCapacity)
            + Total(network, Quantity.NodeCapacity) + fractions.Count;
        var mostThroughANode = mostFlow + Total(network, Quantity.Lower);
        Int128 MostPaying(Quantity cost, int index) => cost switch
        {
            Quantity.Cost =>
                Int128.Abs(network.ExactLower(index)) + Int128.Abs(network.ExactCapacity(index) ?? mostFlow),
            Quantity.BackCost => network.CostOf(index).Back?.Capacity ?? mostFlow,
            _ => network.ExactNodeCapacity(index) ?? mostThroughANode,
        };

        BigInteger error = 0, amountsOff = 0;
        foreach (var (quantity, index, value) in fractions)
        {
            if (quantity.IsCost() && value.Places > notation.CostPlaces)
                error += MostPaying(quantity, index);
            amountsOff += !quantity.IsCost() && value.Places > notation.AmountPlaces ? 1 : 0;
        }

        var bound = notation.Total(error + (amountsOff * (largestCost + 1) * network.NodeCount));
        string note = $"128 bits hold only {notation.CostPlaces} decimal places of these costs and "
            + $"{notation.AmountPlaces} of these amounts, so some were rounded; "
            + $"the optimum is off by at most {bound.ToDouble() * 1.01:G3}";
        scaled.Notation = notation with { ErrorBound = bound, Notes = [.. notation.Notes, note] };
        scaled.Rounding = (fractions, note);
    }
}
