using Penstock.Collections;
using Penstock.Formats.Generators;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>
/// The dynamic min-ratio cycle structure against size, in this process, on graphs whose best cycle is long. A run ends
/// with a rebuild of the input's spanner, so it is one whole cycle of the rebuilds of every stage.
/// </summary>
internal sealed class HierarchySuite
{
    // Finding the busiest edges takes a pass over all paths, so each pass serves this many updates.
    private const int BusiestAtOnce = 16;
    private const int BusiestUpdates = 50 * BusiestAtOnce;

    private readonly SeededRandom random;
    private readonly bool isTorus;
    private readonly RatioGraph graph;
    private readonly List<int> live = [];
    private readonly List<(int Tail, int Head, double Pull)> edgeByNumber = [];
    private (int Tail, int Head, double Pull) closed;

    private HierarchySuite(bool isTorus, int edges)
    {
        this.isTorus = isTorus;
        random = new SeededRandom(edges);
        int side = (int)Math.Sqrt(edges / 2);
        graph = new RatioGraph(isTorus ? side * side : edges / 4);
        if (isTorus)
        {
            // Every row pulls the same way, so the best cycle goes all round.
            for (int vertex = 0; vertex < graph.VertexCount; vertex++)
            {
                live.Add(Insert((vertex, (vertex / side * side) + ((vertex + 1) % side), -1)));
                live.Add(Insert((vertex, (vertex + side) % graph.VertexCount, 0)));
            }
        }
        else
        {
            // A ring of the shortest edges pulls, and nothing else does.
            for (int vertex = 0; vertex < side; vertex++)
                Insert((vertex, (vertex + 1) % side, -1), length: 1);
            while (graph.EdgeCount < edges)
                live.Add(Insert(RandomEdge()));
        }

        closed = edgeByNumber[^1];
    }

    public static void Run()
    {
        // The first run is only to let the JIT finish.
        new HierarchySuite(isTorus: true, 1 << 12).Measure();
        foreach (bool isTorus in (bool[])[true, false])
        {
            Heading(
                $"The hierarchy on {(isTorus ? "a torus" : "a random graph with a ring")}: an update and a query",
                "edges", "updates", "work", "CPU ms", "work on the busiest edge", "levels as first built",
                "levels in use", "builds by level", "recourse by level", "best cycle's edges", "true factor",
                "guaranteed");
            List<(double, double)> works = [], times = [];
            for (int edges = 1 << 12; edges <= 1 << 18; edges *= 4)
            {
                var (work, seconds, cells) = new HierarchySuite(isTorus, edges).Measure();
                works.Add((edges, work));
                times.Add((edges, seconds));
                Row([$"{edges:N0}", .. cells]);
            }

            Note($"The work of an update grows as m^{Exponent(works):0.00}, and its time as m^{Exponent(times):0.00}.");
        }

        SolveWithLargeBalls();
    }

    /// <summary>A solve that needs second forests with public options.</summary>
    private static void SolveWithLargeBalls()
    {
        var options = new SolveOptions
        {
            Engine = Engine.InteriorPoint,
            Oracle = CycleOracle.Dynamic,
            Hierarchy = new HierarchyOptions { BallSize = 256 },
        };
        var input = MinCostFlow.Solve(LongNetworks.Ring(1001, seed: 1), options).Statistics.LevelUses[0];
        Note(
            $"On a ring of 1,001 bins with k = 256, dynamic needs several forests in {input.BuildsWithSeveralForests} "
            + $"builds, and makes {input.Repairs} repairs.");
    }

    private static string Listed<T>(IEnumerable<T> byLevel, Func<T, string> text) =>
        string.Join(", ", byLevel.Skip(1).Select(text));

    private (double Work, double Seconds, string[] Cells) Measure()
    {
        var (hierarchy, counts) = (graph.Hierarchy, new SolveStatistics());
        var built = graph.GetLevels();
        var spanner = hierarchy.Spanners[0];
        hierarchy.UseOf = counts.UseOf;
        long before = hierarchy.Work;
        int updates = 0;
        var started = Environment.CpuUsage.TotalTime;
        while (hierarchy.Spanners[0] == spanner)
        {
            int place = random.Below(live.Count);
            live[place] = Update(live[place], updates++);
        }

        double seconds = (Environment.CpuUsage.TotalTime - started).TotalSeconds;
        double work = (double)(hierarchy.Work - before) / updates;
        RatioCycle found = graph.FindCycle(), best = graph.FindExactCycle();
        string[] levels =
        [
            Listed(built, level => $"{level.Edges}"),
            Listed(counts.LevelUses, level => $"{level.MeanEdges:0}"),
            Listed(counts.LevelUses, level => $"{level.Builds}"),
            Listed(hierarchy.Recourse.Take(counts.LevelUses.Count), sum => $"{(double)sum / updates:0.0}"),
        ];
        return (work, seconds / updates,
        [
            $"{updates:N0}", $"{work:N0}", Milliseconds(seconds / updates), $"{WorkForTheBusiest():N0}", .. levels,
            $"{best.Edges.Count}", $"{best.Ratio / found.Ratio:0.00}", $"{found.Factor:0.0e0}",
        ]);
    }

    private double WorkForTheBusiest()
    {
        long before = graph.Hierarchy.Work;
        for (int round = 0; round < BusiestUpdates;)
        {
            foreach (int edge in BusiestEdges())
                Update(edge, round++);
        }

        return (double)(graph.Hierarchy.Work - before) / BusiestUpdates;
    }

    /// <summary>The edges of the input's spanner that the most paths cross.</summary>
    private int[] BusiestEdges()
    {
        var spanner = graph.Hierarchy.Spanners[0];
        var paths = new int[graph.Hierarchy.GraphAt(0).EdgeLimit];
        for (int edge = 0; edge < paths.Length; edge++)
        {
            foreach (var dart in spanner.IsEmbedded(edge) ? spanner.PathOf(edge) : [])
                paths[dart.Edge]++;
        }

        var busiest = Enumerable.Range(0, paths.Length).OrderByDescending(edge => paths[edge]).Take(BusiestAtOnce);
        return [.. busiest.Select(graph.NumberAt)];
    }

    /// <summary>
    /// Changes an edge's values, or in odd rounds replaces it by one elsewhere: on a torus, the one that went last
    /// time. Then queries.
    /// </summary>
    private int Update(int edge, int round)
    {
        if (round % 2 == 0)
        {
            graph.UpdateEdge(edge, Length(), edgeByNumber[edge].Pull + Noise());
        }
        else
        {
            graph.DeleteEdge(edge);
            (closed, edge) = (edgeByNumber[edge], Insert(isTorus ? closed : RandomEdge()));
        }

        graph.FindCycle();
        return edge;
    }

    private int Insert((int Tail, int Head, double Pull) edge, double? length = null)
    {
        edgeByNumber.Add(edge);
        return graph.InsertEdge(edge.Tail, edge.Head, length ?? Length(), edge.Pull + Noise());
    }

    private (int, int, double) RandomEdge() => (random.Below(graph.VertexCount), random.Below(graph.VertexCount), 0);

    private double Length() => 1 + (random.Below(9000) / 1000.0);

    private double Noise() => random.Between(-1000, 1000) / 1e6;
}
