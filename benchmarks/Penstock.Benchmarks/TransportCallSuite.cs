using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>Calls of the library on arrays in memory, beside the calls of POT that do the same.</summary>
/// <param name="scratch">A folder for the arrays.</param>
/// <param name="runs">How many runs to take the median of, if they fit in a second.</param>
internal sealed class TransportCallSuite(string scratch, int runs)
{
    // A small matrix that is solved over and over teaches the processor its branches, so a run solves many.
    private const int FewestCellsInARun = 400_000;

    private static readonly string[] MatrixKinds =
    [
        "uniform", "uniform, equal masses", "squared distances", "shifted clouds", "histograms", "rank one",
        "ten values", "a fifth prohibitive",
    ];

    private readonly SeededRandom random = new(1);

    private delegate double Call(
        ReadOnlySpan<double> supplies, ReadOnlySpan<double> demands, ReadOnlySpan<double> rest);

    public void Run()
    {
        WarmUp();
        RunMatrices(35, 500, 2000);
        RunPoints();
    }

    public void WarmUp()
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 3;)
        {
            foreach (int size in (int[])[35, 150])
            {
                foreach (string kind in MatrixKinds)
                    Time(OnMatrix(), new Problems(size, size, [Matrix(kind, size)]), mostRuns: 1);
                foreach (int dimensions in (int[])[1, 2, 50])
                    Time(OnPoints(Metric.Squared), Clouds(size, size, dimensions, count: 1), mostRuns: 1);
            }
        }
    }

    public void RunMatrices(params int[] sizes)
    {
        Heading("A given matrix: Penstock's ms ÷ POT's", ["costs", .. sizes.Select(size => $"{size} × {size}")]);
        foreach (string kind in MatrixKinds)
        {
            Row([kind, .. sizes.Select(size =>
            {
                int count = Math.Max(1, FewestCellsInARun / (size * size));
                double[][] matrices = [.. Enumerable.Range(0, count).Select(_ => Matrix(kind, size))];
                return Compare(OnMatrix(), new Problems(size, size, matrices), "matrix");
            })]);
        }
    }

    public void RunPoints()
    {
        Heading("Points, with their distances: Penstock's ms ÷ POT's", "problem", "for one");
        foreach (var metric in (Metric[])[Metric.Squared, Metric.Euclidean, Metric.Manhattan])
            Points($"100,000 points on a line, {metric}", Clouds(100_000, 100_000, dimensions: 1, count: 1), metric);
        foreach (var (size, dimensions) in ((int, int)[])[(1000, 300), (2000, 300), (1000, 768), (2000, 768)])
            Points($"{size:N0} points in {dimensions} dimensions", Clouds(size, size, dimensions, count: 1));
        foreach (int dimensions in (int[])[2, 300])
            Points($"1,000 times 30 × 40 points in {dimensions} dimensions", Clouds(30, 40, dimensions, count: 1000));

        void Points(string name, Problems problems, Metric metric = Metric.Squared) =>
            Row(name, Compare(OnPoints(metric), problems, metric.ToString().ToLowerInvariant()));
    }

    /// <summary>One solver serves all the matrices of a kind and size. The plan is written out, as POT's is.</summary>
    private static Call OnMatrix()
    {
        var solver = new TransportSolver<double>();
        double[] plan = [];
        return (supplies, demands, costs) =>
        {
            plan = plan.Length == costs.Length ? plan : new double[costs.Length];
            solver.Solve(supplies, demands, costs);
            solver.CopyPlanTo(plan);
            return solver.Cost;
        };
    }

    private static Call OnPoints(Metric metric) => (supplies, demands, places) =>
    {
        int dimensions = places.Length / (supplies.Length + demands.Length), split = supplies.Length * dimensions;
        var from = Distribution.Cloud(places[..split], dimensions, supplies);
        return Transport.Solve(from, Distribution.Cloud(places[split..], dimensions, demands), metric).Cost.ToDouble();
    };

    private static (double Seconds, double Optimum) Time(Call call, Problems problems, int mostRuns)
    {
        var (rows, columns, all) = problems;
        List<double> times = [];
        double optimum = 0;
        while (times.Count < mostRuns && times.Sum() < 1)
        {
            times.Add(Seconds(() => Array.ForEach(all, one =>
                optimum = call(one.AsSpan(0, rows), one.AsSpan(rows, columns), one.AsSpan(rows + columns)))));
        }

        return (Median(times) / all.Length, optimum);
    }

    private string Compare(Call call, Problems problems, string potCall)
    {
        var ours = Time(call, problems, (2 * runs) + 1);
        string path = Path.Join(scratch, "transports.raw");
        using (var file = File.Create(path))
        {
            foreach (double[] one in problems.All)
                file.Write(MemoryMarshal.AsBytes(one.AsSpan()));
        }

        string[] sizes = [$"{problems.All.Length}", $"{problems.Rows}", $"{problems.Columns}", $"{(2 * runs) + 1}"];
        string script = Path.Join(AppContext.BaseDirectory, "pot_calls.py");
        string output = Workbench.Execute([Workbench.Python, script, potCall, path, .. sizes]).Output;
        File.Delete(path);
        double[] theirs = [.. output.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        if (!(Math.Abs(ours.Optimum - theirs[1]) <= (1e-7 * Math.Abs(theirs[1])) + 1e-12))
            throw new InvalidOperationException($"The optima differ: {ours.Optimum}, {theirs[1]}.");
        return $"{Milliseconds(ours.Seconds)} ÷ {Milliseconds(theirs[0])} = {ours.Seconds / theirs[0]:0.00}";
    }

    private double Uniform() => (random.Below(int.MaxValue) + 0.5) / int.MaxValue;

    private double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(Math.Tau * Uniform());

    private static double[] Shares(int count, Func<double, double> weightAt)
    {
        double[] weights = [.. Enumerable.Range(0, count).Select(at => weightAt((double)at / count))];
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>
    /// Masses are uniform from 0 to 1. Histograms are two noisy bells on a line, with squared distances.
    /// </summary>
    private double[] Matrix(string kind, int size)
    {
        bool isShifted = kind == "shifted clouds";
        (double X, double Y)[] points = [.. Enumerable.Range(0, 2 * size).Select(point =>
            !isShifted ? (Uniform(), Uniform())
            : point < size ? (Normal(), Normal())
            : (3 + Normal(), 3 + (2 * Normal())))];
        double Squared(int row, int column) => Math.Pow(points[row].X - points[size + column].X, 2)
            + Math.Pow(points[row].Y - points[size + column].Y, 2);
        double Cost(int row, int column) => kind switch
        {
            "squared distances" => Squared(row, column),
            "shifted clouds" => Math.Sqrt(Squared(row, column)),
            "histograms" => Math.Pow((double)(row - column) / size, 2),
            "rank one" => points[row].X * points[size + column].X,
            "ten values" => random.Below(10),
            "a fifth prohibitive" => random.Below(5) == 0 ? 1e6 : Uniform(),
            _ => Uniform(),
        };
        double[] Masses(double middle) => Shares(size, place => kind switch
        {
            "uniform, equal masses" => 1,
            "histograms" => Uniform() * Math.Exp(-20 * Math.Pow(place - middle, 2)),
            _ => Uniform(),
        });

        var costs = Enumerable.Range(0, size * size).Select(at => Cost(at / size, at % size));
        return [.. Masses(0.3), .. Masses(0.6), .. costs];
    }

    /// <summary>Normal points, with masses that are uniform from 0 to 1.</summary>
    private Problems Clouds(int rows, int columns, int dimensions, int count) => new(
        rows,
        columns,
        [.. Enumerable.Range(0, count).Select(_ => (double[])
        [
            .. Shares(rows, _ => Uniform()), .. Shares(columns, _ => Uniform()),
            .. Enumerable.Range(0, (rows + columns) * dimensions).Select(_ => Normal()),
        ])]);

    /// <summary>Each is its supplies, its demands, and then its costs or the points of both sides.</summary>
    private sealed record Problems(int Rows, int Columns, double[][] All);
}
