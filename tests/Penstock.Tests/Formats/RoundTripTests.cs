using System.Text;
using System.Text.Json;
using Penstock.Collections;
using Penstock.Formats;
using Penstock.Formats.Problems;

namespace Penstock.Tests.Formats;

public sealed class RoundTripTests : IDisposable
{
    internal static readonly string[] AwkwardNames =
    [
        "=cmd()|' /C calc'!A0", "<script>alert(1)</script>", "[red]x[/]", "'=quoted", "a \"b\", c;\td", "two\nlines",
        "-5", "#1",
        "\u001b[31mred", "back\\slash\\", "_x0041_", "東京 🚚", "&amp;",
    ];

    private static readonly string[] Extensions = ["min", "csv", "xlsx", "json", "csv.gz", "graphml"];

    private readonly Shell shell = new();

    public static string AwkwardNetwork() => JsonSerializer.Serialize(new
    {
        nodes = AwkwardNames.Select((name, index) =>
            new { node = name, supply = index == 0 ? 2.5 : index == AwkwardNames.Length - 1 ? -2.5 : 0 }),
        arcs = AwkwardNames.Zip(AwkwardNames.Skip(1), (from, to) => new { from, to, cost = 0.1, capacity = 2.5 }),
    });

    [Fact]
    public void EveryChainOfFormatsKeepsTheAnswer()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new RandomNetworks(seed);
            var network = random.Network();
            var scaled = new ScaledNetwork(network, new Notation(seed % 4, seed % 3, null));
            string path = shell.PathOf($"{seed}.min");
            using (var file = File.Create(path))
                Penstock.Formats.Dimacs.DimacsWriter.WriteProblem(file, new Problem(scaled), "test");

