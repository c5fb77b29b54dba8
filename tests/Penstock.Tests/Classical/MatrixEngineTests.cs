using Penstock.Certificates;
using Penstock.Collections;
using Penstock.Formats;
using Penstock.Formats.Answers;
using Penstock.Formats.Writing;

namespace Penstock.Tests.Classical;

/// <summary>Networks that are matrices, against the same networks as lists of arcs.</summary>
[Trait("Category", "Vectors")]
public sealed class MatrixEngineTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public void AnyPotentialsGiveAMatrixTheBoundOfItsListedArcs()
    {
        var random = new SeededRandom(9);
        for (int round = 0; round < 40; round++)
        {
            FlowNetwork matrix = new() { Maximizes = round % 2 == 0 }, listed = new() { Maximizes = round % 2 == 0 };
            matrix.AddNodes(new long[7]);
            listed.AddNodes(new long[7]);
            matrix.StartMatrix(new ArcMatrix(3, 4, Capacity: 2, IsTransposed: round % 4 < 2), new long[12]);
            for (int cell = random.Below(3); cell < 12; cell += 1 + random.Below(2))
                matrix.AppendCells(cell / 4, cell % 4, count: 1)[0] = random.Between(-9, 9);
            for (int arc = 0; arc < matrix.ArcCount; arc++)
                listed.AddArc(matrix.Tail(arc), matrix.Head(arc), matrix.Cost(arc), capacity: 2);

            Int128[] potentials = [.. Enumerable.Range(0, 7).Select(_ => (Int128)random.Between(-9, 9))];
            Assert.Null(DualBound.Fault(new Question(matrix), potentials, null, out var quick));
            Assert.Null(DualBound.Fault(new Question(listed), potentials, null, out var plain));
            Assert.Equal(plain, quick);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AMatrixHasTheOptimumOfItsListedArcs(bool isAssignment)
    {
        var random = new SeededRandom(1);
        int solvedOnMatrix = 0;
        for (int round = 0; round < 500; round++)
        {
            var network = RandomMatrix(isAssignment, mostSide: round % 50 == 0 ? 90 : 10, random);
            var answer = Solving.Certified(network, context: $"round {round}");
            if (answer.Statistics.Engine == Engine.Matrix)
            {
                Assert.False(network.Arcs.AreListed);
                solvedOnMatrix++;
            }

            var listed = MinCostFlow.Solve(network.Copy(), null, Solving.Token);
            Assert.NotEqual(Engine.Matrix, listed.Statistics.Engine);
            Assert.Equal(Solving.Claim(listed), Solving.Claim(answer));
        }

        Assert.InRange(solvedOnMatrix, 250, 500);
    }

    [Theory]
    [InlineData("4,1,7\n2,0,5", "3")]
    [InlineData("4,1\n2,0\n1,9", "1")]
    [InlineData(",A,B,C\nx,-,1.5,7\ny,2,-,5\nz,1,1,inf", "7.5")]
    [InlineData("4.000e+00,1.250e-01,7.5E1\n-2.5e0,0.0e0,5.125e+00", "-2.375")]
    [InlineData("4e0,1e-25,7\n2,0,5", "2.0000000000000000000000001")]
    [InlineData(",A,B,C,Supply\nN,4,M,9,30\nS,-,3,7,25\nDemand,20,15,20,", "285")]
    [InlineData(",N,S,Demand\nA,4,5,20.5\nB,6,3,15\nC,9,7,20\nSupply,30.5,25,", "287")]
    public void AMatrixFileIsSolvedCheckedAndWrittenWithNoListOfArcs(string text, string optimum)
    {
        var problem = ProblemReader.Read(shell.Write("matrix.csv", text));
        var answer = Assert.IsType<OptimalFlow>(problem.Solve(new SolveOptions(), Solving.Token));
        Assert.Equal((optimum, Engine.Matrix), ($"{problem.Objective(answer.Cost)}", answer.Statistics.Engine));
        Assert.True(problem.Check(answer).IsAccepted);
        JsonAnswerWriter.Write(Stream.Null, problem, answer, TimeSpan.Zero, withPaths: false);
        CsvWriter.Write(Stream.Null, problem, AnswerRows.Main(problem, answer, withPaths: false));
        Assert.False(problem.Network.Arcs.AreListed);
    }

    [Theory]
    [InlineData(",A,B,C,D\nAl,3,-,-,-\nBo,1,2,4,3\nCy,5,-,-,-", "Al and Cy compete for too few partners: only A.")]
    [InlineData(",A,B,C\nAl,3,2,1\nBo,1,-,-\nCy,5,-,-\nDi,5,-,-", "B and C compete for too few partners: only Al.")]
    [InlineData(",A,B,C\nAnn,3,2,1\nBob,M,M,M", "Bob has no possible partner.")]
    public void AnAssignmentWithNoMatchingNamesThoseThatCompete(string text, string reason)
    {
        var file = NetworkFile.Read(shell.Write("matrix.csv", text));
        Assert.Equal($"Infeasible: {reason}", file.Explain(file.Solve(null, Solving.Token)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnArcThatIsAddedToAMatrixCounts(bool isListedFirst)
    {
        var network = ProblemReader.Read(shell.Write("matrix.csv", ",A,B\nx,4,-\ny,2,6")).Network;
        var first = Solving.Certified(network, new() { Engine = isListedFirst ? Engine.Simplex : Engine.Auto });
        network.AddArc(0, 3, cost: 0);
        Assert.Equal((10, 2), (Solving.Claim(first).Cost, Solving.Claim(Solving.Certified(network)).Cost));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ATimeLimitStopsIt(bool isAssignment)
    {
        string text = isAssignment ? "4,1,7\n2,0,5" : ",A,B,Supply\nN,4,6,30\nS,5,3,25\nDemand,20,35,";
        var network = ProblemReader.Read(shell.Write("matrix.csv", text)).Network;
        var answer = MinCostFlow.Solve(network, new() { TimeLimit = TimeSpan.Zero }, Solving.Token);
        Assert.Equal(StopReason.TimeLimit, Assert.IsType<Stopped>(answer).Reason);
        Assert.Throws<ArgumentException>(
            () => MinCostFlow.Solve(network, new() { Engine = Engine.Matrix }, Solving.Token));
    }

    private static FlowNetwork RandomMatrix(bool isAssignment, int mostSide, SeededRandom random)
    {
        int rows = random.Between(1, mostSide), columns = random.Below(2) == 0 ? rows : random.Between(1, mostSide);
        long[] amounts = [.. Enumerable.Range(0, rows + columns).Select(_ => isAssignment ? 1L : random.Below(6))];
        long excess = amounts[..rows].Sum() - amounts[rows..].Sum();
        if (!isAssignment && random.Below(2) == 0)
        {
            amounts[excess > 0 ? ^1 : 0] += Math.Abs(excess);
            excess = 0;
        }

        var matrix = new ArcMatrix(rows, columns, isAssignment ? 1 : FlowNetwork.Unlimited, random.Below(2) == 0);
        int sign = matrix.IsTransposed ? -1 : 1;
        var fitting = excess == 0 ? Balance.Exact : sign * excess > 0 ? Balance.Surplus : Balance.Shortage;
        var network = new FlowNetwork
        {
            Balance = random.Below(4) == 0 ? (Balance)random.Below(4) : fitting,
            Maximizes = random.Below(3) == 0,
        };
        network.AddNodes([.. amounts.Select((amount, node) => node < rows ? sign * amount : -sign * amount)]);
        network.StartMatrix(matrix, new long[rows * columns]);

        string kind = CostMatrices.Kinds[random.Below(CostMatrices.Kinds.Count)];
        var costs = CostMatrices.Of(kind, rows, columns, percentForbidden: 30 * random.Below(3), random);
        int shift = random.Below(4) == 0 ? random.Between(25, 39) : 0;
        for (int cell = 0; cell < costs.Length; cell++)
        {
            if (costs[cell / columns, cell % columns] is { } cost)
                network.AppendCells(cell / columns, cell % columns, count: 1)[0] = cost << shift;
        }

        return network;
    }
}
