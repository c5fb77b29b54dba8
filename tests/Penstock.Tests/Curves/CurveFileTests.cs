using System.Globalization;
using System.Text.Json.Nodes;
using Penstock.Formats;

namespace Penstock.Tests.Curves;

public sealed class CurveFileTests : IDisposable
{
    private const string Four = "\n== main.nodes.txt\nnode,supply\nA,4\nB,-4\n";
    private const string Mixed = """
        from,to,cost,capacity,quadratic,coefficient,power,cost_steps,undirected
        A,B,0,,1,,,,
        B,A,2,,,0.25,2.5,,true
        A,B,1,3,,,,from 0.5: 2.125; from 1: 30,
        A,B,9,,,,,,
        """;

    private static readonly string Folder = Path.Join(Repository.Root, "tests", "Penstock.Tests", "Curves", "Files");
    private static readonly string TwoRoads = Path.Join(Folder, "two-roads.csv");

    private readonly Shell shell = new();

    public static TheoryData<string, string, string> Rows =>
        new(Repository.Rows(Path.Join(Folder, "expected.tsv")).Select(row => (row[0], row[1], row[2])));

    [Theory]
    [MemberData(nameof(Rows))]
    public void EachSampleGivesItsObjectiveOrItsError(string arguments, string objective, string cause)
    {
        string[] words = arguments.Split(' ');
        words[1] = Path.Join(Folder, words[1]);
        var result = Shell.Run([.. words, "--format", "json"]);
        if (objective.Length == 0)
        {
            result.AssertRefused("arc 1, from A to B, has a cost that is not convex");
            Assert.Contains(cause, result.Error.Replace(Folder, ""));
            return;
        }

        AssertObjective(double.Parse(objective, CultureInfo.InvariantCulture), result);
        Assert.StartsWith("Accepted", Shell.Pipe(result.Output, "verify", words[1], "-").Output);
    }

    [Theory]
    [InlineData("from,to,quadratic\nA,B,1\nA,B,3" + Four, "", 12)]
    [InlineData("from;to;cost;Quadratic cost\nA;B;0;0,5\nA;B;0;1,5" + Four, "", 6)]
    [InlineData("from,to,cost,power\nA,B,2,3" + Four, "", 8)]
    [InlineData("from,to,cost,coefficient\nA,B,2,3" + Four, "", 8)]
    [InlineData("from,to,cost,a,b\nA,B,2,1,1.5" + Four, "--column coefficient=a --column power=b", 16)]
    [InlineData("from,to,cost,quadratic\nA,B,2,3" + Four, "--column quadratic=none", 8)]
    [InlineData("from,to,cost,quadratic\nB,A,2,1e-1" + Four, "--undirected", 9.6)]
    [InlineData("from,to,profit,quadratic\nA,B,5,-1" + Four, "--maximize --balance max-flow", 4)]
    [InlineData("from,to,capacity,quadratic\nA,B,3,1\nB,C,,2", "--source A --sink C", 27)]
    [InlineData("from,to,cost,cost_steps\nA,B,5,from 1: 6; from 2.5: 8" + Four, "--engine simplex", 26)]
    [InlineData("from;to;cost;cost steps\nA;B;5;\"from 2,5: 6,5; from 1.000: 8\"" + Four, "", 22.25)]
    [InlineData("from,to,cost,capacity,lower\nA,B,1,2.5,0\nA,B,2,,0\nA,B,7,,0.1" + Four, "--whole", 11)]
    [InlineData("from,to,cost,quadratic,capacity\nA,B,0,0.1,2.9\nA,B,3,,\n" + Four, "--whole", 6.4)]
    [InlineData(
        """
        {"nodes": [{"id": "A", "supply": 4}, {"id": "B", "supply": -4}],
         "arcs": [{"from": "A", "to": "B", "cost": 5, "cost_steps": [[1, 6], [2.5, 8]]}]}
        """,
        "",
        26)]
    public void ColumnsAreRead(string text, string options, double objective) =>
        AssertObjective(objective, shell.Solve(text, options + (text.Contains("==") ? " --nodes main.nodes.txt" : "")));

