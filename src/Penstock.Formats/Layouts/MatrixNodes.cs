using Penstock.Formats.Cells;
using Penstock.Formats.Problems;
using Penstock.Formats.Roles;

namespace Penstock.Formats.Layouts;

/// <summary>Makes the nodes of a matrix, each with its own name though labels be missing or repeated.</summary>
internal sealed class MatrixNodes
{
    private readonly Tableau matrix;
    private readonly NetworkBuilder builder;
    private readonly Reading reading;

    public MatrixNodes(Tableau matrix, NetworkBuilder builder, Reading reading)
    {
        this.matrix = matrix;
        this.builder = builder;
        this.reading = reading;
        string[]? rows = matrix.RowLabels, columns = matrix.ColumnLabels;
        if (reading.HasStages && (rows is null || columns is null))
        {
            throw new InputException($"{matrix.Cells.Name}: stages are joined by their names, and the "
                + $"{(rows is null ? "rows" : "columns")} of the matrix in {matrix.Body} have no labels");
        }

        if (reading.HasTerminals || reading.HasStages)
        {
            (RowLabels, ColumnLabels) = SharedLabels(rows, columns);
            OfRows = [.. RowLabels.Select(label => builder.NodeNamed(label))];
            OfColumns = [.. ColumnLabels.Select(label => builder.NodeNamed(label))];
            if (OfRows.Distinct().Count() < OfRows.Length || OfColumns.Distinct().Count() < OfColumns.Length)
                reading.Warn($"{matrix.Cells.Name}: a label is repeated, and its rows or columns are all one node");
            if (!reading.HasTerminals && RowLabels.Intersect(ColumnLabels).FirstOrDefault() is { } shared)
                reading.Warn($"{matrix.Cells.Name}: the row and the column {CellText.Quote(shared)} are one node");
            return;
        }

        RowLabels = rows ?? Numbers(matrix.Rows.Count, 1);
        ColumnLabels = columns ?? Numbers(matrix.Columns.Count, 1);
        bool areShared = rows is not null && columns is not null && rows.Intersect(columns).Any();
        OfRows = Add(RowLabels, "row", rows is null || areShared);
        OfColumns = Add(ColumnLabels, "column", columns is null || areShared);
    }

    public string[] RowLabels { get; }

    public string[] ColumnLabels { get; }

    public int[] OfRows { get; }

    public int[] OfColumns { get; }

    /// <summary>Null if the rows and columns of a capacity matrix are not the same nodes in the same order.</summary>
    public MatrixShape? Shape(bool isTransposed) =>
        reading.HasTerminals && !(OfRows.SequenceEqual(OfColumns) && OfRows[^1] == OfRows.Length - 1)
            ? null
            : new MatrixShape(matrix.Corner, RowLabels, ColumnLabels, OfColumns[0], isTransposed);

    private static string[] Numbers(int count, int first) =>
        [.. Enumerable.Range(first, count).Select(number => $"{number}")];

    private (string[] Rows, string[] Columns) SharedLabels(string[]? rows, string[]? columns)
    {
        if (rows is not null && columns is not null)
            return (rows, columns);
        int size = matrix.Rows.Count;
        if (matrix.Columns.Count != size)
        {
            throw reading.Refusal(
                $"{matrix.Cells.Name}: a matrix of capacities needs a row and a column for each node, and "
                    + $"{matrix.Body} has {size} rows and {matrix.Columns.Count} columns",
                reading.AsList);
        }

        if ((rows ?? columns) is { } labels)
            return (labels, labels);
        string?[] terminals = [reading.Source, reading.Sink, .. reading.Options.Sources, .. reading.Options.Sinks];
        bool countsFromZero = terminals.Contains("0");
        if (!countsFromZero && !terminals.Contains($"{size}"))
            reading.Warn($"{matrix.Cells.Name}: the matrix has no labels, so its nodes count from 1");
        string[] numbers = Numbers(size, countsFromZero ? 0 : 1);
        return (numbers, numbers);
    }

    private int[] Add(string[] labels, string noun, bool needsNoun) => Array.ConvertAll(labels, label =>
    {
        string name = needsNoun || label.Length == 0 ? $"{noun} {label}".Trim() : label, unique = name;
        if (builder.Names.Find(name) >= 0)
        {
            for (int number = builder.Names.Count + 1; builder.Names.Find(unique) >= 0; number++)
                unique = $"{name} (node {number})";
            reading.Warn($"{matrix.Cells.Name}: the label {CellText.Quote(label)} is repeated, and this {noun} is a "
                + $"node of its own, {CellText.Quote(unique)}");
        }

        return builder.NodeNamed(unique);
    });
}
