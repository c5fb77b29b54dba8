// A greedy dynamic spanner with a cap on congestion, in place of the expander-based one of Theorem 3.22.
//
// An edge of the spanner H is open or retired, and counts the paths ever routed over it. To route an edge is to search
// for a path of at most L/2 open edges, none of a longer class. If there is one it is stored, and each edge whose count
// reaches K retires. If not, the edge joins H, open. A path that breaks is first mended, by routing only its gaps, and
// may grow to L edges that way. Against any adversary:
//
//   - A path has at most L edges, each less than 16 times as long as the edge that it stands for.
//   - At most K paths cross an edge, so deleting it routes at most K edges again.
//   - An edge opens only if its ends are more than L/2 open edges apart, and no update shortens a cycle. So the open
//     edges of a class have girth above L/2 + 1, and as L ≥ 2·log₂ n, there are at most 5n of them.
//   - A routing adds at most 2L to the counts, so R routings retire at most 2R·L/K edges.

using System.Numerics;
using Penstock.Collections;

namespace Penstock.Paper.Distances;

internal sealed class Spanner
{
    // A class is entered at lengths within a factor of 2^ClassBits, and kept for a factor of 2 more either way, so that
    // an edge cannot flap between two.
    private const int ClassBits = 2;

    // K is this many times L·m/n. At 1, retirements on a random graph triple the changes that reach the next level.
    private const int UsualCongestion = 4;

    // Its share of deletions from H is this many times n/L, and a few more for the sake of small graphs.
    private const int Life = 8;
    private const int LeastLife = 256;

    private readonly LevelGraph source;
    private readonly Scratch scratch;
    private readonly double mostStretch;
    private readonly int mostScanned;
    private readonly int mostPaths;
    private readonly int mostVertices;
    private readonly Embedding embedding = new();
    private readonly OpenEdges open = new();
    private readonly VertexSplits splits = new();
    private readonly List<int> unrouted = [];

    // The edges that left H in this batch. One may join again, but its old paths are no longer counted.
    private readonly ChangeSet dropped = new();
    private readonly Dart[] found;
    private readonly Dart[] mended;
    private State[] states = [];
    private Detours? detours;
    private int insertionsLeft;
    private int deletionsLeft;

    /// <param name="source">The graph to follow.</param>
    /// <param name="mostStretch">
    /// If given, a path that is stretched more is not used. The bound on the open edges is then lost.
    /// </param>
    /// <param name="scratch">Shared with the other stages.</param>
    /// <param name="mostScanned">A search gives up after so many edges. That too loses the bound.</param>
    /// <param name="congestion">K over L·m/n.</param>
    public Spanner(
        LevelGraph source,
        double? mostStretch,
        Scratch scratch,
        int mostScanned = int.MaxValue,
        int congestion = UsualCongestion)
    {
        this.source = source;
        this.scratch = scratch;
        this.mostScanned = mostScanned;
        this.mostStretch = mostStretch ?? double.MaxValue;

        // With room for the vertices to double.
        int vertices = Math.Max(2, source.VertexCount), logarithm = BitOperations.Log2((uint)vertices - 1) + 2;
        int mostHops = 2 * logarithm;
        mostVertices = (int)Math.Min(int.MaxValue, 1L << logarithm);
        mostPaths = (int)Math.Min(int.MaxValue, (1L + (source.EdgeCount / vertices)) * congestion * mostHops);
        found = new Dart[mostHops / 2];
        mended = new Dart[mostHops];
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

        scratch.Tick(source.Changed.Count);
        Arrays.Cover(ref states, source.EdgeLimit);
        splits.Start(Graph.VertexCount);
        dropped.Clear();
        var (affected, suspects) = (scratch.Affected, scratch.Suspects);
        affected.Clear();
        suspects.Clear();
        foreach (int edge in source.Changed.Items)
        {
            suspects.Add(edge);
            if (Graph.Has(edge))
                Revise(edge);
        }

        if (deletionsLeft < 0)
            return false;
        foreach (int edge in suspects.Items)
            affected.Add(edge);
        foreach (int edge in affected.Items)
        {
            Touched.Add(edge);
            if (!source.Has(edge))
                embedding.Remove(edge);
            if (!source.Has(edge) || Graph.Has(edge))
                continue;
            bool isNew = source.Changed.Contains(edge);
            if (isNew && !Fits(source[edge].Length, states[edge].Class))
                states[edge].Class = ClassOf(source[edge].Length);
            if (KeepsItsPath(edge))
                continue;

            unrouted.Add(edge);
            insertionsLeft -= isNew ? 1 : 0;
        }

        if (insertionsLeft < 0)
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
    private void Revise(int edge)
    {
        var old = Graph[edge];
        var now = source[edge];
        bool isMoved = (now.Tail, now.Head) != (old.Tail, old.Head), isOpen = IsOpen(edge);
        bool stays = source.Has(edge) && ClassOf(now.Length / 2) <= states[edge].Class && splits.Explain(old, now);
        scratch.Tick(embedding.ListUsers(edge, isMoved || !stays ? scratch.Suspects : scratch.Affected));
        if (isMoved || !stays)
        {
            deletionsLeft--;
            if (isOpen)
                open.Remove(edge, old.Tail, old.Head);
            if (isOpen && stays)
                open.Add(edge, now.Tail, now.Head, states[edge].Class);
        }

        if (stays)
        {
            Graph.Set(edge, now);
            return;
        }

        Graph.Remove(edge);
        dropped.Add(edge);
    }

    private bool IsOpen(int edge) => states[edge].Paths < mostPaths;

    private bool MayKeep(int edge, Dart step) =>
        !dropped.Contains(step.Edge) && states[step.Edge].Class <= states[edge].Class;

    /// <summary>Measures an edge's path again, if it is still whole.</summary>
    private bool KeepsItsPath(int edge)
    {
        if (!embedding.Has(edge))
            return false;
        var way = embedding.PathOf(edge);
        if (!scratch.Suspects.Contains(edge))
            return TryMeasure(edge, way);

        int vertex = source[edge].Head;
        foreach (var dart in way)
        {
            if (!MayKeep(edge, dart) || source.From(dart) != vertex)
                return false;
            vertex = source.To(dart);
        }

        return vertex == source[edge].Tail && TryMeasure(edge, way);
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
            if (!TryMend(unrouted[place]))
                Route(unrouted[place]);
        }

        unrouted.Clear();
        detours = null;
    }

