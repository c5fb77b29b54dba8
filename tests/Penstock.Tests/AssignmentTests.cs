using Penstock.Collections;

namespace Penstock.Tests;

public sealed class AssignmentTests
{
    [Fact]
    public void MatchesTheBestOfAllAssignments()
    {
        var random = new SeededRandom(1);
        for (int round = 0; round < 300; round++)
        {
            int rows = random.Below(6), columns = rows + random.Below(3);
            var costs = new long[rows, columns];
            for (int cell = 0; cell < rows * columns; cell++)
                costs[cell / columns, cell % columns] = random.Between(-20, 20);
            long Least(int row, int taken) => row == rows ? 0 : Enumerable.Range(0, columns)
                .Where(column => (taken >> column & 1) == 0)
                .Min(column => costs[row, column] + Least(row + 1, taken | (1 << column)));

            var best = Assert.IsType<OptimalAssignment>(Assignment.Solve(costs, null, Solving.Token));
            Solving.Accepted(best.Network, best);
            Assert.Distinct(best.Columns);
            Assert.Equal(
                (Least(0, 0), Least(0, 0)),
                ((long)best.Cost, best.Columns.Select((column, row) => costs[row, column]).Sum()));
        }
    }

    /// <summary>In order, the costs are the matrix already. Otherwise some pairs come twice, and some never.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ADenseLinearSumAssignmentHasTheOptimumOfItsListedPairs(bool isInOrder)
    {
        const int Side = 30;
        var random = new SeededRandom(2);
        int[] cells = [.. Enumerable.Range(0, Side * Side).Select(at => isInOrder ? at : random.Below(Side * Side))];
        int[] lefts = [.. cells.Select(cell => cell / Side)], rights = [.. cells.Select(cell => cell % Side)];
        long[] costs = [.. cells.Select(_ => (long)random.Between(-99, 99) << 45)];
        using var solver = new Penstock.OrTools.LinearSumAssignment();
        for (int arc = 0; arc < cells.Length; arc++)
            solver.AddArcWithCost(lefts[arc], rights[arc], costs[arc]);
        solver.Solve();

        var listed = Assignment.SolveSparse(Side, Side, lefts, rights, costs, null, Solving.Token);
        long optimum = (long)Assert.IsType<OptimalAssignment>(listed).Cost;
        Assert.Equal((optimum, optimum), (solver.OptimalCost(), Enumerable.Range(0, Side).Sum(solver.AssignmentCost)));
        Assert.Equal(Enumerable.Reverse(rights), Enumerable.Range(0, cells.Length).Reverse().Select(solver.RightNode));
    }

    [Fact]
    public void SparseRowsThatShareTooFewColumnsAreNamed()
    {
        var none = Assert.IsType<Infeasible>(
            Assignment.SolveSparse(3, 4, [0, 1, 2, 2], [1, 1, 0, 3], [1, 1, 1, 1], null, Solving.Token));
        Assert.Equal([0, 1], none.Cut.Where(node => node < 3));
        Assert.Throws<ArgumentOutOfRangeException>(
            () => Assignment.SolveSparse(1, 1, [0], [1], [5], null, Solving.Token));
    }

    [Fact]
    public void ListedPairsNeedNoNetworkAndAgreeWithTheSimplex()
    {
        var random = new SeededRandom(7);
        var statuses = new HashSet<AnswerStatus>();
        for (int round = 0; round < 60; round++)
        {
            int rowCount = 1 + random.Below(150), columnCount = Math.Max(1, rowCount + random.Between(-9, 9));
            int[] rows = [.. Enumerable.Range(0, rowCount * (4 << (round % 4))).Select(_ => random.Below(rowCount))];
            int[] columns = Array.ConvertAll(rows, _ => random.Below(columnCount));
            long[] costs =
                [.. rows.Zip(columns, (row, column) => ((long)row * column << (round % 3 * 24)) - random.Below(9))];
            FlowAnswer Solve(Engine engine) => Assignment.MatchSmallerSideSparse(
                rowCount, columnCount, rows, columns, costs, new() { Engine = engine }, Solving.Token);

            var (direct, listed) = (Solve(Engine.Auto), Solve(Engine.Simplex));
            Assert.StartsWith("Accepted", direct.Check().ToString());
            Assert.Equal((listed as OptimalAssignment)?.Cost, (direct as OptimalAssignment)?.Cost);
            Assert.Equal(direct.Status == AnswerStatus.Optimal, direct.Statistics.Engine == Engine.Matrix);
            statuses.Add(direct.Status);
        }

        Assert.Equal(2, statuses.Count);
    }
}
