namespace Penstock.Classical.MinCost.Simplex;

/// <summary>All that a walk round a cycle reads about a node, side by side in memory.</summary>
internal struct TreeNode<TFlow>
{
    public int Parent;

    /// <summary>Nodes in the subtree, this one included.</summary>
    public int Size;

    /// <summary>How much more flow can go from this node to its parent.</summary>
    public TFlow RoomUp;

    /// <summary>How much more flow can go from the parent to this node.</summary>
    public TFlow RoomDown;
}

/// <summary>A link names the arc between a node and its parent. These stand for arcs that the network lacks.</summary>
internal static class ArtificialLink
{
    public const int ToRoot = -1;
    public const int FromRoot = -2;
}
