using Penstock.Reductions;

namespace Penstock.Classical.MinCost.Simplex;

/// <summary>When the simplex gives up, and when it moves to dynamic trees.</summary>
internal sealed record SimplexLimits
{
    /// <summary>It gives up after more pivots than this.</summary>
    public long MostPivots { get; init; } = long.MaxValue;

    /// <summary>It gives up sooner, after this many in all, once its pivots are dynamic.</summary>
    public long MostPivotsIfDear { get; init; } = long.MaxValue;

    /// <summary>Whether it gives up when its pivots first turn dear and nearly all of them move no flow.</summary>
    public bool GivesUpIfStalled { get; init; }

    /// <summary>If set, replaces <see cref="PivotMeter.UsualAllowance"/>. With 0, every pivot is dynamic.</summary>
    public long? Allowance { get; init; }

    /// <summary>The simplex rarely needs ten pivots a node, but a dense geometric problem can need a hundred.</summary>
    public static long UsualMostPivots(NormalForm problem) =>
        (40L * problem.NodeCount) + (problem.ArcCount / 4) + 10_000;

    /// <summary>A long network usually takes 2 to 4 pivots a node. Past this, cost scaling is sooner done.</summary>
    public static long UsualMostPivotsIfDear(NormalForm problem) =>
        (6L * problem.NodeCount) + (problem.ArcCount / 8) + 10_000;
}
