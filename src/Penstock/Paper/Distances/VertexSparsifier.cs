// One dynamic vertex sparsifier (Lemma 4.1): pivots with their balls, forests that cover the ASZ paths, and the sum of
// their core graphs.
//
// Before an edge is inserted, deleted or changed, both its ends are promoted: made pivots, and roots of every forest. A
// vertex is promoted before it splits. So pivots only grow, balls and forests only shrink, and nothing inside a ball or
// a tree ever changes. A new pivot makes new ASZ paths; if no forest covers one, its worst edge is inserted again.

using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Paper.Distances;

internal sealed class VertexSparsifier
{
    // It is rebuilt once the core sum has gained this many times its size at the build, and a little more for the
    // sake of small graphs.
    private const double Growth = 1.5;
    private const int LeastGrowth = 16;

    private readonly LevelGraph source;
    private readonly Scratch scratch;
    private readonly List<CoreForest> forests = [];
    private readonly PathCover cover;
    private readonly VertexSplits splits = new();
    private readonly List<int> moved = [];
    private readonly long builtSize;
    private readonly long allowance;
    private int repairs;

    public VertexSparsifier(LevelGraph source, bool splitsVertices, HierarchyOptions options, Scratch scratch)
    {
        int k = options.BallSize;
        this.source = source;
        this.scratch = scratch;
        source.Changed.Clear();
        Reduced = new ReducedGraph(source, splitsVertices);
        scratch.Tick(source.VertexCount + source.EdgeCount);
        Balls = new Balls(Reduced, k, scratch);
        double alpha = options.PathStretch ?? Math.Pow(Math.Log2(Balls.Count + 2), 2);
        cover = new PathCover(Reduced, Balls, k, alpha, scratch);

        // Lemma 3.12: each forest covers at least half of the paths that are left. Should one not, repair takes over.
        double[]? weights = null;
        long uncovered = long.MaxValue, before;
        do
        {
            before = uncovered;
            forests.Add(new CoreForest(Reduced, Balls, k, weights, scratch));
            uncovered = cover.Add(forests[^1], out weights);
        }
        while (uncovered > 0 && uncovered <= before / 2 && forests.Count < options.Forests);

        Core = new CoreSum(Reduced, Balls, forests);
        for (int edge = 0; edge < Reduced.Graph.EdgeLimit; edge++)
            ProjectEverywhere(edge);

        Repair();
        builtSize = Size;
        int roots = Enumerable.Range(0, Balls.Count).Count(vertex => forests[0].RootOf(vertex) == vertex);
        allowance = LeastGrowth + (long)(Growth * (roots + Core.Graph.EdgeCount));
    }

    public ReducedGraph Reduced { get; }

    public Balls Balls { get; }

    public IReadOnlyList<CoreForest> Forests => forests;

    public CoreSum Core { get; }

    /// <summary>Centres whose balls have shrunk. The reader clears it.</summary>
    public ChangeSet ShrunkBalls { get; } = new();

    /// <summary>Edges that may no longer close a tree cycle. The reader clears it.</summary>
    public ChangeSet TouchedEdges { get; } = new();

    /// <summary>The paper's α, for the ASZ paths as they are now.</summary>
    public double PathStretch => cover.Stretch;

    /// <summary>
    /// The vertices and edges that the core sum has ever had. An inserted edge adds to it, since its ends are roots.
    /// </summary>
    private long Size => Core.Graph.VertexCount + (long)Core.Graph.EdgeLimit;

    private long Room => builtSize + allowance - Size;

    /// <summary>Follows the source's changes. False, and of no further use, once the core sum is too large.</summary>
    public bool TryUpdate()
    {
        splits.Start(Reduced.Graph.VertexCount);
        Reduced.CoverVertices(source.VertexCount);
        int promoting = 0;
        foreach (int changed in source.Changed.Items)
            promoting += IsBetweenPivots(Reduced.LocalEdgeOf(changed)) ? 0 : 1;
        if (promoting > Room)
            return false;

        // Splits come first, since they give new vertices the heights that new edges need.
        foreach (int changed in source.Changed.Items)
        {
            int edge = Reduced.LocalEdgeOf(changed);
            if (Room < 0)
                return false;
            if (edge == ReducedGraph.None)
                continue;
            var now = Reduced.Localise(edge, source[changed]);
            if (source.Has(changed) && splits.Explain(Reduced.Graph[edge], now))
            {
                MoveEnd(Dart.Forward(edge), now.Head);
                MoveEnd(Dart.Forward(edge).Reversed, now.Tail);
                continue;
            }

            PromoteEnds(edge);
            Reduced.Remove(edge);
            ProjectEverywhere(edge);
        }

        foreach (int changed in source.Changed.Items)
        {
            if (source.Has(changed))
                TakeValues(changed);
        }

        source.Changed.Clear();
        Repair();
        return Room >= 0;
    }

    /// <summary>How many edges were inserted again since the last call, to cover a path.</summary>
    public int TakeRepairs()
    {
        int taken = repairs;
        repairs = 0;
        return taken;
    }

