using System.Runtime.InteropServices;
using Penstock.Collections;
using static Penstock.Benchmarks.Figures;

namespace Penstock.Benchmarks;

/// <summary>Sparse assignment beside <c>lapmod</c> and SciPy's <c>min_weight_full_bipartite_matching</c>.</summary>
/// <param name="scratch">A folder for the problems.</param>
/// <param name="runs">How many runs to take the median of.</param>
/// <param name="cap">The seconds after which a peer is cut off.</param>
internal sealed class SparseAssignmentSuite(string scratch, int runs, double cap)
{
    private static readonly string[] Kinds =
    [
        "particles, slow", "particles, fast", "band", "constant", "three values", "uniform", "uniform, long rows",
        "products", "products, oblong",
    ];

    public void Run()
    {
        int[] sizes = [2000, 20_000];
        Heading("Sparse assignment: Penstock's ms ÷ the better peer's", ["costs", .. sizes.Select(size => $"{size}")]);
        for (int round = 0; round < 30; round++)
            Array.ForEach(Kinds, kind => Time(Pairs.Of(kind, 300), runs: 1));
        foreach (string kind in Kinds)
            Row([kind, .. sizes.Select(size => Compare(Pairs.Of(kind, size)))]);
    }

    /// <summary>Each run has a new solver.</summary>
    private static Timing Time(Pairs pairs, int runs)
    {
        double optimum = 0;
        double seconds = Median(Enumerable.Range(0, runs).Select(_ => Seconds(() =>
        {
            var solver = new AssignmentSolver<double>();
            solver.SolveSparse(pairs.RowCount, pairs.ColumnCount, pairs.Rows, pairs.Columns, pairs.Costs);
            optimum = solver.Cost;
        })));
        return new Timing(seconds, optimum);
    }

    private string Compare(Pairs pairs)
    {
        string path = Path.Join(scratch, "pairs.raw");
        using (var file = File.Create(path))
        {
            file.Write(MemoryMarshal.AsBytes(pairs.Costs.AsSpan()));
            file.Write(MemoryMarshal.AsBytes(pairs.Rows.AsSpan()));
            file.Write(MemoryMarshal.AsBytes(pairs.Columns.AsSpan()));
        }

        var ours = Time(pairs, (2 * runs) + 1);
        string[] peers = pairs.RowCount == pairs.ColumnCount ? ["scipy", "lap"] : ["scipy"];
        var theirs = peers
            .Select(peer => AssignmentPeers.Time(
                ours, cap, "sparse", peer, path, $"{pairs.RowCount}", $"{pairs.ColumnCount}", $"{(2 * runs) + 1}"))
            .MinBy(timing => timing?.Seconds);
        File.Delete(path);
        return theirs is null ? $"{ours}, peers cut off" : $"{ours} ÷ {theirs} = {ours.Seconds / theirs.Seconds:0.00}";
    }

    private sealed record Pairs(int RowCount, int ColumnCount, int[] Rows, int[] Columns, double[] Costs)
    {
        /// <summary>Every row may take the column of its own number, so there is a matching. No cost is 0.</summary>
        public static Pairs Of(string kind, int count)
        {
            var random = new SeededRandom(count);
            double Next() => (1 + random.Below(1 << 30)) / (double)(1 << 30);
            int columnCount = kind == "products, oblong" ? count + (count / 50) : count, side = (int)Math.Sqrt(count);
            int[] Random(int length) => [.. Enumerable.Range(0, length).Select(_ => random.Below(columnCount))];

            // Particles lie one to a square of a lattice, and may be linked to those in the squares around.
            double step = kind == "particles, slow" ? 0.2 : 1.5;
            (double X, double Y)[] before =
                [.. Enumerable.Range(0, columnCount).Select(at => ((at % side) + Next(), (at / side) + Next()))];
            (double X, double Y)[] after =
                [.. before.Select(place => (place.X + (step * (Next() - 0.5)), place.Y + (step * (Next() - 0.5))))];
            IEnumerable<int> Choices(int row) => kind switch
            {
                "particles, slow" or "particles, fast" =>
                    Enumerable.Range(0, 9).Select(near => row + (((near / 3) - 1) * side) + (near % 3) - 1),
                "band" => Enumerable.Range(row - 5, 11),
                "constant" => Random(4),
                "uniform, long rows" => Random(200),
                _ => Random(10),
            };
            double Cost(int row, int column) => kind switch
            {
                "particles, slow" or "particles, fast" =>
                    Math.Pow(before[row].X - after[column].X, 2) + Math.Pow(before[row].Y - after[column].Y, 2),
                "constant" => 1,
                "three values" => 1 + random.Below(3),
                "products" or "products, oblong" => (1 + (before[row].X % 1)) * (1 + (before[column].Y % 1)),
                _ => Next(),
            };

            // Columns are shuffled, so that their order tells nothing.
            int[] place = [.. Enumerable.Range(0, columnCount).OrderBy(_ => Next())];
            var cells = Enumerable.Range(0, count)
                .SelectMany(row => Choices(row).Append(row).Where(column => (uint)column < (uint)columnCount).Distinct()
                    .Select(column => (Row: row, Column: place[column], Cost: Cost(row, column)))
                    .OrderBy(cell => cell.Column))
                .ToArray();
            return new Pairs(
                count,
                columnCount,
                Array.ConvertAll(cells, cell => cell.Row),
                Array.ConvertAll(cells, cell => cell.Column),
                Array.ConvertAll(cells, cell => cell.Cost));
        }
    }
}
