using Penstock.Formats;
using Penstock.Formats.Generators;

namespace Penstock.Tests.Support;

/// <summary>What every answer has, whatever its type.</summary>
internal sealed record AnyAnswer(object Answer, AnswerStatus Status, StopReason? Reason, Func<bool> IsProven);

/// <summary>Every public way to solve, each with a problem that takes some work and has an optimum.</summary>
internal static class EntryPoints
{
    private const int Side = 40;

    private static readonly FlowNetwork Supplied = Family.Named("sparse").Generate(60, seed: 1);
    private static readonly int[] Rows = [.. Enumerable.Range(0, Side * Side).Select(cell => cell / Side)];
    private static readonly int[] Columns = [.. Enumerable.Range(0, Side * Side).Select(cell => cell % Side)];
    private static readonly long[] Wholes = [.. Rows.Zip(Columns, (row, column) => (row + 1L) * (column + 1))];
    private static readonly double[] Doubles = [.. Wholes.Select(whole => Math.Sqrt(whole))];

    public static Dictionary<string, Func<SolveOptions, CancellationToken, AnyAnswer>> All { get; } = new()
    {
        ["MinCostFlow"] = (options, token) => Of(MinCostFlow.Solve(Supplied, options, token)),
        ["MaxFlow"] = (options, token) => Of(MaxFlow.Solve(Pipes(hasCosts: false), 0, 1, options, token)),
        ["MaxFlow.SolveCheapest"] =
            (options, token) => Of(MaxFlow.SolveCheapest(Pipes(hasCosts: true), 0, 1, options, token)),
        ["Assignment"] = (options, token) => Of(Assignment.Solve(Square(Wholes), options, token)),
        ["Assignment.SolveSparse"] =
            (options, token) => Of(Assignment.SolveSparse(Side, Side, Rows, Columns, Wholes, options, token)),
        ["AssignmentSolver"] = (options, token) =>
        {
            var solver = new AssignmentSolver<double> { Options = options };
            solver.Solve(Square(Doubles), token);
            bool IsProven() => solver.Check(Square(Doubles)).IsAccepted;
            return new(solver.GetAnswer(), solver.Status, solver.StopReason, IsProven);
        },
        ["AssignmentSolver.SolveSparse"] = (options, token) =>
        {
            var solver = new AssignmentSolver<double> { Options = options };
            solver.SolveSparse(Side, Side, Rows, Columns, Doubles, token);
            bool IsProven() => solver.CheckSparse(Side, Side, Rows, Columns, Doubles).IsAccepted;
            return new(solver.GetAnswer(), solver.Status, solver.StopReason, IsProven);
        },
        ["TransportSolver"] = (options, token) =>
        {
            var solver = new TransportSolver<double> { Options = options };
            double[] masses = Doubles[..Side];
            solver.Solve(masses, masses, Doubles, token);
            bool IsProven() => solver.Check(masses, masses, Doubles).IsAccepted;
            return new(solver.GetAnswer(), solver.Status, solver.StopReason, IsProven);
        },
        ["Transport"] = (options, token) =>
            Of(Transport.Solve(Cloud(0), Cloud(1), Metric.Squared, normalize: false, options, token)),
        ["Transport.SolvePartial"] = (options, token) =>
            Of(Transport.SolvePartial(Cloud(0), Cloud(1), Balance.Surplus, Metric.Squared, options, token)),
        ["GraphCut"] = (options, token) =>
        {
            var graph = new GraphCut(Side);
            graph.SetTerminals(Wholes.AsSpan(0, Side), Wholes.AsSpan(Side / 2, Side));
            graph.AddEdges(Rows, Columns, Wholes, Wholes);
            return Of(graph.Solve(options, token));
        },
        ["DecimalGraphCut"] = (options, token) =>
        {
            var graph = new DecimalGraphCut(Side);
            graph.SetTerminals(Doubles.AsSpan(0, Side), Doubles.AsSpan(Side / 2, Side));
            graph.AddEdges(Rows, Columns, Doubles, Doubles);
            return Of(graph.Solve(options, token));
        },
        ["DecimalNetwork"] = (options, token) => Of(Decimals(supply: 1 / 3.0).Solve(options, token)),
        ["DecimalNetwork.SolveMaxFlow"] = (options, token) => Of(Decimals(0).SolveMaxFlow(0, 1, options, token)),
        ["DecimalNetwork.SolveCheapestMaxFlow"] =
            (options, token) => Of(Decimals(0).SolveCheapestMaxFlow(0, 1, options, token)),
        ["Network"] = (options, token) => Of(Keyed(supply: 5).Solve(options, token)),
        ["Network.SolveMaxFlow"] = (options, token) => Of(Keyed(0).SolveMaxFlow(0, 1, options, token)),
        ["Network.SolveCheapestMaxFlow"] = (options, token) => Of(Keyed(0).SolveCheapestMaxFlow(0, 1, options, token)),
        ["Network.SolveFrom"] =
            (options, token) => Of(Keyed(5).SolveFrom(Keyed(4).Solve(null, Solving.Token), options, token)),
        ["NetworkFile"] = (options, token) => Of(
            NetworkFile.Read(Repository.Example("routes.csv"), Repository.Example("places.csv")).Solve(options, token)),
        ["LiveNetwork"] = (options, token) => Of(new LiveNetwork(Supplied, options, token).GetAnswer()),
        ["LiveNetwork by keys"] = (options, token) =>
        {
            var live = new LiveNetwork<int>(Keyed(5)) { Options = options };
            Assert.Equal(live.Solve(token), live.Status);
            return Of(live.GetAnswer());
        },
        ["LiveDecimalNetwork"] = (options, token) =>
            Of(new LiveDecimalNetwork(Decimals(2), options, token).GetAnswer()),
        ["IncrementalThreshold"] = (options, token) =>
        {
            var least = MinCostFlow.Solve(Supplied, null, Solving.Token).Cost;
            var run = new IncrementalThreshold(Supplied, least, options);
            run.Update(token);
            Assert.Equal(run.Status, run.GetAnswer().Status);
            return Of(run.GetAnswer());
        },
    };

