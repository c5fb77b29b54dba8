using Penstock.Certificates;
using Penstock.Formats.Problems;
using Penstock.Model;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>Optimal transport at the costs of a matrix, or between points or grids.</summary>
internal static class TransportCalls
{
    private const byte MatrixLayout = (byte)'M';
    private const byte PointsLayout = (byte)'P';

    // A solver keeps 8 bytes a cell, and making one is a large part of a small solve.
    private const int MostCellsKept = 1 << 16;

    [ThreadStatic]
    private static TransportSolver<double>? idle;

    public static Result Solve(Arguments arguments)
    {
        var (a, b) = (arguments.Required("a"), arguments.Required("b"));
        var balance = arguments.Balance() ?? Balance.Exact;
        return arguments.Has("costs")
            ? OnMatrix(a.Reals, b.Reals, balance, arguments)
            : OnPoints(a, b, balance, arguments);
    }

    private static Result OnMatrix(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Balance balance, Arguments arguments)
    {
        var costs = arguments["costs"].Reals;
        if ((long)a.Length * b.Length != costs.Length)
            throw new ArgumentException($"A matrix of {a.Length} by {b.Length} cannot have {costs.Length} costs.");
        var proof = arguments["proof"];
        var (options, watcher) = arguments.Options();
        if (proof.IsGiven)
        {
            var reader = new ProofReader(proof.Bytes, MatrixLayout);
            var claim = new MatrixTransportClaim(reader.Item<AnswerStatus>(), balance, a.Length, b.Length)
            {
                Cost = reader.Item<double>(),
                ErrorBound = reader.Item<double>(),
                Plan = reader.Items<Shipment>(),
                Potentials = reader.Items<double>(),
                CompetingRows = reader.Items<int>(),
                CompetingColumns = reader.Items<int>(),
            };
            var claimed = new MatrixTransportAnswer<double>(claim, new SolveStatistics());
            var verdict = claimed.Check(a, b, costs);
            return new Result(name => Field.Of(verdict, name) ?? FieldOf(name, claimed));
        }

        var solver = idle ?? new();
        (idle, solver.Balance, solver.Options) = (null, balance, options);
        solver.Solve(a, b, costs, watcher.Token);
        var answer = solver.GetAnswer();
        idle = costs.Length <= MostCellsKept ? solver : null;
        return new Result(name => FieldOf(name, answer));
    }

    private static Result OnPoints(Column a, Column b, Balance balance, Arguments arguments)
    {
        int? dimensions = arguments.Index("dimensions");
        Distribution Side(Column masses) => dimensions is { } count
            ? Distribution.Cloud(arguments.Required($"points_{masses.Name}").Reals, count, masses.Reals)
            : Distribution.Grid(masses.Reals, [.. arguments.Required($"shape_{masses.Name}").Indices()]);

        var metric = arguments.Choice<Metric>("metric") ?? Metric.Squared;
        var problem = new TransportProblem(Side(a), Side(b), metric, arguments.Flag("normalize"), balance);
        if (problem.Normalizes && balance != Balance.Exact)
            throw new ArgumentException("Normalized totals are equal, so there is no use for a balance.");
        if (problem.Fault("a", "b", "normalize", "balance=\"max-flow\"") is { } fault)
            throw new ArgumentException($"There is no transport, since {fault}.");
        var proof = arguments["proof"];
        var (options, watcher) = arguments.Options();
        var answer = proof.IsGiven ? Read(proof.Bytes, problem) : Transport.Run(problem, options, watcher.Token);

        Verdict? verdict = null;
        int rowCount = a.Count;
        return new Result(name => (name, answer.Claim) switch
        {
            ("status", _) => answer.Status,
            ("explanation", _) => answer.ToString(),
            ("accepted" or "reason", _) => Field.Of(verdict ??= answer.Check(), name),
            ("proof", _) => Write(answer),
            ("cost", not null) => answer.Cost.ToDouble(),
            ("error_bound", not null) => answer.ErrorBound,
            ("row_potentials", { } claim) => Array.ConvertAll(claim.Potentials[..rowCount], potential => 0 - potential),
            ("column_potentials", { } claim) => claim.Potentials[rowCount..],
            (_, var claim) => FieldOf(name, answer.Statistics) ?? FieldOf(name, claim?.Plan),
        });
    }

