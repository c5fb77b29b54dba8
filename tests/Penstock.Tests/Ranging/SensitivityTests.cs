using System.Numerics;
using Penstock.Collections;
using Penstock.Formats;
using Penstock.Formats.Problems;
using Penstock.Ranging;

namespace Penstock.Tests.Ranging;

/// <summary>Each price and range is checked by changing the problem, and solving it again by hand.</summary>
public sealed class SensitivityTests
{
    private const long Far = 500;

    public static TheoryData<Features> Kinds =>
        [.. StatedProblem.Combinations.Where(features => !features.HasFlag(Features.MaxFlow))];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryPriceAndRangeIsTrueAndNoRangeCouldBeWider(Features features)
    {
        Trial[] trials = [.. Trials(features, 28, mostWork: long.MaxValue / 2)];
        Assert.InRange(trials.Length, 5, 28);
        foreach (var trial in trials)
        {
            Assert.True(trial.Found.IsExact);
            trial.CheckAll();
        }
    }

    [Fact]
    public void WithNoWorkToSpareTheRangesStillHold()
    {
        Trial[] trials = [.. Trials(Features.NodeLimits | Features.WaysBack, 60, mostWork: 0)];
        Assert.Contains(trials, trial => !trial.Found.IsExact);
        Array.ForEach(trials, trial => trial.CheckAll());
    }

    [Fact]
    public void ADegenerateAssignmentHasItsWholeRangesWhateverThePotentials()
    {
        var network = new Network<string>();
        foreach (string name in (string[])["Ann", "Bob", "weld", "paint"])
            network.SetNode(name, char.IsUpper(name[0]) ? 1 : -1);
        var used = network.AddArc("Ann", "weld", 1.5m);
        var idle = network.AddArc("Ann", "paint", 4);
        network.AddArc("Bob", "weld", 6);
        network.AddArc("Bob", "paint", 2);

        // The other matching costs 6.5 more.
        var answer = network.Solve(cancellationToken: Solving.Token);
        Assert.Equal((null, 8), (answer.SensitivityOfArc(used).LowestCost, answer.SensitivityOfArc(used).HighestCost));
        Assert.Equal(-2.5m, answer.SensitivityOfArc(idle).LowestCost);
        Assert.Equal(1.5m, answer.SensitivityOfNode("weld").ShadowPrice);

        network.SetNode("Ann", 2);
        var none = network.Solve(cancellationToken: Solving.Token);
        Assert.Contains(
            "Infeasible", Assert.Throws<InvalidOperationException>(() => none.SensitivityOfArc(used)).Message);
    }

    [Fact]
    public void PricesForUnmetDemandAndSpareSupplyCountInTheShadowPrices()
    {
        int compared = 0;
        for (int seed = 0; seed < 75; seed++)
        {
            var random = new SeededRandom(seed);
            string Sometimes(int most) => random.Below(2) == 0 ? $"{random.Below(most)}" : "";
            int[] supplies = [.. Enumerable.Range(0, 5).Select(node => (node < 2 ? 1 : -1) * random.Between(1, 5))];
            string[] terms = [.. supplies.Select(
                own => $"{Sometimes(3)},{(own > 0 ? $",{Sometimes(5)}" : $"{Sometimes(12)},")}")];
            string arcs = "from,to,cost,capacity\n" + string.Concat(Enumerable.Range(0, 9)
                .Select(_ => $"n{random.Below(4)},n{random.Between(1, 4)},{random.Below(7)},{Sometimes(5)}\n"));
            string balance = ((string[])["exact", "surplus", "shortage"])[seed % 3];
            DecimalAnswer Solve(int raised)
            {
                string nodes = "node,supply,cost,shortage cost,surplus cost\n" + string.Concat(supplies.Select(
                    (own, node) => $"n{node},{own + (node == raised ? Math.Sign(own) : 0)},{terms[node]}\n"));
                var options = new ReadOptions { Nodes = [StreamOf(nodes)], Balance = Vocabulary.BalanceNamed(balance) };
                return NetworkFile.Read(StreamOf(arcs), options).Solve(cancellationToken: Solving.Token);
            }

            if (Solve(raised: -1) is not { Status: AnswerStatus.Optimal, Question.Priced: not null } best)
                continue;
            for (int node = 0; node < supplies.Length; node++, compared++)
            {
                var changed = Solve(node);
                Assert.Equal(
                    changed.Status == AnswerStatus.Optimal ? changed.Cost - best.Cost : (ExactNumber?)null,
                    best.SensitivityOfNode(node).ShadowPrice);
            }
        }

        Assert.InRange(compared, 100, 375);
    }

    private static MemoryStream StreamOf(string text) => new(System.Text.Encoding.UTF8.GetBytes(text));

    private static IEnumerable<Trial> Trials(Features features, int count, long mostWork)
    {
        for (int seed = 0; seed < count; seed++)
        {
            var stated = new StatedProblem(seed, features);
            Extend(stated, new SeededRandom(seed));
            var problem = stated.ToProblem();
            if (problem.Fault() is null && problem.Solve(new SolveOptions(), Solving.Token) is OptimalFlow best)
                yield return new Trial(stated, best, new Sensitivity(problem, best, mostWork));
        }
    }

