using Penstock.Formats;

namespace Penstock.Tests.Formats;

/// <summary>
/// Networks and answers that each released format version wrote, which every later release must open.
/// </summary>
public sealed class SavedFileTests
{
    private static readonly string Folder = Path.Join(Repository.Root, "tests", "Penstock.Tests", "Saved");

    [Theory]
    [InlineData("network.json", "17.0625")]
    [InlineData("network.csv", "17.0625")]
    [InlineData("network.xlsx", "17.0625")]
    [InlineData("network.min", "17.0625")]
    [InlineData("cut.json", "6.25")]
    [InlineData("cut.max", "6.25")]
    [InlineData("pairs.json", "5")]
    [InlineData("pairs.asn", "5")]
    public void Version1NetworksAndTheirAnswersOpenWhole(string name, string optimum)
    {
        Assert.Equal(optimum, Shell.Run("solve", Version1(name), "--format", "json").Field("objective"));
        var verdict = Shell.Run("verify", Version1(name), Version1(Path.ChangeExtension(name, "answer.json")));
        Assert.StartsWith("Accepted", verdict.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("network.most.answer.json")]
    [InlineData("network.above.answer.json")]
    public void Version1AnswersOfOtherKindsVerify(string answer) => Assert.StartsWith(
        "Accepted",
        Shell.Run("verify", Version1("network.csv"), Version1(answer)).Output,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("roads.json")]
    [InlineData("roads.graphml")]
    [InlineData("roads.csv")]
    [InlineData("roads.xlsx")]
    public void Version2KeepsTwoWayEdgesNodeLimitsAndCoordinates(string name)
    {
        const string Hub = "=Hub, \"A\"";
        var network = NetworkFile.Read(Version2(name)).ToNetwork();
        Assert.Equal(
            [("Mill", 12.5, null, 0), (Hub, 0, 7, 0.25), ("Zürich", -2.5, null, 0.5), ("Shop", -10, null, 0)],
            network.Nodes.Select(node => (node.Key, node.Supply, node.Capacity, node.Cost)));
        Assert.Equal(
            [
                ("Mill", Hub, 1.25, 9, 0, null), ("Zürich", Hub, 2, 7.5, 0, (0.5, 6)),
                ("Zürich", "Shop", 1, null, 0, (1, null)), ("Mill", "Shop", 8, null, 1, null),
                (Hub, "Shop", 3, 4, 0, null), ("Mill", "Zürich", 4.5, 2, 0, null),
            ],
            network.Arcs.Select(arc => (arc.From, arc.To, arc.Cost, arc.Capacity, arc.Lower, arc.WayBack)));
        Assert.Equal([(0, 0), (1.5, 2), (8.54, 47.37), (-3, 0.001)], Repository.Read(Version2(name)).Positions);
    }

    [Fact]
    public void Version2KeepsNamesThatXmlForbids() => Assert.Equal(
        ["a\u001bb", "_x0041_"],
        NetworkFile.Read(Version2("escaped.graphml")).ToNetwork().Nodes.Select(node => node.Key));

    [Theory]
    [InlineData("roads", "json graphml csv xlsx", "optimal", "61.75")]
    [InlineData("sales", "json graphml", "optimal", "19.5")]
    [InlineData("pipes", "json graphml", "optimal", "8.5")]
    [InlineData("cheapest", "json graphml", "optimal", "13")]
    [InlineData("escaped", "graphml", "optimal", "6")]
    [InlineData("tableau", "csv", "optimal", "285")]
    [InlineData("short", "json", "infeasible", null)]
    [InlineData("loop", "json", "unbounded", null)]
    [InlineData("open", "json", "unbounded", null)]
    public void Version2NetworksSolveAndTheirAnswersVerify(string name, string formats, string status, string? optimum)
    {
        foreach (string path in formats.Split(' ').Select(format => Version2($"{name}.{format}")))
        {
            var solved = Shell.Run("solve", path, "--format", "json");
            Assert.Equal(status, solved.Field("status"));
            Assert.Equal(optimum, solved.Json.TryGetProperty("objective", out var found) ? $"{found}" : null);
            var verdict = Shell.Run("verify", path, Version2($"{name}.answer.json"));
            Assert.StartsWith("Accepted", verdict.Output, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("roads.json roads.within.answer.json", 0, "within the threshold 100")]
    [InlineData("roads.json roads.above.answer.json", 0, "above the threshold 50")]
    [InlineData("roads.json roads.most.answer.json", 0, "The balance is max-flow")]
    [InlineData("roads.json roads.stopped.answer.json", 1, "a stopped solve makes no claim")]
    [InlineData("sales.json sales.unbalanced.answer.json", 0, "the supplies add up to 6")]
    [InlineData("pipes.json pipes.cut.answer.json", 1, "the cut has the capacity claimed")]
    [InlineData("near.json near.answer.json", 0, "The tolerance is 0.000001")]
    [InlineData("before.csv after.csv grids.answer.json", 0, "costs 17, and none over all pairs costs less")]
    [InlineData("before.csv after.csv manhattan.answer.json", 0, "costs 13, and none over all pairs costs less")]
    [InlineData("mines.csv mills.csv clouds.answer.json", 0, "costs 1.51202013587958")]
    public void Version2AnswersOfOtherKindsKeepTheirVerdicts(string files, int exitCode, string verdict)
    {
        var result = Shell.Run(["verify", .. files.Split(' ').Select(Version2)]);
        Assert.Contains(verdict, result.Output, StringComparison.Ordinal);
        Assert.Equal(exitCode, result.ExitCode);
    }

    private static string Version1(string name) => Path.Join(Folder, "Version1", name);

    private static string Version2(string name) => Path.Join(Folder, "Version2", name);
}
