using System.Text.Json;

namespace Penstock.Tests;

/// <summary>Every entry point takes one path, and so treats its options and its stops like all the others.</summary>
public sealed class EntryPointTests
{
    public static TheoryData<string> Names => [.. EntryPoints.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AllBehaveAlike(string name)
    {
        var solve = EntryPoints.All[name];
        var finished = solve(new SolveOptions(), Solving.Token);
        Assert.Contains(finished.Status, (AnswerStatus[])[AnswerStatus.Optimal, AnswerStatus.ThresholdMet]);
        Assert.True(finished.IsProven());
        Assert.Equal((int)finished.Status, Json(finished).GetProperty("Status").GetInt32());

        AssertStopped(StopReason.TimeLimit, solve(new SolveOptions { TimeLimit = TimeSpan.Zero }, Solving.Token));
        AssertStopped(StopReason.Cancelled, solve(new SolveOptions(), new CancellationToken(canceled: true)));

        var fault = new OverflowException();
        var throwing = new SolveOptions { Progress = new Reporter(() => throw fault) };
        Assert.Same(fault, Assert.Throws<OverflowException>(() => solve(throwing, Solving.Token)));

        string? RefusalOf<TException>(Engine engine)
            where TException : ArgumentException =>
            Assert.Throws<TException>(() => solve(new SolveOptions { Engine = engine }, Solving.Token)).ParamName;
        Assert.Equal("options", RefusalOf<ArgumentOutOfRangeException>((Engine)99));
        Assert.Equal("options", RefusalOf<ArgumentException>(Engine.SeriesParallel));
    }

    [Fact]
    public void NoPublicSolveIsLeftOutOfTheTable()
    {
        static bool TakesAToken(System.Reflection.MethodBase method) =>
            method.GetParameters().Any(parameter => parameter.ParameterType == typeof(CancellationToken));
        var types = typeof(MinCostFlow).Assembly.GetExportedTypes()
            .Where(type => type.GetMethods().Any(TakesAToken) || type.GetConstructors().Any(TakesAToken))
            .Select(type => type.Name.Split('`')[0]);

        // That one is a data structure, with neither options nor a status.
        Assert.Equal([nameof(RatioGraph)], types.Except(EntryPoints.All.Keys));
    }

    /// <summary>
    /// The progress report runs in the middle of a solve, so a call from there is sure to overlap it.
    /// </summary>
    [Fact]
    public void ASecondThreadIsRefusedWhileASolveIsUnderWay()
    {
        var reporter = new Reporter(null);
        var options = new SolveOptions { Progress = reporter };
        var network = new FlowNetwork();
        network.AddArc(network.AddNode(1), network.AddNode(-1), cost: 1);
        var token = Solving.Token;
        var (cut, decimalCut) = (new GraphCut(1), new DecimalGraphCut(1));
        var (live, run) = (new LiveNetwork(network, options, token), new IncrementalThreshold(network, 5, options));
        var keyed = new LiveNetwork<int> { Options = options };
        keyed.AddArc(0, 1);
        var assignment = new AssignmentSolver<int> { Options = options };
        var transport = new TransportSolver<double> { Options = options };
        void Move() => transport.Solve([1, 1], [1, 1], [1, 2, 3, 5], token);
        (Action Solve, Action Intrude)[] uses =
        [
            (() => cut.Solve(options, token), () => cut.SetTerminals(0, 1, 1)),
            (() => decimalCut.Solve(options, token), () => decimalCut.AddEdge(0, 0, 1, 1)),
            (() => live.Apply([Change.SetCost(0, 2)], token), () => live.Apply([], token)),
            (() => assignment.Solve(new int[9, 9], token), () => assignment.Solve(new int[1, 1], token)),
            (() => keyed.Solve(token), () => keyed.AddArc(1, 0)),
            (Move, Move),
            (() => run.Update(token), () => run.Update(token)),
        ];
        foreach (var (solve, intrude) in uses)
        {
            Exception? refusal = null;
            reporter.OnReport = () =>
            {
                reporter.OnReport = null;
                var second = new Thread(() => refusal = Record.Exception(intrude));
                second.Start();
                second.Join();
            };
            solve();
            Assert.Contains("another thread", Assert.IsType<InvalidOperationException>(refusal).Message);
            intrude();
        }
    }

    private static JsonElement Json(AnyAnswer answer) => JsonSerializer.SerializeToElement(answer.Answer);

    private static void AssertStopped(StopReason reason, AnyAnswer answer)
    {
        Assert.Equal((AnswerStatus.Stopped, reason), (answer.Status, answer.Reason));
        Assert.False(answer.IsProven());
        Assert.Equal((int)AnswerStatus.Stopped, Json(answer).GetProperty("Status").GetInt32());
    }
}
