using Penstock.Collections;

namespace Penstock.Tests;

[Trait("Category", "Vectors")]
public sealed class TransportTests
{
    private static readonly Metric[] WholeMetrics = [Metric.Squared, Metric.Manhattan];

    [Theory]
    [InlineData(2, 1)]
    [InlineData(4, 9)]
    [InlineData(1000, 1)]
    [InlineData(5_000_000, 1_000_000_000)]
    public void CloudsCostWhatTheirListedArcsDo(int side, int mostMass)
    {
        var random = new SeededRandom(side);
        for (int trial = 0; trial < 40; trial++)
        {
            int dimensions = random.Between(1, 4);
            var (given, taken) = Masses(random, random.Between(1, 40), random.Between(1, 40), mostMass);
            Distribution from = Cloud(random, given, dimensions, side), to = Cloud(random, taken, dimensions, side);
            AssertExact(from, to, WholeMetrics[trial % 2]);
        }
    }

    [Theory]
    [InlineData(6, 3, Metric.Manhattan)]
    [InlineData(7, 700, Metric.Squared)]
    [InlineData(30, 650, Metric.Manhattan)]
    public void CloudsInManyDimensionsCostWhatTheirListedArcsDo(int dimensions, int sinks, Metric metric)
    {
        var random = new SeededRandom(dimensions);
        long[] given = [.. Enumerable.Repeat<long>(sinks, 90)], taken = [.. Enumerable.Repeat(90L, sinks)];
        AssertExact(Cloud(random, given, dimensions, side: 9), Cloud(random, taken, dimensions, side: 9), metric);
    }

    [Fact]
    public void GridsOfAnyShapesCostWhatTheirListedArcsDo()
    {
        var random = new SeededRandom(1);
        for (int trial = 0; trial < 120; trial++)
        {
            int dimensions = random.Between(1, 3), longest = new[] { 40, 9, 4 }[dimensions - 1];
            int[] Shape() => [.. Enumerable.Range(0, dimensions).Select(_ => random.Between(1, longest))];
            int[] first = Shape(), second = Shape();
            var (given, taken) = Masses(random, Product(first), Product(second), trial % 3 == 0 ? 1 : 50);
            AssertExact(Distribution.Grid(given, first), Distribution.Grid(taken, second), WholeMetrics[trial % 2]);
        }
    }

    [Theory]
    [InlineData(Metric.Squared, 900_000_000)]
    [InlineData(Metric.Euclidean, 5)]
    [InlineData(Metric.Euclidean, 1000)]
    public void RoundedDistancesStayWithinTheErrorBound(Metric metric, int side)
    {
        // The listed arcs hold square roots to 12 places.
        long scale = metric == Metric.Euclidean ? 1_000_000_000_000 : 1;
        var random = new SeededRandom(side);
        for (int trial = 0; trial < 20; trial++)
        {
            var (given, taken) = Masses(random, random.Between(4, 30), random.Between(4, 30), 5);
            Distribution from = Cloud(random, given, 2, side), to = Cloud(random, taken, 2, side);
            var answer = Checked(Solve(from, to, metric));
            double optimum = (double)ListedOptimum(from, to, metric, scale) / scale;
            double slack = scale == 1 ? 0 : from.Total / scale;
            Assert.Equal(optimum, answer.Cost.ToDouble(), answer.ErrorBound + slack);
            Assert.InRange(answer.ErrorBound, 0, 1e-10 * optimum);
        }
    }

    [Fact]
    public void DecimalsAreExact()
    {
        var from = Distribution.Cloud(new[,] { { 4_000_000.1 }, { 4_000_000.7 } }, [0.1, 0.2]);
        var answer = Checked(Solve(from, Distribution.Cloud(new[,] { { 4_000_000.3 } }, [0.3])));
        Assert.Equal((0.036m, 0), (answer.Cost, answer.ErrorBound));
        Assert.Equal([new(0, 0, 0.1), new(1, 0, 0.2)], answer.Plan);
    }

