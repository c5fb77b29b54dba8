namespace Penstock.Reductions.SeriesParallel;

/// <summary>
/// Paths of unlimited arcs, no two of which share an arc. Each is a circular list that is named by its last arc, so two
/// are joined in constant time.
/// </summary>
internal sealed class UnlimitedPaths(NormalForm problem)
{
    public const int None = -1;

    private readonly int[] next = GC.AllocateUninitializedArray<int>(problem.HasUnlimitedArcs ? problem.ArcCount : 0);

    public int Of(int arc) => next[arc] = arc;

    /// <summary>One path and then the other, which are used up. None unless both exist.</summary>
    public int Join(int first, int second)
    {
        if (first == None || second == None)
            return None;
        (next[first], next[second]) = (next[second], next[first]);
        return second;
    }

    public IEnumerable<int> ArcsOf(int path)
    {
        for (int arc = next[path]; arc != path; arc = next[arc])
            yield return arc;
        yield return path;
    }
}