    private static AnyAnswer Of(FlowAnswer answer) =>
        new(answer, answer.Status, (answer as Stopped)?.Reason, () => answer.Check().IsAccepted);

    private static AnyAnswer Of(DecimalAnswer answer) =>
        new(answer, answer.Status, (answer.Scaled as Stopped)?.Reason, () => answer.Check().IsAccepted);

    private static AnyAnswer Of(NetworkAnswer<int> answer) =>
        new(answer, answer.Status, (answer.Scaled as Stopped)?.Reason, () => answer.Check().IsAccepted);

    private static AnyAnswer Of(TransportAnswer answer) =>
        new(answer, answer.Status, answer.StopReason, () => answer.Check().IsAccepted);

    private static T[,] Square<T>(T[] cells)
    {
        var matrix = new T[Side, Side];
        for (int cell = 0; cell < cells.Length; cell++)
            matrix[Rows[cell], Columns[cell]] = cells[cell];
        return matrix;
    }

    private static Distribution Cloud(int part) => Distribution.Cloud<double>(Doubles.AsSpan(part * 200, 200), 2);

    private static FlowNetwork Pipes(bool hasCosts)
    {
        var network = new FlowNetwork();
        network.AddNodes(new long[Side]);
        network.AddArcs(Rows, Columns, hasCosts ? Wholes : new long[Wholes.Length], Wholes);
        return network;
    }

    private static DecimalNetwork Decimals(double supply)
    {
        var network = new DecimalNetwork();
        network.AddNodes([supply, -supply, .. new double[Side - 2]]);
        network.AddArcs(Rows, Columns, Doubles, Doubles);
        return network;
    }

    private static Network<int> Keyed(long supply)
    {
        var network = new Network<int>();
        network.SetNode(0, supply);
        network.SetNode(1, -supply);
        for (int cell = 0; cell < 4 * Side; cell++)
            network.AddArc(Rows[cell], Columns[cell], Wholes[cell], Wholes[cell]);
        return network;
    }
}
