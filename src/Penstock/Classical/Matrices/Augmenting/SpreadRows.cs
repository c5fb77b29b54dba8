using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Classical.Matrices.Scans;
using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>A sparse matrix with long rows, each of which is spread into a full one when it is asked for.</summary>
internal sealed unsafe class SpreadRows<TCell, T> : CostRows<T>, ICellRows<TCell, T>
    where TCell : unmanaged, INumber<TCell>
    where T : unmanaged, INumber<T>
{
    private readonly SparseRows<TCell, T> listed = new();
    private T[] full = [];
    private T missing;

    public void Attach(in MatrixView<TCell> matrix, TCell* pinned, T scale)
    {
        CheckClock();
        listed.Attach(matrix, pinned, scale);
        RowCount = listed.RowCount;
        ColumnCount = listed.ColumnCount;
        missing = Extremes.Forbidden<T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ReadOnlySpan<T> Row(int row, bool isSweep = false)
    {
        Spend(ColumnCount);
        var spread = Buffers.Reserve(ref full, ColumnCount);
        spread.Fill(row < RowCount ? missing : T.Zero);
        if (row >= RowCount)
            return spread;

        var costs = listed.Row(row, out var columns);
        for (int at = 0; at < costs.Length; at++)
        {
            if (costs[at] < spread[columns[at]] || T.IsNaN(costs[at]))
                spread[columns[at]] = costs[at];
        }

        return spread;
    }

    public override T At(int row, int column) =>
        row < RowCount ? Extremes.Min(listed.At(row, column), missing) : T.Zero;

    public override void Cap(T ceiling) => missing = Extremes.Min(missing, ceiling);
}
