using System.Numerics;
using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.Distances;

namespace Penstock.Paper.MinRatio;

/// <summary>
/// The paper's cycle solver (Theorem 5.2). Every cycle above the input moves its flow through link-cut trees. Changes
/// wait while some candidate is still good, and then pass up only as far as the first stage that has one. So all good
/// candidates describe one past state of the graph, and the answer "no cycle" describes the present.
/// </summary>
internal sealed class DynamicSolver<T> : ICycleSolver<T>
    where T : struct, IBinaryInteger<T>
{
    // A step and the changes after it, counted as edges visited.
    private const int WorkOfAStep = 200;
    private const int InputSparsifier = 1;

    // A step through link-cut trees has no line search and parks nothing, so its cycle must be this many times as good.
    private const double QualityAbove = 10;

    private readonly SolverStart<T> start;
    private readonly FlowLedger<T> ledger;
    private readonly LevelGraph graph;
    private readonly CandidateSteps<T> steps;
    private readonly int mostWaiting;

    // The flat forest must have let go of a number before it stands for another edge, so the ledger hears of these
    // late.
    private readonly List<int> deleted = [];

    // By stage: the updates that have come so far with no rebuild.
    private long[] waiting = new long[1];

    public DynamicSolver(SolverStart<T> start, HierarchyOptions options)
    {
        this.start = start;
        ledger = new FlowLedger<T>(start, start.Accuracy / 2);
        graph = new LevelGraph(start.VertexCount);
        foreach (var edge in start.Edges)
            graph.Add(new Edge(edge.Tail, edge.Head, edge.Values.Length, edge.Values.Gradient));
        var flat = options with { UnpackLimit = 0 };
        var scratch = new Scratch(start.Heartbeat);
        steps = new CandidateSteps<T>(graph, ledger, ledger, start, flat, start.Quality, scratch, QualityAbove);
        Hierarchy.UseOf = level => start.Statistics().UseOf(level);
        mostWaiting = options.UpdateBatch ?? int.MaxValue;
    }

    public long Work { get; private set; }

    private Hierarchy Hierarchy => steps.Candidates.Hierarchy;

    public bool ApplyCycle(out ReadOnlySpan<EdgeFlow> drifted)
    {
        if (graph.Changed.Count > mostWaiting)
            PassChangesUp(toTheTop: true);
        while (steps.TryPeekGood(out var best) || (PassChangesUp(toTheTop: false) && steps.TryPeekGood(out best)))
        {
            Work += WorkOfAStep;
            if (!steps.TryStep(best))
                continue;

            start.Statistics().CountStep(best.Source, best.Level);
            for (int i = 0; i < ledger.Drifted.Count; i++)
                steps.Settle(ledger.Drifted.Items[i]);
            drifted = ledger.TakeDrifted();
            return true;
        }

        drifted = [];
        return false;
    }

    public void UpdateEdge(int edge, double length, double gradient)
    {
        ledger.Update(edge, length, gradient);
        graph.Set(edge, graph[edge] with { Length = length, Gradient = gradient });
        steps.Settle(edge);
        waiting[0]++;
    }

    public T DeleteEdge(int edge)
    {
        graph.Remove(edge);
        deleted.Add(edge);
        ledger.Update(edge, double.PositiveInfinity, 0);
        steps.Settle(edge);
        return ledger.FlowOf(edge);
    }

    public int InsertEdge(in CycleEdge<T> edge)
    {
        int number = ledger.Insert(edge);
        graph.Set(number, new Edge(edge.Tail, edge.Head, edge.Values.Length, edge.Values.Gradient));
        return number;
    }

    public double ReturnCost() => ledger.Cost;

    public T ReturnFlow(int edge)
    {
        steps.Settle(edge);
        return ledger.FlowOf(edge);
    }

    /// <summary>True if it ends with a good candidate.</summary>
    private bool PassChangesUp(bool toTheTop)
    {
        start.Heartbeat();
        for (int stage = 0; ; stage++)
        {
            bool isBelowTop = UpdateStage(stage), isFound = steps.TryPeekGood(out _);
            if (!isBelowTop || (isFound && !toTheTop))
                return isFound;
        }
    }

    private bool UpdateStage(int stage)
    {
        var statistics = start.Statistics();
        long builds = Hierarchy.Builds;
        bool isBelowTop = steps.Candidates.UpdateStage(stage);
        Arrays.Cover(ref waiting, stage + 1);
        if (builds != Hierarchy.Builds)
        {
            waiting.AsSpan(stage).Clear();
            if (Hierarchy.HasTop || Hierarchy.Sparsifiers.Count >= statistics.Levels.Count)
                statistics.Levels = Hierarchy.Sizes();
        }

        if (stage == InputSparsifier || (stage < InputSparsifier && !isBelowTop))
        {
            statistics.UpdatesInPlace += waiting[stage];
            deleted.ForEach(edge => ledger.Delete(edge));
            deleted.Clear();
        }

        if (isBelowTop)
            waiting[stage + 1] += waiting[stage];
        else
            statistics.UpdatesWithoutRebuild += waiting[stage];
        waiting[stage] = 0;
        return isBelowTop;
    }
}
