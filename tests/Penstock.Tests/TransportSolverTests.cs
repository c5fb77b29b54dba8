using System.Text.Json;
using Penstock.Certificates;

namespace Penstock.Tests;

public sealed class TransportSolverTests
{
    private const double No = double.PositiveInfinity;

    private static readonly double[] Supplies = [20, 30];
    private static readonly double[] Demands = [10, 25, 15];
    private static readonly double[,] Costs = { { 2, 4, 5 }, { 3, 1, 7 } };

    [Fact]
    public void WholeNumbersGiveAnExactPlanAndProof()
    {
        var solver = Solved(Supplies, Demands, Costs);
        Assert.Equal((125, 0), (solver.Cost, solver.ErrorBound));
        Assert.Equal([new(0, 0, 5), new(0, 2, 15), new(1, 0, 5), new Shipment(1, 1, 25)], solver.Plan.ToArray());
        Assert.Equal([-1, 0], solver.RowPotentials.ToArray());
        Assert.Equal([3, 1, 6], solver.ColumnPotentials.ToArray());

        double[] plan = [9, 9, 9, 9, 9, 9, 9];
        solver.CopyPlanTo(plan);
        Assert.Equal([5, 0, 15, 5, 25, 0, 9], plan);
        Assert.Throws<ArgumentException>(() => solver.CopyPlanTo(new double[5]));
    }

    [Fact]
    public void AStrideSkipsWhatLiesBetweenRows()
    {
        float[] costs = [2, 4, 5, float.NaN, 3, 1, 7];
        var solver = new TransportSolver<float>();
        solver.Solve([20, 30], [10, 25, 15], costs, stride: 4, TestContext.Current.CancellationToken);
        Assert.Equal(125, solver.Cost);
        Assert.True(solver.Check([20, 30], [10, 25, 15], costs, stride: 4).IsAccepted);
    }

    [Theory]
    [InlineData(Balance.Surplus, 40, 15, 120)]
    [InlineData(Balance.MaxFlow, 40, 15, 120)]
    [InlineData(Balance.Surplus, 1e300, 15, 120)]
    [InlineData(Balance.Shortage, 10, 15, 75)]
    [InlineData(Balance.MaxFlow, 10, 15, 75)]
    [InlineData(Balance.Shortage, 20, 1e18, 125)]
    public void LimitsNeedNotBeMet(Balance balance, double firstSupply, double lastDemand, double cost) =>
        Assert.Equal(cost, Solved([firstSupply, 30], [10, 25, lastDemand], Costs, balance).Cost);

    [Theory]
    [InlineData(Balance.Exact, 21)]
    [InlineData(Balance.Exact, 20.001)]
    [InlineData(Balance.Surplus, 19)]
    [InlineData(Balance.Shortage, 21)]
    public void TotalsThatDoNotFitAreInfeasible(Balance balance, double firstSupply)
    {
        var solver = Solved([firstSupply, 30], Demands, Costs, balance);
        Assert.Equal(AnswerStatus.Infeasible, solver.Status);
        Assert.Equal((2, 3), (solver.CompetingRows.Length, solver.CompetingColumns.Length));
        Assert.Throws<InvalidOperationException>(() => solver.Cost);
    }

    [Fact]
    public void NearlyEqualTotalsScaleTheDemands() =>
        Assert.Equal(3, Solved([1], [0.5000005, 0.5000005], new double[,] { { 2, 4 } }).Cost);

    [Theory]
    [InlineData(0.25)]
    [InlineData(1e-300)]
    public void ForbiddenPairsAreExplainedHoweverSmallTheMass(double mass)
    {
        var solver = Solved([1, mass], [1, mass / 2, mass / 2], new double[,] { { 1, 1, 1 }, { No, 1, No } });
        Assert.Equal(AnswerStatus.Infeasible, solver.Status);
        Assert.Equal([1], solver.CompetingRows.ToArray());
        Assert.Equal([1], solver.CompetingColumns.ToArray());
    }

