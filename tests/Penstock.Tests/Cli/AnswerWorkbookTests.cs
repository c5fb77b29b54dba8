using Penstock.Formats.Answers;
using Penstock.Tests.Formats;

namespace Penstock.Tests.Cli;

public sealed class AnswerWorkbookTests : IDisposable
{
    private const string Network = "p min 3 2\nn 1 4\nn 3 -4\na 1 2 0 4 1.5\na 2 3 0 1234567890123456789 2\n";

    private readonly Shell shell = new();

    private string Book => shell.PathOf("answer.XLSX");

    [Fact]
    public void AWorkbookHasTheArcsTheNodesAndASummaryAndLongNumbersStayExact()
    {
        var sheets = Solve(Network, "--paths");
        Assert.Equal(["arcs", "paths", "nodes", "summary"], sheets.Keys);
        Assert.Equal(
            "'from'|'to'|'cost'|'capacity'|'lower'|'flow'|'reduced_cost'|'mark'|'total_cost'|'spare_capacity'",
            sheets["arcs"][0]);
        Assert.Equal("2|3|2|'1234567890123456789'|0|4|0||8|'1234567890123456785'", sheets["arcs"][2]);
        Assert.Equal("'route'|1|3|4|3.5|'1 > 2 > 3'", sheets["paths"][1]);
        Assert.StartsWith("2|0|4|4|", sheets["nodes"][2], StringComparison.Ordinal);
        Assert.Contains("'objective'|14", sheets["summary"]);
    }

    [Fact]
    public void AProvenNoOpensAtItsSummary()
    {
        var sheets = Solve(Network.Replace("0 4 1.5", "0 3 1.5", StringComparison.Ordinal));
        Assert.Equal(["summary", "arcs", "nodes"], sheets.Keys);
        Assert.Equal("'status'|'infeasible'", sheets["summary"][1]);
        Assert.Equal("1|2|1.5|3|0|||'cut'||", sheets["arcs"][1]);
    }

    [Fact]
    public void NamesStayText() => Assert.Equal(
        RoundTripTests.AwkwardNames.Select(name => $"'{name}'"),
        Solve(RoundTripTests.AwkwardNetwork())["nodes"].Skip(1).Select(row => row[..(row.LastIndexOf('\'') + 1)]));

    [Fact]
    public void AFormatThatIsGivenWinsAndAStoppedSolveKeepsTheEarlierWorkbook()
    {
        Shell.Pipe(Network, "solve", "-", "-o", Book, "--format", "text");
        var stopped = Shell.Pipe(Network, "solve", "-", "-o", Book, "--time-limit", "0");
        Assert.StartsWith("Stopped", stopped.Output, StringComparison.Ordinal);
        Assert.StartsWith("Optimal", File.ReadAllText(Book), StringComparison.Ordinal);
    }

    [Fact]
    public void TablesTooLongForASheetGoOnInOthers()
    {
        var problem = Repository.Read(shell.Write("n.min", $"{Network}a 1 3 0 9 9\n"));
        using var book = new MemoryStream();
        new AnswerWorkbook(problem, Solving.Certified(problem.Network), mostRows: 3).Write(book, withPaths: false);
        var sheets = Workbooks.Sheets(book.ToArray());
        Assert.Equal(["arcs", "nodes", "nodes 2", "summary"], sheets.Keys);
        Assert.Equal(["'node'", "3"], sheets["nodes 2"].Select(row => row.Split('|')[0]));
        Assert.Contains("cannot hold all 3 arcs", sheets["summary"][^1], StringComparison.Ordinal);
    }

    public void Dispose() => shell.Dispose();

    private Dictionary<string, List<string>> Solve(string network, params string[] options)
    {
        Assert.InRange(Shell.Pipe(network, ["solve", "-", "-o", Book, .. options]).ExitCode, 0, 1);
        return Workbooks.Sheets(File.ReadAllBytes(Book));
    }
}
