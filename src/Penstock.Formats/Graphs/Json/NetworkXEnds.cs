using Penstock.Formats.Cells;

namespace Penstock.Formats.Graphs.Json;

/// <summary>What NetworkX means by the ends of an edge, where its JSON does not say.</summary>
internal static class NetworkXEnds
{
    public const string Value = "value";

    /// <summary>
    /// In NetworkX's Cytoscape data a node's id is only its printed form. The node itself is its value, and that is
    /// what edges name. False if the ids would do as well.
    /// </summary>
    public static bool AreValues(Grid nodes, Grid arcs, bool isFromNetworkX)
    {
        int column = nodes.Keys.ToList().IndexOf(Value);
        if (column < 0 || nodes.Keys[0] != Records.Id || arcs.Keys is not [Records.Source, Records.Target, ..])
            return false;

        string[] TextsIn(Grid grid, int key) =>
            [.. Enumerable.Range(0, grid.RowCount).Select(row => grid.TextOf(row, key))];
        string[] ids = TextsIn(nodes, 0), values = TextsIn(nodes, column);
        HashSet<string> ends = [.. TextsIn(arcs, 0), .. TextsIn(arcs, 1)], distinct = [.. values];
        return !ids.SequenceEqual(values) && distinct.Count == values.Length && !distinct.Contains("")
            && ends.IsSubsetOf(distinct) && (isFromNetworkX || !ends.IsSubsetOf(ids));
    }

    /// <summary>A dict of dicts lists an undirected edge at both its ends. The first of the two stays.</summary>
    public static Records WithoutMirrors(Records edges, Document document)
    {
        var grid = edges.Grid;
        string AttributesOf(int row) =>
            string.Join('\0', Enumerable.Range(2, grid.Keys.Count - 2).Select(key => grid.TextOf(row, key)));
        HashSet<(string Tail, string Head, string Attributes)> kept = [];
        HashSet<(string Tail, string Head)> joined = [];
        int? unlike = null;
        var once = edges.Rewrite((row, fields) =>
        {
            var (tail, head, attributes) = (fields[0].Text, fields[1].Text, AttributesOf(row));
            if (tail != head && kept.Contains((head, tail, attributes)))
                return false;
            if (tail != head && joined.Contains((head, tail)))
                unlike ??= row;
            kept.Add((tail, head, attributes));
            joined.Add((tail, head));
            return true;
        });

        if (once.Count < edges.Count)
            document.Notes.Add($"{grid.Name}: an edge that is listed at both its ends counts once");
        if (unlike is { } first)
        {
            document.Notes.Add($"{grid.Name}: {CellText.Quote(grid.TextOf(first, 0))} and "
                + $"{CellText.Quote(grid.TextOf(first, 1))} list each other with different attributes, "
                + "so two edges join them");
        }

        return once;
    }
}
