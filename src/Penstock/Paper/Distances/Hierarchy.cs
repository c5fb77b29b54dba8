// The distance-oracle hierarchy (Section 3.3, Theorem 4.4).
//
//     graph 0 ─ spanner ─ vertex sparsifier ─▶ graph 1 ─ spanner ─ vertex sparsifier ─▶ … ─▶ top
//
// Changes pass up stage by stage. A spanner takes them in place until it has had its share, and a vertex sparsifier
// until the level above it has grown too large. The stage is then rebuilt, and so are the stages above it.

using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Paper.Distances;

internal sealed class Hierarchy(LevelGraph input, HierarchyOptions options, Scratch scratch)
{
    private readonly List<Spanner> spanners = [];
    private readonly List<VertexSparsifier> sparsifiers = [];
    private List<Dart> spare = [];
    private int mostTopEdges;

    /// <summary>Rises whenever a stage or the top is built.</summary>
    public long Builds { get; private set; }

    /// <summary>What all stages, and those who follow them, have visited so far.</summary>
    public long Work => scratch.Work;

    /// <summary>Where to count each level's builds and sizes, if anywhere.</summary>
    public Func<int, LevelUse>? UseOf { get; set; }

    /// <summary>By level. A stage that is rebuilt is a new object.</summary>
    public IReadOnlyList<Spanner> Spanners => spanners;

    public IReadOnlyList<VertexSparsifier> Sparsifiers => sparsifiers;

    /// <summary>False while stages remain to be built.</summary>
    public bool HasTop { get; private set; }

    public LevelGraph Top => GraphAt(sparsifiers.Count);

    /// <summary>Rises whenever the top graph changes.</summary>
    public long TopVersion { get; private set; }

    /// <summary>For each level, the changes of edges that have reached it, not counting rebuilds.</summary>
    public long[] Recourse { get; } = new long[options.Depth + 1];

    public LevelGraph GraphAt(int level) => level == 0 ? input : sparsifiers[level - 1].Core.Graph;

    public LevelSize[] Sizes() =>
        [.. Enumerable.Range(0, sparsifiers.Count + 1)
            .Select(GraphAt)
            .Select(graph => new LevelSize(graph.VertexCount, graph.EdgeCount))];

    /// <summary>
    /// Builds a stage or brings it up to date, after all below it. Stages 2i and 2i + 1 are the spanner and the vertex
    /// sparsifier of level i. False if this stage is the top.
    /// </summary>
    public bool UpdateStage(int stage) => stage % 2 == 0 ? UpdateSpanner(stage / 2) : UpdateSparsifier(stage / 2);

    /// <summary>
    /// Rewrites a walk of one level's graph as a walk of the input. False if it passes a number of edges.
    /// </summary>
    public bool TryUnpack(int level, ref List<Dart> walk, int mostEdges = int.MaxValue)
    {
        while (level > 0)
        {
            if (walk.Count > mostEdges)
                return false;
            var sparsifier = sparsifiers[--level];
            spare.Clear();
            sparsifier.Lift(CollectionsMarshal.AsSpan(walk), spare);
            sparsifier.ToSource(spare);
            (walk, spare) = (spare, walk);
        }

        return walk.Count <= mostEdges;
    }

    private bool UpdateSpanner(int level)
    {
        var graph = GraphAt(level);
        int changes = graph.Changed.Count;
        bool isTop = level == spanners.Count;
        bool isInPlace = isTop ? HasTop && graph.EdgeCount <= mostTopEdges : spanners[level].TryUpdate();
        if (changes > 0 || !isInPlace)
            UseOf?.Invoke(level).Count(graph.EdgeCount, isBuild: !isInPlace);
        if (isInPlace)
        {
            Recourse[level] += changes;
            TopVersion += isTop ? changes : 0;
            graph.Changed.Clear();
            return !isTop;
        }

        Truncate(level, level);
        if (level == options.Depth || graph.EdgeCount <= options.TopEdges)
            return EndAt(level);
        spanners.Add(new Spanner(graph, options.SpannerStretch, scratch, options.MostScanned));
        return true;
    }

    private bool UpdateSparsifier(int level)
    {
        if (level < sparsifiers.Count && sparsifiers[level].TryUpdate())
        {
            UseOf?.Invoke(level).Repairs += sparsifiers[level].TakeRepairs();
            return true;
        }

        Truncate(level + 1, level);
        var sparsifier = Sparsify(level, options);
        if (sparsifier.Forests.Count > 1 && !Shrinks(level, sparsifier))
            sparsifier = Sparsify(level, options with { Forests = 1 });
        if (!Shrinks(level, sparsifier))
            return EndAt(level);
        sparsifiers.Add(sparsifier);
        UseOf?.Invoke(level).Repairs += sparsifier.TakeRepairs();
        UseOf?.Invoke(level).BuildsWithSeveralForests += sparsifier.Forests.Count > 1 ? 1 : 0;
        return true;
    }

    // Above the input a vertex stands for a tree, which the flat forest cannot share out among copies.
    private VertexSparsifier Sparsify(int level, HierarchyOptions settings) =>
        new(spanners[level].Graph, splitsVertices: level == 0, settings, scratch);

    private bool Shrinks(int level, VertexSparsifier sparsifier)
    {
        LevelGraph graph = GraphAt(level), core = sparsifier.Core.Graph;
        return core.VertexCount < graph.VertexCount && core.EdgeCount < graph.EdgeCount;
    }

    private void Truncate(int spannerCount, int sparsifierCount)
    {
        spanners.RemoveRange(spannerCount, spanners.Count - spannerCount);
        sparsifiers.RemoveRange(sparsifierCount, sparsifiers.Count - sparsifierCount);
        HasTop = false;
        Builds++;
    }

    private bool EndAt(int level)
    {
        Truncate(level, level);
        HasTop = true;
        Top.Changed.Clear();
        TopVersion++;
        mostTopEdges = 2 * Math.Max(Top.EdgeCount, options.TopEdges);
        return false;
    }
}
