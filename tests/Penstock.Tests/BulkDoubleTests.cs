using System.Numerics;

namespace Penstock.Tests;

/// <summary>
/// Doubles in spans. The truth comes from successive shortest paths on the decimals that print the doubles, which are
/// added and multiplied with no rounding.
/// </summary>
public sealed class BulkDoubleTests
{
    private const double Infinity = double.PositiveInfinity;

    // Enough for every digit of the smallest doubles here.
    private const int Places = 330;

    private static readonly double[][] Magnitudes =
        [[1], [1e-3, 1, 1e3], [1, 1, 1, 1e15], [1e-300, 1e-20, 1, 1e9, 1e18], [1e-300], [1e17]];

    [Fact]
    public void ShortDecimalsStayExact()
    {
        var network = new DecimalNetwork();
        network.AddNodes([0.3, 0, -0.1]);
        network.AddNode(-0.2m);
        network.AddArcs([0, 1, 1, 0], [1, 2, 3, 3], [0.1, 0.25, 0.7, 1e15], [Infinity, 0.1, 0.15, 1e18]);
        var answer = network.Solve(null, Solving.Token);
        Assert.Equal((50000000000000.155m, 0), (answer.Cost, answer.ErrorBound));

        double[] flows = new double[4];
        answer.CopyFlowsTo(flows);
        Assert.Equal([0.25, 0.1, 0.15, 0.05], flows);
    }

    [Fact]
    public void TheOptimumIsWithinASmallBound()
    {
        int optimal = 0;
        for (int seed = 0; seed < 540; seed++)
        {
            var random = new Random(seed);
            double Draw(double[] sizes) => random.GetItems(sizes, 1)[0] * random.NextDouble();
            double[] costSizes = Magnitudes[seed % 6], amountSizes = Magnitudes[seed / 6 % 6];
            int nodes = random.Next(2, 8), arcs = random.Next(1, 20);
            int[] tails = [0, .. Enumerable.Range(0, arcs).Select(_ => random.Next(nodes))];
            int[] heads = [nodes - 1, .. Enumerable.Range(0, arcs).Select(_ => random.Next(nodes))];
            double[] costs = Array.ConvertAll(tails, _ => Draw(costSizes));
            double[] capacities = Array.ConvertAll(tails, _ => random.Next(5) == 0 ? Infinity : Draw(amountSizes));
            double amount = Draw(amountSizes);
            capacities[0] = seed % 5 == 0 ? capacities[0] : Infinity;

            var network = new DecimalNetwork();
            network.AddNodes([amount, .. new double[nodes - 2], -amount]);
            network.AddArcs(tails, heads, costs, capacities);
            var answer = network.Solve(null, Solving.Token);
            var (sent, cost) = Cheapest(nodes, tails, heads, costs, capacities, amount);
            if (answer.Scaled is Stopped { Reason: StopReason.Precision })
                continue;

            Assert.True(answer.Check().IsAccepted, $"seed {seed}");
            var status = sent == amount ? AnswerStatus.Optimal : AnswerStatus.Infeasible;
            Assert.Equal((seed, status), (seed, answer.Status));
            if (answer.Status != AnswerStatus.Optimal)
                continue;
            AssertWithin(answer.Cost, answer.ErrorBound, cost, seed);
            optimal++;
        }

        Assert.InRange(optimal, 450, 540);
    }

    [Fact]
    public void TheCutIsWithinASmallBoundAfterEachChange()
    {
        for (int seed = 0; seed < 140; seed++)
        {
            var random = new Random(seed);
            double Draw() => random.Next(6) == 0 ? 0
                : seed % 7 == 6 ? random.Next(99) / 10.0
                : random.GetItems(Magnitudes[seed % 7], 1)[0] * random.NextDouble();
            int nodes = random.Next(1, 7), edges = random.Next(12);
            int[] Ends() => [.. Enumerable.Range(0, edges).Select(_ => random.Next(nodes))];
            double[] Draws(int count) => [.. Enumerable.Range(0, count).Select(_ => Draw())];
            int[] from = Ends(), to = Ends();
            double[] fromSource = Draws(nodes), toSink = Draws(nodes), there = Draws(edges), back = Draws(edges);
            var graph = new DecimalGraphCut(nodes);
            graph.SetTerminals(fromSource, toSink);
            graph.AddEdges(from, to, there, back);
            for (int step = 0; step < 4; step++)
            {
                double[][] given = [toSink, fromSource, there, back];
                var exact = Array.ConvertAll(given, all => Array.ConvertAll(all, one => Whole(one)));
                BigInteger Capacity(Func<int, bool> isInside) => Enumerable.Range(0, nodes)
                    .Select(node => exact[isInside(node) ? 0 : 1][node])
                    .Concat(from.Select((end, edge) =>
                        isInside(end) == isInside(to[edge]) ? 0 : exact[isInside(end) ? 2 : 3][edge]))
                    .Aggregate(BigInteger.Add);
                var least = Enumerable.Range(0, 1 << nodes).Min(set => Capacity(node => ((set >> node) & 1) == 1));

                var answer = graph.Solve(null, Solving.Token);
                if (seed % 7 is not (3 or 4) || answer.Status == AnswerStatus.Optimal)
                {
                    AssertWithin(answer.Value, answer.ErrorBound, new(least, Places), seed);
                    AssertWithin(answer.Value, answer.ErrorBound, new(Capacity(answer.IsOnSourceSide), Places), seed);
                    Assert.True(answer.Check().IsAccepted && (seed % 7 != 6 || answer.ErrorBound == 0));
                }

                int changed = random.Next(nodes);
                graph.SetTerminals(changed, fromSource[changed] = 4 * Draw(), toSink[changed] = Draw());
                Assert.False(answer.Check().IsAccepted);
            }
        }
    }

