using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// How far a graph has moved from what its hierarchy knows. A distance query measures its walk in the graph itself, so
/// new gradients, and lengths within a factor of 2, need not be passed up for it.
/// </summary>
internal sealed class LengthDrift
{
    private const double MostChange = 2;

    private double[] known = [];
    private double growth = 1;
    private double shrinkage = 1;
    private bool hasNewShape = true;

    public bool MayWait => !hasNewShape && growth <= MostChange && shrinkage <= MostChange;

    /// <summary>By how much the changes that wait can multiply the stretch of a path.</summary>
    public double Factor => growth * shrinkage;

    public void NoteNewShape() => hasNewShape = true;

    /// <summary>Call it before the edge changes.</summary>
    public void NoteLength(LevelGraph graph, int edge, double length)
    {
        Arrays.Cover(ref known, edge);
        if (!graph.Changed.Contains(edge))
            known[edge] = graph[edge].Length;
        growth = Math.Max(growth, Measure.Stretch(length, known[edge]));
        shrinkage = Math.Max(shrinkage, Measure.Stretch(known[edge], length));
    }

    public void Reset() => (growth, shrinkage, hasNewShape) = (1, 1, false);
}
