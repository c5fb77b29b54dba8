using Penstock.Formats.Generators;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>How time and memory grow with the length of a network, on one thread beside the peers.</summary>
internal sealed class LengthSuite(Workbench bench, IReadOnlyList<Shape> shapes)
{
    private static readonly string[] LongShapes = ["ring", "shifts", "reservoirs", "lot-sizing", "intervals"];

    // Of the usual length. Each is a tenth of the next but one.
    private static readonly double[] Scales = [0.1, 0.3, 1, 3, 10];

    private readonly Solver auto = bench.Penstock("auto");
    private readonly Solver[] peers = bench.MinCostPeers;

    /// <param name="chartPath">Where to plot the times, if anywhere.</param>
    public void Run(string? chartPath)
    {
        GrowthChart.Panel[] panels = [.. shapes.Where(shape => LongShapes.Contains(shape.Name)).Select(Measure)];
        if (panels.Length == 0)
            Note($"The suite lengths has only these shapes: {string.Join(", ", LongShapes)}.");
        else if (chartPath is not null)
            GrowthChart.Write(chartPath, panels);
    }

    private static string Growth(Result? shorter, Result? longer, Func<Result, double> figure) =>
        shorter is null || longer is null ? "–" : $"{figure(longer) / figure(shorter):0.0}×";

    private GrowthChart.Panel Measure(Shape shape)
    {
        Solver[] solvers = [auto, .. peers];
        var times = solvers.ToDictionary(solver => solver, _ => new List<(double Size, double Seconds)>());
        Heading(
            $"{shape.Name}, in ms",
            [
                shape.Unit,
                "auto ran",
                .. solvers.Select(solver => solver.Name),
                "auto's MB",
                "its time ÷ that at a tenth",
                "its MB ÷ those at a tenth",
            ]);

        List<Result?> ours = [];
        foreach (var (index, scale) in Scales.Index())
        {
            int size = (int)Math.Round(scale * shape.UsualSize);
            using var runs = new ShapeRuns(bench, shape, size, isShuffled: false);
            foreach (var solver in solvers.Where(solver => times[solver].Count == index))
            {
                // A peer that would pass the cap even in linear time is not tried.
                double limit = solver.IsPeer ? bench.Cap : 10 * bench.Cap;
                if (times[solver] is not [.., var last] || last.Seconds * size / last.Size < limit)
                    runs.Run(solver, limit);
            }

            runs.Repeat([auto]);
            foreach (var solver in solvers.Where(solver => runs[solver] is not null))
                times[solver].Add((size, runs[solver]!.Seconds));

            Result? run = runs[auto], atATenth = ours.ElementAtOrDefault(index - 2);
            ours.Add(run);
            Row(
            [
                $"{size:N0}",
                $"{run?.Answer.GetProperty("engine")}",
                .. solvers.Select(runs.Cell),
                run is null ? "–" : $"{run.PeakBytes >> 20}",
                Growth(atATenth, run, each => each.Seconds),
                Growth(atATenth, run, each => each.PeakBytes),
            ]);
        }

        return new GrowthChart.Panel(
            $"{shape.Name}: ms against {shape.Unit}",
            [.. solvers.Select(solver => (solver.IsPeer ? solver.Name : "Penstock", times[solver]))]);
    }
}
