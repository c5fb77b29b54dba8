using System.Globalization;
using Penstock.Formats.Models.Linear;

namespace Penstock.Formats.Models.Formulas;

/// <summary>What a cell or a formula gives.</summary>
internal abstract class Value
{
    public static Value Blank { get; } = new Nothing();

    private sealed class Nothing : Value;
}

/// <summary>Constant + Factor × Part, where a part is a variable or a sum of parts.</summary>
internal sealed class Amount(decimal constant, decimal factor = 0, Part? part = null) : Value
{
    public static Amount Zero { get; } = new(0);

    public static Amount One { get; } = new(1);

    public decimal Constant => constant;

    public decimal Factor => factor;

    /// <summary>Null for a plain number.</summary>
    public Part? Part => part;

    public Amount Times(decimal scale) =>
        scale == 0 ? Zero : scale == 1 ? this : new(constant * scale, factor * scale, part);
}

/// <summary>
/// A variable, or a weighted sum of older parts. Sums share their parts and are never multiplied out on the way, so a
/// running total costs one step for each cell.
/// </summary>
internal sealed class Part(long age, int variable, (decimal Factor, Part Part)[] terms)
{
    /// <summary>Greater than that of each of its terms.</summary>
    public long Age => age;

    /// <summary>−1 for a sum.</summary>
    public int Variable => variable;

    public (decimal Factor, Part Part)[] Terms => terms;
}

internal sealed class Words(string text) : Value
{
    public string Text => text;

    /// <summary>The number that it spells, which arithmetic takes and a sum does not.</summary>
    public decimal? Number =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;
}

internal sealed class Truth : Value
{
    public static Truth Yes { get; } = new();

    public static Truth No { get; } = new();

    public static Truth Of(bool holds) => holds ? Yes : No;
}

internal enum FaultKind
{
    /// <summary>An error that Excel shows too, such as #N/A.</summary>
    Error,

    /// <summary>Something that Penstock does not work out, though Excel may have saved its value.</summary>
    Unknown,
    Nonlinear,
}

/// <summary>Why a formula has no linear value. It passes through whatever uses it, as Excel's errors do.</summary>
/// <param name="kind">Its kind.</param>
/// <param name="cause">What the cell does, as in "multiplies variables".</param>
/// <param name="cell">Where it arose, once that is known.</param>
internal sealed class Fault(FaultKind kind, string cause, Slot? cell = null) : Value
{
    public static Fault NotANumber { get; } = Error("#VALUE!");

    public static Fault NotFound { get; } = Error("#N/A");

    public FaultKind Kind => kind;

    public string Cause => cause;

    public Slot? Cell => cell;

    public static Fault Error(string text) => new(FaultKind.Error, $"gives the error {Model.Notation.Printable(text)}");

    public static Fault Unknown(string what) => new(FaultKind.Unknown, $"uses {what}, which Penstock cannot work out");

    public static Fault Nonlinear(string what) => new(FaultKind.Nonlinear, $"{what}, which is not linear");
}

/// <summary>A range or an array, row by row.</summary>
internal sealed class Block(int height, int width, Value[] cells) : Value
{
    public int Height => height;

    public int Width => width;

    public Value[] Cells => cells;

    /// <summary>Where it lies, if it does: a plain formula takes from it the cell in its own row or column.</summary>
    public (int Top, int Left)? Origin { get; init; }

    /// <summary>The places of each <see cref="KeyOf"/>, so that a search costs no more than what it finds.</summary>
    public ILookup<string, int> Places => field ??= Enumerable.Range(0, cells.Length).ToLookup(at => KeyOf(cells[at]));

    /// <summary>The places of texts that spell a number, by that number's key.</summary>
    public ILookup<string, int> Spelled => field ??= Enumerable.Range(0, cells.Length)
        .Where(at => cells[at] is Words { Number: not null })
        .ToLookup(at => KeyOf(Arithmetic.AsAmount(cells[at])));

    public static Block Of(Value value) => value as Block ?? new Block(1, 1, [value]);

    /// <summary>The same for two values that a search takes as equal. All that depend on variables have "?".</summary>
    public static string KeyOf(Value value) => value switch
    {
        Amount { Part: null } amount => $"#{amount.Constant.Text()}",
        Words words => $"'{words.Text.ToUpperInvariant()}",
        Truth => value == Truth.Yes ? "TRUE" : "FALSE",
        Fault { Kind: FaultKind.Error } => "!",
        _ => value == Blank ? "" : "?",
    };

    /// <summary>One row or one column stands for any number of them.</summary>
    public Value At(int row, int column)
    {
        (row, column) = (height == 1 ? 0 : row, width == 1 ? 0 : column);
        return row < height && column < width ? cells[(row * width) + column] : Fault.NotFound;
    }

    public bool HasShapeOf(Block other) => (height, width) == (other.Height, other.Width);
}
