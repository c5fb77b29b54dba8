using Penstock.Formats.Cells;
using Penstock.Formats.Models.Formulas;
using Penstock.Formats.Models.Linear;

namespace Penstock.Formats.Models.Solver;

/// <summary>
/// The model that Excel's Solver, or OpenSolver, saves with a sheet in hidden names: solver_adj has the variable cells,
/// solver_opt the objective, and solver_lhs1, solver_rel1 and solver_rhs1 the first of solver_num constraints.
/// </summary>
internal sealed class SavedModel
{
    public const int MostVariables = 1_000_000;

    /// <summary>What making a variable or a constraint of a cell takes, in time and memory.</summary>
    private const int StepsForACell = 24;

    private readonly Book book;
    private readonly Calculator calculator;
    private readonly CellLabels labels;
    private readonly Sheet? scope;
    private readonly Dictionary<Slot, int> variableOf = [];
    private readonly HashSet<int> boundedBelow = [];

    /// <exception cref="UnusableModelException">It is incomplete, out of date, or not linear.</exception>
    public SavedModel(Book book, Sheet home, Sheet? scope, CellLabels labels)
    {
        (this.book, Home, this.scope, this.labels, calculator) = (book, home, scope, labels, new Calculator(book));
        try
        {
            ReadVariables();
            ReadObjective();
            ReadConstraints();
        }
        catch (OverflowException)
        {
            throw new UnusableModelException("a number in it is beyond 1e28", statesAProblem: true);
        }
    }

    private enum Relation
    {
        AtMost = 1,
        Equal,
        AtLeast,
        Integer,
        Binary,
        AllDifferent,
    }

    public Sheet Home { get; }

    public LinearModel Linear { get; } = new();

    public List<Slot> Cells { get; } = [];

