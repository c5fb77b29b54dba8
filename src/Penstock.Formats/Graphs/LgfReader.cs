using System.Globalization;
using System.Text.RegularExpressions;
using Penstock.Formats.Cells;

namespace Penstock.Formats.Graphs;

/// <summary>Reads LEMON's graph format: sections that start with @, mostly tables under a line of names.</summary>
internal sealed partial class LgfReader(GraphSource source)
{
    private readonly Graph graph = new(source.Name) { Nodes = Records.NodesByLine(source.Name, Graph.Label) };
    private readonly HashSet<string> sectionsRead = [];
    private Section section;
    private List<string>? maps;
    private bool isUndirected;

    private enum Section
    {
        Unused,
        Nodes,
        Arcs,
        Attributes,
    }

    public static bool IsOne(string head) =>
        GraphSource.ContentOf(head, '#').FirstOrDefault() is ['@', ..] && KnownSection().IsMatch(head);

    public static Document Read(GraphSource source) => new LgfReader(source).ReadFile();

    [GeneratedRegex(
        @"(?:\A|[\r\n])[ \t]*@(?:nodes|red_nodes|blue_nodes|arcs|edges)(?:[ \t]+[\w""]|[ \t]*(?:[\r\n]|\z))")]
    private static partial Regex KnownSection();

    /// <summary>Where a char is signed, LEMON widens a byte above 127 to 32 bits, as in \37777777703.</summary>
    [GeneratedRegex(@"\\(?:x(?<hex>[0-9a-fA-F]{1,2})|37777777(?<octal>[67][0-7]{2})|(?<octal>[0-7]{1,3})|.)")]
    private static partial Regex Escape();

    /// <summary>LEMON writes each byte of a letter outside ASCII as an escape, so they are decoded together.</summary>
    private string Unescape(string quoted)
    {
        if (!quoted.Contains('\\', StringComparison.Ordinal))
            return quoted;
        string bytes = System.Text.Encoding.Latin1.GetString(System.Text.Encoding.UTF8.GetBytes(quoted));
        bytes = Escape().Replace(bytes, match => match switch
        {
            _ when match.Groups["hex"] is { Success: true } hex =>
                $"{(char)int.Parse(hex.ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture)}",
            _ when match.Groups["octal"] is { Success: true } octal => $"{(char)(byte)Convert.ToInt32(octal.Value, 8)}",
            _ when "abfnrtv".IndexOf(match.Value[1], StringComparison.Ordinal) is >= 0 and int at =>
                $"{"\a\b\f\n\r\t\v"[at]}",
            _ => match.Value[1..],
        });
        return source.Encoding.GetString(System.Text.Encoding.Latin1.GetBytes(bytes));
    }

    private Document ReadFile()
    {
        foreach (var (line, text) in source.Lines())
        {
            if (text[0] == '@')
                StartSection(text);
            else if (text[0] != '#' && section != Section.Unused)
                ReadRow(line, Split(line, text));
        }

        return sectionsRead.Contains("@arcs") || graph.Nodes.Count > 0
            ? graph.ToDocument("LGF", isUndirected)
            : throw new InputException($"{source.Name}: an LGF file needs a section @arcs or @edges");
    }

    private void StartSection(string heading)
    {
        string kind = heading.Split([' ', '\t'], 2)[0];
        maps = null;
        section = kind switch
        {
            "@nodes" or "@red_nodes" or "@blue_nodes" when sectionsRead.Add(kind) => Section.Nodes,
            "@arcs" or "@edges" when sectionsRead.Add("@arcs") => Section.Arcs,
            "@attributes" => Section.Attributes,
            _ => Section.Unused,
        };
        if (section == Section.Arcs && kind == "@edges")
        {
            // LEMON reads them as arcs too, if the program asks for a digraph.
            isUndirected = true;
            graph.Attributes.Note("@edges may be used either way; if they are one-way, call the section @arcs");
        }

        if (section == Section.Unused && kind != "@end")
            graph.Attributes.AddUnused(heading);
    }

    private void ReadRow(long line, List<Field> values)
    {
        if (section == Section.Attributes)
        {
            graph.Attributes.Add(values is [var key, var value]
                ? value with { Key = key.Text }
                : throw source.Error(line, "an attribute is a name and one value; put a value with spaces in quotes"));
            return;
        }

        if (maps is null)
        {
            maps = ReadMaps(line, values);
            return;
        }

        if (values.Count != maps.Count)
        {
            string names = CellText.Quote(string.Join(' ', maps));
            throw source.Error(line, $"there are {values.Count} values for the {maps.Count} columns {names}");
        }

        for (int at = 0; at < values.Count; at++)
            values[at] = values[at] with { Key = maps[at] };
        (section == Section.Nodes ? graph.Nodes : graph.Edges).Add(line, values);
    }

    private List<string> ReadMaps(long line, List<Field> heading)
    {
        List<string> names = heading is [{ Text: "-" }] ? [] : heading.ConvertAll(map => map.Text);
        if (section == Section.Nodes)
        {
            return names.Contains(Graph.Label, StringComparer.OrdinalIgnoreCase)
                ? names
                : throw source.Error(line, "the nodes need a column called label");
        }

        if (heading.Count > 1 && heading.TrueForAll(map => map.Type == CellType.Number))
            throw source.Error(line, "the arcs need a line that names their columns, or a - if they have none");
        return
        [
            Records.Source,
            Records.Target,
            .. names.Select(map => map switch
            {
                ['+', _, ..] => map[1..],
                ['-', _, ..] => $"reverse_{map[1..]}",
                _ => map,
            }),
        ];
    }

    private List<Field> Split(long line, string text)
    {
        List<Field> values = [];
        for (var rest = text.AsSpan(); !rest.IsEmpty; rest = rest.TrimStart())
        {
            int end = 1;
            if (rest[0] == '"')
            {
                while (end < rest.Length && rest[end] != '"')
                    end += rest[end] == '\\' ? 2 : 1;
                if (end >= rest.Length)
                    throw source.Error(line, "a quote is not closed");
                Records.Append(values, Field.Unquoted("", Unescape(rest[1..end++].ToString())), source.Name);
            }
            else
            {
                while (end < rest.Length && !char.IsWhiteSpace(rest[end]))
                    end++;
                Records.Append(values, Field.Unquoted("", rest[..end].ToString()), source.Name);
            }

            rest = rest[end..];
        }

        return values;
    }
}