    [Theory]
    [InlineData("cost,coefficient,power\nA,B,1,2,", "", "needs a power")]
    [InlineData("cost,coefficient,power\nA,B,1,2,0.5", "", "arc 1, from A to B, has the power 0.5, but a convex")]
    [InlineData("cost,quadratic,coefficient,power\nA,B,1,1,2,3", "", "only one of")]
    [InlineData("cost,quadratic\nA,B,1,inf", "", "cannot be infinite")]
    [InlineData("cost,quadratic\nA,B,1,steep", "", "not a number")]
    [InlineData("cost,b\nA,B,1,2", "--column power=b", "only beside a coefficient")]
    [InlineData("cost,cost_steps\nA,B,5,from 2: 4", "", "not convex: at a flow of 2 it goes from 5 a unit to 4")]
    [InlineData("cost,cost_steps\nA,B,5,from 2: 6; from 1: 7", "", "rising order")]
    [InlineData("cost,cost_steps\nA,B,5,7", "", "no list of steps")]
    [InlineData("cost,cost_steps\nA,B,5,from 1.5: 6", "--whole", "steps at whole amounts")]
    [InlineData("cost,lower,capacity\nA,B,5,0.2,0.8", "--whole", "no whole flow between its bounds")]
    [InlineData("cost,quadratic\nA,B,1,1", "--threshold 9", "only to linear costs")]
    [InlineData("cost,quadratic\nA,B,1,1", "--engine ibfs", "only max-flow")]
    [InlineData("cost,quadratic\nA,B,1,1", "--sensitivity", "only to linear costs")]
    [InlineData("cost,quadratic\nA,B,1,1", "--gap 0", "above 0")]
    public void BadInputGetsAClearError(string rest, string options, string cause) =>
        shell.Solve($"from,to,{rest}{Four}", $"{options} --nodes main.nodes.txt").AssertRefused(cause);

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    [InlineData("json")]
    [InlineData("graphml")]
    public void CurvesAreWrittenAndReadBack(string extension)
    {
        var file = ReadMixed();
        file.Save(shell.PathOf($"copy.{extension}"));
        var copy = NetworkFile.Read(shell.PathOf($"copy.{extension}"));
        string?[] expected = ["1 × flow^2", "0.25 × flow^2.5", "from 0.5: 2.125; from 1: 30", null];
        Assert.Equal(expected, copy.ToNetwork().Arcs.Select(arc => arc.Curve?.ToString()));
        Assert.DoesNotContain(copy.Warnings, warning => warning.Contains("not used"));

        var answer = copy.Solve(cancellationToken: Solving.Token);
        using var saved = new MemoryStream();
        copy.WriteAnswer(saved, answer);
        saved.Position = 0;
        Assert.StartsWith("Accepted", Shell.Pipe(saved, "verify", shell.PathOf("mixed.csv"), "-").Output);
    }

    [Fact]
    public void WhatCannotHoldACurveSaysSo()
    {
        foreach (string name in (string[])["out.min", "out.max", "out.asn", "out.lp", "out.mps"])
            Shell.Run("convert", TwoRoads, shell.PathOf(name)).AssertRefused("curves");
        Shell.Run("watch", TwoRoads).AssertRefused("curves");

        var file = ReadMixed();
        file.Network.SetCurve(0, CostCurve.Function(Math.Exp, Math.Exp));
        Assert.Contains("function", Assert.Throws<InputException>(() => file.Save(shell.PathOf("out.json"))).Message);
    }

