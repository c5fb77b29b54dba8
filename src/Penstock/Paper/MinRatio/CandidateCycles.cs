using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.Distances;

namespace Penstock.Paper.MinRatio;

/// <summary>Theorem 4.5: a hierarchy, with the candidate cycles of each level in an ordered list.</summary>
internal sealed class CandidateCycles(
    LevelGraph input, HierarchyOptions options, Scratch scratch, QualityBar? goodEnough = null)
{
    private readonly List<CandidateList> lists = [];
    private readonly List<LevelCandidates> levels = [];
    private CrudeCycles top = new();
    private CandidateList.Section? topCycles;
    private long topVersion;

    public Hierarchy Hierarchy { get; } = new(input, options, scratch);

    /// <summary>Takes in the input's changes. Until then, candidates describe the graph as it was.</summary>
    public void Update()
    {
        for (int stage = 0; UpdateStage(stage);)
            stage++;
    }

    /// <summary>
    /// Takes them in on one stage, after all below it. Candidates of the stages above are not valid until those follow.
    /// False if this stage is the top.
    /// </summary>
    public bool UpdateStage(int stage)
    {
        bool isBelowTop = Hierarchy.UpdateStage(stage);
        while (levels.Count < Hierarchy.Spanners.Count)
            levels.Add(new LevelCandidates(ListOf(levels.Count), levels.Count, scratch));
        for (int level = stage / 2; level < levels.Count; level++)
        {
            levels[level].Follow(level < Hierarchy.Spanners.Count ? Hierarchy.Spanners[level] : null);
            levels[level].Follow(level < Hierarchy.Sparsifiers.Count ? Hierarchy.Sparsifiers[level] : null);
        }

        if (!Hierarchy.HasTop)
            topCycles?.Clear();
        else if (topVersion != Hierarchy.TopVersion)
            SearchTop();
        return isBelowTop;
    }

    /// <summary>
    /// The first candidate of the lowest level that has one that is good enough, or else the best of all.
    /// </summary>
    public bool TryPeek(out Candidate best)
    {
        best = default;
        for (int level = 0; level < lists.Count && goodEnough?.Admits(best) != true; level++)
        {
            if (TryPeek(level, out var first) && (first.Quality > best.Quality || goodEnough?.Admits(first) == true))
                best = first;
        }

        return best.Quality > 0;
    }

    public bool TryPeek(int level, out Candidate first)
    {
        first = default;
        return level < lists.Count && lists[level].TryPeek(out first);
    }

    /// <summary>Moves a candidate in the order until its cycle next changes. A quality of 0 withdraws it.</summary>
    public void Rate(Candidate candidate, double quality) =>
        (candidate.Source == CycleSource.Top ? topCycles : levels[candidate.Level].SectionOf(candidate.Source))
        ?.Set(candidate.Item, quality);

    /// <summary>Writes a candidate as a closed walk of its own level's graph.</summary>
    public void Spell(Candidate candidate, List<Dart> walk)
    {
        walk.Clear();
        if (candidate.Source == CycleSource.Top)
            walk.AddRange(top.Cycle(candidate.Item));
        else
            levels[candidate.Level].Spell(candidate, walk);
    }

    /// <summary>
    /// No cycle is better than this times the best first candidate. It stacks the dichotomies, in their corrected forms
    /// and with the stretches as measured: best(G) ≤ (δ + 1)·spanner + δ·best(H), and
    /// best(H) ≤ 2σ·ball + 4α·max(forest, best(core sum)).
    /// </summary>
    public double Factor()
    {
        double factor = top.Stretch;
        for (int level = Hierarchy.Sparsifiers.Count - 1; level >= 0; level--)
        {
            double alpha = Hierarchy.Sparsifiers[level].PathStretch, delta = Hierarchy.Spanners[level].Stretch;
            factor = delta + 1 + (delta * ((2 * levels[level].BallStretch) + (4 * alpha * factor)));
        }

        return CandidateList.Slack * factor;
    }

    private CandidateList ListOf(int level)
    {
        while (lists.Count <= level)
            lists.Add(new CandidateList(goodEnough, options.IgnoredSource));
        return lists[level];
    }

    private void SearchTop()
    {
        var graph = Hierarchy.Top.WithoutIsolatedVertices(out _);
        scratch.Tick(Hierarchy.Top.EdgeLimit + graph.VertexCount + graph.EdgeCount);
        topCycles?.Clear();
        top = new CrudeCycles();
        int level = Hierarchy.Sparsifiers.Count;
        topCycles = new CandidateList.Section(ListOf(level), level, CycleSource.Top);
        foreach (int edge in graph.PresentEdges())
            top.Add(edge, graph[edge].Tail, graph[edge].Head, graph[edge].Length);
        top.Span(graph.VertexCount, isConnected: false);
        for (int index = 0; index < top.CycleCount; index++)
        {
            var cycle = top.Cycle(index);
            scratch.Tick(cycle.Length);
            topCycles.Set(index, top.QualityOf(graph, cycle));
        }

        topVersion = Hierarchy.TopVersion;
    }
}
