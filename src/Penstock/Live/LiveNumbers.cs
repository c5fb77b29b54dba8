using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Live;

/// <summary>An arc's numbers in the caller's units. A capacity of null is unlimited.</summary>
internal readonly record struct ArcNumbers(ExactNumber Cost, ExactNumber? Capacity, ExactNumber Lower)
{
    public int AmountPlaces => Math.Max(Capacity?.Places ?? 0, Lower.Places);
}

/// <summary>
/// Stores the caller's decimals in the solver as integers. What does not fit the scale is rounded, and its true value
/// is kept, so errors never pile up. A cost goes to the nearest. Bounds go outwards, and a supply may take either
/// neighbour, so a network that has a flow still has one.
/// </summary>
internal sealed class LiveNumbers(LiveSolver solver, LiveBalance balance, Numbering nodes, Numbering arcs)
{
    private readonly FlowNetwork network = solver.Network;
    private readonly Dictionary<int, ArcNumbers> roundedArcs = [];
    private readonly Dictionary<int, ExactNumber> roundedSupplies = [];
    private int roundedCosts;
    private int roundedBounds;
    private int longestCost;
    private int longestAmount;

    // Null until an error bound is asked for.
    private RoundedFlowBound? flowBound;

    public int CostPlaces { get; private set; }

    public int AmountPlaces { get; private set; }

    public bool RoundsCosts => roundedCosts > 0;

    public bool RoundsAmounts => roundedBounds + roundedSupplies.Count > 0;

    /// <summary>Enough places for every cost to be exact.</summary>
    public int ExactCostPlaces => RoundsCosts ? longestCost : CostPlaces;

    public int ExactAmountPlaces => RoundsAmounts ? longestAmount : AmountPlaces;

    /// <summary>Says what the integers that are already in the solver count in.</summary>
    public void StartAt(Notation notation) => (CostPlaces, AmountPlaces) = (notation.CostPlaces, notation.AmountPlaces);

    public ExactNumber SupplyOf(int node) =>
        roundedSupplies.TryGetValue(node, out var supply) ? supply : new(balance.SupplyOf(node), AmountPlaces);

    public ArcNumbers OfArc(int arc) => roundedArcs.TryGetValue(arc, out var numbers) ? numbers : new(
        new ExactNumber(network.ExactCost(arc), CostPlaces),
        network.ExactCapacity(arc) is { } capacity ? new ExactNumber(capacity, AmountPlaces) : null,
        new ExactNumber(network.ExactLower(arc), AmountPlaces));

    public void SetSupply(int node, ExactNumber supply)
    {
        CountSupply(node, -1);
        var least = (Int128)supply.Floor(AmountPlaces);
        bool isRounded = supply.Places > AmountPlaces && supply.Ceiling(AmountPlaces) != least;
        balance.SetSupply(node, least, isRounded ? least + 1 : least);
        if (isRounded)
            (roundedSupplies[node], longestAmount) = (supply, Math.Max(longestAmount, supply.Places));
        else
            roundedSupplies.Remove(node);
        CountSupply(node, 1);
    }

    /// <summary>No number may end in a needless zero beyond the scale.</summary>
    public void SetArc(int arc, int tail, int head, in ArcNumbers numbers, bool isNew)
    {
        if (!isNew)
            Forget(arc);
        solver.SetArc(
            arc,
            tail,
            head,
            (Int128)numbers.Cost.Nearest(CostPlaces),
            (Int128?)numbers.Capacity?.Ceiling(AmountPlaces),
            (Int128)numbers.Lower.Floor(AmountPlaces),
            isNew);
        if (numbers.Cost.Places > CostPlaces || numbers.AmountPlaces > AmountPlaces)
        {
            roundedArcs[arc] = numbers;
            CountRounded(numbers, 1);
        }

        CountArc(arc, 1);
    }

