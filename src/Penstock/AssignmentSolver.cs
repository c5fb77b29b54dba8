using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Classical.Matrices;
using Penstock.Classical.Matrices.Augmenting;
using Penstock.Classical.Matrices.Scans;
using Penstock.Collections;
using Penstock.Model;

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
/// if (solver.Solve(new double[,] { { 4, 1.5, 7 }, { 2, 0, 5 } }) == AssignmentStatus.Optimal)
///     Console.WriteLine(solver.Columns[0]);
/// </code>
/// </example>
public sealed class AssignmentSolver<T>
    where T : unmanaged, INumber<T>
{
    private readonly MatrixAssignment<T> assignment = new();
    private readonly List<int> competingRows = [];
    private readonly List<int> competingColumns = [];
    private bool isOptimal;
    private Int128 wholeTotal;
    private double total;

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

    /// <summary>For each row its column, or −1. The next solve overwrites it.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ReadOnlySpan<int> Columns => Solved.Columns;

    /// <summary>For each column its row, or −1. The next solve overwrites it.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ReadOnlySpan<int> Rows => Solved.Rows;

    /// <summary>The total of the matched cells and of the unmatched rows, rounded to a double.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public double Cost => isOptimal ? total : throw NoAnswer();

    /// <summary>The total for <see cref="int"/> or <see cref="long"/> costs, exactly.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal, or T is not whole.</exception>
    public Int128 ExactCost => IsWhole
        ? isOptimal ? wholeTotal : throw NoAnswer()
        : throw new InvalidOperationException("Only int and long costs have an exact total. Read Cost.");

    /// <summary>
    /// No matching's total is better than this one's by more than this. It is 0 for whole numbers. For the others it is
    /// measured from the potentials, and covers all rounding in the solve.
    /// </summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public double ErrorBound => Solved.ErrorBound;

    /// <summary>
    /// After <see cref="AssignmentStatus.Infeasible"/>, rows that can use only the <see cref="CompetingColumns"/>, of
    /// which there is one fewer. In a tall matrix it is the columns that can use only these rows. Otherwise empty.
    /// </summary>
    public ReadOnlySpan<int> CompetingRows => CollectionsMarshal.AsSpan(competingRows);

    /// <summary>The columns that go with the <see cref="CompetingRows"/>.</summary>
    public ReadOnlySpan<int> CompetingColumns => CollectionsMarshal.AsSpan(competingColumns);

    private static bool IsWhole => MatrixAssignment<T>.IsWhole;

    private MatrixAssignment<T> Solved => isOptimal ? assignment : throw NoAnswer();

    /// <summary>Finds the best matching of a matrix.</summary>
    /// <exception cref="ArgumentException">A cell is NaN, or infinitely good. The message names it.</exception>
    public AssignmentStatus Solve(T[,] costs) => Solve(costs, CancellationToken.None);

    /// <summary>Finds the best matching of a matrix, unless it is cancelled.</summary>
    /// <exception cref="ArgumentException">A cell is NaN, or infinitely good. The message names it.</exception>
    public AssignmentStatus Solve(T[,] costs, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(costs);
        int rowCount = costs.GetLength(0), columnCount = costs.GetLength(1);
        return Solve(MatrixView<T>.CellsOf(costs), rowCount, columnCount, stride: columnCount, cancellationToken);
    }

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
        ReadOnlySpan<T> costs, int rowCount, int columnCount, int stride, CancellationToken cancellationToken = default)
    {
        isOptimal = false;
        competingRows.Clear();
        competingColumns.Clear();
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        ArgumentOutOfRangeException.ThrowIfNegative(columnCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, columnCount);
        long needed = rowCount == 0 || columnCount == 0 ? 0 : ((rowCount - 1L) * stride) + columnCount;
        if (costs.Length < needed)
            throw new ArgumentException($"The matrix needs {needed} cells, not {costs.Length}.", nameof(costs));

        var matrix = new MatrixView<T>(costs, rowCount, columnCount, stride)
        {
            Maximizes = Maximize,
            Forbidden = Forbidden,
        };
        try
        {
            switch (assignment.Solve(matrix, UnmatchedCost, monitor: null, cancellationToken))
            {
                case MatchEnding.InvalidCell:
                    throw new ArgumentException(DescribeInvalidCell(matrix), nameof(costs));
                case MatchEnding.Blocked:
                    assignment.ListCompeting(competingRows, competingColumns);
                    return AssignmentStatus.Infeasible;
                default:
                    AddUp(matrix);
                    isOptimal = true;
                    return AssignmentStatus.Optimal;
            }
        }
        catch (SolveStoppedException)
        {
            return AssignmentStatus.Stopped;
        }
    }

    /// <summary>
    /// A row's share of the proof. No allowed cell costs less than the potentials of its row and its column together,
    /// and all the potentials add up to the total.
    /// </summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ExactNumber RowPotential(int row) =>
        Solved.ExactPotential(FlowNetwork.Existing(row, Columns.Length, nameof(row)), ofRow: true);

    /// <summary>A column's share of the proof. See <see cref="RowPotential"/>.</summary>
    /// <exception cref="InvalidOperationException">The last solve was not optimal.</exception>
    public ExactNumber ColumnPotential(int column) =>
        Solved.ExactPotential(FlowNetwork.Existing(column, Rows.Length, nameof(column)), ofRow: false);

    private static T? Finite(T? value, [CallerMemberName] string name = "") =>
        value is { } number && !T.IsFinite(number)
            ? throw new ArgumentOutOfRangeException(nameof(value), $"{name} must be finite. For none, set it to null.")
            : value;

    private static InvalidOperationException NoAnswer() =>
        new("There is no matching: solve first, and check the status.");

    private static string DescribeInvalidCell(in MatrixView<T> matrix)
    {
        var (forbidding, best) = matrix.Maximizes ? ("minus infinity", "infinity") : ("infinity", "minus infinity");
        for (int row = 0; row < matrix.RowCount; row++)
        {
            for (int column = 0; column < matrix.ColumnCount; column++)
            {
                var cell = matrix[row, column];
                if (T.IsNaN(cell) || (T.IsInfinity(cell) && T.IsPositive(cell) == matrix.Maximizes))
                {
                    return $"The cell in row {row}, column {column} is {(T.IsNaN(cell) ? "NaN" : best)}. "
                        + $"To forbid a pair, use {forbidding}.";
                }
            }
        }

        return "The matrix changed during the solve.";
    }

    private void AddUp(in MatrixView<T> matrix)
    {
        var columns = assignment.Columns;
        var unmatched = UnmatchedCost.GetValueOrDefault();
        DoubleDouble sum = 0;
        wholeTotal = 0;
        for (int row = 0; row < columns.Length; row++)
        {
            var cost = columns[row] < 0 ? unmatched : matrix[row, columns[row]];
            if (IsWhole)
                wholeTotal += long.CreateTruncating(cost);
            else
                sum += double.CreateTruncating(cost) * assignment.Scale;
        }

        total = IsWhole ? Doubles.From(wholeTotal) : sum.Value / assignment.Scale;
    }
}
