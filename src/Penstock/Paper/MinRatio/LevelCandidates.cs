using Penstock.Collections;
using Penstock.Model;
using Penstock.Paper.Distances;

namespace Penstock.Paper.MinRatio;

/// <summary>The spanner, ball and forest cycles of one level, kept in step with it.</summary>
internal sealed class LevelCandidates(CandidateList list, int number, Scratch scratch)
{
    private readonly CandidateList.Section spannerCycles = new(list, number, CycleSource.Spanner);
    private readonly CandidateList.Section ballCycles = new(list, number, CycleSource.Ball);
    private readonly CandidateList.Section forestCycles = new(list, number, CycleSource.Forest);
    private CrudeCycles crude = new();
    private Spanner? knownSpanner;
    private VertexSparsifier? knownSparsifier;
    private Dart[]?[] bestInBall = [];
    private int[] indexInBall = [];

    /// <summary>The paper's σ for the balls.</summary>
    public double BallStretch => crude.Stretch;

    public CandidateList.Section SectionOf(CycleSource source) =>
        source == CycleSource.Spanner ? spannerCycles : source == CycleSource.Ball ? ballCycles : forestCycles;

    /// <summary>Null means that the stage is gone.</summary>
    public void Follow(Spanner? spanner)
    {
        if (spanner != knownSpanner)
            spannerCycles.Clear();
        knownSpanner = spanner;
        if (spanner is null)
            return;

        foreach (int edge in spanner.Touched.Items)
            spannerCycles.Set(edge, spanner.IsEmbedded(edge) ? spanner.CycleOf(edge).Quality : 0);
        spanner.Touched.Clear();
    }

    /// <summary>Null means that the stage is gone.</summary>
    public void Follow(VertexSparsifier? sparsifier)
    {
        bool isNew = sparsifier != knownSparsifier;
        if (isNew)
        {
            ballCycles.Clear();
            forestCycles.Clear();
            crude = new CrudeCycles();
        }

        knownSparsifier = sparsifier;
        if (sparsifier is null)
            return;

        Arrays.Cover(ref bestInBall, sparsifier.Balls.Count);
        Arrays.Cover(ref indexInBall, sparsifier.Balls.Count);
        for (int centre = 0; isNew && centre < sparsifier.Balls.Count; centre++)
            sparsifier.ShrunkBalls.Add(centre);
        foreach (int centre in sparsifier.ShrunkBalls.Items)
            SearchBall(sparsifier, centre);
        sparsifier.ShrunkBalls.Clear();

        for (int edge = 0; isNew && edge < sparsifier.Reduced.Graph.EdgeLimit; edge++)
            sparsifier.TouchedEdges.Add(edge);
        foreach (int edge in sparsifier.TouchedEdges.Items)
        {
            scratch.Tick();
            CheckTreeCycles(sparsifier, edge, isNew);
        }

        sparsifier.TouchedEdges.Clear();
    }

    /// <summary>Appends a candidate of this level, as a closed walk of the level's graph.</summary>
    public void Spell(Candidate candidate, List<Dart> walk)
    {
        if (candidate.Source == CycleSource.Spanner)
        {
            walk.Add(Dart.Forward(candidate.Item));
            walk.AddRange(knownSpanner!.PathOf(candidate.Item));
            return;
        }

        var (edge, forest) = Math.DivRem(candidate.Item, knownSparsifier!.Forests.Count);
        if (candidate.Source == CycleSource.Ball)
            walk.AddRange(bestInBall[candidate.Item].AsSpan());
        else
            knownSparsifier.Forests[forest].AppendProjection(Dart.Forward(edge), walk);
        knownSparsifier.ToSource(walk);
    }

    /// <summary>A tree cycle never changes. It is only retired, when a cut parts the ends of its edge.</summary>
    private void CheckTreeCycles(VertexSparsifier sparsifier, int edge, bool isNew)
    {
        for (int forest = 0, item = edge * sparsifier.Forests.Count;
            forest < sparsifier.Forests.Count;
            forest++, item++)
        {
            if (!sparsifier.ClosesTreeCycle(forest, edge))
                forestCycles.Set(item, 0);
            else if (isNew)
                forestCycles.Set(item, sparsifier.Forests[forest].CycleOf(sparsifier.Reduced.Graph[edge]).Quality);
        }
    }

    private void SearchBall(VertexSparsifier sparsifier, int centre)
    {
        var graph = sparsifier.Reduced.Graph;
        var ball = sparsifier.Balls.BallOf(centre);
        for (int index = 0; index < ball.Length; index++)
            indexInBall[ball[index].Vertex] = index;

        crude.Clear();
        for (int index = 0; index < ball.Length; index++)
        {
            scratch.Tick(1 + sparsifier.Reduced.Leaving[ball[index].Vertex].Length);
            foreach (var dart in sparsifier.Reduced.Leaving[ball[index].Vertex])
            {
                int head = graph[dart.Edge].Head, other = head < sparsifier.Balls.Count ? indexInBall[head] : 0;
                if (!dart.IsBackward && other < ball.Length && ball[other].Vertex == head)
                    crude.Add(dart.Edge, index, other, graph[dart.Edge].Length);
            }
        }

        crude.Span(ball.Length, isConnected: true);
        var (best, bestQuality) = (-1, 0.0);
        for (int index = 0; index < crude.CycleCount; index++)
        {
            var cycle = crude.Cycle(index);
            scratch.Tick(cycle.Length);
            double quality = crude.QualityOf(graph, cycle);
            if (quality > bestQuality)
                (best, bestQuality) = (index, quality);
        }

        bestInBall[centre] = best < 0 ? null : [.. crude.Cycle(best)];
        ballCycles.Set(centre, bestQuality);
    }
}
