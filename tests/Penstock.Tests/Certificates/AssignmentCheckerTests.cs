using Penstock.Certificates;

namespace Penstock.Tests.Certificates;

public sealed class AssignmentCheckerTests
{
    private const double Never = double.PositiveInfinity;

    private static readonly double[,] Costs = { { 4, 1.5, Never }, { 2, 0, 5 } };

    private static readonly AssignmentClaim<double> Best = new(AnswerStatus.Optimal, 2, 3)
    {
        Cost = 3.5,
        Columns = [1, 0],
        Rows = [1, 0, -1],
        RowPotentials = [3.5, 2],
        ColumnPotentials = [0, -2, 0],
    };

    [Fact]
    public void EachFaultOfAnOptimumIsFound()
    {
        var second = Best with { Cost = 4, Columns = [0, 1], Rows = [0, 1, -1] };
        Assert.True(Check(Best).IsAccepted);
        (AssignmentClaim<double> Claim, string Fault)[] forgeries =
        [
            (Best with { Status = AnswerStatus.Stopped }, "proves nothing"),
            (Best with { RowCount = 3 }, "a matrix of 3 by 3"),
            (Best with { Columns = [1, 1] }, "row 1 does not have column 1 to itself"),
            (Best with { Columns = [1, 7] }, "row 1 does not have column 7"),
            (Best with { Rows = [1, 0, 0] }, "a column names a row"),
            (Best with { Columns = [1, -1], Rows = [-1, 0, -1] }, "not matched in full"),
            (Best with { Columns = [2, 0], Rows = [1, -1, 0] }, "row 0 is not allowed its column 2"),
            (Best with { Forbidden = 2 }, "row 1 is not allowed its column 0"),
            (Best with { RowPotentials = [] }, "needs a partner and a potential"),
            (Best with { Cost = 3.4 }, "add up to 3.5"),
            (Best with { Maximize = true }, "is no cost"),
            (Best with { UnmatchedCost = 1 }, "a gap of 3.5"),
            (second, "a gap of 0.5"),
            (second with { ErrorBound = 0.5 }, "too large for an optimum"),
            (second with { RowPotentials = [4, 2] }, "a gap of 0.5"),
            (second with { ColumnPotentials = [0, -2, 0.5] }, "a gap of 0.5"),
        ];
        Assert.All(forgeries, forgery =>
        {
            Assert.False(Check(forgery.Claim).IsAccepted);
            Assert.Contains(forgery.Fault, Check(forgery.Claim).Reason);
        });
    }

    [Fact]
    public void AnExcessBelowTheLastPlaceOfThePotentialsIsSeen()
    {
        const long Huge = 1L << 60;
        long[,] costs = { { Huge + 1, Huge }, { Huge, Huge } };
        var claim = new AssignmentClaim<long>(AnswerStatus.Optimal, 2, 2)
        {
            ExactCost = (2 * Huge) + 1,
            Columns = [0, 1],
            Rows = [0, 1],
            RowPotentials = [Huge + 1, Huge],
            ColumnPotentials = [0, 0],
        };
        Assert.Contains("a gap of 1", AssignmentChecker<long>.Check(MatrixView<long>.Dense(costs), claim).Reason);
    }

    [Fact]
    public void CompetingRowsMustHaveNoOtherColumn()
    {
        var claim = new AssignmentClaim<double>(AnswerStatus.Infeasible, 2, 3) { CompetingColumns = [1] };
        Assert.Contains("row 0 can also use column 0", Check(claim with { CompetingRows = [0, 1] }).Reason);
        Assert.Contains("have enough columns", Check(claim with { CompetingRows = [0, 0, 5] }).Reason);
    }

    [Theory]
    [InlineData("0.1", 0.1, false)]
    [InlineData("0.3", 0.30000000000000004, false)]
    [InlineData("-0.1", -0.09999999999999999, false)]
    [InlineData("-2.75", -2.75, true)]
    [InlineData("0", 0, true)]
    [InlineData("9007199254740993", 9007199254740994, false)]
    [InlineData("1e-390", double.Epsilon, false)]
    [InlineData("1e390", Never, false)]
    public void APotentialIsRoundedUp(string number, double above, bool isExact) =>
        Assert.Equal((above, isExact), (BinaryFractions.Above(ExactNumber.Parse(number), out bool exact), exact));

    private static Verdict Check(AssignmentClaim<double> claim) =>
        AssignmentChecker<double>.Check(MatrixView<double>.Dense(Costs), claim);
}
