using Penstock.Formats;
using Penstock.Formats.Problems;

namespace Penstock.Tests;

public sealed class NetworkTests
{
    public static TheoryData<Features> Combinations => [.. StatedProblem.Combinations];

    [Theory]
    [MemberData(nameof(Combinations))]
    public void EveryFeatureAgreesWithTheProblemWrittenOutByHand(Features features)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var stated = new StatedProblem(seed, features);
            var network = KeyedCopy.Of(stated.ToProblem(costPlaces: 2, amountPlaces: 1).Scaled);
            string source = network.Nodes[0].Key, sink = network.Nodes[^1].Key;
            var answer = features.HasFlag(Features.MaxFlow) ? network.SolveMaxFlow(source, sink, null, Solving.Token)
                : stated.Terminals is not null ? network.SolveCheapestMaxFlow(source, sink, null, Solving.Token)
                : network.Solve(null, Solving.Token);
            Assert.True(answer.Check().IsAccepted, $"seed {seed}");

            var (status, objective) = stated.SolveByHand();
            Assert.Equal(status, $"{answer.Status}", ignoreCase: true);
            if (objective is { } whole && features.HasFlag(Features.MaxFlow))
                Assert.Equal(new ExactNumber(whole, 1), answer.Sent);
            else if (objective is { } total)
                Assert.Equal(new ExactNumber(total, 3), network.SolveFrom(answer, null, Solving.Token).Cost);
        }
    }

    [Fact]
    public void AnAnswerIsLookedUpByKeyAndOutlastsChanges()
    {
        var network = Hub();
        var edge = network.Arcs[1];
        var first = network.Solve(null, Solving.Token);

        network["Hub"].Capacity = 6.5m;
        edge.Cost = 0.5m;
        network.RemoveArc(network.Arcs[2]);
        var direct = network.AddArc("Mill", "Shop", cost: 4);
        var second = network.SolveFrom(first, null, Solving.Token);

        Assert.Equal("38 10 -4", $"{first.Cost} {first.Sent} {first.Flow(edge)}");
        Assert.Equal([4, 0], (ExactNumber[])[first.Flow("Hub", "Shop"), first.Flow("Shop", "Hub")]);
        Assert.Equal(["Mill -> Hub: 4", "Hub -> Shop: 4", "Mill -> Shop: 6"], first.Flows.Select(flow => $"{flow}"));
        Assert.Equal(
            ["Mill -> Hub -> Shop: 4 at 2", "Mill -> Shop: 6 at 5"],
            first.Routes().Select(route => $"{route} at {route.UnitCost}"));
        Assert.Equal(5, first.Potential("Shop") - first.Potential("Mill"));
        Assert.Equal((23.75m, 3.5m), (second.Cost.ToDecimal(), second.Flow(direct).ToDecimal()));
        Assert.Equal(Engine.Repair, second.Statistics.Engine);
        Assert.Throws<ArgumentException>(() => first.Flow(direct));
        Assert.Contains("'Shpo'", Assert.Throws<KeyNotFoundException>(() => first.Flow("Mill", "Shpo")).Message);
    }

    [Fact]
    public void AnInfeasibleAnswerNamesWhoIsShort()
    {
        var network = Hub();
        network.Arcs[2].Capacity = 2.5m;
        var answer = network.Solve(null, Solving.Token);

        const string Why = "Infeasible: Shop needs 10, "
            + "but the capacity of Hub and the other route into it let at most 6.5 through.";
        Assert.Equal(Why, $"{answer}");
        Assert.Equal(["Shop"], answer.Cut);
        Assert.Equal(["Hub"], answer.CriticalNodes);
        Assert.Equal([network.Arcs[2]], answer.CriticalArcs);
        Assert.EndsWith(Why, Assert.Throws<InvalidOperationException>(() => answer.Cost).Message);

        network.RemoveNode("Mill");
        Assert.Equal("2 nodes, 1 arcs", $"{network}");
        Assert.EndsWith("set Balance to Balance.Shortage.", $"{network.Solve(null, Solving.Token)}");
    }

    [Theory]
    [InlineData(false, 38, AnswerStatus.ThresholdMet)]
    [InlineData(false, 37, AnswerStatus.ThresholdMissed)]
    [InlineData(true, 50, AnswerStatus.ThresholdMet)]
    [InlineData(true, 51, AnswerStatus.ThresholdMissed)]
    public void AThresholdIsInTheNetworksOwnUnits(bool maximize, int threshold, AnswerStatus status)
    {
        var network = Hub();
        network.Maximize = maximize;
        network.Arcs[1].WayBack = (1, 20.5m);
        network.Arcs[1].Capacity = 0;
        Assert.Equal(status, network.Solve(new() { Threshold = threshold }, Solving.Token).Status);
    }

    [Theory]
    [InlineData(false, -2, 0, "edge 0, between a and b, is undirected and has a negative cost, -2")]
    [InlineData(true, 2, 0, "edge 0, between a and b, is undirected and has a profit, 2")]
    [InlineData(false, 2, 1, "edge 0, between a and b, may be used either way, so its lower bound of 1")]
    public void AnEdgeThatIsNoFlowProblemIsNamed(bool maximize, int cost, int lower, string message)
    {
        var network = new Network<char> { Maximize = maximize };
        network.AddEdge('a', 'b', cost, capacity: 5).Lower = lower;
        var refusal = Assert.Throws<InvalidOperationException>(() => network.Solve(null, Solving.Token));
        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void ARefusedChangeLeavesTheNetworkAsItWas()
    {
        var network = new Network<string>(StringComparer.OrdinalIgnoreCase);
        var arc = network.AddArc("a", "B", capacity: 3, lower: 2);
        Assert.Throws<ArgumentException>(() => network.AddArc("c", "d", capacity: 1, lower: 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => network.SetNode("e", supply: 1, capacity: -1));
        Assert.Throws<ArgumentException>(() => arc.Capacity = 1);
        Assert.Throws<ArgumentOutOfRangeException>(() => network.Tolerance = 1);
        Assert.Equal("2 nodes, 1 arcs", $"{network}");
        Assert.Equal(3, network.SolveMaxFlow("A", "b", null, Solving.Token).Sent);
    }

    [Fact]
    public void AFilesNetworkMayGrow()
    {
        using var shell = new Shell();
        shell.Write("net.nodes.csv", "node,supply\n3,1.5\nShop,-1.5\n");
        var file = NetworkFile.Read(shell.Write("net.csv", "from,to,cost\n3,Shop,2.25\n"));
        var before = file.Solve(null, Solving.Token);
        Assert.Equal((2, 1, 225), (file.CostPlaces, file.AmountPlaces, (int)file.Network.Cost(0)));

        int depot = file.Network.AddNode();
        file.Network.AddArc(0, depot, cost: 50);
        file.Network.AddArc(depot, 1, cost: 50);
        var answer = file.Solve(null, Solving.Token);
        Assert.Equal("3 (added)", file.NameOf(depot));
        Assert.Equal("Optimal: the cheapest flow costs 1.5.", file.Explain(answer));
        Assert.Equal("Optimal: the cheapest flow costs 3.375.", file.Explain(before));

        file.Save(shell.PathOf("grown.json"));
        using (var saved = File.Create(shell.PathOf("answer.json")))
            file.WriteAnswer(saved, answer);
        Assert.Equal(0, Shell.Run("verify", shell.PathOf("grown.json"), shell.PathOf("answer.json")).ExitCode);
        Assert.Equal(["2.25", "0.5", "0.5"], file.ToNetwork().Arcs.Select(arc => $"{arc.Cost}"));
    }

    [Fact]
    public void ABottleneckThatWasRemovedIsNoLongerExplained()
    {
        using var shell = new Shell();
        var file = NetworkFile.Read(shell.Write("net.min", "p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 1 1\n"));
        var answer = file.Solve(null, Solving.Token);
        Assert.Equal("Infeasible: node 2 needs 2, but the only route into it carries at most 1.", $"{answer}");
        file.Network.AddArc(0, 1);
        Assert.EndsWith("solve it again.", file.Explain(answer));
    }

    private static Network<string> Hub()
    {
        var network = new Network<string>();
        network.SetNode("Mill", supply: 10);
        network.SetNode("Hub", capacity: 4);
        network.SetNode("Shop", supply: -10);
        network.AddArc("Mill", "Hub", cost: 1);
        network.AddEdge("Shop", "Hub", cost: 1);
        network.AddArc("Mill", "Shop", cost: 5);
        return network;
    }
}
