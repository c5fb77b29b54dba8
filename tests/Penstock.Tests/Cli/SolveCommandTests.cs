using Penstock.Cli;

namespace Penstock.Tests.Cli;

public sealed class SolveCommandTests : IDisposable
{
    private static readonly string Example = Repository.Example("deliveries.min");

    private readonly Shell shell = new();

    [Fact]
    public void EveryCaseGivesItsAnswerAndVerifyAcceptsIt()
    {
        var rows = Repository.Rows(Repository.Case("expected.tsv")).Where(row => row[1] != "error");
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
        Assert.Equal(
            1,
            Shell.Pipe(
                result.Output, "verify", Example, "-", "--threshold", status == "above" ? "460" : "459").ExitCode);
    }

    [Fact]
    public void VerifyRejectsATamperedAnswerAndRefusesOneThatIsNotJson()
    {
        string answer = Shell.Run("solve", Example, "--format", "json").Output;
        var tampered = Shell.Pipe(
            answer.Replace("\"objective\":460", "\"objective\":459", StringComparison.Ordinal), "verify", Example, "-");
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
        Shell.Run("solve", network, "-o", network).AssertRefused("would overwrite");
    }

    [Theory]
    [InlineData("surplus", 9, 4, "optimal", "8")]
    [InlineData("shortage", 4, 9, "optimal", "8")]
    [InlineData("max-flow", 9, 7, "optimal", "10")]
    [InlineData("surplus", 9, 7, "infeasible", "")]
    [InlineData("shortage", 9, 4, "infeasible", "")]
    public void BalanceModesAreSolvedAndVerified(string mode, int supply, int demand, string status, string objective)
    {
        string network = shell.Write("n.min", $"p min 2 1\nn 1 {supply}\nn 2 -{demand}\na 1 2 0 5 2\n");
        var result = Shell.Run("solve", network, "--balance", mode, "--format", "json");
        Assert.Equal((status, objective), (result.Field("status"), objective == "" ? "" : result.Field("objective")));
        Assert.Equal(0, Shell.Pipe(result.Output, "verify", network, "-").ExitCode);
        Assert.Equal(
            objective == "" ? 0 : 1,
            Shell.Pipe(result.Output, "verify", network, "-", "--balance", objective == "" ? mode : "exact").ExitCode);
    }

    [Fact]
    public void AnAssignmentFileGivesEachListedNodeAPartner()
    {
        string network = shell.Write("a.asn", "p asn 5 5\nn 1\nn 2\na 1 3 4\na 1 4 1\na 2 4 1\na 5 2 3\na 2 3 9\n");
        var result = Shell.Run("solve", network, "--format", "json");
        Assert.Equal(("4", "[0,1,0,1,0]"), (result.Field("objective"), result.Field("flows")));
        Assert.Equal(0, Shell.Pipe(result.Output, "verify", network, "-").ExitCode);
        Shell.Pipe("p asn 3 2\nn 1\na 1 2 1\na 2 3 1\n", "solve", "-").AssertRefused("line 4: an arc must join");
    }

    [Fact]
    public void AWarmStartIsRepairedEvenIfItIsNoLongerFeasible()
    {
        string saved = shell.Write("saved.json", Shell.Run("solve", Example, "--format", "json").Output);
        string changed = File.ReadAllText(Example).Replace("a 1 3 0 30 2", "a 1 3 0 22 2", StringComparison.Ordinal);
        var warm = Shell.Pipe(changed, "solve", "-", "--start", saved, "--format", "json");
        Assert.Equal(
            (Shell.Pipe(changed, "solve", "-", "--format", "json").Field("objective"), "repair"),
            (warm.Field("objective"), warm.Field("engine")));
    }

    [Theory]
    [InlineData("n 1 120\nn 2 -70\nn 3 -50\na 1 2 0 60 1\na 1 3 0 40 1\na 2 3 0 inf 1\na 3 2 0 inf 1\na 1 4 0 inf 1\n"
        + "a 5 4 0 9 1\na 4 5 0 inf 1",
        "Infeasible: nodes 2 and 3 need 120, but the 2 routes into them carry at most 100.")]
    [InlineData(
        "n 1 5\nn 2 -5\na 2 3 0 1 1\na 3 2 0 1 1\na 2 1 0 1 1",
        "Infeasible: node 1 must send out 5, but no route leads out of it.")]
    [InlineData(
        "a 1 2 3 4 1\na 2 1 0 2 1",
        "Infeasible: node 1 needs 3 (counting 3 that lower bounds force out), "
        + "but the only route into it carries at most 2.")]
    [InlineData(
        "n 1 5\nn 2 -3",
        "Infeasible: supply exceeds demand by 2. To meet every demand and leave the rest, use --balance surplus.")]
    [InlineData("a 1 2 0 inf -2\na 2 1 0 inf 1", "Unbounded: the cycle")]
    public void AProvenNoIsExplained(string lines, string sentence) =>
        Assert.StartsWith(sentence, Shell.Pipe($"p min 5 0\n{lines}", "solve", "-").Output, StringComparison.Ordinal);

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
