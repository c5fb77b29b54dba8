using Penstock.Collections;

namespace Penstock.Classical.Curves.Laplacians;

/// <summary>
/// An undirected graph with no loops or parallel edges. Each edge is listed at the lower of its ends.
/// </summary>
internal sealed class EdgeLists
{
    /// <summary>Merges the pairs that have the same ends. A loop gets the count of pairs, which is no edge.</summary>
    public EdgeLists(int nodeCount, ReadOnlySpan<int> tails, ReadOnlySpan<int> heads)
    {
        var lows = new int[tails.Length];
        for (int pair = 0; pair < lows.Length; pair++)
            lows[pair] = Math.Min(tails[pair], heads[pair]);
        var pairsAt = new Adjacency(nodeCount, lows);
        var lastEdgeTo = Arrays.Filled(nodeCount, -1);
        var others = new int[tails.Length];
        (First, EdgeOf) = (new int[nodeCount + 1], lows);
        for (int node = 0, count = 0; node < nodeCount; First[++node] = count)
        {
            foreach (int pair in pairsAt[node])
            {
                int other = tails[pair] ^ heads[pair] ^ node;
                if (other != node && lastEdgeTo[other] < First[node])
                    others[lastEdgeTo[other] = count++] = other;
                EdgeOf[pair] = other == node ? tails.Length : lastEdgeTo[other];
            }
        }

        Others = others;
    }

    public int NodeCount => First.Length - 1;

    public int EdgeCount => First[^1];

    /// <summary>Where each node's edges start, and then their count.</summary>
    public int[] First { get; }

    /// <summary>The higher end of each edge.</summary>
    public int[] Others { get; }

    /// <summary>The edge that each pair became.</summary>
    public int[] EdgeOf { get; }

    public ReadOnlySpan<int> Above(int node) => Others.AsSpan(First[node], First[node + 1] - First[node]);

    /// <summary>The same graph with each node at a new place. Its pairs are this graph's edges.</summary>
    public EdgeLists Renumbered(int[] placeOf)
    {
        int[] lows = new int[EdgeCount], highs = new int[EdgeCount];
        for (int node = 0; node < NodeCount; node++)
        {
            for (int edge = First[node]; edge < First[node + 1]; edge++)
                (lows[edge], highs[edge]) = (placeOf[node], placeOf[Others[edge]]);
        }

        return new EdgeLists(NodeCount, lows, highs);
    }

    /// <summary>The neighbours of each node, on both sides.</summary>
    public Groups<int> Neighbours()
    {
        var degrees = new int[NodeCount];
        for (int node = 0; node < NodeCount; node++)
        {
            degrees[node] += Above(node).Length;
            foreach (int other in Above(node))
                degrees[other]++;
        }

        var neighbours = new Groups<int>(degrees);
        for (int node = 0; node < NodeCount; node++)
        {
            foreach (int other in Above(node))
            {
                neighbours.Add(node, other);
                neighbours.Add(other, node);
            }
        }

        return neighbours;
    }
}
