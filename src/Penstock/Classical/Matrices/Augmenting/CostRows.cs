using System.Numerics;
using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>
/// A matrix as the engines see it: rows of costs to minimise, in the type that they compute in. A row that is handed
/// out is good until the next one is asked for.
/// </summary>
internal abstract class CostRows<T>
    where T : unmanaged, INumber<T>
{
    private const int CellsBetweenClockChecks = 1 << 18;

    private long cellsUntilCheck;

    public int RowCount { get; protected set; }

    public int ColumnCount { get; protected set; }

    public SolveMonitor? Monitor { get; set; }

    /// <summary>For a caller that must not allocate a monitor.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>The costs of a row. Those past the last row are all 0.</summary>
    /// <param name="row">Its number.</param>
    /// <param name="isSweep">Whether the following rows will be asked for next.</param>
    public abstract ReadOnlySpan<T> Row(int row, bool isSweep = false);

    public abstract T At(int row, int column);

    /// <summary>Copies out a row's costs in some columns.</summary>
    public abstract void Gather(int row, ReadOnlySpan<int> columns, Span<T> costs);

    /// <summary>Counts work in cells, and throws <see cref="SolveStoppedException"/> if the solve must stop.</summary>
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
        if (Cancellation.IsCancellationRequested)
            throw new SolveStoppedException();
    }
}
