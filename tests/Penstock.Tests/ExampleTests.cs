using System.Text.RegularExpressions;
using Penstock.Examples;

namespace Penstock.Tests;

[CollectionDefinition(DisableParallelization = true)]
public sealed class UsesTheConsole;

[Collection<UsesTheConsole>]
public sealed partial class ExampleTests
{
    private static readonly string[] SampleLines =
        [.. File.ReadLines(Repository.Example("Penstock.Examples/Samples.cs")).Select(line => line.Trim())];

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

    [Fact]
    public void TheSamplesPrintWhatTheirCommentsSay() => Assert.Equal(
        SampleLines.Where(line => line.StartsWith("// ", StringComparison.Ordinal)).Select(line => line[3..]),
        Output(log =>
        {
            var console = Console.Out;
            Console.SetOut(log);
            try
            {
                Samples.FirstNetwork();
                Samples.TasksThatComeAndGo();
                Samples.Decimals();
                Samples.MaxFlowAndAssignment();
                Samples.Matrices();
                Samples.GraphCuts();
                Samples.Transports();
                Samples.Cycles();
                Samples.Files(Repository.Example("routes.csv"), Repository.Example("places.csv"));
            }
            finally
            {
                Console.SetOut(console);
            }
        }));

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/assignment.md")]
    [InlineData("docs/library.md")]
    [InlineData("docs/live-networks.md")]
    [InlineData("docs/max-flow.md")]
    [InlineData("docs/transport.md")]
    public void TheDocumentsQuoteTheSamplesExactly(string document)
    {
        var blocks = CodeBlock().Matches(File.ReadAllText(Path.Join(Repository.Root, document)));
        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(
            string.Join(
                '\n',
                block.Groups[1].Value.Split('\n')
                    .Select(line => line.Trim())
                    .SkipWhile(line => line.Length == 0 || line.StartsWith("using ", StringComparison.Ordinal))),
            string.Join('\n', SampleLines),
            StringComparison.Ordinal));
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

    [GeneratedRegex("```csharp\n(.*?)\n```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
