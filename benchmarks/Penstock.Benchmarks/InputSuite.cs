using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>What tables and decimals cost, and how soon each engine stops when its time is up.</summary>
internal sealed class InputSuite(Workbench bench)
{
    public void RunFormats()
    {
        Heading("Tables and decimals, in ms", "measure", "plain", "other", "ratio");
        string dimacs = bench.Generate("sparse", 1 << 17), csv = Path.Join(bench.Scratch, "million.csv");
        bench.RunPenstock("convert", dimacs, csv, "--nodes-out", Path.Join(bench.Scratch, "million.nodes.csv"));
        Compare(
            "reading a million arcs: DIMACS, and CSV",
            bench.Penstock("auto", 1, "--time-limit", "0"),
            dimacs,
            csv,
            run => run.ReadSeconds);
        if (bench.Find("mot_seq07_integer") is { } whole && bench.Find("mot_seq07_decimal") is { } fractional)
        {
            Compare(
                "solving mot_seq07: integer, and decimal", bench.Penstock("auto"), whole, fractional,
                run => run.Seconds);
        }
    }

    public void RunStopping()
    {
        double[] limits = [0.02, 0.15, 0.7];
        Heading(
            $"The latest stop after time limits of {string.Join(", ", limits)} s, on a million arcs",
            "engine",
            "ms late");
        string minCost = bench.Generate("sparse", 1 << 17), maxFlow = bench.Generate("rmf", 1 << 18);
        foreach (string[] engine in (string[][])
        [
            ["simplex"],
            ["cost-scaling"],
            ["primal-dual"],
            ["push-relabel"],
            ["ipm", "--oracle", "tree"],
            ["ipm", "--oracle", "hierarchy"],
        ])
        {
            double late = limits.Max(limit =>
                bench.Time(
                    bench.Penstock(engine[0], 1, [.. engine[1..], "--time-limit", $"{limit}"]),
                    engine[0] == "push-relabel" ? maxFlow : minCost,
                    cap: 60)!.Seconds - limit);
            Row(string.Join(' ', engine), Milliseconds(late));
        }
    }

    private void Compare(string title, Solver solver, string first, string second, Func<Result, double> measure)
    {
        var pairs = Enumerable.Range(0, (2 * bench.Runs) + 1)
            .Select(
                _ => (First: measure(bench.Time(solver, first, 60)!), Second: measure(bench.Time(solver, second, 60)!)))
            .ToList();
        double plain = Median(pairs.Select(pair => pair.First)), other = Median(pairs.Select(pair => pair.Second));
        Row(title, Milliseconds(plain), Milliseconds(other), $"{other / plain:0.00}");
    }
}
