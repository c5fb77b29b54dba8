using System.Numerics;

namespace Penstock.Model;

/// <summary>What is asked of a network: the best flow for its supplies, or a max flow if there are terminals.</summary>
internal record Question(ScaledNetwork Scaled, (int Source, int Sink)? Terminals = null)
{
    /// <summary>For a network that a caller passes.</summary>
    public Question(FlowNetwork network, (int Source, int Sink)? terminals = null)
        : this(ScaledNetwork.Of(network), terminals)
    {
    }

    public FlowNetwork Network => Scaled.Network;

    /// <summary>With terminals: whether the cheapest of the greatest flows is wanted, or any of them.</summary>
    public bool HasCosts { get; init; }

    /// <summary>Whether it matches nodes in pairs, as a <c>p asn</c> file or a matrix with no amounts does.</summary>
    public bool IsAssignment { get; init; }

    /// <summary>Whether only whole flows count. Then its amounts have no places.</summary>
    public bool IsWhole { get; init; }

    /// <summary>With curves: how far an optimal flow's cost may be from its dual bound, as a share of it.</summary>
    public double Gap { get; init; } = CurvedProblem.UsualGap;

    /// <summary>The most threads for checking and writing an answer, which come out the same for any number.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Whether costs that are not linear play a part.</summary>
    public bool HasCurves => Network.HasCurves && !IsPlainMaxFlow;

    /// <summary>Set if demand may go unmet, or supply unsent, at a price.</summary>
    public PricedAmounts? Priced { get; init; }

    /// <summary>Whether the objective is an amount, and costs play no part.</summary>
    public bool IsPlainMaxFlow => Terminals is not null && !HasCosts;

    public bool SuitsMaxFlowEngines => IsPlainMaxFlow && !Network.Lowers.ContainsAnyExcept(0);

    public Notation Notation => Scaled.Notation;

    /// <summary>A note that a tolerance was given to no effect, or null.</summary>
    public string? IdleTolerance => Scaled.Tolerance > 0 && (Network.Balance != Balance.Exact || Terminals is not null)
        ? "the tolerance is not used, since it applies only to supplies under exact balance"
        : null;

    /// <summary>What was done to the numbers, for the user to know.</summary>
    public IReadOnlyList<string> Notes => IdleTolerance is { } idle ? [.. Notation.Notes, idle] : Notation.Notes;

    /// <summary>A node's supply as the user gave it. A demand is negative.</summary>
    public Int128 SupplyOf(int node) => Priced?.SupplyOf(Network, node) ?? Network.ExactSupply(node);

    /// <summary>Why it cannot be solved as it is stated. Null if it can.</summary>
    public string? Fault()
    {
        if (Terminals is var (source, sink))
        {
            if (source == sink)
                return "the source and the sink must differ";
            if (Network.Supplies.IndexOfAnyExcept(0) is >= 0 and int node)
            {
                return $"node {Notation.Label(node)} has a supply or a demand, but in a max flow only the source "
                    + "sends and only the sink receives; leave out the amounts, or the source and the sink";
            }
        }

        return StatementFaults.OfBounds(Scaled) ?? (IsPlainMaxFlow ? null : StatementFaults.OfCosts(Scaled));
    }

    public static void ThrowIf(string? fault)
    {
        if (fault is not null)
            throw new ArgumentException($"{char.ToUpperInvariant(fault[0])}{fault[1..]}.");
    }

    public void ThrowIfFaulty() => ThrowIf(Fault());

    /// <summary>
    /// A threshold in scaled units. Totals are whole in those, so rounding towards the better side changes no answer.
    /// </summary>
    public BigInteger ScaleThreshold(ExactNumber threshold) =>
        Network.Maximizes ? threshold.Ceiling(Notation.TotalPlaces) : threshold.Floor(Notation.TotalPlaces);

    /// <summary>A value of the objective in the user's units: a total cost, or for plain max flow an amount.</summary>
    public ExactNumber? Objective(BigInteger? scaled) =>
        scaled is not { } value ? null : IsPlainMaxFlow ? Notation.Amount(value) : Notation.Total(value);

    /// <summary>
    /// What one unit costs along a route, at its arcs and its nodes, in the user's units. On a curve that is the
    /// average of all the arc's units, so that the routes add up to the objective.
    /// </summary>
    public ExactNumber UnitCost(FlowPath path, FeasibleFlow flow)
    {
        var linear = Notation.Cost(path.Arcs.Aggregate(
            Int128.Zero,
            (sum, arc) => sum + (Int128.Sign(flow.Flows[arc]) * Network.CostOf(arc).RateAt(flow.Flows[arc]))));
        double AverageExtra(int arc) => Network.CostOf(arc).ExtraAt(flow.Flows[arc], Notation).ToDouble()
            / Notation.Amount(Int128.Abs(flow.Flows[arc])).ToDouble();
        double extra = HasCurves ? path.Arcs.Sum(AverageExtra) : 0;
        return extra == 0 ? linear : (linear + extra).Rounded(ArcCost.ShownDigits);
    }
}