    [Fact]
    public void GroupsWhoseTotalsDifferByRoundingAreFeasible()
    {
        double[,] costs = { { 7, No }, { 3, No }, { No, 21 } };
        var solver = Solved([1.0 / 7, 1.0 / 3, 11.0 / 21], [Math.BitIncrement(10.0 / 21), 11.0 / 21], costs);
        Assert.Equal(13, solver.Cost, 1e-12);
    }

    [Fact]
    public void ShortDecimalsLeaveNothingOnAProhibitiveCell() => Assert.Equal(
        1, Solved([0.1, 0.2, 0.7], [0.3, 0.7], new double[,] { { 1, 1e18 }, { 1, 1e18 }, { 1e18, 1 } }).Cost, 1e-15);

    [Fact]
    public void ATinyMassOnAHugeCostCounts() =>
        Assert.Equal(1.1, Solved([1, 1e-19], [1], new double[,] { { 1 }, { 1e18 } }).Cost, 1e-15);

    [Fact]
    public void NodesWithNoMassGetPotentialsThatHold()
    {
        double[,] costs = { { 1, -5, 2 }, { -9, -20, No }, { 3, 4, 1 } };
        var solver = Solved([1, 0, 1], [1, 0, 1], costs);
        for (int at = 0; at < 9; at++)
            Assert.True(solver.RowPotentials[at / 3] + solver.ColumnPotentials[at % 3] <= costs[at / 3, at % 3]);
    }

    [Fact]
    public void NothingToMoveCostsNothing()
    {
        Assert.Equal(0, Solved([], [], new double[0, 0]).Cost);
        Assert.Equal(0, Solved([0], [0, 0], new double[1, 2]).Cost);
        Assert.Equal(0, Solved([3], [], new double[1, 0], Balance.Surplus).Cost);
        Assert.Equal(AnswerStatus.Infeasible, Solved([3], [], new double[1, 0], Balance.Shortage).Status);
    }

    [Fact]
    public void TheGreatestDoubleMayBeProhibitiveButNoTotalMayOverflow()
    {
        double[,] costs = { { 0.5, double.MaxValue }, { double.MaxValue, 0.25 } };
        Assert.Equal(3, Solved([4, 4], [4, 4], costs).Cost);

        var solver = new TransportSolver<double>();
        solver.Solve([8, 0], [4, 4], costs, TestContext.Current.CancellationToken);
        Assert.Equal((AnswerStatus.Stopped, StopReason.Precision), (solver.Status, solver.StopReason));
    }

    [Theory]
    [InlineData(double.NaN, 1, "row 1, column 2 is NaN")]
    [InlineData(double.NegativeInfinity, 1, "row 1, column 2 is minus infinity")]
    [InlineData(1, -1, "Entry 1 of the supplies is -1")]
    [InlineData(1, double.NaN, "Entry 1 of the supplies is NaN")]
    [InlineData(1, No, "Entry 1 of the supplies is Infinity")]
    public void BadNumbersAreNamed(double cost, double supply, string expected)
    {
        var solver = Solved(Supplies, Demands, Costs);
        var fault = Assert.Throws<ArgumentException>(() => solver.Solve(
            [2, supply], [1, 1, 1], new[,] { { 1, 1, 1 }, { 1, 1, cost } }, TestContext.Current.CancellationToken));
        Assert.Contains(expected, fault.Message, StringComparison.Ordinal);
        Assert.Equal(AnswerStatus.Stopped, solver.Status);
    }

