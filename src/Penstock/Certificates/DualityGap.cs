using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// The cost of a feasible flow on a network with curves, and how far the dual bound of its potentials lies from that.
/// The bound is <see cref="DualBound"/>'s, with each curve's conjugate in place of a linear term. The gap is summed
/// way by way, so that no term is negative and none cancels. Linear costs, steps, and whole powers of whole flows are
/// exact. The rest is in doubles, with their rounding added.
/// </summary>
internal sealed class DualityGap
{
    /// <summary>An objective whose terms cancel counts as at least this share of their sizes.</summary>
    private const double LeastShareOfTerms = 1e-5;

    // With numbers up to this, a reduced cost fits in 64 bits.
    private const long LargestNarrow = 1L << 61;

    // With these, a reduced cost fits in 128 bits, and so does the room beside a flow.
    private static readonly Int128 Largest = Int128.One << 122;

    private readonly Question question;
    private readonly FlowNetwork network;
    private readonly CurvedWays ways;
    private ExactSum linearCost;
    private ExactSum linearBound;
    private BigInteger polynomialCost;
    private BigInteger polynomialGap;
    private DoubleDouble smoothCost;
    private double smoothGap;
    private double costError;

    /// <param name="question">Its places hold those of its steps. If it is whole, its amounts have none.</param>
    /// <param name="claim">Its flow is feasible. Its cost is not read.</param>
    public DualityGap(Question question, OptimalFlow claim)
    {
        (this.question, network) = (question, question.Network);
        ways = new CurvedWays(question, claim);
        Fault = claim.Potentials.Count != network.NodeCount
            ? $"there are {claim.Potentials.Count} potentials for {network.NodeCount} nodes"
            : Sum(claim);
        if (Fault is not null)
            return;

        var exactCost = linearCost.Value + (network.Sense * polynomialCost);
        var exactGap = (network.Sense * (linearCost.Value - linearBound.Value)) + polynomialGap;
        Cost = question.Notation.Total(exactCost) + smoothCost.Value;
        costError += SmoothWay.Rounding * Math.Abs(smoothCost.Value);
        Gap = question.Notation.Total(exactGap) + (smoothGap * (1 + (SmoothWay.Rounding * network.ArcCount)));
    }

    /// <summary>Why the potentials bound nothing, or null.</summary>
    public string? Fault { get; }

    /// <summary>Of the flow, but for rounding.</summary>
    public ExactNumber Cost { get; }

    /// <summary>Whether nothing was rounded in <see cref="Cost"/>.</summary>
    public bool IsCostExact => costError == 0;

    /// <summary>The dual bound is no further than this from the flow's true cost.</summary>
    public ExactNumber Gap { get; }

    /// <summary>Roughly the cost with every term taken as positive.</summary>
    public double Magnitude { get; private set; }

    /// <summary>
    /// The width of a range that holds an objective, the flow's cost, the dual bound and so the optimum.
    /// </summary>
    public ExactNumber ErrorOf(ExactNumber objective)
    {
        var (least, most) = Range;
        return (most > objective ? most : objective) - (least < objective ? least : objective);
    }

    /// <summary>The optimum lies between these.</summary>
    public (ExactNumber Least, ExactNumber Most) Range => network.Maximizes
        ? (Cost - costError, Cost + costError + Gap)
        : (Cost - costError - Gap, Cost + costError);

    /// <summary>What a share of the objective comes to.</summary>
    public ExactNumber Allowance(double share) =>
        share * Math.Max(Math.Abs(Cost.ToDouble()), LeastShareOfTerms * Magnitude);

    /// <summary>Null if one is above a size.</summary>
    private static long[]? Narrowed(IReadOnlyList<Int128> values, long most)
    {
        long[] narrow = GC.AllocateUninitializedArray<long>(values.Count);
        for (int index = 0; index < narrow.Length; index++)
        {
            var value = values[index];
            narrow[index] = (long)value;
            if (value != narrow[index] || narrow[index] > most || narrow[index] < -most)
                return null;
        }

        return narrow;
    }

    private string? Sum(OptimalFlow claim)
    {
        var (flows, potentials) = (Narrowed(claim.Flows, LargestNarrow), Narrowed(claim.Potentials, LargestNarrow));
        bool areNarrow = flows is not null && potentials is not null;
        if (!areNarrow && claim.Flows.Concat(claim.Potentials).Any(value => value > Largest || value < -Largest))
            return "a number in the answer is too large";

        var prices = CurvedNodePrices.For(question, ways);
        bool isUsual = areNarrow && prices is null && !question.IsWhole;
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            if (!(isUsual && TryAddUsual(arc, flows![arc], potentials!)) && !TryAddArc(arc, claim.Flows[arc], prices))
            {
                return $"arc {question.Notation.Number(arc)} gains without limit at these potentials, "
                    + "so they bound nothing";
            }
        }

