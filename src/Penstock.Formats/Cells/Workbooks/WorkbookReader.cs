using System.IO.Compression;
using System.Xml;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Cells.Workbooks;

/// <summary>Reads the sheets of an .xlsx or .xlsm workbook, in Transitional or Strict Open XML.</summary>
internal static class WorkbookReader
{
    /// <summary>The most that a workbook may unpack to: about two million arcs.</summary>
    public const int MostBytes = 512 << 20;

    public static bool IsOne(ReadOnlySpan<byte> head) => head.StartsWith("PK\u0003\u0004"u8);

    /// <summary>One part for each sheet that has content.</summary>
    /// <exception cref="InputException">It is damaged, past a limit, or some other kind of zip file.</exception>
    public static Document Read(DecodedInput input, string name)
    {
        using var bytes = Bounded(input, name);
        return Open(bytes, name, package => Read(package, name));
    }

    public static BoundedInput Bounded(DecodedInput input, string name) =>
        BoundedInput.SeekableWithin(input, MostBytes) ?? throw TooLarge(name);

    /// <summary>Reads something from the archive, and turns any damage that it meets into a clear error.</summary>
    public static T Open<T>(BoundedInput bytes, string name, Func<Package, T> read)
    {
        try
        {
            Package.CheckEntryCount(bytes.Rewind(), name);
            using var archive = new ZipArchive(bytes.Rewind(), ZipArchiveMode.Read, leaveOpen: true);

            // An entry is never read past the size that it declares, so the declared sizes can be trusted.
            if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > MostBytes)
                throw TooLarge(name);
            return read(new Package(archive, name));
        }
        catch (Exception fault) when (fault
            is InvalidDataException or XmlException or IOException or NotSupportedException or ArgumentException)
        {
            // ZipArchive throws the last three when a damaged directory sends it to an impossible place.
            throw Unreadable(name, Notation.Printable(fault.Message));
        }
    }

    public static InputException Unreadable(string name, string cause) =>
        new($"{name}: this is not a readable .xlsx workbook: {cause}");

    private static InputException TooLarge(string name) =>
        new($"{name}: the workbook unpacks to more than the limit of {MostBytes >> 20} MiB; save its sheets as CSV");

    private static Document Read(Package package, string name)
    {
        string path = package.FindWorkbook();
        var links = package.LinksOf(path);
        var (sheets, startsIn1904, awaitsCalculation) = ReadIndex(package, path);

        string? PathOf(string type, string usualPath) =>
            links.Values.FirstOrDefault(link => link.Type == type).Path ?? (package.Has(usualPath) ? usualPath : null);
        var strings = ReadStrings(package, PathOf("sharedStrings", "xl/sharedStrings.xml"));
        var formats = new NumberFormats(startsIn1904);
        if (PathOf("styles", "xl/styles.xml") is { } styles && package.Has(styles))
        {
            using var xml = package.Open(styles);
            formats.Read(xml);
        }

        var document = new Document("workbook", "sheet");
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        long blanksLeft = SheetCells.MostBlanks;
        foreach (var (title, id, isHidden) in sheets)
        {
            // Excel lists a module of macros from an old workbook as a hidden sheet that has no part.
            bool isLinked = links.TryGetValue(id, out var link);
            if (isHidden && !(isLinked && package.Has(link.Path)))
            {
                if (id.Length > 0)
                    document.Notes.Add($"{name}: the hidden sheet {CellText.Quote(title)} is missing");
                continue;
            }

            if (!isLinked || !seen.Add(link.Path))
                throw Unreadable(name, $"the sheet {CellText.Quote(title)} is missing");
            if (link.Type is "chartsheet" or "dialogsheet")
                continue;

            var grid = new Grid($"{name}: sheet {CellText.Quote(title)}", PlaceOf);
            using var xml = package.Open(link.Path);
            var notes = new SheetReader(xml, grid, strings, formats).Read(awaitsCalculation, ref blanksLeft);
            if (grid.Width > 0)
                document.Parts.Add(new Part(title, grid) { IsHidden = isHidden, Notes = notes });
        }

        return document;
    }

    private static string PlaceOf(long row, int column) =>
        column < 0 ? $"row {row}" : $"cell {CellText.Letters(column)}{row}";

    private static (List<(string Title, string Id, bool IsHidden)> Sheets, bool StartsIn1904, bool AwaitsCalculation)
        ReadIndex(Package package, string path)
    {
        List<(string, string, bool)> sheets = [];
        bool startsIn1904 = false;

        // A program that calculates says how, and one that does not says nothing or asks for it.
        bool awaitsCalculation = true;
        using var xml = package.Open(path);
        foreach (string element in xml.Children())
        {
            if (element == "workbookPr")
                startsIn1904 = xml["date1904"] is "1" or "true";
            if (element == "calcPr")
                awaitsCalculation = xml["fullCalcOnLoad"] is "1" or "true" || xml["calcId"] == "0";
            if (element != "sheets")
                continue;
            foreach (string _ in xml.Children())
            {
                package.CheckCount(sheets.Count + 1);
                sheets.Add((
                    XmlCursor.Unescape(xml["name"] ?? ""),
                    xml.Attributes().Find(attribute => attribute.Name == "id").Value ?? "",
                    xml["state"] is "hidden" or "veryHidden"));
            }
        }

        return (sheets, startsIn1904, awaitsCalculation);
    }

    public static List<string> ReadStrings(Package package, string? path)
    {
        List<string> strings = [];
        if (path is null || !package.Has(path))
            return strings;
        using var xml = package.Open(path);
        foreach (string element in xml.Children())
        {
            if (element == "si")
                strings.Add(SheetReader.ReadRichText(xml));
        }

        return strings;
    }
}
