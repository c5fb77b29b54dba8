using System.Numerics;
using Penstock.Collections;
using Penstock.Formats;
using Penstock.Reductions;

namespace Penstock.Tests.Reductions;

public sealed class MendingTests
{
    private const double Third = 1.0 / 3;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SpareSupplyIsNotRounding(bool isSetAfterReading)
    {
        using var shell = new Shell();
        shell.Write("net.nodes.csv", "node,supply\nbig,5000000000000.25\nspare,0.05\ntown,-5000000000000.25\n");
        string path = shell.Write("net.csv", "from,to,cost\nbig,town,1\nspare,town,1000000\n");
        if (isSetAfterReading)
        {
            var file = NetworkFile.Read(path);
            file.Network.Balance = Balance.Surplus;
            var best = Assert.IsType<DecimalOptimum>(file.Solve(null, Solving.Token));
            Assert.Equal("5000000000000.25 0 0", $"{best.Cost} {best.ErrorBound} {best.Notes.Count}");
            return;
        }

        var result = Shell.Run("solve", path, "--balance", "surplus", "--format", "json");
        Assert.Equal("5000000000000.25", result.Field("objective"));
        Assert.False(result.Json.TryGetProperty("errorBound", out _));
        var verified = Shell.Pipe(result.Output, "verify", path, "-");
        Assert.Equal(0, verified.ExitCode);
        Assert.DoesNotContain("lowered", result.Error + verified.Error);
    }

    [Theory]
    [InlineData(1000.1, 1000, 1000.1 - 1000, "1000.1")]
    [InlineData(1e9 + 0.1, 1e9, 1e9 + 0.1 - 1e9, "1000000000.1")]
    [InlineData(1000.1, 1000, 0.10000000012345678, null)]
    [InlineData(4e15 + 1, 4e15, Third, null)]
    public void TheResidueOfASubtractionIsRounding(double supply, double most, double rest, string? cost)
    {
        var network = new DecimalNetwork();
        int source = network.AddNode(supply);
        network.AddArc(source, network.AddNode(-most), cost: 1);
        network.AddArc(source, network.AddNode(-rest), cost: 1);
        var best = network.Solve(null, Solving.Token) as DecimalOptimum;
        Assert.Equal(cost is null, best is null);
        if (best is not null)
            Assert.InRange(ExactNumber.Parse(cost!) - best.Cost, 0, best.ErrorBound);
    }

    [Theory]
    [InlineData(Balance.Surplus)]
    [InlineData(Balance.Shortage)]
    public void RoundingToFit128BitsLeavesABalancedNetworkFeasible(Balance balance)
    {
        for (int digit = 1; digit <= 9; digit++)
        {
            var network = new Network<int> { Balance = balance };
            ExactNumber total = 0;
            for (int node = 1; node <= 3; node++)
            {
                var supply = ExactNumber.Parse($"1.{new string($"{digit}"[0], 35)}");
                network.AddArc(network.SetNode(node, supply).Key, 0, cost: 1);
                total += supply;
            }

            network.SetNode(0, -total);
            var answer = network.Solve(null, Solving.Token);
            Assert.InRange(total, answer.Cost - answer.ErrorBound, answer.Cost + answer.ErrorBound);
        }
    }

    [Fact]
    public void EachIslandIsMendedByItself()
    {
        var network = new Network<string>();
        foreach (string island in (string[])["A", "B"])
        {
            network.SetNode(island, supply: -1);
            for (int part = 0; part < 3; part++)
                network.AddArc(network.SetNode($"{island}{part}", Third).Key, island, cost: 1);
        }

        var answer = network.Solve(null, Solving.Token);
        Assert.Equal("1.9999999999999998", $"{answer.Cost}");
        Assert.InRange(answer.ErrorBound.ToDouble(), 2e-16, 1e-14);
        Assert.Contains("in 2 separate parts", Assert.Single(answer.Notes));
    }

    [Fact]
    public void AnIslandBorrowsNoAllowanceFromAnother()
    {
        var network = new DecimalNetwork { Tolerance = 1e-6 };
        network.AddArc(network.AddNode(5e12 + 0.25), network.AddNode(-5e12 - 0.25));
        network.AddArc(network.AddNode(1.01), network.AddNode(-1));
        Assert.Equal(
            "Infeasible: supply exceeds demand by 0.01. To meet every demand and leave the rest, "
                + "set Balance to Balance.Surplus.",
            $"{network.Solve(null, Solving.Token)}");
    }

