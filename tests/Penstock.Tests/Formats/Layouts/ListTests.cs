using System.Text;
using Penstock.Collections;
using Penstock.Formats;

namespace Penstock.Tests.Formats.Layouts;

/// <summary>
/// The max-flow cases have the arcs s-a 4, s-b 3, a-t 2, a-b 5 and b-t 4, and the value 6. In the others 10 units go
/// from Mill to Shop: 4 through Hub at 2, and 6 straight at 5, for 38.
/// </summary>
public sealed class ListTests : IDisposable
{
    private const string Arcs = "from,to,cost,capacity\nMill,Hub,1,4\nHub,Shop,1,\nMill,Shop,5,";
    private const string Nodes = "\n== n\nnode,supply\nMill,10\nShop,-10";

    private readonly Shell shell = new();

    [Theory]
    [InlineData("s a 4\ns b 3\na t 2\na b 5\nb t 4")]
    [InlineData("4 5\ns\ta 4\ns  b\t3 # narrow\na t 2\n\na b 5\nb t 4\n")]
    [InlineData("% from to capacity\ns a 4\ns b 3\na t 2\na b 5\nb t 4")]
    [InlineData("# Format: tail, head, capacity, length\n4\ns a 4 0\ns b 3 0\na t 2 0\na b 5 0\nb t 4 0")]
    [InlineData("u v capacity\ns a 4\ns b 3\na t 2\na b 5\nb t 4")]
    [InlineData("source,target,weight\ns,a,4\ns,b,3\na,t,2\na,b,5\nb,t,4")]
    [InlineData("node1;node2;litres\ns;a;4\ns;b;3\na;t;2\na;b;5\nb;t;4")]
    [InlineData("pipe start,pipe end,max capacity (l/s)\ns,a,4\ns,b,3\na,t,2\na,b,5\nb,t,4")]
    [InlineData(",P,Q,Capacity\n0,s,a,4\n1,s,b,3\n2,a,t,2\n3,a,b,5\n4,b,t,4")]
    [InlineData("('s', 'a', 4),\n('s', 'b', 3),\n('a', 't', 2),\n('a', 'b', 5),\n('b', 't', 4)")]
    [InlineData("""{"edges": [["s", "a", 4], ["s", "b", 3], ["a", "t", 2], ["a", "b", 5], ["b", "t", 4]]}""")]
    [InlineData("s,1,4\ns,2,3\n1,t,2\n1,2,5\n2,t,4")]
    [InlineData("s a 4\ns b 3\na t 2\na b 5\nb t 4\ns t")]
    [InlineData("from,to,capacity,cost\ns,a,4,0\ns,b,3,0\na,t,2,0\na,b,5,0\nb,t,4,0")]
    public void AMaxFlowListIsReadInAnyDress(string text) =>
        Assert.Equal("6", shell.Solve(text, "--source s --sink t").Objective());

    [Theory]
    [InlineData("4\n5\n1 2 4\n1 3 3\n2 4 2\n2 3 5\n3 4 4")]
    [InlineData("4 4 5\n1 2 4\n1 3 3\n2 4 2\n2 3 5\n3 4 4")]
    [InlineData("4 5 1 4\n1 2 4\n1 3 3\n2 4 2\n2 3 5\n3 4 4")]
    [InlineData("4 5\n1 4\n1 2 4\n1 3 3\n2 4 2\n2 3 5\n3 4 4")]
    [InlineData("i,j,u\n1,2,4\n1,3,3\n2,4,2\n2,3,5\n3,4,4")]
    [InlineData("p min 4 5\nn 1 9\nn 4 -9\na 1 2 0 4 0\na 1 3 0 3 0\na 2 4 0 2 0\na 2 3 0 5 0\na 3 4 0 4 0")]
    public void CountsAboveAListAreNotArcs(string text) =>
        Assert.Equal("6", shell.Solve(text, "--source 1 --sink 4").Objective());

