using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// Approximate shortest paths from a hierarchy (Claim 3.4). Two vertices are near if a short search joins them, or one
/// is in the other's ball. Otherwise the path goes to their pivots, and is sought between those on the next level. On
/// the way down, each level shortens the walk with its own edges, those that its spanner dropped included.
/// </summary>
internal sealed class DistanceOracle(Hierarchy hierarchy)
{
    // Edges, for the search from both ends. On a large grid the searches take about a quarter of a query's time.
    private const int MostScannedOnTheInput = 384;
    private const int MostScannedAbove = 64;

    private readonly List<(PathSearch Search, List<Dart> Walk)> levels = [];

    /// <summary>The distance in the last query is at least this.</summary>
    public double LowerBound => levels[0].Search.LowerBound;

    /// <summary>No path is longer than this times the shortest.</summary>
    public double Factor()
    {
        // The legs are at most 1 and 2 times the distance, so the pivots are within 4 times it; ASZ paths lose 4 more.
        double factor = 1;
        for (int level = hierarchy.Sparsifiers.Count - 1; level >= 0; level--)
            factor = hierarchy.Spanners[level].Stretch * (3 + (16 * hierarchy.Sparsifiers[level].PathStretch * factor));
        return factor;
    }

    /// <summary>The length of a walk of the input between two vertices. Infinite if there is none.</summary>
    public double FindLength(int from, int to) => FindLength(0, from, to);

    /// <summary>That walk, or a shorter one. Valid until the next query.</summary>
    public List<Dart> TraceWalk() => TraceWalk(0);

    private static int IndexOf(ReadOnlySpan<Reached> found, int vertex)
    {
        int index = found.Length - 1;
        while (index >= 0 && found[index].Vertex != vertex)
            index--;
        return index;
    }

    private double FindLength(int level, int from, int to)
    {
        if (level == levels.Count)
            levels.Add((new PathSearch(), []));
        var (search, walk) = levels[level];
        long mostScanned = level == hierarchy.Sparsifiers.Count ? long.MaxValue
            : level == 0 ? MostScannedOnTheInput
            : MostScannedAbove;
        if (!search.TrySettle(hierarchy.GraphAt(level), from, to, mostScanned) && TryGoUp(level, from, to, walk))
            search.Shorten(CollectionsMarshal.AsSpan(walk));
        return search.Length;
    }

    private List<Dart> TraceWalk(int level)
    {
        levels[level].Search.Trace(levels[level].Walk);
        return levels[level].Walk;
    }

    private bool TryGoUp(int level, int from, int to, List<Dart> walk)
    {
        var sparsifier = hierarchy.Sparsifiers[level];
        (from, to) = (sparsifier.Reduced.HomeOf(from), sparsifier.Reduced.HomeOf(to));
        ReadOnlySpan<Reached> near = sparsifier.Balls.SearchOf(from), far = sparsifier.Balls.SearchOf(to);
        int index = IndexOf(near, to);
        walk.Clear();
        Reached.AppendPath(near, index >= 0 ? index : near.Length - 1, walk);
        if (index < 0 && near[^1].Vertex != far[^1].Vertex)
        {
            int start = sparsifier.Core.CentreOf(near[^1].Vertex), end = sparsifier.Core.CentreOf(far[^1].Vertex);
            if (start == CoreSum.None || end == CoreSum.None || double.IsInfinity(FindLength(level + 1, start, end)))
                return false;
            sparsifier.Lift(CollectionsMarshal.AsSpan(TraceWalk(level + 1)), walk);
        }

        for (int at = index < 0 ? far.Length - 1 : 0; at > 0; at = far[at].Parent)
            walk.Add(far[at].Arrival.Reversed);
        sparsifier.ToSource(walk);
        return true;
    }
}
