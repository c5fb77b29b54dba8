using Penstock.Collections;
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
        CompareMatrix(dimacs);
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
            ["ibfs"],
            ["pseudoflow"],
            ["ipm", "--oracle", "tree"],
            ["ipm", "--oracle", "hierarchy"],
        ])
        {
            double late = limits.Max(limit =>
                bench.Time(
                    bench.Penstock(engine[0], 1, [.. engine[1..], "--time-limit", $"{limit}"]),
                    engine[0] is "push-relabel" or "ibfs" or "pseudoflow" ? maxFlow : minCost,
                    cap: 60)!.Seconds - limit);
            Row(string.Join(' ', engine), Milliseconds(late));
        }
    }

    /// <summary>The files differ in size, so the times are for equal numbers of bytes.</summary>
    private void CompareMatrix(string dimacs)
    {
        const int Side = 2000;
        const double Bytes = 100e6;
        var random = new SeededRandom(1);
        string matrix = Path.Join(bench.Scratch, "matrix.csv");
        string Line(int row) => string.Join(',', Enumerable.Range(0, Side).Select(_ => random.Between(1, 9999)));
        File.WriteAllLines(matrix, Enumerable.Range(0, Side).Select(Line));

        var solver = bench.Penstock("auto", 1, "--time-limit", "0");
        double Time(string path) => bench.Time(solver, path, 60)!.ReadSeconds * Bytes / new FileInfo(path).Length;
        var pairs = Enumerable.Range(0, (2 * bench.Runs) + 1)
            .Select(_ => (Plain: Time(dimacs), Other: Time(matrix)))
            .ToList();
        double plain = Median(pairs.Select(pair => pair.Plain)), other = Median(pairs.Select(pair => pair.Other));
        Row(
            "reading 100 MB at the rate of: DIMACS, and a 2,000 × 2,000 CSV matrix",
            Milliseconds(plain),
            Milliseconds(other),
            $"{other / plain:0.00}");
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
