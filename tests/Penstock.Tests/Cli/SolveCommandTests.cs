using Penstock.Cli;

namespace Penstock.Tests.Cli;

public sealed class SolveCommandTests : IDisposable
{
    private static readonly string Example = Repository.Example("deliveries.min");

    private readonly Shell shell = new();

    [Fact]
    public void EveryCaseGivesItsAnswerAndVerifyAcceptsIt()
    {
        var rows = Repository.Rows(Repository.Case("expected.tsv")).Where(row => row[1] != "error" && !row[0].StartsWith("decimal", StringComparison.Ordinal));
        Assert.All(rows, row =>
        {
            var solved = Shell.Run("solve", Repository.Case(row[0]), "--format", "json");
            Assert.Equal((row[1], row[1] == "optimal" ? 0 : 1), (solved.Field("status"), solved.ExitCode));
            Assert.Equal(row[2], row[1] == "optimal" ? solved.Field("objective") : "");
            Assert.Equal(0, Shell.Pipe(solved.Output, "verify", Repository.Case(row[0]), "-").ExitCode);
        });
    }

    [Theory]
    [InlineData("bad-cut-short.min", "3 arcs declared, 2 found")]
    [InlineData("bad-node-id.min", "line 4: node 0 is outside 1 to 2")]
    [InlineData("bad-capacity-below-lower.min", "line 4: capacity 3 is below the lower bound 5")]
    [InlineData("bad-number.min", "line 4: the cost is not a number")]
    [InlineData("bad-three-fields.min", "line 4: an arc needs tail, head, lower bound, capacity and cost")]
    [InlineData("bad-declared-size.min", "line 1: 9000000000 nodes are past the size limit")]
    [InlineData("absent.min", "there is no such file")]
    public void BadFilesAreRefusedByName(string name, string cause)
    {
        var result = Shell.Run("solve", Repository.Case(name));
        result.AssertRefused(name);
        result.AssertRefused(cause);
        Assert.Empty(result.Output);
    }

    [Theory]
    [InlineData("--engine", "fast", "--engine must be one of")]
    [InlineData("--threshold", "many", "--threshold needs")]
    [InlineData("--time-limit", "-1", "--time-limit needs")]
    [InlineData("--oracle", "tree", "--oracle applies only")]
    public void BadOptionsAreRefused(string option, string value, string message) =>
        Shell.Run("solve", Example, option, value).AssertRefused(message);

    [Fact]
    public void TextIsAShortSummaryWithNoProgressInAPipe()
    {
        var result = Shell.Pipe(File.ReadAllText(Example), "solve", "-");
        Assert.StartsWith("Optimal: the cheapest flow costs 460.", result.Output, StringComparison.Ordinal);
        Assert.Equal((0, ""), (result.ExitCode, result.Error));
    }

    [Fact]
    public void DimacsOutputHasTheCostAndALineForEachArc()
    {
        string[] lines = Shell.Run("solve", Example, "--format", "dimacs").Output.Split('\n');
        Assert.Contains("s 460", lines);
        Assert.Equal(9, lines.Count(line => line.StartsWith("f ", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("simplex", "460", "within", 0)]
    [InlineData("simplex", "459", "above", 1)]
    [InlineData("ipm", "460", "within", 0)]
    [InlineData("ipm", "459", "above", 1)]
    public void ThresholdsAreAnsweredAndVerified(string engine, string threshold, string status, int exitCode)
    {
        var result = Shell.Run("solve", Example, "--engine", engine, "--threshold", threshold, "--format", "json");
        Assert.Equal((status, engine, exitCode), (result.Field("status"), result.Field("engine"), result.ExitCode));
        Assert.Equal(engine == "ipm", result.Json.GetProperty("stats").TryGetProperty("cycleSteps", out _));
        Assert.Equal(0, Shell.Pipe(result.Output, "verify", Example, "-").ExitCode);
        Assert.Equal(1, Shell.Pipe(result.Output, "verify", Example, "-", "--threshold", status == "above" ? "460" : "459").ExitCode);
    }

    [Fact]
    public void VerifyRejectsATamperedAnswerAndRefusesOneThatIsNotJson()
    {
        string answer = Shell.Run("solve", Example, "--format", "json").Output;
        var tampered = Shell.Pipe(answer.Replace("\"objective\":460", "\"objective\":459", StringComparison.Ordinal), "verify", Example, "-");
        Assert.Equal((1, "Rejected: the flow costs 460, not 459.\n"), (tampered.ExitCode, tampered.Output));
        Shell.Pipe(answer[..40], "verify", Example, "-").AssertRefused("standard input: line 1");
    }

    [Fact]
    public void AFailureLeavesAnEarlierResultWhole()
    {
        string output = shell.Write("answer.json", "earlier");
        Assert.Equal(2, Shell.Run("solve", Repository.Case("bad-number.min"), "-o", output).ExitCode);
        Assert.Equal(3, Shell.Run("solve", Example, "--time-limit", "0", "-o", output).ExitCode);
        Assert.Equal("earlier", File.ReadAllText(output));

        Assert.Equal(0, Shell.Run("solve", Example, "--format", "json", "-o", output).ExitCode);
        Assert.Equal(0, Shell.Run("verify", Example, output).ExitCode);
        Assert.Equal(["answer.json"], shell.Files);
    }

    [Fact]
    public void TheNetworkIsNeverOverwritten()
    {
        string network = shell.Write("network.min", File.ReadAllText(Example));
        Shell.Run("solve", network, "-o", network).AssertRefused("would overwrite the network");
    }

    [Fact]
    public void GenerateFeedsSolve()
    {
        var generated = Shell.Run("generate", "grid", "--nodes", "100", "--seed", "7");
        Assert.Equal("optimal", Shell.Pipe(generated.Output, "solve", "-", "--format", "json").Field("status"));
        Shell.Run("generate", "dense", "--nodes", "200000000").AssertRefused("past the size limit");
    }

    [Fact]
    public void ProgressIsRewrittenInPlaceAndErased()
    {
        using var terminal = new StringWriter();
        using (var line = new ProgressLine(terminal, TimeSpan.FromSeconds(1)))
        {
            line.Report(new SolveProgress(TimeSpan.Zero, 1, gap: null));
            line.Report(new SolveProgress(TimeSpan.FromSeconds(2), 1234, gap: 50));
        }

        Assert.Matches(@"^\rSolving: 2\.0 s, 1,234 cycle steps, gap 50\r +\r$", terminal.ToString());
    }

    public void Dispose() => shell.Dispose();
}
