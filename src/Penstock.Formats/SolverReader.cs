using Penstock.Formats.Cells;
using Penstock.Formats.Cells.Workbooks;
using Penstock.Formats.Distributions;
using Penstock.Formats.Models.Formulas;
using Penstock.Formats.Models.Linear;
using Penstock.Formats.Models.Networks;
using Penstock.Formats.Models.Solver;
using Penstock.Formats.Problems;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats;

/// <summary>
/// Chooses between a workbook's saved Solver models and its tables. A model states its problem, so it wins, unless it
/// is broken or the options ask for a table. Whichever loses is named.
/// </summary>
internal sealed class SolverReader(Reading reading, Book book, Func<Reading, Problem> readTable)
{
    /// <summary>A larger problem is not solved merely to compare readings.</summary>
    private const int MostArcsCompared = 100_000;

    private const int MostCellsCompared = 100_000;
    private const int MostNamed = 3;

    /// <summary>Solver's own tolerance.</summary>
    private const double SavedPrecision = 1e-6;

    private readonly CellLabels labels = new();
    private (Problem? Problem, string Description)? table;

    private Problem? Table => (table ??= ReadTable()).Problem;

    private bool IsSmall => book.Sheets.Sum(sheet => sheet.Cells.Count) <= MostCellsCompared;

    private Hint AsTable => new(
        "For the table alone",
        reading.Options with { Layout = Table?.Matrix is null ? TableLayout.List : TableLayout.Matrix });

    /// <summary>Null if the file is to be read as tables. The input is then ready for that.</summary>
    /// <exception cref="InputException">
    /// The workbook states a problem that is no network, or several problems.
    /// </exception>
    public static Problem? TryRead(
        ref DecodedInput input, Reading reading, List<IDisposable> opened, Func<Reading, Problem> readTable)
    {
        var onlyLayout = reading.Options with { Sheet = null, Balance = null, Maximize = false };
        if (!WorkbookReader.IsOne(input.Head()) || ArrayCells.IsOne(input.Head()) || reading.HasStages
            || ModelReader.ChangingArgument(reading, onlyLayout) is not null)
        {
            return null;
        }

        var bytes = WorkbookReader.Bounded(input, reading.File.Name);
        opened.Add(bytes);
        var (reader, book, outcomes) = WorkbookReader.Open(bytes, reading.File.Name, package =>
        {
            var book = new Book(package);
            var reader = new SolverReader(reading, book, readTable);
            return (reader, book, reader.ReadAll());
        });
        var chosen = outcomes.Count == 0 ? null : reader.Choose(outcomes);
        if (chosen is not { Saved: { } saved, Network: { } network })
        {
            input = bytes.Open();
            return null;
        }

        using var original = new MemoryStream();
        bytes.Rewind().CopyTo(original);
        byte[] copy = original.ToArray();
        network.FillWorkbook = (output, values) =>
            FilledWorkbook.Write(output, copy, book, saved.Cells, values, reading.File.Name);
        return ModelReader.WithNamesOfArcs(network.Problem, reading);
    }

    private static ExactNumber? OptimumOf(Problem? problem) =>
        problem is { Network.ArcCount: <= MostArcsCompared }
        && problem.SolvePrecisely(new SolveOptions(), default) is (var solved, OptimalFlow best)
            ? solved.Objective(best.Cost)
            : null;

    private static bool AreClose(ExactNumber? first, ExactNumber? second) =>
        (first?.ToDouble(), second?.ToDouble()) is ({ } one, { } two)
            && Math.Abs(one - two) <= SavedPrecision * Math.Abs(one);

    private string Place(Sheet sheet) => $"{reading.File}: sheet {CellText.Quote(sheet.Title)}";

