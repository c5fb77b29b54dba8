using System.IO.Compression;
using System.IO.Pipes;
using System.Text;
using Penstock.Collections;
using Penstock.Formats;

namespace Penstock.Tests.Formats.Layouts;

/// <summary>A table is read as what it is, or a command that reads it so is shown. Every command shown works.</summary>
public sealed class ContestTests : IDisposable
{
    private static readonly string[] People = ["Ann", "Bob", "Cyrus", "Dee", "Eli"];
    private static readonly string[] Jobs = ["paint", "weld", "Left", "Right", "Production", "Used", "Stock"];

    private readonly Shell shell = new();

    [Fact]
    public void ALabelledAssignmentIsReadAsOneOrACommandIs()
    {
        int doubts = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new SeededRandom(seed);
            int height = random.Between(3, 4), width = random.Between(height, 4);
            int[][] costs = Numbers(random, height, width);
            if (seed % 2 == 0)
                BalanceEdges(costs, withTotal: seed % 4 == 0);
            string[] jobs = [.. Jobs.Take(seed % 3 == 0 ? 7 : 4).OrderBy(_ => random.Below(1000)).Take(width)];
            var rows = costs.Select((row, at) => $"{People[at]},{string.Join(',', row)}");
            string text = $",{string.Join(',', jobs)}\n{string.Join('\n', rows)}";
            doubts += AssertReachable(text, Cheapest(costs, row: 0, taken: 0), $"a {height} by {width} matrix");
        }

