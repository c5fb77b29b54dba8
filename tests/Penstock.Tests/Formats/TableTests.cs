using System.IO.Compression;
using System.Text;
using Penstock.Formats;
using Penstock.Formats.Writing;

namespace Penstock.Tests.Formats;

public sealed class TableTests : IDisposable
{
    private const string Nodes = "node,supply,demand\nZürich,1500,\nBern,,1500\n";
    private const string Arcs = "from,to,cost,capacity\nZürich,Bern,1.5,1200\nZürich,Bern,2.25,\n";
    private const string Optimum = "2475";

    private readonly Shell shell = new();

    [Theory]
    [InlineData(Arcs)]
    [InlineData("from,to,cost,capacity\nZürich,Bern,１．５,１２００\nZürich,Bern,2.25,\n")]
    [InlineData("// May\n[{\"from\": \"Zürich\", \"to\": \"Bern\", \"cost\": 1.65}]")]
    [InlineData("Weight,Target,SOURCE,Upper Bound\r\n1.5,Bern,Zürich,1200\r\n2.25,Bern,Zürich,inf")]
    [InlineData("from;to;cost;capacity\nZürich;Bern;1,5;1.200\nZürich;Bern;2,25;\n")]
    [InlineData("sep=;\nfrom;to;cost (€);capacity\nZürich;Bern;1,50 €;1\u00a0200\nZürich;Bern;2,25 €;\n")]
    [InlineData("from\tto\tcost\tcapacity\nZürich\tBern\t1.5\t1'200\nZürich\tBern\t225e-2\t\n")]
    [InlineData(
        "\"from\",\"to\",\"cost\",\"capacity\"\n\"Zürich\", \"Bern\",\"$1.50\",\"1,200\"\n"
        + "\"Zürich\",\"Bern\",\"2.25\",\"\"\n")]
    [InlineData(
        " from , to , cost , capacity \n Zürich , Bern , 1.5 , 1200 \n\n,,,\n# a note\n Zürich\u00a0,Bern,2.25\n")]
    [InlineData(
        "Routes for \"May\n\nid,from,note,to,cost,capacity,\n1,Zürich,\"by rail,\nat night\",Bern,1.5,1200,\n"
        + "2,Zürich,,Bern,2.25,,\n")]
    [InlineData("from,to,cost,capacity,pipe\nZürich,Bern,1.5,1200,5\" wide\nZürich,Bern,2.25,,7\" wide\n")]
    [InlineData("from|to|cost|capacity\rZürich|Bern|١٫٥|1200\rZürich|Bern|2.25|\r")]
    [InlineData(
        "{\"edges\": [{\"source\": \"Zürich\", \"target\": \"Bern\", \"weight\": 1.5, \"capacity\": 1200}, "
        + "{\"source\": \"Zürich\", \"target\": \"Bern\", \"weight\": 2.25, \"capacity\": null}]}")]
    public void FilesAsPeopleSaveThemGiveTheCleanAnswer(string arcs) =>
        Assert.Equal(Optimum, Solve(arcs).Field("objective"));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void EncodingsGiveTheCleanAnswer(string name, bool isMarked)
    {
        var encoding = Encoding.GetEncoding(name);
        string arcs = shell.Write("arcs.txt", [.. isMarked ? encoding.Preamble : [], .. encoding.GetBytes(Arcs)]);
        var result = Shell.Run("solve", arcs, "--nodes", shell.Write("n.csv", Nodes), "--format", "json");
        Assert.Equal(Optimum, result.Field("objective"));
        Assert.Equal(name == "latin1", result.Error.Contains("read as Windows-1252", StringComparison.Ordinal));
    }

