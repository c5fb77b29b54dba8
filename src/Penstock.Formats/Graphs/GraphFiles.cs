using System.Text;
using Penstock.Formats.Cells;
using Penstock.Formats.Graphs.Json;
using Penstock.Formats.Text;

namespace Penstock.Formats.Graphs;

/// <summary>
/// Reads the formats that have a structure of their own: JSON, GraphML, GML, LGF, TNTP, Matrix Market and edge lists.
/// </summary>
internal static class GraphFiles
{
    public const int MostBytes = 1 << 30;

    /// <summary>Null, with the input still unread, if its first bytes show none of these formats.</summary>
    /// <exception cref="InputException">It is in one of them, but is damaged or past a limit.</exception>
    public static Document? TryRead(DecodedInput input, string name, Action<string> warn, bool isUndirected = false)
    {
        try
        {
            string head = Encoding.UTF8.GetString(input.Head());
            if (head.StartsWith("```", StringComparison.Ordinal) && head.Split('\n', 2) is [_, var fenced]
                && Recognise(fenced) is not null)
            {
                throw new InputException(name, 1, "this is a Markdown code block; delete the lines that have ```");
            }

            if (Recognise(head) is not var (what, read))
                return null;
            using var bounded = BoundedInput.Within(input, MostBytes)
                ?? throw new InputException(
                    $"{name}: {what} may have at most {MostBytes >> 20} MiB; use CSV or DIMACS");
            return read(new GraphSource(bounded, name, LegacyText.For(name, warn)) { IsUndirected = isUndirected });
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{name}: {DecodedInput.DamagedGzip}");
        }
    }

    private static (string What, Func<GraphSource, Document> Read)? Recognise(string head) => head switch
    {
        _ when JsonTokens.IsJson(head) => ("a JSON network", JsonReader.Read),
        _ when GraphMLReader.IsOne(head) => ("a GraphML file", GraphMLReader.Read),
        _ when MatrixMarketReader.IsOne(head) => ("a Matrix Market file", MatrixMarketReader.Read),
        _ when TntpReader.IsOne(head) => ("a TNTP file", TntpReader.Read),
        _ when LgfReader.IsOne(head) => ("an LGF file", LgfReader.Read),
        _ when GmlReader.IsOne(head) => ("a GML file", GmlReader.Read),
        _ when EdgeListReader.IsOne(head) => ("a NetworkX edge list", EdgeListReader.Read),
        _ => null,
    };
}
