namespace Penstock.Classical.MaxFlow.Ibfs;

/// <summary>The nodes of one forest that wait for its next pass.</summary>
internal sealed class Frontier(int nodeCount)
{
    /// <summary>How much deeper than its parent a node is put, which leaves room to move either a little.</summary>
    public const int Spacing = 8;

    private NodeList spare = new(nodeCount);

    /// <summary>It may list a node twice, or one that has since left the forest.</summary>
    public NodeList Waiting { get; private set; } = new(nodeCount);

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

    /// <summary>A forest that gets no pass would otherwise keep an entry for every change ever made to it.</summary>
    public void DropRepeatsIfMany()
    {
        int count = Waiting.Count;
        if (count <= 2 * nodeCount)
            return;
        var isListed = new bool[nodeCount];
        Waiting.Count = 0;
        for (int index = 0; index < count; index++)
        {
            int node = Waiting[index];
            Waiting.AddIf(!isListed[node], node);
            isListed[node] = true;
        }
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
