using ClosedXML.Parser;
using Steps = System.Collections.Generic.List<Penstock.Formats.Models.Formulas.Step>;

namespace Penstock.Formats.Models.Formulas;

/// <summary>
/// Takes down what ClosedXML.Parser finds in a formula as steps. Each method returns its step's index.
/// </summary>
internal sealed class StepFactory : IAstFactory<Value, int, Steps>
{
    private static readonly Step.Literal Outside = new(Fault.Unknown("another workbook"));

    public static StepFactory Instance { get; } = new();

    public Value LogicalValue(Steps context, SymbolRange range, bool value) => Truth.Of(value);

    public Value NumberValue(Steps context, SymbolRange range, double value) => Book.NumberOf(value);

    public Value TextValue(Steps context, SymbolRange range, string text) => new Words(text);

    public Value ErrorValue(Steps context, SymbolRange range, ReadOnlySpan<char> error) => Fault.Error($"{error}");

    public int ArrayNode(Steps context, SymbolRange range, int rows, int columns, IReadOnlyList<Value> elements) =>
        Add(context, new Block(rows, columns, [.. elements]));

    public int BlankNode(Steps context, SymbolRange range) => Add(context, Value.Blank);

    public int LogicalNode(Steps context, SymbolRange range, bool value) => Add(context, Truth.Of(value));

    public int ErrorNode(Steps context, SymbolRange range, ReadOnlySpan<char> error) =>
        Add(context, Fault.Error($"{error}"));

    public int NumberNode(Steps context, SymbolRange range, double value) => Add(context, Book.NumberOf(value));

    public int TextNode(Steps context, SymbolRange range, string text) => Add(context, new Words(text));

    public int Reference(Steps context, SymbolRange range, ReferenceArea reference) =>
        Add(context, new Step.Cells(null, reference));

    public int SheetReference(Steps context, SymbolRange range, string sheet, ReferenceArea reference) =>
        Add(context, new Step.Cells(sheet, reference));

    public int BangReference(Steps context, SymbolRange range, ReferenceArea reference) =>
        Opaque(context, "a reference to whichever sheet is open");

    public int Reference3D(
        Steps context, SymbolRange range, string firstSheet, string lastSheet, ReferenceArea reference) =>
        Opaque(context, "a range across several sheets");

    public int ExternalSheetReference(
        Steps context, SymbolRange range, int workbookIndex, string sheet, ReferenceArea reference) =>
        Add(context, workbookIndex == 0 ? new Step.Cells(sheet, reference) : Outside);

    public int ExternalReference3D(
        Steps context, SymbolRange range, int workbookIndex, string firstSheet, string lastSheet,
        ReferenceArea reference) => Add(context, Outside);

    public int Function(Steps context, SymbolRange range, ReadOnlySpan<char> functionName, IReadOnlyList<int> arguments)
    {
        string name = $"{functionName}".ToUpperInvariant().Replace("_XLFN.", "", StringComparison.Ordinal);
        if (name is "OFFSET" or "INDIRECT")
            return Opaque(context, name);
        if (name == "SUMIF" && arguments is [var tested, _, var added] && context[added] is Step.Cells cells)
            context[added] = cells with { ShapeOf = tested };
        return Add(context, new Step.Call(name, [.. arguments]));
    }

    public int Function(
        Steps context, SymbolRange range, string sheetName, ReadOnlySpan<char> functionName, IReadOnlyList<int> args) =>
        Opaque(context, "a macro");

    public int ExternalFunction(
        Steps context, SymbolRange range, int workbookIndex, string sheetName, ReadOnlySpan<char> functionName,
        IReadOnlyList<int> arguments) => Add(context, Outside);

    public int ExternalFunction(
        Steps context, SymbolRange range, int workbookIndex, ReadOnlySpan<char> functionName,
        IReadOnlyList<int> arguments) => Add(context, Outside);

    public int CellFunction(Steps context, SymbolRange range, RowCol cell, IReadOnlyList<int> arguments) =>
        Opaque(context, "a cell as a function");

    public int StructureReference(
        Steps context, SymbolRange range, StructuredReferenceArea area, string? firstColumn, string? lastColumn) =>
        Add(context, new Step.TablePart(null, area, firstColumn, lastColumn));

    public int StructureReference(
        Steps context, SymbolRange range, string table, StructuredReferenceArea area, string? firstColumn,
        string? lastColumn) => Add(context, new Step.TablePart(table, area, firstColumn, lastColumn));

    public int ExternalStructureReference(
        Steps context, SymbolRange range, int workbookIndex, string table, StructuredReferenceArea area,
        string? firstColumn, string? lastColumn) => Add(context, Outside);

    public int Name(Steps context, SymbolRange range, string name) => Add(context, new Step.Name(null, name));

    public int SheetName(Steps context, SymbolRange range, string sheet, string name) =>
        Add(context, new Step.Name(sheet, name));

    public int BangName(Steps context, SymbolRange range, string name) => Add(context, new Step.Name(null, name));

    public int ExternalName(Steps context, SymbolRange range, int workbookIndex, string name) =>
        Add(context, workbookIndex == 0 ? new Step.Name(null, name) : Outside);

    public int ExternalSheetName(Steps context, SymbolRange range, int workbookIndex, string sheet, string name) =>
        Add(context, Outside);

    public int BinaryNode(Steps context, SymbolRange range, BinaryOperation operation, int leftNode, int rightNode)
    {
        string? sign = operation switch
        {
            BinaryOperation.Addition => "+",
            BinaryOperation.Subtraction => "-",
            BinaryOperation.Multiplication => "*",
            BinaryOperation.Division => "/",
            BinaryOperation.Power => "^",
            BinaryOperation.Concat => "&",
            BinaryOperation.Equal => "=",
            BinaryOperation.NotEqual => "<>",
            BinaryOperation.LessThan => "<",
            BinaryOperation.LessOrEqualThan => "<=",
            BinaryOperation.GreaterThan => ">",
            BinaryOperation.GreaterOrEqualThan => ">=",
            BinaryOperation.Union => ",",
            _ => null,
        };
        if (sign is not null)
            return Add(context, new Step.Call(sign, [leftNode, rightNode]));

        // Some programs write Plan!A1:Plan!A9.
        return operation == BinaryOperation.Range
            && (context[leftNode], context[rightNode]) is (Step.Cells first, Step.Cells last)
            && (last.Sheet ?? first.Sheet) == first.Sheet
            && first.Range.First == first.Range.Second && last.Range.First == last.Range.Second
            ? Add(context, new Step.Cells(first.Sheet, new ReferenceArea(first.Range.First, last.Range.First)))
            : Opaque(context, "a range that is itself worked out");
    }

    public int Unary(Steps context, SymbolRange range, UnaryOperation operation, int node) => operation switch
    {
        UnaryOperation.Minus => Add(context, new Step.Call("*", [node, Add(context, new Amount(-1))])),
        UnaryOperation.Percent => Add(context, new Step.Call("*", [node, Add(context, new Amount(0.01m))])),
        UnaryOperation.Plus => node,
        _ => Opaque(context, "the operator @ or #"),
    };

    public int Nested(Steps context, SymbolRange range, int node) => node;

    private static int Opaque(Steps steps, string what) => Add(steps, new Step.Opaque(Fault.Unknown(what)));

    private static int Add(Steps steps, Value value) => Add(steps, new Step.Literal(value));

    private static int Add(Steps steps, Step step)
    {
        steps.Add(step);
        return steps.Count - 1;
    }
}
