using System.Numerics;
using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.Distances;

namespace Penstock.Paper.MinRatio;

/// <summary>
/// Moves flow round the candidates of a hierarchy (Theorem 5.2). A cycle is measured again just before its step, so a
/// candidate that is out of date does no harm.
/// </summary>
/// <remarks>The ledger must watch for half of the accuracy. The flat forest has the other half.</remarks>
internal sealed class CandidateSteps<T>(
    LevelGraph graph,
    IEdgeFlows<T> flows,
    FlowLedger<T> ledger,
    SolverStart<T> start,
    HierarchyOptions options,
    double quality,
    Scratch scratch,
    double timesAsGoodAbove = 1)
    where T : struct, IBinaryInteger<T>
{
    private readonly LoopErasure loops = new(graph);
    private readonly QualityBar bar = new(quality, timesAsGoodAbove * quality);
    private FlatForest<T>? flat;
    private List<Dart> walk = [];

    public CandidateCycles Candidates => field ??= new CandidateCycles(graph, options, scratch, bar);

    public bool TryPeekGood(out Candidate best) => Candidates.TryPeek(out best) && bar.Admits(best);

    /// <summary>A candidate that is turned down is withdrawn until its cycle next changes.</summary>
    public bool TryStep(Candidate candidate)
    {
        scratch.Tick();
        Candidates.Spell(candidate, walk);
        int limit = start.WalksEveryEdge ? int.MaxValue : options.UnpackLimit;
        bool isUnpacked = candidate.Level == 0 || Candidates.Hierarchy.TryUnpack(candidate.Level, ref walk, limit);
        bool hasMoved = isUnpacked ? TryUnpackedStep() : TryFlatStep(candidate);
        Candidates.Rate(candidate, hasMoved ? candidate.Quality : 0);
        return hasMoved;
    }

    /// <summary>Books the flow that an edge has in the flat forest, and gives its copies its present values.</summary>
    public void Settle(int edge) => flat?.Settle(edge);

    public void SettleAll() => flat?.SettleAll();

    private bool TryUnpackedStep()
    {
        if (loops.Erase(walk) < bar.OnTheInput)
            return false;
        foreach (var dart in flat is null ? [] : loops.BestCycle)
            Settle(dart.Edge);
        return flows.TryStep(loops.BestCycle);
    }

    private bool TryFlatStep(Candidate candidate)
    {
        flat ??= new FlatForest<T>(Candidates.Hierarchy, flows, start.Accuracy / 2);
        flat.Prepare(candidate.Level);
        Candidates.Spell(candidate, walk);
        var sums = flat.Measure(candidate.Level, CollectionsMarshal.AsSpan(walk));
        var downhill = sums.Gradient > 0 ? sums.Reversed : sums;
        if (!(downhill.Gradient <= -start.Quality * downhill.Length))
            return false;

        // The walk may cross an edge once in each copy.
        int copies = 1;
        for (int level = 0; level < candidate.Level; level++)
            copies *= Candidates.Hierarchy.Sparsifiers[level].Forests.Count;
        var grains = start.Grid.FromDouble(start.StepRule.AmountFor(downhill, copies, start.Accuracy, ledger.Cost));
        if (T.IsZero(grains))
            return false;

        double amount = start.Grid.ToDouble(grains);
        flat.Push(sums.Gradient > 0 ? -grains : grains, amount);
        ledger.Cost += amount * downhill.Cost;
        start.Statistics().LinkCutSteps++;
        return true;
    }
}
