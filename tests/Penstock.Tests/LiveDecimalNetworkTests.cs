using Penstock.Collections;

namespace Penstock.Tests;

public sealed class LiveDecimalNetworkTests
{
    [Theory]
    [InlineData(Balance.Exact)]
    [InlineData(Balance.Surplus)]
    [InlineData(Balance.Shortage)]
    [InlineData(Balance.MaxFlow)]
    public void AgreesWithAColdSolveAsDecimalPlacesArrive(Balance balance)
    {
        int optima = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new SeededRandom(seed);
            var live = new LiveDecimalNetwork(new DecimalNetwork { Balance = balance }, null, Solving.Token);
            live.Apply([.. Enumerable.Repeat(Change.AddNode(), 4)], Solving.Token);
            var supplies = new ExactNumber[4];
            List<(int Tail, int Head, ExactNumber Cost, ExactNumber? Capacity, ExactNumber Lower)> arcs = [];
            List<ExactNumber> flows = [];
            for (int step = 0; step < 30; step++)
            {
                // Up to 15 places, so that the repair also moves from 64 bits to 128.
                ExactNumber Draw(int least, int most) => new(random.Between(least, most), random.Below(1 + (step / 2)));
                var (tail, head, amount) = (random.Below(4), random.Below(4), Draw(0, 9));
                arcs.Add((tail, head, Draw(-2, 20), step % 4 == 0 ? null : amount + Draw(0, 9), -Draw(0, 1)));
                supplies[tail] += amount;
                supplies[head] -= balance == Balance.Exact ? amount : Draw(0, 9);
                live.Apply(
                    [
                        Change.AddArc(tail, head, arcs[^1].Cost, arcs[^1].Capacity, arcs[^1].Lower),
                        Change.SetSupply(tail, supplies[tail]),
                        Change.SetSupply(head, supplies[head]),
                    ],
                    Solving.Token);

                var cold = new DecimalNetwork { Balance = balance };
                Array.ForEach(supplies, supply => cold.AddNode(supply));
                arcs.ForEach(arc => cold.AddArc(arc.Tail, arc.Head, arc.Cost, arc.Capacity, arc.Lower));
                var (expected, answer) = (cold.Solve(null, Solving.Token), live.GetAnswer());
                Assert.True(answer.Check().IsAccepted, $"seed {seed} step {step}: {answer.Check()}");
                Assert.Equal(supplies, live.GetNodes().Select(live.Supply));
                Assert.Equal(arcs, live.GetArcs().Select(arc =>
                    (live.Tail(arc), live.Head(arc), live.UnitCost(arc), live.Capacity(arc), live.Lower(arc))));

                // A cold solve takes a tiny imbalance in long numbers for rounding, and mends it.
                if (expected.Notes.Count == 0)
                    Assert.Equal((expected as DecimalOptimum)?.Cost, (answer as DecimalOptimum)?.Cost);
                if (answer is not DecimalOptimum best)
                    continue;

                optima++;
                Assert.Equal(best.Cost, live.Cost);
                Assert.Equal(
                    live.GetArcs().Where(arc => best.Flow(arc) != flows.ElementAtOrDefault(arc)),
                    live.GetChangedArcs().Order());
                flows = [.. live.GetArcs().Select(live.Flow)];
            }
        }

