using Penstock.Collections;

namespace Penstock.Tests.Formats.Layouts;

/// <summary>
/// Most cases are one tableau: costs 4 6 9 / 5 3 7, supplies 30 25 and demands 20 15 20, whose optimum is 285.
/// </summary>
public sealed class MatrixTests : IDisposable
{
    private readonly Shell shell = new();

    [Theory]
    [InlineData("From/To,A,B,C,Supply\nN,4,6,9,30\nS,5,3,7,25\nDemand,20,15,20,55")]
    [InlineData(",Supply,A,B,C\nDemand,,20,15,20\nN,30,4,6,9\nS,25,5,3,7")]
    [InlineData(",N,S,Demand\nA,4,5,20\nB,6,3,15\nC,9,7,20\nCapacity,30,25,")]
    [InlineData("Plan for May,,\n\n,,A,B,C,,Available\n,N,4,6,9,,30\n,S,5,3,7,,25\n\n,Required,20,15,20\n\n"
        + "Total cost,285")]
    [InlineData(";Köln;Ulm;Kiel;Angebot\nNord;4,0;6;9;30\nSüd;5;3;7;25\nBedarf;20;15;20;")]
    [InlineData(",北京,上海,广州,产量\n甲厂,4,6,9,30\n乙地,5,3,7,25\n销量,20,15,20,")]
    [InlineData(",A,B,C,Total\nN,4,6,9,30\nS,5,3,7,25\nTotal,20,15,20,55")]
    [InlineData(",A,B,C,\nN,4,6,9,30\nS,5,3,7,25\n,20,15,20,")]
    [InlineData(",A,B,C,Supply\nN,4,6,9,30\nS,5,3,7,25\nOrders due,20,15,20,")]
    [InlineData(",A,B,C,Tons\nN,4,6,9,30\nS,5,3,7,25\nDemand,20,15,20,")]
    [InlineData("Supply nodes:\nN: 30\nS: 25\n\nDemand nodes:\nA: 20\nB: 15\nC: 20\n\nCosts:\n4 6 9\n5 3 7")]
    [InlineData("Supply:\nS: 25\nN: 30\n\nDemand:\nC: 20\nA: 20\nB: 15\n\n  A B C\nN 4 6 9\nS 5 3 7")]
    [InlineData(",A,B,C,Supply,Note\n#1,4,6,9,30,old\n#2,5,3,7,25,\nDemand,20,15,20,")]
    [InlineData("Plant,1,2,3,Supply\n1,4,6,9,30\n2,5,3,7,25\nDemand,20,15,20,")]
    [InlineData(",1,2,3,supply\n1,4,6,9,30\n2,5,3,7,25\ndemand,20,15,20,")]
    [InlineData("Source,Destination 1,Destination 2,Destination 3,Supply\nSource 1,4,6,9,30\n"
        + "Source 2,5,3,7,25\nDemand,20,15,20,")]
    [InlineData(",Demand 1,Demand 2,Demand 3,Supply\nSupply 1,4,6,9,30\nSupply 2,5,3,7,25\nDemand,20,15,20,")]
    [InlineData("A,B,C,supply\n4,6,9,30\n5,3,7,25\n20,15,20,")]
    [InlineData(",A,B,C,Supply\nN,$4.00,$6.00,$9.00,30\nS,$5.00,$3.00,$7.00,25\nDemand,-20,-15,-20,")]
    [InlineData(",A,B,C,Supply\nN,4,M,9,30\nS,-,3,7,25\nDemand,20,15,20,")]
    [InlineData("     A  B  C  supply\nN    4  6  9  30\nS    5  3  7  25\ndemand 20 15 20")]
    [InlineData("plant      New York  Los Angeles  Erie  supply\nNorth end  4  6  9  30\n"
        + "South end  5  3  7  25\ndemand  20  15  20")]
    [InlineData("4 6 9 30\n5 3 7 25\n20 15 20")]
    [InlineData("4;6;9;30\n5;3;7;25\n20;15;20;0")]
    [InlineData("4,6,9,30\n5,3,7,25\n20,15,20,55")]
    [InlineData("4,6,9,,30\n5,3,7,,25\n\n20,15,20")]
    [InlineData(",20,15,20\n30,4,6,9\n25,5,3,7")]
    [InlineData("0 20 15 20\n30 4 6 9\n25 5 3 7")]
    [InlineData("N,4,6,9,30\nS,5,3,7,25\nDemand,20,15,20")]
    [InlineData("2 3\n4 6 9 30\n5 3 7 25\n20 15 20")]
    [InlineData("2 3\n30 25\n20 15 20\n4 6 9\n5 3 7")]
    [InlineData("2\n3\n4 6 9\n5 3 7\n30 25\n20 15 20")]
    [InlineData("2 3\n30 25 20 15 20\n4 6 9 5 3\n7")]
    [InlineData("30,25\n20,15,20\n4,6,9\n5,3,7")]
    [InlineData("4 6 9\n5 3 7\n\n30 25\n\n20 15 20")]
    [InlineData("# supply\n30 25\n# demand\n20 15 20\n# costs\n4 6 9\n5 3 7")]
    [InlineData("Supply: 30 25\nDemand: 20 15 20\nThe cost matrix:\n4 6 9\n5 3 7")]
    [InlineData(",A,B,C\nN,4,6,9\nS,5,3,7\n\nSupply,30,25\nDemand,20,15,20")]
    [InlineData(",A,B,C\nN,4,6,9\nS,5,3,7\n\nplant,supply,,store,demand\nS,25,,C,20\nN,30,,A,20\n,,,B,15")]
    [InlineData("Unit cost,A,B,C\nN,4,6,9\nS,5,3,7\n\nShipments,A,B,C,Shipped,,Supply\nN,0,0,0,0,<=,30\n"
        + "S,0,0,0,0,<=,25\nReceived,0,0,0\n,=,=,=\nDemand,20,15,20")]
    [InlineData("""{"supply": [30, 25], "demand": [20, 15, 20], "costs": [[4, 6, 9], [5, 3, 7]]}""")]
    [InlineData("""{"cost": {"N": {"A": 4, "B": 6, "C": 9}, "S": {"A": 5, "B": 3, "C": 7}}, """
        + """ "supply": {"S": 25, "N": 30}, "demand": {"A": 20, "B": 15, "C": 20}}""")]
    public void ATableauIsReadInAnyDress(string text) => Assert.Equal("285", shell.Solve(text).Objective());