    private List<Outcome> ReadAll()
    {
        List<(Sheet Home, Sheet? Scope)> found = [];
        try
        {
            found = SavedModel.In(book);
            if (reading.Options.Sheet is { } wanted)
            {
                var (title, range) = CellRange.Split(wanted);
                var sheet = book.SheetNamed(wanted) ?? book.Sheets.FirstOrDefault(sheet =>
                    range is null && sheet.Title.Trim().Equals(title.Trim(), StringComparison.OrdinalIgnoreCase));
                found.RemoveAll(model => model.Home != sheet);
            }

            if (found.Count > 0)
                book.ReadCells();
        }
        catch (UnusableModelException fault)
        {
            reading.Warn($"{reading.File}: its Solver model is not used: {fault.Message}");
            return [];
        }

        return found.ConvertAll(model => Read(model.Home, model.Scope));
    }

    private Outcome Read(Sheet home, Sheet? scope)
    {
        var outcome = new Outcome(home);
        try
        {
            outcome.SavedObjective = SavedModel.SavedObjective(book, scope)?.Exact();
            outcome.Saved = new SavedModel(book, home, scope, labels);
            outcome.Network = Recognition.Of(outcome.Saved.Linear, Place(home), reading.Options.Tolerance);
        }
        catch (UnusableModelException fault)
        {
            outcome.Fault = $"{Place(home)}: its Solver model cannot be used: {fault.Message}";
            outcome.StatesAProblem = fault.StatesAProblem;
        }
        catch (InputException fault)
        {
            (outcome.Fault, outcome.StatesAProblem) = (fault.Message, true);
        }

        return outcome;
    }

    private (Problem?, string) ReadTable()
    {
        try
        {
            var trial = reading.Trial(reading.Options, _ => true, depth: int.MaxValue);
            return (readTable(trial), trial.Recognised.FirstOrDefault() ?? "");
        }
        catch (Exception fault) when (fault is InputException or IOException or OverflowException)
        {
            return (null, "");
        }
    }

    private Outcome? Choose(List<Outcome> outcomes)
    {
        var usable = outcomes.FindAll(outcome => outcome.Network is not null);
        bool changesSense = reading.Options.Maximize && usable is not [{ Saved.Linear.Maximizes: true }];
        if ((reading.ChosenBalance is not null || changesSense) && Table is not null)
        {
            reading.Warn(
                $"{reading.File}: its Solver model is not used, since {(changesSense ? "--maximize" : "--balance")} "
                + "asks for a table; to solve the model, leave that out");
            return null;
        }

        if (usable.Count == 0)
            return FallBack(outcomes);
        if (usable.Count > 1)
            return Several(usable);

        var only = usable[0];
        ModelReader.RefuseOptions(
            only.Saved!.Linear, reading, Place(only.Sheet), reading.Options with { Sheet = null });
        outcomes.FindAll(other => other != only).ForEach(other => reading.Warn(other.Fault!));
        only.Saved.Warnings.ForEach(warning => reading.Warn($"{Place(only.Sheet)}: {warning}"));
        SettleEmptyPrices(only, only.Saved);
        ModelReader.Describe(only.Saved.Linear, reading, $"{Place(only.Sheet)}: a Solver model");
        if (!reading.IsTrial && IsSmall && Table is { } rival)
            Compare(only.Network!, rival);
        return only;
    }

    private void Compare(ModelNetwork model, Problem rival)
    {
        var theirs = OptimumOf(rival);
        bool isSame = theirs is not null && AreClose(theirs, OptimumOf(model.Problem));
        model.AsTable = (rival, isSame);
        if (theirs is not null && theirs != 0 && !isSame && !model.Linear.Maximizes)
        {
            reading.Warn($"{reading.File}: the Solver model is solved. Read as a table, the workbook states another "
                + $"problem, whose optimum is {theirs}{reading.Aside(AsTable)}");
        }
    }

