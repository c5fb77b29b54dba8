using System.Globalization;
using System.Text;
using Penstock.Cli.Report;
using Penstock.Cli.Summaries;
using Penstock.Formats.Answers;
using Penstock.Formats.Dimacs;
using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Tests.Reductions;

namespace Penstock.Tests.Cli;

/// <summary>What the answers for people say of ways back, limits at nodes, profits and terminals.</summary>
public sealed class FeatureOutputTests
{
    [Theory]
    [MemberData(nameof(FeatureTests.WithCosts), MemberType = typeof(FeatureTests))]
    public void ACsvAnswerAccountsForTheObjectiveByItself(Features features)
    {
        string cost = features.HasFlag(Features.Profits) ? "profit" : "cost";
        for (int seed = 0; seed < 60; seed++)
        {
            var stated = new StatedProblem(seed, features);
            var (problem, answer) = Solved(stated.ToProblem());
            if (stated.SolveByHand().Objective is not { } objective)
                continue;

            long Paid(Dictionary<string, long?> row) => Math.Abs(row["flow"]!.Value)
                * (row[row["flow"] < 0 ? $"reverse_{cost}" : cost]!.Value
                    + (row.GetValueOrDefault($"node_{cost}") ?? 0));
            Assert.Equal((seed, (long)objective), (seed, Rows(problem, answer).Sum(Paid)));
        }
    }

    [Theory]
    [MemberData(nameof(FeatureTests.Combinations), MemberType = typeof(FeatureTests))]
    public void EveryKindOfAnswerCanBeWrittenInEveryWay(Features features)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var (problem, answer) = Solved(new StatedProblem(seed, features).ToProblem());
            Assert.StartsWith(Vocabulary.StatusOf(answer), Text(problem, answer), StringComparison.OrdinalIgnoreCase);
            Assert.DoesNotContain("NaN", Written(page => ReportPage.Write(page, "test", problem, answer)));
            using var book = new MemoryStream();
            new AnswerWorkbook(problem, answer).Write(book, withPaths: true);
            Assert.Equal(1 + problem.Network.ArcCount, Workbooks.Sheets(book.ToArray())["arcs"].Count);
        }
    }

    [Fact]
    public void AFlowAgainstAnEdgeIsTurnedRoundForPeopleAndSignedInFiles()
    {
        var (problem, answer) = Solved(Line(supply: 4));
        Assert.Contains(
            """
              arc  from  to   flow
                1  Mill  Hub     4
                2  Hub   Inn     4

              node  outflow  capacity  cost
              Hub         4         4    10
            """,
            Text(problem, answer),
            StringComparison.Ordinal);
        Assert.Contains(
            "\nHub,Mill,1,9,0,2,5,-4,",
            Written(output => CsvWriter.Write(output, problem, AnswerRows.Main(problem, answer, withPaths: false))),
            StringComparison.Ordinal);
        Assert.Matches(
            "(?s)c a negative flow goes from the second node to the first\n.*\ns 60\nf 2 1 -4\n",
            Written(output => DimacsWriter.WriteAnswer(output, problem, answer, withPaths: false)));
        Assert.Contains(
            "<title>Mill → Hub: 4 of 5</title>",
            System.Net.WebUtility.HtmlDecode(Written(page => ReportPage.Write(page, "test", problem, answer))),
            StringComparison.Ordinal);
    }

    [Fact]
    public void ACutIsShownWithTheCapacityThatBinds()
    {
        var (problem, answer) = Solved(Line(supply: 5));
        Assert.Contains("  node  capacity\n  Hub          4\n", Text(problem, answer), StringComparison.Ordinal);

        problem = Line(supply: 6);
        problem.Network.SetNodeLimits(1, capacity: null, cost: 0);
        (problem, answer) = Solved(problem);
        Assert.Contains("    1  Mill  Hub         5\n", Text(problem, answer), StringComparison.Ordinal);
    }

    /// <summary>From the mill, against an edge, through a hub that passes 4 at a cost of 10, to the inn.</summary>
    private static Problem Line(long supply)
    {
        var network = new FlowNetwork();
        network.AddNodes([supply, 0, -supply]);
        network.SetWayBack(network.AddArc(1, 0, cost: 1, capacity: 9), cost: 2, capacity: 5);
        network.AddArc(1, 2, cost: 3);
        network.SetNodeLimits(1, capacity: 4, cost: 10);
        return new Problem(new ScaledNetwork(network, new Notation(0, 0, ["Mill", "Hub", "Inn"])));
    }

    private static (Problem Problem, FlowAnswer Answer) Solved(Problem problem) =>
        (problem, problem.Solve(new SolveOptions(), Solving.Token));

    private static string Written(Action<Stream> write)
    {
        using var output = new MemoryStream();
        write(output);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    private static string Text(Problem problem, FlowAnswer answer) =>
        Written(output => Summary.Write(output, problem, answer, TimeSpan.Zero, withPaths: false));

    private static IEnumerable<Dictionary<string, long?>> Rows(Problem problem, FlowAnswer answer)
    {
        string[][] rows = [.. Written(
                output => CsvWriter.Write(output, problem, AnswerRows.Main(problem, answer, withPaths: false)))
            .TrimEnd().Split('\n').Select(line => line.Split(','))];
        return rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary(
            cell => cell.First,
            cell => long.TryParse(cell.Second, CultureInfo.InvariantCulture, out long number) ? number : (long?)null));
    }
}
