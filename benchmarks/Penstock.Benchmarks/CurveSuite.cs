using System.Globalization;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>Curved costs: the tuned engine beside Clarabel and OSQP, its growth, and the other engines.</summary>
internal sealed class CurveSuite(Workbench bench)
{
    // The target counts this many of the shapes.
    private const int Counted = 4;

    // The peers meet the supplies only to their tolerance, which moves their objectives.
    private const double Agreement = 1e-4;

    // The paper's method and the pieces are timed on this many arcs.
    private const int FewArcs = 3000;

    public void Run()
    {
        RunPeers();
        RunGrowth();
        RunEngines();
    }

    private static string Cell(Result? result) =>
        result is null ? "cut off" : IsOptimal(result) ? Milliseconds(result.Seconds) : "failed";

    private static bool IsOptimal(Result result) => result.Answer.GetProperty("status").GetString() == "optimal";

    private static void Compare(Result ours, Result? other, string name)
    {
        if (other is null || !IsOptimal(other))
            return;
        double own = double.Parse(ours.Objective, CultureInfo.InvariantCulture);
        if (!(Math.Abs(double.Parse(other.Objective, CultureInfo.InvariantCulture) - own) <= Agreement * Math.Abs(own)))
            throw new InvalidOperationException($"The objectives for {name} differ: {own}, {other.Objective}.");
    }

    /// <summary>A peer is run once, and the second only for as long as the first took. OSQP takes no powers.</summary>
    private void RunPeers()
    {
        Solver clarabel = bench.CurvePeer("Clarabel"), osqp = bench.CurvePeer("OSQP");
        Heading("Curved costs, in ms", "shape", "arcs", "auto", "steps", "whole", "Clarabel", "OSQP", "÷ the better");
        List<double> ratios = [];
        foreach (var (name, arcs, make) in CurveShapes.All)
        {
            var (file, shape) = Write(name, arcs, make);
            var ours = Solve(file, bench.Runs);
            var first = bench.Time(clarabel, file, bench.Cap);
            double cap = first is not null && IsOptimal(first) ? first.Seconds + first.ReadSeconds + 1 : bench.Cap;
            var second = shape.IsQuadratic ? bench.Time(osqp, file, Math.Min(cap, bench.Cap)) : null;
            Compare(ours, first, name);
            Compare(ours, second, name);
            double? best =
                ((Result?[])[first, second]).Where(run => run is not null && IsOptimal(run)).Min(run => run?.Seconds);
            ratios.Add(ours.Seconds / (best ?? bench.Cap));
            Row(
                name, $"{shape.Arcs.Count:N0}", Cell(ours), $"{ours.Count("phases")}",
                Cell(bench.Time(bench.Penstock("auto", 1, "--whole"), file, bench.Cap)), Cell(first),
                shape.IsQuadratic ? Cell(second) : "", $"{(best is null ? "< " : "")}{ratios[^1]:0.000}");
        }

        Note($"Geometric mean: {GeometricMean(ratios.Take(Counted)):0.000} on the first {Counted}, "
            + $"and {GeometricMean(ratios):0.000} on all. A peer with no answer counts as {bench.Cap} s.");
    }

    private void RunGrowth()
    {
        Heading("Curved costs at ten times the size", "shape", "arcs", "ms", "MB", "× time", "× memory");
        foreach (var (name, arcs, make) in CurveShapes.All.Take(Counted))
        {
            var small = Solve(Write(name, arcs, make).File, bench.Runs);
            var (file, shape) = Write(name, 10 * arcs, make);
            var large = Solve(file, runs: 1);
            Row(
                name, $"{shape.Arcs.Count:N0}", Cell(large), $"{large.PeakBytes >> 20}",
                $"{large.Seconds / small.Seconds:0.0}", $"{(double)large.PeakBytes / small.PeakBytes:0.0}");
        }
    }

    private void RunEngines()
    {
        Heading($"Curved costs on {FewArcs:N0} arcs, in ms", "shape", "auto", "simplex", "ipm", "steps an arc");
        foreach (var (name, _, make) in CurveShapes.All)
        {
            var (file, shape) = Write(name, FewArcs, make);
            var ours = Solve(file, bench.Runs);
            Result? pieces = bench.Time(bench.Penstock("simplex"), file, bench.Cap);
            Result? paper = bench.Time(bench.Penstock("ipm"), file, bench.Cap);
            Compare(ours, pieces, name);
            Compare(ours, paper, name);
            double? steps = paper?.Count("cycleSteps") / (double)shape.Arcs.Count;
            Row(name, Cell(ours), Cell(pieces), Cell(paper), $"{steps:0}");
        }
    }

    private (string File, CurveShapes Shape) Write(string name, int arcs, Action<CurveShapes, int> make)
    {
        var shape = new CurveShapes(seed: 1);
        make(shape, arcs);
        string file = Path.Join(bench.Scratch, $"curved-{name}.csv");
        shape.Write(file);
        return (file, shape);
    }

    private Result Solve(string file, int runs) => Enumerable.Range(0, runs)
        .Select(_ => bench.Time(bench.Penstock("auto"), file, 10 * bench.Cap) is { } run && IsOptimal(run)
            ? run
            : throw new InvalidOperationException($"Penstock found no optimum of {file}."))
        .OrderBy(run => run.Seconds)
        .ElementAt((runs - 1) / 2);
}