        DualBound.AddNodes(ref linearBound, question, claim.Potentials, prices, claim.Throughput);
        return double.IsFinite(smoothCost.Value + costError + smoothGap + Magnitude) ? null : "the cost is too large";
    }

    /// <summary>
    /// The same sums in 64 bits, for a one-way arc with a power or no curve. It declines any other, and any fault.
    /// </summary>
    private bool TryAddUsual(int arc, long flow, long[] potentials)
    {
        var curve = network.CurveOf(arc);
        long cost = network.Cost(arc), lower = network.Lower(arc), capacity = network.Capacities[arc];
        if (network.IsTwoWay(arc) || curve is { Smooth.Coefficient: 0 } || cost is > LargestNarrow or < -LargestNarrow
            || lower < -LargestNarrow || capacity > LargestNarrow)
        {
            return false;
        }

        long signed = cost + potentials[network.Tails[arc]] - potentials[network.Heads[arc]];
        long reduced = network.Sense * signed;
        if (flow == 0 && lower == 0 && reduced >= 0)
            return true;
        if (curve is null && reduced < 0 && capacity == FlowNetwork.Unlimited)
            return false;

        double amount = ways.Amount(flow);
        linearBound.AddProduct(signed, curve is not null ? flow : reduced < 0 ? capacity : lower);
        linearCost.AddProduct(cost, flow);
        Magnitude += Math.Abs(ways.Cost(cost) * amount);
        if (curve is null)
            return true;

        double room = capacity == FlowNetwork.Unlimited ? double.PositiveInfinity : ways.Amount(capacity - flow);
        var smooth = new SmoothWay(
            curve.Smooth, network.Sense, amount, double.NegativeInfinity, double.PositiveInfinity,
            ways.Amount(flow - lower), room);
        smoothGap += smooth.Gap(ways.Cost(reduced), isWhole: false);
        AddValue(curve.Smooth, amount);
        return true;
    }

    private bool TryAddArc(int arc, Int128 flow, Int128[]? prices)
    {
        var cost = network.CostOf(arc);
        foreach (var way in cost)
        {
            var price = prices is null ? 0 : network.Sense * prices[way.From];
            bool isBounded = cost.Curve switch
            {
                null => TryAddLinear(way, ways.FlowOn(way), price),
                { Tiers.Length: > 0 } => TryAddSteps(way, price),
                var curve => TryAddCurve(way, curve, price, isUsed: way.IsBack == (cost.IsTwoWay && flow < 0)),
            };
            if (!isBounded)
                return false;
        }

        return true;
    }

    private bool TryAddSteps(Way way, Int128 price) =>
        ways.Steps(way).All(piece => TryAddLinear(piece.Step, piece.Flow, price));

    private bool TryAddLinear(in Way way, Int128 flow, Int128 price)
    {
        var reduced = ways.Reduced(way) + price;
        var best = reduced < 0 ? way.Capacity : way.Lower;
        AddProducts(way, flow, reduced, best.GetValueOrDefault());
        return best is not null;
    }

    /// <summary>An edge's curve is paid once, in the direction that is used.</summary>
    private bool TryAddCurve(in Way way, CostCurve curve, Int128 price, bool isUsed)
    {
        Int128 flow = ways.FlowOn(way), reduced = ways.Reduced(way) + price;
        if (flow == 0 && way.Lower == 0 && reduced >= 0 && curve.Smooth.Function is null)
            return true;
        AddProducts(way, flow, reduced, flow);
        if (ways.Polynomial(way, curve) is { } exact)
        {
            polynomialCost += exact.ValueAt(flow);
            polynomialGap += exact.Gap(reduced);
            return true;
        }

        var smooth = ways.Smooth(way, curve.Smooth);
        double gap = smooth.Gap(ways.Cost(reduced), question.IsWhole);
        smoothGap += gap;
        if (isUsed)
            AddValue(curve.Smooth, smooth.Flow);
        return double.IsFinite(gap);
    }

    private void AddValue(ArcCurve curve, double flow)
    {
        double value = curve.ValueAt(flow);
        smoothCost += value;
        costError += SmoothWay.ErrorOf(curve, flow, value);
        Magnitude += Math.Abs(value);
    }

    private void AddProducts(in Way way, Int128 flow, Int128 reduced, Int128 best)
    {
        if (best != 0)
            linearBound.AddProduct(network.Maximizes ? -reduced : reduced, best);
        if (flow == 0)
            return;
        linearCost.AddProduct(way.Cost, flow);
        Magnitude += Math.Abs(ways.Cost(way.Cost) * ways.Amount(flow));
    }
}
