using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Penstock.Collections;
using Penstock.Model;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary><see cref="AssignmentSolver{T}"/> beside SciPy's <c>linear_sum_assignment</c>.</summary>
/// <param name="scratch">A folder for the matrices.</param>
/// <param name="runs">How many runs to take the median of, if they fit in a second.</param>
internal sealed class AssignmentSuite(string scratch, int runs)
{
    // A small matrix that is solved over and over teaches the processor its branches, so a run solves many.
    private const int FewestCellsInARun = 400_000;

    private static readonly string[] UsualKinds = ["uniform", "distances", "low rank"];

    private static readonly string[] AwkwardKinds =
    [
        "tracking", "ten values, as int", "constant", "constant rows", "i × j", "distances on a line",
        "half forbidden, as float", "up to 2^62, as long",
    ];

    public void Run()
    {
        WarmUp();
        Group("Square matrices", UsualKinds, [(1500, 1500), (2500, 2500), (4000, 4000)]);
        Group("Oblong matrices", UsualKinds, [(100, 300), (300, 100), (1000, 4000), (4000, 1000)]);
        Group("Small matrices", UsualKinds, [(20, 20), (50, 50), (100, 100), (200, 200)]);
        Group("Awkward matrices", AwkwardKinds, [(20, 20), (100, 100), (1500, 1500), (500, 1500), (1500, 500)]);
    }

    private static void WarmUp()
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 3;)
        {
            foreach (string kind in UsualKinds.Concat(AwkwardKinds))
            {
                foreach (var (rows, columns) in ((int, int)[])[(30, 30), (260, 260), (300, 90)])
                    TimePenstock(kind, Matrices(kind, rows, columns, count: 1), rows, columns, runs: 1);
            }
        }
    }

    private static double[] Matrices(string kind, int rows, int columns, int count)
    {
        var random = new SeededRandom(rows);
        double Next() => random.Below(1 << 30) / (double)(1 << 30);
        var cells = new double[count * rows * columns];
        for (int start = 0; start < cells.Length; start += rows * columns)
        {
            Vector4[] points = [.. Enumerable.Range(0, rows + columns)
                .Select(_ => new Vector4((float)Next(), (float)Next(), (float)Next(), (float)Next()))];
            Func<int, int, double> cost = kind switch
            {
                "uniform" => (_, _) => Next(),
                "distances" => (row, column) => Distance(points[row], points[rows + column]),
                "low rank" => (row, column) => Product(points[row], points[rows + column]),
                "ten values, as int" => (_, _) => random.Below(10),
                "tracking" => (row, column) =>
                    Distance(points[row], points[columns - 1 - column] + (points[rows + column] / (rows + columns))),
                "distances on a line" => (row, column) => Math.Abs(points[row].X - points[rows + column].X),
                "constant" => (_, _) => 1,
                "constant rows" => (row, _) => points[row].X,
                "i × j" => (row, column) => (row + 1) * (column + 1),
                "half forbidden, as float" => (_, _) => random.Below(2) == 0 ? (float)Next() : double.PositiveInfinity,
                _ => (_, _) => Math.Floor(Math.ScaleB(Next() + Math.ScaleB(Next(), -30), 62)),
            };
            for (int cell = 0; cell < rows * columns; cell++)
                cells[start + cell] = cost(cell / columns, cell % columns);
        }

        return cells;
    }

    private static double Distance(Vector4 from, Vector4 to) =>
        Math.Sqrt(Math.Pow((double)from.X - to.X, 2) + Math.Pow((double)from.Y - to.Y, 2));

    private static double Product(Vector4 left, Vector4 right) => ((double)left.X * right.X)
        + ((double)left.Y * right.Y) + ((double)left.Z * right.Z) + ((double)left.W * right.W);

    private static Timing TimePenstock(string kind, double[] cells, int rows, int columns, int runs) =>
        kind.Split(' ')[^1] switch
        {
            "int" => TimeAs<int>(cells, rows, columns, runs),
            "long" => TimeAs<long>(cells, rows, columns, runs),
            "float" => TimeAs<float>(cells, rows, columns, runs),
            _ => TimeAs<double>(cells, rows, columns, runs),
        };

    /// <summary>Each run has a new solver, which it uses for all its matrices.</summary>
    private static Timing TimeAs<T>(double[] given, int rows, int columns, int runs)
        where T : unmanaged, INumber<T>
    {
        var cells = Array.ConvertAll(given, T.CreateChecked);
        int count = cells.Length / (rows * columns);
        var times = new List<double>();
        (double optimum, long bytes) = (0, 0);
        while (times.Count < runs && times.Sum() < 1)
        {
            long allocated = GC.GetAllocatedBytesForCurrentThread(), started = Stopwatch.GetTimestamp();
            var solver = new AssignmentSolver<T>();
            for (int matrix = 0; matrix < count; matrix++)
            {
                var status = solver.Solve(cells.AsSpan(matrix * rows * columns), rows, columns, stride: columns);
                optimum = status == AssignmentStatus.Optimal ? solver.Cost : double.NaN;
            }

            times.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
            bytes = GC.GetAllocatedBytesForCurrentThread() - allocated;
        }

        return new Timing(Median(times) / count, optimum, bytes);
    }

    private void Group(string title, string[] kinds, (int Rows, int Columns)[] shapes)
    {
        Heading(
            $"{title}: Penstock's ms ÷ SciPy's",
            ["costs", .. shapes.Select(shape => $"{shape.Rows} × {shape.Columns}")]);
        var ratios = new List<double>();
        double mostBytes = 0;
        foreach (string kind in kinds)
        {
            List<string> line = [kind];
            foreach (var (rows, columns) in shapes)
            {
                double[] cells = Matrices(kind, rows, columns, Math.Max(1, FewestCellsInARun / (rows * columns)));
                var ours = TimePenstock(kind, cells, rows, columns, (2 * runs) + 1);
                var theirs = TimeSciPy(cells, rows, columns, (2 * runs) + 1);
                if (!(Math.Abs(ours.Optimum - theirs.Optimum) <= 1e-12 * Math.Abs(theirs.Optimum)))
                    throw new InvalidOperationException($"The optima for {kind} differ: {ours}, {theirs}.");
                ratios.Add(ours.Seconds / theirs.Seconds);
                mostBytes = Math.Max(mostBytes, (double)ours.Bytes / (rows + columns));
                line.Add($"{Shown(ours)} ÷ {Shown(theirs)} = {ratios[^1]:0.000}");
            }

            Row([.. line]);
        }

        Note($"Geometric mean: {GeometricMean(ratios):0.000}. Greatest: {ratios.Max():0.00}. "
            + $"At most {mostBytes:N0} bytes are allocated for each row and column.");

        static string Shown(Timing timing) =>
            timing.Seconds < 1e-5 ? $"{timing.Seconds * 1000:0.0000}" : Milliseconds(timing.Seconds);
    }

    private Timing TimeSciPy(double[] cells, int rows, int columns, int mostRuns)
    {
        string path = Path.Join(scratch, "matrices.raw");
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(cells.AsSpan()));
        string script = Path.Join(AppContext.BaseDirectory, "scipy_assignment.py");
        var (_, output) = Workbench.Execute(["/usr/bin/python3", script, path, $"{rows}", $"{columns}", $"{mostRuns}"]);
        double[] figures = [.. output.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        File.Delete(path);
        return new Timing(figures[0], figures[1], Bytes: 0);
    }

    private sealed record Timing(double Seconds, double Optimum, long Bytes);
}
