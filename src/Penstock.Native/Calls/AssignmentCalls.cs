using System.Numerics;
using Penstock.Certificates;
using Penstock.Model;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>Dense and sparse assignment, with a proof.</summary>
internal static class AssignmentCalls
{
    private const byte Layout = (byte)'A';

    public static Result Solve(Arguments arguments) => arguments.Required("costs") switch
    {
        { Type: DataType.Int32 } costs => Solve<int>(costs, arguments),
        { Type: DataType.Int64 } costs => Solve<long>(costs, arguments),
        { Type: DataType.Float32 } costs => Solve<float>(costs, arguments),
        { Type: DataType.Float64 } costs => Solve<double>(costs, arguments),
        var costs => throw new ArgumentException($"costs cannot be of type {costs.Type}."),
    };

    private static Result Solve<T>(Column given, Arguments arguments)
        where T : unmanaged, INumber<T>
    {
        var (rowCount, columnCount) = (arguments.RequiredIndex("row_count"), arguments.RequiredIndex("column_count"));
        bool isSparse = arguments.Has("rows"), isTransposed = !isSparse && arguments.Flag("by_columns");
        var costs = given.As<T>(given.Type);
        var rows = isSparse ? arguments["rows"].OfLength(costs.Length).Indices(rowCount) : [];
        var columns = isSparse ? arguments.Required("columns").OfLength(costs.Length).Indices(columnCount) : [];
        if (!isSparse && (long)rowCount * columnCount != costs.Length)
            throw new ArgumentException($"A matrix of {rowCount} by {columnCount} cannot have {costs.Length} costs.");

        var solver = new AssignmentSolver<T>
        {
            Maximize = arguments.Flag("maximize"),
            Forbidden = Cell<T>(arguments["forbidden"]),
            UnmatchedCost = Cell<T>(arguments["unmatched_cost"]),
        };
        if (isTransposed && solver.UnmatchedCost is not null)
            throw new ArgumentException("unmatched_cost needs a matrix that lies row by row.");
        var (height, width) = isTransposed ? (columnCount, rowCount) : (rowCount, columnCount);
        var proof = arguments["proof"];
        (solver.Options, var watcher) = arguments.Options();

        if (proof.IsGiven)
        {
            var claim = Read<T>(proof.Bytes) with
            {
                Maximize = solver.Maximize,
                Forbidden = solver.Forbidden,
                UnmatchedCost = solver.UnmatchedCost,
            };
            var claimed = new AssignmentAnswer<T>(claim, stopReason: null);
            var verdict = isSparse
                ? claimed.CheckSparse(height, width, rows, columns, costs)
                : claimed.Check(costs, height, width, width);
            return new Result(name => Field.Of(verdict, name) ?? FieldOf(name, claimed, isTransposed));
        }

        long started = TimeProvider.System.GetTimestamp();
        if (isSparse)
            solver.SolveSparse(height, width, rows, columns, costs, watcher.Token);
        else
            solver.Solve(costs, height, width, width, watcher.Token);
        var elapsed = TimeProvider.System.GetElapsedTime(started);

        // The matching alone needs no exact potentials.
        AssignmentAnswer<T>? answer = null;
        return new Result(name => name switch
        {
            "status" => solver.Status,
            "engine" => "matrix",
            "seconds" => elapsed.TotalSeconds,
            "columns" when solver.Status == AnswerStatus.Optimal =>
                (isTransposed ? solver.Rows : solver.Columns).ToArray(),
            _ => FieldOf(name, answer ??= solver.GetAnswer(), isTransposed),
        });
    }

    private static T? Cell<T>(Column given)
        where T : unmanaged, INumber<T>
    {
        if (!given.OfLength(1).IsGiven)
            return null;
        var cell = given.IsReal ? T.CreateSaturating(given.Reals[0]) : T.CreateSaturating(given.Wholes[0]);
        bool isKept = given.IsReal
            ? double.CreateSaturating(cell) == given.Reals[0]
            : long.CreateSaturating(cell) == given.Wholes[0];
        return isKept && T.IsFinite(cell) ? cell : throw given.Fault(0, "it must be finite and fit the costs' type");
    }

