using System.Text;
using Penstock.Collections;
using Penstock.Formats.Cells;
using Penstock.Formats.Text;

namespace Penstock.Tests.Formats.Cells;

public sealed class PlainNumberRowTests
{
    private static readonly string[] OddCells =
    [
        "0", "00", "07", "0.5", "00.5", ".5", "5.", "1.2.3", "-0", "-4", "12345678", "123456789", "1234.567",
        "0.000001", "1e5", "inf", "é", "1:2", "9/", "0.0", "12345678901234567890",
        "1.234567890123456789e-01", "-0.000000000000000000e+00", "9.999999999999999999E+307", "1e-05", "1.5e+005",
        "0.00012345678901234567", "-0.0", "1.e+05", "e+05", "-e+05", "01.5e+05", "1.5e+0x", "1.23456789x123e+05",
        "1e+999", "1.2345678901234567890e+00", "9999999999999999999",
    ];

    [Theory]
    [Trait("Category", "Vectors")]
    [InlineData(',')]
    [InlineData('\t')]
    [InlineData(' ')]
    public void ALongMatrixKeepsEveryCellAsItWasWritten(char separator)
    {
        var random = new SeededRandom(separator);
        string Cell() => random.Below(40) switch
        {
            0 or 1 => OddCells[random.Below(OddCells.Length)],
            2 => separator == ' ' ? "1" : "",
            < 15 => $"{random.Below(1000)}.{random.Below(100)}",
            _ => $"{random.Below(1 << random.Below(24))}",
        };
        string[][] rows =
            [.. Enumerable.Range(0, 900).Select(_ => Enumerable.Range(0, 30).Select(_ => Cell()).ToArray())];
        rows[500][3] = $"a{separator}b";
        rows[600][3] = separator == ' ' ? "a b" : "two\nlines";
        string Line(string[] row, int at) => string.Join(separator, row.Select((cell, column) =>
            (column == 0 && at % 3 == 0) || cell is ['a' or 't', ..] ? $"\"{cell}\"" : cell));
        var grid = AssertKept(rows, string.Join("\r\n", rows.Select(Line)));
        Assert.Equal(separator == ' ' ? 900 : 901, grid.NumberOf(grid.RowCount - 1));
    }

    [Theory]
    [Trait("Category", "Vectors")]
    [InlineData(',')]
    [InlineData(' ')]
    public void RowsOfWholeNumbersKeepEveryCellAndSoDoTheFewOthers(char separator)
    {
        var random = new SeededRandom(separator);
        string[][] rows = [.. Enumerable.Range(0, 900).Select(
            _ => Enumerable.Range(0, 31).Select(_ => $"{random.Below(100_000_000) >> random.Below(28)}").ToArray())];
        string[] odd = ["07", "00", "123456789", "-4", "1.5", separator == ' ' ? "1" : ""];
        for (int at = 0; at < odd.Length; at++)
            rows[800 + at][29 - at] = odd[at];
        AssertKept(rows, string.Join('\n', rows.Select(row => string.Join(separator, row))));
    }

    private static Grid AssertKept(string[][] rows, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var input = DecodedInput.From(new MemoryStream(bytes));
        using var file = new TextFile(input, "f", bytes.Length, _ => false, _ => { });
        var grid = file.ReadAll();
        Assert.False(file.IsSampleWhole);
        string[] Texts(int row) => [.. rows[0].Select((_, column) => grid.TextOf(row, column))];
        Assert.Equal(rows, Enumerable.Range(0, grid.RowCount).Select(Texts));
        return grid;
    }
}
