using System.Globalization;
using Penstock.Formats.Cells.Workbooks;
using Penstock.Formats.Text;

namespace Penstock.Formats.Models.Formulas;

/// <summary>A workbook as formulas see it: its sheets, names and tables. Cells are read only when asked for.</summary>
internal sealed class Book
{
    public const int MostBytes = 64 << 20;

    // Working out a workbook visits each cell a few times. The rest allows for ranges that overlap.
    private const long StepsForAnyBook = 10_000_000;
    private const long StepsForACell = 40;

    private readonly Package package;
    private readonly Dictionary<string, (string Type, string Path)> links;
    private readonly Dictionary<string, Sheet> byTitle = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(Sheet? Scope, string Name), Slot> names = [];
    private long stepsLeft = StepsForAnyBook;

    /// <summary>Reads the list of sheets and the defined names.</summary>
    public Book(Package package)
    {
        this.package = package;
        Path = package.FindWorkbook();
        links = package.LinksOf(Path);
        List<Sheet> inOrder = [];
        using var xml = package.Open(Path);
        foreach (string list in xml.Children())
        {
            AwaitsCalculation |= list == "calcPr"
                && (xml["fullCalcOnLoad"] is "1" or "true" || xml["calcMode"] == "manual");
            if (list is not ("sheets" or "definedNames"))
                continue;
            foreach (string _ in xml.Children())
            {
                string name = XmlCursor.Unescape(xml["name"] ?? "");
                if (list == "sheets")
                {
                    package.CheckCount(inOrder.Count + 1);
                    string id = xml.Attributes().Find(attribute => attribute.Name == "id").Value ?? "";
                    inOrder.Add(new Sheet(name, links.GetValueOrDefault(id) is ("worksheet", var path) ? path : ""));
                    byTitle.TryAdd(name, inOrder[^1]);
                    continue;
                }

                var scope = inOrder.ElementAtOrDefault(Whole(xml["localSheetId"], -1));
                var formula = new Formula(xml.ReadText(), new CellAddress(1, 0));
                names[(scope, name.ToUpperInvariant())] =
                    new Slot(scope, formula.Origin) { Name = name, Formula = formula };
            }
        }
    }

    /// <summary>Of the list of sheets, in the archive.</summary>
    public string Path { get; }

    /// <summary>Whether the file says that the values saved with its formulas may be out of date.</summary>
    public bool AwaitsCalculation { get; }

    /// <summary>
    /// Whether it has formulas, and the saved value of each is 0, as libraries that cannot calculate leave it.
    /// </summary>
    public bool HasOnlyZeros { get; private set; } = true;

    public IEnumerable<Sheet> Sheets => byTitle.Values;

    public IEnumerable<Slot> Names => names.Values;

