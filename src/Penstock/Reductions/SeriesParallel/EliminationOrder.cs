using System.Runtime.CompilerServices;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions.SeriesParallel;

/// <summary>
/// Finds, from the graph alone, an order in which nodes with at most two neighbours can be removed. Removing one with
/// two joins them by a new edge. Edges are numbered as the arcs are, and the new ones follow.
/// </summary>
/// <remarks>
/// A look at a node walks its list only as far as a third neighbour, and shortens it by each parallel or dead edge on
/// the way. So a hub costs no more than any other node, and the whole takes linear time.
/// </remarks>
internal sealed class EliminationOrder
{
    public const int None = -1;

    // Edge e has the ends 2e and 2e + 1, each in the list of one node.
    private readonly End[] ends;
    private readonly int[] firstEnd;
    private readonly int[] nextInBundle;
    private readonly State[] states;
    private readonly Removal[] removals;
    private readonly Stack<int> waiting = [];
    private int edgeCount;
    private int removalCount;

    public EliminationOrder(NormalForm problem, FewNeighbours few, SolveMonitor monitor)
    {
        int nodeCount = problem.NodeCount, mostEdges = problem.ArcCount + nodeCount;
        ends = GC.AllocateUninitializedArray<End>(2 * mostEdges);
        nextInBundle = GC.AllocateUninitializedArray<int>(mostEdges);
        removals = GC.AllocateUninitializedArray<Removal>(nodeCount);
        firstEnd = Arrays.Filled(nodeCount, None);
        states = new State[nodeCount];
        AddArcs(problem.Tails, problem.Heads, monitor);

        // The latest neighbour comes first, so that a chain is taken in from one end and its curve only grows.
        for (int first = 0, turn = 0; first < nodeCount; first++)
        {
            if (!IsKept(first) || !few.MayHaveAtMostTwo(first))
                continue;
            long before = removalCount;
            for (Wake(first); waiting.TryPop(out int node);)
            {
                monitor.Poll(++turn);
                TryRemove(node);
            }

            SquaredRunLengths += (removalCount - before) * (removalCount - before);
        }
    }

    private enum State : byte
    {
        Kept,
        Waiting,
        Removed,
    }

    public List<int> Loops { get; } = [];

    public ReadOnlySpan<Removal> Removals => removals.AsSpan(0, removalCount);

    /// <summary>How many of the removed nodes had no neighbour left.</summary>
    public int LoneCount { get; private set; }

    /// <summary>The sum of the squared lengths of the runs, in which each removal led to the next.</summary>
    public long SquaredRunLengths { get; }

    public bool IsKept(int node) => states[node] == State.Kept;

    /// <summary>The edges of a bundle, which join the same two nodes, form a circular list.</summary>
    public int NextInBundle(int edge) => nextInBundle[edge];

    public void PrefetchBundle(int edge) => Prefetch.Entry(nextInBundle, edge);

    /// <summary>An edge of each bundle that joins two kept nodes, in the order of the arcs.</summary>
    public IEnumerable<int> KeptBundles(SolveMonitor monitor)
    {
        var latestTo = Arrays.Filled(states.Length, (From: None, Edge: None));
        for (int node = 0; node < states.Length; node++)
        {
            monitor.Poll(node);
            for (int end = IsKept(node) ? firstEnd[node] : None; end != None; end = ends[end].Next)
            {
                int neighbour = ends[end].Neighbour;
                if (neighbour < node)
                    continue;
                if (latestTo[neighbour].From == node)
                    Bundle(end >> 1, latestTo[neighbour].Edge);
                latestTo[neighbour] = (node, end >> 1);
            }
        }

        return Enumerable.Range(0, edgeCount).Where(edge => ends[2 * edge].Neighbour != None);
    }

    private void AddArcs(ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, SolveMonitor monitor)
    {
        for (int arc = 0; arc < tails.Length; arc++)
        {
            monitor.PollSeldom(arc);
            AddEdge(arc, tails[arc], heads[arc]);
            if (tails[arc] != heads[arc])
                continue;
            Loops.Add(arc);
            Kill(arc);
        }

        edgeCount = tails.Length;
    }

    private void TryRemove(int node)
    {
        int first = None, second = None, firstNeighbour = None, secondNeighbour = None;
        for (ref int link = ref firstEnd[node]; link != None;)
        {
            ref var end = ref ends[link];
            int edge = link >> 1, neighbour = end.Neighbour;
            if (neighbour == None || neighbour == firstNeighbour || neighbour == secondNeighbour)
            {
                if (neighbour != None)
                    Bundle(neighbour == firstNeighbour ? first : second, edge);
                link = end.Next;
                continue;
            }

            if (second != None)
            {
                states[node] = State.Kept;
                return;
            }

            if (first == None)
                (first, firstNeighbour) = (edge, neighbour);
            else
                (second, secondNeighbour) = (edge, neighbour);
            link = ref end.Next;
        }

        states[node] = State.Removed;
        removals[removalCount++] = new Removal(node, first, second);
        if (first == None)
        {
            LoneCount++;
            return;
        }

        Kill(first);
        Wake(firstNeighbour);
        if (second == None)
            return;
        Kill(second);
        Wake(secondNeighbour);
        AddEdge(edgeCount++, firstNeighbour, secondNeighbour);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddEdge(int edge, int one, int other)
    {
        nextInBundle[edge] = edge;
        ends[2 * edge] = new End { Neighbour = other, Next = firstEnd[one] };
        firstEnd[one] = 2 * edge;
        ends[(2 * edge) + 1] = new End { Neighbour = one, Next = firstEnd[other] };
        firstEnd[other] = (2 * edge) + 1;
    }

    private void Bundle(int kept, int parallel)
    {
        (nextInBundle[kept], nextInBundle[parallel]) = (nextInBundle[parallel], nextInBundle[kept]);
        Kill(parallel);
    }

    private void Kill(int edge) => ends[2 * edge].Neighbour = ends[(2 * edge) + 1].Neighbour = None;

    private void Wake(int node)
    {
        if (states[node] == State.Waiting)
            return;
        states[node] = State.Waiting;
        waiting.Push(node);
    }

    /// <summary>A node, and an edge of each of its bundles, or <see cref="None"/>.</summary>
    public readonly record struct Removal(int Node, int First, int Second);

    private struct End
    {
        public int Neighbour;
        public int Next;
    }
}
