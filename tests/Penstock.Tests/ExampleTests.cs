using Penstock.Examples;

namespace Penstock.Tests;

public sealed class ExampleTests
{
    [Fact]
    public void TheSchedulerMovesTasksAsOthersComeAndGo() => Assert.Equal(
        [
            "backup arrives, cost 4: backup runs on the fast machine",
            "render arrives, cost 16: backup runs on the slow machine; render runs on the fast machine",
            "report arrives, cost 109: backup runs on the fast machine; render waits; report runs on the slow machine",
            "render leaves, cost 9: ",
        ],
        Output(Scheduler.Run));

    [Fact]
    public void TheRiverRoadIsTheFirstToMeetTheThreshold() =>
        Assert.Equal(["The cost first falls to 700 or less after the river road."], Output(NewRoads.Run));

    [Fact]
    public void TheSixthRuleClosesACycle() =>
        Assert.Equal(["The rule \"document before design\" closes the first cycle."], Output(FirstCycle.Run));

    [Fact]
    public void TheSeventhBidMeetsTheBudget() =>
        Assert.Equal(["After 7 bids, the jobs can be done for 100."], Output(Tenders.Run));

    [Fact]
    public void TheSegmentationFindsBothDiscsAndThenOne()
    {
        using var shell = new Shell();
        Segmentation.Run(TextWriter.Null, shell.PathOf("discs.bmp"));
        byte[] image = File.ReadAllBytes(shell.PathOf("discs.bmp"));
        int WhiteIn(int panel) =>
            image.Skip(54).Chunk(3 * 96).Where((_, row) => row % 3 == panel).Sum(row => row.Count(grey => grey == 255));

        // The discs have radii of 22 and 12, and each pixel takes three bytes.
        Assert.Equal(Math.PI * ((22 * 22) + (12 * 12)), WhiteIn(1) / 3.0, tolerance: 60);
        Assert.Equal(Math.PI * 22 * 22, WhiteIn(2) / 3.0, tolerance: 60);
    }

    [Theory]
    [InlineData("tableau.csv")]
    [InlineData("routes.csv --nodes places.csv --paths")]
    public void TheReadmeShowsWhatItsCommandsPrint(string arguments)
    {
        var words = arguments.Split(' ').Select(word => word[0] == '-' ? word : Repository.Example(word));
        var result = Shell.Run(["solve", .. words]);
        string[] readme = [.. File.ReadLines(Path.Join(Repository.Root, "README.md")).Select(line => line.Trim())];
        Assert.All(result.Output.Split('\n').Take(4), line => Assert.Contains(line.Trim(), readme));
    }

    private static string[] Output(Action<TextWriter> example)
    {
        using var log = new StringWriter { NewLine = "\n" };
        example(log);
        return log.ToString().TrimEnd('\n').Split('\n');
    }
}
