namespace Penstock.Tests.Cli;

public sealed class TransportCommandTests : IDisposable
{
    private readonly Shell shell = new();
    private readonly string mines;
    private readonly string mills;

    public TransportCommandTests()
    {
        mines = shell.Write("<mines>.csv", "x,y,kg\n0,0,2\n3,1,0.5\n");
        mills = shell.Write("mills.csv", "kg,y,x\n1,1,0\n1.5,1,2\n");
    }

    public void Dispose() => shell.Dispose();

    [Fact]
    public void WritesThePlanInEachFormat()
    {
        string[] command = ["transport", mines, mills, "--weights", "kg"];
        var json = Shell.Run([.. command, "--format", "json"]);
        Assert.Equal(("optimal", "6.5", 0), (json.Field("status"), json.Field("objective"), json.ExitCode));
        Assert.Equal("[[1,1,1],[1,2,1],[2,2,0.5]]", json.Field("plan"));
        Assert.False(json.Json.TryGetProperty("errorBound", out _));
        Assert.Contains("matched by heading", json.Error, StringComparison.Ordinal);
        Assert.Equal("from,to,amount\n1,1,1\n1,2,1\n2,2,0.5\n", Shell.Run([.. command, "--format", "csv"]).Output);
        Assert.Contains("0.5  2 at (3, 1)  2 at (2, 1)", Shell.Run(command).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("squared", "manhattan")]
    [InlineData("euclidean", "squared")]
    public void VerifyTakesTheTermsOfTheAnswerUnlessOthersAreGiven(string metric, string other)
    {
        string answer = Shell.Run(
            "transport", mines, mills, "--weights", "kg", "--normalize", "--metric", metric, "--format", "json").Output;
        var accepted = Shell.Pipe(answer, "verify", mines, mills, "-");
        Assert.Equal(0, accepted.ExitCode);
        Assert.EndsWith($"is {metric}. Both totals are scaled to 1.\n", accepted.Output, StringComparison.Ordinal);
        Assert.Equal(1, Shell.Pipe(answer, "verify", mines, mills, "-", "--metric", other).ExitCode);
        string altered = answer.Replace("[1,1,", "[1.5,1,", StringComparison.Ordinal);
        Assert.Equal(1, Shell.Pipe(altered, "verify", mines, mills, "-").ExitCode);
    }

    [Fact]
    public void AStoppedSolveKeepsAnEarlierAnswer()
    {
        string earlier = shell.Write("answer.json", "earlier");
        var result = Shell.Run("transport", mines, mines, "--time-limit", "0", "--format", "json", "-o", earlier);
        Assert.Equal(("stopped", "time-limit", 3), (result.Field("status"), result.Field("reason"), result.ExitCode));
        Assert.Equal("earlier", File.ReadAllText(earlier));
        Assert.Equal(1, Shell.Pipe(result.Output, "verify", mines, mines, "-").ExitCode);
    }

    [Fact]
    public void TheReportDrawsEachPointAndShipment()
    {
        Shell.Run("transport", mines, mills, "--weights", "kg", "--report", shell.PathOf("page.html"));
        string page = File.ReadAllText(shell.PathOf("page.html"));
        string[] panels = page.Split("<svg")[1..];
        Assert.Equal([2, 2, 4], panels.Select(panel => panel.Split("<circle").Length - 1));
        Assert.Equal(3, panels[2].Split("<path").Length - 1);
        Assert.DoesNotContain("<mines>", page, StringComparison.Ordinal);
    }

    [Fact]
    public void TheExamplePicturesAreSolvedAndDrawn()
    {
        string[] pictures = [Repository.Example("ring.pgm"), Repository.Example("spots.pgm")];
        var result = Shell.Run(["transport", .. pictures, "--normalize", "--report", shell.PathOf("page.html")]);
        Assert.Contains("transport costs 59.659820744", result.Output, StringComparison.Ordinal);
        Assert.Contains("on average", File.ReadAllText(shell.PathOf("page.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void RefusesWhatIsNoTransport()
    {
        Shell.Pipe("1,2", "transport", mines, "-").AssertRefused("have 3, and those of standard input have 2");
        Shell.Pipe("1,2,3", "transport", mines, "-").AssertRefused("has 2, and standard input has 1; --normalize");
        Shell.Run("transport", mines, mills, "--weights", "tons").AssertRefused("has a column 'tons'");
        Shell.Run("transport", mines, mills, "--weights", "kg", "--grid").AssertRefused("does not apply with --grid");
        Shell.Run("transport", mines, mills, "-o", mills).AssertRefused("would overwrite");
        Shell.Pipe("{}", "verify", mines, "-", "--grid").AssertRefused("'verify A B ANSWER'");
        Shell.Pipe("{}", "verify", mines, mills, "-", "--maximize").AssertRefused("does not apply to a transport");
        Shell.Pipe("[", "verify", mines, mills, "-").AssertRefused("as 'transport --format json' writes it");
    }
}
