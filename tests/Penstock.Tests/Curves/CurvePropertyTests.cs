namespace Penstock.Tests.Curves;

/// <summary>
/// From a keyed network to its answer, with edges, node limits, profits, lower bounds and every balance.
/// </summary>
public sealed class CurvePropertyTests
{
    private static readonly int Seeds =
        int.TryParse(Environment.GetEnvironmentVariable("SEEDS"), out int more) ? more : 150;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WholeFlowsCostWhatUnitArcsDo(bool hasFunctions)
    {
        Each(seed =>
        {
            var network = CurvedNetworks.Make(seed, hasFunctions);
            var answer = Checked(network, new SolveOptions { Whole = true });
            var (units, constant) = CurvedNetworks.InUnitArcs(network, units: 60);
            var expected = units.Solve(cancellationToken: Solving.Token);
            if (expected.Status == AnswerStatus.Unbounded && answer.Status == AnswerStatus.Optimal)
                return false;
            Assert.Equal(expected.Status, answer.Status);
            if (answer.Status != AnswerStatus.Optimal || answer.Flows.Any(flow => flow.Amount > 60))
                return false;

            Assert.All(answer.Flows, flow => Assert.Equal(0, flow.Amount.Trimmed().Places));
            var slack = hasFunctions ? answer.ErrorBound + expected.ErrorBound + (1e-12 * Size(answer.Cost)) : 0;
            Assert.InRange(answer.Cost - expected.Cost - constant, -slack, slack);
            Assert.InRange(answer.Cost - CurvedNetworks.CostOf(network, answer), -slack, slack);
            Assert.InRange(answer.ErrorBound, 0, hasFunctions ? 1e-8 * Size(answer.Cost) : 0);
            return true;
        });
    }

    [Theory]
    [InlineData(1e-8, false)]
    [InlineData(1e-8, true)]
    [InlineData(1e-3, true)]
    public void RealFlowsAreWithinTheGapOfTheirOwnDualBound(double gap, bool hasFunctions)
    {
        Each(seed =>
        {
            var network = CurvedNetworks.Make(seed, hasFunctions, hasFractions: seed % 2 == 0);
            var answer = Checked(network, new SolveOptions { Gap = gap });
            Assert.NotEqual(AnswerStatus.Stopped, answer.Status);
            if (answer.Status != AnswerStatus.Optimal || answer.Flows.Any(flow => flow.Amount > 1000))
                return false;

            var (cost, bound) = (CurvedNetworks.CostOf(network, answer), CurvedNetworks.DualBound(network, answer));
            double largestPotential = network.Nodes.Max(node => Math.Abs(answer.Potential(node.Key).ToDouble()));
            var slack = answer.ErrorBound + (1e-11 * Size(cost)) + (1e-14 * largestPotential);
            Assert.InRange(answer.Cost - cost, -slack, slack);
            Assert.InRange(network.Maximize ? bound - cost : cost - bound, -slack, slack);
            Assert.InRange(answer.ErrorBound, 0, gap * Size(cost));
            return true;
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheCheapestMaxFlowCostsWhatItsAmountDoesAsASupply(bool isWhole)
    {
        var options = new SolveOptions { Whole = isWhole };
        Each(seed =>
        {
            var network = CurvedNetworks.Make(seed, hasFunctions: false);
            network.Balance = Balance.Exact;
            foreach (var node in network.Nodes)
                node.Supply = 0;
            network[0].Capacity ??= 12;
            foreach (var arc in network.Arcs.Where(arc => arc.Lower < 0))
                (arc.Capacity, arc.Lower) = (null, 0);
            var most = network.SolveCheapestMaxFlow(0, 1, options, Solving.Token);
            Assert.True(most.Check().IsAccepted, $"{most} {most.Check()}");
            if (most.Status != AnswerStatus.Optimal)
                return false;

            Assert.Equal(network.SolveMaxFlow(0, 1, options, Solving.Token).Sent, most.Sent);
            (network[0].Supply, network[1].Supply) = (most.Sent, -most.Sent);
            var supplied = Checked(network, options);
            var slack = most.ErrorBound + supplied.ErrorBound;
            Assert.InRange(most.Cost - supplied.Cost, -slack, slack);
            return true;
        });
    }

    private static ExactNumber Size(ExactNumber cost) => Math.Max(1, Math.Abs(cost.ToDouble()));

    private static NetworkAnswer<int> Checked(Network<int> network, SolveOptions options)
    {
        var answer = network.Solve(options, Solving.Token);
        Assert.True(answer.Check().IsAccepted, $"{answer} {answer.Check()}");
        return answer;
    }

    /// <summary>The check says whether its seed had an optimum to compare, as at least a third must.</summary>
    private static void Each(Func<int, bool> check)
    {
        int compared = 0;
        List<string> faults = [];
        for (int seed = 0; seed < Seeds; seed++)
        {
            if (Record.Exception(() => compared += check(seed) ? 1 : 0) is { } fault)
                faults.Add($"seed {seed}: {fault.Message.ReplaceLineEndings(" ")}");
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(8))}");
        Assert.InRange(compared, Seeds / 3, Seeds);
    }
}
