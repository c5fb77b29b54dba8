using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Penstock.Model;

namespace Penstock.Formats.Text;

/// <summary>The blank-separated fields of one line, read from left to right.</summary>
internal ref struct Fields(ReadOnlySpan<byte> line, LineReader source)
{
    private readonly ReadOnlySpan<byte> line = line;
    private int at;

    /// <summary>What the line should hold, for the error when a field is missing or left over.</summary>
    public string Shape { get; set; } = "";

    /// <summary>Whether <see cref="ExpectEnd"/> met a comment.</summary>
    public bool EndedInComment { get; private set; }

    /// <summary>The next field, or an empty one at the end of the line.</summary>
    public ReadOnlySpan<byte> Next()
    {
        while (BlankAt(at) is > 0 and int width)
            at += width;
        int first = at;
        while (at < line.Length && BlankAt(at) == 0)
            at++;
        return line[first..at];
    }

    /// <summary>The next field, which may be in quotes if it has blanks in it. A quote inside it is doubled.</summary>
    public string Name()
    {
        var field = Next();
        if (field is not [(byte)'"', ..])
            return field.IsEmpty ? throw Error(Shape) : LegacyText.Utf8OrWindows1252.GetString(field);

        int first = at -= field.Length;
        while (at < line.Length && line[at] == '"')
        {
            at += line[(at + 1)..].IndexOf((byte)'"') is >= 0 and int length
                ? length + 2
                : throw Error("a quote is not closed");
        }

        return LegacyText.Utf8OrWindows1252.GetString(line[(first + 1)..(at - 1)])
            .Replace("\"\"", "\"", StringComparison.Ordinal);
    }

    public long Integer(string what)
    {
        var field = Next();
        return ToNumber(field, what) is { Places: 0 } whole
            ? (long)whole.Digits
            : throw Error($"the {what} is not a whole number: {Quote(field)}");
    }

    public ExactNumber Number(string what) => ToNumber(Next(), what);

    public readonly ExactNumber ToNumber(ReadOnlySpan<byte> field, string what)
    {
        if (Utf8Parser.TryParse(field, out long whole, out int used) && used == field.Length)
            return whole;
        return ExactNumber.TryParse(field, out var value) switch
        {
            NumberKind.NotANumber => throw Error(field.IsEmpty ? Shape : $"the {what} is not a number: {Quote(field)}"),
            NumberKind.TooLong => throw Error($"the {what} {Quote(field)} has too many digits"),
            _ => value.IsInRange
                ? value
                : throw Error($"the {what} {Quote(field)} does not fit in 64 bits; scale down all numbers of its kind"),
        };
    }

    /// <summary>A finite number, which need not be exact.</summary>
    public double Real(string what)
    {
        var field = Next();
        bool isMinus = field.StartsWith("\u2212"u8);
        if (double.TryParse(
            isMinus ? field[3..] : field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value))
        {
            return isMinus ? -value : value;
        }

        throw Error(field.IsEmpty ? Shape : $"the {what} is not a number: {Quote(field)}");
    }

    /// <summary>Fails unless the rest of the line is blank or a comment.</summary>
    public void ExpectEnd()
    {
        if (at < line.Length && Next() is { IsEmpty: false } extra)
            EndedInComment = IsComment(extra) ? true : throw Error($"{Shape}, but {Quote(extra)} follows");
    }

    /// <summary>How many fields are left.</summary>
    public readonly int Remaining()
    {
        var rest = this;
        int count = 0;
        while (!rest.Next().IsEmpty)
            count++;
        return count;
    }

    public readonly InputException Error(string cause) => source.Error(cause);

    public static bool IsComment(ReadOnlySpan<byte> field) => field[0] is (byte)'c' or (byte)'C' or (byte)'#';

    /// <summary>Short, and with no control characters to upset a terminal.</summary>
    public static string Quote(ReadOnlySpan<byte> field) =>
        $"'{Notation.Printable(Encoding.UTF8.GetString(field[..Math.Min(field.Length, 400)]))}'";

    /// <summary>
    /// The bytes of the blank at an index: a space, a tab, a no-break space or a DOS end-of-file mark.
    /// </summary>
    private readonly int BlankAt(int index) => index >= line.Length ? 0 : line[index] switch
    {
        (byte)' ' or (byte)'\t' or (byte)'\v' or (byte)'\f' or 0x1a => 1,
        0xc2 when line[index..].StartsWith("\u00a0"u8) => 2,
        _ => 0,
    };
}