    [Theory]
    [InlineData("Mill Hub 4 1\nHub Shop inf 1\nMill Shop inf 5" + Nodes, "--nodes n --column capacity=C")]
    [InlineData(
        "a,b,c,d\nMill,Hub,1,4\nHub,Shop,1,\nMill,Shop,5," + Nodes,
        "--nodes n --column from=a --column to=b --column cost=c --column capacity=d")]
    [InlineData(
        "Origin ID,Origin name,Destination ID,Shipping cost,Route capacity\n"
            + "Mill,m,Hub,1,4\nHub,h,Shop,1,\nMill,m,Shop,5," + Nodes,
        "--nodes n")]
    [InlineData("#from,to,distance,capacity\nMill,Hub,1,4\nHub,Shop,1\nMill,Shop,5" + Nodes, "--nodes n")]
    [InlineData(Arcs + "\nTotal,,7,4\n\nPrices are from May" + Nodes, "--nodes n")]
    [InlineData(Arcs + "\n#Mill,Shop,0," + Nodes, "--nodes n")]
    [InlineData(
        "id,from,to,cost,capacity\n#1,Mill,Shop,0,\n2,Mill,Hub,1,4\n3,Hub,Shop,1,\n4,Mill,Shop,5," + Nodes,
        "--nodes n")]
    [InlineData(Arcs + "\n\nNodes\nnode,supply\nMill,10\nShop,-10", "")]
    [InlineData("node,demand\nMill,-10\nShop,10\n" + Arcs, "")]
    [InlineData(
        "from,to,cost,capacity,,node,supply\n"
            + "Mill,Hub,1,4,,Mill,10\nHub,Shop,1,,,Hub,0\nMill,Shop,5,,,Shop,-10\n,,,,,Depot,0",
        "")]
    [InlineData("from,to,cost,capacity,supply,demand\nMill,Hub,1,4,10,\nHub,Shop,1,,,10\nMill,Shop,5,,10,10", "")]
    [InlineData(Arcs + "\n== a\nsite,stock\nMill,10\n== b\ncity,need\nShop,10", "--nodes a --nodes b")]
    [InlineData(
        "3 3\n1 10\n2 0\n3 -10\n1 2 1 4\n2 3 1 99\n1 3 5 99",
        "--column cost=C --column capacity=D --column supply=B")]
    [InlineData("3 3\n0 1 4 1\n1 2 99 1\n0 2 99 5\n-10\n0\n10", "--column capacity=C --column demand=A")]
    [InlineData(
        "rate,upper,sink,src\n1,4,Demand,Supply\n1,,Hub,Demand\n5,,Hub,Supply\n== n\nnode,b\nSupply,10\nHub,-10",
        "--nodes n")]
    [InlineData("from,to,,weight,cap\nMill,Hub,0,1,4\nHub,Shop,1,1,\nMill,Shop,2,5," + Nodes, "--nodes n")]
    [InlineData(
        """{"source": 0, "sink": 1, "required_flow": 10, "arcs": [{"u": 0, "v": 1, "cost": 3.8, "cap": 99}]}""",
        "")]
    [InlineData(Arcs + "\n== a\nMill 10\n== b\nShop 10", "--supply a --demand b")]
    [InlineData(Arcs + "\n== n\nMill,10\nShop,-10", "--nodes n --column supply=B")]
    [InlineData(Arcs + "\n== n\nnode,supply,demand\nMill,10,0\nShop,0,-10\nTotal,10,-10", "--nodes n")]
    [InlineData(Arcs + "\n== n\nid,name,supply\n1,Mill,10\n2,Shop,-10", "--nodes n")]
    [InlineData(Arcs + "\n== n\nnode,Supply (+) / Demand (-)\nMill,10\nShop,-10", "--nodes n")]
    [InlineData(Arcs + "\n== n\nnode,type,amount\nMill,supply,10\nHub,transit,0\nShop,demand,10", "--nodes n")]
    [InlineData(
        "store,plant,cost\nShop,Mill,3.8\n== a\nplant,tons\nMill,10\n== b\nstore,tons\nShop,10",
        "--supply a --demand b")]
    [InlineData(
        "from,to,cost,capacity,directed\n"
            + "Hub,Mill,1,4,false\nHub,Shop,1,,true\nShop,Mill,0,,true\nMill,Shop,5,,true" + Nodes,
        "--nodes n")]
    [InlineData(
        "from,to,cost,reverse_cost,capacity\nHub,Mill,-1,1,4\nShop,Mill,0,-1,\nShop,Hub,9,1,\nMill,Shop,5,," + Nodes,
        "--nodes n")]
    public void AMinCostListIsReadInAnyDress(string text, string options) =>
        Assert.Equal("38", shell.Solve(text, options).Objective());

