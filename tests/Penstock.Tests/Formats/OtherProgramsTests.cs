using System.Text;

namespace Penstock.Tests.Formats;

/// <summary>Files as NetworkX, SciPy, LEMON and others write them.</summary>
public sealed class OtherProgramsTests : IDisposable
{
    private const string Ends = "--source s --sink t";
    private const string Sparse =
        "%%MatrixMarket matrix coordinate real symmetric\n% c\n3 3 3\n2 1 3\n3 1 2.5e0\n3 2 4\n";
    private const string Dense = "%%MatrixMarket matrix array integer general\n2 3\n4\n9\n7\n9\n8\n1\n";

    private readonly Shell shell = new();

    [Theory]
    [InlineData("s' a' {'capacity': 4}\na' t' {'capacity': 3}", "--source s' --sink t'", "3")]
    [InlineData("a+ b+ {'capacity': 4}\ns a+ {'capacity': 3}\nb+ t {'capacity': 5}", Ends, "3")]
    [InlineData("a,1 t {'capacity': 4}\ns a,1 {'capacity': 3}", Ends, "3")]
    [InlineData("s:a b:{'capacity': 4}\na b:t:{'capacity': 3}", Ends, "3")]
    [InlineData("s, a, {'capacity': 4}\na, t, {'capacity': 3}", Ends, "3")]
    [InlineData("s, a {'capacity': 4}\na\tt {'capacity': 3}", Ends, "3")]
    [InlineData(Sparse, "--source 1 --sink 3", "5.5")]
    [InlineData("%%MatrixMarket matrix coordinate integer general\n3 3 2\n1 2 5\n2 3 4", "--source 1 --sink 3", "4")]
    [InlineData("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n3 1\n3 2", "--source 1 --sink 3", "2")]
    [InlineData(Dense, "", "5")]
    [InlineData("\u001b[0m" + Sparse, "--source 1 --sink 3", "5.5")]
    [InlineData("""{"s": {"t": {"0": {"cap": 3}, "1": {"cap": 3}}}, "t": {"s": {"0": {"cap": 3}, "1": {"cap": 3}}}}""",
        Ends + " --undirected", "6")]
    [InlineData("""{"directed": false, "edges": {"s": {"t": {"cap": 3}}, "t": {"s": {"cap": 3}}}}""", Ends, "3")]
    [InlineData("p max 4 3\nn 1 s\nn 2 t\na 1 2 1\na 1 0 4\na 0 2 3\n", "", "4")]
    [InlineData("p min 3 1\nn 1 1.5\nn 0 -1.5\na 1 0 0 9 2\n", "", "3")]
    [InlineData("p min 3 2\na 0 1 0 9 0\na 1 2 0 7 0\n", "--source 0 --sink 2", "7")]
    [InlineData("p asn 4 3\nn 1\nn 0\na 0 2 1\na 1 2 1\na 0 3 5\n", "", "6")]
    public void AFileIsReadAsItsProgramMeansIt(string text, string options, string objective)
    {
        string[] arguments =
            ["solve", "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--format", "json"];
        Assert.Equal(objective, Shell.Pipe(text, arguments).Objective());
    }

    [Theory]
    [InlineData("symmetric\n3 3\n1\n2\n3\n4\n5\n6", "1|2|3; 2|4|5; 3|5|6")]
    [InlineData("skew-symmetric\n3 3\n1\n-2\n3", "0|-1|2; 1|0|-3; -2|3|0")]
    public void ATriangleFillsItsMatrix(string rest, string rows) =>
        Assert.Equal(rows, Documents.Read($"%%MatrixMarket matrix array real {rest}").Parts[0].Cells.Show());

    [Theory]
    [InlineData("coordinate complex general\n1 1 1\n1 1 2 3", "line 1: the entries must be real")]
    [InlineData("coordinate real general\n2 2 3\n1 2 3", "declares 3 entries but has 1, so it was cut short")]
    [InlineData("coordinate real general\n2 2 1\n1 2", "line 3: an entry is a row, a column and a value")]
    [InlineData("array real general\n2000000000 2000000000\n1", "but has 1, so it was cut short")]
    public void AFaultyMatrixIsRefused(string rest, string message) =>
        Documents.AssertRefused($"%%MatrixMarket matrix {rest}", message);

    [Theory]
    [InlineData(Sparse)]
    [InlineData(Dense)]
    [InlineData("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n-2\n3")]
    public void AMutatedMatrixGivesCellsOrAClearError(string text) => Mutants.Check(Encoding.UTF8.GetBytes(text), 500);

    [Fact]
    public void AnAnswerCountsItsNodesFromZeroAsItsFileDoes()
    {
        string arcs = string.Concat(Enumerable.Range(0, 99).Reverse().Select(node => $"a {node} {node + 1} 0 9 1\n"));
        string file = shell.Write("n.min", $"p min 100 99\nn 0 2\nn 99 -2\n{arcs}");
        Assert.Contains("s 198\nf 98 99 2\n", Shell.Run("solve", file, "--format", "dimacs").Output);
        var answer = Shell.Run("solve", file, "--format", "json");
        Assert.Contains("counted from 0 to 99", answer.Error);
        Assert.Equal(0, Shell.Run("verify", file, shell.Write("a.json", answer.Output)).ExitCode);
        Shell.Pipe("p min 2 2\na 0 1 0 1 1\na 1 2 0 1 1\n", "solve", "-")
            .AssertRefused("line 3: node 2 is outside 0 to 1");
    }

    /// <summary>The odd rows come after the sample, among rows with few quotes or with many.</summary>
    [Theory]
    [InlineData("s,t,1,plain\n")]
    [InlineData("s,t,1,\"a \"\"b\"\", c\"\n")]
    [InlineData("s,t,1,2\" pipe\n")]
    public void OnlyAQuoteAtTheStartOfACellOpensOne(string usualRow)
    {
        string usual = string.Concat(Enumerable.Repeat(usualRow, 9000));
        string odd = "s,5\" x,1,6\" pipe\n\"5\"\" x\",t,1, \"two\nlines, 7\"\"\"\ns,t,1,8\"\n";
        Assert.Equal("18002", shell.Solve($"from,to,capacity,note\n{usual}{odd}{usual}", Ends).Objective());
    }

    [Fact]
    public void ANodeOfCytoscapeDataGoesByItsValueAndByItsId()
    {
        const string Text = """
            {"directed": true, "multigraph": false, "data": [], "elements": {
              "nodes": [{"data": {"id": "(0,)", "value": [0], "name": "(0,)"}}, {"data": {"id": "t", "value": 7}}],
              "edges": [{"data": {"source": [0], "target": 7, "capacity": 3}}]}}
            """;
        Assert.Equal("3", shell.Solve(Text, "--source (0,) --sink t").Objective());
        Assert.Equal("3", shell.Solve(Text, "--source [0] --sink 7").Objective());
    }

    public void Dispose() => shell.Dispose();
}
