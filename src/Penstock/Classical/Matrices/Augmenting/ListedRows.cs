using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Penstock.Classical.Matrices.Scans;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// A sparse matrix that is stored row by row, and filled by a counting sort. A row may have a column twice, and the
/// cheaper cell counts.
/// </summary>
internal abstract unsafe class ListedRows<T> : CostRows<T>
    where T : struct, INumber<T>
{
    // While a row is being filled, its next place is kept where the start of the following row will be.
    private int[] starts = [];
    private int[] columns = [];
    private T[] costs = [];

    // A caller's pinned cells, if they serve in place of the arrays.
    private int* borrowedColumns;
    private void* borrowedCosts;

    protected Span<int> Starts => starts;

    public sealed override ReadOnlySpan<T> Row(int row, bool isSweep = false) => Row(row, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<T> Row(int row, out ReadOnlySpan<int> columnOfCell)
    {
        int start = starts[row], length = starts[row + 1] - start;
        Spend(length + 1);
        columnOfCell = borrowedColumns is null
            ? new ReadOnlySpan<int>(columns, start, length)
            : new ReadOnlySpan<int>(borrowedColumns + start, length);
        return borrowedCosts is null
            ? new ReadOnlySpan<T>(costs, start, length)
            : MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref Unsafe.AsRef<T>(borrowedCosts), start), length);
    }

    public sealed override ReadOnlySpan<int> ColumnsOf(int row)
    {
        Row(row, out var columnOfCell);
        return columnOfCell;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override T At(int row, int column)
    {
        var costOfCell = Row(row, out var columnOfCell);
        var least = Extremes.Forbidden<T>();
        for (int at = 0; columnOfCell[at..].IndexOf(column) is >= 0 and int next; at += next + 1)
            least = Extremes.Min(least, costOfCell[at + next]);
        return least;
    }

    public sealed override void Cap(T ceiling)
    {
        var own = Buffers.Reserve(ref costs, starts[RowCount]);
        if (borrowedCosts is not null)
            MemoryMarshal.CreateReadOnlySpan(ref Unsafe.AsRef<T>(borrowedCosts), own.Length).CopyTo(own);
        borrowedCosts = null;
        foreach (ref var cost in own)
            cost = Extremes.Min(cost, ceiling);
    }

    /// <summary>Returns the rows' lengths, all 0, for the caller to set.</summary>
    protected Span<int> StartCounting(int rowCount, int columnCount)
    {
        borrowedColumns = null;
        borrowedCosts = null;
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

    /// <summary>
    /// In place of a sort, takes pinned cells that come row by row. The caller sets the starts. Without costs, it
    /// returns room for them.
    /// </summary>
    protected Span<T> Borrow(int cellCount, int* columnOfCell, void* costOfCell)
    {
        borrowedColumns = columnOfCell;
        borrowedCosts = costOfCell;
        return Buffers.Reserve(ref costs, costOfCell is null ? cellCount : 0);
    }
}
