using System.Numerics;
using Penstock.Collections;

namespace Penstock.Paper.InteriorPoint;

/// <summary>
/// The best integer potentials found so far, and what they prove. Any potentials give a valid bound, so nothing here
/// depends on how well the cycle solver did: a poor flow only gives a wide gap.
/// </summary>
internal sealed class DualCertificate<T>(Extension graph, FixedPoint<T> grid, ReadOnlySpan<Int128> start)
    where T : struct, IBinaryInteger<T>
{
    /// <summary>Fractional potentials are in fixed point, with this many bits after the point.</summary>
    public const int FractionBits = 32;

    private Int128[] potentials = [.. start];

    public ReadOnlySpan<Int128> Potentials
    {
        get
        {
            Arrays.Cover(ref potentials, graph.VertexCount - 1);
            return potentials.AsSpan(0, graph.VertexCount);
        }
    }

    /// <summary>The exact dual bound of the extension.</summary>
    public BigInteger Bound()
    {
        var known = Potentials;
        var bound = default(ExactSum);
        foreach (ref readonly var edge in graph.Edges)
        {
            var reducedCost = edge.ReducedCost(known);
            if (Int128.IsNegative(reducedCost))
                bound.AddProduct(reducedCost, edge.Capacity);
        }

        for (int vertex = 0; vertex < known.Length; vertex++)
            bound.AddProduct(known[vertex], -graph.Supplies[vertex]);
        return bound.Value;
    }

    /// <summary>The flow's cost minus the bound.</summary>
    public double Gap(ReadOnlySpan<T> flows) => Gap(flows, Potentials);

    /// <summary>
    /// Rounds fractional potentials, gives them a sweep of <see cref="DualAscent"/> if asked, and keeps them if they
    /// are better. Returns the gap.
    /// </summary>
    public double Improve(ReadOnlySpan<T> flows, Int128[] fine, bool ascends, Action heartbeat)
    {
        var found = Round(fine);
        if (ascends)
            DualAscent.Sweep(graph, found, heartbeat);
        heartbeat();
        double before = Gap(flows), after = Gap(flows, found);
        if (after < before)
            potentials = found;
        return Math.Min(before, after);
    }

    /// <summary>No term is negative, so doubles get the sum right however large the cost and the bound are.</summary>
    private double Gap(ReadOnlySpan<T> flows, ReadOnlySpan<Int128> trial)
    {
        var edges = graph.Edges;
        double gap = 0;
        for (int edge = 0; edge < edges.Length; edge++)
        {
            double reducedCost = Doubles.From(edges[edge].ReducedCost(trial));
            gap += Math.Abs(reducedCost) * (reducedCost >= 0 ? grid.ToDouble(flows[edge]) : RoomAbove(edge, flows));
        }

        return gap;
    }

    private double RoomAbove(int edge, ReadOnlySpan<T> flows) =>
        grid.ToDouble(grid.FromWhole(graph.Edges[edge].Capacity) - flows[edge]);

    /// <summary>
    /// The bound of fractional potentials π is the mean of the bounds of ⌊π + θ⌋ over θ from 0 to 1, so the best θ
    /// loses nothing. As θ grows, vertices are raised by 1 in order of falling fraction.
    /// </summary>
    private Int128[] Round(Int128[] fine)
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