        Assert.InRange(optima, 300, 3000);
    }

    [Fact]
    public void AnswersWhatIfInTheCallersUnits()
    {
        var network = new DecimalNetwork();
        int cheap = network.AddArc(network.AddNode(2.5), network.AddNode(-2.5), cost: 1.2, capacity: 2);
        network.AddArc(0, 1, cost: 2);
        var live = new LiveDecimalNetwork(network, null, Solving.Token);
        live.Apply([Change.SetCost(cheap, 1.15)], Solving.Token);

        Assert.Equal("Optimal: cost 3.3", live.ToString());
        Assert.Equal((null, 2), live.GetCostRange(cheap));
        Assert.Equal(0.85, live.GetCapacityValue(cheap));
    }

    [Theory]
    [InlineData(Balance.Shortage, null, 1e-9)]
    [InlineData(Balance.MaxFlow, null, 1e-9)]
    [InlineData(Balance.Shortage, 6, 1e-3)]
    public void TakesDistancesBesideALargePenaltyForAsLongAsTheyCome(Balance balance, int? places, double mostError)
    {
        const int Vans = 20, Orders = 1500, Seats = 70;
        var random = new SeededRandom(1);
        var all = new DecimalNetwork { Balance = balance };
        all.AddNode(-Orders);
        for (int van = 0; van < Vans; van++)
            all.AddNode(-Seats);
        var live = places is { } stated
            ? LiveDecimalNetwork.Rounded(all, stated, null, Solving.Token)
            : new LiveDecimalNetwork(all, null, Solving.Token);
        for (int order = 0; order < Orders; order++)
        {
            int node = all.AddNode(1);
            (int Van, double Cost)[] choices =
                [(0, 1e6), .. random.Permutation(Vans).Take(3).Select(van => (van + 1, Distance()))];
            Array.ForEach(choices, choice => all.AddArc(node, choice.Van, choice.Cost));
            live.Apply(
                [Change.AddNode(1), .. choices.Select(choice => Change.AddArc(node, choice.Van, choice.Cost))],
                Solving.Token);
            Assert.Equal((AnswerStatus.Optimal, choices[1].Cost), (live.AnswerStatus, live.UnitCost(4 * order + 1)));
        }

        var cold = (DecimalOptimum)all.Solve(null, Solving.Token);
        Assert.InRange(live.ErrorBound.ToDouble(), double.Epsilon, mostError);
        AssertWithin(live.ErrorBound + cold.ErrorBound, cold.Cost, live.Cost);
        var answer = (DecimalOptimum)live.GetAnswer();
        Assert.Equal((true, live.Cost, live.ErrorBound), (answer.Check().IsAccepted, answer.Cost, answer.ErrorBound));
        Assert.StartsWith("costs were rounded to ", Assert.Single(answer.Notes), StringComparison.Ordinal);

        double Distance() => Math.Sqrt(Math.Pow(random.Below(1 << 30) / 1e9, 6));
    }

    [Fact]
    public void RoundsToTheStatedPlacesAndKeepsTheTrueCosts()
    {
        var network = new DecimalNetwork();
        network.AddArc(network.AddNode(10), network.AddNode(-10), cost: 1.234);
        var live = LiveDecimalNetwork.Rounded(network, costPlaces: 2, null, Solving.Token);
        Assert.Equal((12.3, 0.05, 1.234), (live.Cost, live.ErrorBound, live.UnitCost(0)));
        live.Apply([Change.SetCost(0, 1.236)], Solving.Token);
        Assert.Equal((12.4, 0.05), (live.Cost, live.ErrorBound));
        live.Apply([Change.SetCost(0, 1.5)], Solving.Token);
        Assert.Equal((15, 0), (live.Cost, live.ErrorBound));
    }

    [Fact]
    public void DigitsComeBackWhenThereIsRoomAgain()
    {
        var network = new DecimalNetwork();
        network.AddArc(network.AddNode(1), network.AddNode(-1), cost: 1_000_000);
        network.AddArc(0, 1, 1e-25);
        var live = new LiveDecimalNetwork(network, null, Solving.Token);
        Assert.Equal((0, 1e-25), (live.Cost, live.UnitCost(1)));
        Assert.InRange<ExactNumber>(live.ErrorBound, 1e-25, 1e-19);

        for (int step = 0; step < 5; step++)
            live.Apply([Change.SetCost(0, 0.5)], Solving.Token);
        Assert.Equal((1e-25, 0), (live.Cost, live.ErrorBound));
        Assert.Throws<ArgumentException>(() => live.Apply([Change.SetSupply(0, 1e19)], Solving.Token));
    }

    /// <summary>
    /// The twin has the same changes with its amounts in units of 10^−20 and no wide arc, so it rounds nothing.
    /// </summary>
    [Theory]
    [InlineData(Balance.Exact, 0)]
    [InlineData(Balance.Surplus, 1)]
    [InlineData(Balance.Shortage, 2)]
    [InlineData(Balance.MaxFlow, 0)]
    [InlineData(Balance.Exact, 3)]
    public void RoundingKeepsAFlowAndStaysWithinItsBound(Balance balance, int costPlaces)
    {
        ExactNumber unit = 1e-20, wide = 1e8;
        int rounded = 0, proofs = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new SeededRandom(seed);
            var start = new DecimalNetwork { Balance = balance };
            var twin = new LiveDecimalNetwork(start, null, Solving.Token);
            var live = LiveDecimalNetwork.Rounded(start, costPlaces, null, Solving.Token);
            Apply(_ => [.. Enumerable.Repeat(Change.AddNode(), 4), Change.AddArc(0, 0)]);
            var supplies = new ExactNumber[4];
            List<ExactNumber> flows = [];
            for (int step = 0; step < 25; step++)
            {
                ExactNumber Draw(int least, int most) => new(random.Between(1000 * least, 1000 * most), 3);
                var (tail, head, amount, cost) = (random.Below(4), random.Below(4), Draw(0, 90), Draw(-seed % 2, 9));
                var (capacity, lower) = (amount + (step % 2 == 0 ? 0 : Draw(-9, 9) + 8), step % 5 == 0 ? -amount : 0);
                bool isUnlimited = capacity < lower || (cost > 9 && step % 3 == 0);
                supplies[tail] += amount;
                supplies[head] -= amount;
                live.Apply([Change.SetBounds(0, step % 10 < 6 ? wide : 0)], Solving.Token);
                CheckChangedArcs();
                Apply(scale =>
                [
                    Change.AddArc(tail, head, cost, isUnlimited ? null : capacity * scale, lower * scale),
                    Change.SetSupply(tail, supplies[tail] * scale),
                    Change.SetSupply(head, supplies[head] * scale),
                ]);
                CheckChangedArcs();

                var answer = live.GetAnswer();
                Assert.True(answer.Check().IsAccepted, $"seed {seed} step {step}: {answer.Check()}");
                Assert.Equal(supplies.Select(supply => supply * unit), live.GetNodes().Select(live.Supply));
                proofs += answer.Status == AnswerStatus.Infeasible ? 1 : 0;
                if (twin.AnswerStatus != AnswerStatus.Optimal)
                    continue;
                Assert.Equal(0, twin.ErrorBound);
                AssertWithin(live.ErrorBound, twin.Cost * unit, live.Cost);
                rounded += answer.Notes.Any(note => note.Contains("amounts", StringComparison.Ordinal)) ? 1 : 0;
            }

            void Apply(Func<ExactNumber, Change[]> changes)
            {
                twin.Apply(changes(1), Solving.Token);
                live.Apply(changes(unit), Solving.Token);
            }

            void CheckChangedArcs()
            {
                if (live.AnswerStatus != AnswerStatus.Optimal)
                    return;
                Assert.Equal(
                    live.GetArcs().Where(arc => live.Flow(arc) != flows.ElementAtOrDefault(arc)),
                    live.GetChangedArcs().Order());
                flows = [.. live.GetArcs().Select(live.Flow)];
            }
        }

        Assert.InRange(rounded, 150, 700);
        Assert.InRange(proofs, balance == Balance.MaxFlow ? 0 : 1, 1000);
    }

    private static void AssertWithin(ExactNumber bound, ExactNumber expected, ExactNumber actual) =>
        Assert.InRange(actual, expected - bound, expected + bound);
}