    [Fact]
    public void EveryOutputShowsTheMarginalCost()
    {
        Assert.Matches(@"marginal cost\n.* A +B +2\.5 +5\n",
            Shell.Run("solve", TwoRoads, "--report", shell.PathOf("r.html")).Output);
        Assert.Contains("Marginal cost", File.ReadAllText(shell.PathOf("r.html")));
        Assert.Equal("[5,5]", Shell.Run("solve", TwoRoads, "--format", "json").Field("marginalCosts"));
        string[] rows = Shell.Run("solve", TwoRoads, "--format", "csv").Output.TrimEnd().Split('\n');
        Assert.Contains("quadratic,flow,reduced_cost,mark,marginal_cost,total_cost,", rows[0]);
        Assert.Matches(@",-?0(\.000\d+)?,,5,5\.25,", rows[2].TrimEnd());
    }

    [Fact]
    public void VerifyHoldsAnAnswerToItsGap()
    {
        var answer = JsonNode.Parse("""
            {"status": "optimal", "objective": 11.5002, "errorBound": 0.00021,
             "flows": [2.51, 1.49], "potentials": [0, 5]}
            """)!;
        int Verify(params string[] options) =>
            Shell.Pipe(answer.ToJsonString(), ["verify", TwoRoads, "-", .. options]).ExitCode;
        Assert.Equal((1, 0, 1), (Verify(), Verify("--gap", "2e-5"), Verify("--gap", "1.7e-5")));
        answer["gap"] = 2e-5;
        Assert.Equal((0, 1, 1), (Verify(), Verify("--gap", "1e-8"), Verify("--whole")));
        answer["errorBound"] = 0.00019;
        Assert.Equal(1, Verify());

        answer = JsonNode.Parse("""{"status": "optimal", "objective": 12, "flows": [2, 2], "potentials": [0, 5]}""")!;
        Assert.Equal((1, 0), (Verify(), Verify("--whole")));
    }

    /// <summary>A full node's price, here 0.5, has more places than the potentials that it follows from.</summary>
    [Fact]
    public void VerifyWorksOutThePriceOfANode()
    {
        string arcs = shell.Write("hub.csv", "from,to,cost,quadratic\nA,H,0,\nH,B,0,0.25\nA,B,1,\n");
        shell.Write("hub.nodes.csv", "node,supply,capacity\nA,4,\nH,0,1\nB,-4,\n");
        const string Answer = """
            {"status": "optimal", "objective": 3.25, "errorBound": 1e-12, "flows": [1, 1, 3], "potentials": [0, 0, 1]}
            """;
        Assert.StartsWith("Accepted", Shell.Pipe(Answer, "verify", arcs, "-").Output);
    }

    /// <summary>Flows of 8/3 and 4/3 need many places, which a huge capacity must have too.</summary>
    [Fact]
    public void AHugeCapacityLeavesRoomForFineFlows()
    {
        string arcs = shell.Write("huge.csv", "from,to,capacity,quadratic\nA,B,9e18,1\nA,B,9e18,2\n");
        shell.Write("huge.nodes.csv", "node,supply\nA,4\nB,-4\n");
        var result = Shell.Run("solve", arcs, "--format", "json", "--gap", "1e-12");
        AssertObjective(32 / 3.0, result);
        Assert.StartsWith("Accepted", Shell.Pipe(result.Output, "verify", arcs, "-").Output);
    }

    [Theory]
    [InlineData("A,B,1,3,1", "", "infeasible")]
    [InlineData("A,B,1,2.5,1\nA,B,1,1.5,1", "--whole", "infeasible")]
    [InlineData("A,B,1,,1\nA,B,-2,,\nB,A,1,,", "", "unbounded")]
    public void AnswersWithNoOptimumKeepTheirProofs(string rows, string option, string status)
    {
        string arcs = shell.Write("none.csv", $"from,to,cost,capacity,quadratic\n{rows}\n");
        shell.Write("none.nodes.csv", "node,supply\nA,4\nB,-4\n");
        var result = Shell.Run(["solve", arcs, "--format", "json", .. option.Length == 0 ? [] : (string[])[option]]);
        Assert.Equal(status, result.Field("status"));
        Assert.StartsWith("Accepted", Shell.Pipe(result.Output, "verify", arcs, "-").Output);
    }

