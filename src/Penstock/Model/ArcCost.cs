using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// What an arc costs, as a convex function of its signed flow. The checker, the reductions and the writers all read a
/// cost through this view. Each direction is a <see cref="Way"/> with a linear cost, and <c>foreach</c> lists them. A
/// <see cref="Curve"/> bends each of them alike.
/// </summary>
internal readonly struct ArcCost(FlowNetwork network, int arc)
{
    /// <summary>The significant digits that are shown of a cost that was worked out in doubles.</summary>
    public const int ShownDigits = 10;

    /// <summary>In the user's units, whatever the network's are. Null if the cost is linear.</summary>
    public CostCurve? Curve => network.CurveOf(arc);

    /// <summary>The piece from the tail to the head.</summary>
    public Way Forward
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int tail = network.Tail(arc);
            return new Way(
                arc, IsBack: false, tail, network.Head(arc), network.ExactCost(arc), network.ExactNodeCost(tail),
                network.ExactCapacity(arc), network.ExactLower(arc));
        }
    }

    /// <summary>The piece from the head to the tail, which shows as a negative flow. Null for a one-way arc.</summary>
    public Way? Back => IsTwoWay ? BackOfTwoWay : null;

    public bool IsTwoWay => network.IsTwoWay(arc);

    /// <summary>Whether it has the same own cost and capacity either way.</summary>
    public bool IsUndirected =>
        Back is { } back && (back.OwnCost, back.Capacity) == (Forward.OwnCost, Forward.Capacity);

    private Way BackOfTwoWay => new(
        arc, IsBack: true, network.Head(arc), network.Tail(arc),
        network.ExactAt(Quantity.BackCost, arc).GetValueOrDefault(), network.ExactNodeCost(network.Head(arc)),
        network.ExactAt(Quantity.BackCapacity, arc), Lower: 0);

    /// <summary>The linear cost of a flow is this times the flow.</summary>
    public Int128 RateAt(Int128 flow) => flow < 0 && IsTwoWay ? -BackOfTwoWay.Cost : Forward.Cost;

    /// <summary>A way, cut where the steps start. Its bounds are shared out in order.</summary>
    /// <param name="way">One of this arc's.</param>
    /// <param name="notation">Its places hold those of the steps.</param>
    public List<Way> StepsOf(Way way, Notation notation)
    {
        List<Way> steps = [];
        var (rest, start) = (way, Int128.Zero);
        foreach (var (from, cost) in Curve?.Tiers ?? [])
        {
            var length = (Int128)from.Floor(notation.AmountPlaces) - start;
            if (rest.Capacity <= length)
                break;
            steps.Add(rest with { Capacity = length, Lower = Int128.Min(rest.Lower, length) });
            start += length;
            rest = rest with
            {
                OwnCost = (Int128)cost.Floor(notation.CostPlaces),
                Capacity = rest.Capacity - length,
                Lower = Int128.Max(rest.Lower - length, 0),
            };
        }

        steps.Add(rest);
        return steps;
    }

    /// <summary>
    /// What a little more flow would cost for each unit, in the direction that is used and without the node's cost.
    /// </summary>
    public double MarginalAt(Int128 flow, Notation notation) =>
        flow < 0 && IsTwoWay ? MarginalAlong(BackOfTwoWay, -flow, notation) : MarginalAlong(Forward, flow, notation);

    /// <summary>As <see cref="MarginalAt"/>, for the amount that goes one way.</summary>
    public double MarginalAlong(Way way, Int128 flow, Notation notation)
    {
        if (Curve is { Tiers: [_, ..] steps } && notation.Amount(flow) is var amount && steps[0].From <= amount)
            return Array.FindLast(steps, step => step.From <= amount).Cost.ToDouble();
        return DecimalPlaces.Value(way.OwnCost, notation.CostPlaces)
            + (Curve?.Smooth.SlopeAt(DecimalPlaces.Value(flow, notation.AmountPlaces)) ?? 0);
    }

    /// <summary>What the curve adds to the linear cost of a flow.</summary>
    public ExactNumber ExtraAt(Int128 flow, Notation notation)
    {
        var (way, amount) =
            flow < 0 && IsTwoWay ? (BackOfTwoWay, notation.Amount(-flow)) : (Forward, notation.Amount(flow));
        ExactNumber extra = 0, before = notation.Cost(way.OwnCost);
        foreach (var (from, cost) in Curve?.Tiers ?? [])
            (extra, before) = (from < amount ? extra + ((cost - before) * (amount - from)) : extra, cost);
        return Curve is { Smooth.IsNone: false }
            ? ((ExactNumber)Curve.Smooth.ValueAt(amount.ToDouble())).Rounded(15)
            : extra;
    }

    public Pieces GetEnumerator() => new(this);

    public struct Pieces(ArcCost cost)
    {
        private int taken;

        public readonly Way Current
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => taken == 1 ? cost.Forward : cost.BackOfTwoWay;
        }

        public bool MoveNext() => ++taken == 1 || (taken == 2 && cost.IsTwoWay);
    }
}

/// <summary>One piece of an arc's cost: a direction in which it may be used, with a price and a range.</summary>
/// <param name="Arc">The arc.</param>
/// <param name="IsBack">Whether it leads from the arc's head to its tail.</param>
/// <param name="From">The node that it leaves.</param>
/// <param name="To">The node that it enters.</param>
/// <param name="OwnCost">Of a unit, as the user gave it.</param>
/// <param name="NodeCost">What a unit pays to leave <paramref name="From"/>.</param>
/// <param name="Capacity">Null if it is unlimited.</param>
/// <param name="Lower">The least that it must carry.</param>
internal readonly record struct Way(
    int Arc, bool IsBack, int From, int To, Int128 OwnCost, Int128 NodeCost, Int128? Capacity, Int128 Lower)
{
    /// <summary>All that a unit pays.</summary>
    public Int128 Cost => OwnCost + NodeCost;
}
