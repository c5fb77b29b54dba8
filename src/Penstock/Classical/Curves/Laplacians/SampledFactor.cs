// Approximate Gaussian elimination, after Kyng and Sachdeva, and Gao, Kyng and Spielman.
//
// Eliminating a node would join all its neighbours. Here each neighbour is joined to just one heavier neighbour, picked
// at random so that the expected graph is the exact one. So the edges never grow in number, and the factor is a good
// preconditioner on any graph and any weights. The random numbers are seeded.

using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Classical.Curves.Laplacians;

/// <summary>Eliminates in the order of the nodes.</summary>
internal sealed class SampledFactor(EdgeLists graph, Action heartbeat) : IFactor
{
    private const int None = -1;
    private const int MostSortedByInsertion = 24;
    private const int Outcomes = 1 << 30;

    private readonly SeededRandom random = new(1);
    private readonly int[] first = new int[graph.NodeCount + 1];
    private readonly double[] inversePivots = new double[graph.NodeCount];
    private readonly int[] lastAdded = new int[graph.NodeCount];
    private readonly int[] entryOfRow = new int[graph.NodeCount];
    private readonly double[] heavier = new double[graph.NodeCount + 1];
    private readonly AddedEdge[] added = new AddedEdge[graph.EdgeCount + 1];
    private int[] rows = new int[(2 * graph.EdgeCount) + graph.NodeCount];
    private double[] shares = new double[(2 * graph.EdgeCount) + graph.NodeCount];
    private int addedCount;
    private int firstFree;

    public void Update(double[] weights)
    {
        Array.Fill(lastAdded, None);
        Array.Fill(entryOfRow, None);
        (addedCount, firstFree) = (0, None);
        for (int node = 0; node < inversePivots.Length; node++)
        {
            heartbeat.Poll(node << 3 | 7);
            int start = first[node], end = first[node + 1] = Gather(node, weights);
            Eliminate(node, rows.AsSpan(start, end - start), shares.AsSpan(start, end - start));
        }
    }

    public unsafe void Solve(double[] values)
    {
        fixed (double* share = shares, value = values)
        fixed (int* row = rows)
        {
            nint entry = 0;
            for (int node = 0; node < inversePivots.Length; node++)
            {
                double demand = value[node];
                for (nint end = first[node + 1]; entry < end; entry++)
                    value[row[entry]] += share[entry] * demand;
            }

            for (int node = inversePivots.Length - 1; node >= 0; node--)
            {
                double potential = value[node] * inversePivots[node];
                for (nint start = first[node]; entry > start; entry--)
                    potential += share[entry - 1] * value[row[entry - 1]];
                value[node] = potential;
            }
        }
    }

    private static void SortByWeight(Span<int> others, Span<double> weights)
    {
        if (others.Length > MostSortedByInsertion)
        {
            weights.Sort(others);
            return;
        }

        for (int next = 1; next < others.Length; next++)
        {
            var (other, weight) = (others[next], weights[next]);
            int place = next;
            for (; place > 0 && weights[place - 1] > weight; place--)
                (others[place], weights[place]) = (others[place - 1], weights[place - 1]);
            (others[place], weights[place]) = (other, weight);
        }
    }

    /// <summary>Writes a node's edges as its column, with parallel ones merged. Returns the column's end.</summary>
    private int Gather(int node, double[] weights)
    {
        int start = first[node], end = start;
        Arrays.Cover(ref rows, start + inversePivots.Length - node);
        Arrays.Cover(ref shares, start + inversePivots.Length - node);
        for (int edge = graph.First[node]; edge < graph.First[node + 1]; edge++, end++)
        {
            entryOfRow[rows[end] = graph.Others[edge]] = end;
            shares[end] = weights[edge];
        }

        for (int number = lastAdded[node], next; number != None; number = next)
        {
            ref var edge = ref added[number];
            ref int entry = ref entryOfRow[edge.Other];
            if (entry < start)
                (rows[end], shares[end], entry) = (edge.Other, 0, end++);
            shares[entry] += edge.Weight;
            (next, edge.Next, firstFree) = (edge.Next, firstFree, number);
        }

        return end;
    }

    private void Eliminate(int node, Span<int> others, Span<double> weights)
    {
        SortByWeight(others, weights);
        var from = heavier.AsSpan(0, others.Length + 1);
        from[^1] = 0;
        for (int i = others.Length - 1; i >= 0; i--)
            from[i] = from[i + 1] + weights[i];
        double inverse = inversePivots[node] = from[0] > 0 ? 1 / from[0] : 0;
        for (int i = 0; i < others.Length; i++)
        {
            weights[i] *= inverse;
            if (i + 1 == others.Length)
                break;

            // The last place with more than a random share of the heavier weight from it on.
            double share = from[i + 1] * random.Below(Outcomes) * (1.0 / Outcomes);
            int place = i + 1;
            for (int span = others.Length - place; span > 1; span -= span >> 1)
                place += (span >> 1) & -Unsafe.BitCast<bool, byte>(from[place + (span >> 1)] > share);
            Add(others[i], others[place], weights[i] * from[i + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int one, int other, double weight)
    {
        int number = firstFree == None ? addedCount++ : firstFree, low = Math.Min(one, other);
        firstFree = firstFree == None ? None : added[number].Next;
        added[number] = new AddedEdge { Other = one ^ other ^ low, Next = lastAdded[low], Weight = weight };
        lastAdded[low] = number;
    }

    private struct AddedEdge
    {
        public int Other;
        public int Next;
        public double Weight;
    }
}
