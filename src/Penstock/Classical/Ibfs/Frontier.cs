namespace Penstock.Classical.Ibfs;

/// <summary>The nodes of one forest that wait for its next pass.</summary>
internal sealed class Frontier(int capacity)
{
    /// <summary>How much deeper than its parent a node is put, which leaves room to move either a little.</summary>
    public const int Spacing = 8;

    private NodeList spare = new(capacity);

    /// <summary>It may list a node twice, or one that has since left the forest.</summary>
    public NodeList Waiting { get; private set; } = new(capacity);

    /// <summary>
    /// Every node deeper than this is waiting, and none is deeper by more than <see cref="Spacing"/>.
    /// </summary>
    public int Reach { get; private set; }

    public bool IsEmpty => Waiting.Count == 0;

    public void Reset()
    {
        Waiting.Count = 0;
        Reach = 0;
    }

    /// <summary>Begins a pass, and returns the nodes for it to scan.</summary>
    public NodeList Advance()
    {
        (Waiting, spare) = (spare, Waiting);
        Waiting.Count = 0;
        Reach += Spacing;
        return spare;
    }
}
