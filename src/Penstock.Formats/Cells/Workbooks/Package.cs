using System.IO.Compression;
using Penstock.Formats.Text;

namespace Penstock.Formats.Cells.Workbooks;

/// <summary>The XML files in a workbook's zip archive, and the links between them.</summary>
internal sealed class Package
{
    public const int MostEntries = 65_535;

    private readonly Dictionary<string, ZipArchiveEntry> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly string name;

    public Package(ZipArchive archive, string name)
    {
        this.name = name;
        foreach (var entry in archive.Entries)
            entries.TryAdd(Resolve("", entry.FullName), entry);
    }

    /// <summary>ZipArchive loads its whole directory, whatever count it declares, so headers are counted.</summary>
    public static void CheckEntryCount(Stream zip, string name)
    {
        var block = new byte[1 << 18];
        int headers = 0;
        for (int count; (count = zip.Read(block)) > 0;)
        {
            headers += block.AsSpan(0, count).Count("PK\u0001\u0002"u8);
            if (headers > MostEntries)
                throw TooMany(name);
        }
    }

    public void CheckCount(int entryCount)
    {
        if (entryCount > MostEntries)
            throw TooMany(name);
    }

    public bool Has(string path) => entries.ContainsKey(path);

    /// <summary>In bytes, once unpacked. 0 if it is missing.</summary>
    public long SizeOf(string path) => entries.GetValueOrDefault(path)?.Length ?? 0;

    public XmlCursor Open(string path) => entries.TryGetValue(path, out var entry)
        ? new XmlCursor(new StreamReader(entry.Open(), LegacyText.Utf8OrWindows1252, true, 1 << 14), name)
        : throw WorkbookReader.Unreadable(name, $"it lacks {CellText.Quote(path)}");

    /// <summary>The path of the list of sheets.</summary>
    /// <exception cref="InputException">The archive is something other than a workbook.</exception>
    public string FindWorkbook()
    {
        string path = LinksOf("").Values.FirstOrDefault(link => link.Type == "officeDocument").Path
            ?? "xl/workbook.xml";
        if (Has(path) && !path.EndsWith(".bin", StringComparison.OrdinalIgnoreCase))
        {
            using var xml = Open(path);
            if (xml.Name == "workbook")
                return path;
        }

        const string SaveAgain = "save it as .xlsx or CSV";
        string what = Has("xl/workbook.bin") ? $"a binary workbook (.xlsb); {SaveAgain}"
            : Has("content.xml") ? $"an OpenDocument file, such as .ods; {SaveAgain}"
            : Has("Index/Document.iwa") ? "an Apple Numbers or Pages file; export it as .xlsx or CSV"
            : Has("word/document.xml") ? "a Word document; copy its table to a workbook or a CSV file"
            : "a zip archive that holds no .xlsx workbook; unpack it, and name the file that holds the network";
        throw new InputException($"{name}: this is {what}");
    }

    /// <summary>What a file links to, by id. A type is the last word of its address, which Strict shares.</summary>
    public Dictionary<string, (string Type, string Path)> LinksOf(string path)
    {
        string folder = path[..(path.LastIndexOf('/') + 1)];
        string list = $"{folder}_rels/{path[folder.Length..]}.rels";
        Dictionary<string, (string, string)> links = [];
        if (!Has(list))
            return links;
        using var xml = Open(list);
        foreach (string _ in xml.Children())
        {
            if (xml["Id"] is { } id && xml["Type"] is { } type && xml["Target"] is { } target)
                links[id] = (type[(type.LastIndexOf('/') + 1)..], Resolve(folder, target));
            CheckCount(links.Count);
        }

        return links;
    }

    private static InputException TooMany(string name) =>
        new($"{name}: the workbook has more than the limit of {MostEntries:N0} parts; save its sheets as CSV");

    public static string Resolve(string folder, string target)
    {
        List<string> steps = [];
        foreach (string step in Uri.UnescapeDataString(target is ['/' or '\\', ..] ? target : folder + target)
            .Split('/', '\\'))
        {
            if (step == ".." && steps.Count > 0)
                steps.RemoveAt(steps.Count - 1);
            else if (step is not ("" or "." or ".."))
                steps.Add(step);
        }

        return string.Join('/', steps);
    }
}
