using System.Runtime.CompilerServices;
using Penstock.Collections;

namespace Penstock.Model;

/// <summary>
/// The ends and the capacities of a network's arcs. Arcs that are the cells of a matrix take no memory here until
/// something needs them as arrays. That counts as reading, and so may happen on several threads. Any change to them
/// ends the matrix.
/// </summary>
internal sealed class ArcList
{
    private int[] tails = [];
    private int[] heads = [];
    private long[] capacities = [];

    // The matrix, for as long as its arcs are not in the arrays.
    private volatile ArcMatrix? unlisted;

    public int Count { get; private set; }

    /// <summary>How many arcs the arrays can hold.</summary>
    public int Room => tails.Length;

    /// <summary>Set while the arcs are the cells of a matrix.</summary>
    public ArcMatrix? Matrix { get; private set; }

    public bool AreListed => unlisted is null;

    public ReadOnlySpan<int> Tails => Listed().tails.AsSpan(0, Count);

    public ReadOnlySpan<int> Heads => Listed().heads.AsSpan(0, Count);

    public ReadOnlySpan<long> Capacities => Listed().capacities.AsSpan(0, Count);

    public int Tail(int arc) => unlisted is { } matrix ? matrix.EndsOf(arc).Tail : tails[arc];

    public int Head(int arc) => unlisted is { } matrix ? matrix.EndsOf(arc).Head : heads[arc];

    public long Capacity(int arc) => unlisted is { } matrix ? matrix.Capacity : capacities[arc];

    /// <summary>For a list with no arcs yet.</summary>
    public void StartMatrix(ArcMatrix matrix) => unlisted = Matrix = matrix;

    /// <summary>Adds the arcs of some neighbouring cells.</summary>
    public void AppendCells(int row, int firstColumn, int count)
    {
        unlisted!.Cells.Add(row, firstColumn, count);
        Count += count;
    }

    /// <summary>Room must be reserved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int tail, int head, long capacity)
    {
        int arc = Count;
        tails[arc] = tail;
        heads[arc] = head;
        capacities[arc] = capacity;
        Count = arc + 1;
    }

    /// <summary>Room must be reserved. With no capacities, all are unlimited.</summary>
    public void Append(ReadOnlySpan<int> newTails, ReadOnlySpan<int> newHeads, ReadOnlySpan<long> newCapacities)
    {
        newTails.CopyTo(tails.AsSpan(Count));
        newHeads.CopyTo(heads.AsSpan(Count));
        if (newCapacities.IsEmpty)
            capacities.AsSpan(Count, newTails.Length).Fill(FlowNetwork.Unlimited);
        else
            newCapacities.CopyTo(capacities.AsSpan(Count));
        Count += newTails.Length;
    }

    public Span<long> CapacitiesToChange() => EndMatrix().capacities.AsSpan(0, Count);

    public void SetEnds(int arc, int tail, int head)
    {
        EndMatrix();
        (tails[arc], heads[arc]) = (tail, head);
    }

    /// <summary>Makes it an ordinary list, which may be changed.</summary>
    public ArcList EndMatrix()
    {
        Matrix = null;
        return Listed();
    }

    /// <summary>Makes room for this many arcs in all. Pages that are never written take no memory.</summary>
    public void Grow(int room)
    {
        Arrays.Grow(ref heads, Count, room);
        Arrays.Grow(ref capacities, Count, room);

        // Last, since its length stands for all: running out of memory above leaves the list sound.
        Arrays.Grow(ref tails, Count, room);
    }

    public void TouchRoom(int first, int count)
    {
        Arrays.Touch(tails, first, count);
        Arrays.Touch(heads, first, count);
        Arrays.Touch(capacities, first, count);
    }

    /// <summary>An ordinary list of the same arcs.</summary>
    public ArcList Copy(int room)
    {
        var copy = new ArcList { Count = Count };
        if (Matrix is { } matrix)
        {
            copy.List(matrix, room);
            return copy;
        }

        (copy.tails, copy.heads, copy.capacities) = (tails, heads, capacities);
        copy.Grow(room);
        return copy;
    }

    // Engines read arcs one at a time through this, so the usual case must cost no call.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ArcList Listed() => unlisted is null ? this : ListMatrix();

    private ArcList ListMatrix()
    {
        if (unlisted is { } matrix)
        {
            lock (matrix)
            {
                // With no room to spare, so that adding an arc must reserve some, which ends the matrix.
                if (unlisted is not null)
                    List(matrix, Count);
                unlisted = null;
            }
        }

        return this;
    }

    private void List(ArcMatrix matrix, int room)
    {
        int[] rows = GC.AllocateUninitializedArray<int>(room);
        int[] columns = GC.AllocateUninitializedArray<int>(room);
        capacities = GC.AllocateUninitializedArray<long>(room);
        capacities.AsSpan(0, Count).Fill(matrix.Capacity);
        for (int run = 0; run < matrix.Cells.RunCount; run++)
        {
            var (firstArc, row, firstColumn, length) = matrix.Cells[run];
            rows.AsSpan(firstArc, length).Fill(row);
            for (int at = 0; at < length; at++)
                columns[firstArc + at] = matrix.RowCount + firstColumn + at;
        }

        tails = matrix.IsTransposed ? columns : rows;
        heads = matrix.IsTransposed ? rows : columns;
    }
}
