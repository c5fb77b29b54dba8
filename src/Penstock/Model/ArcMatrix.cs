namespace Penstock.Model;

/// <summary>
/// Says that a network's arcs are cells of a matrix, in reading order. The rows are the first nodes, and the
/// columns the next.
/// </summary>
/// <param name="RowCount">The matrix's rows.</param>
/// <param name="ColumnCount">Its columns.</param>
/// <param name="Capacity">That of every arc. None has a lower bound.</param>
/// <param name="IsTransposed">Whether the arcs lead from columns to rows.</param>
internal sealed record ArcMatrix(int RowCount, int ColumnCount, long Capacity, bool IsTransposed = false)
{
    public CellRuns Cells { get; } = new();

    public long CellCount => (long)RowCount * ColumnCount;

    /// <summary>Whether some pairs are enough of a matrix's cells to be solved as a matrix.</summary>
    public static bool IsDense(int pairs, long cells) => pairs > 0 && cells <= Math.Min(4L * pairs, Array.MaxLength);

    public (int Tail, int Head) EndsOf(int arc)
    {
        var (row, column) = Cells.CellOf(arc);
        return IsTransposed ? (RowCount + column, row) : (row, RowCount + column);
    }
}

/// <summary>Fills a network with the cells of a matrix, of which it then stores only the costs.</summary>
internal static class MatrixForm
{
    /// <summary>For a network with no arcs yet. It takes over an array with room for their costs.</summary>
    public static void StartMatrix(this FlowNetwork network, ArcMatrix matrix, long[] room)
    {
        network.AdoptCosts(room);
        network.Arcs.StartMatrix(matrix);
    }

    /// <summary>Adds the arcs of some neighbouring cells. Returns their costs, for the caller to fill in.</summary>
    public static Span<long> AppendCells(this FlowNetwork network, int row, int firstColumn, int count)
    {
        network.Arcs.AppendCells(row, firstColumn, count);
        return network.Stored(Quantity.Cost)[^count..];
    }
}
