using System.Buffers;
using System.Text;
using Penstock.Collections;
using Penstock.Formats.Cells;
using Penstock.Formats.Models.Linear;
using Penstock.Formats.Text;

namespace Penstock.Formats.Models.Files;

internal enum LpToken
{
    Name,

    /// <summary>A name with a colon after it.</summary>
    Label,
    Number,
    Plus,
    Minus,
    AtMost,
    AtLeast,
    Equal,

    // The rest open a section, or end the model.
    Constraints,
    Bounds,
    Generals,
    Binaries,
    Nonlinear,
    End,
    EndOfFile,
}

/// <summary>The tokens of an LP file. A word opens a section only at the start of a line.</summary>
internal sealed class LpTokens(LineReader lines)
{
    private const int LongestKeyword = 16;

    private static readonly SearchValues<byte> Operators = SearchValues.Create("+-<>=:*^\\"u8);

    private byte[] line = new byte[256];
    private int length, start, end, at;
    private bool isInObjective = true;

    public LpToken Kind { get; private set; }

    public ReadOnlySpan<byte> Text => line.AsSpan(start, end - start);

    public decimal Value { get; private set; }

    public bool StartsLine { get; private set; }

    /// <summary>The objective's constant, where GLPK has put it in a comment.</summary>
    public decimal CommentedConstant { get; private set; }

    public bool IsRelation => Kind is LpToken.AtMost or LpToken.AtLeast or LpToken.Equal;

    public bool IsSign => Kind is LpToken.Plus or LpToken.Minus;

    public bool EndsSection => Kind >= LpToken.Constraints;

    private ReadOnlySpan<byte> Rest => line.AsSpan(at, length - at);

    public InputException Error(string cause) => lines.Error(cause);

    public InputException Expected(string what) => Error(Kind == LpToken.EndOfFile
        ? $"the file ends where {what} should be"
        : $"{CellText.Quote(Encoding.UTF8.GetString(Text))} stands where {what} should be");

    public void Next()
    {
        SkipBlanks();
        for (StartsLine = false; at == length; StartsLine = true)
        {
            if (TryReadLine())
                continue;
            (Kind, end) = (LpToken.EndOfFile, start);
            return;
        }

        (start, end) = (at, -1);
        Kind = StartsLine && TryReadOddLabel() ? LpToken.Label : Read();
        end = end < 0 ? at : end;
    }

    public static LpToken? SectionOf(string word) => word switch
    {
        "ST" or "S.T." or "ST." or "S.T" or "SUBJECT TO" or "SUCH THAT" or "SUBJECTTO" or "LAZY CONSTRAINTS"
            or "USER CUTS" => LpToken.Constraints,
        "BOUNDS" or "BOUND" => LpToken.Bounds,
        "GENERAL" or "GENERALS" or "GEN" or "INTEGER" or "INTEGERS" => LpToken.Generals,
        "BINARY" or "BINARIES" or "BIN" => LpToken.Binaries,
        "SEMI-CONTINUOUS" or "SEMI" or "SEMIS" or "SOS" or "PWLOBJ" or "GENERAL CONSTRAINTS" => LpToken.Nonlinear,
        "END" => LpToken.End,
        _ => null,
    };

    private bool TryReadLine()
    {
        if (!lines.TryRead(out var next))
            return false;
        var glpk = "\\* constant term = "u8;
        if (isInObjective && next.StartsWith(glpk)
            && Decimals.TryParse(next[glpk.Length..].TrimEnd(" *\\"u8), out var value))
        {
            CommentedConstant = value;
        }

        next = next.IndexOf((byte)'\\') is >= 0 and int comment ? next[..comment] : next;
        Arrays.Cover(ref line, next.Length);
        next.CopyTo(line);
        (at, length) = (0, next.Length);
        SkipBlanks();
        return true;
    }

    private void SkipBlanks()
    {
        while (at < length && line[at] <= ' ')
            at++;
    }

