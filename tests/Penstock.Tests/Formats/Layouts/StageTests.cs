using System.Text;
using Penstock.Collections;
using Penstock.Formats;

namespace Penstock.Tests.Formats.Layouts;

/// <summary>
/// Several stages, prices, and the small options. In most cases P and Q have 10 each, and x and y need 10 each. They go
/// through the depots D and E for 40, or for 46 if only 8 may leave D.
/// </summary>
public sealed class StageTests : IDisposable
{
    private const string Inbound = ",D,E\nP,1,2\nQ,3,1";
    private const string Outbound = "\n== b\n,x,y\nD,1,4\nE,3,1";
    private const string Nodes = "\n== n\nnode,supply\nP,10\nQ,10\nx,-10\ny,-10";

    private readonly Shell shell = new();

    [Theory]
    [InlineData(Inbound + Outbound + Nodes, "b --nodes n", "40")]
    [InlineData(Inbound + "\n== b\n,D,E\nx,1,3\ny,4,1" + Nodes, "b --nodes n", "40")]
    [InlineData(",D,E,Supply\nP,1,2,10\nQ,3,1,10" + Outbound + "\nDemand,10,10", "b", "40")]
    [InlineData(",D,E,Capacity\nP,1,2,10\nQ,3,1,10\nCapacity,8,99," + Outbound + "\nDemand,10,10", "b", "46")]
    [InlineData(Inbound + "\n== b\n,x,y,Capacity\nD,1,4,8\nE,3,1,99" + Nodes, "b --nodes n", "46")]
    [InlineData("a,b,fee\nP,D,1\nQ,E,1" + Outbound + Nodes, "b --nodes n --column cost=fee", "40")]
    [InlineData(",D\nP,1\nQ,3\n== b\n,x,y\nD,1,4" + Nodes, "b --nodes n", "90")]
    [InlineData(Inbound + Outbound + Nodes, "b --nodes n --capacity 8", "56")]
    [InlineData(",D,E\nP,0,2\nQ,3,1" + Outbound + Nodes, "b --nodes n --forbidden 0", "70")]
    [InlineData(Inbound + Outbound, "b --source P --source Q --sink x --sink y", "7")]
    [InlineData(
        Inbound + "\n\n,x,y\nD,1,4\nE,3,1\n\nplant,capacity\nP,10\nQ,10"
            + "\n\ndepot,capacity\nD,8\n\nshop,demand\nx,10\ny,10",
        "--sheet A1:C3 --sheet A5:C7",
        "46")]
    public void StagesAreJoinedByTheirNames(string text, string options, string optimum) =>
        Assert.Equal(optimum, shell.Solve(text, options).Objective());

    [Theory]
    [InlineData("from,to,cost,cap\nP,x,1,\nP,x,2,inf\nP,x,0,1\n== n\nnode,supply\nP,9\nx,-9", "--capacity 3", "13")]
    [InlineData("from,to,cost\nP,x,-9\nP,x,2\n== n\nnode,supply\nP,9\nx,-9", "--forbidden -9", "18")]
    [InlineData(",x,y\nP,1,2\nQ,3,1" + Nodes, "--capacity 8", "26")]
    [InlineData(",x,y\nP,1,2.50\nQ,3,1" + Nodes, "--forbidden 1.0", "55")]
    [InlineData(",x,y\nP,1,2\n== n\nnode,supply,shortage cost\nP,10,\nx,-10,3\ny,-10,50.5", "", "50")]
    [InlineData(",x,y\nAnn,5,2\nBob,9,8\n== n\nnode,surplus cost\nAnn,1\nBob,1", "--balance shortage", "2")]
    public void OptionsAndPricesApplyToListsAndMatrices(string text, string options, string optimum) =>
        Assert.Equal(optimum, shell.Solve(text, $"--nodes n {options}").Objective());

