using System.Globalization;
using System.Xml;
using Penstock.Formats.Cells.Workbooks;
using Penstock.Formats.Models.Formulas;
using Penstock.Formats.Models.Linear;

namespace Penstock.Formats.Models.Solver;

/// <summary>
/// Sets the values of some cells as a sheet's XML streams past. A blank cell may have no element, nor even a row, so
/// those are put in where they belong.
/// </summary>
internal sealed class SheetEditor(IEnumerable<CellChange> changes)
{
    private const int RowDepth = 2;

    private readonly Queue<CellChange> due = new(changes.OrderBy(change => change.Cell.Address.Order));
    private CellAddress next;

    /// <summary>True if it has dealt with the reader's node, and moved on.</summary>
    public bool Edit(XmlReader from, XmlWriter to)
    {
        bool opens = from.NodeType == XmlNodeType.Element;
        switch (from.Depth, from.LocalName)
        {
            case (RowDepth - 1, "sheetData") when !opens:
                AddRowsBefore(int.MaxValue, from, to);
                return false;
            case (RowDepth, "row") when opens:
                next = new(int.TryParse(from["r"], CultureInfo.InvariantCulture, out int row) ? row : next.Row + 1, 0);
                AddRowsBefore(next.Row, from, to);
                FilledWorkbook.CopyTag(from, to, (name, value) => name is "spans" or "r" ? null : value);
                to.WriteAttributeString("r", $"{next.Row}");
                if (from.IsEmptyElement)
                    EndRow(next.Row, from, to);
                break;
            case (RowDepth, "row"):
                EndRow(next.Row, from, to);
                break;
            case (RowDepth + 1, "c") when opens:
                var address = CellAddress.Parse(from["r"]) ?? next;
                next = address with { Column = address.Column + 1 };
                AddCellsBefore(address, from, to);
                if (!due.TryPeek(out var change) || change.Cell.Address != address)
                    return false;
                Replace(due.Dequeue(), from, to);
                break;
            default:
                return false;
        }

        from.Read();
        return true;
    }

    /// <summary>A cell keeps its style, and its formula unless that is a variable's own arithmetic.</summary>
    private static void Replace(CellChange change, XmlReader from, XmlWriter to)
    {
        FilledWorkbook.CopyTag(from, to, (name, value) => name == "t" ? null : value);
        WriteType(change.Value, to);
        if (!from.IsEmptyElement)
        {
            for (from.Read(); from.Depth > RowDepth + 1;)
            {
                if (from.LocalName == "f" && !change.IsVariable)
                {
                    to.WriteNode(from, defattr: false);
                    continue;
                }

                // The workbook's chain of calculation still lists the cell, so it must stay a formula.
                if (from.LocalName == "f")
                    to.WriteElementString(from.Prefix, "f", from.NamespaceURI, TextOf(change.Value));
                from.Skip();
            }
        }

        EndCell(change.Value, from, to);
    }

    private static string? TextOf(Value? value) => value switch
    {
        Amount amount => amount.Constant.ToDigits(Decimals.DigitsOfADouble + 2).Text(),
        Words words => words.Text,
        _ => value is Truth ? value == Truth.Yes ? "1" : "0" : null,
    };

    private static void WriteType(Value? value, XmlWriter to)
    {
        if (value is Words or Truth)
            to.WriteAttributeString("t", value is Words ? "str" : "b");
    }

    private static void EndCell(Value? value, XmlReader from, XmlWriter to)
    {
        if (TextOf(value) is { } text)
            to.WriteElementString(from.Prefix, "v", from.NamespaceURI, text);
        to.WriteEndElement();
    }

    private void AddRowsBefore(int limit, XmlReader from, XmlWriter to)
    {
        while (due.TryPeek(out var change) && change.Cell.Address.Row < limit)
        {
            to.WriteStartElement(from.Prefix, "row", from.NamespaceURI);
            to.WriteAttributeString("r", $"{change.Cell.Address.Row}");
            EndRow(change.Cell.Address.Row, from, to);
        }
    }

    private void EndRow(int row, XmlReader from, XmlWriter to)
    {
        AddCellsBefore(new CellAddress(row + 1, 0), from, to);
        to.WriteEndElement();
    }

    private void AddCellsBefore(CellAddress limit, XmlReader from, XmlWriter to)
    {
        while (due.TryPeek(out var change) && change.Cell.Address.Order < limit.Order)
        {
            to.WriteStartElement(from.Prefix, "c", from.NamespaceURI);
            to.WriteAttributeString("r", $"{change.Cell.Address}");
            WriteType(change.Value, to);
            EndCell(due.Dequeue().Value, from, to);
        }
    }
}

/// <summary>A cell's new value, or null if it is to have none.</summary>
internal sealed record CellChange(Slot Cell, Value? Value, bool IsVariable = false);
