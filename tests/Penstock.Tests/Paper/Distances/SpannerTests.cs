using Penstock.Collections;
using Penstock.Paper.Distances;

namespace Penstock.Tests.Paper.Distances;

/// <summary>The bounds of docs/paper.md, or tighter. Every limit is worked out from n, m and the updates.</summary>
public sealed class SpannerTests
{
    private const int Vertices = 256;
    private const int Edges = 24 * Vertices;

    // L = 2·(⌈log₂ n⌉ + 1) and K = L·(1 + ⌊m/n⌋): a quarter of the usual cap, so that so small a graph reaches it.
    private const int L = 18;
    private const int K = L * 25;

    public enum Attack
    {
        Delete,
        Replace,
        Split,
    }

    /// <param name="shape">Random ends, a hub on a third of the edges, or a ring with short chords.</param>
    /// <param name="classes">Lengths are from 1 to below 4 to this power.</param>
    /// <param name="attack">What happens to the busiest edge, again and again.</param>
    [Theory]
    [InlineData("random", 1, Attack.Delete)]
    [InlineData("hub", 1, Attack.Replace)]
    [InlineData("ring", 1, Attack.Split)]
    [InlineData("random", 3, Attack.Split)]
    [InlineData("hub", 3, Attack.Delete)]
    public void TheBoundsHoldWhileAnAdversaryAttacksTheBusiestEdge(string shape, int classes, Attack attack)
    {
        var random = new SeededRandom(classes);
        var graph = new LevelGraph(Vertices);
        while (graph.EdgeCount < Edges)
            graph.Add(RandomEdge(shape, classes, random));
        var spanner = new Spanner(graph, mostStretch: null, new Scratch(), congestion: 1);
        HashSet<int> joined = [.. spanner.Graph.PresentEdges()];
        var paths = CheckedPaths(graph, spanner, out var congestion);
        int insertions = Edges, deletions = 0, mostCongestion = 0;

        while (deletions < 60)
        {
            int busiest = Array.IndexOf(congestion, congestion.Max());
            mostCongestion = Math.Max(mostCongestion, congestion[busiest]);
            Assert.InRange(congestion[busiest], 1, K);
            if (attack == Attack.Split)
                graph.Set(busiest, graph[busiest] with { Head = graph.AddVertex() });
            else
                graph.Remove(busiest);
            if (attack == Attack.Replace)
                graph.Add(RandomEdge(shape, classes, random));
            insertions += attack == Attack.Replace ? 1 : 0;
            deletions++;

            int[] before = spanner.Graph.PresentEdges();
            Assert.True(spanner.TryUpdate());
            var newPaths = CheckedPaths(graph, spanner, out congestion);
            joined.UnionWith(spanner.Graph.PresentEdges());

            // Only the paths over the attacked edge change, and no other edge leaves H.
            Assert.InRange(paths.Count(old => !old.Value.SequenceEqual(newPaths.GetValueOrDefault(old.Key, []))), 0, K);
            Assert.Equal(attack == Attack.Split ? [] : [busiest], before.Where(edge => !spanner.Graph.Has(edge)));
            int mostOpen = 3 * graph.VertexCount * classes;
            Assert.InRange(joined.Count, 1, mostOpen + (L * insertions / K) + ((L + 1) * deletions));
            paths = newPaths;
        }

        // Otherwise the cap was never put to the test.
        Assert.InRange(mostCongestion, K / 2, K);
    }

    [Fact]
    public void NewValuesWithinAClassChangeNoPath()
    {
        var random = new SeededRandom(1);
        var graph = new LevelGraph(Vertices);
        while (graph.EdgeCount < Edges)
            graph.Add(RandomEdge("random", classes: 3, random));
        var spanner = new Spanner(graph, mostStretch: null, new Scratch());
        var paths = CheckedPaths(graph, spanner, out _);

        foreach (double factor in (double[])[1.9, 1 / 1.9, 0.55])
        {
            foreach (int edge in graph.PresentEdges())
                graph.Set(edge, graph[edge] with { Length = factor * graph[edge].Length, Gradient = random.Below(9) });
            Assert.True(spanner.TryUpdate());
            Assert.Equal(paths, CheckedPaths(graph, spanner, out _));
        }
    }

    private static Edge RandomEdge(string shape, int classes, SeededRandom random)
    {
        int tail = shape == "hub" && random.Below(3) == 0 ? 0 : random.Below(Vertices);
        int head = shape == "ring" ? (tail + 1 + random.Below(8)) % Vertices : random.Below(Vertices);
        return new Edge(tail, head, Math.Pow(4, classes * random.Below(1000) / 1000.0), random.Below(9));
    }

    /// <summary>Each edge outside H has a path in H of at most L edges, none 16 times as long as itself.</summary>
    private static Dictionary<int, Dart[]> CheckedPaths(LevelGraph graph, Spanner spanner, out int[] congestion)
    {
        Dictionary<int, Dart[]> paths = [];
        congestion = new int[graph.EdgeLimit];
        foreach (int edge in graph.PresentEdges().Where(edge => !spanner.Graph.Has(edge)))
        {
            var path = paths[edge] = [.. spanner.PathOf(edge)];
            int vertex = graph[edge].Head;
            foreach (var dart in path)
            {
                Assert.True(spanner.Graph.Has(dart.Edge) && spanner.Graph.From(dart) == vertex);
                Assert.True(graph[dart.Edge].Length < 16 * graph[edge].Length);
                vertex = spanner.Graph.To(dart);
                congestion[dart.Edge]++;
            }

            Assert.True(path.Length <= L && vertex == graph[edge].Tail);
        }

        return paths;
    }
}
