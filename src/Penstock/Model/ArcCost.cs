using System.Runtime.CompilerServices;

namespace Penstock.Model;

/// <summary>
/// What an arc costs, as a convex function of its signed flow in linear pieces. The checker, the reductions and the
/// writers all read a cost through this view. Each piece is a <see cref="Way"/>, and <c>foreach</c> lists them.
/// </summary>
internal readonly struct ArcCost(FlowNetwork network, int arc)
{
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

    /// <summary>The cost of a flow is this times the flow.</summary>
    public Int128 RateAt(Int128 flow) => flow < 0 && IsTwoWay ? -BackOfTwoWay.Cost : Forward.Cost;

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
