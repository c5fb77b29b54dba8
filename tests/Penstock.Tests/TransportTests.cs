using System.Text.Json;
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
    public void PartialTransportsCostWhatTheirListedArcsDo()
    {
        var random = new SeededRandom(4);
        for (int trial = 0; trial < 60; trial++)
        {
            long[] Some(int count) =>
                [.. Enumerable.Range(0, count).Select(at => (long)random.Between(at == 0 ? 1 : 0, 5))];
            Distribution Side(int rows, int columns) => trial % 3 == 0
                ? Distribution.Grid(Some(rows * columns), rows, columns)
                : Cloud(random, Some(rows * columns), trial % 3, side: 20);
            Distribution from = Side(random.Between(1, 12), 11), to = Side(random.Between(1, 12), 9);
            var (metric, balance) =
                (WholeMetrics[trial % 2], from.Total > to.Total ? Balance.Surplus : Balance.Shortage);
            var answer =
                Checked(Transport.SolvePartial(from, to, balance, metric, null, TestContext.Current.CancellationToken));
            Assert.Equal(
                ((long)ListedOptimum(from, to, metric, balance: balance), 0), (answer.Cost, answer.ErrorBound));
        }
    }

    [Theory]
    [InlineData(2, -3, 2, -3)]
    [InlineData(2, -3, 3, 2)]
    [InlineData(1, 0, 1, 1)]
    [InlineData(0, 0, 1, 4)]
    public void PointsOnLinesCostWhatTheirListedArcsDo(int x, int y, int otherX, int otherY)
    {
        var random = new SeededRandom(x + otherY + 9);
        for (int trial = 0; trial < 20; trial++)
        {
            Distribution Along(long[] masses, int across, int up) => Distribution.Cloud<int, long>(
                [.. masses.Select(_ => random.Between(-30, 30))
                    .SelectMany(way => new[] { 5 + (way * across), way * up })], 2, masses);
            var (given, taken) = Masses(random, random.Between(1, 30), random.Between(1, 30), trial % 4 < 2 ? 1 : 9);
            AssertExact(Along(given, x, y), Along(taken, otherX, otherY), WholeMetrics[trial % 2]);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1_000_000_000)]
    public void ManyPointsOnALineAreMatchedInOrder(long outlier)
    {
        var random = new SeededRandom(5);
        long[] Side() => [outlier, .. Enumerable.Range(0, 5000).Select(_ => (long)random.Between(-20_000, 20_000))];
        long[] from = Side(), to = Side();
        var answer =
            Checked(Solve(Distribution.Cloud<long>(from, 1), Distribution.Cloud<long>(to, 1), Metric.Euclidean));
        Assert.Equal((from.Order().Zip(to.Order(), (start, end) => Math.Abs(end - start)).Sum(), 0),
            (answer.Cost, answer.ErrorBound));
    }

    [Theory]
    [InlineData(0, 0, 0, 180, 180)]
    [InlineData(90, 17, -90, 3, 180)]
    [InlineData(0, 179.5, 0, -179.5, 1)]
    [InlineData(0, 359, 0, 1, 2)]
    [InlineData(89, 0, 89, 180, 2)]
    [InlineData(45, 0, 45, 90, 60)]
    [InlineData(0, 7, 1e-12, 7, 1e-12)]
    public void GreatCirclesAreInKilometres(
        double latitude, double longitude, double toLatitude, double toLongitude, double degrees)
    {
        var answer = Checked(Solve(
            Distribution.Cloud<double>(
                [latitude, longitude], 2), Distribution.Cloud<double>([toLatitude, toLongitude], 2), Metric.Haversine));
        Assert.Equal(1, answer.Cost.ToDouble() / (degrees * 6371.0088 * Math.PI / 180), 1e-14);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(0.01)]
    public void PlacesOnTheGlobeCostWhatTheirAssignmentDoes(double reach)
    {
        const int Count = 150;
        var random = new SeededRandom(6);
        double[] Places() => [.. Enumerable.Range(0, 2 * Count)
            .Select(at => (1 + (at % 2)) * reach * random.Between(-9999, 9999) / 1e4)];
        double[] from = Places(), to = Places();
        var millimetres = new long[Count, Count];
        for (int pair = 0; pair < millimetres.Length; pair++)
        {
            var (row, column) = Math.DivRem(pair, Count);
            double Hav(int axis) => Math.Pow(double.SinPi((from[(2 * row) + axis] - to[(2 * column) + axis]) / 360), 2);
            double hav = Hav(0) + (double.CosPi(from[2 * row] / 180) * double.CosPi(to[2 * column] / 180) * Hav(1));
            millimetres[row, column] = (long)Math.Round(2 * 6371.0088e6 * Math.Asin(Math.Sqrt(hav)));
        }

        var listed = Assignment.Solve(millimetres, null, TestContext.Current.CancellationToken);
        var answer =
            Checked(Solve(Distribution.Cloud<double>(from, 2), Distribution.Cloud<double>(to, 2), Metric.Haversine));
        Assert.Equal((double)listed.Cost / 1e6, answer.Cost.ToDouble(), Count / 2e6);
    }

    [Fact]
    public void SpansGoInAndBuffersComeOut()
    {
        var ink = Distribution.Grid<float>([1, 0.5f, 1, 1], 4).Inverted(white: 1);
        var answer = Checked(Solve(ink, Distribution.Cloud<float, double>([3, 0], 1, [0.4, 0.1])));
        (int[] from, int[] to, double[] amounts, double[] potentials) =
            (new int[3], new int[2], new double[2], new double[6]);
        answer.CopyPlanTo(from, to, amounts);
        answer.CopyPotentialsTo(potentials);
        Assert.Equal([(1, 1, 0.1), (1, 0, 0.4)], from.Zip(to, amounts));
        Assert.Equal((4, 1), (potentials[4] - potentials[1], potentials[5] - potentials[1]));
        Assert.Throws<ArgumentException>(() => answer.CopyPlanTo(from, to, new double[1]));
        Assert.Throws<ArgumentException>(() => answer.CopyPotentialsTo(new double[5]));
        Assert.Throws<ArgumentException>(() => Distribution.Cloud<int>([1, 2, 3], 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => ink.Inverted(white: 0.4));
    }

    [Fact]
    public void AnAnswerIsJsonInEveryStatus()
    {
        Distribution from = Distribution.Grid([2, 0]), to = Distribution.Grid([0, 2]);
        var optimal = JsonSerializer.SerializeToElement(Solve(from, to));
        Assert.Equal(2, optimal.GetProperty("Cost").GetInt32());
        Assert.Equal("""[{"From":0,"To":1,"Amount":2}]""", optimal.GetProperty("Plan").GetRawText());
        var stopped = JsonSerializer.SerializeToElement(Solve(from, to, options: new() { TimeLimit = TimeSpan.Zero }));
        Assert.Equal(AnswerStatus.Stopped, stopped.GetProperty("Status").Deserialize<AnswerStatus>());
        Assert.False(stopped.TryGetProperty("Plan", out _));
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
        Distribution from, Distribution to, Metric metric, long scale = 1, Balance balance = Balance.Exact)
    {
        var network = new FlowNetwork { Balance = balance };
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
