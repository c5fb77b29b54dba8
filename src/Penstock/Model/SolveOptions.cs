using System.Numerics;

namespace Penstock.Model;

/// <summary>How to solve. The defaults suit most uses.</summary>
public sealed record SolveOptions
{
    internal const int MaxThresholdDigits = 60;

    /// <summary>The algorithm to run.</summary>
    public Engine Engine { get; init; }

    /// <summary>Where <see cref="Engine.InteriorPoint"/> gets its cycles. Other engines ignore it.</summary>
    public CycleOracle Oracle { get; init; }

    /// <summary>The settings of <see cref="CycleOracle.Hierarchy"/> and <see cref="CycleOracle.Dynamic"/>.</summary>
    public HierarchyOptions Hierarchy
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = new();

    /// <summary>
    /// If set, asks only whether some flow costs at most this: the answer is <see cref="WithinThreshold"/> or
    /// <see cref="AboveThreshold"/>. At most 60 digits.
    /// </summary>
    public BigInteger? Threshold
    {
        get;
        init => field = value is not { } threshold || IsValidThreshold(threshold)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "A threshold has at most 60 digits.");
    }

    /// <summary>
    /// Every flow must be a whole number, and the answer is the exact optimum among such flows. Without it, the flow on
    /// a <see cref="CostCurve"/> is any real number. Limits with a fraction are rounded inwards.
    /// </summary>
    public bool Whole { get; init; }

    /// <summary>
    /// With curves: the most that the duality gap in the answer's error bound may be, as a share of the objective. The
    /// default is 1e-8. If doubles cannot reach it, the answer is <see cref="Stopped"/>.
    /// </summary>
    public double Gap
    {
        get;
        init => field = value is > 0 and < 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "A gap is a share: above 0, and below 1.");
    } = CurvedProblem.UsualGap;

    /// <summary>
    /// The most threads to use. With more than the default of 1, separate components are solved side by side, and
    /// a second engine may work beside the first. The flow is the same with any number.
    /// </summary>
    public int Threads
    {
        get;
        init => field = value >= 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "A solve needs a thread.");
    } = 1;

    /// <summary>
    /// An earlier solution to repair, for <see cref="Engine.Auto"/>. It need not be feasible any more. If repairing it
    /// proves slower than a fresh solve, it is dropped.
    /// </summary>
    public WarmStart? Start { get; init; }

    /// <summary>
    /// For max flow without costs: answer <see cref="MinimumCut"/>, and save the time and memory of the flow.
    /// </summary>
    public bool CutOnly { get; init; }

    /// <summary>For max flow between a source and a sink: which minimum cut to give.</summary>
    public SourceSide SourceSide
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>If set, the solve answers <see cref="Stopped"/> once it has run this long.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value < TimeSpan.Zero
            ? throw new ArgumentOutOfRangeException(nameof(value), "A time limit cannot be negative.")
            : value;
    }

    /// <summary>
    /// Told how the solve is going, up to ten times a second, from the solving thread. If it throws, the solve stops as
    /// if it were cancelled, and the exception then reaches the caller.
    /// </summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    internal static bool IsValidThreshold(BigInteger threshold) =>
        BigInteger.Abs(threshold) < BigInteger.Pow(10, MaxThresholdDigits);
}

/// <summary>The algorithms that can solve a network.</summary>
public enum Engine
{
    /// <summary>Let Penstock choose.</summary>
    Auto,

    /// <summary>The network simplex.</summary>
    Simplex,

    /// <summary>The ℓ1 interior point method. Exact, but far slower than the simplex.</summary>
    InteriorPoint,

    /// <summary>Cost scaling push-relabel.</summary>
    CostScaling,

    /// <summary>Shortest paths from all supplies at once, in alternating directions.</summary>
    PrimalDual,

    /// <summary>Highest-label push-relabel, for <see cref="MaxFlow"/> only.</summary>
    PushRelabel,

    /// <summary>
    /// Local repair of an earlier flow, as in <see cref="LiveNetwork"/>. If chosen, it never solves afresh.
    /// </summary>
    Repair,

    /// <summary>
    /// Excesses incremental breadth-first search, for max flow only. It suits pictures and matchings.
    /// </summary>
    Ibfs,

    /// <summary>Highest-label pseudoflow, for max flow only.</summary>
    Pseudoflow,

    /// <summary>
    /// Series and parallel reduction, which answered with no search. It is only reported, and cannot be chosen.
    /// </summary>
    SeriesParallel,

    /// <summary>
    /// Assignment or transportation on a matrix, with no list of arcs. It is only reported, and cannot be chosen.
    /// </summary>
    Matrix,

    /// <summary>
    /// Primal-dual Newton steps on the potentials, for curved costs. It is only reported, and cannot be chosen.
    /// </summary>
    Newton,
}

internal static class MaxFlowEngineNames
{
    public static bool IsForMaxFlow(this Engine engine) =>
        engine is Engine.PushRelabel or Engine.Ibfs or Engine.Pseudoflow;
}

/// <summary>The sources of min-ratio cycles for the interior point method.</summary>
public enum CycleOracle
{
    /// <summary>The hierarchy.</summary>
    Auto,

    /// <summary>Fundamental cycles of minimum spanning forests under the current lengths.</summary>
    Tree,

    /// <summary>The candidate cycles of the paper's distance-oracle hierarchy, tuned for speed.</summary>
    Hierarchy,

    /// <summary>The paper's algorithm as written, which updates every level in place. It is the slowest.</summary>
    Dynamic,
}