    [Theory]
    [InlineData("Mill,Shop,10,20\nMill,Shop,30,15" + Nodes, "--nodes n", "150,100")]
    [InlineData("from,to,km,capacity\nMill,Hub,1,4\nHub,Shop,1,9\nMill,Shop,5,9" + Nodes, "--nodes n", "38,13,0")]
    [InlineData("from,to,capacity\ns,a,4\na,t,2", "", "2,0")]
    [InlineData("from,to,unit profit\nMill,Shop,3\nMill,Shop,2" + Nodes, "--nodes n", "30,20")]
    [InlineData("from,to,weight,price\nMill,Shop,3,2" + Nodes, "--nodes n", "30,20")]
    [InlineData(
        "from,to,cost\nMill,Shop,3\nShop,Mill,2\n== n\nnode,Supply/Demand\nMill,10\nShop,-10",
        "--nodes n",
        "30,20")]
    public void ARefusalShowsTheHeadingsAndCommandsThatWork(string text, string options, string optima)
    {
        var refusal = shell.Solve(text, options);
        bool hasHeader = text.StartsWith("from", StringComparison.Ordinal);
        refusal.AssertRefused(hasHeader ? "The headings are '" : "the first row is 'Mill'");
        Assert.Equal(optima, string.Join(',', refusal.Suggested().Select(result => result.Objective())));
    }

    [Theory]
    [InlineData("Mill,Hub,1,NA", "20", "'NA' is read as no limit")]
    [InlineData("Mill,Hub,1,9.99e29", "20", "'9.99e29' is read as no limit")]
    [InlineData("Mill,Hub,1,-1", "20", "'-1' is read as no limit")]
    [InlineData("Mill,Hub,1,-", "50", "'-' is read as a capacity of 0")]
    [InlineData("Mill,Hub, $ -   ,", "10", "a list of 3 arcs")]
    [InlineData("Mill,Hub,1E+30,", "50", "'1E+30' is read as a closed arc")]
    [InlineData("Mill,Hub,$1,4\nMill,Hub,9 EUR,", "38", "'9 EUR' is in another currency")]
    [InlineData("#Mill,Hub,1,4", "50", "'#Mill' starts a row that is commented out")]
    [InlineData("Mill,Zu\u0308rich,0,\nZ\u00fcrich,Shop,0,", "0", "among 4 nodes")]
    [InlineData("Mill,\u1112\u1161\u11ab,0,\n\ud55c,Shop,0,", "0", "among 4 nodes")]
    [InlineData("Mill,2,0,\n2.0,Shop,0,", "0", "'2.0' and '2' are one node")]
    [InlineData("Mill,007,0,\n7,Shop,0,", "50", "'7' and '007' are the same number, but are two nodes")]
    public void CellsMeanWhatPeopleMean(string rows, string optimum, string told)
    {
        var result = shell.Solve($"from,to,cost,capacity\nHub,Shop,1,\nMill,Shop,5,\n{rows}{Nodes}", "--nodes n");
        Assert.Equal(optimum, result.Objective());
        Assert.Contains(told, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Arcs + "\nMill,Hub,NA,1" + Nodes, "--nodes n", "the cost is empty")]
    [InlineData(Arcs + "\nMill,Hub,123456789012345678901,1" + Nodes, "--nodes n", "does not fit in 64 bits")]
    [InlineData(Arcs + "\nMill,Hub,-2,1" + Nodes, "--nodes n --undirected", "Mill")]
    [InlineData(Arcs + Nodes, "--nodes n --nodes n", "two tables give 'Mill' a supply")]
    [InlineData(Arcs + Nodes, "--nodes n --column cost=price", "there is no column 'price' for cost")]
    [InlineData(Arcs + Nodes, "--nodes n --column node-cost=toll", "--column node-cost=toll fits no column")]
    [InlineData(Arcs, "--column prize=cost", "--column needs ROLE=HEADING")]
    [InlineData(
        Arcs,
        "--source Mil --sink Shop",
        "there is no node 'Mil' to be the source; the nearest name is 'Mill'")]
    [InlineData("p min 2 1\na 1 2 0 4 0", "--source=-2147483648 --sink 2", "there is no node")]
    [InlineData(Arcs, "--source Mill", "pass --sink")]
    [InlineData(Arcs + "\n== a\n10\n== b\n10", "--supply a --demand b", "amounts with no names go only with a matrix")]
    [InlineData("s a 4\na b\nb t 2\na t 1", "--source s --sink t", "this row has 2 cells")]
    [InlineData("node,supply\nMill,10\nShop,-10", "", "this is a table of nodes")]
    public void WhatIsWrongIsNamed(string text, string options, string message) =>
        shell.Solve(text, options).AssertRefused(message);