    /// <summary>A blank before each cell changes nothing, but keeps the row from the fast path.</summary>
    [Theory]
    [Trait("Category", "Vectors")]
    [InlineData("from,to,cost,capacity,lower")]
    [InlineData("note,cost,to,from")]
    public void TheFastPathReadsAsTheFullReaderDoes(string header)
    {
        var random = new RandomNetworks(seed: 1);
        string Any(params string[] choices) => choices[random.Below(choices.Length)];
        string CellOf(string column) => column switch
        {
            "note" => Any("", "x", "\"a,b\""),
            "cost" => Any("0", "-7", "007", "12345678", "123456789", "2.5", $"{random.Below(1000)}"),
            "capacity" => Any("", "inf", "9", "99999999"),
            "lower" => Any("", "0", "3", "-3"),
            _ => Any(
                "1", "01", "A", "é", "Ā", "'=x", "a b", "eightltr", "nineltrs9", $"{random.Below(300) << 6}",
                $"n{random.Below(300)}"),
        };
        string[][] rows = [.. Enumerable.Range(0, 8000).Select(_ => header.Split(',').Select(CellOf).ToArray())];

        string Convert(string pad) => Shell.Pipe(
            string.Join('\n', rows.Select(row => string.Join(',', row.Select(cell => pad + cell))).Prepend(header)),
            "solve", "-", "--format", "csv").Output;
        Assert.Equal(rows.Length + 1, Convert("").Count('\n'));
        Assert.Equal(Convert(" "), Convert(""));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20_000)]
    public void AQuoteThatIsNeverClosedInALongFileIsNamed(int rowsBefore)
    {
        string Rows(int count) => new StringBuilder().Insert(0, "a,b,1\n", count).ToString();
        Shell.Pipe($"from,to,cost\n{Rows(rowsBefore)}\"{Rows(3_000_000)}", "solve", "-")
            .AssertRefused($"line {rowsBefore + 2}: the row is too long, or a quote is never closed");
    }

    [Fact]
    public void ANoBreakSpaceInANameIsASpace() => Assert.Equal(
        ["New York", "Bern"],
        NetworkFile.Read(
            shell.Write("a.csv", "from,to,cost\nNew York,Bern,1\nBern,New\u00a0York,1"))
            .ToNetwork().Nodes.Select(node => node.Key));

    [Fact]
    public void WindowsPunctuationIsReadAsItself()
    {
        string arcs = shell.Write("arcs.csv", [.. "from,to,cost\nA"u8, 0x96, .. "B,C,"u8, 0x80, .. "2\n"u8]);
        Assert.Equal(["A–B", "C"], NetworkFile.Read(arcs).ToNetwork().Nodes.Select(node => node.Key));
    }

    [Theory]
    [InlineData("from,to,cost\nZürich,Bern,", "arcs.csv: line 2, column C (cost): the cost is empty")]
    [InlineData("from,to,cost\n\nZürich,Bern,cheap", "line 3, column C (cost): 'cheap' is not a number")]
    [InlineData("from,to,cost\nZürich,,1", "line 2, column B (to): the name is empty")]
    [InlineData("from,to,cost\nZürich,Bern,1,5", "line 2, column D: this cell has no heading")]
    [InlineData(
        "from;to;cost\nZürich;Bern;1.250",
        "line 2, column C (cost): '1.250' could have a decimal mark or a thousands separator")]
    [InlineData("from,to,cost,capacity,lower\nZürich,Bern,1,2,3", "capacity 2 is below the lower bound 3")]
    [InlineData("from,to,weight,price\nZürich,Bern,1,2", "both 'weight' and 'price' could be the cost column")]
    [InlineData("from,to,km\nZürich,Bern,1", "there is no 'cost' column")]
    [InlineData("from,to,cost\n\"Zürich,Bern,1\nZürich,Bern,1", "line 2, column A: a quote is not closed")]
    public void WhatIsWrongOrAmbiguousIsNamed(string arcs, string message) => Solve(arcs).AssertRefused(message);

    [Theory]
    [InlineData("point", "1875")]
    [InlineData("comma", "1875000")]
    public void TheDecimalMarkCanBeGiven(string mark, string optimum) =>
        Assert.Equal(optimum, Solve("from;to;cost\nZürich;Bern;1.250", "--decimal", mark).Field("objective"));

    [Fact]
    public void DoubtfulNamesAndColumnsAreWarnedOf()
    {
        string warnings = Solve("from,to,cost,capcity\nZurich,Bern,1,5\nBasel,bern,1,5").Error;
        Assert.Contains(
            "line 2: no arc uses 'Zürich'; the nearest name among the arcs is 'Zurich'",
            warnings,
            StringComparison.Ordinal);
        Assert.Contains("the column 'capcity' is not used", warnings, StringComparison.Ordinal);
        Assert.Contains("'Bern' and 'bern' differ only in letter case", warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void AnswersUseTheNamesAndVerifyReadsThemBack()
    {
        var result = Solve("from,to,cost,capacity\nZürich,Bern,1,999.5");
        Assert.Equal(("[\"Zürich\"]", "500.5"), (result.Field("cut"), result.Field("shortfall")));
        Assert.Equal(
            0,
            Shell.Pipe(
                result.Output, "verify", shell.PathOf("arcs.csv"), "-", "--nodes", shell.PathOf("nodes.csv")).ExitCode);
        Assert.Equal(
            "\ufefffrom,to,cost,capacity,lower,flow,reduced_cost,mark,total_cost,spare_capacity\n"
            + "Zürich,Bern,1.5,1200,0,1200,-0.75,,1800,0\nZürich,Bern,2.25,,0,300,0,,675,\n",
            Shell.Pipe(Arcs, "solve", "-", "--nodes", shell.PathOf("nodes.csv"), "--format", "csv").Output);
    }

    [Fact]
    public void AWorkbookIsReadWithTitlesAndOtherSheets()
    {
        string book = Workbook("<c r=\"D3\"><v>1200</v></c>");
        Assert.Equal(Optimum, Shell.Run("solve", book, "--format", "json").Field("objective"));
    }

    [Fact]
    public void AnErrorInAWorkbookIsNeverAnEmptyCell() =>
        Shell.Run("solve", Workbook("<c r=\"D3\" t=\"e\"><v>#N/A</v></c>"))
            .AssertRefused("sheet 'Routes': cell D3 (Capacity): '#N/A' is not a number");

    [Fact]
    public void AWorkbookThatUnpacksTooFarIsRefusedUnread()
    {
        byte[] book = File.ReadAllBytes(Workbook(""));
        int directory = book.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BitConverter.TryWriteBytes(book.AsSpan(directory + 24), int.MaxValue);
        Shell.Run("solve", shell.Write("large.xlsx", book)).AssertRefused("unpacks to more than the limit of 512 MiB");
    }

    public void Dispose() => shell.Dispose();

    private Shell.Result Solve(string arcs, params string[] options) =>
        Shell.Run(
            ["solve", shell.Write("arcs.csv", arcs), "--nodes", shell.Write(
                "nodes.csv", Nodes), "--format", "json", .. options]);

    /// <summary>The example as a workbook, with the XML of its one capacity replaced.</summary>
    private string Workbook(string capacityCell)
    {
        static Cell Number(double value) => (ExactNumber)value;
        string path = shell.PathOf("book.xlsx");
        using (var file = File.Create(path))
        {
            WorkbookWriter.Write(
                file,
                (
                    "Routes",
                    [
                        ["May"],
                        ["From", "To", "Cost", "Capacity"],
                        ["Zürich", "Bern", Number(1.5), Number(7)],
                        [],
                        ["Zürich", "Bern", "2,25"],
                    ]),
                ("Notes", [["nothing here"]]),
                ("Places", [["Name", "Supply"], ["Zürich", Number(1500)], ["Bern", Number(-1500)]]));
        }

        using var archive = ZipFile.Open(path, ZipArchiveMode.Update);
        using var sheet = archive.GetEntry("xl/worksheets/sheet1.xml")!.Open();
        string xml = new StreamReader(sheet)
            .ReadToEnd()
            .Replace("<c r=\"D3\"><v>7</v></c>", capacityCell, StringComparison.Ordinal);
        sheet.SetLength(0);
        sheet.Write(Encoding.UTF8.GetBytes(xml));
        return path;
    }
}
