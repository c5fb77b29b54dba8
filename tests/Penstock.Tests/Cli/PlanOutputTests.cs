using Penstock.Formats.Writing;

namespace Penstock.Tests.Cli;

/// <summary>What an answer has for whoever carries it out.</summary>
public sealed class PlanOutputTests : IDisposable
{
    private const string Routes = """
        lane,from,to,cost,capacity,carrier,flow,km
        007,Leeds,York,1.5,6,"Müller, Ltd",3,-1.50
        008,Leeds,Derby,4,,=HYPERLINK(),,20
        009,Hull,York,2.5,,,1,
        """;

    private readonly Shell shell = new();

    [Fact]
    public void EachFlowHasItsCostWhatIsLeftOverAndTheUsersColumns() => Assert.Equal(
        "\ufefffrom,to,cost,capacity,lower,flow,reduced_cost,mark,total_cost,spare_capacity,from_spare,to_unmet,"
        + """
        lane,carrier,input_flow,km
        Leeds,York,1.5,6,0,6,-1,,9,0,1,0,007,"Müller, Ltd",3,-1.50
        Leeds,Derby,4,,0,3,0,,12,,1,0,008,'=HYPERLINK(),,20
        Hull,York,2.5,,0,2,0,,5,,3,0,009,,1,

        """,
        Solve("--format", "csv").Output);

    [Fact]
    public void AWorkbookKeepsTheColumnsOfNodesTooAndNumbersAsNumbers()
    {
        Solve("--sensitivity", "-o", shell.PathOf("a.xlsx"));
        var sheets = Workbooks.Sheets(File.ReadAllBytes(shell.PathOf("a.xlsx")));
        Assert.EndsWith("|2.5|-1|0|2.5|'yes'|'007'|'Müller, Ltd'|3|-1.5", sheets["arcs"][1]);
        Assert.EndsWith("'mark'|'unmet'|'spare'|'shadow_price'|'region'", sheets["nodes"][0]);
        Assert.EndsWith("|0|3|0|'east'", sheets["nodes"][2]);
        Assert.Contains("'spare supply'|4", sheets["summary"]);
    }