    private static Field? FieldOf(string name, MatrixTransportAnswer<double> answer)
    {
        var claim = answer.Claim;
        return (name, claim.Status) switch
        {
            ("status", _) => claim.Status,
            ("explanation", AnswerStatus.Optimal) =>
                $"Optimal: the cheapest transport costs {claim.Cost}{TransportChecker.Within(claim.ErrorBound)}.",
            ("explanation", AnswerStatus.Infeasible) =>
                $"Infeasible: the masses of rows {Listing.Of(claim.CompetingRows)} and columns "
                + $"{Listing.Of(claim.CompetingColumns)} differ, and the larger has nowhere else to go. "
                + "For unequal totals, pass normalize or a balance.",
            ("explanation", _) => Wording.Stopped(claim.StopReason),
            ("proof", _) => new ProofWriter(MatrixLayout).Item(claim.Status).Item(claim.Cost).Item(claim.ErrorBound)
                .Items<Shipment>(claim.Plan).Items<double>(claim.Potentials)
                .Items<int>(claim.CompetingRows).Items<int>(claim.CompetingColumns).ToArray(),
            ("cost", AnswerStatus.Optimal) => claim.Cost,
            ("error_bound", AnswerStatus.Optimal) => claim.ErrorBound,
            ("row_potentials", AnswerStatus.Optimal) => answer.RowPotentials.ToArray(),
            ("column_potentials", AnswerStatus.Optimal) => answer.ColumnPotentials.ToArray(),
            ("competing_rows", AnswerStatus.Infeasible) => claim.CompetingRows,
            ("competing_columns", AnswerStatus.Infeasible) => claim.CompetingColumns,
            _ => FieldOf(name, answer.Statistics)
                ?? FieldOf(name, claim.Status == AnswerStatus.Optimal ? claim.Plan : null),
        };
    }

    private static Field? FieldOf(string name, SolveStatistics statistics) => name switch
    {
        "engine" => Vocabulary.NameOf(statistics.Engine),
        "seconds" => statistics.Elapsed.TotalSeconds,
        _ => (Field?)null,
    };

    private static Field? FieldOf(string name, Shipment[]? plan) => plan is null ? null : name switch
    {
        "rows" => Array.ConvertAll(plan, shipment => shipment.From),
        "columns" => Array.ConvertAll(plan, shipment => shipment.To),
        "flows" => Array.ConvertAll(plan, shipment => shipment.Amount),
        _ => (Field?)null,
    };

    private static byte[] Write(TransportAnswer answer)
    {
        var proof = new ProofWriter(PointsLayout).Items<StopReason>(answer.StopReason is { } reason ? [reason] : []);
        proof.Item(answer.Claim is not null);
        if (answer.Claim is { } claim)
            proof.Number(claim.Cost).Item(claim.ErrorBound).Items<Shipment>(claim.Plan).Items<double>(claim.Potentials);
        return proof.ToArray();
    }

    private static TransportAnswer Read(ReadOnlySpan<byte> bytes, TransportProblem problem)
    {
        var proof = new ProofReader(bytes, PointsLayout);
        StopReason? stopReason = proof.Items<StopReason>() is [var reason] ? reason : null;
        var claim = proof.Item<bool>()
            ? new TransportClaim(proof.Number(), proof.Item<double>(), proof.Items<Shipment>(), proof.Items<double>())
            : null;
        return new TransportAnswer(problem, claim, stopReason, new SolveStatistics());
    }
}
