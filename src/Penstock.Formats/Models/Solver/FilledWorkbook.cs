using System.IO.Compression;
using System.Text;
using System.Xml;
using Penstock.Formats.Cells.Workbooks;
using Penstock.Formats.Models.Formulas;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Models.Solver;

/// <summary>
/// A copy of a workbook with new values in its variable cells. The formulas that depend on them are worked out again.
/// One that Penstock cannot work out loses its saved value, and the spreadsheet is asked to calculate when it opens.
/// </summary>
internal static class FilledWorkbook
{
    private const string MacroType = "application/vnd.ms-excel.sheet.macroEnabled.main+xml";
    private const string PlainType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml";

    /// <exception cref="InputException">A part of the original is damaged.</exception>
    public static void Write(
        Stream output, byte[] original, Book book, List<Slot> variables, ExactNumber[] values, string name)
    {
        try
        {
            var changes = Changes(book, variables, values)
                .ToLookup(change => change.Cell.Sheet!.Path, StringComparer.OrdinalIgnoreCase);
            Copy(original, output, book, changes);
        }
        catch (Exception fault) when (fault is InvalidDataException or XmlException or ArgumentException)
        {
            throw WorkbookReader.Unreadable(name, Notation.Printable(fault.Message));
        }
    }

    private static void Copy(byte[] original, Stream output, Book book, ILookup<string, CellChange> changes)
    {
        using var source = new ZipArchive(new MemoryStream(original), ZipArchiveMode.Read);
        using var copy = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var entry in source.Entries.Where(entry => !IsMacros(entry.Name)))
        {
            string path = Package.Resolve("", entry.FullName);
            using Stream from = entry.Open(), to = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
            if (changes.Contains(path))
                Rewrite(from, to, new SheetEditor(changes[path]).Edit);
            else if (path.Equals(book.Path, StringComparison.OrdinalIgnoreCase))
                Rewrite(from, to, AskForCalculation());
            else if (entry.Name is "[Content_Types].xml" or "workbook.xml.rels")
                Rewrite(from, to, DropMacros);
            else
                from.CopyTo(to);
        }
    }

    /// <summary>Copies the tag that the reader is on. An attribute may be changed, or dropped by null.</summary>
    public static void CopyTag(XmlReader from, XmlWriter to, Func<string, string, string?> attribute)
    {
        to.WriteStartElement(from.Prefix, from.LocalName, from.NamespaceURI);
        while (from.MoveToNextAttribute())
        {
            if (attribute(from.Name, from.Value) is { } value)
                to.WriteAttributeString(from.Prefix, from.LocalName, from.NamespaceURI, value);
        }

        from.MoveToElement();
    }

    /// <summary>Excel opens no .xlsx that holds macros.</summary>
    private static bool IsMacros(string name) => name.Contains("vbaProject", StringComparison.OrdinalIgnoreCase);

    private static List<CellChange> Changes(Book book, List<Slot> variables, ExactNumber[] values)
    {
        book.Renew();
        var calculator = new Calculator(book);
        List<CellChange> changes =
            [.. variables.Zip(values, (cell, value) => new CellChange(cell, new Amount(value.ToDecimal()), true))];
        changes.ForEach(change => calculator.Give(change.Cell, change.Value!));
        bool hasGivenUp = false;
        var formulas = book.Sheets.SelectMany(sheet => sheet.Cells.Values).Where(cell => cell.Formula is not null);
        foreach (var cell in formulas.Except(variables))
        {
            var result = new Result(Fault.NotFound, Depends: true);
            try
            {
                result = hasGivenUp ? result : calculator.ResultOf(cell);
            }
            catch (UnusableModelException)
            {
                hasGivenUp = true;
            }

            if (result.Depends || cell.Saved is null || book.HasOnlyZeros)
                changes.Add(new CellChange(cell, result.Value is Fault ? null : result.Value));
        }

        return changes;
    }

    /// <summary>
    /// Copies XML node by node. The editor sees each first, and says whether it has moved the reader on.
    /// </summary>
    private static void Rewrite(Stream input, Stream output, Func<XmlReader, XmlWriter, bool> edit)
    {
        using var text = new StreamReader(input, LegacyText.Utf8OrWindows1252);
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
            text.Read();
        using var from =
            XmlReader.Create(text, new() { DtdProcessing = DtdProcessing.Ignore, CheckCharacters = false });
        using var to = XmlWriter.Create(output, new()
        {
            Encoding = new UTF8Encoding(false),
            CheckCharacters = false,
            NewLineHandling = NewLineHandling.Entitize,
        });
        for (from.MoveToContent(); !from.EOF;)
        {
            if (edit(from, to))
                continue;
            if (from.NodeType is not (XmlNodeType.Element or XmlNodeType.EndElement))
            {
                to.WriteNode(from, defattr: false);
                continue;
            }

            if (from.NodeType == XmlNodeType.Element)
                CopyTag(from, to, (_, value) => value == MacroType ? PlainType : value);
            if (from.IsEmptyElement || from.NodeType == XmlNodeType.EndElement)
                to.WriteEndElement();
            from.Read();
        }
    }

    private static bool DropMacros(XmlReader from, XmlWriter _)
    {
        bool isMacros = from.NodeType == XmlNodeType.Element && IsMacros(from["Target"] ?? from["PartName"] ?? "");
        if (isMacros)
            from.Skip();
        return isMacros;
    }

    /// <summary>
    /// The settings of calculation come straight after the defined names, which every saved model has.
    /// </summary>
    private static Func<XmlReader, XmlWriter, bool> AskForCalculation()
    {
        bool isDue = false;
        return (from, to) =>
        {
            if (!isDue || from.NodeType is not (XmlNodeType.Element or XmlNodeType.EndElement))
            {
                isDue |= from is { NodeType: XmlNodeType.EndElement, LocalName: "definedNames" };
                return false;
            }

            isDue = false;
            bool hasOwn = from.LocalName == "calcPr";
            if (hasOwn)
                CopyTag(from, to, (name, value) => name == "fullCalcOnLoad" ? null : value);
            else
                to.WriteStartElement(from.Prefix, "calcPr", from.NamespaceURI);
            to.WriteAttributeString("fullCalcOnLoad", "1");
            to.WriteEndElement();
            if (hasOwn)
                from.Skip();
            return hasOwn;
        };
    }
}