    [Theory]
    [InlineData("4,6,9\n5,3,7\n== s\n30,25\n== d\n20\n15\n20")]
    [InlineData("4 5\n6 3\n9 7\n== s\nsupply\n30\n25\n== d\ndemand,20,15,20")]
    [InlineData(",A,B,C\nN,4,6,9\nS,5,3,7\n== s\nplant,capacity\nS,25\nN,30\n== d\nC,B,A\n20,15,20")]
    [InlineData(",N,S\nA,4,5\nB,6,3\nC,9,7\n== s\nN,30\nS,25\n== d\nstore,need\nA,-20\nB,-15\nC,-20\nTotal,-55")]
    [InlineData(",0,1,2\n0,4,6,9\n1,5,3,7\n== s\n,0\n0,30\n1,25\n== d\n,0\n0,20\n1,15\n2,20")]
    [InlineData(",A,B,C\nA,4,6,9\nB,5,3,7\n== s\nA,30\nB,25\n== d\nA,20\nB,15\nC,20")]
    public void AmountsMayBeInOtherFiles(string text) =>
        Assert.Equal("285", shell.Solve(text, "--supply s --demand d").Objective());

    [Theory]
    [InlineData(",A,B,C\nN,4,6,9\nS,5,3,7\n== n\nnode,supply\nA,-20\nB,-15\nC,-20\nN,30\nS,25", "--nodes n", "285")]
    [InlineData(",A,B,C\nN,4,6,9\nS,5,3,7\n== n\nnode,supply,cost\nA,-20,\nB,-15,\nC,-20,\nN,30,2\n"
        + "S,25,", "--nodes n", "345")]
    [InlineData("3\n0 2 1\n0 0 5\n0 0 0\n0 3 10\n0 0 4\n0 0 0", "--source 1 --sink 3", "24")]
    [InlineData("4,6,9,,30\n5,3,7,,25\n,,,,\n20,15,20", "--sheet A1:C2 --supply E1:E2 --demand A4:C4", "285")]
    [InlineData(",N,S,Demand\nA,4,5,20\nB,6,3,15\nC,9,7,20\nSupply,99,99,", "--balance surplus", "265")]
    [InlineData(",A,B,C,Supply\nN,4,6,9,30\nS,5,3,7,25\nDemand,20,15,20,", "--maximize", "360")]
    [InlineData(",Sales,Design,Production\nAnn,7,2,8\nBob,3,4,9\nCy,6,5,1", "--column supply=none", "6")]
    public void OptionsApplyToAMatrix(string text, string options, string optimum) =>
        Assert.Equal(optimum, shell.Solve(text, options).Objective());