    [Fact]
    public void NormalizingLeavesNoCrumbsInThePlan()
    {
        Distribution three = Distribution.Grid([1, 1, 1]), six = Distribution.Grid([5, 5, 5, 5, 5, 5]);
        var answer = Checked(Solve(three, six, Metric.Euclidean, normalize: true));
        Assert.Equal(Enumerable.Range(0, 6).Select(to => new Shipment(to / 2, to, 1 / 6.0)), answer.Plan);
        Assert.Equal(1.5, answer.Cost.ToDouble(), answer.ErrorBound);
    }

    [Fact]
    public void SinglePrecisionMassesAreScaledToOneTotal()
    {
        float[] thirds = [1 / 3f, 1 / 3f, 1 / 3f, 0], tenths = [0, 0.1f, 0.2f, 0.7f];
        var answer = Checked(Solve(Distribution.Grid(thirds), Distribution.Grid(tenths), Metric.Manhattan));
        Assert.Equal(2.6 - 1, answer.Cost.ToDouble(), 1e-6);
    }

    [Fact]
    public void AFarPairOfPointsDoesNotBlurTheRest()
    {
        var random = new SeededRandom(2);
        long[] ones = [.. Enumerable.Repeat(1L, 30)];
        Distribution from = Cloud(random, ones, 2, 100), to = Cloud(random, ones, 2, 100);
        Distribution WithFarPoint(Distribution side) => new([.. side.Coordinates, 1e14, 0], 2, [.. side.Masses, 1]);
        var answer = Checked(Solve(WithFarPoint(from), WithFarPoint(to)));
        Assert.Equal(((long)ListedOptimum(from, to, Metric.Squared), 0), (answer.Cost, answer.ErrorBound));
    }

    [Theory]
    [InlineData(1e-120, 1e-100)]
    [InlineData(1e99, 1e99)]
    [InlineData(0, 1.0 / 3)]
    public void ExtremeScalesAreSolvedAndProven(double length, double mass)
    {
        var from = Distribution.Cloud(new[,] { { 0, 0 }, { length, 0 } }, [mass, 2 * mass]);
        var to = Distribution.Cloud(new[,] { { 0, length }, { length, length } }, [2 * mass, mass]);
        var answer = Checked(Solve(from, to, Metric.Euclidean));
        Assert.Equal(mass * length * (2 + Math.Sqrt(2)), answer.Cost.ToDouble(), 1e-14 * mass * length);
    }

    [Fact]
    public void NoMassCostsNothing() =>
        Assert.Equal(0, Checked(Solve(Distribution.Grid([0, 0]), Distribution.Grid([0]))).Cost);

    [Fact]
    public void ThreadsDoNotChangeThePlan()
    {
        var random = new SeededRandom(3);
        var (given, taken) = Masses(random, 500, 400, 9);
        Distribution from = Cloud(random, given, 3, 1000), to = Cloud(random, taken, 3, 1000);
        var shared = Checked(Solve(from, to, options: new() { Threads = 3 }));
        Assert.Equal(Solve(from, to).Plan, shared.Plan);
    }

    [Fact]
    public void ASolveStopsWhenItIsToldTo()
    {
        var grid = Distribution.Grid([1, 2, 3]);
        var late = Solve(grid, grid, options: new() { TimeLimit = TimeSpan.Zero });
        Assert.Equal((AnswerStatus.Stopped, StopReason.TimeLimit), (late.Status, late.StopReason));
        Assert.Throws<InvalidOperationException>(() => late.Plan);
        Assert.False(late.Check().IsAccepted);

        using var cancellation = new CancellationTokenSource();
        var options = new SolveOptions { Progress = new CancelOnReport(cancellation) };
        var cancelled = Transport.Solve(grid, grid, options: options, cancellation: cancellation.Token);
        Assert.Equal(StopReason.Cancelled, cancelled.StopReason);
    }

