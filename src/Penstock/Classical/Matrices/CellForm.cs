using Penstock.Model;

namespace Penstock.Classical.Matrices;

/// <summary>How an assignment's matrix is given, and so which engine takes it.</summary>
internal enum CellForm
{
    Dense,
    Sparse,

    /// <summary>Sparse, but with rows so long that vectors and shortlists are faster on the full rows.</summary>
    Spread,
}

internal static class CellForms
{
    private const int MostColumnsPerCell = 16;
    private const int FewestCellsInARow = 24;

    public static CellForm Of<TCell>(in MatrixView<TCell> matrix)
        where TCell : unmanaged
    {
        if (!matrix.IsSparse)
            return CellForm.Dense;
        long cells = matrix.Cells.Length;
        bool hasLongRows = cells * MostColumnsPerCell >= (long)matrix.RowCount * matrix.ColumnCount
            && cells >= (long)FewestCellsInARow * Math.Min(matrix.RowCount, matrix.ColumnCount);
        return hasLongRows ? CellForm.Spread : CellForm.Sparse;
    }
}
