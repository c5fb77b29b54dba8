using System.Text;
using System.Xml;
using Penstock.Formats.Problems;

namespace Penstock.Formats.Writing;

/// <summary>
/// Writes GraphML. Node ids are the names, and the other columns of the two tables are keys. An empty cell is left out.
/// </summary>
internal static class GraphMLWriter
{
    private const string Namespace = "http://graphml.graphdrawing.org/xmlns";

    private static readonly XmlWriterSettings Settings = new()
    {
        Encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        Indent = true,
        NewLineChars = "\n",
        NewLineHandling = NewLineHandling.Entitize,
    };

    public static void Write(Stream output, Problem problem)
    {
        bool isEscaped = problem.Notation.Names?.All(XmlText.IsAllowed) == false;
        string Spelled(string name) => isEscaped ? XmlText.Escape(name) : name;
        List<(string Name, string Type, string Value)> facts =
            [.. TableRows.Settings(problem).Select(setting => (setting.Name, "string", Spelled(setting.Value)))];
        if (problem.Network.Maximizes && !problem.IsPlainMaxFlow)
            facts.Add(("maximize", "boolean", "true"));
        if (isEscaped)
            facts.Add(("escaped", "boolean", "true"));

        Table[] tables =
            [new("node", ["id"], TableRows.Nodes(problem)), new("edge", ["source", "target"], TableRows.Arcs(problem))];
        using (var xml = XmlWriter.Create(output, Settings))
        {
            xml.WriteStartElement("graphml", Namespace);
            facts.ForEach(fact => WriteKey(xml, "graph", fact.Name, fact.Type));
            Array.ForEach(tables, table => WriteKeys(xml, table));
            xml.WriteStartElement("graph");
            xml.WriteAttributeString("edgedefault", "directed");
            facts.ForEach(fact => WriteData(xml, "graph", fact.Name, fact.Value));
            Array.ForEach(tables, table => WriteRows(xml, table, Spelled));
            xml.WriteEndDocument();
        }

        output.WriteByte((byte)'\n');
    }

    /// <summary>Whole numbers are declared as such, so that other tools keep them exact.</summary>
    private static void WriteKeys(XmlWriter xml, Table table)
    {
        var header = table.Rows.First();
        bool[] isReal = new bool[header.Length], isText = new bool[header.Length];
        foreach (var row in table.Rows.Skip(1))
        {
            for (int column = table.Names.Length; column < row.Length; column++)
            {
                isReal[column] |= row[column].Number is not null && !long.TryParse($"{row[column]}", out _);
                isText[column] |= row[column].Text is not null;
            }
        }

        for (int column = table.Names.Length; column < header.Length; column++)
        {
            string type = isText[column] ? "string" : isReal[column] ? "double" : "long";
            WriteKey(xml, table.Element, $"{header[column]}", type);
        }
    }

    private static void WriteRows(XmlWriter xml, Table table, Func<string, string> spelled)
    {
        var header = table.Rows.First();
        foreach (var row in table.Rows.Skip(1))
        {
            xml.WriteStartElement(table.Element);
            for (int column = 0; column < row.Length; column++)
            {
                if (column < table.Names.Length)
                    xml.WriteAttributeString(table.Names[column], spelled($"{row[column]}"));
                else if (row[column] != default)
                    WriteData(xml, table.Element, $"{header[column]}", $"{row[column]}");
            }

            xml.WriteEndElement();
        }
    }

    private static void WriteKey(XmlWriter xml, string owner, string name, string type)
    {
        xml.WriteStartElement("key");
        xml.WriteAttributeString("id", $"{owner}_{name}");
        xml.WriteAttributeString("for", owner);
        xml.WriteAttributeString("attr.name", name);
        xml.WriteAttributeString("attr.type", type);
        xml.WriteEndElement();
    }

    private static void WriteData(XmlWriter xml, string owner, string name, string value)
    {
        xml.WriteStartElement("data");
        xml.WriteAttributeString("key", $"{owner}_{name}");
        xml.WriteString(value);
        xml.WriteEndElement();
    }

    /// <param name="Element">What each row becomes.</param>
    /// <param name="Names">The attributes for the first columns, which hold names of nodes.</param>
    /// <param name="Rows">The header, and then the rows.</param>
    private sealed record Table(string Element, string[] Names, IEnumerable<Cell[]> Rows);
}
