using Penstock.Model;

namespace Penstock.Certificates;

/// <summary>
/// What limits the flow out of a set of nodes. A node inside can send out no more than its arcs across the boundary
/// carry, nor more than its own capacity less what lower bounds keep inside. It counts for the smaller of the two.
/// </summary>
internal sealed class CutBoundary
{
    private readonly FlowNetwork network;
    private readonly bool[] inside;
    private readonly bool[] isFull;

    /// <summary>The nodes must exist.</summary>
    public CutBoundary(FlowNetwork network, IEnumerable<int> cut)
    {
        this.network = network;
        inside = new bool[network.NodeCount];
        isFull = new bool[network.NodeCount];
        foreach (int node in cut)
            inside[node] = true;
        FullNodes = network.HasNodeLimits ? FindFullNodes() : [];
        foreach (int node in FullNodes)
            isFull[node] = true;
    }

    /// <summary>The nodes inside whose own capacity is the limit, in order.</summary>
    public int[] FullNodes { get; }

    public bool Contains(int node) => inside[node];

    public bool IsFull(int node) => isFull[node];

    /// <summary>The ways whose capacities limit the flow out.</summary>
    public IEnumerable<Way> Leaving() => Crossing().Where(way => !inside[way.To]);

    /// <summary>The ways whose lower bounds force flow in, or use up a full node's capacity.</summary>
    public IEnumerable<Way> Entering() => Crossing().Where(way => inside[way.To]);

    /// <summary>Capacities leaving − lower bounds entering. Null if there is no limit.</summary>
    public Int128? MostOutflow()
    {
        if (PlainSums.MostOutflow(network, inside) is { } plain)
            return plain;

        Int128? most = 0;
        foreach (int node in FullNodes)
            most += network.ExactNodeCapacity(node);
        foreach (var way in Crossing())
            most += inside[way.To] ? -way.Lower : way.Capacity;
        return most;
    }

    /// <summary>How much more the set must send out than it can. There must be a limit.</summary>
    public Int128 Shortfall()
    {
        // Where supplies are limits, the cut must also send out whatever the other nodes must take in.
        Int128 own = 0, others = 0;
        for (int node = 0; node < inside.Length; node++)
        {
            var (least, most) = Evidence.NetOutflowRange(network, node);
            if (inside[node])
                own += least;
            else
                others -= most;
        }

        return (network.Balance == Balance.Exact ? own : Int128.Max(own, others)) - MostOutflow().GetValueOrDefault();
    }

    // What leaves a full node has already crossed the boundary.
    private bool Crosses(int from, int to) => (inside[from] && !isFull[from]) != inside[to];

    private IEnumerable<Way> Crossing()
    {
        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            int tail = network.Tail(arc), head = network.Head(arc);
            if (!Crosses(tail, head) && !Crosses(head, tail))
                continue;
            foreach (var way in network.CostOf(arc))
            {
                if (Crosses(way.From, way.To))
                    yield return way;
            }
        }
    }

    private int[] FindFullNodes()
    {
        // Null once an unlimited way leaves.
        var byArcs = new Int128?[inside.Length];
        Array.Fill(byArcs, 0);
        foreach (var way in network.Ways())
            byArcs[way.From] += inside[way.To] ? way.Lower : way.Capacity;
        return
        [
            .. Enumerable.Range(0, inside.Length).Where(node =>
                inside[node] && network.ExactNodeCapacity(node) is { } capacity && !(byArcs[node] <= capacity)),
        ];
    }
}
