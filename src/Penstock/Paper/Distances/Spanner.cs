// A greedy dynamic spanner with a cap on congestion, in place of the expander-based one of Theorem 3.22.
//
// An edge of the spanner H is open or retired, and counts the paths ever routed over it. To route an edge is to search
// for a path of at most L open edges, none of a longer class. If there is one it is stored, and each edge whose count
// reaches K retires. If not, the edge joins H, open. Against any adversary:
//
//   - A path has at most L edges, each less than 16 times as long as the edge that it stands for.
//   - At most K paths cross an edge, so deleting it routes at most K edges again.
//   - An edge opens only if its ends are more than L open edges apart, and no update shortens a cycle. So the open
//     edges of a class have girth above L + 1, and as L ≥ 2·log₂ n, there are at most 3n of them.
//   - A routing adds at most L to the counts, so R routings retire at most R·L/K edges.

using System.Numerics;
using Penstock.Collections;

namespace Penstock.Paper.Distances;

internal sealed class Spanner
{
    // A class is entered at lengths within a factor of 2^ClassBits, and kept for a factor of 2 more either way, so that
    // an edge cannot flap between two.
    private const int ClassBits = 2;

    // Its share of deletions from H is this many times n/L, and a few more for the sake of small graphs.
    private const int Life = 4;
    private const int LeastLife = 256;

    private readonly LevelGraph source;
    private readonly Scratch scratch;
    private readonly double mostStretch;
    private readonly int mostHops;
    private readonly int mostPaths;
    private readonly int mostVertices;
    private readonly Embedding embedding = new();
    private readonly OpenEdges open;
    private readonly VertexSplits splits = new();
    private readonly List<int> unrouted = [];
    private readonly Dart[] path;
    private State[] states = [];
    private int insertionsLeft;
    private int deletionsLeft;

    /// <param name="source">The graph to follow.</param>
    /// <param name="mostStretch">
    /// If given, a path that is stretched more is not used. The bound on the open edges is then lost.
    /// </param>
    /// <param name="scratch">Shared with the other stages.</param>
    /// <param name="mostScanned">A search gives up after so many edges. That too loses the bound.</param>
    public Spanner(LevelGraph source, double? mostStretch, Scratch scratch, int mostScanned = int.MaxValue)
    {
        this.source = source;
        this.scratch = scratch;
        open = new OpenEdges(mostScanned);
        this.mostStretch = mostStretch ?? double.MaxValue;

        // With room for the vertices to double.
        int vertices = Math.Max(2, source.VertexCount), logarithm = BitOperations.Log2((uint)vertices - 1) + 2;
        mostVertices = (int)Math.Min(int.MaxValue, 1L << logarithm);
        mostHops = 2 * logarithm;
        mostPaths = (int)Math.Min(int.MaxValue, mostHops * (1L + (source.EdgeCount / vertices)));
        path = new Dart[mostHops];
        insertionsLeft = source.EdgeCount + vertices;
        deletionsLeft = LeastLife + (Life * (vertices / mostHops));

        source.Changed.Clear();
        foreach (int edge in source.PresentEdges())
        {
            Arrays.Cover(ref states, edge);
            states[edge].Class = ClassOf(source[edge].Length);
            Touched.Add(edge);
            unrouted.Add(edge);
        }

        RouteShortestFirst();
    }

    /// <summary>H: the edges that were kept, under the numbers that they have in the source.</summary>
    public LevelGraph Graph { get; } = new();

    /// <summary>The greatest stretch that any path has had: the paper's δ.</summary>
    public double Stretch { get; private set; } = 1;

    /// <summary>Edges whose cycle has appeared, changed or gone. The reader clears it.</summary>
    public ChangeSet Touched { get; } = new();

    public bool IsEmbedded(int edge) => embedding.Has(edge);

    /// <summary>With the edge itself, this closes its spanner cycle.</summary>
    public ReadOnlySpan<Dart> PathOf(int edge) => embedding.PathOf(edge);

    public Measure CycleOf(int edge) => states[edge].Cycle;

