using Penstock.Collections;

namespace Penstock.Classical.MinCost.Simplex.Dynamic;

/// <summary>Lists the arcs nearest to a few nodes, by a short breadth-first search that avoids hubs.</summary>
internal sealed class Neighbourhoods
{
    private const int ArcsWanted = 80;
    private const int MostArcsAtANode = 120;

    private readonly Groups<(int Position, int Neighbour)> incident;
    private readonly int[] lastSearchOf;
    private readonly int[] queue = new int[(2 * ArcsWanted) + MostArcsAtANode];
    private readonly int[] found = new int[ArcsWanted + MostArcsAtANode];
    private int search;

    public Neighbourhoods(int nodeCount, int[] tails, int[] heads, int arcCount)
    {
        var degrees = new int[nodeCount];
        for (int position = 0; position < arcCount; position++)
        {
            degrees[tails[position]]++;
            degrees[heads[position]]++;
        }

        incident = new Groups<(int, int)>(degrees);
        for (int position = 0; position < arcCount; position++)
        {
            incident.Add(tails[position], (position, heads[position]));
            incident.Add(heads[position], (position, tails[position]));
        }

        Array.Clear(degrees);
        lastSearchOf = degrees;
    }

    /// <summary>Positions in the arc table, which are valid until the next call.</summary>
    public ReadOnlySpan<int> ArcsNear(ReadOnlySpan<int> nodes)
    {
        int queued = 0, count = 0;
        int reached = ++search, scanned = ++search;
        foreach (int node in nodes)
        {
            if (lastSearchOf[node] != reached)
                queue[queued++] = node;
            lastSearchOf[node] = reached;
        }

        for (int next = 0; next < queued && count < ArcsWanted; next++)
        {
            var arcs = incident[queue[next]];
            if (arcs.Length > MostArcsAtANode)
                continue;
            lastSearchOf[queue[next]] = scanned;
            foreach (var (position, neighbour) in arcs)
            {
                int mark = lastSearchOf[neighbour];
                if (mark == scanned)
                    continue;
                found[count++] = position;
                if (mark != reached)
                    queue[queued++] = neighbour;
                lastSearchOf[neighbour] = reached;
            }
        }

        return found.AsSpan(0, count);
    }
}
