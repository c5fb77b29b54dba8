using System.Runtime.InteropServices;
using Penstock.Collections;

namespace Penstock.Paper.Distances;

/// <summary>
/// Finds the ASZ paths that every forest stretches too much (Definition 3.2, Lemma 3.12). Such a path runs from the
/// pivot of a centre to the centre, on to a vertex of its ball, over one more edge, and to the pivot there. The paths
/// are never stored: they are summed along the shortest-path trees of the balls.
/// </summary>
internal sealed class PathCover(ReducedGraph reduced, Balls balls, int k, double mostStretch, Scratch scratch)
{
    private const int None = -1;

    private readonly List<(CoreForest Forest, double[] Legs, double[] InBall)> covers = [];
    private readonly double[] loads = new double[k + 1];
    private readonly Worklist suspects = new();
    private readonly List<Dart> path = [];

    // Vertices that came later are pivots, and share the last entry of each array of legs.
    private readonly double[] legLengths = new double[balls.Count + 1];

    /// <summary>The paper's α as measured: the most stretch that a covered path has had in its best forest.</summary>
    public double Stretch { get; private set; } = 1;

    /// <summary>Vertices whose pivot has changed since their paths were measured.</summary>
    public ChangeSet Stale { get; } = new();

    /// <summary>
    /// Adds a forest, and returns how many paths are still uncovered. The weights are for the next forest: Σ the edge's
    /// length / the path's length over the uncovered paths through it, relative to the mean of that, plus 1.
    /// </summary>
    public long Add(CoreForest forest, out double[] weights)
    {
        covers.Add((forest, new double[legLengths.Length], new double[k + 1]));
        for (int vertex = 0; vertex < balls.Count; vertex++)
            MeasureLeg(forest, covers[^1].Legs, vertex);

        Stretch = 1;
        suspects.Clear();
        var load = new Load(new double[reduced.Graph.EdgeLimit], new double[legLengths.Length]);
        long uncovered = 0;
        for (int centre = 0; centre < balls.Count; centre++)
        {
            int found = Survey(centre, load, out _);
            uncovered += found;
            if (found > 0)
                suspects.Push(centre);
        }

        weights = uncovered > 0 ? WeightsFor(load) : [];
        return uncovered;
    }

    /// <summary>Finds an uncovered path, if any, and gives its edge with the most length added by a forest.</summary>
    public bool TryFindUncovered(out int edge)
    {
        foreach (int vertex in Stale.Items)
        {
            foreach (var (forest, legs, _) in covers)
                MeasureLeg(forest, legs, vertex);
            suspects.Push(vertex);
            foreach (var dart in reduced.Leaving[vertex])
            {
                int neighbour = reduced.Graph.To(dart);
                if (neighbour < balls.Count)
                    suspects.Push(neighbour);
                balls.ListCluster(neighbour, suspects);
            }
        }

        Stale.Clear();
        for (edge = None; suspects.Count > 0; suspects.Pop())
        {
            if (Survey(suspects.Peek(), load: null, out var last) == 0)
                continue;
            edge = MostStretchedEdge(suspects.Peek(), last.Index, last.Onwards);
            return true;
        }

        return false;
    }

    private double[] WeightsFor(Load load)
    {
        var weights = load.OnEdges;
        for (int vertex = 0; vertex < balls.Count; vertex++)
        {
            var search = balls.SearchOf(vertex);
            for (int index = search.Length - 1; index > 0; index = search[index].Parent)
                weights[search[index].Arrival.Edge] += load.OnLegs[vertex];
        }

        for (int edge = 0; edge < weights.Length; edge++)
            weights[edge] = reduced.Graph[edge].Length == 0 ? 0 : weights[edge] * reduced.Graph[edge].Length;
        double mean = weights.Average();
        return Array.ConvertAll(weights, weight => mean > 0 && double.IsFinite(mean) ? 1 + (weight / mean) : 1);
    }

    private void MeasureLeg(CoreForest forest, double[] legs, int vertex)
    {
        var search = balls.SearchOf(vertex);
        legLengths[vertex] = search[^1].Distance;
        legs[vertex] = 0;
        for (int index = search.Length - 1; index > 0; index = search[index].Parent)
            legs[vertex] += forest.LabelOf(search[index].Arrival.Edge);
    }

    private int MostStretchedEdge(int centre, int index, Dart onwards)
    {
        ReadOnlySpan<Reached> near = balls.SearchOf(centre), far = balls.SearchOf(reduced.Graph.To(onwards));
        path.Clear();
        path.Add(onwards);
        Reached.AppendPath(near, index, path);
        Reached.AppendPath(near, near.Length - 1, path);
        Reached.AppendPath(far, far.Length - 1, path);
        return path.MaxBy(dart => covers[0].Forest.LabelOf(dart.Edge) - reduced.Graph[dart.Edge].Length).Edge;
    }

    /// <summary>Counts the uncovered paths through a centre. Each adds 1 / its length to the load.</summary>
    private int Survey(int centre, Load? load, out (int Index, Dart Onwards) last)
    {
        var search = balls.SearchOf(centre);
        var all = CollectionsMarshal.AsSpan(covers);
        int size = Math.Max(1, search.Length - 1), uncovered = 0;
        last = default;
        for (int index = 0; index < size; index++)
        {
            var (vertex, parent, arrival, distance) = search[index];
            scratch.Tick(1 + reduced.Leaving[vertex].Length);
            loads[index] = 0;
            foreach (var (forest, legs, inBall) in all)
                inBall[index] = index == 0 ? legs[centre] : inBall[parent] + forest.LabelOf(arrival.Edge);

            foreach (var dart in reduced.Leaving[vertex])
            {
                int beyond = Math.Min(reduced.Graph.To(dart), balls.Count);
                double length = search[^1].Distance + distance + reduced.Graph[dart.Edge].Length + legLengths[beyond];
                double least = double.PositiveInfinity;
                foreach (var (forest, legs, inBall) in all)
                    least = double.MinNative(least, inBall[index] + forest.LabelOf(dart.Edge) + legs[beyond]);
                if (least <= Stretch * length || !reduced.Graph.Has(dart.Edge))
                    continue;
                if (least <= mostStretch * length)
                {
                    Stretch = least / length;
                    continue;
                }

                uncovered++;
                last = (index, dart);
                loads[index] += 1 / length;
                load?.OnEdges[dart.Edge] += 1 / length;
                load?.OnLegs[beyond] += 1 / length;
            }
        }

        if (load is null || uncovered == 0)
            return uncovered;
        for (int index = size - 1; index > 0; index--)
        {
            load.OnEdges[search[index].Arrival.Edge] += loads[index];
            loads[search[index].Parent] += loads[index];
        }

        load.OnLegs[centre] += loads[0];
        return uncovered;
    }

    /// <summary>The load on a leg, from a vertex to its pivot, is spread over its edges at the end.</summary>
    private sealed record Load(double[] OnEdges, double[] OnLegs);
}
