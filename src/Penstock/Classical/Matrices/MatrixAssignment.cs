using System.Diagnostics;
using System.Numerics;
using Penstock.Classical.Matrices.Augmenting;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Matrices;

/// <summary>
/// Solves a caller's matrix, and gives the answer in its terms. The engine sees the smaller side as rows. It computes
/// in doubles, which hold whole numbers exactly up to 2^53, and in 128 bits if whole costs need more.
/// </summary>
internal sealed class MatrixAssignment<TCell>
    where TCell : unmanaged, INumber<TCell>
{
    private const double MostWholeDouble = 1L << 53;

    // Floating-point costs whose sums could overflow are scaled by this, which is exact for all but the tiniest.
    private static readonly double SafeScale = Math.ScaleB(1, -64);

    private readonly Run<double> narrow = new();
    private Run<Int128>? wide;
    private bool isWide;
    private bool isTall;
    private bool maximizes;
    private int rowCount;
    private int columnCount;
    private bool mayLeaveRows;

    public static bool IsWhole => typeof(TCell) != typeof(double) && typeof(TCell) != typeof(float);

    /// <summary>For each row its column, or −1.</summary>
    public ReadOnlySpan<int> Columns => Mates(ofEngineRows: !isTall).AsSpan(0, rowCount);

    /// <summary>For each column its row, or −1.</summary>
    public ReadOnlySpan<int> Rows => Mates(ofEngineRows: isTall).AsSpan(0, columnCount);

    /// <summary>A power of 2 by which the costs were multiplied, so that no sum of them overflows.</summary>
    public double Scale { get; private set; }

    /// <summary>How much better than the matching another can be. It is 0 for whole numbers.</summary>
    public double ErrorBound { get; private set; }

    /// <summary>Never ends as <see cref="MatchEnding.TooLarge"/>.</summary>
    /// <exception cref="SolveStoppedException">The monitor or the token stopped it.</exception>
    public MatchEnding Solve(
        in MatrixView<TCell> matrix, TCell? unmatchedCost, SolveMonitor? monitor, CancellationToken cancellation)
    {
        rowCount = matrix.RowCount;
        columnCount = matrix.ColumnCount;
        maximizes = matrix.Maximizes;
        mayLeaveRows = unmatchedCost is not null;
        isTall = rowCount > columnCount;
        isWide = false;
        Scale = 1;

        double mostDouble = IsWhole ? MostWholeDouble : double.MaxValue;
        var ending = narrow.Solve(matrix, unmatchedCost, Scale, mostDouble, monitor, cancellation);
        if (ending == MatchEnding.TooLarge && IsWhole)
        {
            isWide = true;
            wide ??= new Run<Int128>();
            ending = wide.Solve(matrix, unmatchedCost, 1, Extremes.Far<Int128>(), monitor, cancellation);
        }
        else if (ending == MatchEnding.TooLarge)
        {
            Scale = SafeScale;
            ending = narrow.Solve(matrix, unmatchedCost, Scale, mostDouble, monitor, cancellation);
        }

        double underflow = Scale == 1 ? 0 : 2.0 * rowCount * double.Epsilon;
        ErrorBound = IsWhole ? 0 : (narrow.ErrorBound + underflow) / Scale;
        return ending == MatchEnding.TooLarge ? throw new UnreachableException() : ending;
    }

    /// <summary>The potential of a row, or of a column, times <see cref="Scale"/>, in a type that holds it.</summary>
    public TResult Potential<TResult>(int index, bool ofRow)
        where TResult : INumber<TResult>
    {
        bool ofEngineRow = ofRow != isTall;

        // The engine charges a tall matrix's unmatched columns in place of its rows. That differs by a constant.
        int shift = isTall && mayLeaveRows ? (ofRow ? 1 : -1) : 0;
        var potential = isWide
            ? TResult.CreateTruncating(wide!.Potential(index, ofEngineRow, shift))
            : TResult.CreateTruncating(narrow.Potential(index, ofEngineRow, shift));
        return maximizes ? TResult.Zero - potential : potential;
    }

    public ExactNumber ExactPotential(int index, bool ofRow)
    {
        if (IsWhole)
            return new ExactNumber(Potential<Int128>(index, ofRow), places: 0);
        double scaled = Potential<double>(index, ofRow);
        if (double.IsFinite(scaled / Scale))
            return scaled / Scale;
        return scaled * new ExactNumber(new BigInteger(1 / Scale), places: 0);
    }

    /// <summary>
    /// After <see cref="MatchEnding.Blocked"/>: some of the smaller side, and all their partners, which are one fewer.
    /// </summary>
    public void ListCompeting(List<int> rows, List<int> columns)
    {
        var (competing, contested) = isTall ? (columns, rows) : (rows, columns);
        if (isWide)
            wide!.ListCompeting(competing, contested);
        else
            narrow.ListCompeting(competing, contested);
        rows.Sort();
        columns.Sort();
    }

    private int[] Mates(bool ofEngineRows) => isWide ? wide!.Mates(ofEngineRows) : narrow.Mates(ofEngineRows);

    /// <summary>The engine and its reader for one type of number.</summary>
    private sealed class Run<T>
        where T : unmanaged, INumber<T>
    {
        private readonly PinnedRows<TCell, T> rows = new();
        private readonly AssignmentEngine<T> engine;

        public Run() => engine = new AssignmentEngine<T>(rows);

        public double ErrorBound { get; private set; }

        public unsafe MatchEnding Solve(
            in MatrixView<TCell> matrix,
            TCell? unmatchedCost,
            T scale,
            T mostNumber,
            SolveMonitor? monitor,
            CancellationToken cancellation)
        {
            var unmatched = unmatchedCost is { } cost
                ? T.CreateTruncating(cost) * (matrix.Maximizes ? -scale : scale)
                : Extremes.Forbidden<T>();
            rows.Monitor = monitor;
            rows.Cancellation = cancellation;
            fixed (TCell* cells = matrix.Cells)
            {
                rows.Attach(matrix, cells, transposes: matrix.RowCount > matrix.ColumnCount, scale);
                var ending = engine.Solve(unmatched, mostNumber, IsWhole);
                ErrorBound = ending == MatchEnding.Matched && !IsWhole ? engine.Tighten() : 0;
                return ending;
            }
        }

        public int[] Mates(bool ofRows) => ofRows ? engine.Matching.ColumnOf : engine.Matching.RowOf;

        public T Potential(int index, bool ofRow, int shift)
        {
            var matching = engine.Matching;
            var potential = ofRow ? matching.RowPotentials[index] : matching.ColumnPotentials[index];
            return shift == 0 ? potential : potential + (T.CreateTruncating(shift) * matching.UnmatchedCost);
        }

        public void ListCompeting(List<int> competing, List<int> contested)
        {
            competing.Add(engine.BlockedRow);
            foreach (var (column, _) in engine.Matching.Settled)
            {
                competing.Add(engine.Matching.RowOf[column]);
                contested.Add(column);
            }
        }
    }
}
