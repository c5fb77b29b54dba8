namespace Penstock.Model;

/// <summary>The shape of the distance-oracle hierarchy. Any setting gives correct answers.</summary>
public sealed record HierarchyOptions
{
    /// <summary>The paper's k: the most vertices in a ball or a cluster. From 1 to 1,024.</summary>
    public int BallSize { get; init => field = InRange(value, 1, 1024); } = 16;

    /// <summary>
    /// The paper's Λ: the most levels above the input, from 0 to 12. Levels are added only while they shrink, so the
    /// depth grows as log m.
    /// </summary>
    public int Depth { get; init => field = InRange(value, 0, 12); } = 12;

    /// <summary>
    /// The paper's η: the most forests on a level, from 1 to 32. A level builds only as many as its paths need.
    /// </summary>
    public int Forests { get; init => field = InRange(value, 1, 32); } = 32;

    /// <summary>
    /// The paper's δ: the stretch that a spanner may have, at least 1. Null leaves it at O(log n). A lower one
    /// makes the spanner larger, and gives up the bound on its size.
    /// </summary>
    public double? SpannerStretch { get; init => field = value is { } stretch ? InRange(stretch, 1, 1e9) : null; }

    /// <summary>
    /// For <see cref="CycleOracle.Hierarchy"/>: a cycle that comes through a vertex sparsifier is walked, with a line
    /// search, if it unpacks to at most this many edges. A longer one moves its flow through link-cut trees.
    /// </summary>
    public int UnpackLimit { get; init => field = InRange(value, 0, int.MaxValue); } = 100_000;

    /// <summary>
    /// In a flow solve: how many edges may have changed before they are passed up the levels that have been built.
    /// 0 passes them up after every step. Null waits until the candidates run out.
    /// </summary>
    public int? UpdateBatch { get; init => field = value is { } size ? InRange(size, 0, int.MaxValue) : null; }

    /// <summary>A level with no more edges than this is the top.</summary>
    internal int TopEdges { get; init; } = 16;

    /// <summary>The paper's α: the stretch that an ASZ path may have in its best forest. Null means log₂² n.</summary>
    internal double? PathStretch { get; init; }

    /// <summary>The most edges that a search in a spanner scans before it gives up.</summary>
    internal int MostScanned { get; init; } = int.MaxValue;

    /// <summary>For the tests that show that each source of candidates is needed.</summary>
    internal CycleSource? IgnoredSource { get; init; }

    private static T InRange<T>(T value, T least, T most)
        where T : System.Numerics.INumber<T> => value >= least && value <= most
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), value, $"The setting must be from {least} to {most}.");
}

/// <summary>The size of one level of the hierarchy.</summary>
public sealed class LevelSize
{
    internal LevelSize(int vertices, int edges)
    {
        Vertices = vertices;
        Edges = edges;
    }

    /// <summary>How many vertices the level has.</summary>
    public int Vertices { get; }

    /// <summary>How many edges the level has, before its spanner drops any.</summary>
    public int Edges { get; }

    /// <summary>The size in words, such as "40 vertices, 52 edges".</summary>
    public override string ToString() => FormattableString.Invariant($"{Vertices} vertices, {Edges} edges");
}

/// <summary>The four places where the hierarchy finds cycles.</summary>
public enum CycleSource
{
    /// <summary>Inside the ball of a vertex.</summary>
    Ball,

    /// <summary>An edge and the path between its ends in a forest.</summary>
    Forest,

    /// <summary>An edge and its path in a spanner.</summary>
    Spanner,

    /// <summary>The top level.</summary>
    Top,
}
