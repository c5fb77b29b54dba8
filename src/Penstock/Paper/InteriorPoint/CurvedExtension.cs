using Penstock.Collections;
using Penstock.Model;
using Penstock.Reductions.Curves;

namespace Penstock.Paper.InteriorPoint;

/// <summary>
/// The graph and the flow that the method works on when costs are curved. As in <see cref="Extension"/>, expensive
/// edges to a root take up what the start leaves over, and wide arcs are boxed in. But curves allow no bound on prices
/// or flows in advance, so the root's cost and the box both grow when they are in the way. Amounts are in the network's
/// integer units, and costs are the user's for such a unit.
/// </summary>
internal sealed class CurvedExtension
{
    public const int Artificial = -1;

    // The first box has about 2^this grains, and no box has more than 2^MostBoxBits.
    private const int FirstBoxBits = 76;
    private const int MostBoxBits = 120;

    private const int Growth = 32;

    private readonly RealForm form;
    private readonly FlowNetwork network;
    private Int128 box;

    public CurvedExtension(RealForm form)
    {
        (this.form, network) = (form, form.Problem.Network);
        Unit = 1 / DecimalPlaces.PowerOfTen(form.Problem.AmountPlaces);
        double amount = form.UsualAmount(), price = form.UsualPrice(amount);
        double total = amount + form.Supplies.Sum(Math.Abs);
        for (int arc = 0; arc < form.ArcCount; arc++)
            total += Math.Abs(form.Clamp(arc, 0));
        Grid = new FixedPoint<Int128>(Math.Max(0, FirstBoxBits - Math.ILogB(4 * total / Unit)));
        box = Grid.FromDouble(4 * total / Unit);
        (FirstPrice, RootCost) = (amount * price, price * Unit * Growth * Math.Sqrt(form.NodeCount));

        var excesses = new Int128[form.NodeCount];
        for (int node = 0; node < excesses.Length; node++)
            excesses[node] = Grid.FromWhole(network.ExactSupply(node));
        List<Edge> edges = [];
        for (int arc = 0; arc < form.ArcCount; arc++)
        {
            var edge = Boxed(new Edge { Arc = arc, Tail = form.Tails[arc], Head = form.Heads[arc] });
            double start = form.Inside(arc, form.MarginFor(arc, amount, price)) / Unit;
            edge.Flow = Int128.Clamp(Math.Sign(start) * Grid.FromDouble(Math.Abs(start)), edge.Lower, edge.Upper);
            excesses[edge.Tail] -= edge.Flow;
            excesses[edge.Head] += edge.Flow;
            if (edge.Lower < edge.Upper)
                edges.Add(edge);
        }

        for (int node = 0, root = form.NodeCount; node < excesses.Length; node++)
        {
            var (tail, head, flow) = excesses[node] > 0 ? (node, root, excesses[node]) : (root, node, -excesses[node]);
            if (flow != 0)
                edges.Add(new Edge { Arc = Artificial, Tail = tail, Head = head, Flow = flow, Upper = 2 * flow });
        }

        Edges = [.. edges];
    }

    public Edge[] Edges { get; }

    public int VertexCount => form.NodeCount + 1;

    public FixedPoint<Int128> Grid { get; }

    /// <summary>One of the network's amounts, in the user's units.</summary>
    public double Unit { get; }

    /// <summary>What a usual arc spends.</summary>
    public double FirstPrice { get; }

    public double RootCost { get; private set; }

    public double LinearCost(in Edge edge) => edge.Arc == Artificial ? RootCost : form.Costs[edge.Arc] * Unit;

    public ArcCurve CurveOf(in Edge edge) => edge.Arc == Artificial ? default : form.Curves[edge.Arc];

    /// <summary>In the user's units.</summary>
    public double RealFlow(Int128 flow) => Unit * (flow < 0 ? -Grid.ToDouble(-flow) : Grid.ToDouble(flow));

    /// <summary>What the flow through the root costs.</summary>
    public double SpentAtRoot() => RootCost * Edges.Sum(edge => edge.Arc == Artificial ? Grid.ToDouble(edge.Flow) : 0);

    public void RaiseRootCost() => RootCost *= Growth;

    /// <summary>
    /// Whether some flow is within a share of the box's size from a side that is no bound of its arc.
    /// </summary>
    public bool IsBoxTight(double share)
    {
        var near = Grid.FromDouble(share * Grid.ToDouble(box));
        return Array.Exists(Edges, edge => edge.Arc != Artificial
            && ((edge.Upper - edge.Flow < near && edge.Upper == Centre(edge.Arc) + box)
                || (edge.Flow - edge.Lower < near && edge.Lower == Centre(edge.Arc) - box)));
    }

    public bool TryWidenBox()
    {
        if (box > (Int128.One << MostBoxBits) / Growth)
            return false;
        box *= Growth;
        foreach (ref var edge in Edges.AsSpan())
            edge = edge.Arc == Artificial ? edge : Boxed(edge);
        return true;
    }

    /// <summary>The flow nearest to 0 that an arc allows.</summary>
    private Int128 Centre(int arc) =>
        Grid.FromWhole(Int128.Clamp(0, network.ExactLower(arc), network.ExactCapacity(arc) ?? Int128.MaxValue));

    private Edge Boxed(Edge edge)
    {
        Int128 centre = Centre(edge.Arc), lower = network.ExactLower(edge.Arc);
        edge.Lower = lower > (centre - box) >> Grid.Bits ? Grid.FromWhole(lower) : centre - box;
        edge.Upper = network.ExactCapacity(edge.Arc) is { } capacity && capacity <= (centre + box) >> Grid.Bits
            ? Grid.FromWhole(capacity)
            : centre + box;
        return edge;
    }

    /// <summary>Its amounts are in grains.</summary>
    internal struct Edge
    {
        public int Arc;
        public int Tail;
        public int Head;
        public Int128 Lower;
        public Int128 Upper;
        public Int128 Flow;
    }
}
