using System.Globalization;
using System.Text;
using Penstock.Formats.Text;

namespace Penstock.Formats.Cells.Workbooks;

/// <summary>Reads the XML of one sheet into a grid.</summary>
internal sealed class SheetReader(XmlCursor xml, Grid grid, List<string> strings, NumberFormats formats)
{
    // Excel itself keeps 15 digits, so 0.1 + 0.2 is read as the 0.3 that it shows.
    private const int KeptDigits = 15;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly SheetCells cells = new(grid);
    private readonly Dictionary<int, PackedCell> packedStrings = [];
    private readonly List<int> hiddenRows = [];
    private readonly List<(int First, int Last)> hiddenColumns = [];
    private int row;
    private bool hasZeroFormula;
    private bool hasOtherFormula;
    private bool hasForeignZero;

    // Where cells have numbers for addresses: the last one read, and that of column A once a row has shown it.
    private int lastNumber = -1;
    private int? firstNumber;

    /// <summary>Reads a string with its formatted runs joined, and without its phonetic guide.</summary>
    public static string ReadRichText(XmlCursor xml)
    {
        var text = new StringBuilder();
        void ReadRuns()
        {
            foreach (string element in xml.Children())
            {
                if (element == "r")
                    ReadRuns();
                else if (element == "t" && text.Append(xml.ReadText()).Length > XmlCursor.LongestToken)
                    throw xml.TooLong();
            }
        }

        ReadRuns();
        return XmlCursor.Unescape(text.ToString());
    }

    /// <summary>Fills the grid, and gives what the user should know of the sheet.</summary>
    public List<string> Read(bool awaitsCalculation, ref long blanksLeft)
    {
        foreach (string list in xml.Children())
        {
            if (list is not ("sheetData" or "cols" or "mergeCells"))
                continue;
            foreach (string element in xml.Children())
            {
                if (element == "row")
                    ReadRow();
                else if (element == "col" && IsHidden && hiddenColumns.Count < CellAddress.ColumnCount)
                    hiddenColumns.Add((Whole(xml["min"]) - 1, Whole(xml["max"]) - 1));
                else if (element == "mergeCell" && xml["ref"]?.Split(':') is [var first, var last])
                    ReadMerge(first, last);
            }
        }

        List<string> notes = [];
        void Note(string what, List<string> places)
        {
            const int MostShown = 5;
            string more = places.Count > MostShown ? $" and {places.Count - MostShown:N0} more" : "";
            if (places.Count > 0)
                notes.Add($"{grid.Name}: {what}: {string.Join(", ", places.Take(MostShown))}{more}");
        }

        Note(
            "merged cells repeat a text down their first column, and a number in every cell",
            cells.SpreadMergedCells());
        Note("hidden rows are read like the others", hiddenRows.ConvertAll(number => $"{number}"));
        Note("hidden columns are read like the others", HiddenColumnsWithContent());

        // Libraries that cannot calculate store a 0, and leave the rest to the program that opens the file.
        if ((awaitsCalculation || hasForeignZero) && hasZeroFormula && !hasOtherFormula)
        {
            notes.Add(
                $"{grid.Name}: every formula has the saved value 0, so they may never have been calculated; "
                + "open the workbook in a spreadsheet program and save it");
        }

        cells.FillGrid(ref blanksLeft);
        return notes;
    }

    private bool IsHidden => xml["hidden"] is "1" or "true";

    /// <summary>−1 for anything but a whole number.</summary>
    private static int Whole(string? text) => int.TryParse(text, Invariant, out int number) ? number : -1;

    private List<string> HiddenColumnsWithContent() => hiddenColumns.Count == 0
        ? []
        : [.. cells.Columns()
            .Where(column => hiddenColumns.Exists(range => range.First <= column && column <= range.Last))
            .Select(CellText.Letters)];

    private void ReadMerge(string first, string last)
    {
        if (CellAddress.Parse(first) is { } from && CellAddress.Parse(last) is { } to)
            cells.Merge(from, to);
    }

    private void ReadRow()
    {
        row = xml["r"] is { } number ? Whole(number) : row + 1;
        bool isHidden = IsHidden;
        int column = 0, countBefore = cells.Count;
        foreach (string element in xml.Children())
        {
            if (element != "c")
                continue;
            var address = AddressOf(xml["r"], column);
            if (address is not { Row: > 0, Column: < CellAddress.ColumnCount } place)
                throw WorkbookReader.Unreadable(grid.Name, "a cell has an impossible address");
            row = place.Row;
            column = place.Column + 1;
            if (ReadCell(place) is { IsEmpty: false } value)
                cells.Add(place, value);
        }

        if (isHidden && cells.Count > countBefore)
            hiddenRows.Add(row);
    }

    /// <summary>Some libraries write a bare number, which Excel passes over. It may count the columns.</summary>
    private CellAddress? AddressOf(string? text, int nextColumn)
    {
        if (string.IsNullOrEmpty(text))
            return new CellAddress(row, nextColumn);
        if (!char.IsAsciiDigit(text[0]) || Whole(text) is not (>= 0 and int number))
            return CellAddress.Parse(text);

        if (nextColumn == 1 && lastNumber is 0 or 1 && number == lastNumber + 1)
            firstNumber ??= lastNumber;
        lastNumber = number;
        return new CellAddress(row, Math.Max(nextColumn, number - firstNumber ?? 0));
    }

    private PackedCell ReadCell(CellAddress place)
    {
        string? type = xml["t"], value = null, formula = null, inline = null;
        int style = Math.Max(0, Whole(xml["s"]));
        foreach (string element in xml.Children())
        {
            if (element == "v")
                value = xml.ReadText();
            else if (element == "f")
                formula = xml.ReadText();
            else if (element == "is")
                inline = ReadRichText(xml);
        }

        if (inline is not null)
            return grid.Pack(inline);
        if (formula is not null)
        {
            // Only a formula that gives text can have saved an empty value.
            if (value is null || (value.Length == 0 && type != "str"))
                return grid.Pack($"={formula}", CellType.UnsavedFormula);
            bool isZero = value is "0" or "0.0";
            hasZeroFormula |= isZero;
            hasOtherFormula |= !isZero;
            hasForeignZero |= value == "0.0";
        }

        return string.IsNullOrEmpty(value) ? default : type switch
        {
            "s" => SharedString(Whole(value), place),
            "b" => grid.Pack(value is "1" or "true" ? "True" : "False"),
            "d" => grid.Pack(NumberFormats.SpellIso(value)),
            "str" or "inlineStr" or "e" => grid.Pack(XmlCursor.Unescape(value)),
            _ => Number(value, style),
        };
    }

    private PackedCell SharedString(int index, CellAddress place)
    {
        if (packedStrings.TryGetValue(index, out var cell))
            return cell;
        if ((uint)index >= (uint)strings.Count)
            throw WorkbookReader.Unreadable(grid.Name, $"the text of cell {place} is missing");
        return packedStrings[index] = grid.Pack(strings[index]);
    }

    private PackedCell Number(string stored, int style)
    {
        if (formats.IsAmount(style) && stored.Length <= KeptDigits
            && PackedCell.TryPlain(stored, CellType.Number, out var plain) && (plain.IsWhole || stored[^1] != '0'))
        {
            return plain;
        }

        if (!double.TryParse(stored, NumberStyles.Float, Invariant, out double number))
            return grid.Pack(stored);
        return formats.SpellDays(number, style) is { } date
            ? grid.Pack(date)
            : grid.Pack(number.ToString(double.IsInteger(number) ? "R" : "G15", Invariant), CellType.Number);
    }
}
