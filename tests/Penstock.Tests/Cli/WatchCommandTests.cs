namespace Penstock.Tests.Cli;

public sealed class WatchCommandTests
{
    private static readonly string Example = Repository.Example("deliveries.min");

    [Fact]
    public void TheInteriorPointMethodFollowsInsertions()
    {
        const string Changes = "a 1 6 0 5 20\nc a comment\n\na 2 7 0 10 1; a 7 4 0 10 1\n";
        var result = Shell.Pipe(Changes, "watch", Example, "--threshold", "450", "--engine", "ipm", "--certificates");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(
            ["0 above", "1 above", "2 within"],
            result.JsonLines.Select(line => $"{line.GetProperty("step")} {line.GetProperty("status")}"));
        Assert.Equal(12, result.JsonLines[2].GetProperty("flows").GetArrayLength());
    }

    [Theory]
    [InlineData("d 1")]
    [InlineData("x 1 0 5 5")]
    [InlineData("a 1 2 0 1 1; n 1 3")]
    public void TheInteriorPointMethodRefusesOtherChanges(string change) =>
        Shell.Pipe(change, "watch", Example, "--threshold", "450", "--engine", "ipm")
            .AssertRefused("standard input: line 1: the ipm engine can only insert arcs");
}
