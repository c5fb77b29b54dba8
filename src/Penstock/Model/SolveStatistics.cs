namespace Penstock.Model;

/// <summary>The work that a solve did. Counts that do not apply to its engine are 0.</summary>
public sealed class SolveStatistics
{
    private readonly long[] stepsBySource = new long[4];
    private long[] stepsByLevel = [];
    private LevelUse[] levelUses = [];

    internal SolveStatistics()
    {
    }

    /// <summary>The engine that gave the answer.</summary>
    public Engine Engine { get; internal set; }

    /// <summary>All work from the network to the answer.</summary>
    public TimeSpan Elapsed { get; internal set; }

    /// <summary>Simplex pivots.</summary>
    public long Pivots { get; internal set; }

    /// <summary>
    /// Rounds of cost scaling, searches of primal-dual or of a repair, passes of IBFS, global relabellings of
    /// pseudoflow and push-relabel, or Newton steps.
    /// </summary>
    public long Phases { get; internal set; }

    /// <summary>Cycles along which the interior point method moved flow.</summary>
    public long CycleSteps { get; internal set; }

    /// <summary>Times that it refreshed the length and gradient of a single edge.</summary>
    public long EdgeUpdates { get; internal set; }

    /// <summary>Those of the <see cref="EdgeUpdates"/> that a hierarchy's input level took without a rebuild.</summary>
    public long UpdatesInPlace { get; internal set; }

    /// <summary>Those of the <see cref="EdgeUpdates"/> that met no rebuild on any level of a hierarchy.</summary>
    public long UpdatesWithoutRebuild { get; internal set; }

    /// <summary>The builds and sizes of each level, over all its hierarchies, the input first.</summary>
    public IReadOnlyList<LevelUse> LevelUses => Array.AsReadOnly(levelUses);

    /// <summary>The steps whose cycle came from each level of a hierarchy, the input first.</summary>
    public IReadOnlyList<long> StepsByLevel => Array.AsReadOnly(stepsByLevel);

    /// <summary>The steps that moved flow through a hierarchy's link-cut trees.</summary>
    public long LinkCutSteps { get; internal set; }

    /// <summary>Times that it started its cycle solver afresh, with all gradients new.</summary>
    public long Rebuilds { get; internal set; }

    /// <summary>
    /// Times that an update of a growing network went over all of it: to widen number ranges, to share out the gap
    /// again, or to centre the flow with the oracle.
    /// </summary>
    public long Passes { get; internal set; }

    /// <summary>The edges that such an update scanned in order to mend its certificate locally.</summary>
    public long EdgesSearched { get; internal set; }

    /// <summary>Those of the <see cref="CycleSteps"/> whose cycle came from that search, not from the oracle.</summary>
    public long LocalSteps { get; internal set; }

    /// <summary>Its cost minus its dual bound, before rounding. Null if it did not run.</summary>
    public double? FinalGap { get; internal set; }

    /// <summary>The levels of the last hierarchy that it built, from the input up. Empty if it built none.</summary>
    public IReadOnlyList<LevelSize> Levels { get; internal set; } = [];

    /// <summary>The gap at each certificate of the interior point method, with the steps taken by then.</summary>
    internal List<(long Steps, double Gap)> Gaps => field ??= [];

    internal bool UsesHierarchy { get; init; }

    /// <summary>How many of its steps went round the hierarchy's candidates of one kind.</summary>
    public long StepsFrom(CycleSource source) =>
        stepsBySource[FlowNetwork.Existing((int)source, stepsBySource.Length, nameof(source))];

    /// <summary>The engine, its time and the counts that are not 0.</summary>
    public override string ToString() => $"{Engine} in {Elapsed.TotalMilliseconds:0.###} ms"
        + (Pivots > 0 ? $", {Pivots} pivots" : "")
        + (Phases > 0 ? $", {Phases} phases" : "")
        + (CycleSteps > 0 ? $", {CycleSteps} cycle steps" : "");

    /// <summary>Names the engine that the answer will come from, with its work so far.</summary>
    internal void Credit(Engine engine, long pivots, long phases)
    {
        Engine = engine;
        Pivots = pivots;
        Phases = phases;
    }

    internal LevelUse UseOf(int level)
    {
        while (level >= levelUses.Length)
            levelUses = [.. levelUses, new LevelUse()];
        return levelUses[level];
    }

    internal void CountStep(CycleSource source, int level)
    {
        if (level >= stepsByLevel.Length)
            Array.Resize(ref stepsByLevel, level + 1);
        stepsByLevel[level]++;
        stepsBySource[(int)source]++;
    }
}

/// <summary>A snapshot of a running solve.</summary>
public sealed class SolveProgress
{
    internal SolveProgress(TimeSpan elapsed, long steps, double? gap) => (Elapsed, Steps, Gap) = (elapsed, steps, gap);

    /// <summary>Time since the solve began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>Pivots, phases or cycle steps so far.</summary>
    public long Steps { get; }

    /// <summary>Cost minus the best dual bound, if the engine tracks one.</summary>
    public double? Gap { get; }

    /// <summary>The steps and the time so far, and the gap if there is one.</summary>
    public override string ToString() =>
        $"{Steps} steps in {Elapsed.TotalMilliseconds:0.###} ms" + (Gap is { } gap ? $", gap {gap:G3}" : "");
}