    /// <summary>
    /// A sheet's table may stand in for a model that is broken. For one that is only beyond Penstock it would be
    /// another problem, unless its optimum is the one that Solver left on the sheet.
    /// </summary>
    private Outcome? FallBack(List<Outcome> outcomes)
    {
        bool RulesOutTable(Outcome outcome) => outcome.StatesAProblem && (Table is null
            || (table!.Value.Description.StartsWith($"{Place(outcome.Sheet)}:", StringComparison.Ordinal)
                && (outcome.SavedObjective == 0 || !AreClose(outcome.SavedObjective, OptimumOf(Table)))));
        if (outcomes.Find(RulesOutTable) is { } beyond)
            throw reading.Refusal(beyond.Fault!, Table is null ? [] : [AsTable with { IsAside = true }]);
        if (IsSmall && Table is { Terminals: null, Network: var network } && !network.Supplies.ContainsAnyExcept(0))
            throw new InputException(outcomes[0].Fault!);
        reading.Preamble = outcomes[0].Fault;
        outcomes.ForEach(outcome => reading.Warn($"{outcome.Fault}. So the workbook is read as tables"));
        return null;
    }

    /// <summary>A table that solves one of them has always been this workbook's answer, and stays so.</summary>
    private Outcome? Several(List<Outcome> usable)
    {
        string cause = $"{reading.File}: {usable.Count:N0} sheets have a Solver model";
        var hints = usable.Select(outcome => outcome.Sheet.Title).Select(title =>
            new Hint($"For the one on {CellText.Quote(title)}", reading.Options with { Sheet = title }));
        if (OptimumOf(Table) is not { } theirs
            || !usable.Exists(outcome => AreClose(theirs, OptimumOf(outcome.Network!.Problem))))
        {
            throw reading.Refusal(cause, hints);
        }

        reading.Warn($"{cause}, and none is used{string.Concat(hints.Take(MostNamed).Select(reading.Aside))}");
        return null;
    }

    /// <summary>
    /// To Excel an empty price is 0, and to a planner it is a route that does not exist. Excel's reading stands, unless
    /// the result saved on the sheet is the optimum only of the planner's.
    /// </summary>
    private void SettleEmptyPrices(Outcome outcome, SavedModel saved)
    {
        if (saved.Unpriced is not [var first, ..] unpriced)
            return;
        string cells = CellText.Quote(saved.Mention(saved.Cells[first]))
            + (unpriced.Length > 1 ? $" and {CellText.Count(unpriced.Length - 1, "more variable")}" : "");
        string finding = $"{Place(outcome.Sheet)}: the objective has no number for the price of {cells}";
        var (linear, before) = (saved.Linear, Array.ConvertAll(unpriced, variable => saved.Linear.Variables[variable]));
        if (outcome.SavedObjective is { } shown && shown != 0 && OptimumOf(outcome.Network!.Problem) is { } open
            && !AreClose(shown, open)
            && Array.TrueForAll(unpriced, variable => saved.Cells[variable].Saved is null or Amount { Constant: 0 }))
        {
            foreach (int variable in unpriced)
                linear.VariableAt(variable).Bounds = linear.Variables[variable].Bounds.Within(Interval.Exactly(0));
            var closed = Recognition.Of(linear, Place(outcome.Sheet), reading.Options.Tolerance);
            if (AreClose(shown, OptimumOf(closed.Problem)))
            {
                outcome.Network = closed;
                reading.Warn($"{finding}. They are held at 0, since only that gives the result saved on the sheet. "
                    + $"Solver would now take those prices as 0, and find {open}; for that, write 0 in them");
                return;
            }

            foreach (var (variable, stated) in unpriced.Zip(before))
                linear.Variables[variable] = stated;
        }

        reading.Warn(
            $"{finding}, so that counts as 0, as it does in Excel; to close a route, hold it at 0 by a constraint");
    }

    /// <summary>What came of one sheet's model: its network, or else a fault.</summary>
    private sealed class Outcome(Sheet sheet)
    {
        public Sheet Sheet => sheet;

        public ExactNumber? SavedObjective { get; set; }

        public SavedModel? Saved { get; set; }

        public ModelNetwork? Network { get; set; }

        public string? Fault { get; set; }

        /// <summary>Whether it is sound, and only beyond Penstock.</summary>
        public bool StatesAProblem { get; set; }
    }
}