    private static Field? FieldOf<T>(string name, AssignmentAnswer<T> answer, bool isTransposed)
        where T : unmanaged, INumber<T>
    {
        var claim = isTransposed ? Transposed(answer.Claim) : answer.Claim;
        return (name, claim.Status) switch
        {
            ("status", _) => claim.Status,
            ("explanation", _) => Explain(claim, answer.StopReason),
            ("proof", _) => Write(answer.Claim),
            ("cost", AnswerStatus.Optimal) =>
                claim.ExactCost is { } exact ? Field.Of(exact, isReal: false) : claim.Cost,
            ("error_bound", AnswerStatus.Optimal) => claim.ErrorBound,
            ("columns", AnswerStatus.Optimal) => claim.Columns.ToArray(),
            ("rows", AnswerStatus.Optimal) => claim.Rows.ToArray(),
            ("row_potentials", AnswerStatus.Optimal) => Potentials(claim.RowPotentials),
            ("column_potentials", AnswerStatus.Optimal) => Potentials(claim.ColumnPotentials),
            ("competing_rows", AnswerStatus.Infeasible) => claim.CompetingRows.ToArray(),
            ("competing_columns", AnswerStatus.Infeasible) => claim.CompetingColumns.ToArray(),
            _ => (Field?)null,
        };

        Field Potentials(IReadOnlyList<ExactNumber> exact) => claim.ExactCost is null
            ? exact.Select(potential => BinaryFractions.Above(potential, out _)).ToArray()
            : Field.Wholes(exact.Select(potential => potential.Floor(0)));
    }

    private static string Explain<T>(AssignmentClaim<T> claim, StopReason? stopReason)
        where T : unmanaged
    {
        var (rows, columns) = (claim.CompetingRows, claim.CompetingColumns);
        return claim.Status switch
        {
            AnswerStatus.Optimal => claim.Maximize
                ? $"Optimal: the best assignment earns {claim.ExactCost?.ToString() ?? $"{claim.Cost}"}."
                : $"Optimal: the cheapest assignment costs {claim.ExactCost?.ToString() ?? $"{claim.Cost}"}.",
            AnswerStatus.Infeasible => rows.Count > columns.Count
                ? Competing("row", rows, "column", columns)
                : Competing("column", columns, "row", rows),
            _ => Wording.Stopped(stopReason),
        };

        static string Competing(string noun, IReadOnlyList<int> many, string partner, IReadOnlyList<int> few) =>
            few.Count == 0
                ? $"Infeasible: {noun} {many[0]} has no allowed {partner}."
                : $"Infeasible: {noun}s {Listing.Of(many)} compete for too few {partner}s: only {Listing.Of(few)}.";
    }

    private static AssignmentClaim<T> Transposed<T>(AssignmentClaim<T> claim)
        where T : unmanaged => claim with
        {
            Columns = claim.Rows,
            Rows = claim.Columns,
            RowPotentials = claim.ColumnPotentials,
            ColumnPotentials = claim.RowPotentials,
            CompetingRows = claim.CompetingColumns,
            CompetingColumns = claim.CompetingRows,
        };

    private static byte[] Write<T>(AssignmentClaim<T> claim)
        where T : unmanaged => new ProofWriter(Layout)
            .Item(claim.Status).Item(claim.RowCount).Item(claim.ColumnCount)
            .Item(claim.Cost).Numbers(claim.ExactCost is { } exact ? [exact] : []).Item(claim.ErrorBound)
            .Indices(claim.Columns).Indices(claim.Rows)
            .Numbers(claim.RowPotentials).Numbers(claim.ColumnPotentials)
            .Indices(claim.CompetingRows).Indices(claim.CompetingColumns)
            .ToArray();

    private static AssignmentClaim<T> Read<T>(ReadOnlySpan<byte> bytes)
        where T : unmanaged
    {
        var proof = new ProofReader(bytes, Layout);
        return new AssignmentClaim<T>(proof.Item<AnswerStatus>(), proof.Item<int>(), proof.Item<int>())
        {
            Cost = proof.Item<double>(),
            ExactCost = proof.Numbers() is [var exact] ? exact : null,
            ErrorBound = proof.Item<double>(),
            Columns = proof.Items<int>(),
            Rows = proof.Items<int>(),
            RowPotentials = proof.Numbers(),
            ColumnPotentials = proof.Numbers(),
            CompetingRows = proof.Items<int>(),
            CompetingColumns = proof.Items<int>(),
        };
    }
}