    [Fact]
    public void AResidueDoesNotHideIslandsThatTrulyDiffer()
    {
        var network = new Network<char>();
        network.SetNode('a', Third);
        network.SetNode('b', -0.33333333333333326);
        Assert.Contains("but no route leads", $"{network.Solve(null, Solving.Token)}");
    }

    [Fact]
    public void SinglePrecisionHistogramsAreToldAToleranceThatWorks()
    {
        int mended = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new SeededRandom(seed);
            float[] Histogram()
            {
                float[] counts = [.. Enumerable.Range(0, 12).Select(_ => 1f + random.Below(99))];
                return Array.ConvertAll(counts, count => count / counts.Sum());
            }

            var network = new Network<int>();
            foreach (var (bin, (p, q)) in Histogram().Zip(Histogram()).Index())
            {
                network.SetNode(bin, (double)p - q);
                network.AddEdge(bin, (bin + 1) % 12, cost: 1);
            }

            var strict = network.Solve(null, Solving.Token);
            if (strict.Status == AnswerStatus.Optimal)
                continue;
            network.Tolerance = double.Parse($"{strict}".Split("set Tolerance to ")[1].Split(". ")[0], null);
            var answer = network.Solve(null, Solving.Token);
            Assert.True(answer.Check().IsAccepted && answer.Status == AnswerStatus.Optimal, $"seed {seed}");
            Assert.InRange(network.Tolerance.ToDouble(), 1e-12, 1e-6);

            // Letting any node give up the difference gives the other end of what the bound must cover.
            network.Balance = Balance.MaxFlow;
            var free = network.Solve(null, Solving.Token);
            Assert.InRange(answer.Cost - free.Cost, 0, answer.ErrorBound);
            Assert.Contains("tolerance is not used", Assert.Single(free.Notes));
            mended++;
        }

        Assert.InRange(mended, 30, 40);
    }

    [Fact]
    public void NoAmountChangesItsSign()
    {
        var network = new Network<int> { Tolerance = 0.5 };
        network.SetNode(0, supply: -3);
        for (int node = 1; node <= 5; node++)
            network.AddArc(network.SetNode(node, supply: 1).Key, 0, cost: 1);
        Assert.Equal(3, network.Solve(null, Solving.Token).Cost);
    }

    [Fact]
    public void VerifyTakesTheToleranceFromTheAnswerAndSaysSo()
    {
        const string Problem = "p min 2 1\nn 1 1.0000001\nn 2 -1\na 1 2 0 5 3\n";
        const string Claim = "\"status\":\"optimal\",\"objective\":3,\"flows\":[1],\"potentials\":[0,3]";
        using var shell = new Shell();
        string path = shell.Write("net.min", Problem);
        Assert.Contains("use --tolerance 1e-7.", Shell.Run("solve", path).Output);
        Assert.Equal(1, Shell.Pipe($"{{{Claim}}}", "verify", path, "-").ExitCode);
        Assert.Equal(1, Shell.Pipe($"{{{Claim},\"tolerance\":1e-8}}", "verify", path, "-").ExitCode);
        Assert.Matches(
            "^Accepted.* The tolerance is 0.000001.",
            Shell.Pipe($"{{{Claim},\"tolerance\":1e-6}}", "verify", path, "-").Output);
    }

    [Theory]
    [InlineData(2, "0.5", "1.25", "0.5", 2)]
    [InlineData(2, "7", "1.25", "7", 2)]
    [InlineData(2, "0.125", "1.25", "0.125", 3)]
    [InlineData(18, "1e18", "0", "1e18", 9)]
    public void CostsThatWereAppendedKeepTheirPlaces(int given, string other, string first, string second, int places)
    {
        var network = new FlowNetwork();
        var scaling = new DecimalScaling(new ScaledNetwork(network, Notation.Plain));
        network.AddEmptyNodes(2);
        network.AddArc(0, 1, cost: 125, capacity: 1);
        scaling.CostPlacesGiven = given;
        scaling.SetArc(network.AddArc(0, 1), ExactNumber.Parse(other), capacity: 0.5, lower: 0);

        var notation = scaling.Finish().Notation;
        BigInteger[] costs = [network.ExactCost(0), network.ExactCost(1)];
        Assert.Equal([ExactNumber.Parse(first), ExactNumber.Parse(second)], costs.Select(notation.Cost));
        Assert.Equal((places, 10), (notation.CostPlaces, (int)network.Capacity(0)));
        Assert.Equal(places < given, notation.ErrorBound is not null);
    }
}
