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
    private const int Outcomes = 1 << 30;

    // A longer column is sorted only by the binary exponents of its weights, of which so many are told apart.
    private const int MostSortedByInsertion = 10;
    private const int Exponents = 40;

    // A node's new edges lie in linked blocks of this many, since a list of single ones would miss the cache at each.
    private const int BlockSize = 8;

    private readonly SeededRandom random = new(1);
    private readonly int[] first = new int[graph.NodeCount + 1];
    private readonly double[] inversePivots = new double[graph.NodeCount];
    private readonly int[] lastAdded = new int[graph.NodeCount];
    private readonly double[] weightTo = new double[graph.NodeCount];
    private readonly int[] neighbours = new int[graph.NodeCount + 1];
    private readonly double[] heavier = new double[graph.NodeCount + 1];
    private readonly int[] starts = new int[Exponents + 1];
    private (int Other, double Weight)[] added = new (int, double)[BlockSize];
    private int[] earlierBlocks = new int[1];
    private int[] rows = new int[(2 * graph.EdgeCount) + graph.NodeCount];
    private double[] shares = new double[(2 * graph.EdgeCount) + graph.NodeCount];
    private int blockCount;
    private int firstFree;

    public void Update(double[] weights)
    {
        Array.Fill(lastAdded, None);
        (blockCount, firstFree) = (0, None);
        for (int node = 0; node < inversePivots.Length; node++)
        {
            if ((node & 0xff) == 0)
                heartbeat();
            var found = neighbours.AsSpan(0, Gather(node, weights));
            int end = first[node + 1] = first[node] + found.Length;
            Arrays.Cover(ref rows, end);
            Arrays.Cover(ref shares, end);
            var others = rows.AsSpan(first[node], found.Length);
            var column = shares.AsSpan(first[node], found.Length);
            if (found.Length <= MostSortedByInsertion)
                SortByInsertion(found, others, column);
            else
                SortByExponent(found, others, column);
            Eliminate(node, others, column);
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
                nint start = first[node], end = entry;
                for (entry = start; entry < end; entry++)
                    potential += share[entry] * value[row[entry]];
                (value[node], entry) = (potential, start);
            }
        }
    }

    private static int ExponentOf(double weight) => (int)(BitConverter.DoubleToInt64Bits(weight) >> 52);

    /// <summary>Lists a node's neighbours and sums its weight to each. Returns their count.</summary>
    private int Gather(int node, double[] weights)
    {
        var (found, sums, all) = (neighbours, weightTo, added);
        int count = 0;
        for (int edge = graph.First[node]; edge < graph.First[node + 1]; edge++)
            Take(graph.Others[edge], weights[edge]);
        for (int last = lastAdded[node]; last != None;)
        {
            int block = last / BlockSize;
            for (int place = block * BlockSize; place <= last; place++)
                Take(all[place].Other, all[place].Weight);
            (last, earlierBlocks[block], firstFree) = (earlierBlocks[block], firstFree, block);
        }

        return count;

        // Whether a neighbour is new is as good as random, so nothing branches on it.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Take(int other, double weight)
        {
            double before = sums[other];
            found[count] = other;
            count += (before == 0 ? 1 : 0) & (weight > 0 ? 1 : 0);
            sums[other] = before + double.MaxNative(weight, 0);
        }
    }

    private void SortByInsertion(ReadOnlySpan<int> found, Span<int> others, Span<double> weights)
    {
        for (int next = 0; next < found.Length; next++)
        {
            double weight = weightTo[found[next]];
            int place = next;
            for (; place > 0 && weights[place - 1] > weight; place--)
                (others[place], weights[place]) = (others[place - 1], weights[place - 1]);
            (others[place], weights[place], weightTo[found[next]]) = (found[next], weight, 0);
        }
    }

    private void SortByExponent(ReadOnlySpan<int> found, Span<int> others, Span<double> weights)
    {
        var (sums, next) = (weightTo, starts);
        double heaviest = 0;
        foreach (int other in found)
            heaviest = double.MaxNative(heaviest, sums[other]);
        int floor = ExponentOf(heaviest) - (Exponents - 1);
        Array.Clear(next);
        foreach (int other in found)
            next[Math.Max(0, ExponentOf(sums[other]) - floor) + 1]++;
        for (int rank = 1, total = 0; rank < next.Length; rank++)
            next[rank] = total += next[rank];
        foreach (int other in found)
        {
            int place = next[Math.Max(0, ExponentOf(sums[other]) - floor)]++;
            (others[place], weights[place], sums[other]) = (other, sums[other], 0);
        }
    }

    private void Eliminate(int node, Span<int> others, Span<double> weights)
    {
        var from = heavier.AsSpan(0, others.Length + 1);
        double total = from[^1] = 0;
        for (int i = others.Length - 1; i >= 0; i--)
            from[i] = total += weights[i];
        double inverse = inversePivots[node] = total > 0 ? 1 / total : 0;
        for (int i = 0; i < others.Length; i++)
        {
            weights[i] *= inverse;
            if (i + 1 == others.Length)
                break;

            // The last place with more than a random share of the heavier weight from it on.
            double share = from[i + 1] * random.Below(Outcomes) * (1.0 / Outcomes);
            int place = i + 1;
            for (int span = others.Length - place; span > 1; span -= span >> 1)
                place += (span >> 1) & -(from[place + (span >> 1)] > share ? 1 : 0);
            Add(others[i], others[place], weights[i] * from[i + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int one, int other, double weight)
    {
        int low = one ^ ((one ^ other) & ((other - one) >> 31));
        ref int last = ref lastAdded[low];
        last = (last & (BlockSize - 1)) == BlockSize - 1 ? StartBlock(last) : last + 1;
        added[last] = (one ^ other ^ low, weight);
    }

    /// <summary>Returns its first place.</summary>
    private int StartBlock(int endOfEarlier)
    {
        int block = firstFree == None ? blockCount++ : firstFree;
        Arrays.Cover(ref earlierBlocks, block);
        Arrays.Cover(ref added, ((block + 1) * BlockSize) - 1);
        firstFree = firstFree == None ? None : earlierBlocks[block];
        earlierBlocks[block] = endOfEarlier;
        return block * BlockSize;
    }
}
