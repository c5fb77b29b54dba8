using System.Text.RegularExpressions;

namespace Penstock.Formats.Cells;

/// <summary>How a text file separates its cells, and where they start.</summary>
/// <param name="Separator">A comma, semicolon, tab or bar, or a space for blanks.</param>
/// <param name="Spacing">Which blanks, if the separator is a space.</param>
/// <param name="LinesAbove">The titles and comments at the top, in which a quote need not be closed.</param>
internal readonly partial record struct Dialect(char Separator, Spacing Spacing, int LinesAbove)
{
    /// <summary>A title and notes may take up this many rows above a header.</summary>
    public const int MostRowsAboveHeader = 50;

    private const string Separators = ",;\t|";
    private const int LinesSampled = 200;
    private const int LettersSampled = 1000;

    /// <summary>A line that is a header shows the separator. Failing that, the one that most lines have does.</summary>
    public static Dialect Of(IReadOnlyList<string> lines, Func<string[], bool> isHeader)
    {
        int comments = lines.TakeWhile(IsPreamble).Count();
        string sampled = string.Join('\n', lines.Where(line => !IsPreamble(line)).Take(LinesSampled));
        string[] body = [.. Quoted().Replace(sampled, "q").Split('\n').Select(Shortened)];
        for (int line = comments; line < lines.Count && line <= comments + MostRowsAboveHeader; line++)
        {
            foreach (char separator in lines[line].Count(char.IsLetter) > 1 ? Separators : "")
            {
                bool heads = !IsPreamble(lines[line]) && lines[line].Contains(separator)
                    && isHeader([.. lines[line].Split(separator).Select(cell => cell.Trim().Trim('"'))]);
                if (heads && (separator != '\t' || !TabsOnlyAlign(body)))
                    return new Dialect(separator, default, line);
            }
        }

        if (2 * body.Count(line => BracketedRow().IsMatch(line)) > body.Length)
            return new Dialect(' ', Spacing.Bracketed, comments);
        foreach (char separator in "\t;|,")
        {
            if (Separates(separator, body))
                return new Dialect(separator, default, comments);
        }

        return new Dialect(' ', HasWideGaps(body) ? Spacing.WideGaps : Spacing.AnyBlank, comments);
    }

    public string[] Split(string line) => Separator == ' '
        ? BlankSeparated.Split(line, Spacing)
        : [.. line.Split(Separator).Select(cell => cell.Trim().Trim('"'))];

    /// <summary>A long row shows its separator in its start.</summary>
    private static string Shortened(string line) => line.Length <= LettersSampled ? line : line[..LettersSampled];

    private static bool IsPreamble(string line) =>
        CellText.Trim(line) is var text && (text.IsEmpty || CellText.StartsComment(text)
            || (text.Length <= 5 && text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)));

    private static bool Separates(char separator, string[] body)
    {
        // A size line or a title has no separator of any kind, so it has no say.
        string[] rows = [.. body.Where(line => line.Contains(separator) || NumbersInARow().IsMatch(line))];
        string[] separated = [.. rows.Where(line => line.Contains(separator))];
        if (separated.Length == 0 || 2 * separated.Length < rows.Length || 3 * separated.Length < body.Length)
            return false;
        if (separator == '\t')
            return !TabsOnlyAlign(body);

        // In "1,5 2,5" the commas are decimal marks, and in "1 2 3;" the semicolon only ends the row.
        return 2 * separated.Count(line => line.Split(separator).Any(IsSeveralNumbers)) <= separated.Length;
    }

    /// <summary>Whether tabs and spaces pad the columns alike, so that two tabs do not mean an empty cell.</summary>
    private static bool TabsOnlyAlign(string[] body)
    {
        string[] tabbed = [.. body.Where(line => line.Contains('\t'))];
        if (2 * tabbed.Count(line => line.Split('\t').Any(IsSeveralNumbers)) > tabbed.Length)
            return true;
        bool IsEven(Func<string, int> widthOf) => body.Skip(1).Select(widthOf).Distinct().Count() == 1;
        bool isEvenByBlanks = body.Length > 2 && IsEven(line => BlankSeparated.Split(line, Spacing.AnyBlank).Length);
        if (isEvenByBlanks && !IsEven(line => line.Count(letter => letter == '\t')))
            return true;
        return tabbed.Any(line => line.Trim().Contains("\t\t", StringComparison.Ordinal))
            && tabbed.Select(line => line.Count(letter => letter == '\t')).Distinct().Count() > 1
            && tabbed.Select(line => BlankSeparated.Split(line, Spacing.WideGaps).Length).Distinct().Count() == 1;
    }

    private static bool IsSeveralNumbers(string cell) =>
        NumbersInARow().IsMatch(cell) && !Timestamp().IsMatch(cell)
        && CellNumbers.KindOf(cell.Trim()) == CellKind.NotANumber;

    private static bool HasWideGaps(string[] body)
    {
        string[][] rows = [.. body.Select(line => BlankSeparated.Split(line, Spacing.WideGaps))];
        string[] phrases =
            [.. rows.Where(row => row.Length > 2).SelectMany(row => row).Where(cell => cell.Contains(' '))];
        return 2 * rows.Count(row => row.Length > 2) > rows.Length && phrases.Length > 0
            && !phrases.Any(cell => NumbersInARow().IsMatch(cell));
    }

    [GeneratedRegex("(?<=^|[,;|\\s])\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"[0-9] +[-+]?[0-9]")]
    private static partial Regex NumbersInARow();

    [GeneratedRegex(@"^\s*[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4} [0-9]{1,2}:[0-9]{2}[^ ]*( [A-Za-z]+)?\s*\z")]
    private static partial Regex Timestamp();

    [GeneratedRegex(@"^\s*[\[({][^, ]*[, ].*[\])}][,;]?\s*\z")]
    private static partial Regex BracketedRow();
}
