using ClosedXML.Parser;
using Penstock.Formats.Cells.Workbooks;

namespace Penstock.Formats.Models.Formulas;

/// <summary>The cells of one sheet, with their formulas.</summary>
internal sealed class Sheet(string title, string path)
{
    public string Title => title;

    /// <summary>Of its XML, in the archive.</summary>
    public string Path => path;

    /// <summary>By <see cref="CellAddress.Order"/>.</summary>
    public Dictionary<long, Slot> Cells { get; } = [];

    public Slot? this[int row, int column] => Cells.GetValueOrDefault(new CellAddress(row, column).Order);
}

/// <summary>A cell, or a defined name.</summary>
internal sealed class Slot(Sheet? sheet, CellAddress address)
{
    /// <summary>Null for a name of the whole workbook.</summary>
    public Sheet? Sheet => sheet;

    public CellAddress Address => address;

    public string? Name { get; init; }

    /// <summary>For a formula, null if its value was never saved.</summary>
    public Value? Saved { get; set; }

    public Formula? Formula { get; set; }

    /// <summary>How a person on some sheet refers to it.</summary>
    public string From(Sheet home) => Name ?? (sheet == home ? $"{address}" : $"{sheet?.Title}!{address}");
}

/// <summary>A rectangle of cells, with rows counted from 1 and columns from 0.</summary>
internal readonly record struct Area(Sheet Sheet, int Top, int Left, int Height, int Width)
{
    public const int RowCount = 1 << 20;

    public long Size => (long)Height * Width;

    public static Area? Parse(Sheet sheet, string? range) =>
        range?.Split(':') is [var first, ..] and [.., var last]
        && (CellAddress.Parse(first), CellAddress.Parse(last)) is ({ } from, { } to)
        && from.Row <= to.Row && to.Row <= RowCount && from.Column <= to.Column
            ? new Area(sheet, from.Row, from.Column, to.Row - from.Row + 1, to.Column - from.Column + 1)
            : null;

    /// <summary>
    /// A reference, with its relative parts moved by so many rows and columns. Null if it leaves the sheet.
    /// </summary>
    public static Area? Of(Sheet sheet, ReferenceArea range, int down, int right)
    {
        static (int Start, int Length) Span(
            ReferenceAxisType firstType, int first, ReferenceAxisType lastType, int last, int shift, int whole)
        {
            first += firstType == ReferenceAxisType.Relative ? shift : 0;
            last += lastType == ReferenceAxisType.Relative ? shift : 0;
            return firstType == ReferenceAxisType.None
                ? (1, whole)
                : (Math.Min(first, last), Math.Abs(last - first) + 1);
        }

        var (one, two) = (range.First, range.Second);
        var (top, height) = Span(one.RowType, one.RowValue, two.RowType, two.RowValue, down, RowCount);
        var (left, width) =
            Span(one.ColumnType, one.ColumnValue, two.ColumnType, two.ColumnValue, right, CellAddress.ColumnCount);
        return top >= 1 && left >= 1 && left + width - 1 <= CellAddress.ColumnCount
            ? new Area(sheet, top, left - 1, height, width)
            : null;
    }

    public CellAddress AddressAt(int index) => new(Top + (index / Width), Left + (index % Width));

    public bool Holds(Slot cell) => cell.Sheet == Sheet
        && (uint)(cell.Address.Row - Top) < Height && (uint)(cell.Address.Column - Left) < Width;
}

/// <summary>What Excel calls a table, whose columns formulas refer to by name.</summary>
internal sealed record NamedTable(Area Whole, int HeaderRows, int TotalRows, List<string> Columns)
{
    public Area? PartOf(Step.TablePart part, int ownRow)
    {
        int ColumnOf(string? name, int otherwise) => name is null
            ? otherwise
            : Columns.FindIndex(column => column.Equals(name, StringComparison.OrdinalIgnoreCase));
        int first = ColumnOf(part.First, 0), last = ColumnOf(part.Last ?? part.First, Whole.Width - 1);
        var rows = part.Rows == StructuredReferenceArea.None ? StructuredReferenceArea.Data : part.Rows;
        int data = Whole.Top + HeaderRows, totals = Whole.Top + Whole.Height - TotalRows;
        bool hasData = rows.HasFlag(StructuredReferenceArea.Data);
        int top = rows.HasFlag(StructuredReferenceArea.Headers) ? Whole.Top : hasData ? data : totals;
        int end = rows.HasFlag(StructuredReferenceArea.Totals) ? totals + TotalRows : hasData ? totals : data;
        (top, end) = rows == StructuredReferenceArea.ThisRow ? (ownRow, ownRow + 1) : (top, end);
        return first >= 0 && last >= first && end > top
            ? new Area(Whole.Sheet, top, Whole.Left + first, end - top, last - first + 1)
            : null;
    }
}
