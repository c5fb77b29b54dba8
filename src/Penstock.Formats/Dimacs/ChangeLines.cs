using Penstock.Formats.Cells;
using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Dimacs;

/// <summary>
/// One change as it was written: its letter, an arc or nodes counted from 0, and its numbers. A supply is the cost.
/// </summary>
internal readonly record struct ChangeLine(char Kind, int Subject, int Head, ArcLine Numbers);

/// <summary>
/// Reads the changes for <c>watch</c>: one step a line, with the changes of a step joined by semicolons.
/// </summary>
/// <param name="input">The lines.</param>
/// <param name="name">What to call them in a message.</param>
/// <param name="nodeNamed">The number for a name, new or not. Null if the nodes have no names.</param>
internal sealed class ChangeLines(Stream input, string name, Func<string, int>? nodeNamed)
{
    private const string ShapeOfArcChange = "a change of an arc reads 'x ARC LOWER CAPACITY COST'";

    private readonly LineReader lines = new(input, name);

    /// <summary>Whether a name is that of a node now.</summary>
    public Predicate<string>? IsNode { get; init; }

    /// <summary>Whether a blank line or a comment is a step too. Only <c>#</c> starts a comment then.</summary>
    public bool StepsOnEveryLine { get; init; }

    public InputException Error(string cause) => lines.Error(cause);

    /// <summary>
    /// The next line, or false at the end. A fault here, unlike one in <see cref="Parse"/>, ends the stream.
    /// </summary>
    public bool TryRead(out ReadOnlySpan<byte> line) => lines.TryRead(out line);

    /// <summary>Null if the line is no step, but blank or a comment.</summary>
    /// <exception cref="InputException">The line is not a valid list of changes.</exception>
    public List<ChangeLine>? Parse(ReadOnlySpan<byte> line)
    {
        List<ChangeLine> step = [];
        for (int length; !line.IsEmpty; line = line[Math.Min(length + 1, line.Length)..])
        {
            var fields = new Fields(line[..(length = LengthOfChange(line))], lines);
            var kind = fields.Next();
            if (kind.IsEmpty)
                continue;
            if (Fields.IsComment(kind))
            {
                if (kind[0] != '#' && (StepsOnEveryLine || ReadsAsChange(kind, fields, isFirst: step.Count == 0)))
                    throw UnknownKind(kind, $"; {ShapeOfArcChange}, and a comment may start with '#'");
                break;
            }

            step.Add(ReadChange(kind, ref fields));
            if (fields.EndedInComment)
                break;
        }

        return step.Count > 0 || StepsOnEveryLine ? step : null;
    }

    private static int LengthOfChange(ReadOnlySpan<byte> line)
    {
        int length = 0;
        for (bool isQuoted = false; length < line.Length && (isQuoted || line[length] != ';'); length++)
            isQuoted ^= line[length] == '"';
        return length;
    }

    private static bool IsNumber(string word) =>
        ExactNumber.TryParse(word, out _) || word.TrimStart('+').ToLowerInvariant() is "inf" or "infinity";

    /// <summary>The fields before any <c>#</c>. Null if a quote is not closed, as only prose allows.</summary>
    private static List<string>? Words(Fields fields)
    {
        try
        {
            List<string> words = [];
            while (fields.Remaining() > 0 && fields.Name() is not ['#', ..] and var word)
                words.Add(word);
            return words;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>
    /// In DIMACS any word that starts with c opens a comment. But a caller who sends <c>c 1 7</c>, <c>cost 1 7</c> or
    /// <c>clear</c> means a change, and waits for a reply.
    /// </summary>
    private bool ReadsAsChange(ReadOnlySpan<byte> kind, Fields rest, bool isFirst)
    {
        if (Words(rest) is not { } words)
            return false;

        string tail = LegacyText.Utf8OrWindows1252.GetString(kind[1..]);
        if (tail is [>= '0' and <= '9', ..])
            words.Insert(0, tail);
        bool hasOnlyOperands = words.TrueForAll(word => IsNumber(word) || IsNode?.Invoke(word) == true);
        bool isCommand = tail.All(char.IsAsciiLetter) && tail.ToLowerInvariant().TrimStart('c') is not ("" or "omment");
        if (!isCommand)
            return hasOnlyOperands && words is [_, .., var value] && IsNumber(value);
        return hasOnlyOperands
            ? isFirst || words.Count > 0
            : words is [.., var subject, var last] && IsNumber(subject) && IsNumber(last);
    }

    private InputException UnknownKind(ReadOnlySpan<byte> kind, string advice = "") =>
        Error($"a change starts with a, x, d, n or r, not {Fields.Quote(kind)}{advice}");

    private ChangeLine ReadChange(ReadOnlySpan<byte> kind, ref Fields fields)
    {
        char letter = kind.Length == 1 ? char.ToLowerInvariant((char)kind[0]) : '?';
        fields.Shape = letter switch
        {
            'a' => ArcLine.ShapeOf(ArcShape.MinCost),
            'x' => ShapeOfArcChange,
            'd' => "a deletion reads 'd ARC'",
            'n' => "a change of supply reads 'n NODE SUPPLY'",
            'r' => "a removal of a node reads 'r NODE'",
            _ => throw UnknownKind(kind),
        };

        int subject = letter is 'a' or 'n' or 'r' ? ReadNode(ref fields) : ReadArc(ref fields);
        int head = letter == 'a' ? ReadNode(ref fields) : 0;
        if (letter is 'a' or 'x')
            return new ChangeLine(letter, subject, head, ArcLine.Read(ref fields, ArcShape.MinCost));

        var supply = letter == 'n' ? fields.Number("supply") : 0;
        fields.ExpectEnd();
        return new ChangeLine(letter, subject, head, new ArcLine(0, null, supply));
    }

    private int ReadNode(ref Fields fields) => nodeNamed is null
        ? ArcLine.ReadNode(ref fields, FlowNetwork.MaxNodes, "node")
        : CellText.Trim(fields.Name()) is { IsEmpty: false } name ? nodeNamed(name.ToString())
        : throw Error("a name is empty");

    private int ReadArc(ref Fields fields) => fields.Integer("arc") is var arc && arc is >= 1 and <= FlowNetwork.MaxArcs
        ? (int)arc - 1
        : throw Error($"there is no arc {arc}");
}