    /// <summary>
    /// Follows the source's changes. False, and of no further use, once it has had its share: as many insertions as it
    /// had edges and vertices, or O(n/L) deletions from H.
    /// </summary>
    public bool TryUpdate()
    {
        if (source.VertexCount > mostVertices)
            return false;

        Arrays.Cover(ref states, source.EdgeLimit);
        splits.Start(Graph.VertexCount);
        var affected = scratch.Affected;
        affected.Clear();
        foreach (int edge in source.Changed.Items)
        {
            affected.Add(edge);
            if (Graph.Has(edge))
                Revise(edge, affected);
        }

        foreach (int edge in affected.Items)
        {
            Touched.Add(edge);
            if (Graph.Has(edge))
                continue;
            bool isNew = source.Changed.Contains(edge);
            if (isNew && source.Has(edge) && !Fits(source[edge].Length, states[edge].Class))
                states[edge].Class = ClassOf(source[edge].Length);
            if (source.Has(edge) && KeepsItsPath(edge))
                continue;

            embedding.Remove(edge);
            if (!source.Has(edge))
                continue;
            unrouted.Add(edge);
            insertionsLeft -= isNew ? 1 : 0;
        }

        if (insertionsLeft < 0 || deletionsLeft < 0)
            return false;
        source.Changed.Clear();
        RouteShortestFirst();
        return true;
    }

    private static int ClassOf(double length) =>
        length == 0 ? int.MinValue : (Math.ILogB(length) + 2048) / ClassBits;

    private static bool Fits(double length, int lengthClass) =>
        ClassOf(length / 2) <= lengthClass && lengthClass <= ClassOf(2 * length);

    /// <summary>
    /// An edge of H stays, with its paths, unless it has gone, outgrown its class, or moved other than by a split.
    /// </summary>
    private void Revise(int edge, ChangeSet affected)
    {
        var users = scratch.Users;
        users.Clear();
        embedding.ListUsers(edge, users);
        var old = Graph[edge];
        var now = source[edge];
        bool isMoved = (now.Tail, now.Head) != (old.Tail, old.Head), isOpen = states[edge].Paths < mostPaths;
        bool stays = source.Has(edge) && ClassOf(now.Length / 2) <= states[edge].Class && splits.Explain(old, now);
        foreach (int user in users.Items)
        {
            affected.Add(user);
            if (!stays)
                embedding.Remove(user);
        }

        if (isMoved || !stays)
        {
            deletionsLeft--;
            if (isOpen)
                open.Remove(edge, old.Tail, old.Head);
            if (isOpen && stays)
                open.Add(edge, now.Tail, now.Head, states[edge].Class);
        }

        if (stays)
            Graph.Set(edge, now);
        else
            Graph.Remove(edge);
    }

    private bool KeepsItsPath(int edge)
    {
        if (!embedding.Has(edge))
            return false;
        int vertex = source[edge].Head;
        foreach (var dart in embedding.PathOf(edge))
        {
            if (source.From(dart) != vertex || states[dart.Edge].Class > states[edge].Class)
                return false;
            vertex = source.To(dart);
        }

        return vertex == source[edge].Tail && TryMeasure(edge, embedding.PathOf(edge));
    }

    private void RouteShortestFirst()
    {
        Graph.CoverVertices(source.VertexCount);
        open.CoverVertices(source.VertexCount);
        var byLength = scratch.ByLength;
        byLength.Clear();
        foreach (int edge in unrouted)
            byLength.Add(source[edge].Length);
        foreach (int place in byLength.Ascending())
        {
            scratch.Tick();
            Route(unrouted[place]);
        }

        unrouted.Clear();
    }

    private void Route(int edge)
    {
        var (tail, head, _, _) = source[edge];
        if (!open.TryFindPath(head, tail, states[edge].Class, path, out int hops)
            || !TryMeasure(edge, path.AsSpan(0, hops)))
        {
            states[edge].Paths = 0;
            open.Add(edge, tail, head, states[edge].Class);
            Graph.Set(edge, source[edge]);
            return;
        }

        embedding.Set(edge, path.AsSpan(0, hops));
        foreach (var dart in path.AsSpan(0, hops))
        {
            if (++states[dart.Edge].Paths == mostPaths)
                open.Remove(dart.Edge, source[dart.Edge].Tail, source[dart.Edge].Head);
        }
    }

    private bool TryMeasure(int edge, ReadOnlySpan<Dart> way)
    {
        var (_, _, length, gradient) = source[edge];
        double wayLength = 0;
        foreach (var dart in way)
        {
            wayLength += source[dart.Edge].Length;
            gradient += source.Gradient(dart);
        }

        double stretch = Measure.Stretch(wayLength, length);
        if (stretch > mostStretch)
            return false;
        states[edge].Cycle = new Measure(length + wayLength, gradient.Value);
        Stretch = Math.Max(Stretch, stretch);
        return true;
    }

    private struct State
    {
        public int Class;

        /// <summary>For an edge of H: the paths routed over it since it joined.</summary>
        public int Paths;

        /// <summary>For any other edge: the cycle that it closes with its path.</summary>
        public Measure Cycle;
    }
}
