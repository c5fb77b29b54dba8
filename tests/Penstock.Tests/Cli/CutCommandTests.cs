namespace Penstock.Tests.Cli;

public sealed class CutCommandTests : IDisposable
{
    // Either of the first two arcs is a minimum cut.
    private const string Pipes = "p max 4 3\nn 1 s\nn 4 t\na 1 2 1.5\na 2 3 1.5\na 3 4 9\n";

    private readonly Shell shell = new();

    [Theory]
    [InlineData("ibfs", "smallest", "[1]")]
    [InlineData("pseudoflow", "largest", "[1,2]")]
    [InlineData("push-relabel", "smallest", "[1]")]
    public void EitherSideComesWithAFlowThatVerifyAccepts(string engine, string side, string cut)
    {
        string file = shell.Write("pipes.max", Pipes);
        var solved = Shell.Run("solve", file, "--engine", engine, "--source-side", side, "--format", "json");
        Assert.Equal((engine, "1.5", cut), (solved.Field("engine"), solved.Field("objective"), solved.Field("cut")));
        Assert.Equal(0, Shell.Pipe(solved.Output, "verify", file, "-").ExitCode);
    }

    [Theory]
    [InlineData("text", "the minimum cut has a capacity of 1.5")]
    [InlineData("text", "only a flow")]
    [InlineData("json", "},\"cut\":[1,2]}")]
    [InlineData("dimacs", "s 1.5\nn 1\nn 2\n")]
    [InlineData("csv", ",cut")]
    public void TheCutAloneIsWrittenInEveryFormat(string format, string expected)
    {
        var solved = Shell.Pipe(Pipes, "solve", "-", "--cut-only", "--format", format);
        Assert.Equal(0, solved.ExitCode);
        Assert.Contains(expected, solved.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void TheCutAloneIsNeverCalledProven()
    {
        string file = shell.Write("pipes.max", Pipes);
        var solved = Shell.Run("solve", file, "--cut-only", "--format", "json", "--report", shell.PathOf("cut.html"));
        Assert.Equal(1, Shell.Pipe(solved.Output, "verify", file, "-").ExitCode);
        Assert.DoesNotContain("proof checked", File.ReadAllText(shell.PathOf("cut.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void OptionsForCutsAreRefusedWhereTheyMeanNothing()
    {
        string costs = Repository.Example("deliveries.min");
        Shell.Run("solve", costs, "--cut-only").AssertRefused("--cut-only applies only");
        Shell.Run("solve", costs, "--source-side", "largest").AssertRefused("--source-side applies only");
        Shell.Run("solve", costs, "--engine", "ibfs").AssertRefused("--engine ibfs solves only max-flow");
        Shell.Pipe(Pipes, "solve", "-", "--cut-only", "--paths").AssertRefused("--paths needs the flow");
    }

    public void Dispose() => shell.Dispose();
}
