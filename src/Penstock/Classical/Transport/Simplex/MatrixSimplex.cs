using System.Numerics;
using Penstock.Model;

namespace Penstock.Classical.Transport.Simplex;

/// <summary>
/// The simplex of <see cref="WholeMatrix"/> on a short list of cells, in numbers of any width. It names one row after
/// another, and its caller offers some of that row's cells whose reduced cost is negative, if it has any. After each
/// batch of rows it pivots on the list. It ends when no row has had anything to offer.
/// </summary>
/// <remarks>
/// The basis must be bipartite, so the root is two nodes, which a free arc joins for good: a source after the rows, and
/// a sink after the columns.
/// </remarks>
internal sealed class MatrixSimplex<T>
    where T : struct, IBinaryInteger<T>
{
    private const int RowsInABatch = 32;
    private const int PairsPricedPerRow = 20;
    private const int BlockLength = 16;
    private const int PairsKeptPerNode = 2;
    private const int MostPairsPerNode = 5;

    private readonly int rowCount;
    private readonly T pathCost;
    private readonly TransportBasis<T> basis;
    private readonly PairList<T> pairs;
    private readonly ListSimplex<T> simplex;
    private readonly SolveMonitor monitor;
    private readonly T[] columnPrices;
    private readonly int rowsInABatch;
    private int nextRow;
    private int rowsLeftInBatch;
    private int rowsSinceOffer;
    private int firstOffer;
    private int placeInList;
    private T origin;

    public MatrixSimplex(int rowCount, int columnCount, StartArc<T>[] start, T pathCost, SolveMonitor monitor)
    {
        this.rowCount = rowCount;
        this.pathCost = pathCost;
        this.monitor = monitor;
        columnPrices = new T[columnCount];
        rowsInABatch = Math.Min(rowCount, RowsInABatch);

        var above = new TreeArc<T>[Root + 1];
        var costs = new T[Root + 1];
        (above[rowCount].Parent, above[Root].Parent) = (Root, -1);
        foreach (var (row, column, flow, cost, isRowChild) in start)
        {
            int source = row < 0 ? rowCount : row, sink = column < 0 ? Root : FirstColumn + column;
            var (child, parent) = isRowChild ? (source, sink) : (sink, source);
            (above[child], costs[child]) = (new TreeArc<T>(parent, flow), cost);
        }

        basis = new TransportBasis<T>(FirstColumn, above, costs);
        pairs = new PairList<T>(MostPairsPerNode * Root);
        simplex = new ListSimplex<T>(basis, pairs, monitor);
        StartBatch();
    }

    /// <summary>They hold for a batch of rows.</summary>
    public ReadOnlySpan<T> ColumnPrices => columnPrices;

    /// <summary>Whether the last row that it named was the first of a batch.</summary>
    public bool StartsBatch => rowsLeftInBatch == rowsInABatch - 1;

    private int FirstColumn => rowCount + 1;

    private int Root => FirstColumn + columnPrices.Length;

    public T RowPrice(int row) => basis.Potentials[row] - origin;

    public void Offer(int row, int column, T cost) => pairs.Add(row, FirstColumn + column, cost);

    /// <summary>
    /// Solves for the cells that have been offered, whatever their reduced costs. It is for a good guess.
    /// </summary>
    public void Settle()
    {
        simplex.Pivot(at: 0, budget: long.MaxValue, BlockLength);
        StartBatch();
    }

    /// <summary>False once the basis is optimal.</summary>
    public bool TryNextRow(out int row)
    {
        row = nextRow;
        if (rowsLeftInBatch == 0 && !EndBatch())
            return false;
        nextRow = row + 1 < rowCount ? row + 1 : 0;
        rowsLeftInBatch--;
        if (RowPrice(row) > T.Zero)
            pairs.Add(row, Root, T.Zero);
        return true;
    }

    public MatrixPlan<T> Plan()
    {
        var plan = new MatrixPlan<T>(new(Root), new T[rowCount], columnPrices);
        for (int node = 0; node < Root; node++)
        {
            var (parent, flow) = basis.ArcAbove(node);
            int row = Math.Min(node, parent), sink = Math.Max(node, parent);
            if (flow > T.Zero && row < rowCount && sink < Root)
                plan.Cells.Add((row, sink - FirstColumn, flow));
            if (node < rowCount)
                plan.RowPrices[node] = RowPrice(node);
        }

        return plan;
    }

    private bool EndBatch()
    {
        monitor.ThrowIfStopped();
        if (pairs.Count == firstOffer)
        {
            rowsSinceOffer += rowsInABatch;
            rowsLeftInBatch = rowsInABatch;
            return rowsSinceOffer < rowCount;
        }

        simplex.Pivot(firstOffer, budget: pairs.Count - firstOffer, BlockLength);
        placeInList = simplex.Pivot(placeInList, budget: rowsInABatch * PairsPricedPerRow, BlockLength);
        if (pairs.Count > (long)Root * MostPairsPerNode)
        {
            simplex.Shorten((long)Root * PairsKeptPerNode);
            placeInList = 0;
        }

        StartBatch();
        return true;
    }

    private void StartBatch()
    {
        (rowsLeftInBatch, rowsSinceOffer, firstOffer) = (rowsInABatch, 0, pairs.Count);
        var (potentials, prices, first) = (basis.Potentials, columnPrices, FirstColumn);
        var (zero, highest) = (origin = potentials[Root], pathCost);
        for (int column = 0; column < prices.Length; column++)
        {
            if ((prices[column] = zero - potentials[first + column]) > highest)
                pairs.Add(rowCount, first + column, highest);
        }
    }
}
