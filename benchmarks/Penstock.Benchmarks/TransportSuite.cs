using System.Globalization;
using Penstock.Collections;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>Optimal transport beside POT, and its growth at sizes that POT cannot hold.</summary>
/// <param name="bench">The programs.</param>
/// <param name="pictures">A folder of DOTmark pairs, named as in ClassicImages-32-1.csv, if there is one.</param>
internal sealed class TransportSuite(Workbench bench, string? pictures)
{
    private const double Patience = 3600;
    private const int CloudSize = 3000;

    private static readonly int[] Sides = [32, 64, 128, 256];
    private static readonly string[] CloudKinds = ["uniform", "stretched", "weighted"];

    public void Run()
    {
        if (pictures is not null)
            RunPictures(pictures);
        RunClouds();
        RunLargeClouds();
        new TransportCallSuite(bench.Scratch, bench.Runs).Run();
    }

    private static string Megabytes(Result run) => $"{run.PeakBytes / 1e6:0}";

    private static Result Middle(IEnumerable<Result> runs)
    {
        Result[] sorted = [.. runs.OrderBy(run => run.Seconds)];
        return sorted[(sorted.Length - 1) / 2];
    }

    private static double Objective(Result run) => double.Parse(run.Objective, CultureInfo.InvariantCulture);

    private void RunPictures(string folder)
    {
        const string Ending = "-32-1.csv";
        string[] kinds =
            [.. Directory.GetFiles(folder, $"*{Ending}").Select(path => path[..^Ending.Length]).Order()];
        Heading("DOTmark at 32 × 32", "pair", "Penstock", "POT", "Penstock ÷ POT");
        Mean([.. kinds.Select(kind => Compare(Path.GetFileName(kind), $"{kind}-32", "--grid"))]);

        Heading("Larger pictures", "pair", "side", "time", "÷ half the side", "MB", "optimum");
        List<double> growths = [];
        foreach (string kind in kinds)
        {
            string name = Path.GetFileName(kind);
            Result? smaller = null;
            foreach (int side in Sides.TakeWhile(side => File.Exists($"{kind}-{side}-1.csv")))
            {
                var run = Repeated(bench.Transport(1, "--grid"), $"{kind}-{side}");
                if (smaller is not null)
                    growths.Add(run.Seconds / smaller.Seconds);
                string growth = smaller is null ? "" : $"{growths[^1]:0.0}";
                Row(name, $"{side}", Milliseconds(run.Seconds), growth, Megabytes(run), run.Objective);
                smaller = run;
            }
        }

        if (growths.Count > 0)
            Note($"Doubling the side: geometric mean {GeometricMean(growths):0.0}, greatest {growths.Max():0.0}.");
    }

    private void RunClouds()
    {
        Heading("Clouds of 3,000 points", "pair", "Penstock", "POT", "Penstock ÷ POT");
        double Of(string kind, int dimensions, string metric = "squared") => Compare(
            $"{kind}, {dimensions} dimensions{(metric == "squared" ? "" : $", {metric}")}",
            Generate(kind, CloudSize, dimensions),
            ["--normalize", "--weights", "1", "--metric", metric]);
        Mean([.. CloudKinds.Select(kind => Of(kind, 2)), .. CloudKinds.Select(kind => Of(kind, 3))]);
        Of("stretched", 2, "euclidean");
        Of("stretched", 2, "manhattan");
        Of("uniform", 50);
    }

    private void RunLargeClouds()
    {
        Heading("Clouds of 100,000 points in the plane", "pair", "time", "×2", "MB");
        string stem = Generate("uniform", 100_000, 2);
        Result one = Once(bench.Transport(1, "--weights", "1"), stem);
        Result two = Once(bench.Transport(2, "--weights", "1"), stem);
        Row("uniform", Milliseconds(one.Seconds), Milliseconds(two.Seconds), Megabytes(one));
    }

    private static void Mean(double[] ratios) =>
        Row("**geometric mean**", "", "", $"**{GeometricMean(ratios):0.000}**");

    private double Compare(string name, string stem, params string[] terms)
    {
        Result ours = Repeated(bench.Transport(1, terms), stem), theirs = Repeated(bench.Pot(terms), stem);
        if (Math.Abs(Objective(ours) - Objective(theirs)) > 1e-9 * Objective(theirs))
            throw new InvalidOperationException($"The optima of {name} differ: {ours.Objective}, {theirs.Objective}.");
        Row(name, Milliseconds(ours.Seconds), Milliseconds(theirs.Seconds), $"{ours.Seconds / theirs.Seconds:0.000}");
        return ours.Seconds / theirs.Seconds;
    }

    private Result Repeated(Solver solver, string stem)
    {
        var first = Once(solver, stem);
        int runs = first.Seconds < 0.1 && !solver.IsPeer ? (2 * bench.Runs) + 1 : bench.Runs;
        return Middle(Enumerable.Range(1, runs - 1).Select(_ => Once(solver, stem)).Append(first));
    }

    private Result Once(Solver solver, string stem) =>
        bench.Time(solver, stem, Patience) ?? throw new InvalidOperationException($"{solver.Name} took too long.");

    /// <summary>
    /// Each row is a mass and a point. Uniform and weighted points fill the unit cube, with masses of 1 or from 0 to 1.
    /// Stretched ones are normal, and the second cloud is shifted by 3 and widened k times along its k-th axis.
    /// </summary>
    private string Generate(string kind, int count, int dimensions)
    {
        var random = new SeededRandom(1);
        double Uniform() => (random.Below(int.MaxValue) + 0.5) / int.MaxValue;
        double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(Math.Tau * Uniform());
        double Place(int side, int axis) => kind != "stretched" ? Uniform()
            : side == 1 ? Normal()
            : 3 + (axis * Normal());

        string stem = Path.Join(bench.Scratch, $"{kind}-{count}-{dimensions}");
        for (int side = 1; side <= 2; side++)
        {
            IEnumerable<double> Point() => Enumerable.Range(1, dimensions)
                .Select(axis => Place(side, axis))
                .Prepend(kind == "weighted" ? Uniform() : 1);
            File.WriteAllLines($"{stem}-{side}.csv", Enumerable.Range(0, count).Select(_ => string.Join(',', Point())));
        }

        return stem;
    }
}
