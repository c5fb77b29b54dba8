using System.Collections;
using Penstock.Model;

namespace Penstock.Formats.Writing;

/// <summary>A cell to be written: text, a number, or nothing. A number has a text too if the user spelled it.</summary>
internal readonly record struct Cell(string? Text, ExactNumber? Number)
{
    public static implicit operator Cell(string? text) => new(text, null);

    public static implicit operator Cell(ExactNumber? number) => new(null, number);

    public static implicit operator Cell(ExactNumber number) => new(null, number);

    public override string ToString() => Text ?? Number?.ToString() ?? "";
}

/// <summary>A column of a table that has a row for each arc, or for each node.</summary>
internal sealed record Column(string Heading, Func<int, Cell> CellOf)
{
    /// <summary>The header, and then a row for each item.</summary>
    public static IEnumerable<Cell[]> Rows(IEnumerable<Column> columns, IEnumerable<int> items) =>
        new ColumnRows([.. columns], items);
}

/// <summary>Rows that a writer may also take a cell at a time.</summary>
internal sealed class ColumnRows(Column[] columns, IEnumerable<int> items) : IEnumerable<Cell[]>
{
    public Column[] Columns => columns;

    public IEnumerable<int> Items => items;

    public IEnumerator<Cell[]> GetEnumerator() =>
        items.Select(item => Array.ConvertAll(columns, column => column.CellOf(item)))
            .Prepend(Array.ConvertAll(columns, column => (Cell)column.Heading))
            .GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
