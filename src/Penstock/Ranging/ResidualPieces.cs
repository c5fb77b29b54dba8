using System.Diagnostics;
using Penstock.Certificates;
using Penstock.Model;

namespace Penstock.Ranging;

/// <summary>
/// A best flow as plain arcs with costs to minimise, called pieces. Each arc is the piece with its own number. Further
/// pieces are the ways back, the capacities of nodes, which lead to an exit of the node, and the amounts that are
/// limits, which lead from a spring or to a drain. A piece that can rise has a reduced cost of at least 0, and one that
/// can fall of at most 0.
/// </summary>
internal sealed class ResidualPieces
{
    private readonly Dictionary<int, int> waysBack = [];
    private readonly Dictionary<int, int> nodeCapacities = [];
    private readonly List<Int128> potentials;

    public ResidualPieces(FlowNetwork network, OptimalFlow best)
    {
        int sense = network.Sense;
        potentials = [.. best.Potentials.Select(potential => sense * potential)];
        Spring = AddNode(0);
        Drain = AddNode(sense * (best.Throughput?.Price ?? 0));
        Pieces = new List<Piece>(network.ArcCount + (network.Balance == Balance.Exact ? 0 : network.NodeCount));

        var prices = network.HasNodeLimits ? NodePrices.For(network, best.Potentials) : [];
        int[] exits = [.. Enumerable.Range(0, network.NodeCount).Select(node =>
            network.ExactNodeCapacity(node) is null ? node : AddNode(potentials[node] + (sense * prices[node])))];
        Int128[] outflows = new Int128[network.NodeCount], inflows = new Int128[network.NodeCount];
        int AddWay(Way way)
        {
            var flow = way.IsBack ? -best.Flows[way.Arc] : best.Flows[way.Arc];
            flow = network.IsTwoWay(way.Arc) ? Int128.Max(flow, 0) : flow;
            outflows[way.From] += flow;
            inflows[way.To] += flow;
            return Add(exits[way.From], way.To, sense * way.Cost, way.Lower, flow, way.Capacity);
        }

        for (int arc = 0; arc < network.ArcCount; arc++)
            AddWay(network.CostOf(arc).Forward);
        for (int arc = 0; network.HasWaysBack && arc < network.ArcCount; arc++)
        {
            if (network.CostOf(arc).Back is { } back)
                waysBack[arc] = AddWay(back);
        }

        WayCount = Pieces.Count;
        for (int node = 0; node < network.NodeCount; node++)
        {
            if (network.ExactNodeCapacity(node) is { } capacity)
                nodeCapacities[node] = Add(node, exits[node], 0, 0, outflows[node], capacity);
        }

        CapacityCount = Pieces.Count;
        for (int node = 0; node < network.NodeCount; node++)
        {
            var (least, most) = Evidence.NetOutflowRange(network, node);
            if (least == 0 && most > 0)
                Add(Spring, node, 0, 0, outflows[node] - inflows[node], most);
            else if (least < 0 && most == 0)
                Add(node, Drain, 0, 0, inflows[node] - outflows[node], -least);
        }
    }

    public List<Piece> Pieces { get; }

    public IReadOnlyList<Int128> Potentials => potentials;

    public int NodeCount => potentials.Count;

    /// <summary>The first this many pieces are arcs and their ways back.</summary>
    public int WayCount { get; }

    /// <summary>The first this many are those, and the capacities of nodes.</summary>
    public int CapacityCount { get; }

    public int Spring { get; }

    public int Drain { get; }

    public int PieceOf(Way way) => way.IsBack ? waysBack[way.Arc] : way.Arc;

    public int? CapacityOf(int node) => nodeCapacities.TryGetValue(node, out int piece) ? piece : null;

    private int AddNode(Int128 potential)
    {
        potentials.Add(potential);
        return potentials.Count - 1;
    }

    private int Add(int tail, int head, Int128 cost, Int128 lower, Int128 flow, Int128? capacity)
    {
        var piece = new Piece(cost + potentials[tail] - potentials[head], tail, head, flow != capacity, flow != lower);
        if ((piece.CanRise && piece.ReducedCost < 0) || (piece.CanFall && piece.ReducedCost > 0))
            throw new UnreachableException("The potentials do not prove this flow.");
        Pieces.Add(piece);
        return Pieces.Count - 1;
    }
}

internal readonly record struct Piece(Int128 ReducedCost, int Tail, int Head, bool CanRise, bool CanFall)
{
    public bool IsFree => CanRise && CanFall;

    /// <summary>Whether it is full, and the potentials would have it carry more.</summary>
    public bool Binds => !CanRise && ReducedCost < 0;
}
