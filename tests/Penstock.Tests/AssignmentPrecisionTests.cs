using System.Numerics;
using Penstock.Collections;

namespace Penstock.Tests;

/// <summary>Doubles of every size, against arithmetic in whole numbers of the least double.</summary>
[Trait("Category", "Vectors")]
public sealed class AssignmentPrecisionTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly double[] Magnitudes = [1e-300, 1e-150, 1e-17, 1e-5, 1, 1, 1e9, 1e15, 1e18];

    [Theory]
    [InlineData(281, 280, 1e15)]
    [InlineData(280, 280, 1e18)]
    [InlineData(270, 290, double.MaxValue)]
    public void ProhibitiveCostsDoNotSwallowTheRealOnes(int rows, int columns, double prohibitive)
    {
        var random = new SeededRandom(rows);
        double[] x = [.. Enumerable.Range(0, rows + columns).Select(_ => Fraction(random))];
        var costs = Matrix(rows, columns, (row, column) =>
            column > row || (column != row && random.Below(100) == 0)
                ? prohibitive
                : Math.Abs(x[row] - x[rows + column]));
        var solver = new AssignmentSolver<double>();
        Prove(solver, costs, isSparse: false);
        Assert.InRange(solver.Cost, 1, rows);

        // No potential is so large that its last place would matter.
        double[] ofRows = new double[rows], ofColumns = new double[columns];
        solver.CopyPotentialsTo(ofRows, ofColumns);
        Assert.Equal(solver.Cost, ofRows.Sum() + ofColumns.Sum(), tolerance: 1e-7);
    }

    [Fact]
    public void SmallMatricesMatchTheBestOfAllMatchings()
    {
        var random = new SeededRandom(1);
        var solver = new AssignmentSolver<double>();
        for (int round = 0; round < 1500; round++)
        {
            bool hasBothSigns = random.Below(2) == 0;
            double Next() => (hasBothSigns && random.Below(2) == 0 ? -1 : 1)
                * Magnitudes[random.Below(Magnitudes.Length)] * (round % 3 == 0 ? Fraction(random) : random.Below(2));
            solver.Maximize = random.Below(3) == 0;
            solver.UnmatchedCost = random.Below(4) == 0 ? Next() : null;
            double forbidden = solver.Maximize ? -Infinity : Infinity;
            var costs = Matrix(random.Below(6), random.Below(6), (_, _) => random.Below(4) == 0 ? forbidden : Next());

            var best = BestOfAll(solver, costs, row: 0, taken: 0);
            var total = Prove(solver, costs, isSparse: round % 2 == 0);
            Assert.Equal(best is null, total is null);
            if (best is not { } optimum)
                continue;
            var bound = Units(solver.ErrorBound);
            Assert.InRange(total!.Value - optimum, 0, bound);
            Assert.InRange(Units(solver.Maximize ? -solver.Cost : solver.Cost) - optimum, -bound, bound);
        }
    }

    /// <summary>Matrices this large have shortlists, and these kinds need the auction.</summary>
    [Theory]
    [InlineData("on a line", 262, 262)]
    [InlineData("products", 250, 275)]
    [InlineData("distances", 290, 240)]
    public void LargeMatricesHaveAnExactProof(string kind, int rows, int columns)
    {
        var random = new SeededRandom(rows);
        var solver = new AssignmentSolver<double>();
        var plain = CostMatrices.Of(kind, rows, columns, percentForbidden: 0, random);
        for (int round = 0; round < 6; round++)
        {
            double unit = Magnitudes[round % 5] / 7, huge = Magnitudes[6 + random.Below(3)];
            solver.UnmatchedCost = round == 4 ? huge : null;
            var costs = Matrix(rows, columns, (row, column) =>
                column > row + (round % 2 * 9) || (column != row && random.Below(50) == 0) ? huge
                : random.Below(300) == 0 ? Magnitudes[random.Below(5)]
                : plain[row, column]!.Value * unit);
            Assert.NotNull(Prove(solver, costs, isSparse: round % 3 == 2));
        }
    }

    [Theory]
    [InlineData(1.0, 260, false)]
    [InlineData(1.0, 100, true)]
    [InlineData(1e-300, 70, false)]
    [InlineData(1e-300, 70, true)]
    public void HugeCostsThatCancelLeaveTheSmallOnesExact(double unit, int side, bool isSparse)
    {
        // Every matching takes one cell of the first row and one of the last.
        var plain = CostMatrices.Of("distances", side, side, percentForbidden: 0, new SeededRandom(side));
        var costs = Matrix(side, side, (row, column) =>
            row == 0 ? 1e18 : row == side - 1 ? -1e18 : Math.ScaleB(plain[row, column]!.Value, Math.ILogB(unit)));
        for (int column = 0; column < side; column++)
            plain[0, column] = plain[side - 1, column] = 0;
        var optimum = Assert.IsType<OptimalFlow>(Solving.Certified(CostMatrices.Listed(plain, false, null))).Cost;

        var solver = new AssignmentSolver<double>();
        Prove(solver, costs, isSparse);
        Assert.Equal((Math.ScaleB((double)optimum, Math.ILogB(unit)), 0), (solver.Cost, solver.ErrorBound));
    }

    private static double Fraction(SeededRandom random) => (random.Below(1 << 30) + 0.1) / (1 << 30);

    private static double[,] Matrix(int rows, int columns, Func<int, int, double> costOf)
    {
        var costs = new double[rows, columns];
        for (int cell = 0; cell < costs.Length; cell++)
            costs[cell / columns, cell % columns] = costOf(cell / columns, cell % columns);
        return costs;
    }

    /// <summary>A double in units of 2^−1074.</summary>
    private static BigInteger Units(double value) => value == 0
        ? 0
        : new BigInteger(Math.ScaleB(value, 52 - Math.ILogB(value))) << (Math.ILogB(value) - 52 + 1074);

    private static BigInteger Units(ExactNumber value) => (value.Digits << 1074) / BigInteger.Pow(10, value.Places);

    /// <summary>The least total from a row on, with profits as negative costs. Null if there is no matching.</summary>
    private static BigInteger? BestOfAll(AssignmentSolver<double> settings, double[,] costs, int row, int taken)
    {
        int rows = costs.GetLength(0), columns = costs.GetLength(1), sign = settings.Maximize ? -1 : 1;
        if (row == rows)
            return settings.UnmatchedCost is not null || int.PopCount(taken) == Math.Min(rows, columns) ? 0 : null;
        return Enumerable.Range(0, columns)
            .Where(column => (taken >> column & 1) == 0 && double.IsFinite(costs[row, column]))
            .Select(column =>
                Units(sign * costs[row, column]) + BestOfAll(settings, costs, row + 1, taken | 1 << column))
            .Append(Units(sign * settings.UnmatchedCost ?? 0) + BestOfAll(settings, costs, row + 1, taken))
            .Min();
    }

    /// <summary>
    /// Solves, and works out exactly what the columns' potentials prove. Returns the matching's total, or null.
    /// </summary>
    private static BigInteger? Prove(AssignmentSolver<double> solver, double[,] costs, bool isSparse)
    {
        int rows = costs.GetLength(0), columns = costs.GetLength(1), sign = solver.Maximize ? -1 : 1;
        int[] cells = [.. Enumerable.Range(0, costs.Length).Reverse()];
        if (isSparse)
        {
            solver.SolveSparse(
                rows,
                columns,
                Array.ConvertAll(cells, cell => cell / columns),
                Array.ConvertAll(cells, cell => cell % columns),
                Array.ConvertAll(cells, cell => costs[cell / columns, cell % columns]),
                Solving.Token);
        }
        else
        {
            solver.Solve(costs, Solving.Token);
        }

        var answer = solver.GetAnswer();
        Assert.StartsWith("Accepted", answer.Check(costs).ToString());
        if (answer.Status == AnswerStatus.Infeasible)
            return null;

        bool mayLeaveColumns = rows < columns || solver.UnmatchedCost is not null;
        BigInteger[] prices = [.. answer.ColumnPotentials.Select(potential => sign * Units(potential))];
        prices = Array.ConvertAll(prices, price => mayLeaveColumns ? BigInteger.Min(price, 0) : price);
        BigInteger? unmatched = solver.UnmatchedCost is { } cost ? Units(sign * cost) : rows > columns ? 0 : null;
        BigInteger total = 0, least = prices.Aggregate(BigInteger.Zero, BigInteger.Add);
        for (int row = 0; row < rows; row++)
        {
            total += answer.Columns[row] < 0 ? unmatched!.Value : Units(sign * costs[row, answer.Columns[row]]);
            least += Enumerable.Range(0, columns).Where(column => double.IsFinite(costs[row, column]))
                .Select(column => (BigInteger?)Units(sign * costs[row, column]) - prices[column])
                .Append(unmatched).Min()!.Value;
        }

        var bound = Units(answer.ErrorBound);
        Assert.InRange(total - least, 0, bound);
        Assert.InRange(Units(sign * answer.Cost), total - bound, least + bound);
        Assert.InRange(answer.ErrorBound, 0, 1e-9 * Math.Abs(answer.Cost));
        return total;
    }
}