    [Theory]
    [InlineData("7 2 8\n3 4 9\n6 5 1", "6")]
    [InlineData("3\n7 2 8 3 4\n9 6 5 1", "6")]
    [InlineData("3\n7\n2\n8\n3\n4\n9\n6\n5\n1", "6")]
    [InlineData("[[7 2 8]\n [3 4 9]\n [6 5 1]]", "6")]
    [InlineData("[[7, 2, 8], [3, 4, 9], [6, 5, 1]]", "6")]
    [InlineData("0,1,2\n7,2,8\n3,4,9\n6,5,1", "6")]
    [InlineData("\"X\" \"Y\" \"Z\"\n\"a\" 7 2 8\n\"b\" 3 4 9\n\"c\" 6 5 1", "6")]
    [InlineData("Worker,Cook,Clean,Wash\nAnn,7,2,8\nBob,3,4,9\nCy,6,5,1", "6")]
    [InlineData("Ann,7,2,8\nBob,3,4,9\nCy,6,5,1", "6")]
    [InlineData("7\t2\t8\n\n3\t4\t9\n\n6\t5\t1\n", "6")]
    [InlineData("7.5e0 2.25e0 8e0\n3e0 4e0 9e0\n6e0 5e0 1.125e0", "6.375")]
    [InlineData("7,5;2,25;8\n3;4;9\n6;5;1,125", "6.375")]
    [InlineData("7.500,2.250,8.000\n3.000,4.000,9.000\n6.000,5.000,1.125", "6.375")]
    [InlineData("1 2 3\n2 4 6\n3 6 9", "10")]
    [InlineData("7 2 8\n3 4 9", "5")]
    [InlineData("70 20\n30 40\n60 50", "50")]
    [InlineData("1 2\n3 5", "5")]
    [InlineData("[[2, 1], [3, 5]]", "4")]
    [InlineData("4,1\n2,3\n5,6", "3")]
    [InlineData("3 2\n7 2\n3 4\n6 5", "5")]
    [InlineData(",a,b,c\na,,2,8\nb,2,,9\nc,8,9,", "19")]
    [InlineData("inf 2 8\n2 inf 9\n8 9 inf", "19")]
    [InlineData(",j1,j2,j3\nAnn,7,2,8\nBob,3,4,9\nCy,6,5,", "16")]
    public void AMatrixWithNoAmountsIsAnAssignment(string text, string optimum) =>
        Assert.Equal(optimum, shell.Solve(text).Objective());

