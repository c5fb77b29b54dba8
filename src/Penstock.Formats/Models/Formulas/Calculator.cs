using ClosedXML.Parser;
using Penstock.Formats.Cells;
using Penstock.Formats.Cells.Workbooks;

namespace Penstock.Formats.Models.Formulas;

/// <summary>
/// Works out cells in terms of some given ones. A formula that does not depend on those is a constant, and keeps the
/// value that Excel saved. Cells wait on a stack of its own, so a chain may have any length.
/// </summary>
internal sealed class Calculator(Book book)
{
    /// <summary>A longer range, such as A:A, is cut to the size of the workbook.</summary>
    private const int LongestWholeRange = 1024;

    private static readonly Result Circular = new(new Fault(FaultKind.Error, "is part of a circular reference"), true);

    private readonly Dictionary<Slot, Result> results = [];
    private readonly Dictionary<Area, Result> blocks = [];
    private readonly Dictionary<Formula, Result> arrays = [];

    public Arithmetic Arithmetic { get; } = new(book);

    /// <summary>Must come before any cell is worked out.</summary>
    public void Give(Slot cell, Value value) => results[cell] = new Result(value, Depends: true);

    public Result ResultOf(Slot? target)
    {
        Stack<(Slot Slot, bool IsReady)> waiting = [];
        void Await(Slot? slot)
        {
            if (slot?.Formula is not null && !results.ContainsKey(slot))
                waiting.Push((slot, false));
        }

        for (Await(target); waiting.TryPop(out var next);)
        {
            if (next.IsReady)
            {
                results[next.Slot] = Finish(next.Slot);
            }
            else if (results.TryAdd(next.Slot, Circular))
            {
                waiting.Push((next.Slot, true));
                AwaitPrecedents(next.Slot, Await);
            }
        }

        return Known(target);
    }

    /// <summary>The ranges that a name stands for. Null if it is more than references, names and commas.</summary>
    public List<Area>? AreasOf(Slot name, int depth = 0)
    {
        List<Area> areas = [];
        var steps = name.Formula!.Steps;
        book.Spend(steps.Count);
        foreach (var step in steps.Where(step => step is not Step.Call { Function: "," }))
        {
            var found = WholeAreaOf(step, name) is { } area ? [area]
                : NameOf(step, name) is { } other && depth < Formula.MostDepth ? AreasOf(other, depth + 1)
                : null;
            if (found is null)
                return null;
            book.Spend(found.Count);
            areas.AddRange(found);
        }

        return areas;
    }

    private Result Known(Slot? slot) =>
        slot is not null && results.TryGetValue(slot, out var result) ? result : new(slot?.Saved ?? Value.Blank, false);

    private void AwaitPrecedents(Slot slot, Action<Slot?> visit)
    {
        book.Spend(slot.Formula!.Steps.Count);
        foreach (var step in slot.Formula.Steps)
        {
            visit(NameOf(step, slot));
            if (AreaOf(step, slot) is not { } area || blocks.ContainsKey(area))
                continue;
            book.Spend(area.Size);
            for (int index = (int)area.Size - 1; index >= 0; index--)
                visit(area.Sheet.Cells.GetValueOrDefault(area.AddressAt(index).Order));
        }
    }

    private Slot? NameOf(Step step, Slot user) => step is Step.Name name
        ? book.NameIn(name.Sheet is null ? user.Sheet : book.SheetNamed(name.Sheet), name.Text)
        : null;

    private Area? AreaOf(Step step, Slot user) => WholeAreaOf(step, user) is not { } area ? null : area with
    {
        Height = Math.Min(area.Height, Math.Max(LongestWholeRange, book.Extent.Rows)),
        Width = Math.Min(area.Width, Math.Max(LongestWholeRange, book.Extent.Columns)),
    };