    [Fact]
    public void BadInputIsNamed()
    {
        static void Refused(string message, Func<object> make) =>
            Assert.Contains(message, Assert.Throws<ArgumentException>(make).Message, StringComparison.Ordinal);
        var line = Distribution.Grid([100_000_000]);
        Refused("Cell [1, 0]: the mass -2 is negative", () => Distribution.Grid(new[,] { { 1 }, { -2 } }));
        Refused("Point 0: the mass is NaN", () => Distribution.Cloud(new[,] { { 1 } }, [float.NaN]));
        Refused("Point 0: the coordinate is infinite", () => Distribution.Cloud(new[,] { { 1, 1 / 0.0 } }));
        Refused("2 masses for 1 points", () => Distribution.Cloud(new[,] { { 1 } }, [1, 2]));
        Refused("3 masses for a grid of 2 × 2", () => Distribution.Grid([1, 2, 3], 2, 2));
        Refused("dimensions differ", () => Solve(line, Distribution.Grid([1], 1, 1)));
        Refused("'to' has 100000001", () => Solve(line, Distribution.Grid([100_000_001])));
        Refused("mass of 'to' is 0", () => Solve(line, Distribution.Grid([0]), normalize: true));
        Refused("Engine.CostScaling", () => Solve(line, line, options: new() { Engine = Engine.CostScaling }));
    }

    private static TransportAnswer Solve(
        Distribution from, Distribution to, Metric metric = default, bool normalize = false,
        SolveOptions? options = null) =>
        Transport.Solve(from, to, metric, normalize, options, TestContext.Current.CancellationToken);

    private static int Product(int[] shape) => shape.Aggregate((cells, length) => cells * length);

    private static TransportAnswer Checked(TransportAnswer answer)
    {
        var verdict = answer.Check();
        Assert.True(verdict.IsAccepted, verdict.Reason);
        return answer;
    }

    private static void AssertExact(Distribution from, Distribution to, Metric metric)
    {
        var answer = Checked(Solve(from, to, metric));
        Assert.Equal((new ExactNumber(ListedOptimum(from, to, metric), 0), 0), (answer.Cost, answer.ErrorBound));

        // The checker passes over points with no mass, but their potentials hold too.
        double[] potentials = [.. answer.Potentials];
        Assert.DoesNotContain(Pairs(from, to), pair =>
            Cost(from, to, pair, metric) + potentials[pair.From] - potentials[from.Count + pair.To] < 0);
    }

    /// <summary>Two lists with the same total, in which some masses are 0.</summary>
    private static (long[] Given, long[] Taken) Masses(SeededRandom random, int sources, int sinks, int most)
    {
        long[] given = new long[sources], taken = new long[sinks];
        for (int lot = random.Between(1, sources + sinks); lot > 0; lot--)
        {
            int mass = random.Between(1, most);
            given[random.Below(sources)] += mass;
            taken[random.Below(sinks)] += mass;
        }

        return (given, taken);
    }

    private static Distribution Cloud(SeededRandom random, long[] masses, int dimensions, int side)
    {
        var points = new int[masses.Length, dimensions];
        for (int at = 0; at < points.Length; at++)
            points[at / dimensions, at % dimensions] = random.Between(-side, side);
        return Distribution.Cloud(points, masses);
    }

    private static IEnumerable<(int From, int To)> Pairs(Distribution from, Distribution to) =>
        Enumerable.Range(0, from.Count * to.Count).Select(pair => Math.DivRem(pair, to.Count));

    private static long Cost(Distribution from, Distribution to, (int From, int To) pair, Metric metric, long scale = 1)
    {
        long sum = 0;
        for (int axis = 0; axis < from.Dimensions; axis++)
        {
            long offset = (long)(from.PlaceOf(pair.From)[axis] - to.PlaceOf(pair.To)[axis]);
            sum += metric == Metric.Manhattan ? Math.Abs(offset) : offset * offset;
        }

        return metric == Metric.Euclidean ? (long)Math.Round(scale * Math.Sqrt(sum)) : sum;
    }

    private static System.Numerics.BigInteger ListedOptimum(
        Distribution from, Distribution to, Metric metric, long scale = 1)
    {
        var network = new FlowNetwork();
        foreach (double supply in from.Masses.Concat(to.Masses.Select(mass => -mass)))
            network.AddNode((long)supply);
        foreach (var pair in Pairs(from, to))
            network.AddArc(pair.From, from.Count + pair.To, cost: Cost(from, to, pair, metric, scale));
        return Assert.IsType<OptimalFlow>(MinCostFlow.Solve(network)).Cost;
    }

    private sealed class CancelOnReport(CancellationTokenSource cancellation) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => cancellation.Cancel();
    }
}
