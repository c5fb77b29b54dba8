using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Penstock.Collections;
using Penstock.Formats;

namespace Penstock.Tests.Cli;

/// <summary>Matrices as NumPy saves them, large enough to be read in bulk.</summary>
public sealed class FullPrecisionTests : IDisposable
{
    private const int Side = 101;

    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    /// <summary>Every matching but the one that is planted pays at least a tenth more in some row.</summary>
    [Theory]
    [InlineData("0.000000000000000000e+00", 1, 2)]
    [InlineData("R", 1, 2)]
    [InlineData("R", 1e-30, 2e-30)]
    [InlineData("0.000000000000000000E+00", 1, 1e6)]
    [InlineData("R", 1, 1e15)]
    [InlineData("R", -1, double.PositiveInfinity)]
    public void TheTruthLiesWithinASmallErrorBound(string format, double unit, double other)
    {
        var random = new SeededRandom(1);
        double Planted(int column) => column % 5 == 0 ? 1e-300 : unit * (random.Below(1 << 30) + 0.1) / (1 << 30);
        double[] cells = Cells((row, column) => column == (row + 1) % Side ? Planted(column)
            : random.Below(2) == 0 ? other
            : Math.Abs(unit) * (1.1 + (random.Below(1000) / 7.0)));
        string[] texts = [.. cells.Select(cell => double.IsFinite(cell) ? cell.ToString(format, Invariant) : "inf")];
        int[] planted = [.. Enumerable.Range(0, Side).Select(row => (row * Side) + ((row + 1) % Side))];

        AssertSolved(shell.Write("costs.txt", Lines(texts)), planted.Select(cell => ExactNumber.Parse(texts[cell])));
        AssertSolved(
            shell.Write("costs.npy", Npy(cells, Side, Side)), planted.Select(cell => (ExactNumber)cells[cell]));
    }

    [Fact]
    public void ShortDecimalsStayExact()
    {
        double[] cells = Cells((row, column) => row == column ? 0.1 : 0.375 + column);
        string text = Lines(cells.Select(cell => ((decimal)cell).ToString("0.000000000000000000e+00", Invariant)));
        foreach (string path in (string[])[shell.Write("a.txt", text), shell.Write("a.npy", Npy(cells, Side, Side))])
        {
            var answer = Shell.Run("solve", path, "--format", "json");
            Assert.Equal("10.1", answer.Field("objective"));
            Assert.False(answer.Json.TryGetProperty("errorBound", out _));
        }
    }

    [Fact]
    public void ATotalThatCancelsIsSolvedAgainWithAllItsDigits()
    {
        // Each matching takes a cell of the first row and one of the second, and the rest are tiny beside those.
        double[] cells = Cells((row, column) =>
            row < 2 ? (1 - (2 * row)) / 3.0 : (row == column ? 1e-19 : 2e-19));
        string path = shell.Write("costs.npy", Npy(cells, Side, Side));
        var answer = Shell.Run("solve", path, "--format", "json");
        Assert.Equal(ExactNumber.Parse("99e-19"), ExactNumber.Parse(answer.Field("objective")));
        Assert.Contains("solved with more digits", answer.Error);
        Assert.Equal(0, Shell.Run("verify", path, shell.Write("answer.json", answer.Output)).ExitCode);

        var file = NetworkFile.Read(path);
        var solved = file.Solve(cancellationToken: Solving.Token);
        using var saved = new MemoryStream();
        file.WriteAnswer(saved, solved);
        Assert.Equal(0, Shell.Run("verify", path, shell.Write("saved.json", saved.ToArray())).ExitCode);
    }

    [Fact]
    public void ConvertingKeepsEveryDigitAndAnExactProofStillHolds()
    {
        double[] thirds = Cells((row, column) => (1 + (row * column % 17)) / 3.0);
        string path = shell.Write("costs.npy", Npy(thirds, Side, Side));
        Shell.Run("convert", path, shell.PathOf("arcs.csv"));
        Assert.Contains("row 1,column 1,0.3333333333333333,", File.ReadAllText(shell.PathOf("arcs.csv")));

        var exact = Shell.Run("solve", shell.PathOf("arcs.csv"), "--format", "json");
        Assert.False(exact.Json.TryGetProperty("errorBound", out _));
        Assert.Equal(0, Shell.Run("verify", path, shell.Write("answer.json", exact.Output)).ExitCode);
    }

