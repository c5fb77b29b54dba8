using System.Text;
using Penstock.Formats.Cells;

namespace Penstock.Tests.Formats.Cells;

public sealed class WorkbookReaderTests
{
    private const string Transitional = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string Strings = """
        <sst><si><t>plain</t></si>
        <si><r><rPr><b/></rPr><t xml:space="preserve">New </t></r><r><t>York</t></r></si>
        <si><t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh><phoneticPr fontId="1"/></si></sst>
        """;

    private const string Styles = """
        <styleSheet><numFmts>
        <numFmt numFmtId="164" formatCode="[$-409]d\-mmm\-yy\ h:mm;@"/>
        <numFmt numFmtId="165" formatCode="[Red]#,##0.00\ &quot;days&quot;"/>
        <numFmt numFmtId="166" formatCode="[h]:mm"/>
        <numFmt numFmtId="167" formatCode="mm:ss.00"/>
        <numFmt numFmtId="168" formatCode="0 km"/></numFmts>
        <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="20"/><xf numFmtId="165"/>
        <xf numFmtId="166"/><xf numFmtId="167"/><xf numFmtId="168"/></cellXfs></styleSheet>
        """;

    [Theory]
    [InlineData("<c><v>0.30000000000000004</v></c>", "0.3", "Number")]
    [InlineData("<c><v>9007199254740991</v></c>", "9007199254740991", "Number")]
    [InlineData("<c t='n'><v>2.0</v></c>", "2", "Number")]
    [InlineData("<c><v>1e30</v></c>", "1E+30", "Number")]
    [InlineData("<c s='4'><v>-2.5</v></c>", "-2.5", "Number")]
    [InlineData("<c s='7'><v>12</v></c>", "12", "Number")]
    [InlineData("<c t='s'><v>1</v></c>", "New York", "Text")]
    [InlineData("<c t='s'><v>2</v></c>", "東京", "Text")]
    [InlineData("<c t='inlineStr'><is><t>a_x001B_b_x005F_x0041_</t></is></c>", "a\u001bb_x0041_", "Text")]
    [InlineData("<c t='inlineStr'><is><t>12</t></is></c>", "12", "Text")]
    [InlineData("<c t='e'><f>NA()</f><v>#N/A</v></c>", "#N/A", "Text")]
    [InlineData("<c t='b'><v>1</v></c>", "True", "Text")]
    [InlineData("<c><f>1+1</f><v>2</v></c>", "2", "Number")]
    [InlineData("<c><f>1+1</f><v/></c>", "=1+1", "UnsavedFormula")]
    [InlineData("<c t='str'><f t='shared' si='0'/></c>", "=", "UnsavedFormula")]
    [InlineData("<c t='str'><f>T(1)</f><v></v></c>", "", "Text")]
    [InlineData("<c s='1'><v>45663</v></c>", "2025-01-06", "Text")]
    [InlineData("<c s='1'><v>45663.33333333334</v></c>", "2025-01-06 08:00:00", "Text")]
    [InlineData("<c s='2'><v>45663.41666666666</v></c>", "2025-01-06 10:00:00", "Text")]
    [InlineData("<c s='1'><v>59</v></c>", "1900-02-28", "Text")]
    [InlineData("<c s='1'><v>60</v></c>", "1900-02-29", "Text")]
    [InlineData("<c s='1'><v>61</v></c>", "1900-03-01", "Text")]
    [InlineData("<c s='1'><v>1e9</v></c>", "1000000000", "Number")]
    [InlineData("<c s='3'><v>0.375</v></c>", "09:00:00", "Text")]
    [InlineData("<c s='5'><v>1.5</v></c>", "1.12:00:00", "Text")]
    [InlineData("<c s='6'><v>1.7361111111111111E-5</v></c>", "00:00:01.500", "Text")]
    [InlineData("<c t='d'><v>2025-01-06T08:00:00Z</v></c>", "2025-01-06 08:00:00", "Text")]
    [InlineData("<c t='d'><v>2025-01-06</v></c>", "2025-01-06", "Text")]
    [InlineData("<c t='d'><v>08:30:00</v></c>", "08:30:00", "Text")]
    [InlineData("<c t='d'><v>10:59:59.9999999999984025</v></c>", "11:00:00", "Text")]
    [InlineData("<c t='d'><v>2025-01-06T23:59:59.99999979045242400</v></c>", "2025-01-07", "Text")]
    [InlineData("<c t='d'><v>PT36H0M0.99999S</v></c>", "1.12:00:01", "Text")]
    public void ACellIsReadAsItIsMeant(string cell, string text, string type)
    {
        var grid = Sheet($"<row><c><v>1</v></c>{cell}</row>").Cells;
        Assert.Equal((text, type), (grid.TextOf(0, 1), $"{grid[0, 1].Type}"));
    }

    [Fact]
    public void DatesMayCountFrom1904() => Assert.Equal(
        "2025-01-06 12:00:00|1904-01-01|06:00:00",
        Sheet(
            "<row><c s='1'><v>44201.5</v></c><c s='1'><v>0</v></c><c s='3'><v>0.25</v></c></row>",
            settings: "<workbookPr date1904='1'/>").Cells.Show());