    /// <summary>The variables that the objective multiplies by an empty cell.</summary>
    public int[] Unpriced { get; private set; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The sheets that have variable cells, each with the scope of its names.</summary>
    public static List<(Sheet Home, Sheet? Scope)> In(Book book)
    {
        var calculator = new Calculator(book);
        Sheet? HomeOf(Slot name) =>
            calculator.AreasOf(name) is [var first, ..] && name.Sheet is null ? first.Sheet : name.Sheet;
        var found = book.Names.Where(name => "solver_adj".Equals(name.Name, StringComparison.OrdinalIgnoreCase))
            .OrderBy(name => name.Sheet is null)
            .ToLookup(HomeOf, name => name.Sheet);
        return [.. book.Sheets.Where(found.Contains).Select(sheet => (sheet, found[sheet].First()))];
    }

    /// <summary>What the objective cell showed when the workbook was saved.</summary>
    public static decimal? SavedObjective(Book book, Sheet? scope) =>
        book.NameIn(scope, "solver_opt") is { } name && new Calculator(book).AreasOf(name) is [var area]
            ? (area.Sheet[area.Top, area.Left]?.Saved as Amount)?.Constant
            : null;

    public string Mention(Slot cell, bool isInTable = true) => labels.Of(cell, isInTable) is { Length: > 0 } label
        ? $"{cell.From(Home)} ({label})"
        : cell.From(Home);

    /// <summary>A limit of 1e20 or more is none, as in other models.</summary>
    private static decimal Side(decimal value) =>
        Math.Abs(value) >= 1e20m ? Math.Sign(value) * Interval.Infinity : value.ToDigits(Decimals.DigitsOfADouble);

    private Slot? Setting(string key) => book.NameIn(scope, $"solver_{key}");

    private int? Option(string key) =>
        Setting(key) is { } name && Arithmetic.AsAmount(calculator.ResultOf(name).Value) is Amount number
            ? int.CreateSaturating(number.Constant)
            : null;

    private List<Slot> CellsOf(string key, string what)
    {
        var areas = calculator.AreasOf(Setting(key) ?? throw new UnusableModelException($"{what} is missing"))
            ?? throw new UnusableModelException($"{what} refers to cells that no longer exist");
        long count = areas.Sum(area => area.Size);
        if (count > MostVariables)
            throw new UnusableModelException($"{what} has more than the limit of {MostVariables:N0} cells");
        book.Spend(StepsForACell * count);
        return [.. areas.SelectMany(area =>
            Enumerable.Range(0, (int)area.Size).Select(index => book.Touch(area.Sheet, area.AddressAt(index))))];
    }

    private void ReadVariables()
    {
        foreach (var cell in CellsOf("adj", "its range of variables").Distinct())
        {
            variableOf[cell] = Cells.Count;
            if (cell.Saved is Words words && words.Number is null && words.Text.Any(char.IsLetter))
                throw OutOfDate($"the variable cell {cell.From(Home)} holds the text {CellText.Quote(words.Text)}");
            if (cell.Formula?.Steps.Exists(step => step is not (Step.Literal or Step.Call)) == true)
                throw OutOfDate($"the variable cell {cell.From(Home)} holds a formula that uses other cells");
            calculator.Give(cell, calculator.Arithmetic.Variable(Linear.AddVariable(cell.From(Home), Interval.Free)));
            Cells.Add(cell);
        }

        Linear.LabelOf = variable => labels.Of(Cells[variable]);
    }

    private static UnusableModelException OutOfDate(string sign) => new($"it seems out of date: {sign}");

    private void ReadObjective()
    {
        if (Option("typ") is not (null or 1 or 2))
        {
            throw new UnusableModelException(
                "it asks for a given value of the objective, not the least or the greatest");
        }

        if (Option("typ") is null)
            Warnings.Add("the Solver model states no sense, so it is minimized, as OpenSolver does");
        var cell = CellsOf("opt", "its objective")[0];
        var objective = AmountOf(calculator.ResultOf(cell).Value, cell, "the objective");
        if (objective.Part is null)
            throw OutOfDate($"the objective {cell.From(Home)} does not depend on the variable cells");
        (Linear.Maximizes, Linear.ObjectiveName) = (Option("typ") == 1, Mention(cell, isInTable: false));
        Linear.Constant = objective.Constant.ToDigits(Decimals.DigitsOfADouble);
        foreach (var (variable, factor) in calculator.Arithmetic.TermsOf(objective))
            Linear.VariableAt(variable).Cost = factor.ToDigits(Decimals.DigitsOfADouble);
        Unpriced = [.. calculator.Arithmetic.Unpriced.Order()];
    }

    /// <summary>Solver leaves the names of deleted constraints behind, after the last that counts.</summary>
    private void ReadConstraints()
    {
        int? count = Option("num");
        for (int number = 1; count is null ? Setting($"lhs{number}") is not null : number <= count; number++)
        {
            var cells = CellsOf($"lhs{number}", $"its constraint {number}");
            var relation = (Relation)(Option($"rel{number}") ?? 0);
            if (relation is Relation.AtMost or Relation.Equal or Relation.AtLeast)
                ReadLimits(cells, relation, number);
            else if (relation is Relation.Integer or Relation.Binary)
                cells.ForEach(cell => MakeWhole(cell, relation));
            else if (relation == Relation.AllDifferent)
                throw new UnusableModelException($"its constraint {number} is 'dif', which is not linear", true);
            else
                throw new UnusableModelException($"its constraint {number} has no relation");
        }

        // "Make unconstrained variables non-negative" spares those that have a lower bound of their own.
        bool areNonNegative = Option("neg") is null or 1;
        for (int variable = 0; areNonNegative && variable < Cells.Count; variable++)
        {
            if (!boundedBelow.Contains(variable))
                Linear.VariableAt(variable).Lower = 0;
        }
    }

    private void MakeWhole(Slot cell, Relation relation)
    {
        if (!variableOf.TryGetValue(cell, out int index))
            throw OutOfDate($"{cell.From(Home)} must be whole, but is no variable cell");
        ref var variable = ref Linear.VariableAt(index);
        variable.IsInteger = Option("rlx") != 1;
        if (relation == Relation.Binary)
            variable.Bounds = variable.Bounds.Within(new Interval(0, 1));
    }

    private void ReadLimits(List<Slot> cells, Relation relation, int number)
    {
        var name = Setting($"rhs{number}") ?? throw new UnusableModelException($"its constraint {number} has no limit");
        var limits = Block.Of(calculator.ResultOf(name).Value).Cells;
        if (limits.Length != 1 && limits.Length != cells.Count)
            throw OutOfDate($"the two sides of its constraint {number} differ in size");

        var math = calculator.Arithmetic;
        foreach (var (index, cell) in cells.Index())
        {
            var limit = AmountOf(limits[limits.Length == 1 ? 0 : index], cell, "the limit of");
            var sum = AmountOf(calculator.ResultOf(cell).Value, cell, "the constraint");
            var excess = (Amount)math.Sum([sum, limit.Times(-1)]);
            decimal side = Side(-excess.Constant);
            var bounds = new Interval(
                relation == Relation.AtMost ? -Interval.Infinity : side,
                relation == Relation.AtLeast ? Interval.Infinity : side);
            if (limit.Part is null && variableOf.TryGetValue(cell, out int own))
            {
                Linear.VariableAt(own).Bounds = Linear.VariableAt(own).Bounds.Within(bounds);
                if (bounds.HasLower)
                    boundedBelow.Add(own);
                continue;
            }

            int row = Linear.AddRow(Mention(cell), bounds);
            Linear.Terms.AddRange(math.TermsOf(excess).Select(term => new Term(row, term.Variable, term.Factor)));
        }
    }

    private Amount AmountOf(Value value, Slot cell, string role)
    {
        var number = Arithmetic.AsAmount(value);
        if (number is not Fault fault)
            return (Amount)number;
        string subject = $"{role} {CellText.Quote(Mention(cell))}";
        if (value is Words words)
            throw OutOfDate($"{subject} is the text {CellText.Quote(words.Text)}");
        string source = fault.Cell is { } other && other != cell
            && other.Name?.StartsWith("solver_", StringComparison.Ordinal) != true
            ? $" depends on {CellText.Quote(other.From(Home))}, and that"
            : "";
        throw new UnusableModelException($"{subject}{source} {fault.Cause}", fault.Kind != FaultKind.Error);
    }
}
