using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using Penstock.Collections;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary><see cref="AssignmentSolver{T}"/> beside SciPy's <c>linear_sum_assignment</c> and <c>lapjv</c>.</summary>
/// <param name="scratch">A folder for the matrices.</param>
/// <param name="runs">How many runs to take the median of, if they fit in a second.</param>
/// <param name="cap">The seconds after which a peer is cut off.</param>
internal sealed class AssignmentSuite(string scratch, int runs, double cap)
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
        RunTies();
    }

    public void RunTies()
    {
        Group("Boxes in one frame and the next", ["overlaps", "overlaps, far apart"], [(300, 300), (1000, 1000)]);
        Heading("Rank one at 1500 × 1500, in ms", "UnmatchedCost", "Penstock");
        double[] cells = Matrices("rank one", 1500, 1500, count: 1);
        foreach (double? unmatched in (double?[])[null, 0.01, 0.1, 1e9])
        {
            var solver = new AssignmentSolver<double> { UnmatchedCost = unmatched };
            var times = Enumerable.Range(0, runs).Select(_ => Seconds(() => solver.Solve(cells, 1500, 1500, 1500)));
            Row(unmatched is null ? "none" : $"{unmatched}", Milliseconds(Median(times)));
        }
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
                "rank one" => (row, column) => (double)points[row].X * points[rows + column].X,
                "overlaps" or "overlaps, far apart" => (row, column) => 1 - Overlap(
                    points[row],
                    points[columns - 1 - column] + (points[rows + column] / (kind == "overlaps" ? 200 : 25))),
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

    /// <summary>The intersection over the union of two boxes, each a corner and a size.</summary>
    private static double Overlap(Vector4 first, Vector4 second)
    {
        static Vector2 Corner(Vector4 box) => new(box.X, box.Y);
        static Vector2 Size(Vector4 box) => new Vector2(1 + box.Z, 1 + box.W) / 30;
        static double Area(Vector2 size) => Math.Max(0.0, size.X) * Math.Max(0.0, size.Y);
        double shared = Area(Vector2.Min(Corner(first) + Size(first), Corner(second) + Size(second))
            - Vector2.Max(Corner(first), Corner(second)));
        return shared / (Area(Size(first)) + Area(Size(second)) - shared);
    }

    private static double Product(Vector4 left, Vector4 right) => ((double)left.X * right.X)
        + ((double)left.Y * right.Y) + ((double)left.Z * right.Z) + ((double)left.W * right.W);

    private static (Timing, long Bytes) TimePenstock(string kind, double[] cells, int rows, int columns, int runs) =>
        kind.Split(' ')[^1] switch
        {
            "int" => TimeAs<int>(cells, rows, columns, runs),
            "long" => TimeAs<long>(cells, rows, columns, runs),
            "float" => TimeAs<float>(cells, rows, columns, runs),
            _ => TimeAs<double>(cells, rows, columns, runs),
        };

    /// <summary>Each run has a new solver, which it uses for all its matrices.</summary>
    private static (Timing, long Bytes) TimeAs<T>(double[] given, int rows, int columns, int runs)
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
                solver.Solve(cells.AsSpan(matrix * rows * columns), rows, columns, stride: columns);
                optimum = solver.Cost;
            }

            times.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
            bytes = GC.GetAllocatedBytesForCurrentThread() - allocated;
        }

        return (new Timing(Median(times) / count, optimum), bytes);
    }

    private void Group(string title, string[] kinds, (int Rows, int Columns)[] shapes)
    {
        Heading(
            $"{title}: Penstock's ms ÷ the better peer's",
            ["costs", .. shapes.Select(shape => $"{shape.Rows} × {shape.Columns}")]);
        var ratios = new List<double>();
        double mostBytes = 0;
        foreach (string kind in kinds)
        {
            List<string> line = [kind];
            foreach (var (rows, columns) in shapes)
            {
                double[] cells = Matrices(kind, rows, columns, Math.Max(1, FewestCellsInARun / (rows * columns)));
                var (ours, bytes) = TimePenstock(kind, cells, rows, columns, (2 * runs) + 1);
                var theirs = TimePeers(ours, cells, rows, columns);
                ratios.Add(ours.Seconds / (theirs?.Seconds ?? cap));
                mostBytes = Math.Max(mostBytes, (double)bytes / (rows + columns));
                line.Add(theirs is null ? $"{ours}, peers cut off" : $"{ours} ÷ {theirs} = {ratios[^1]:0.000}");
            }

            Row([.. line]);
        }

        Note($"Geometric mean: {GeometricMean(ratios):0.000}. Greatest: {ratios.Max():0.00}. "
            + $"At most {mostBytes:N0} bytes are allocated for each row and column.");
    }

    /// <summary>lap pads a matrix that is not square, and takes neither infinity nor huge costs.</summary>
    private Timing? TimePeers(Timing ours, double[] cells, int rows, int columns)
    {
        const double LargestForLap = 1e6;
        string path = Path.Join(scratch, "matrices.raw");
        File.WriteAllBytes(path, MemoryMarshal.AsBytes(cells.AsSpan()));
        string[] peers = rows == columns && cells.Max() < LargestForLap ? ["scipy", "lap"] : ["scipy"];
        var best = peers
            .Select(peer => AssignmentPeers.Time(
                ours, cap, "dense", peer, path, $"{rows}", $"{columns}", $"{(2 * runs) + 1}"))
            .MinBy(timing => timing?.Seconds);
        File.Delete(path);
        return best;
    }
}