    [Theory]
    [InlineData(0, 1, 2, "1|2|3; |4; 5||6")]
    [InlineData(1, 2, 3, "1|2|3; |4; 5||6")]
    [InlineData(7, 7, 7, "1|2|3; 4; 5|6")]
    public void NumbersForAddressesLeaveGapsOnlyIfTheyCountTheColumns(int a, int b, int c, string rows) => Assert.Equal(
        rows,
        Sheet($"<row>{Cells($"{a} 1", $"{b} 2", $"{c} 3")}</row>{Rows($"{b} 4")}<row>{Cells($"{a} 5", $"{c} 6")}</row>")
            .Cells.Show());

    [Fact]
    public void RowsKeepTheirNumbersWhateverTheirOrder()
    {
        var grid = Sheet($"<row r='7'>{Cells("C7 3", "A7 1")}</row><row><c><v>4</v></c></row>{Rows("B2 2")}").Cells;
        Assert.Equal("|2; 1||3; 4", grid.Show());
        Assert.Equal([2, 7, 8], Enumerable.Range(0, 3).Select(grid.NumberOf));
        Assert.Equal(("f: sheet 'Routes'", "row 3", "cell D3"), (grid.Name, grid.PlaceOf(3, -1), grid.PlaceOf(3, 3)));
    }

    [Theory]
    [InlineData(Transitional)]
    [InlineData("http://purl.oclc.org/ooxml/officeDocument/relationships")]
    public void EachSheetWithContentIsAPartAndHiddenOnesAreMarked(string relations) => Assert.Equal(
        [("Routes", false), ("Old", true)],
        Documents.Read(Documents.Zip(Files(Rows("A1 1"), relations: relations))).Parts
            .Select(part => (part.Title, part.IsHidden)));

    [Theory]
    [InlineData("A1:B2", "a||1; a||2; b|5|3")]
    [InlineData("B3:XFD1048576", "a||1; ||2; b|5|3")]
    [InlineData("C1:C3", "a||1; ||2; b|5|3")]
    [InlineData("A3:A9", "a||1; ||2; b|5|3")]
    public void AMergedTextRepeatsDownItsFirstColumnOverEmptyCells(string range, string expected) =>
        Assert.Equal(expected, Merged(Rows("A1 a", "C1 1", "C2 2", "A3 b", "B3 5", "C3 3"), range).Cells.Show());

    [Fact]
    public void AMergedNumberCoversItsRangeAsFarAsTheSheetHasContent()
    {
        var part = Merged(Rows("A1 x", "C1 y", "A2 a", "B2 7", "A3 b"), "B2:XFD1048576");
        Assert.Equal("x||y; a|7|7; b|7|7", part.Cells.Show());
        Assert.Matches("merged.*B2:XFD1048576", Assert.Single(part.Notes));
    }

    [Fact]
    public void AMergedTitleNeedsNoNote() => Assert.Empty(Merged(Rows("A1 May", "A2 a", "B2 b"), "A1:B1").Notes);

    [Fact]
    public void HiddenRowsAndColumnsAreReadAndNamed()
    {
        var part = Sheet(
            $"<row r='1' hidden='1'>{Cells("A1 1", "B1 2")}</row><row r='2' hidden='1'/>",
            after: "<cols><col min='2' max='16384' hidden='1'/></cols>");
        Assert.Equal("1|2", part.Cells.Show());
        Assert.Equal(
            [
                "f: sheet 'Routes': hidden rows are read like the others: 1",
                "f: sheet 'Routes': hidden columns are read like the others: B",
            ],
            part.Notes);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(3, 0)]
    public void FormulasThatAllSavedZeroAreDoubted(int second, int notes) => Assert.Equal(
        notes,
        Sheet(
            $"<row><c><f>1+1</f><v>0</v></c><c><f>1+2</f><v>{second}</v></c></row>",
            settings: "<calcPr fullCalcOnLoad='1'/>").Notes.Count);

    [Theory]
    [InlineData("", 1, 1)]
    [InlineData("<v>1</v>", 2, 16384)]
    public void TheFarCornerCostsAtMostOneRow(string value, int rows, int width)
    {
        var grid = Sheet($"{Rows("A1 1")}<row r='1048576'><c r='XFD1048576' s='1'>{value}</c></row>").Cells;
        Assert.Equal((rows, width), (grid.RowCount, grid.Width));
    }

    [Theory]
    [InlineData("content.xml", "OpenDocument")]
    [InlineData("xl/workbook.bin", ".xlsb")]
    [InlineData("word/document.xml", "Word document")]
    [InlineData("arcs.csv", "unpack it")]
    public void AnotherKindOfZipIsNamed(string path, string message) =>
        Documents.AssertRefused(Documents.Zip([(path, "<document/>")]), message);

