namespace Penstock.Collections;

/// <summary>Gives the trees of a forest roots and parents, with no adjacency lists.</summary>
internal sealed class RootedForest
{
    public const int None = -1;

    private Link[] links = [];
    private int[] degrees = [];
    private int[] topDown = [];
    private int count;

    /// <summary>For each vertex, the way to its parent. A root's parent is <see cref="None"/>.</summary>
    public ReadOnlySpan<Link> Links => links.AsSpan(0, count);

    /// <summary>All vertices, each after its parent.</summary>
    public ReadOnlySpan<int> TopDown => topDown.AsSpan(0, count);

    public void Reset(int vertexCount)
    {
        count = vertexCount;
        Arrays.Cover(ref links, count);
        Arrays.Cover(ref degrees, count);
        Arrays.Cover(ref topDown, count);
        Array.Clear(links, 0, count);
        Array.Clear(degrees, 0, count);
    }

    public void Add(int edge, int tail, int head)
    {
        Toggle(tail, head, Dart.Forward(edge), 1);
        Toggle(head, tail, Dart.Forward(edge).Reversed, 1);
    }

    /// <summary>
    /// Removes leaves one by one. A leaf's last link is the exclusive or of all that were added and removed.
    /// </summary>
    public void Orient()
    {
        int place = count;
        for (int first = 0; first < count; first++)
        {
            for (int leaf = first; leaf <= first && degrees[leaf] == 1; leaf = links[leaf].Parent)
            {
                topDown[--place] = leaf;
                degrees[leaf] = -1;
                Toggle(links[leaf].Parent, leaf, links[leaf].Up.Reversed, -1);
            }
        }

        for (int root = 0; root < count; root++)
        {
            if (degrees[root] == 0)
                (topDown[--place], links[root]) = (root, new Link(None, default));
        }
    }

    private void Toggle(int vertex, int neighbour, Dart dart, int change)
    {
        links[vertex] = new Link(links[vertex].Parent ^ neighbour, new Dart(links[vertex].Up.Code ^ dart.Code));
        degrees[vertex] += change;
    }

    internal readonly record struct Link(int Parent, Dart Up);
}
