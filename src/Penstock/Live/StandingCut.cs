using Penstock.Model;

namespace Penstock.Live;

/// <summary>
/// A cut that is kept up through changes, in constant time for each. While it has a shortfall, no search is needed.
/// </summary>
internal sealed class StandingCut(FlowNetwork network, CutSide side, Int128 shortfall)
{
    private readonly HashSet<int> listed = [.. side.Nodes];
    private int unlimitedLeaving;

    public bool Holds => shortfall > 0 && unlimitedLeaving == 0;

    public int[] Nodes() => [.. Enumerable.Range(0, network.NodeCount).Where(IsInside)];

    public void AddSupply(int node, Int128 amount) => shortfall += IsInside(node) ? amount : 0;

    /// <summary>Counts an arc in, or with a sign of −1 out, as the network has it now.</summary>
    public void Count(int arc, int sign)
    {
        bool leaves = IsInside(network.Tail(arc));
        if (leaves == IsInside(network.Head(arc)))
            return;
        if (!leaves)
            shortfall += sign * network.ExactLower(arc);
        else if (network.ExactCapacity(arc) is { } capacity)
            shortfall -= sign * capacity;
        else
            unlimitedLeaving += sign;
    }

    private bool IsInside(int node) => listed.Contains(node) == side.AreInside;
}
