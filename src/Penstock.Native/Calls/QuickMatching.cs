using System.Numerics;
using Penstock.Model;
using Penstock.Native.Interop;

namespace Penstock.Native.Calls;

/// <summary>penstock_match. Each thread keeps its solvers, so a small call allocates nothing.</summary>
internal static unsafe class QuickMatching
{
    public static void Solve(ref Matching matching)
    {
        switch (matching.Type)
        {
            case DataType.Float64:
                Kept<double>.Solve(ref matching);
                break;
            case DataType.Float32:
                Kept<float>.Solve(ref matching);
                break;
            case DataType.Int64:
                Kept<long>.Solve(ref matching);
                break;
            case DataType.Int32:
                Kept<int>.Solve(ref matching);
                break;
            default:
                throw new ArgumentException($"Costs cannot be of type {matching.Type}.");
        }
    }

    private sealed class Kept<T>
        where T : unmanaged, INumber<T>
    {
        [ThreadStatic]
        private static Kept<T>? idle;

        private readonly AssignmentSolver<T> solver = new();
        private readonly Watcher watcher = new();
        private readonly SolveOptions watched;

        private Kept() => watched = new SolveOptions { Progress = watcher };

        public static void Solve(ref Matching matching)
        {
            // A progress report may call again, and must then find no solver.
            ref var slot = ref idle;
            var kept = slot ?? new();
            slot = null;
            kept.Run(ref matching);
            slot = kept;
        }

        private void Run(ref Matching matching)
        {
            var (rowCount, columnCount, stride) = (matching.RowCount, matching.ColumnCount, matching.Stride);
            long length = rowCount <= 0 || columnCount <= 0 ? 0 : ((rowCount - 1L) * Math.Max(stride, 0)) + columnCount;
            if (length > int.MaxValue)
                throw new OverflowException($"A matrix can span at most {int.MaxValue} cells.");
            if (length > 0 && matching.Costs is null)
                throw new ArgumentException("The costs are null.");

            var costs = new ReadOnlySpan<T>(matching.Costs, (int)length);
            solver.Maximize = matching.Maximize != 0;
            solver.UnmatchedCost = matching.UnmatchedCost is null ? null : *(T*)matching.UnmatchedCost;
            solver.Options = matching.Progress is null ? null : watched;
            var token = matching.Progress is null ? default : watcher.Watch(matching.Progress).Token;
            solver.Solve(costs, rowCount, columnCount, stride, token);
            matching.Status = (int)solver.Status;
            if (solver.Status != AnswerStatus.Optimal)
                return;

            if (matching.Columns is not null)
                solver.Columns.CopyTo(new Span<int>(matching.Columns, rowCount));
            if (matching.Rows is not null)
                solver.Rows.CopyTo(new Span<int>(matching.Rows, columnCount));
            matching.Cost = matching.UnmatchedCost is null ? solver.Cost : MatchedTotal(costs, stride);
        }

        private double MatchedTotal(ReadOnlySpan<T> costs, int stride)
        {
            double total = 0;
            var columns = solver.Columns;
            for (int row = 0; row < columns.Length; row++)
                total += columns[row] < 0 ? 0 : double.CreateTruncating(costs[(row * stride) + columns[row]]);
            return total;
        }
    }
}