    [Fact]
    public void AnAnswerListsItsPairsAndMayNotMisstateThem()
    {
        // As text, this would be a matrix with labels.
        string path = shell.Write("costs.npy", Npy<long>([0, 1, 2, 1, 9, 4, 2, 5, 9], 3, 3));
        var answer = Shell.Run("solve", path, "--format", "json");
        Assert.Equal("7", answer.Field("objective"));
        Assert.StartsWith("""[{"from":"row 1","to":"column 2","cost":1},{"from":"row 2",""", answer.Field("pairs"));
        Assert.Equal("[0,1,0,0,0,1,1,0,0]", answer.Field("flows"));

        string forged = answer.Output.Replace("\"to\":\"column 3\"", "\"to\":\"column 1\"", StringComparison.Ordinal);
        Assert.Equal(1, Shell.Run("verify", path, shell.Write("answer.json", forged)).ExitCode);
    }

    [Fact]
    public void AnArchiveHoldsCostsAndAmounts()
    {
        byte[] costs = Npy<float>([1, 5, 2.5f, float.PositiveInfinity, 3, 1], 3, 2, "<f4");
        string path = shell.Write(
            "all.npz", Npz(("M", costs), ("a", Npy<long>([2, 1, 4], 3)), ("demand", Npy<double>([3, 4], 2))));
        Assert.Equal("8.5", Shell.Run("solve", path, "--supply", "a", "--format", "json").Field("objective"));
        Shell.Run("solve", path).AssertRefused("no supply was found");
        Shell.Run("solve", shell.Write("two.npz", Npz(("x", costs), ("y", costs)))).AssertRefused("--sheet x");
    }

    [Fact]
    public void BadArraysAreRefusedByTheirHeaders()
    {
        void AssertRefused(byte[] array, string message)
        {
            Shell.Run("solve", shell.Write("a.npy", array)).AssertRefused(message);
            Shell.Run("solve", shell.Write("a.npz", Npz(("a", array)))).AssertRefused(message);
        }

        AssertRefused(Npy<double>([], 900_000, 900_000), "more than memory can hold");
        AssertRefused(Npy<double>([1, 2, 3], 2, 2), "cut short");
        AssertRefused(Npy<double>([1, 2, 3, 4, 5], 2, 2), "more data follows");
        AssertRefused(Npy<double>([1, 2], 2), "two axes");
        AssertRefused(Npy<double>([1, 2], 1, 1, "<c16"), "astype(float)");
        AssertRefused(Npy<double>([1, double.NegativeInfinity], 1, 2), "at [0, 1]: a cost cannot be minus infinity");
        Shell.Run("solve", shell.Write("a.npz", Npz(("a", Npy<double>([1], 1, 1)))[..^9])).AssertRefused("damaged");
    }

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    private static double[] Cells(Func<int, int, double> costOf) =>
        [.. Enumerable.Range(0, Side * Side).Select(cell => costOf(cell / Side, cell % Side))];

    private static string Lines(IEnumerable<string> cells) =>
        string.Join('\n', cells.Chunk(Side).Select(row => string.Join(' ', row)));

    private static byte[] Npy<T>(T[] values, int rows, int? columns = null, string? type = null)
        where T : unmanaged
    {
        type ??= typeof(T) == typeof(long) ? "<i8" : "<f8";
        string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({rows},{columns}), }}\n";
        return
        [
            .. Encoding.Latin1.GetBytes($"\u0093NUMPY\u0001\0{(char)header.Length}\0{header}"),
            .. MemoryMarshal.AsBytes(values.AsSpan()),
        ];
    }

    private static byte[] Npz(params (string Name, byte[] Bytes)[] arrays)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, array) in arrays)
            {
                using var entry = archive.CreateEntry($"{name}.npy").Open();
                entry.Write(array);
            }
        }

        return bytes.ToArray();
    }

    private void AssertSolved(string path, IEnumerable<ExactNumber> bestCosts)
    {
        var optimum = bestCosts.Aggregate((sum, cost) => sum + cost);
        var answer = Shell.Run("solve", path, "--format", "json");
        var objective = ExactNumber.Parse(answer.Field("objective"));
        var bound = ExactNumber.Parse(answer.Field("errorBound"));
        Assert.InRange(optimum, objective - bound, objective + bound);
        Assert.InRange(bound.ToDouble(), 0, 1e-8 * Math.Abs(optimum.ToDouble()));
        Assert.Equal(0, Shell.Run("verify", path, shell.Write("answer.json", answer.Output)).ExitCode);
    }
}