    [Theory]
    [InlineData("setup cost", "a fixed charge")]
    [InlineData("gain", "a gain or loss of flow")]
    [InlineData("Product", "several commodities")]
    public void AConstraintThatIsLackingIsSaidToBeIgnored(string heading, string feature)
    {
        var file = NetworkFile.Read(new MemoryStream(Encoding.UTF8.GetBytes($"from,to,cost,{heading}\nA,B,1,2")));
        string ignored = $"{feature}, which Penstock does not model, so the answer ignores it";
        Assert.Contains(file.Warnings, warning =>
            warning.Contains($"'{heading}' is not used", StringComparison.Ordinal)
            && warning.Contains(ignored, StringComparison.Ordinal));
        Assert.Contains(file.Warnings, warning => warning.Contains("every supply is 0", StringComparison.Ordinal));
    }

    [Fact]
    public void TheLibraryReadsStreamsWithTheSameChoices()
    {
        static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));
        using var arcs = Stream(Arcs.Replace("cost", "toll", StringComparison.Ordinal));
        var file = NetworkFile.Read(arcs, new ReadOptions
        {
            Nodes = [Stream("node,supply\nMill,99\nShop,-10")],
            Columns = new Dictionary<ColumnRole, string> { [ColumnRole.Cost] = "toll" },
            Balance = Balance.Surplus,
        });
        Assert.Equal(38, Assert.IsType<DecimalOptimum>(file.Solve(null, Solving.Token)).Cost);
        Assert.Contains("cost = 'toll'", file.Description, StringComparison.Ordinal);
        Assert.Empty(file.Warnings);
        Assert.True(arcs.CanRead);
    }

    [Fact]
    public void ARangeOfAmountsIsReadWholeBesideALongList()
    {
        const int Plants = 20_000;
        var rows = Enumerable.Range(0, Plants).Select(plant => $"p{plant},Shop,2,p{plant},1");
        string text = $"from,to,cost,owner,tons\n{string.Join('\n', rows)}\n== b\nShop,{Plants}";
        Assert.Equal("40000", shell.Solve(text, $"--supply D2:E{Plants + 1} --demand b").Objective());
    }

    /// <summary>One in ten is long enough to stream.</summary>
    [Fact]
    public void EveryColumnIsUsedOrNamedAsUnused()
    {
        string[] arcPool =
        [
            "capacity", "upper_limit", "id", "note", "fixed_cost", "capcity", "weight", "reverse_cost", "flow",
            "supply", "km", "Max speed",
        ];
        string[] nodePool =
            ["capacity", "cost", "x", "y", "lat", "name", "demand", "region", "opening cost", "net demand", "weight"];
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new SeededRandom(seed);
            string[] Pick(string[] pool, params string[] needed) =>
                [.. pool.Where(_ => random.Below(3) == 0).Concat(needed).OrderBy(_ => random.Below(1000))];
            string[] arcs = Pick(arcPool, "from", "to", "cost"), nodes = Pick(nodePool, "node", "supply");
            char separator = ",;\t|"[seed % 4];
            string Table(string[] headings, int rows) => string.Join('\n', Enumerable.Range(0, rows)
                .Select(row => headings.Select(heading => heading is "from" or "to" or "node" ? $"n{row % 5}" : "3"))
                .Prepend(headings)
                .Select(cells => string.Join(separator, cells)));
            int arcCount = seed % 10 == 0 ? 9000 : 4;
            var file = NetworkFile.Read(shell.Write("a", Table(arcs, arcCount)), shell.Write("b", Table(nodes, 4)));

            foreach (var (name, headings) in new[] { ("a", arcs), ("b", nodes) })
            {
                string start = $"{shell.PathOf(name)}: ";
                bool Opens(string line, string words) => line.StartsWith(start + words, StringComparison.Ordinal);
                bool Names(string warning, string heading) =>
                    Opens(warning, $"the column '{heading}' is not used")
                    || (Opens(warning, "not used:") && warning.Contains($"'{heading}'", StringComparison.Ordinal));
                string roles = file.Description.Split('\n').Single(line => Opens(line, ""));
                Assert.All(headings, heading => Assert.NotEqual(
                    roles.Contains($"= '{heading}'", StringComparison.Ordinal),
                    file.Warnings.Any(warning => Names(warning, heading))));
            }
        }
    }

    public void Dispose() => shell.Dispose();
}
