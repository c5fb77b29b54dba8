using System.Text.RegularExpressions;
using Penstock.Formats.Cells;

namespace Penstock.Formats.Graphs;

/// <summary>Reads what NetworkX's write_edgelist writes: two nodes and a Python dict on each line.</summary>
internal static partial class EdgeListReader
{
    private const int MostDepth = 64;
    private const string Separators = ",;|";
    private const string UsualDelimiters = Separators + "\t ";

    // A prime or a bracket before the dict ends a name.
    private const string NeverDelimiters = "'\")]}";

    public static bool IsOne(string head)
    {
        if (!head.Contains('{', StringComparison.Ordinal))
            return false;

        // One line could be a comment of DIMACS or the title of a table.
        List<bool> fits =
        [
            .. GraphSource.ContentOf(head, '#').Take(20).Select(line =>
                SplitLine(line) is (var front, { } dict) && DictOpening().IsMatch(dict)
                && DelimitersOf(front).Any()),
        ];
        return fits is [true, ..] && 2 * fits.Count(fit => fit) > fits.Count;
    }

    public static Document Read(GraphSource source)
    {
        var graph = new Graph(source.Name);
        string delimiters = CommonDelimiter(source) + UsualDelimiters;
        foreach (var (line, text) in source.Lines())
        {
            if (text[0] == '#')
                continue;
            var (front, dict) = SplitLine(text);
            var ends = delimiters.Select(delimiter => EndsIn(front, delimiter)).FirstOrDefault(two => two is not null);
            if (ends is not [var tail, var head])
                throw source.Error(line, "an edge is two nodes and then its attributes, as in: a b {'capacity': 7}");
            List<Field> fields = [new(Records.Source, Unquote(tail)), new(Records.Target, Unquote(head))];
            if (dict is not null && !TryReadDict(dict, fields, source.Name))
            {
                throw source.Error(
                    line, $"{CellText.Quote(dict)} is not a whole Python dict, nested at most {MostDepth} deep");
            }

            graph.Edges.Add(line, fields);
        }

        return graph.ToDocument("NetworkX edge list", isUndirected: false);
    }

    [GeneratedRegex("""\A\{\s*(?:\}|u?['"][^'"]*['"]\s*:)""")]
    private static partial Regex DictOpening();

    /// <summary>A number as np.float64(1.5), Decimal('1.5') or float('inf').</summary>
    [GeneratedRegex("""\A(?:(?:np|numpy)\.(?:float|u?int)\d*|Decimal|float)\(['"]?([^()'"]*)['"]?\)\z""")]
    private static partial Regex WrappedNumber();

    /// <summary>A file has one delimiter, so each line rules out those that do not split it in two.</summary>
    private static string CommonDelimiter(GraphSource source)
    {
        char[] common = [];
        foreach (var (_, text) in source.Lines().Where(line => line.Text[0] != '#'))
        {
            char[] own = [.. DelimitersOf(SplitLine(text).Front)];
            char[] shared = [.. common.Intersect(own)];
            common = common.Length == 0 ? own : shared.Length > 0 ? shared : common;
            if (common.Length == 1)
                break;
        }

        return string.Concat(common.Take(1));
    }

    /// <summary>What splits the start of a line in two names. The sign just before the dict is the likeliest.</summary>
    private static IEnumerable<char> DelimitersOf(string front)
    {
        bool endsInSign = front.TrimEnd(' ') is [.., var last]
            && !char.IsLetterOrDigit(last) && !NeverDelimiters.Contains(last, StringComparison.Ordinal);
        string likeliest = endsInSign ? front.TrimEnd(' ')[^1..] : front.EndsWith(' ') ? " " : "";
        return (likeliest + UsualDelimiters).Distinct().Where(delimiter => EndsIn(front, delimiter) is not null);
    }

    /// <summary>Null unless there are two. In "a, b" the comma belongs to no name.</summary>
    private static List<string>? EndsIn(string front, char delimiter) =>
        Split(front, delimiter, quotes: "\"")?.FindAll(end => end.Length > 0) is [var tail, _] ends
            && !(delimiter == ' ' && Separators.Contains(tail[^1], StringComparison.Ordinal))
            ? ends
            : null;

    private static (string Front, string? Dict) SplitLine(string line)
    {
        int brace = line.IndexOf('{', StringComparison.Ordinal);
        string front = brace < 0 ? line : line[..brace];
        string? dict = brace < 0 ? null : line[brace..];
        if (front.EndsWith('"') && dict is [.., '"'])
        {
            front = front[..^1];
            dict = dict[..^1].Replace("\"\"", "\"", StringComparison.Ordinal);
        }

        return (front, dict);
    }

    private static bool TryReadDict(string text, List<Field> fields, string name)
    {
        const string Quotes = "'\"";
        if (Split(text, '#', Quotes) is not [['{', .. var inside, '}'], ..])
            return false;
        if (Split(inside, ',', Quotes) is not { } items)
            return false;
        foreach (string item in items.Where(item => item.Length > 0))
        {
            if (Split(item, ':', Quotes) is not [var key, { Length: > 0 } value])
                return false;
            if (value[^1] == ')' && WrappedNumber().Match(value) is { Success: true } number)
                value = number.Groups[1].Value;
            var field = value == "None" ? new Field("", "") : Field.Unquoted("", value) with { Text = Unquote(value) };
            Records.Append(fields, field with { Key = Unquote(key) }, name);
        }

        return true;
    }

    private static string Unquote(string text) => text switch
    {
        ['\'', .., '\''] or ['"', .., '"'] => text[1..^1],
        ['u', '\'', .., '\''] => text[2..^1],
        _ => text,
    };

    /// <summary>Splits outside quotes and brackets. Null if those do not pair up.</summary>
    private static List<string>? Split(string text, char delimiter, string quotes)
    {
        List<string> pieces = [];
        int depth = 0, start = 0;
        char quote = '\0';
        for (int at = 0; at < text.Length && depth is >= 0 and <= MostDepth; at++)
        {
            char letter = text[at];
            if (quote != '\0')
            {
                at += letter == '\\' ? 1 : 0;
                quote = letter == quote ? '\0' : quote;
            }
            else if (quotes.Contains(letter, StringComparison.Ordinal))
            {
                quote = letter;
            }
            else if (letter is '(' or '[' or '{' or ')' or ']' or '}')
            {
                depth += letter is '(' or '[' or '{' ? 1 : -1;
            }
            else if (letter == delimiter && depth == 0)
            {
                pieces.Add(text[start..at].Trim());
                start = at + 1;

                // What follows is a comment, whose quotes and brackets need not pair up.
                if (delimiter == '#')
                    return pieces;
            }
        }

        pieces.Add(text[start..].Trim());
        return depth == 0 && quote == '\0' ? pieces : null;
    }
}
