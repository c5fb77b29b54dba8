using Penstock.Formats.Problems;
using Penstock.Formats.Prose;
using Penstock.Formats.Writing;
using Penstock.Model;

namespace Penstock.Formats.Answers;

/// <summary>
/// An answer as a workbook, with the sheets matrix, arcs, paths, nodes and summary, where each applies. No answer is
/// too large: a long table goes on in further sheets, and the summary says what was left out.
/// </summary>
internal sealed class AnswerWorkbook(Problem problem, FlowAnswer answer, int mostRows = WorkbookWriter.MostRows)
{
    private readonly List<(string Name, IEnumerable<Cell[]> Rows)> sheets = [];
    private readonly List<string> notes = [.. problem.ReadingNotes.Union(problem.Notes)];

    public void Write(Stream output, bool withPaths)
    {
        if (problem is { Model.FillWorkbook: { } fill, ModelSensitivity: null } && !withPaths
            && answer is FeasibleFlow plan)
        {
            fill(output, problem.Model.ValuesOf(plan.Flows, problem.Notation));
            return;
        }

        var (network, facts) = (problem.Network, new AnswerFacts(problem, answer));
        if (problem.Model is { } model)
            Add("variables", ModelRows.Variables(problem, model, answer), model.VariableCount);
        if (problem.ModelSensitivity is { } found)
            Add("constraints", ModelRows.Constraints(found), found.Prices.Count);
        AddMatrix();
        AddArcs(facts);
        if (withPaths && answer is FeasibleFlow flow)
        {
            Cell[][] paths = [.. AnswerRows.Paths(problem, flow).Select(row => Array.ConvertAll(row, Shortened))];
            Add("paths", paths, paths.Length - 1);
        }

        Add("nodes", AnswerRows.Nodes(facts), network.NodeCount);

        // A workbook opens at its first sheet, which must not pass for a flow if there is none.
        sheets.Insert(facts.HasFlow ? sheets.Count : 0, ("summary", Summary(facts)));
        WorkbookWriter.Write(output, [.. sheets]);
    }

    private static Cell Shortened(Cell cell)
    {
        const string Ending = "... (cut short; --format csv gives it whole)";
        return cell.Text is { Length: > WorkbookWriter.MostLetters } text
            ? text[..(WorkbookWriter.MostLetters - Ending.Length)] + Ending
            : cell;
    }

    private void AddMatrix()
    {
        if (FlowMatrix.Of(problem, answer) is not { } matrix)
            return;
        if (matrix.Shape.Columns.Count < WorkbookWriter.MostColumns)
            Add("matrix", matrix.Rows(), matrix.Shape.Rows.Count);
        else
            notes.Add("the matrix is too wide for a sheet; --format csv gives it");
    }

    private void AddArcs(AnswerFacts facts)
    {
        int all = problem.Network.ArcCount;
        int[] arcs = [.. Enumerable.Range(0, all)
            .Where(arc => all < mostRows || facts.FlowOf(arc) != 0 || facts.ProofArcs.Contains(arc))];
        if (arcs.Length < all)
            notes.Add($"a sheet cannot hold all {all:N0} arcs, so only those with flow or a mark are listed");
        Add("arcs", AnswerRows.Arcs(facts, arcs), arcs.Length);
    }

    private void Add(string name, IEnumerable<Cell[]> rows, int count)
    {
        int perSheet = mostRows - 1;
        for (int start = 0; start == 0 || start < count; start += perSheet)
        {
            string title = start == 0 ? name : $"{name} {1 + (start / perSheet)}";
            sheets.Add((title, rows.Take(1).Concat(rows.Skip(1 + start).Take(perSheet))));
        }
    }

    private IEnumerable<Cell[]> Summary(AnswerFacts facts)
    {
        Cell Total(IEnumerable<(int, Int128)>? amounts) =>
            TableRows.Amount(problem, amounts?.Any() == true ? Leftovers.Total(amounts) : null);
        Cell[][] rows =
        [
            ["item", "value"],
            ["status", Vocabulary.StatusOf(answer)],
            ["answer", Explanation.Of(problem, answer)],
            ["objective", problem.Objective(Vocabulary.ObjectiveOf(answer))],
            ["sent", TableRows.Amount(problem, answer.Throughput?.Amount)],
            ["unmet demand", Total(facts.Leftovers?.Unmet)],
            ["spare supply", Total(facts.Leftovers?.Spare)],
            ["error bound", problem.Notation.ErrorBound],
            .. TableRows.Settings(problem).Select(setting => (Cell[])[setting.Name, setting.Value]),
            ["engine", Explanation.Work(answer.Statistics)],
            ["proof", Explanation.Proof(answer)],
            ["note", problem.Network.HasWaysBack ? "a negative flow goes against its arc, from 'to' to 'from'" : null],
            .. notes.Select(note => (Cell[])["note", Shortened(note)]),
        ];
        return rows.Where(row => row[1] != default);
    }
}