    [Theory]
    [InlineData("0 4 3 0\n0 0 5 2\n0 0 0 4\n0 0 0 0", "--source 0 --sink 3")]
    [InlineData("4\n0 4 3 0\n0 0 5 2\n0 0 0 4\n0 0 0 0", "--source 1 --sink 4")]
    [InlineData(",source,a,b,sink\nsource,,4,3,\na,,,5,2\nb,,,,4\nsink,,,,", "--source source --sink sink")]
    [InlineData(",a,b,t\ns,4,3,\na,,5,2\nb,,,4", "--source s --sink t")]
    [InlineData("source,a,b,sink\n0,4,3,0\n0,0,5,2\n0,0,0,4\n0,0,0,0", "--source source --sink sink")]
    public void WithTerminalsAMatrixHoldsCapacities(string text, string options) =>
        Assert.Equal("6", shell.Solve(text, options).Objective());

    [Theory]
    [InlineData("3\n7 2 8\n3 4 9\n6 5", "the size line says 3 by 3, but 8 numbers follow")]
    [InlineData("17 12 18\n13 14\n16 15 11", "line 2: this row of the matrix has 2 cells")]
    [InlineData(",A,B,C\nN,4,six,9\nS,5,3,7", "line 2, column C: 'six' is not a number")]
    [InlineData(",A,B\nN,about 4,6\nS,5,3", "line 2, column B: 'about 4' is not a number")]
    [InlineData(",A,B,C,Supply\nN,4,6,9,30\nS,5,3,7,25", "has supplies, but no demand was found")]
    [InlineData("4 6 9\n5 3 7\nsupply 1 2 3 4", "fit neither the 2 rows nor the 3 columns")]
    [InlineData("#DIV/0!,2,8\n3,4,9\n6,5,1", "line 1, column A: '#DIV/0!' is not a number")]
    [InlineData("2000000 2000000\n1 2 3 4\n", "the size line says 2,000,000 by 2,000,000")]
    public void WhatIsWrongIsNamed(string text, string message) => shell.Solve(text).AssertRefused(message);

    [Theory]
    [InlineData("17 12\n13 14\n\n16 15\n11 19", "25")]
    [InlineData(",A,B\nN,7,2\nS,3,4\n\n,A,B\nN,1,1\nS,1,1", "5,2")]
    [InlineData("1 2 7\n1 3 2\n2 3 3\n2 4 4\n3 4 6", "0,6")]
    public void InDoubtTheUserIsGivenCommandsThatWork(string text, string optima)
    {
        var refusal = shell.Solve(text);
        Assert.Equal(2, refusal.ExitCode);
        Assert.Equal(optima, string.Join(',', refusal.Suggested().Select(result => result.Objective())));
    }