    [Theory]
    [InlineData("1,2\n3,9\n4,5", "--unmatched-cost 3.5", "8")]
    [InlineData("1,-8\n3,-9", "--unmatched-cost 2 --maximize", "1")]
    [InlineData("p asn 4 2\nn 1\nn 2\na 1 3 5\na 2 3 1", "--unmatched-cost 2.5", "3.5")]
    [InlineData("s a\ns b\na t\nb t\na b", "--source s --sink t --capacity 1", "2")]
    [InlineData("p max 4 2\nn 1 s\nn 3 t\na 1 3 5\na 2 4 7", "--source 1 --source 2 --sink 3 --sink 4", "12")]
    [InlineData(
        "from,to,capacity\ns,y,4\ns,z,3\n== n\nnode,capacity\ns,6\ny,1", "--nodes n --source s --sink y --sink z", "6")]
    public void RowsMayStayUnmatchedAndTerminalsBeSeveral(string text, string options, string optimum) =>
        Assert.Equal(optimum, shell.Solve(text, options).Objective());

    [Theory]
    [InlineData("1,2\n3,4" + Outbound, "b", "have no labels")]
    [InlineData(Inbound + Outbound, "b b", "named twice")]
    [InlineData(Inbound + Outbound, "b --sheet A1:C3", "a range needs its sheet or its file")]
    [InlineData(Inbound + "\n== b\np min 0 0", "b", "DIMACS has no names")]
    [InlineData(Inbound + Outbound + Nodes, "b --nodes n --unmatched-cost 1", "only to an assignment")]
    [InlineData(Inbound, "--unmatched-cost 1 --balance surplus", "leave out --balance")]
    [InlineData(Inbound, "--sheet A1:C3 --sheet a1:c3", "another has named")]
    [InlineData(Inbound, "--capacity -1", "--capacity needs a number from 0")]
    [InlineData(Inbound, "--source P --source D --sink D", "two different nodes")]
    [InlineData("from,to,cost\nP,x,1\n== n\nid,supply,surplus cost\nP,1,1", "--nodes n --balance max-flow", "no price")]
    public void WhatIsWrongIsNamed(string text, string options, string message) =>
        shell.Solve(text, options).AssertRefused(message);

    [Theory]
    [InlineData("P,x,5,9\nP,y,1,9\nP,x,4,9", true)]
    [InlineData("P,x,4,9\nP,y,1,9\nP,x,5,9", false)]
    [InlineData("P,x,5,\nP,x,4,9", false)]
    public void OnlyFallingPricesOnParallelArcsMayBeADiscount(string rows, bool isDoubted) => Assert.Equal(
        isDoubted, shell.Solve($"from,to,cost,capacity\n{rows}").Error.Contains("discount", StringComparison.Ordinal));

    [Fact]
    public void EveryCommandAndTheLibraryTakeSeveralFiles()
    {
        var solved = shell.Solve(Inbound + Outbound + Nodes, "b --nodes n");
        string first = shell.PathOf("main.txt"), second = shell.PathOf("b"), nodes = shell.PathOf("n");
        Assert.Equal(0, Shell.Pipe(solved.Output, "verify", first, second, "-", "--nodes", nodes).ExitCode);
        Assert.Equal("40", Shell.Pipe("", "watch", first, second, "--nodes", nodes).Field("objective"));
        Assert.Equal(0, Shell.Run("convert", first, second, shell.PathOf("one.json"), "--nodes", nodes).ExitCode);
        Assert.Equal("40", Shell.Run("solve", shell.PathOf("one.json"), "--format", "json").Objective());
        Shell.Run("convert", first, shell.PathOf("one.json"), shell.PathOf("one.json")).AssertRefused("overwrite");

        var file = NetworkFile.ReadAll([first, second], new ReadOptions { Nodes = [nodes] });
        Assert.Equal(40, Assert.IsType<DecimalOptimum>(file.Solve(null, Solving.Token)).Cost);
        Assert.Throws<ArgumentException>(() => NetworkFile.ReadAll([], new ReadOptions()));
    }

    [Fact]
    public void AnAnswerWithPricesIsCheckedUnderTheBalanceThatItStates()
    {
        var solved = shell.Solve(
            "from,to,cost\nP,x,5\n== n\nnode,supply,shortage cost\nP,9,\nx,-4,2", "--nodes n --balance surplus");
        Assert.Equal("8", solved.Objective());
        string[] verify = ["verify", shell.PathOf("main.txt"), "-", "--nodes", shell.PathOf("n")];
        Assert.Equal(0, Shell.Pipe(solved.Output, verify).ExitCode);
        Assert.Equal(1, Shell.Pipe(solved.Output, [.. verify, "--balance", "exact"]).ExitCode);
    }

