using System.Text.Json;
using Penstock.Formats.Generators;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>The paper's method: against LEMON's simplex, against size, and on a stream of insertions.</summary>
internal sealed class InteriorPointSuite(Workbench bench)
{
    private readonly Solver tree = bench.Penstock("ipm", 1, "--oracle", "tree");
    private readonly Solver hierarchy = bench.Penstock("ipm", 1, "--oracle", "hierarchy");

    public void Run()
    {
        CompareOnFiles();
        if (bench.Find("netgen_8_10a") is { } file)
            Stream(file);
        Scale();
    }

    private void CompareOnFiles()
    {
        var lemon = bench.Lemon("simplex");
        Heading(
            "The interior point method, in ms", "instance", lemon.Name, "tree", "÷ LEMON", "steps an arc", "hierarchy",
            "÷ tree", "steps an arc");
        foreach (string name in (string[])["netgen_8_10a", "road_flow_01_DC_a"])
        {
            if (bench.Find(name) is not { } file)
                continue;
            var results = bench.Race(file, [lemon, tree, hierarchy], [], runs: bench.Runs);
            var (peer, plain, full) = (results[lemon]!, results[tree]!, results[hierarchy]!);
            double arcs = Workbench.Load(file).Network.ArcCount;
            Row(
                name, Milliseconds(peer.Seconds), Milliseconds(plain.Seconds), $"{plain.Seconds / peer.Seconds:0}",
                $"{plain.Count("cycleSteps") / arcs:0}",
                Milliseconds(full.Seconds), $"{full.Seconds / plain.Seconds:0.0}",
                $"{full.Count("cycleSteps") / arcs:0}");
        }
    }

    private void Stream(string file)
    {
        string[] lines = File.ReadAllLines(file);
        string start = Path.Join(bench.Scratch, "start.min"), changes = Path.Join(bench.Scratch, "changes.txt");
        File.WriteAllLines(
            start, [$"p min {Workbench.Load(file).Network.NodeCount} 0", .. lines.Where(line => line.StartsWith('n'))]);
        File.WriteAllLines(changes, lines.Where(line => line.StartsWith('a')));

        Heading(
            "netgen_8_10a arc by arc, with a threshold 1% above its optimum, in ms",
            "engine",
            "all steps",
            "one static solve",
            "ratio",
            "first within");
        foreach (var (name, cold, options) in ((string, Solver, string[])[])
            [
                ("ipm, tree", tree, ["--engine", "ipm", "--oracle", "tree"]),
                ("ipm, hierarchy", hierarchy, ["--engine", "ipm"]),
                ("repair", bench.Penstock("auto"), []),
            ])
        {
            var solved = bench.Race(file, [cold], [], runs: bench.Runs)[cold]!;
            long threshold =
                long.Parse(solved.Objective, System.Globalization.CultureInfo.InvariantCulture) * 101 / 100;
            JsonElement[] steps =
                [.. bench.RunPenstock(["watch", start, "--changes", changes, "--threshold", $"{threshold}", .. options])
                    .TrimEnd()
                    .Split('\n')
                    .Select(line => JsonElement.Parse(line))];
            double total = steps.Sum(step => step.GetProperty("solveSeconds").GetDouble());
            Row(
                name,
                Milliseconds(total),
                Milliseconds(solved.Seconds),
                $"{total / solved.Seconds:0.0}",
                $"arc {Array.FindIndex(steps, step => step.GetProperty("status").GetString() == "within")}");
        }
    }

    private void Scale()
    {
        const int MostArcsForHierarchy = 1 << 15;
        Heading(
            "The interior point method on sparse, one run each", "arcs", "tree steps", "tree ms", "hierarchy steps",
            "hierarchy ms", "simplex ms");
        List<(double Arcs, Result? Tree, Result? Hierarchy)> rows = [];
        for (int arcs = 1 << 10; arcs <= 1 << 17; arcs *= 2)
        {
            var simplex = bench.Penstock("simplex");
            var results = bench.Race(
                bench.Generate(Family.All[0].Name, arcs / 8),
                arcs <= MostArcsForHierarchy ? [simplex, tree, hierarchy] : [simplex, tree],
                [],
                runs: 1);
            rows.Add((arcs, results[tree], results.GetValueOrDefault(hierarchy)));
            Row(
            [
                $"{arcs:N0}",
                .. Cells(rows[^1].Tree),
                .. Cells(rows[^1].Hierarchy),
                Milliseconds(results[simplex]!.Seconds),
            ]);
        }

        string Fit(Func<(double, Result? Tree, Result? Hierarchy), double?> value)
        {
            var measured = rows.Where(row => value(row) is not null);
            return $"m^{Exponent([.. measured.Select(row => (row.Arcs, value(row).GetValueOrDefault()))]):0.00}";
        }

        Row(
            "fit",
            Fit(row => row.Tree?.Count("cycleSteps")),
            Fit(row => row.Tree?.Seconds),
            Fit(row => row.Hierarchy?.Count("cycleSteps")),
            Fit(row => row.Hierarchy?.Seconds),
            "");

        static string[] Cells(Result? run) =>
            run is null ? ["–", "–"] : [$"{run.Count("cycleSteps"):N0}", Milliseconds(run.Seconds)];
    }
}
