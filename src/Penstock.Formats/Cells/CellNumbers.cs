using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using Penstock.Model;

namespace Penstock.Formats.Cells;

internal enum CellKind
{
    Number,
    NotANumber,

    /// <summary>Nothing, or a word for nothing such as NA.</summary>
    Empty,

    /// <summary>A dash alone, which in accounting is 0.</summary>
    Dash,

    /// <summary>A word such as inf, or a number such as 1e30 that stands for it.</summary>
    Infinite,
    MinusInfinite,

    /// <summary>Such as 1,250: it depends on whether its mark is the decimal one.</summary>
    Ambiguous,
}

/// <summary>
/// Reads numbers as spreadsheets show them in any locale: 1,234.5 or 1.234,5 or 1 234,5 or $12 or (7). It learns a
/// table's decimal mark from the cells that can be read only one way.
/// </summary>
internal sealed partial class CellNumbers
{
    private static readonly string[] Nothing = ["", "na", "n/a", "n.a.", "nan", "null", "none", "<na>", "missing"];
    private static readonly string[] Endless = ["inf", "infinity", "infinite", "unlimited", "∞", "infty", "no limit"];
    private static readonly string[] Dashes = ["-", "--", "---", "\u2013", "\u2014", "\u2212"];

    private static readonly string[] CurrencyCodes =
        ["USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "BRL", "MXN", "SEK", "NOK", "DKK", "PLN"];

    /// <summary>
    /// Whether some cell could only have a decimal point, and whether some could only have a decimal comma.
    /// </summary>
    public (bool Point, bool Comma) Seen { get; private set; }

    /// <summary>The mark that the cells so far agree on, if any.</summary>
    public char? Mark => Seen.Point == Seen.Comma ? null : Seen.Point ? '.' : ',';

    /// <summary>Plain whole numbers, which nearly all cells are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryWhole(ReadOnlySpan<char> cell, out long value)
    {
        bool isNegative = cell is ['-', ..];
        var digits = isNegative ? cell[1..] : cell;
        long magnitude = 0;
        uint highest = (uint)(digits.Length - 1) < 18 ? 0u : 10u;
        foreach (char digit in digits)
            (magnitude, highest) = ((magnitude * 10) + (digit - '0'), Math.Max(highest, (uint)(digit - '0')));
        value = isNegative ? -magnitude : magnitude;
        return highest <= 9;
    }

    /// <summary>A whole number or a plain decimal that is in range, which needs none of the patterns.</summary>
    public bool TryPlain(ReadOnlySpan<char> cell, out ExactNumber value)
    {
        bool isWhole = TryWhole(cell, out long whole);
        value = whole;
        if (isWhole || !IsPlainDecimal(cell))
            return isWhole;
        if (!PackedCell.TryPlain(cell, CellType.Text, out var plain))
            return ReadDigits(cell, isInvariant: false, null, out value) == CellKind.Number && value.IsInRange;

        var (digits, places) = (plain.Digits, plain.Places);
        for (; places > 0 && digits % 10 == 0; places--)
            digits /= 10;
        value = new ExactNumber(digits, places);
        SawDecimalPoint();
        return true;
    }

    public void SawDecimalPoint() => Seen = (true, Seen.Comma);

    /// <summary>What a cell is, whatever the others are.</summary>
    public static CellKind KindOf(ReadOnlySpan<char> cell)
    {
        if (TryWhole(cell, out _))
            return CellKind.Number;

        // Only a currency's code puts a letter before digits.
        bool isName = cell is [var first, ..] && char.IsAsciiLetter(first) && cell.ContainsAnyInRange('0', '9')
            && (cell.Length < 4 || cell[..3].ContainsAnyExceptInRange('A', 'Z'));
        return isName ? CellKind.NotANumber : new CellNumbers().Read(cell, isInvariant: false, '.', out _);
    }

    /// <summary>The sign or code of the currency in a cell, or null.</summary>
    public static string? CurrencyOf(string cell) =>
        cell.FirstOrDefault(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol) is not '\0'
            and var sign
            ? $"{sign}"
            : CurrencyCodeOf(cell);

    /// <summary>Whether a plain number such as 1.250 could as well be whole, with its thousands marked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsAmbiguous(PackedCell cell) =>
        cell.Places == 3 && cell.Type == CellType.Text && Math.Abs(cell.Digits) is >= 1000 and < 1_000_000;

    /// <summary>An ambiguous cell is read with the given decimal mark, if there is one.</summary>
    public CellKind Read(ReadOnlySpan<char> cell, bool isInvariant, char? decimalMark, out ExactNumber value)
    {
        value = default;
        if (!cell.ContainsAnyInRange('0', '9') && KindOfWord(cell) is not CellKind.NotANumber and var word)
            return word;
        var kind = ReadDigits(cell, isInvariant, decimalMark, out value);
        if (kind != CellKind.Number || value.IsInRange || !StandsForInfinity(value))
            return kind;
        return value.Digits.Sign > 0 ? CellKind.Infinite : CellKind.MinusInfinite;
    }

    private static CellKind KindOfWord(ReadOnlySpan<char> cell)
    {
        const int LongestWord = 12;
        if (cell.Length > LongestWord)
            return CellKind.NotANumber;
        string word = cell.ToString().ToLowerInvariant();
        if (Nothing.Contains(word))
            return CellKind.Empty;
        if (Endless.Contains(word.TrimStart('+')))
            return CellKind.Infinite;
        if (word is ['-' or '\u2212', .. var size] && Endless.Contains(size))
            return CellKind.MinusInfinite;
        if (Dashes.Contains(word))
            return CellKind.Dash;

        // With a currency beside it, a dash can only be the accountant's zero.
        return CurrencyOf(cell.ToString()) is not null && Simplify(cell) == "-" ? CellKind.Number : CellKind.NotANumber;
    }

    /// <summary>
    /// Of the numbers past 64 bits: the round ones, the rows of nines, the limits of the integer types, and all from
    /// 1e30 up. Any other is more likely meant as written, and is refused.
    /// </summary>
    private static bool StandsForInfinity(ExactNumber value)
    {
        string digits = System.Numerics.BigInteger.Abs(value.Floor(0)).ToString(CultureInfo.InvariantCulture);
        return digits.Length > 30 || digits.TrimEnd('0').Length <= 3 || digits.TrimEnd('0').All(digit => digit == '9')
            || digits.StartsWith("922337", StringComparison.Ordinal)
            || digits.StartsWith("184467", StringComparison.Ordinal);
    }

    private static string? CurrencyCodeOf(string cell) => Array.Find(
        CurrencyCodes,
        code => cell.StartsWith(code, StringComparison.Ordinal) || cell.EndsWith(code, StringComparison.Ordinal));

    private CellKind ReadDigits(ReadOnlySpan<char> cell, bool isInvariant, char? decimalMark, out ExactNumber value)
    {
        value = default;
        if (!isInvariant && IsPlainDecimal(WithoutExponent(cell)))
            (isInvariant, Seen) = (true, (true, Seen.Comma));
        if (isInvariant || TryWhole(cell, out _))
            return Parse(cell, out value);

        string text = Simplify(cell);
        bool withPoint = WithDecimalPoint().IsMatch(text), withComma = WithDecimalComma().IsMatch(text);
        bool hasMark = text.AsSpan().ContainsAny('.', ',');
        if (!withPoint && !withComma)
            return CellKind.NotANumber;
        if (hasMark && withPoint != withComma)
            Seen = (Seen.Point || withPoint, Seen.Comma || withComma);
        else if (hasMark && decimalMark is null)
            return CellKind.Ambiguous;

        char mark = withPoint == withComma ? decimalMark ?? '.' : withPoint ? '.' : ',';
        return Parse(
            string.Concat(text.Where(letter => letter == mark || letter is not ('.' or ',' or ' '))).Replace(',', '.'),
            out value);
    }

    private static CellKind Parse(ReadOnlySpan<char> text, out ExactNumber value)
    {
        var bytes = text.Length <= 256 ? stackalloc byte[text.Length] : new byte[text.Length];
        value = default;
        return Ascii.FromUtf16(text, bytes, out _) == System.Buffers.OperationStatus.Done
            && ExactNumber.TryParse(bytes, out value) == NumberKind.Number
            ? CellKind.Number
            : CellKind.NotANumber;
    }

    /// <summary>NumPy writes every cell with an exponent, which should not need the patterns.</summary>
    private static ReadOnlySpan<char> WithoutExponent(ReadOnlySpan<char> cell) =>
        cell is [.. var digits, 'e' or 'E', '+' or '-', >= '0' and <= '9', >= '0' and <= '9'] ? digits : cell;

    /// <summary>Digits round one point, which cannot be a thousands separator.</summary>
    private static bool IsPlainDecimal(ReadOnlySpan<char> cell)
    {
        var digits = cell is ['-', .. var rest] ? rest : cell;
        int point = digits.IndexOfAnyExceptInRange('0', '9');
        return point > 0 && digits[point] == '.' && !digits[(point + 1)..].ContainsAnyExceptInRange('0', '9')
            && (digits.Length - point != 4 || point > 3 || digits[0] == '0');
    }

    /// <summary>ASCII digits, a sign in front, spaces for every other way of grouping, and no currency.</summary>
    private static string Simplify(ReadOnlySpan<char> cell)
    {
        var simple = new StringBuilder();
        string text = cell[..Math.Min(cell.Length, 1000)].ToString();
        if (CurrencyCodeOf(text) is { } code)
            text = text.Replace(code, "", StringComparison.Ordinal);
        foreach (char letter in text)
        {
            var category = char.GetUnicodeCategory(letter);
            if (category == UnicodeCategory.DecimalDigitNumber)
                simple.Append((char)('0' + char.GetNumericValue(letter)));
            else if (category is not (UnicodeCategory.CurrencySymbol or UnicodeCategory.Format))
                simple.Append(category == UnicodeCategory.SpaceSeparator ? ' ' : PlainSign(letter));
        }

        return simple.ToString().Trim() switch
        {
            ['(', .. var inner, ')'] => $"-{inner.Trim()}",
            ['-' or '+', .. var size] signed => $"{signed[0]}{size.Trim()}",
            [.. var size, '-'] => $"-{size.Trim()}",
            var plain => plain,
        };
    }

    private static char PlainSign(char letter) => letter switch
    {
        '\u2212' or '\u2013' or '\uff0d' => '-',
        '\'' or '\u2019' or '\u066c' => ' ',
        '\u066b' or '\uff0e' => '.',
        '\uff0c' => ',',
        _ => letter,
    };

    // Groups are of three digits, or of two before the last as in India.
    [GeneratedRegex(
        @"^[-+]?(?=\.?[0-9])([0-9]*|[1-9][0-9]{0,2}([, ][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})(\.[0-9]*)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex WithDecimalPoint();

    [GeneratedRegex(@"^[-+]?(?=,?[0-9])([0-9]*|[1-9][0-9]{0,2}([. ][0-9]{3})+)(,[0-9]*)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex WithDecimalComma();
}
