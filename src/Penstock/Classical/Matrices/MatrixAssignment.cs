using System.Numerics;
using Penstock.Classical.Matrices.Augmenting;
using Penstock.Classical.Matrices.Scans;
using Penstock.Collections;
using Penstock.Model;

// The engine sees the smaller side as rows, and first computes in doubles. Those hold whole numbers exactly up to 2^53,
// and whole costs that need more take 128 bits.
//
// With floating-point costs the error is measured. If it is large beside the total, then huge costs have swamped the
// digits of the potentials. Those that no best matching can use are capped, and the matrix is solved again. If the
// error is still large, then huge costs cancel in the total, and the last solve is exact.

namespace Penstock.Classical.Matrices;

/// <summary>Solves a caller's matrix in numbers that are precise enough, and gives the answer in its terms.</summary>
/// <param name="form">That of every matrix that it will be given.</param>
internal sealed unsafe class MatrixAssignment<TCell>(CellForm form)
    where TCell : unmanaged, INumber<TCell>
{
    private const double MostWholeDouble = 1L << 53;
    private const double MostRelativeError = 1e-9;

    // Floating-point costs whose sums could overflow are divided by 2 to this power.
    private const int SafeExponent = 64;

    // A ceiling is tried only if it is this many times lower than the last.
    private const int LeastFallOfCeiling = 1024;

    private readonly AssignmentEngine<double> narrow = NewEngine<double>(form);
    private AssignmentEngine<Int128>? wide;
    private ExactAssignment? exact;

    // The engine that holds the answer, if it is not the narrow one. Its numbers count in 2 to the exponent.
    private ISolvedEngine? finer;
    private int exponent;
    private int rowCount;
    private int columnCount;
    private bool maximizes;
    private TCell? unmatchedCost;

    public static bool IsWhole => typeof(TCell) != typeof(double) && typeof(TCell) != typeof(float);

    /// <summary>For each row its column, or −1.</summary>
    public ReadOnlySpan<int> Columns => Mates(ofEngineRows: !IsTall).AsSpan(0, rowCount);

    /// <summary>For each column its row, or −1.</summary>
    public ReadOnlySpan<int> Rows => Mates(ofEngineRows: IsTall).AsSpan(0, columnCount);

    public double Total { get; private set; }

    public Int128 WholeTotal { get; private set; }

    /// <summary>How far the optimum can be from the total, or from the matching's. It is 0 for whole numbers.</summary>
    public double ErrorBound { get; private set; }

    private bool IsTall => rowCount > columnCount;

    private ISolvedEngine Solved => finer ?? narrow;

    /// <summary>
    /// The engine charges a tall matrix's unmatched columns in place of its rows. So the caller's total has this much
    /// more for each extra row, as has each row's potential, and each column's has this much less.
    /// </summary>
    private TCell Shift => IsTall ? unmatchedCost.GetValueOrDefault() : TCell.Zero;

    /// <summary>Never ends as <see cref="MatchEnding.TooLarge"/>.</summary>
    /// <exception cref="SolveStoppedException">The monitor stopped it.</exception>
    public MatchEnding Solve(in MatrixView<TCell> matrix, TCell? unmatched, SolveMonitor monitor)
    {
        rowCount = matrix.RowCount;
        columnCount = matrix.ColumnCount;
        maximizes = matrix.Maximizes;
        unmatchedCost = unmatched;
        finer = null;
        exponent = 0;
        narrow.Rows.Monitor = monitor;
        fixed (TCell* cells = matrix.Cells)
        fixed (int* pinnedRows = matrix.RowOfCell, pinnedColumns = matrix.ColumnOfCell)
            return IsWhole ? SolveWhole(matrix, cells) : SolveFloating(matrix, cells);
    }

    /// <summary>The potential of a row, or of a column, rounded to a double.</summary>
    public double Potential(int index, bool ofRow)
    {
        if (finer is not null)
            return ExactPotential(index, ofRow).ToDouble();
        double potential = narrow.Potential(index, ofRow != IsTall), shift = double.CreateTruncating(Shift);
        potential = exponent == 0 ? potential : Math.ScaleB(potential, exponent);
        return (maximizes ? -potential : potential) + (ofRow ? shift : -shift) + 0.0;
    }

    /// <summary>The potential of a row, or of a column, for whole costs.</summary>
    public Int128 WholePotential(int index, bool ofRow)
    {
        var potential = finer is null
            ? (long)narrow.Potential(index, ofRow != IsTall)
            : wide!.Potential(index, ofRow != IsTall);
        var shift = Int128.CreateTruncating(Shift);
        return (maximizes ? -potential : potential) + (ofRow ? shift : -shift);
    }

    public ExactNumber ExactPotential(int index, bool ofRow)
    {
        if (IsWhole)
            return new ExactNumber(WholePotential(index, ofRow), places: 0);
        var potential = Solved.ExactPotential(index, ofRow != IsTall, exponent);
        potential = maximizes ? -potential : potential;
        double shift = double.CreateTruncating(Shift);
        return shift == 0 ? potential : potential + BinaryFractions.Exact(ofRow ? shift : -shift);
    }

    /// <summary>A potential that is a double, as the short decimal that prints it. Others exactly.</summary>
    public ExactNumber ShortPotential(int index, bool ofRow) =>
        !IsWhole && finer is null && Potential(index, ofRow) is var rounded && double.IsFinite(rounded)
            ? rounded
            : ExactPotential(index, ofRow);

    /// <summary>
    /// After <see cref="MatchEnding.Blocked"/>: some of the smaller side, and all their partners, which are one fewer.
    /// </summary>
    public void ListCompeting(List<int> rows, List<int> columns)
    {
        Solved.ListCompeting(IsTall ? columns : rows, IsTall ? rows : columns);
        rows.Sort();
        columns.Sort();
    }

    private static AssignmentEngine<T> NewEngine<T>(CellForm form)
        where T : unmanaged, INumber<T> => form switch
        {
            CellForm.Dense => new DenseAssignment<T>(new PinnedRows<TCell, T>()),
            CellForm.Spread => new DenseAssignment<T>(new SpreadRows<TCell, T>()),
            _ => new SparseAssignment<T>(new SparseRows<TCell, T>()),
        };

    private int[] Mates(bool ofEngineRows) => finer is null ? narrow.Mates(ofEngineRows) : finer.Mates(ofEngineRows);

    /// <summary>Lets an engine read the matrix. Returns what it must charge for an unmatched row.</summary>
    private T Attach<T>(AssignmentEngine<T> engine, in MatrixView<TCell> matrix, TCell* cells, T scale)
        where T : unmanaged, INumber<T>
    {
        ((ICellRows<TCell, T>)engine.Rows).Attach(matrix, cells, scale);
        return unmatchedCost is { } cost
            ? T.CreateTruncating(cost) * (maximizes ? -scale : scale)
            : Extremes.Forbidden<T>();
    }

    private MatchEnding SolveWhole(in MatrixView<TCell> matrix, TCell* cells)
    {
        var ending = narrow.Solve(Attach(narrow, matrix, cells, 1), MostWholeDouble, isWhole: true);
        if (ending == MatchEnding.TooLarge)
        {
            finer = wide ??= NewEngine<Int128>(form);
            wide.Rows.Monitor = narrow.Rows.Monitor;
            ending = wide.Solve(Attach(wide, matrix, cells, 1), Extremes.Far<Int128>(), isWhole: true);
        }

        Int128 total = 0;
        for (int row = 0; ending == MatchEnding.Matched && row < narrow.Rows.RowCount; row++)
            total += finer is null ? (long)narrow.CostOf(row) : wide!.CostOf(row);
        WholeTotal = maximizes ? -total : total;
        if (Shift != TCell.Zero)
            WholeTotal += Int128.CreateTruncating(Shift) * (rowCount - columnCount);
        Total = Doubles.From(WholeTotal);
        return ending;
    }

    private MatchEnding SolveFloating(in MatrixView<TCell> matrix, TCell* cells)
    {
        for (double ceiling = double.PositiveInfinity; ;)
        {
            var ending = SolveInDoubles(matrix, cells, ceiling);
            if (ending != MatchEnding.Matched)
                return ending;
            var proof = RoundedProof.Measure(narrow);
            if (exponent != 0)
                proof = proof.Enlarged(Math.ScaleB(1, exponent), narrow.Rows.RowCount);
            if (TryAccept(proof))
                return ending;

            double unmatched = Attach(narrow, matrix, cells, 1), lower = proof.Ceiling(narrow.Rows, unmatched);
            if (!(lower < ceiling / LeastFallOfCeiling))
            {
                SolveExactly(Cap(lower, unmatched));
                return ending;
            }

            ceiling = lower;
        }
    }

    private MatchEnding SolveInDoubles(in MatrixView<TCell> matrix, TCell* cells, double ceiling)
    {
        exponent = 0;
        var ending = narrow.Solve(Cap(ceiling, Attach(narrow, matrix, cells, 1)), double.MaxValue, isWhole: false);
        if (ending != MatchEnding.TooLarge)
            return ending;
        exponent = SafeExponent;
        double scale = Math.ScaleB(1, -exponent), unmatched = Attach(narrow, matrix, cells, scale);
        return narrow.Solve(Cap(ceiling * scale, unmatched), double.MaxValue, isWhole: false);
    }

    /// <summary>Caps the rows, and returns the cost of an unmatched row under the same cap.</summary>
    private double Cap(double ceiling, double unmatched)
    {
        if (double.IsPositiveInfinity(ceiling))
            return unmatched;
        narrow.Rows.Cap(ceiling);
        return unmatchedCost is null ? unmatched : Math.Min(unmatched, ceiling);
    }

    /// <summary>Sets the total and its bound. False if the bound is large beside that total, or the engine's.</summary>
    private bool TryAccept(RoundedProof proof)
    {
        const double LastPlaceOfSum = 1.0 / (1L << 50) / (1L << 50);
        var total = maximizes ? -proof.Total : proof.Total;
        double error = proof.Error;
        if (Shift != TCell.Zero)
        {
            double shift = double.CreateTruncating(Shift), extraRows = rowCount - columnCount, all = shift * extraRows;
            error += LastPlaceOfSum * (Math.Abs(all) + Math.Abs(total.Value));
            total += new DoubleDouble(all, Math.FusedMultiplyAdd(shift, extraRows, -all));
        }

        Total = total.Value + 0.0;
        ErrorBound = total.Remainder == 0 ? error : Math.BitIncrement(error + Math.Abs(total.Remainder));
        return double.IsFinite(Total) && ErrorBound <= MostRelativeError * Math.Abs(Total)
            && proof.Error <= MostRelativeError * Math.Abs(proof.Total.Value);
    }

    private void SolveExactly(double unmatched)
    {
        exact ??= new ExactAssignment(narrow.Rows, isSparse: form == CellForm.Sparse);
        finer = exact.Solve(unmatched);
        exponent = exact.Exponent;
        var total = maximizes ? -exact.Total : exact.Total;
        if (Shift != TCell.Zero)
            total += BinaryFractions.Exact(double.CreateTruncating(Shift)) * (rowCount - columnCount);

        // All that is left is the rounding of the total itself.
        double above = BinaryFractions.Above(total, out bool isExact);
        Total = isExact ? above : total.ToDouble();
        ErrorBound = isExact ? 0
            : double.IsFinite(Total) ? Math.Abs(Total) - Math.BitDecrement(Math.Abs(Total))
            : double.PositiveInfinity;
    }
}
