using System.Runtime.InteropServices;
using Penstock.Classical.Matrices;
using Penstock.Model;

namespace Penstock.OrTools;

/// <summary>
/// Perfect assignment with the method and status names of <c>Google.OrTools.Graph.LinearSumAssignment</c>. Both sides
/// have the same nodes, numbered from 0.
/// </summary>
/// <example>
/// <code>
/// var solver = new LinearSumAssignment();
/// solver.AddArcWithCost(left_node: 0, right_node: 1, cost: 4);
/// solver.AddArcWithCost(left_node: 1, right_node: 0, cost: 2);
/// if (solver.Solve() == LinearSumAssignment.Status.OPTIMAL)
///     Console.WriteLine(solver.RightMate(0));   // 1
/// </code>
/// </example>
public class LinearSumAssignment : IDisposable
{
    private const long NoPair = long.MaxValue;

    private readonly CellRuns pairs = new();
    private readonly List<long> costs = [];
    private int nodeCount;
    private Mates? best;

    /// <summary>How a solve ended.</summary>
    public enum Status
    {
        /// <summary>The assignment is a cheapest one.</summary>
        OPTIMAL,

        /// <summary>No assignment gives every node a mate.</summary>
        INFEASIBLE,

        /// <summary>The least cost does not fit in 64 bits.</summary>
        POSSIBLE_OVERFLOW,
    }

    /// <summary>Allows a pair, and adds any nodes up to these on both sides. Returns its number.</summary>
    public int AddArcWithCost(int left_node, int right_node, long cost)
    {
        FlowNetwork.Existing(left_node, FlowNetwork.MaxNodes, nameof(left_node));
        FlowNetwork.Existing(right_node, FlowNetwork.MaxNodes, nameof(right_node));
        nodeCount = Math.Max(nodeCount, Math.Max(left_node, right_node) + 1);
        costs.Add(cost);
        pairs.Add(left_node, right_node, length: 1);
        return costs.Count - 1;
    }

    /// <summary>Finds the cheapest assignment.</summary>
    public Status Solve()
    {
        best = null;
        var given = CollectionsMarshal.AsSpan(costs);
        bool isDense = ArcMatrix.IsDense(given.Length, (long)nodeCount * nodeCount) && !given.Contains(NoPair);
        if ((isDense ? SolveMatrix(given) : SolveSparse(given)) is not { } found)
            return Status.INFEASIBLE;
        if (found.Total != (long)found.Total)
            return Status.POSSIBLE_OVERFLOW;
        best = found;
        return Status.OPTIMAL;
    }

    /// <summary>The cost of the last solve, or 0 if it was not optimal.</summary>
    public long OptimalCost() => (long)(best?.Total ?? 0);

    /// <summary>The right node that a left node was given.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public int RightMate(int left_node) => Solved().Rights[Left(left_node)];

    /// <summary>The cost of the pair that a left node was given.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public long AssignmentCost(int left_node) => Solved().Costs[Left(left_node)];

    /// <summary>The nodes on each side: one more than the highest named on either.</summary>
    public int NumNodes() => nodeCount;

    /// <summary>How many pairs are allowed.</summary>
    public int NumArcs() => costs.Count;

    /// <summary>The left node of a pair.</summary>
    public int LeftNode(int arc) => pairs.CellOf(Arc(arc)).Row;

    /// <summary>The right node of a pair.</summary>
    public int RightNode(int arc) => pairs.CellOf(Arc(arc)).Column;

    /// <summary>The cost of a pair.</summary>
    public long Cost(int arc) => costs[Arc(arc)];

    /// <summary>Does nothing: there is no native memory to free.</summary>
    public void Dispose() => GC.SuppressFinalize(this);

    private Mates? SolveMatrix(ReadOnlySpan<long> given)
    {
        var matrix = IsFullAndInOrder() ? given : MatrixEngines.Spread(given, pairs, nodeCount, nodeCount, NoPair);
        var solver = new AssignmentSolver<long> { Forbidden = NoPair };
        if (solver.Solve(matrix, nodeCount, nodeCount, stride: nodeCount) != AssignmentStatus.Optimal)
            return null;

        var mates = new Mates(solver.Columns.ToArray(), new long[nodeCount], solver.ExactCost);
        for (int left = 0; left < nodeCount; left++)
            mates.Costs[left] = matrix[(left * nodeCount) + mates.Rights[left]];
        return mates;
    }

    private Mates? SolveSparse(ReadOnlySpan<long> given)
    {
        int[] lefts = new int[given.Length], rights = new int[given.Length];
        for (int arc = 0; arc < given.Length; arc++)
            (lefts[arc], rights[arc]) = pairs.CellOf(arc);
        if (Assignment.SolveSparse(nodeCount, nodeCount, lefts, rights, given) is not OptimalAssignment found)
            return null;

        var mates = new Mates([.. found.Columns], new long[nodeCount], (Int128)found.Cost);
        for (int arc = 0; arc < given.Length; arc++)
            mates.Costs[lefts[arc]] += found.Flow.Flow(arc) * given[arc];
        return mates;
    }

    private bool IsFullAndInOrder() => pairs.RunCount == nodeCount
        && Enumerable.Range(0, nodeCount).All(run => pairs[run].Row == run && pairs[run].Length == nodeCount);

    private Mates Solved() =>
        best ?? throw new InvalidOperationException("There is no assignment: solve first, and check the status.");

    private int Left(int node) => FlowNetwork.Existing(node, Solved().Rights.Length, nameof(node));

    private int Arc(int arc) => FlowNetwork.Existing(arc, costs.Count, nameof(arc));

    /// <summary>For each left node, its right node and the cost of that pair.</summary>
    private sealed record Mates(int[] Rights, long[] Costs, Int128 Total);
}
