using System.Runtime.CompilerServices;
using System.Text.Json;
using Penstock.Collections;

namespace Penstock.Tests;

public sealed class KeyedLiveNetworkTests
{
    public static MatrixTheoryData<Balance, bool> Modes => new(Enum.GetValues<Balance>(), [false, true]);

    [Theory]
    [MemberData(nameof(Modes))]
    public void AgreesWithAColdSolveAfterEachBatch(Balance balance, bool maximize)
    {
        HashSet<AnswerStatus> seen = [];
        for (int seed = 0; seed < 20; seed++)
        {
            var twins = new Twins(seed, balance, maximize);
            var live = twins.Live;
            Dictionary<NetworkArc<int>, ExactNumber> flows = [];
            for (int step = 0; step < 40; step++)
            {
                if (twins.Step() is not { } cold)
                    continue;

                var answer = live.GetAnswer();
                Assert.True(answer.Check().IsAccepted, $"seed {seed} step {step}: {answer.Check()}");
                Assert.Equal((cold.Status, cold.Status), (live.Status, answer.Status));
                Assert.Equal(twins.Cold.Nodes.Select(node => $"{node}"), live.Nodes.Select(node => $"{node}"));
                seen.Add(live.Status);
                if (live.Status != AnswerStatus.Optimal)
                    continue;

                Assert.Equal((cold.Cost, cold.Cost), (live.Cost, answer.Cost));
                foreach (var change in live.ChangedFlows)
                {
                    Assert.NotEqual(change.Before, change.After);
                    Assert.Equal(flows.GetValueOrDefault(change.Arc), change.Before);
                    flows[change.Arc] = change.After;
                }

                Assert.Equal(answer.Flows.Count, flows.Count(flow => flow.Value != 0));
                Assert.All(live.Arcs, arc => Assert.Equal(
                    (answer.Flow(arc), answer.Flow(arc), answer.Flow(arc.To, arc.From)),
                    (flows.GetValueOrDefault(arc), live.Flow(arc), live.Flow(arc.To, arc.From))));
            }
        }

        Assert.Equal([AnswerStatus.Optimal, AnswerStatus.Infeasible, AnswerStatus.Unbounded], seen.Order());
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void SensitivityAgreesWithColdSolvesOfEachWhatIf(Balance balance, bool maximize)
    {
        ExactNumber little = 0.01, sense = maximize ? -1 : 1;
        int ends = 0, prices = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            var twins = new Twins(seed, balance, maximize);
            var live = twins.Live;
            for (int step = 0; step < 30; step++)
            {
                if (twins.Step() is not { Status: AnswerStatus.Optimal } || step % 5 != 4)
                    continue;
                foreach (var (arc, twin) in live.Arcs.Zip(twins.Cold.Arcs))
                {
                    var (least, most) = live.GetCostRange(arc);
                    foreach (var (end, outwards) in new[] { (least, -little), (most, little) })
                    {
                        Assert.True(StaysOptimal(arc, twin, end ?? outwards * 10_000), $"seed {seed} step {step}");
                        Assert.False(end is { } limit && StaysOptimal(arc, twin, limit + outwards));
                        ends += end is null ? 0 : 1;
                    }

                    AssertPrice(live.GetCapacityValue(arc), more => twin.Capacity += more);
                }

                foreach (var node in twins.Cold.Nodes)
                    AssertPrice(live.GetNodeCapacityValue(node.Key), more => node.Capacity += more);
            }

            bool StaysOptimal(NetworkArc<int> arc, NetworkArc<int> twin, ExactNumber cost)
            {
                var flow = live.Flow(arc);
                var paying = flow >= 0 || arc.WayBack is null ? flow : arc.IsUndirected ? -flow : 0;
                twin.Cost = cost;
                var best = twins.SolveCold();
                twin.Cost = arc.Cost;
                return best?.Status == AnswerStatus.Optimal && best.Cost == live.Cost + ((cost - arc.Cost) * paying);
            }

            void AssertPrice(ExactNumber price, Action<ExactNumber> widen)
            {
                widen(little);
                if (twins.SolveCold() is { } best)
                    Assert.Equal(sense * (live.Cost - best.Cost), price * little);
                widen(-little);
                prices += price == 0 ? 0 : 1;
            }
        }

        Assert.True(ends > 100 && prices > 10, $"{ends} ends and {prices} prices");
    }

