// The paper's cycle solver, tuned for speed.
//
// The input's spanner is a minimum spanning forest, which embeds each chord whose path is short. Paths are traced when
// they are needed, so an update costs this level almost nothing. The far chords stay in the spanner, and its chains of
// edges are the next level. That level is built only when a sweep of the input has run dry, and each stage above it is
// built or updated only when the stages below it have. Between such builds, far chords take their long paths in the
// forest: the longest at the end of the sweep, over contracted segments (see LongCycles).

using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.Distances;

namespace Penstock.Paper.MinRatio;

internal sealed class HierarchySolver<T> : ICycleSolver<T>
    where T : struct, IBinaryInteger<T>
{
    // A chord is far if its path has more than log² n edges, or is far longer than those of the recent chords.
    private const int FewHops = 4;
    private const double HopsPerMean = 2;
    private const int ChordsInTheMean = 64;

    // A path of more edges is long. A sweep walks long paths until that has cost about what contracting the forest
    // would, and leaves the others for its end.
    private const int MostHopsWalked = 192;
    private const int LongHopsPerVertex = 4;

    // A step above the input costs more, so its cycle must be this many times as good.
    private const double QualityAbove = 5;

    // Between two hubs, each search in a spanner would otherwise scan all the edges of one.
    private const int MostScannedAbove = 256;

    // The levels above may try this many cycles for each chord that they were built for.
    private const int TriesPerFarChord = 2;

    // The input does this much work before the levels are built again, which is a few times what they cost.
    private const int WaitPerVertex = 32;
    private const int WaitPerFarChord = 10_000;

    private readonly SolverStart<T> start;
    private readonly HierarchyOptions optionsAbove;
    private readonly FlowLedger<T> ledger;
    private readonly ChordSweeps<T> sweeps;
    private readonly LongCycles<T> longCycles;
    private readonly Scratch scratch;
    private readonly double mostHops;
    private readonly bool hasLevels;
    private readonly ChangeSet farChords = new();
    private readonly Stack<int> longChords = [];
    private (ChainGraph<T> Chains, CandidateSteps<T> Steps)? above;
    private double meanHops;
    private int triesLeftAbove;
    private bool hasMovedSinceLevels = true;
    private long levelsDue;
    private bool isCollectingFarChords;
    private long longHopsLeft;
    private bool isOnLongCycles;
    private long waitingUpdates;
    private bool hasBuiltLevels;

    public HierarchySolver(SolverStart<T> start, HierarchyOptions options)
    {
        this.start = start;
        optionsAbove = options with { Depth = Math.Max(0, options.Depth - 1), MostScanned = MostScannedAbove };
        ledger = new FlowLedger<T>(start, start.Accuracy / 2);
        sweeps = new ChordSweeps<T>(ledger, start);
        longCycles = new LongCycles<T>(ledger, sweeps.Forest, start.Accuracy / 2);
        scratch = new Scratch(start.Heartbeat);
        mostHops = Math.Pow(Math.Log2(start.VertexCount + 2), 2);
        hasLevels = options.Depth > 0;
        meanHops = mostHops;
        ReportLevels([]);
    }

    public long Work => sweeps.Work;

    public bool ApplyCycle(out ReadOnlySpan<EdgeFlow> drifted)
    {
        bool hasMoved;
        do
        {
            hasMoved = above is { } levels
                ? TryStepAbove(levels.Chains, levels.Steps)
                : TryStepOnInput() || TryStepRoundLongCycle();
        }
        while (!hasMoved && TryMoveOn());

        hasMovedSinceLevels |= hasMoved;
        drifted = hasMoved ? ledger.TakeDrifted() : [];
        return hasMoved;
    }

    public void UpdateEdge(int edge, double length, double gradient)
    {
        ledger.Update(edge, length, gradient);
        waitingUpdates++;
        NoteChange(edge, length);
    }

    public T DeleteEdge(int edge)
    {
        var flow = ledger.Delete(edge);
        NoteChange(edge, double.PositiveInfinity);
        return flow;
    }

    public int InsertEdge(in CycleEdge<T> edge)
    {
        DropLevels();
        longCycles.Tidy();
        sweeps.NoteInsertion(edge.Tail, edge.Head);
        return ledger.Insert(edge);
    }

    public double ReturnCost() => ledger.Cost;

    public T ReturnFlow(int edge)
    {
        Settle(edge);
        longCycles.Settle(edge);
        return ledger.FlowOf(edge);
    }

    private void Settle(int edge)
    {
        if (above is { } levels && levels.Chains.ChainOf(edge) != ChainGraph<T>.None)
            levels.Steps.Settle(levels.Chains.ChainOf(edge));
    }

    private void NoteChange(int edge, double length)
    {
        if (above is { } levels)
            levels.Chains.NoteChange(edge);
        else if (isOnLongCycles)
            longCycles.NoteLength(edge, length);
        else
            sweeps.NoteLength(edge, length);
        Settle(edge);
    }

    private bool TryStepOnInput()
    {
        while (sweeps.TryTakeChord(out int chord))
        {
            double limit = Math.Min(mostHops, FewHops + (HopsPerMean * meanHops));
            int mostWalked = longHopsLeft > 0 || start.WalksEveryEdge ? int.MaxValue : MostHopsWalked;
            bool isTraced = sweeps.TryTrace(chord, isCollectingFarChords ? (int)limit : mostWalked);
            int hops = sweeps.Forest.Cycle.Length - 1;
            longHopsLeft -= hops > MostHopsWalked ? hops : 0;
            meanHops += (Math.Min(hops, limit) - meanHops) / ChordsInTheMean;
            if (!isTraced && isCollectingFarChords)
            {
                farChords.Add(chord);
            }
            else if (!isTraced)
            {
                longChords.Push(chord);
            }
            else if (sweeps.TryStep())
            {
                start.Statistics().CountStep(hops <= limit ? CycleSource.Spanner : CycleSource.Forest, level: 0);
                return true;
            }
        }

        return false;
    }

    private bool TryStepRoundLongCycle()
    {
        isOnLongCycles = true;
        while (longChords.TryPop(out int chord))
        {
            scratch.Tick();
            bool hasMoved = longCycles.TryStep(chord);
            sweeps.Work += longCycles.TakeWork();
            if (!hasMoved)
                continue;

            sweeps.NoteChange();
            start.Statistics().CountStep(CycleSource.Forest, level: 0);
            return true;
        }

        longCycles.Finish();
        isOnLongCycles = false;
        return false;
    }

    private bool TryStepAbove(ChainGraph<T> chains, CandidateSteps<T> steps)
    {
        if (chains.ChangedCount > optionsAbove.UpdateBatch)
        {
            chains.Refresh();
            steps.Candidates.Update();
        }

        while (triesLeftAbove > 0 && (steps.TryPeekGood(out var best) || TryFindAbove(chains, steps, out best)))
        {
            triesLeftAbove--;
            bool hasMoved = steps.TryStep(best);
            sweeps.Work += chains.Work;
            chains.Work = 0;
            if (!hasMoved)
                continue;

            steps.Candidates.Rate(best, 0);
            start.Statistics().CountStep(best.Source, best.Level + 1);
            for (int i = 0; i < ledger.Drifted.Count; i++)
                Settle(ledger.Drifted.Items[i]);
            return true;
        }

        return false;
    }

    /// <summary>Passes changes up until some stage has a good candidate.</summary>
    private static bool TryFindAbove(ChainGraph<T> chains, CandidateSteps<T> steps, out Candidate best)
    {
        chains.Refresh();
        for (int stage = 0; ; stage++)
        {
            bool isBelowTop = steps.Candidates.UpdateStage(stage);
            if (steps.TryPeekGood(out best))
                return true;
            if (!isBelowTop)
                return false;
        }
    }

    /// <summary>Chooses where to look next. False if everything has been tried since the last change.</summary>
    private bool TryMoveOn()
    {
        DropLevels();
        if (farChords.Count > 0)
        {
            BuildLevels();
            return true;
        }

        // Levels that found nothing leave the last word to a sweep that takes the far chords round the forest.
        isCollectingFarChords = hasLevels && hasMovedSinceLevels && sweeps.Work >= levelsDue;
        longHopsLeft = (long)LongHopsPerVertex * ledger.VertexCount;
        long builds = sweeps.Builds;
        bool isStarted = sweeps.TryStartSweep();
        CountUpdates(isInPlace: sweeps.Builds == builds);
        return isStarted;
    }

    private void CountUpdates(bool isInPlace)
    {
        var statistics = start.Statistics();
        statistics.UseOf(0).Count(ledger.EdgeCount, isBuild: !isInPlace);
        statistics.UpdatesInPlace += isInPlace ? waitingUpdates : 0;
        statistics.UpdatesWithoutRebuild += isInPlace && !hasBuiltLevels ? waitingUpdates : 0;
        (waitingUpdates, hasBuiltLevels) = (0, false);
    }

    private void BuildLevels()
    {
        var chains = new ChainGraph<T>(ledger, sweeps.Forest, farChords.Items);
        double quality = QualityAbove * start.Quality;
        above = (chains, new CandidateSteps<T>(chains.Graph, chains, ledger, start, optionsAbove, quality, scratch));
        above.Value.Steps.Candidates.Hierarchy.UseOf = level => start.Statistics().UseOf(level + 1);
        hasBuiltLevels = true;
        levelsDue = sweeps.Work
            + (WaitPerVertex * (long)ledger.VertexCount) + (WaitPerFarChord * (long)farChords.Count);
        hasMovedSinceLevels = false;
        triesLeftAbove = TriesPerFarChord * farChords.Count;
        farChords.Clear();

        // Only an exchange can take an edge out of the forest, so steps above may park chords alone.
        ledger.MayPark = chains.IsChord;
    }

    private void DropLevels()
    {
        if (above is not { Steps: var steps })
            return;
        steps.SettleAll();
        ReportLevels(steps.Candidates.Hierarchy.Sizes());
        above = null;
        ledger.MayPark = null;
        sweeps.NoteChange();
    }

    /// <summary>Most hierarchies are left half built, so the tallest is the one reported.</summary>
    private void ReportLevels(LevelSize[] sizes)
    {
        if (sizes.Length + 1 >= start.Statistics().Levels.Count)
            start.Statistics().Levels = [new LevelSize(ledger.VertexCount, ledger.EdgeCount), .. sizes];
    }
}
