using System.Text;
using Penstock.Formats;

namespace Penstock.Tests.Formats.Models;

public sealed class ModelFileTests : IDisposable
{
    private const string Depot = """
        Minimize
         cost: a + 2 b + c + d + 9 e + 9 f
        Subject To
         p: a + e <= 8
         q: b + f <= 8
         depot: a + b - c - d = 0
         dock: 2 a + 2 b <= 14
         east: c + e >= 5
         west: d + f >= 5
        End
        """;

    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData(
        "\\* PuLP *\\|Minimize|OBJ: 2 x_(1,_2) + 3 y|Subject To|_C1: x_(1,_2) + y >= 4|Bounds|x_(1,_2) <= 1|End", "11")]
    [InlineData(
        "min |obj:|+2 x(a)|+3 ONE_VAR_CONSTANT||s.t.||c_l_need_:|+1 x(a)|>= 4||c_e_ONE:|+1 ONE_VAR_CONSTANT|= 1|bounds|"
            + "   -inf <= x(a) <= +inf|end", "11")]
    [InlineData(
        "Maximize|  f[New-York,a] + 2 f[b,c] + 10 Constant|Subject To| cap[1]: f[New-York,a] + f[b,c] + Rgcap = 5|"
            + "Bounds| Rgcap <= 2| Constant = 1|End", "20")]
    [InlineData(
        "\\* Problem: *\\|Minimize| z: + 2 x|\\* constant term = 7 *\\|Subject To| r: + x - ~r_1 = 3|Bounds| 0 <= ~r_1 "
            + "<= 2|End", "13")]
    [InlineData("min| obj: +1 x +2.5e0y -1|st| r0: +1 x +1 y >= +3| 2 <= y <= 9|bounds|bin|gen| x|semi|end", "5")]
    [InlineData("MAXIMIZE 3x + 2 * bin|SUCH THAT|1: x + bin =< 4.5|bin <= 9|BINARY|x|INTEGERS|bin - |END", null)]
    [InlineData("MAXIMIZE 3x + 2 * bin|SUCH THAT|1: x + bin =< 4.5|bin <= 9|BINARY|x bin|END", "5")]
    [InlineData(
        "min|z|st|def: z - 2 x - 3 y - 4 w = 1|a: x + y >= 4|b: y + w >= 4|c: x + w <= 9|bounds|z free|w = 1|end",
            "16")]
    [InlineData("min|x + 2 y + z|st|a: x + y >= 4|b: y + z >= 4|idle: x + 2 y + 5 z >= 0|end", "8")]
    [InlineData("min|x + y + z|st|a: 3 x + 3 w <= 10|b: 3 y <= 10|c: 3 z <= 10|all: x + y + z >= 10|gen|end", "10")]
    [InlineData("min|x|st|a: 0.1 x + 0.1 y = 0.30000000000000004|bounds|y <= 1|general|x y|end", "2")]
    public void TheDialectsOfLpAreRead(string text, string? objective)
    {
        var result = Shell.Pipe(text.Replace('|', '\n'), "solve", "-", "--format", "json");
        if (objective is null)
        {
            result.AssertRefused("line 8: '-' stands where a variable should be");
        }
        else
        {
            Assert.Equal(
                double.Parse(objective, null), result.Json.GetProperty("objective").GetDouble(), tolerance: 1e-12);
        }
    }

    [Theory]
    [InlineData("ROWS| N c| E r|COLUMNS| x c 1 r 1|RHS| r 5 c -2|RANGES| r -3|ENDATA", "4", "")]
    [InlineData("NAME|OBJSENSE MAXIMIZE|ROWS| N c| E r|COLUMNS|x c 1 r 1|RHS|RHS r 5|RANGES|R r 3|ENDATA", "8", "")]
    [InlineData("*SENSE:Maximize|NAME m|ROWS| N c| L r|COLUMNS| x c 1.0e+00 r 1|RHS| B r 5|ENDATA", "5", "*SENSE")]
    [InlineData(
        "NAME|ROWS| N c| G r|COLUMNS| x c 1 r 1|RHS| A r -5| B r 7|BOUNDS| UP B x -1|ENDATA", "-5", "only 'A' is used")]
    [InlineData(
        "NAME|ROWS| N c| L r|COLUMNS| M 'MARKER' 'INTORG'| x c -1 r 1|RHS| A r 5|ENDATA", "-1", "taken to be 0 or 1")]
    [InlineData(
        "NAME|OBJNAME| d|ROWS| N c| N d| L r|COLUMNS| x c 1 d -1 $ note| x r 2|RHS| A r 5|BOUNDS| LI x 1|ENDATA", "-2",
            "only one row")]
    [InlineData(
        "NAME          A B|ROWS| N  THE COST| G  MY ROW|COLUMNS|    X ONE     THE COST            3.   MY ROW          "
            + "    1.|RHS|              MY ROW              4.|ENDATA", "12", "")]
    public void TheDialectsOfMpsAreRead(string text, string objective, string warning)
    {
        string file = shell.Write(
            "model.gz", Documents.Gzip(Encoding.UTF8.GetBytes(text.Replace("|", "\r\n", StringComparison.Ordinal))));
        var result = Shell.Run("solve", file, "--format", "json");
        Assert.Equal(objective, result.Field("objective"));
        Assert.Contains(warning, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.lp", "min|x + [ x ^ 2 ] / 2|st|x >= 1|end", "line 2: a product of variables")]
    [InlineData("a.lp", "min|x|st|x >= 1 + y|end", "line 4: '+' stands where the end of the constraint")]
    [InlineData("a.lp", "min|x|st|x >= 1|semi|x|end", "line 6: semi-continuous")]
    [InlineData("a.lp", "/* */|max: 3x;|c: x <= 4;|", "lp_solve -parse")]
    [InlineData("a.lp", "min|x|st|x >= 1e19|end", "a number is too large")]
    [InlineData("a.lp", "min|x + y|st|r: x + y >= 1.5|general|x|end",
        "'x' must be whole, but the constraint 'r' has a fraction")]
    [InlineData(
        "a.lp", "min|x + y|st|r: 2 x + 3 y >= 7|general|x y|end", "the constraint 'r' weighs its variables unequally")]
    [InlineData("a.lp", "min|a|st|cap: a + d <= 5|p: a + b <= 4|q: c + d <= 4|r: a + c >= 3|s: b + d >= 3|end",
        "the constraint 'cap' is in the way")]
    [InlineData("a.mps", "NAME|ROWS| N c|COLUMNS| x c 1", "line 5: the file ends before ENDATA")]
    [InlineData("a.mps", "NAME|ROWS| N c|COLUMNS| x d 1|ENDATA", "line 5: there is no row 'd'")]
    [InlineData("a.mps", "NAME|ROWS| N c|COLUMNS| x c 1 c 2|ENDATA", "line 5: 'x' already has a number in the row 'c'")]
    [InlineData("a.mps", "NAME|ROWS| N c|COLUMNS| x c 1|QUADOBJ| x x 1|ENDATA", "line 6: the section QUADOBJ")]
    public void WhatIsNoNetworkIsRefusedWithItsCause(string name, string text, string message) =>
        Shell.Run("solve", shell.Write(name, text.Replace('|', '\n'))).AssertRefused(message);

    [Theory]
    [InlineData("min|x|st|p: x + y <= 4|d: x + y + z >= 9|bounds|z <= 2|end",
        "the constraints 'p' and 'd' cannot all hold within the bounds of 'z'; the shortfall is 3")]
    [InlineData(
        "min|x|st|p: x + y = 4|d: x + y = 9|end", "the constraints 'p' and 'd' cannot all hold; the shortfall is 5")]
    [InlineData("min|x|st|p: x + y = 4|bounds|3 <= y <= 2|end", "the bounds of 'y' leave it no value")]
    [InlineData("min|x|st|p: 2 x + 2 y = 3|general|x y|end", "the limits of the constraint 'p' leave it no value")]
    [InlineData("max|x|st|p: x - y = 4|end", "improves without limit by a change in 'x' and 'y'")]
    public void AModelWithNoOptimumIsExplainedInItsOwnNames(string text, string explanation)
    {
        string model = shell.Write("a.lp", text.Replace('|', '\n'));
        Assert.Contains(explanation, Shell.Run("solve", model).Output, StringComparison.Ordinal);
        Assert.Equal(
            0, Shell.Pipe(Shell.Run("solve", model, "--format", "json").Output, "verify", model, "-").ExitCode);
    }

    [Fact]
    public void TheAnswerHasTheModelsNamesAndVerifyChecksThem()
    {
        string model = shell.Write("depot.lp", Depot);
        Assert.StartsWith(
            "Optimal: the least value of 'cost' is 41.", Shell.Run("solve", model).Output, StringComparison.Ordinal);
        Assert.StartsWith("variable,value,cost\na,7,1\nb,0,2\n", Shell.Run("solve", model, "--format", "csv").Output,
            StringComparison.Ordinal);

        string answer = Shell.Run("solve", model, "--format", "json").Output;
        int Verify(string text) => Shell.Pipe(text, "verify", model, "-").ExitCode;
        Assert.Equal(0, Verify(answer));
        Assert.Equal(1, Verify(answer.Replace("\"a\":7", "\"a\":6", StringComparison.Ordinal)));
        Assert.Equal(
            1, Verify(answer.Replace("\"model\"", "\"balance\":\"surplus\",\"model\"", StringComparison.Ordinal)));
        Shell.Run("solve", model, "--balance", "surplus").AssertRefused("takes no --balance");
        Shell.Run("solve", model, "--maximize").AssertRefused("takes no --maximize");
    }

    [Fact]
    public void ShadowPricesAreInTheUnitsOfEachRow()
    {
        var found =
            Shell.Pipe(Depot, "solve", "-", "--format", "json", "--sensitivity").Json.GetProperty("sensitivity");
        Assert.Equal("""["p","q","depot","dock","east","west"]""", found.GetProperty("constraints").GetRawText());
        Assert.Equal("[0,0,8,-3.5,9,9]", found.GetProperty("shadowPrices").GetRawText());
        Assert.Equal("[1,null]", found.GetProperty("costRanges")[1].GetRawText());
    }

    [Theory]
    [InlineData("out.lp")]
    [InlineData("out.mps.gz")]
    public void ConvertWritesNamesThatAnySolverTakes(string name)
    {
        string arcs =
            shell.Write("arcs.csv", "from,to,cost\nSão Paulo,end,2\nSão Paulo,end,1.5\nend,1st,1\nend,S_o Paulo,1\n");
        shell.Write("arcs.nodes.csv", "node,supply,capacity\nSão Paulo,4,\nend,0,4\n1st,-3,\nS_o Paulo,-1,\n");
        Assert.Equal(0, Shell.Run("convert", arcs, shell.PathOf(name)).ExitCode);
        var answer = Shell.Run("solve", shell.PathOf(name), "--format", "json");
        Assert.Equal("10", answer.Field("objective"));
        Assert.Equal(4, answer.Json.GetProperty("variables").GetProperty("x_S_o_Paulo_end_2").GetInt32());
        Assert.StartsWith(
            """["S_o_Paulo","n_end","n_1st","S_o_Paulo_4",""", answer.Field("nodes"), StringComparison.Ordinal);
    }

    [Fact]
    public void ConvertWritesSuppliesAsLimitsIfAsked()
    {
        string table = shell.Write("costs.csv", ",East,West,supply\nP,2,7,6\nQ,3,4,6\ndemand,5,4,\n");
        Assert.Equal(0, Shell.Run("convert", table, shell.PathOf("out.lp"), "--balance", "surplus").ExitCode);
        Assert.Equal("26", Shell.Run("solve", shell.PathOf("out.lp"), "--format", "json").Field("objective"));
    }

    [Fact]
    public void ATableThatStartsWithAKeywordIsStillATable()
    {
        var file = NetworkFile.Read(new MemoryStream("min max from to cost\n0 4 s t 1\n"u8.ToArray()));
        Assert.Equal(1, file.Network.ArcCount);
    }
}
