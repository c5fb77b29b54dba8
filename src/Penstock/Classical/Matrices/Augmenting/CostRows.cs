using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// A matrix as the engines see it: rows of costs to minimise, in the type that they compute in. A row that is handed
/// out is good until the next one is asked for. It has no more rows than columns.
/// </summary>
internal abstract class CostRows<T>
    where T : struct, INumber<T>
{
    private const int CellsBetweenClockChecks = 1 << 18;

    private long cellsUntilCheck;
    private int[] everyColumn = [];

    public int RowCount { get; protected set; }

    public int ColumnCount { get; protected set; }

    public SolveMonitor? Monitor { get; set; }

    /// <summary>The costs of a row. Those past the last row are all 0.</summary>
    /// <param name="row">Its number.</param>
    /// <param name="isSweep">Whether the following rows will be asked for next.</param>
    public abstract ReadOnlySpan<T> Row(int row, bool isSweep = false);

    public abstract T At(int row, int column);

    /// <summary>The column of each of a row's costs.</summary>
    public virtual ReadOnlySpan<int> ColumnsOf(int row)
    {
        if (everyColumn.Length < ColumnCount)
            everyColumn = [.. Enumerable.Range(0, ColumnCount)];
        return everyColumn.AsSpan(0, ColumnCount);
    }

    /// <summary>Copies out a row's costs in some columns.</summary>
    public virtual void Gather(int row, ReadOnlySpan<int> columns, Span<T> costs)
    {
        var all = Row(row);
        for (int at = 0; at < columns.Length; at++)
            costs[at] = all[columns[at]];
    }

    /// <summary>From now on, a cell that costs more than a ceiling, or is forbidden, costs just that.</summary>
    public abstract void Cap(T ceiling);

    /// <summary>Counts work in cells, and throws <see cref="SolveStoppedException"/> if the solve must stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spend(int cells)
    {
        cellsUntilCheck -= cells;
        if (cellsUntilCheck < 0)
            CheckClock();
    }

    protected void CheckClock()
    {
        cellsUntilCheck = CellsBetweenClockChecks;
        Monitor?.ThrowIfStopped();
    }
}