    [Theory]
    [MemberData(nameof(Modes))]
    public void LargeBatchesOfDoublesStayWithinTheErrorBound(Balance balance, bool maximize)
    {
        const int Nodes = 100;
        var random = new SeededRandom(7);
        var live = new LiveNetwork<int> { Balance = balance, Maximize = maximize, CostPlaces = maximize ? 4 : null };
        var cold = new Network<int> { Balance = balance, Maximize = maximize };
        double Cost() => (maximize ? -1 : 1) * (random.Below(9) == 0 ? 1e6 : Math.Sqrt(random.Between(1, 99) * 1e-11));
        for (int step = 0; step < 6; step++)
        {
            for (int count = step % 3 == 0 ? 700 : 5; count > 0; count--)
            {
                var (from, to, cost, amount) = (count % Nodes, random.Below(Nodes), Cost(), Math.Sqrt(count) / 99);
                live.AddEdge(from, to, cost);
                cold.AddEdge(from, to, cost);
                (live[to].Capacity, live[to].Cost) = (cold[to].Capacity, cold[to].Cost) = (5 + amount, Cost());
                live[from].Supply = cold[from].Supply += amount;
                live[to].Supply = cold[to].Supply -= amount;
            }

            live.Solve(Solving.Token);
            var expected = cold.Solve(null, Solving.Token);
            var bound = live.ErrorBound + expected.ErrorBound;
            Assert.InRange(live.Cost, expected.Cost - bound, expected.Cost + bound);
            Assert.InRange(live.ErrorBound.ToDouble(), double.Epsilon, maximize ? 1 : 1e-6);
            Assert.True(live.GetAnswer().Check().IsAccepted);
        }
    }

    [Fact]
    public void StartsFromACopyAndIsChangedByKeys()
    {
        var network = new Network<string>(StringComparer.OrdinalIgnoreCase) { Balance = Balance.Surplus };
        network.SetNode("Mill", supply: 12);
        network.SetNode("Shop", supply: -10);
        network.SetNode("Hub", capacity: 6, cost: 0.5);
        var foreign = network.AddArc("Mill", "Hub", 1);
        network.AddEdge("Shop", "Hub", 1);
        network.AddArc("Mill", "Shop", 9.004).WayBack = (2, 1);
        var live = new LiveNetwork<string>(network) { CostPlaces = 2 };
        Assert.Throws<InvalidOperationException>(() => live.Cost);

        Assert.Equal((AnswerStatus.Optimal, 51), (live.Solve(Solving.Token), live.Cost));
        Assert.InRange<ExactNumber>(live.ErrorBound, 0.016, 0.5);
        Assert.Equal((6, 6.5), (live.Flow("hub", "shop"), live.GetNodeCapacityValue("hub")));
        Assert.Throws<ArgumentException>(() => live.Flow(foreign));
        Assert.Throws<KeyNotFoundException>(() => live["Hub", "Mill"]);

        live["hub", "shop"].Capacity = 5;
        live.RemoveArc(live["Mill", "Shop"]);
        Assert.Throws<InvalidOperationException>(live.GetAnswer);
        Assert.Equal(AnswerStatus.Infeasible, live.Solve(Solving.Token));
        var none = live.GetAnswer();
        Assert.StartsWith("Infeasible: Shop needs 10", $"{none}", StringComparison.Ordinal);

        live["Shop"].Supply = -5;
        live.Solve(Solving.Token);
        Assert.Equal(
            ["Mill -> Hub: 5, was 6", "Shop <-> Hub: -5, was -6", "Mill <-> Shop: 0, was 4"],
            live.ChangedFlows.Select(change => $"{change}"));
        Assert.Equal(["Mill -> Hub", "Shop <-> Hub"], live.ArcsAt("Hub").Select(arc => $"{arc}"));
        string json = JsonSerializer.Serialize(live.ChangedFlows);
        Assert.Contains("\"Before\":6,\"After\":5", json, StringComparison.Ordinal);
        Assert.True(none.Check().IsAccepted);
        Assert.Equal(3, network.Arcs.Count);
    }

    [Fact]
    public void AStoppedSolveGoesOnAndAReportCannotChangeTheNetwork()
    {
        var report = new Report();
        var live = new LiveNetwork<char> { Options = new SolveOptions { Progress = report } };
        var arc = live.AddArc('a', 'b', cost: 2, capacity: double.PositiveInfinity);
        (live['a'].Supply, live['b'].Supply) = (3, -3);
        Assert.Equal(AnswerStatus.Stopped, live.Solve(new CancellationToken(canceled: true)));
        Assert.Equal(AnswerStatus.Stopped, live.GetAnswer().Status);

        foreach (var meddle in (Action[])[() => arc.Cost = 9, () => live.RemoveNode('a'), () => live.Solve()])
        {
            report.Action = meddle;
            var refusal = Assert.Throws<InvalidOperationException>(() => live.Solve(Solving.Token));
            Assert.Contains("in use", refusal.Message, StringComparison.Ordinal);
        }

        report.Action = null;
        Assert.Equal((AnswerStatus.Optimal, 6), (live.Solve(Solving.Token), live.Cost));
        Assert.Equal(3, Assert.Single(live.ChangedFlows).After);
    }