    [Fact]
    public void WrongSizesAndTypesAreRefused()
    {
        var (solver, token) = (new TransportSolver<double>(), TestContext.Current.CancellationToken);
        Assert.Throws<ArgumentException>(() => solver.Solve(Demands, Supplies, Costs, token));
        Assert.Throws<ArgumentException>(() => solver.Solve(Supplies, Demands, new double[7], token));
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.Balance = (Balance)9);
        Assert.Throws<NotSupportedException>(() => new TransportSolver<int>());
    }

    [Fact]
    public void AnAnswerOutlivesItsSolveAndGoesThroughJsonInEveryStatus()
    {
        var (solver, token) = (Solved(Supplies, Demands, Costs), TestContext.Current.CancellationToken);
        var optimal = solver.GetAnswer();
        solver.Solve([1, 1], Demands, Costs, token);
        var infeasible = solver.GetAnswer();
        solver.Options = new SolveOptions { TimeLimit = TimeSpan.Zero };
        solver.Solve(Supplies, Demands, Costs, token);

        var json = JsonSerializer.SerializeToElement(optimal);
        Assert.Equal(125, json.GetProperty("Cost").GetDouble());
        Assert.Equal(15, json.GetProperty("Plan")[1].GetProperty("Amount").GetDouble());
        Assert.Equal(6, json.GetProperty("ColumnPotentials")[2].GetDouble());
        Assert.Equal(3, JsonSerializer.SerializeToElement(infeasible).GetProperty("CompetingColumns").GetArrayLength());
        Assert.Contains("time limit", JsonSerializer.Serialize(solver.GetAnswer()), StringComparison.Ordinal);
        Assert.False(solver.Check(Supplies, Demands, Costs).IsAccepted);
    }

    [Fact]
    public void TheCheckerRejectsEveryKindOfFalseClaim()
    {
        var claim = Solved(Supplies, Demands, Costs).GetAnswer().Claim;
        Shipment[] worse = [new(0, 0, 10), new(0, 2, 10), new(1, 1, 25), new(1, 2, 5)];
        (MatrixTransportClaim Claim, string Reason)[] lies =
        [
            (claim with { Cost = 124 }, "the plan costs 125"),
            (claim with { Plan = worse, Cost = 130 }, "proven only to within 5"),
            (claim with { Plan = worse, Cost = 130, ErrorBound = 5 }, "too large"),
            (claim with { Plan = claim.Plan[1..], Cost = 115 }, "row 0 moves 15 of its 20"),
            (claim with { Plan = [new(2, 0, 1)] }, "not allowed"),
            (claim with { Potentials = [-1, 0, 3, 1, 7] }, "row 0, column 2 costs less"),
            (claim with { Potentials = [0, 0] }, "one finite potential"),
            (claim with { Status = AnswerStatus.Infeasible, CompetingRows = [0] }, "only one of them competes"),
            (claim with { Status = AnswerStatus.Infeasible }, "nothing unmet"),
            (claim with { Balance = Balance.MaxFlow, Plan = [], Cost = 0, Potentials = new double[5] }, "more could"),
            (claim with { Balance = Balance.Surplus, Plan = [], Cost = 0, Potentials = new double[5] }, "moves 0 of"),
        ];
        foreach (var (lie, reason) in lies)
        {
            var verdict = MatrixTransportChecker<double>.Check(Supplies, Demands, MatrixView<double>.Dense(Costs), lie);
            Assert.False(verdict.IsAccepted);
            Assert.Contains(reason, verdict.Reason, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void TheCheckerPricesMisplacedMass()
    {
        var answer = Solved([1, 0], [1], new double[,] { { 1 }, { 1e18 } }).GetAnswer();
        Assert.False(answer.Check([1, 1e-19], [1], new double[,] { { 1 }, { 1e18 } }).IsAccepted);
    }

    private static TransportSolver<double> Solved(
        double[] supplies, double[] demands, double[,] costs, Balance balance = Balance.Exact)
    {
        var solver = new TransportSolver<double> { Balance = balance };
        solver.Solve(supplies, demands, costs, TestContext.Current.CancellationToken);
        var verdict = solver.Check(supplies, demands, costs);
        Assert.True(verdict.IsAccepted, verdict.Reason);
        return solver;
    }
}
