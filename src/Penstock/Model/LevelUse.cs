using static System.FormattableString;

namespace Penstock.Model;

/// <summary>How often one level of a hierarchy was built, and how large it was in use.</summary>
public sealed class LevelUse
{
    private long edgesBuilt;
    private long uses;
    private long edgesInUse;

    internal LevelUse()
    {
    }

    /// <summary>Times that the level started afresh, with a new spanner or as a new top. The first counts.</summary>
    public long Builds { get; private set; }

    /// <summary>Its mean count of edges just after a build.</summary>
    public double MeanEdgesBuilt => (double)edgesBuilt / Math.Max(1, Builds);

    /// <summary>Its mean count of edges, over the times that it was built or took changes.</summary>
    public double MeanEdges => (double)edgesInUse / Math.Max(1, uses);

    /// <summary>The most edges that it had.</summary>
    public int MostEdges { get; private set; }

    /// <summary>Builds of its vertex sparsifier that needed more than one forest to cover their paths.</summary>
    public long BuildsWithSeveralForests { get; internal set; }

    /// <summary>Edges that it inserted again, since no forest covered a path through them.</summary>
    public long Repairs { get; internal set; }

    /// <summary>The counts in words, such as "3 builds, 40 edges as built, 52 in use, 70 at most".</summary>
    public override string ToString() => (Builds == 1 ? "1 build" : Invariant($"{Builds} builds"))
        + Invariant($", {MeanEdgesBuilt:0} edges as built, {MeanEdges:0} in use, {MostEdges} at most");

    internal void Count(int edges, bool isBuild)
    {
        Builds += isBuild ? 1 : 0;
        edgesBuilt += isBuild ? edges : 0;
        uses++;
        edgesInUse += edges;
        MostEdges = Math.Max(MostEdges, edges);
    }
}
