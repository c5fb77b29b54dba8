using System.Text;
using System.Text.RegularExpressions;

namespace Penstock.Formats.Problems;

/// <summary>Knows some formats that are not read, so that they are named and not taken for tables.</summary>
internal static partial class ForeignFormats
{
    /// <summary>Refuses a file that starts as one of them does.</summary>
    /// <exception cref="InputException">It does. The message has the way to convert it.</exception>
    public static void Refuse(ReadOnlySpan<byte> head, string name)
    {
        // A table of numbers has none of these signs, and is spared the search.
        if (!head.ContainsAny("<{="u8) && head.IndexOf("/;"u8) < 0 && head.IndexOf("/ ;"u8) < 0)
            return;
        string text = Encoding.UTF8.GetString(head);
        (string What, string Remedy)? format = text switch
        {
            _ when Gexf().IsMatch(text) => (
                "a GEXF graph",
                "Export it from Gephi as GraphML, or run: "
                    + "python -c \"import networkx as nx; nx.write_graphml(nx.read_gexf('IN.gexf'), 'OUT.graphml')\""),
            _ when Dot().IsMatch(text) => ("a Graphviz DOT graph", "To make GML of it, run: gv2gml -o OUT.gml IN.dot"),
            _ when Ampl().IsMatch(text) => (
                "a model or its data in AMPL, GNU MathProg or Pyomo",
                "Write the two as an LP file, as in: glpsol --check -m MODEL.mod -d DATA.dat --wlp OUT.lp"),
            _ when Gams().IsMatch(text) => (
                "a GAMS model or its data",
                "To make an LP file of it, put 'CplexLP OUT.lp' in convert.opt, and run: "
                    + "gams MODEL.gms lp=convert optfile=1"),
            _ => null,
        };
        if (format is var (what, remedy))
            throw new InputException($"{name}: this is {what}, which Penstock does not read. {remedy}");
    }

    [GeneratedRegex(@"\A(?>\s+|<\?[^>]*>|<!--.*?-->)*<(\w+:)?gexf\b", RegexOptions.Singleline)]
    private static partial Regex Gexf();

    [GeneratedRegex(
        """\A(?>\s+|(//|#)[^\n]*|/\*.*?\*/)*(strict\s+)?(di)?graph\b(?>\s*)("[^"]*"|[\w.]+)?\s*\{""",
        RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex Dot();

    [GeneratedRegex(
        @"^[ \t]*((param|set)[ \t:][^;]{0,2000}?:=|(param|var|node|arc)[ \t]+\w+[ \t]*\{[^;]{0,500};)",
        RegexOptions.Multiline)]
    private static partial Regex Ampl();

    [GeneratedRegex(
        @"^[ \t]*(solve[ \t]+\w+[^;]{0,200}\busing\b|\w+(\([\w, ]*\))?[ \t]*\.\.[^;]{0,2000}=[elg]="
            + @"|(sets?|parameters?)\s+\w+[^;/]{0,200}/[^;]{0,2000}/\s*;)",
        RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Gams();
}
