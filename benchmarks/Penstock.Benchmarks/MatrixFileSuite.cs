using System.Globalization;
using Penstock.Collections;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>A matrix as <c>numpy.savetxt</c> writes it, from the start of a process to its end.</summary>
internal sealed class MatrixFileSuite(Workbench bench)
{
    private const int Side = 2000;

    public void Run()
    {
        string path = Path.Join(bench.Scratch, "savetxt.txt");
        var random = new SeededRandom(1);
        string Cell(int column) => ((random.Below(1 << 30) + (random.Below(1 << 30) / (double)(1 << 30))) / (1 << 30))
            .ToString("0.000000000000000000e+00", CultureInfo.InvariantCulture);
        File.WriteAllLines(
            path, Enumerable.Range(0, Side).Select(_ => string.Join(' ', Enumerable.Range(0, Side).Select(Cell))));

        List<double> ours = [], theirs = [];
        Result? run = null;
        for (int round = 0; round < bench.Runs; round++)
        {
            string optimum = "";
            ours.Add(Seconds(() => run = bench.Time(bench.Penstock("auto"), path, cap: 3600)));
            theirs.Add(Seconds(() => optimum = Workbench.Execute([.. AssignmentPeers.Command, "text", path]).Output));
            AssignmentPeers.RequireSame(
                double.Parse(run!.Objective, CultureInfo.InvariantCulture),
                double.Parse(optimum, CultureInfo.InvariantCulture));
        }

        File.Delete(path);
        Heading($"A {Side} × {Side} matrix from savetxt, in ms", "Penstock", "loadtxt and SciPy", "ratio", "our MB");
        Row(
            Milliseconds(Median(ours)), Milliseconds(Median(theirs)), $"{Median(ours) / Median(theirs):0.00}",
            $"{run!.PeakBytes / 1e6:0}");
    }
}