    public bool ClosesTreeCycle(int forest, int edge) => Reduced.Graph.Has(edge) && !forests[forest].Holds(edge)
        && forests[forest].RootOf(Reduced.Graph[edge].Tail) == forests[forest].RootOf(Reduced.Graph[edge].Head);

    /// <summary>Appends the walk in the reduced graph that a walk in the core sum stands for.</summary>
    public void Lift(ReadOnlySpan<Dart> above, List<Dart> walk)
    {
        foreach (var dart in above)
            Reduced.Graph.Fetch(Core.OriginOf(dart.Edge));
        foreach (var dart in above)
        {
            int edge = Core.OriginOf(dart.Edge);
            if (edge != CoreSum.None)
                forests[Core.TreeOf(Core.Graph[dart.Edge].Tail).Forest].AppendProjection(dart.Along(edge), walk);
        }
    }

    /// <summary>
    /// Rewrites a walk of the reduced graph in the source's edges, and drops every step that is undone at once.
    /// </summary>
    public void ToSource(List<Dart> walk)
    {
        var darts = CollectionsMarshal.AsSpan(walk);
        int kept = 0;
        foreach (var dart in darts)
        {
            int edge = Reduced.SourceEdgeOf(dart.Edge);
            if (edge != ReducedGraph.None)
                darts[kept++] = dart.Along(edge);
        }

        CollectionsMarshal.SetCount(walk, Walks.WithoutReturns(darts[..kept]).Length);
    }

    /// <summary>Changing such an edge makes no pivot and no edge.</summary>
    private bool IsBetweenPivots(int edge) =>
        edge != ReducedGraph.None && Balls.IsPivot(Reduced.Graph[edge].Tail) && Balls.IsPivot(Reduced.Graph[edge].Head);

    private void TakeValues(int sourceEdge)
    {
        int edge = Reduced.LocalEdgeOf(sourceEdge);
        if (edge == ReducedGraph.None)
        {
            edge = Reduced.Insert(sourceEdge, source[sourceEdge]);
            PromoteEnds(edge);
            ProjectEverywhere(edge);
            return;
        }

        var now = Reduced.Localise(edge, source[sourceEdge]);
        if (now != Reduced.Graph[edge])
            Reinsert(edge, now);
    }

    /// <summary>The edge keeps its numbers here and above, so the next level sees only new values.</summary>
    private void Reinsert(int edge, Edge values)
    {
        PromoteEnds(edge);
        Reduced.Graph.Set(edge, values);
        foreach (var forest in forests)
            forest.ResetLabel(edge);
        ProjectEverywhere(edge);
    }

    private void Repair()
    {
        for (; cover.TryFindUncovered(out int edge); repairs++)
            Reinsert(edge, Reduced.Graph[edge]);
    }

    /// <summary>
    /// Moves the far end of a dart to a twin of its vertex. The near end is not promoted: its ball and its trees follow
    /// the edge, so the vertices of the core graphs split in turn.
    /// </summary>
    private void MoveEnd(Dart dart, int twin)
    {
        var graph = Reduced.Graph;
        int vertex = graph.To(dart), edge = dart.Edge;
        if (vertex == twin)
            return;

        Promote(vertex);
        graph.Set(edge, dart.IsBackward ? graph[edge] with { Tail = twin } : graph[edge] with { Head = twin });
        Balls.Redirect(graph.From(dart), edge, twin);
        TouchedEdges.Add(edge);
        for (int forest = 0; forest < forests.Count; forest++)
        {
            forests[forest].Split(vertex, twin);
            moved.Clear();
            if (forests[forest].Holds(edge))
                forests[forest].Rehang(dart, moved);
            else
                Core.Project(forest, edge);
            ProjectAroundMoved(forest);
        }
    }

    private void ProjectEverywhere(int edge)
    {
        scratch.Tick(forests.Count);
        for (int forest = 0; forest < forests.Count; forest++)
            Core.Project(forest, edge);
    }

    private void PromoteEnds(int edge)
    {
        Promote(Reduced.Graph[edge].Tail);
        Promote(Reduced.Graph[edge].Head);
    }

    private void Promote(int vertex)
    {
        if (Balls.IsPivot(vertex))
            return;
        moved.Clear();
        Balls.Promote(vertex, moved);
        scratch.Tick(moved.Count);
        foreach (int centre in moved)
        {
            ShrunkBalls.Add(centre);
            cover.Stale.Add(centre);
        }

        Core.Glue(vertex);
        for (int forest = 0; forest < forests.Count; forest++)
        {
            moved.Clear();
            forests[forest].Promote(vertex, moved);
            ProjectAroundMoved(forest);
        }
    }

    /// <summary>A vertex of the core graph splits: the edges of the part with a new root get a new end.</summary>
    private void ProjectAroundMoved(int forest)
    {
        foreach (int member in moved)
        {
            scratch.Tick(1 + Reduced.Leaving[member].Length);
            foreach (var dart in Reduced.Leaving[member])
            {
                if (forests[forest].Holds(dart.Edge))
                    continue;
                Core.Project(forest, dart.Edge);
                TouchedEdges.Add(dart.Edge);
            }
        }
    }
}
