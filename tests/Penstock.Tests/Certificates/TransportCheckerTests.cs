using Penstock.Certificates;
using Penstock.Collections;

namespace Penstock.Tests.Certificates;

public sealed class TransportCheckerTests
{
    private static readonly TransportProblem Shift =
        new(Distribution.Grid([2, 1, 0]), Distribution.Grid([0, 2, 1]), Metric.Squared, Normalizes: false);

    private static readonly TransportClaim ShiftByOne = new(3, 0, [new(0, 1, 2), new(1, 2, 1)], [0, 1, 0, 0, 1, 2]);

    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    public void RejectsAPlanThatIsOptimalOnlyOnASparseSetOfPairs(double errorBound)
    {
        const int Count = 60, First = 30;
        var line = Distribution.Grid([.. Enumerable.Repeat(1, Count)]);
        var problem = new TransportProblem(line, line, Metric.Squared, Normalizes: false);

        // The set has every near pair but that of one point with itself, so that point must swap with a neighbour.
        var network = new FlowNetwork();
        for (int node = 0; node < 2 * Count; node++)
            network.AddNode(node < Count ? 1 : -1);
        var pairs = Enumerable.Range(0, Count * Count)
            .Select(pair => (From: pair / Count, To: pair % Count))
            .Where(pair => Math.Abs(pair.From - pair.To) <= 3 && pair != (First, First))
            .ToArray();
        foreach (var (from, to) in pairs)
            network.AddArc(from, Count + to, cost: (from - to) * (from - to));
        var sparse = Assert.IsType<OptimalFlow>(
            MinCostFlow.Solve(network, null, TestContext.Current.CancellationToken));
        Assert.True(Checker.Check(network, sparse).IsAccepted);

        Shipment[] plan =
            [.. pairs.Where((_, arc) => sparse.Flow(arc) > 0).Select(pair => new Shipment(pair.From, pair.To, 1))];
        var claim = new TransportClaim(2, errorBound, plan, [.. sparse.Potentials.Select(value => (double)value)]);
        Assert.Equal(
            "the potentials rise by more than the distance from point 30 to point 30, so a cheaper plan may exist",
            TransportChecker.Check(problem, claim).Reason);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    public void RejectsEachFalsePartOfAClaim(double errorBound)
    {
        var claim = ShiftByOne with { ErrorBound = errorBound };
        void Rejected(string reason, TransportClaim altered)
        {
            var verdict = TransportChecker.Check(Shift, altered);
            Assert.False(verdict.IsAccepted);
            Assert.Contains(reason, verdict.Reason, StringComparison.Ordinal);
        }

        Assert.True(TransportChecker.Check(Shift, claim).IsAccepted);
        Rejected("costs 3, not 2.999999", claim with { Cost = 2.999999m });
        Rejected("moves 1 at point 0 of the first", claim with { Plan = [new(0, 1, 1), new(1, 2, 1)] });
        Rejected("of the second", claim with { Plan = [new(0, 1, 2), new(1, 1, 1)], Potentials = [0, 1, 0, 0, 1, 0] });
        Rejected("moves -1", claim with { Plan = [new(0, 1, 3), new(0, 1, -1), new(1, 2, 1)] });
        Rejected("no such pair", claim with { Plan = [new(0, 3, 2)] });
        Rejected("5 potentials for 6 points", claim with { Potentials = new double[5] });
        Rejected("potentials", claim with { Potentials = new double[6] });
        Rejected("potentials", claim with { Potentials = [1e18, 1e18, 0, 0, 1e18, 1e18] });
        Rejected("more than rounding explains", claim with { Cost = 3.5m, ErrorBound = 1 });
    }

    [Fact]
    public void ABoundThatIsLargeBesideTheObjectiveProvesNothing()
    {
        Distribution from =
            Distribution.Cloud<double>([0, 10, 1e9], 1), to = Distribution.Cloud<double>([1, 11, 1e9], 1);
        var problem = new TransportProblem(from, to, Metric.Squared, Normalizes: false);
        var crossed = new TransportClaim(202, 300, [new(0, 1, 1), new(1, 0, 1), new(2, 2, 1)], [0, 0, 0, 1, 1, 0]);
        Assert.StartsWith(
            "the error bound is large", TransportChecker.Check(problem, crossed).Reason, StringComparison.Ordinal);

        // Earlier releases stated such bounds for right plans, whose potentials prove more.
        var straight = crossed with { Cost = 2, Plan = [new(0, 0, 1), new(1, 1, 1), new(2, 2, 1)] };
        Assert.EndsWith("to within 2.0e-4", TransportChecker.Check(problem, straight).Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-12)]
    public void APartialPlanMustLeaveTheRightMass(double errorBound)
    {
        var problem = new TransportProblem(
            Distribution.Grid([1, 1]), Distribution.Grid([0, 0, 1]), Metric.Squared, false, Balance.Surplus);
        bool IsAccepted(long cost, Shipment[] plan, double[] potentials) =>
            TransportChecker.Check(problem, new TransportClaim(cost, errorBound, plan, potentials)).IsAccepted;
        Assert.True(IsAccepted(1, [new(1, 2, 1)], [0, 0, 0, 0, 1]));
        Assert.False(IsAccepted(4, [new(0, 2, 1)], [0, 3, 0, 0, 4]));
        Assert.False(IsAccepted(4, [new(0, 2, 1)], [-3, 0, 0, 0, 1]));
        Assert.False(IsAccepted(0, [], [0, 0, 0, 0, 0]));
    }

    [Fact]
    public void ACheckStopsWhenTimeIsUp()
    {
        var token = TestContext.Current.CancellationToken;
        var solved = Transport.Solve(Shift.From, Shift.To, cancellation: token);
        var (answer, verdict) = Transport.Check(solved, new SolveOptions { TimeLimit = TimeSpan.Zero }, token);
        Assert.Equal((AnswerStatus.Stopped, StopReason.TimeLimit, null), (answer.Status, answer.StopReason, verdict));
    }

    [Theory]
    [InlineData(Metric.Squared, 0, 0, -0.8, 0.6)]
    [InlineData(Metric.Euclidean, 0, 0, -0.8, 0.6)]
    [InlineData(Metric.Squared, 0.6, 0.8, -0.8, 0.6)]
    [InlineData(Metric.Euclidean, 0.6, 0.8, 1.2, 1.6)]
    [InlineData(Metric.Manhattan, 0.6, 0.8, 1.2, 1.6)]
    public void TiesOnLinesDoNotMakeItsSearchQuadratic(Metric metric, double x, double y, double otherX, double otherY)
    {
        const int Count = 4000;
        var random = new SeededRandom(1);
        Distribution Along(double across, double up) => Distribution.Cloud<double>(
            [.. Enumerable.Range(0, Count).Select(_ => random.Below(1 << 30) / 1073741827.0)
                .SelectMany(way => new[] { way * across, way * up })],
            2);
        var answer = Transport.Solve(
            Along(x, y), Along(otherX, otherY), metric, cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(0, answer.Statistics.Pivots);

        var search = new CheapPairSearch(
            answer.Problem, new PairDistances(answer.Problem), [.. answer.Potentials], answer.ErrorBound / Count, null);
        Assert.Null(search.Find());
        Assert.InRange(search.Work, Count, 100 * Count);
    }

    [Theory]
    [InlineData(Metric.Squared)]
    [InlineData(Metric.Euclidean)]
    [InlineData(Metric.Manhattan)]
    [InlineData(Metric.Haversine)]
    [InlineData(Metric.Squared, true)]
    public void ItsTreeFindsJustWhatAScanOfAllPairsDoes(Metric metric, bool isCurved = false)
    {
        var random = new SeededRandom(1);
        for (int trial = 0; trial < 12; trial++)
        {
            // Every other cloud lies close to a falling diagonal.
            int dimensions = metric == Metric.Haversine ? 2 : 1 + (trial / 3);
            IEnumerable<double> Point(int offset, int along) => Enumerable.Range(0, dimensions).Select(axis =>
                trial % 2 == 0
                    ? offset + random.Below(50)
                    : (axis == 1 ? -3.5 * along : along) + (random.Below(3) / 8.0));
            Distribution Cloud(int count, int offset) => new(
                [.. Enumerable.Range(0, count).SelectMany(_ => Point(offset, random.Between(-50, 50)))],
                dimensions,
                Arrays.Filled(count, 1.0));
            var problem = new TransportProblem(Cloud(40, 0), Cloud(200, 20), metric, Normalizes: true);
            var distances = new PairDistances(problem);
            double[] potentials =
                [.. Enumerable.Range(0, 200)
                    .Select(to => distances.Between(0, to) + (random.Below(4) * distances.Unit))];
            var tree =
                new PotentialTree(distances, holdsSinks: true, [.. Enumerable.Range(0, 200)], potentials, isCurved);
            for (int from = 0; from < problem.From.Count; from++)
            {
                double highest = potentials.Select((value, to) => value - distances.Between(from, to)).Max();
                Assert.Null(tree.FindAbove(from, highest + (1e-9 * distances.Unit)));
                Assert.NotNull(tree.FindAbove(from, highest - (1e-9 * distances.Unit)));
            }
        }
    }
}
