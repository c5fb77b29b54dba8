using System.Numerics;
using Penstock.Model;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>
/// A lower bound on each node's number of neighbours, from one pass over the arcs. Each neighbour sets one bit of a
/// word, so parallel arcs count once.
/// </summary>
internal readonly struct FewNeighbours
{
    private const int SampledArcsPerNode = 8;

    private readonly uint[] seen;

    private FewNeighbours(NormalForm problem, int stride, SolveMonitor monitor)
    {
        ReadOnlySpan<int> tails = problem.Tails, heads = problem.Heads;
        var bits = seen = new uint[problem.NodeCount];
        for (int arc = 0; arc < tails.Length; arc += stride)
        {
            monitor.PollSeldom(arc);
            int tail = tails[arc], head = heads[arc];
            if (tail == head)
                continue;
            bits[tail] |= BitOf(head);
            bits[head] |= BitOf(tail);
        }
    }

    public static FewNeighbours Of(NormalForm problem, SolveMonitor monitor) => new(problem, stride: 1, monitor);

    /// <summary>
    /// Null unless some node can be removed and so many have at most four neighbours. Each removal takes away at most
    /// two edges, so the nodes that go began with at most four on average.
    /// </summary>
    public static FewNeighbours? IfCommon(NormalForm problem, int nodeCount, SolveMonitor monitor)
    {
        // A sample can only miss neighbours. In a dense network it finds enough, and the other arcs are never read.
        int stride = (int)(problem.ArcCount / ((long)SampledArcsPerNode * problem.NodeCount)) | 1;
        if (stride > 1 && !new FewNeighbours(problem, stride, monitor).AreCommon(nodeCount))
            return null;
        var all = Of(problem, monitor);
        return all.AreCommon(nodeCount) ? all : null;
    }

    public bool MayHaveAtMostTwo(int node) => BitOperations.PopCount(seen[node]) <= 2;

    private static uint BitOf(int node) => 1u << (int)(((uint)node * 0x9e3779b1) >> 27);

    private bool AreCommon(int nodeCount)
    {
        int atMostTwo = 0, atMostFour = 0;
        foreach (uint bits in seen)
        {
            int neighbours = BitOperations.PopCount(bits);
            atMostTwo += neighbours <= 2 ? 1 : 0;
            atMostFour += neighbours <= 4 ? 1 : 0;
        }

        return atMostTwo > 0 && atMostFour >= nodeCount;
    }
}
