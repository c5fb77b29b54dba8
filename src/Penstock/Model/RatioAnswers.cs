using Penstock.Collections;

namespace Penstock.Model;

/// <summary>One step of a path or cycle.</summary>
public readonly struct EdgeCrossing
{
    private readonly Dart dart;

    private EdgeCrossing(Dart dart) => this.dart = dart;

    /// <summary>The edge's number.</summary>
    public int Edge => dart.Edge;

    /// <summary>True if it is crossed from head to tail.</summary>
    public bool IsBackward => dart.IsBackward;

    internal static IReadOnlyList<EdgeCrossing> Of(ReadOnlySpan<Dart> darts) =>
        Array.ConvertAll(darts.ToArray(), dart => new EdgeCrossing(dart)).AsReadOnly();
}

/// <summary>A cycle of low ratio, and how far it may be from the best.</summary>
public sealed class RatioCycle
{
    internal RatioCycle(ReadOnlySpan<Dart> darts, double ratio, double factor) =>
        (Edges, Ratio, Factor) = (EdgeCrossing.Of(darts), ratio, factor);

    /// <summary>In order. Empty if no cycle is negative.</summary>
    public IReadOnlyList<EdgeCrossing> Edges { get; }

    /// <summary>
    /// Gradient over length: 0 if no cycle is negative, and −∞ for a cycle that has a gradient and no length.
    /// </summary>
    public double Ratio { get; }

    /// <summary>
    /// No cycle has a ratio below this times <see cref="Ratio"/>. It comes from stretches that were measured.
    /// </summary>
    public double Factor { get; }
}

/// <summary>A short path, and how far it may be from the shortest.</summary>
public sealed class ApproximatePath
{
    internal ApproximatePath(ReadOnlySpan<Dart> darts, double length, double factor) =>
        (Edges, Length, Factor) = (EdgeCrossing.Of(darts), length, factor);

    /// <summary>In order.</summary>
    public IReadOnlyList<EdgeCrossing> Edges { get; }

    /// <summary>The sum of their lengths: an upper limit on the distance.</summary>
    public double Length { get; }

    /// <summary>The distance is at least <see cref="Length"/> over this.</summary>
    public double Factor { get; }
}
