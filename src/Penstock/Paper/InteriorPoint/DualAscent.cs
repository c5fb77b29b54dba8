// Raises the dual bound one vertex at a time.
//
// As a function of one potential, the bound is concave and piecewise linear. It bends where the reduced cost of an edge
// at the vertex is 0, and its slope falls there by the edge's capacity. So the best potential is a weighted median.

using Penstock.Collections;

namespace Penstock.Paper.InteriorPoint;

internal static class DualAscent
{
    /// <summary>Moves each node's potential in turn to the nearest that is best, given those of the others.</summary>
    public static void Sweep(Extension graph, Int128[] potentials, Action heartbeat)
    {
        var edges = graph.Edges;
        var ends = new int[2 * edges.Length];
        for (int edge = 0; edge < edges.Length; edge++)
        {
            ends[2 * edge] = edges[edge].Tail;
            ends[(2 * edge) + 1] = edges[edge].Head;
        }

        var incident = new Adjacency(graph.VertexCount, ends);
        List<Bend> bends = [];
        for (int vertex = Extension.Root + 1; vertex < graph.VertexCount; vertex++)
        {
            heartbeat.Poll(vertex);
            bends.Clear();
            var firstSlope = -graph.Supplies[vertex];
            foreach (int end in incident[vertex])
            {
                var (tail, head, _, cost, capacity) = edges[end / 2];
                if (tail == head)
                    continue;
                if (tail == vertex)
                    firstSlope += capacity;
                bends.Add(new Bend(tail == vertex ? potentials[head] - cost : potentials[tail] + cost, capacity));
            }

            potentials[vertex] = NearestPeak(bends, firstSlope, potentials[vertex]);
        }
    }

    private static Int128 NearestPeak(List<Bend> bends, Int128 slope, Int128 potential)
    {
        bends.Sort((left, right) => left.Potential.CompareTo(right.Potential));
        foreach (var bend in bends)
        {
            if (slope > 0)
                potential = Int128.Max(potential, bend.Potential);
            slope -= bend.Fall;
            if (slope < 0)
                return Int128.Min(potential, bend.Potential);
        }

        return potential;
    }

    private readonly record struct Bend(Int128 Potential, Int128 Fall);
}
