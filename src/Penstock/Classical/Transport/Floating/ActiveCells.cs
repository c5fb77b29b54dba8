using System.Numerics;
using System.Runtime.InteropServices;
using Penstock.Classical.Transport.Simplex;
using Penstock.Model;

namespace Penstock.Classical.Transport.Floating;

/// <summary>
/// The matrix that the simplex sees: the caller's rows and columns that have mass, turned if it would be wide.
/// </summary>
internal sealed class ActiveCells
{
    private readonly int firstColumnNode;
    private readonly double[] line;

    public ActiveCells(double[] masses, int rowCount)
    {
        firstColumnNode = rowCount;
        int[] senders = WithMass(masses, 0, rowCount), receivers = WithMass(masses, rowCount, masses.Length);
        IsTurned = WholeMatrix.IsWide(senders.Length, receivers.Length);
        (Rows, Columns) = IsTurned ? (receivers, senders) : (senders, receivers);
        line = new double[Columns.Length];
    }

    public bool IsTurned { get; }

    /// <summary>The node of each row.</summary>
    public int[] Rows { get; }

    /// <summary>The node of each column.</summary>
    public int[] Columns { get; }

    public static TValue[] Pick<TValue>(TValue[] ofNodes, int[] nodes)
    {
        var picked = new TValue[nodes.Length];
        for (int at = 0; at < nodes.Length; at++)
            picked[at] = ofNodes[nodes[at]];
        return picked;
    }

    /// <summary>A cell's row and column in the caller's matrix.</summary>
    public (int From, int To) Original(int row, int column) =>
        IsTurned ? (Columns[column], Rows[row] - firstColumnNode) : (Rows[row], Columns[column] - firstColumnNode);

    public double Cost<T>(in MatrixView<T> costs, int row, int column)
        where T : unmanaged, INumber<T>
    {
        var (from, to) = Original(row, column);
        return double.CreateTruncating(costs[from, to]);
    }

    /// <summary>A row's costs, which are good until the next are asked for.</summary>
    public ReadOnlySpan<double> Row<T>(in MatrixView<T> costs, int row)
        where T : unmanaged, INumber<T>
    {
        var (start, step) = IsTurned
            ? (Rows[row] - firstColumnNode, costs.Stride)
            : ((Rows[row] * costs.Stride) - firstColumnNode, 1);
        var cells = costs.Cells;
        if (typeof(T) == typeof(double) && !IsTurned && Columns.Length == costs.ColumnCount)
            return MemoryMarshal.Cast<T, double>(cells.Slice(start + firstColumnNode, Columns.Length));

        var (columns, gathered) = (Columns, line);
        for (int at = 0; at < columns.Length; at++)
            gathered[at] = double.CreateTruncating(cells[start + (columns[at] * step)]);
        return gathered;
    }

    private static int[] WithMass(double[] masses, int first, int end)
    {
        int count = 0;
        var nodes = new int[end - first];
        for (int node = first; node < end; node++)
        {
            if (masses[node] > 0)
                nodes[count++] = node;
        }

        return count == nodes.Length ? nodes : nodes[..count];
    }
}
