using Penstock.Model;

namespace Penstock.Classical.Matrices.Augmenting;

/// <summary>Rows that come from a caller's cells. Those of a tall matrix are its columns.</summary>
internal unsafe interface ICellRows<TCell, T>
    where TCell : unmanaged
{
    /// <summary>Starts to read a matrix, all of whose spans must stay pinned while rows are asked for.</summary>
    /// <param name="matrix">Its shape.</param>
    /// <param name="pinned">Its first cell.</param>
    /// <param name="scale">What each cell is multiplied by. For whole numbers it is 1.</param>
    void Attach(in MatrixView<TCell> matrix, TCell* pinned, T scale);
}
