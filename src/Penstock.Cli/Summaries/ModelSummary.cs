using Penstock.Formats.Problems;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Cli.Summaries;

/// <summary>The answer to a linear model, for a person: the variables that are not 0, and any shadow prices.</summary>
internal static class ModelSummary
{
    private const int MostListed = 20;

    public static void Write(TextWriter text, Problem problem, IStatedModel model, FlowAnswer answer)
    {
        if (answer is not FeasibleFlow)
            return;
        bool showsRanges = problem.ModelSensitivity is not null;
        var variables = ModelRows.Variables(problem, model, answer, hasZeros: showsRanges);
        WriteTable(text, variables, textColumns: model.HasLabels ? 2 : 1, "--format csv lists all the variables");
        if (problem.ModelSensitivity is not { } found)
            return;
        text.WriteLine(
            "\nShadow prices: what each unit more on a constraint's right side adds to the objective, at first.");
        text.WriteLine("One is empty if there would then be no solution.");
        WriteTable(text, ModelRows.Constraints(found), textColumns: 1, "--format json lists all the constraints");
    }

    private static void WriteTable(TextWriter text, IEnumerable<Cell[]> rows, int textColumns, string whereAllAre)
    {
        string[][] shown =
            [.. rows.Take(MostListed + 2).Select(row => Array.ConvertAll(row, cell => Notation.Printable($"{cell}")))];
        TextTable.Write(
            text, Array.ConvertAll(shown[0], heading => heading.Replace('_', ' ')), shown.Skip(1).Take(MostListed),
            isText: column => column < textColumns);
        if (shown.Length > MostListed + 1)
            text.WriteLine($"  and more; {whereAllAre}.");
    }
}
