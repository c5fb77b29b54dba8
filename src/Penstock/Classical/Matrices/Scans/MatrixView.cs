using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Penstock.Classical.Matrices.Scans;

/// <summary>A caller's matrix, and how to read it. Row i starts at the cell i × stride.</summary>
internal readonly ref struct MatrixView<TCell>(ReadOnlySpan<TCell> cells, int rowCount, int columnCount, int stride)
    where TCell : unmanaged
{
    public ReadOnlySpan<TCell> Cells { get; } = cells;

    public int RowCount { get; } = rowCount;

    public int ColumnCount { get; } = columnCount;

    public int Stride { get; } = stride;

    public bool Maximizes { get; init; }

    /// <summary>The value that marks a forbidden pair, besides infinity.</summary>
    public TCell? Forbidden { get; init; }

    public TCell this[int row, int column] => Cells[(row * Stride) + column];

    /// <summary>The cells of an array, row by row.</summary>
    public static ReadOnlySpan<TCell> CellsOf(TCell[,] matrix) => MemoryMarshal.CreateReadOnlySpan(
        ref Unsafe.As<byte, TCell>(ref MemoryMarshal.GetArrayDataReference(matrix)), matrix.Length);
}
