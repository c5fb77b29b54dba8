using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>A caller's sparse matrix. It is read where it lies if its cells come row by row, and else sorted.</summary>
internal sealed unsafe class SparseRows<TCell, T> : ListedRows<T>, ICellRows<TCell, T>
    where TCell : unmanaged, INumber<TCell>
    where T : unmanaged, INumber<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Attach(in MatrixView<TCell> matrix, TCell* pinned, T scale)
    {
        CheckClock();
        bool transposes = matrix.RowCount > matrix.ColumnCount;
        var rows = transposes ? matrix.ColumnOfCell : matrix.RowOfCell;
        var columns = transposes ? matrix.RowOfCell : matrix.ColumnOfCell;
        var factor = matrix.Maximizes ? -scale : scale;
        var (hasMarker, marker) = (matrix.Forbidden.HasValue, matrix.Forbidden.GetValueOrDefault());
        var lengths = StartCounting(
            Math.Min(matrix.RowCount, matrix.ColumnCount), Math.Max(matrix.RowCount, matrix.ColumnCount));
        if (AreInOrder(rows))
        {
            FindStarts(rows);
            bool needsNoChange = typeof(TCell) == typeof(T) && factor == T.One && !hasMarker;
            var costs = Borrow(
                rows.Length,
                (int*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(columns)),
                needsNoChange ? pinned : null);
            for (int cell = 0; cell < costs.Length; cell++)
                costs[cell] = CostOf(pinned[cell], factor, hasMarker, marker);
            return;
        }

        foreach (int row in rows)
            lengths[row]++;
        StartFilling();
        for (int cell = 0; cell < rows.Length; cell++)
            Add(rows[cell], columns[cell], CostOf(pinned[cell], factor, hasMarker, marker));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T CostOf(TCell cell, T factor, bool hasMarker, TCell marker) =>
        hasMarker && cell == marker ? Extremes.Forbidden<T>() : PinnedRows<TCell, T>.Scaled(cell, factor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreInOrder(ReadOnlySpan<int> rows)
    {
        int at = 0;
        for (; at + Vector<int>.Count < rows.Length; at += Vector<int>.Count)
        {
            if (Vector.GreaterThanAny(new Vector<int>(rows[at..]), new Vector<int>(rows[(at + 1)..])))
                return false;
        }

        while (at + 1 < rows.Length && rows[at] <= rows[at + 1])
            at++;
        return at + 1 >= rows.Length;
    }

    /// <summary>Each cell marks the end of its row, with no branch. An empty row ends where the last did.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindStarts(ReadOnlySpan<int> rows)
    {
        var ends = Starts.Slice(1, RowCount);
        for (int cell = 0; cell < rows.Length; cell++)
            ends[rows[cell]] = cell + 1;
        for (int row = 0, end = 0; row < ends.Length; row++)
            ends[row] = end = Math.Max(end, ends[row]);
    }
}