    /// <summary>A line's first word is a label if it ends in a colon, though it be a number or hold a dash.</summary>
    private bool TryReadOddLabel()
    {
        var word = Rest.IndexOfAny(" \t"u8) is >= 0 and int blank ? Rest[..blank] : Rest;
        if (word is not [_, .., (byte)':'])
            return false;
        (end, at) = (at + word.Length - 1, at + word.Length);
        return true;
    }

    private LpToken Read()
    {
        byte first = line[at++];
        switch ((char)first)
        {
            case '+':
                return LpToken.Plus;
            case '-' when Rest is not [(byte)'>', ..]:
                return LpToken.Minus;
            case '<' or '>' or '=':
                byte second = Rest is [(byte)'<' or (byte)'>' or (byte)'=', ..] ? line[at++] : (byte)'=';
                return (first == '=' ? second : second == '=' ? first : 0) switch
                {
                    '<' => LpToken.AtMost,
                    '>' => LpToken.AtLeast,
                    '=' => LpToken.Equal,
                    _ => throw Error("a relation must be <=, >= or ="),
                };
            case '-' or '[' or '^' or '*':
                throw Error("a product of variables, a power or a condition makes this more than a linear program");
            case ':':
                throw Error("a colon must follow a name of one word");
            case (>= '0' and <= '9') or '.':
                return ReadNumber();
            default:
                at = start;
                return (StartsLine ? TryReadSection() : null) ?? ReadName();
        }
    }

    private LpToken ReadNumber()
    {
        void SkipDigits()
        {
            while (at < length && line[at] is (>= (byte)'0' and <= (byte)'9') or (byte)'.')
                at++;
        }

        SkipDigits();
        int sign = Rest is [_, (byte)'+' or (byte)'-', ..] ? 1 : 0;
        if (Rest is [(byte)'e' or (byte)'E', ..] && Rest[(1 + sign)..] is [>= (byte)'0' and <= (byte)'9', ..])
        {
            at += 1 + sign;
            SkipDigits();
        }

        end = at;
        Value = Decimals.TryParse(Text, out decimal value) ? value : throw Expected("a number");
        SkipBlanks();
        at += Rest is [(byte)'*', ..] ? 1 : 0;
        return LpToken.Number;
    }

    /// <summary>Between brackets, as in flow[New-York,Boston], a name may hold anything but a blank.</summary>
    private LpToken ReadName()
    {
        for (int depth = 0; at < length && line[at] > ' ' && (depth > 0 || !Operators.Contains(line[at])); at++)
            depth += line[at] is (byte)'[' or (byte)'(' ? 1 : line[at] is (byte)']' or (byte)')' ? -1 : 0;
        end = at;
        SkipBlanks();
        if (Rest is [(byte)':', ..])
        {
            at++;
            return LpToken.Label;
        }

        Value = Interval.Infinity;
        return Decimals.IsInfinity(Text) ? LpToken.Number : LpToken.Name;
    }

    /// <summary>A variable may be called "bin" or "end", which shows in what follows it.</summary>
    private LpToken? TryReadSection()
    {
        if (!"SBGILUPE"u8.Contains((byte)(line[at] & ~' ')))
            return null;
        string ahead = Encoding.Latin1.GetString(Rest[..Math.Min(Rest.Length, 2 * LongestKeyword)]).ToUpperInvariant();
        string[] words = ahead.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        for (int count = Math.Min(2, words.Length); count > 0; count--)
        {
            if (SectionOf(string.Join(' ', words[..count]).TrimEnd(count == 2 ? ':' : ' ')) is not { } section)
                continue;
            bool isUsed = words.ElementAtOrDefault(count) is "FREE" or ['<' or '>' or '=' or ':' or '+' or '-', ..];
            bool opensConstraints = section == LpToken.Constraints && (isInObjective || count == 2);
            if (!opensConstraints && (isUsed || section == LpToken.Constraints))
                return null;
            at += ahead.IndexOf(words[count - 1], count == 2 ? words[0].Length : 0, StringComparison.Ordinal)
                + words[count - 1].Length;
            isInObjective = false;
            return section;
        }

        return null;
    }
}
