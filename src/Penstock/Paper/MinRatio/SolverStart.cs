using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Paper.MinRatio;

/// <summary>What a cycle solver starts from.</summary>
internal sealed class SolverStart<T>
    where T : struct, IBinaryInteger<T>
{
    public required int VertexCount { get; init; }

    /// <summary>They are numbered in this order.</summary>
    public required CycleEdge<T>[] Edges { get; init; }

    public required FixedPoint<T> Grid { get; init; }

    public required double Cost { get; init; }

    /// <summary>The paper's q: cycles of ratio at most −q are good enough.</summary>
    public required double Quality { get; init; }

    /// <summary>The paper's ε: how far length × flow may drift on an edge before it is reported.</summary>
    public required double Accuracy { get; init; }

    public required IStepRule StepRule { get; init; }

    /// <summary>Whether the step rule must see every edge of a cycle, so that none may be known only by sums.</summary>
    public bool WalksEveryEdge { get; init; }

    /// <summary>Where to count, which may change from one update of a growing network to the next.</summary>
    public required Func<SolveStatistics> Statistics { get; init; }

    /// <summary>Called during long passes. It may throw, after which only the flow may be read.</summary>
    public Action Heartbeat { get; init; } = () => { };
}
