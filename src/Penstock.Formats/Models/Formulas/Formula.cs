using ClosedXML.Parser;
using Penstock.Formats.Cells;
using Penstock.Formats.Cells.Workbooks;

namespace Penstock.Formats.Models.Formulas;

/// <summary>One step of a formula. It refers only to earlier steps, so no formula is walked by recursion.</summary>
internal abstract record Step
{
    public sealed record Literal(Value Value) : Step;

    /// <summary>It may refer to any cell at all, so its saved value is no constant.</summary>
    public sealed record Opaque(Fault Fault) : Step;

    /// <summary><paramref name="ShapeOf"/> is the step whose size it takes, as SUMIF's third range does.</summary>
    public sealed record Cells(string? Sheet, ReferenceArea Range, int? ShapeOf = null) : Step;

    public sealed record TablePart(string? Table, StructuredReferenceArea Rows, string? First, string? Last) : Step;

    public sealed record Name(string? Sheet, string Text) : Step;

    /// <summary>A function, or an operator by its sign.</summary>
    public sealed record Call(string Function, int[] Arguments) : Step;
}

/// <summary>A formula as it is written at one cell. The cells that share it shift its relative references.</summary>
internal sealed class Formula(string text, CellAddress origin, bool isArray = false)
{
    /// <summary>Excel's own limit.</summary>
    public const int MostLetters = 8192;

    /// <summary>Brackets and signs in a row. Excel itself nests 64 functions.</summary>
    public const int MostDepth = 100;

    public CellAddress Origin => origin;

    public bool IsArray => isArray;

    /// <summary>The last gives the result.</summary>
    public List<Step> Steps => field ??= Parse();

    private static Step.Opaque Unreadable(string cause) => new(new Fault(FaultKind.Unknown, cause));

    private List<Step> Parse()
    {
        if (text.Length > MostLetters)
            return [Unreadable($"has a formula longer than the limit of {MostLetters:N0} characters")];
        if (Depth() > MostDepth)
            return [Unreadable($"has a formula nested deeper than the limit of {MostDepth}")];
        try
        {
            List<Step> steps = [];
            FormulaParser<Value, int, List<Step>>.CellFormulaA1(
                text.Trim().TrimStart('='), steps, StepFactory.Instance);
            return steps;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The parser has no one exception for text that is no formula.
            return [Unreadable($"has the formula {CellText.Quote(text)}, which cannot be read")];
        }
    }

    /// <summary>
    /// How deep the parser may recurse: once for each open bracket, and for each sign in a row. Those in quotes count
    /// too, but a closing bracket there does not, so that no spelling hides any depth.
    /// </summary>
    private int Depth()
    {
        Stack<int> outer = [];
        int deepest = 0, depth = 0, signs = 0;
        bool isInText = false;
        foreach (char letter in text)
        {
            isInText ^= letter == '"';
            if (letter == '(')
                outer.Push(depth);
            depth = letter == '(' ? depth + signs + 1
                : letter == ')' && !isInText && outer.TryPop(out int before) ? before
                : depth;
            signs = letter is '+' or '-' or '@' ? signs + 1 : char.IsWhiteSpace(letter) ? signs : 0;
            deepest = Math.Max(deepest, depth + signs);
        }

        return deepest;
    }
}
