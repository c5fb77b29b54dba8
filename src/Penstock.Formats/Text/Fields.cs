using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Penstock.Formats.Text;

/// <summary>The blank-separated fields of one line, read from left to right.</summary>
internal ref struct Fields(ReadOnlySpan<byte> line, LineReader source)
{
    private const int SafeDigits = 18;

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

    /// <summary>Takes the next field only if it is plain digits after one blank, which nearly all fields are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPlainInteger(out long value)
    {
        var text = line;
        int i = at + 1;
        long magnitude = 0;
        value = 0;
        if ((uint)i >= (uint)text.Length)
            return false;

        bool isNegative = text[i] == '-';
        int first = i += isNegative ? 1 : 0;
        for (; (uint)i < (uint)text.Length && (uint)(text[i] - '0') is <= 9 and uint digit; i++)
            magnitude = (magnitude * 10) + digit;

        if ((uint)(i - first - 1) >= SafeDigits || ((uint)i < (uint)text.Length && text[i] is not (32 or 9)) || text[at] > 32)
            return false;
        (at, value) = (i, isNegative ? -magnitude : magnitude);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Integer(string what) => TryPlainInteger(out long value) ? value : ToInteger(Next(), what);

    public readonly long ToInteger(ReadOnlySpan<byte> field, string what)
    {
        if (field.IsEmpty)
            throw Error(Shape);
        return IntegerText.Parse(field, out var value) switch
        {
            WholeKind.NotANumber => throw Error($"the {what} is not a number: {Quote(field)}"),
            WholeKind.Fractional => throw Error(
                $"the {what} {Quote(field)} is not a whole number; multiply all numbers of its kind by a power of ten"),
            WholeKind.Whole when value >= long.MinValue && value <= long.MaxValue => (long)value,
            _ => throw Error($"the {what} {Quote(field)} does not fit in 64 bits; scale down all numbers of its kind"),
        };
    }

    /// <summary>A finite number, which need not be exact.</summary>
    public double Real(string what)
    {
        var field = Next();
        bool isMinus = field.StartsWith("\u2212"u8);
        if (double.TryParse(isMinus ? field[3..] : field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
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
    public static string Quote(ReadOnlySpan<byte> field)
    {
        const int Longest = 40;
        string text = Encoding.UTF8.GetString(field[..Math.Min(field.Length, Longest)]);
        string shown = string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));
        return field.Length > Longest ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>The bytes of the blank at an index: a space, a tab, a no-break space or a DOS end-of-file mark.</summary>
    private readonly int BlankAt(int index) => index >= line.Length ? 0 : line[index] switch
    {
        (byte)' ' or (byte)'\t' or (byte)'\v' or (byte)'\f' or 0x1a => 1,
        0xc2 when line[index..].StartsWith("\u00a0"u8) => 2,
        _ => 0,
    };
}