    /// <summary>Each of three nodes has a supply, a demand, prices and limits at random. Every flow is tried.</summary>
    [Fact]
    public void PricesGiveTheBestOfAllPlans()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new SeededRandom(seed);
            int? Perhaps(int least, int most) => random.Below(2) == 0 ? random.Between(least, most) : null;
            Site[] sites = [.. Enumerable.Range(0, 3).Select(_ => new Site(
                Perhaps(1, 3) ?? 0, Perhaps(1, 3) ?? 0, Perhaps(0, 9), Perhaps(-2, 5),
                Perhaps(1, 3), Perhaps(1, 2) ?? 0))];
            (int From, int To, int Cost)[] arcs =
                [.. Enumerable.Range(0, 3).Select(from => (from, (from + random.Between(1, 2)) % 3, random.Below(6)))];
            var balance = (Balance[])[Balance.Exact, Balance.Surplus, Balance.Shortage];
            int sense = seed % 5 == 0 ? -1 : 1;

            int? CostOf(int[] flows)
            {
                int Sum(Func<int, int> ofArc) => Enumerable.Range(0, 3).Sum(arc => flows[arc] * ofArc(arc));
                return sites.Index().Aggregate((int?)(sense * Sum(arc => arcs[arc].Cost)), (total, node) => total
                    + node.Item.CostOf(
                        Sum(arc => arcs[arc].From == node.Index ? 1 : 0),
                        Sum(arc => arcs[arc].To == node.Index ? 1 : 0),
                        balance[seed % 3],
                        sense));
            }

            int? least = Enumerable.Range(0, 64).Min(plan => CostOf([plan % 4, plan / 4 % 4, plan / 16]));
            string list = "from,to,cost\n" + string.Concat(arcs.Select(arc => $"n{arc.From},n{arc.To},{arc.Cost}\n"));
            string nodes = "node,supply,demand,shortage cost,surplus cost,capacity,cost\n"
                + string.Concat(sites.Select((site, at) => $"n{at},{site.Row}\n"));
            var options = new ReadOptions
            {
                Nodes = [new MemoryStream(Encoding.UTF8.GetBytes(nodes))],
                Columns = new Dictionary<ColumnRole, string> { [ColumnRole.NodeCapacity] = "capacity" },
                Capacity = 3,
                Balance = balance[seed % 3],
                Maximize = sense < 0,
            };
            var file = NetworkFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(list)), options);
            var best = file.Solve(null, Solving.Token) as DecimalOptimum;
            Assert.True($"{sense * least}" == $"{best?.Cost}", $"{seed}: {least} is due\n{list}{nodes}");
        }
    }

    public void Dispose() => shell.Dispose();

    private sealed record Site(int Supply, int Demand, int? Shortage, int? Surplus, int? Capacity, int Cost)
    {
        public string Row => $"{Supply},{Demand},{Shortage},{Surplus},{Capacity},{Cost}";

        /// <summary>The least that it pays for what leaves and enters it. Null if it cannot have those.</summary>
        public int? CostOf(int leaving, int entering, Balance balance, int sense)
        {
            int net = Supply - Demand;
            int mostSpare = Surplus is not null ? Supply : balance == Balance.Surplus ? Math.Max(net, 0) : 0;
            int mostUnmet = Shortage is not null ? Demand : balance == Balance.Shortage ? Math.Max(-net, 0) : 0;
            return (from spare in Enumerable.Range(0, mostSpare + 1)
                    let unmet = leaving - entering - net + spare
                    where unmet >= 0 && unmet <= mostUnmet && !(leaving > Capacity)
                    let prices = (spare * (Surplus ?? 0)) + (unmet * (Shortage ?? 0))
                    select (int?)(prices + (sense * leaving * Cost))).Min();
        }
    }
}
