using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>The paper's method against LEMON's simplex, and against size.</summary>
internal sealed class InteriorPointSuite(Workbench bench)
{
    private readonly Solver lemon = bench.Lemon("simplex");
    private readonly Solver tree = GrowthTable.Oracle(bench, "tree");
    private readonly Solver hierarchy = GrowthTable.Oracle(bench, "hierarchy");

    public void Run()
    {
        Compare();
        GrowthTable.Measure(
            bench, "sparse", "arcs", [512, 2048, 8192, 32_768], arcs => bench.Generate("sparse", arcs / 8),
            mostForDynamic: int.MaxValue);
    }

    private void Compare()
    {
        Heading(
            "The interior point method, in ms", "instance", lemon.Name, "tree", "÷ LEMON", "steps an arc", "hierarchy",
            "÷ tree", "steps above the input");
        string[] files = ["netgen_8_10a", "netgen_8_13a", "netgen_8_14a", "road_flow_01_DC_a", "road_flow_01_DC_b"];
        (string, string?)[] instances =
        [
            .. files.Select(name => (name, bench.Find(name))),
            ("torus, 4,096 nodes", bench.Generate("torus", 4096)),
            ("sparse, 16,384 nodes", bench.Generate("sparse", 16_384)),
        ];
        foreach (var (name, file) in instances)
        {
            if (file is null)
                continue;
            var results = bench.Race(file, [lemon, tree, hierarchy], [], runs: bench.Runs);
            var (peer, plain, full) = (results[lemon]!, results[tree]!, results[hierarchy]!);
            double arcs = Workbench.Load(file).Network.ArcCount;
            double onInput = full.Answer.GetProperty("stats").GetProperty("stepsByLevel")[0].GetDouble();
            Row(
                name, Milliseconds(peer.Seconds), Milliseconds(plain.Seconds), $"{plain.Seconds / peer.Seconds:0.0}",
                $"{plain.Count("cycleSteps") / arcs:0.0}",
                Milliseconds(full.Seconds), $"{full.Seconds / plain.Seconds:0.0}",
                $"{100 * (1 - (onInput / full.Count("cycleSteps"))):0.0}%");
        }
    }
}
