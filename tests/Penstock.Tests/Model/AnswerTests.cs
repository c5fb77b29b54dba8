using System.Text.Json;
using System.Text.Json.Serialization;

namespace Penstock.Tests.Model;

public sealed partial class AnswerTests
{
    private static readonly JsonSerializerOptions Web =
        new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter() } };

    [Fact]
    public void JsonHasTheStatusTheCostAndTheFlows()
    {
        var answer = MinCostFlow.Solve(TwoRoutes(long.MaxValue), null, Solving.Token);
        string[] texts = [JsonSerializer.Serialize(answer, Web), JsonSerializer.Serialize((OptimalFlow)answer, Web)];
        foreach (string text in texts)
        {
            Assert.StartsWith("""{"status":"Optimal","summary":"Optimal: cost 18446744073709551638",""", text);
            Assert.Contains("""
                "cost":18446744073709551638,"flows":[8,2],"potentials":[
                """, text);
        }
    }

    [Fact]
    public void EveryKindOfAnswerGoesThroughJson()
    {
        HashSet<Type> seen = [];
        for (int seed = 0; seed < 300; seed++)
        {
            var options = new SolveOptions { Threshold = seed % 3 == 0 ? 5 : null };
            var answer = MinCostFlow.Solve(new RandomNetworks(seed).Network(), options, Solving.Token);
            var json = JsonSerializer.SerializeToElement(answer, Web);
            Assert.Equal($"{answer.Status}", json.GetProperty("status").GetString());
            Assert.Equal(answer is FeasibleFlow, json.TryGetProperty("flows", out _));
            if (answer is Infeasible none)
                Assert.Equal($"{none.Shortfall}", json.GetProperty("shortfall").GetRawText());
            seen.Add(answer.GetType());
        }

        Assert.Equal(5, seen.Count);
    }

    [Fact]
    public void AKeyedAnswerGoesThroughJsonWithOrWithoutAFlow()
    {
        var network = new Network<string>();
        network.SetNode("Mill", supply: 2.5);
        network.SetNode("Shop", supply: -2.5);
        var arc = network.AddArc("Mill", "Shop", cost: 0.1, capacity: 2);
        var none = JsonSerializer.SerializeToElement(network.Solve(null, Solving.Token), Web);
        Assert.Equal("""Infeasible ["Shop"]""", $"{none.GetProperty("status")} {none.GetProperty("cut").GetRawText()}");

        arc.Capacity = null;
        var answer = network.Solve(null, Solving.Token);
        JsonElement[] both =
        [
            JsonSerializer.SerializeToElement(answer),
            JsonSerializer.SerializeToElement(answer, AnswerContext.Default.NetworkAnswerString),
        ];
        Assert.All(both, json => Assert.Equal(
            "0 0.25 Shop 2.5",
            $"{json.GetProperty("Status")} {json.GetProperty("Cost")} {json.GetProperty("Flows")[0].GetProperty("To")} "
                + json.GetProperty("Flows")[0].GetProperty("Amount")));
    }

    [Fact]
    public void ADecimalAnswerIsInItsOwnUnits()
    {
        var network = new DecimalNetwork();
        network.AddArc(network.AddNode(0.3), network.AddNode(-0.3), cost: 0.1);
        string text = JsonSerializer.Serialize(network.Solve(null, Solving.Token), AnswerContext.Default.DecimalAnswer);
        Assert.Contains("""
            "Cost":0.03,"Flows":[0.3],
            """, text);
    }

    [Fact]
    public void ResultsGoIntoTheCallersBuffers()
    {
        var answer = MinCostFlow.Solve(TwoRoutes(20), null, Solving.Token);
        long[] flows = [-1, -1, -1], potentials = new long[2];
        answer.CopyFlowsTo(flows);
        answer.CopyPotentialsTo(potentials);
        Assert.Equal([8, 2, -1], flows);
        Assert.Equal(20, potentials[1] - potentials[0]);
        Assert.Throws<ArgumentException>(() => answer.CopyFlowsTo(new long[1]));

        var pipes = new FlowNetwork();
        pipes.AddNodes([0, 0, 0]);
        pipes.AddEdges([0, 2], [1, 1], [0, 0], [7, 4]);
        var most = MaxFlow.Solve(pipes, 0, 2, null, Solving.Token);
        bool[] side = [false, false, true];
        most.CopyFlowsTo(flows);
        most.CopySourceSideTo(side);
        Assert.Equal([4, -4, -1], flows);
        Assert.Equal([true, true, false], side);
        Assert.Equal("4 along 0 -> 1 -> 2", $"{Assert.Single(FlowPaths.Split(pipes, most))}");
    }

    [Fact]
    public void AnAnswerSaysWhyItLacksWhatIsAsked()
    {
        var network = TwoRoutes(20);
        network.AddNode(supply: 1);
        var answer = MinCostFlow.Solve(network, null, Solving.Token);
        Assert.Equal(
            "The answer has no cost. Infeasible: the supplies add up to 1, not 0",
            Assert.Throws<InvalidOperationException>(() => answer.Cost).Message);
    }

    [Fact]
    public void ACheckIsOfTheNetworkAsItIsNow()
    {
        var network = TwoRoutes(20);
        var answer = MinCostFlow.Solve(network, null, Solving.Token);
        Assert.True(answer.Check().IsAccepted);
        network.SetNodeLimits([0], [9]);
        Assert.Equal("10 leaves node 0, above its capacity 9", answer.Check().Reason);
    }

    private static FlowNetwork TwoRoutes(long planeCost)
    {
        var network = new FlowNetwork();
        network.AddNodes([10, -10]);
        network.AddArcs([0, 0], [1, 1], [3, planeCost], [8, FlowNetwork.Unlimited]);
        return network;
    }

    [JsonSerializable(typeof(DecimalAnswer))]
    [JsonSerializable(typeof(NetworkAnswer<string>))]
    private sealed partial class AnswerContext : JsonSerializerContext;
}