    [Theory]
    [InlineData("# 1 1 1\n7 2 8\n3 4 9\n6 5 1", "line 1")]
    [InlineData(",a,b,c\nAnn,7,2,8\n#Di,1,1,1\nBob,3,4,9\nCy,6,5,1", "line 3")]
    public void ARowThatIsCommentedOutIsNamed(string text, string place)
    {
        var result = shell.Solve(text);
        Assert.Equal("6", result.Objective());
        Assert.Contains($"{place} is commented out", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TwoRowsThatCouldBeAmountsAreWarnedOf() => Assert.Contains(
        "if two of them are supplies and demands",
        shell.Solve("30 25 40\n20 15 20\n14 16 19\n15 13 17\n12 18 11").Error,
        StringComparison.Ordinal);

    [Fact]
    public void CellsOutsideTheTableauAreNamed() => Assert.Contains(
        "not used: the cells A1:B1 (from 'Plants') and G4:H5 (from '20')",
        shell.Solve("Plants,2\n\n,A,B,C,Supply\nN,4,6,9,30,,20,0\nS,5,3,7,25,,0,15\nDemand,20,15,20").Field("notes")
            .Replace("\\u0027", "'", StringComparison.Ordinal),
        StringComparison.Ordinal);

    [Fact]
    public void ASizeLineThatCouldBeARowIsNamed() => Assert.Contains(
        "line 1 is read as the size of the matrix", shell.Solve("3,2\n7,2\n3,4\n6,5").Error, StringComparison.Ordinal);

    /// <summary>Some are longer than the sample that tells the layout. A list takes no matrix's fast path.</summary>
    [Fact]
    public void AMatrixAgreesWithTheSameArcsAsAList()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new SeededRandom(seed);
            int height = seed == 0 ? 150 : random.Between(2, 7), width = seed == 0 ? 160 : random.Between(2, 7);
            string Cost() => random.Below(seed % 4 == 1 ? 9 : 8) switch
            {
                0 when seed % 2 == 0 => $"{random.Below(50)}.{random.Below(1000):000}",
                1 => $"-{random.Between(1, 9)}",
                2 => "0",
                8 => " 1e1",
                _ => $"{random.Below(1000)}",
            };
            string[][] costs =
                [.. Enumerable.Range(0, height).Select(_ => Enumerable.Range(0, width).Select(_ => Cost()).ToArray())];
            var (rows, columns) = (Enumerable.Range(0, height), Enumerable.Range(0, width));
            string tableau = $",{string.Join(',', columns.Select(column => $"c{column}"))},supply\n"
                + string.Concat(rows.Select(row => $"r{row},{string.Join(',', costs[row])},{width}.5\n"))
                + $"demand,{string.Join(',', columns.Select(_ => height))}";
            string list = "from,to,cost\n"
                + string.Concat(rows.SelectMany(
                    row => columns.Select(column => $"r{row},c{column},{costs[row][column]}\n")))
                + $"== n\nnode,supply\n{string.Concat(rows.Select(row => $"r{row},{width}.5\n"))}"
                + string.Concat(columns.Select(column => $"c{column},-{height}\n"));
            Assert.Equal(
                shell.Solve(list, "--nodes n --balance surplus").Field("objective"),
                shell.Solve(tableau, "--balance surplus").Objective());
        }
    }

    [Theory]
    [InlineData("Plan,,\n\n,A,B,C,,Supply\nN,4,6,9,,30\nS,5,3,7,,25\n\nDemand,20,15,20\n\nCost,A,B\nN,1,2\nS,3,4", "")]
    [InlineData("2 3\n30 25\n20 15 20\n4 6 9\n5 3 7\n", "")]
    [InlineData("# supply\n30 25\n# demand\n20 15 20\n4 6 9\n5 3 7\n", "")]
    [InlineData(",A,B,C\nN,4,6,9\nS,5,3,7\n\nplant,supply,,store,demand\nS,25,,C,20\nN,30,,A,20\n,,,B,15", "")]
    [InlineData("3\n7 2 8 3 4\n9 6 5 1\n", "--maximize")]
    [InlineData(",s,a,t\ns,0,4,1\na,0,0,2\nt,0,0,0\n", "--source s --sink t")]
    [InlineData("# u v capacity\n4 3\n0 1 4\n1 2 3\n0 2 1\n", "--source 0 --sink 2")]
    [InlineData("from,to,cost,reverse_cost,,node,supply,cost\nA,B,1,2,,A,3,1\nB,C,2,-1,,C,-3,\n", "")]
    [InlineData("""{"supply": [30, 25], "demand": {"a": 20, "b": 35}, "costs": [[4, 6], [5, 3]]}""", "")]
    public void AMutatedFileGivesAnAnswerOrAClearError(string text, string options)
    {
        var random = new SeededRandom(text.Length);
        for (int round = 0; round < 300; round++)
        {
            byte[] mutant = Mutants.Mutate(System.Text.Encoding.UTF8.GetBytes(text), random);
            var result = Shell.Pipe(
                new MemoryStream(mutant),
                ["solve", "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
            bool namesInput = result.Error.Contains("penstock: standard input", StringComparison.Ordinal);
            Assert.True(
                result.ExitCode is 0 or 1 || namesInput,
                result.Error);
        }
    }

    public void Dispose() => shell.Dispose();
}
