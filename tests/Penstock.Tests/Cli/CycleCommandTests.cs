namespace Penstock.Tests.Cli;

public sealed class CycleCommandTests
{
    private const string Graph = "p ratio 3 4\ne 1 2 1 -2\ne 2 3 1 -1\ne 1 3 2 3\ne 1 2 10 0.5\n";

    [Theory]
    [InlineData("--exact")]
    [InlineData("--exact=false")]
    public void FindsTheCycleWithSignedEdgeNumbers(string option)
    {
        var result = Shell.Pipe(Graph, "cycle", "-", option, "--format", "json");
        Assert.Equal(("-1.5", 0), (result.Field("ratio"), result.ExitCode));
        Assert.Equal(
            [-3, 1, 2], result.Json.GetProperty("cycle").EnumerateArray().Select(edge => edge.GetInt32()).Order());
        Assert.InRange(result.Json.GetProperty("factor").GetDouble(), 1, option == "--exact" ? 1 : 4);
    }

    [Theory]
    [InlineData("p ratio 2 1\ne 1 2 1 5", "0")]
    [InlineData("p ratio 1 1\ne 1 1 1e9 1e-3", "-0.000000000001")]
    [InlineData("p ratio 1 1\ne 1 1 0 1", "")]
    public void WritesRatiosInPlainDecimals(string graph, string ratio) =>
        Assert.Equal(ratio, Shell.Pipe(graph, "cycle", "-", "--format", "json").Field("ratio"));

    [Theory]
    [InlineData("p min 2 0", "line 1: the problem line reads")]
    [InlineData("p ratio 2 1\ne 1 2 -1 5", "line 2: the length cannot be negative")]
    [InlineData("p ratio 2 1\ne 1 2 1 NaN", "line 2: the gradient is not a number")]
    [InlineData("p ratio 2 2\ne 1 2 1 1", "2 edges declared, 1 found")]
    public void RefusesBadGraphs(string graph, string message) =>
        Shell.Pipe(graph, "cycle", "-").AssertRefused(message);
}
