using System.Text;
using Penstock.Cli.Summaries;
using Penstock.Formats.Answers;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;

namespace Penstock.Tests.Cli;

public sealed class MatrixAnswerTests
{
    [Fact]
    public void TextShowsTheMatrixWithItsTotals() => Assert.Contains(
        """
          plant   Bern  Chur  Sion  total
          Zürich    10    20     -     30
          =Basel     0     5    15     20
          total     10    25    15     50
        """,
        Text(Matrices.Tableau()),
        StringComparison.Ordinal);

    [Fact]
    public void CsvAndTheWorkbookHaveTheSameCells()
    {
        var problem = Matrices.Tableau();
        Assert.Equal("\ufeffplant,Bern,Chur,Sion\nZürich,10,20,\n'=Basel,0,5,15\n", Csv(problem));

        using var book = new MemoryStream();
        new AnswerWorkbook(problem, Solving.Certified(problem.Network)).Write(book, withPaths: false);
        var (name, rows) = Workbooks.Sheets(book.ToArray()).First();
        Assert.Equal("matrix", name);
        Assert.Equal(["'plant'|'Bern'|'Chur'|'Sion'", "'Zürich'|10|20|", "'=Basel'|0|5|15"], rows);
    }

    [Fact]
    public void AnAssignmentIsAlsoListedInPairs() => Assert.Contains(
        """
          plant  c1  c2  c3
          r1      0   1   0
          r2      0   0   1

          row  column  cost
          r1   c2         1
          r2   c3         2

        Columns with no partner: c1.
        """,
        Text(Matrices.Assignment(2, 3)),
        StringComparison.Ordinal);

    [Fact]
    public void AWideMatrixIsWrappedAndALargeOneIsListed()
    {
        string[] wide = Text(Matrices.Assignment(3, 70)).Split('\n');
        Assert.All(wide, line => Assert.InRange(line.Length, 0, 120));
        Assert.Equal(
            Enumerable.Range(1, 70).Select(column => $"c{column}"),
            wide.Where(line => line.StartsWith("  plant", StringComparison.Ordinal))
                .SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1)));

        var large = Matrices.Assignment(150, 151);
        Assert.Matches(@"\n  r20 +c21 +20\n  and 130 more\.\n(.*\n)+The matrix is 150 by 151", Text(large));
        Assert.Equal(151, Csv(large).Count('\n'));
    }

    [Fact]
    public void AMatrixWithNoFlowGetsItsArcsAndTheirMarks()
    {
        var problem = Matrices.Tableau();
        problem.Network.SetExact(4, cost: 2, capacity: 1, lower: 0);
        Assert.EndsWith("Basel,Sion,2,1,0,,,cut,,\n", Csv(problem), StringComparison.Ordinal);
    }

    private static string Text(Problem problem)
    {
        using var text = new MemoryStream();
        Summary.Write(text, problem, Solving.Certified(problem.Network), TimeSpan.Zero, withPaths: false);
        return Encoding.UTF8.GetString(text.ToArray());
    }

    private static string Csv(Problem problem)
    {
        using var text = new MemoryStream();
        CsvWriter.Write(text, problem, AnswerRows.Main(problem, Solving.Certified(problem.Network), withPaths: false));
        return Encoding.UTF8.GetString(text.ToArray());
    }
}
