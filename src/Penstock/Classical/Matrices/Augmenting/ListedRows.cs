using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// A sparse matrix that is stored row by row, and filled by a counting sort. A row may have a column twice, and the
/// cheaper cell counts.
/// </summary>
internal abstract class ListedRows<T> : CostRows<T>
    where T : struct, INumber<T>
{
    // While a row is being filled, its next place is kept where the start of the following row will be.
    private int[] starts = [];
    private int[] columns = [];
    private T[] costs = [];

    protected Span<int> Starts => starts;

    public sealed override ReadOnlySpan<T> Row(int row, bool isSweep = false) => Row(row, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> Row(int row, out ReadOnlySpan<int> columnOfCell)
    {
        int start = starts[row], length = starts[row + 1] - start;
        Spend(length + 1);
        columnOfCell = new ReadOnlySpan<int>(columns, start, length);
        return new ReadOnlySpan<T>(costs, start, length);
    }

    public sealed override ReadOnlySpan<int> ColumnsOf(int row) =>
        columns.AsSpan(starts[row], starts[row + 1] - starts[row]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override T At(int row, int column)
    {
        var least = Extremes.Forbidden<T>();
        for (int at = starts[row]; at < starts[row + 1]; at++)
            least = columns[at] == column ? Extremes.Min(least, costs[at]) : least;
        return least;
    }

    public sealed override void Cap(T ceiling)
    {
        foreach (ref var cost in costs.AsSpan(0, starts[RowCount]))
            cost = Extremes.Min(cost, ceiling);
    }

    /// <summary>Returns the rows' lengths, all 0, for the caller to set.</summary>
    protected Span<int> StartCounting(int rowCount, int columnCount)
    {
        RowCount = rowCount;
        ColumnCount = columnCount;
        Buffers.Reserve(ref starts, checked(rowCount + 2)).Clear();
        return starts.AsSpan(2, rowCount);
    }

    protected void StartFilling()
    {
        for (int row = 2; row < RowCount + 2; row++)
            starts[row] += starts[row - 1];
        Buffers.Reserve(ref columns, starts[RowCount + 1]);
        Buffers.Reserve(ref costs, starts[RowCount + 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Add(int row, int column, T cost)
    {
        int at = starts[row + 1]++;
        columns[at] = column;
        costs[at] = cost;
    }

    /// <summary>In place of a sort: room for cells that come row by row. The caller sets the starts too.</summary>
    protected void StartInOrder(int cellCount, out Span<int> columnOfCell, out Span<T> costOfCell)
    {
        columnOfCell = Buffers.Reserve(ref columns, cellCount);
        costOfCell = Buffers.Reserve(ref costs, cellCount);
    }
}