    [Fact]
    public void JsonHasTheSensitivityAndWhatIsSpareWhichVerifyChecks()
    {
        var answer = Solve("--sensitivity", "--format", "json");
        Assert.Equal("""[{"node":"Leeds","amount":1},{"node":"Hull","amount":3}]""", answer.Field("spare"));
        Assert.Equal(
            """{"shadowPrices":[0,0,2.5,4],"capacityShadowPrices":[-1,0,0],"costRanges":"""
            + "[[null,2.5],[null,null],[1.5,null]]}",
            answer.Field("sensitivity"));

        int Verify(string text) => Shell.Run("verify", shell.PathOf("r.csv"), shell.Write("a.json", text)).ExitCode;
        Assert.Equal(0, Verify(answer.Output));
        Assert.Equal(1, Verify(answer.Output.Replace("\"amount\":3", "\"amount\":2", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("text", "Spare supply, 4 in all: 3 at Hull, 1 at Leeds.")]
    [InlineData("text", "York   demand       8           2.5")]
    [InlineData("dimacs", "c spare 2 3\nc shadow-price 1 0\n")]
    [InlineData("dimacs", "c cost-range 1 -inf 2.5\nc capacity-shadow-price 1 -1\n")]
    [InlineData("csv", "lowest_cost,highest_cost,capacity_shadow_price,from_shadow_price,to_shadow_price,exact,lane")]
    public void EveryFormatHasThem(string format, string part) =>
        Assert.Contains(part, Solve("--sensitivity", "--format", format).Output);

    [Fact]
    public void WhatIsLeftAtAPriceShowsAsUnmetOrSpareAndIsNotDrawn()
    {
        shell.Write("p.nodes.csv", "node,supply,capacity,shortage cost,surplus cost\nMill,9,6,,1\nShop,-8,,20,\n");
        string[] command = ["solve", shell.Write("p.csv", "from,to,cost\nMill,Shop,2\n")];
        Assert.Contains(
            "Unmet demand: 2 at Shop.\n\nSpare supply: 3 at Mill.",
            Shell.Run([.. command, "--report", shell.PathOf("p.html")]).Output);
        string page = File.ReadAllText(shell.PathOf("p.html"));
        Assert.Contains("<dt>Penalties paid</dt><dd>43</dd>", page);
        Assert.Contains("Mill: has 9", page);
        Assert.DoesNotContain(">(unmet or spare)", page);
    }

    [Fact]
    public void SensitivityNeedsAnOptimumOfCosts()
    {
        Solve("--sensitivity", "--threshold", "99").AssertRefused("--sensitivity needs the optimum");
        Shell.Pipe("p max 2 1\nn 1 s\nn 2 t\na 1 2 3\n", "solve", "-", "--sensitivity")
            .AssertRefused("--sensitivity does not apply to a max-flow problem");
    }

    [Fact]
    public void ColumnsStayBesideTheirRowsInAListThatStreams()
    {
        string rows = string.Concat(Enumerable.Range(0, 9000).Select(row => $"a,b,{row},id{row}\n"));
        string[] lines = Shell.Pipe($"from,to,cost,ref\n{rows}", "solve", "-", "--format", "csv").Output.Split('\n');
        Assert.All(lines[1..^1], line => Assert.Equal($"id{line.Split(',')[2]}", line.Split(',')[^1]));
        Assert.Equal(9002, lines.Length);
    }

    [Theory]
    [InlineData("box_x1 max_xy_z", "box_x1 max_xy_z")]
    [InlineData("a_x000D_", "a_x005F_x000D_")]
    [InlineData("_x0041\u001b", "_x005F_x0041_x001B_")]
    public void AWorkbookEscapesOnlyWhatExcelWouldMisread(string name, string stored) =>
        Assert.Equal(stored, XmlText.Escape(name));

    [Fact]
    public void AWorkbookKeepsNumbersOf15DigitsAndRefusesANameThatNoCellHolds()
    {
        string book = shell.PathOf("n.xlsx");
        Shell.Pipe("from,to,cost,capacity\na,b,0.00123456789012345,1000000000000000000\n", "convert", "-", book);
        Assert.Equal("'a'|'b'|0.00123456789012345|1E+18|0", Workbooks.Sheets(File.ReadAllBytes(book))["arcs"][1]);

        string network = $"from,to,cost\na,{new string('b', 32_768)},1\n";
        Shell.Pipe(network, "convert", "-", shell.PathOf("x.xlsx")).AssertRefused("holds at most 32,767");
        Shell.Pipe(network, "solve", "-", "-o", shell.PathOf("x.xlsx")).AssertRefused("has 32,768 characters");
        Assert.Equal(["n.xlsx"], shell.Files);
    }

    [Fact]
    public void TheRecipeForSeveralPeriodsGivesWhatTheManualSays()
    {
        string arcs = Repository.Example("periods.csv");
        string manual = File.ReadAllText(Path.Join(Path.GetDirectoryName(arcs), "..", "docs", "recipes.md"));
        Assert.All(
            File.ReadLines(arcs).Concat(File.ReadLines(Repository.Example("periods.nodes.csv"))),
            line => Assert.Contains($"    {line}", manual));

        var plan = Shell.Run("solve", arcs, "--balance", "surplus", "--sensitivity", "--format", "json");
        Assert.Equal(("3280", "[20,90,0,90,0,100,10,50,50,10]"), (plan.Field("objective"), plan.Field("flows")));
        var found = plan.Json.GetProperty("sensitivity");
        Assert.EndsWith(",-1.5,-2.5,0]", found.GetProperty("capacityShadowPrices").ToString());
        Assert.Equal(15, found.GetProperty("shadowPrices")[6].GetInt32());
    }

    public void Dispose() => shell.Dispose();

    private Shell.Result Solve(params string[] options)
    {
        shell.Write("r.nodes.csv", "node,supply,region\nLeeds,10,west\nHull,5,east\nYork,-8,\nDerby,-3,south\n");
        return Shell.Run(["solve", shell.Write("r.csv", Routes), "--balance", "surplus", .. options]);
    }
}