    [Fact]
    public void EdgesAndNodeLimitsAgreeWithAKeyedNetwork()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            double Draw() => seed % 2 == 0 ? random.Next(9) : 9 * random.NextDouble();
            var (keyed, network, whole) = (new Network<int>(), new DecimalNetwork(), new FlowNetwork());
            double amount = seed % 3 == 0 ? Draw() : 0;
            for (int node = 0; node < 5; node++)
            {
                var (supply, capacity, cost) = (node == 0 ? amount : node == 4 ? -amount : 0, 2 * Draw(), Draw());
                keyed.SetNode(node, supply, capacity, cost);
                network.SetNodeLimits([network.AddNodes([supply])], [capacity], [cost]);
                whole.SetNodeLimits([whole.AddNode((long)supply)], [(long)capacity], [(long)cost]);
            }

            for (int edge = 0; edge < 9; edge++)
            {
                var (tail, head, cost, capacity) = (random.Next(5), random.Next(5), Draw(), Draw());
                keyed.AddEdge(tail, head, cost, capacity);
                network.AddEdges([tail], [head], [cost], [capacity]);
                whole.AddEdge(tail, head, (long)cost, (long)capacity);
            }

            var token = Solving.Token;
            var (truth, answer, ofWhole) = (seed % 3) switch
            {
                0 => (keyed.Solve(null, token), network.Solve(null, token), MinCostFlow.Solve(whole, null, token)),
                1 => (keyed.SolveMaxFlow(0, 4, null, token), network.SolveMaxFlow(0, 4, null, token),
                    MaxFlow.SolveCheapest(whole, 0, 4, null, token)),
                _ => (keyed.SolveCheapestMaxFlow(0, 4, null, token), network.SolveCheapestMaxFlow(0, 4, null, token),
                    MaxFlow.SolveCheapest(whole, 0, 4, null, token)),
            };
            Assert.Equal((seed, truth.Status), (seed, answer.Status));
            Assert.True(answer.Check().IsAccepted && ofWhole.Check().IsAccepted);
            if (truth.Status != AnswerStatus.Optimal)
                continue;
            var objective = seed % 3 == 1 ? truth.Sent : truth.Cost;
            AssertWithin(seed % 3 == 1 ? answer.Value : answer.Cost, answer.ErrorBound, objective, seed);
            if (seed % 2 == 0)
                Assert.Equal(objective, (long)(seed % 3 == 1 ? ofWhole.Value : ofWhole.Cost));
        }
    }

    [Fact]
    public void ProhibitiveCostsAndCapacitiesSwallowNoDigits()
    {
        const int Side = 40;
        var random = new Random(1);
        int[] rows = [.. Enumerable.Range(0, Side * Side).Select(cell => cell / Side)];
        int[] columns = [.. Enumerable.Range(0, Side * Side).Select(cell => Side + (cell % Side))];
        double[] costs = [.. rows.Zip(columns, (row, column) => column - Side > row ? 1e15 : random.NextDouble())];
        var network = new DecimalNetwork();
        network.AddNodes([.. Enumerable.Repeat(1 / 3.0, Side), .. Enumerable.Repeat(-1 / 3.0, Side)]);
        network.AddArcs(rows, columns, costs, [.. costs.Select(_ => 1e18)]);

        // Only the diagonal avoids the prohibitive cells.
        var diagonal = Enumerable.Range(0, Side)
            .Aggregate(default(ExactNumber), (sum, at) => sum + costs[at * (Side + 1)]);
        var answer = network.Solve(null, Solving.Token);
        AssertWithin(answer.Cost, answer.ErrorBound, diagonal * (1 / 3.0), seed: 1);
    }

    [Theory]
    [InlineData(Balance.Exact, 1)]
    [InlineData(Balance.Shortage, 1)]
    [InlineData(Balance.Surplus, -1)]
    public void ThirdsAreMendedWithinASmallBoundBesideAnUnusedProhibitiveArc(Balance balance, int sign)
    {
        var network = new DecimalNetwork { Balance = balance };
        network.AddNodes([sign, -sign / 3.0, -sign / 3.0, -sign / 3.0]);
        network.AddEdges([0, 0, 0, 1], [1, 2, 3, 2], [1, 2, 3, 1e18]);
        var answer = network.Solve(null, Solving.Token);
        Assert.Equal(2, answer.Cost.ToDouble(), tolerance: 1e-14);
        Assert.InRange(answer.ErrorBound.ToDouble(), 1e-16, 1e-13);
    }

    [Theory]
    [InlineData(double.NaN, 1)]
    [InlineData(Infinity, 1)]
    [InlineData(1e19, 1)]
    [InlineData(1, double.NaN)]
    [InlineData(1, -0.5)]
    [InlineData(1, -Infinity)]
    public void ABadNumberAddsNoArc(double cost, double capacity)
    {
        var network = new DecimalNetwork();
        network.AddNodes([0, 0]);
        Assert.ThrowsAny<ArgumentException>(() => network.AddArcs([0, 0], [1, 1], [1, cost], [1, capacity]));
        Assert.ThrowsAny<ArgumentException>(() => network.AddEdges([0, 0], [1, 1], [1, cost], [1, capacity]));
        Assert.Equal(0, network.ArcCount);
    }

    [Fact]
    public void AnInfiniteCapacityIsNoLimit()
    {
        var network = new Network<string>();
        double? given = Infinity;
        var arc = network.AddArc("a", "b", cost: 2, capacity: Infinity);
        Assert.Null(arc.Capacity);
        arc.Capacity = 2.5;
        Assert.Equal(2.5m, arc.Capacity);
        arc.Capacity = given;
        Assert.Null(arc.Capacity ?? network.SetNode("a", capacity: float.PositiveInfinity).Capacity);
        Assert.Throws<ArgumentOutOfRangeException>(() => network.AddArc("a", "b", cost: Infinity));
        Assert.Throws<ArgumentOutOfRangeException>(() => network.AddArc("a", "b", capacity: double.NaN));
    }

    private static void AssertWithin(ExactNumber found, ExactNumber bound, ExactNumber truth, int seed)
    {
        static BigInteger Fine(ExactNumber value) => value.Floor(3 * Places);
        if (BigInteger.Abs(Fine(found) - Fine(truth)) > Fine(bound) || Fine(bound) * 500_000 > Fine(truth))
            Assert.Fail($"seed {seed}: {found} to within {bound}, for {truth}");
    }

    private static BigInteger Whole(ExactNumber value) => value.Floor(Places);

    private static (ExactNumber Sent, ExactNumber Cost) Cheapest(
        int nodes, int[] tails, int[] heads, double[] costs, double[] capacities, double wanted)
    {
        // Arc 2i + 1 is the way back of arc 2i.
        int From(int arc) => arc % 2 == 0 ? tails[arc / 2] : heads[arc / 2];
        BigInteger[] prices = [.. costs.SelectMany(cost => (BigInteger[])[Whole(cost), -Whole(cost)])];
        BigInteger[] room = [.. capacities.SelectMany(most => (BigInteger[])[Whole(Math.Min(most, 9e18)), 0])];
        BigInteger amount = Whole(wanted), sent = 0, total = 0;
        while (sent < amount)
        {
            var distances = new BigInteger?[nodes];
            int[] reachedBy = new int[nodes];
            distances[0] = 0;
            for (int step = 0; step < nodes * room.Length; step++)
            {
                int arc = step % room.Length, head = From(arc ^ 1);
                if (room[arc] > 0 && distances[From(arc)] + prices[arc] is { } reach && !(distances[head] <= reach))
                    (distances[head], reachedBy[head]) = (reach, arc);
            }

            if (distances[^1] is not { } length)
                break;
            List<int> path = [];
            for (int node = nodes - 1; node != 0; node = From(path[^1]))
                path.Add(reachedBy[node]);
            var push = path.Select(arc => room[arc]).Append(amount - sent).Min();
            path.ForEach(arc => (room[arc], room[arc ^ 1]) = (room[arc] - push, room[arc ^ 1] + push));
            (sent, total) = (sent + push, total + (push * length));
        }

        return (new ExactNumber(sent, Places), new ExactNumber(total, 2 * Places));
    }
}
