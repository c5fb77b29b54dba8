using System.Numerics;
using Penstock.Model;
using Penstock.Reductions;

namespace Penstock.Paper.InteriorPoint;

/// <summary>A descent on a growing network, whatever the width of its numbers.</summary>
internal interface IStreamDescent
{
    /// <summary>Inserts what the problem has gained. False, with nothing done, if the ranges must widen.</summary>
    bool TryCatchUp();

    /// <summary>Goes on until there is a finding. After a stop it may be called again.</summary>
    Finding Run(BigInteger threshold, SolveMonitor monitor);

    /// <summary>The proof of <see cref="Finding.Above"/>, in whole numbers. It takes a pass.</summary>
    Outcome? Above();

    /// <summary>
    /// The rounded flow, if it needs no artificial edge, and is low enough or has an unbounded cycle beside it.
    /// </summary>
    Outcome? Feasible(SolveMonitor monitor);

    /// <summary>False if it is as high as the scale allows.</summary>
    bool TryRaiseRootCost(SolveStatistics statistics);

    Outcome.Interrupted Interrupted(StopReason reason);

    Checkpoint Save();
}

internal enum Finding
{
    Above,

    /// <summary>The cost is, but the flow may use artificial edges.</summary>
    LowEnough,

    /// <summary>Unlimited arcs form a negative cycle, or precision ran out.</summary>
    Undecided,
}

/// <summary>What a descent has reached: arc flows in grains, and potentials by vertex in fixed point.</summary>
internal sealed record Checkpoint(BigInteger[] ArcFlows, int FractionBits, Int128[] Potentials, Int128 RootCost)
{
    public static Checkpoint Empty { get; } = new([], FractionBits: 0, [], RootCost: 1);
}
