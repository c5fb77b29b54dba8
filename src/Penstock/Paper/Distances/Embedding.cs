using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// The path of each edge that a spanner dropped, and for each spanner edge the paths through it. A path is known by
/// where it starts, and no start is used twice, so entries for replaced paths are recognised and dropped when read.
/// </summary>
internal sealed class Embedding
{
    private const int LeastRoom = 8;

    private Dart[] darts = new Dart[1];
    private (int Start, int Hops)[] paths = [];
    private Uses[] uses = [];
    private int size = 1;
    private bool isIndexed;

    public bool Has(int edge) => edge < paths.Length && paths[edge].Start > 0;

    /// <summary>From the edge's head back to its tail.</summary>
    public ReadOnlySpan<Dart> PathOf(int edge) => darts.AsSpan(paths[edge].Start, paths[edge].Hops);

    public void Set(int edge, ReadOnlySpan<Dart> path)
    {
        Arrays.Cover(ref paths, edge);
        Arrays.Cover(ref darts, size + path.Length);
        path.CopyTo(darts.AsSpan(size));
        paths[edge] = (size, path.Length);
        size += Math.Max(1, path.Length);
        if (isIndexed)
            Index(edge);
    }

    public void Remove(int edge)
    {
        if (Has(edge))
            paths[edge] = default;
    }

    /// <summary>
    /// Lists the edges whose paths cross a spanner edge, and returns how many entries it read. The index is made when
    /// first needed.
    /// </summary>
    public int ListUsers(int spannerEdge, ChangeSet users)
    {
        for (int edge = 0; !isIndexed && edge < paths.Length; edge++)
            Index(edge);
        isIndexed = true;

        Arrays.Cover(ref uses, spannerEdge);
        var (entries, read) = uses[spannerEdge];
        int kept = 0;
        foreach (var entry in entries.AsSpan(0, read))
        {
            if (paths[entry.Owner].Start != entry.Start)
                continue;
            entries![kept++] = entry;
            users.Add(entry.Owner);
        }

        uses[spannerEdge].Count = kept;
        return read;
    }

    private void Index(int edge)
    {
        foreach (var dart in PathOf(edge))
        {
            Arrays.Cover(ref uses, dart.Edge);
            ref var use = ref uses[dart.Edge];
            var entries = use.Entries ?? new (int, int)[LeastRoom];
            Arrays.Cover(ref entries, use.Count);
            entries[use.Count++] = (edge, paths[edge].Start);
            if (entries != use.Entries)
                use.Entries = entries;
        }
    }

    private record struct Uses((int Owner, int Start)[]? Entries, int Count);
}
