using System.IO.Compression;

namespace Penstock.Tests.Formats.Models;

public sealed class SolverModelTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("=SUMPRODUCT(C2:C4,D2:D4)", "14")]
    [InlineData("=-(-C2*D2)+D3*C3/1+C4*D4*100%+2^2", "18")]
    [InlineData("=SUMPRODUCT((A2:A4=\"mill\")*C2:C4*D2:D4)", "5")]
    [InlineData("=SUMPRODUCT(--(B2:B4<>\"Hub\"),C2:C4,D2:D4)", "13")]
    [InlineData("=SUMIF(A:A,\"Mill\",C:C)+SUMIF(D2:D4,\">=2\",C2)", "8")]
    [InlineData("=SUMIFS(C2:C4,A2:A4,\"M*\",B2:B4,\"<>\"&B2)", "2")]
    [InlineData("=SUMPRODUCT(SUMIF(A2:A4,A3:A4,C2:C4))", "6")]
    [InlineData("=SUMPRODUCT(Flow,Data!A1:A3)*Rate", "280")]
    [InlineData("=SUMPRODUCT(Lanes[Ship],Lanes[Cost])+SUBTOTAL(109,Lanes[Ship])", "20")]
    [InlineData("=SUM(MMULT(TRANSPOSE(C2:C4),D2:D4))", "14")]
    [InlineData("=VLOOKUP(\"Hub\",A2:D4,3,FALSE)*INDEX(D2:D4,MATCH(\"East\",B2:B4,0))+IF(D2>5,C2*C2,C2)", "7")]
    [InlineData("=AVERAGE(C2:C4)*MAX(D2:D4)*ROUND(SQRT(4.1),0)+Data!B1*C2", "19")]
    public void FormulasAreFollowed(string formula, string objective)
    {
        var sheet = Lanes(formula).Name("Flow", "Plan!$C$2:$C$4").Name("Rate", "2")
            .Put("Data!A1", "10|=FACT(3)+1 → 7", "=A1*2", "=A1+A2 → 0");
        sheet.Table = "<table displayName='Lanes' ref='A1:D4'><tableColumns><tableColumn name='From'/>"
            + "<tableColumn name='To'/><tableColumn name='Ship'/><tableColumn name='Cost'/></tableColumns></table>";
        Assert.Equal(objective, Solve(sheet).Field("objective"));
    }

    [Theory]
    [InlineData("=C2*C3", "the objective 'F1 (Ship Cost)' multiplies variables, which is not linear")]
    [InlineData("=IF(C2>0,5,0)", "puts a variable into a comparison")]
    [InlineData("=IFERROR(MAX(C2:C4),0)", "puts a variable into MAX")]
    [InlineData("=C2+OFFSET(C2,1,0) → 3", "uses OFFSET")]
    [InlineData("=C2*G1", "depends on 'G1', and that uses the function 'FACT'")]
    public void AFormulaThatCannotBeFollowedIsNamed(string formula, string message) =>
        Solve(Lanes(formula).Put("G1", "=FACT(3)")).AssertRefused(message);

    [Fact]
    public void SharedAndArrayFormulasReachEveryCell()
    {
        var sheet = Lanes("=SUM(E2:E4)+SUM(G2:G4)+H3")
            .Raw("E2", "><f t='shared' ref='E2:E4' si='0'>C2*D2*$D$3</f><v>0</v>")
            .Raw("E3", "><f t='shared' si='0'/><v>0</v>").Raw("E4", "><f t='shared' si='0'/><v>0</v>")
            .Raw("G2", "><f t='array' ref='G2:G4'>C2:C4*10</f><v>0</v>").Put("G3", "0", "0")
            .Put("H3", "=C2:C4*100");
        Assert.Equal("288", Solve(sheet).Field("objective"));
    }

    [Fact]
    public void SolversOptionsAreKept()
    {
        SolverSheet Sheet() =>
            new SolverSheet("A1,B1", "C1").Put("C1", "=A1+B1|=A1+0|=B1+0").Constrain("D1:E1", ">=", "-2.5");
        string Objective(SolverSheet sheet) => Solve(sheet).Field("objective");
        Assert.Equal("0", Objective(Sheet()));
        Assert.Equal("-5", Objective(Sheet().Setting("neg", "2")));
        Assert.Equal("-1", Objective(Sheet().Constrain("A1", ">=", "-1")));
        Assert.Equal("-2", Objective(Sheet().Setting("neg", "2").Constrain("A1", "int").Constrain("B1", "bin")));
        Assert.Equal("-5", Objective(Sheet().Setting("neg", "2").Constrain("A1:B1", "int").Setting("rlx", "1")));
        Assert.Equal("0", Objective(Sheet().Constrain("A1", ">=", "7").Setting("num", "1")));
    }

    [Fact]
    public void AChainOfFormulasMayBeLongButNotCircular()
    {
        const int Length = 100_000;
        var sheet =
            new SolverSheet($"A1:A{Length}", $"B{Length}").Put("B1", "=A1").Constrain($"A1:A{Length}", ">=", "1")
            .Raw("B2", "><f t='shared' si='0'>B1+2*A2</f>");
        for (int row = 3; row <= Length; row++)
            sheet.Raw($"B{row}", "><f t='shared' si='0'/>");
        Assert.StartsWith("Optimal: the least value of 'B100000' is 199999.", Shell.Run("solve", Save(sheet)).Output,
            StringComparison.Ordinal);
        Solve(Lanes("=C2+G1").Put("G1", "=H1|=F1")).AssertRefused("circular reference");
    }

    [Fact]
    public void VariablesMayLieFarBeyondTheFilledCells() => Assert.Equal(
        "2000",
        Solve(new SolverSheet("B1:B2000", "A1").Put("A1", "=SUM(B:B)").Constrain("B1:B2000", ">=", "1")).Field(
            "objective"));

    [Fact]
    public void WhatIsPastALimitIsRefused()
    {
        string Refusal(SolverSheet sheet) => Solve(sheet).Error;
        Assert.Contains("nested deeper than the limit of 100",
            Refusal(Lanes($"={new string('(', 101)}C2{new string(')', 101)}")), StringComparison.Ordinal);
        Assert.Contains("nested deeper", Refusal(Lanes($"={new string('-', 5000)}C2")), StringComparison.Ordinal);
        Assert.Contains("limit of 8,192 characters",
            Refusal(Lanes($"=C2{string.Concat(Enumerable.Repeat("+C2", 3000))}")), StringComparison.Ordinal);
        Assert.Contains("limit of 1,000,000 cells", Refusal(new SolverSheet("A1:XFD9999", "A1").Put("A99999", "1")),
            StringComparison.Ordinal);
        Assert.Contains("steps", Refusal(Lanes("=SUM(G:XFD)").Put("XFD99999", "1")), StringComparison.Ordinal);
    }

    [Fact]
    public void TheCopyHasItsVariablesFilledAndItsFormulasWorkedOut()
    {
        var sheet = Tableau().Put("A13", "=B11*2 → 0|=FACT(B7) → 1|=IF(B11>9,\"dear\",\"cheap\")|=FACT(3) → 6");
        Assert.Equal(0, Shell.Run("solve", Save(sheet), "-o", shell.PathOf("out.xlsx")).ExitCode);
        byte[] copy = File.ReadAllBytes(shell.PathOf("out.xlsx"));
        var rows = Workbooks.Sheets(copy)["Plan"];
        Assert.Equal(["|5|1||6", "|0|3||3", "|5|4||"], rows[6..9]);
        Assert.Equal(["'Total'|29|||", "||||", "58||'dear'|6|"], rows[10..13]);

        using var archive = new ZipArchive(new MemoryStream(copy));
        using var index = new StreamReader(archive.GetEntry("xl/workbook.xml")!.Open());
        Assert.Contains("fullCalcOnLoad=\"1\"", index.ReadToEnd(), StringComparison.Ordinal);
        Assert.Equal("29", Shell.Run("solve", shell.PathOf("out.xlsx"), "--format", "json").Field("objective"));
    }

    [Fact]
    public void AModelThatIsBrokenGivesWayToTheTable()
    {
        foreach (var (key, formula, cause) in ((string, string, string)[])
            [("adj", "#REF!", "no longer exist"), ("adj", "Plan!$A$2:$A$3", "holds the text 'P'"),
                ("opt", "Plan!$D$2", "does not depend")])
        {
            var result = Solve(Costs(new SolverSheet("B7:C8", "B2")).Setting(key, formula));
            Assert.Equal("29", result.Field("objective"));
            Assert.Contains(cause, result.Error, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void ATableDoesNotStandInForAModelThatIsNoNetwork()
    {
        var sheet = new SolverSheet("Data!$A$1:$B$1", "Data!$C$1").Put("Data!C1", "=A1+B1|=A1+2*B1|=A1-B1")
            .Constrain("Data!$D$1:$E$1", ">=", "1");
        var result = Solve(Costs(sheet), "--sheet", "Plan");
        result.AssertRefused("is in the way");
        Assert.Contains("For the table alone, use:", result.Error, StringComparison.Ordinal);
        Assert.Equal("29", Solve(sheet, "--sheet", "Plan", "--layout", "matrix").Field("objective"));
    }

    [Fact]
    public void AnAnswerForTheTableIsAcceptedOnlyIfItIsTheModelsToo()
    {
        SolverSheet Sheet(string least) =>
            Costs(new SolverSheet("H9", "H10")).Put("H10", "=H9 → 0").Constrain("H9", ">=", least);
        string answer = Solve(Sheet("29"), "--layout", "matrix").Output;
        Assert.Equal(0, Shell.Pipe(answer, "verify", Save(Sheet("29")), "-").ExitCode);
        Assert.Equal(1, Shell.Pipe(answer, "verify", Save(Sheet("30")), "-").ExitCode);
        Assert.Contains("whose optimum is 29", Solve(Sheet("30")).Error, StringComparison.Ordinal);

        var asTable = Solve(Sheet("30"), "--balance", "surplus");
        Assert.Equal("29", asTable.Field("objective"));
        Assert.Equal(0, Shell.Pipe(asTable.Output, "verify", Save(Sheet("30")), "-").ExitCode);
    }

    [Fact]
    public void OfSeveralModelsOneMustBeNamed()
    {
        var sheet = Lanes("=C2").Put("Data!B1", "=A1+5").Setting("adj", "Data!$A$1", 1).Setting("opt", "Data!$B$1", 1);
        Solve(sheet).AssertRefused("2 sheets have a Solver model");
        Assert.Equal("5", Solve(sheet, "--sheet", "Data").Field("objective"));
    }

    [Theory]
    [InlineData("", "0", "counts as 0")]
    [InlineData(" → 12", "12", "held at 0")]
    [InlineData(" → 13", "0", "counts as 0")]
    public void AnEmptyPriceClosesARouteOnlyIfTheSavedResultShowsThat(string saved, string objective, string warning)
    {
        var result = Solve(new SolverSheet("A2:B2", "C1").Put("A1", $"3||=SUMPRODUCT(A1:B1,A2:B2){saved}", "4|0|=A2+B2")
            .Constrain("C2", ">=", "4"));
        Assert.Equal(objective, result.Field("objective"));
        Assert.Contains(warning, result.Error, StringComparison.Ordinal);
    }

    /// <summary>The flows are held at 1, 2 and 3, so the objective shows what its formula is taken to mean.</summary>
    private static SolverSheet Lanes(string objective) => new SolverSheet("C2:C4", "F1")
        .Put("A1", $"From|To|Ship|Cost||{objective}", "Mill|Hub||1", "Mill|East||2", "Hub|West||3")
        .Constrain("C2:C4", "=", "D2:D4");

    private static SolverSheet Costs(SolverSheet sheet) =>
        sheet.Put("A1", "|East|West|supply", "P|2|7|6", "Q|3|4|3", "demand|5|4");

    private static SolverSheet Tableau() => Costs(new SolverSheet("B7:C8", "B11"))
        .Put("E7", "=SUM(B7:C7)", "=SUM(B8:C8)").Put("B9", "=B7+B8|=C7+C8").Put("A11", "Total|=SUMPRODUCT(B2:C3,B7:C8)")
        .Constrain("E7:E8", "<=", "D2:D3").Constrain("B9:C9", ">=", "B4:C4");

    private string Save(SolverSheet sheet) => shell.Write("plan.xlsx", sheet.ToBytes());

    private Shell.Result Solve(SolverSheet sheet, params string[] more) =>
        Shell.Run(["solve", Save(sheet), "--format", "json", .. more]);
}