    private Area? WholeAreaOf(Step step, Slot user)
    {
        if (step is Step.Name whole && NameOf(step, user) is null)
            step = new Step.TablePart(whole.Text, default, null, null);
        if (step is Step.TablePart part)
        {
            book.Spend(part.Table is null ? book.Tables.Count : 0);
            var table = part.Table is null
                ? book.Tables.Values.FirstOrDefault(table => table.Whole.Holds(user))
                : book.Tables.GetValueOrDefault(part.Table);
            return table?.PartOf(part, user.Address.Row);
        }

        if (step is not Step.Cells cells
            || (cells.Sheet is null ? user.Sheet : book.SheetNamed(cells.Sheet)) is not { } sheet)
        {
            return null;
        }

        var formula = user.Formula!;
        var place = formula.IsArray ? formula.Origin : user.Address;
        var (down, right) = (place.Row - formula.Origin.Row, place.Column - formula.Origin.Column);
        if (Area.Of(sheet, cells.Range, down, right) is not { } area)
            return null;
        return cells.ShapeOf is { } other && WholeAreaOf(formula.Steps[other], user) is { } shape
            ? area with { Height = shape.Height, Width = Math.Min(shape.Width, CellAddress.ColumnCount - area.Left) }
            : area;
    }

    private Result Gather(Area area)
    {
        if (area.Size == 1)
            return Known(area.Sheet[area.Top, area.Left]);
        if (blocks.TryGetValue(area, out var known))
            return known;
        var values = new Value[area.Size];
        bool depends = false;
        for (int index = 0; index < values.Length; index++)
        {
            var result = Known(area.Sheet.Cells.GetValueOrDefault(area.AddressAt(index).Order));
            (values[index], depends) = (result.Value, depends || result.Depends);
        }

        var block = new Block(area.Height, area.Width, values) { Origin = (area.Top, area.Left) };
        return blocks[area] = new Result(block, depends);
    }

    private Result Run(Slot slot)
    {
        var steps = slot.Formula!.Steps;
        var values = new Value[steps.Count];
        bool depends = false;
        for (int at = 0; at < values.Length; at++)
        {
            var result = steps[at] switch
            {
                Step.Literal literal => new Result(literal.Value, false),
                Step.Opaque opaque => new Result(opaque.Fault, true),
                Step.Call call => new Result(
                    Functions.Apply(call.Function, Array.ConvertAll(call.Arguments, step => values[step]), Arithmetic),
                    Depends: false),
                var step when AreaOf(step, slot) is { } area => Gather(area),
                var step when NameOf(step, slot) is { } name => IsRelative(name)
                    ? new Result(Fault.Unknown($"{CellText.Quote(name.Name)}, a name with no $ in its reference"), true)
                    : Known(name),
                var step => new Result(Fault.Error(step is Step.Name ? "#NAME?" : "#REF!"), true),
            };
            (values[at], depends) = (result.Value, depends || result.Depends);
        }

        return new Result(values[^1], depends);
    }

    /// <summary>Such a name means other cells wherever it is used.</summary>
    private static bool IsRelative(Slot name) =>
        name.Formula!.Steps.OfType<Step.Cells>().Any(cells =>
            cells.Range.First is { RowType: ReferenceAxisType.Relative } or { ColumnType: ReferenceAxisType.Relative });

    private Result Finish(Slot slot)
    {
        var formula = slot.Formula!;
        var (value, depends) = !formula.IsArray ? Run(slot)
            : arrays.TryGetValue(formula, out var whole) ? whole
            : arrays[formula] = Run(slot);
        if (value is Block block && slot.Name is null)
        {
            var (top, left) = formula.IsArray ? (formula.Origin.Row, formula.Origin.Column) : block.Origin ?? (-1, -1);
            int row = block.Height == 1 ? 0 : slot.Address.Row - top;
            int column = block.Width == 1 ? 0 : slot.Address.Column - left;
            value = row < 0 || column < 0 || (top < 0 && block.Cells.Length > 1)
                ? Fault.NotANumber
                : block.At(row, column);
        }

        // A library that cannot calculate saves a 0, so that is trusted only where there is nothing better.
        bool isSure = !book.AwaitsCalculation && slot.Saved is not Amount { Constant: 0 };
        if (!depends && slot.Saved is { } saved && (isSure || (value is Fault && !book.HasOnlyZeros)))
            value = saved;
        if (value is Fault { Cell: null } fault)
            value = new Fault(fault.Kind, fault.Cause, slot);
        return new Result(value == Value.Blank && slot.Name is null ? Amount.Zero : value, depends);
    }
}

/// <summary>The value of a cell, and whether it depends on any of the given cells.</summary>
internal readonly record struct Result(Value Value, bool Depends);
