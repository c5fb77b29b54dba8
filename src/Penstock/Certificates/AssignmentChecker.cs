using System.Numerics;
using Penstock.Model;

// Write u for the rows' potentials and v for the columns', and let a row's excess be the most by which u + v is above
// the cost of one of its cells, or u above what the row costs unmatched. Then no matching costs less than
//
//     Σ (u − excess) + Σ v,
//
// where a column that may stay free counts with at most 0. In a tall matrix a row may stay unmatched for nothing.
// The sums are exact. Profits are checked as negative costs.

namespace Penstock.Certificates;

/// <summary>Checks an answer against a caller's matrix.</summary>
internal static class AssignmentChecker<T>
    where T : unmanaged, INumber<T>
{
    private const double MostRelativeBound = 1e-9;
    private const double MostWholeDouble = 1L << 53;

    private static bool IsWhole => typeof(T) != typeof(double) && typeof(T) != typeof(float);

    public static Verdict Check(MatrixView<T> costs, AssignmentClaim<T> answer)
    {
        if (answer.Status is not (AnswerStatus.Optimal or AnswerStatus.Infeasible))
            return Verdict.Reject("the solve was stopped, and proves nothing");
        if (costs.RowCount != answer.RowCount || costs.ColumnCount != answer.ColumnCount)
            return Verdict.Reject($"the answer is for a matrix of {answer.RowCount} by {answer.ColumnCount}");
        var matrix = costs with { Maximizes = answer.Maximize, Forbidden = answer.Forbidden };
        return answer.Status == AnswerStatus.Optimal ? CheckOptimum(matrix, answer) : CheckCompeting(matrix, answer);
    }

    private static Verdict CheckOptimum(in MatrixView<T> matrix, AssignmentClaim<T> answer)
    {
        if (FaultOfPairs(answer) is { } fault)
            return Verdict.Reject(fault);

        int[] columns = [.. answer.Columns];
        var ofRows = Potential.All(answer.RowPotentials, matrix.Maximizes);
        var ofColumns = Potential.All(answer.ColumnPotentials, matrix.Maximizes);
        var excesses = new Excess[matrix.RowCount];
        var paid = new T?[matrix.RowCount];
        for (var cells = new Cursor(matrix); cells.MoveNext();)
        {
            var (row, column, cell) = (cells.Row, cells.Column, cells.Cell);
            if (!T.IsFinite(cell))
                return Verdict.Reject($"the cell in row {row}, column {column} is no cost");
            if (columns[row] == column && (paid[row] is not { } other || cell < other != matrix.Maximizes))
                paid[row] = cell;
            excesses[row].Include(ofRows[row], ofColumns[column], cell, matrix.Maximizes);
        }

        bool isTall = matrix.RowCount > matrix.ColumnCount, mayLeaveRows = isTall || answer.UnmatchedCost is not null;
        var unmatched = Cost(answer.UnmatchedCost.GetValueOrDefault(), matrix.Maximizes);
        ExactNumber total = 0, least = 0;
        for (int row = 0; row < columns.Length; row++)
        {
            if (columns[row] >= 0 && paid[row] is null)
                return Verdict.Reject($"row {row} is not allowed its column {columns[row]}");
            total += paid[row] is { } cell ? Cost(cell, matrix.Maximizes) : unmatched;
            var share = ofRows[row].Exact - excesses[row].Most;
            least += mayLeaveRows && share > unmatched ? unmatched : share;
        }

        bool mayLeaveColumns = matrix.RowCount < matrix.ColumnCount || answer.UnmatchedCost is not null;
        foreach (var potential in ofColumns)
            least += mayLeaveColumns && potential.Exact > 0 ? 0 : potential.Exact;
        return Judge(answer, total, least);
    }

    private static string? FaultOfPairs(AssignmentClaim<T> answer)
    {
        var (columns, rows) = (answer.Columns, answer.Rows);
        if (columns.Count != answer.RowCount || answer.RowPotentials.Count != answer.RowCount
            || rows.Count != answer.ColumnCount || answer.ColumnPotentials.Count != answer.ColumnCount)
        {
            return "each row and each column needs a partner and a potential";
        }

        int pairs = 0;
        for (int row = 0; row < columns.Count; row++)
        {
            if (columns[row] != -1 && ((uint)columns[row] >= (uint)rows.Count || rows[columns[row]] != row))
                return $"row {row} does not have column {columns[row]} to itself";
            pairs += columns[row] >= 0 ? 1 : 0;
        }

        if (rows.Count(row => row != -1) != pairs)
            return "a column names a row that does not name it";
        return answer.UnmatchedCost is null && pairs < Math.Min(rows.Count, columns.Count)
            ? "the smaller side is not matched in full"
            : null;
    }

    /// <summary>The optimum lies between the least and the total, and the stated cost must be near both.</summary>
    private static Verdict Judge(AssignmentClaim<T> answer, ExactNumber total, ExactNumber least)
    {
        if (!double.IsFinite(answer.Cost) || !double.IsFinite(answer.ErrorBound))
            return Verdict.Reject("the total is beyond the range of a double");
        if (answer.ErrorBound > (IsWhole ? 0 : MostRelativeBound * Math.Abs(answer.Cost)))
            return Verdict.Reject($"an error bound of {answer.ErrorBound:G3} is too large for an optimum");

        var bound = BinaryFractions.Exact(answer.ErrorBound);
        var stated = answer.ExactCost ?? BinaryFractions.Exact(answer.Cost);
        stated = answer.Maximize ? -stated : stated;
        if (stated - total > bound || total - stated > bound)
            return Verdict.Reject($"the pairs add up to {(answer.Maximize ? -total : total).ToDouble()}");
        if (total - least > bound || stated - least > bound)
            return Verdict.Reject($"the potentials leave a gap of {(total - least).ToDouble():G3}");
        return Verdict.Accept(answer.ErrorBound == 0
            ? "the potentials show that no matching is better"
            : $"the potentials show that no matching is better by more than {answer.ErrorBound:G3}");
    }

    private static Verdict CheckCompeting(in MatrixView<T> matrix, AssignmentClaim<T> answer)
    {
        bool isTall = matrix.RowCount > matrix.ColumnCount;
        HashSet<int> rows = [.. answer.CompetingRows], columns = [.. answer.CompetingColumns];
        var (crowd, partners) = isTall ? (columns, rows) : (rows, columns);
        var (noun, partnerNoun) = isTall ? ("column", "row") : ("row", "column");
        int smallerSide = Math.Min(matrix.RowCount, matrix.ColumnCount);
        if (answer.UnmatchedCost is not null)
            return Verdict.Reject("rows may stay unmatched, so there is always a matching");
        if (crowd.Count(member => (uint)member < (uint)smallerSide) <= partners.Count)
            return Verdict.Reject($"the competing {noun}s have enough {partnerNoun}s");

        for (var cells = new Cursor(matrix); cells.MoveNext();)
        {
            var (member, partner) = isTall ? (cells.Column, cells.Row) : (cells.Row, cells.Column);
            if (crowd.Contains(member) && !partners.Contains(partner))
                return Verdict.Reject($"{noun} {member} can also use {partnerNoun} {partner}");
        }

        return Verdict.Accept($"the competing {noun}s have too few {partnerNoun}s");
    }

    private static ExactNumber Cost(T cell, bool maximizes)
    {
        var value = IsWhole ? long.CreateTruncating(cell) : BinaryFractions.Exact(double.CreateTruncating(cell));
        return maximizes ? -value : value;
    }

    /// <summary>A potential, with a double that is no less.</summary>
    private readonly record struct Potential(ExactNumber Exact, double Above, bool IsDouble)
    {
        public static Potential[] All(IEnumerable<ExactNumber> potentials, bool negates) =>
        [
            .. potentials.Select(potential => negates ? -potential : potential)
                .Select(exact => new Potential(exact, BinaryFractions.Above(exact, out bool isDouble), isDouble)),
        ];
    }

    /// <summary>A bound on a row's excess. Exact arithmetic is kept for the cells that doubles cannot settle.</summary>
    private struct Excess
    {
        private double rounded;
        private ExactNumber exact;

        public readonly ExactNumber Most => BinaryFractions.Exact(rounded) is var own && own > exact ? own : exact;

        public void Include(in Potential ofRow, in Potential ofColumn, T cell, bool maximizes)
        {
            double cost = double.CreateTruncating(cell) * (maximizes ? -1 : 1), sum = ofRow.Above + ofColumn.Above;

            // Rounding keeps order, so two numbers whose nearest doubles differ are in the order of those.
            if (sum < cost)
                return;
            if (sum == cost && ofRow.IsDouble && ofColumn.IsDouble && (!IsWhole || Math.Abs(cost) < MostWholeDouble))
            {
                // What the sum lost to rounding, exactly.
                bool isRowLarger = Math.Abs(ofRow.Above) >= Math.Abs(ofColumn.Above);
                double lost = isRowLarger ? ofColumn.Above - (sum - ofRow.Above) : ofRow.Above - (sum - ofColumn.Above);
                rounded = Math.Max(rounded, lost);
                return;
            }

            var excess = ofRow.Exact + ofColumn.Exact - Cost(cell, maximizes);
            exact = excess > exact ? excess : exact;
        }
    }

    /// <summary>Goes through the cells that are not forbidden.</summary>
    private ref struct Cursor(MatrixView<T> matrix)
    {
        private readonly MatrixView<T> matrix = matrix;
        private int listed;

        public int Row { get; private set; }

        public int Column { get; private set; } = -1;

        public T Cell { get; private set; }

        public bool MoveNext()
        {
            while (matrix.IsSparse ? MoveToNextListed() : MoveToNextInRow())
            {
                if (Cell != matrix.Forbidden && !(T.IsInfinity(Cell) && T.IsNegative(Cell) == matrix.Maximizes))
                    return true;
            }

            return false;
        }

        private bool MoveToNextListed()
        {
            if (listed == matrix.Cells.Length)
                return false;
            (Row, Column, Cell) = (matrix.RowOfCell[listed], matrix.ColumnOfCell[listed], matrix.Cells[listed++]);
            return true;
        }

        private bool MoveToNextInRow()
        {
            if (++Column == matrix.ColumnCount)
                (Row, Column) = (Row + 1, 0);
            if (Row == matrix.RowCount || matrix.RowCount == 0 || matrix.ColumnCount == 0)
                return false;
            Cell = matrix[Row, Column];
            return true;
        }
    }
}
