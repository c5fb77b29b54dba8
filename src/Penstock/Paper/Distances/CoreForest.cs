using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// A rooted low-stretch forest (Definition 3.6) that only loses edges. Every pivot is a root, and every edge has a
/// label that bounds its stretched length in all states to come.
/// </summary>
internal sealed class CoreForest
{
    private readonly ReducedGraph reduced;
    private readonly HeavyChains chains;
    private readonly CutPlan plan;
    private readonly double[] labels;
    private readonly bool[] holds;
    private readonly int[] rootOf;
    private readonly (Dart Dart, int Vertex)[] towardsRoot;
    private DoubleDouble[] heights;

    public CoreForest(ReducedGraph reduced, Balls balls, int k, double[]? weights, Scratch scratch)
    {
        this.reduced = reduced;
        var graph = reduced.Graph;
        chains = new HeavyChains(graph, scratch.Trees.Grow(graph, weights));
        heights = chains.Heights;
        scratch.Tick(scratch.Trees.Scanned + graph.VertexCount);
        var isRoot = FirstRoots(balls, k);
        plan = new CutPlan(graph, chains, weights, isRoot);
        scratch.Tick(graph.VertexCount + graph.EdgeCount);

        var stretch = new StretchLabels(chains, plan, isRoot);
        scratch.Tick(stretch.FutureCount);
        labels = new double[graph.EdgeLimit];
        for (int edge = 0; edge < labels.Length; edge++)
        {
            scratch.Tick();
            labels[edge] = stretch.Label(graph[edge]);
        }

        holds = new bool[graph.EdgeLimit];
        foreach (var (parent, up) in chains.Links)
        {
            if (parent != RootedForest.None)
                holds[up.Edge] = stretch.PresentRoot(parent) == stretch.PresentRoot(graph.From(up));
        }

        rootOf = new int[isRoot.Length];
        towardsRoot = new (Dart, int)[isRoot.Length];
        List<int> tree = [];
        for (int root = 0; root < isRoot.Length; root++, tree.Clear())
        {
            if (isRoot[root])
                Gather(root, tree);
        }
    }

    /// <summary>Edges that have left the forest, in order.</summary>
    public List<int> CutEdges { get; } = [];

    public bool Holds(int edge) => edge < holds.Length && holds[edge];

    public int RootOf(int vertex) => vertex < rootOf.Length ? rootOf[vertex] : vertex;

    /// <summary>An edge that came later joins two roots, and so is not stretched.</summary>
    public double LabelOf(int edge) => edge < labels.Length ? labels[edge] : reduced.Graph[edge].Length;

    /// <summary>
    /// The potential that makes forest edges flat. It is frozen, so a cut changes no gradient (Lemma 4.3).
    /// </summary>
    public DoubleDouble HeightOf(int vertex) => vertex < heights.Length ? heights[vertex] : default;

    public DoubleDouble ShiftedGradient(in Edge edge) => edge.Gradient + (HeightOf(edge.Tail) - HeightOf(edge.Head));

    /// <summary>For an edge with both ends in one tree, and not in the forest: its tree cycle.</summary>
    public Measure CycleOf(in Edge edge) => new(
        edge.Length + chains.Distance(edge.Tail, edge.Head, chains.CommonAncestor(edge.Tail, edge.Head)),
        ShiftedGradient(edge).Value);

    /// <summary>Makes a vertex a root, after its sponsors. Lists the vertices whose root has changed.</summary>
    public void Promote(int vertex, List<int> moved)
    {
        if (RootOf(vertex) == vertex)
            return;
        Promote(plan.SponsorOf[vertex], moved);

        int edge = chains.Links[plan.OwnedBy[vertex]].Up.Edge;
        holds[edge] = false;
        CutEdges.Add(edge);
        Gather(vertex, moved);
    }

    /// <summary>For an edge between roots, which is not stretched.</summary>
    public void ResetLabel(int edge)
    {
        if (edge < labels.Length)
            labels[edge] = reduced.Graph[edge].Length;
    }

    /// <summary>A root's twin has its height, so that a split changes no gradient.</summary>
    public void Split(int root, int twin)
    {
        var height = HeightOf(root);
        Arrays.Cover(ref heights, twin);
        heights[twin] = height;
    }

    /// <summary>For a forest edge that a split has moved to a twin. Lists the vertices that hang by it.</summary>
    public void Rehang(Dart toTwin, List<int> moved)
    {
        int vertex = reduced.Graph.From(toTwin), twin = reduced.Graph.To(toTwin);
        towardsRoot[vertex] = (toTwin, twin);
        Spread(twin, vertex, moved);
    }

    /// <summary>
    /// Appends the way from the root to a dart, the dart, and the way on to the root there (Definition 3.7).
    /// </summary>
    public void AppendProjection(Dart dart, List<Dart> walk)
    {
        int first = walk.Count;
        Prefetch.Entry(towardsRoot, reduced.Graph.To(dart));
        for (int vertex = reduced.Graph.From(dart); HasParent(vertex); vertex = towardsRoot[vertex].Vertex)
            walk.Add(towardsRoot[vertex].Dart.Reversed);
        walk.Reverse(first, walk.Count - first);
        walk.Add(dart);
        for (int vertex = reduced.Graph.To(dart); HasParent(vertex); vertex = towardsRoot[vertex].Vertex)
            walk.Add(towardsRoot[vertex].Dart);
    }

    /// <summary>The pivots, and separators that keep the trees to O(k) vertices, and where their chains hang.</summary>
    private bool[] FirstRoots(Balls balls, int k)
    {
        var isRoot = new bool[chains.Links.Length];
        var below = new int[isRoot.Length];
        for (int i = isRoot.Length - 1; i >= 0; i--)
        {
            int vertex = chains.TopDown[i], parent = chains.Links[vertex].Parent;
            isRoot[vertex] |= parent == RootedForest.None || balls.IsPivot(vertex) || ++below[vertex] > 2 * k;
            if (!isRoot[vertex])
                below[parent] += below[vertex];
            else if (chains.Links[chains.TopOf[vertex]].Parent is >= 0 and int hook)
                isRoot[hook] = true;
        }

        return isRoot;
    }

    private bool HasParent(int vertex) => vertex < towardsRoot.Length && towardsRoot[vertex].Vertex != vertex;

    private void Gather(int root, List<int> tree)
    {
        towardsRoot[root] = (default, root);
        Spread(root, root, tree);
    }

    /// <summary>Gives a root to a vertex and to all that hang from it.</summary>
    private void Spread(int root, int top, List<int> tree)
    {
        rootOf[top] = root;
        tree.Add(top);
        for (int next = tree.Count - 1; next < tree.Count; next++)
        {
            int vertex = tree[next];
            foreach (var dart in reduced.Leaving[vertex])
            {
                int child = reduced.Graph.To(dart);
                if (!holds[dart.Edge] || child == towardsRoot[vertex].Vertex)
                    continue;
                rootOf[child] = root;
                towardsRoot[child] = (dart.Reversed, vertex);
                tree.Add(child);
            }
        }
    }
}
