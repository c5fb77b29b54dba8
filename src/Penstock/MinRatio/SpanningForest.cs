using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.MinRatio;

/// <summary>
/// A nearly minimum spanning forest under the lengths, by Kruskal's algorithm, with the gradient of every fundamental
/// cycle. Those gradients come from the union-find structure at the moment an edge is rejected, when only shorter edges
/// are in it. So a long edge elsewhere cannot swamp them, as it would swamp potentials measured from the root.
/// </summary>
internal sealed class SpanningForest
{
    private readonly MagnitudeOrder byLength = new();
    private Member[] members = [];
    private Link[] links = [];
    private Peeling[] peeling = [];
    private int[] topDown = [];
    private (int Edge, double Gradient)[] chords = [];
    private int vertexCount;
    private int chordCount;

    /// <summary>The edges outside the forest from short to long, each with the gradient of its cycle.</summary>
    public ReadOnlySpan<(int Edge, double Gradient)> Chords => chords.AsSpan(0, chordCount);

    /// <summary>For each vertex, the way to its parent. A root has the parent −1.</summary>
    public ReadOnlySpan<Link> Links => links.AsSpan(0, vertexCount);

    /// <summary>All vertices, each after its parent.</summary>
    public ReadOnlySpan<int> TopDown => topDown.AsSpan(0, vertexCount);

    public void Build(int vertices, ReadOnlySpan<CycleEdge> edges)
    {
        (vertexCount, chordCount) = (vertices, 0);
        Arrays.Cover(ref members, vertices);
        Arrays.Cover(ref links, vertices);
        Arrays.Cover(ref peeling, vertices);
        Arrays.Cover(ref topDown, vertices);
        Arrays.Cover(ref chords, edges.Length);
        Array.Fill(members, new Member { Leader = -1 }, 0, vertices);
        Array.Clear(peeling, 0, vertices);

        byLength.Clear();
        foreach (ref readonly var edge in edges)
            byLength.Add(edge.Length);
        foreach (int edge in byLength.Ascending())
            Offer(edge, edges[edge]);
        Orient(edges);
    }

    private void Offer(int number, in CycleEdge edge)
    {
        int from = Find(edge.Tail, out double toTail), to = Find(edge.Head, out double toHead);
        double gradient = toTail + edge.Gradient - toHead;
        if (from == to)
        {
            chords[chordCount++] = (number, gradient);
            return;
        }

        if (members[from].Leader > members[to].Leader)
            (from, to, gradient) = (to, from, -gradient);
        members[from].Leader += members[to].Leader;
        members[to] = new Member { Leader = from, Gradient = gradient };
        peeling[edge.Tail].Toggle(number, 1);
        peeling[edge.Head].Toggle(number, 1);
    }

    /// <summary>The vertex's leader, and the gradient of the tree path from there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(int vertex, out double gradient)
    {
        var all = members;
        int leader = vertex;
        gradient = 0;
        for (; all[leader].Leader >= 0; leader = all[leader].Leader)
            gradient += all[leader].Gradient;
        if (leader != vertex)
            all[vertex] = new Member { Leader = leader, Gradient = gradient };
        return leader;
    }

    /// <summary>Removes leaves one by one. A leaf's only edge is the exclusive or of all that it ever had.</summary>
    private void Orient(ReadOnlySpan<CycleEdge> edges)
    {
        int place = vertexCount;
        for (int first = 0; first < vertexCount; first++)
        {
            for (int leaf = first; leaf <= first && peeling[leaf].Degree == 1;)
            {
                int edge = peeling[leaf].Edges, parent = edges[edge].Tail ^ edges[edge].Head ^ leaf;
                topDown[--place] = leaf;
                links[leaf] = new Link(parent, new Crossing(edge, edges[edge].Tail == leaf ? 1 : -1));
                peeling[leaf].Degree = -1;
                peeling[parent].Toggle(edge, -1);
                leaf = parent;
            }
        }

        for (int root = 0; root < vertexCount; root++)
        {
            if (peeling[root].Degree != 0)
                continue;
            topDown[--place] = root;
            links[root] = new Link(-1, default);
        }
    }

    /// <param name="Parent">The next vertex towards the root.</param>
    /// <param name="Up">The crossing that leads to the parent.</param>
    internal readonly record struct Link(int Parent, Crossing Up);

    private struct Member
    {
        /// <summary>A vertex nearer the leader, or for the leader itself, minus the size of its set.</summary>
        public int Leader;
        public double Gradient;
    }

    private struct Peeling
    {
        public int Degree;
        public int Edges;

        public void Toggle(int edge, int change) => (Degree, Edges) = (Degree + change, Edges ^ edge);
    }
}
