namespace Penstock.Model;

// A network that is a matrix stores only its costs. Its ends and capacities are listed when something needs them as
// arrays, which counts as reading, and so may happen on several threads. Any change to them ends the matrix.
public sealed partial class FlowNetwork
{
    // The matrix, for as long as the arcs are not listed.
    private volatile ArcMatrix? unlisted;

    /// <summary>Set while the arcs are the cells of a matrix.</summary>
    internal ArcMatrix? Matrix { get; private set; }

    internal bool AreArcsListed => unlisted is null;

    /// <summary>For a network with no arcs yet. It takes over an array with room for their costs.</summary>
    internal void StartMatrix(ArcMatrix matrix, long[] room)
    {
        costs = room;
        unlisted = Matrix = matrix;
    }

    /// <summary>Adds the arcs of some neighbouring cells. Returns their costs, for the caller to fill in.</summary>
    internal Span<long> AppendCells(int row, int firstColumn, int count)
    {
        unlisted!.Cells.Add(row, firstColumn, count);
        ArcCount += count;
        return costs.AsSpan(ArcCount - count, count);
    }

    /// <summary>Makes it an ordinary list of arcs, which may be changed.</summary>
    internal FlowNetwork EndMatrix()
    {
        Matrix = null;
        return Listed();
    }

    private FlowNetwork Listed()
    {
        if (unlisted is { } matrix)
        {
            lock (matrix)
            {
                // With no room to spare, so that adding an arc must reserve some, which ends the matrix.
                if (unlisted is not null)
                    ListInto(this, matrix, ArcCount);
                unlisted = null;
            }
        }

        return this;
    }

    private static void ListInto(FlowNetwork network, ArcMatrix matrix, int room)
    {
        int[] rows = GC.AllocateUninitializedArray<int>(room);
        int[] columns = GC.AllocateUninitializedArray<int>(room);
        network.capacities = GC.AllocateUninitializedArray<long>(room);
        network.capacities.AsSpan(0, network.ArcCount).Fill(matrix.Capacity);
        for (int run = 0; run < matrix.Cells.RunCount; run++)
        {
            var (firstArc, row, firstColumn, length) = matrix.Cells[run];
            rows.AsSpan(firstArc, length).Fill(row);
            for (int at = 0; at < length; at++)
                columns[firstArc + at] = matrix.RowCount + firstColumn + at;
        }

        network.tails = matrix.IsTransposed ? columns : rows;
        network.heads = matrix.IsTransposed ? rows : columns;
    }

    private long StoredCapacity(int arc) => unlisted is { } matrix ? matrix.Capacity : capacities[arc];
}
