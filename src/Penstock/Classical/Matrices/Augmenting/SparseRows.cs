using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>A copy of a sparse matrix, row by row. A row may have a column twice, and the cheaper cell counts.</summary>
internal sealed unsafe class SparseRows<TCell, T> : CellRows<TCell, T>
    where TCell : unmanaged, INumber<TCell>
    where T : unmanaged, INumber<T>
{
    private int[] starts = [];
    private int[] columns = [];
    private T[] costs = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Attach(in MatrixView<TCell> matrix, TCell* pinned, T scale)
    {
        bool transposes = matrix.RowCount > matrix.ColumnCount;
        RowCount = Math.Min(matrix.RowCount, matrix.ColumnCount);
        ColumnCount = Math.Max(matrix.RowCount, matrix.ColumnCount);
        var rowOfCell = transposes ? matrix.ColumnOfCell : matrix.RowOfCell;
        var columnOfCell = transposes ? matrix.RowOfCell : matrix.ColumnOfCell;
        CheckClock();

        // A counting sort. Each row's start moves on as the row is filled, and ends as the start of the next.
        var ends = Buffers.Reserve(ref starts, checked(RowCount + 2));
        ends.Clear();
        foreach (int row in rowOfCell)
            ends[row + 2]++;
        for (int row = 2; row < ends.Length; row++)
            ends[row] += ends[row - 1];

        var sortedColumns = Buffers.Reserve(ref columns, rowOfCell.Length);
        var sortedCosts = Buffers.Reserve(ref costs, rowOfCell.Length);
        var factor = matrix.Maximizes ? -scale : scale;
        var (hasMarker, marker) = (matrix.Forbidden.HasValue, matrix.Forbidden.GetValueOrDefault());
        for (int cell = 0; cell < rowOfCell.Length; cell++)
        {
            int at = ends[rowOfCell[cell] + 1]++;
            var given = pinned[cell];
            sortedColumns[at] = columnOfCell[cell];
            sortedCosts[at] = hasMarker && given == marker ? Extremes.Forbidden<T>() : Scaled(given, factor);
        }
    }

    public override ReadOnlySpan<T> Row(int row, bool isSweep = false)
    {
        int start = starts[row], length = starts[row + 1] - start;
        Spend(length + 1);
        return costs.AsSpan(start, length);
    }

    public override ReadOnlySpan<int> ColumnsOf(int row) => columns.AsSpan(starts[row], starts[row + 1] - starts[row]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T At(int row, int column)
    {
        var least = Extremes.Forbidden<T>();
        for (int at = starts[row]; at < starts[row + 1]; at++)
            least = columns[at] == column ? Extremes.Min(least, costs[at]) : least;
        return least;
    }

    public override void Cap(T ceiling) => RowScans.Cap(costs.AsSpan(0, starts[RowCount]), ceiling);
}
