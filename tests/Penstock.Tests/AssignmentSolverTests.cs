using System.Numerics;
using System.Text.Json;
using Penstock.Collections;

namespace Penstock.Tests;

[Trait("Category", "Vectors")]
public sealed class AssignmentSolverTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void EveryTypeAgreesWithMinCostFlowOnTheListedArcs()
    {
        var random = new SeededRandom(1);
        var (ints, longs) = (new AssignmentSolver<int>(), new AssignmentSolver<long>());
        var (floats, doubles) = (new AssignmentSolver<float>(), new AssignmentSolver<double>());
        var endings = new HashSet<AssignmentStatus>();
        for (int round = 0; round < 250; round++)
        {
            int rows = random.Below(20), columns = random.Below(2) == 0 ? rows : random.Below(20);
            string kind = CostMatrices.Kinds[round % CostMatrices.Kinds.Count];
            var costs = CostMatrices.Of(kind, rows, columns, percentForbidden: 40 * random.Below(3), random);
            var problem = new Case(costs, random.Below(2) == 0, random.Below(3) == 0 ? random.Between(-5, 500) : null);
            var optimum = problem.ListedOptimum();
            Assert.All(
                [problem, problem with { IsSparse = true }],
                form => Assert.All(
                    [form.Prove(ints), form.Prove(longs), form.Prove(floats), form.Prove(doubles)],
                    total => Assert.Equal(optimum, total)));
            endings.Add(optimum is null ? AssignmentStatus.Infeasible : AssignmentStatus.Optimal);

            int shift = random.Between(15, 39);
            var huge = problem with { Costs = costs.Map(cost => (cost << shift) + random.Below(3)) };
            Assert.Equal(huge.ListedOptimum(), (huge with { IsSparse = round % 2 == 0 }).Prove(longs));
        }

        Assert.Equal(2, endings.Count);
    }

    /// <summary>Matrices this large have shortlists. The shapes and kinds reach each search, and the auction.</summary>
    [Theory]
    [InlineData(261, 261)]
    [InlineData(250, 275)]
    [InlineData(320, 210)]
    [InlineData(150, 440)]
    [InlineData(410, 165)]
    public void LongRowsAreSolvedWithAProof(int rows, int columns)
    {
        var random = new SeededRandom(rows);
        var (longs, doubles) = (new AssignmentSolver<long>(), new AssignmentSolver<double>());
        foreach (string kind in CostMatrices.Kinds)
        {
            int percentForbidden = ((int[])[0, 0, 30, 98])[random.Below(4)];
            var costs = CostMatrices.Of(kind, rows, columns, percentForbidden, random);
            var problem = new Case(costs, random.Below(4) == 0, random.Below(5) == 0 ? 50 << random.Below(12) : null);
            Assert.Equal(problem.Prove(longs), problem.Prove(doubles));
            if (kind is "distances" or "on a line")
            {
                var huge = problem with { Costs = costs.Map(cost => (cost << 39) + random.Below(1000)) };
                Assert.Equal(huge.ListedOptimum(), huge.Prove(longs));
            }
        }
    }

    /// <summary>The searches stall on these, and an auction takes over.</summary>
    [Theory]
    [InlineData(270, 270, false)]
    [InlineData(250, 280, false)]
    [InlineData(280, 250, false)]
    [InlineData(120, 120, true)]
    [InlineData(290, 300, true)]
    public void HardMatricesMayLeaveRowsUnmatched(int rows, int columns, bool isSparse)
    {
        var random = new SeededRandom(columns);
        foreach (long? unmatchedCost in (long?[])[null, 90_000, 400_000, 5_000_000])
        {
            int percentForbidden = isSparse ? 100 - (1800 / rows) : 5;
            var costs = CostMatrices.Of("products", rows, columns, percentForbidden, random);
            var problem = new Case(costs, Maximizes: false, unmatchedCost) { IsSparse = isSparse };
            Assert.Equal(problem.Prove(new AssignmentSolver<long>()), problem.Prove(new AssignmentSolver<double>()));
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(300)]
    public void AConstantMatrixGivesTheIdentity(int side)
    {
        var solver = new AssignmentSolver<double>();
        solver.Solve(Arrays.Filled(side * side, 2.5), side, side, stride: side, Solving.Token);
        Assert.Equal(Enumerable.Range(0, side), solver.Columns.ToArray());
    }

    [Fact]
    public void OfAPairThatIsListedTwiceTheBetterCounts()
    {
        int[] rows = [1, 0, 0, 1, 0], columns = [0, 1, 1, 1, 0];
        double[] costs = [2, 9, 1, 3, 4];
        var solver = new AssignmentSolver<double>();
        solver.SolveSparse(2, 2, rows, columns, costs, Solving.Token);
        Assert.Equal(3, solver.Cost);
        solver.Maximize = true;
        solver.SolveSparse(2, 2, rows, columns, costs, Solving.Token);
        Assert.Equal(11, solver.Cost);
        Assert.True(solver.CheckSparse(2, 2, rows, columns, costs).IsAccepted);

        Assert.Throws<ArgumentOutOfRangeException>(() => solver.SolveSparse(2, 1, rows, columns, costs, Solving.Token));
        Assert.Throws<ArgumentException>(() => solver.SolveSparse(2, 2, rows, [0], costs, Solving.Token));
        costs[3] = double.NaN;
        var fault =
            Assert.Throws<ArgumentException>(() => solver.SolveSparse(2, 2, rows, columns, costs, Solving.Token));
        Assert.Contains("row 1, column 1 is NaN", fault.Message);
    }

    [Fact]
    public void AnAnswerOutlivesItsSolverAndGoesThroughJson()
    {
        var solver = new AssignmentSolver<int> { Forbidden = -1 };
        solver.Solve(new[,] { { 4, 1 }, { 2, 9 } }, Solving.Token);
        long[] ofRows = new long[2], ofColumns = new long[2];
        solver.CopyPotentialsTo(ofRows, ofColumns);
        Assert.Equal((1, 2), (ofRows[0] + ofColumns[1], ofRows[1] + ofColumns[0]));
        var optimal = solver.GetAnswer();
        solver.Solve(new[,] { { 4, -1 }, { 2, -1 } }, Solving.Token);
        var infeasible = solver.GetAnswer();
        solver.Options = new SolveOptions { TimeLimit = TimeSpan.Zero };
        solver.Solve(new int[2, 2], Solving.Token);

        Assert.Contains("\"Cost\":3,\"ErrorBound\":0,\"Columns\":[1,0]", JsonSerializer.Serialize(optimal));
        Assert.Contains("\"CompetingRows\":[0,1]", JsonSerializer.Serialize(infeasible));
        Assert.Contains("Stopped at the time limit", JsonSerializer.Serialize(solver.GetAnswer()));
        Assert.Equal((AnswerStatus.Stopped, StopReason.TimeLimit), (solver.Status, solver.StopReason));
        Assert.True(optimal.Check(new[,] { { 4, 1 }, { 2, 9 } }).IsAccepted);
        Assert.False(optimal.Check(new[,] { { 1, 1 }, { 2, 1 } }).IsAccepted);
    }

    [Fact]
    public void AnAuctionThatCannotEndStillNamesTheCompetingRows()
    {
        var costs = CostMatrices.Of("products", 300, 300, percentForbidden: 0, new SeededRandom(2));
        for (int cell = 0; cell < 10 * 291; cell++)
            costs[290 + (cell % 10), 9 + (cell / 10)] = null;
        var solver = new AssignmentSolver<double>();
        Assert.Null(new Case(costs, Maximizes: false, UnmatchedCost: null).Prove(solver));
        Assert.Equal(Enumerable.Range(290, 10), solver.CompetingRows.ToArray());
    }

    [Fact]
    public void TheLargestLongsAreOrdinaryCosts()
    {
        var solver = new AssignmentSolver<long>();
        long[,] costs = { { long.MaxValue, long.MinValue }, { long.MinValue + 1, long.MaxValue } };
        solver.Solve(costs, Solving.Token);
        Assert.Equal((2 * (Int128)long.MinValue) + 1, solver.ExactCost);
        solver.Maximize = true;
        solver.Solve(costs, Solving.Token);
        Assert.Equal(2 * (Int128)long.MaxValue, solver.ExactCost);
    }

    /// <summary>The doubles are whole numbers of 2^−60, so the solver for longs knows the true optimum.</summary>
    [Theory]
    [InlineData("uniform", 40, 40)]
    [InlineData("distances", 260, 260)]
    [InlineData("products", 300, 220)]
    [InlineData("constant rows", 60, 50)]
    public void TheErrorBoundCoversTheRounding(string kind, int rows, int columns)
    {
        var random = new SeededRandom(3);
        var whole = CostMatrices.Of(kind, rows, columns, percentForbidden: 0, random)
            .Map(cost => (long?)(double)((cost << 42) + random.Below(2000))!);
        var (exact, rounded) = (new AssignmentSolver<long>(), new AssignmentSolver<double>());
        exact.Solve(whole.Map(cost => cost!.Value), Solving.Token);
        rounded.Solve(whole.Map(cost => Math.ScaleB(cost!.Value, -60)), Solving.Token);

        var total = rounded.Columns.ToArray().Select((column, row) => column < 0 ? 0 : whole[row, column]!.Value)
            .Aggregate(Int128.Zero, (sum, cost) => sum + cost);
        Assert.InRange(Math.ScaleB((double)(total - exact.ExactCost), -60), 0, rounded.ErrorBound);
        Assert.InRange(rounded.ErrorBound, double.Epsilon, 1e-11);
        Assert.Equal(Math.ScaleB((double)total, -60), rounded.Cost);
    }

    [Theory]
    [InlineData(60, 1e18)]
    [InlineData(300, 1e18)]
    [InlineData(300, double.MaxValue)]
    public void AProhibitiveCostThatIsNotUsedCostsNoDigits(int side, double prohibitive)
    {
        var costs = CostMatrices.Of("prohibitive", side, side, percentForbidden: 0, new SeededRandom(4));
        for (int row = 0; row < side; row++)
            costs[row, row] = 400;
        var solver = new AssignmentSolver<double>();
        solver.Solve(costs.Map(cost => cost > 1000 ? prohibitive : cost!.Value / 7.0), Solving.Token);
        var optimum = new Case(costs, Maximizes: false, UnmatchedCost: null).Prove(new AssignmentSolver<int>());
        Assert.Equal((double)optimum!.Value / 7, solver.Cost, tolerance: 1e-9);
        Assert.InRange(solver.ErrorBound, 0, 1e-8);
    }

    [Fact]
    public void TheLargestDoublesDoNotOverflow()
    {
        var solver = new AssignmentSolver<double>();
        solver.Solve(new[,] { { 1.7e308, -1.6e308 }, { 1.5e308, -1.7e308 } }, Solving.Token);
        Assert.Equal([1, 0], solver.Columns.ToArray());
        Assert.Equal(-1e307, solver.Cost, tolerance: 1e294);
        Assert.Equal(-1.6e308, (solver.RowPotential(0) + solver.ColumnPotential(1)).ToDouble(), tolerance: 1e294);
    }

    [Theory]
    [InlineData(3, 9, double.NaN, false, "row 2, column 1 is NaN. To forbid a pair, use infinity.")]
    [InlineData(300, 2, double.NaN, false, "row 2, column 1 is NaN.")]
    [InlineData(9, 9, -Infinity, false, "row 2, column 1 is minus infinity.")]
    [InlineData(9, 300, Infinity, true, "row 2, column 1 is infinity. To forbid a pair, use minus infinity.")]
    public void AnInvalidCellIsNamed(int rows, int columns, double cell, bool maximizes, string message)
    {
        var costs = new double[rows, columns];
        costs[2, 1] = cell;
        var solver = new AssignmentSolver<double> { Maximize = maximizes };
        Assert.Contains(message, Assert.Throws<ArgumentException>(() => solver.Solve(costs, Solving.Token)).Message);
        Assert.Throws<InvalidOperationException>(() => solver.Cost);
    }

    [Fact]
    public void MisuseIsRefused()
    {
        var solver = new AssignmentSolver<float>();
        Assert.Throws<NotSupportedException>(() => new AssignmentSolver<decimal>());
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.UnmatchedCost = float.NaN);
        Assert.Throws<ArgumentException>(() => solver.Solve(new float[6], 2, 3, stride: 4, Solving.Token));
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.Solve(new float[6], 2, 3, stride: 2, Solving.Token));
        Assert.Equal(AssignmentStatus.Optimal, solver.Solve(new float[7], 2, 3, stride: 4, Solving.Token));
        Assert.Throws<InvalidOperationException>(() => solver.ExactCost);
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.RowPotential(2));
        Assert.Equal(AssignmentStatus.Stopped, solver.Solve(new float[2, 2], new CancellationToken(canceled: true)));
        Assert.Throws<InvalidOperationException>(() => solver.Columns.Length);
    }

    [Fact]
    public void ASolverThatIsUsedAgainAllocatesNothing()
    {
        var random = new SeededRandom(5);
        float[][,] frames =
        [
            .. ((int[][])[[30, 30], [12, 25], [25, 12], [260, 260]]).Select(sides => CostMatrices
                .Of("distances", sides[0], sides[1], percentForbidden: 10, random)
                .Map(cost => cost ?? float.PositiveInfinity)),
        ];
        var (solver, token) = (new AssignmentSolver<float>(), Solving.Token);
        solver.Options = new SolveOptions { TimeLimit = TimeSpan.FromHours(1) };
        int[] rows = [.. Enumerable.Range(0, 900).Select(pair => pair / 9)];
        int[] columns = [.. rows.Select((row, pair) => (row + (pair % 9 * 7)) % 100)];
        float[] costs = [.. rows.Select((row, pair) => row * columns[pair] / 7f)];
        long AllocatedByAllFrames()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int turn = 0; turn < 2 * frames.Length; turn++)
            {
                solver.UnmatchedCost = turn % 2 == 0 ? null : 100;
                solver.Solve(frames[turn / 2], token);
                solver.SolveSparse(100, 100, rows, columns, costs, token);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(AllocatedByAllFrames(), 1, 2_000_000);
        Assert.Equal(0, AllocatedByAllFrames());
    }

    [Theory]
    [InlineData(1000, 1000)]
    [InlineData(1500, 700)]
    public void MemoryIsLinearInTheSides(int rows, int columns)
    {
        var random = new SeededRandom(6);
        int[] costs = new int[rows * columns];
        for (int cell = 0; cell < costs.Length; cell++)
            costs[cell] = random.Below(1_000_000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        new AssignmentSolver<int>().Solve(costs, rows, columns, stride: columns, Solving.Token);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 600 * (rows + columns));
    }

    private sealed record Case(long?[,] Costs, bool Maximizes, long? UnmatchedCost)
    {
        private const int Marker = -1_234_567;

        public bool IsSparse { get; init; }

        private int RowCount => Costs.GetLength(0);

        private int ColumnCount => Costs.GetLength(1);

        public Int128? ListedOptimum() =>
            (Int128?)(Solving.Certified(CostMatrices.Listed(Costs, Maximizes, UnmatchedCost)) as OptimalFlow)?.Cost;

        /// <summary>Solves with a stride, and checks the proof. Gives the total, or null for no matching.</summary>
        public Int128? Prove<T>(AssignmentSolver<T> solver)
            where T : unmanaged, INumber<T>
        {
            bool isWhole = T.One / (T.One + T.One) == T.Zero;
            var forbidden = T.CreateTruncating(isWhole ? Marker : Maximizes ? -Infinity : Infinity);
            int stride = ColumnCount + 3;
            var cells = Arrays.Filled(RowCount * stride, T.CreateTruncating(double.NaN));
            for (int row = 0; row < RowCount; row++)
            {
                for (int column = 0; column < ColumnCount; column++)
                    cells[(row * stride) + column] = Costs[row, column] is { } cost ? T.CreateChecked(cost) : forbidden;
            }

            solver.Maximize = Maximizes;
            solver.Forbidden = isWhole ? forbidden : null;
            solver.UnmatchedCost = UnmatchedCost is { } unmatched ? T.CreateChecked(unmatched) : null;
            int[] listed = [.. Enumerable.Range(0, IsSparse ? cells.Length : 0)
                .Where(cell => cell % stride < ColumnCount && cells[cell] != forbidden)];
            int[] rows = Array.ConvertAll(listed, cell => cell / stride);
            int[] columns = Array.ConvertAll(listed, cell => cell % stride);
            if (IsSparse)
                solver.SolveSparse(RowCount, ColumnCount, rows, columns, [.. listed.Select(cell => cells[cell])]);
            else
                solver.Solve(cells, RowCount, ColumnCount, stride, Solving.Token);
            Assert.True(solver.Check(cells, RowCount, ColumnCount, stride).IsAccepted);
            if (solver.Status == AnswerStatus.Infeasible)
            {
                CheckCompeting(solver.CompetingRows.ToArray(), solver.CompetingColumns.ToArray());
                return null;
            }

            var total = TotalOf(solver.Columns.ToArray(), solver.Rows.ToArray());
            Assert.Equal((double)total, solver.Cost);
            Assert.Equal(total, isWhole ? solver.ExactCost : total);
            Assert.InRange(solver.ErrorBound, 0, isWhole ? 0 : 1e-4);

            // Whole potentials are checked exactly, and the others to a millionth.
            Int128 Scaled(ExactNumber number) => (Int128)number.Nearest(isWhole ? 0 : 12);
            CheckPotentials(
                [.. Enumerable.Range(0, RowCount).Select(row => Scaled(solver.RowPotential(row)))],
                [.. Enumerable.Range(0, ColumnCount).Select(column => Scaled(solver.ColumnPotential(column)))],
                total,
                unit: Scaled(1));
            return total;
        }

        private Int128 TotalOf(int[] columns, int[] rows)
        {
            Assert.Equal((RowCount, ColumnCount), (columns.Length, rows.Length));
            Assert.Equal(Enumerable.Range(0, ColumnCount).Select(column => Array.IndexOf(columns, column)), rows);
            Assert.Equal(rows.Count(row => row >= 0), columns.Count(column => column >= 0));
            if (UnmatchedCost is null)
                Assert.Equal(Math.Min(RowCount, ColumnCount), rows.Count(row => row >= 0));
            return columns.Select((column, row) => column < 0 ? UnmatchedCost ?? 0 : Costs[row, column]!.Value)
                .Aggregate(Int128.Zero, (sum, cost) => sum + cost);
        }

        private void CheckPotentials(Int128[] ofRows, Int128[] ofColumns, Int128 total, Int128 unit)
        {
            Int128 tolerance = unit / 1_000_000;
            bool IsWithin(Int128 potential, long cost) =>
                (Maximizes ? (cost * unit) - potential : potential - (cost * unit)) <= tolerance;
            for (int row = 0; row < RowCount; row++)
            {
                for (int column = 0; column < ColumnCount; column++)
                {
                    if (Costs[row, column] is { } cost && !IsWithin(ofRows[row] + ofColumns[column], cost))
                        Assert.Fail($"Row {row} and column {column} have too much potential.");
                }
            }

            if (UnmatchedCost is not null || RowCount > ColumnCount)
                Assert.All(ofRows, potential => Assert.True(IsWithin(potential, UnmatchedCost ?? 0)));
            if (UnmatchedCost is not null || RowCount < ColumnCount)
                Assert.All(ofColumns, potential => Assert.True(IsWithin(potential, 0)));
            var sum = ofRows.Concat(ofColumns).Aggregate(Int128.Zero, (all, potential) => all + potential);
            Assert.InRange(sum - (total * unit), -tolerance * RowCount, tolerance * RowCount);
        }

        private void CheckCompeting(int[] rows, int[] columns)
        {
            bool isTall = RowCount > ColumnCount;
            var (crowd, partners) = isTall ? (columns, rows) : (rows, columns);
            Assert.Equal(partners.Length + 1, crowd.Distinct().Count());
            Assert.Equal(
                Enumerable.Range(0, isTall ? RowCount : ColumnCount)
                    .Where(other => crowd.Any(one => (isTall ? Costs[other, one] : Costs[one, other]) is not null)),
                partners);
        }
    }
}