    /// <summary>More nodes, with small numbers, so that there are ties, several islands and deep trees.</summary>
    private static void Extend(StatedProblem stated, SeededRandom random)
    {
        int sense = stated.Features.HasFlag(Features.Profits) ? -1 : 1, first = stated.Nodes.Count;
        for (int pairs = random.Below(3); pairs > 0; pairs--)
        {
            long amount = stated.Terminals is null ? random.Below(3) : 0;
            stated.Nodes.AddRange([(amount, null, 0), (-amount, null, 0)]);
        }

        for (int arcs = first + (3 * (stated.Nodes.Count - first)); arcs > 0; arcs--)
        {
            long cost = sense * random.Below(6);
            long? capacity = random.Below(3) == 0 ? null : random.Between(1, 3);
            bool isEdge = stated.Features.HasFlag(Features.WaysBack) && random.Below(2) == 0;
            int count = stated.Nodes.Count;
            stated.Arcs.Add(
                (random.Below(count), random.Below(count), cost, capacity, 0, isEdge ? (cost, capacity) : null));
        }
    }

    private sealed record Trial(StatedProblem Stated, OptimalFlow Best, Sensitivity Found)
    {
        private int Sense => Stated.Features.HasFlag(Features.Profits) ? -1 : 1;

        public void CheckAll()
        {
            for (int arc = 0; arc < Stated.Arcs.Count; arc++)
                CheckArc(arc);
            for (int node = 0; node < Stated.Nodes.Count; node++)
                CheckNode(node);
        }

        private static long? Whole(ExactNumber? number) => (long?)number?.Digits;

        private void CheckArc(int arc)
        {
            var (own, given) = (Found.OfArc(arc), Stated.Arcs[arc]);
            bool isEdge = given.Back == (given.Cost, given.Capacity);
            bool isBack = given.Back is not null && Best.Flows[arc] < 0;
            var (cost, capacity) = isBack ? given.Back.GetValueOrDefault() : (given.Cost, given.Capacity);
            (BigInteger? Change, bool IsAllowed) With(long newCost, long? newCapacity)
            {
                var back = isEdge ? (newCost, newCapacity) : given.Back;
                Stated.Arcs[arc] = isBack && !isEdge
                    ? given with { Back = (newCost, newCapacity) }
                    : given with { Cost = newCost, Capacity = newCapacity, Back = back };
                var result = (Change(), Stated.ToProblem().Fault() is null);
                Stated.Arcs[arc] = given;
                return result;
            }

            long flow = (long)Best.Flows[arc] * (isBack ? -1 : 1);
            foreach (var (end, step) in ((long?, int)[])[(Whole(own.LowestCost), -1), (Whole(own.HighestCost), 1)])
            {
                long last = end ?? (step * Far);
                Assert.Equal(((last - cost) * flow, true), With(last, capacity));
                if (end is not null && own.IsExact && With(last + step, capacity) is (var beyond, true))
                    Assert.NotEqual((last + step - cost) * flow, beyond);
            }

            if (With(cost, capacity + 1) is (var change, true))
                CheckCapacityPrice(change, own.CapacityShadowPrice, own.IsExact);
        }

        private void CheckNode(int node)
        {
            var (own, given) = (Found.OfNode(node), Stated.Nodes[node]);
            Stated.Nodes[node] = given with { Capacity = given.Capacity + 1 };
            CheckCapacityPrice(Change(), own.CapacityShadowPrice ?? 0, own.IsExact);
            Stated.Nodes[node] = given;

            int step = given.Supply > 0 ? 1 : -1;
            BigInteger? With(int? supplier)
            {
                var before = Stated.Nodes.ToArray();
                Stated.Nodes[node] = given with { Supply = given.Supply + step };
                if (supplier is { } other)
                    Stated.Nodes[other] = Stated.Nodes[other] with { Supply = Stated.Nodes[other].Supply - step };
                var change = Change();
                Stated.Nodes.Clear();
                Stated.Nodes.AddRange(before);
                return change;
            }

            int[] suppliers =
                [.. Enumerable.Range(0, Stated.Nodes.Count).Where(other => Stated.Nodes[other].Supply > 0)];
            var expected =
                Stated.Balance == Balance.Exact ? Sense * suppliers.Min(other => Sense * With(other)) : With(null);
            Assert.Equal(expected, own.ShadowPrice?.Digits);
        }

        private void CheckCapacityPrice(BigInteger? change, ExactNumber price, bool isExact) =>
            Assert.True(isExact ? change == price.Digits : Sense * change >= Sense * price.Digits, $"{change} {price}");

        /// <summary>How the optimum has moved, with the amount that is sent as it was. Null if there is none.</summary>
        private BigInteger? Change() => Stated.SolveByHand((long?)Best.Throughput?.Amount).Objective - Best.Cost;
    }
}
