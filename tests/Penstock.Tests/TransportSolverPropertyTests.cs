namespace Penstock.Tests;

public sealed class TransportSolverPropertyTests
{
    private const int MassKinds = 6;
    private const int CostKinds = 8;

    private static readonly double[] Magnitudes = [1e-300, 1e-150, 1e-30, 1e-9, 1, 1, 1, 1e9, 1e15, 1e18];

    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("PENSTOCK_ROUNDS"), out int rounds) ? rounds : 1;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Balance.Exact)]
    [InlineData(Balance.Surplus)]
    [InlineData(Balance.Shortage)]
    [InlineData(Balance.MaxFlow)]
    public void TheTruthLiesWithinTheBound(Balance balance)
    {
        var solver = new TransportSolver<double> { Balance = balance };
        var passes = new HashSet<long>();
        for (int seed = 0; seed < 400 * Rounds; seed++)
        {
            var random = new Random(seed);
            var (rows, columns) = (random.Next(1, seed % 10 == 0 ? 3 : 8), random.Next(1, seed % 10 == 0 ? 25 : 8));
            var (supplies, demands, costs) = Problem(random, rows, columns, balance);
            var truth = new RationalTransport(supplies, demands, costs, balance);
            var status = solver.Solve(supplies, demands, costs, Token);
            var verdict = solver.Check(supplies, demands, costs);
            Assert.True(verdict.IsAccepted, $"Seed {seed}: {verdict}");
            passes.Add(solver.Statistics.Phases);
            if (status == AnswerStatus.Infeasible)
            {
                Assert.False(truth.IsFeasible, $"Seed {seed}");
                continue;
            }

            Assert.True(truth.Costs(solver.Cost, solver.ErrorBound), $"Seed {seed}: {verdict} But it is {truth}.");
            Assert.True(solver.ErrorBound <= (1e-9 * Math.Abs(solver.Cost)) + double.Epsilon, $"Seed {seed}");
        }

        Assert.Superset(new HashSet<long> { 1, 2, 3 }, passes);
    }

    /// <summary>These sizes reach the list of cells, where the reference would take too long.</summary>
    [Fact]
    public void LargerProblemsAreProvenAndAgreeWithTheirTransposes()
    {
        for (int seed = 0; seed < 40 * Rounds; seed++)
        {
            var random = new Random(seed);
            var balance = (Balance)(seed % 4);
            var (supplies, demands, costs) = Problem(random, random.Next(30, 140), random.Next(65, 140), balance);
            var solver = new TransportSolver<double> { Balance = balance };
            solver.Solve(supplies, demands, costs, Token);
            var verdict = solver.Check(supplies, demands, costs);
            Assert.True(verdict.IsAccepted, $"Seed {seed}: {verdict}");
            if (balance != Balance.MaxFlow)
                continue;

            var answer = solver.GetAnswer();
            var turned = Matrix(demands.Length, supplies.Length, (row, column) => costs[column, row]);
            solver.Solve(demands, supplies, turned, Token);
            Assert.Equal(answer.Cost, solver.Cost, answer.ErrorBound + solver.ErrorBound);
        }
    }

    /// <summary>On a line, the squared distance is cheapest when the points are matched in their order.</summary>
    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-9)]
    [InlineData(1e18)]
    public void ProhibitiveCostsLeaveALargeOptimumAlone(double unit)
    {
        const int Count = 150;
        var random = new Random(1);
        int[] from = [.. Enumerable.Range(0, Count)], to = [.. from];
        random.Shuffle(from);
        random.Shuffle(to);
        double Cost(int offset) => unit * (offset != 0 && random.Next(5) == 0 ? 1e15 : Math.Pow(offset + 3, 2));
        var costs = Matrix(Count, Count, (row, column) => Cost(to[column] - from[row]));
        double[] masses = [.. from.Select(_ => 1.0 / Count)];

        var solver = new TransportSolver<double>();
        Assert.Equal(AnswerStatus.Optimal, solver.Solve(masses, masses, costs, Token));
        Assert.Equal(9 * unit, solver.Cost, 1e-14 * unit);
        Assert.All(solver.Plan.ToArray(), move => Assert.Equal(from[move.From], to[move.To]));
        Assert.True(solver.Check(masses, masses, costs).IsAccepted);
    }

    /// <summary>Only the diagonal is affordable, but a cycle through one prohibitive cell saves much of it.</summary>
    [Fact]
    public void ACeilingThatIsTooLowIsRaised()
    {
        const int Count = 300;
        var costs = Matrix(Count, Count, (row, column) => column > row ? 1e15 : column == row ? 0.7 : 0.1);
        double[] masses = [.. Enumerable.Repeat(1.0, Count)];
        var solver = new TransportSolver<double>();
        solver.Solve(masses, masses, costs, Token);
        Assert.Equal(210, solver.Cost, 1e-12);
        Assert.True(solver.Check(masses, masses, costs).IsAccepted);
    }

    [Fact]
    public void FloatsCountAtTheirExactValues()
    {
        var solver = new TransportSolver<float>();
        for (int seed = 0; seed < 100 * Rounds; seed++)
        {
            var random = new Random(seed);
            var (supplies, demands, costs) = Problem(random, random.Next(1, 12), random.Next(1, 12), Balance.Exact);
            static float Single(double value) => (float)value;
            float[] from = Array.ConvertAll(supplies, Single), to = Array.ConvertAll(demands, Single);
            float[] cells = [.. costs.Cast<double>().Select(Single)];
            var status = solver.Solve(from, to, cells, Token);
            Assert.True(solver.Check(from, to, cells).IsAccepted, $"Seed {seed}: {solver.Check(from, to, cells)}");
            var widened = Matrix(from.Length, to.Length, (row, column) => cells[(row * to.Length) + column]);
            var truth = new RationalTransport([.. from], [.. to], widened, Balance.Exact);
            Assert.True(status != AnswerStatus.Optimal || truth.Costs(solver.Cost, solver.ErrorBound), $"Seed {seed}");
        }
    }

    private static double[,] Matrix(int rows, int columns, Func<int, int, double> cell)
    {
        var matrix = new double[rows, columns];
        for (int at = 0; at < matrix.Length; at++)
            matrix[at / columns, at % columns] = cell(at / columns, at % columns);
        return matrix;
    }

    private static (double[] Supplies, double[] Demands, double[,] Costs) Problem(
        Random random, int rows, int columns, Balance balance)
    {
        int massKind = random.Next(MassKinds), costKind = random.Next(CostKinds);
        double forbidden = random.Next(3) == 0 ? 0.6 * random.NextDouble() : 0;
        double Mixed() => random.NextDouble() * Magnitudes[random.Next(Magnitudes.Length)];
        double Mass() => massKind switch
        {
            0 => 1,
            1 => random.Next(5),
            2 => random.NextDouble(),
            3 => Math.Exp(-700 * Math.Pow(random.NextDouble(), 4)),
            4 => random.Next(4) == 0 ? 0 : random.NextDouble(),
            _ => Mixed(),
        };
        double Cost(int row, int column) => random.NextDouble() < forbidden ? double.PositiveInfinity : costKind switch
        {
            0 => random.NextDouble(),
            1 => random.Next(-2, 3),
            2 => random.Next(3) == 0 ? 1e15 : random.NextDouble(),
            3 => Math.Abs(row - column) * 0.1,
            4 => random.NextDouble() * 1e-300,
            5 => 1e18 + (1024 * random.Next(4)),
            6 => Mixed() * random.Next(-1, 2),
            _ => Mixed(),
        };

        double[] supplies = [.. Enumerable.Range(0, rows).Select(_ => Mass())];
        double[] demands =
            [.. Enumerable.Range(0, columns).Select(at => costKind == 3 && at < rows ? supplies[at] : Mass())];
        if (balance == Balance.Exact)
        {
            supplies[0] += supplies.Sum() == 0 ? 1 : 0;
            demands[0] += demands.Sum() == 0 ? 1 : 0;
            var (supply, demand) = (supplies.Sum(), demands.Sum());
            supplies = Array.ConvertAll(supplies, mass => massKind <= 1 ? mass * demand : mass / supply);
            demands = Array.ConvertAll(demands, mass => massKind <= 1 ? mass * supply : mass / demand);
        }

        return (AvoidDecimals(supplies), AvoidDecimals(demands), Matrix(rows, columns, Cost));
    }

    /// <summary>The solver would read masses of up to 15 digits as decimals, which the reference does not.</summary>
    private static double[] AvoidDecimals(double[] masses) => Array.ConvertAll(masses, mass =>
        !double.IsInteger(mass) && mass == double.Parse($"{mass:G15}", null) ? Math.BitIncrement(mass) : mass);
}
