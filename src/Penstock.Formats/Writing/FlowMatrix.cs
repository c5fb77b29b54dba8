using Penstock.Collections;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Formats.Writing;

/// <summary>A flow laid out as the matrix that its problem came from, with the same rows and columns.</summary>
internal sealed class FlowMatrix
{
    private readonly FlowNetwork network;
    private readonly Notation notation;
    private readonly bool[][] hasArc;
    private readonly Dictionary<(int Row, int Column), (Int128 Amount, int Arc)> used = [];

    private FlowMatrix(Problem problem, MatrixShape shape, FeasibleFlow flow)
    {
        (network, notation) = (problem.Network, problem.Notation);
        Shape = shape;
        hasArc = [.. shape.Rows.Select(_ => new bool[shape.Columns.Count])];
        RowTotals = new Int128[shape.Rows.Count];
        ColumnTotals = new Int128[shape.Columns.Count];
        MarkArcs();
        var flows = flow.Flows as IntegerVector ?? IntegerVector.From(flow.Flows, network.ArcCount);
        for (int arc = flows.NextNonZero(0); arc < flows.Count; arc = flows.NextNonZero(arc + 1))
        {
            var (row, column) = shape.CellOf(network.Tail(arc), network.Head(arc));
            var amount = flows[arc];

            // Where rows and columns are the same nodes, flow against an edge has a cell of its own.
            if (amount < 0 && shape.FirstColumnNode == 0 && column < shape.Rows.Count && row < shape.Columns.Count)
                Add(column, row, -amount, arc);
            else
                Add(row, column, amount, arc);
        }
    }

    public MatrixShape Shape { get; }

    public Int128[] RowTotals { get; }

    public Int128[] ColumnTotals { get; }

    /// <summary>The cells that hold flow, row by row.</summary>
    public IEnumerable<(int Row, int Column)> UsedCells => used.Keys.Order();

    /// <summary>Null where there is no arc.</summary>
    public ExactNumber? this[int row, int column] =>
        hasArc[row][column] ? notation.Amount(used.GetValueOrDefault((row, column)).Amount) : null;

    /// <summary>Null unless the problem is a matrix and the answer is a flow.</summary>
    public static FlowMatrix? Of(Problem problem, FlowAnswer answer) =>
        problem.Matrix is { } shape && answer is FeasibleFlow flow
            ? new FlowMatrix(problem, shape, flow)
            : null;

    /// <summary>The columns' labels, and then each row behind its label.</summary>
    public IEnumerable<Cell[]> Rows() => Shape.Rows
        .Select((label, row) => (Cell[])[label, .. Shape.Columns.Select((_, column) => (Cell)this[row, column])])
        .Prepend([Shape.Corner, .. Shape.Columns.Select(label => (Cell)label)]);

    /// <summary>What a unit costs in one of the <see cref="UsedCells"/>.</summary>
    public ExactNumber CostAt((int Row, int Column) cell) =>
        notation.Cost(network.CostOf(used[cell].Arc).Forward.OwnCost);

    private void MarkArcs()
    {
        if (network.Arcs.Matrix is { Cells: var cells })
        {
            for (int run = 0; run < cells.RunCount; run++)
                hasArc[cells[run].Row].AsSpan(cells[run].FirstColumn, cells[run].Length).Fill(true);
            return;
        }

        for (int arc = 0; arc < network.ArcCount; arc++)
        {
            var (row, column) = Shape.CellOf(network.Tail(arc), network.Head(arc));
            hasArc[row][column] = true;
        }
    }

    private void Add(int row, int column, Int128 amount, int arc)
    {
        hasArc[row][column] = true;
        used[(row, column)] = (used.GetValueOrDefault((row, column)).Amount + amount, arc);
        RowTotals[row] += amount;
        ColumnTotals[column] += amount;
    }
}
