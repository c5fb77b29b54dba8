using System.Numerics;
using System.Runtime.CompilerServices;
using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>Rows that come from a caller's cells. Those of a tall matrix are its columns.</summary>
internal abstract unsafe class CellRows<TCell, T> : CostRows<T>
    where TCell : unmanaged, INumber<TCell>
    where T : unmanaged, INumber<T>
{
    /// <summary>Starts to read a matrix, which must stay pinned for as long as rows are asked for.</summary>
    /// <param name="matrix">Its shape.</param>
    /// <param name="pinned">Its first cell.</param>
    /// <param name="scale">What each cell is multiplied by. For whole numbers it is 1.</param>
    public abstract void Attach(in MatrixView<TCell> matrix, TCell* pinned, T scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T Scaled(TCell cell, T factor)
    {
        var cost = T.CreateTruncating(cell);
        if (typeof(T) == typeof(double))
            return cost * factor;
        return T.IsNegative(factor) ? -cost : cost;
    }
}