    public Dictionary<string, NamedTable> Tables { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>No sheet has a cell beyond these.</summary>
    public (int Rows, int Columns) Extent { get; private set; }

    /// <summary>To the 15 digits that Excel itself keeps.</summary>
    public static Value NumberOf(double number) => Math.Abs(number) < 1e28
        ? new Amount(double.IsInteger(number) && Math.Abs(number) < 1e18 ? (long)number : (decimal)number)
        : double.IsFinite(number) ? new Amount(Math.Sign(number) * 1e28m)
        : Fault.Error("#NUM!");

    public Sheet? SheetNamed(string title) => byTitle.GetValueOrDefault(title);

    /// <summary>A sheet's own name hides the workbook's.</summary>
    public Slot? NameIn(Sheet? scope, string name) =>
        names.GetValueOrDefault((scope, name.ToUpperInvariant()))
            ?? names.GetValueOrDefault((null, name.ToUpperInvariant()));

    /// <exception cref="UnusableModelException">The workbook has had all the work that its size allows.</exception>
    public void Spend(long steps)
    {
        if ((stepsLeft -= steps) < 0)
        {
            throw new UnusableModelException($"its formulas take more than the limit of {StepsForAnyBook:N0} steps "
                + $"and {StepsForACell} for each cell");
        }
    }

    /// <summary>Allows the work again, for a second calculation.</summary>
    public void Renew() => stepsLeft = StepsForAnyBook + (StepsForACell * Sheets.Sum(sheet => (long)sheet.Cells.Count));

    /// <summary>The cell at a place, which is made if it is blank.</summary>
    public Slot Touch(Sheet sheet, CellAddress address)
    {
        Extent = (Math.Max(Extent.Rows, address.Row), Math.Max(Extent.Columns, address.Column + 1));
        return sheet[address.Row, address.Column] ?? (sheet.Cells[address.Order] = new Slot(sheet, address));
    }

    /// <exception cref="UnusableModelException">The sheets are too large, or a cell is damaged.</exception>
    public void ReadCells()
    {
        string? stringsPath = links.Values.FirstOrDefault(link => link.Type == "sharedStrings").Path;
        Sheet[] present = [.. Sheets.Where(sheet => package.Has(sheet.Path))];
        if (present.Sum(sheet => package.SizeOf(sheet.Path)) + package.SizeOf(stringsPath ?? "") > MostBytes)
            throw new UnusableModelException($"its sheets unpack to more than the limit of {MostBytes >> 20} MiB");

        var strings = WorkbookReader.ReadStrings(package, stringsPath).ConvertAll(text => new Words(text));
        foreach (var sheet in present)
        {
            ReadSheet(sheet, strings);
            foreach (var (_, path) in package.LinksOf(sheet.Path).Values.Where(link => link.Type == "table").Distinct())
                ReadTable(sheet, path);
        }

        Renew();
    }

    private static int Whole(string? text, int otherwise) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : otherwise;

    private static Value? ValueOf(string? type, string? text, List<Words> strings) => type switch
    {
        _ when text is null || (text is "" && type is not ("str" or "inlineStr")) => null,
        "s" => (Value?)strings.ElementAtOrDefault(Whole(text, -1)) ?? Fault.Error("#REF!"),
        "b" => Truth.Of(text is "1" or "true"),
        "e" => Fault.Error(text),
        "str" or "inlineStr" or "d" => new Words(text),
        _ => double.TryParse(text, CultureInfo.InvariantCulture, out double number)
            ? NumberOf(number)
            : new Words(text),
    };

    private void ReadSheet(Sheet sheet, List<Words> strings)
    {
        Dictionary<string, Formula> shared = [];
        List<(Area Area, Formula Formula)> arrays = [];
        using var xml = package.Open(sheet.Path);
        void ReadCell(CellAddress address)
        {
            string? type = xml["t"], text = null;
            Formula? formula = null;
            foreach (string element in xml.Children())
            {
                text = element == "v" ? xml.ReadText() : element == "is" ? SheetReader.ReadRichText(xml) : text;
                if (element != "f" || xml["t"] == "dataTable")
                    continue;
                string? kind = xml["t"], range = xml["ref"], id = xml["si"];
                string written = xml.ReadText();
                formula = kind == "shared" && written is "" && shared.TryGetValue(id ?? "", out var first)
                    ? first
                    : new Formula(written, address, isArray: kind == "array");
                if (kind == "shared")
                    shared[id ?? ""] = formula;
                if (kind == "array" && Area.Parse(sheet, range) is { } area)
                    arrays.Add((area, formula));
            }

            if (ValueOf(type, text, strings) is var saved && (saved is not null || formula is not null))
                (Touch(sheet, address).Saved, Touch(sheet, address).Formula) = (saved, formula);
            HasOnlyZeros &= formula is null || saved is null or Amount { Constant: 0 };
        }

        int row = 0;
        foreach (string list in xml.Children())
        {
            if (list != "sheetData")
                continue;
            foreach (string _ in xml.Children())
            {
                var next = new CellAddress(row = Whole(xml["r"], row + 1), 0);
                foreach (string element in xml.Children())
                {
                    var address = CellAddress.Parse(xml["r"]) ?? next;
                    if (address is not { Row: > 0 and <= Area.RowCount, Column: < CellAddress.ColumnCount })
                        throw new UnusableModelException("a cell has an impossible address");
                    next = address with { Column = address.Column + 1 };
                    if (element == "c")
                        ReadCell(address);
                }
            }
        }

        foreach (var (area, formula) in arrays)
        {
            Spend(StepsForACell * area.Size);
            for (int index = 0; index < area.Size; index++)
                Touch(sheet, area.AddressAt(index)).Formula = formula;
        }
    }

    private void ReadTable(Sheet sheet, string path)
    {
        if (package.SizeOf(path) == 0)
            return;
        Spend(package.SizeOf(path));
        using var xml = package.Open(path);
        if (Area.Parse(sheet, xml["ref"]) is not { } area)
            return;
        var table = Tables[xml["displayName"] ?? xml["name"] ?? ""] =
            new NamedTable(area, Whole(xml["headerRowCount"], 1), Whole(xml["totalsRowCount"], 0), []);
        foreach (string list in xml.Children())
        {
            if (list != "tableColumns")
                continue;
            foreach (string _ in xml.Children())
                table.Columns.Add(XmlCursor.Unescape(xml["name"] ?? ""));
        }
    }
}

/// <summary>A saved Solver model cannot be read, which need not be the end of its workbook.</summary>
internal sealed class UnusableModelException(string cause, bool statesAProblem = false) : Exception(cause)
{
    /// <summary>Whether the model is sound, and only beyond Penstock.</summary>
    public bool StatesAProblem => statesAProblem;
}