            string expected = Claim(path);
            for (int step = 0; step < 4; step++)
            {
                string next = shell.PathOf($"{seed}-{step}.{Extensions[random.Below(Extensions.Length)]}");
                Assert.Equal(0, Shell.Run("convert", path, next).ExitCode);
                Assert.Equal((next, expected), (next, Claim(path = next)));
            }
        }

        static string Claim(string path) => Shell.Run("solve", path).Output.Split('\n')[0] is var line
            && line.StartsWith("Optimal", StringComparison.Ordinal) ? line : line.Split(':')[0];
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("json")]
    [InlineData("graphml")]
    public void NamesComeBackAsTheyWere(string extension)
    {
        Assert.Equal(0, Shell.Pipe(AwkwardNetwork(), "convert", "-", shell.PathOf($"n.{extension}")).ExitCode);
        var file = NetworkFile.Read(shell.PathOf($"n.{extension}"));
        Assert.Equal(AwkwardNames, Enumerable.Range(0, file.Network.NodeCount).Select(file.NameOf));
        Assert.Equal(3m, Assert.IsType<DecimalOptimum>(file.Solve(null, Solving.Token)).Cost.ToDecimal());
    }

    [Fact]
    public void NamesStayTextWhereverTheyAreWritten()
    {
        string Written(string format, params string[] more) =>
            Shell.Pipe(AwkwardNetwork(), ["solve", "-", "--format", format, .. more]).Output;
        Assert.Contains(
            "\n'=cmd()", Written("csv").Replace("\"", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Assert.DoesNotContain(
            ",=cmd", Written("csv", "--paths").Replace("\"", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Assert.DoesNotContain("<script>", Written("json"), StringComparison.Ordinal);
        Assert.Contains("[red]x[/]", Written("text"), StringComparison.Ordinal);
        Assert.All(
            [Written("text"), Written("text", "--paths"), Written("dimacs"), Written("json")],
            text => Assert.DoesNotContain('\u001b', text));

        Shell.Pipe(AwkwardNetwork(), "convert", "-", shell.PathOf("n.dot"));
        Assert.All(
            File.ReadLines(shell.PathOf("n.dot")).Skip(2).SkipLast(1),
            line => Assert.Matches("""^  n\d+( -> n\d+)? \[label="([^"\\]|\\["\\n])*"\];$""", line));
    }

    [Fact]
    public void AFormatThatWouldChangeTheProblemIsRefused()
    {
        Shell.Run("convert", Repository.Case("decimal-capacities.max"), shell.PathOf("m.csv"))
            .AssertRefused("no place for a source and a sink");
        Assert.Empty(shell.Files);
        Shell.Run("convert", Repository.Case("decimal-capacities.max"), shell.PathOf("m.json"));
        Assert.Equal("0.7", Shell.Run("solve", shell.PathOf("m.json"), "--format", "json").Field("objective"));
    }

    [Theory]
    [InlineData("min")]
    [InlineData("csv")]
    [InlineData("csv.gz")]
    [InlineData("xlsx")]
    [InlineData("json")]
    [InlineData("nodes")]
    [InlineData("answer")]
    [InlineData("start")]
    [InlineData("changes")]
    [InlineData("ratio")]
    [InlineData("max")]
    [InlineData("asn")]
    public void AMutatedFileGivesAnAnswerOrAClearError(string kind)
    {
        string routes = Repository.Example("routes.csv"), places = Repository.Example("places.csv");
        Shell.Run("convert", routes, shell.PathOf($"whole.{kind}"), "--nodes", places);
        byte[] Text(string text) => Encoding.UTF8.GetBytes(text);
        var (whole, command) = kind switch
        {
            "nodes" => (File.ReadAllBytes(places), (string[])["solve", routes, "--nodes", "-"]),
            "answer" => (
                Text(Shell.Run("solve", routes, "--nodes", places, "--format", "json", "--balance", "max-flow").Output),
                ["verify", routes, "-", "--nodes", places]),
            "start" => (
                Text(Shell.Run("solve", routes, "--nodes", places, "--format", "json").Output),
                ["solve", routes, "--nodes", places, "--start", "-"]),
            "changes" => (
                Text("a York \"New town\" 0 5 1.5; x 2 0 inf 3\nd 4\nn York -31; n Leeds -49\n"),
                ["watch", routes, "--nodes", places, "--certificates"]),
            "ratio" => (Text("p ratio 3 3\ne 1 2 1 -2\ne 2 3 1.5 -1\ne 1 3 2 3\n"), ["cycle", "-"]),
            "max" => (File.ReadAllBytes(Repository.Case("decimal-capacities.max")), ["solve", "-", "--paths"]),
            "asn" => (Text("p asn 4 3\nn 1\nn 2\na 1 3 4\na 1 4 1\na 2 4 1\n"), ["solve", "-"]),
            _ => (File.ReadAllBytes(shell.PathOf($"whole.{kind}")), ["solve", "-", "--paths"]),
        };

        var random = new SeededRandom(whole.Length);
        for (int round = 0; round < 400; round++)
        {
            var result = Shell.Pipe(new MemoryStream(Mutate(whole, random)), command);
            Assert.InRange(result.ExitCode, 0, 2);
            Assert.True(
                result.ExitCode != 2 || result.Error.Contains("penstock: standard input", StringComparison.Ordinal),
                result.Error);
        }
    }

    public void Dispose() => shell.Dispose();

    private static byte[] Mutate(byte[] whole, SeededRandom random)
    {
        string[] words =
        [
            "\"", ",", ";", "\n", " ", "-", ".", "0", "9", "1e99", "99999999999999999999", "inf", "null", "[", "{",
            "\\ud800", "\0", "0.0000000000000000000000000000000000000001",
        ];
        List<byte> bytes = [.. whole];
        for (int faults = random.Between(1, 3); faults > 0 && bytes.Count > 0; faults--)
        {
            int at = random.Below(bytes.Count), kind = random.Below(8);
            if (kind < 4)
                bytes.InsertRange(at, Encoding.UTF8.GetBytes(words[random.Below(words.Length)]));
            else if (kind < 6)
                bytes[at] = (byte)random.Below(256);
            else
                bytes.RemoveRange(at, random.Between(1, kind == 6 ? 1 : bytes.Count - at));
        }

        return [.. bytes];
    }
}
