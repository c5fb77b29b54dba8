using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

/// <summary>
/// The graph that the method works on, which always has a flow strictly inside its bounds. Vertex 0 is a root, which
/// dear artificial edges join to the nodes; node v is vertex v + 1. Every capacity is finite and positive.
/// </summary>
internal sealed class Extension(NormalForm problem, Scale scale)
{
    public const int Root = 0;
    public const int Artificial = -1;

    private readonly List<Edge> edges = new(problem.ArcCount + problem.NodeCount);
    private readonly List<Int128> supplies = [0];

    public Scale Scale => scale;

    /// <summary>The cost of each artificial edge but the anchors.</summary>
    public Int128 RootCost { get; private set; } = scale.ArtificialCost;

    public int VertexCount => supplies.Count;

    /// <summary>How many of the problem's arcs have been taken in.</summary>
    public int ArcCount { get; private set; }

    public ReadOnlySpan<Edge> Edges => CollectionsMarshal.AsSpan(edges);

    public ReadOnlySpan<Int128> Supplies => CollectionsMarshal.AsSpan(supplies);

    public static Int128 CapacityOf(NormalForm problem, Scale scale, int arc) =>
        problem.IsUnlimited(arc) ? scale.MostFlow : problem.Capacity(arc);

    /// <summary>Takes in the next node, and returns its vertex.</summary>
    public int AddNode()
    {
        supplies.Add(problem.Supplies[VertexCount - 1]);
        return VertexCount - 1;
    }

    /// <summary>Takes in a change of a node's supply, and returns it.</summary>
    public Int128 CatchUpSupply(int vertex)
    {
        var gained = problem.Supplies[vertex - 1] - supplies[vertex];
        supplies[vertex] += gained;
        return gained;
    }

    public void AddArtificial(int vertex, bool isLeaving, Int128 capacity) => edges.Add(
        new Edge(isLeaving ? vertex : Root, isLeaving ? Root : vertex, Artificial, RootCost, capacity));

    public bool HasRootCost(int edge) => Edges[edge].Arc == Artificial && Edges[edge].Cost == RootCost;

    /// <summary>Any cost up to the scale's gives a relaxation, whose bounds hold for the problem.</summary>
    public void SetRootCost(Int128 cost)
    {
        for (int edge = 0; edge < edges.Count; edge++)
        {
            if (HasRootCost(edge))
                edges[edge] = edges[edge] with { Cost = cost };
        }

        RootCost = cost;
    }

    /// <summary>
    /// Ties a vertex to the root both ways, so that an arc which arrives there empty lies on a cycle and can leave its
    /// bound. Anchors cost so much that they never share in the flow of other artificial edges, and are so wide
    /// that they keep the potentials within their cost.
    /// </summary>
    public void AddAnchors(int vertex)
    {
        edges.Add(new Edge(vertex, Root, Artificial, scale.AnchorCost, scale.MostFlow));
        edges.Add(new Edge(Root, vertex, Artificial, scale.AnchorCost, scale.MostFlow));
    }

    /// <summary>Takes in the next arc. False if it can carry nothing, and so gets no edge.</summary>
    public bool AddArc()
    {
        int arc = ArcCount++;
        var capacity = CapacityOf(problem, scale, arc);
        if (capacity > 0)
            edges.Add(new Edge(problem.Tails[arc] + 1, problem.Heads[arc] + 1, arc, problem.Cost(arc), capacity));
        return capacity > 0;
    }

    public static IntegerVector NodePotentials(ReadOnlySpan<Int128> potentials) => IntegerVector.Of(potentials[1..]);

    public bool UsesRoot(Int128[] flows) => edges.Where((edge, i) => edge.Arc == Artificial && flows[i] != 0).Any();

    public IntegerVector ArcFlows(ReadOnlySpan<Int128> flows)
    {
        var byArc = new IntegerVector(ArcCount);
        for (int edge = 0; edge < edges.Count; edge++)
        {
            if (edges[edge].Arc != Artificial)
                byArc[edges[edge].Arc] = flows[edge];
        }

        return byArc;
    }

    /// <summary>
    /// For an optimal flow, the nodes that can be reached, along edges with room, from those that send flow to the
    /// root. They have no way to a node that takes flow from it, so they are a cut with a shortfall. Empty if there are
    /// none.
    /// </summary>
    public int[] StrandedNodes(Int128[] flows)
    {
        int[] tails = [.. edges.Select(edge => edge.Tail)], heads = [.. edges.Select(edge => edge.Head)];
        var leaving = new Adjacency(VertexCount, tails, edge => flows[edge] < edges[edge].Capacity);
        var entering = new Adjacency(VertexCount, heads, edge => flows[edge] > 0);
        var reached = new bool[VertexCount];
        List<int> found = [Root];
        reached[Root] = true;
        for (int next = 0; next < found.Count; next++)
        {
            foreach (int edge in entering[found[next]])
                Reach(tails[edge]);
            foreach (int edge in next == 0 ? [] : leaving[found[next]])
                Reach(heads[edge]);
        }

        return [.. found.Skip(1).Select(vertex => vertex - 1).Order()];

        void Reach(int vertex)
        {
            if (!reached[vertex])
                found.Add(vertex);
            reached[vertex] = true;
        }
    }

    internal readonly record struct Edge(int Tail, int Head, int Arc, Int128 Cost, Int128 Capacity)
    {
        public Int128 ReducedCost(ReadOnlySpan<Int128> potentials) => Cost + potentials[Tail] - potentials[Head];
    }
}
