using Penstock.Collections;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>
/// The dynamic min-ratio cycle structure against size, in this process, on random graphs of 4 edges a vertex.
/// </summary>
internal static class HierarchySuite
{
    public static void Run()
    {
        // The first run is only to let the JIT finish.
        Measure(1 << 13);
        Heading(
            "The hierarchy: an update and a query",
            "edges", "levels (vertices/edges)", "build ms", "update ms", "build ÷ update", "recourse by level",
            "bytes an edge", "true factor", "guaranteed");
        List<(double, double)> updates = [];
        foreach (int edges in (int[])[1 << 12, 1 << 13, 1 << 14, 1 << 15, 1 << 16, 100_000, 1 << 17, 1 << 18])
        {
            var (update, cells) = Measure(edges);
            updates.Add((edges, update));
            Row(cells);
        }

        Note($"The time of an update grows as m^{Exponent(updates):0.00}.");
    }

    private static (double Update, string[] Cells) Measure(int edges)
    {
        var random = new SeededRandom(edges);
        int vertices = edges / 4, rounds = Math.Max(4000, edges / 8);
        double Length() => 1 + (random.Below(9000) / 1000.0);
        double Gradient() => (random.Below(2_000_001) / 1e6) - 1;

        long before = GC.GetTotalMemory(forceFullCollection: true);
        var graph = new RatioGraph(vertices);
        int[] live = [.. Enumerable.Range(0, edges)
            .Select(_ => graph.InsertEdge(random.Below(vertices), random.Below(vertices), Length(), Gradient()))];
        double build = Seconds(() => graph.FindCycle());
        long bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
        string levels = string.Join(", ", graph.GetLevels().Skip(1).Select(level => $"{level.Vertices}/{level.Edges}"));
        int height = graph.GetLevels().Count;

        // Half of the updates change an edge's values, and half replace an edge by one elsewhere.
        double update = Seconds(() =>
        {
            for (int round = 0; round < rounds; round++)
            {
                ref int edge = ref live[random.Below(edges)];
                if (round % 2 == 0)
                {
                    graph.UpdateEdge(edge, Length(), Gradient());
                }
                else
                {
                    graph.DeleteEdge(edge);
                    edge = graph.InsertEdge(random.Below(vertices), random.Below(vertices), Length(), Gradient());
                }

                graph.FindCycle();
            }
        }) / rounds;

        var found = graph.FindCycle();
        return (update,
        [
            $"{edges:N0}", levels, Milliseconds(build), Milliseconds(update), $"{build / update:0}",
            string.Join(
                ", ",
                graph.Hierarchy.Recourse.Take(height).Skip(1).Select(changes => $"{(double)changes / rounds:0.0}")),
            $"{bytes / edges}", $"{graph.FindExactCycle().Ratio / found.Ratio:0.00}", $"{found.Factor:0.0e0}",
        ]);
    }
}
