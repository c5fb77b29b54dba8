using System.Text.Json.Serialization;
using Penstock.Collections;
using static System.FormattableString;

namespace Penstock.Model;

/// <summary>One step of a path or cycle.</summary>
public readonly struct EdgeCrossing : IJsonFields
{
    private readonly Dart dart;

    private EdgeCrossing(Dart dart) => this.dart = dart;

    /// <summary>The edge's number.</summary>
    public int Edge => dart.Edge;

    /// <summary>True if it is crossed from head to tail.</summary>
    public bool IsBackward => dart.IsBackward;

    /// <summary>The edge and its direction, such as "edge 3 backwards".</summary>
    public override string ToString() => Invariant($"edge {Edge} {(IsBackward ? "backwards" : "forwards")}");

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields() =>
        [(nameof(Edge), Edge), (nameof(IsBackward), IsBackward)];

    internal static string Counted(IReadOnlyList<EdgeCrossing> edges) =>
        edges.Count == 1 ? "1 edge" : Invariant($"{edges.Count} edges");

    internal static IReadOnlyList<EdgeCrossing> Of(ReadOnlySpan<Dart> darts) =>
        Array.ConvertAll(darts.ToArray(), dart => new EdgeCrossing(dart)).AsReadOnly();
}

/// <summary>A cycle of low ratio, and how far it may be from the best.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class RatioCycle : IJsonFields
{
    internal RatioCycle(ReadOnlySpan<Dart> darts, double ratio, double factor)
    {
        Edges = EdgeCrossing.Of(darts);
        Ratio = ratio;
        Factor = factor;
    }

    /// <summary>The edges of the cycle, in order. Empty if no cycle is negative.</summary>
    public IReadOnlyList<EdgeCrossing> Edges { get; }

    /// <summary>
    /// Gradient over length: 0 if no cycle is negative, and −∞ for a cycle that has a gradient and no length.
    /// </summary>
    public double Ratio { get; }

    /// <summary>
    /// No cycle has a ratio below this times <see cref="Ratio"/>. It comes from stretches that were measured.
    /// </summary>
    public double Factor { get; }

    /// <summary>The cycle in a few words, such as "cycle of ratio -0.5 with 2 edges".</summary>
    public override string ToString() => Edges.Count == 0
        ? "no negative cycle"
        : Invariant($"cycle of ratio {Ratio} with {EdgeCrossing.Counted(Edges)}");

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields() =>
        [(nameof(Edges), Edges), (nameof(Ratio), Ratio), (nameof(Factor), Factor), ("Summary", ToString())];
}

/// <summary>A short path, and how far it may be from the shortest.</summary>
[JsonConverter(typeof(AnswerJsonConverter))]
public sealed class ApproximatePath : IJsonFields
{
    internal ApproximatePath(ReadOnlySpan<Dart> darts, double length, double factor)
    {
        Edges = EdgeCrossing.Of(darts);
        Length = length;
        Factor = factor;
    }

    /// <summary>The edges of the path, in order.</summary>
    public IReadOnlyList<EdgeCrossing> Edges { get; }

    /// <summary>The sum of the lengths of its edges: an upper limit on the distance.</summary>
    public double Length { get; }

    /// <summary>
    /// The distance is at least <see cref="Length"/> over this. It is 1 for a shortest path that is near.
    /// </summary>
    public double Factor { get; }

    /// <summary>The path in a few words, such as "path of length 7 with 3 edges".</summary>
    public override string ToString() => Invariant($"path of length {Length} with {EdgeCrossing.Counted(Edges)}");

    IEnumerable<(string Name, object? Value)> IJsonFields.JsonFields() =>
        [(nameof(Edges), Edges), (nameof(Length), Length), (nameof(Factor), Factor), ("Summary", ToString())];
}