    private void Route(int edge)
    {
        var (tail, head, _, _) = source[edge];
        if (TrySearch(edge, head, tail, out var way) && TryEmbed(edge, way))
        {
            Load(way);
            return;
        }

        embedding.Remove(edge);
        states[edge].Paths = 0;
        open.Add(edge, tail, head, states[edge].Class);
        Graph.Set(edge, source[edge]);
        detours?.ForgetMissing();
    }

    /// <summary>Keeps what is left of an edge's path, and bridges the gaps.</summary>
    private bool TryMend(int edge)
    {
        if (!embedding.Has(edge))
            return false;
        int vertex = source[edge].Head, hops = 0;
        scratch.Tick(embedding.PathOf(edge).Length);
        foreach (var dart in embedding.PathOf(edge))
        {
            if (!MayKeep(edge, dart))
                continue;
            if (!TryBridge(edge, vertex, source.From(dart), ref hops) || hops == mended.Length)
                return false;
            mended[hops++] = dart;
            vertex = source.To(dart);
        }

        return TryBridge(edge, vertex, source[edge].Tail, ref hops)
            && TryEmbed(edge, Walks.WithoutReturns(mended.AsSpan(0, hops)));
    }

    private bool TryBridge(int edge, int from, int to, ref int hops)
    {
        if (from == to)
            return true;
        detours ??= new Detours();
        if (!detours.TryGet(from, to, out var detour) || !MayTake(edge, detour))
        {
            if (detours.IsMissing(from, to, states[edge].Class))
                return false;
            if (!TrySearch(edge, from, to, out var way))
            {
                detours.NoteMissing(from, to, states[edge].Class);
                return false;
            }

            detour = detours.Add(from, to, way);
        }

        if (!detour.AsSpan().TryCopyTo(mended.AsSpan(hops)))
            return false;
        Load(detour);
        hops += detour.Length;
        return true;
    }

    private bool MayTake(int edge, ReadOnlySpan<Dart> way)
    {
        foreach (var dart in way)
        {
            if (!IsOpen(dart.Edge) || states[dart.Edge].Class > states[edge].Class)
                return false;
        }

        return true;
    }

    private bool TrySearch(int edge, int from, int to, out ReadOnlySpan<Dart> way)
    {
        bool isFound = open.TryFindPath(from, to, states[edge].Class, mostScanned, found, out int hops);
        scratch.Tick(1 + open.Scanned);
        way = isFound ? found.AsSpan(0, hops) : [];
        return isFound;
    }

    private void Load(ReadOnlySpan<Dart> way)
    {
        foreach (var dart in way)
        {
            if (++states[dart.Edge].Paths == mostPaths)
                open.Remove(dart.Edge, source[dart.Edge].Tail, source[dart.Edge].Head);
        }
    }

    private bool TryEmbed(int edge, ReadOnlySpan<Dart> way)
    {
        if (!TryMeasure(edge, way))
            return false;
        embedding.Set(edge, way);
        return true;
    }

    private bool TryMeasure(int edge, ReadOnlySpan<Dart> way)
    {
        var (_, _, length, gradient) = source[edge];
        double wayLength = 0;
        scratch.Tick(way.Length);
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
