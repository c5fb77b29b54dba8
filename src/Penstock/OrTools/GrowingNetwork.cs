using Penstock.Model;

namespace Penstock.OrTools;

/// <summary>
/// A network as OR-Tools builds it: naming a node adds it, and a bad capacity is reported only by the solve.
/// </summary>
internal sealed class GrowingNetwork
{
    public GrowingNetwork(int expectedNodes = 0, int expectedArcs = 0)
    {
        Network.ReserveNodes(Math.Clamp(expectedNodes, 0, FlowNetwork.MaxNodes));
        Network.ReserveArcs(Math.Clamp(expectedArcs, 0, FlowNetwork.MaxArcs));
    }

    public FlowNetwork Network { get; } = new();

    public bool HasNegativeCapacity => Network.Capacities.ContainsAnyInRange(long.MinValue, -1);

    public int Cover(int node)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(node);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(node, FlowNetwork.MaxNodes);
        Network.AddEmptyNodes(Math.Max(0, node + 1 - Network.NodeCount));
        return node;
    }

    public int AddArc(int tail, int head, long capacity, long cost) =>
        Network.AddExact(Cover(tail), Cover(head), cost, capacity, 0);

    public void SetCapacity(int arc, long capacity) => Network.SetExact(arc, Network.Cost(arc), capacity, 0);

    /// <summary>An arc that the last solve did not see carries nothing.</summary>
    public long FlowIn(FeasibleFlow? solved, int arc) =>
        FlowNetwork.Existing(arc, Network.ArcCount, nameof(arc)) < solved?.Flows.Count ? solved.Flow(arc) : 0;
}