        Assert.InRange(doubts, 1, 100);
    }

    [Theory]
    [InlineData("Shipped")]
    [InlineData("Used")]
    [InlineData("Total")]
    public void GrandTotalsUnderResultsAndSuppliesLeaveTheDemandsInPlace(string results)
    {
        File.WriteAllText(
            shell.PathOf("plan.csv"),
            $"Plant,Leeds,York,{results},Supply\nNorth,4,6,30,30\nSouth,5,3,15,25\nWest,8,2,20,20\nDemand,40,25,65,75");
        var run = Shell.Run("solve", shell.PathOf("plan.csv"), "--balance", "surplus", "--format", "json");
        Assert.Equal(225, run.JsonLines.Single().GetProperty("objective").GetInt32());
    }

    [Fact]
    public void SeveralTablesOfSuppliesAreSentToNodes() =>
        Shell.Run("solve", "costs.csv", "--supply", "a.csv", "--supply", "b.csv").AssertRefused("repeat --nodes");

    [Theory]
    [InlineData("Supply", "Demand", "")]
    [InlineData("Tons", "Wanted", "")]
    [InlineData("Tons", "Wanted", "0")]
    [InlineData("Tons", "Wanted", "total")]
    public void ATableauIsReadAsOneOrACommandIs(string beside, string below, string corner)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new SeededRandom(seed);
            int height = random.Between(2, 3), width = random.Between(2, 4);
            int[][] costs = Numbers(random, height, width), plan = Numbers(random, height, width);
            string[] jobs = [.. Jobs.Take(4).OrderBy(_ => random.Below(1000)).Take(width)];
            int[] supplies = [.. plan.Select(row => row.Sum() + width)];
            int[] demands = [.. jobs.Select((_, at) => plan.Sum(row => row[at]) + height)];
            var rows = costs.Select((row, at) => $"{People[at]},{string.Join(',', row)},{supplies[at]}\n");
            string text = $",{string.Join(',', jobs)},{beside}\n{string.Concat(rows)}"
                + $"{below},{string.Join(',', demands)},{(corner == "total" ? $"{supplies.Sum()}" : corner)}";

            var network = new FlowNetwork();
            network.AddNodes([.. supplies, .. demands.Select(demand => -(long)demand)]);
            for (int cell = 0; cell < height * width; cell++)
                network.AddArc(cell / width, height + (cell % width), costs[cell / width][cell % width]);
            var best = Assert.IsType<OptimalFlow>(MinCostFlow.Solve(network, null, Solving.Token));
            AssertReachable(text, (int)best.Cost, $"a {height} by {width} matrix");
        }
    }

    [Theory]
    [InlineData("0,1,2\n4,1,3\n2,0,5", "3", "3", "--sheet A2:C3")]
    [InlineData("0,1,2\n4,7,3\n2,6,5", "6", "5", "--sheet A2:C3")]
    [InlineData("0,4,7\n1,6,5\n2,9,9", "11", "9", "--sheet B1:C3")]
    [InlineData(",a,b,Tons\nNorth,4,6,30\nSouth,5,3,25\nWanted,40,15,0", "215", "7", "--column supply=none")]
    public void AnAnswerThatStandsShowsTheOtherReading(string text, string own, string other, string option)
    {
        var result = shell.Solve(text);
        Assert.Equal(own, result.Objective());
        Assert.Contains(option, result.Error, StringComparison.Ordinal);
        Assert.Equal([other], result.Suggested().Select(followed => followed.Objective()));
    }

    [Fact]
    public void AReadingThatLostIsOfferedIfTheWinnerFails()
    {
        var refusal = shell.Solve("0,1,2\n4,6,9\n5,3,7\n== s\n30,25\n== d\n20,15,20", "--supply s --demand d");
        refusal.AssertRefused("there are 2 amounts");
        Assert.Equal(["285"], refusal.Suggested().Select(followed => followed.Objective()));
    }

    [Fact]
    public void AHintAnswersTheQuestionsThatFollowIt()
    {
        var refusal = shell.Solve(
            "from,to,weight,price\nMill,Shop,3,2\nShop,Mill,5,4\n== n\nnode,amount\nMill,10\nShop,-10", "--nodes n");
        refusal.AssertRefused("If 'price' is the cost, and if demands are positive, use:");
        Assert.Equal(["30", "50", "20", "40"], refusal.Suggested().Select(followed => followed.Objective()));
    }

    [Theory]
    [InlineData(",A,B,C,Supply\nN,4,6,9,30\nS,5,3,7,25", "no demand was found")]
    [InlineData("from,to,weight,price\nMill,Shop,three,two", "With --column cost=weight, there is another fault")]
    [InlineData("node,supply\nMill,10\nShop,-10", "after --nodes")]
    public void NoCommandIsShownThatWouldFailOrMislead(string text, string message)
    {
        var refusal = shell.Solve(text);
        refusal.AssertRefused(message);
        Assert.DoesNotContain("penstock solve", refusal.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AHintIsTriedOnAPipeAndOnAStreamThatIsPartlyRead()
    {
        string list = $"from,to,weight,price\n{string.Concat(Enumerable.Repeat("Mill,Shop,3,2\n", 9000))}";
        byte[] bytes = Encoding.UTF8.GetBytes(list);
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
            zip.Write(bytes);
        packed.Position = 0;
        using var pipe = new GZipStream(packed, CompressionMode.Decompress);
        using var seekable = new MemoryStream([0, 0, .. bytes]) { Position = 2 };
        Assert.All((Stream[])[pipe, seekable], stream => Assert.Contains(
            "use: penstock solve - --column cost=price",
            Assert.Throws<InputException>(() => NetworkFile.Read(stream)).Message,
            StringComparison.Ordinal));
    }

    [Fact]
    public void AHintIsTriedOnAPathThatIsAPipe()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs /proc.");
        using var writer = new AnonymousPipeServerStream(PipeDirection.Out);
        string path = $"/proc/self/fd/{writer.GetClientHandleAsString()}";
        using var readersEnd = writer.ClientSafePipeHandle;
        writer.Write("from,to,weight,price\nMill,Shop,3,2\n"u8);
        writer.SafePipeHandle.Dispose();
        Shell.Run("solve", path).AssertRefused($"use: penstock solve {path} --column cost=price");
    }

    [Theory]
    [InlineData(",A,B\nN,7,2\nS,3,4\n\n,x,y\nA,1,2\nB,3,1\n\nnode,supply\nN,1\nS,1\nx,-1\ny,-1")]
    [InlineData("from,to,km,time,capacity\nMill,Hub,1,2,4\nHub,Shop,1,3,9\n\nnode,Supply/Demand\nMill,3\nShop,-3")]
    [InlineData("1 2 7 1\n1 3 2 4\n2 3 3 1\n2 4 4 2\n3 4 6 2")]
    [InlineData("2 2\n3 4 5 1\n4 6 9 5")]
    [InlineData(",a,b,Stock\nAnn,4,-1,3\nBob,-1,6,5\nCy,6,2,0")]
    public void EveryCommandThatIsShownReadsTheFile(string text)
    {
        var random = new SeededRandom(text.Length);
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var followed = Enumerable.Range(0, 40)
            .Select(round => shell.Write("mutant.txt", round == 0 ? bytes : Mutants.Mutate(bytes, random)))
            .SelectMany(path => Shell.Run("solve", path).Suggested())
            .ToList();
        Assert.NotEmpty(followed);
        Assert.All(followed, result => Assert.True(result.ExitCode is 0 or 1, result.Error));
    }

    [Theory]
    [InlineData("// roads\nstrict graph \"my map\" {\n a -- b }", "Graphviz")]
    [InlineData("set PLANTS := P Q ;\n\nparam cost : a b :=\n P 2 7\n Q 3 4 ;", "glpsol")]
    [InlineData("set I;\nparam a{i in I};\nvar x{i in I} >= 0;", "AMPL")]
    [InlineData("Set i 'plants' / seattle, san-diego /;\nTable d(i,j)\n   ny ch\nseattle 2 7\nsan-diego 3 4 ;", "GAMS")]
    [InlineData("cost.. z =e= sum((i,j), c(i,j)*x(i,j));", "GAMS")]
    public void AFormatThatIsNotReadIsNamed(string text, string name) => shell.Solve(text).AssertRefused(name);

    public void Dispose() => shell.Dispose();

    private static int[][] Numbers(SeededRandom random, int height, int width) =>
        [.. new int[height].Select(_ => Array.ConvertAll(new int[width], _ => random.Below(10)))];

    /// <summary>Makes the last row and column add up alike, as supplies and demands would.</summary>
    private static void BalanceEdges(int[][] costs, bool withTotal)
    {
        int beside = costs[..^1].Sum(row => row[^1]), below = costs[^1][..^1].Sum();
        costs[0][^1] += Math.Max(0, below - beside);
        costs[^1][0] += Math.Max(0, beside - below);
        costs[^1][^1] = withTotal ? Math.Max(beside, below) : 0;
    }

    private static int Cheapest(int[][] costs, int row, int taken) => row == costs.Length
        ? 0
        : Enumerable.Range(0, costs[row].Length).Where(column => (taken >> column & 1) == 0)
            .Min(column => costs[row][column] + Cheapest(costs, row + 1, taken | (1 << column)));

    /// <summary>Returns 1 if it takes a command, and 0 if not.</summary>
    private int AssertReachable(string text, int optimum, string size)
    {
        bool IsRight(Shell.Result read) =>
            read.Objective() == $"{optimum}" && read.Error.Contains(size, StringComparison.Ordinal);
        var result = shell.Solve(text);
        Assert.True(IsRight(result) || result.Suggested().Any(IsRight), $"{text}\n{result.Error}");
        return IsRight(result) ? 0 : 1;
    }
}