    [Fact]
    public void WhatLeavesIsLetGo()
    {
        var live = new LiveNetwork<string> { Balance = Balance.Shortage };
        live.SetNode("van", supply: -3);
        WeakReference[] orders = [.. Enumerable.Range(0, 3000).Select(order => ComeAndGo(live, order))];
        GC.Collect();
        Assert.Equal(2, orders.Count(order => order.IsAlive) - live.ChangedFlows.Count(flow => flow.After == 0));
        Assert.Equal((3, 2), (live.Nodes.Count, live.Arcs.Count));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference ComeAndGo(LiveNetwork<string> live, int order)
    {
        live.SetNode($"{order}", supply: 1, capacity: 1);
        var arc = live.AddArc($"{order}", "van", Math.Sqrt(order));
        live.RemoveNode($"{order - 2}");
        Assert.Equal(AnswerStatus.Optimal, live.Solve(Solving.Token));
        return new WeakReference(arc);
    }

    private sealed class Report : IProgress<SolveProgress>
    {
        public Action? Action { get; set; }

        void IProgress<SolveProgress>.Report(SolveProgress value) => Action?.Invoke();
    }

    /// <summary>A live network and a plain one that get the same random changes. Numbers are in halves.</summary>
    private sealed class Twins(int seed, Balance balance, bool maximize)
    {
        private const int Keys = 5;

        private readonly SeededRandom random = new(seed);

        public LiveNetwork<int> Live { get; } = new() { Balance = balance, Maximize = maximize };

        public Network<int> Cold { get; } = new() { Balance = balance, Maximize = maximize };

        /// <summary>Null if the network is no min-cost flow problem.</summary>
        public NetworkAnswer<int>? SolveCold() =>
            new Snapshot<int>(Cold).Question.Fault() is null ? Cold.Solve(null, Solving.Token) : null;

        /// <summary>Makes a batch of changes and solves both. A fault is refused by both, and then taken out.</summary>
        public NetworkAnswer<int>? Step()
        {
            for (int count = random.Between(1, 4); count > 0; count--)
                Change();
            if (SolveCold() is { } answer)
            {
                Live.Solve(Solving.Token);
                return answer;
            }

            Assert.Throws<InvalidOperationException>(() => Live.Solve(Solving.Token));
            foreach (var arc in Live.Arcs.Concat(Cold.Arcs).Where(arc => arc.WayBack is not null || arc.Lower < 0))
                (arc.WayBack, arc.Capacity, arc.Lower) = (null, null, 0);
            return null;
        }

        private ExactNumber Draw(int least, int most) => new(5 * random.Between(least, most), 1);

        private void Change()
        {
            var (from, to, at) = (random.Below(Keys), random.Below(Keys), random.Below(Cold.Arcs.Count + 1) - 1);
            var (cost, amount) = ((maximize ? -1 : 1) * Draw(-1, random.Below(2) * 9), Draw(0, 6));
            ExactNumber? capacity = random.Below(3) == 0 ? null : amount;
            var lower = random.Below(4) == 0 && amount > 0 ? Draw(-1, 1) : 0;
            NetworkArc<int>[] arcs = at < 0 ? [] : [Live.Arcs[at], Cold.Arcs[at]];
            switch (random.Below(16))
            {
                case 0:
                    Remove(from, to);
                    break;
                case 1 when at >= 0:
                    Assert.True(Live.RemoveArc(arcs[0]) && !Live.RemoveArc(arcs[0]) && Cold.RemoveArc(arcs[1]));
                    break;
                case 2 or 3:
                    Array.ForEach(arcs, arc => arc.Cost = cost);
                    break;
                case 4:
                    Array.ForEach(arcs, arc => (arc.Capacity, arc.Lower, arc.Capacity) = (null, lower, capacity));
                    break;
                case 5:
                    Array.ForEach(arcs, arc => arc.WayBack = at % 3 == 0 ? null : (cost, capacity));
                    break;
                case 6 or 7 when Cold.Contains(from):
                    var limits = at % 3 == 0 ? (null, 0) : (capacity, cost);
                    (Live[from].Capacity, Live[from].Cost) = (Cold[from].Capacity, Cold[from].Cost) = limits;
                    break;
                case 8 or 9 when Cold.Contains(from) && Cold.Contains(to):
                    AddSupply(from, amount);
                    AddSupply(to, balance == Balance.Exact ? -amount : -Draw(0, 6));
                    break;
                case 10 or 11 or 12:
                    cost = (cost < 0) == maximize ? cost : 0;
                    Live.AddEdge(from, to, cost, capacity);
                    Cold.AddEdge(from, to, cost, capacity);
                    break;
                default:
                    Live.AddArc(from, to, cost, capacity);
                    Cold.AddArc(from, to, cost, capacity);
                    break;
            }
        }

        private void AddSupply(int node, ExactNumber amount) => Live[node].Supply = Cold[node].Supply += amount;

        private void Remove(int node, int heir)
        {
            if (Cold.Contains(node) && Cold.Contains(heir))
                AddSupply(heir, Cold[node].Supply);
            Assert.Equal(Cold.RemoveNode(node), Live.RemoveNode(node));
        }
    }
}