    [Theory]
    [InlineData("<row><c t='s'><v>3</v></c></row>", "the text of cell A1 is missing")]
    [InlineData("<row><c r='XFE1'><v>3</v></c></row>", "impossible address")]
    [InlineData("<row><c r='A1'><v>3</v></c><c r='A1'><v>4</v></c></row>", "cell A1 has two values")]
    [InlineData("<row><c><v>&secret;</v></c></row>", "not a readable .xlsx workbook")]
    public void DamageIsRefused(string rows, string message) =>
        Documents.AssertRefused(Documents.Zip(Files(rows)), message);

    [Fact]
    public void EachLimitIsKept()
    {
        static string Column(string letters, int rows) =>
            Rows([.. Enumerable.Range(1, rows).Select(row => $"{letters}{row} 1")]);
        Documents.AssertRefused(Documents.Zip(Files(Column("XFD", 3100))), "limit of 50,000,000 empty cells");
        Documents.AssertRefused(
            Documents.Zip(Files(Rows("A1 1") + Column("XFD", 250), Merge("A1:XFC250"))), "limit of 4,000,000 cells");
        Documents.AssertRefused(Documents.Zip(Files(Rows($"A1 {new string('a', 1_048_577)}"))), "limit of 1,048,576");
        Documents.AssertRefused(Documents.Zip(Files(string.Concat(Enumerable.Repeat("<a>", 70)))), "limit of 64");
        Documents.AssertRefused(
            "PK\u0003\u0004" + string.Concat(Enumerable.Repeat("PK\u0001\u0002", 66_000)), "limit of 65,535 parts");
    }

    [Fact]
    public void AGzippedWorkbookIsReadFromAPipe() => Assert.Equal(
        "Routes<> 1. Old<> plain.",
        Documents.TryRead(new Documents.Pipe(Documents.Gzip(Documents.Zip(Files(Rows("A1 1"))))))?.Show());

    [Fact]
    public void AMutatedWorkbookGivesCellsOrAClearError()
    {
        var files = Files(
            Rows("A1 a", "B1 2.5", "A2 b")
                + "<row hidden='1'><c s='2'><f>A1</f><v>45663.5</v></c><c t='d'><v>2025-01-06</v></c></row>",
            "<cols><col min='1' max='2' hidden='1'/></cols><mergeCells><mergeCell ref='B1:C2'/></mergeCells>");
        Mutants.Check(Documents.Zip(files), rounds: 300);
        for (int at = 0; at < files.Length; at++)
        {
            var (path, text) = files[at];
            Mutants.Check(
                Encoding.UTF8.GetBytes(text),
                rounds: 60,
                mutant => Documents.Zip(
                    files.Select(file => file.Path == path ? (path, Encoding.UTF8.GetString(mutant)) : file)),
                mustBothOccur: false);
        }
    }

    private static Part Sheet(string rows, string after = "", string settings = "") =>
        Documents.Read(Documents.Zip(Files(rows, after, settings))).Parts[0];

    private static Part Merged(string rows, string range) => Sheet(rows, Merge(range));

    private static string Merge(string range) => $"<mergeCells><mergeCell ref='{range}'/></mergeCells>";

    private static string Rows(params string[] cells) =>
        string.Concat(cells.Select(cell => $"<row>{Cells(cell)}</row>"));

    /// <summary>Each cell is an address, a space and a value.</summary>
    private static string Cells(params string[] cells) =>
        string.Concat(cells.Select(cell => cell.Split(' ')).Select(cell => char.IsDigit(cell[1][0])
            ? $"<c r='{cell[0]}'><v>{cell[1]}</v></c>"
            : $"<c r='{cell[0]}' t='inlineStr'><is><t>{cell[1]}</t></is></c>"));

    private static (string Path, string Text)[] Files(
        string rows, string after = "", string settings = "", string relations = Transitional) =>
    [
        ("_rels/.rels", $"""
            <Relationships>
            <Relationship Id="a" Type="{relations}/officeDocument" Target="/xl/book.xml"/>
            </Relationships>
            """),
        ("xl/book.xml", $"""
            <x:workbook xmlns:x="main" xmlns:r="{relations}">{settings}<x:sheets>
            <x:sheet name="Routes" r:id="a"/><x:sheet name="Empty" r:id="b"/>
            <x:sheet name="Old" state="hidden" r:id="c"/>
            </x:sheets></x:workbook>
            """),
        ("xl/_rels/book.xml.rels", $"""
            <Relationships>
            <Relationship Id="a" Type="{relations}/worksheet" Target="worksheets/a.xml"/>
            <Relationship Id="b" Type="{relations}/worksheet" Target="/xl/worksheets/B.xml"/>
            <Relationship Id="c" Type="{relations}/worksheet" Target="../xl/worksheets/c.xml"/>
            <Relationship Id="d" Type="{relations}/sharedStrings" Target="texts.xml"/>
            <Relationship Id="e" Type="{relations}/styles" Target="styles.xml"/>
            </Relationships>
            """),
        ("xl/texts.xml", Strings),
        ("xl/styles.xml", Styles),
        ("xl/worksheets/a.xml", $"<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>"),
        ("xl/worksheets/b.xml", "<worksheet><sheetData/></worksheet>"),
        ("xl/worksheets/c.xml", "<worksheet><sheetData><row><c t='s'><v>0</v></c></row></sheetData></worksheet>"),
    ];
}
