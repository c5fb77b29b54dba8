using System.Numerics;
using Penstock.Collections;
using Penstock.Model;

namespace Penstock.Reductions;

/// <summary>What an engine found, in terms of the <see cref="NormalForm"/> if it was given one.</summary>
internal abstract record Outcome
{
    public sealed record Optimal(IntegerVector Flows, IntegerVector Potentials) : Outcome;

    /// <summary>The supplies do not add up to 0.</summary>
    public sealed record Unbalanced : Outcome;

    /// <summary>A set of nodes with a positive shortfall.</summary>
    public sealed record Cut(int[] Nodes) : Outcome;

    /// <summary>In an assignment, a set of nodes with a shortfall of 1.</summary>
    public sealed record Crowded(int[] Nodes) : Outcome;

    /// <summary>The source's side of a minimum cut, with a maximum flow unless only the cut was wanted.</summary>
    public sealed record MinimumCut(Int128 Value, NodeSet Side, IReadOnlyList<Int128>? Flows) : Outcome;

    /// <summary>Unlimited arcs from the source to the sink.</summary>
    public sealed record UnlimitedPath(int[] Arcs) : Outcome;

    /// <summary>A negative cycle of unlimited arcs, and a feasible flow.</summary>
    public sealed record NegativeCycle(int[] Arcs, IntegerVector Flows) : Outcome;

    public sealed record Within(IntegerVector Flows) : Outcome;

    public sealed record Above(IntegerVector Potentials) : Outcome;

    public sealed record Interrupted(StopReason Reason, BigInteger? LowerBound, BigInteger? UpperBound) : Outcome
    {
        /// <summary>The bounds take passes over the arcs, which must not hold up the stop.</summary>
        public const int MostArcsToBound = 2_000_000;
    }
}
