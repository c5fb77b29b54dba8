namespace Penstock.Paper.InteriorPoint;

internal static class PotentialRounding
{
    /// <summary>Fractional potentials are in fixed point, with this many bits after the point.</summary>
    public const int FractionBits = 32;

    /// <summary>
    /// The bound of fractional potentials π is the mean of the bounds of ⌊π + θ⌋ over θ from 0 to 1, so the best θ
    /// loses nothing. As θ grows, vertices are raised by 1 in order of falling fraction.
    /// </summary>
    public static Int128[] Round(Extension graph, Int128[] fine)
    {
        int[] order = [.. Enumerable.Range(0, fine.Length)];
        ulong[] turn = [.. order.Select(vertex => ((ulong)~(uint)fine[vertex] << 32) + (uint)vertex)];
        Array.Sort([.. turn], order);

        var whole = Array.ConvertAll(fine, value => value >> FractionBits);
        var gain = Array.ConvertAll(graph.Supplies.ToArray(), supply => -supply);
        foreach (ref readonly var edge in graph.Edges)
        {
            if (edge.ReducedCost(whole) < (turn[edge.Tail] < turn[edge.Head] ? 0 : 1))
            {
                gain[edge.Tail] += edge.Capacity;
                gain[edge.Head] -= edge.Capacity;
            }
        }

        Int128 total = 0, best = 0;
        int raised = 0;
        for (int i = 0; i < order.Length; i++)
        {
            total += gain[order[i]];
            if (total > best)
                (best, raised) = (total, i + 1);
        }

        foreach (int vertex in order.AsSpan(0, raised))
            whole[vertex]++;
        var origin = whole[Extension.Root];
        return Array.ConvertAll(whole, value => value - origin);
    }
}
