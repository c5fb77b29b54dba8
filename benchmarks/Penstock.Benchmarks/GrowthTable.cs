using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>The three oracles of the interior point method and LEMON's simplex, at growing sizes.</summary>
internal static class GrowthTable
{
    public static Solver Oracle(Workbench bench, string name) =>
        bench.Penstock("ipm", 1, "--oracle", name) with { Name = name };

    /// <summary>Prints the table, and returns its times.</summary>
    public static GrowthChart.Panel Measure(
        Workbench bench, string name, string unit, int[] sizes, Func<int, string> fileOfSize, int mostForDynamic = 2048)
    {
        Solver[] solvers =
            [bench.Lemon("simplex"), Oracle(bench, "tree"), Oracle(bench, "hierarchy"), Oracle(bench, "dynamic")];
        var times = solvers.ToDictionary(solver => solver, _ => new List<(double Size, double Seconds)>());
        Heading($"{name}, in ms", [unit, .. solvers.Select(solver => solver.Name), "in place", "link-cut steps"]);
        foreach (int size in sizes)
        {
            string file = fileOfSize(size);
            var results = bench.Race(file, solvers[..^1], [], bench.Runs);
            var dynamic = size <= mostForDynamic ? bench.Race(file, [solvers[^1]], [], 1)[solvers[^1]] : null;
            if (dynamic is not null && dynamic.Objective != results[solvers[0]]!.Objective)
                throw new InvalidOperationException($"The objectives for {file} differ.");
            results[solvers[^1]] = dynamic;

            foreach (var solver in solvers.Where(solver => results[solver] is not null))
                times[solver].Add((size, results[solver]!.Seconds));
            Row(
            [
                $"{size:N0}",
                .. solvers.Select(solver => results[solver] is { } run ? Milliseconds(run.Seconds) : "–"),
                Share(dynamic, "updatesInPlace", "edgeUpdates"),
                Share(dynamic, "linkCutSteps", "cycleSteps"),
            ]);
        }

        Row(["exponent", .. solvers.Select(solver => $"{Exponent(times[solver]):0.00}"), "", ""]);
        return new GrowthChart.Panel(
            $"{name}: ms against {unit}", [.. solvers.Select(solver => (solver.Name, times[solver]))]);
    }

    private static string Share(Result? run, string part, string whole) =>
        run is null ? "–" : $"{100.0 * run.Count(part) / run.Count(whole):0}%";
}