    public void SetCost(int arc, ExactNumber cost)
    {
        var (tail, head) = (network.Tail(arc), network.Head(arc));
        if (cost.Places > CostPlaces || flowBound is not null || roundedArcs.ContainsKey(arc))
        {
            SetArc(arc, tail, head, OfArc(arc) with { Cost = cost }, isNew: false);
            return;
        }

        var scaled = (Int128)cost.Floor(CostPlaces);
        solver.SetArc(arc, tail, head, scaled, network.ExactCapacity(arc), network.ExactLower(arc), isNew: false);
    }

    public void ClearArc(int arc)
    {
        Forget(arc);
        solver.ClearArc(arc);
    }

    /// <summary>Moves to other places, which must fit, and rounds afresh from the true values.</summary>
    public void Rescale(int costPlaces, int amountPlaces)
    {
        DecimalShift costs = new(costPlaces - CostPlaces), amounts = new(amountPlaces - AmountPlaces);
        var supplies = nodes.Places()
            .Where(node => roundedSupplies.ContainsKey(node) || amounts.LosesDigitsOf(balance.SupplyOf(node)))
            .Select(node => (node, SupplyOf(node).Trimmed()))
            .ToList();
        var inexact = arcs.Places()
            .Where(arc => roundedArcs.ContainsKey(arc) || costs.LosesDigitsOf(network.ExactCost(arc))
                || amounts.LosesDigitsOf(network.ExactCapacity(arc) ?? 0)
                || amounts.LosesDigitsOf(network.ExactLower(arc)))
            .Select(arc => (arc, OfArc(arc)))
            .ToList();

        solver.Rescale(costs, amounts);
        balance.Recount();
        roundedArcs.Clear();
        (CostPlaces, AmountPlaces, flowBound) = (costPlaces, amountPlaces, null);
        roundedCosts = roundedBounds = longestCost = longestAmount = 0;
        foreach (var (node, supply) in supplies)
            SetSupply(node, supply);
        foreach (var (arc, (cost, capacity, lower)) in inexact)
        {
            var numbers = new ArcNumbers(cost.Trimmed(), capacity?.Trimmed(), lower.Trimmed());
            SetArc(arc, network.Tail(arc), network.Head(arc), numbers, isNew: false);
        }
    }

    /// <summary>
    /// The most by which the optimum of the true numbers can differ from the solver's. A rounded cost is off by half a
    /// unit on each unit of flow. A rounded amount is off by under one unit, which moves along at most one path.
    /// </summary>
    public ExactNumber ErrorBound(Int128 largestCost)
    {
        var halfUnits = RoundsCosts ? (flowBound ?? StartFlowBound()).Total(solver.TotalAmount, network.NodeCount) : 0;
        var units = (BigInteger)((2L * roundedBounds) + roundedSupplies.Count) * (largestCost + 1) * network.NodeCount;
        return new ExactNumber((5 * halfUnits) + (10 * units), CostPlaces + AmountPlaces + 1).Trimmed();
    }

    private RoundedFlowBound StartFlowBound()
    {
        flowBound = new RoundedFlowBound();
        foreach (int node in nodes.Places())
            CountSupply(node, 1);
        foreach (int arc in arcs.Places())
            CountArc(arc, 1);
        return flowBound;
    }

    private void Forget(int arc)
    {
        CountArc(arc, -1);
        if (roundedArcs.Remove(arc, out var numbers))
            CountRounded(numbers, -1);
    }

    private void CountRounded(in ArcNumbers numbers, int sign)
    {
        roundedCosts += numbers.Cost.Places > CostPlaces ? sign : 0;
        roundedBounds += numbers.AmountPlaces > AmountPlaces ? sign : 0;
        longestCost = Math.Max(longestCost, numbers.Cost.Places);
        longestAmount = Math.Max(longestAmount, numbers.AmountPlaces);
    }

    private void CountSupply(int node, int sign) =>
        flowBound?.CountSupply(node, (Int128)SupplyOf(node).Ceiling(AmountPlaces), sign);

    private void CountArc(int arc, int sign)
    {
        if (flowBound is null)
            return;
        var cost = OfArc(arc).Cost;
        flowBound.CountArc(network, arc, isRounded: cost.Places > CostPlaces, isNegative: cost.Digits.Sign < 0, sign);
    }
}
