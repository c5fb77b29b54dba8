using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Penstock.Model;

/// <summary>
/// A caller's matrix, and how to read it. Row i starts at the cell i × stride. A sparse one has only some cells, in any
/// order, each with its row and its column.
/// </summary>
internal readonly ref struct MatrixView<TCell>(ReadOnlySpan<TCell> cells, int rowCount, int columnCount, int stride)
    where TCell : unmanaged
{
    public ReadOnlySpan<TCell> Cells { get; } = cells;

    public int RowCount { get; } = rowCount;

    public int ColumnCount { get; } = columnCount;

    public int Stride { get; } = stride;

    public bool IsSparse { get; private init; }

    public ReadOnlySpan<int> RowOfCell { get; private init; }

    public ReadOnlySpan<int> ColumnOfCell { get; private init; }

    public bool Maximizes { get; init; }

    /// <summary>The value that marks a forbidden pair, besides infinity.</summary>
    public TCell? Forbidden { get; init; }

    public TCell this[int row, int column] => Cells[(row * Stride) + column];

    /// <exception cref="ArgumentException">The sizes do not fit the span.</exception>
    public static MatrixView<TCell> Dense(ReadOnlySpan<TCell> costs, int rowCount, int columnCount, int stride)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        ArgumentOutOfRangeException.ThrowIfNegative(columnCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, columnCount);
        long needed = rowCount == 0 || columnCount == 0 ? 0 : ((rowCount - 1L) * stride) + columnCount;
        return costs.Length >= needed
            ? new MatrixView<TCell>(costs, rowCount, columnCount, stride)
            : throw new ArgumentException($"The matrix needs {needed} cells, not {costs.Length}.", nameof(costs));
    }

    public static MatrixView<TCell> Dense(TCell[,] costs)
    {
        ArgumentNullException.ThrowIfNull(costs);
        return new MatrixView<TCell>(CellsOf(costs), costs.GetLength(0), costs.GetLength(1), costs.GetLength(1));
    }

    /// <exception cref="ArgumentException">The lengths differ, or a row or column is out of range.</exception>
    public static MatrixView<TCell> Sparse(
        int rowCount, int columnCount, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<TCell> costs)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        ArgumentOutOfRangeException.ThrowIfNegative(columnCount);
        if (columns.Length != rows.Length || costs.Length != rows.Length)
            throw new ArgumentException($"Each span needs one entry for each of the {rows.Length} pairs.");
        RequireAllBelow(rows, rowCount, "row");
        RequireAllBelow(columns, columnCount, "column");
        return new MatrixView<TCell>(costs, rowCount, columnCount, stride: 0)
        {
            IsSparse = true,
            RowOfCell = rows,
            ColumnOfCell = columns,
        };
    }

    /// <summary>The cells of an array, row by row.</summary>
    public static ReadOnlySpan<TCell> CellsOf(TCell[,] matrix) => MemoryMarshal.CreateReadOnlySpan(
        ref Unsafe.As<byte, TCell>(ref MemoryMarshal.GetArrayDataReference(matrix)), matrix.Length);

    private static void RequireAllBelow(ReadOnlySpan<int> indices, int count, string noun)
    {
        int stray = count == 0 ? 0 : indices.IndexOfAnyExceptInRange(0, count - 1);
        if (stray >= 0 && !indices.IsEmpty)
            FlowNetwork.Existing(indices[stray], count, noun);
    }
}
