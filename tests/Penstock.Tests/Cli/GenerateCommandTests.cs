using Penstock.Formats.Generators;

namespace Penstock.Tests.Cli;

public sealed class GenerateCommandTests
{
    public static TheoryData<string> Shapes => [.. Shape.All.Select(shape => shape.Name)];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AShapeHasAnOptimumAndTheSizeThatItDeclares(string name)
    {
        var shape = Shape.Named(name)!;
        int greatest = name switch { "supply-chain" => 4, "evacuation" => 7, _ => 22 };
        for (int size = Shape.LeastSize; size <= greatest; size++)
        {
            var network = shape.Generate(size, size);
            Assert.IsType<OptimalFlow>(Solving.Certified(network));
            Assert.Equal(shape.Nodes(size), network.NodeCount);
            Assert.InRange(network.ArcCount, 1, shape.MostArcs(size));
        }
    }

    [Theory]
    [InlineData("precedence", "-1")]
    [InlineData("shortcuts", "210")]
    [InlineData("offers", "0")]
    public void AStreamIsAboveItsThresholdUntilItsLastArc(string name, string threshold)
    {
        using var shell = new Shell();
        string start = shell.PathOf("start.min"), changes = shell.PathOf("changes.txt");
        Assert.Equal(0, Shell.Run("generate", name, "--size", "90", "-o", start, "--changes", changes).ExitCode);
        Assert.EndsWith($" --threshold={threshold}", File.ReadLines(start).First(), StringComparison.Ordinal);

        var watched = Shell.Run("watch", start, "--changes", changes, $"--threshold={threshold}", "--engine", "ipm");
        Assert.Equal(
            [.. Enumerable.Repeat("above", 90), "within"],
            watched.JsonLines.Select(line => line.GetProperty("status").GetString()));
    }

    [Theory]
    [InlineData("needs --changes", "offers")]
    [InlineData("no --nodes or --shuffle", "offers", "--nodes", "100", "--changes", "-")]
    [InlineData("cannot both go to standard output", "offers", "--changes", "-")]
    [InlineData("--size must be from 64", "offers", "--size", "9", "--changes", "unwritten.txt")]
    [InlineData("only for a stream", "ring", "--changes", "-")]
    public void AStreamNeedsItsOwnOptions(string message, params string[] arguments) =>
        Shell.Run(["generate", .. arguments]).AssertRefused(message);

    [Fact]
    public void AShortPlanAlwaysHasCapacityEnough()
    {
        for (int seed = 0; seed < 50; seed++)
            Assert.IsType<OptimalFlow>(Solving.Certified(LongNetworks.LotSizing(periods: 4, seed)));
    }

    [Theory]
    [InlineData("p min 81 232", "reservoirs", "--size", "10")]
    [InlineData("p min 81 232", "reservoirs", "--nodes", "88")]
    [InlineData("p min 50 100", "ring", "--nodes", "50")]
    [InlineData("p min 25 80", "image-distance", "--nodes", "35")]
    [InlineData("p min 35001 174976", "shifts")]
    public void TheSizeComesFromEitherOptionOrTheDefault(string header, params string[] arguments) =>
        Assert.Contains(header, Shell.Run(["generate", .. arguments]).Output.Split('\n'));

    [Theory]
    [InlineData("shifts")]
    [InlineData("sparse")]
    [InlineData("rmf")]
    public void ShufflingChangesTheFileAndNotTheOptimum(string family)
    {
        string Generate(params string[] more) => Shell.Run(["generate", family, "--nodes", "60", .. more]).Output;
        static string[] Arcs(string file) => [.. file.Split('\n').Where(line => line.StartsWith('a'))];
        static string LastNumber(string line) => line.Split(' ')[^1];
        string plain = Generate(), shuffled = Generate("--shuffle");

        Assert.Equal(shuffled, Generate("--shuffle"));
        Assert.NotEqual(Arcs(plain).Order(), Arcs(shuffled).Order());
        Assert.NotEqual(Arcs(plain).Select(LastNumber), Arcs(shuffled).Select(LastNumber));
        Assert.Equal(
            Shell.Pipe(plain, "solve", "-", "--format", "json").Field("objective"),
            Shell.Pipe(shuffled, "solve", "-", "--format", "json").Field("objective"));
    }

    [Theory]
    [InlineData("grid needs --nodes", "grid")]
    [InlineData("takes no --size", "grid", "--nodes", "9", "--size", "9")]
    [InlineData("not both", "ring", "--nodes", "9", "--size", "9")]
    [InlineData("--size must be from 4", "ring", "--size", "3")]
    [InlineData("--size must be from 4", "cloud", "--size", "9000000000000")]
    [InlineData("at least 1801 for supply-chain", "supply-chain", "--nodes", "1000")]
    [InlineData("past the size limit", "cloud", "--size", "100000")]
    [InlineData("past the size limit", "ring", "--nodes", "9000000000")]
    public void AWrongSizeIsRefused(string message, params string[] arguments) =>
        Shell.Run(["generate", .. arguments]).AssertRefused(message);
}
