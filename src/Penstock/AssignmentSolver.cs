using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Certificates;
using Penstock.Classical.Matrices;
using Penstock.Classical.Matrices.Augmenting;
using Penstock.Model;
using Penstock.Pipeline;

#pragma warning disable CS8500 // The pointer is to a local, which the garbage collector tracks and never moves.

namespace Penstock;

/// <summary>
/// Matches the rows of a matrix to its columns, one to one, at the least or the greatest total. The smaller side is
/// matched in full. The matrix is read where it lies, and the solver's own memory is linear in its sides.
/// </summary>
/// <typeparam name="T"><see cref="int"/>, <see cref="long"/>, <see cref="float"/> or <see cref="double"/>.</typeparam>
/// <remarks>
/// The solver holds its last answer, and is for one thread at a time. It allocates only when a matrix needs more room
/// than those before it. Answers for whole numbers are exact. For the others, see <see cref="ErrorBound"/>.
/// </remarks>
/// <example>
/// <code>
/// var solver = new AssignmentSolver&lt;double&gt;();
/// solver.Solve(new double[,] { { 4, 1.5, 7 }, { 2, 0, 5 } });
/// if (solver.Status == AnswerStatus.Optimal)
///     Console.WriteLine(solver.Columns[0]);
/// </code>
/// </example>
public sealed class AssignmentSolver<T>
    where T : unmanaged, INumber<T>
{
    private readonly Problem problem = new();
    private readonly List<int> competingRows = [];
    private readonly List<int> competingColumns = [];
    private SolveMonitor? monitor;
    private Exclusive exclusive;

    /// <summary>Makes a solver that finds the least total, and matches the smaller side in full.</summary>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is not one of the four types.</exception>
    public AssignmentSolver()
    {
        if (typeof(T) != typeof(int) && typeof(T) != typeof(long) && IsWhole)
            throw new NotSupportedException($"Costs must be int, long, float or double, not {typeof(T).Name}.");
    }

    /// <summary>Whether the cells are profits. It is then minus infinity that forbids a pair.</summary>
    public bool Maximize { get; set; }

    /// <summary>If set, a cell with this value is a forbidden pair. Whole numbers have no infinity.</summary>
    public T? Forbidden { get; set => field = Finite(value); }

    /// <summary>
    /// If set, any row may stay unmatched, and adds this to the total if it does. There is then always an answer.
    /// </summary>
    public T? UnmatchedCost { get; set => field = Finite(value); }

    /// <summary>A time limit and a progress report, for each solve. Other options are refused by the solve.</summary>
    public SolveOptions? Options { get; set; }

    /// <summary>
    /// <see cref="AnswerStatus.Optimal"/>, <see cref="AnswerStatus.Infeasible"/>, or <see cref="AnswerStatus.Stopped"/>
    /// if the last solve did not end or there was none.
    /// </summary>
    public AnswerStatus Status { get; private set; } = AnswerStatus.Stopped;

    /// <summary>Why the last solve was stopped, or null.</summary>
    public StopReason? StopReason { get; private set; }

    /// <summary>For each row its column, or −1. The next solve overwrites it.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ReadOnlySpan<int> Columns => Solved.Columns;

    /// <summary>For each column its row, or −1. The next solve overwrites it.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ReadOnlySpan<int> Rows => Solved.Rows;

    /// <summary>The total of the matched cells and of the unmatched rows, rounded to a double.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public double Cost => Solved.Total;

    /// <summary>The total for <see cref="int"/> or <see cref="long"/> costs, exactly.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal, or T is not whole.</exception>
    public Int128 ExactCost => IsWhole
        ? Solved.WholeTotal
        : throw new InvalidOperationException("Only int and long costs have an exact total. Read Cost.");

    /// <summary>
    /// The true optimum is within this of <see cref="Cost"/>, and of the matching's exact total. It is 0 for whole
    /// numbers. For the others it covers all rounding, and is at most a billionth of the cost.
    /// </summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public double ErrorBound => Solved.ErrorBound;

    /// <summary>
    /// After <see cref="AnswerStatus.Infeasible"/>, rows that can use only the <see cref="CompetingColumns"/>, of
    /// which there is one fewer. In a tall matrix it is the columns that can use only these rows. Otherwise empty.
    /// </summary>
    public ReadOnlySpan<int> CompetingRows => CollectionsMarshal.AsSpan(competingRows);

    /// <summary>The columns that go with the <see cref="CompetingRows"/>.</summary>
    public ReadOnlySpan<int> CompetingColumns => CollectionsMarshal.AsSpan(competingColumns);

    private static bool IsWhole => MatrixAssignment<T>.IsWhole;

    private MatrixAssignment<T> Solved => Status == AnswerStatus.Optimal
        ? problem.Assignment!
        : throw new InvalidOperationException("There is no matching: solve first, and check the status.");

    /// <summary>Finds the best matching of a matrix.</summary>
    /// <exception cref="ArgumentException">A cell is NaN, or infinitely good. The message names it.</exception>
    public AssignmentStatus Solve(T[,] costs) => Solve(costs, CancellationToken.None);

    /// <summary>Finds the best matching of a matrix, unless it is cancelled.</summary>
    /// <exception cref="ArgumentException">A cell is NaN, or infinitely good. The message names it.</exception>
    public AssignmentStatus Solve(T[,] costs, CancellationToken cancellationToken) =>
        Released(Solve(MatrixView<T>.Dense(costs), cancellationToken));

    /// <summary>Finds the best matching of a matrix that is stored row by row.</summary>
    /// <param name="costs">The cell in row i and column j is at i × stride + j.</param>
    /// <param name="rowCount">How many rows there are.</param>
    /// <param name="columnCount">How many columns there are.</param>
    /// <param name="stride">From the start of one row to that of the next: at least the column count.</param>
    /// <param name="cancellationToken">Gives <see cref="AssignmentStatus.Stopped"/> rather than an exception.</param>
    /// <exception cref="ArgumentException">
    /// The span is too short, or a cell is NaN or infinitely good. The message names the cell.
    /// </exception>
    public AssignmentStatus Solve(
        ReadOnlySpan<T> costs,
        int rowCount,
        int columnCount,
        int stride,
        CancellationToken cancellationToken = default) =>
        Released(Solve(MatrixView<T>.Dense(costs, rowCount, columnCount, stride), cancellationToken));

    /// <summary>
    /// Finds the best matching among some pairs, one for each index of the spans. They may come in any order, and of a
    /// pair that is given twice the better counts. Row by row, they are read where they lie.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, a row or column is out of range, or a cost is NaN or infinitely good.
    /// </exception>
    public AnswerStatus SolveSparse(
        int rowCount,
        int columnCount,
        ReadOnlySpan<int> rows,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<T> costs,
        CancellationToken cancellationToken = default) =>
        Solve(MatrixView<T>.Sparse(rowCount, columnCount, rows, columns, costs), cancellationToken);

    /// <summary>
    /// A row's share of the proof. No allowed cell costs less than the potentials of its row and its column together,
    /// and all the potentials add up to the total.
    /// </summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ExactNumber RowPotential(int row) =>
        Solved.ShortPotential(FlowNetwork.Existing(row, Columns.Length, nameof(row)), ofRow: true);

    /// <summary>A column's share of the proof. See <see cref="RowPotential"/>.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ExactNumber ColumnPotential(int column) =>
        Solved.ShortPotential(FlowNetwork.Existing(column, Rows.Length, nameof(column)), ofRow: false);

    /// <summary>Writes the potentials of the rows and the columns, as doubles, to the start of two buffers.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    /// <exception cref="ArgumentException">A buffer is too short.</exception>
    public void CopyPotentialsTo(Span<double> ofRows, Span<double> ofColumns)
    {
        using var use = exclusive.Enter();
        var solved = Solved;
        ofRows = Guard.Buffer(ofRows, solved.Columns.Length);
        ofColumns = Guard.Buffer(ofColumns, solved.Rows.Length);
        for (int row = 0; row < ofRows.Length; row++)
            ofRows[row] = solved.Potential(row, ofRow: true);
        for (int column = 0; column < ofColumns.Length; column++)
            ofColumns[column] = solved.Potential(column, ofRow: false);
    }

    /// <summary>Writes the exact potentials for whole costs to the start of two buffers.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal, or T is not whole.</exception>
    /// <exception cref="ArgumentException">A buffer is too short.</exception>
    /// <exception cref="OverflowException">One exceeds 64 bits: read <see cref="RowPotential"/> instead.</exception>
    public void CopyPotentialsTo(Span<long> ofRows, Span<long> ofColumns)
    {
        using var use = exclusive.Enter();
        var solved = IsWhole ? Solved : throw new InvalidOperationException("These potentials need spans of doubles.");
        ofRows = Guard.Buffer(ofRows, solved.Columns.Length);
        ofColumns = Guard.Buffer(ofColumns, solved.Rows.Length);
        for (int row = 0; row < ofRows.Length; row++)
            ofRows[row] = checked((long)solved.WholePotential(row, ofRow: true));
        for (int column = 0; column < ofColumns.Length; column++)
            ofColumns[column] = checked((long)solved.WholePotential(column, ofRow: false));
    }

    /// <summary>A copy of the last answer, to keep or to write as JSON.</summary>
    public AssignmentAnswer<T> GetAnswer()
    {
        using var use = exclusive.Enter();
        var (rowCount, columnCount) = problem.Size;
        var claim = new AssignmentClaim<T>(Status, rowCount, columnCount)
        {
            Maximize = problem.Settings.Maximize,
            Forbidden = problem.Settings.Forbidden,
            UnmatchedCost = problem.Settings.UnmatchedCost,
            CompetingRows = [.. competingRows],
            CompetingColumns = [.. competingColumns],
        };
        if (Status != AnswerStatus.Optimal)
            return new AssignmentAnswer<T>(claim, StopReason);

        var solved = Solved;
        claim = claim with
        {
            Cost = solved.Total,
            ExactCost = IsWhole ? new ExactNumber(solved.WholeTotal, places: 0) : null,
            ErrorBound = solved.ErrorBound,
            Columns = [.. solved.Columns],
            Rows = [.. solved.Rows],
            RowPotentials = [.. Enumerable.Range(0, rowCount).Select(row => solved.ExactPotential(row, ofRow: true))],
            ColumnPotentials =
                [.. Enumerable.Range(0, columnCount).Select(column => solved.ExactPotential(column, ofRow: false))],
        };
        return new AssignmentAnswer<T>(claim, stopReason: null);
    }

    /// <inheritdoc cref="AssignmentAnswer{T}.Check(T[,])"/>
    public Verdict Check(T[,] costs) => GetAnswer().Check(costs);

    /// <inheritdoc cref="AssignmentAnswer{T}.Check(T[,])"/>
    public Verdict Check(ReadOnlySpan<T> costs, int rowCount, int columnCount, int stride) =>
        GetAnswer().Check(costs, rowCount, columnCount, stride);

    /// <inheritdoc cref="AssignmentAnswer{T}.Check(T[,])"/>
    public Verdict CheckSparse(
        int rowCount, int columnCount, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<T> costs) =>
        GetAnswer().CheckSparse(rowCount, columnCount, rows, columns, costs);

    private static T? Finite(T? value, [CallerMemberName] string name = "") =>
        value is { } number && !T.IsFinite(number)
            ? throw new ArgumentOutOfRangeException(nameof(value), $"{name} must be finite. For none, set it to null.")
            : value;

    private static AssignmentStatus Released(AnswerStatus status) => status switch
    {
        AnswerStatus.Optimal => AssignmentStatus.Optimal,
        AnswerStatus.Infeasible => AssignmentStatus.Infeasible,
        _ => AssignmentStatus.Stopped,
    };

    private static string DescribeInvalidCell(in MatrixView<T> matrix)
    {
        var (forbidding, best) = matrix.Maximizes ? ("minus infinity", "infinity") : ("infinity", "minus infinity");
        int count = matrix.IsSparse ? matrix.Cells.Length : matrix.RowCount * matrix.ColumnCount;
        for (int at = 0; at < count; at++)
        {
            var (row, column) = matrix.IsSparse
                ? (matrix.RowOfCell[at], matrix.ColumnOfCell[at])
                : Math.DivRem(at, matrix.ColumnCount);
            var cell = matrix.IsSparse ? matrix.Cells[at] : matrix[row, column];
            if (T.IsNaN(cell) || (T.IsInfinity(cell) && T.IsPositive(cell) == matrix.Maximizes))
            {
                return $"The cell in row {row}, column {column} is {(T.IsNaN(cell) ? "NaN" : best)}. "
                    + $"To forbid a pair, use {forbidding}.";
            }
        }

        return "The matrix changed during the solve.";
    }

    private unsafe AnswerStatus Solve(MatrixView<T> costs, CancellationToken cancellation)
    {
        using var use = exclusive.Enter();
        Status = AnswerStatus.Stopped;
        StopReason = null;
        competingRows.Clear();
        competingColumns.Clear();
        monitor = SolvePath.Start(OptionRules.Matrix, Options, cancellation, monitor);
        costs = costs with { Maximizes = Maximize, Forbidden = Forbidden };
        problem.Pose(&costs, UnmatchedCost);
        switch (SolvePath.Run(problem, monitor))
        {
            case MatchEnding.Matched:
                return Status = AnswerStatus.Optimal;
            case MatchEnding.Blocked:
                problem.Assignment!.ListCompeting(competingRows, competingColumns);
                return Status = AnswerStatus.Infeasible;
            case MatchEnding.InvalidCell:
                throw new ArgumentException(DescribeInvalidCell(costs), nameof(costs));
            default:
                StopReason = monitor.StopReason;
                return Status;
        }
    }

    /// <summary>The last problem that was posed. Its matrix is on the stack of the solve, and gone after it.</summary>
    private sealed unsafe class Problem : IProblem<MatchEnding>
    {
        private readonly MatrixAssignment<T>?[] byForm = new MatrixAssignment<T>?[(int)CellForm.Spread + 1];
        private MatrixView<T>* matrix;

        public MatrixAssignment<T>? Assignment { get; private set; }

        public (int Rows, int Columns) Size { get; private set; }

        public (bool Maximize, T? Forbidden, T? UnmatchedCost) Settings { get; private set; }

        public void Pose(MatrixView<T>* posed, T? unmatchedCost)
        {
            matrix = posed;
            Size = (posed->RowCount, posed->ColumnCount);
            Settings = (posed->Maximizes, posed->Forbidden, unmatchedCost);
            var form = CellForms.Of(*posed);
            Assignment = byForm[(int)form] ??= new MatrixAssignment<T>(form);
        }

        public MatchEnding Solve(SolveMonitor monitor) => Assignment!.Solve(*matrix, Settings.UnmatchedCost, monitor);

        public MatchEnding Stop(SolveMonitor monitor) => MatchEnding.Stopped;
    }
}