    [Theory]
    [InlineData("A,B,1,1000000,56000000,6", "2000000", "")]
    [InlineData("A,B,1,1000000,56000000,6", "2000000", "--whole")]
    [InlineData("A,B,1,1000000,56000000,6", "2000000", "--engine ipm")]
    [InlineData("A,B,1,1000000,1,60\nA,A,-5,,0.000000001,1.1", "2000000", "")]
    public void HugeCostsDoNotHideACut(string rows, string supply, string options) =>
        Assert.Equal("infeasible", SolveAndVerify(rows, supply, options).Field("status"));

    /// <summary>The fourth optimum is −5.3 / 6 × (5.3 / 0.0012)^5. The last leaves its steep arc empty.</summary>
    [Theory]
    [InlineData("A,B,1,,1000000,6", "400000", "", 4.096e39)]
    [InlineData("A,B,1,,1000000,6", "400000", "--whole", 4.096e39)]
    [InlineData("A,B,14.6,414577.43,0.0017,6\nB,B,-16.8,339496.1,,\nB,B,-7,1000,,", "100000", "--engine ipm", 1.7e27)]
    [InlineData("A,A,-5.3,,0.001,1.2\nA,B,0,,,", "0", "--whole", -1.4845599393030912e18)]
    [InlineData("A,B,1,,1000000,9\nA,B,2,,,", "400000", "--engine simplex --whole", 800000)]
    public void SteepCurvesAndHugeFlowsAreSolved(string rows, string supply, string options, double objective)
    {
        var result = SolveAndVerify(rows, supply, options);
        Assert.Equal(objective, result.Json.GetProperty("objective").GetDouble(), 1e-8 * Math.Abs(objective));
    }

    [Theory]
    [InlineData("A,B,1,,31000000,7", "", "Scale down the curves' coefficients")]
    [InlineData("A,B,1,,31000000,7", "--whole", "Scale down the curves' coefficients")]
    [InlineData("A,B,1,,31000000,7", "--engine ipm", "Scale down the curves' coefficients")]
    [InlineData("A,B,1,,,\nA,A,-5,,0.000000001,1.1", "", "give a capacity")]
    [InlineData("A,B,1,,,\nA,A,-5.3,,0.0000066,1.2", "--whole", "give a capacity")]
    public void NumbersBeyondTheRangeAreNamed(string rows, string options, string advice) =>
        Shell.Run(["solve", WritePowers(rows, "400000"), .. Words(options)]).AssertRefused(advice);

    public void Dispose() => shell.Dispose();

    private static void AssertObjective(double expected, Shell.Result result)
    {
        Assert.True(result.ExitCode == 0, result.Error + result.Output);
        double bound = result.Json.TryGetProperty("errorBound", out var stated) ? stated.GetDouble() : 0;
        Assert.InRange(bound, 0, 1e-8 * expected);
        Assert.Equal(expected, result.Json.GetProperty("objective").GetDouble(), bound);
    }

    private static string[] Words(string options) => options.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private string WritePowers(string rows, string supply)
    {
        shell.Write("powers.nodes.csv", $"node,supply\nA,{supply}\nB,-{supply}\n");
        return shell.Write("powers.csv", $"from,to,cost,capacity,coefficient,power\n{rows}\n");
    }

    private Shell.Result SolveAndVerify(string rows, string supply, string options)
    {
        string arcs = WritePowers(rows, supply);
        var result = Shell.Run(["solve", arcs, "--format", "json", .. Words(options)]);
        Assert.StartsWith("Accepted", Shell.Pipe(result.Output, "verify", arcs, "-").Output);
        return result;
    }

    private NetworkFile ReadMixed() =>
        NetworkFile.Read(shell.Write("mixed.csv", Mixed), shell.Write("mixed.nodes.csv", "node,supply\nA,4\nB,-4\n"));
}
